"""The calculation report (memorial de cálculo): one HTML file that needs nothing else."""

import base64
import os
import re
from collections.abc import Mapping, Sequence
from datetime import date
from functools import cache, partial
from itertools import groupby
from pathlib import Path
from typing import Any

import numpy as np
from jinja2 import Environment, PackageLoader, StrictUndefined, Template
from markupsafe import Markup, escape

from .. import __version__
from .._writing import write_whole
from ..physics.bare import is_bare, outermost_emissivity
from ..physics.catalogue import as_emissivity, in_catalogue
from ..physics.design import (
    CRITERIA,
    Design,
    checks_at,
    costs_at,
    greatest_thickness,
    size_name,
    total_with_fittings,
)
from ..physics.figures import figure
from ..physics.fittings import COUNTED
from ..physics.inputs import InputError, expect, plain
from ..physics.materials import Material
from ..physics.pipes import Layer, Pipe
from ..physics.result import problem_of, radiates
from ..physics.shapes import Flat, Sphere, Tank, noun_of
from ..physics.surroundings import Soil
from .designer import draw_design, draw_temperatures, material_name
from .fitting_steps import part_name
from .outputs import Table
from .plots import COLOURS, picture_of, threshold
from .report_steps import working
from .steps import number
from .verdicts import compared, limits_interact, needed_mm, rough_watts, size_mm, verdict_of


def report(
    designs: Design | Sequence[Design],
    path: str | os.PathLike[str] | None = None,
    *,
    title: str = "Calculation report",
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
        expect("designs", design, Design, "a Design, or a list of them")
    if path is not None and Path(path).suffix.lower() not in (".html", ".htm"):
        raise InputError(f"path = {str(path)!r} must end in .html.")
    page = render_report([(d, {}) for d in designs], title=title, author=author, remarks=remarks)
    if path is not None:
        write_whole(Path(path), page.encode())
    return page


def render_report(
    sections: Sequence[tuple[Design, Mapping[str, Table]]],
    *,
    title: str = "Calculation report",
    author: str = "",
    remarks: str = "",
) -> str:
    """The page. Each design comes with the caller's own tables, by heading, to follow its verdict.

    A table's `remarks` are printed under it as sentences. One with no rows gives only those.
    """
    return _template().render(
        title=title,
        author=author,
        remarks=remarks,
        date=date.today().isoformat(),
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
            f"{s.symbol} = {s.numbers}" if s.numbers else s.symbol,
            f"{number(s.value)} {s.unit}".strip(),
        ]
        for s in working(design)
    ]
    return Table(["Step", "With its numbers", "Result"], rows)


@cache
def _template() -> Template:
    environment = Environment(
        loader=PackageLoader(__package__, "."),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
    )
    environment.filters |= {"number": number, "formula": _typeset, "figure": figure}
    return environment.get_template("report.html")


def _line(design: Design) -> dict[str, Any]:
    fitted = [layer for layer in design.layers if layer.thickness > 0]
    materials = [design.pipe.wall, *(layer.material for layer in design.layers)]
    curves = list(dict.fromkeys(m for m in materials if isinstance(m, Material)))
    modelled, result = radiates(design.result), design.result
    steps, is_pipe = working(design), isinstance(design.pipe, Pipe)
    bought = design.requirement.commercial_for_limits
    return {
        "design": design,
        "noun": noun_of(design.pipe),
        "extent": f"{number(design.length)} m{' of straight pipe' if design.fittings else ''}"
        if is_pipe
        else f"the whole {noun_of(design.pipe)}",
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
        "step_names": " ".join(step.name for step in steps),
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


def _limits(design: Design) -> list[list[str]]:
    need, checks, rows = design.requirement, design.checks, []

    def needs(thickness: float, *limits: str) -> str:
        if np.isnan(thickness):
            return "no thickness is enough"
        least = f"{needed_mm(design, thickness, limits)} mm" if thickness else "none"
        if thickness >= design.layers[-1].thickness or all(checks[n].met for n in limits):
            return least
        subject = "The limits are" if len(limits) > 1 else "The limit is"
        if thickness:
            return f"{least}. {subject} met there, and missed with the thicker, fitted layer."
        return f"{least}. {subject} met without this layer, and missed with it."

    for name, check in checks.items():
        value, limit = (f"{text} {check.unit}" for text in compared(check))
        limit = f"{'at least' if name == 'dew_point_margin' else 'at most'} {limit}"
        rows.append(
            [
                CRITERIA[name],
                value,
                limit if np.isfinite(check.limit) else "none in dry air",
                "✓ met" if check.met else "✗ not met",
                needs(need.by_criterion[name], name),
            ]
        )
    if limits_interact(design):
        rows.append(["all limits together", "", "", "", needs(need.for_limits, *design.limits)])
    return rows


def _costs(design: Design) -> list[list[str]]:
    best, own, prices = design.economic, design.costs, design.prices
    if not (best and prices):
        return []
    cheapest = size_mm(best.thickness) if prices.listed else figure(1000 * best.thickness)
    return [
        [
            "This design",
            f"{size_mm(design.layers[-1].thickness)} mm",
            figure(design.length * own.total, 2) if own else "not on the price list",
        ],
        ["The cheapest", f"{cheapest} mm", figure(design.length * best.total, 2)],
    ]


def _fittings(design: Design) -> list[list[str]]:
    """Each part of the line and then their sum: its name, how many there are, and its heat."""
    if not (line := total_with_fittings(design)):
        return []
    given = vars(design.fittings)
    amounts = {name: number(given[name]) for name in COUNTED}
    amounts |= {"pipe": f"{number(design.length)} m", "supports": given["supports"]}
    rows = [[part_name(n), amounts[n], rough_watts(*w)] for n, w in line.parts.items()]
    return [*rows, ["Whole line", "", rough_watts(*line.heat_rate)]]


def _pictures(design: Design) -> list[tuple[str, Any, list[float]]]:
    criteria = len(design.limits) + bool(design.economic)
    if not criteria:
        caption = "Cross-section and temperatures."
        return [(caption, partial(draw_temperatures, design=design), [1, 1.6])]
    marks = ["what each limit needs (bars)"] * bool(design.limits)
    marks += ["the cheapest thickness (diamond)"] * bool(design.economic)
    first = f"Cross-section, temperatures and, for the outermost layer, {' and '.join(marks)}."
    second = "Each criterion against the outermost layer's thickness."
    if design.limits or design.costs:
        second += " A black dot marks this design."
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
        ("Fluid", "T_f", design.fluid_temperature, "°C"),
        ("Ambient", "T_a", around["temperature"], "°C"),
        ("Sky", "T_sky", around.get("sky_temperature"), "°C"),
        ("Wind", "V", around.get("wind_speed"), "m/s"),
        ("Relative humidity", "φ", around.get("relative_humidity"), ""),
        ("Soil conductivity", "k_soil", around.get("conductivity"), "W/(m·K)"),
        ("Depth to the centre", "z", around.get("depth"), "m"),
        ("Inner coefficient", "h_i", design.inner_coefficient, "W/(m²·K)"),
    ]
    if radiates(design.result):
        name = "Emissivity of the " + (
            f"bare {noun_of(pipe)}" if is_bare(design.layers) else "jacket"
        )
        rows.append((name, "ε", _emissivity(design, design.layers), ""))
        if is_bare(design.layers):
            rows.append(("Emissivity of a jacket", "", as_emissivity(design.emissivity), ""))
    if around.get("solar_irradiance"):
        rows += [
            ("Sunlight", "G", around["solar_irradiance"], "W/m²"),
            ("Share of sunlight absorbed", "α", design.solar_absorptance, ""),
        ]
    for n, layer in enumerate(design.layers, start=1):
        factor = "" if layer.conductivity_factor == 1 else f", k × {layer.conductivity_factor:g}"
        symbol = f"e_{n + (pipe.wall is not None)}"
        rows.append(
            (f"Layer {n}: {material_name(layer)}{factor}", symbol, 1000 * layer.thickness, "mm")
        )
    if terms:
        rows += [
            ("Energy price", "p", terms.energy_price, "per kWh"),
            ("Hours of operation in a year", "t", terms.hours, "h"),
            ("Period", "n", terms.years, "years"),
            ("Interest", "i", terms.interest, "a year"),
            ("Rise in the energy price", "Δ", terms.escalation, "a year"),
            ("Maintenance", "u", terms.maintenance, "a year"),
            ("CO₂", "c", design.co2_per_kwh, "kg/kWh"),
        ]
    if prices:
        rows += [
            ("Insulation, by volume", "p_V", prices.per_volume or None, "per m³"),
            (
                "Insulation, by thickness",
                "p_e",
                prices.per_thickness or None,
                "per m of pipe and m of thickness",
            ),
            ("Jacket and labour", "p_A", prices.per_area or None, "per m²"),
            ("Overlap of the jacket", "lap", prices.lap or None, "m"),
            *(
                (
                    f"Listed at {1000 * t:g} mm",
                    "p_list",
                    p,
                    "per m" if isinstance(pipe, Pipe) else "per m²",
                )
                for t, p in (prices.listed or {}).items()
            ),
        ]
    return [
        (a, b, c if isinstance(c, str) else number(c), d) for a, b, c, d in rows if c is not None
    ]


def _shape_inputs(design: Design) -> list[tuple[str, str, Any, str]]:
    body = design.pipe
    named = isinstance(body.wall, Material)
    wall = ("Wall", "", getattr(body.wall, "name", body.wall), "" if named else "W/(m·K)")
    if isinstance(body, Pipe):
        return [
            ("Pipe, outer diameter", "", 1000 * body.outer_diameter, "mm"),
            ("Pipe, bore", "d", body.inner_diameter and 1000 * body.inner_diameter, "mm"),
            wall,
            ("Vertical height", "H", body.vertical_height, "m"),
            ("Length", "L", design.length, "m"),
        ]
    rows: list[tuple[str, str, Any, str]]
    if isinstance(body, Flat):
        rows = [
            ("Flat surface, facing", "", body.facing, ""),
            ("Height" if body.facing == "side" else "Length", "a", body.length, "m"),
            ("Width", "b", body.width, "m"),
        ]
    elif isinstance(body, Sphere):
        rows = [("Sphere, outer diameter", "", body.outer_diameter, "m")]
    else:
        ground = body.ground_conductivity and design.result.faces["bottom"].ambient_temperature
        rows = [
            ("Tank, outer diameter", "D_t", body.outer_diameter, "m"),
            ("Tank, height", "H", body.height, "m"),
            ("Ground conductivity", "k_soil", body.ground_conductivity, "W/(m·K)"),
            ("Ground", "T_g", ground, "°C"),
        ]
    thickness = body.wall_thickness and 1000 * body.wall_thickness
    return [*rows, wall, ("Wall, thickness", "e_1", thickness, "mm")]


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
            threshold(ax, limit, "limit")
        ax.set(title=f"{CRITERIA[name]} ({check.unit})", xlabel="Thickness (mm)")
    if design.prices and design.economics:
        if listed := design.prices.listed:
            thickness = np.array([t for t in listed if t <= greatest_thickness(design)])
        total = costs_at(design, thickness).total
        axes[-1].plot(
            1000 * thickness, design.length * total, "o-" if listed else "-", c=COLOURS.blue
        )
        if design.costs:
            axes[-1].plot(1000 * outer.thickness, design.length * design.costs.total, "ko")
        axes[-1].set(title="life-cycle cost", xlabel="Thickness (mm)")


def _typeset(formula: str) -> Markup:
    """x_1 and x^2 as real subscripts and superscripts."""
    text = re.sub(r"_(\w+)", r"<sub>\1</sub>", str(escape(formula)))
    return Markup(
        re.sub(r"\^(?:\(([^()]*)\)|(−?[\w.]+))", lambda m: f"<sup>{m[1] or m[2]}</sup>", text)
    )
