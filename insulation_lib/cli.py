"""The `insulation` command."""

import argparse
import io
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from . import __version__
from ._arguments import add_language_option, argparse_translated, language_in
from ._writing import cause_of
from .language import speaking, tr
from .physics.inputs import InputError


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command and return its exit status."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # Windows pipes default to a code page
            stream.reconfigure(encoding="utf-8")
    try:
        with speaking(language_in(arguments)):
            return _run(arguments)
    except InputError as error:
        print(f"insulation: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130


def _run(arguments: Sequence[str] | None) -> int:
    with argparse_translated():
        options = _parser().parse_args(arguments)
    try:
        return int(options.run(options))
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        raise InputError(place + cause_of(error)) from None


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="insulation", description=tr("The insulation workbook."))
    parser.add_argument(
        "--version", action="version", version=__version__, help=tr("show the version and exit")
    )
    commands = parser.add_subparsers(required=True, metavar=tr("COMMAND"))

    lab = commands.add_parser(
        "lab", help=tr("copy the workbook to a folder and open it in JupyterLab")
    )
    lab.add_argument(
        "folder", nargs="?", type=Path, metavar=tr("FOLDER"), default=Path("insulation-workbook")
    )
    lab.add_argument("--no-launch", action="store_true", help=tr("only copy"))
    lab.set_defaults(run=_lab)

    lines = commands.add_parser("lines", help=tr("rate or size every pipe in a line list"))
    lines.add_argument("file", type=Path, metavar=tr("FILE"), help=tr("a CSV, .xlsx, .xls or .ods"))
    lines.add_argument(
        "--out",
        type=Path,
        metavar=tr("FILE"),
        help=tr("a .csv or .xlsx to write, in place of printing CSV"),
    )
    lines.add_argument(
        "--column",
        action="append",
        default=[],
        metavar=tr("NAME=HEADER"),
        help=tr("the header or letter of a quantity's column: thickness_mm=H, or thickness_in=H"),
    )
    lines.add_argument(
        "--set",
        action="append",
        default=[],
        metavar=tr("NAME=VALUE"),
        help=tr("a value for an absent column or an empty cell: ambient_temperature_c=25"),
    )
    _add_decimal_comma(lines)
    _add_reading_options(lines)
    lines.set_defaults(run=_lines)

    worksheets = commands.add_parser(
        "worksheets", help=tr("write a worksheet for each student, and the key")
    )
    worksheets.add_argument(
        "roster",
        type=Path,
        metavar=tr("ROSTER"),
        help=tr("your platform's export, or ids and names"),
    )
    worksheets.add_argument("--out", type=Path, required=True, metavar=tr("FOLDER"))
    worksheets.add_argument(
        "--assignment",
        metavar=tr("NAME_OR_FILE"),
        help=tr("lng, condensation, economic (the default), steam, foam, or your own notebook"),
    )
    worksheets.add_argument(
        "--exam", action="store_true", help=tr("the copies hold no answers, and check nothing")
    )
    worksheets.add_argument(
        "--install-from",
        metavar=tr("ADDRESS_OR_WHEEL"),
        help=tr("for Colab: each copy's first cell installs the library from this wheel"),
    )
    _add_class_options(worksheets)
    worksheets.set_defaults(run=_worksheets)

    grade = commands.add_parser("grade", help=tr("mark the hand-ins in a folder or a zip"))
    grade.add_argument("folder", type=Path, metavar=tr("FOLDER_OR_ZIP"))
    grade.add_argument("--roster", type=Path, metavar=tr("ROSTER"), required=True)
    grade.add_argument(
        "--out", type=Path, required=True, metavar=tr("FILE"), help=tr(".xlsx or .csv")
    )
    grade.add_argument(
        "--worksheets",
        type=Path,
        metavar=tr("FOLDER"),
        help=tr("the class's folder, which has its assignment and terms"),
    )
    grade.add_argument(
        "--assignment",
        metavar=tr("NAME_OR_FILE"),
        help=tr("grade by this one, such as a corrected copy"),
    )
    grade.add_argument(
        "--gradebook",
        type=Path,
        metavar=tr("FILE"),
        help=tr("write the roster with the marks, to upload"),
    )
    _add_decimal_comma(grade)
    _add_class_options(grade)
    grade.set_defaults(run=_grade)

    present = commands.add_parser("present", help=tr("show a notebook with its code hidden"))
    present.add_argument(
        "notebook", help=tr("a path, or the start of a workbook notebook's name: 01")
    )
    present.add_argument(
        "--slides", action="store_true", help=tr("show its lesson, one screen at a time")
    )
    present.set_defaults(run=_present)

    for command in (parser, *commands.choices.values()):
        add_language_option(command)
    return parser


def _number(text: str) -> float:
    """With a decimal point or comma. 8.000 could be either number, and is refused."""
    from .files.typed import not_a_number, split_number

    try:
        number, rest = split_number(text)
        if rest:
            raise not_a_number(text)
    except InputError as error:
        raise argparse.ArgumentTypeError(str(error)) from None
    return number


def _add_decimal_comma(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "--decimal-comma",
        action="store_true",
        help=tr("write the CSV with semicolons and decimal commas, for a Brazilian spreadsheet"),
    )


def _add_class_options(command: argparse.ArgumentParser) -> None:
    command.add_argument("--course", required=True, metavar=tr("CODE"))
    terms = command.add_argument_group(
        tr("the same for the whole class (by default, drawn for each)")
    )
    terms.add_argument(
        "--hours", type=_number, metavar=tr("HOURS"), help=tr("of operation in a year")
    )
    terms.add_argument("--years", type=_number, metavar=tr("YEARS"), help=tr("payback period"))
    terms.add_argument(
        "--source", metavar=tr("SOURCE"), help=tr("electricity, natural gas or biodiesel")
    )
    terms.add_argument(
        "--set",
        dest="fixed",
        action="append",
        metavar=tr("NAME=VALUE"),
        help=tr("any quantity, by its name in the key: hot.inches=4"),
    )
    terms.add_argument(
        "--weight",
        dest="weights",
        action="append",
        metavar=tr("TASK=MARKS"),
        help=tr("what a task is worth: hot.thickness=3"),
    )
    limits = command.add_argument_group(tr("tolerances, for tasks that state none of their own"))
    limits.add_argument("--tolerance", type=_number, metavar="PCT", help=tr("default 4"))
    limits.add_argument(
        "--size-tolerance", type=_number, metavar="PCT", help=tr("on mm; default 6")
    )
    limits.add_argument(
        "--surface-tolerance", type=_number, metavar="K", help=tr("on °C; default 1")
    )
    command.add_argument(
        "--column",
        action="append",
        metavar=tr("NAME=HEADER"),
        help=tr("the roster's column for id, name, mark or feedback: a header or a letter"),
    )
    _add_reading_options(command)


def _add_reading_options(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "--sheet",
        metavar=tr("SHEET"),
        help=tr("which sheet to read, if a workbook has several tables"),
    )
    command.add_argument(
        "--encoding",
        metavar=tr("ENCODING"),
        help=tr("of a CSV that is not UTF-8, UTF-16 or Windows-1252"),
    )


# Each command imports what it needs, so that none pays for the others.
def _lab(options: argparse.Namespace) -> int:
    from .launch import copy_workbook, open_lab

    written, kept = copy_workbook(options.folder)
    said = tr(
        "The workbook is in {folder} ({count} files written).",
        folder=options.folder,
        count=len(written),
    )
    print(said)
    for name in kept:
        print(
            tr(
                "Kept your version of {name}. To get the original, rename yours and run this "
                "again.",
                name=name,
            )
        )
    return 0 if options.no_launch else open_lab(options.folder)


def _lines(options: argparse.Namespace) -> int:
    from .files.line_list import solve_lines
    from .files.options import pairs
    from .files.writing import as_csv, printable

    solved = solve_lines(
        options.file,
        options.out,
        sheet=options.sheet,
        encoding=options.encoding,
        columns=pairs("--column", options.column, "thickness_mm=H"),
        values=pairs("--set", options.set, "ambient_temperature_c=25"),
        decimal_comma=options.decimal_comma,
    )
    print(*solved.attrs["reading"], sep="\n", file=sys.stderr, flush=True)
    if options.out is None:
        print(printable(as_csv(solved, options.decimal_comma), keep="\n\t"), end="", flush=True)
    errors = [error for error in solved["error"] if error]
    for error in errors[:20]:
        print(printable(error), file=sys.stderr)
    if errors or options.out:
        count = tr(
            "{good} of {total} rows solved.", good=len(solved) - len(errors), total=len(solved)
        )
        where = [tr("Written to {path}.", path=options.out)] if options.out else []
        print(count, *where, file=sys.stderr)
    return 1 if errors else 0


def _class_arguments(options: argparse.Namespace) -> dict[str, Any]:
    from .course import Terms
    from .files.options import pairs
    from .files.typed import read_quantity

    given = {name: getattr(options, name) for name in vars(Terms())}
    given = {name: value for name, value in given.items() if value is not None}
    for name in given.keys() & {"tolerance", "size_tolerance"}:
        if not 0.1 <= given[name] <= 50:
            flag = f"--{name.replace('_', '-')}"
            raise InputError(tr("{flag} is a percentage, from 0.1 to 50.", flag=flag))
        given[name] /= 100
    if options.fixed:
        given["fixed"] = pairs("--set", options.fixed, "hot.inches=4")
    if options.weights:
        weights = pairs("--weight", options.weights, "hot.thickness=3")
        given["weights"] = {task: read_quantity(text, "") for task, text in weights.items()}
    return {
        "course": options.course,
        "terms": Terms(**given) if given else None,
        "assignment": options.assignment,
        "columns": pairs("--column", options.column or (), "id=B"),
        "sheet": options.sheet,
        "encoding": options.encoding,
        "progress": _progress,
    }


def _progress(done: int, total: int) -> None:
    count = tr("{done} of {total}", done=done, total=total)
    if sys.stderr.isatty():
        print(f"\r{count}", end="\n" * (done == total), file=sys.stderr, flush=True)
    elif done % 20 == 0 or done == total:
        print(count, file=sys.stderr, flush=True)


def _worksheets(options: argparse.Namespace) -> int:
    from .course import write_worksheets

    copies = {"exam": options.exam, "install_from": options.install_from}
    print(write_worksheets(options.roster, options.out, **copies, **_class_arguments(options)))
    return 0


def _grade(options: argparse.Namespace) -> int:
    from .course import grade

    names = ("out", "worksheets", "gradebook", "decimal_comma")
    outputs = {name: getattr(options, name) for name in names}
    print(grade(options.folder, options.roster, **outputs, **_class_arguments(options)))
    print(tr("Marks and feedback are in {path}.", path=options.out))
    return 0


def _present(options: argparse.Namespace) -> int:
    from .launch import present

    return present(options.notebook, options.slides)
