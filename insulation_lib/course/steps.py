"""A worked solution, from watching the instructor's function run: each line with its numbers."""

import ast
import sys
from collections import defaultdict
from collections.abc import Mapping
from functools import lru_cache
from numbers import Real
from types import CodeType, FrameType
from typing import Any, NamedTuple

from ..language import decimal_sign, tr
from .master import Rule
from .master_file import MasterFile
from .wording import listed, printed, word

_ALL_SHOWN = 3  # calls of one function; of an iteration's many, only the last is shown
_PASSES_SHOWN = 8
_source = lru_cache(maxsize=4096)(ast.unparse)


class Step(NamedTuple):
    name: str
    formula: str
    numbers: str
    value: str
    comment: str
    earlier: str  # its values in a loop's earlier passes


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
        self.passes: dict[Any, list[str]] = defaultdict(list)
        self.result = ""  # stays empty for an array or a record, which shows nothing
        self._running: Any = None
        self._before: dict[str, Any] = {}

    def see(self, frame: FrameType, returned: list[Any]) -> None:
        statement = None if returned else self.statements.get(frame.f_lineno)
        if statement is not self._running or returned:
            names = dict(frame.f_locals)
            if self._running is not None:
                self.ran.pop(self._running, None)
                self.ran[self._running] = self._before, names | {"return": [*returned, None][0]}
                before, after = self.ran[self._running]
                self.passes[self._running].append(
                    _value(self._running, self.globals | before, after)
                )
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
                watch.result = _text(value)
                return step

            return step

        before = sys.gettrace()
        sys.settrace(enter)
        try:
            rule.function(**arguments)
        finally:
            sys.settrace(before)
        finished = [watch for watch in started if watch.result]
        by_code: dict[CodeType, list[_Watch]] = defaultdict(list)
        for watch in finished:
            by_code[watch.code].append(watch)
        return [
            self._call(watch, same)
            for watch in finished
            if len(same := by_code[watch.code]) <= _ALL_SHOWN or watch is same[-1]
        ]

    def _call(self, watch: _Watch, same: list[_Watch]) -> Call:
        code, steps = watch.code, []
        for node, (before, _) in watch.ran.items():
            name = {ast.If: "if", ast.Return: "return"}.get(type(node)) or _source(node.targets[0])
            *earlier, value = watch.passes[node]
            worked = _worked(node)
            formula = _source(worked)
            numbers = _rewritten(formula, _PutIn(watch.globals | before))
            formula = _rewritten(formula, _Worded())
            last_line = self._lines[code.co_filename][worked.end_lineno - 1].encode()
            comment = last_line[worked.end_col_offset :].decode().partition("#")[2].strip()
            repeats = numbers == formula or isinstance(worked, ast.Name | ast.Attribute)
            numbers = decimal_sign(listed(numbers.split(", "))) * (not repeats)
            passes = _first_few(earlier) * (name != "if")
            steps.append(Step(name.strip("()"), formula, numbers, value, comment, passes))
        inputs = listed(f"{k} = {text}" for k, v in watch.arguments.items() if (text := _text(v)))
        about = getattr(watch.globals.get(code.co_name), "__doc__", None) or ""
        last = ""
        if len(same) > _ALL_SHOWN:
            results = _first_few([other.result for other in same[:-1]])
            last = tr(
                "This is the last of {count} passes. The earlier ones gave {results}.",
                count=len(same),
                results=results,
            )
        return Call(f"{code.co_name}({inputs})", f"{about} {last}".strip(), steps)


def _rewritten(formula: str, change: ast.NodeTransformer) -> str:
    return ast.unparse(change.visit(ast.parse(formula, mode="eval")))


class _Worded(ast.NodeTransformer):
    """Writes a word such as "yes" as the student reads it."""

    def visit_Constant(self, node: ast.Constant) -> ast.Constant:
        return ast.Constant(word(node.value)) if isinstance(node.value, str) else node


class _PutIn(_Worded):
    """Replaces each name that holds a number, such as `k` or `air.prandtl`, by the number."""

    def __init__(self, names: Mapping[str, Any]) -> None:
        self._names = names

    def visit(self, node: ast.AST) -> Any:
        if isinstance(node, ast.Lambda | ast.ListComp | ast.GeneratorExp | ast.DictComp):
            return node  # their names are their own
        if isinstance(value := self._value(node), Real) and not isinstance(value, bool):
            text = printed(value, digits=5)
            return ast.Name(f"({text})" if value < 0 else text)
        return super().visit(node)

    def _value(self, node: ast.AST) -> Any:
        if isinstance(node, ast.Attribute) and node.attr != "pi":
            return getattr(self._value(node.value), node.attr, None)
        return self._names.get(node.id) if isinstance(node, ast.Name) and node.id != "pi" else None


def _value(statement: Any, before: Mapping[str, Any], after: Mapping[str, Any]) -> str:
    if isinstance(statement, ast.If):
        return tr("true") if eval(_source(statement.test), dict(before)) else tr("false")
    names = "return" if isinstance(statement, ast.Return) else _source(statement.targets[0])
    return listed(_text(after.get(name.strip("() "))) for name in names.split(","))


def _first_few(values: list[str]) -> str:
    return "; ".join(values[:_PASSES_SHOWN] + ["…"] * (len(values) > _PASSES_SHOWN)) * all(values)


def _worked(statement: Any) -> Any:
    """The expression that a statement works out."""
    return statement.test if isinstance(statement, ast.If) else statement.value


def _text(value: Any) -> str:
    """A number, a word, or a few of them. Anything larger is not shown."""
    if isinstance(value, list | tuple) and len(value) <= 6 and all(map(_text, value)):
        return listed(map(_text, value))
    if isinstance(value, str | bool):
        return word(str(value))
    return printed(float(value), digits=5) if isinstance(value, Real) else ""
