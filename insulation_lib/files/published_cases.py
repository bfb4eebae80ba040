"""Working the published cases in data/validation, each with the function that a user would call."""

import json
from math import nan
from typing import Any

import pandas as pd

import insulation_lib as ins

from .._paths import DATA
from .packaged import stored_layers, stored_material

Inputs = dict[str, Any]
_OPTIONS = ("emissivity", "inner_coefficient", "outer_coefficient", "solar_absorptance")
_LIMITS = ("max_surface_temperature", "max_heat_flux", "dew_point_margin")
_HALF_INCH = 0.0127  # m


def cases_in(name: str) -> list[dict[str, Any]]:
    """The cases in "pipe_cases" or "shape_cases", as stored."""
    return list(json.loads((DATA / "validation" / f"{name}.json").read_text("utf-8")))


def compare_cases(cases: list[dict[str, Any]]) -> pd.DataFrame:
    """One row for each published figure, with ours beside it.

    `deviation` and `allowed` are in `unit`: per cent, kelvin, or half-inch steps of thickness.
    A case that gives its own convection coefficient is left out, because `solve` takes none.
    """
    rows = []
    for case in cases:
        if "convection_coefficient" in case["inputs"]:
            continue
        found = _QUESTIONS[case["question"]](case["inputs"] | {"shape": case.get("shape")})
        about = {key: case.get(key, "") for key in ("id", "group", "differs")}
        about |= {"measured": case["nature"] == "measurement", "fitted": "fitted" in case}
        for quantity, theirs in case["published"].items():
            figures = {"quantity": quantity, "theirs": theirs, "ours": found[quantity]}
            rows.append(about | figures | _deviation(**figures, tolerance=case["tolerance"]))
    table = pd.DataFrame(rows)
    return table.assign(within=table["deviation"].abs() <= table["allowed"])


def _deviation(quantity: str, ours: float, theirs: float, tolerance: Inputs) -> Inputs:
    margin = tolerance.get(quantity, 0)
    if quantity == "surface_temperature":
        return {"deviation": ours - theirs, "allowed": margin, "unit": "K"}
    if quantity == "nominal_thickness":
        steps, allowed = (round(metres / _HALF_INCH) for metres in (ours - theirs, margin))
        return {"deviation": steps, "allowed": allowed, "unit": "steps"}
    percent = tolerance.get(f"{quantity}_percent", 0) + 100 * margin / abs(theirs)
    return {"deviation": 100 * (ours / theirs - 1), "allowed": percent, "unit": "%"}


def _solved(x: Inputs) -> dict[str, float]:
    body = _body(x)
    result = ins.solve(body, stored_layers(x), x["fluid_temperature"], _around(x), **_options(x))
    heat = result.heat_flow if isinstance(body, ins.Pipe) else result.heat_rate
    return {
        "heat_flow" if isinstance(body, ins.Pipe) else "heat_rate": heat,
        "heat_flux": result.heat_flux,
        "surface_temperature": result.surface_temperature,
        "boil_off": -heat / x.get("latent_heat", nan),
    }


def _sized(x: Inputs) -> dict[str, float]:
    body, limits = _body(x), {name: x[name] for name in _LIMITS if name in x}
    material, fluid = stored_material(x["conductivity"]), x["fluid_temperature"]
    least = ins.required_thickness(
        body, material, fluid, _around(x), **limits, **_options(x)
    ).thickness
    nominal = ins.insulation_sizes("half inches")
    real = dict(nominal)
    if x.get("sizes"):
        real.update(ins.insulation_sizes(x["sizes"], x["outer_diameter"]))
    bought = next(name for name in real if real[name] >= least)
    return {"thickness": least, "nominal_thickness": nominal[bought]}


def _cooled(x: Inputs) -> dict[str, float]:
    temperature = x["fluid_temperature"]
    for part in x["segments"]:
        case = (_body(part), stored_layers(part), temperature, _around(x))
        flow = {"mass_flow": part["mass_flow"], "heat_capacity": x["heat_capacity"]}
        temperature = ins.along_line(*case, length=part["length"], **flow).outlet_temperature
    return {"temperature_drop": x["fluid_temperature"] - temperature}


def _frozen(x: Inputs) -> dict[str, float]:
    case = (_body(x), stored_layers(x), x["fluid_temperature"], _around(x))
    return {"hours": ins.time_to_freeze(*case, **_options(x)) / 3600}


def _condensed(x: Inputs) -> dict[str, float]:
    flow = {"length": x["length"], "mass_flow": x["mass_flow"], "inlet_pressure": x["pressure"]}
    line = ins.steam_line(_body(x), stored_layers(x), _around(x), **flow, **_options(x))
    return {"condensate": line.condensate}


_QUESTIONS = {
    "solve": _solved,
    "size": _sized,
    "line": _cooled,
    "freeze": _frozen,
    "steam": _condensed,
}


def _body(x: Inputs) -> Any:
    if "wind_length" in x:
        # The square whose height, or area over perimeter, is that length. Only flux is compared.
        side = x["wind_length"] * (1 if x["facing"] == "side" else 4)
        return ins.Flat(x["facing"], side, side)
    if "facing" in x:
        return ins.Flat(facing=x["facing"], length=x["length"], width=x["width"])
    if x.get("shape") == "sphere":
        return ins.Sphere(x["outer_diameter"])
    wall = (x.get("inner_diameter"), x.get("wall_conductivity"))
    return ins.Pipe(x["outer_diameter"], *wall, vertical_height=x.get("vertical_height"))


def _around(x: Inputs) -> ins.Air | ins.Soil:
    if "soil" in x:
        return ins.Soil(**x["soil"])
    air = dict(x["air"])
    if "dew_point" in air:
        vapour = ins.saturation_pressure(air.pop("dew_point"))
        air["relative_humidity"] = vapour / ins.saturation_pressure(air["temperature"])
    return ins.Air(**air)


def _options(x: Inputs) -> Any:
    return {name: x[name] for name in _OPTIONS if name in x}
