"""A figure's labels in Portuguese: decimal commas, known names translated, long lines wrapped."""

import re
import textwrap
from collections.abc import Sequence
from functools import partial
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.text import Text
from matplotlib.ticker import Formatter

from ..language import ENGLISH, current_language, decimal_sign, tr

_NUMBER = re.compile(r"[+−-]?[\d.\s]+(e[+−-]?\d+)?%?")
_BOLD_LETTER, _LETTER = 0.1, 0.092  # inches; mean widths in a title and in an axis label
_BESIDE, _BELOW = 0.6, 1.2  # inches that numbers, labels and the legend take from the axes


def translate_labels(figure: Figure) -> None:
    """Call this after the drawing. Calling it again changes nothing."""
    if current_language() == ENGLISH:
        return
    for ax in figure.axes:
        room = _width_of(ax, figure) - _BESIDE
        for text in ax.get_children():
            if isinstance(text, Text):
                text.set_text(_label(text.get_text()))
                if text not in ax.texts:  # the others are its titles
                    _wrap(text, room / _BOLD_LETTER)
        for part in (ax, *ax.child_axes):
            for axis, length in (part.xaxis, room), (part.yaxis, figure.get_figheight() - _BELOW):
                axis.label.set_text(tr(axis.label.get_text()))
                _wrap(axis.label, length / _LETTER)
                # Ticks get their texts only when drawn. The formatter is kept, not replaced,
                # since calls such as `ticklabel_format` depend on its class.
                formatter: Any
                for formatter in (axis.get_major_formatter(), axis.get_minor_formatter()):
                    formatter.format_ticks = partial(_tick_labels, formatter)


def _tick_labels(formatter: Formatter, values: list[float]) -> Sequence[str]:
    return [_label(str(text)) for text in type(formatter).format_ticks(formatter, values)]


def _label(text: str) -> str:
    if text.startswith(r"$\mathdefault"):  # a number on a logarithmic axis
        return decimal_sign(text).replace(",", "{,}")
    return decimal_sign(text) if _NUMBER.fullmatch(text) else tr(text)


def _width_of(ax: Axes, figure: Figure) -> float:
    """The share of the figure's width, in inches, that belongs to `ax` and its labels."""
    place = ax.get_subplotspec()
    if place is None:
        return figure.get_figwidth()
    widths: Any = place.get_gridspec().get_width_ratios()
    return float(figure.get_figwidth() * sum(widths[i] for i in place.colspan) / sum(widths))


def _wrap(text: Text, letters: float) -> None:
    if text.get_text().count("$") < 2:  # a formula must stay on one line
        lines = text.get_text().split("\n")
        text.set_text("\n".join(textwrap.fill(line, max(int(letters), 16)) for line in lines))
