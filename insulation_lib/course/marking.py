"""The feedback on one task. The student's check and the grader share it."""

import base64
import json
import zlib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from ..language import phrase, tr
from ..physics.inputs import InputError
from ..workbook.answers import Feedback, Question, blank, is_blank, on_thousands, unreadable
from .problem import Choices, NoAnswerError, Problem, answer_range
from .tasks import Task
from .wording import all_of, listed, printed, word

SCORES = {"right": 1.0, "close": 0.5, "wrong": 0.0, "blank": 0.0}
STANDINGS = {
    "right": phrase("right"),
    "close": phrase("close"),
    "wrong": phrase("wrong"),
    "blank": phrase("blank"),
    "recorded": phrase("recorded"),
}
Slips = Mapping[str, Sequence[Any]]


def judge(problem: Problem, task: Task, choices: Choices, answers: Mapping[str, Any]) -> Feedback:
    """Mark a task by the instructor's functions. Raises NoAnswerError if those fail."""
    if (reading := read_only(task, choices, answers)).status != "recorded":
        return reading
    try:
        made = problem.choices_behind(task, choices)
        if task.fields:
            chosen = problem.chosen(task.name, choices)
            message = chosen.remark or (tr("Accepted.") if chosen.right else tr("Not right."))
            return Feedback("right" if chosen.right else "wrong", message, chosen.slip)
    except InputError as error:
        start = "" if task.fields else tr("This answer depends on a choice that cannot be used.")
        return Feedback("wrong", f"{start} {error}".strip())
    except Exception as error:  # the instructor's code, on what a student declared
        raise NoAnswerError(task.name, f"{type(error).__name__}: {error}") from error
    given = answers[task.name]
    feedback = _compare(
        task, given, problem.right(task.name, made), lambda: problem.slips(task.name, made)
    )
    own = problem.own_answers(task, answers, made) if feedback.status != "right" else {}
    if own and (following := problem.following(task.name, made | own)):
        carried = _compare(task, given, following, dict)
        if SCORES[carried.status] > SCORES[feedback.status]:
            return Feedback(carried.status, _follows(task, carried, list(own)), followed=True)
        if carried.slip and not feedback.slip and carried.status == feedback.status:
            return carried
    return feedback


def _follows(task: Task, carried: Feedback, earlier: Sequence[str]) -> str:
    name, *others = earlier
    if carried.status == "right":
        if others:
            return tr("Right, because it follows from your own earlier answers.")
        return tr("Right, because it follows from your own answer to {name}.", name=name)
    close = (
        tr("Close to what follows from your own earlier answers.")
        if others
        else tr("Close to what follows from your own answer to {name}.", name=name)
    )
    return f"{close} {task.hint}".strip()


def read_only(task: Task, choices: Choices, answers: Mapping[str, Any]) -> Feedback:
    """All that an exam copy says: whether the answer can be read, and how it was read."""
    given: Any = choices.get(task.part, {}) if task.fields else answers.get(task.name)
    if all(map(is_blank, given.values() if task.fields else [given])):
        if task.fields:
            return Feedback(
                "blank",
                tr("Not chosen yet. Put the {wanted} in place of None.", wanted=task.wanted),
            )
        if task.options:
            return Feedback(
                "blank", tr("Not answered yet. Put {wanted} in place of None.", wanted=task.wanted)
            )
        return blank(task.unit)
    try:
        value = task.read(given)
    except InputError as error:
        return unreadable(error)
    if not task.fields:
        recorded = tr("Recorded as {answer}.", answer=printed(value, task.unit))
        return Feedback("recorded", f"{recorded} {on_thousands(given)}".strip())
    if not set(task.needed) <= set(value):
        return Feedback("wrong", tr("Give the {wanted}.", wanted=task.wanted), unread=True)
    return Feedback("recorded", tr("Recorded as {answer}.", answer=describe_choice(task, value)))


def expected(problem: Problem, task: Task, choices: Choices, answers: Mapping[str, Any]) -> str:
    """The right answer in words, and what follows from the student's own, if that is not right."""
    made = problem.choices_behind(task, choices)
    right, own = problem.right(task.name, made), problem.own_answers(task, answers, made)
    following = problem.following(task.name, made | own) if own else []
    if all(_compare(task, value, right, dict).status == "right" for value in following):
        return answer_range(task, right)
    return tr(
        "{right}; or {following} from your earlier answers",
        right=answer_range(task, right),
        following=answer_range(task, following),
    )


def as_typed(task: Task, choices: Choices, answers: Mapping[str, Any]) -> str:
    if task.fields:
        return describe_choice(task, choices.get(task.part, {}))
    given = answers.get(task.name, "")
    return printed(given, task.unit) if isinstance(given, float) else word(str(given))


def describe_choice(task: Task, declared: Mapping[str, Any]) -> str:
    return listed(f"{k} = {printed(v, task.fields.get(k, ''))}" for k, v in declared.items())


def seal(problem: Problem) -> str:
    """The final answers for a practice copy, encoded against a glance. This is no secrecy.

    A task that rests on a free choice has no one answer, and is left out.
    """
    tasks = problem.master.tasks
    key = {
        name: [problem.right(name, {}), problem.slips(name, {})]
        for name, task in tasks.items()
        if not any(tasks[n].fields for n in (name, *task.rests_on))
    }
    return base64.b64encode(zlib.compress(json.dumps(key).encode())).decode()


def judge_sealed(sealed: str, task: Task, choices: Choices, answers: Mapping[str, Any]) -> Feedback:
    """Mark a task by its final answer alone, and say what that cannot see."""
    if (reading := read_only(task, choices, answers)).status != "recorded":
        return reading
    key = json.loads(zlib.decompress(base64.b64decode(sealed)))
    if task.name not in key:
        later = tr("It is checked when it is graded.")
        return replace(reading, message=f"{reading.message} {later}")
    right, slips = key[task.name]
    feedback = _compare(task, answers[task.name], right, lambda: slips)
    earlier = [name for name in task.rests_on if not is_blank(answers.get(name))]
    if feedback.status == "right" or not earlier:
        return feedback
    caveat = tr(
        "If it follows from your own answer to {earlier}, it will still get the mark. This "
        "copy cannot check that.",
        earlier=all_of(earlier),
    )
    return replace(feedback, message=f"{feedback.message} {caveat}")


def _compare(task: Task, given: Any, right: Sequence[Any], slips: Callable[[], Slips]) -> Feedback:
    if task.options:
        if task.read(given) in right:
            return Feedback("right", tr("Right."))
        return Feedback("wrong", f"{tr('Not right.')} {task.hint}".strip())
    question = Question(right[0], task.unit, {}, task.hint, task.tolerance, task.margin, right[1:])
    feedback = question.check(given)
    # The slips cost far more to work out than the answer.
    return feedback if feedback.status == "right" else replace(question, slips=slips()).check(given)
