"""Printing numbers so that rounding never contradicts the words beside them."""

import numpy as np

from ..language import decimal_sign, tr
from .arrays import Values

MOST_DECIMALS = 12


def decimals_apart(one: float, other: float, least: int = 1) -> int:
    """The fewest decimals, from `least` on, with which two different numbers print differently."""
    for decimals in range(least, MOST_DECIMALS):
        if one == other or f"{one:z.{decimals}f}" != f"{other:z.{decimals}f}":
            return decimals
    return MOST_DECIMALS


def figure(value: float, decimals: int = 1) -> str:
    """Thousands are grouped by a narrow space, and only from five digits."""
    grouping = "," if abs(round(value, decimals)) >= 1e4 else ""
    return decimal_sign(
        f"{value:z{grouping}.{decimals}f}".replace(",", "\N{NARROW NO-BREAK SPACE}")
    )


def summary(title: str, rows: dict[str, str], notes: tuple[str, ...]) -> str:
    """The text that printing a Line or a SteamLine shows."""
    lines = [f"{name}: {text}" for name, text in rows.items()] + [
        tr("Note: {note}", note=n) for n in notes
    ]
    return "\n  ".join([title, *lines])


def rounded_range(values: Values, unit: str = "") -> str:
    """A number to four significant figures, or the range of an array."""
    if not np.size(values):
        return tr("none")
    ends = (float(f"{end:.4g}") for end in (np.min(values), np.max(values)))
    low, high = (decimal_sign(f"{end:z.12g}") for end in ends)
    span = low if low == high else tr("{low} to {high}", low=low, high=high)
    return f"{span} {unit}".rstrip()
