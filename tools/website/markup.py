"""A page's content as HTML: cells through nbconvert, and then links, headings and wide boxes."""

import posixpath
import re
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any
from urllib.parse import quote, unquote, urlsplit

from bs4 import BeautifulSoup
from markupsafe import Markup
from nbconvert import TemplateExporter
from nbconvert.filters import Highlight2HTML, strip_ansi
from refresh_notebooks import WIDGET_VIEW

from insulation_lib._typesetting import typeset
from insulation_lib.workbook.outputs import TONES
from insulation_lib.workbook.templates import environment

from .recording import FIGURE, PANEL

_highlight = Highlight2HTML(pygments_lexer="python")


def render(template: str, **values: Any) -> Markup:
    templates = environment(__package__, "templates")
    return Markup(templates.get_template(f"{template}.html").render(**values))


def cells_html(notebook: Any, folder: str) -> str:
    """`folder` holds the notebook's recordings."""
    filters = {"typeset": typeset, "python": _highlight}
    exporter = TemplateExporter(
        template_file=str(Path(__file__).with_name("templates") / "cells.html.j2"),
        filters=filters | {"outputs": partial(outputs_html, folder=folder)},
    )
    return str(exporter.from_notebook_node(notebook)[0])


def outputs_html(cell: Any, folder: str) -> Markup:
    def html(output: Any) -> Markup:
        data = output.get("data", {})
        text = strip_ansi(output.get("text", data.get("text/plain", "")))
        kinds = {"panel": PANEL, "figure": FIGURE, "widget": WIDGET_VIEW}
        kinds |= {"png": "image/png", "html": "text/html"}
        kind = next((kind for kind, name in kinds.items() if name in data), "text")
        item = data.get(kinds.get(kind))
        return render("output", kind=kind, item=item, text=text, folder=folder, tones=TONES)

    return Markup("\n").join(map(html, cell.outputs))


def finished(html: str, page: str, place_of: Callable[[str], str | None]) -> Any:
    """The content, ready for `page`. `place_of` says where in the site a link's target is."""
    soup: Any = BeautifulSoup(html, "html.parser")
    for link in soup.select("a[href]:not([data-own]), img[src]:not([data-own])"):
        attribute = "href" if link.name == "a" else "src"
        address = urlsplit(link[attribute])
        if address.scheme or address.netloc or not address.path:
            continue
        if place := place_of(unquote(address.path)):
            link[attribute] = link_from(page, place) + f"#{address.fragment}".rstrip("#")
        else:  # its notebook is not part of this build
            link.unwrap()
    taken: list[str] = []
    for heading in soup.select("h1, h2, h3, h4"):  # named as GitHub names them
        name = re.sub(r"[^\w -]", "", heading.get_text().lower()).replace(" ", "-")
        heading["id"] = f"{name}-{taken.count(name)}" if name in taken else name
        taken.append(name)
    for code in soup.select("pre > code.language-python"):
        code.parent.replace_with(BeautifulSoup(_highlight(code.get_text()), "html.parser"))
    for wide in soup.select("table, math[display=block]"):
        if not wide.find_parent(class_="slide-equations"):
            wide.wrap(soup.new_tag("div", attrs={"class": "wide"}))
    for formula in soup.select("math[display=inline]"):
        if len(formula.get_text()) > 15:  # MathML does not break a line
            formula.wrap(soup.new_tag("span", attrs={"class": "wide"}))
    return soup


def link_from(page: str, place: str) -> str:
    return quote(posixpath.relpath(f"/{place}", posixpath.dirname(f"/{page}")))
