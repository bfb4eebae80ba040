"""Printing numbers so that rounding never contradicts the words beside them."""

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
    return f"{value:z{grouping}.{decimals}f}".replace(",", "\N{NARROW NO-BREAK SPACE}")
