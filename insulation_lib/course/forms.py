"""What one student's copy knows of its assignment. It never holds the instructor's code."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from ..language import tr
from ..physics.inputs import InputError
from ..workbook.answers import Feedback
from ..workbook.outputs import Table
from .marking import judge, judge_sealed, read_only
from .master import Master
from .master_file import built_in
from .problem import Choices, NoAnswerError, Problem
from .tasks import Given, Task
from .terms import Terms
from .wording import printed

VERSION = 1


@dataclass(frozen=True)
class Form:
    """Answers are checked by `master`, or against `sealed` final answers, or not at all.

    `own` says that the assignment is an instructor's, so that it is not graded as a built-in one.
    """

    name: str
    given: list[Given]
    tasks: dict[str, Task]
    written: bool
    own: bool
    master: Master | None = None
    sealed: str = ""

    @classmethod
    def of(cls, master: Master, course: str, student: str, terms: Terms, own: bool) -> "Form":
        given, tasks = master.given(course, student, terms), master.tasks_under(terms)
        return cls(master.name, given, tasks, master.rubric is not None, own, master)

    @classmethod
    def from_record(cls, record: Mapping[str, Any]) -> "Form":
        if record.get("version") != VERSION:
            raise InputError(tr("This worksheet is from a later release. Update the workbook."))
        try:
            return cls(
                record["name"],
                [Given(*given) for given in record["given"]],
                {task["name"]: Task(**task) for task in record["tasks"]},
                record["written"],
                record["own"],
                built_in(record["solutions"]).master if "solutions" in record else None,
                record.get("sealed", ""),
            )
        except (KeyError, TypeError):
            raise InputError(
                tr("This cell has been changed. Ask for your worksheet again.")
            ) from None

    def record(self) -> dict[str, Any]:
        """As plain data for a notebook's cell. `master`, if there is one, must be built in."""
        usual = vars(Task(""))
        record = {
            "version": VERSION,
            "name": self.name,
            "own": self.own,
            "written": self.written,
            "given": [list(given) for given in self.given],
            "tasks": [
                {k: v for k, v in vars(task).items() if v != usual[k]}
                for task in self.tasks.values()
            ],
        }
        checks = {"solutions": self.master and self.master.name, "sealed": self.sealed}
        return record | {key: value for key, value in checks.items() if value}

    @property
    def checks(self) -> bool:
        return bool(self.master or self.sealed)

    @cached_property
    def problem(self) -> Problem:
        assert self.master is not None
        return Problem(self.master, self.given)

    def feedback(self, name: str, choices: Choices, answers: Mapping[str, Any]) -> Feedback:
        task = self.tasks[name]
        if self.sealed:
            return judge_sealed(self.sealed, task, choices, answers)
        if self.master is None:
            return read_only(task, choices, answers)
        try:
            return judge(self.problem, task, choices, answers)
        except NoAnswerError as error:
            return Feedback(
                "wrong", tr("This cannot be checked. With what you chose, {error}", error=error)
            )

    def table(self, *remarks: str) -> Table:
        rows = [[given.label, printed(given.value, given.unit)] for given in self.given]
        return Table([tr("Quantity"), tr("Your value")], rows, remarks)
