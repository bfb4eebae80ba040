"""The object behind a student's worksheet."""

import os
from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from .._writing import write_whole
from ..language import phrase, tr
from ..physics.inputs import InputError, expect, look_up
from ..workbook.answers import Feedback, is_blank, rejoined
from ..workbook.downloads import download_on_colab
from ..workbook.outputs import Table
from .calculation import calculation_report
from .economic import Assignment, as_assignment
from .forms import Form
from .hand_in import HandIn, file_stem
from .marking import STANDINGS, read_only
from .master import DEFAULT, Master
from .master_file import built_in
from .saved_notebook import enclosure
from .terms import Terms, identity
from .wording import all_of


class Worksheet:
    """One student's problem, with their choices and answers so far.

    `assignment` is the name of a built-in assignment, or a `Master` that is being written. In a
    copy that `write_worksheets` made, it may be that student's problem as plain data.

    >>> sheet = Worksheet("EXAMPLE", "0000")
    >>> sheet.choose("hot", material="polyurethane", jacket="aluminium sheet").slip
    'a material that would not survive'
    >>> sheet.answer("hot.bare_loss", "1 kW").status
    'wrong'
    """

    def __init__(
        self,
        course: str,
        student: str,
        name: str = "",
        terms: Terms | None = None,
        *,
        assignment: str | Master | Mapping[str, Any] = DEFAULT,
    ) -> None:
        expect("name", name, str, phrase("a text in quotes"))
        expect("terms", terms, (Terms, type(None)), phrase("a Terms"))
        expect("assignment", assignment, (str, Master, Mapping), phrase('a name such as "lng"'))
        identity("course", course)
        identity("student", student)
        self.course, self.student, self.name, self.terms = course, student, name, terms or Terms()
        if isinstance(assignment, Mapping):
            self._form = Form.from_record(assignment)
        else:
            own = isinstance(assignment, Master)
            master = assignment if isinstance(assignment, Master) else built_in(assignment).master
            self._form = Form.of(master, course, student, self.terms, own)
        self._choices: dict[str, dict[str, Any]] = {}
        self._answers: dict[str, Any] = {}

    @property
    def given(self) -> dict[str, Any]:
        """This student's quantities, by name."""
        return {given.name: given.value for given in self._form.given}

    @property
    def problem(self) -> Assignment:
        """The same quantities as an `Assignment`. The economic worksheet alone has one."""
        try:
            return as_assignment(self.given)
        except KeyError:
            raise AttributeError(tr("This worksheet's quantities are in sheet.given.")) from None

    def choose(self, line: str, **declared: Any) -> Feedback:
        """Record a choice, such as `choose("hot", material="perlite", jacket=0.2)`.

        The worksheet names the fields. In the economic one, `jacket` is a name or an emissivity,
        and a supplier's figures are `conductivity`, `service_limit`, `price_per_m3`,
        `price_per_mm` and `jacket_price`.
        """
        if not (tasks := {t.part: t for t in self._form.tasks.values() if t.fields}):
            raise InputError(tr("This worksheet has nothing to choose. Use sheet.answer(...)."))
        task = look_up(tr("line"), line, tasks)
        fields = {name: name for name in task.fields}
        declared = {look_up(tr("field"), name, fields): value for name, value in declared.items()}
        try:
            self._choices[task.part] = task.read(declared)
        except InputError:  # kept as typed, and explained by the feedback
            self._choices[task.part] = {k: str(v) for k, v in declared.items() if not is_blank(v)}
        choices = self._choices | {task.part: declared}
        return self._enclosing(self._form.feedback(task.name, choices, {}))

    def answer(self, task: str, answer: Any, *more: Any) -> Feedback:
        """Record an answer, such as that to "hot.bare_loss", and say how it stands."""
        asked = look_up(tr("task"), task, self._form.tasks)
        if asked.fields:
            raise InputError(
                tr(
                    '{name} is a choice. Use sheet.choose("{part}", ...).',
                    name=asked.name,
                    part=asked.part,
                )
            )
        answer = rejoined(answer, more, asked.unit)
        self._answers.pop(asked.name, None)
        if not is_blank(answer):
            try:
                self._answers[asked.name] = asked.read(answer)
            except InputError:
                self._answers[asked.name] = str(answer)[:200]
        answers = self._answers | {asked.name: answer}
        return self._enclosing(self._form.feedback(asked.name, self._choices, answers))

    def summary(self) -> Table:
        """Every task's standing, checked again against the latest choices and answers."""
        form, rows = self._form, []
        counts: Counter[str] = Counter()
        for name in form.tasks:
            feedback = form.feedback(name, self._choices, self._answers)
            counts[feedback.status] += 1
            standing = tr("not readable") if feedback.unread else tr(STANDINGS[feedback.status])
            rows.append([name, standing, *[tr(feedback.slip)] * form.checks])
        header = [tr("Task"), tr("Standing"), *[tr("Possible slip")] * form.checks]
        right, recorded, total = counts["right"], counts["recorded"], len(rows)
        if not form.checks:
            return Table(
                header,
                rows,
                [
                    tr(
                        "{recorded} of {total} recorded. None is checked here.",
                        recorded=recorded,
                        total=total,
                    )
                ],
            )
        count = tr("{right} of {total} right.", right=right, total=total)
        if recorded:
            count += " " + tr(
                "Recorded, and checked only at grading: {recorded}.", recorded=recorded
            )
        return Table(header, rows, [count])

    def hand_in(self, report: str = "", folder: str | os.PathLike[str] = ".") -> Feedback:
        """Save the choices, answers and `report` as data, with any calculation report beside it.

        Saving again replaces both. Nothing is saved while the worksheet is blank.
        """
        expect("report", report, str, phrase("a text in triple quotes"))
        hand_in = self._hand_in(report.strip())
        if hand_in.is_blank:
            return Feedback("blank", tr("Nothing to hand in yet."))
        files = {"json": hand_in.encode()}
        if page := calculation_report(self._form, hand_in):
            files["html"] = page.encode(errors="replace")
        stem = file_stem("hand-in", self._form.name, self.student, self.name)
        if not Path(folder).is_dir():
            raise InputError(
                tr("folder = {folder!r} does not exist. Your answers are kept.", folder=str(folder))
            )
        for suffix, content in files.items():
            write_whole(Path(folder) / f"{stem}.{suffix}", content)
        download_on_colab(*(Path(folder) / f"{stem}.{suffix}" for suffix in files))
        read = {n: read_only(t, self._choices, self._answers) for n, t in self._form.tasks.items()}
        blanks = [name for name, feedback in read.items() if feedback.status == "blank"]
        unread = [name for name, feedback in read.items() if feedback.status == "wrong"]
        gaps = [tr("Not readable, so worth no marks: {unread}.", unread=", ".join(unread))] * bool(
            unread
        )
        gaps += [tr("Still blank: {blanks}.", blanks=", ".join(blanks))] * bool(blanks)
        gaps += [tr("The written answer is empty.")] * (self._form.written and not hand_in.report)
        if not page and (Path(folder) / f"{stem}.html").exists():
            gaps.append(tr("{stem}.html is out of date: it was not written this time.", stem=stem))
        names = all_of(f"{stem}.{suffix}" for suffix in files)
        message = " ".join([tr("Saved {names}.", names=names), *gaps])
        return Feedback("close" if gaps else "right", message, enclosed=enclosure(hand_in))

    def _hand_in(self, report: str = "") -> HandIn:
        work = (self.terms, self._choices, self._answers, report, datetime.now(UTC))
        form = (self._form.name, self._form.own, self.given)
        return HandIn(self.course, self.student, self.name, *work, *form)

    def _enclosing(self, feedback: Feedback) -> Feedback:
        """So that the saved notebook is a hand-in too."""
        return replace(feedback, enclosed=enclosure(self._hand_in()))

    def _table(self) -> Table:
        return self._form.table(addressed(self.course, self.student, self.name))

    def __repr__(self) -> str:
        return repr(self._table())

    def _repr_html_(self) -> str:
        return self._table()._repr_html_()


def addressed(course: str, student: str, name: str) -> str:
    if not name:
        return tr("For student ({student}), course {course}.", student=student, course=course)
    return tr("For {name} ({student}), course {course}.", name=name, student=student, course=course)
