"""One student's hand-in, marked task by task."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from ..language import tr
from ..workbook.answers import Feedback
from .forms import Form
from .hand_in import HandIn
from .marking import SCORES, as_typed, expected, judge
from .problem import NoAnswerError
from .tasks import Task

_LONGEST = 1000  # characters of a message or an answer; a student may have typed anything


class Line(NamedTuple):
    """`typed` is the student's answer and `expected` the right one, both in words."""

    task: Task
    feedback: Feedback
    typed: str
    expected: str

    @property
    def mark(self) -> float:
        return self.task.weight * SCORES[self.feedback.status]

    @property
    def score(self) -> str:
        task = self.task
        return tr(
            "{task}: {mark:g} of {weight:g}", task=task.name, mark=self.mark, weight=task.weight
        )


def full_marks(tasks: Mapping[str, Task]) -> float:
    return round(sum(task.weight for task in tasks.values()), 6)


class Marked:
    """`declared` has each choice with figures of the student's own, and any doubts about them.

    `unmarked` says which tasks the assignment's functions could not work with those choices.
    """

    def __init__(self, form: Form, hand_in: HandIn) -> None:
        self._form, self._hand_in = form, hand_in
        self.unmarked: list[str] = []
        self.lines = [self._line(task) for task in form.tasks.values()]
        self.declared = list(self._declared())
        self.doubts = [f"{task}: {doubts}" for task, _, doubts in self.declared if doubts]
        self.slips = {tr(line.feedback.slip) for line in self.lines} - {""}
        self.total = round(sum(line.mark for line in self.lines), 6)
        self.out_of = full_marks(form.tasks)

    def as_text(self) -> str:
        """For a platform's column of comments."""
        return "\n".join(f"{x.score}. {x.feedback.message}" for x in self.lines)

    def _line(self, task: Task) -> Line:
        problem, choices, answers = self._form.problem, self._hand_in.choices, self._hand_in.answers
        try:
            feedback = judge(problem, task, choices, answers)
        except NoAnswerError as error:
            self.unmarked.append(str(error))
            feedback = Feedback("wrong", tr("This could not be worked out from what you chose."))
        message = tr("Blank.") if feedback.status == "blank" else feedback.message[:_LONGEST]
        try:
            right = "" if task.fields else expected(problem, task, choices, answers)
        except Exception:  # the choice is of no use, as the feedback says
            right = ""
        typed = as_typed(task, choices, answers)[:_LONGEST]
        return Line(task, replace(feedback, message=message), typed, right)

    def _declared(self) -> Iterator[tuple[str, str, str]]:
        for task, feedback, typed, _ in self.lines:
            if not task.fields or feedback.status == "blank":
                continue
            try:
                doubts = self._form.problem.chosen(task.name, self._hand_in.choices).doubts
            except Exception:  # as above
                doubts = ()
            if doubts or set(self._hand_in.choices[task.part]) - set(task.needed):
                yield task.name, typed, " ".join(doubts)[:_LONGEST]
