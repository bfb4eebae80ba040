"""The pages of the site: contents, notebooks, lessons and documents."""

import re
import shutil
from collections.abc import Collection
from functools import partial
from pathlib import Path
from typing import Any

import nbformat
from markupsafe import Markup
from pygments.formatters import HtmlFormatter

from insulation_lib._paths import ROOT
from insulation_lib._typesetting import typeset
from insulation_lib.installing.cell import WHEEL
from insulation_lib.language import ENGLISH, PORTUGUESE, current_language, speaking
from insulation_lib.slides import screens

from .markup import cells_html, finished, link_from, outputs_html, render
from .mathematics import write_font
from .sources import COUNTERPART, DOWNLOADS, HOME, is_numbered, language_of, page_of

_LESSON = ".lesson"


class Pages:
    """Writes into `folder`. `sources` are the files that have a page in the finished site."""

    def __init__(self, folder: Path, sources: Collection[Path], has_address: bool) -> None:
        self._folder, self._sources, self._has_address = folder, sorted(sources), has_address

    def write_shared_files(self) -> None:
        static = shutil.copytree(Path(__file__).with_name("static"), self._folder / "static")
        for file in (screens.STYLESHEET, screens.SCRIPT):
            shutil.copy(file, static)
        (static / "code.css").write_text(HtmlFormatter().get_style_defs(".highlight"), "utf-8")
        write_font(static / "mathematics.woff")

    def write_contents(self, language: str) -> None:
        own = [p for p in self._sources if language_of(p) == language]
        untranslated = [p for p in self._sources if p not in own and not self._counterpart(p)]
        documents = [p for p in own + untranslated if p.suffix == ".md"]
        with speaking(language):
            self._write(
                "contents",
                HOME[language],
                other=HOME[_other_language()],
                notebooks=[_entry(path) for path in own if is_numbered(path)],
                documents=[_entry(path) for path in documents],
            )

    def write_document(self, path: Path) -> None:
        with speaking(language_of(path)):
            self._write_text("text", path, typeset(path.read_text("utf-8")))

    def write_notebook(self, path: Path, notebook: Any) -> None:
        with speaking(language_of(path)):
            lesson = screens.screens_of(notebook)
            series = [p for p in self._sources if p.parent == path.parent]
            self._write_text(
                "notebook",
                path,
                cells_html(notebook, path.stem),
                lesson=page_of(path, _LESSON) if lesson else None,
                download=f"{DOWNLOADS}/{path.name}" if is_numbered(path) else None,
                following=next((_entry(p) for p in series if p > path), None),
            )
            if lesson:
                deck = screens.deck(lesson, partial(outputs_html, folder=path.stem))
                content = finished(deck, page_of(path), partial(self._place_of, path))
                for link in content.select("a[href='#run']"):
                    link["href"] = link_from(page_of(path), page_of(path)) + "#run"
                self._write(
                    "lesson",
                    page_of(path, _LESSON),
                    title=_entry(path)["title"],
                    notebook=page_of(path),
                    content=Markup(content.decode()),
                )

    def _write_text(self, template: str, path: Path, html: str, **values: Any) -> None:
        content = finished(html, page_of(path), partial(self._place_of, path))
        heading, counterpart = content.h1.extract(), self._counterpart(path)
        self._write(
            template,
            page_of(path),
            title=heading.get_text(),
            heading=Markup(heading.decode()),
            sections=[(h["id"], h.get_text()) for h in content.select("h2")],
            content=Markup(content.decode()),
            other=page_of(counterpart) if counterpart else HOME[_other_language()],
            **values,
        )

    def _write(self, template: str, page: str, **values: Any) -> None:
        html = render(
            template,
            to=partial(link_from, page),
            home=HOME[current_language()],
            wheel=f"{DOWNLOADS}/{WHEEL}",
            has_address=self._has_address,
            **values,
        )
        (self._folder / page).parent.mkdir(parents=True, exist_ok=True)
        (self._folder / page).write_text(html, "utf-8", newline="\n")

    def _counterpart(self, path: Path) -> Path | None:
        return COUNTERPART[path] if COUNTERPART.get(path) in self._sources else None

    def _place_of(self, origin: Path, link: str) -> str | None:
        """The target's page. A file that has none, such as a table or a picture, is copied."""
        target = (origin.parent / link).resolve()
        if target in self._sources:
            return page_of(target)
        if target.suffix in (".ipynb", ".md") or not target.is_file():
            return None
        place = target.relative_to(ROOT)
        (self._folder / place).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(target, self._folder / place)
        return place.as_posix()


def _other_language() -> str:
    return PORTUGUESE if current_language() == ENGLISH else ENGLISH


def _entry(path: Path) -> dict[str, Any]:
    """A line of the contents. A notebook's question is the paragraph in bold under its title."""
    notebook = nbformat.read(path, as_version=4) if path.suffix == ".ipynb" else None
    text = notebook.cells[0].source if notebook else path.read_text("utf-8")
    questions = re.findall(r"^\*\*([^*]+\?)\*\*$", text, re.M)
    return {
        "page": page_of(path),
        "title": re.findall(r"^# (.*)", text, re.M)[0],
        "question": typeset(questions[0]) if notebook and questions else "",
        "lesson": page_of(path, _LESSON) if notebook and screens.screens_of(notebook) else None,
        "language": language_of(path),
    }
