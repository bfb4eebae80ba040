"""The commands and the readers of files, in Portuguese."""

import csv
import ctypes
import io
import json
import os
import re
import shlex
import subprocess
import sys
from types import SimpleNamespace

import pandas as pd
import pytest
from lab_session import new_page, serve
from playwright.sync_api import expect
from test_project import ROOT, runner  # noqa: F401
from translation import catalogues

import insulation_lib as ins
from insulation_lib import launch
from insulation_lib.cli import main
from insulation_lib.files import data_path, read_weather, solve_lines
from insulation_lib.language import CATALOGUES, LANGUAGES, current_language, speaking

EXAMPLE = str(data_path("examples/line_list"))
HEADER = "tag,nps,fluid_temperature_c,ambient_temperature_c,material,thickness_mm"


@pytest.fixture
def run(runner, monkeypatch):  # noqa: F811
    """run.py on a Brazilian Linux, with the arguments of each step recorded."""
    for name in ("LANGUAGE", "LC_ALL", "LC_MESSAGES"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("LANG", "pt_BR.UTF-8")
    runner.sys = SimpleNamespace(**vars(sys) | {"platform": "linux"})
    runner.CATALOGUE = CATALOGUES / "commands.po"
    runner.python = lambda *arguments, **_: runner.steps.append(arguments) or 0
    return runner


@pytest.mark.parametrize(
    ("arguments", "language", "said"),
    [
        ([], "pt-BR", "For English: python run.py --lang en\n==> Criando um ambiente"),
        (["--lang", "en"], "en", "Making a fresh"),
        (["lines", "a.csv"], "en", "Making a fresh"),
        (["lines", "a.csv", "--lang=pt_br"], "pt-BR", "Criando um ambiente"),
    ],
)
def test_run_follows_the_system_only_with_no_command(run, capsys, arguments, language, said):
    run.sys.stderr = sys.stderr
    assert run.main(arguments) == 0
    command = ("lines", "a.csv") if "lines" in arguments else ("lab", str(run.ROOT))
    assert run.steps[-1] == ("-m", "insulation_lib", "--lang", language, *command)
    assert said in capsys.readouterr().err


def test_run_finds_the_language_of_each_system(run, monkeypatch):
    monkeypatch.setenv("LANGUAGE", "en_GB:pt")
    assert run.system_language() == "en"
    run.sys.platform = "darwin"
    answer = SimpleNamespace(stdout='(\n    "pt-BR",\n    en\n)\n')
    monkeypatch.setattr(subprocess, "run", lambda *_, **__: answer)
    assert run.system_language() == "pt-BR"
    run.sys.platform = "win32"
    for code, language in {0x0416: "pt-BR", 0x0409: "en"}.items():  # Microsoft's language ids
        kernel = SimpleNamespace(GetUserDefaultUILanguage=lambda code=code: code)
        monkeypatch.setattr(ctypes, "windll", SimpleNamespace(kernel32=kernel), raising=False)
        assert run.system_language() == language


def test_run_reads_the_catalogue_as_babel_does(run, tmp_path):
    text = run.CATALOGUE.read_text("utf-8").replace('msgid "The disk', '#, fuzzy\nmsgid "The disk')
    run.CATALOGUE = tmp_path / "commands.po"
    run.CATALOGUE.write_text(text, encoding="utf-8")
    found = {english: ours for english, ours in run.read_catalogue().items() if english and ours}
    assert found == catalogues.translations(run.CATALOGUE) and "The disk is full." not in found


def test_a_command_is_in_english_whatever_the_locale():
    brazil = os.environ | dict.fromkeys(("LANG", "LANGUAGE", "LC_ALL"), "pt_BR.UTF-8")
    command = [sys.executable, "-m", "insulation_lib", "--help"]
    assert subprocess.check_output(command, env=brazil, text=True).startswith("usage: ")


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        ("--lang pt-BR lines", "erro: estes argumentos são obrigatórios: ARQUIVO"),
        ("lines a.csv --out --lang pt-BR", "argumento --out: falta o valor"),
        ("calcule --lang pt-BR", "escolha inválida: 'calcule'"),
        *((f"{name} -h --lang pt-BR", "uso: ") for name in ("lab", "worksheets", "present")),
    ],
)
def test_help_and_mistakes_in_the_arguments_are_in_portuguese(capsys, arguments, said):
    with pytest.raises(SystemExit):
        main(arguments.split())
    printed = "".join(capsys.readouterr())
    assert said in printed and not re.search(r"\b(the|of|usage|options|error)\b", printed)
    assert current_language() == "en"


def test_the_systems_cause_is_translated_and_an_unknown_language_is_refused(tmp_path, capsys):
    assert main(["lines", str(tmp_path / "a.csv"), "--lang", "pt-BR"]) == 2
    assert "O arquivo ou a pasta não existe" in capsys.readouterr().err
    assert main(["lines", EXAMPLE, "--lang", "fr"]) == 2
    assert "pt-BR" in capsys.readouterr().err


def test_present_picks_the_notebook_of_the_language(monkeypatch):
    shown = []
    monkeypatch.setattr(launch, "run_jupyter", lambda _, path, *__: shown.append(path) or 0)
    assert main(["present", "00", "--lang", "pt-BR"]) == main(["present", "00"]) == 0
    names = ("pt-BR/00_comece_aqui.ipynb", "00_start_here.ipynb")
    assert shown == [str(ROOT / "notebooks" / name) for name in names]


def test_lab_opens_in_portuguese_and_stores_no_setting(browser, tmp_path):
    with serve(["lab", tmp_path / "caderno", "--lang", "pt-BR"], tmp_path) as link:
        page = new_page(browser, (1366, 768))
        page.goto(link)
        expect(page.get_by_role("menuitem", name="Arquivo", exact=True)).to_be_visible()
        expect(page.get_by_role("tab", name="00_comece_aqui.ipynb")).to_be_visible()
        page.close()
    assert not list((tmp_path / "config").rglob("*translation*"))
    assert (tmp_path / "caderno/docs/line-lists.pt-BR.md").is_file()


def test_the_reading_the_errors_and_the_notes_are_in_portuguese(portuguese):
    rows = ["1,4,180,25,lã de roxa,50", "2,4,180,25,0.04,2.5", "3,4,,25,0.04,50"]
    lines = solve_lines("\n".join([HEADER, *rows]).encode())
    assert lines.attrs["reading"][0] == "O cabeçalho está na linha 1. A lista foi lida assim."
    assert "0,9, por padrão" in "".join(lines.attrs["reading"])
    assert "Você quis dizer 'lã de rocha'? Escreva na célula a condutividade" in lines["error"][0]
    assert lines["notes"][1].startswith("A espessura é de apenas 2,5 mm.")
    assert lines["error"][2].startswith("Linha 4, célula C4 (fluid_temperature_c): a célula está")


def test_the_names_and_options_that_portuguese_advises_are_accepted(portuguese):
    def solved(material, jacket):
        return solve_lines(f"{HEADER},emissivity\n1,4,60,25,{material},50,{jacket}".encode())

    materials, jackets = re.findall(r"destes nomes: (.*?)\.", solved("zzzz", "zzzz")["error"][0])
    assert "lã de vidro" in materials and "chapa de alumínio" in jackets
    errors = [solved(name, 0.9)["error"][0] for name in materials.split(", ")]
    assert not any(errors + [solved(0.04, name)["error"][0] for name in jackets.split(", ")])
    listed = b"nps,fluid_temperature_c,ambient_temperature_c,Manta\n4,180,25,1 1/2 pol"
    with pytest.raises(ins.InputError) as refusal:
        solve_lines(listed)
    name, value = shlex.split(re.search("--set .*", str(refusal.value))[0])[1].split("=")
    lines = solve_lines(listed, values={name: value}, columns={"thickness_mm": "coluna D"})
    assert lines.loc[0, ["material", "thickness_mm", "error"]].tolist() == ["lã de rocha", 38.1, ""]


def test_weather_remarks_are_in_portuguese(portuguese):
    rows = "UF:;PE\nData;Hora UTC;BULBO SECO;UMIDADE RELATIVA DO AR;VENTO, VELOCIDADE\n"
    rows += "2021/01/01;1500 UTC;30,1;57;2,9\n2021/01/01;1700 UTC;29,4;61;"
    remarks = read_weather(f"{rows}1".encode()).attrs["remarks"]
    assert remarks == ["Falta a temperatura, a umidade ou o vento em 1 das 3 horas."]
    with pytest.raises(ins.InputError, match="Linha 4, velocidade do vento: 'x' não é um número"):
        read_weather(f"{rows}x".encode())


@pytest.mark.parametrize("form", [["a.csv"], ["a.csv", "--decimal-comma"], ["a.xlsx"]])
def test_a_result_written_in_portuguese_reads_back_in_either_language(tmp_path, form):
    out, values = tmp_path / form[0], {"insulation_sizes": "ASTM C585", "bare_valves": "2"}
    options = [f"--set={name}={value}" for name, value in values.items()]
    assert main(["lines", EXAMPLE, "--lang", "pt-BR", *options, "--out", str(out), *form[1:]]) == 0
    english = solve_lines(EXAMPLE, values=values).drop(columns=["notes", "governed_by"])
    for language in LANGUAGES:
        with speaking(language):
            pd.testing.assert_frame_equal(solve_lines(out)[english.columns], english)


def test_only_the_flag_changes_the_form_of_a_csv(tmp_path, capsys):
    source = tmp_path / "a.csv"
    source.write_text(f'{HEADER}\n"1.5,=1+1",4,180,25,rock wool,15.875')
    main(["lines", str(source), "--lang", "pt-BR"])
    assert '\n"1.5,=1+1",4,180,25,rock wool,15.875,' in capsys.readouterr().out
    main(["lines", str(source), "--decimal-comma"])
    written = capsys.readouterr().out
    # No number here shows the decimal mark, so 15,875 could be read as thousands.
    assert "\n1.5,'=1+1;4;180;25;rock wool;15,8750;" in written
    again = solve_lines(written.encode())
    assert again.loc[0, ["tag", "thickness_mm", "error"]].tolist() == ["1.5,=1+1", 15.875, ""]


def test_marks_can_be_written_for_a_brazilian_spreadsheet(tmp_path):
    roster, out = tmp_path / "turma.csv", tmp_path / "notas.csv"
    roster.write_text("id,name\n7,Ana")
    (tmp_path / "entregas").mkdir()
    options = ["--roster", roster, "--course", "A", "--out", out, "--decimal-comma"]
    assert main(["grade", *map(str, [tmp_path / "entregas", *options])]) == 0
    header, row = csv.reader(io.StringIO(out.read_text("utf-8-sig")), delimiter=";")
    assert len(header) == len(row) > 2 and row[:2] == ["7", "Ana"]


@pytest.mark.parametrize(("limit", "noted"), [("60", [True, False]), ("", [False, False])])
def test_a_touch_limit_brings_a_note_where_the_surface_is_too_cold(limit, noted):
    rows = [f"{mm},4,-160,25,polyurethane,{mm},{limit}" for mm in (0, 100)]
    lines = solve_lines("\n".join([f"{HEADER},max_surface_temperature_c", *rows]).encode())
    assert ["may freeze the skin" in notes for notes in lines["notes"]] == noted


def test_an_option_takes_a_decimal_comma_and_refuses_a_doubtful_number(tmp_path, capsys):
    (tmp_path / "roster.csv").write_text("id,name\n1,Ana")
    command = ["worksheets", str(tmp_path / "roster.csv"), "--course", "T", "--lang", "pt-BR"]
    command += ["--out", str(tmp_path / "class")]
    with pytest.raises(SystemExit):
        main([*command, "--hours", "8.000"])
    assert "pode ser um número perto de 8 ou o número 8000" in capsys.readouterr().err
    assert main([*command, "--tolerance", "2,5"]) == 0
    record = json.loads((tmp_path / "class" / "instructor" / "class.json").read_bytes())
    assert record["terms"]["tolerance"] == 0.025


def test_a_list_is_answered_with_decimal_commas_and_its_own_words(portuguese):
    header = HEADER.replace(",", ";") + ";max_surface_temperature_c"
    rows = ["1;4;180;25;lã de rocha;-2,5;", "2;4;180;25;0,04;;20,5", "3;;;25;0,04;50;"]
    values = {"decimal_mark": "vírgula", "insulation_sizes": "métrica"}
    lines = solve_lines("\n".join([header, *rows]).encode(), values=values)
    assert "= -2,5 é impossível" in lines["error"][0] and "= 20,5 não" in lines["error"][1]
    assert "fluid_temperature_c=180 — Linha 4" in lines["error"][2]
    reading = "\n".join(lines.attrs["reading"])
    assert "métrica, como você definiu" in reading
    assert "na qual um número é uma condutividade em W/(m·K)" in reading


@pytest.mark.parametrize("decimal_comma", [False, True])
def test_a_doubtful_humidity_is_refused_again_when_the_result_is_read(tmp_path, decimal_comma):
    listed = f"{HEADER},UR (%)\n1,4,5,25,0.04,20,0.85".encode()
    solve_lines(listed, tmp_path / "out.csv", decimal_comma=decimal_comma)
    assert "relative_humidity_pct" in solve_lines(tmp_path / "out.csv")["error"][0]
