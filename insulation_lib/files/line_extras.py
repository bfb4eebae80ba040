"""What a line list gets only on request: its total with fittings, and the size to buy."""

from collections import defaultdict
from functools import lru_cache

import numpy as np

from ..language import phrase, tr
from ..physics.design import checks_of
from ..physics.fittings import Fittings, fitting_doubts
from ..physics.inputs import InputError
from ..physics.sizes import insulation_sizes
from .line_arrays import add_note, arrays_of, solved_at
from .line_columns import COUNTS, TO_BUY, WITH_FITTINGS
from .line_rows import Row
from .options import set_option


def add_fittings(rows: list[Row]) -> None:
    """Give rows that are solved together the low and the high total of each line."""
    by_supports = defaultdict(list)
    for row in rows:
        if row.shown.get("length_m"):
            by_supports[row.shown.get("steel_supports")].append(row)
        else:
            mend = set_option("length_m", "100")
            row.notes.append(
                tr("The total with fittings needs a length, such as {option}.", option=mend)
            )
    for supports, group in by_supports.items():
        inputs, _ = arrays_of(group)
        counts = {ours: _column(group, name) for name, ours in COUNTS.items()}
        fittings = Fittings(**counts, supports=supports)
        result, bare = solved_at(inputs, inputs["thickness"]), solved_at(inputs, 0)
        total = fittings.on_line(result, bare, _column(group, "length_m"))
        for name, watts in zip(WITH_FITTINGS, total.heat_rate, strict=True):
            for row, value in zip(group, watts.tolist(), strict=True):
                row.shown[name] = round(value, 1) + 0.0
        for doubt in fitting_doubts(fittings, result, bare, (len(group),)):
            add_note(group, doubt)


def add_sizes_to_buy(rows: list[Row]) -> None:
    """Give each insulated row the thinnest size on sale that has at least its thickness."""
    buying = []
    for row in rows:
        if (series := row.shown.get("insulation_sizes")) and row.inputs["thickness"]:
            try:
                size = _next_size(series, row.inputs["diameter"], row.inputs["thickness"])
            except InputError as error:
                row.notes.append(str(error))
            else:
                row.shown.update(zip(TO_BUY, size, strict=True))
                buying.append(row)
    if not buying or not buying[0].limits:
        return
    inputs, limits = arrays_of(buying)
    bought = solved_at(inputs, _column(buying, "size_to_buy_mm") / 1000)
    for name, check in checks_of(bought, limits).items():
        for i in np.flatnonzero(~check.met).tolist():
            buying[i].notes.append(tr("The size to buy misses {name}.", name=name))


def _column(rows: list[Row], name: str) -> np.ndarray:
    return np.array([row.shown.get(name) or 0.0 for row in rows])


@lru_cache(maxsize=4096)
def _next_size(series: str, diameter: float, thickness: float) -> tuple[str, float]:
    """Its name and its real thickness in mm."""
    sizes = insulation_sizes(series, diameter)
    for name in sizes:
        # A thickness that was copied from this column, with its two decimals, buys the same size.
        if (mm := round(1000 * sizes[name], 2)) >= 1000 * thickness - 1e-6:
            return name, mm
    fault = phrase(
        "The thickest size in {series} is {name}, which is {mm:g} mm and too thin. "
        "Buy two layers, or use the metric sizes."
    )
    raise InputError(tr(fault, series=series, name=name, mm=mm))
