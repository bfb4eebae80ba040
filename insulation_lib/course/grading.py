"""Marking a class. Hand-ins are data: no student's code is ever run."""

import os
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pandas as pd

from .._writing import write_whole
from ..files.sheets import Source
from ..files.writing import check_destination, printable, write_tables
from ..language import current_language, phrase, tr
from ..physics.inputs import InputError, expect
from .answer_key import form_of, rubric_table
from .class_folder import RECORD, ClassFolder
from .classes import Progress
from .copies import common_heading, headings
from .forms import Form
from .gradebook import check_gradebook, write_gradebook
from .hand_in import HandIn, file_stem
from .inbox import Sent, read_inbox
from .marking import SCORES
from .marks import Marked, full_marks
from .master import DEFAULT
from .master_file import BUILT_IN, MasterFile, open_master
from .pages import render
from .roster import read_roster
from .sorting import Trouble, sort_files
from .tasks import Task
from .terms import Terms, changes, identity
from .wording import all_of, printed

_REPORT_SHOWN = 30_000  # letters; a spreadsheet's cell holds little more
_HARDEST_SHOWN = 5
Place = str | os.PathLike[str]


@dataclass(frozen=True, eq=False, repr=False)
class Grades:
    """What `grade` returns: five DataFrames, and some sentences.

    Attributes:
        marks: a row for each student on the roster, with a mark and feedback for each task.
        problems: each file or student that needs the instructor's attention.
        slips: how many students may have made each slip, the commonest first.
        tasks: how the class did on each task, the hardest first.
        declared: the figures that students declared for themselves, and any doubts about them.
        remarks: how the roster was read, and what was written.

    >>> import tempfile
    >>> grade(tempfile.mkdtemp(), b"id,name\\n007,Ana", course="TQ084").problems.detail[0]
    'No hand-in was found for Ana.'
    """

    marks: pd.DataFrame
    problems: pd.DataFrame
    slips: pd.DataFrame
    tasks: pd.DataFrame = field(default_factory=pd.DataFrame)
    declared: pd.DataFrame = field(default_factory=pd.DataFrame)
    remarks: Sequence[str] = ()

    def __repr__(self) -> str:
        graded, total = self.marks.total.notna().sum(), len(self.marks)
        lines = [tr("{graded} of {total} students graded.", graded=graded, total=total)]
        lines += [f"{tr(p.problem)}: {p.where}. {p.detail}" for p in self.problems.itertuples()]
        hard = [t for t in self.tasks.head(_HARDEST_SHOWN).itertuples() if t.mean_pct < 100]
        lines += [tr("The hardest tasks, by the share of their marks that the class got:")] * bool(
            hard
        )
        for t in hard:
            task = f"{t.task}: {t.question}" if t.question else t.task
            lines.append(f"{t.mean_pct:4.0f} % {'█' * round(t.mean_pct / 5):20} {task}")
        if len(self.slips):
            most = max(20, self.slips.students.max())
            lines.append(tr("Possible slips, by the number of students:"))
            lines += [
                f"{s.students:4}   {'█' * max(1, 20 * s.students // most):20} {s.slip}"
                for s in self.slips.itertuples()
            ]
        return "\n".join(map(printable, [*lines, *self.remarks]))


def grade(
    folder: Place,
    roster: Source,
    *,
    course: str,
    terms: Terms | None = None,
    worksheets: Place | None = None,
    assignment: Place | None = None,
    out: Place | None = None,
    gradebook: Place | None = None,
    columns: Mapping[str, str] | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    progress: Progress | None = None,
    decimal_comma: bool = False,
) -> Grades:
    """Mark every hand-in in a folder or a zip. Each answer is worked out again.

    Args:
        worksheets: the class's folder, from `write_worksheets`. It gives the terms and the
            assignment. Terms in a hand-in are never trusted, only compared.
        terms, assignment: these in place of `worksheets`. Given with it, `assignment` is a
            corrected notebook to grade by.
        out: a .xlsx or .csv to write. Each student's feedback goes into a folder beside it.
        gradebook: a file to write, for a platform to import: the roster with the marks.
        columns: the roster's header for "id" or "name", in place of the one that is found.

    >>> import tempfile
    >>> from insulation_lib.course import Worksheet
    >>> folder, work = tempfile.mkdtemp(), Worksheet("TQ084", "007")
    >>> _ = work.choose("warm", material="rock wool", jacket=0.1), work.hand_in(folder=folder)
    >>> grade(folder, b"id,name\\n007,Ana", course="TQ084").marks.total.tolist()
    [1.0]
    """
    code = identity("course", course)
    expect("terms", terms, (Terms, type(None)), phrase("a Terms"))
    if worksheets is not None and terms is not None:
        raise InputError(tr("Give the class's terms by --worksheets or one by one, not both."))
    group = None if worksheets is None else ClassFolder.open(worksheets, course)
    terms = group.terms if group else terms or Terms()
    path = _destination(out, gradebook, roster)
    files = read_inbox(Path(folder))
    ours = [s.hand_in for s in files if s.hand_in and identity("course", s.hand_in.course) == code]
    known = group.students if group else {identity("student", h.student) for h in ours}
    listed = read_roster(roster, sheet, encoding, columns=columns, known=known)
    file = _assignment_to_grade(group, assignment, ours)
    title, tasks = file.master.name, file.master.tasks_under(terms)
    if gradebook is not None:
        check_gradebook(listed, gradebook, title=title, inputs=[folder])

    trays, troubles = sort_files(files, listed, code, file.master)
    rows, marked, pages, asked = [], {}, {}, []
    for done, (key, student) in enumerate(listed.students.items(), start=1):
        (sent, odd), row = trays[key], student._asdict()
        if sent and sent.hand_in:
            form = form_of(file, course, student.id, terms, own=not file.built_in)
            marked[key] = one = Marked(form, sent.hand_in)
            odd = [*odd, *_oddities(sent, sent.hand_in, form, terms, one)]
            row |= _columns(one, sent.hand_in.report) | {"file": sent.file}
            about = {"course": course, "student": student, "form": form, "marked": one}
            asked.append(headings(file, form))
            about |= {"headings": asked[-1], "report": sent.hand_in.report}
            page = render("feedback", **about) if path else ""
            pages[file_stem("feedback", title, *student)] = page
        status = dict.fromkeys([phrase("graded")] * bool(sent) + [t.problem for t in odd])
        rows.append(row | {"status": "; ".join(status)})
        troubles += odd
        if sent and (own := [f"{task}: {typed}." for task, typed, _ in marked[key].declared]):
            own.append(tr("Check them against the data sheet."))
            troubles.append(Trouble(phrase("declared figures"), sent.file, " ".join(own)))
        if progress:
            progress(done, len(listed.students))

    out_of = full_marks(tasks)
    slips = Counter(slip for one in marked.values() for slip in one.slips)
    tables = {
        "marks": _marks_table(rows, tasks, out_of),
        "problems": pd.DataFrame(
            sorted(dict.fromkeys(troubles), key=lambda trouble: trouble.problem == "missing"),
            columns=Trouble._fields,
        ),
        "slips": pd.DataFrame(
            sorted(slips.items(), key=lambda s: (-s[1], s[0])), columns=["slip", "students"]
        ),
        "tasks": _tasks_table(list(marked.values()), asked),
        "declared": pd.DataFrame(
            [(*listed.students[key], *row) for key, m in marked.items() for row in m.declared],
            columns=["id", "name", "task", "declared", "doubts"],
        ),
    }
    remarks = list(listed.remarks)
    if group and assignment is not None and not group.was_set_from(file):
        remarks.append(
            tr(
                "These marks are by {label}. The key and the worked solutions in {path} are still "
                "those of the assignment as it was set.",
                label=file.label,
                path=group.path,
            )
        )
    if path:
        write_tables(
            tables | rubric_table(file), path, charted="slips", decimal_comma=decimal_comma
        )
        remarks += _write_feedback(pages, path)
    if group and group.language != current_language():
        remarks.append(
            tr(
                "This class was set in {language}. For feedback in that language, grade with "
                "--lang {language}.",
                language=group.language,
            )
        )
    if gradebook is not None:
        results = {key: (one.total, one.as_text()) for key, one in marked.items()}
        remarks += write_gradebook(listed, gradebook, results, out_of=out_of, title=title)
    return Grades(**tables, remarks=tuple(remarks))


def _destination(out: Place | None, gradebook: Place | None, roster: Source) -> Path | None:
    path = None if out is None else check_destination(out, [roster])
    targets = [Path(target).resolve() for target in (out, gradebook) if target is not None]
    if len(set(targets)) < len(targets):
        raise InputError(tr("--out and --gradebook name the same file. Give each its own name."))
    for target in targets:
        if target.name.lower() == "key.xlsx" and (target.parent / RECORD.name).exists():
            raise InputError(
                tr("{target} is the class's key. Choose another name for the marks.", target=target)
            )
    return path


def _assignment_to_grade(
    group: ClassFolder | None, assignment: Place | None, hand_ins: Sequence[HandIn]
) -> MasterFile:
    """A hand-in can select a built-in assignment, and never any other code."""
    if assignment is not None:
        file = open_master(assignment)
        if group and file.master.name != group.assignment:
            raise InputError(
                tr(
                    "The class was set {assignment}, and not {name}.",
                    assignment=group.assignment,
                    name=file.master.name,
                )
            )
        return file
    if group:
        return group.master_file()
    kinds = {(h.assignment, h.own) for h in hand_ins} or {(DEFAULT, False)}
    name, own = min(kinds)
    if len(kinds) == 1 and not own and name in BUILT_IN:
        return open_master(name)
    names = all_of(
        sorted(tr("{name} (not built in)", name=n[:40]) if own else n[:40] for n, own in kinds)
    )
    raise InputError(
        tr(
            "The hand-ins are for {names}. Add --worksheets FOLDER, with the folder that the "
            "worksheets were written to, or name the assignment with --assignment.",
            names=printable(names),
        )
    )


def _oddities(sent: Sent, hand_in: HandIn, form: Form, terms: Terms, one: Marked) -> list[Trouble]:
    odd = {}
    if hand_in.terms != terms:
        odd[phrase("other terms")] = tr(
            "It was worked with {terms}. If the class was, grade again with those terms.",
            terms=changes(hand_in.terms, terms)[:300],
        )
    elif other := [g for g in form.given if hand_in.given.get(g.name, g.value) != g.value]:
        name, ours = other[0].name, printed(other[0].value, other[0].unit)
        theirs = printed(hand_in.given[name])[:40]
        odd[phrase("other numbers")] = tr(
            "It was worked with {name} = {theirs}, and is graded with {ours}. Either the "
            "student's copy or the assignment's draws were changed.",
            name=name,
            theirs=theirs,
            ours=ours,
        )
    if unread := [f"{x.task.name} = {x.typed[:60]}" for x in one.lines if x.feedback.unread]:
        odd[phrase("unreadable answers")] = tr(
            "These got no marks. Look at them: {unread}.", unread="; ".join(unread)
        )
    if one.doubts:
        odd[phrase("doubtful figures")] = " ".join([*one.doubts, tr("It is marked as declared.")])
    if one.unmarked:
        odd[phrase("not fully marked")] = " ".join([*one.unmarked, tr("Mark these by hand.")])[
            :1000
        ]
    return [Trouble(kind, sent.file, detail) for kind, detail in odd.items()]


def _columns(one: Marked, report: str) -> dict[str, Any]:
    cut = f" [{tr('The rest is in the hand-in.')}]" * (len(report) > _REPORT_SHOWN)
    row = {"total": one.total, "report": report[:_REPORT_SHOWN] + cut}
    for line in one.lines:
        row |= {line.task.name: line.mark, f"{line.task.name} feedback": line.feedback.message}
    return row


def _marks_table(
    rows: list[dict[str, Any]], tasks: Mapping[str, Task], out_of: float
) -> pd.DataFrame:
    columns = ["id", "name", "status", "total", "out_of", *tasks]
    columns += [*(f"{name} feedback" for name in tasks), "report", "file"]
    return pd.DataFrame(rows, columns=columns).assign(
        out_of=int(out_of) if out_of % 1 == 0 else out_of
    )


def _tasks_table(marked: Sequence[Marked], asked: Sequence[Mapping[str, str]]) -> pd.DataFrame:
    rows = []
    for lines in zip(*(one.lines for one in marked), strict=True):
        statuses = [line.feedback.status for line in lines]
        mean = round(100 * sum(map(SCORES.__getitem__, statuses)) / len(lines), 1)
        name = lines[0].task.name
        rows.append((name, mean, *map(statuses.count, SCORES), common_heading(name, asked)))
    columns = ["task", "mean_pct", *SCORES, "question"]
    return pd.DataFrame(sorted(rows, key=lambda row: row[1]), columns=columns)


def _write_feedback(pages: Mapping[str, str], marks: Path) -> list[str]:
    """Pages from an earlier run go, since their students may now have no mark."""
    folder = marks.with_name(f"{marks.stem}-feedback")
    for old in folder.glob("feedback*_*.html"):
        if old.stem not in pages:
            old.unlink()
    for stem, page in pages.items():
        folder.mkdir(exist_ok=True)
        write_whole(folder / f"{stem}.html", page.encode(errors="replace"))
    return [
        tr("Each student's page of feedback is in {name}, beside the marks.", name=folder.name)
    ] * bool(pages)
