"""A student's copy of an assignment: the statement and the blanks, without the solutions."""

import copy
import pprint
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import nbformat
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from .._typesetting import typeset
from ..language import ENGLISH, current_language, phrase, tr
from ..physics.inputs import InputError, look_up
from .forms import Form
from .marking import seal
from .master import DEFAULT, Master
from .master_file import MasterFile, built_in
from .roster import Student
from .tasks import Task
from .terms import Terms, as_record
from .wording import printed
from .worksheet import addressed

_PLACEHOLDER = re.compile(r"\{\{\s*([^\W\d][\w.]*)\s*\}\}")
# Two of these in one cell would be typeset as an equation.
_CURRENCY = re.compile(r"(?<![\w$\\])(R|US)\\?\$(?=[ \xa0]?[\d{]|/)")
_MATHEMATICS = re.compile(r"(\$\$.+?\$\$|\$[^$\n]+\$)", re.S)
_FENCED = re.compile(r"^(```|~~~).*?^\1", re.M | re.S)
_HEADING = re.compile(r"^#{2,6} +(.+?)[ #]*$", re.M)
_KERNEL = {"display_name": "Python 3", "language": "python", "name": "python3"}
_HOW_TO_ANSWER = phrase(
    "Run each cell with **Shift + Enter**, and put each answer in place of `None`. A number is "
    "read in the unit shown. For a decimal comma or another unit, use quotation marks: "
    '`"12,5 cm"`.'
)
RULES = phrase(
    "An answer within its tolerance gets all of the task's marks, and one within three times the "
    "tolerance gets half. A later answer is also right if it follows from your own earlier "
    "answers. A mistake in a value that no task asks for costs marks each time that you use it."
)


class Block(NamedTuple):
    """A piece of the worksheet, for a notebook or for paper.

    `kind` is "text" or "code", with the instructor's cell; or "task", "given" or "written".
    """

    kind: str
    cell: Any = None
    task: Task | None = None


def blocks(file: MasterFile, form: Form) -> Iterator[Block]:
    """The worksheet in the order of the instructor's notebook."""
    first = min(index for index, names in file.defines.items() if names)
    for index, cell in enumerate(file.cells):
        names = file.defines.get(index, [])
        if index == first:
            yield Block("given")
        if file.statement(index):
            yield Block("text", _with_source(cell, _filled_in(file, index, form)))
        elif (code := file.student_code(index)) is not None:
            if names:
                cause = tr("A cell for the student must not define a quantity or a task.")
                raise file.mistake(index, cause)
            yield Block("code", _with_source(cell, code))
        yield from (Block("task", task=form.tasks[n]) for n in names if n in form.tasks)
        yield from [Block("written")] * ("report" in names)


def headings(file: MasterFile, form: Form) -> dict[str, str]:
    """Each task's heading, as plain text. It is "" if there is none since the task before."""
    found, heading = {}, ""
    for block in blocks(file, form):
        if block.kind == "text":
            heading = [heading, *_HEADING.findall(_FENCED.sub("", block.cell.source))][-1]
        elif block.kind != "code":
            if block.task:
                found[block.task.name] = typeset(f"## {heading}").striptags()
            heading = ""
    return found


def common_heading(task: str, students: Iterable[Mapping[str, str]]) -> str:
    """A task's heading for the whole class, or "" if it holds each student's own numbers."""
    first, *others = {each[task] for each in students}
    return "" if others else first


def form_for_copy(form: Form, solutions: str | None, exam: bool) -> Form:
    """`form` without the instructor's code. `solutions` names a built-in assignment's."""
    if exam:
        bare = {name: replace(task, hint="", rests_on=()) for name, task in form.tasks.items()}
        return replace(form, tasks=bare, master=None)
    if solutions:
        return replace(form, master=built_in(solutions).master)
    return replace(form, master=None, sealed=seal(form.problem))


def notebook_for(
    file: MasterFile, form: Form, course: str, student: Student, terms: Terms, install: Any = None
) -> Any:
    """`form` is from `form_for_copy`, and `install` from `install_cell`."""
    cells = []
    for block in blocks(file, form):
        if block.kind == "given":
            invitation, *opening = _opening(form, course, student, terms)
            if install:
                invitation.source = tr(
                    "**Run the cell at the top of this notebook, and then the next cell.** "
                    "The next cell shows your own numbers."
                )
            cells += [invitation, *opening]
        elif block.kind == "written":
            cells.append(new_code_cell('report = r"""\n\n"""'))
        else:
            cells.append(new_code_cell(_stub(block.task)) if block.task else block.cell)
    cells += [
        new_markdown_cell(
            tr(
                "## Hand in\n\nFirst see where you stand. If you have restarted the notebook, run "
                "all its cells from the top."
            )
        ),
        new_code_cell("sheet.summary()"),
        new_markdown_cell(_how_to_hand_in(form.master)),
        new_code_cell(f"sheet.hand_in({'report' * form.written})"),
    ]
    first = next(cell for cell in cells if cell.cell_type == "code")
    if not first.metadata.get("tags"):  # a sketch above the opening cell
        first.source = _preamble() + first.source
    for number, cell in enumerate(cells):
        cell["id"] = f"cell-{number}"
    if install:
        cells.insert(0, install)
    return new_notebook(cells=cells, metadata={"kernelspec": _KERNEL})


def _preamble(*imports: str) -> str:
    """A cell's imports, and the line that sets any language but English."""
    if (language := current_language()) != ENGLISH:
        call = f'set_language("{language}")'
        imports = ("from insulation_lib import set_language", *imports, "", call)
    return "\n".join([*imports, "", ""]) if imports else ""


def _opening(form: Form, course: str, student: Student, terms: Terms) -> list[Any]:
    # repr() makes any name a plain string literal.
    fixed = (f"{k}={v!r}" for k, v in as_record(terms).items() if v != getattr(Terms, k))
    lines = [
        f"course={course!r}, student={student.id!r}",
        f"name={student.name!r}, terms=Terms({', '.join(fixed)})",
    ]
    by_name = form.master is not None and not form.own
    if not by_name:
        lines.append(f"assignment={pprint.pformat(form.record(), compact=True, sort_dicts=False)}")
    elif form.name != DEFAULT:
        lines.append(f"assignment={form.name!r}")
    table = form.table(addressed(course, *student))
    arguments = (",\n" + " " * len("sheet = Worksheet(")).join(lines)
    opening = new_code_cell(
        _preamble("from insulation_lib.course import Terms, Worksheet")
        + f"sheet = Worksheet({arguments})\nsheet",
        metadata={"tags": ["identity"]} | ({} if by_name else {"jupyter": {"source_hidden": True}}),
        # Stored, so that the numbers can be read where the notebook cannot be run.
        outputs=[
            new_output(
                "display_data", {"text/plain": repr(table), "text/html": table._repr_html_()}
            )
        ],
    )
    checked = (
        tr("Each answer is checked when you run its cell, as often as you like.")
        if form.checks
        else tr("**This copy does not check your answers.** It only says how it read each one.")
    )
    how = f"{tr(_HOW_TO_ANSWER)} {checked}\n\n{tr(RULES)}"
    return [
        new_markdown_cell(tr("**Run the next cell first.** It shows your own numbers.")),
        opening,
        new_markdown_cell(how),
    ]


def _stub(task: Task) -> str:
    if task.fields:
        blanks = ", ".join(f"{name}=None" for name in task.needed)
        return f'# {task.worth}\nsheet.choose("{task.part}", {blanks})'
    return f'# {task.worth}; {" ".join(task.wanted.split())}\nsheet.answer("{task.name}", None)'


def _how_to_hand_in(master: Master | None) -> str:
    text = tr(
        "The next cell saves a `.json` file beside this notebook. **Send that file, or save "
        "this notebook and send it.** Either can be graded. To change anything, edit it above "
        "and run the cells again."
    )
    if master and master.designs:
        text += " " + (
            tr(
                "The cell also saves an `.html` report, in which the library checks your design. "
                "That file is for reading, and cannot be graded."
            )
        )
    return text


def _filled_in(file: MasterFile, index: int, form: Form) -> str:
    values = {given.name: printed(given.value) for given in form.given}
    parts = _MATHEMATICS.split(_CURRENCY.sub(r"\1<span>&#36;</span>", file.statement(index)))

    def filled(part: str, comma: str) -> str:
        def value(match: re.Match[str]) -> str:
            return re.sub(r"(?<=\d),(?=\d)", comma, look_up(tr("The quantity"), match[1], values))

        return _PLACEHOLDER.sub(value, part)

    try:  # in an equation, a bare comma would add a space
        return "".join(filled(part, "{,}" if i % 2 else ",") for i, part in enumerate(parts))
    except InputError as error:
        raise file.mistake(index, str(error)) from None


def _with_source(cell: Any, source: str) -> Any:
    """A copy of the cell that keeps its pictures and outputs, and none of its metadata."""
    if cell.cell_type == "markdown":
        pictures = {"attachments": cell.attachments} if cell.get("attachments") else {}
        return nbformat.from_dict(
            {"cell_type": "markdown", "metadata": {}, "source": source} | pictures
        )
    outputs = [copy.deepcopy(o) for o in cell.get("outputs", []) if o.output_type != "error"]
    for output in outputs:
        output.update({"execution_count": None} if "execution_count" in output else {})
    return nbformat.from_dict(
        {
            "cell_type": "code",
            "metadata": {},
            "source": source,
            "outputs": outputs,
            "execution_count": None,
        }
    )
