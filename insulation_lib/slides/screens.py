"""The screens that a notebook's cell tags mark, and their HTML.

A page needs `deck`, `STYLESHEET` and `SCRIPT`. It supplies the outputs of the code cells itself.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from markupsafe import Markup

from .._typesetting import typeset
from ..language import phrase, tr
from ..physics.inputs import InputError

STYLESHEET = Path(__file__).with_name("slides.css")
SCRIPT = Path(__file__).with_name("slides.js")

# The tag slide-KIND starts a screen. The tag slide-more adds its cell to the screen before.
KINDS = {
    "question": phrase("The question"),
    "sketch": phrase("Look"),
    "equation": phrase("The equation"),
    "vote": phrase("Vote"),
    "panel": phrase("Try it"),
    "answer": phrase("The answer"),
}
_TAG = re.compile(rf"slide-({'|'.join(KINDS)}|more)(?:(?<=answer)-([1-9]))?")
_HEADING = r"#{1,6} +(.*)"
_LEADING_HEADINGS = re.compile(rf"(?:\s*{_HEADING})*")
_BEFORE_UNIT = re.compile(r"(?<=\d) (?=%|°C|(?:mm|m|K|k?W)\b)")
_FOLD = re.compile(r"</?details>|<summary>.*?</summary>", re.S)


@dataclass
class Screen:
    """`title` is the last heading above it. An answer has the right `option` of the last vote."""

    kind: str
    title: str
    option: str = ""
    cells: list[Any] = field(default_factory=list)


def screens_of(notebook: Any) -> list[Screen]:
    """The screens, in the order of their cells. A notebook with no tags has none."""
    screens: list[Screen] = []
    title = ""
    for cell in notebook.cells:
        text = cell.source if cell.cell_type == "markdown" else ""
        if tag := _tag_of(cell):
            if tag[1] != "more":
                own = _last_heading(text.removesuffix(_body(text)))
                option = _option(screens, int(tag[2])) if tag[2] else ""
                screens.append(Screen(tag[1], own or title, option))
            elif not screens:
                raise InputError(tr("The tag slide-more needs a marked cell above it."))
            screens[-1].cells.append(cell)
        title = _last_heading(text) or title
    return screens


def deck(screens: Sequence[Screen], output_of: Callable[[Any], Markup]) -> Markup:
    """All the screens, and the buttons under them. `output_of` gives a code cell's HTML."""
    sections = Markup("\n").join(_section(screen, output_of) for screen in screens)
    return Markup(
        '<main class="slides">\n{}\n<nav class="slides-bar">'
        '<span class="slides-place" aria-live="polite"></span>'
        '<button data-go="back" aria-label="{}">←</button>'
        '<button data-go="on" aria-label="{}">→</button>'
        '<button data-go="full">{}</button></nav></main>'
    ).format(sections, tr("Previous screen"), tr("Next screen"), tr("Full screen"))


def _tag_of(cell: Any) -> re.Match[str] | None:
    tags = [tag for tag in cell.metadata.get("tags", []) if tag.startswith("slide-")]
    found = _TAG.fullmatch(" ".join(tags))
    if tags and not found:
        raise InputError(
            tr(
                "A cell is marked {tags}. Give it just one of these tags: {known}.",
                tags=", ".join(tags),
                known=", ".join(f"slide-{kind}" for kind in [*KINDS, "more"]),
            )
        )
    return found


def _last_heading(text: str) -> str:
    prose = re.sub(r"```.*?```", "", text, flags=re.S)
    return ["", *re.findall(f"^{_HEADING}", prose, re.M)][-1]


def _body(text: str) -> str:
    return _LEADING_HEADINGS.sub("", text, count=1)


def _option(screens: Sequence[Screen], number: int) -> str:
    votes = [screen for screen in screens if screen.kind == "vote"]
    text = "\n".join(c.source for v in votes[-1:] for c in v.cells if c.cell_type == "markdown")
    options = re.findall(r"^\d+\. +(.*)", text, re.M)
    if number > len(options):
        raise InputError(
            tr(
                "The tag slide-answer-{number} needs a slide-vote cell above it, whose numbered "
                "list has an option {number}.",
                number=number,
            )
        )
    return f"{number}. {options[number - 1]}"


def _section(screen: Screen, output_of: Callable[[Any], Markup]) -> Markup:
    parts = [Markup('<div class="slide-title">{}</div>').format(typeset(f"# {screen.title}"))]
    if screen.option:
        parts.append(Markup('<div class="slide-right">{}</div>').format(_text(screen.option)))
    for cell in screen.cells:
        if cell.cell_type == "code":
            parts.append(Markup('<div class="slide-output">{}</div>').format(output_of(cell)))
        else:
            parts.append(Markup('<div class="slide-text">{}</div>').format(_text(cell.source)))
    return Markup('<section class="slide slide-{}" data-label="{}">{}</section>').format(
        screen.kind, tr(KINDS[screen.kind]), Markup("").join(parts)
    )


def _text(source: str) -> Markup:
    text = _FOLD.sub("", _body(source))
    html = typeset(re.sub(r"^\$\$([^$]+)\$\$$", _side_by_side, text, flags=re.M))
    return Markup(_BEFORE_UNIT.sub("\N{NO-BREAK SPACE}", html))


def _side_by_side(equation: re.Match[str]) -> str:
    """Equations that share a line become separate, so that a narrow screen can stack them."""
    parts = re.split(r"(?:\\qquad\s*|\\quad\s*)+", equation[1])
    if any(p.count("{") != p.count("}") or r"\begin" in p or r"\left" in p for p in parts):
        parts = [equation[1]]
    blocks = "\n\n".join(f"$${part.strip()}$$" for part in parts if part.strip())
    return f'<div class="slide-equations">\n\n{blocks}\n\n</div>'
