"""From roster to grades, and the files that must open in every release."""

import json
import shutil
from pathlib import Path

import nbformat
import openpyxl
import pandas as pd
import pytest
from refresh_notebooks import execute

import insulation_lib as ins
from insulation_lib import course
from insulation_lib.cli import main
from insulation_lib.course.hand_in import read_hand_in

STORED = Path(__file__).parent / "stored"
ODD_NAME = '=João "Zé" D\'Ávila/../\\n""" <b>'
ROSTER = "Turma A\nMatrícula;Nome\n007;Ana\n7;{}\na/1;Rui\na-1;Rui\n".format(
    '"' + ODD_NAME.replace('"', '""') + '"'
)


def run(*arguments):
    return main(list(map(str, arguments)))


@pytest.fixture
def roster(tmp_path):
    (tmp_path / "roster.csv").write_bytes(ROSTER.encode("cp1252"))
    return tmp_path / "roster.csv"


def fill_in(path, row, slips, folder):
    """Do what a student does: replace each None, and run the notebook."""
    notebook = nbformat.read(path, as_version=4)
    answers = {column.split()[0]: value for column, value in row.filter(regex=r"\)$").items()}
    for cell in notebook.cells:
        for line in ("hot", "warm", "cold"):
            choice = f"material={row[f'{line}.material']!r}, jacket={row[f'{line}.jacket']!r}"
            cell.source = cell.source.replace(
                f'"{line}", material=None, jacket=None', f'"{line}", {choice}'
            )
        for task, value in answers.items():
            typed = f"{value * slips.get(task, 1):.1f}".replace(".", ",")
            cell.source = cell.source.replace(f'"{task}", None', f'"{task}", "{typed}"')
        cell.source = cell.source.replace('r"""\n', 'r"""\n=Meu relatório')
    execute(notebook, folder)


def test_the_whole_way_with_a_made_up_class(tmp_path, roster, capsys):
    out, hand_ins = tmp_path / "class", tmp_path / "hand-ins"
    assert run("worksheets", roster, "--course", "TQ084", "--out", out, "--hours", 8000) == 0
    notebooks = sorted((out / "students").iterdir())
    assert len({path.name.lower() for path in notebooks}) == 4
    key = pd.read_excel(out / "instructor/key.xlsx", dtype={"id": str}, index_col="id")
    assert list(key.index) == ["007", "7", "a/1", "a-1"] and set(key.hours) == {8000}

    hand_ins.mkdir()
    fill_in(notebooks[0], key.loc["007"], {}, hand_ins)
    slips = {
        "hot.bare_loss": 1000,
        "warm.bare_loss": 1 / key.loc["7", "warm.length"],
        "warm.critical_radius": 0.88,
    }
    fill_in(notebooks[1], key.loc["7"], slips, hand_ins)
    ana, joao = sorted(hand_ins.glob("*.json"))
    assert "Meu relatório" in joao.with_suffix(".html").read_text("utf-8")
    record = json.loads(ana.read_text("utf-8"))
    for name, changes in {
        "earlier": {"saved": "2020-01-01T00:00:00+00:00", "answers": {}},
        "elsewhere": {"course": "OTHER"},
        "stranger": {"student": "999"},
    }.items():
        (hand_ins / f"{name}.json").write_text(json.dumps(record | changes))
    (hand_ins / "cut.json").write_bytes(ana.read_bytes()[:200])
    trap = nbformat.v4.new_code_cell(f"open({str(tmp_path / 'ran')!r}, 'w')")
    nbformat.write(nbformat.v4.new_notebook(cells=[trap]), hand_ins / "work.ipynb")

    marks = tmp_path / "marks.xlsx"
    assert (
        run(
            "grade",
            hand_ins,
            "--roster",
            roster,
            "--course",
            "tq084",
            "--out",
            marks,
            "--worksheets",
            out,
        )
        == 0
    )
    assert "4 of 4" in capsys.readouterr().err and not (tmp_path / "ran").exists()
    sheets = pd.read_excel(marks, sheet_name=None, dtype={"id": str})
    graded = sheets["marks"].set_index("id")
    assert graded.total.fillna(-1).to_dict() == {"007": 14, "7": 11.5, "a/1": -1, "a-1": -1}
    assert list(graded.loc["7", ["name", "report"]]) == [ODD_NAME, "=Meu relatório"]
    assert "per metre" in graded.loc["7", "warm.bare_loss feedback"]
    assert sorted(sheets["problems"].problem) == [
        "damaged", "doubled", "missing", "missing", "not on the roster", "not read", "wrong course",
    ]  # fmt: skip
    assert list(sheets["slips"].slip) == ["a factor of 1000", "per metre for the whole line"]
    assert len(openpyxl.load_workbook(marks)["slips"]._charts) == 1


def test_a_late_student_changes_nothing_else(tmp_path, roster):
    out, terms = tmp_path / "class", course.Terms(years=3)
    course.write_worksheets(roster, out, course="A", terms=terms)
    key_before = pd.read_excel(out / "instructor/key.xlsx")
    next((out / "students").iterdir()).write_text("work in progress")
    before = {path: path.read_bytes() for path in (out / "students").iterdir()}
    assert "1 written, 1 kept" in course.write_worksheets(
        b"id,name\n9,Late\n007,Ana Maria", out, course="a"
    )
    assert {path: path.read_bytes() for path in before} == before
    assert "Terms(years=3.0)" in (out / "students/worksheet_9_late.ipynb").read_text("utf-8")
    key = pd.read_excel(out / "instructor/key.xlsx")
    pd.testing.assert_frame_equal(key.iloc[:4, 2:], key_before.iloc[:, 2:])

    (out / "instructor/key.xlsx").write_text("the instructor's notes")
    assert "key (2).xlsx" in course.write_worksheets(roster, out, course="A")
    assert (out / "instructor/key.xlsx").read_text() == "the instructor's notes"
    for other in ({"course": "B"}, {"course": "A", "terms": course.Terms(years=4)}):
        with pytest.raises(ins.InputError, match="another folder"):
            course.write_worksheets(roster, out, **other)


def test_the_key_is_not_overwritten_and_lost_zeros_are_pointed_out(tmp_path):
    course.write_worksheets(b"id,name\n7,Ana", tmp_path, course="TQ084")
    with pytest.raises(ins.InputError, match="class's key"):
        course.grade(
            tmp_path, b"id,name\n7,Ana", course="TQ084", out=tmp_path / "instructor/key.xlsx"
        )
    shutil.copy(STORED / "hand_in_v1.json", tmp_path)
    assert "zeros lost" in repr(course.grade(tmp_path, b"id,name\n7,Ana", course="TQ084"))


def test_a_hand_in_says_when_its_folder_is_missing_or_its_report_is_old(tmp_path):
    work = course.Worksheet("TQ084", "007")
    said = work.choose("warm", material="rock wool", jacket=0.1, price_per_m3="R$ 4.100,00/m³")
    assert "price_per_m3 = 4100 R$/m³" in said.message
    work.answer("warm.thickness", 50)
    with pytest.raises(ins.InputError, match="does not exist"):
        work.hand_in(folder=tmp_path / "absent")
    assert "out of date" not in work.hand_in(folder=tmp_path).message
    work.answer("warm.thickness", None)
    assert "out of date" in work.hand_in(folder=tmp_path).message


def grade_one(folder, **terms):
    return course.grade(
        folder, b"id,name\n007,Ana", course="TQ084", terms=course.Terms(hours=8000, **terms)
    )


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_version_1_hand_in_opens_whole_and_keeps_its_marks(tmp_path, encoding):
    (tmp_path / "x.json").write_text((STORED / "hand_in_v1.json").read_text("utf-8"), encoding)
    hand_in = read_hand_in((tmp_path / "x.json").read_bytes())
    assert (hand_in.name, hand_in.report) == (
        "Ana Exemplo",
        "Relatório de exemplo.\nSegunda linha.",
    )
    assert (len(hand_in.choices["hot"]), len(hand_in.answers)) == (6, 11)
    grades = grade_one(tmp_path)
    assert (grades.marks.total[0], list(grades.slips.slip)) == (12, ["kcal/h for watts"])


def test_a_version_1_class_folder_takes_a_late_student(tmp_path):
    (tmp_path / "instructor").mkdir()
    shutil.copy(STORED / "class_v1.json", tmp_path / "instructor/class.json")
    course.write_worksheets(b"id,name\n008,Rui", tmp_path, course="TQ084")
    assert pd.read_excel(tmp_path / "instructor/key.xlsx").hours.tolist() == [8000, 8000]


def altered(folder, changes):
    record = json.loads((STORED / "hand_in_v1.json").read_text("utf-8"))
    (folder / "x.json").write_text(json.dumps(record | changes))
    return folder


def test_a_student_cannot_widen_their_own_tolerance(tmp_path):
    grades = grade_one(altered(tmp_path, {"terms": {"hours": 8000, "tolerance": 0.5}}))
    assert (grades.marks.total[0], grades.marks.status[0]) == (
        12,
        "graded; other terms; unreadable answers",
    )
    assert grade_one(tmp_path, tolerance=0.5).marks.total[0] == 13


@pytest.mark.parametrize(
    "changes",
    [
        {"version": 2},
        {"student": 7},
        {"student": ""},
        {"saved": "soon"},
        {"terms": {"x": 1}},
        {"choices": {"hot": 1}},
        {"answers": []},
    ],
    ids=str,
)
def test_a_damaged_hand_in_is_listed(tmp_path, changes):
    named = isinstance(changes.get("student", "007"), str) and changes.get("student") != ""
    expected = ["damaged"] if named else ["damaged", "missing"]
    assert list(grade_one(altered(tmp_path, changes)).problems.problem) == expected


@pytest.mark.parametrize(
    "odd",
    [float("nan"), 10**400, [1, 2], {"a": 1}, True, "__import__('os')", "\ud800"],
    ids=lambda odd: ascii(odd)[:12],
)
def test_odd_values_lose_their_marks_and_stop_nothing(tmp_path, odd):
    choices = {
        "hot": {"material": odd, "jacket": odd},
        "cold": {"material": "PUR", "jacket": 1, "conductivity": odd},
    }
    answers = dict.fromkeys(["hot.bare_loss", "hot.thickness", "cold.thickness"], odd)
    folder = altered(tmp_path, {"choices": choices, "answers": answers})
    grades = course.grade(folder, b"id,name\n007,A", course="TQ084", out=tmp_path / "marks.csv")
    assert grades.marks.total[0] == 0


def test_an_oversized_hand_in_is_not_called_broken_json(tmp_path):
    (tmp_path / "big.json").write_text(json.dumps({"report": "x" * 1_000_000}))
    grades = course.grade(tmp_path, b"id,name\n007,Ana", course="TQ084")
    assert grades.problems.detail[0] == "It is over 1 MB."
