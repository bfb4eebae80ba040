"""Rating and sizing a whole line list."""

import os
import re
from collections import defaultdict
from collections.abc import Mapping
from itertools import compress
from typing import Any

import numpy as np
import pandas as pd

from ..language import decimal_sign, tr
from ..physics.design import checks_of
from ..physics.materials import Material
from ..physics.pipes import Layer
from ..physics.result import cold_to_touch
from ..physics.sizing import Search
from .cells import Labelled, letter
from .headers import LAST_RESORT, claim_in_list
from .line_arrays import add_note, arrays_of, solved_at
from .line_columns import (
    FITTINGS,
    HELPERS,
    MATERIAL,
    QUANTITIES,
    RESULTS,
    SIZE,
    TO_BUY,
    WITH_FITTINGS,
)
from .line_extras import add_fittings, add_sizes_to_buy
from .line_rows import Row, rows_of
from .matching import solved_before
from .options import listing
from .reading import Reading, refusal
from .sheets import Source
from .writing import check_destination, write_tables

_WITH_OUR_UNIT = re.compile(r"\S+ ([cm]?m|in|pol|ft|'|[°º][CF]|K|km/h|m/s)")


def solve_lines(
    source: Source,
    out: str | os.PathLike[str] | None = None,
    *,
    sheet: str | None = None,
    encoding: str | None = None,
    columns: Mapping[str, str | None] | None = None,
    values: Mapping[str, Any] | None = None,
    decimal_comma: bool = False,
) -> pd.DataFrame:
    """Rate each row of a line list that has a thickness, and size each row that has none.

    A bad row gets an `error` and the rest are solved; a bad file raises InputError.
    `attrs["reading"]` has the lines that say how the list was understood, and `attrs["remarks"]`
    only those on what played no part and what was assumed. See docs/line-lists.md.

    Args:
        source: the path or the bytes of a CSV, .xlsx, .xls or .ods file.
        out: a .csv or .xlsx to write.
        columns: the header or the letter of a quantity's column, or "" to use none.
        values: a quantity's value where its column is absent or its cell is empty.
        decimal_comma: write a .csv with semicolons and decimal commas, for a Brazilian spreadsheet.

    >>> text = "Linha;DN;Temperatura do fluido;Manta (pol)\\n007;100;180;2"
    >>> lines = solve_lines(text.encode(), columns={"thickness_mm": "D"},
    ...                     values={"ambient_temperature_c": 25, "material": "lã de rocha"})
    >>> lines.loc[0, "tag"], round(lines.loc[0, "heat_flow_w_m"])
    ('007', 61)
    """
    path = None if out is None else check_destination(out, [source])
    reading = Reading(source, sheet, encoding, columns, values)
    if reading.problems:
        raise refusal(
            source, [*reading.problems, f"{reading.header_place()} {listing(reading.table)}"]
        )
    solved = solve_reading(reading)
    if path:
        write_tables({"lines": solved}, path, decimal_comma=decimal_comma)
    return solved


def solve_reading(reading: Reading) -> pd.DataFrame:
    rows = rows_of(reading)
    # Rows that differ only in their numbers are solved together, as arrays.
    groups = defaultdict(list)
    for row in rows:
        if not row.errors:
            material, gaps = row.inputs["material"], [v is None for v in row.inputs.values()]
            groups[id(material) * isinstance(material, Material), *gaps, *row.limits].append(row)
    for group in groups.values():
        if group[0].inputs["thickness"] is None:
            group = _size(group)
        if not group:
            continue
        _rate(group)
        if reading.has(*FITTINGS):
            add_fittings(group)
        if reading.has("insulation_sizes"):
            add_sizes_to_buy(group)
    solved = _as_frame(reading, rows)
    solved.attrs = {"reading": reading.summary(), "remarks": reading.remarks()}
    return solved


def _size(rows: list[Row]) -> list[Row]:
    """Give each row its thickness, and return those that got one."""
    x, limits = arrays_of(rows)
    case = (x["fluid"], x["air"], limits)
    pipe, layers = x["pipe"], [Layer(0, x["material"])]
    search = Search(pipe, layers, 0, *case, {"emissivity": x["emissivity"]}, x["bare_emissivity"])
    # Rounded up, so that the thickness as printed meets the limits.
    for i, (row, mm) in enumerate(
        zip(rows, (np.ceil(search.thickness * 1e5) / 100).tolist(), strict=True)
    ):
        if mm != mm:
            row.fail(decimal_sign(search.why_not(i)))
        else:
            row.sized(mm, str(search.governed_by[i]))
    add_note(rows, search.doubt)
    return [row for row in rows if not row.errors]


def _rate(rows: list[Row]) -> None:
    x, limits = arrays_of(rows)
    result = solved_at(x, x["thickness"])
    flows, surfaces = result.heat_flow.tolist(), result.surface_temperature.tolist()
    for i, row in enumerate(rows):
        row.shown["heat_flow_w_m"] = round(flows[i], 3) + 0.0
        row.shown["surface_temperature_c"] = round(surfaces[i], 3) + 0.0
        if length := row.shown.get("length_m"):
            row.shown["heat_flow_total_w"] = round(flows[i] * length, 1) + 0.0
        row.notes += result.notes_at(i)
    if "max_surface_temperature" in limits:
        add_note(rows, cold_to_touch(result))
    for name, check in checks_of(result, limits).items():
        for i in np.flatnonzero(~check.met).tolist():
            rows[i].notes.append(
                tr(
                    "It misses {name}: {value:.1f} against {limit:.1f} {unit}.",
                    name=name,
                    value=check.value[i],
                    limit=check.limit[i],
                    unit=check.unit,
                )
            )


def _as_frame(reading: Reading, rows: list[Row]) -> pd.DataFrame:
    columns = _inputs(reading, rows)
    names = list(RESULTS[:3] if "length_m" in columns else RESULTS[:2])
    names += WITH_FITTINGS if reading.has(*FITTINGS) else ()
    names += TO_BUY if reading.has("insulation_sizes") else ()
    for name in names:
        columns[name] = [None if row.errors else row.shown.get(name) for row in rows]
    columns["governed_by"] = [
        "" if row.errors else row.shown.get("governed_by", "") for row in rows
    ]
    columns["notes"] = [" ".join(row.notes) for row in rows]
    # A message may end in an option to paste, and so has no full stop to part it from the next.
    columns["error"] = [" — ".join(row.errors) for row in rows]
    return pd.DataFrame(columns)


def _inputs(reading: Reading, rows: list[Row]) -> dict[str, list[Any]]:
    """The list's own columns in their order, and then ours that it needs to be solved again."""
    table, found = reading.table, reading.found
    ours = {name: where.place for name, where in found.items() if name not in HELPERS}
    added = {*reading.values, "material", "thickness_mm"} - {*HELPERS, "conductivity"}
    if "conductivity" in found or "conductivity" in reading.values:
        ours.pop("material", None)  # the names pass through, and `material` holds what was used
    if "conductivity" in ours:
        ours["material"] = ours.pop("conductivity")
    if "nps" in ours and any(compress(table.column(ours["nps"]), reading.copper)):
        del ours["nps"]  # ours is for steel pipe, so the sizes as typed pass through
    # A copper tube gains an outer diameter, and a row that comes out bare gains an emissivity.
    added |= {
        n for n in (*SIZE, "bare_emissivity") if any(row.shown.get(n) is not None for row in rows)
    }
    names = [name for name in QUANTITIES if name in ours or name in added]
    by_place = {place: name for name, place in ours.items()}
    spent = reading.declined | {at.place for name, at in found.items() if name == "second_layer_mm"}
    old_results = RESULTS if solved_before(table) else ()
    columns: dict[str, list[Any]] = {}
    for place, title in enumerate(table.titles):
        if name := by_place.get(place):
            columns[name] = [row.shown.get(name) for row in rows]
        elif title not in old_results and (title or place in table.filled):
            # Read again, such a column would undo the user's choice or add its layer twice.
            if place in spent:
                title += "_input"
            title = _free_title(title or f"column {letter(place)}", names, columns)
            filled = place in table.filled
            columns[title] = list(map(_passed, table.column(place))) if filled else [""] * len(rows)
    for name in sorted(names, key=lambda name: name == "thickness_mm"):
        if name not in columns:
            columns[name] = [row.shown.get(name) for row in rows]
    return columns


def _free_title(title: str, ours: list[str], taken: Mapping[str, Any]) -> str:
    """The name of a user's own column, changed if it is taken or would be read as one of ours."""
    if (claim := claim_in_list((title,))) and claim.name not in HELPERS:
        outranked = claim.rank == LAST_RESORT and claim.name in (*ours, "nps")
        if not outranked or claim.name in (*MATERIAL, "thickness_mm"):
            title += "_input"
    while title in taken or title in ours or title in RESULTS:
        title += "_input"
    return title


def _passed(cell: Any) -> Any:
    """A price or a pressure stays a number. A length or a temperature keeps its unit."""
    if not isinstance(cell, Labelled):
        return cell
    return str(cell) if _WITH_OUR_UNIT.fullmatch(cell) else cell.number
