"""The `insulation` command."""

import argparse
import io
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from . import __version__
from .language import tr
from .physics.inputs import InputError


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command and return its exit status."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # Windows pipes default to a code page
            stream.reconfigure(encoding="utf-8")
    options = _parser().parse_args(arguments)
    try:
        return int(options.run(options))
    except InputError as error:
        print(f"insulation: {error}", file=sys.stderr)
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        print(f"insulation: {place}{error.strerror or error}", file=sys.stderr)
    except KeyboardInterrupt:
        return 130
    return 2


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="insulation", description="The insulation workbook.")
    parser.add_argument("--version", action="version", version=__version__)
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    lab = commands.add_parser("lab", help="copy the workbook to a folder and open it in JupyterLab")
    lab.add_argument("folder", nargs="?", type=Path, default=Path("insulation-workbook"))
    lab.add_argument("--no-launch", action="store_true", help="only copy")
    lab.set_defaults(run=_lab)

    lines = commands.add_parser("lines", help="rate or size every pipe in a line list")
    lines.add_argument("file", type=Path, help="a CSV, .xlsx, .xls or .ods")
    lines.add_argument(
        "--out", type=Path, help="a .csv or .xlsx to write, in place of printing CSV"
    )
    lines.add_argument(
        "--column",
        action="append",
        default=[],
        metavar="NAME=HEADER",
        help="the header or letter of a quantity's column: thickness_mm=H, or thickness_in=H",
    )
    lines.add_argument(
        "--set",
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="a value for an absent column or an empty cell: ambient_temperature_c=25",
    )
    _add_reading_options(lines)
    lines.set_defaults(run=_lines)

    worksheets = commands.add_parser(
        "worksheets", help="write a worksheet for each student, and the key"
    )
    worksheets.add_argument("roster", type=Path, help="your platform's export, or ids and names")
    worksheets.add_argument("--out", type=Path, required=True, metavar="FOLDER")
    worksheets.add_argument(
        "--assignment",
        metavar="NAME_OR_FILE",
        help="lng, condensation, economic (the default), steam, foam, or your own notebook",
    )
    worksheets.add_argument(
        "--exam", action="store_true", help="the copies hold no answers, and check nothing"
    )
    worksheets.add_argument(
        "--install-from",
        metavar="ADDRESS_OR_WHEEL",
        help=tr("for Colab: each copy's first cell installs the library from this wheel"),
    )
    _add_class_options(worksheets)
    worksheets.set_defaults(run=_worksheets)

    grade = commands.add_parser("grade", help="mark the hand-ins in a folder or a zip")
    grade.add_argument("folder", type=Path, metavar="FOLDER_OR_ZIP")
    grade.add_argument("--roster", type=Path, required=True)
    grade.add_argument("--out", type=Path, required=True, metavar="FILE", help=".xlsx or .csv")
    grade.add_argument(
        "--worksheets",
        type=Path,
        metavar="FOLDER",
        help="the class's folder, which has its assignment and terms",
    )
    grade.add_argument(
        "--assignment", metavar="NAME_OR_FILE", help="grade by this one, such as a corrected copy"
    )
    grade.add_argument(
        "--gradebook", type=Path, metavar="FILE", help="write the roster with the marks, to upload"
    )
    _add_class_options(grade)
    grade.set_defaults(run=_grade)

    present = commands.add_parser("present", help="show a notebook with its code hidden")
    present.add_argument("notebook", help="a path, or the start of a workbook notebook's name: 01")
    present.set_defaults(run=_present)
    return parser


def _add_class_options(command: argparse.ArgumentParser) -> None:
    command.add_argument("--course", required=True, metavar="CODE")
    terms = command.add_argument_group("the same for the whole class (by default, drawn for each)")
    terms.add_argument("--hours", type=float, help="of operation in a year")
    terms.add_argument("--years", type=float, help="payback period")
    terms.add_argument("--source", help="electricity, natural gas or biodiesel")
    terms.add_argument(
        "--set",
        dest="fixed",
        action="append",
        metavar="NAME=VALUE",
        help="any quantity, by its name in the key: hot.inches=4",
    )
    terms.add_argument(
        "--weight",
        dest="weights",
        action="append",
        metavar="TASK=MARKS",
        help="what a task is worth: hot.thickness=3",
    )
    limits = command.add_argument_group("tolerances, for tasks that state none of their own")
    limits.add_argument("--tolerance", type=float, metavar="PCT", help="default 4")
    limits.add_argument("--size-tolerance", type=float, metavar="PCT", help="on mm; default 6")
    limits.add_argument("--surface-tolerance", type=float, metavar="K", help="on °C; default 1")
    command.add_argument(
        "--column",
        action="append",
        metavar="NAME=HEADER",
        help="the roster's column for id, name, mark or feedback: a header or a letter",
    )
    _add_reading_options(command)


def _add_reading_options(command: argparse.ArgumentParser) -> None:
    command.add_argument("--sheet", help="which sheet to read, if a workbook has several tables")
    command.add_argument("--encoding", help="of a CSV that is not UTF-8, UTF-16 or Windows-1252")


# Each command imports what it needs, so that none pays for the others.
def _lab(options: argparse.Namespace) -> int:
    from .launch import copy_workbook, open_lab

    written, kept = copy_workbook(options.folder)
    print(f"The workbook is in {options.folder} ({len(written)} files written).")
    for name in kept:
        print(f"Kept your version of {name}. To get the original, rename yours and run this again.")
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
    )
    print(*solved.attrs["reading"], sep="\n", file=sys.stderr, flush=True)
    if options.out is None:
        print(printable(as_csv(solved), keep="\n\t"), end="", flush=True)
    errors = [error for error in solved["error"] if error]
    for error in errors[:20]:
        print(printable(error), file=sys.stderr)
    if errors or options.out:
        where = f" Written to {options.out}." if options.out else ""
        print(f"{len(solved) - len(errors)} of {len(solved)} rows solved.{where}", file=sys.stderr)
    return 1 if errors else 0


def _class_arguments(options: argparse.Namespace) -> dict[str, Any]:
    from .course import Terms
    from .files.options import pairs
    from .files.typed import read_quantity

    given = {name: getattr(options, name) for name in vars(Terms())}
    given = {name: value for name, value in given.items() if value is not None}
    for name in given.keys() & {"tolerance", "size_tolerance"}:
        if not 0.1 <= given[name] <= 50:
            raise InputError(f"--{name.replace('_', '-')} is a percentage, from 0.1 to 50.")
        given[name] /= 100
    if options.fixed:
        given["fixed"] = pairs("--set", options.fixed, "hot.inches=4")
    if options.weights:
        weights = pairs("--weight", options.weights, "hot.thickness=3")
        given["weights"] = {task: read_quantity(text, "", ".") for task, text in weights.items()}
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
    if sys.stderr.isatty():
        print(f"\r{done} of {total}", end="\n" * (done == total), file=sys.stderr, flush=True)
    elif done % 20 == 0 or done == total:
        print(f"{done} of {total}", file=sys.stderr, flush=True)


def _worksheets(options: argparse.Namespace) -> int:
    from .course import write_worksheets

    copies = {"exam": options.exam, "install_from": options.install_from}
    print(write_worksheets(options.roster, options.out, **copies, **_class_arguments(options)))
    return 0


def _grade(options: argparse.Namespace) -> int:
    from .course import grade

    places = {name: getattr(options, name) for name in ("out", "worksheets", "gradebook")}
    print(grade(options.folder, options.roster, **places, **_class_arguments(options)))
    print(f"Marks and feedback are in {options.out}.")
    return 0


def _present(options: argparse.Namespace) -> int:
    from .launch import present

    return present(options.notebook)
