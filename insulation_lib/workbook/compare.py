"""Published against computed. A value that misses its tolerance fails the cell."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass
from decimal import Decimal, InvalidOperation
from typing import Any

import numpy as np
import pandas as pd

from ..files.packaged import printed_table
from ..physics.inputs import InputError, look_up
from .display import Table


@dataclass(frozen=True)
class Published:
    """One published number beside our own.

    Args:
        printed: the number as text, so that its digits count. By default the computed value must
            round to it.
        within: a wider tolerance, such as "1.5 %" or 0.2. It needs a reason in `because`.
        corrected: declares a discrepancy, which `because` explains. The computed value must then
            match this text and must not match `printed`. The verdict does not say who is right.

    >>> compare(Published("π", "3.14", 3.14159))
    Quantity | Published | Computed | Difference | Verdict
    π | 3.14 | 3.142 | +0.002 | ✓ agrees
    """

    quantity: str
    printed: str
    computed: float
    _: KW_ONLY
    within: str | float | None = None
    corrected: str | None = None
    because: str = ""

    def __post_init__(self) -> None:
        if (self.within is not None or self.corrected is not None) and not self.because:
            raise InputError(f"{self.quantity}: give the reason for the allowance in because=.")


def compare(*rows: Published) -> Table:
    """A table of the rows. Raises AssertionError if one does not hold.

    >>> compare(Published("2 + 2", "5", 2 + 2))
    Traceback (most recent call last):
    AssertionError: 2 + 2: published 5, computed 4.
    """
    lines, reasons, failures = [], list(dict.fromkeys(r.because for r in rows if r.because)), []
    for row in rows:
        agrees = _agrees(row.printed, row.computed, row.within)
        if row.corrected is None:
            holds, verdict = agrees, "✓ agrees" if row.within is None else f"✓ within {row.within}"
        else:
            holds = not agrees and _agrees(row.corrected, row.computed, row.within)
            verdict = f"≠ we compute {_minus(row.corrected)}"
        if not holds:
            declared = f", declared to be {row.corrected} instead" if row.corrected else ""
            failures.append(
                f"{row.quantity}: published {row.printed}{declared}, computed {row.computed:.8g}."
            )
        places = max(_places(row.printed), _places(row.corrected or "0")) + 1
        difference = row.computed - float(_decimal(row.printed))
        mark = f" [{reasons.index(row.because) + 1}]" if row.because else ""
        numbers = (row.printed, f"{row.computed:z,.{places}f}", f"{difference:+z,.{places}f}")
        lines.append([row.quantity, *map(_minus, numbers), verdict + mark])
    if failures:
        raise AssertionError("\n".join(failures))
    remarks = [f"[{number}] {reason}" for number, reason in enumerate(reasons, start=1)]
    return Table(["Quantity", "Published", "Computed", "Difference", "Verdict"], lines, remarks)


def compare_table(
    computed: Mapping[str, Any],
    *,
    within: Mapping[str, str | float] | None = None,
    differs: Mapping[str, Any] | None = None,
    because: str = "",
) -> Table:
    """Check tables in data/ cell by cell. `computed` maps a table's name to its computed columns.

    Each cell must round to the printed one. `within` gives a column a wider tolerance. `differs`
    declares, for a column, the index of every row that does not agree, and no other. Either needs
    a reason in `because`. Blank cells are passed over.

    >>> compare_table({"lng/materials": {"conductivity_w_mk": [0.023, 0.033, 0.0151]}})
    Table | Columns | Cells | Agree | Worst cell, in tolerances
    lng/materials | 1 | 3 | 3 | 0.20
    """
    within, differs = within or {}, differs or {}
    if (within or differs) and not because:
        raise InputError("Give the reason for within= or differs= in because=.")
    lines, failures = [], []
    differing: dict[str, list[str]] = {}  # one difference often runs through several tables
    for name, columns in computed.items():
        table, misses = printed_table(name), []
        for column, values in dict(columns).items():
            printed = look_up("column", column, dict(table))
            ours = np.broadcast_to(np.asarray(values, dtype=float), printed.shape)
            for (row, text), value in zip(printed.items(), ours, strict=True):
                if pd.isna(text):
                    continue
                miss = _miss(text, value, within.get(column))
                misses.append(miss)
                place = f"{name}, {column} at {row}"
                pair = f"published {text}, computed {value:z.{_places(text) + 1}f}."
                declared = row in differs.get(column, ())
                if declared == (miss <= 1) or np.isnan(miss):
                    failures.append(f"{place}: {pair}" + " It was declared to differ." * declared)
                elif declared:
                    differing.setdefault(pair, []).append(place)
        good = [miss for miss in misses if miss <= 1]
        counts = (len(dict(columns)), len(misses), len(good))
        lines.append([name, *(f"{n:,}" for n in counts), f"{max(good, default=0):.2f}"])
    if failures:
        raise AssertionError("\n".join([f"{len(failures)} cells do not hold.", *failures[:12]]))
    remarks = [
        f"≠ {first}{f', and {len(rest)} more like it' if rest else ''}: {pair}"
        for pair, (first, *rest) in differing.items()
    ]
    if within:
        allowed = ", ".join(f"{column} {tolerance}" for column, tolerance in within.items())
        remarks.append(f"Wider tolerances: {allowed}.")
    header = ["Table", "Columns", "Cells", "Agree", "Worst cell, in tolerances"]
    return Table(header, lines, [*remarks, because] if because else remarks)


def show_table(table: Any, decimals: int | Mapping[str, int] = 1) -> Table:
    """A DataFrame (or what makes one) with its numbers rounded, the same on every pandas version.

    >>> show_table({"k": {"foam": 0.0231}}, decimals=3)
     | k
    foam | 0.023
    """
    frame = pd.DataFrame(table)
    if isinstance(table, dict) and any(isinstance(column, dict) for column in table.values()):
        # Before 2.2, pandas sorts the keys of such columns.
        labelled = [dict(c) for c in table.values() if isinstance(c, dict | pd.Series)]
        frame = frame.reindex(list(dict.fromkeys(label for c in labelled for label in c)))

    def cell(column: str, value: Any) -> str:
        if pd.isna(value):
            return ""
        if not isinstance(value, float | np.floating):
            return str(value)
        places = decimals if isinstance(decimals, int) else decimals.get(column, 1)
        return _minus(f"{value:z,.{places}f}")

    columns = [[cell(str(name), value) for value in values] for name, values in frame.items()]
    rows = [[str(label), *cells] for label, *cells in zip(frame.index, *columns, strict=True)]
    return Table([str(frame.index.name or ""), *map(str, frame.columns)], rows)


def _agrees(printed: str, computed: float, within: str | float | None) -> bool:
    return _miss(printed, computed, within) <= 1


def _miss(printed: str, computed: float, within: str | float | None) -> float:
    """The difference as a multiple of its tolerance, which is at least half the last digit."""
    number = _decimal(printed)
    tolerance = 0.5 * 10.0 ** int(number.as_tuple().exponent)
    if isinstance(within, str):
        tolerance = max(tolerance, abs(float(number)) * float(within.rstrip(" %")) / 100)
    elif within is not None:
        tolerance = max(tolerance, within)
    return abs(computed - float(number)) / (
        tolerance * (1 + 1e-9)
    )  # an exact half may go either way


def _decimal(printed: str) -> Decimal:
    try:
        return Decimal(printed.replace(",", "").replace("−", "-"))
    except (InvalidOperation, AttributeError):
        raise InputError(
            f'printed = {printed!r} must be a number in quotes, such as "16.50".'
        ) from None


def _places(printed: str) -> int:
    return max(0, -int(_decimal(printed).as_tuple().exponent))


def _minus(text: str) -> str:
    return text.replace("-", "−")
