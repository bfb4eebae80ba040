"""The tables in data/."""

import json
from pathlib import Path
from typing import Any

import pandas as pd

from .._paths import DATA
from ..language import phrase
from ..physics.inputs import look_up
from ..physics.materials import Material
from ..physics.pipes import Layer, Pipe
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


def stored_material(k: Any) -> Any:
    """A case's conductivity is a number, or a list of temperatures and conductivities."""
    return Material(phrase("as given"), *zip(*k, strict=True)) if isinstance(k, list) else k


def stored_layers(case: dict[str, Any]) -> list[Layer]:
    return [Layer(x["thickness"], stored_material(x["conductivity"])) for x in case["layers"]]


def _arguments(case: dict[str, Any]) -> dict[str, Any]:
    ambient = case["ambient_temperature"]
    wall = (case.get("inner_diameter"), case.get("wall_conductivity"))
    return {
        "pipe": Pipe(case["outer_diameter"], *wall),
        "layers": stored_layers(case),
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
