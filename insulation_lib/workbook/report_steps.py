"""A design's calculation as steps that a reader with a calculator can follow.

Each step's value comes from the library. Its formula is only printed, once in symbols and once in
numbers, and a test evaluates the second to see that it gives the first.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..language import shown_name, tr
from ..physics.design import Design
from ..physics.economics import Costing
from ..physics.geometry import Ball, Plane
from ..physics.humidity import saturation_pressure
from ..physics.materials import Material, curve_of
from ..physics.money import present_value
from ..physics.pipes import Pipe
from ..physics.result import Result, excess_of, heat_of, problem_of
from ..physics.shapes import Body, Flat, Sphere, Tank
from ..physics.surroundings import Air
from .fitting_steps import fitting_steps
from .outside_steps import outside_steps
from .steps import Step, Working, number
from .verdicts import the_shell


class Terms(NamedTuple):
    """How one face's formulas are written. In `shell`, # is its number and @ the one before."""

    area: str
    wetted: str
    shell: str
    heat: str = "q"
    heat_unit: str = "W"
    resistance_unit: str = "K/W"


def working(design: Design) -> list[Step]:
    work, result = Working(), design.result
    work.values |= _given(design)
    for name, face in result.faces.items():
        tank = isinstance(design.pipe, Tank)
        title, mark = (f"{tr(name).capitalize()} · ", f"_{name}") if tank else ("", "")
        work.section = title + tr("Geometry")
        terms = _geometry(work, design.pipe, face, mark)
        work.section = title + tr("Outside")
        sink = outside_steps(work, face, terms.area, terms.resistance_unit)
        work.section = title + tr("Wall and layers")
        chain = _inside(work, face, terms)
        work.section = title + tr("Heat flow and temperatures")
        _temperatures(work, face, terms, chain, sink)
    if isinstance(design.pipe, Tank):
        work.section = tr("The whole tank")
        work.add(tr("Heat rate"), "q", "{q_side} + {q_top} + {q_bottom}", result.heat_rate, "W")
        work.add(tr("Outer area"), "A", "{A_side} + {A_top} + {A_bottom}", result.area, "m²")
    if result.dew_point is not None and np.isfinite(result.dew_point):
        _dew_point(work, design.surroundings, result.dew_point)  # type: ignore[arg-type]
    fitting_steps(work, design)
    if design.economics:
        _money(work, design)
    return work.steps


def _given(design: Design) -> dict[str, float]:
    body, around = vars(design.pipe), vars(design.surroundings)
    values = {
        "T_f": design.fluid_temperature,
        "T_a": around["temperature"],
        "T_sky": around.get("sky_temperature"),
        "G": around.get("solar_irradiance"),
        "h_i": design.inner_coefficient,
        "α": design.solar_absorptance,
        "H": body.get("height", body.get("vertical_height")),
        "D_t": body.get("outer_diameter"),
        "a": body.get("length"),
        "b": body.get("width"),
        "k_soil": body.get("ground_conductivity"),
    }
    shells = enumerate(problem_of(design.result).shells, start=1)
    values |= {f"e_{i}": shell.thickness for i, shell in shells}
    return {symbol: value for symbol, value in values.items() if value is not None}


def _geometry(work: Working, body: Body, face: Result, mark: str) -> Terms:
    problem, area, heat = problem_of(face), f"{{A{mark}}}", f"q{mark}"
    if isinstance(plane := problem.geometry, Plane):
        size, length = "{a} × {b}", "{a} × {b} / (2 × ({a} + {b}))"
        if isinstance(body, Tank):
            size, length = "π × {D_t}^2 / 4", "{D_t} / 4"
        work.add(tr("Area"), f"A{mark}", size, face.area, "m²")
        if plane.facing == "side":
            work.add(tr("Length for convection: the height"), "X", "{a}", plane.length, "m")
        else:
            work.add(
                tr("Length for convection: area over perimeter"), "X", length, plane.length, "m"
            )
        return Terms(area, area, f"{{e_#}} / ({{k_#}} × {area})", heat)
    radii = face.radii
    work.add(tr("Innermost radius"), "r_0", "", radii[0], "m")
    for i, shell in enumerate(problem.shells, start=1):
        name = tr("Radius over {shell}", shell=the_shell(shell.name))
        work.add(name, f"r_{i}", f"{{r_{i - 1}}} + {{e_{i}}}", radii[i], "m")
    work.add(tr("Outer diameter"), "D", f"2 × {{r_{len(radii) - 1}}}", 2 * radii[-1], "m")
    if isinstance(body, Pipe):
        work.values["d"] = body.bore
        shell_formula = "ln(1 + {e_#} / {r_@}) / (2 × π × {k_#})"
        return Terms("π × {D}", "π × {d}", shell_formula, "q′", "W/m", "m·K/W")
    if isinstance(problem.geometry, Ball):
        work.add(tr("Outer area"), "A", "π × {D}^2", face.area, "m²")
        return Terms(area, "4 × π × {r_0}^2", "{e_#} / (4 × π × {r_@} × {r_#} × {k_#})")
    work.add(tr("Outer area"), f"A{mark}", "π × {D} × {H}", face.area, "m²")
    return Terms(area, "2 × π × {r_0} × {H}", "ln(1 + {e_#} / {r_@}) / (2 × π × {H} × {k_#})", heat)


def _inside(work: Working, result: Result, terms: Terms) -> list[str]:
    """Return the symbols of the resistances."""
    faces, resistances, chain = result.interface_temperatures, result.resistances, []
    shells, unit = problem_of(result).shells, terms.resistance_unit
    if "h_i" in work.values:
        formula = f"1 / ({terms.wetted} × {{h_i}})"
        work.add(tr("Inner film"), "R_0", formula, resistances["inner film"], unit)
        chain.append("{R_0}")
    for i, shell in enumerate(shells, start=1):
        title, k = shown_name(shell.name).capitalize(), result.conductivities[shell.name]
        points = _curve_between(shell.material, faces[i - 1], faces[i], float(shell.scale))
        if points:
            areas = " + ".join(
                f"({number(k0)} + {number(k1)}) / 2 × {number(t1 - t0)}"
                for (t0, k0), (t1, k1) in pairwise(points)
            )
            span = {"low": number(points[0][0]), "high": number(points[-1][0])}
            work.add(
                tr(
                    "{shell}: mean k from {low} to {high} °C, by the trapezoidal rule",
                    shell=title,
                    **span,
                ),
                f"k_{i}",
                f"({areas}) / {number(points[-1][0] - points[0][0])}",
                k,
                "W/(m·K)",
            )
            work.steps[-1] = work.steps[-1]._replace(formula="∫k dT / ∫dT")
        else:
            work.add(tr("{shell}: conductivity", shell=title), f"k_{i}", "", k, "W/(m·K)")
        formula = terms.shell.replace("#", str(i)).replace("@", str(i - 1))
        name = tr("{shell}: resistance", shell=title)
        work.add(name, f"R_{i}", formula, resistances[shell.name], unit)
        chain.append(f"{{R_{i}}}")
    return chain


def _temperatures(work: Working, face: Result, terms: Terms, chain: list[str], sink: str) -> None:
    problem, faces, heat = problem_of(face), face.interface_temperatures, f"{{{terms.heat}}}"
    total = sum(face.resistances.values())
    work.add(
        tr("Total resistance"), "R", " + ".join([*chain, "{R_out}"]), total, terms.resistance_unit
    )
    name = (
        tr("Heat rate, out of the fluid")
        if terms.heat_unit == "W"
        else tr("Heat flow, out of the fluid")
    )
    work.add(name, terms.heat, f"({{T_f}} − {sink}) / {{R}}", heat_of(face), terms.heat_unit)
    area = f"({terms.area})" if "×" in terms.area else terms.area
    work.add(tr("Heat flux at the surface"), "q″", f"{heat} / {area}", face.heat_flux, "W/m²")
    formula = f"{{T_f}} − {heat} × {{R_0}}" if "{R_0}" in chain else "{T_f}"
    work.add(tr("Innermost face"), "T_0", formula, faces[0], "°C")
    for i, shell in enumerate(problem.shells[:-1], start=1):
        formula = f"{{T_{i - 1}}} − {heat} × {{R_{i}}}"
        name = tr("Outer face: {shell}", shell=shown_name(shell.name))
        work.add(name, f"T_{i}", formula, faces[i], "°C")
    work.add(tr("Surface"), "T_s", f"{sink} + {heat} × {{R_out}}", faces[-1], "°C")
    if problem.outside.correlation:
        work.add(
            tr("Check: this is the ΔT that was tried"), "ΔT", "{T_s} − {T_a}", excess_of(face), "K"
        )


def _curve_between(
    material: Material | None, one: float, other: float, scale: float
) -> list[tuple[float, float]]:
    """The corners of k(T) between two faces; none if k does not vary."""
    low, high = sorted((one, other))
    if material is None or len(material.temperatures) == 1 or high - low < 1e-3:
        return []
    corners = [low, *(t for t in material.temperatures if low < t < high), high]
    return [(t, scale * float(curve_of(material).conductivity(t))) for t in corners]


def _dew_point(work: Working, around: Air, dew_point: float) -> None:
    work.section, saturation = tr("Dew point"), saturation_pressure(around.temperature)
    work.values["φ"] = around.relative_humidity or 0
    work.add(tr("Saturation pressure of the air (steam table)"), "p_sat", "", saturation, "Pa")
    work.add(tr("Vapour pressure"), "p_v", "{φ} × {p_sat}", work.values["φ"] * saturation, "Pa")
    work.add(
        tr("Dew point: where that pressure is the saturation pressure"),
        "T_dew",
        "",
        dew_point,
        "°C",
    )


def _money(work: Working, design: Design) -> None:
    terms = design.economics
    assert terms is not None
    work.section, yearly = tr("Money"), design.yearly
    work.values |= {"L": design.length, "t": terms.hours, "p": terms.energy_price, "n": terms.years}
    work.values |= {"i": terms.interest, "Δ": terms.escalation, "u": terms.maintenance}
    watts = "abs({q′}) × {L}" if isinstance(design.pipe, Pipe) else "abs({q})"
    work.add(tr("Energy in a year"), "E", watts + " × {t} / 1000", yearly["energy"][1], "kWh")
    work.add(tr("Cost of that energy"), "C", "{E} × {p}", yearly["cost"][1])
    if design.co2_per_kwh is not None:
        work.values["c"] = design.co2_per_kwh
        work.add(tr("CO₂ from that energy"), "m", "{E} × {c}", yearly["co2"][1], "kg")
    costs = design.costs
    if costs:
        _life_cycle(work, design, costs)


def _life_cycle(work: Working, design: Design, costs: Costing) -> None:
    prices, values, last = design.prices, work.values, len(problem_of(design.result).shells)
    assert prices is not None
    level = values["i"] == values["Δ"]
    formula = "{n}" if level else "(1 + {Δ}) / ({i} − {Δ}) × (1 − ((1 + {Δ}) / (1 + {i}))^{n})"
    work.add(
        tr("Present value of a yearly energy bill of 1"),
        "f_E",
        formula,
        present_value(1, values["i"], values["n"], values["Δ"]),
    )
    formula = "(1 − (1 + {i})^(−{n})) / {i}" if values["i"] else "{n}"
    work.add(
        tr("Present value of a yearly maintenance cost of 1"),
        "f_u",
        formula,
        present_value(1, values["i"], values["n"]),
    )
    thickness = f"{{e_{last}}}"
    values |= {
        "p_V": prices.per_volume,
        "p_e": prices.per_thickness,
        "p_A": prices.per_area,
        "lap": prices.lap,
    }
    values["p_list"] = next(
        (p for t, p in (prices.listed or {}).items() if abs(t - costs.thickness) < 1e-6), 0
    )
    parts = _price_formulas(design.pipe, thickness)
    each = (
        " + ".join(text for name, text in parts.items() if values[name] and costs.thickness) or "0"
    )
    formula = f"{{L}} × ({each})" if isinstance(design.pipe, Pipe) else each
    work.add(
        tr("Installed cost of the outermost layer"), "I", formula, design.length * costs.installed
    )
    work.add(
        tr("Life-cycle cost"),
        "P",
        "{I} × (1 + {u} × {f_u}) + {C} × {f_E}",
        design.length * costs.total,
    )


def _price_formulas(body: Body, e: str) -> dict[str, str]:
    """What each price adds, for an outermost layer of thickness `e`."""
    ring = f"π × {e} × ({{D}} − {e})"
    if isinstance(body, Pipe):
        return {
            "p_list": "{p_list}",
            "p_V": f"{{p_V}} × {ring}",
            "p_e": f"{{p_e}} × {e}",
            "p_A": "{p_A} × (π × {D} + {lap})",
        }
    volume = {
        Flat: f"{{A}} × {e}",
        Sphere: f"π × {e} × ({{D}}^2 − 2 × {{D}} × {e} + 4 × {e}^2 / 3)",
        Tank: f"({ring} × {{H}} + 2 × {{A_top}} × {e})",
    }[type(body)]
    return {"p_list": "{p_list} × {A}", "p_V": f"{{p_V}} × {volume}", "p_A": "{p_A} × {A}"}
