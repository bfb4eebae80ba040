"""The class roster: ids and names, through the same reader as line lists."""

import re
from typing import NamedTuple

from ..files.cells import as_text
from ..files.headers import Column
from ..files.tables import Source, read_table, surplus
from ..physics.inputs import InputError
from .assignments import identity

_COLUMNS = (
    Column(
        "id",
        "student id;student number;id number;matrícula;nº matrícula;matrícula do aluno;GRR;RA",
    ),
    Column("name", "student name;full name;nome completo", last_resorts="student"),
)


class Student(NamedTuple):
    id: str
    name: str


def read_roster(
    source: Source, sheet: str | None = None, encoding: str | None = None
) -> dict[str, Student]:
    """The students, by the form in which ids are compared. Any bad row refuses the whole roster."""
    table = read_table(source, _COLUMNS, [("id",), ("name",)], sheet=sheet, encoding=encoding)
    students: dict[str, Student] = {}
    rows: dict[str, int] = {}
    faults = []
    for number, cells in table.rows:
        try:
            if too_many := surplus(table, cells):
                raise InputError(too_many)
            student = Student(
                *(" ".join(as_text(table.cell(cells, name)).split()) for name in ("id", "name"))
            )
            if not student.id:
                raise InputError("the id is empty.")
            if not student.name and not re.fullmatch(r"\S*\d\S*", student.id):  # "Turma B"
                raise InputError(f"{student.id!r} has no name. If it is not a student, delete it.")
            if re.fullmatch(r"\d[.,]\d+[eE]\+\d+", student.id):
                raise InputError(
                    f"a spreadsheet has rounded the id to {student.id}. Format the column as text."
                )
            key = identity("id", student.id)
            if key in students:
                raise InputError(f"the id {student.id} is also in row {rows[key]}.")
            students[key], rows[key] = student, number
        except InputError as error:
            faults.append(f"Row {number}: {error}")
    if faults:
        raise InputError("\n".join(["The roster cannot be used.", *faults[:30]]))
    return students
