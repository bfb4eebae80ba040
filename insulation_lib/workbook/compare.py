"""Published against computed. A value that misses its tolerance fails the cell."""

import re
from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, replace
from decimal import Decimal, InvalidOperation
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from ..files.packaged import printed_table
from ..language import decimal_sign, shown_name, tr
from ..physics.inputs import InputError, look_up
from ..physics.printing import figure
from .outputs import Table
from .table_titles import column_title, table_title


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
            raise InputError(
                tr(
                    "{quantity}: give the reason for the allowance in because=.",
                    quantity=self.quantity,
                )
            )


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
            holds, verdict = agrees, tr("✓ agrees")
            if row.within is not None:
                verdict = tr("✓ within {tolerance}", tolerance=decimal_sign(str(row.within)))
        else:
            holds = not agrees and _agrees(row.corrected, row.computed, row.within)
            verdict = tr("≠ we compute {value}", value=_as_printed(row.corrected))
        if not holds:
            failures.append(_failure(row))
        places = max(_places(row.printed), _places(row.corrected or "0")) + 1
        difference = row.computed - float(_decimal(row.printed))
        mark = f" [{reasons.index(row.because) + 1}]" if row.because else ""
        numbers = (
            _as_printed(row.printed),
            figure(row.computed, places),
            _signed(difference, places),
        )
        lines.append([tr(row.quantity), *map(_minus, numbers), verdict + mark])
    if failures:
        raise AssertionError("\n".join(failures))
    remarks = [f"[{number}] {reason}" for number, reason in enumerate(reasons, start=1)]
    header = [tr("Quantity"), tr("Published"), tr("Computed"), tr("Difference"), tr("Verdict")]
    return Table(header, lines, remarks)


def _failure(row: Published) -> str:
    pair = _pair(decimal_sign(row.printed), decimal_sign(f"{row.computed:.8g}"))
    text = f"{row.quantity}: {pair}."
    if row.corrected is None:
        return text
    return f"{text} {tr('It was declared to be {value}.', value=decimal_sign(row.corrected))}"


def _pair(published: str, computed: str) -> str:
    return tr("published {published}, computed {computed}", published=published, computed=computed)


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

    The largest difference is among the cells that agree, and is judged against its tolerance.

    >>> compare_table({"lng/materials": {"conductivity_w_mk": [0.023, 0.033, 0.0151]}})
    Table | Columns | Cells | Agree | Largest difference
    Materials | 1 | 3 | 3 | published 0.015, computed 0.0151
    """
    within, differs = within or {}, differs or {}
    if (within or differs) and not because:
        raise InputError(tr("Give the reason for within= or differs= in because=."))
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
                pair = _pair(_as_printed(text), _beside(text, value))
                misses.append((miss, pair))
                declared = row in differs.get(column, ())
                if declared == (miss <= 1) or np.isnan(miss):
                    failure = f"{_place(name, column, str(row))}: {pair}."  # in the code's names
                    failures.append(failure + f" {tr('It was declared to differ.')}" * declared)
                elif declared:
                    label = _label(f"{row:g}" if isinstance(row, float) else row)
                    place = _place(table_title(name), column_title(column), decimal_sign(label))
                    differing.setdefault(pair, []).append(place)
        good = [(miss, pair) for miss, pair in misses if miss <= 1]
        counts = (len(dict(columns)), len(misses), len(good))
        lines.append([table_title(name), *map(str, counts), max(good, default=(0, ""))[1]])
    if failures:
        count = tr("{count} cells do not hold.", count=len(failures))
        raise AssertionError("\n".join([count, *failures[:12]]))
    remarks = [
        tr("≠ {place}, and {count} more like it: {pair}.", place=first, count=len(rest), pair=pair)
        if rest
        else f"≠ {first}: {pair}."
        for pair, (first, *rest) in differing.items()
    ]
    if within:
        allowed = "; ".join(f"{column_title(c)}, {decimal_sign(str(t))}" for c, t in within.items())
        remarks.append(tr("Wider tolerances: {tolerances}.", tolerances=allowed))
    header = [tr("Table"), tr("Columns"), tr("Cells"), tr("Agree"), tr("Largest difference")]
    return Table(header, lines, [*remarks, because] if because else remarks)


def _place(table: str, column: str, row: str) -> str:
    return tr("{table}, {column} at {row}", table=table, column=column, row=row)


def side_by_side(
    name: str, computed: Mapping[str, Any], titles: Mapping[str, str], rows: Any = None
) -> Table:
    """A table in data/ as it was published, with our value in brackets after each of its own.

    `titles` has a heading for each column to show, and may have one for the index. `rows` picks
    rows by their index. This only shows the table; `compare_table` checks it.

    >>> side_by_side("lng/materials", {"conductivity_w_mk": [0.023, 0.033, 0.0151]},
    ...              {"conductivity_w_mk": "k"}).rows[-1][1]
    '0.015 (0.0151)'
    """
    table, columns = printed_table(name), {}
    index = titles.get(str(table.index.name), "")
    for column in (column for column in titles if column != table.index.name):
        printed = look_up("column", column, dict(table))
        ours = np.broadcast_to(look_up("column", column, dict(computed)), printed.shape)
        columns[titles[column]] = [
            "" if pd.isna(text) else f"{_as_printed(text)} ({_beside(text, value)})"
            for text, value in zip(printed, ours, strict=True)
        ]
    frame = pd.DataFrame(columns, index=table.index.rename(index))
    shown = show_table(frame if rows is None else frame.loc[list(rows)])
    return replace(shown, remarks=[tr("Each published value is followed by ours, in brackets.")])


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
            return tr(str(value))
        places = decimals if isinstance(decimals, int) else decimals.get(column, 1)
        return _minus(figure(float(value), places))

    columns = [[cell(str(name), value) for value in values] for name, values in frame.items()]
    rows = [[_label(label), *cells] for label, *cells in zip(frame.index, *columns, strict=True)]
    return Table([_label(frame.index.name or ""), *map(_label, frame.columns)], rows)


def _label(label: object) -> str:
    """Text keeps its points, since it may be a tag or a section's number."""
    return _minus(decimal_sign(str(label))) if isinstance(label, Real) else shown_name(str(label))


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
        return Decimal(re.sub(r"[,\s]", "", printed).replace("−", "-"))
    except (InvalidOperation, TypeError):
        raise InputError(
            tr(
                'printed = {printed!r} must be a number in quotes, such as "16.50".',
                printed=printed,
            )
        ) from None


def _places(printed: str) -> int:
    return max(0, -int(_decimal(printed).as_tuple().exponent))


def _as_printed(printed: str) -> str:
    """The same digits, with thousands grouped in our way."""
    return _minus(figure(float(_decimal(printed)), _places(printed)))


def _beside(printed: str, computed: float) -> str:
    return _minus(figure(computed, _places(printed) + 1))


def _signed(value: float, places: int) -> str:
    return ("+" if round(value, places) >= 0 else "") + figure(value, places)


def _minus(text: str) -> str:
    return text.replace("-", "−")
