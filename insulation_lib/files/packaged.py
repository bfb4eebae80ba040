"""The tables in data/."""

import json
from pathlib import Path
from typing import Any

import pandas as pd

from .._paths import DATA
from ..physics.inputs import look_up
from ..physics.materials import Material
from ..physics.pipes import Layer, Pipe
from ..physics.shapes import Flat, Sphere
from ..physics.sizing import LIMITS
from ..physics.surroundings import Air, Soil


def load_table(name: str) -> pd.DataFrame:
    """A table from data/, by its path without ".csv". Its first column becomes the index.

    >>> float(load_table("lng/polyurethane_flux").loc[142, "flux_w_m2"])
    24.87
    """
    return pd.read_csv(data_path(name), index_col=0, encoding="utf-8")


def printed_table(name: str) -> pd.DataFrame:
    """The same table as text, which keeps the number of digits that was printed."""
    table = pd.read_csv(data_path(name), index_col=0, encoding="utf-8", dtype=str)
    return table.set_axis(load_table(name).index)


def load_outside_cases() -> list[dict[str, Any]]:
    """Results that other tools and textbooks published. Each has the "arguments" for `solve`.

    >>> case = load_outside_cases()[0]
    >>> case["id"], case["expected"]
    ('measur-insulated', {'heat_flow': 19.386})
    """
    cases = json.loads((DATA / "validation" / "outside_cases.json").read_text("utf-8"))
    return [case | {"arguments": _arguments(case)} for case in cases]


def load_shape_cases() -> list[dict[str, Any]]:
    """Published results for flat surfaces and spheres, each with its "tolerance".

    The "arguments" are for `solve` or, if the "question" is "size", for `required_thickness`. They
    are None where a case gives its own convection coefficient, which the library does not take.

    >>> case = load_shape_cases()[0]
    >>> case["arguments"]["pipe"].facing, case["published"]
    ('side', {'heat_flux': 179.717})
    """
    cases = json.loads((DATA / "validation" / "shape_cases.json").read_text("utf-8"))
    return [case | {"arguments": _shape_arguments(case["inputs"])} for case in cases]


def _shape_arguments(given: dict[str, Any]) -> dict[str, Any] | None:
    if "convection_coefficient" in given:
        return None
    body: Flat | Sphere
    if "facing" not in given:
        body = Sphere(given["outer_diameter"])
    elif "wind_length" in given:
        # The square whose height, or area over perimeter, is that length. Only flux is compared.
        side = given["wind_length"] * (1 if given["facing"] == "side" else 4)
        body = Flat(given["facing"], side, side)
    else:
        body = Flat(given["facing"], given["length"], given["width"])
    names = ("fluid_temperature", "emissivity", "outer_coefficient", *LIMITS)
    arguments = {name: given[name] for name in names if name in given}
    if "layers" in given:
        arguments["layers"] = _layers(given)
    else:
        arguments["material"] = _material(given["conductivity"])
    return {"pipe": body, "surroundings": Air(**given["air"]), **arguments}


def _material(k: Any) -> Any:
    return Material("as given", *zip(*k, strict=True)) if isinstance(k, list) else k


def _layers(case: dict[str, Any]) -> list[Layer]:
    return [Layer(x["thickness"], _material(x["conductivity"])) for x in case["layers"]]


def _arguments(case: dict[str, Any]) -> dict[str, Any]:
    ambient = case["ambient_temperature"]
    wall = (case.get("inner_diameter"), case.get("wall_conductivity"))
    return {
        "pipe": Pipe(case["outer_diameter"], *wall),
        "layers": _layers(case),
        "fluid_temperature": case["fluid_temperature"],
        "surroundings": Soil(ambient, case["soil_conductivity"], case["depth"])
        if "depth" in case
        else Air(ambient, case.get("wind_speed", 0)),
        **{k: case.get(k) for k in ("emissivity", "inner_coefficient", "outer_coefficient")},
    }


def data_path(name: str) -> Path:
    """Where a table in data/ is, by its path without ".csv".

    >>> data_path("examples/line_list").name
    'line_list.csv'
    """
    tables = {p.relative_to(DATA).with_suffix("").as_posix(): p for p in DATA.rglob("*.csv")}
    return look_up("name", name, dict(sorted(tables.items())))
