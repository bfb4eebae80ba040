"""The packaged tables, read without pandas, and the materials and jackets that they name."""

import csv
from collections.abc import Mapping
from functools import cache
from typing import Any

from .._paths import DATA
from .arrays import ReadOnly, Values
from .inputs import CONDUCTIVITY, FRACTION, checked, look_up, single
from .materials import Material

# In order of preference, each with its Portuguese name.
_BASES = {
    "typical": "valor típico",
    "specification maximum": "máximo da norma",
    "measured fit": "ajuste a medições",
}


@cache
def rows_in(table: str) -> list[dict[str, str]]:
    """The rows of a table in data/, by its path without ".csv"."""
    with (DATA / f"{table}.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def material(name: str, basis: str | None = None) -> Material:
    """A catalogue material by its English or Portuguese name.

    Without a `basis` you get the "typical" curve where there is one, and otherwise the
    "specification maximum". The basis may also follow the name, in brackets.

    >>> wool = material("Lã de Rocha")
    >>> wool.name, wool.basis
    ('rock wool', 'typical')
    >>> material("rock wool (specification maximum)").conductivity(100)
    0.052
    """
    if basis is None and isinstance(name, str) and name.rstrip().endswith(")") and "(" in name:
        name, _, basis = name.rstrip()[:-1].partition("(")
    curves = look_up("material", name, _by_name())
    if basis is None:
        return next(iter(curves.values()))
    return look_up("basis", basis, curves | {_BASES[key]: curves[key] for key in curves})


def insulations() -> tuple[Material, ...]:
    """Every insulation in the catalogue, each on its default basis.

    >>> "cellular glass" in [entry.name for entry in insulations()]
    True
    """
    return tuple(
        material(row["material"])
        for row in rows_in("materials/names")
        if row["use"] == "insulation"
    )


def in_catalogue(entry: Material | None) -> bool:
    return entry is not None and entry in _by_name().get(entry.name, {}).values()


@cache
def jackets() -> Mapping[str, float]:
    """Emissivity by jacket name. Any `emissivity=` argument takes these names too.

    >>> jackets()["aluminium sheet"]
    0.1
    """
    return ReadOnly(
        {row["jacket"]: float(row["emissivity"]) for row in rows_in("materials/jackets")}
    )


def jacket(name: str | float) -> float:
    """A jacket's emissivity, by its English or Portuguese name. A number is checked and returned.

    >>> jacket("Chapa de alumínio"), jacket(0.3)
    (0.1, 0.3)
    """
    return single("jacket", as_emissivity(name, "jacket"), FRACTION)


def cryogen(name: str) -> tuple[float, float]:
    """The boiling point in °C and latent heat in J/kg of a fluid at one atmosphere."""
    names = {
        key: row for row in rows_in("materials/cryogens") for key in (row["fluid"], *_aliases(row))
    }
    row = look_up("fluid", name, names)
    return float(row["boiling_point_c"]), float(row["latent_heat_j_kg"])


def as_material(argument: str, value: Any) -> Material | Values:
    """A Material from itself or its name, or else a checked constant conductivity."""
    if isinstance(value, Material):
        return value
    return material(value) if isinstance(value, str) else checked(argument, value, CONDUCTIVITY)


def as_emissivity(value: Any, argument: str = "emissivity") -> Values:
    if not isinstance(value, str):
        return checked(argument, value, FRACTION)
    aliases = {
        alias: jackets()[row["jacket"]]
        for row in rows_in("materials/jackets")
        for alias in _aliases(row)
    }
    return look_up(argument, value, {**jackets(), **aliases})


@cache
def _by_name() -> dict[str, dict[str, Material]]:
    names, aliases = {}, {}
    for entry in rows_in("materials/names"):
        curves = {basis: curve for basis in _BASES if (curve := _curve(entry, basis))}
        names[entry["material"]] = curves
        aliases.update(dict.fromkeys(_aliases(entry), curves))
    return names | aliases


def _curve(entry: dict[str, str], basis: str) -> Material | None:
    key = (entry["material"], basis)
    points = [
        row for row in rows_in("materials/conductivity") if (row["material"], row["basis"]) == key
    ]
    if not points:
        return None
    coldest, hottest = entry["min_service_c"], entry["max_service_c"]
    return Material(
        entry["material"],
        [float(row["mean_temperature_c"]) for row in points],
        [float(row["conductivity_w_mk"]) for row in points],
        basis=basis,
        source=points[0]["source"],
        min_service_temperature=float(coldest) if coldest else None,
        max_service_temperature=float(hottest) if hottest else None,
        aliases=_aliases(entry),
        vapour_resistance_factor=_vapour_resistance_factor(entry["material"]),
    )


def _vapour_resistance_factor(name: str) -> float | None:
    factors = {
        row["material"]: row["vapour_resistance_factor"] for row in rows_in("materials/vapour")
    }
    return None if factors.get(name, "not known") == "not known" else float(factors[name])


def _aliases(row: dict[str, str]) -> tuple[str, ...]:
    return tuple(alias.strip() for alias in row["aliases"].split(";") if alias.strip())
