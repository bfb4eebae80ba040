"""The calculation report (memorial de cálculo): one HTML file that needs nothing else."""

import base64
import os
import re
from collections.abc import Mapping, Sequence
from datetime import date
from functools import partial
from itertools import groupby
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from markupsafe import Markup, escape

from .. import __version__
from .._writing import write_whole
from ..language import decimal_sign, phrase, tr
from ..physics.bare import is_bare, outermost_emissivity
from ..physics.catalogue import as_emissivity, in_catalogue
from ..physics.design import (
    Design,
    checks_at,
    costs_at,
    greatest_thickness,
    size_name,
    total_with_fittings,
)
from ..physics.fittings import COUNTED
from ..physics.inputs import InputError, expect, plain
from ..physics.materials import Material
from ..physics.pipes import Layer, Pipe
from ..physics.printing import figure
from ..physics.result import problem_of, radiates
from ..physics.shapes import Flat, Sphere, Tank, noun_of
from ..physics.surroundings import Soil
from .designer import draw_design, draw_temperatures, material_name
from .fitting_steps import part_name
from .outputs import Table
from .plots import COLOURS, picture_of, threshold
from .report_steps import working
from .steps import notation, number
from .templates import environment
from .verdicts import (
    compared,
    criterion,
    limits_interact,
    listed,
    needed_mm,
    rough_watts,
    size_mm,
    verdict_of,
)

_TITLE = phrase("Calculation report")


class _Words(NamedTuple):
    """What the report calls one kind of body."""

    heading: str
    in_sentence: str
    whole: str
    bare_emissivity: str


_WORDS = {
    "pipe": _Words(
        phrase("Line {n}"), phrase("the pipe"), "", phrase("Emissivity of the bare pipe")
    ),
    "surface": _Words(
        phrase("Surface {n}"),
        phrase("the surface"),
        phrase("the whole surface"),
        phrase("Emissivity of the bare surface"),
    ),
    "sphere": _Words(
        phrase("Sphere {n}"),
        phrase("the sphere"),
        phrase("the whole sphere"),
        phrase("Emissivity of the bare sphere"),
    ),
    "tank": _Words(
        phrase("Tank {n}"),
        phrase("the tank"),
        phrase("the whole tank"),
        phrase("Emissivity of the bare tank"),
    ),
}
_FACINGS = {"side": phrase("sideways"), "up": phrase("upwards"), "down": phrase("downwards")}


def report(
    designs: Design | Sequence[Design],
    path: str | os.PathLike[str] | None = None,
    *,
    title: str = _TITLE,
    author: str = "",
    remarks: str = "",
) -> str:
    """The report on one design or several, as HTML. It is also written to `path`, if given.

    `remarks` is the place to say where prices and other figures of your own came from.

    >>> import insulation_lib as ins
    >>> job = ins.Design(ins.Pipe(0.1), [ins.Layer(0.05, 0.04)], 120, ins.Air(20), emissivity=0.9)
    >>> "Churchill–Chu" in report(job, author="A. Student")
    True
    """
    designs = list(designs) if isinstance(designs, list | tuple) else [designs]  # type: ignore[list-item]
    for design in designs or [None]:  # type: ignore[list-item]
        expect("designs", design, Design, phrase("a Design, or a list of them"))
    if path is not None and Path(path).suffix.lower() not in (".html", ".htm"):
        raise InputError(tr("path = {path!r} must end in .html.", path=str(path)))
    page = render_report([(d, {}) for d in designs], title=title, author=author, remarks=remarks)
    if path is not None:
        write_whole(Path(path), page.encode())
    return page


def render_report(
    sections: Sequence[tuple[Design, Mapping[str, Table]]],
    *,
    title: str = _TITLE,
    author: str = "",
    remarks: str = "",
) -> str:
    """The page. Each design comes with the caller's own tables, by heading, to follow its verdict.

    A table's `remarks` are printed under it as sentences. One with no rows gives only those.
    """
    today = date.today()
    template = environment(__package__, ".").get_template("report.html")
    return template.render(
        number=number,
        formula=_typeset,
        figure=figure,
        title=tr(title) if title == _TITLE else title,
        author=author,
        remarks=remarks,
        date=tr("{year}-{month:02}-{day:02}", year=today.year, month=today.month, day=today.day),
        version=__version__,
        lines=[_line(design) | {"tables": tables} for design, tables in sections],
    )


def show_working(design: Design) -> Table:
    """The report's steps, as a table for a notebook.

    >>> import insulation_lib as ins
    >>> job = ins.Design(ins.Pipe(0.1), [ins.Layer(0.05, 0.04)], 120, ins.Air(20), emissivity=0.9)
    >>> show_working(job).rows[1]
    ['Radius over layer 1', 'r_1 = 0.05 + 0.05', '0.1 m']
    """
    rows = [
        [
            s.name,
            notation(f"{s.symbol} = {s.numbers}" if s.numbers else s.symbol),
            f"{number(s.value)} {s.unit}".strip(),
        ]
        for s in working(design)
    ]
    return Table([tr("Step"), tr("With its numbers"), tr("Result")], rows)


def _line(design: Design) -> dict[str, Any]:
    fitted = [layer for layer in design.layers if layer.thickness > 0]
    materials = [design.pipe.wall, *(layer.material for layer in design.layers)]
    curves = list(dict.fromkeys(m for m in materials if isinstance(m, Material)))
    modelled, result = radiates(design.result), design.result
    steps = working(design)
    bought = design.requirement.commercial_for_limits
    return {
        "design": design,
        "noun": noun_of(design.pipe),
        "words": _WORDS[noun_of(design.pipe)],
        "extent": _extent(design),
        "faces": result.faces if isinstance(design.pipe, Tank) else {},
        "radiation": bool(problem_of(result).outside.emissivity),
        "verdict": verdict_of(design),
        "limits": _limits(design),
        "costs": _costs(design),
        "fittings": _fittings(design),
        "shells": design.sizes == "ASTM C585" and bool(size_name(design, bought)),
        "inputs": _inputs(design),
        "sections": [(name, list(group)) for name, group in groupby(steps, lambda s: s.section)],
        "symbols": {step.symbol for step in steps},
        "credits": {step.credit for step in steps},
        "pictures": [
            (caption, base64.b64encode(picture_of(draw, axes, 3.3)).decode())
            for caption, draw, axes in _pictures(design)
        ],
        "yearly": design.yearly if design.economics else {},
        "bare_emissivity": _emissivity(design, []) if modelled else None,
        "materials": curves,
        "catalogued": any(map(in_catalogue, curves)),
        "fitted": fitted,
        "allowance": any(layer.conductivity_factor != 1 for layer in fitted),
        "buried": isinstance(design.surroundings, Soil),
        "around": vars(design.surroundings),
        "correlation": modelled and plain(design.correlation or "astm-c680"),
    }


def _extent(design: Design) -> str:
    """What the totals are for."""
    if not isinstance(design.pipe, Pipe):
        return tr(_WORDS[noun_of(design.pipe)].whole)
    length = f"{number(design.length)} m"
    return tr("{length} of straight pipe", length=length) if design.fittings else length


def _limits(design: Design) -> list[list[str]]:
    need, checks, rows = design.requirement, design.checks, []

    def needs(thickness: float, *limits: str) -> str:
        if np.isnan(thickness):
            return tr("no thickness is enough")
        least = f"{needed_mm(design, thickness, limits)} mm" if thickness else tr("none")
        if thickness >= design.layers[-1].thickness or all(checks[n].met for n in limits):
            return least
        if thickness:
            one = tr("The limit is met there, and missed with the thicker, fitted layer.")
            several = tr("The limits are met there, and missed with the thicker, fitted layer.")
        else:
            one = tr("The limit is met without this layer, and missed with it.")
            several = tr("The limits are met without this layer, and missed with it.")
        return f"{least}. {several if len(limits) > 1 else one}"

    for name, check in checks.items():
        value, limit = (f"{text} {check.unit}" for text in compared(check))
        is_floor = name == "dew_point_margin"
        limit = (
            tr("at least {limit}", limit=limit) if is_floor else tr("at most {limit}", limit=limit)
        )
        rows.append(
            [
                criterion(name),
                value,
                limit if np.isfinite(check.limit) else tr("none in dry air"),
                tr("✓ met") if check.met else tr("✗ not met"),
                needs(need.by_criterion[name], name),
            ]
        )
    if limits_interact(design):
        rows.append([tr("all limits together"), "", "", "", needs(need.for_limits, *design.limits)])
    return rows


def _costs(design: Design) -> list[list[str]]:
    best, own, prices = design.economic, design.costs, design.prices
    if not (best and prices):
        return []
    cheapest = size_mm(best.thickness) if prices.listed else figure(1000 * best.thickness)
    return [
        [
            tr("This design"),
            f"{size_mm(design.layers[-1].thickness)} mm",
            figure(design.length * own.total, 2) if own else tr("not on the price list"),
        ],
        [tr("The cheapest"), f"{cheapest} mm", figure(design.length * best.total, 2)],
    ]


def _fittings(design: Design) -> list[list[str]]:
    """Each part of the line and then their sum: its name, how many there are, and its heat."""
    if not (line := total_with_fittings(design)):
        return []
    given = vars(design.fittings)
    amounts = {name: number(given[name]) for name in COUNTED}
    amounts |= {"pipe": f"{number(design.length)} m", "supports": tr(given["supports"])}
    rows = [[part_name(n), amounts[n], rough_watts(*w)] for n, w in line.parts.items()]
    return [*rows, [tr("Whole line"), "", rough_watts(*line.heat_rate)]]


def _pictures(design: Design) -> list[tuple[str, Any, list[float]]]:
    criteria = len(design.limits) + bool(design.economic)
    if not criteria:
        caption = tr("Cross-section and temperatures.")
        return [(caption, partial(draw_temperatures, design=design), [1, 1.6])]
    marks = [tr("what each limit needs (bars)")] * bool(design.limits)
    marks += [tr("the cheapest thickness (diamond)")] * bool(design.economic)
    first = tr(
        "Cross-section, temperatures and, for the outermost layer, {marks}.", marks=listed(marks)
    )
    second = tr("Each criterion against the outermost layer's thickness.")
    if design.limits or design.costs:
        second += " " + tr("A black dot marks this design.")
    return [
        (first, partial(draw_design, design=design), [1, 1.1, 1.1]),
        (second, partial(_draw_criteria, design=design), [1] * criteria),
    ]


def _emissivity(design: Design, layers: Sequence[Layer]) -> float | None:
    return outermost_emissivity(layers, design.emissivity, design.bare_emissivity)


def _inputs(design: Design) -> list[tuple[str, str, Any, str]]:
    pipe, around, terms, prices = (
        design.pipe,
        vars(design.surroundings),
        design.economics,
        design.prices,
    )
    rows: list[tuple[str, str, Any, str]] = [
        *_shape_inputs(design),
        (tr("Fluid"), "T_f", design.fluid_temperature, "°C"),
        (tr("Ambient"), "T_a", around["temperature"], "°C"),
        (tr("Sky"), "T_sky", around.get("sky_temperature"), "°C"),
        (tr("Wind"), "V", around.get("wind_speed"), "m/s"),
        (tr("Relative humidity"), "φ", around.get("relative_humidity"), ""),
        (tr("Soil conductivity"), "k_soil", around.get("conductivity"), "W/(m·K)"),
        (tr("Depth to the centre"), "z", around.get("depth"), "m"),
        (tr("Inner coefficient"), "h_i", design.inner_coefficient, "W/(m²·K)"),
    ]
    if radiates(design.result):
        bare = tr(_WORDS[noun_of(pipe)].bare_emissivity)
        name = bare if is_bare(design.layers) else tr("Emissivity of the jacket")
        rows.append((name, "ε", _emissivity(design, design.layers), ""))
        if is_bare(design.layers):
            rows.append((tr("Emissivity of a jacket"), "", as_emissivity(design.emissivity), ""))
    if around.get("solar_irradiance"):
        rows += [
            (tr("Sunlight"), "G", around["solar_irradiance"], "W/m²"),
            (tr("Share of sunlight absorbed"), "α", design.solar_absorptance, ""),
        ]
    for n, layer in enumerate(design.layers, start=1):
        factor = "" if layer.conductivity_factor == 1 else f", k × {layer.conductivity_factor:g}"
        symbol = f"e_{n + (pipe.wall is not None)}"
        name = f"{tr('Layer {n}', n=n)}: {material_name(layer)}{decimal_sign(factor)}"
        rows.append((name, symbol, 1000 * layer.thickness, "mm"))
    if terms:
        rows += [
            (tr("Energy price"), "p", terms.energy_price, tr("per kWh")),
            (tr("Hours of operation in a year"), "t", terms.hours, "h"),
            (tr("Period"), "n", terms.years, tr("years")),
            (tr("Interest"), "i", terms.interest, tr("a year")),
            (tr("Rise in the energy price"), "Δ", terms.escalation, tr("a year")),
            (tr("Maintenance"), "u", terms.maintenance, tr("a year")),
            (tr("CO₂"), "c", design.co2_per_kwh, "kg/kWh"),
        ]
    if prices:
        rows += [
            (tr("Insulation, by volume"), "p_V", prices.per_volume or None, tr("per m³")),
            (
                tr("Insulation, by thickness"),
                "p_e",
                prices.per_thickness or None,
                tr("per m of pipe and m of thickness"),
            ),
            (tr("Jacket and labour"), "p_A", prices.per_area or None, tr("per m²")),
            (tr("Overlap of the jacket"), "lap", prices.lap or None, "m"),
            *(
                (
                    tr("Listed at {mm:g} mm", mm=1000 * t),
                    "p_list",
                    p,
                    tr("per m") if isinstance(pipe, Pipe) else tr("per m²"),
                )
                for t, p in (prices.listed or {}).items()
            ),
        ]
    return [
        (name, symbol, tr(value) if isinstance(value, str) else number(value), unit)
        for name, symbol, value, unit in rows
        if value is not None
    ]


def _shape_inputs(design: Design) -> list[tuple[str, str, Any, str]]:
    body = design.pipe
    named = isinstance(body.wall, Material)
    wall = (tr("Wall"), "", getattr(body.wall, "name", body.wall), "" if named else "W/(m·K)")
    if isinstance(body, Pipe):
        return [
            (tr("Pipe, outer diameter"), "", 1000 * body.outer_diameter, "mm"),
            (tr("Pipe, bore"), "d", body.inner_diameter and 1000 * body.inner_diameter, "mm"),
            wall,
            (tr("Vertical height"), "H", body.vertical_height, "m"),
            (tr("Length"), "L", design.length, "m"),
        ]
    rows: list[tuple[str, str, Any, str]]
    if isinstance(body, Flat):
        rows = [
            (tr("Flat surface, facing"), "", _FACINGS[body.facing], ""),
            (tr("Height") if body.facing == "side" else tr("Length"), "a", body.length, "m"),
            (tr("Width"), "b", body.width, "m"),
        ]
    elif isinstance(body, Sphere):
        rows = [(tr("Sphere, outer diameter"), "", body.outer_diameter, "m")]
    else:
        ground = body.ground_conductivity and design.result.faces["bottom"].ambient_temperature
        rows = [
            (tr("Tank, outer diameter"), "D_t", body.outer_diameter, "m"),
            (tr("Tank, height"), "H", body.height, "m"),
            (tr("Ground conductivity"), "k_soil", body.ground_conductivity, "W/(m·K)"),
            (tr("Ground"), "T_g", ground, "°C"),
        ]
    thickness = body.wall_thickness and 1000 * body.wall_thickness
    return [*rows, wall, (tr("Wall, thickness"), "e_1", thickness, "mm")]


def _draw_criteria(axes: Any, design: Design) -> None:
    outer = design.layers[-1]
    asked = [outer.thickness, *design.requirement.by_criterion.values(), 0.02]
    top = min(1.6 * np.nanmax(asked), greatest_thickness(design))
    thickness = np.linspace(top / 8, top, 60)
    checks = checks_at(design, thickness)
    axes = list(np.atleast_1d(axes))
    for ax, (name, check) in zip(axes, checks.items(), strict=False):
        ax.plot(1000 * thickness, check.value, c=COLOURS.blue)
        ax.plot(1000 * outer.thickness, design.checks[name].value, "ko")
        if np.isfinite(limit := design.checks[name].limit):
            threshold(ax, limit, tr("limit"))
        ax.set(title=f"{criterion(name)} ({check.unit})", xlabel=tr("Thickness (mm)"))
    if design.prices and design.economics:
        if priced := design.prices.listed:
            thickness = np.array([t for t in priced if t <= greatest_thickness(design)])
        total = costs_at(design, thickness).total
        axes[-1].plot(
            1000 * thickness, design.length * total, "o-" if priced else "-", c=COLOURS.blue
        )
        if design.costs:
            axes[-1].plot(1000 * outer.thickness, design.length * design.costs.total, "ko")
        axes[-1].set(title=tr("life-cycle cost"), xlabel=tr("Thickness (mm)"))


def _typeset(formula: str) -> Markup:
    """x_1 and x^2 as real subscripts and superscripts."""
    text = re.sub(r"_(\w+)", r"<sub>\1</sub>", str(escape(notation(formula))))
    return Markup(
        re.sub(
            r"\^(?:\(([^()]*)\)|(−?[\w.]+(?:,\d+)?))", lambda m: f"<sup>{m[1] or m[2]}</sup>", text
        )
    )
