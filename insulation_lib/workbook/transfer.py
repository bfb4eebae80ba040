"""Files into and out of a notebook, through the browser."""

import base64
import html
from dataclasses import dataclass
from pathlib import Path, PurePath
from typing import Any

import ipywidgets as widgets

from .._writing import free_name, write_whole
from ..files.line_list import solve_lines
from ..files.writing import as_csv_file, as_xlsx
from ..physics.inputs import InputError
from .compare import show_table
from .display import as_text, banner


@dataclass(frozen=True, repr=False)
class Download:
    """A link that hands `content` to the browser as a file.

    >>> Download("empty.csv", b"")
    Download empty.csv
    """

    name: str
    content: bytes
    remark: str = ""

    def __repr__(self) -> str:
        return f"{self.remark} Download {self.name}".strip()

    def _repr_html_(self) -> str:
        address = "data:application/octet-stream;base64," + base64.b64encode(self.content).decode()
        return (
            f'{as_text(self.remark)} <a download="{html.escape(self.name)}" href="{address}" '
            f'style="color:#2B8CD0;text-decoration:underline">Download {as_text(self.name)}</a>'
        )


def save_new(name: str, text: str) -> Download:
    """Save `text` in the working folder, as "name (2)" and so on if the name is taken.

    >>> import tempfile
    >>> path = tempfile.mkdtemp() + "/report.html"
    >>> save_new(path, "first").name, save_new(path, "second").name
    ('report.html', 'report (2).html')
    """
    path, content = free_name(Path(name)), text.encode()
    try:
        write_whole(path, content)
    except OSError as error:
        return Download(path.name, content, f"It could not be saved here ({error.strerror}).")
    return Download(path.name, content, "Saved beside this notebook.")


class Upload(widgets.VBox):
    def __repr__(self) -> str:
        return "Run this cell to get a button that uploads a line list."


def line_list_upload() -> widgets.Widget:
    """A button that takes a CSV or xlsx line list, solves it, and offers the result back.

    >>> line_list_upload()
    Run this cell to get a button that uploads a line list.
    """
    button = widgets.FileUpload(accept=".csv,.xlsx,.txt,.tsv", description="Upload a line list")
    button.layout.width = "220px"
    answer = widgets.HTML()

    def received(change: Any) -> None:
        files = change["new"]
        if isinstance(files, dict):  # ipywidgets 7
            files = [{"name": name, **file} for name, file in files.items()]
        for file in files:
            answer.value = banner(f"Solving {file['name']} ...", "plain")
            answer.value = _solved(file["name"], bytes(file["content"]))

    button.observe(received, "value")
    return Upload([button, answer])


def _solved(name: str, content: bytes) -> str:
    stem = PurePath(name).stem
    try:
        lines = solve_lines(content)
        links = [
            Download(f"{stem}-solved.xlsx", as_xlsx({"lines": lines})),
            Download(f"{stem}-solved.csv", as_csv_file(lines)),
        ]
    except InputError as error:
        return banner(str(error), "bad")
    bad = int((lines["error"] != "").sum())
    summary = f"{name}: {len(lines) - bad} of {len(lines)} rows solved."
    summary = " ".join([summary, *lines.attrs["remarks"]])
    columns = ["tag", "thickness_mm", "heat_flow_w_m", "surface_temperature_c", "notes", "error"]
    # Rows with errors come first, since they are what the reader must act on.
    shown = lines.sort_values("error", key=lambda errors: errors == "", kind="stable").head(20)
    shown = shown.filter(columns)
    return (
        banner(summary, "doubt" if bad else "good")
        + f"<p>{' · '.join(link._repr_html_() for link in links)}</p>"
        + '<div class="jp-RenderedHTMLCommon" style="line-height:1.3">'
        + f"{show_table(shown.set_index(shown.columns[0]))._repr_html_()}</div>"
    )
