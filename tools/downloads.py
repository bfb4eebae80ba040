"""The wheel, and notebooks that run away from the repository, as on Colab."""

import re
import subprocess
import sys
from collections.abc import Iterable, Mapping
from pathlib import Path
from urllib.parse import quote, urljoin

import nbformat

from insulation_lib._paths import NOTEBOOKS, PORTUGUESE_NOTEBOOKS, ROOT
from insulation_lib.installing.cell import FOLDED, WHEEL, install_cell, web_address
from insulation_lib.language import ENGLISH, PORTUGUESE, speaking

_LINK = re.compile(r"\[([^\[\]]+)\]\(([\w./-]+)(#[\w-]+)?\)")


def write_downloads(
    folder: Path,
    address: str | None = None,
    notebooks: Iterable[Path] | None = None,
    pages: Mapping[Path, str] | None = None,
) -> dict[Path, Path]:
    """Build the wheel as `folder / WHEEL`, and write the notebooks beside it, under their names.

    Each notebook keeps its stored outputs, and gets the install cell, in its own language, as
    its first cell. Building the wheel needs hatchling.

    Args:
        address: where `folder` itself will be served. The cell downloads the wheel from there.
            With no address, the cell uses a wheel beside the notebook. A bad one is an InputError.
        notebooks: absolute paths of stored notebooks. By default, the numbered ones of both
            languages.
        pages: the page that shows a file of the repository, relative to `folder`, such as
            `{ROOT / "docs/methods.md": "../methods.html"}`.

    With an address, a link in a notebook leads to its target's page, or else to its target's
    download. Any other link into the repository becomes text that names the file.

    Returns:
        The file that was written for each notebook.
    """
    base = web_address(address).rstrip("/") + "/" if address else None
    if notebooks is None:
        notebooks = sorted([*NOTEBOOKS.glob("*.ipynb"), *PORTUGUESE_NOTEBOOKS.glob("*.ipynb")])
    written = {path: folder / path.name for path in notebooks}
    places = {path: path.name for path in written} | dict(pages or {})
    links = {path: urljoin(base, quote(place)) for path, place in places.items() if base}
    build_wheel(folder)
    for path, target in written.items():
        notebook = nbformat.read(path, as_version=4)
        for cell in notebook.cells:
            if cell.cell_type == "markdown":
                cell.source = _relinked(cell.source, path.parent, links)
            elif cell.metadata.get("jupyter", {}).get("source_hidden"):
                cell.metadata.update(FOLDED)
        with speaking(PORTUGUESE if path.is_relative_to(PORTUGUESE_NOTEBOOKS) else ENGLISH):
            notebook.cells.insert(0, install_cell(urljoin(base or "", WHEEL)))
        target.write_text(nbformat.writes(notebook) + "\n", encoding="utf-8", newline="\n")
    return written


def build_wheel(folder: Path) -> Path:
    command = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder.resolve()]
    run = subprocess.run(list(map(str, command)), cwd=ROOT, capture_output=True, text=True)
    if run.returncode:
        raise OSError(f"The wheel could not be built.\n{run.stderr.strip()}")
    return folder / WHEEL


def _relinked(text: str, origin: Path, links: Mapping[Path, str]) -> str:
    def link(found: re.Match[str]) -> str:
        label, target = found[1], (origin / found[2]).resolve()
        if not (
            target.exists() or target.suffix in (".md", ".ipynb")
        ):  # an equation can look like a link
            return found[0]
        if target in links:
            return f"[{label}]({links[target]}{found[3] or ''})"
        name = target.name if target.suffix == ".ipynb" else target.relative_to(ROOT).as_posix()
        return label if name in label else f"{label} (`{name}`)"

    return _LINK.sub(link, text)
