"""Things to show in a notebook. Each has a plain-text form too, which nbval compares."""

import base64
import html
import io
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from IPython.core.getipython import get_ipython
from IPython.display import display
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.figure import Figure
from PIL import Image

# The mark and the colour of each kind of message. They suit both the light and the dark theme.
TONES = {
    "good": ("✓", "#009E73"),
    "bad": ("✗", "#D55E00"),
    "doubt": ("!", "#E69F00"),
    "plain": ("→", "#0072B2"),
}


@dataclass(frozen=True)
class Picture:
    png: bytes
    description: str
    figure: Figure | None = None  # the site draws it again for a phone

    def __repr__(self) -> str:
        return self.description

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        data = {"image/png": base64.b64encode(self.png).decode(), "text/plain": self.description}
        return data, {"image/png": {"alt": self.description}}


@dataclass(frozen=True)
class Table:
    """A header and rows of text, with remarks below."""

    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    remarks: Sequence[str] = ()

    def __repr__(self) -> str:
        lines = [" | ".join(row) for row in (self.header, *self.rows)]
        return "\n".join([*lines, *self.remarks])

    def _repr_html_(self) -> str:
        sides = [
            "right" if any(_is_number(row[i]) for row in self.rows) else "left"
            for i in range(len(self.header))
        ]

        def line(tag: str, cells: Iterable[str]) -> str:
            inner = "".join(
                f'<{tag} style="text-align:{side}">{_wrappable(cell)}</{tag}>'
                for side, cell in zip(sides, cells, strict=True)
            )
            return f"<tr>{inner}</tr>\n"

        body = "".join(line("td", row) for row in self.rows)
        remarks = "".join(f"<p>{as_text(remark)}</p>\n" for remark in self.remarks)
        return (
            '<table style="font-size:1em;table-layout:auto">\n'
            f"<thead>{line('th', self.header)}</thead>\n<tbody>{body}</tbody></table>\n{remarks}"
        )


def as_text(text: str) -> str:
    """HTML that shows `text` as it is. Each $ gets a span, so that it starts no formula."""
    return html.escape(text).replace("$", "<span>$</span>")


def banner(text: str, tone: str, style: str = "") -> str:
    mark, colour = TONES[tone]
    return (
        f'<div role="status" style="border-left:6px solid {colour};background-color:{colour}22;'
        f'padding:6px 12px;line-height:1.35;{style}">'
        f"<span><b>{mark}</b> {as_text(text)}</span></div>"
    )


def show(item: object) -> None:
    """Display in a notebook, or print elsewhere."""
    (display if get_ipython() else print)(item)


def image_of(renderer: RendererAgg) -> Image.Image:
    """The renderer's own pixels, not a copy."""
    pixels: Any = renderer.buffer_rgba()
    height, width, _ = pixels.shape
    return Image.frombuffer("RGBX", (width, height), pixels, "raw", "RGBX", 0, 1)


def as_png(image: Image.Image) -> bytes:
    """For a picture that is stored."""
    file = io.BytesIO()
    image.convert("RGB").save(file, "PNG")
    return file.getvalue()


def as_jpeg(image: Image.Image) -> bytes:
    """For the pictures of a live panel, since it is much quicker to write than a PNG."""
    file = io.BytesIO()
    image.save(file, "JPEG", quality=90, subsampling=0)
    return file.getvalue()


def _wrappable(cell: str) -> str:
    """On a narrow page a short cell stays on one line, and a name like heat_flow_w_m may break."""
    if len(cell) <= 9:
        return as_text(cell).replace(" ", "&nbsp;")
    return re.sub(r"(?<=[a-z][_.])(?=[a-z]{3})", "<wbr>", as_text(cell))


def _is_number(cell: str) -> bool:
    return bool(re.fullmatch(r"[+−-]?\d[\d.,\s]*( %| \(.*\))?", cell))
