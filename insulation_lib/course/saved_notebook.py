"""A student's saved notebook as a hand-in. It is read as data, and never run.

Each of the worksheet's messages encloses the hand-in so far, so it is saved with the outputs. An
answer that was typed into its cell since that cell last ran counts too.
"""

import ast
import base64
import contextlib
import re
import warnings
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from ..language import tr
from ..physics.inputs import InputError
from ..workbook.answers import is_blank
from .hand_in import HandIn, read_hand_in, read_json

MOST_BYTES = 30_000_000
_ENCLOSED = re.compile(r'data-insulation-hand-in="([\w+/=]+)"')
_LONGEST_CELL = 1_000_000  # characters


def enclosure(hand_in: HandIn) -> str:
    text = base64.b64encode(hand_in.encode()).decode()
    return "" if hand_in.is_blank else f'<span hidden data-insulation-hand-in="{text}"></span>'


def read_notebook(content: bytes) -> HandIn | None:
    """The hand-in in a notebook; None if no answer was run, or the outputs were cleared."""
    if len(content) > MOST_BYTES:
        raise InputError(tr("It is over {size} MB.", size=MOST_BYTES // 10**6))
    record = read_json(content)
    try:
        cells = [cell for cell in record["cells"] if cell["cell_type"] == "code"]
        sources = ["".join(cell["source"]) for cell in cells]
        outputs = [output.get("data", {}) for cell in cells for output in cell.get("outputs", [])]
        pages = ["".join(output.get("text/html", "")) for output in outputs]
    except (KeyError, TypeError, AttributeError):
        raise InputError(tr("It is not a notebook.")) from None
    if (hand_in := _as_last_run(pages)) is None:
        return None
    nodes = [node for source in sources for node in _statements(source)]
    # Through the file's own reader, which checks every field.
    return read_hand_in(_with_what_is_typed(hand_in, nodes).encode())


def _as_last_run(pages: list[str]) -> HandIn | None:
    """Later messages overrule earlier ones. After a restart they may hold only some answers."""
    found = []
    for text in (text for page in pages for text in _ENCLOSED.findall(page)):
        with contextlib.suppress(ValueError):
            found.append(read_hand_in(base64.b64decode(text)))
    if not found:
        return None
    found.sort(key=lambda hand_in: hand_in.saved)
    last = found[-1]
    found = [h for h in found if (h.course, h.student) == (last.course, last.student)]
    return replace(
        last,
        choices={part: c for h in found for part, c in h.choices.items() if c},
        answers={task: answer for h in found for task, answer in h.answers.items()},
        report=next((h.report for h in reversed(found) if h.report), ""),
    )


def _with_what_is_typed(hand_in: HandIn, nodes: list[ast.AST]) -> HandIn:
    """For each task, the last call that is not blank decides: typed, or else as it was run."""
    choices, answers, report = dict(hand_in.choices), dict(hand_in.answers), hand_in.report
    for method, stored, run in (
        ("answer", answers, hand_in.answers),
        ("choose", choices, hand_in.choices),
    ):
        for call in _calls(nodes, method):
            name = getattr(call.args[0], "value", None) if call.args else None
            if not isinstance(name, str):
                continue
            try:
                if (value := _typed(call, method)) not in (None, {}):
                    stored[name] = value
            except ValueError:
                stored.update({name: run[name]} if name in run else {})
    for node in nodes:
        match node:
            case ast.Assign([ast.Name("report")], ast.Constant(str(text))) if text.strip():
                report = text.strip()
    return replace(hand_in, choices=choices, answers=answers, report=report)


def _typed(call: ast.Call, method: str) -> Any:
    """What a call passes, if all of it is typed out. Otherwise ValueError."""
    named = {str(keyword.arg): _literal(keyword.value) for keyword in call.keywords}
    if method == "choose":
        return {name: _storable(value) for name, value in named.items() if not is_blank(value)}
    (answer,) = [*map(_literal, call.args[1:]), *named.values()]  # 12,5 is left as it was run
    return None if is_blank(answer) else _storable(answer)


def _storable(value: Any) -> Any:
    return value if isinstance(value, str | int | float) else str(value)[:200]


def _literal(node: ast.AST) -> Any:
    try:
        return ast.literal_eval(node)
    except (TypeError, SyntaxError, MemoryError, RecursionError, OverflowError) as error:
        raise ValueError(error) from None


def _calls(nodes: list[ast.AST], name: str) -> list[ast.Call]:
    calls = [getattr(node, "value", None) for node in nodes]
    return [
        call
        for call in calls
        if isinstance(call, ast.Call) and name == getattr(call.func, "attr", None)
    ]


def _statements(source: str) -> Iterator[ast.AST]:
    """A cell's own statements, outside any function or loop. None, if it is not Python."""
    with contextlib.suppress(SyntaxError, ValueError, MemoryError, RecursionError):
        with warnings.catch_warnings(action="ignore"):
            tree = ast.parse(source[:_LONGEST_CELL])
        yield from tree.body
