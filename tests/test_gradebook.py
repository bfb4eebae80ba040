"""The gradebook, against small models of the importers' rules. No live platform was tried."""

import csv
import html
import io
import re
from pathlib import Path

import pytest
from openpyxl import Workbook, load_workbook

from insulation_lib import InputError
from insulation_lib.course.gradebook import check_gradebook, write_gradebook
from insulation_lib.course.roster import read_roster

SAMPLES = Path(__file__).parent / "samples" / "rosters"
MOODLE, CANVAS = (
    (SAMPLES / name).read_bytes()
    for name in ("moodle-grading-worksheet.csv", "canvas-gradebook.csv")
)
FEEDBACK = '=1+1; T <=-5 °C & "k\\"\n<script>x</script>;=2'
ENGLISH = ("Identifier", "Grade", "Last modified (grade)", "Feedback comments", "Participant ", ".")
PORTUGUESE = (
    "Identificador", "Nota", "Última modificação (nota)", "Comentários de feedback",
    "Participante", ",",
)  # fmt: skip
MOODLE_PT = (
    '\ufeffIdentificador,"Nome completo","Endereço de email",Nota,"Nota máxima","Nota pode ser '
    'alterada","Última modificação (nota)","Comentários de feedback"\n'
    'Participante1,"Ana Prado",a@x.br,"50,00","100,00",Sim,"segunda-feira, 2 mar. 2026, 10:00",Oi\n'
    'Participante2,"Rui Sá",r@x.br,,"100,00",Não,-,\n'
    'Participante3,"Eva Reis",e@x.br,"70,00","100,00",Sim,-,"<p>a\r\n""b"" ,c</p>"\n'
).encode()
BLACKBOARD = (
    '"Last Name"\t"First Name"\t"Username"\t"Student ID"\t"Total [Total Pts: up to 20 Score] |1"\t'
    '"Pipes [Total Pts: 20 Score] |77"\t"Feedback to Learner"\t"Feedback Format"\r\n'
    '"Prado"\t"Ana"\t"ana"\t"011"\t""\t"Needs Grading"\t""\t"SMART_TEXT"\r\n'
    '"Sá, Jr."\t"Rui"\t"rui"\t"022"\t""\t""\t""\t""\r\n'
)


@pytest.fixture
def write(tmp_path):
    """Give the first students these totals out of 14. Returns the file and the remarks."""

    def run(content, *totals, name="back.csv", title="Pipe work", text=FEEDBACK, **columns):
        roster = read_roster(content, columns=columns)
        marks = {key: (total, text) for key, total in zip(roster.students, totals, strict=False)}
        remarks = write_gradebook(roster, tmp_path / name, marks, out_of=14, title=title)
        return (tmp_path / name).read_bytes(), " ".join(remarks)

    return run


def rows_of(text, delimiter=","):
    return list(csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, strict=True))


def shown(markup):
    """The text that a browser shows for a paragraph."""
    return html.unescape(re.sub(r"<[^>]*>", "", markup.replace("<br>", "\n")))


def moodle_imports(content, language, maximum):
    """UTF-8 and commas, three exact headers in row 1, rows of one length, marks in range."""
    identifier, grade, modified, comments, prefix, decimal = language
    header, *rows = rows_of(content.decode("utf-8-sig").strip())
    assert {identifier, grade, modified} <= set(header)
    assert b'\\"' not in content  # PHP would not end the field there
    taken = {}
    for row in (dict(zip(header, cells, strict=True)) for cells in rows):
        if row[grade]:
            mark = float(re.match(r"[\d.]*", row[grade].replace(decimal, "."))[0])
            if 0 <= mark <= maximum:
                taken[int(row[identifier][len(prefix) :])] = mark, shown(row[comments])
    return taken


def canvas_imports(content):
    """Returns {column: (points, {Canvas id: mark})}. A byte-order mark stays in the first cell."""
    text = content.decode()
    widths = {
        d: {len(rows_of(x, d)[0]) for x in text.replace('"', "").splitlines()[:3]} for d in ";,"
    }
    delimiter = ";" if len(widths[";"]) == 1 and min(widths[";"]) > 1 else ","
    header, *rows = rows_of(text, delimiter)
    own = 2 if header[:2] == ["LastName", "FirstName"] else 1
    assert (own == 2 or "Student" in header[0]) and header[own] == "ID"
    points = next(row for row in rows if "Points Possible" in row[0])

    def number(cell):
        return float(cell.replace(",", ".")) if cell[0].isdigit() else cell

    return {
        header[i]: (number(points[i]), {int(r[own]): number(r[i]) for r in rows if r[own] and r[i]})
        for i in range(header.index("Section") + 1, len(header))
        if not re.search("(Current|Final) (Score|Points|Grade)", header[i])
    }


def test_moodle_takes_the_marks_and_shows_the_feedback_as_text(write):
    content, remarks = write(MOODLE, 12.5, 0)
    assert moodle_imports(content, ENGLISH, 14) == {7101: (12.5, FEEDBACK), 7102: (0, FEEDBACK)}
    assert not re.search(r'[,;]["\s]*[=+@]', content.decode())
    for old, new in zip(rows_of(MOODLE.decode()), rows_of(content.decode()), strict=True):
        assert old[:4] + old[5:9] == new[:4] + new[5:9]
    assert content.splitlines(True)[::3] == MOODLE.splitlines(True)[::3]
    assert "2 of 3 students" in remarks
    assert not re.search("scaled|replaced|locked|grading date", remarks)


def test_moodle_in_portuguese_is_scaled_and_has_decimal_commas(write):
    content, remarks = write(MOODLE_PT, 12.5, 14)
    taken = moodle_imports(content, PORTUGUESE, 100)
    assert {who: mark for who, (mark, _) in taken.items()} == {1: 89.29, 2: 100, 3: 70}
    assert b',"89,29","100,00",Sim,"segunda-feira, 2 mar. 2026, 10:00",' in content
    assert content.endswith(MOODLE_PT[MOODLE_PT.index(b"Participante3") :])
    for remark in (
        "scaled from a maximum of 14 to 100.",
        "The earlier mark was replaced for Ana Prado.",
        "The earlier feedback was replaced for Ana Prado.",
        "the locked grade of Rui Sá.",
        "a grading date for Ana Prado.",
    ):
        assert remark in remarks


def test_a_worksheet_saved_again_by_a_brazilian_excel_still_goes_to_an_english_moodle(write):
    saved = MOODLE.decode("utf-8-sig").replace(",", ";").replace("14.00", "14,00").encode("cp1252")
    content, _ = write(b"Turma A\r\n\r\n" + saved, 12.5)
    assert moodle_imports(content, ENGLISH, 14) == {7101: (12.5, FEEDBACK)}
    assert "João" in content.decode()


def test_rounding_does_not_pass_the_maximum(write):
    content, _ = write(MOODLE.replace(b"14.00", b"6.66667"), 14)
    assert moodle_imports(content, ENGLISH, 6.66667)[7101][0] == 6.66667


def test_canvas_gets_the_same_bytes_but_for_the_marks(write):
    content, remarks = write(CANVAS, 12.5, 0)
    assert canvas_imports(content) == {"Insulation (881)": (14, {7101: 12.5, 7102: 0})}
    expected = CANVAS.replace(b"aquintela,TQ084 A,", b"aquintela,TQ084 A,12.5")
    assert content == expected.replace(b"jvarzim,TQ084 A,", b"jvarzim,TQ084 A,0")
    assert "no column for feedback" in remarks


def test_canvas_with_several_assignments_is_never_a_guess(write):
    text = (
        "\ufeffLastName;FirstName;ID;SIS Login ID;Section;Quiz (1);Pipes (2);Final Score (2026)\n"
        "    Points Possible;;;;;5,00;10,00;(somente leitura)\n"
        "Prado;Ana;1;ana;A;4,50;;90,00\nSá;Rui;2;rui;A;;EX;\n"
    ).encode()
    with pytest.raises(InputError, match=r'--column mark="Quiz" or --column mark="Pipes"\.'):
        write(text, 10.5)
    for choice in ({"mark": "Pipes"}, {"mark": "Pipes (2)"}, {"mark": "G"}, {"title": "pipes"}):
        content, remarks = write(text, 10.5, 7, **choice)
        assert canvas_imports(content) == {
            "Quiz (1)": (5, {1: 4.5}),
            "Pipes (2)": (10, {1: 7.5, 2: "EX"}),
        }
        assert b";4,50;7,5;" in content and "(excused) for Rui Sá" in remarks
    with pytest.raises(InputError, match="Canvas does not import marks from 'Final Score"):
        write(text, 10.5, mark="H")


def test_the_only_assignment_is_not_overwritten_if_it_has_marks(write):
    text = CANVAS.replace(b"adorvalho,TQ084 A,", b"adorvalho,TQ084 A,9.00")
    with pytest.raises(InputError, match=r'already has marks.*--column mark="Insulation"'):
        write(text, 7)
    content, _ = write(text, 7, mark="Insulation")
    assert canvas_imports(content) == {"Insulation (881)": (14, {7101: 7, 7103: 9})}


def test_canvas_without_an_assignment_gets_a_new_one_with_its_points(write):
    text = b"Student,ID,SIS Login ID,Section\n    Points Possible,,,\nAna,1,ana,A\nRui,2,rui,A\n"
    content, _ = write(text, 7)
    assert canvas_imports(content) == {"Pipe work": (14, {1: 7})}


@pytest.mark.parametrize(
    ("name", "encoding", "delimiter"),
    [("back.xls", "utf-16", "\t"), ("back.csv", "utf-8-sig", ",")],
)
def test_blackboard_keeps_its_usernames_column_ids_and_quotation_marks(
    write, name, encoding, delimiter
):
    content, _ = write(BLACKBOARD.encode("utf-16"), 10.5, name=name)
    text, old = content.decode(encoding), rows_of(BLACKBOARD, "\t")
    header, ana, rui = rows_of(text, delimiter)
    assert (header, ana[:5], rui) == (old[0], old[1][:5], old[2])
    assert (ana[5], shown(ana[6]), ana[7]) == ("15", FEEDBACK, "HTML")
    assert f'{delimiter}"15"{delimiter}' in text


def test_classroom_is_scaled_to_its_points_row(write):
    text = (SAMPLES / "classroom.csv").read_bytes().replace(b",14", b",100")
    content, remarks = write(text, 7)
    assert content == text.replace(b"aquintela@example.edu,", b"aquintela@example.edu,50")
    assert "To get a file to upload" in remarks


def test_sigaa_asks_for_the_unit_and_keeps_each_cell_in_its_place(write):
    sigaa = SAMPLES / "sigaa.xls"
    with pytest.raises(InputError, match=r'--column mark="Unid\. 2"'):
        write(sigaa, 7, name="back.xlsx")
    content, remarks = write(sigaa, 10.5, name="back.xlsx", mark="Unid. 2")
    sheet = load_workbook(io.BytesIO(content)).active
    assert [c.value for c in sheet[13]][1:6] == ["20260011", "ANA QUINTELA PRADO", "-", 7.5, "-"]
    assert (sheet["B2"].value, sheet["E14"].value) == ("PLANILHA DE NOTAS", "-")
    assert "10 was assumed" in remarks and "replaced" not in remarks
    content, _ = write(sigaa, 10.5, mark="E")
    assert rows_of(content.decode())[12][1:6] == ["20260011", "ANA QUINTELA PRADO", "-", "7.5", "-"]


def test_a_plain_list_gets_a_new_column_and_text_stays_text(write):
    text = 'Turma A\nid;nome;obs\n="007"; João ;\n\n8;Rui\n'.encode("cp1252")
    content, _ = write(text, 12.5, title="=x", text="=1+1", feedback="obs")
    assert content.decode() == (
        "\ufeffTurma A\nid;nome;obs;'=x\n=\"007\"; João ;'=1+1;12,5\n\n8;Rui;;\n"
    )


def test_a_workbook_keeps_its_formulas_and_other_sheets(write):
    book, file = Workbook(), io.BytesIO()
    for row in (["id", "name", "Nota", "Feedback", "Half"], ["007", "=Ana", None, None, "=C2/2"]):
        book.active.append(row)
    book.active["B2"].data_type = "s"
    book.create_sheet("Notes")["A1"] = "kept"
    book.save(file)
    back = load_workbook(io.BytesIO(write(file.getvalue(), 12.5, name="back.xlsx")[0]))
    assert [(cell.value, cell.data_type) for cell in back.active[2]] == [
        ("007", "s"), ("=Ana", "s"), (12.5, "n"), (FEEDBACK, "s"), ("=C2/2", "f"),
    ]  # fmt: skip
    assert back["Notes"]["A1"].value == "kept"
    assert rows_of(write(file.getvalue(), 12.5)[0].decode())[1][:3] == ["007", "'=Ana", "12.5"]


@pytest.mark.parametrize(
    ("content", "name", "columns", "message"),
    [
        (MOODLE, "roster.csv", {}, "never overwritten"),
        (MOODLE, "link.csv", {}, "never overwritten"),
        (MOODLE, "other.csv", {}, "never overwritten"),
        (MOODLE, "back.xlsx", {}, r"must end in \.csv\."),
        (MOODLE, "no/back.csv", {}, "does not exist"),
        (MOODLE, "folder.csv", {}, "is a folder"),
        (MOODLE, "back.csv", {"mark": "Identifier"}, "has another use"),
        (MOODLE, "back.csv", {"feedback": "Grade"}, "has another use"),
        (MOODLE, "back.csv", {"feedback": "Last modified (grade)"}, "has another use"),
        (CANVAS.replace(b"Student,ID", b"ID,Student"), "back.csv", {"name": "B"}, "as it exported"),
        (MOODLE.replace(b"Maximum Grade", b"Scale"), "back.csv", {}, "grade type to Point"),
        (BLACKBOARD.replace("20 Score] |77", "20 Letter] |77").encode(), "b.xls", {}, "as a score"),
        ((SAMPLES / "sigaa.xls").read_bytes(), "back.xls", {}, r"\.csv or \.xlsx\."),
    ],
    ids=lambda value: "" if isinstance(value, bytes) else None,
)
def test_what_cannot_be_written_is_refused_first(tmp_path, content, name, columns, message):
    source, other = tmp_path / "roster.csv", tmp_path / "other.csv"
    source.write_bytes(content)
    other.touch()
    (tmp_path / "link.csv").hardlink_to(source)
    (tmp_path / "folder.csv").mkdir()
    roster = read_roster(source, columns=columns)
    with pytest.raises(InputError, match=message):
        check_gradebook(roster, tmp_path / name, title="Pipe work", inputs=[other])
    assert source.read_bytes() == content and len(list(tmp_path.iterdir())) == 4
