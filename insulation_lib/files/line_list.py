"""Rating and sizing a whole line list."""

import os
from collections import defaultdict
from typing import Any

import numpy as np
import pandas as pd

from ..physics.design import checks_of
from ..physics.materials import Material
from ..physics.pipes import Layer, Pipe
from ..physics.sizing import Search
from ..physics.solver import solve
from ..physics.surroundings import Air
from .cells import letter
from .headers import recognise
from .line_columns import COLUMNS, KINDS, REQUIRED, RESULTS, VAGUE
from .line_rows import DEFAULT_EMISSIVITY, Row
from .tables import Source, UserTable, read_table
from .writing import check_destination, write_tables

_ALSO_THE_PIPES = ("material", "thickness_mm")


def solve_lines(
    source: Source,
    out: str | os.PathLike[str] | None = None,
    *,
    sheet: str | None = None,
    encoding: str | None = None,
) -> pd.DataFrame:
    """Rate each row of a CSV or xlsx that has a thickness, and size each row that has none.

    `source` is a path, or the file's bytes. `out`, if given, is a .csv or .xlsx to write. A bad row
    gets an `error` and the rest are solved; a bad file raises InputError. `attrs["remarks"]` says
    which columns played no part, and what was assumed. See docs/line-lists.md.

    >>> text = "Linha;NPS;Temperatura do fluido;Temperatura ambiente;Material;Espessura (pol)\\n"
    >>> lines = solve_lines((text + "007;4;180;25;lã de rocha;2").encode())
    >>> lines.loc[0, "tag"], round(lines.loc[0, "heat_flow_w_m"])
    ('007', 61)
    """
    path = None if out is None else check_destination(out, [source])
    table = read_table(source, COLUMNS, REQUIRED, vague=VAGUE, sheet=sheet, encoding=encoding)
    rows = [Row(table, number, cells) for number, cells in table.rows]
    # Rows that differ only in their numbers are solved together, as arrays.
    groups = defaultdict(list)
    for row in rows:
        if not row.errors:
            material, gaps = row.inputs["material"], [v is None for v in row.inputs.values()]
            groups[id(material) * isinstance(material, Material), *gaps, *row.limits].append(row)
    for group in groups.values():
        if group[0].inputs["thickness"] is None:
            group = _size(group)
        if group:
            _rate(group)
    solved = _as_frame(table, rows)
    solved.attrs["remarks"] = _remarks(table)
    if path:
        write_tables({"lines": solved}, path)
    return solved


def _remarks(table: UserTable) -> list[str]:
    used = {where.place for where in table.found.values()}
    unused = [header for place, header in enumerate(table.headers) if header and place not in used]
    remarks = [f"Passed through and not used: {', '.join(unused)}."] if unused else []
    defaults = {"emissivity": f"{DEFAULT_EMISSIVITY}", "wind_speed_m_s": "still air"}
    return remarks + [
        f"There is no {name} column: {default} is assumed."
        for name, default in defaults.items()
        if name not in table.found
    ]


def _arrays(rows: list[Row]) -> tuple[dict[str, Any], dict[str, Any]]:
    """The rows' inputs and limits, each as one array."""
    inputs: dict[str, Any] = {
        name: one
        if one is None or isinstance(one, Material)
        else np.array([r.inputs[name] for r in rows])
        for name, one in rows[0].inputs.items()
    }
    inputs["air"] = Air(inputs["ambient"], inputs["wind"], inputs["humidity"])
    return inputs, {name: np.array([row.limits[name] for row in rows]) for name in rows[0].limits}


def _size(rows: list[Row]) -> list[Row]:
    """Give each row its thickness, and return those that got one."""
    x, limits = _arrays(rows)
    case = (x["fluid"], x["air"], limits)
    search = Search(
        Pipe(x["diameter"]), [Layer(0, x["material"])], 0, *case, {"emissivity": x["emissivity"]}
    )
    # Rounded up, so that the thickness as printed meets the limits.
    for i, (row, mm) in enumerate(
        zip(rows, (np.ceil(search.thickness * 1e5) / 100).tolist(), strict=True)
    ):
        if mm != mm:
            row.fail(search.why_not(i))
        else:
            row.shown |= {"thickness_mm": mm, "governed_by": str(search.governed_by[i])}
            row.inputs["thickness"] = mm / 1000
    return [row for row in rows if not row.errors]


def _rate(rows: list[Row]) -> None:
    x, limits = _arrays(rows)
    layers = [Layer(x["thickness"], x["material"])]
    result = solve(Pipe(x["diameter"]), layers, x["fluid"], x["air"], emissivity=x["emissivity"])
    flows, surfaces = result.heat_flow.tolist(), result.surface_temperature.tolist()
    for i, row in enumerate(rows):
        row.shown["heat_flow_w_m"] = round(flows[i], 3) + 0.0
        row.shown["surface_temperature_c"] = round(surfaces[i], 3) + 0.0
        if length := row.shown.get("length_m"):
            row.shown["heat_flow_total_w"] = round(flows[i] * length, 1) + 0.0
        row.notes += result.notes_at(i)
    for name, check in checks_of(result, limits).items():
        for i in np.flatnonzero(~check.met).tolist():
            rows[i].notes.append(
                f"It misses {name}: {check.value[i]:.1f} against {check.limit[i]:.1f} {check.unit}."
            )


def _as_frame(table: UserTable, rows: list[Row]) -> pd.DataFrame:
    known = {where.place: name for name, where in table.found.items()}
    solved_before = all(name in table.found for name in ("heat_flow_w_m", "governed_by", "error"))
    columns: dict[str, list[Any]] = {}
    for place, header in enumerate(table.headers):
        name, cells = known.get(place), [cells[place] for _, cells in table.rows]
        if name in KINDS:
            columns[name] = [row.shown[name] for row in rows]
        elif not (name and solved_before) and (header or any(cell != "" for cell in cells)):
            # The user's own column. If its name is taken, it gets another and is not lost.
            header = header or f"column {letter(place)}"
            if (alike := recognise(header, COLUMNS)) and alike.column.name in _ALSO_THE_PIPES:
                header += "_input"
            while header in columns or header in RESULTS:
                header += "_input"
            columns[header] = cells
    columns["thickness_mm"] = [row.shown.get("thickness_mm") for row in rows]
    for name in RESULTS[:3] if "length_m" in table.found else RESULTS[:2]:
        columns[name] = [None if row.errors else row.shown.get(name) for row in rows]
    columns["governed_by"] = [
        "" if row.errors else row.shown.get("governed_by", "") for row in rows
    ]
    columns["notes"] = [" ".join(row.notes) for row in rows]
    columns["error"] = [" ".join(row.errors) for row in rows]
    return pd.DataFrame(columns)
