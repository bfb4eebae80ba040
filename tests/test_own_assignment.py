"""An instructor's own assignment: the guide's example, from its notebook to the feedback."""

import base64
import json
import re
import zlib
from math import log, pi
from pathlib import Path

import nbformat
import pandas as pd
import pytest
from pytest import approx
from refresh_notebooks import NOTEBOOKS, execute

import insulation_lib as ins
from insulation_lib import course
from insulation_lib.cli import main

GUIDE = (NOTEBOOKS.parent / "docs/assignments.md").read_text("utf-8")
EXAMPLE = re.search(r"```python\n(.*?)```", GUIDE, re.S)[1]
ROSTER = ("id,name\n" + "".join(f"{n:04},Aluno {chr(64 + n)}\n" for n in range(1, 9))).encode()


def write_master(path, *changes):
    text = EXAMPLE
    for old, new in changes:
        assert old in text
        text = text.replace(old, new)
    parts = re.split(r"# ---- (text|code)\n", text)[1:]
    cells = [
        nbformat.v4.new_code_cell(source)
        if kind == "code"
        else nbformat.v4.new_markdown_cell(re.sub("(?m)^# ", "", source))
        for kind, source in zip(parts[::2], parts[1::2], strict=True)
    ]
    nbformat.write(nbformat.v4.new_notebook(cells=cells), path)
    return path


def set_class(tmp_path, *changes, **options):
    master = write_master(tmp_path / "hot-pipe.ipynb", *changes)
    return course.write_worksheets(
        ROSTER, tmp_path / "class", course="T", assignment=master, **options
    )


def copy_of(tmp_path, n=1):
    return nbformat.read(sorted(tmp_path.glob("class/students/*"))[n - 1], as_version=4)


def sheet_of(tmp_path, n=1):
    """The worksheet as the student's own copy opens it."""
    namespace = {}
    exec(next(c.source for c in copy_of(tmp_path, n).cells if c.metadata.get("tags")), namespace)
    return namespace["sheet"]


def by_hand(given, loss=None):
    r1, r2 = given["diameter"] / 2000, (given["diameter"] / 2 + given["thickness"]) / 1000
    loss = loss or 2 * pi * (given["fluid"] - 25) / (log(r2 / r1) / 0.05 + 1 / (10 * r2))
    surface = 25 + loss / (20 * pi * r2)
    return {"loss": loss, "surface": surface, "safe": "Sim" if surface < 60 else "nao"}


def hand_in(tmp_path, n, answers):
    sheet = sheet_of(tmp_path, n)
    feedback = {task: sheet.answer(task, x) for task, x in answers.items()}
    (tmp_path / "in").mkdir(exist_ok=True)
    sheet.hand_in(folder=tmp_path / "in")
    return feedback


def graded(tmp_path, **options):
    return course.grade(
        tmp_path / "in", ROSTER, course="T", worksheets=tmp_path / "class", **options
    )


def test_the_example_is_short_and_runs_as_a_notebook(tmp_path):
    assert len([line for line in EXAMPLE.splitlines() if line and "# ----" not in line]) <= 30
    notebook = execute(nbformat.read(write_master(tmp_path / "a.ipynb"), as_version=4), tmp_path)
    assert re.search(r"safe \| (yes|no)", notebook.cells[-1].outputs[0].data["text/plain"])


@pytest.mark.parametrize("exam", [False, True])
def test_marks_weights_and_follow_through(tmp_path, exam):
    set_class(tmp_path, exam=exam)
    given = [sheet_of(tmp_path, n).given for n in (1, 2, 3, 4)]
    right = by_hand(given[0])
    said = hand_in(
        tmp_path, 1, right | {"loss": f"{right['loss'] / 1000:.4f} kW/m".replace(".", ",")}
    )
    assert {f.status for f in said.values()} == {"recorded" if exam else "right"}
    said = hand_in(tmp_path, 2, by_hand(given[1], loss=2 * by_hand(given[1])["loss"]))
    assert ("will still get the mark" in said["surface"].message) != exam
    hand_in(tmp_path, 3, {"loss": 1.04 * by_hand(given[2])["loss"], "safe": "perhaps"})
    hand_in(tmp_path, 4, {"surface": by_hand(given[3])["surface"] - 25})
    grades = graded(tmp_path, out=tmp_path / "marks.xlsx")
    assert grades.marks.total.tolist()[:4] == [4, 2, 1, 0] and set(grades.marks.out_of) == {4}
    assert grades.slips.slip.tolist() == ["25 °C left out"]
    assert grades.tasks.set_index("task").mean_pct.to_dict() == {
        "loss": 37.5,
        "surface": 50,
        "safe": 50,
    }
    pages = [path.read_text("utf-8") for path in sorted(tmp_path.glob("marks-feedback/*"))]
    assert len(pages) == 4 and "2 of 4" in pages[1] and "Aluno A" not in pages[1]
    assert not list(tmp_path.glob("in/*.html"))


def test_a_copy_holds_no_code_and_an_exam_copy_no_answer(tmp_path):
    secret = (
        "# ---- text\n# **1.**",
        "# ---- text\n# For the instructor: SECRET\n# ---- text\n# **1.**",
    )
    hint = ("weight=2,", "weight=2, hint='HINT',")
    for exam in (False, True):
        folder = tmp_path / str(exam)
        folder.mkdir()
        set_class(folder, secret, hint, exam=exam)
        sheet, text = sheet_of(folder), nbformat.writes(copy_of(folder))
        assert f"Your pipe has {sheet.given['thickness']} mm" in text
        text += (folder / "class/problems.html").read_text("utf-8")
        blobs = re.findall(r"'sealed': '([^']+)'", text)
        decoded = "".join(zlib.decompress(base64.b64decode(b)).decode() for b in blobs)
        assert not re.search(r"SECRET|def |lambda|resistance", text + decoded)
        assert (f"{by_hand(sheet.given)['loss']:.6f}"[:-1] in text + decoded) != exam
        assert ("HINT" in text) != exam and ("C left out" in text + decoded) != exam


def test_an_exam_of_a_built_in_assignment_checks_nothing_and_says_that_it_is_public(tmp_path):
    summary = course.write_worksheets(ROSTER[:21], tmp_path / "class", course="T", exam=True)
    assert "are public" in summary
    sheet = sheet_of(tmp_path)
    assert sheet.choose("hot", material="polyurethane", jacket=0.1).status == "recorded"
    assert {sheet.answer("hot.thickness", mm).status for mm in range(5, 300, 5)} == {"recorded"}
    assert sheet.answer("hot.bare_loss", "12 kg").status == "wrong"
    assert ".html" not in sheet.hand_in(folder=tmp_path).message


def test_the_paper_and_the_worked_solution(tmp_path):
    set_class(tmp_path, ("**1.**", r"R$ 3 or R$ 4, and $\frac{a}{b}$."))
    paper = (tmp_path / "class/problems.html").read_text("utf-8")
    assert paper.count("<section") == 8 == paper.count("<mfrac>") == paper.count("<math")
    solution = next(tmp_path.glob("class/instructor/solutions/*0001*")).read_text("utf-8")
    steps = re.findall(r'quiet">= (.*?)</code></div>\s*<div>= <b>([\d.]+)</b>', solution)
    assert len(steps) == 4
    for numbers, value in steps:
        assert eval(numbers, {"log": log, "pi": pi}) == approx(float(value), rel=2e-4)
    assert float(steps[2][1]) == approx(by_hand(sheet_of(tmp_path).given)["loss"], rel=1e-4)


def test_later_edits_move_no_marks_unless_asked(tmp_path):
    set_class(tmp_path)
    hand_in(tmp_path, 1, by_hand(sheet_of(tmp_path).given))
    edited = write_master(tmp_path / "hot-pipe.ipynb", ("weight=2", "weight=5"))
    assert graded(tmp_path).marks.total[0] == 4
    assert graded(tmp_path, assignment=edited).marks.total[0] == 7
    with pytest.raises(ins.InputError, match="before it was edited"):
        course.write_worksheets(ROSTER, tmp_path / "class", course="T", assignment=edited)
    assert "1 written" in course.write_worksheets(
        b"id,name\n9,Late", tmp_path / "class", course="T"
    )

    write_master(edited, ("0.05,", "0.06,"))
    assert "other numbers" in graded(tmp_path, assignment=edited).marks.status[0]
    write_master(tmp_path / "class/instructor/assignment.ipynb", ("weight=2", "weight=5"))
    with pytest.raises(ins.InputError, match="has been edited"):
        graded(tmp_path)
    with pytest.raises(ins.InputError, match="--worksheets"):
        course.grade(tmp_path / "in", ROSTER, course="T")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("(fluid - 25) /", "(fluid - 25 /", r"cell 4, line 4 .*SyntaxError"),
        ("/ resistance", "/ resistanse", r"8 of 8(?s:.*)cell 4, line 4 .*NameError"),
        ("    return (fluid - 25) / resistance", "", r"cell 4.*Is a return missing"),
        ("fluid, k):", "fluid, kk):", r"cell 4.*takes kk, which no earlier cell defines"),
        ("/ resistance", "/ (thickness - 15)", r"Student \d+ \(.*thickness = 15 mm.*ZeroDivision"),
        ("weight=2", "sensible=(0, 150)", r"[1-7] of 8(?s:.*)above 150"),
        ('"yes" if', '"Yes!" if', r"cell 6.*not \"yes\" or \"no\""),
        ("{{thickness}}", "{{thicknes}}", r"cell 1.*Did you mean 'thickness'"),
        ("tolerance=0.02", "tolerance=2", r"cell 4.*4 % is 0.04"),
        ("surface: surface - 25", "surface: surfase", r"cell 6.*25 °C left out"),
        ("0.05,", "__import__('time').time() % 1,", r"cell 2.*k changes from one run"),
        ("import log, pi", "import log, pi\nimport random", r"cell 2, line 2.*Random numbers"),
        ("0.05,", "open('beside.csv'),", r"cell 2.*must hold all that it needs"),
        ("[10, 15, 25, 40]", "{10, 15}", r"cell 2.*needs a list"),
        ("master.task(safe,", "master.task(loss,", r"cell 6.*loss is defined already, in cell 4"),
        ("master.task(loss,", "master.task(loss(1, 1, 1, 1),", r"cell 4.*without brackets"),
        (
            'master.sample("0001")',
            "# ---- code\n# For the student\nprint(log(2))",
            r"cell 7.*without your others",
        ),
    ],
)
def test_a_mistake_is_reported_by_its_cell_and_nothing_is_written(tmp_path, old, new, message):
    with pytest.raises(ins.InputError, match=message):
        set_class(tmp_path, (old, new))
    assert not (tmp_path / "class").exists()


def edited_economic(path, old, new):
    text = (NOTEBOOKS / "assignments/economic.ipynb").read_text("utf-8")
    assert old in text
    path.write_text(text.replace(old, new), "utf-8")
    return path


def test_a_copy_of_a_built_in_assignment_with_other_prices_is_checked_in_full(tmp_path):
    mine = edited_economic(tmp_path / "mine.ipynb", "3300,", "9900,")
    course.write_worksheets(ROSTER[:21], tmp_path / "class", course="T", assignment=mine)
    key = pd.read_excel(tmp_path / "class/instructor/key.xlsx").iloc[0]
    ours, usual = sheet_of(tmp_path), course.Worksheet("T", "0001")
    for sheet, status in ((ours, "right"), (usual, "wrong")):
        sheet.choose("hot", material="calcium silicate", jacket=0.1)
        assert sheet.answer("hot.thickness", key["hot.thickness (mm)"]).status == status


def test_a_copy_with_other_solutions_is_not_checked_by_the_built_in_ones(tmp_path):
    mine = edited_economic(tmp_path / "mine.ipynb", "heat + installed / years", "heat + installed")
    course.write_worksheets(ROSTER[:21], tmp_path / "class", course="T", assignment=mine)
    assert sheet_of(tmp_path).choose("hot", material="perlite", jacket=0.1).status == "recorded"


def test_lines_prices_and_weights_from_the_command(tmp_path):
    (roster := tmp_path / "roster.csv").write_bytes(ROSTER[:21])
    fixed = ["--set", "hot.inches=4", "--set", "price_per_m3=5200,5", "--weight", "hot.choice=2,5"]
    common = ["--course", "T", "--out"]
    assert main(["worksheets", str(roster), *common, str(tmp_path / "class"), *fixed]) == 0
    sheet = sheet_of(tmp_path)
    assert (sheet.problem.lines["hot"].inches, sheet.given["price_per_m3"]) == (4, 5200.5)
    sheet.choose("hot", material="calcium silicate", jacket=0.1)
    (tmp_path / "in").mkdir()
    sheet.hand_in(folder=tmp_path / "in")
    assert graded(tmp_path).marks.loc[0, ["status", "total", "out_of"]].tolist() == [
        "graded",
        2.5,
        15.5,
    ]


def test_the_default_assignment_still_writes_version_1(tmp_path):
    course.write_worksheets(ROSTER[:21], tmp_path / "class", course="T")
    sheet = sheet_of(tmp_path)
    sheet.answer("hot.bare_loss", 1)
    sheet.hand_in(folder=tmp_path)
    stored = json.loads((Path(__file__).parent / "stored/hand_in_v1.json").read_text("utf-8"))
    written = json.loads(next(tmp_path.glob("*.json")).read_text("utf-8"))
    assert written["version"] == 1 and list(written) == list(stored)
    assert list(written["terms"]) == list(stored["terms"])
    assert json.loads((tmp_path / "class/instructor/class.json").read_bytes())["version"] == 1


def test_a_stored_version_2_class_opens_whole():
    folder = Path(__file__).parent / "stored/class_v2"
    grades = course.grade(folder, b"id,name\n0001,Aluno A", course="T", worksheets=folder)
    assert grades.marks.loc[0, ["status", "total"]].tolist() == ["graded", 4]
    namespace, notebook = {}, nbformat.read(next(folder.glob("students/*")), as_version=4)
    exec(next(cell.source for cell in notebook.cells if cell.metadata.get("tags")), namespace)
    sheet = namespace["sheet"]
    assert sheet.answer("loss", by_hand(sheet.given)["loss"]).status == "right"


@pytest.mark.parametrize(
    "note",
    [
        "**Para o professor:** LEAK",
        "---\n# ## For instructors\n# LEAK",
        "Nota para os professores: LEAK",
        "**Gabarito:** LEAK",
        "<!-- LEAK -->",
    ],
)
def test_a_note_under_a_question_does_not_reach_the_student(tmp_path, note):
    set_class(tmp_path, ("metre lose?\n", f"metre lose?\n# \n# {note}\n"), exam=True)
    for text in (
        nbformat.writes(copy_of(tmp_path)),
        (tmp_path / "class/problems.html").read_text("utf-8"),
    ):
        assert "metre lose?" in text and "LEAK" not in text


def test_an_answer_that_cannot_be_read_is_shown_to_the_student_and_the_instructor(tmp_path):
    set_class(tmp_path, exam=True)
    said = hand_in(tmp_path, 1, {"loss": "1.250", "surface": "fifty", "safe": "Sim."})
    assert "If you mean 1250" in said["loss"].message and said["safe"].message == "Recorded as yes."
    assert "surface = fifty" in graded(tmp_path).problems.detail[0]


def test_the_feedback_shows_what_follows_from_a_wrong_answer(tmp_path):
    set_class(tmp_path)
    given = sheet_of(tmp_path).given
    carried = by_hand(given, loss=3 * by_hand(given)["loss"])
    hand_in(tmp_path, 1, carried | {"surface": 1})
    graded(tmp_path, out=tmp_path / "m.csv")
    page = next(tmp_path.glob("m-feedback/*")).read_text("utf-8")
    assert f"or {carried['surface']:.1f} °C from your earlier answers".replace(".0 ", " ") in page


def test_the_worked_solution_shows_each_pass_and_which_way_a_test_went(tmp_path):
    loop = "    half = 64\n    for _ in range(3):\n        half = half / 2\n"
    loop += "    if half > 9:\n        pass\n"
    set_class(tmp_path, ("def safe(surface):\n", "def safe(surface):\n" + loop))
    page = next(tmp_path.glob("class/instructor/solutions/*")).read_text("utf-8")
    text = " ".join(re.sub("<[^>]+>", " ", page).split())
    assert "= 16 / 2 = 8 Earlier passes: 32; 16" in text and "8 &gt; 9 which is false" in text
