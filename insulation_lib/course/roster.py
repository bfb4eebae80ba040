"""The class roster: who the students are, from a plain list or a platform's export."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from datetime import date, time, timedelta
from typing import NamedTuple

from ..files.cells import Labelled, Uncalculated, as_text, letter
from ..files.sheets import Source
from ..files.writing import printable
from ..language import phrase, tr
from ..physics.inputs import InputError, plain
from .platforms import (
    IDS,
    LABEL,
    NUMBERS,
    Platform,
    is_preview_user,
    is_staff,
    is_student,
    is_test_name,
)
from .roster_table import RosterTable, find_table
from .terms import identity
from .wording import all_of

_MOST_FAULTS = 30
_NO_ID = phrase("Row {row} has nothing in {lead}, so its id is {id}, from {column}.")
_OTHER_ID = phrase(
    "Row {row} is already known to this class by another id, so its id is {id}, from {column}."
)
Ids = dict[int, str]  # one row's identifiers by their column, the best first


class Student(NamedTuple):
    id: str
    name: str


@dataclass(frozen=True)
class Roster:
    """The students by `identity(id)`, in the order of the file.

    Attributes:
        other_ids: each student's other identifiers, such as the e-mail or the platform's number.
        remarks: sentences on how the file was read, to show to the user.
        rows: the number of each student's row in the file.
        identifying: the columns that hold ids and names.
    """

    students: dict[str, Student]
    other_ids: dict[str, tuple[str, ...]]
    remarks: list[str]
    rows: dict[str, int]
    identifying: frozenset[int]
    source: Source = field(repr=False)
    table: RosterTable = field(repr=False)


def read_roster(
    source: Source,
    sheet: str | None = None,
    encoding: str | None = None,
    *,
    columns: Mapping[str, str] | None = None,
    known: Collection[str] = (),
) -> Roster:
    """Read a roster. A row that may be a student and cannot be used refuses the whole of it.

    `columns` gives a header or a letter for id, name, first_name, last_name, mark or feedback.
    `known` holds ids that the class already uses, as `identity` gives them. The column that has
    most of them becomes the id.

    >>> read_roster(b"Surname,First name,Email\\nPrado,Ana,Ana@example.edu").students
    {'ana@example.edu': Student(id='Ana@example.edu', name='Ana Prado')}
    """
    try:
        table = find_table(source, sheet, encoding, columns or {})
        return _read(source, table, frozenset(known))
    except InputError as error:
        file = tr("The roster") if isinstance(source, bytes) else printable(str(source))
        raise InputError(f"{file}: {error}") from None


def _read(source: Source, table: RosterTable, known: frozenset[str]) -> Roster:
    name_places = _name_places(table)
    id_places = [place for place in table.places(*IDS) if place not in name_places]
    if (chosen := table.chosen.get("id")) is not None:
        id_places = list(dict.fromkeys([chosen, *id_places]))
    if not id_places:
        raise table.missing("id")
    people: dict[int, Ids] = {}
    skipped = []
    for row in (number for number in table.rows if number > table.top):
        ids = {
            place: text for place in id_places if (text := _identifier(table, row, place, known))
        }
        if reason := _not_a_student(table, row, ids, name_places, known):
            skipped.append(tr("Row {row} was skipped: {reason}.", row=row, reason=reason))
        else:
            people[row] = ids
    if not people:
        raise InputError(" ".join([tr("There are no students under the header."), *skipped[:5]]))
    used, remarks = _choose_ids(table, id_places, people, known)

    students: dict[str, Student] = {}
    rows: dict[str, int] = {}
    faults = []
    for row, ids in people.items():
        try:
            student = _student(table, row, ids, used.get(row), name_places)
            if (key := identity("id", student.id)) in students:
                raise InputError(
                    tr("the id {id} is also in row {rows}.", id=student.id, rows=rows[key])
                )
            students[key], rows[key] = student, row
        except InputError as error:
            faults.append(tr("Row {row}: {cause}", row=row, cause=printable(str(error))))
    if faults:
        whole = [p for p in id_places if p not in used.values() and _tells_apart(people, p)]
        advice = (
            tr(
                "Correct or delete these rows, or take the ids from another column with {option}.",
                option=table.option("id", whole),
            )
            if whole
            else tr("Correct or delete these rows.")
        )
        raise InputError("\n".join([tr("It cannot be used."), *faults[:_MOST_FAULTS], advice]))

    other_ids = {
        key: tuple(dict.fromkeys(t for t in people[row].values() if _key(t) not in ("", key)))
        for key, row in rows.items()
    }
    remarks.append(
        tr(
            "The name is from {columns}. To take another column, give --column name=HEADER.",
            columns=all_of(map(table.named, name_places)),
        )
    )
    if table.other_sheets:
        remarks.append(
            tr(
                "The sheet {name!r} was read, and not {other_sheets}. To read another, give "
                "--sheet.",
                name=table.sheet.name,
                other_sheets=", ".join(map(repr, table.other_sheets)),
            )
        )
    if min(table.rows) < table.top:
        remarks.append(
            tr("The header is in row {top}. The rows above it were skipped.", top=table.top)
        )
    identifying = frozenset({*id_places, *name_places})
    return Roster(students, other_ids, remarks + skipped, rows, identifying, source, table)


def _name_places(table: RosterTable) -> list[int]:
    """One column, or the first name's and the last name's."""

    def find(option: str, *kinds: str) -> list[int]:
        if option in table.chosen:
            return [table.chosen[option]]
        for kind in kinds:
            places = [p for p in table.places(kind) if p not in table.chosen.values()]
            if len(places) > 1:
                raise InputError(
                    tr(
                        "{columns} could each be the name. Choose one with {option}.",
                        columns=all_of(map(table.named, places)),
                        option=table.option(option, places),
                    )
                )
            if places:
                return places
        return []

    in_parts = "name" not in table.chosen and table.chosen.keys() & {"first_name", "last_name"}
    if not in_parts and (whole := find("name", "full name")):
        return whole
    last = find("last_name", "last name")
    # Beside a column of surnames, "Nome" is the first name.
    if last and (first := find("first_name", "first name", "name")):
        return first + last
    first = [table.chosen["first_name"]] if "first_name" in table.chosen else []
    if places := first or find("name", "name", "student", "first name") or last:
        return places
    raise table.missing("name")


def _identifier(table: RosterTable, row: int, place: int, known: frozenset[str]) -> str:
    cell = table.cell(row, place)
    text = as_text(cell.number) if isinstance(cell, Labelled) else table.text(row, place)
    if re.fullmatch(r"\d{4,}[.,]0+", text) and text not in known:  # saved as a decimal number
        text = re.split("[.,]", text)[0]
    if table.kinds[place] == "platform's number":
        return re.sub(r"(?i)^participante? ?(?=\d+$)", "", text)
    return "" if plain(text) in ("", "n/a", "nan") else text  # a dash also stands for nothing


def _name(table: RosterTable, row: int, places: list[int]) -> str:
    parts = [table.text(row, place) for place in places]
    if table.platform is Platform.CANVAS and [table.kinds[p] for p in places] == ["student"]:
        surname, *rest = parts[0].split(",")  # "Prado, Ana" or "Prado, Rui, Jr."
        parts = [*rest[:1], surname, *rest[1:]]
    return printable(" ".join(" ".join(parts).split()))


def _not_a_student(
    table: RosterTable, row: int, ids: Ids, name_places: list[int], known: frozenset[str]
) -> str:
    """Why a row is surely not a student, or "" if it may be one."""
    name = _name(table, row, name_places)
    texts = [text for place in sorted({*ids, *name_places}) if (text := table.text(row, place))]
    if not texts:
        first = next(filter(None, map(as_text, table.rows[row])))
        return tr("it has no id and no name, and starts with {first!r}", first=first[:60])
    if any(text == table.headers[place] for place, text in ids.items()):
        return tr("it repeats the header")
    if known.intersection(map(_key, ids.values())):
        return ""
    if plain(name).strip(":") in ("total", "totals"):
        return tr("it is a total")
    label, *rest = texts
    worded = not re.search(r"\d{5}|@", label) and not re.fullmatch(r"\S*\d\S*", label)
    # In the name's column and beside a short id, "Grupo A" or "Data Silva" is a student.
    counts = label in ids.values() or plain(label).startswith("total")
    alone = all(counts and re.fullmatch(r"[\d.,%]{1,4}", text) for text in rest)
    if worded and alone and LABEL.match(plain(label)):
        return tr("{label!r} is a label, not a student", label=label[:60])
    if worded and not rest and re.search(r":|\d[-/]\d|^\d+ (alunos|students)", label):
        return tr("{label!r} is a note, not a student", label=label[:60])
    for place in table.places("role"):
        role = table.text(row, place)
        # Where nobody is called a student, the column may hold the students' own jobs.
        if is_staff(role) and any(is_student(table.text(other, place)) for other in table.rows):
            return tr(
                "{name} has the role {role!r}. If this is a student, empty that cell",
                name=name,
                role=role,
            )
    if any(map(is_preview_user, texts)):
        return tr("{name} is a teacher's preview user", name=name)
    if is_test_name(name) and not any(table.kinds[place] in NUMBERS for place in ids):
        return tr("{name} has the name of a test account, and no student number", name=name)
    return ""


def _choose_ids(
    table: RosterTable, places: list[int], people: dict[int, Ids], known: frozenset[str]
) -> tuple[dict[int, int], list[str]]:
    """The column that gives each row's id, and remarks on that choice."""
    chosen = table.chosen.get("id")
    filled = [place for place in places if any(place in ids for ids in people.values())]
    if chosen is not None and chosen not in filled:
        raise InputError(
            tr(
                "{column} is empty. Choose another with --column id=HEADER.",
                column=table.named(chosen),
            )
        )
    if not filled:
        return {}, []

    def led_by(lead: int) -> dict[int, int]:
        return {row: lead if lead in ids else next(iter(ids)) for row, ids in people.items() if ids}

    def is_known(row: int, place: int) -> bool:
        return _key(people[row][place]) in known

    hits = {lead: sum(is_known(*pair) for pair in led_by(lead).items()) for lead in filled}
    preferred, best = filled[0], max(filled, key=hits.__getitem__)
    lead = best if chosen is None else chosen
    if chosen is None and table.kinds[lead] in NUMBERS:
        rivals = [
            p for p in filled if table.kinds[p] == table.kinds[lead] and hits[p] == hits[lead]
        ]
        if any(len({_key(ids[p]) for p in rivals if p in ids}) > 1 for ids in people.values()):
            raise InputError(
                tr(
                    "{columns} could each be the id. Choose one with {option}.",
                    columns=all_of(map(table.named, rivals)),
                    option=table.option("id", rivals),
                )
            )
    others = table.option("id", (p for p in filled if p != lead)) or tr("--column id=HEADER")
    remarks = [
        tr(
            "The id is from {column}. To take another column, give {others}.",
            column=table.named(lead),
            others=others,
        )
    ]
    if best != preferred:
        remark = (
            phrase(
                "{best} has more of the ids that this class already uses than {other}, so it was "
                "taken."
            )
            if lead == best
            else phrase(
                "{best} has more of the ids that this class already uses than {other}, your choice."
            )
        )
        remarks.append(tr(remark, best=table.named(best), other=table.named(preferred)))
    used = led_by(lead)
    taken = {_key(people[row][place]) for row, place in used.items()}
    for row, place in used.items():
        why = _NO_ID if place != lead else ""
        if chosen is None and not is_known(row, place):
            # A student may have been given a number since the class was set.
            for other, text in people[row].items():
                if is_known(row, other) and _key(text) not in taken:
                    used[row], why = other, _OTHER_ID
                    taken.add(_key(text))
                    break
        if why:
            remarks.append(
                tr(
                    why,
                    row=row,
                    lead=table.named(lead),
                    id=printable(people[row][used[row]]),
                    column=table.named(used[row]),
                )
            )
    return used, remarks


def _student(
    table: RosterTable, row: int, ids: Ids, id_place: int | None, name_places: list[int]
) -> Student:
    if any(table.rows[row][len(table.headers) :]):
        cells = len(table.rows[row])
        raise InputError(
            tr(
                "it has {cells} cells and the header has {count}. Text with a comma needs "
                "quotation marks round it.",
                cells=cells,
                count=len(table.headers),
            )
        )
    name = _name(table, row, name_places)
    if id_place is None:
        raise InputError(tr("the id is empty for {name}.", name=name))
    for place in (id_place, *name_places):
        cell, where = table.cell(row, place), f"{letter(place)}{row}"
        if isinstance(cell, Uncalculated):
            raise InputError(
                tr("the formula in {where} has no value. Open the file and save it.", where=where)
            )
        if isinstance(cell, date | time | timedelta):
            raise InputError(
                tr("{where} is a date. Format the column as text and type it again.", where=where)
            )
    student = Student(ids[id_place], name)
    if not name and not re.fullmatch(r"\S*[\d@]\S*", student.id):
        raise InputError(tr("{id!r} has no name.", id=student.id))
    if re.fullmatch(r"#[A-Z/0]+[!?]|#N/[AD]", student.id):
        raise InputError(tr("the id is the spreadsheet error {id}.", id=student.id))
    if re.fullmatch(r"\d([.,]\d+)?[eE]\+\d+", student.id):
        raise InputError(
            tr(
                "a spreadsheet has rounded the id to {id}. Format the column as text.",
                id=student.id,
            )
        )
    return student


def _tells_apart(people: dict[int, Ids], place: int) -> bool:
    return len({_key(ids.get(place, "")) for ids in people.values()} - {""}) == len(people)


def _key(text: str) -> str:
    """`identity`, or "" for a text that cannot be an id."""
    try:
        return identity("id", text)
    except InputError:
        return ""
