"""Running a notebook with the recorder in its kernel."""

import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import nbformat
from nbclient import NotebookClient

from .recording import PANEL, PROGRESS

_TOOLS = Path(__file__).resolve().parent.parent
_NEAR = 3  # cells


def recorded(path: Path, folder: Path, progress: Callable[[int, int, int], None]) -> Any:
    """The notebook, with outputs that name its recordings in `folder`.

    `progress` gets the number of a panel, how many of its sweeps are done, and how many it has.
    """
    notebook = nbformat.read(path, as_version=4)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    if not any("image/png" in output.get("data", {}) for output in outputs):
        return notebook
    opening = (
        f"__import__('sys').path.append({str(_TOOLS)!r})\n"
        "__import__('importlib').import_module('website.recording')"
        f".record_into({str(folder)!r}, {_prose_beside_code(notebook.cells)!r})"
    )
    notebook.cells.insert(0, nbformat.v4.new_code_cell(opening))
    with tempfile.TemporaryDirectory() as working:
        client = _Client(notebook, resources={"metadata": {"path": working}}, coalesce_streams=True)
        client.progress = progress
        client.extra_arguments = ["--IPKernelApp.log_level=ERROR"]
        try:
            client.execute()
        except RuntimeError as error:
            error.add_note(str(path))
            raise
    del notebook.cells[0]
    return notebook


def _prose_beside_code(cells: list[Any]) -> list[str]:
    """For each cell that will run, the text of the cells near it."""
    texts = [cell.source if cell.cell_type == "markdown" else "" for cell in cells]
    return [
        "\n".join(texts[max(i - _NEAR, 0) : i + _NEAR + 1])
        for i, cell in enumerate(cells)
        if cell.cell_type == "code" and cell.source.strip()
    ]


class _Client(NotebookClient):
    progress: Callable[[int, int, int], None]
    _panels = 0

    def output(self, outs: list[Any], msg: dict[str, Any], *place: Any) -> Any:
        data = msg["content"].get("data", {})
        self._panels += PANEL in data
        if step := data.get(PROGRESS):
            return self.progress(self._panels + 1, step["done"], step["total"])
        # IPython reports a failure of the recorder as an output, and calls the cell a success.
        if msg["msg_type"] == "error":
            raise RuntimeError("\n".join(msg["content"]["traceback"]))
        return super().output(outs, msg, *place)
