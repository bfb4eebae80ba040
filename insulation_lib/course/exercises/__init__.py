"""The notebooks' exercises. Each answer, and each slip, is computed here and never stored."""

from collections.abc import Callable
from typing import Any

from ...physics.inputs import look_up
from ...workbook.answers import Feedback, Question, rejoined
from . import design, economic, foam, lng, plastic, start, steam, walls, year

QUESTIONS: dict[str, Callable[[], Question]] = {
    number: question
    for module in (start, lng, plastic, economic, steam, foam, design, walls, year)
    for number, question in module.QUESTIONS.items()
}


def check(exercise: str, answer: Any, *more: Any) -> Feedback:
    """Say whether `answer` is right, close or wrong, and which usual slip may explain it.

    The answer is a number in the unit that the exercise asks for, or a text with its own unit.

    >>> check("1.1", "0,0196 kW/m").slip
    'using the radius in place of the diameter'
    """
    question = look_up("exercise", exercise, QUESTIONS)()
    return question.check(rejoined(answer, more, question.unit))
