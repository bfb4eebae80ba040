"""The Portuguese edition says what the English says, and is not out of date."""

import ast
import os
import re
import subprocess
import sys

import nbformat
import pytest
from refresh_notebooks import all_notebooks, normalise, source_of
from translation import catalogues
from translation.agreement import differences, numbers_in
from translation.code import translate_code
from translation.edition import EDITION, LANGUAGE_CELL, PAGES, portuguese_page
from translation.prose import translate_markdown

from insulation_lib._paths import PORTUGUESE_NOTEBOOKS

every_notebook = pytest.mark.parametrize("path", all_notebooks(), ids=lambda path: path.stem)


def editions(path):
    english, portuguese = (nbformat.read(p, as_version=4).cells for p in (path, EDITION[path]))
    return zip(english, [cell for cell in portuguese if cell.id != LANGUAGE_CELL], strict=True)


def printed(cell):
    return "\n".join(o.get("text") or o.data.get("text/plain", "") for o in cell.get("outputs", []))


def test_every_text_has_a_translation_that_agrees_with_it():
    texts = catalogues.english_texts()
    left = [problem for path in texts for problem in catalogues.problems(path, texts[path])]
    assert left == [], "Run: python run.py translate"
    unused = [t for path in texts for t in catalogues.translations(path) if t not in texts[path]]
    assert unused == [], "Run: python run.py translate"


@every_notebook
def test_the_stored_notebook_is_what_the_catalogue_makes(path):
    stored, made = nbformat.read(EDITION[path], as_version=4), normalise(source_of(EDITION[path]))
    cells = [[(c.source, c.metadata) for c in notebook.cells] for notebook in (stored, made)]
    assert cells[0] == cells[1], "Run: python run.py refresh pt-BR"
    counts = [cell.execution_count for cell in stored.cells if cell.cell_type == "code"]
    assert counts == list(range(1, len(counts) + 1))


@every_notebook
def test_both_editions_print_the_same_numbers_and_fold_the_same_cells(path):
    for english, portuguese in editions(path):
        assert english.metadata == portuguese.metadata, english.source
        assert numbers_in(printed(english)) == numbers_in(printed(portuguese)), english.source


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_the_stored_page_is_what_the_catalogue_makes(page):
    made = portuguese_page(page, catalogues.translator(page))
    assert EDITION[page].read_text("utf-8") == made, "Run: python run.py translate"


def test_the_edition_has_every_notebook_and_no_other():
    assert set(PORTUGUESE_NOTEBOOKS.rglob("*.ipynb")) == {EDITION[p] for p in all_notebooks()}


def test_a_changed_text_counts_as_untranslated_and_keeps_its_old_translation(tmp_path):
    path, old, new = tmp_path / "a.po", "The pipe is very cold.", "The pipe is not very cold."
    catalogues.update(path, [old], {old: "O tubo está muito frio."})
    assert list(catalogues.problems(path, [old])) == []
    catalogues.update(path, [new], {})
    assert "marked fuzzy" in next(catalogues.problems(path, [new]))
    assert catalogues.read(path)[new].string == "O tubo está muito frio."


@pytest.mark.parametrize(
    ("english", "translation", "kind"),
    [
        ("It loses 34.4 W/m.", "Perde 34,4 W/m.", None),
        ("It loses 34.4 W/m.", "Perde 43,4 W/m.", "numbers"),
        ("It is at −5 °C.", "Está a 5 °C.", "numbers"),
        ("{name} at {t:.1f} °C", "{shown(name)} a {t:.1f} °C", None),
        ("{name} at {t:.1f} °C", "{nome} a {t:.1f} °C", "placeholders"),
        ("Take {{error}} K.", "Adote {{erro}} K.", "placeholders"),
        (r"Here $R_\text{air} = a/b$.", r"Aqui $R_\text{ar} = a/b$.", None),
        ("Here $R = a/b$.", "Aqui $R = b/a$.", "equations"),
        ("Run `insulation lines FILE`.", "Use `insulation lines ARQUIVO --lang pt-BR`.", None),
        ("Give `thickness`.", "Informe `espessura`.", "code"),
        ("See [this](a.md).", "Veja [isto](b.md).", "links"),
    ],
)
def test_a_translation_may_change_only_words(english, translation, kind):
    assert [d.partition(":")[0] for d in differences(english, translation)] == [kind] * bool(kind)


def test_translated_code_runs_and_prints_commas(portuguese, capsys):
    long = 'A "perda", em ' + "uma frase muito longa " * 6 + "\\ é {q:.1f} W/m em {shown(name)}"
    known = {"The loss is {q:.1f} W/m in {name}": long, "one\ntwo": "um\ndois", "a note": "nota"}
    source = (
        "from insulation_lib import shown\n"
        'é, q, name = "one\\ntwo", 34.44, dict(material="rock wool")["material"]  # a note\n'
        'text = f"The loss is {q:.1f} W/m in {name}"\n'
        'print(text, é, f"{q / 100:.0%} {q:g}", sep="|")'
    )
    translated = translate_code(source, lambda text: known.get(text, text))
    exec(translated, {})
    expected = long.replace("{q:.1f}", "34,4").replace("{shown(name)}", "lã de rocha")
    assert capsys.readouterr().out == f"{expected}|um\ndois|34% 34,44\n"
    assert "# nota" in translated and max(map(len, translated.splitlines())) <= 100


def test_equations_get_commas_and_words_but_code_does_not():
    known = {r"\text{air}": r"\text{ar}", "Take $k = 0.04$: `k=0.04`.": "Use $k = 0.04$: `k=0.04`."}
    source = "Take $k = 0.04$: `k=0.04`.\n\n$$R_\\text{air} = 0.48$$"
    expected = "Use $k = 0{,}04$: `k=0.04`.\n\n$$R_\\text{ar} = 0{,}48$$"
    assert translate_markdown(source, known.__getitem__) == expected


def test_the_code_of_worked_solutions_is_valid_in_portuguese():
    cells = [cell for path in all_notebooks() for _, cell in editions(path)]
    blocks = [b for cell in cells for b in re.findall(r"```python\n(.*?)```", cell.source, re.S)]
    assert len([ast.parse(block) for block in blocks]) > 20


def test_a_script_gets_english_in_any_locale_and_loads_no_catalogue():
    script = (
        "import sys, insulation_lib as ins\n"
        "print(ins.shown('rock wool'), f'{ins.shown(0.5)}', 'babel' in sys.modules)"
    )
    locale = dict.fromkeys(("LANG", "LANGUAGE", "LC_ALL"), "pt_BR.UTF-8")
    out = subprocess.check_output(
        [sys.executable, "-c", script], env=os.environ | locale, text=True
    )
    assert out.split() == ["rock", "wool", "0.5", "False"]
