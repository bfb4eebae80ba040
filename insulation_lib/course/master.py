"""An assignment as its instructor writes it: what is given, the tasks, and their solutions."""

import hashlib
import inspect
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from math import inf, isfinite
from typing import Any, NamedTuple

import numpy as np

from ..files.typed import split_number
from ..language import phrase, tr
from ..physics.inputs import InputError, expect, look_up, non_negative, single
from ..workbook.answers import read_answer
from ..workbook.outputs import Table
from .tasks import Given, Task
from .terms import SHARE, WEIGHT, Terms, identity
from .wording import in_english, option_spelt

DEFAULT = "economic"
_SCHEME = "insulation-workbook/assignment/1"
_THICKNESS = re.compile("thickness|espessura")
DECLARED = "declared"  # the argument through which a choice's function gets the student's fields


class Rule(NamedTuple):
    """One of the instructor's functions, and the name that fills each of its arguments."""

    function: Callable[..., Any]
    arguments: Mapping[str, str]

    def on(self, values: Mapping[str, Any]) -> Any:
        return self.function(**{argument: values[n] for argument, n in self.arguments.items()})


class Quantity(NamedTuple):
    label: str
    unit: str
    shown: bool
    source: tuple[Any, ...] | Rule


class Solution(NamedTuple):
    rule: Rule
    slips: Mapping[str, Rule]
    sensible: tuple[float, float] = (-inf, inf)
    example: Mapping[str, Any] | None = None  # of a choice, for the key


@dataclass(frozen=True)
class Chosen:
    """What the function of a `Master.choice` may return, to say more than "accepted".

    Attributes:
        value: what later tasks receive. They are checked against it even if it is not `right`.
        remark: the student's feedback.
        doubts: what the instructor should check, each in a sentence. They do not change the mark.

    >>> Chosen(0.04, "It would melt.", right=False).value
    0.04
    """

    value: Any
    remark: str = ""
    right: bool = True
    slip: str = ""
    doubts: Sequence[str] = ()


class Master:
    """An assignment. docs/assignments.md says how to write one.

    Each function names what it needs as its arguments: a given quantity, or an earlier task. In
    a name such as "hot.loss" the part before the point groups things, so the function of that
    task gets "hot.length" for an argument called `length`.

    >>> master = Master("wall")
    >>> master.draw("thickness", [20, 30, 40], "mm")
    >>> def resistance(thickness):
    ...     return thickness / 1000 / 0.04
    >>> master.task(resistance, unit="m²·K/W", tolerance=0.02)
    >>> master.sample("0001").rows[-1][:2]
    ['resistance', '0.5 m²·K/W']
    """

    def __init__(self, name: str) -> None:
        expect("name", name, str, phrase('a short name in quotes, such as "hot-pipe"'))
        if not re.fullmatch(r"[\w -]{1,40}", name):
            raise InputError(
                tr("name = {name!r} must be 1 to 40 letters, digits, spaces or hyphens.", name=name)
            )
        self.name = name
        self.quantities: dict[str, Quantity] = {}
        self.methods: dict[str, tuple[Any, ...]] = {}
        self.tasks: dict[str, Task] = {}
        self.solutions: dict[str, Solution] = {}
        self.designs: dict[str, Rule] = {}
        self.rubric: str | None = None
        self.defined: list[str] = []  # every name in turn; running a cell again repeats its names

    def draw(
        self,
        name: str,
        options: Iterable[Any],
        unit: str = "",
        label: str = "",
        *,
        shown: bool = True,
    ) -> None:
        """Give each student one of `options`. A draw that is not `shown` only feeds `give`."""
        values = _options(name, options)
        values = tuple(_printable(name, value) for value in values) if shown else values
        self._add_quantity(name, label, unit, shown, values)

    def give(self, name: str, value: Any, unit: str = "", label: str = "") -> None:
        """Give every student the same `value`; or, if it is a function, what it returns."""
        source = self._rule(name, value, hidden=True) if callable(value) else None
        self._add_quantity(name, label, unit, True, source or (_printable(name, value),))

    def allow(self, name: str, methods: Iterable[Any]) -> None:
        """Accept several methods. Functions that take `name` are worked with each of them.

        The first is that of the key. A number between two of the results is right too.
        """
        self._define(name, self.methods)
        self.methods[name] = _options(name, methods)

    def task(
        self,
        solution: Callable[..., Any],
        *,
        unit: str = "",
        options: Sequence[str] = (),
        weight: float = 1,
        tolerance: float | None = None,
        margin: float | None = None,
        slips: Mapping[str, Callable[..., Any]] | None = None,
        hint: str = "",
        sensible: tuple[float, float] | None = None,
        name: str = "",
    ) -> None:
        """Ask for the number in `unit`, or the one of `options`, that `solution` returns.

        Args:
            tolerance, margin: a fraction of the answer, and an allowance in its unit. The wider
                applies. With neither, the class's `Terms` give the tolerance.
            slips: each usual slip in words, with a function that makes it. That function may
                also take the right answer, by the task's name.
            hint: shown after an answer that is not right.
            sensible: the least and the greatest answer that a student should be given.
            name: the function's own, if left out.
        """
        name = name or _name_of(solution)
        expect("slips", slips or {}, Mapping, phrase('a dict such as {"log10 for ln": a_function}'))
        expect("unit", unit, str, phrase('a text such as "W/m"'))
        if options:
            options = tuple(map(str, _options(name, options)))
            if slips:
                raise InputError(tr("A wrong option does not show which slip was made. Use hint."))
        if tolerance is not None:
            tolerance = single("tolerance", tolerance, SHARE._replace(low=0))
        if margin is not None:
            margin = single("margin", margin, non_negative(""))
        if not (tolerance or margin) and (tolerance, margin) != (None, None):
            raise InputError(tr("With no tolerance, no rounded answer is right. Give more than 0."))
        if sensible is not None and (np.shape(sensible) != (2,) or sensible[0] >= sensible[1]):
            raise InputError(
                tr("sensible = {sensible!r} must be (least, greatest).", sensible=sensible)
            )
        task = Task(name, weight, unit, tolerance or 0.0, margin or 0.0, options, hint=str(hint))
        rule = self._rule(name, solution)
        made = {str(s): self._rule(name, f, also=name) for s, f in (slips or {}).items()}
        least = -273.15 if unit == "°C" else 0 if _is_length(unit) else -inf
        self._add_task(task, Solution(rule, made, sensible or (least, inf)))

    def choice(
        self,
        judge: Callable[..., Any],
        *,
        fields: Mapping[str, str],
        example: Mapping[str, Any],
        weight: float = 1,
        name: str = "",
    ) -> None:
        """Let the student choose, and check later tasks against what they chose.

        `fields` gives each field's unit, or "" for a name. `example` is the key's choice, and
        its fields are the ones that a student must fill in. `judge` takes `declared`, a dict of
        the fields. It returns what later tasks receive, or a `Chosen`; or it raises InputError.
        """
        name = name or _name_of(judge)
        expect(
            "fields", fields, Mapping, phrase('a dict such as {"material": "", "price": "R$/m³"}')
        )
        expect("example", example, Mapping, phrase('a dict such as {"material": "rock wool"}'))
        if not example or not set(example) <= set(fields) or not all(map(_is_word, fields)):
            raise InputError(
                tr("Each field must be one word, and example must fill in some of them.")
            )
        task = Task(name, weight, fields=dict(fields), needed=tuple(example))
        if any(t.fields and t.part == task.part and t.name != name for t in self.tasks.values()):
            raise InputError(
                tr("{part} has a choice already. Add these fields to that one.", part=task.part)
            )
        rule = self._rule(name, judge, also=DECLARED)
        self._add_task(task, Solution(rule, {}, example=dict(example)))

    def written(self, rubric: str) -> None:
        """Ask for a written answer. No program marks it; `rubric` is for the instructor alone."""
        expect("rubric", rubric, str, phrase("a text in triple quotes"))
        self.rubric = inspect.cleandoc(rubric)
        self.defined.append("report")

    def design(self, part: str, function: Callable[..., Any]) -> None:
        """Add a calculation report to the hand-in. `function` makes a `Design` of the answers."""
        self.designs[part] = self._rule(f"{part}.design", function)

    def sample(self, student: str = "0000", course: str = "EXAMPLE") -> Table:
        """One student's numbers and answers so far, and what each slip gives."""
        from .problem import Problem  # which is built on this module

        return Problem(self, self.given(course, student, Terms())).overview()

    def given(self, course: str, student: str, terms: Terms) -> list[Given]:
        """One student's quantities.

        The hash is frozen. A change would give another problem to students who are part-way
        through a course. The default assignment's draws do not include its name.
        """
        seed = [_SCHEME, identity("course", course), identity("student", student)]
        seed += [self.name] * (self.name != DEFAULT)
        values: dict[str, Any] = {}
        fixed = self._fixed(terms)
        for name, (_, _, _, source) in self.quantities.items():
            if name in fixed:
                values[name] = _as_the_rule_spells(fixed[name], source, values)
            elif isinstance(source, Rule):
                values[name] = _printable(name, source.on(values))
            else:
                digest = hashlib.sha256("\n".join([*seed, name.replace(".", " ")]).encode())
                values[name] = source[int.from_bytes(digest.digest(), "big") % len(source)]
        return [Given(n, q.label, values[n], q.unit) for n, q in self.quantities.items() if q.shown]

    def tasks_under(self, terms: Terms) -> dict[str, Task]:
        """The tasks with the class's weights, and its tolerances where they state none."""
        weights = {
            look_up(tr("task"), name, self.tasks).name: w
            for name, w in (terms.weights or {}).items()
        }
        tasks = {}
        for name, task in self.tasks.items():
            if not (task.tolerance or task.margin or task.options or task.fields):
                tolerance, margin = {
                    "mm": (terms.size_tolerance, 0.5 if _THICKNESS.search(name) else 0.0),
                    "°C": (0.0, terms.surface_tolerance),
                }.get(task.unit, (terms.tolerance, 0.0))
                task = replace(task, tolerance=tolerance, margin=margin)
            tasks[name] = replace(task, weight=weights.get(name, task.weight))
        return tasks

    def _fixed(self, terms: Terms) -> dict[str, Any]:
        named = {n: v for n in ("hours", "years", "source") if (v := getattr(terms, n))}
        names, fixed = {name: name for name, q in self.quantities.items() if q.shown}, {}
        for typed, value in {**named, **(terms.fixed or {})}.items():
            name = look_up(tr("In {name}, the quantity", name=self.name), typed, names)
            _, unit, _, source = self.quantities[name]
            options = () if isinstance(source, Rule) else source
            if options and all(isinstance(option, str) for option in options):
                value = option_spelt(name, value, options) if options[1:] else value
            elif options or unit or re.match(r"[-+−]?[\d.,]+$", str(value)):
                try:
                    if isinstance(value, str) and re.match(r"[-+−]?\d", value):
                        split_number(value)  # refuses 8.000, which would change every problem
                    value = read_answer(value, unit)
                except InputError as error:
                    raise InputError(f"{name}: {error}") from None
            fixed[name] = value
        return fixed

    def _add_quantity(self, name: str, label: str, unit: str, shown: bool, source: Any) -> None:
        self._define(name, self.quantities)
        label = str(label) or re.sub("[._]", " ", name).capitalize()
        self.quantities[name] = Quantity(label, str(unit), shown, source)

    def _add_task(self, task: Task, solution: Solution) -> None:
        self._define(task.name, self.tasks)
        direct = [self.tasks[n] for n in solution.rule.arguments.values() if n in self.tasks]
        earlier = {name for t in direct for name in (t.name, *t.rests_on)}
        if task.name in earlier:
            raise InputError(
                tr("{name} rests on its own answer. Restart, and run every cell.", name=task.name)
            )
        self.tasks[task.name] = replace(
            task,
            weight=single("weight", task.weight, WEIGHT),
            rests_on=tuple(name for name in self.tasks if name in earlier),
        )
        self.solutions[task.name] = solution

    def _define(self, name: str, table: Mapping[str, Any]) -> None:
        expect("name", name, str, phrase('a name in quotes, such as "diameter"'))
        if name.count(".") > 1 or not all(map(_is_word, name.split("."))):
            raise InputError(
                tr("{name!r} must be a Python name, such as bare_loss or hot.length.", name=name)
            )
        taken = (*self.quantities, *self.methods, *self.tasks, *_RESERVED)
        if name in taken and name not in table:
            raise InputError(
                tr("The name {name} has another use already. Choose a different one.", name=name)
            )
        self.defined.append(name)

    def _rule(self, name: str, function: Any, hidden: bool = False, also: str = "") -> Rule:
        """`hidden` is for `give`, which may use any draw, and no task or method."""
        if not callable(function):
            raise InputError(
                tr(
                    "{name} needs a function, without brackets, and got {function!r}.",
                    name=name,
                    function=function,
                )
            )
        usable = [n for n, q in self.quantities.items() if q.shown or hidden]
        usable += [] if hidden else [*self.methods, *self.tasks]
        usable = [n for n in usable if n != name] + [also] * bool(also)
        part = name.partition(".")[0] + "."
        known = {n.replace(".", "_"): n for n in usable}
        known |= {n.removeprefix(part): n for n in usable if n.startswith(part)}
        arguments = {}
        for argument, parameter in inspect.signature(function).parameters.items():
            if argument in known:
                arguments[argument] = known[argument]
            elif parameter.default is parameter.empty:
                unseen = {argument, part + argument} & self.quantities.keys()
                cause = (
                    phrase(
                        "The function for {name} takes {argument}, which students are not shown."
                    )
                    if unseen
                    else phrase(
                        "The function for {name} takes {argument}, which no earlier cell defines."
                    )
                )
                names = ", ".join(known) or tr("nothing yet")
                advice = tr("It can take: {names}.", names=names)
                raise InputError(f"{tr(cause, name=name, argument=argument)} {advice}")
        return Rule(function, arguments)


# The columns of the key and of the marks that are not the assignment's own.
_RESERVED = ("id", "name", "status", "total", "out_of", "report", "file", DECLARED)


def _as_the_rule_spells(fixed: Any, source: Any, values: Mapping[str, Any]) -> Any:
    """An instructor may fix "não" for a quantity whose function gives "yes" or "no"."""
    if isinstance(source, Rule) and isinstance(fixed, str) and in_english(fixed) != fixed:
        usual = str(source.on(values))
        return in_english(fixed) if in_english(usual) == usual else fixed
    return fixed


def _is_word(text: Any) -> bool:
    return isinstance(text, str) and text.isidentifier()


def _is_length(unit: str) -> bool:
    return unit in ("mm", "cm", "m", "km", "in")


def _name_of(function: Any) -> str:
    if not callable(function) or not _is_word(getattr(function, "__name__", None)):
        raise InputError(tr('Give a function made with def, without brackets; or add name="...".'))
    return str(function.__name__)


def _options(name: str, options: Any) -> tuple[Any, ...]:
    # A set has no fixed order, so it would draw differently at grading.
    if isinstance(options, str | set | frozenset) or not isinstance(options, Iterable):
        raise InputError(
            tr(
                "{name} needs a list such as [20, 30, 40], and got {options!r}.",
                name=name,
                options=options,
            )
        )
    if not (options := tuple(options)):
        raise InputError(tr("The list for {name} is empty.", name=name))
    return options


def _printable(name: str, value: Any) -> float | str:
    """A value as the student will see it, so that the key is worked from the same digits."""
    value = value.item() if isinstance(value, np.generic) else value
    if isinstance(value, str | int):
        return value
    if isinstance(value, float) and isfinite(value):
        return float(f"{value:.10g}")
    raise InputError(
        tr(
            "{name} = {value!r} cannot be shown to a student. Give a number or a text. To draw "
            "several values together, use shown=False, and give() each of them.",
            name=name,
            value=value,
        )
    )
