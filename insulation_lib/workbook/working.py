"""A design's calculation as steps that a reader with a calculator can follow.

Each step's value comes from the library. Its formula is only printed, once in symbols and once in
numbers, and a test evaluates the second to see that it gives the first.
"""

import re
from itertools import pairwise
from math import pi
from typing import NamedTuple

import numpy as np

from ..physics import air, convection, surface
from ..physics.design import Design
from ..physics.economics import Costing
from ..physics.humidity import saturation_pressure
from ..physics.inputs import KELVIN
from ..physics.materials import Material
from ..physics.money import present_value
from ..physics.surroundings import Air


class Step(NamedTuple):
    section: str
    name: str
    symbol: str
    formula: str  # in symbols; empty for a value that is looked up
    numbers: str
    value: float
    unit: str


def number(value: float) -> str:
    """Five significant digits, with powers of ten as a calculator takes them."""
    text = f"{value:z.5g}" if not 1e5 <= abs(value) < 1e6 else f"{value:.0f}"
    return re.sub(r"e\+?(-?)0*", r" × 10^\1", text).replace("-", "−")


class Working:
    """The steps so far, and the value of every symbol met."""

    def __init__(self) -> None:
        self.steps: list[Step] = []
        self.section = ""
        self.values: dict[str, float] = {"g": convection.GRAVITY, "σ": surface.STEFAN_BOLTZMANN}

    def add(self, name: str, symbol: str, formula: str, value: float, unit: str = "") -> None:
        """`formula` has each known symbol in braces."""

        def put_in(match: re.Match[str]) -> str:
            text = number(self.values[match[1]])
            return f"({text})" if "−" in text or "×" in text else text

        numbers = re.sub(r"\{(.+?)\}", put_in, formula)
        symbols = re.sub("[{}]", "", formula)
        self.steps.append(Step(self.section, name, symbol, symbols, numbers, float(value), unit))
        self.values[symbol] = float(value)


def working(design: Design) -> list[Step]:
    work, result = Working(), design.result
    work.values |= {"T_f": result.fluid_temperature, "T_a": result.ambient_temperature}
    _geometry(work, design)
    _outside(work, design)
    _inside(work, design)
    if result.dew_point is not None and np.isfinite(result.dew_point):
        _dew_point(work, design.surroundings, result.dew_point)  # type: ignore[arg-type]
    if design.economics:
        _money(work, design)
    return work.steps


def _geometry(work: Working, design: Design) -> None:
    work.section, radii = "Geometry", design.result.radii
    work.add("Innermost radius", "r_0", "", radii[0], "m")
    for i, shell in enumerate(design.result._balance.problem.shells, start=1):
        work.values[f"e_{i}"] = shell.thickness
        work.add(
            f"Radius over the {shell.name}".replace("the layer", "layer"),
            f"r_{i}",
            f"{{r_{i - 1}}} + {{e_{i}}}",
            radii[i],
            "m",
        )
    work.add("Outer diameter", "D", f"2 × {{r_{len(radii) - 1}}}", 2 * radii[-1], "m")


def _outside(work: Working, design: Design) -> None:
    work.section, result = "Outside", design.result
    outside = result._balance.problem.outside
    if outside.depth is not None:
        work.values |= {"k_soil": outside.soil_conductivity, "z": outside.depth}
        formula = "arcosh(2 × {z} / {D}) / (2 × π × {k_soil})"
        work.add("Resistance of the soil", "R_out", formula, result.resistances["outside"], "m·K/W")
        return
    if outside.correlation is None:
        work.add("Outer coefficient, as given", "h", "", result.outer_coefficient, "W/(m²·K)")
    else:
        work.values |= {"ε": outside.emissivity, "V": outside.wind_speed}
        work.add(
            "Surface above ambient: found by trial, and checked below",
            "ΔT",
            "",
            result._excess,
            "K",
        )
        _convection(work, design)
        kelvin = "({T_a} + {ΔT} + 273.15)", "({T_a} + 273.15)"
        formula = f"{{ε}} × {{σ}} × ({kelvin[0]}^2 + {kelvin[1]}^2) × (2 × {kelvin[1]} + {{ΔT}})"
        work.add("Radiation", "h_r", formula, result.radiation_coefficient or 0, "W/(m²·K)")
        work.add("Outer coefficient", "h", "{h_c} + {h_r}", result.outer_coefficient, "W/(m²·K)")
    work.add(
        "Outer resistance", "R_out", "1 / (π × {D} × {h})", result.resistances["outside"], "m·K/W"
    )
    if outside.absorbed_sun:
        work.values |= {
            "α": design.solar_absorptance or 0,
            "G": vars(design.surroundings)["solar_irradiance"],
        }
        sol_air = outside.temperature + outside.absorbed_sun / result.outer_coefficient
        work.add(
            "Ambient raised by the sun", "T_sun", "{T_a} + {α} × {G} / (π × {h})", sol_air, "°C"
        )


def _convection(work: Working, design: Design) -> None:
    result = design.result
    outside, excess, diameter = (
        result._balance.problem.outside,
        result._excess,
        result.outer_diameter,
    )
    name, h_c, unit = outside.correlation, result.convection_coefficient or 0, "W/(m²·K)"
    height = design.pipe.vertical_height
    at = 0.0 if name == "zukauskas" else excess
    film, groups = outside.temperature + at / 2, convection.film(outside, diameter, height, at)
    work.add(
        "Temperature of the air's properties",
        "T_film",
        "{T_a}" if name == "zukauskas" else "{T_a} + {ΔT} / 2",
        film,
        "°C",
    )
    work.add("Conductivity of the air", "k_air", "", groups.conductivity, "W/(m·K)")
    work.add(
        "Its kinematic viscosity", "ν", "", (outside.properties or air.interpolate(film))[1], "m²/s"
    )
    work.add("Its Prandtl number", "Pr", "", groups.prandtl)
    if name in ("astm-c680", "zukauskas"):
        work.add("Reynolds number", "Re", "{V} × {D} / {ν}", groups.reynolds)
    if name == "zukauskas":
        work.values["C"], work.values["m"] = convection.zukauskas_band(groups.reynolds)
        work.add(
            "Convection (Zukauskas)", "h_c", "{C} × {Re}^{m} × {Pr}^0.37 × {k_air} / {D}", h_c, unit
        )
        return
    length, rayleigh = "D" if height is None else "H", groups.grashof * groups.prandtl
    work.values["H"] = height or 0
    formula = f"{{g}} × abs({{ΔT}}) × {{{length}}}^3 × {{Pr}} / (({{T_film}} + {KELVIN}) × {{ν}}^2)"
    work.add("Rayleigh number", "Ra", formula, rayleigh)
    if name == "simplified-air":
        laminar, turbulent = f"1.32 × (abs({{ΔT}}) / {{{length}}})^0.25", "1.24 × abs({ΔT})^(1/3)"
        ramp = f"(11 − {{Ra}} / 10^8) × {laminar} + ({{Ra}} / 10^8 − 10) × {turbulent}"
        formula = laminar if rayleigh <= 1e9 else turbulent if rayleigh >= 1.1e9 else ramp
        work.add("Convection (simplified, for air)", "h_c", formula, h_c, unit)
        return
    start, constant, refer = (
        ("0.6", "0.559", "") if length == "D" else ("0.825", "0.492", " × {D} / {H}")
    )
    formula = (
        f"({start} + 0.387 × {{Ra}}^(1/6) / (1 + ({constant} / {{Pr}})^(9/16))^(8/27))^2{refer}"
    )
    work.add(
        "Natural convection (Churchill–Chu)",
        "Nu_n",
        formula,
        convection.natural_nusselt(groups, diameter, height),
    )
    if name == "churchill-chu" or (outside.wind_speed == 0 and length == "D"):
        work.add("Convection", "h_c", "{Nu_n} × {k_air} / {D}", h_c, unit)
        return
    formula = (
        "0.3 + 0.62 × {Re}^(1/2) × {Pr}^(1/3) / (1 + (0.4 / {Pr})^(2/3))^(1/4)"
        " × (1 + ({Re} / 282000)^(5/8))^(4/5)"
    )
    forced = convection.Nu_cylinder_Churchill_Bernstein(groups.reynolds, groups.prandtl)
    work.add("Forced convection (Churchill–Bernstein)", "Nu_f", formula, forced)
    blend = (
        "(0.3 + (({Nu_n} − 0.3)^4 + ({Nu_f} − 0.3)^4)^(1/4))"
        if length == "D"
        else "({Nu_n}^3 + {Nu_f}^3)^(1/3)"
    )
    work.add("Convection, both together", "h_c", blend + " × {k_air} / {D}", h_c, unit)


def _inside(work: Working, design: Design) -> None:
    work.section, result = "Wall and layers", design.result
    faces, resistances, chain = result.interface_temperatures, result.resistances, []
    shells = result._balance.problem.shells
    if design.inner_coefficient is not None:
        work.values |= {
            "d": design.pipe.bore,
            "h_i": resistances["inner film"] ** -1 / (pi * design.pipe.bore),
        }
        work.add("Inner film", "R_0", "1 / (π × {d} × {h_i})", resistances["inner film"], "m·K/W")
        chain.append("{R_0}")
    for i, shell in enumerate(shells, start=1):
        title, k = shell.name.capitalize(), result.conductivities[shell.name]
        points = _curve_between(shell.material, faces[i - 1], faces[i], shell.scale)
        if points:
            areas = " + ".join(
                f"({number(k0)} + {number(k1)}) / 2 × {number(t1 - t0)}"
                for (t0, k0), (t1, k1) in pairwise(points)
            )
            span = f"from {number(points[0][0])} to {number(points[-1][0])} °C"
            work.add(
                f"{title}: mean k {span}, by trapezia",
                f"k_{i}",
                f"({areas}) / {number(points[-1][0] - points[0][0])}",
                k,
                "W/(m·K)",
            )
            work.steps[-1] = work.steps[-1]._replace(formula="∫k dT / ∫dT")
        else:
            work.add(f"{title}: conductivity", f"k_{i}", "", k, "W/(m·K)")
        formula = f"ln(1 + {{e_{i}}} / {{r_{i - 1}}}) / (2 × π × {{k_{i}}})"
        work.add(f"{title}: resistance", f"R_{i}", formula, resistances[shell.name], "m·K/W")
        chain.append(f"{{R_{i}}}")

    work.section, sink = (
        "Heat flow and temperatures",
        "{T_sun}" if "T_sun" in work.values else "{T_a}",
    )
    work.add(
        "Total resistance", "R", " + ".join([*chain, "{R_out}"]), sum(resistances.values()), "m·K/W"
    )
    work.add(
        "Heat flow, out of the fluid", "q′", f"({{T_f}} − {sink}) / {{R}}", result.heat_flow, "W/m"
    )
    work.add("Heat flux at the surface", "q″", "{q′} / (π × {D})", result.heat_flux, "W/m²")
    work.add(
        "Innermost face",
        "T_0",
        "{T_f} − {q′} × {R_0}" if "R_0" in work.values else "{T_f}",
        faces[0],
        "°C",
    )
    for i, shell in enumerate(shells[:-1], start=1):
        work.add(
            f"Outer face: {shell.name}",
            f"T_{i}",
            f"{{T_{i - 1}}} − {{q′}} × {{R_{i}}}",
            faces[i],
            "°C",
        )
    work.add("Surface", "T_s", f"{sink} + {{q′}} × {{R_out}}", faces[-1], "°C")
    if "ΔT" in work.values:
        work.add("Check: this is the ΔT that was tried", "ΔT", "{T_s} − {T_a}", result._excess, "K")


def _curve_between(
    material: Material | None, one: float, other: float, scale: float
) -> list[tuple[float, float]]:
    """The corners of k(T) between two faces; none if k does not vary."""
    low, high = sorted((one, other))
    if material is None or len(material.temperatures) == 1 or high - low < 1e-3:
        return []
    corners = [low, *(t for t in material.temperatures if low < t < high), high]
    return [(t, scale * float(material._segments.conductivity(t))) for t in corners]


def _dew_point(work: Working, around: Air, dew_point: float) -> None:
    work.section, saturation = "Dew point", saturation_pressure(around.temperature)
    work.values["φ"] = around.relative_humidity or 0
    work.add("Saturation pressure of the air (steam table)", "p_sat", "", saturation, "Pa")
    work.add("Vapour pressure", "p_v", "{φ} × {p_sat}", work.values["φ"] * saturation, "Pa")
    work.add("Temperature at which that saturates", "T_dew", "", dew_point, "°C")


def _money(work: Working, design: Design) -> None:
    terms = design.economics
    assert terms is not None
    work.section, yearly = "Money", design.yearly
    work.values |= {"L": design.length, "t": terms.hours, "p": terms.energy_price, "n": terms.years}
    work.values |= {"i": terms.interest, "Δ": terms.escalation, "u": terms.maintenance}
    work.add("Energy in a year", "E", "abs({q′}) × {L} × {t} / 1000", yearly["energy"][1], "kWh")
    work.add("Its cost", "C", "{E} × {p}", yearly["cost"][1])
    if design.co2_per_kwh is not None:
        work.values["c"] = design.co2_per_kwh
        work.add("Its CO₂", "m", "{E} × {c}", yearly["co2"][1], "kg")
    costs = design.costs
    if costs:
        _life_cycle(work, design, costs)


def _life_cycle(work: Working, design: Design, costs: Costing) -> None:
    prices, values, last = design.prices, work.values, len(design.result.radii) - 1
    assert prices is not None
    level = values["i"] == values["Δ"]
    formula = "{n}" if level else "(1 + {Δ}) / ({i} − {Δ}) × (1 − ((1 + {Δ}) / (1 + {i}))^{n})"
    work.add(
        "Present value of a yearly energy bill of 1",
        "f_E",
        formula,
        present_value(1, values["i"], values["n"], values["Δ"]),
    )
    formula = "(1 − (1 + {i})^(−{n})) / {i}" if values["i"] else "{n}"
    work.add(
        "Present value of a yearly upkeep of 1",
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
    parts = {
        "p_list": "{p_list}",
        "p_V": f"{{p_V}} × π × {thickness} × ({{D}} − {thickness})",
        "p_e": f"{{p_e}} × {thickness}",
        "p_A": "{p_A} × (π × {D} + {lap})",
    }
    each = (
        " + ".join(text for name, text in parts.items() if values[name] and costs.thickness) or "0"
    )
    work.add("Outermost layer, fitted", "I", f"{{L}} × ({each})", design.length * costs.installed)
    work.add(
        "Life-cycle cost", "P", "{I} × (1 + {u} × {f_u}) + {C} × {f_E}", design.length * costs.total
    )
