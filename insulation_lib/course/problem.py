"""One student's problem, worked by the instructor's functions."""

from collections.abc import Mapping, Sequence
from itertools import product
from math import isfinite
from numbers import Real
from typing import Any

import numpy as np

from ..language import phrase, tr
from ..physics.inputs import KELVIN, InputError
from ..workbook.answers import is_blank
from ..workbook.outputs import Table
from .master import DECLARED, Chosen, Master, Rule
from .tasks import Given, Task
from .terms import Terms
from .wording import any_of, listed, printed, word, yes_or_no

Choices = Mapping[str, Mapping[str, Any]]
_ABSURD = 1e4  # times the right answer. A slip of units is still followed, and a zero is not


class NoAnswerError(InputError):
    """A task's function failed, or gave an answer that makes no sense."""

    def __init__(self, task: str, cause: str) -> None:
        super().__init__(tr("{task} has no sensible answer: {cause}", task=task, cause=cause))
        self.task = task


class Problem:
    """`own`, in these methods, holds values that stand in for tasks: choices, or own answers."""

    def __init__(self, master: Master, given: Sequence[Given]) -> None:
        self.master, self.given = master, list(given)
        self._values = {g.name: g.value for g in given}
        methods = master.methods
        self._ways = [dict(zip(methods, way, strict=True)) for way in product(*methods.values())]
        self._results: dict[Any, tuple[Any, Any]] = {}

    @property
    def example_choices(self) -> Choices:
        solutions = self.master.solutions
        return {t.part: x for t in self.master.tasks.values() if (x := solutions[t.name].example)}

    def example_in_words(self, task: Task) -> str:
        return listed(map(printed, self.example_choices[task.part].values()))

    def chosen(self, name: str, choices: Choices) -> Chosen:
        """What the instructor's function makes of a choice. Raises InputError if it is no use."""
        task = self.master.tasks[name]
        declared = task.read(choices.get(task.part, {}))
        if not set(task.needed) <= set(declared):
            raise InputError(
                tr("Give {wanted} for {part} first.", wanted=task.wanted, part=task.part)
            )
        own = self.choices_behind(task, choices) | {DECLARED: declared}
        result = self._work(self.master.solutions[name].rule, self._ways[0], own)
        return result if isinstance(result, Chosen) else Chosen(result)

    def choices_behind(self, task: Task, choices: Choices) -> dict[str, Any]:
        made = [name for name in task.rests_on if self.master.tasks[name].fields]
        return {name: self.chosen(name, choices).value for name in made}

    def right(self, name: str, own: Mapping[str, Any]) -> list[Any]:
        """A task's answer by every allowed method. The first is that of the key."""
        task, solution = self.master.tasks[name], self.master.solutions[name]
        try:
            values = self._each_way(solution.rule, own, task)
        except NoAnswerError:
            raise
        except KeyError as error:
            raise NoAnswerError(
                name, tr("{error} is not in the table that it looks in.", error=error)
            ) from error
        except Exception as error:  # the instructor's code
            raise NoAnswerError(name, f"{type(error).__name__}: {error}") from error
        least, most = solution.sensible
        for value in values or [None]:
            if task.options:
                if value not in task.options:
                    raise NoAnswerError(
                        name,
                        tr("it comes to {value!r}, not {wanted}.", value=value, wanted=task.wanted),
                    )
            elif not isinstance(value, Real) or isinstance(value, bool) or not isfinite(value):
                hint = f" {tr('Is a return missing?')}" if value is None else ""
                raise NoAnswerError(
                    name, tr("it comes to {value!r}, which is no number.", value=value) + hint
                )
            elif not least <= float(value) <= most:
                cause, limit = (
                    (phrase("it comes to {value}, below {limit}."), least)
                    if value < least
                    else (phrase("it comes to {value}, above {limit}."), most)
                )
                raise NoAnswerError(
                    name, tr(cause, value=printed(value, task.unit, 4), limit=printed(limit))
                )
        return values

    def following(self, name: str, own: Mapping[str, Any]) -> list[Any]:
        """What follows from a student's own answers, which may be beyond the function's reach."""
        task = self.master.tasks[name]
        try:
            with np.errstate(all="ignore"):
                values = self._each_way(self.master.solutions[name].rule, own, task)
        except Exception:
            return []
        return [v for v in values if (v in task.options if task.options else _is_number(v))]

    def own_answers(
        self, task: Task, answers: Mapping[str, Any], made: Mapping[str, Any]
    ) -> dict[str, Any]:
        """The student's answers that `task` rests on. One that is absurd is not followed."""
        own = {}
        for name in task.rests_on:
            earlier = self.master.tasks[name]
            if earlier.fields or is_blank(answers.get(name)):
                continue
            try:
                value, right = earlier.read(answers[name]), self.right(name, made)[0]
            except InputError:
                continue
            if earlier.options or not _is_absurd(value, right, earlier.unit):
                own[name] = value
        return own

    def slips(
        self, name: str, own: Mapping[str, Any], strict: bool = False
    ) -> dict[str, list[Any]]:
        """What each slip gives. One that cannot be made with these numbers gives nothing."""
        values = {}
        for slip, rule in self.master.solutions[name].slips.items():
            try:
                with np.errstate(all="ignore"):
                    made = self._each_way(rule, own, self.master.tasks[name])
            except (ArithmeticError, ValueError):
                continue
            except Exception as error:
                if strict:
                    raise NoAnswerError(
                        name, tr("its slip {slip!r} fails: {error!r}", slip=slip, error=error)
                    ) from error
                continue
            values[slip] = [v for v in made if isinstance(v, str) or _is_number(v)]
        return values

    def arguments(self, rule: Rule, own: Mapping[str, Any]) -> dict[str, Any]:
        """What `rule` is called with, by the key's method."""
        return self._arguments(rule, self._ways[0], own)

    def overview(self) -> Table:
        """The given quantities, then each task's answer, with the key's choices."""
        rows, choices = (
            [[g.name, printed(g.value, g.unit), ""] for g in self.given],
            self.example_choices,
        )
        for name, task in self.master.tasks_under(Terms()).items():
            if task.fields:
                rows.append([name, self.example_in_words(task), ""])
                continue
            made = self.choices_behind(task, choices)
            right = answer_range(task, self.right(name, made))
            slips = self.slips(name, made, strict=True).items()
            rows.append(
                [name, right, "; ".join(f"{s}: {printed(v[0], digits=4)}" for s, v in slips if v)]
            )
        return Table([tr("Name"), tr("Value"), tr("With a slip")], rows)

    def _each_way(self, rule: Rule, own: Mapping[str, Any], task: Task) -> list[Any]:
        results = (_several(self._work(rule, way, own), task) for way in self._ways)
        return list(dict.fromkeys(value for values in results for value in values))

    def _arguments(self, rule: Rule, way: Mapping[str, Any], own: Mapping[str, Any]) -> Any:
        known = {**self._values, **way, **own}
        tasks, solutions = self.master.tasks, self.master.solutions
        return {
            argument: known[name]
            if name in known
            else _several(self._work(solutions[name].rule, way, own), tasks[name])[0]
            for argument, name in rule.arguments.items()
        }

    def _work(self, rule: Rule, way: Mapping[str, Any], own: Mapping[str, Any]) -> Any:
        """Call a function once for each set of arguments. Most do not depend on the method."""
        arguments = self._arguments(rule, way, own)
        key = (
            rule.function,
            *(
                repr(x) if name == DECLARED or isinstance(x, str | int | float) else id(x)
                for name, x in arguments.items()
            ),
        )
        if key not in self._results:  # the arguments are kept, so that their ids stay their own
            self._results[key] = rule.function(**arguments), arguments
        return self._results[key][0]


def answer_range(task: Task, values: Sequence[Any]) -> str:
    """The right answers in words: "dry", "27.3 mm" or "26.1 to 27.3 mm"."""
    if task.options:
        return any_of(map(word, values))
    low, high = (printed(task.rounded(x)) for x in (min(values), max(values)))
    return printed(low if low == high else tr("{low} to {high}", low=low, high=high), task.unit)


def _is_absurd(value: float, right: float, unit: str) -> bool:
    if unit == "°C":  # only kelvins have a ratio
        ratio = (value + KELVIN) / (right + KELVIN)
    else:
        ratio = abs(value / right) if right else 1
    return not 1 / _ABSURD < ratio < _ABSURD


def _several(result: Any, task: Task) -> list[Any]:
    """A function's result as a list of plain values: it may return several that are all right."""
    if isinstance(result, np.ndarray | np.generic):
        result = result.tolist()
    several = result if isinstance(result, list | tuple) else [result]
    several = [x.item() if isinstance(x, np.generic) else x for x in several]
    return [yes_or_no(x, task.options) if isinstance(x, bool) else x for x in several]


def _is_number(value: Any) -> bool:
    return isinstance(value, Real) and isfinite(value)
