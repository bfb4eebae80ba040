"""Pages to print or send: the problems, a worked solution, and a student's feedback."""

import re
from collections.abc import Sequence
from typing import Any

from markupsafe import Markup

from .._typesetting import typeset
from ..language import tr
from ..workbook.templates import environment
from .answer_key import Worked
from .copies import RULES, Block, blocks
from .master_file import MasterFile
from .problem import answer_range
from .steps import Tracer
from .wording import printed


def problems_page(file: MasterFile, course: str, worked: Sequence[Worked]) -> str:
    """Every student's problem, each starting on a new page. It holds no answers."""
    sheets = [
        (w.student, w.form, [(block, _html(block)) for block in blocks(file, w.form)])
        for w in worked
    ]
    return render("problems", course=course, name=file.master.name, sheets=sheets, rules=tr(RULES))


def solution_page(file: MasterFile, tracer: Tracer, course: str, worked: Worked) -> str:
    form, problem, question = worked.form, worked.form.problem, Markup()
    tasks: list[tuple[Any, ...]] = []
    choices = problem.example_choices
    for block in blocks(file, form):
        if (task := block.task) is None:
            question = _html(block) if block.kind == "text" else question
            continue
        if task.fields:
            tasks.append((question, task, problem.example_in_words(task), [], ""))
        else:
            rule, values = file.master.solutions[task.name].rule, worked.answers[task.name]
            arguments = problem.arguments(rule, problem.choices_behind(task, choices))
            first, every = answer_range(task, values[:1]), answer_range(task, values)
            calls = tracer.calls(rule, arguments)
            tasks.append((question, task, first, calls, every if every != first else ""))
        question = Markup()
    about = {"course": course, "student": worked.student, "form": form}
    return render("solution", **about, tasks=tasks, rubric=typeset(file.master.rubric or ""))


def render(page: str, **values: Any) -> str:
    template = environment(__package__, "templates").get_template(f"{page}.html")
    return template.render(printed=printed, **values)


def _html(block: Block) -> Markup:
    """The instructor's own text, or the stored output of a cell that is meant for the student."""
    if block.kind == "text":
        text = block.cell.source
        for name, picture in block.cell.get("attachments", {}).items():
            text = text.replace(f"attachment:{name}", _address(picture))
        return typeset(text)
    parts = []
    for output in block.cell.outputs if block.kind == "code" else []:
        data = output.get("data", {})
        if address := _address(data):
            parts.append(
                Markup('<img alt="{}" src="{}">').format(data.get("text/plain", ""), address)
            )
        elif "text/html" in data:
            parts.append(Markup(data["text/html"]))
        else:
            parts.append(
                Markup("<pre>{}</pre>").format(output.get("text", data.get("text/plain", "")))
            )
    return Markup("\n").join(parts)


def _address(data: dict[str, str]) -> str:
    kinds = [kind for kind in data if re.fullmatch("image/(png|jpeg|gif|webp)", kind)]
    return f"data:{kinds[0]};base64,{''.join(data[kinds[0]].split())}" if kinds else ""
