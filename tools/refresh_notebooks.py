"""Execute notebooks and store them in their committed form: `python run.py refresh [NAME ...]`.

A NAME is the start of a path under notebooks: 01, assignments/lng, pt-BR, pt-BR/01. The Portuguese
notebooks are first made again from the English ones.

The stored outputs are what nbval expects, so read the diff before committing it.
"""

import sys
import tempfile
from pathlib import Path
from typing import Any

import nbformat
from nbclient import NotebookClient
from translation.catalogues import WORKSHEET, translator
from translation.edition import EDITION, portuguese_notebook

from insulation_lib._paths import NOTEBOOKS
from insulation_lib.course import Terms
from insulation_lib.course.copies import notebook_for
from insulation_lib.course.forms import Form
from insulation_lib.course.master_file import built_in
from insulation_lib.course.roster import Student
from insulation_lib.language import ENGLISH, PORTUGUESE, speaking, tr

# A cell that starts so is not code to learn from. JupyterLab folds it to its first line.
FOLDED = ("# Draws ", "# Shows ", "# Checks ", "# Desenha ", "# Mostra ", "# Confere ")
WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python"},
}


def execute(notebook: Any, folder: str | Path) -> Any:
    resources = {"metadata": {"path": str(folder)}}
    NotebookClient(notebook, timeout=900, resources=resources, coalesce_streams=True).execute()
    return notebook


def normalise(notebook: Any) -> Any:
    """Drop what differs from run to run, and widget views, which are dead without their kernel."""
    notebook.metadata = nbformat.from_dict(METADATA)
    for cell in notebook.cells:
        cell.metadata = nbformat.from_dict({k: v for k, v in cell.metadata.items() if k == "tags"})
        if cell.cell_type == "code" and cell.source.startswith(FOLDED):
            cell.metadata["jupyter"] = {"source_hidden": True}
        for output in cell.get("outputs", []):
            output.get("data", {}).pop(WIDGET_VIEW, None)
    return notebook


def example_worksheet() -> Any:
    """Notebook 08 is a student's copy of assignments/economic.ipynb. Edit that one."""
    file, who, terms = built_in("economic"), Student("0000", ""), Terms()
    form = Form.of(file.master, "EXAMPLE", who.id, terms, own=False)
    notebook = notebook_for(file, form, "EXAMPLE", who, terms)
    title = notebook.cells[0].source.removeprefix("# ")
    notebook.cells[0].source = f"# 08 · {tr('Your worksheet')}: {title}"
    opening = next(i for i, cell in enumerate(notebook.cells) if cell.metadata.get("tags"))
    notebook.cells[opening - 1].source += " " + tr(
        "If it says `EXAMPLE`, first put in your course code, your id and your name. Keep the "
        "quotation marks, and any zeros at the start of your id."
    )
    return notebook


def all_notebooks() -> list[Path]:
    """The assignments come first, since notebook 08 is made from one."""
    return [*sorted(NOTEBOOKS.glob("assignments/*.ipynb")), *sorted(NOTEBOOKS.glob("*.ipynb"))]


def source_of(path: Path) -> Any:
    """The cells that a stored notebook must have."""
    english = next((e for e, portuguese in EDITION.items() if portuguese == path), path)
    if english == WORKSHEET:
        with speaking(ENGLISH if english == path else PORTUGUESE):
            return example_worksheet()
    if english == path:
        return nbformat.read(path, as_version=4)
    return portuguese_notebook(english, translator(english))


def main(names: list[str]) -> None:
    both = [*all_notebooks(), *(EDITION[path] for path in all_notebooks())]
    paths = [p for p in both if p.relative_to(NOTEBOOKS).as_posix().startswith(tuple(names) or "")]
    if not paths:
        sys.exit(f"No notebook's name starts with {' or '.join(names)}.")
    for path in paths:
        print(f"Executing {path.name} ...", flush=True)
        with tempfile.TemporaryDirectory() as folder:
            notebook = normalise(execute(source_of(path), folder))
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(nbformat.writes(notebook) + "\n", encoding="utf-8", newline="\n")


if __name__ == "__main__":
    main(sys.argv[1:])
