"""Rosters as the platforms export them. All the people are invented."""

import io
from datetime import date
from pathlib import Path

import pytest
from openpyxl import Workbook

from insulation_lib import InputError, course
from insulation_lib.course.roster import read_roster

SAMPLES = Path(__file__).parent / "samples" / "rosters"
NAMES = ["Ana Quintela Prado", "João Varzim Leal", "Ana D'Orvalho"]
NUMBERS = ["20260011", "20260022", "20260033"]
LOGINS = ["aquintela", "jvarzim", "adorvalho"]
EMAILS = [f"{login}@example.edu" for login in LOGINS]


def read(text, **options):
    return read_roster(text.encode(), **options)


def ids(roster):
    return [student.id for student in roster.students.values()]


def skipped(roster):
    return [int(remark.split()[1]) for remark in roster.remarks if " was skipped: " in remark]


def export(header, row, *more):
    """The class of three, with `row` as the pattern of each student's line."""
    lines = [
        row.format(first=name.split()[0], last=name.split(" ", 1)[1], n=n, login=login, k=7101 + i)
        for i, (name, n, login) in enumerate(zip(NAMES, NUMBERS, LOGINS, strict=True))
    ]
    return "\r\n".join([header, *lines, *more]) + "\r\n"


def workbook(**sheets):
    book, file = Workbook(), io.BytesIO()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(file)
    return file.getvalue()


@pytest.mark.parametrize(
    ("file", "expected", "column", "rows"),
    [
        ("plain.csv", NUMBERS, "'id' (column A)", []),
        ("moodle-participants.csv", EMAILS, "'Email address' (column C)", []),
        ("moodle-participantes.csv", NUMBERS, "'Matrícula' (column C)", []),
        ("moodle-grading-worksheet.csv", EMAILS, "'Email address' (column C)", []),
        ("canvas-gradebook.csv", NUMBERS, "'SIS User ID' (column C)", [2, 3, 7]),
        ("classroom.csv", EMAILS, "'Email Address' (column C)", [2, 3]),
        ("sigaa.xls", NUMBERS, "'Matrícula' (column B)", []),
    ],
)
def test_each_platforms_export_gives_the_class(file, expected, column, rows):
    roster = read_roster(SAMPLES / file)
    names = [name.upper() for name in NAMES] if file == "sigaa.xls" else NAMES
    assert list(roster.students.values()) == list(zip(expected, names, strict=True))
    assert roster.remarks[0].startswith(f"The id is from {column}.")
    assert skipped(roster) == rows


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp1252", "utf-16"])
@pytest.mark.parametrize(
    ("text", "expected", "rows"),
    [
        (
            export(
                "First name,Last name,ID number,Email address,Groups",
                "{first},{last},{n},{login}@example.edu,",
            ),
            NUMBERS,
            [],
        ),
        (
            export(
                "Nome;Sobrenome;Número de identificação;Endereço de e-mail",
                "{first};{last};;{login}@example.edu",
            ),
            EMAILS,
            [],
        ),
        (
            export(
                'Identificador,"Nome completo","Identificação de usuário","Número de '
                'identificação",Status,Nota,"Nota máxima","Última modificação (nota)"',
                'Participante{k},"{first} {last}",{login},{n},Enviado,,"100,00",-',
            ),
            NUMBERS,
            [],
        ),
        (
            export(
                "Student;ID;SIS User ID;SIS Login ID;Section;RA (12)\n"
                "    Points Possible;;;;;10,00",
                "{last}, {first};{k};{n};{login};A;",
                "aluno, Testar;7999;;" + "0f" * 20 + ";A;",
            ),
            NUMBERS,
            [2, 6],
        ),
        (
            export(
                "Aluno,ID,ID do usuário SIS,ID de login SIS,Seção\nPontos possíveis,,,,",
                '"{last}, {first}",{k},{n},{login},A',
                '"Teste, Aluno de",7999,,0f3a9c,A',
            ),
            NUMBERS,
            [2, 6],
        ),
        (
            export("LastName,FirstName,ID,SIS Login ID,Section", "{last},{first},{k},{login},A"),
            LOGINS,
            [],
        ),
        (
            export(
                "Sobrenome,Nome,Endereço de e-mail,Tarefa\nData,,,1 mar\nPontos,,,10\n"
                "Média da turma,,,8",
                "{last},{first},{login}@example.edu,",
            ),
            EMAILS,
            [2, 3, 4],
        ),
        (
            export(
                '"Last Name"\t"First Name"\t"Username"\t"Student ID"\t"Last Access"',
                '"{last}"\t"{first}"\t"{login}"\t"{n}"\t""',
                '"Reis_PreviewUser"\t"Eva"\t"ereis_previewuser"\t""\t""',
            ),
            NUMBERS,
            [5],
        ),
        (
            export("Sobrenome,Nome,Nome do usuário,ID do aluno", "{last},{first},{login},"),
            LOGINS,
            [],
        ),
        (
            export(
                "Nome:,Eva Reis,E-mail:,ereis@example.edu\nMatrícula,Nome,Curso\nTurma A,,",
                "{n},{first} {last},EQ",
                "Matrícula,Nome,Curso",
                "Total de alunos:,3,",
                "Emitido em 01/03/2026,,",
            ),
            NUMBERS,
            [3, 7, 8, 9],
        ),
    ],
)
def test_other_exports_of_the_same_kinds(text, expected, rows, encoding):
    roster = read_roster(text.encode(encoding))
    assert list(roster.students.values()) == list(zip(expected, NAMES, strict=True))
    assert skipped(roster) == rows


def test_other_ids_say_whose_folder_a_file_is_in():
    moodle = read_roster(SAMPLES / "moodle-grading-worksheet.csv")
    assert moodle.other_ids[EMAILS[0]] == ("7101",)
    canvas = read_roster(SAMPLES / "canvas-gradebook.csv")
    assert canvas.other_ids[NUMBERS[1]] == ("jvarzim", "7102")


def test_the_email_serves_for_a_student_who_has_no_number():
    roster = read("Nome,Matrícula,Email\nAna,11,a@x.br\nRui,,r@x.br\nEva,-,e@x.br")
    assert ids(roster) == ["11", "r@x.br", "e@x.br"]
    assert "Row 3 has nothing in 'Matrícula' (column B), so its id is r@x.br" in roster.remarks[1]


def test_what_a_spreadsheet_adds_is_not_taken_for_an_id():
    text = "name,id,email\nAna,20260011.0,a@x.br\nRui,NaN,r@x.br\nTotal,20260011,"
    assert ids(read(text)) == ["20260011", "r@x.br"]
    assert ids(read(text, known={"20260011.0"})) == ["20260011.0", "r@x.br"]


def test_canvas_is_read_with_its_columns_in_another_order():
    roster = read('Section,SIS User ID,ID,Student\n,,,Points Possible\nA,11,7,"Sá, Rui, Jr."')
    assert list(roster.students.values()) == [("11", "Rui Sá Jr.")]


def test_staff_are_skipped_by_their_role_and_students_never_by_their_name():
    roster = read(
        "First name,Surname,ID number,Email address,Roles\n"
        "Eva,Reis,900,e@x.br,Non-editing teacher\n"
        'Rui,Sá,11,r@x.br,"Student, Tutor"\n'
        "Kimiko,Date,,k@x.br,Student\n"
        "Test,Student,12,t@x.br,Student\n"
        "Ana,Teste,,a@x.br,\n"
        "Aluno,Teste,,at@x.br,Student\n"
    )
    assert ids(roster) == ["11", "k@x.br", "12", "a@x.br"]
    assert skipped(roster) == [2, 7]
    assert "Eva Reis has the role 'Non-editing teacher'" in roster.remarks[-2]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("id,name,email\n007,Ana,a@x.br", [("007", "Ana")]),
        ("id,name,Número USP\n1,Ana,555", [("1", "Ana")]),
        ("Nome,Número de identificação,Matrícula\nAna,9,11", [("11", "Ana")]),
        ("R.A.;Aluna\n11;Ana", [("11", "Ana")]),
        ("studentId,fullName\n11,Ana", [("11", "Ana")]),
        ("Matrícula (GRR),Aluno,Nome\nGRR1,x,Ana", [("GRR1", "Ana")]),
        ('Student,ID,Section,Email\n"Prado, Ana",11,A,a@x.br', [("11", "Prado, Ana")]),
        ("name,id\nGrupo A,1\n,2", [("1", "Grupo A"), ("2", "")]),
        ("id,name,função\n1,Ana,Gerente\n2,Rui,Operador", [("1", "Ana"), ("2", "Rui")]),
    ],
)
def test_what_the_first_release_read_rightly_is_unchanged(text, expected):
    assert list(read(text).students.values()) == expected


@pytest.mark.parametrize(
    "header",
    ["Nº,Nome completo,E-mail,Matrícula", "N,Discente,x,N° Matrícula", ",Nome do estudante,,ID"],
)
def test_a_roster_ignores_other_columns(header):
    roster = read_roster(f"{header}\n1,Ana,a@example.org,0012".encode("utf-16"))
    assert list(roster.students.values()) == [("0012", "Ana")]


def test_a_class_keeps_the_ids_that_it_was_set_with():
    canvas = SAMPLES / "canvas-gradebook.csv"
    roster = read_roster(canvas, known={"7101", "7102"})
    assert ids(roster) == ["7101", "7102", "7103"]
    assert roster.remarks[1].startswith("'ID' (column B) has more of the ids")
    assert roster.other_ids["7101"] == (NUMBERS[0], LOGINS[0])
    assert ids(read_roster(canvas, known={*NUMBERS, "7101"})) == NUMBERS
    assert ids(read_roster(canvas, known={"someone else"})) == NUMBERS
    assert ids(read_roster(SAMPLES / "moodle-participantes.csv", known=EMAILS)) == EMAILS


@pytest.mark.parametrize("known", [["11", "22", "e@x.br"], ["11", "r@x.br", "e@x.br"]])
def test_a_student_who_got_a_number_later_keeps_the_email(known):
    roster = read("id,name,email\n11,Ana,a@x.br\n22,Rui,r@x.br\n33,Eva,e@x.br", known=known)
    assert ids(roster) == known


def test_a_known_id_is_not_taken_from_its_owner_or_from_a_row_count():
    assert ids(read("RA,ID,Nome\n1,2,Ana\n2,3,Rui", known={"2"})) == ["1", "2"]
    assert ids(read("Nº,RA,Nome\n7,007,Ana", known={"7"})) == ["007"]


def test_column_overrules_by_header_or_letter():
    canvas = SAMPLES / "canvas-gradebook.csv"
    for wanted in ("SIS Login ID", "sis login id", "D", "d"):
        assert ids(read_roster(canvas, columns={"id": wanted}, known=NUMBERS)) == LOGINS
    assert ids(read_roster(canvas, columns={"id": "ID"})) == ["7101", "7102", "7103"]
    text = "Lista\nCPF;Prenome;Família\n123;Ana;Prado"
    for first, last, number in (("Prenome", "Família", "CPF"), "BCA"):
        roster = read(text, columns={"id": number, "first_name": first, "last_name": last})
        assert list(roster.students.values()) == [("123", "Ana Prado")]


@pytest.mark.parametrize(
    ("text", "option", "columns", "expected"),
    [
        ("RA,Matrícula,Nome\n1,2,Ana", 'id="RA" or --column id="Matrícula"', {"id": "RA"}, "1"),
        ("id,Nome,Nome\n1,Ana,Rui", "name=B or --column name=C", {"name": "B"}, "1"),
        ("CPF,Nome\n1,Ana", "id=HEADER", {"id": "CPF"}, "1"),
        ("id,Pessoa\n1,Ana", "name=HEADER", {"name": "Pessoa"}, "1"),
        ("id,name,email\n0,Ana,a@x\n0,Rui,r@x", 'id="email"', {"id": "email"}, "a@x"),
    ],
)
def test_a_refusal_prints_the_option_that_settles_it(text, option, columns, expected):
    with pytest.raises(InputError, match=f"--column {option}"):
        read(text)
    assert ids(read(text, columns=columns))[0] == expected


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"ids": "A"}, "takes id, name"),
        ({"id": "CPF"}, r"no column 'CPF'.* id \(A\), name \(B\)"),
        ({"id": "x"}, r"'x' \(column C\) is empty"),
    ],
)
def test_a_wrong_column_option_is_refused(columns, message):
    with pytest.raises(InputError, match=message):
        read("id,name,x\n1,Ana,", columns=columns)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("id,name\n01,A\n\nx2,B\nX2 ,C", "Row 5: the id X2 is also in row 4"),
        ("id,name\n,A", "Row 2: the id is empty"),
        ("id,name\n1,Silva, Ana", "Row 2: it has 3 cells"),
        ("id;name\n2,02612E+11;A", "rounded the id"),
        ("id,name\n1,A\nRui Sá,\n2,B", "Row 3: 'Rui Sá' has no name"),
        ("id,name\n1,A\n20260044;Rui Sá", "Row 3: '20260044;Rui Sá' has no name"),
        ("id,name\n#N/A,Ana", "spreadsheet error #N/A"),
        ("id,email\n1,a", "name is missing"),
        ("20260011,Ana\n20260022,Rui", "row 1 looks like a student"),
        ("id,name\nTotal,0", "no students"),
        ("", "empty"),
    ],
)
def test_a_bad_roster_is_refused_by_row_and_writes_nothing(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        course.write_worksheets(text.encode(), tmp_path / "class", course="A")
    assert not (tmp_path / "class").exists()


@pytest.mark.parametrize(
    ("cell", "message"), [("=1+1", "formula in A2"), (date(2026, 3, 4), "A2 is a date")]
)
def test_an_id_that_a_spreadsheet_spoilt_is_refused(cell, message):
    with pytest.raises(InputError, match=message):
        read_roster(workbook(one=[["id", "name"], [cell, "Ana"]]))


def test_the_sheet_is_found_or_asked_for():
    a, b = ([["id", "name"], [number, "Ana"]] for number in (11, 22))
    roster = read_roster(workbook(staff=[["name", "email"], ["Eva", "e@x.br"]], A=a))
    assert ids(roster) == ["11"]
    assert "The sheet 'A' was read, and not 'staff'." in roster.remarks[-1]
    with pytest.raises(InputError, match=r"'A', 'B' could each be the roster.*--sheet"):
        read_roster(workbook(A=a, B=b))
    assert ids(read_roster(workbook(A=a, B=b), "B")) == ["22"]


def test_control_characters_are_spelt_out():
    roster = read("id,name,role,x\x1b\n1,Ana\x1b[2J\u202e,Student\n2,Eva\x07,Teacher\n,,,\x08")
    assert roster.students["1"].name == r"Ana\x1b[2J\u202e"
    assert skipped(roster) == [3, 4] and all(remark.isprintable() for remark in roster.remarks)
    for text in ("id,name\n,A\x1b", "id,name\n1\x1b,A", "id,x\x1b\n1,A"):
        with pytest.raises(InputError, match=r"\\x1b") as refusal:
            read(text)
        assert "\x1b" not in str(refusal.value)
