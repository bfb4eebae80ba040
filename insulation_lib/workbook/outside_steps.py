"""The steps of the working that lie outside the surface: convection, radiation, sun, sky, soil."""

import numpy as np

from ..language import tr
from ..physics import air, convection
from ..physics.arrays import Numbers
from ..physics.convection import Film
from ..physics.geometry import Ball, Cylinder, Plane
from ..physics.inputs import KELVIN
from ..physics.result import Result, excess_of, problem_of
from .steps import Working

COEFFICIENT = "W/(m²·K)"


def outside_steps(work: Working, face: Result, area: str, unit: str) -> str:
    """Add the steps up to R_out. Return the symbol of the temperature that the heat flows to."""
    outside, resistance = problem_of(face).outside, face.resistances["outside"]
    if outside.depth is not None:
        work.values |= {"k_soil": outside.soil_conductivity, "z": outside.depth}
        formula = "arcosh(2 × {z} / {D}) / (2 × π × {k_soil})"
        work.add(tr("Resistance of the soil"), "R_out", formula, resistance, unit)
        return "{T_a}"
    if outside.on_ground:
        work.values["T_g"] = outside.temperature
        formula = "1 / (2 × {k_soil} × {D_t})"
        work.add(tr("Resistance of the ground under a disc"), "R_out", formula, resistance, unit)
        return "{T_g}"
    if outside.correlation is None:
        work.add(tr("Outer coefficient, as given"), "h", "", face.outer_coefficient, COEFFICIENT)
    else:
        work.values |= {"ε": outside.emissivity, "V": outside.wind_speed}
        name = tr("Surface above ambient: found by trial, and checked below")
        work.add(name, "ΔT", "", excess_of(face), "K")
        _convection(work, face)
        kelvin = "({T_a} + {ΔT} + 273.15)", "({T_a} + 273.15)"
        formula = f"{{ε}} × {{σ}} × ({kelvin[0]}^2 + {kelvin[1]}^2) × (2 × {kelvin[1]} + {{ΔT}})"
        work.add(tr("Radiation"), "h_r", formula, face.radiation_coefficient or 0, COEFFICIENT)
        work.add(tr("Outer coefficient"), "h", "{h_c} + {h_r}", face.outer_coefficient, COEFFICIENT)
    work.add(tr("Outer resistance"), "R_out", f"1 / ({area} × {{h}})", resistance, unit)
    return _sun_and_sky(work, face)


def _sun_and_sky(work: Working, face: Result) -> str:
    """Sun and sky each shift the ambient temperature by their flux divided by h."""
    problem, sink, h = problem_of(face), "{T_a}", np.float64(face.outer_coefficient)
    outside = problem.outside
    if outside.absorbed_sun:
        spread = {Cylinder: "(π × {h})", Ball: "(4 × {h})", Plane: "{h}"}[type(problem.geometry)]
        formula, sink = "{T_a} + {α} × {G} / " + spread, "{T_sun}"
        raised = outside.temperature + outside.absorbed_sun / h
        work.add(tr("Equivalent ambient temperature, with the sun"), "T_sun", formula, raised, "°C")
    if outside.lost_to_sky:
        work.add(tr("Share of the view that is sky"), "F", "", outside.sky_share)
        formula = "{F} × {ε} × {σ} × (({T_a} + 273.15)^4 − ({T_sky} + 273.15)^4)"
        work.add(tr("Further radiation to the sky"), "q″_sky", formula, outside.lost_to_sky, "W/m²")
        formula, sink = sink + " − {q″_sky} / {h}", "{T_eq}"
        shifted = outside.temperature + outside.gain / h
        work.add(tr("Equivalent ambient temperature, with the sky"), "T_eq", formula, shifted, "°C")
    return sink


def _convection(work: Working, face: Result) -> None:
    problem = problem_of(face)
    outside, geometry = problem.outside, problem.geometry
    ambient_only = outside.correlation == "zukauskas"
    excess = 0.0 if ambient_only else excess_of(face)
    length = geometry.length if isinstance(geometry, Plane) else face.outer_diameter
    height = geometry.height if isinstance(geometry, Cylinder) else None
    film, groups = (
        outside.temperature + excess / 2,
        convection.film(outside, length, height, excess),
    )
    formula = "{T_a}" if ambient_only else "{T_a} + {ΔT} / 2"
    work.add(
        tr("Temperature at which the air's properties are taken"), "T_film", formula, film, "°C"
    )
    work.add(tr("Conductivity of the air"), "k_air", "", groups.conductivity, "W/(m·K)")
    viscosity = (outside.properties or air.interpolate(film))[1]
    work.add(tr("Kinematic viscosity of the air"), "ν", "", viscosity, "m²/s")
    work.add(tr("Prandtl number of the air"), "Pr", "", groups.prandtl)
    across = "{X}" if isinstance(geometry, Plane) else "{D}"
    if outside.correlation not in convection.STILL_AIR_ONLY:
        work.add(tr("Reynolds number"), "Re", f"{{V}} × {across} / {{ν}}", groups.reynolds)
    if not ambient_only:
        rise = across if height is None else "{H}"
        formula = f"{{g}} × abs({{ΔT}}) × {rise}^3 × {{Pr}} / (({{T_film}} + {KELVIN}) × {{ν}}^2)"
        work.add(tr("Rayleigh number"), "Ra", formula, groups.grashof * groups.prandtl)
    if isinstance(geometry, Plane):
        name, formula = _on_plane(work, groups, geometry.facing, excess)
    elif isinstance(geometry, Ball):
        name, formula = _on_sphere(work, groups)
    else:
        name, formula = _on_cylinder(work, groups, outside.correlation, height)
    work.add(name, "h_c", formula, face.convection_coefficient or 0, COEFFICIENT)


def _on_cylinder(
    work: Working, groups: Film, correlation: str | None, height: Numbers | None
) -> tuple[str, str]:
    """Add the Nusselt numbers. Return the name and the formula of h_c, as do the next two."""
    if correlation == "zukauskas":
        work.values["C"], work.values["m"] = convection.zukauskas_band(groups.reynolds)
        return tr("Convection (Zukauskas)"), "{C} × {Re}^{m} × {Pr}^0.37 × {k_air} / {D}"
    if correlation == "simplified-air":
        rayleigh, length = work.values["Ra"], "{D}" if height is None else "{H}"
        laminar, turbulent = f"1.32 × (abs({{ΔT}}) / {length})^0.25", "1.24 × abs({ΔT})^(1/3)"
        ramp = f"(11 − {{Ra}} / 10^8) × {laminar} + ({{Ra}} / 10^8 − 10) × {turbulent}"
        formula = laminar if rayleigh <= 1e9 else turbulent if rayleigh >= 1.1e9 else ramp
        return tr("Convection (simplified, for air)"), formula
    formula = _churchill_chu(0.6, 0.559) if height is None else _churchill_chu() + " × {D} / {H}"
    natural = convection.natural_nusselt(groups, work.values["D"], height)
    work.add(_natural("Churchill–Chu"), "Nu_n", formula, natural, credit="Churchill–Chu")
    if correlation == "churchill-chu" or (groups.reynolds == 0 and height is None):
        return tr("Convection"), "{Nu_n} × {k_air} / {D}"
    formula = (
        "0.3 + 0.62 × {Re}^(1/2) × {Pr}^(1/3) / (1 + (0.4 / {Pr})^(2/3))^(1/4)"
        " × (1 + ({Re} / 282000)^(5/8))^(4/5)"
    )
    forced = convection.Nu_cylinder_Churchill_Bernstein(groups.reynolds, groups.prandtl)
    work.add(
        tr("Forced convection (Churchill–Bernstein)"), "Nu_f", formula, forced, credit="Bernstein"
    )
    blend = (
        "(0.3 + (({Nu_n} − 0.3)^4 + ({Nu_f} − 0.3)^4)^(1/4))"
        if height is None
        else "({Nu_n}^3 + {Nu_f}^3)^(1/3)"
    )
    return tr("Convection, both together"), blend + " × {k_air} / {D}"


def _on_plane(work: Working, groups: Film, facing: str, excess: float) -> tuple[str, str]:
    if facing == "side":
        share = convection.turbulent_share(work.values["Ra"])
        laminar = "0.68 + 0.67 × {Ra}^(1/4) / (1 + (0.492 / {Pr})^(9/16))^(4/9)"
        name, formula = "Churchill–Chu", _churchill_chu() if share else laminar
        if 0 < share < 1:
            ramp = "(ln({Ra}) / ln(10) − 8.8) / 0.4"
            work.add(tr("Share of the turbulent form"), "w", ramp, share)
            formula = f"(1 − {{w}}) × ({laminar}) + {{w}} × {formula}"
    elif convection.air_leaves_freely(facing, excess):
        name, formula = tr("the air moves away freely"), "max(0.54 × {Ra}^(1/4), 0.15 × {Ra}^(1/3))"
    else:
        name, formula = tr("the air stays against the surface"), "0.27 × {Ra}^(1/4)"
    natural = convection.plate_natural(groups, facing, excess)
    work.add(_natural(name), "Nu_n", formula, natural, credit=name if facing == "side" else "")
    if groups.reynolds == 0:
        return tr("Convection"), "{Nu_n} × {k_air} / {X}"
    formula = (
        "max(0.6774 × {Re}^(1/2) / (1 + (0.0468 / {Pr})^(2/3))^(1/4), 0.037 × {Re}^0.8 − 871)"
        " × {Pr}^(1/3)"
    )
    work.add(tr("Forced convection (flat plate)"), "Nu_f", formula, convection.plate_forced(groups))
    j = convection.plate_exponent(facing)
    return tr(
        "Convection, both together"
    ), f"({{Nu_n}}^{j} + {{Nu_f}}^{j})^(1/{j}) × {{k_air}} / {{X}}"


def _on_sphere(work: Working, groups: Film) -> tuple[str, str]:
    prandtl = "(1 + (0.469 / {Pr})^(9/16))"
    formula = (
        f"2 + 0.589 × {{Ra}}^(1/4) / {prandtl}^(4/9)"
        f" × (1 + 7.44 × 10^−8 × {{Ra}} / {prandtl}^(16/9))^(1/12)"
    )
    work.add(
        _natural("Churchill"),
        "Nu_n",
        formula,
        convection.sphere_natural(groups),
        credit="Churchill",
    )
    if groups.reynolds == 0:
        return tr("Convection"), "{Nu_n} × {k_air} / {D}"
    formula = "2 + (0.4 × {Re}^(1/2) + 0.06 × {Re}^(2/3)) × {Pr}^0.4"
    work.add(
        tr("Forced convection (Whitaker)"),
        "Nu_f",
        formula,
        convection.sphere_forced(groups),
        credit="Whitaker",
    )
    blend = "(2 + (({Nu_n} − 2)^4 + ({Nu_f} − 2)^4)^(1/4))"
    return tr("Convection, both together"), blend + " × {k_air} / {D}"


def _natural(method: str) -> str:
    return tr("Natural convection ({method})", method=method)


def _churchill_chu(start: float = 0.825, constant: float = 0.492) -> str:
    """For a vertical plate, unless a cylinder's two constants are given."""
    return f"({start} + 0.387 × {{Ra}}^(1/6) / (1 + ({constant} / {{Pr}})^(9/16))^(8/27))^2"
