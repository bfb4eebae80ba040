"""The calculation report (memorial de cálculo): one HTML file that needs nothing else."""

import base64
import os
import re
from collections.abc import Sequence
from datetime import date
from functools import partial
from itertools import groupby
from pathlib import Path
from typing import Any

import numpy as np
from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup, escape

from .. import __version__
from .._writing import write_whole
from ..physics.catalogue import as_emissivity
from ..physics.design import CRITERIA, Design
from ..physics.economics import life_cycle_cost
from ..physics.inputs import InputError, expect
from ..physics.materials import Material
from ..physics.surroundings import Soil
from .designer import describe_need, describe_state, draw_design, material_name
from .display import Table
from .plots import COLOURS, picture_of, threshold
from .working import number, working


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
    environment = Environment(
        loader=PackageLoader(__package__, "."),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
    )
    environment.filters |= {"number": number, "formula": _typeset}
    page = environment.get_template("report.html").render(
        title=title,
        author=author,
        remarks=remarks,
        date=date.today().isoformat(),
        version=__version__,
        lines=[_line(design) for design in designs],
    )
    if path is not None:
        write_whole(Path(path), page.encode())
    return page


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


def _line(design: Design) -> dict[str, Any]:
    need, materials = design.requirement, [design.pipe.wall, *(x.material for x in design.layers)]
    pictures: list[tuple[str, Any, list[float]]] = [
        (
            "Cross-section, temperatures, and what each criterion asks of the outermost layer.",
            partial(draw_design, design=design),
            [1, 1.1, 1.1],
        )
    ]
    curves = len(design.limits) + bool(design.economic)
    if curves:
        caption = "Each criterion against the outermost layer's thickness. The dot is this design."
        pictures.append((caption, partial(_draw_criteria, design=design), [1] * curves))
    return {
        "design": design,
        "verdict": f"{describe_state(design)} {describe_need(design)}",
        "criteria": [
            (CRITERIA[name], design.checks.get(name), 1000 * t)
            for name, t in need.by_criterion.items()
        ],
        "notes": [*filter(None, [need.obstacle]), *design.result.notes],
        "inputs": _inputs(design),
        "sections": [
            (name, list(steps)) for name, steps in groupby(working(design), lambda s: s.section)
        ],
        "pictures": [
            (caption, base64.b64encode(picture_of(draw, axes, 3.3)).decode())
            for caption, draw, axes in pictures
        ],
        "yearly": design.yearly if design.economics else {},
        "materials": list(dict.fromkeys(m for m in materials if isinstance(m, Material))),
        "buried": isinstance(design.surroundings, Soil),
    }


def _inputs(design: Design) -> list[tuple[str, str, Any, str]]:
    pipe, around, terms, prices = (
        design.pipe,
        vars(design.surroundings),
        design.economics,
        design.prices,
    )
    rows: list[tuple[str, str, Any, str]] = [
        ("Pipe, outer diameter", "", 1000 * pipe.outer_diameter, "mm"),
        ("Pipe, bore", "d", pipe.inner_diameter and 1000 * pipe.inner_diameter, "mm"),
        (
            "Wall",
            "",
            getattr(pipe.wall, "name", pipe.wall),
            "" if isinstance(pipe.wall, Material) else "W/(m·K)",
        ),
        ("Vertical height", "H", pipe.vertical_height, "m"),
        ("Length", "L", design.length, "m"),
        ("Fluid", "T_f", design.fluid_temperature, "°C"),
        ("Ambient", "T_a", around["temperature"], "°C"),
        ("Wind", "V", around.get("wind_speed"), "m/s"),
        ("Relative humidity", "φ", around.get("relative_humidity"), ""),
        ("Soil conductivity", "k_soil", around.get("conductivity"), "W/(m·K)"),
        ("Depth to the centre", "z", around.get("depth"), "m"),
        ("Inner coefficient", "h_i", design.inner_coefficient, "W/(m²·K)"),
    ]
    if design.result.radiation_coefficient is not None:
        rows.append(("Emissivity", "ε", as_emissivity(design.emissivity), ""))
    if around.get("solar_irradiance"):
        rows += [
            ("Sunlight", "G", around["solar_irradiance"], "W/m²"),
            ("Share absorbed", "α", design.solar_absorptance, ""),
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
            ("Hours a year", "t", terms.hours, "h"),
            ("Period", "n", terms.years, "years"),
            ("Interest", "i", terms.interest, "a year"),
            ("Rise in the energy price", "Δ", terms.escalation, "a year"),
            ("Upkeep", "u", terms.maintenance, "a year"),
            ("CO₂", "c", design.co2_per_kwh, "kg/kWh"),
        ]
    if prices:
        rows += [
            ("Insulation, by volume", "p_V", prices.per_volume or None, "per m³"),
            ("Insulation, by thickness", "p_e", prices.per_thickness or None, "per m, per m thick"),
            ("Jacket and labour", "p_A", prices.per_area or None, "per m²"),
            ("Lap", "lap", prices.lap or None, "m"),
            *(
                (f"Listed at {1000 * t:g} mm", "p_list", p, "per m")
                for t, p in (prices.listed or {}).items()
            ),
        ]
    return [
        (a, b, c if isinstance(c, str) else number(c), d) for a, b, c, d in rows if c is not None
    ]


def _draw_criteria(axes: Any, design: Design) -> None:
    outer = design.layers[-1]
    asked = [outer.thickness, *design.requirement.by_criterion.values(), 0.02]
    top = min(1.6 * np.nanmax(asked), design._thickest)
    thickness = np.linspace(top / 8, top, 60)
    checks = design._checks_at(thickness)
    axes = list(np.atleast_1d(axes))
    for ax, (name, check) in zip(axes, checks.items(), strict=False):
        ax.plot(1000 * thickness, check.value, c=COLOURS.blue)
        ax.plot(1000 * outer.thickness, design.checks[name].value, "ko")
        threshold(ax, design.checks[name].limit, "limit")
        ax.set(title=f"{CRITERIA[name]} ({check.unit})", xlabel="Thickness (mm)")
    if design.prices and design.economics:
        if listed := design.prices.listed:
            thickness = np.array([t for t in listed if t <= design._thickest])
        total = life_cycle_cost(**design._costing, thickness=thickness).total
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
