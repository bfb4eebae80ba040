"""Handing out: a notebook and a printed sheet for each student, and apart from those, the key."""

import hashlib
import os
from collections import Counter
from collections.abc import Callable, Collection, Mapping, Sequence
from pathlib import Path

import nbformat

from .._writing import free_name, read_file, write_whole
from ..files.sheets import Source
from ..files.writing import as_xlsx
from ..installing.cell import checked_source, install_cell
from ..language import current_language, phrase, speaking, tr
from ..physics.inputs import InputError, expect
from .answer_key import Worked, key_tables, work_class
from .class_folder import RECORD, ClassFolder
from .copies import form_for_copy, notebook_for
from .hand_in import file_stem
from .master import DEFAULT
from .master_file import MasterFile, open_master
from .pages import problems_page, solution_page
from .roster import Student, read_roster
from .steps import Tracer
from .terms import Terms, changes, identity

Progress = Callable[[int, int], None]


def write_worksheets(
    roster: Source,
    folder: str | os.PathLike[str],
    *,
    course: str,
    terms: Terms | None = None,
    assignment: str | os.PathLike[str] | None = None,
    exam: bool = False,
    install_from: str | os.PathLike[str] | None = None,
    columns: Mapping[str, str] | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    progress: Progress | None = None,
) -> str:
    """Write each student's worksheet, and the key, into `folder`. Return a summary in words.

    Run again on the same folder, it keeps that class's assignment, terms, language and notebooks,
    and adds the new students.

    Args:
        assignment: the name of a built-in one, or your own notebook. By default, "economic".
        exam: the students' copies then hold no answers, and check nothing.
        install_from: the address of the workbook's wheel, or the wheel itself, which is then
            copied beside the copies. Each copy gets a first cell that installs it, as Colab needs.
        columns: the roster's header for "id" or "name", in place of the one that is found.
        progress: is called with the number of problems worked and the number in all.

    >>> import tempfile
    >>> write_worksheets(b"id,name\\n007,Ana", tempfile.mkdtemp(), course="TQ084").split(".")[0]
    'Worksheets in students: 1 written, 0 kept'
    """
    identity("course", course)
    expect("terms", terms, (Terms, type(None)), phrase("a Terms"))
    group, file = _class_in(Path(folder), course, terms, assignment, exam)
    wheel = None
    if install_from is not None:
        group.install_from, wheel = checked_source(install_from)
    listed = read_roster(roster, sheet, encoding, columns=columns, known=group.students)
    for key, student in listed.students.items():
        name = file_stem("worksheet", group.assignment, *student) + ".ipynb"
        group.students[key] = {"file": name} | group.students.get(key, {}) | student._asdict()
    students = [Student(entry["id"], entry["name"]) for entry in group.students.values()]

    def report(done: int) -> None:
        if progress:
            progress(done, len(students))

    worked = work_class(file, course, students, group.terms, group.own, report)
    group.save(file)  # first, so that an interrupted run still remembers the terms
    solutions = file.same_solutions() if group.own else group.assignment
    (group.path / "students").mkdir(exist_ok=True)
    if wheel:
        write_whole(group.path / "students" / group.install_from, wheel)
    with speaking(group.language):
        written = _write_copies(group, file, worked, listed.students, solutions)
        key_name = _write_key(group, file, worked)
        _write_pages(group, file, worked)
    summary = [
        tr(
            "Worksheets in students: {written} written, {kept} kept. The key, not for handing out, "
            "is instructor/{key}.",
            written=written,
            kept=len(listed.students) - written,
            key=key_name,
        ),
        tr(
            "To print the problems, open problems.html. Worked solutions are in "
            "instructor/solutions."
        ),
    ]
    if group.language != current_language():
        summary.append(
            tr("The files are in this class's own language, {language}.", language=group.language)
        )
    if group.own:
        summary.append(tr("Students see all the text that is in problems.html. Read it once."))
    summary += _what_copies_hold(group, solutions)
    summary += _how_copies_install(group, bool(install_from) and written < len(listed.students))
    return "\n".join([*summary, *_warnings(file, group.terms, worked), *listed.remarks])


def _class_in(
    folder: Path,
    course: str,
    terms: Terms | None,
    assignment: str | os.PathLike[str] | None,
    exam: bool,
) -> tuple[ClassFolder, MasterFile]:
    """The class that is in `folder` already, or a new one."""
    if folder.exists() and not folder.is_dir():
        raise InputError(tr("{folder} is a file. Name a folder for the class.", folder=folder))
    if not (folder / RECORD).exists():
        file = open_master(assignment or DEFAULT)
        name, own = file.master.name, not file.built_in
        new = ClassFolder(folder, course, terms or Terms(), assignment=name, own=own, exam=exam)
        new.language = file.language
        return new, file
    group = ClassFolder.open(folder, course)
    if terms is not None and terms != group.terms:
        raise InputError(
            tr(
                "The worksheets in {folder} were written with Terms({terms}). Give no terms to "
                "keep those, or choose another folder.",
                folder=folder,
                terms=changes(group.terms, Terms()),
            )
        )
    if exam and not group.exam:
        raise InputError(
            tr("The worksheets in {folder} are not an exam. Choose another folder.", folder=folder)
        )
    asked = assignment and open_master(assignment)
    with speaking(group.language):
        kept = group.master_file()
    if asked and asked.sources != kept.sources:
        same_built_in = asked.built_in and not group.own and asked.master.name == group.assignment
        if not same_built_in:
            raise InputError(
                tr(
                    "The worksheets in {folder} were written from another assignment, or from "
                    "this one before it was edited. To add students, leave --assignment out. To "
                    "set the new version, choose another folder.",
                    folder=folder,
                )
            )
    return group, kept


def _write_copies(
    group: ClassFolder,
    file: MasterFile,
    worked: Sequence[Worked],
    on_roster: Collection[str],
    solutions: str | None,
) -> int:
    """Write the notebooks that are not there yet, and count them."""
    install = install_cell(group.install_from) if group.install_from else None
    written = 0
    for (key, entry), (student, form, *_) in zip(group.students.items(), worked, strict=True):
        path = group.path / "students" / Path(entry["file"]).name
        if key in on_roster and not os.path.lexists(path):
            form = form_for_copy(form, solutions, group.exam)
            notebook = notebook_for(file, form, group.course, student, group.terms, install)
            write_whole(path, (nbformat.v4.writes(notebook) + "\n").encode())
            written += 1
    return written


def _write_key(group: ClassFolder, file: MasterFile, worked: Sequence[Worked]) -> str:
    path, content = group.path / "instructor" / "key.xlsx", as_xlsx(key_tables(file, worked))
    if path.is_file() and hashlib.sha256(read_file(path)).hexdigest() != group.key:
        path = free_name(path)  # the instructor has written in it
    else:
        group.key = hashlib.sha256(content).hexdigest()
    write_whole(path, content)
    group.save(file)
    return path.name


def _write_pages(group: ClassFolder, file: MasterFile, worked: Sequence[Worked]) -> None:
    write_whole(group.path / "problems.html", problems_page(file, group.course, worked).encode())
    folder, tracer = group.path / "instructor" / "solutions", Tracer(file)
    folder.mkdir(exist_ok=True)
    for one in worked:
        page = solution_page(file, tracer, group.course, one)
        stem = file_stem("solution", group.assignment, *one.student)
        write_whole(folder / f"{stem}.html", page.encode())


def _what_copies_hold(group: ClassFolder, solutions: str | None) -> list[str]:
    if group.exam:
        public = tr(
            "But the solutions of {solutions} are public, in the workbook that every student "
            "has. For a real exam, write an assignment of your own.",
            solutions=solutions,
        )
        held = tr("The exam copies hold no code or computed answers, and check nothing.")
        return [f"{held} {public}" if solutions else held]
    if solutions:
        return [
            tr(
                "The copies check answers with the public solutions of {solutions}.",
                solutions=solutions,
            )
        ] * group.own
    return [
        tr(
            "Each copy holds its own final answers, encoded, so that it can check them. It holds "
            "none of your code. A student can decode those answers; use --exam to leave them out."
        )
    ]


def _how_copies_install(group: ClassFolder, some_kept: bool) -> list[str]:
    remarks = []
    if group.install_from and "://" not in group.install_from:
        remarks.append(tr("Send students/{name} with each worksheet.", name=group.install_from))
    if some_kept:
        remarks.append(
            tr(
                "--install-from does not change the worksheets that were kept. To write them "
                "again, delete them from students and repeat this command."
            )
        )
    return remarks


def _warnings(file: MasterFile, terms: Terms, worked: Sequence[Worked]) -> list[str]:
    warnings = [
        tr(
            "For {count} of the students, the key's own example would lose the mark for {name}. "
            "Check that some other choice would get it.",
            count=count,
            name=name,
        )
        for name, count in Counter(name for w in worked for name in w.refused).items()
    ]
    stated = Terms(weights=terms.weights)
    tolerances = [
        n for n in vars(terms) if "tolerance" in n and getattr(terms, n) != getattr(stated, n)
    ]
    if tolerances and file.master.tasks_under(terms) == file.master.tasks_under(stated):
        warnings.append(
            tr(
                "{tolerances} changes nothing: the tasks state their own.",
                tolerances=", ".join(tolerances),
            )
        )
    return warnings
