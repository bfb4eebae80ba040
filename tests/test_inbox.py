"""Hand-ins as they come: in a platform's zip, as a notebook, or under someone else's id."""

import io
import json
import zipfile
from pathlib import Path

import nbformat
import pytest
from refresh_notebooks import execute

import insulation_lib as ins
from insulation_lib import course
from insulation_lib.course import inbox

SAMPLES = Path(__file__).parent / "samples/hand-ins"
NAMES = {
    "20260011": "Ana Quintela Prado",
    "20260022": "João Varzim Leal",
    "20260033": "Ana D'Orvalho",
}
ANA, JOAO, OTHER_ANA = NAMES
ROSTER = ("id,name\n" + "\n".join(map(",".join, NAMES.items()))).encode()
FOLDER = "João Varzim Leal_7102_assignsubmission_file/"


def work(student, name=None, lines=("warm",), **changes):
    record = json.loads((Path(__file__).parent / "stored/hand_in_v1.json").read_text("utf-8"))
    record |= {"student": student, "name": NAMES[student] if name is None else name, "answers": {}}
    record["terms"]["hours"] = None
    record["choices"] = {line: {"material": "rock wool", "jacket": 0.1} for line in lines}
    return json.dumps(record | changes).encode()


def zipped(files):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return content.getvalue()


def grade(tmp_path, files, roster=ROSTER):
    (tmp_path / "all.zip").write_bytes(zipped(files))
    grades = course.grade(tmp_path / "all.zip", roster, course="TQ084")
    assert [path.name for path in tmp_path.iterdir()] == ["all.zip"]
    return grades


@pytest.mark.parametrize(
    ("name", "statuses"),
    [
        ("moodle", ["graded"] * 3),
        ("wrong-kinds", ["graded", "not read", "not read"]),
        ("classmates-id", ["graded; disputed", "disputed", "missing"]),
    ],
)
def test_the_platforms_zip_gives_the_same_as_its_folder(tmp_path, name, statuses):
    zipfile.ZipFile(SAMPLES / f"{name}.zip").extractall(tmp_path)
    for source in (SAMPLES / f"{name}.zip", tmp_path):
        marks = course.grade(source, ROSTER, course="TQ084").marks
        assert marks.status.tolist() == statuses and marks.total[0] >= 3
        assert marks.total.notna().tolist() == [s.startswith("graded") for s in statuses]


@pytest.mark.parametrize(
    ("place", "name"),
    [
        ("x.json", "João Varzim Leal"),
        ("x.json", "JOAO LEAL"),
        (FOLDER + "x.json", None),
        ("João Leal_7102_assignsubmission_file_x.json", ""),
        ("varzimlealjoao_7102_55_hand-in_20260011_ana-quintela-prado.json", None),
        ("Trabalho_20260022_attempt_2026-03-01_hand-in_20260011_ana.json", None),
        ("20260022/x.json", None),
    ],
)
def test_a_file_that_points_to_two_students_is_graded_for_neither(tmp_path, place, name):
    later = work(ANA, name, lines=("warm", "hot"), saved="2030-01-01T00:00:00+00:00")
    grades = grade(tmp_path, {"own.json": work(ANA), place: later})
    assert grades.marks.total.fillna(-1).tolist() == [1, -1, -1]
    assert grades.marks.status[1] == "disputed"
    assert all(NAMES[who] in grades.problems.detail[0] for who in (ANA, JOAO))


@pytest.mark.parametrize("name", ["Ana", "ana prado", "PRADO, Ana Quintela", "", "Ana Q. Prado"])
def test_a_name_written_another_way_is_no_dispute(tmp_path, name):
    files = {"Ana Quintela Prado_7101_assignsubmission_file/Turma 2026/x.json": work(ANA, name)}
    assert grade(tmp_path, files).marks.status[0] == "graded"


def test_two_students_with_one_name_are_told_apart_by_the_platforms_number(tmp_path):
    roster = (
        b"Identifier,Full name,ID number\n"
        b"Participant 7101,Rui Leal,20260011\nParticipant 7102,Rui Leal,20260022"
    )
    files = {
        f"Rui Leal_{n}_assignsubmission_file/x.json": work(ANA, "Rui Leal") for n in (7101, 7102)
    }
    assert grade(tmp_path, files, roster).marks.status.tolist() == ["graded; disputed", "disputed"]


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("foto.jpg", b"\xff\xd8", "a .jpg file"),
        ("t.rar", b"Rar!", "ask for a zip"),
        ("t.zip", b"PK\x03\x04 cut", "not a whole zip"),
        ("t.zip", zipped({}), "empty zip"),
        ("t.zip", zipped({"a.zip": zipped({"b.zip": zipped({"x.json": work(JOAO)})})}), "too deep"),
        ("t.zip", zipped({"x.json": b" " * 40_000_000}), "over 1 MB"),
        ("t.zip", zipped({f"{n}.pdf": b"" for n in range(2001)}), "over 2000 files"),
        ("x.json", work(JOAO)[:150], "not whole JSON"),
        ("x.ipynb", b"[]", "not a notebook"),
        ("x.json", work(JOAO, course="OTHER"), "is for OTHER"),
        ("x.json", work(JOAO).replace(b"20260022", b"2026022"), "Its id is 2026022"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_something_unreadable_is_shown_with_its_cause_and_not_as_missing(
    tmp_path, name, content, cause
):
    grades = grade(tmp_path, {FOLDER + name: content, "a.json": work(ANA)})
    assert grades.marks.total[0] == 1 and cause in grades.problems.detail[0]
    assert grades.problems[grades.problems.problem == "missing"]["where"].tolist() == [OTHER_ANA]


def test_one_students_zip_cannot_use_up_anothers_allowance(tmp_path, monkeypatch):
    monkeypatch.setattr(inbox, "MOST_INNER_BYTES", 100_000)
    heavy = zipped({f"{n}.txt": b" " * 60_000 for n in range(5)})
    grades = grade(tmp_path, {FOLDER + "t.zip": heavy, "z.zip": zipped({"x.json": work(ANA)})})
    assert grades.marks.total[0] == 1 and "unpacks to over" in repr(grades)


@pytest.mark.parametrize(
    "name", ["x.json.txt", "x (1).JSON", "x", "../../x.json", "/abs/x.json", "a\\b\\x.json"]
)
def test_a_renamed_hand_in_is_found_and_a_data_sheet_beside_it_is_no_problem(tmp_path, name):
    files = {name: work(JOAO), FOLDER + "sheet.pdf": b"%PDF", "__MACOSX/._x.json": b"\0"}
    assert grade(tmp_path, files).marks.status[1] == "graded"


def test_control_characters_are_not_printed_and_a_wrong_path_is_named(tmp_path):
    assert "\x1b" not in repr(grade(tmp_path, {"\x1b[2J.json": work(ANA, course="\x1b")}))
    (tmp_path / "cut.zip").write_bytes((tmp_path / "all.zip").read_bytes()[:50])
    for name, message in {"cut.zip": "whole zip", "absent": "does not exist"}.items():
        with pytest.raises(ins.InputError, match=message):
            course.grade(tmp_path / name, ROSTER, course="TQ084")


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    """João's notebook after Run All, with one answer typed and one computed."""
    folder = tmp_path_factory.mktemp("class")
    course.write_worksheets(f"id,name\n{JOAO},{NAMES[JOAO]}".encode(), folder, course="TQ084")
    notebook = nbformat.read(next(folder.glob("students/*")), as_version=4)
    for old, new in {
        '"warm", material=None, jacket=None': '"warm", material="rock wool", jacket=0.1',
        '"hot.bare_loss", None': '"hot.bare_loss", "2,5 kW"',
        'cost", None': 'cost", 2.5 * sheet.problem.hours * sheet.problem.energy_price',
        'r"""\n': 'r"""\nMeu relatório',
    }.items():
        for cell in notebook.cells:
            cell.source = cell.source.replace(old, new)
    return nbformat.writes(execute(notebook, folder)), next(folder.glob("*.json")).read_bytes()


def test_the_saved_notebook_gets_the_marks_of_its_json(tmp_path, saved):
    notebook, record = saved
    marks = [
        grade(tmp_path, files).marks.drop(columns="file").iloc[1].to_dict()
        for files in (
            {"x.ipynb": notebook},
            {"x.json": record},
            {"x.ipynb": notebook, "x.json": record},
        )
    ]
    assert marks[0] == marks[1] == marks[2]
    assert (marks[0]["status"], marks[0]["total"], marks[0]["report"]) == (
        "graded",
        2,
        "Meu relatório",
    )


def test_a_notebook_is_never_run_and_what_was_typed_last_counts(tmp_path, saved):
    notebook = nbformat.reads(
        saved[0].replace('rock wool\\", jacket', 'PUR\\", jacket'), as_version=4
    )
    notebook.cells.pop()  # the student never ran the cell that hands in
    notebook.cells.append(nbformat.v4.new_code_cell(f"open({str(tmp_path / 'ran')!r}, 'w')"))
    marks = grade(tmp_path, {"x.ipynb": nbformat.writes(notebook)}).marks.iloc[1]
    assert (marks["warm.choice"], marks["hot.bare_cost"], marks.report) == (0, 1, "Meu relatório")
    for cell in notebook.cells:
        cell.update({"outputs": []} if "outputs" in cell else {})
    grades = grade(tmp_path, {"x.ipynb": nbformat.writes(notebook)})
    assert grades.marks.status[1] == "not read" and "outputs were cleared" in repr(grades)


def test_marks_go_back_to_moodle_from_its_own_zip(tmp_path):
    roster = (
        "Identifier,Full name,ID number,Grade,Maximum Grade,Last modified (grade),"
        "Feedback comments\n"
        f"Participant 7102,{NAMES[JOAO]},{JOAO},,28.00,-,\n"
    )
    (tmp_path / "all.zip").write_bytes(zipped({FOLDER + "x.json": work(JOAO)}))
    course.grade(
        tmp_path / "all.zip", roster.encode(), course="TQ084", gradebook=tmp_path / "up.csv"
    )
    row = (tmp_path / "up.csv").read_text("utf-8-sig").splitlines()[1]
    assert float(row.split(",")[3]) == 2 and "warm.choice: 1 of 1" in row


def test_a_class_set_by_canvas_ids_is_still_graded_by_them(tmp_path):
    roster = b'Student,ID,SIS User ID\n"Quintela Prado, Ana",7101,20260011'
    grades = grade(tmp_path, {"x.json": work(ANA).replace(b"20260011", b"7101")}, roster)
    assert grades.marks.loc[0, ["id", "total"]].tolist() == ["7101", 1]
