"""Setting and grading a class with the heaviest built-in assignment."""

import json
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import pandas as pd

from insulation_lib import course

from .timing import Line, shown, within

MINUTE = 60.0  # s


def set_and_grade() -> Iterator[Line]:
    small, large = _times(60), _times(600)
    for what, few, many in zip(("Setting", "Grading"), small, large, strict=True):
        yield Line(f"{what} a class of 60", shown(few), "", "", "under a minute", few < MINUTE)
        yield within(f"{what} a class of 600, against 60", many, few, 12)


def _times(students: int) -> tuple[float, float]:
    """Every other answer is wrong, so that its slips and its follow-through are worked too."""
    roster = ("id,name\n" + "".join(f"{n:04},Student {n:04}\n" for n in range(students))).encode()
    code = f"BENCHMARK-{students}"
    with tempfile.TemporaryDirectory() as name:
        folder, start = Path(name), time.perf_counter()
        course.write_worksheets(roster, folder, course=code)
        setting = time.perf_counter() - start
        _hand_in(folder, code)
        start = time.perf_counter()
        grades = course.grade(folder, roster, course=code, worksheets=folder, out=folder / "m.xlsx")
        grading = time.perf_counter() - start
    if grades.marks.total.isna().any():
        raise RuntimeError(f"Some students were not graded:\n{grades}")
    return setting, grading


def _hand_in(folder: Path, code: str) -> None:
    key = pd.read_excel(folder / "instructor/key.xlsx", dtype={"id": str}, index_col="id")
    sample = course.Worksheet(code, "0000")
    sample.answer("hot.bare_loss", 1)
    sample.hand_in(folder=folder)
    path = next(folder.glob("hand-in*.json"))
    record = json.loads(path.read_bytes())
    path.unlink()
    for number, (student, row) in enumerate(key.iterrows()):
        answers = row.filter(regex=r"\)$").items()
        record["student"] = student
        record["answers"] = {
            str(column).split()[0]: value * (1.7 if (number + place) % 2 else 1)
            for place, (column, value) in enumerate(answers)
        }
        record["choices"] = {
            line: {field: row[f"{line}.{field}"] for field in ("material", "jacket")}
            for line in ("hot", "warm", "cold")
        }
        (folder / f"{student}.json").write_text(json.dumps(record), encoding="utf-8")
