"""The texts that the library shows: those inside `tr` or `phrase`, and the names in its data."""

import ast
import csv
import json
from collections.abc import Iterator
from pathlib import Path

import jinja2
from jinja2 import nodes

from insulation_lib._paths import DATA, ROOT

PACKAGE = ROOT / "insulation_lib"
_MARKS = ("tr", "phrase")
# The columns of the packaged data whose texts are shown.
_SHOWN_DATA = {
    "materials/names.csv": ["material"],
    "materials/jackets.csv": ["jacket"],
    "materials/cryogens.csv": ["fluid"],
    "materials/conductivity.csv": ["basis", "source"],
    "materials/vapour.csv": ["basis"],
    "plastic/materials.csv": ["material"],
    "economic/emissivity.csv": ["surface"],
    "economic/table_1.csv": ["substance"],
    "lng/materials.csv": ["material"],
    "fittings/bare_pipe_lengths.csv": ["item", "source"],
    "fittings/supports.csv": ["supports", "place", "source"],
    "fittings/vdi_2055.csv": ["item", "state", "place"],
    "examples/line_list.csv": ["service"],
    "validation/cold_conductivity.csv": ["material"],
    "validation/pipe_cases.json": ["group", "differs"],
    "validation/shape_cases.json": ["group", "differs"],
}


def library_texts() -> dict[str, list[str]]:
    """The texts of each catalogue. One that several use belongs to the first."""
    exercises = sorted(PACKAGE.glob("course/exercises/*.py"))
    files = {name: _files(PACKAGE / name) for name in ("physics", "files", "workbook", "course")}
    files["course"] = [path for path in files["course"] if path not in exercises]
    files["exercises"] = exercises
    files["commands"] = [*sorted(PACKAGE.glob("*.py")), ROOT / "run.py", *_files(ROOT / "tools")]
    files["commands"] += [*_files(PACKAGE / "slides"), *_files(PACKAGE / "installing")]
    found = {"data": list(_data())}
    found |= {name: [t for path in paths for t in _marked(path)] for name, paths in files.items()}
    owners: dict[str, str] = {}
    for name, texts in found.items():
        for text in texts:
            owners.setdefault(text, name)
    return {name: [text for text, owner in owners.items() if owner == name] for name in found}


def _files(folder: Path) -> list[Path]:
    return sorted(path for path in folder.rglob("*") if path.suffix in (".py", ".html", ".j2"))


def _marked(path: Path) -> Iterator[str]:
    source = path.read_text("utf-8")
    if path.suffix != ".py":
        for call in jinja2.Environment().parse(source).find_all(nodes.Call):
            if getattr(call.node, "name", "") in _MARKS and isinstance(call.args[0], nodes.Const):
                yield call.args[0].value
        return
    calls = [
        node
        for node in ast.walk(ast.parse(source))
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") in _MARKS
    ]
    for node in sorted(calls, key=lambda node: (node.lineno, node.col_offset)):
        if isinstance(text := node.args[0], ast.Constant):
            yield str(text.value)
        elif isinstance(text, ast.JoinedStr):
            raise SystemExit(f"{path}, line {text.lineno}: an f-string cannot be translated.")


def _data() -> Iterator[str]:
    for name, columns in _SHOWN_DATA.items():
        yield from (row[c] for row in _rows(name) for c in columns if row.get(c))
    yield _rows("foam/a1_series_parallel.csv")[-1]["sample"]  # the row of means
    for case in _rows("validation/outside_cases.json"):
        yield case["source"].split(",")[0].split(" (")[0]  # as notebook 07 shortens it


def _rows(name: str) -> list[dict[str, str]]:
    with (DATA / name).open(encoding="utf-8", newline="") as file:
        return list(json.load(file) if name.endswith(".json") else csv.DictReader(file))
