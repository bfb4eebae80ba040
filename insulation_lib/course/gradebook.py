"""The roster written back with the marks, in the form that its platform imports."""

import html
import os
import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import NamedTuple

from .._writing import write_whole
from ..files.writing import printable
from ..language import phrase, tr
from ..physics.inputs import InputError, plain
from .filled_copy import Edits, as_delimited, as_workbook, is_bare_utf8, is_utf16, is_xlsx
from .platforms import (
    BLACKBOARD_COLUMN,
    CANVAS_ASSIGNMENT,
    IMPORTERS,
    POINTS,
    SIGAA_MAXIMUM,
    SIGAA_UNIT,
    Platform,
)
from .roster import Roster
from .roster_table import RosterTable
from .wording import any_of

_UPLOAD = {
    Platform.MOODLE: phrase(
        "In Moodle, open the assignment's submissions and choose Upload grading worksheet."
    ),
    Platform.CANVAS: phrase("In Canvas, open Grades and choose Import."),
    Platform.BLACKBOARD: phrase(
        "In Blackboard, open the Grade Center and choose Work Offline, then Upload."
    ),
}
_TABBED = (".xls", ".txt", ".tsv")


class _Columns(NamedTuple):
    """Where the marks and the feedback go. `maximum` is None where the file gives none."""

    mark: int
    new: bool
    maximum: float | None
    feedback: int | None


def check_gradebook(
    roster: Roster, path: str | os.PathLike[str], *, title: str, inputs: Iterable[object] = ()
) -> None:
    """Refuse a gradebook that cannot be written. `inputs` are other files never to overwrite."""
    path, suffixes = Path(path), _suffixes(roster.table)
    if not roster.table.content:
        raise InputError(tr("To write a gradebook, the roster must be a saved file."))
    if roster.table.platform is Platform.CANVAS and not _starts_as_canvas_needs(roster.table):
        raise InputError(
            tr(
                "Canvas needs the columns from Student to Section as it exported them. Export the "
                "gradebook again, and use that file as the roster."
            )
        )
    for source in (roster.source, *inputs):
        is_file = isinstance(source, str | os.PathLike) and Path(source).exists()
        if is_file and path.exists() and path.samefile(str(source)):
            raise InputError(
                tr("{path} is an input, and is never overwritten. Choose another name.", path=path)
            )
    if path.suffix.lower() not in suffixes:
        raise InputError(
            tr(
                "{path}: for this roster, the name of the gradebook must end in {suffixes}.",
                path=path,
                suffixes=any_of(suffixes),
            )
        )
    if not path.parent.is_dir():
        raise InputError(
            tr("{path}: the folder {parent} does not exist.", path=path, parent=path.parent)
        )
    if path.is_dir():
        raise InputError(
            tr("{path} is a folder. Give the name of a file for the gradebook.", path=path)
        )
    _columns(roster, title)


def write_gradebook(
    roster: Roster,
    path: str | os.PathLike[str],
    marks: Mapping[str, tuple[float, str]],
    *,
    out_of: float,
    title: str,
) -> list[str]:
    """Write a copy of the roster with each student's (total, feedback). Return remarks to show.

    A student who is not in `marks` keeps the cells that came. `title` names the column for the
    marks where the roster has none.
    """
    check_gradebook(roster, path, title=title)
    table, columns, path = roster.table, _columns(roster, title), Path(path)
    maximum = columns.maximum or out_of
    excused = [
        key
        for key in marks
        if table.platform is Platform.CANVAS
        and table.text(roster.rows[key], columns.mark).upper() == "EX"
    ]
    marked = {key: roster.rows[key] for key in marks if key not in excused}
    edits: dict[int, dict[int, str | float]] = defaultdict(dict)
    if columns.new:
        edits[table.top][columns.mark] = printable(title)
        if points_row := _points_row(roster):
            edits[points_row][columns.mark] = float(out_of)
    for key, row in marked.items():
        total, feedback = marks[key]
        # Rounding must not pass the maximum: Moodle would skip that mark.
        edits[row][columns.mark] = float(min(round(total * maximum / out_of, 2), maximum))
        if columns.feedback is not None and feedback:
            edits[row] |= _feedback(table, columns.feedback, feedback)
    write_whole(path, _content(roster, edits, path.suffix.lower()))

    remarks = [
        tr(
            "{path} has marks for {count} of {total} students, in {column}.",
            path=printable(str(path)),
            count=len(marked),
            total=len(roster.students),
            column=tr("the new column {title!r}", title=title)
            if columns.new
            else table.named(columns.mark),
        )
    ]
    if maximum != out_of:
        remarks.append(
            tr(
                "The marks were scaled from a maximum of {out_of:g} to {maximum:g}.",
                out_of=out_of,
                maximum=maximum,
            )
        )
    elif columns.maximum is None:
        remarks.append(
            tr("The roster gives no maximum, so the marks are out of {out_of:g}.", out_of=out_of)
        )
    if columns.feedback is None:
        remarks.append(tr("The roster has no column for feedback, so none was written in it."))
    else:
        remarks.append(tr("The feedback is in {column}.", column=table.named(columns.feedback)))
    for remark, place in (
        (phrase("The earlier mark was replaced for {names}."), columns.mark),
        (phrase("The earlier feedback was replaced for {names}."), columns.feedback),
    ):
        replaced = [
            key
            for key, row in marked.items()
            if place is not None and place in edits[row] and table.text(row, place).strip("-")
        ]
        if replaced:
            remarks.append(tr(remark, names=_names(roster, replaced)))
    if excused:
        remarks.append(
            tr(
                "Canvas has EX (excused) for {names}, and that was kept.",
                names=_names(roster, excused),
            )
        )
    return remarks + _next_steps(roster, marked, columns, path)


def _starts_as_canvas_needs(table: RosterTable) -> bool:
    starts = (["student", "platform's number"], ["last name", "first name", "platform's number"])
    return "section" in table.kinds and any(table.kinds[: len(start)] == start for start in starts)


def _suffixes(table: RosterTable) -> tuple[str, ...]:
    if table.platform in (Platform.MOODLE, Platform.CANVAS):
        return (".csv",)
    if table.platform is Platform.BLACKBOARD:
        return (".csv", *_TABBED)
    return (".csv", ".xlsx", *(_TABBED if table.sheet.delimiter == "\t" else ()))


def _columns(roster: Roster, title: str) -> _Columns:
    table = roster.table
    mark = table.chosen["mark"] if "mark" in table.chosen else _mark_place(roster, title)
    found = [table.chosen["feedback"]] if "feedback" in table.chosen else table.places("feedback")
    if len(found) > 1:
        raise InputError(
            tr(
                "The roster has several columns for feedback. Choose one with {option}.",
                option=table.option("feedback", found),
            )
        )
    feedback = found[0] if found else None
    needed = {*roster.identifying, *table.places("section", "maximum", "modified")}
    offered = _assignments(roster)
    for name, place, taken in (("mark", mark, []), ("feedback", feedback, [mark, *offered])):
        if place is not None and (place in needed or place in taken):
            raise InputError(
                tr(
                    "The {name} cannot go in {column}, which has another use. Choose another "
                    "column with --column {name}=HEADER.",
                    name=name,
                    column=table.named(place),
                )
            )
    if mark is None:
        return _Columns(len(table.headers), True, None, feedback)
    if table.platform in IMPORTERS and mark not in offered:
        advice = (
            tr("Give {option}.", option=table.option("mark", offered))
            if offered
            else tr("Leave out --column mark.")
        )
        raise InputError(
            tr(
                "{platform} does not import marks from {column}. {advice}",
                platform=table.platform.value,
                column=table.named(mark),
                advice=advice,
            )
        )
    return _Columns(mark, False, _maximum(roster, mark), feedback)


def _assignments(roster: Roster) -> list[int]:
    """The columns that take an assignment's marks."""
    table, points_row = roster.table, _points_row(roster)

    def takes_marks(place: int, header: str) -> bool:
        match table.platform:
            case Platform.CANVAS:
                return bool(CANVAS_ASSIGNMENT.fullmatch(header))
            case Platform.BLACKBOARD:
                column = BLACKBOARD_COLUMN.fullmatch(header)
                return column is not None and not column["calculated"]
            case Platform.SIGAA:
                return bool(SIGAA_UNIT.fullmatch(header))
        has_points = points_row is not None and _number(table.text(points_row, place)) is not None
        return table.kinds[place] == "mark" or has_points

    return [place for place, header in enumerate(table.headers) if takes_marks(place, header)]


def _mark_place(roster: Roster, title: str) -> int | None:
    """The column that can only be this assignment's, or None if a new one is needed."""
    table, places = roster.table, _assignments(roster)
    among = places if table.platform in IMPORTERS else range(len(table.headers))
    titled = [place for place in among if plain(table.title(place)) == plain(title)]
    if len(titled) == 1:
        return titled[0]
    if not places:
        return None
    absent = tr("If this assignment has no column yet, add one and give that.")
    if len(places) > 1:
        raise InputError(
            tr(
                "The roster has several columns for marks. Choose one with {option}. {absent}",
                option=table.option("mark", places),
                absent=absent,
            )
        )
    has_marks = any(_number(table.text(row, places[0])) is not None for row in roster.rows.values())
    if has_marks and table.platform is not Platform.MOODLE:  # whose file is for one assignment
        raise InputError(
            tr(
                "{column} already has marks, which may be for other work. To replace them, give "
                "{option}. {absent}",
                column=table.named(places[0]),
                option=table.option("mark", places),
                absent=absent,
            )
        )
    return places[0]


def _points_row(roster: Roster) -> int | None:
    table, students = roster.table, set(roster.rows.values())
    rows = (row for row in table.rows if row > table.top and row not in students)
    for row in rows:
        if any(POINTS.fullmatch(plain(table.text(row, place))) for place in roster.identifying):
            return row
    return None


def _maximum(roster: Roster, place: int) -> float | None:
    table = roster.table
    if table.platform is Platform.SIGAA:
        return SIGAA_MAXIMUM
    if column := BLACKBOARD_COLUMN.fullmatch(table.headers[place]):
        if plain(column["shown"]) not in ("", "score", "pontuacao"):
            raise InputError(
                tr(
                    "{column} is not shown as a score. In Blackboard, set its primary display to "
                    "Score, and download the file again.",
                    column=table.named(place),
                )
            )
        return _number(column["points"]) or None
    if points_row := _points_row(roster):
        return _number(table.text(points_row, place)) or None
    maxima = {
        _number(table.text(row, column))
        for column in table.places("maximum")
        for row in roster.rows.values()
    } - {None}
    maximum = maxima.pop() if len(maxima) == 1 else None
    if table.platform is Platform.MOODLE and not maximum:
        raise InputError(
            tr(
                "The grading worksheet does not give one number as its maximum grade. In Moodle, "
                "set the assignment's grade type to Point, and download the worksheet again."
            )
        )
    return maximum or None


def _number(text: str) -> float | None:
    """The last point or comma is the decimal mark: 14,00 and 1,000.00."""
    match = re.fullmatch(r"(\d[\d.,]*?)(?:[.,](\d+))?", text)
    return float(re.sub("[.,]", "", match[1]) + "." + (match[2] or "0")) if match else None


def _feedback(table: RosterTable, place: int, text: str) -> dict[int, str | float]:
    lines = [printable(line) for line in text.splitlines()]
    if table.platform is Platform.CANVAS:  # it finds the delimiter by reading single lines
        return {place: " ".join(lines)}
    if table.platform not in IMPORTERS:
        return {place: "\n".join(lines)}
    # Moodle's CSV reader takes a backslash before a quotation mark as an escape.
    escaped = "<br>".join(html.escape(line, quote=False) for line in lines).replace("\\", "&#92;")
    # A spreadsheet that splits at semicolons would run what follows "&lt;" in "&lt;=1+1".
    escaped = re.sub(
        r'(?<=;)[-=+@\s"]*[-=+@]',
        lambda run: re.sub(r"\S", lambda sign: f"&#{ord(sign[0])};", run[0]),
        escaped,
    )
    return {place: f"<p>{escaped}</p>", **dict.fromkeys(table.places("feedback format"), "HTML")}


def _content(roster: Roster, edits: Edits, suffix: str) -> bytes:
    table, platform = roster.table, roster.table.platform
    if suffix == ".xlsx":
        return as_workbook(table, edits)
    delimiter = "\t" if suffix in _TABBED else table.sheet.delimiter or ","
    taken = (",", ";") if platform is Platform.CANVAS else (",",)
    if platform in IMPORTERS and suffix == ".csv" and delimiter not in taken:
        delimiter = ","
    text = as_delimited(table, edits, delimiter, _decimal_mark(roster, delimiter))
    if delimiter == "\t" and (is_utf16(table) or suffix == ".xls"):
        return ("\ufeff" + text).encode("utf-16-le")
    # Excel needs the byte-order mark, but Canvas does not know the header "LastName" after one.
    if platform is Platform.CANVAS and table.kinds[0] == "last name":
        return text.encode()
    bare = platform in IMPORTERS and table.sheet.delimiter and is_bare_utf8(table)
    return text.encode("utf-8" if bare else "utf-8-sig")


def _decimal_mark(roster: Roster, delimiter: str) -> str:
    """The one that the file's own marks and maxima have."""
    table = roster.table
    places = [*_assignments(roster), *table.places("maximum")]
    # Moodle takes a point in any language, but a comma only in a language that uses it.
    if table.platform is Platform.MOODLE and plain(table.headers[places[0]]) != "nota":
        return "."
    cells = (table.cell(row, place) for row in table.rows if row > table.top for place in places)
    for cell in cells:
        if isinstance(cell, str) and (match := re.fullmatch(r"[\d.,]+([.,])\d+", cell)):
            return match[1]
    return "," if delimiter == ";" else "."


def _next_steps(roster: Roster, marked: dict[str, int], columns: _Columns, path: Path) -> list[str]:
    table, steps = roster.table, []

    def having(kind: str, pattern: str) -> list[str]:
        return [
            key
            for key, row in marked.items()
            if any(re.match(pattern, plain(table.text(row, p))) for p in table.places(kind))
        ]

    if not table.sheet.delimiter and not (is_xlsx(table) and path.suffix.lower() == ".xlsx"):
        steps.append(tr("Only the values of the roster's sheet were copied, without its formulas."))
    if table.platform is Platform.SIGAA:
        return [
            *steps,
            tr(
                "SIGAA's sheet gives no maximum, and {sigaa_maximum} was assumed. To import the "
                "marks, paste their column into the .xls file that SIGAA gave you.",
                sigaa_maximum=SIGAA_MAXIMUM,
            ),
        ]
    if table.platform not in IMPORTERS:
        return [
            *steps,
            tr(
                "To get a file to upload, use Moodle's grading worksheet, Canvas's gradebook or "
                "Blackboard's Grade Center as the roster."
            ),
        ]
    steps.append(tr(_UPLOAD[table.platform]))
    if locked := having("changeable", "(no|nao)$"):
        steps.append(
            tr("Moodle will skip the locked grade of {names}.", names=_names(roster, locked))
        )
    if graded := having("modified", "."):
        steps.append(
            tr(
                "Moodle already has a grading date for {names}. If its preview skips them, tick "
                "'Allow updating records that have been modified more recently'.",
                names=_names(roster, graded),
            )
        )
    if columns.new and table.platform is Platform.BLACKBOARD:
        steps.append(
            tr("Blackboard adds a new column as text. Then edit it to give it its points.")
        )
    return steps


def _names(roster: Roster, keys: list[str]) -> str:
    names = [roster.students[key].name or roster.students[key].id for key in keys[:5]]
    if len(keys) > 5:
        return tr("{names} and {count} more", names=", ".join(names), count=len(keys) - 5)
    return ", ".join(names)
