"""Notebook 11's upload button, given what each version of ipywidgets sends."""

import nbformat
import pytest
from refresh_notebooks import NOTEBOOKS
from test_weather import epw, inmet

PARTS = ("import html", "chilled =", "miami =", "def outdoors", "def wet_hours")
PARTS += ("def the_year", "city =", "def your_city")


@pytest.fixture(scope="module")
def notebook():
    names = {}
    for cell in nbformat.read(NOTEBOOKS / "11_a_cold_line_through_a_year.ipynb", 4).cells:
        lines = cell.source.splitlines()
        if cell.cell_type == "code" and any(line.startswith(PARTS) for line in lines):
            exec(cell.source, names)
    return names


@pytest.mark.parametrize("version", [7, 8])
def test_an_upload_redraws_the_panel_and_a_bad_one_changes_nothing(notebook, version):
    def upload(text):
        content = text.encode()
        new = {"a": {"content": content}} if version == 7 else ({"content": memoryview(content)},)
        notebook["received"]({"new": new})
        return notebook["city_panel"].verdict

    # In saturated air, a surface that is cooled at all is wet.
    wet = upload(epw(air="25", humidity=100))
    assert wet.text.startswith("Example: wet for 48 of 48 hours with data")
    gaps = upload(inmet().replace("EXEMPLO", "<b>A</b>"))
    assert " of 71 hours with data" in gaps.text and "taken as clear" in gaps.notes[-1]
    assert "&lt;b&gt;A" in notebook["message"].value
    assert upload("tag,size") == gaps and "neither an EPW" in notebook["message"].value
    assert "no hour has all of" in upload(epw(wind=999)).text
