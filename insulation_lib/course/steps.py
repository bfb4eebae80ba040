"""A worked solution, from watching the instructor's function run: each line with its numbers."""

import ast
import sys
from collections import defaultdict
from collections.abc import Mapping
from functools import lru_cache
from numbers import Real
from types import CodeType, FrameType
from typing import Any, NamedTuple

from .master import Rule
from .master_file import MasterFile
from .tasks import shown

_ALL_SHOWN = 3  # calls of one function; of an iteration's many, only the last is shown
_source = lru_cache(maxsize=4096)(ast.unparse)


class Step(NamedTuple):
    name: str
    formula: str
    numbers: str
    value: str
    comment: str


class Call(NamedTuple):
    """`title` is the function with its arguments, and `about` its docstring."""

    title: str
    about: str
    steps: list[Step]


class _Watch:
    """One call. For each statement, the names before it last ran and its value afterwards."""

    def __init__(self, frame: FrameType, statements: Mapping[int, Any]) -> None:
        self.code, self.statements, self.globals = frame.f_code, statements, frame.f_globals
        self.arguments = dict(frame.f_locals)
        self.ran: dict[Any, tuple[dict[str, Any], dict[str, Any]]] = {}
        self.worth_showing = False
        self._running: Any = None
        self._before: dict[str, Any] = {}

    def see(self, frame: FrameType, returned: list[Any]) -> None:
        statement = None if returned else self.statements.get(frame.f_lineno)
        if statement is not self._running or returned:
            names = dict(frame.f_locals)
            if self._running is not None:
                self.ran.pop(self._running, None)
                self.ran[self._running] = self._before, names | {"return": [*returned, None][0]}
            self._running, self._before = statement, names


class Tracer:
    """Works the functions of one notebook."""

    def __init__(self, file: MasterFile) -> None:
        self._lines = {file.file_name(i): file.sources[i].splitlines() for i in file.trees}
        self._statements = {
            file.file_name(index): {
                line: node
                for node in ast.walk(tree)
                if isinstance(node, ast.Assign | ast.Return | ast.If) and _worked(node)
                for line in range(node.lineno, (_worked(node).end_lineno or 0) + 1)
            }
            for index, tree in file.trees.items()
        }

    def calls(self, rule: Rule, arguments: Mapping[str, Any]) -> list[Call]:
        """The notebook's functions that `rule` goes through, in the order of their calls."""
        started: list[_Watch] = []

        def enter(frame: FrameType, *_: Any) -> Any:
            statements = self._statements.get(frame.f_code.co_filename)
            if statements is None or frame.f_code.co_name.startswith("<"):  # a lambda
                return None
            started.append(watch := _Watch(frame, statements))

            def step(frame: FrameType, event: str, value: Any) -> Any:
                watch.see(frame, [value] * (event == "return"))
                watch.worth_showing = bool(_text(value))  # an array or a record shows nothing
                return step

            return step

        before = sys.gettrace()
        sys.settrace(enter)
        try:
            rule.function(**arguments)
        finally:
            sys.settrace(before)
        finished = [watch for watch in started if watch.worth_showing]
        by_code: dict[CodeType, list[_Watch]] = defaultdict(list)
        for watch in finished:
            by_code[watch.code].append(watch)
        return [
            self._call(watch, len(same))
            for watch in finished
            if len(same := by_code[watch.code]) <= _ALL_SHOWN or watch is same[-1]
        ]

    def _call(self, watch: _Watch, count: int) -> Call:
        code, steps = watch.code, []
        for node, (before, after) in watch.ran.items():
            if isinstance(node, ast.If):  # the lines that follow show which way it went
                name, value = "if", ""
            else:
                name = "return" if isinstance(node, ast.Return) else ast.unparse(node.targets[0])
                value = ", ".join(_text(after.get(part.strip("() "))) for part in name.split(","))
            worked = _worked(node)
            formula = _source(worked)
            numbers = ast.unparse(
                _PutIn(watch.globals | before).visit(ast.parse(formula, mode="eval"))
            )
            last_line = self._lines[code.co_filename][worked.end_lineno - 1].encode()
            comment = last_line[worked.end_col_offset :].decode().partition("#")[2].strip()
            repeats = numbers == formula or isinstance(worked, ast.Name | ast.Attribute)
            steps.append(Step(name.strip("()"), formula, numbers * (not repeats), value, comment))
        inputs = ", ".join(
            f"{k} = {text}" for k, v in watch.arguments.items() if (text := _text(v))
        )
        about = getattr(watch.globals.get(code.co_name), "__doc__", None) or ""
        last = f" This is the last of {count} passes." * (count > _ALL_SHOWN)
        return Call(f"{code.co_name}({inputs})", f"{about}{last}".strip(), steps)


class _PutIn(ast.NodeTransformer):
    """Replaces each name that holds a number, such as `k` or `air.prandtl`, by the number."""

    def __init__(self, names: Mapping[str, Any]) -> None:
        self._names = names

    def visit(self, node: ast.AST) -> Any:
        if isinstance(node, ast.Lambda | ast.ListComp | ast.GeneratorExp | ast.DictComp):
            return node  # their names are their own
        if isinstance(value := self._value(node), Real) and not isinstance(value, bool):
            text = shown(value, digits=5)
            return ast.Name(f"({text})" if value < 0 else text)
        return self.generic_visit(node)

    def _value(self, node: ast.AST) -> Any:
        if isinstance(node, ast.Attribute) and node.attr != "pi":
            return getattr(self._value(node.value), node.attr, None)
        return self._names.get(node.id) if isinstance(node, ast.Name) and node.id != "pi" else None


def _worked(statement: Any) -> Any:
    """The expression that a statement works out."""
    return statement.test if isinstance(statement, ast.If) else statement.value


def _text(value: Any) -> str:
    """A number, a word, or a few of them. Anything larger is not shown."""
    if isinstance(value, list | tuple) and len(value) <= 6 and all(map(_text, value)):
        return ", ".join(map(_text, value))
    if isinstance(value, str | bool):
        return str(value)
    return shown(float(value), digits=5) if isinstance(value, Real) else ""
