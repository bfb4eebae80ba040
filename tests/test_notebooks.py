"""What nbval cannot see: panels away from their start, folded solutions, and the stored form."""

import copy
import json
import re
from pathlib import Path

import nbformat
import pytest
from refresh_notebooks import WORKSHEET, all_notebooks, example_worksheet, execute, normalise

from insulation_lib.course.exercises import QUESTIONS

PATHS = all_notebooks()
WITH_PANELS_OR_EXERCISES = [p for p in PATHS if re.search(r"Panel\(|check\(", p.read_text("utf-8"))]
every_notebook = pytest.mark.parametrize("path", PATHS, ids=lambda path: path.stem)


def code_cells(notebook):
    return [cell for cell in notebook.cells if cell.cell_type == "code"]


def exercises(notebook):
    """Each exercise's number, its solution's code, and the answer that the solution states."""
    for stub, solution in zip(notebook.cells, notebook.cells[1:], strict=False):
        if stub.cell_type == "code" and (call := re.search(r'check\("(\d+\.\d)"', stub.source)):
            assert solution.source.startswith("<details>")
            code = re.search(r"```python\n(.*?)```", solution.source, re.S)[1]
            stated = re.search(r"That is \*\*(.*?)\*\*", solution.source)[1]
            yield call[1], code, stated.replace("\\", "")


@pytest.mark.parametrize("path", WITH_PANELS_OR_EXERCISES, ids=lambda path: path.stem)
def test_panels_survive_their_extremes_and_solutions_are_right(path, tmp_path):
    notebook = nbformat.read(path, as_version=4)
    expected = sum(cell.source.count("wb.Panel(") for cell in code_cells(notebook))
    extra = [
        f"import sys; sys.path.append({str(Path(__file__).parent)!r}); import drive_panels\n"
        f"assert drive_panels.drive_all() >= {expected}"
    ]
    for number, code, stated in exercises(notebook):
        extra.append(f"{code}\nassert check({number!r}, answer).status == 'right', answer")
        stated = stated.replace("<span>&#36;</span>", "$")
        extra.append(f"assert check({number!r}, {stated!r}).status == 'right', answer")
    notebook.cells += map(nbformat.v4.new_code_cell, extra)
    execute(notebook, tmp_path)
    assert [o for c in code_cells(notebook) for o in c.outputs if o.get("name") == "stderr"] == []


@every_notebook
def test_stored_executed_and_normalised(path):
    notebook = nbformat.read(path, as_version=4)
    nbformat.validate(notebook)
    assert normalise(copy.deepcopy(notebook)) == notebook, "Run: python run.py refresh"
    cells = code_cells(notebook)
    assert [cell.execution_count for cell in cells] == list(range(1, len(cells) + 1))
    assert "nbval" not in json.dumps([(cell.metadata, cell.source) for cell in cells]).lower()
    for cell in cells:
        assert not [output for output in cell.outputs if output.get("name") == "stderr"]
        if "wb.Panel(" in cell.source:
            assert "image/png" in cell.outputs[-1].data


def test_every_exercise_is_set_in_a_notebook():
    found = [e[0] for path in PATHS for e in exercises(nbformat.read(path, as_version=4))]
    assert found == sorted(QUESTIONS, key=float)


def test_notebook_08_is_the_students_copy_of_the_economic_assignment():
    stored = nbformat.read(WORKSHEET, as_version=4)
    expected = [cell.source for cell in example_worksheet().cells]
    assert [cell.source for cell in stored.cells] == expected, "Run: python run.py refresh 08"


@every_notebook
def test_no_currency_sign_in_the_prose_can_be_taken_for_mathematics(path):
    # MathJax pairs even an escaped \$ with the next one. Write R<span>&#36;</span>.
    for cell in nbformat.read(path, as_version=4).cells:
        assert cell.cell_type == "code" or not re.search(r"\\\$|R\$ \d", cell.source)
