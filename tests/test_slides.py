"""The lessons that the notebooks' tags mark, without a kernel."""

import re

import nbformat
import pytest
from markupsafe import Markup
from nbformat.v4 import new_markdown_cell, new_notebook

from insulation_lib import InputError
from insulation_lib._paths import NOTEBOOKS
from insulation_lib.launch import present
from insulation_lib.slides.screens import deck, screens_of

LESSONS = [p for p in sorted(NOTEBOOKS.glob("**/[0-9]*.ipynb")) if p.name[:2] not in ("08", "09")]
LESSONS = [path for path in LESSONS if ".ipynb_checkpoints" not in path.parts]


def marked(*cells):
    return new_notebook(
        cells=[new_markdown_cell(text, metadata={"tags": tags.split()}) for tags, text in cells]
    )


def html_of(screens):
    return deck(screens, lambda cell: Markup("OUTPUT"))


@pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)
def test_every_lesson_has_its_parts(path):
    screens = screens_of(nbformat.read(path, as_version=4))
    kinds = [screen.kind for screen in screens]
    assert kinds[0] == "question"
    assert {"sketch", "equation", "vote", "answer"} <= set(kinds)
    assert "panel" in kinds or path.name.startswith("07")  # that notebook has no sliders
    rounds = " ".join(kind for kind in kinds if kind in ("vote", "panel", "answer"))
    assert re.fullmatch(r"(vote (panel )?answer ?)+", rounds)
    for screen in screens:
        html = html_of([screen])
        assert screen.title
        assert not re.search(r"<details|<code>[^<]*\\|\$\$|<h[2-6]", html)
        if screen.kind == "equation":
            assert 'display="block"' in html
        if screen.kind == "vote":
            assert 3 <= html.partition("<ol>")[2].count("<li>") <= 4
        if screen.kind == "panel":
            assert "wb.Panel(" in screen.cells[0].source
        if screen.kind == "answer":
            assert screen.option


def test_a_screen_has_its_cells_the_heading_above_it_and_the_right_option():
    vote, answer = screens_of(
        marked(
            ("", "# Pipes\n\n## Wind\n\n```python\n# a comment\n```"),
            ("slide-vote", "Which?"),
            ("", "Not shown."),
            ("slide-more other", "1. Warmer\n2. Colder"),
            ("slide-answer-2", "## Why\n\n<details><summary>Open</summary>\n\nLess h.\n</details>"),
        )
    )
    assert (vote.title, len(vote.cells)) == ("Wind", 2)
    assert (answer.title, answer.option) == ("Why", "2. Colder")
    words = re.sub("<.*?>", " ", str(html_of([answer]))).split()
    assert words[:4] == ["Why", "Colder", "Less", "h."]


@pytest.mark.parametrize(
    ("tags", "message"),
    [
        ("slide-vot", "marked slide-vot. Give it just one of these tags: slide-question"),
        ("slide-vote slide-panel", "just one"),
        ("slide-more", "needs a marked cell above"),
        ("slide-answer-2", "has an option 2"),
    ],
)
def test_a_wrong_tag_is_named(tags, message):
    with pytest.raises(InputError, match=message):
        screens_of(marked((tags, "Text")))


@pytest.mark.parametrize(
    ("name", "message"), [("09", "has no marked screens.*slide-question"), (None, "not a notebook")]
)
def test_a_notebook_without_screens_is_refused_before_a_server_starts(name, message, tmp_path):
    (damaged := tmp_path / "cut.ipynb").write_text('{"cells": [')
    with pytest.raises(InputError, match=message):
        present(name or str(damaged), slides=True)


def test_a_decimal_comma_stays_inside_its_number():
    html = html_of(screens_of(marked(("slide-equation", "$$0{,}787 + f(1, 2)$$"))))
    assert re.findall("<mn>(.*?)</mn>", html) == ["0,787", "1", "2"]
