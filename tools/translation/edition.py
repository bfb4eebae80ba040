"""The Portuguese notebooks and pages, made from the English ones."""

import copy
import os
import re
from pathlib import Path
from typing import Any

import nbformat

from insulation_lib._paths import NOTEBOOKS, PORTUGUESE_NAMES, PORTUGUESE_NOTEBOOKS, ROOT
from insulation_lib.language import PORTUGUESE

from .code import Translate, translate_code
from .prose import translate_markdown

PAGES = [ROOT / "README.md", ROOT / "docs/course.md", ROOT / "docs/line-lists.md"]
# The Portuguese counterpart of each English file.
EDITION = {
    **{
        NOTEBOOKS / f"{english}.ipynb": PORTUGUESE_NOTEBOOKS / f"{portuguese}.ipynb"
        for english, portuguese in PORTUGUESE_NAMES.items()
    },
    **{page: page.with_suffix(f".{PORTUGUESE}.md") for page in PAGES},
}
_LINKED = EDITION | {
    EDITION[PAGES[0]]: PAGES[0],  # each README links to the other
    NOTEBOOKS / "assignments": EDITION[NOTEBOOKS / "assignments/lng.ipynb"].parent,
}
LANGUAGE_CELL = "language"
_NOTICE = (
    "*Este texto foi traduzido do inglês por um modelo de linguagem. Correções são bem-vindas: "
    "veja [como corrigir a tradução](translation.md#como-corrigir-a-tradução).*"
)


def portuguese_notebook(source: Path, translate: Translate) -> Any:
    """The notebook in Portuguese, not executed."""
    notebook = copy.deepcopy(nbformat.read(source, as_version=4))
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.source = translate_code(cell.source, translate)
            cell.outputs, cell.execution_count = [], None
        else:
            cell.source = _relinked(translate_markdown(cell.source, translate), source)
    if source.parent == NOTEBOOKS:
        notebook.cells[-1].source += f"\n\n{_notice(source)}"
    prints = any("shown(" in cell.source for cell in notebook.cells if cell.cell_type == "code")
    names = "set_language, shown" if prints else "set_language"
    line = f'from insulation_lib import {names}\n\nset_language("{PORTUGUESE}")'
    imports = next(
        i
        for i, cell in enumerate(notebook.cells)
        if "import " in cell.source and cell.cell_type == "code"
    )
    notebook.cells.insert(imports, nbformat.v4.new_code_cell(line, id=LANGUAGE_CELL))
    return notebook


def portuguese_page(source: Path, translate: Translate) -> str:
    text = translate_markdown(source.read_text("utf-8"), translate)
    made = f"<!-- Gerado a partir de {source.name}. Não edite este arquivo. -->"
    return f"{made}\n{_relinked(text, source)}\n{_notice(source)}\n"


def _notice(source: Path) -> str:
    return _NOTICE.replace("translation.md", _from(source, ROOT / "docs/translation.md"))


def _from(source: Path, target: Path) -> str:
    return Path(os.path.relpath(target, EDITION[source].parent)).as_posix()


def _relinked(text: str, source: Path) -> str:
    """Links lead to the Portuguese file where there is one, and there to the same heading."""

    def link(found: re.Match[str]) -> str:
        target = (source.parent / found[1]).resolve() if found[1] else source
        anchor = found[2] or ""
        if anchor and target in PAGES:
            anchor = _portuguese_anchor(target, anchor, text if target == source else None)
        return f"]({_from(source, _LINKED.get(target, target)) if found[1] else ''}{anchor})"

    return re.sub(r"\]\(([\w./-]*)(#[\w-]+)?\)", link, text)


def _portuguese_anchor(page: Path, anchor: str, text: str | None) -> str:
    if text is None and EDITION[page].exists():
        text = EDITION[page].read_text("utf-8")
    pairs = zip(_anchors(page.read_text("utf-8")), _anchors(text or ""), strict=False)
    return dict(pairs).get(anchor, anchor)


def _anchors(text: str) -> list[str]:
    headings = re.findall(r"^#+ (.*)", re.sub(r"```.*?```", "", text, flags=re.S), re.M)
    return ["#" + re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]
