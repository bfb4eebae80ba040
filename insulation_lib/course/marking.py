"""The feedback on one task. The student's check and the grader share it."""

import base64
import json
import zlib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from ..physics.inputs import InputError
from ..workbook.answers import Feedback, Question, blank, is_blank, on_thousands, unreadable
from .problem import Choices, NoAnswerError, Problem, answer_range
from .tasks import Task, shown

SCORES = {"right": 1.0, "close": 0.5, "wrong": 0.0, "blank": 0.0}
Slips = Mapping[str, Sequence[Any]]


def judge(problem: Problem, task: Task, choices: Choices, answers: Mapping[str, Any]) -> Feedback:
    """Mark a task by the instructor's functions. Raises NoAnswerError if those fail."""
    if (reading := read_only(task, choices, answers)).status != "recorded":
        return reading
    try:
        made = problem.choices_behind(task, choices)
        if task.fields:
            chosen = problem.chosen(task.name, choices)
            message = chosen.remark or ("Accepted." if chosen.right else "Not right.")
            return Feedback("right" if chosen.right else "wrong", message, chosen.slip)
    except InputError as error:
        start = "" if task.fields else "This answer depends on a choice that cannot be used. "
        return Feedback("wrong", f"{start}{error}")
    except Exception as error:  # the instructor's code, on what a student declared
        raise NoAnswerError(task.name, f"{type(error).__name__}: {error}") from error
    given = answers[task.name]
    feedback = _compare(
        task, given, problem.right(task.name, made), lambda: problem.slips(task.name, made)
    )
    own = problem.own_answers(task, answers, made) if feedback.status != "right" else {}
    if own and (following := problem.following(task.name, made | own)):
        carried = _compare(task, given, following, dict)
        earlier = (
            f"your own answer to {next(iter(own))}" if len(own) == 1 else "your own earlier answers"
        )
        if carried.status == "right":
            return Feedback("right", f"Right, because it follows from {earlier}.", followed=True)
        if SCORES[carried.status] > SCORES[feedback.status]:
            message = f"Close to what follows from {earlier}. {task.hint}".strip()
            return Feedback("close", message, followed=True)
        if carried.slip and not feedback.slip and carried.status == feedback.status:
            return carried
    return feedback


def read_only(task: Task, choices: Choices, answers: Mapping[str, Any]) -> Feedback:
    """All that an exam copy says: whether the answer can be read, and how it was read."""
    given: Any = choices.get(task.part, {}) if task.fields else answers.get(task.name)
    if all(map(is_blank, given.values() if task.fields else [given])):
        if task.fields:
            return Feedback("blank", f"Not chosen yet. Put the {task.wanted} in place of None.")
        if task.options:
            return Feedback("blank", f"Not answered yet. Put {task.wanted} in place of None.")
        return blank(task.unit)
    try:
        value = task.read(given)
    except InputError as error:
        return unreadable(error)
    if not task.fields:
        return Feedback(
            "recorded", f"Recorded as {shown(value, task.unit)}. {on_thousands(given)}".strip()
        )
    if not set(task.needed) <= set(value):
        return Feedback("wrong", f"Give the {task.wanted}.", unread=True)
    return Feedback("recorded", f"Recorded as {describe_choice(task, value)}.")


def expected(problem: Problem, task: Task, choices: Choices, answers: Mapping[str, Any]) -> str:
    """The right answer in words, and what follows from the student's own, if that is not right."""
    made = problem.choices_behind(task, choices)
    right, own = problem.right(task.name, made), problem.own_answers(task, answers, made)
    following = problem.following(task.name, made | own) if own else []
    if all(_compare(task, value, right, dict).status == "right" for value in following):
        return answer_range(task, right)
    return (
        f"{answer_range(task, right)}; or {answer_range(task, following)} from your earlier answers"
    )


def as_typed(task: Task, choices: Choices, answers: Mapping[str, Any]) -> str:
    if task.fields:
        return describe_choice(task, choices.get(task.part, {}))
    given = answers.get(task.name, "")
    return shown(given, task.unit) if isinstance(given, float) else str(given)


def describe_choice(task: Task, declared: Mapping[str, Any]) -> str:
    return ", ".join(f"{k} = {shown(v, task.fields.get(k, ''))}" for k, v in declared.items())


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
        return replace(reading, message=f"{reading.message} It is checked when it is graded.")
    right, slips = key[task.name]
    feedback = _compare(task, answers[task.name], right, lambda: slips)
    earlier = [name for name in task.rests_on if not is_blank(answers.get(name))]
    if feedback.status == "right" or not earlier:
        return feedback
    caveat = (
        f"If it follows from your own answer to {' and '.join(earlier)}, it will still get "
        "the mark. This copy cannot check that."
    )
    return replace(feedback, message=f"{feedback.message} {caveat}")


def _compare(task: Task, given: Any, right: Sequence[Any], slips: Callable[[], Slips]) -> Feedback:
    if task.options:
        if task.read(given) in right:
            return Feedback("right", "Right.")
        return Feedback("wrong", f"Not right. {task.hint}".strip())
    question = Question(right[0], task.unit, {}, task.hint, task.tolerance, task.margin, right[1:])
    feedback = question.check(given)
    # The slips cost far more to work out than the answer.
    return feedback if feedback.status == "right" else replace(question, slips=slips()).check(given)
