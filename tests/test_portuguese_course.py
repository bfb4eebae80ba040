"""The language of a class changes its words, and never its numbers, hand-ins or marks."""

import json
import re
import shutil

import nbformat
import pandas as pd
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

import insulation_lib as ins
from insulation_lib._paths import PORTUGUESE_NOTEBOOKS
from insulation_lib.course import Terms, Worksheet, grade, write_worksheets
from insulation_lib.course.copies import common_heading, headings
from insulation_lib.course.forms import Form
from insulation_lib.course.master_file import BUILT_IN, built_in, open_master
from insulation_lib.course.tasks import Task
from insulation_lib.course.wording import printed, word
from insulation_lib.language import LANGUAGES, current_language, speaking

ROSTER = b"id,name\n0001,Ana"
# What a Brazilian student reads and types.
TYPED = {
    "yes": "sim",
    "no": "não",
    "heat gain": "ganho de calor",
    "condensation": "condensação",
    "never": "nunca",
    "only in still air": "só com ar parado",
    "always": "sempre",
    "closed cells": "células fechadas",
    "broken walls": "paredes rompidas",
    "faulty test": "ensaio falho",
    "nothing": "nada",
    "pore size": "tamanho dos poros",
    "porosity": "porosidade",
    "A": "A",
    "B": "B",
    "calcium silicate": "silicato de cálcio",
    "rock wool": "lã de rocha",
    "polyurethane": "poliuretano",
    "aluminium sheet": "chapa de alumínio",
}
ENGLISH_WORDS = re.compile(r"\b(the|of|is|with|your|yes|marks?|within|result|true|false)\b", re.I)


def form_in(language, name, student="0001"):
    with speaking(language):
        return Form.of(built_in(name).master, "T", student, Terms(), own=False)


def work(name, language, kind):
    """A worksheet answered by the English key: rightly, wrongly, or after one early mistake."""
    form, own = form_in("en", name), {}
    problem, choices = form.problem, form.problem.example_choices
    typed = (lambda x: TYPED.get(x, x)) if language == "pt-BR" else (lambda x: x)
    with speaking(language):
        sheet = Worksheet("T", "0001", "Ana", assignment=name)
        for task in form.tasks.values():
            if task.fields:
                sheet.choose(task.part, **{k: typed(v) for k, v in choices[task.part].items()})
                continue
            right = problem.right(task.name, problem.choices_behind(task, choices) | own)
            answer = right[0]
            if kind == "wrong":
                answer = next((o for o in task.options if o not in right), 1e12)
            elif kind == "followed":
                answer = own[task.name] = answer if own else 0.7 * answer
            sheet.answer(task.name, typed(answer))
    return sheet


def visible(page):
    """A page's text, without its code."""
    return re.sub(r"(?s)<(style|code)\b.*?</\1>|<[^>]*>", " ", page.read_text("utf-8"))


@pytest.mark.parametrize("name", BUILT_IN)
def test_the_draws_tasks_key_and_slips_are_the_same(name):
    def numbers(form):
        problem, found = form.problem, [(g.name, g.value, g.unit) for g in form.given]
        for task in form.tasks.values():
            found.append(vars(task) | {"hint": bool(task.hint)})
            if not task.fields:
                made = problem.choices_behind(task, problem.example_choices)
                found += [problem.right(task.name, made), *problem.slips(task.name, made).values()]
        return found

    for student in map(str, range(1 if name == "economic" else 10)):
        english, portuguese = (form_in(language, name, student) for language in LANGUAGES)
        with speaking("pt-BR"):
            translated = numbers(portuguese)
        assert translated == numbers(english)
        assert {g.label for g in english.given}.isdisjoint(
            g.label for g in portuguese.given if "material" not in g.label
        )


@pytest.mark.parametrize("kind", ["right", "wrong", "followed"])
@pytest.mark.parametrize("name", BUILT_IN)
def test_the_marks_do_not_depend_on_who_works_or_grades_in_which_language(tmp_path, name, kind):
    tasks, stored = list(form_in("en", name).tasks.values()), []
    numeric = [task for task in tasks if not task.fields]
    lost = {"right": [], "wrong": numeric, "followed": numeric[:1]}[kind]
    for worked, graded in (LANGUAGES, LANGUAGES[::-1]):
        (folder := tmp_path / worked).mkdir()
        (folder / "hand-in.json").write_bytes(work(name, worked, kind)._hand_in().encode())
        stored.append(json.loads((folder / "hand-in.json").read_bytes()))
        with speaking(graded):
            marks = grade(folder, ROSTER, course="T").marks.loc[0]
        assert [marks[t.name] for t in tasks] == [t.weight * (t not in lost) for t in tasks]
    english, portuguese = (record | {"saved": "", "choices": ""} for record in stored)
    assert english == portuguese


@pytest.mark.parametrize("name", BUILT_IN)
def test_each_option_is_shown_in_portuguese_and_read_in_either_language(name):
    for task in form_in("pt-BR", name).tasks.values():
        for option in task.options:
            assert task.read(TYPED[option].upper()) == task.read(option) == option
            with speaking("pt-BR"):
                assert f'"{TYPED[option]}"' in task.wanted and task.read(option) == option


def test_each_name_in_the_portuguese_tables_can_be_chosen(portuguese):
    assert all(ins.material(word(entry.name)) == entry for entry in ins.insulations())
    assert all(ins.jacket(word(name)) == value for name, value in ins.jackets().items())


def test_a_word_may_be_fixed_in_either_language():
    terms = Terms(fixed={"hot.vertical": "Sim", "cold.vertical": "não", "source": "gás natural"})
    given = Worksheet("T", "1", terms=terms).given
    assert [given[name] for name in terms.fixed] == ["yes", "no", "natural gas"]
    sheet = Worksheet("T", "1", terms=Terms(fixed={"material": "vidro celular"}), assignment="lng")
    assert sheet.given["k"] == 0.033


def run_copy(folder):
    """The cell that opens a student's copy, run from English as in a new kernel."""
    notebook, namespace = nbformat.read(next(folder.glob("students/*0001*")), 4), {}
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert 'set_language("pt-BR")' in code[0].source
    with speaking("en"):
        exec(next(cell.source for cell in code if cell.metadata.get("tags")), namespace)
        assert current_language() == "pt-BR"
    return namespace["sheet"], "\n".join(cell.source for cell in notebook.cells)


def test_a_class_set_in_portuguese_keeps_its_language_and_is_graded_in_both(tmp_path):
    folder, sent = tmp_path / "turma", tmp_path / "entregas"
    sent.mkdir()
    with speaking("pt-BR"):
        write_worksheets(ROSTER, folder, course="T", assignment="foam")
    summary = write_worksheets(ROSTER + b"\n0002,Rui", folder, course="T", assignment="foam")
    assert "1 written, 1 kept" in summary and "own language, pt-BR" in summary
    assert "Ensaio de uma espuma" in next(folder.glob("students/*0002*")).read_text("utf-8")
    sheet, text = run_copy(folder)
    assert '"células fechadas" ou "paredes rompidas"' in text and "Para o professor" not in text
    assert sheet.given == Worksheet("T", "0001", assignment="foam").given

    work("foam", "en", "followed").hand_in("Texto.", sent)
    english = grade(sent, ROSTER, course="T", worksheets=folder, assignment="foam")
    assert "Right, because it follows" in english.marks.loc[0, "upper_bound feedback"]
    assert "--lang pt-BR" in repr(english) and "These marks are by" not in repr(english)
    with speaking("pt-BR"):
        marks = grade(sent, ROSTER, course="T", worksheets=folder, out=tmp_path / "n.csv").marks
    assert marks.total[0] == english.marks.total[0] == 10
    pages = [folder / "problems.html", *folder.glob("*/solutions/*"), *tmp_path.glob("n-*/*")]
    assert len(pages) == 4
    for page in pages:
        text = visible(page)
        assert "2,23 g/cm³" in text and '<html lang="pt-BR">' in page.read_text("utf-8")
        assert not re.findall(r"\d\.\d", text) and not ENGLISH_WORDS.findall(text)
    key = pd.read_excel(folder / "instructor/key.xlsx")
    assert key["finding (choice)"][0].split(" ou ")[0] in TYPED.values()


def test_an_answer_typed_in_portuguese_and_never_run_counts_in_english(tmp_path):
    right = form_in("en", "foam").problem.right("finding", {})[0]
    html = Worksheet("T", "0001", assignment="foam").answer("porosity", 1e12)._repr_html_()
    output = nbformat.v4.new_output("display_data", {"text/html": html})
    cell = new_code_cell(f'sheet.answer("finding", "{TYPED[right]}")', outputs=[output])
    nbformat.write(new_notebook(cells=[cell]), tmp_path / "ana.ipynb")
    assert grade(tmp_path, ROSTER, course="T").marks.finding[0] == 1


def test_a_copy_of_a_portuguese_assignment_is_set_in_portuguese_and_checked_in_full(tmp_path):
    own = shutil.copy(PORTUGUESE_NOTEBOOKS / "trabalhos/gnl.ipynb", tmp_path)
    summary = write_worksheets(ROSTER, tmp_path / "turma", course="T", assignment=own)
    assert current_language() == "en" and "public solutions of lng" in summary
    assert "Diâmetro externo do tubo" in repr(run_copy(tmp_path / "turma")[0])


OWN = """
from insulation_lib.course import Master

master = Master("parede-fria")
master.draw("espessura", [12.5], "mm", "Espessura da parede")
master.give("pintada", lambda espessura: "sim")

def resistência(espessura):
    return espessura / 1000 / 0.04

def basta(resistência):
    return resistência > 1

def custo(basta, pintada):
    return {"sim": 10, "não": 25.5}[basta] + {"sim": 2, "não": 0}[pintada]

master.task(resistência, unit="m²·K/W", tolerance=0.02)
master.task(basta, options=["sim", "não"])
master.task(custo, unit="R$", tolerance=0.02)
"""


@pytest.mark.parametrize("graded", LANGUAGES)
def test_an_instructors_own_assignment_in_portuguese(tmp_path, graded):
    cells = [
        new_markdown_cell("São {{espessura}} mm: $e = {{espessura}}$.\n\nPara o professor: sigilo"),
        new_code_cell("# Para o aluno\nprint('tabela')"),
        new_code_cell(OWN),
    ]
    nbformat.write(new_notebook(cells=cells), own := tmp_path / "parede.ipynb")
    folder, terms = tmp_path / "turma", Terms(fixed={"pintada": "não"})
    with speaking("pt-BR"):
        write_worksheets(ROSTER, folder, course="T", assignment=own, terms=terms)
        sheet, text = run_copy(folder)
        assert "São 12,5 mm: $e = 12{,}5$." in text and "tabela" in text and "sigilo" not in text
        for task, answer in {"resistência": "0,3125", "basta": "Nao", "custo": "R$ 25,50"}.items():
            assert sheet.answer(task, answer).message == "Correto."
        sheet.hand_in(folder=folder)
    with speaking(graded):
        assert grade(folder, ROSTER, course="T", worksheets=folder).marks.total[0] == 3


@pytest.mark.parametrize(
    "dew_point, followed",
    [(0, True), (-40, True), (298, True), (-273.15, False), (-500, False), (1e12, False)],
)
def test_an_absurd_temperature_is_not_followed(dew_point, followed):
    form = form_in("en", "condensation")
    own = form.problem.own_answers(form.tasks["bare_pipe_sweats"], {"dew_point": dew_point}, {})
    assert own == ({"dew_point": dew_point} if followed else {})


def test_the_feedback_the_marks_and_the_key_show_each_questions_heading(tmp_path, portuguese):
    heading = "2 · Qual é o raio interno r₁ do isolante?"
    write_worksheets(ROSTER, tmp_path / "class", course="T", assignment="lng")
    sheet = Worksheet("T", "0001", "Ana", assignment="lng")
    sheet.answer("inner_radius", 1)
    (tmp_path / "in").mkdir()
    sheet.hand_in(folder=tmp_path / "in")
    grades = grade(tmp_path / "in", ROSTER, course="T", out=tmp_path / "marks.csv")
    page = next((tmp_path / "marks-feedback").iterdir()).read_text(encoding="utf-8")
    assert re.search(rf"<h3>{re.escape(heading)}</h3>\s*<b>inner_radius: 0 de 0,5", page)
    assert f"inner_radius: {heading}" in repr(grades)
    key = pd.read_excel(tmp_path / "class" / "instructor" / "key.xlsx", "tasks", index_col=0)
    assert key.question["inner_radius"] == heading


def test_a_heading_serves_one_task_and_a_comment_in_code_is_none(tmp_path):
    task = 'def {0}(x):\n    return x\nmaster.task({0}, unit="m")'.format
    cells = [
        new_code_cell('from insulation_lib.course import Master\nmaster = Master("own")'),
        new_code_cell('master.draw("x", range(1, 1000), "m")'),
        new_markdown_cell("## Part one\n### Is *x* < {{x}}?\n```\n## a comment\n```"),
        new_code_cell(task("first")),
        new_markdown_cell("And again?"),
        new_code_cell(task("second")),
    ]
    nbformat.write(new_notebook(cells=cells), tmp_path / "own.ipynb")
    file = open_master(tmp_path / "own.ipynb")
    forms = [Form.of(file.master, "T", student, Terms(), own=True) for student in "12"]
    asked = [headings(file, form) for form in forms]
    assert asked[0] == {"first": f"Is x < {forms[0].given[0].value:g}?", "second": ""}
    assert common_heading("first", asked) == ""


def test_marks_money_and_answers_are_worded_as_in_brazil(portuguese):
    worth = [Task("t", weight).worth for weight in (0.5, 1, 1.5, 2)]
    assert worth == ["0,5 ponto", "1 ponto", "1,5 ponto", "2 pontos"]
    assert printed(944.5, "R$") == "R$ 944,5"
    assert Task("t", unit="°C").read("30,3 graus") == 30.3
    with pytest.raises(ins.InputError, match="Escreva 13,4420 ou 13442"):
        Task("t", unit="R$").read("R$ 13.442")
    with pytest.raises(ins.InputError, match=r'não é uma das opções\. Escreva "sim" ou "não"'):
        Task("t", options=["yes", "no"]).read("talvez")
