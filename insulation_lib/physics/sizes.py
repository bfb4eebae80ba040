"""The sizes in which pipes, tubes and their insulation are sold."""

from collections.abc import Mapping
from functools import cache, lru_cache

from fluids.piping import schedule_lookup

from ..language import phrase, tr
from .arrays import ReadOnly
from .catalogue import rows_in
from .inputs import DIAMETER, InputError, look_up, single

INCH = 0.0254  # m
SERIES = {
    "ASTM C585": "ASTM C585",
    "C585": "ASTM C585",
    "metric": phrase("metric"),
    "métrica": "metric",
    "half inches": phrase("half inches"),
    "meias polegadas": "half inches",
}
_FIT = 0.0006  # m: the table of ASTM C585 rounds the larger pipes to a millimetre


@cache
def dn_sizes() -> dict[float, float]:
    """Inches by DN. From NPS 4 up, DN is 25 times the NPS."""
    small = {float(row["dn"]): float(row["nps"]) for row in rows_in("sizes/dn_nps")}
    return small | {25.0 * nps: float(nps) for nps in schedule_lookup["STD"][0] if nps >= 4}


@cache
def steel_diameter(inches: float) -> float:
    """The outer diameter in metres of a nominal size."""
    sizes, _, outsides, _ = schedule_lookup["STD"]
    return float(round(outsides[sizes.index(inches)] / 1000, 8))


@cache
def copper_diameters() -> dict[float, float]:
    """The outer diameter in metres of each nominal size of water tube."""
    rows = rows_in("sizes/copper_tube")
    return {float(row["nominal_in"]): float(row["outer_diameter_m"]) for row in rows}


def insulation_sizes(series: str, diameter: float | None = None) -> Mapping[str, float]:
    """The real thickness in metres of each size on sale, by its name, thinnest first.

    `series` is "ASTM C585", "metric" (every 10 mm) or "half inches". ASTM C585 fixes the outer
    diameter of a shell, so its thickness depends on the `diameter` that it goes on. That must be
    the outside of a steel pipe, a copper tube or another such shell. Its sizes end at 5 in.

    >>> round(insulation_sizes("ASTM C585", 0.0603)["2 in"], 4)
    0.054
    >>> insulation_sizes("metric")["50 mm"]
    0.05
    """
    series = look_up("series", series, SERIES)
    if series != "ASTM C585":
        return _even_steps(series)
    if diameter is None:
        raise InputError(
            tr("ASTM C585 sizes are for pipes. Give the diameter that the shell goes on.")
        )
    return _shells(single("diameter", diameter, DIAMETER))


@cache
def _even_steps(series: str) -> Mapping[str, float]:
    if series == "metric":
        return ReadOnly({f"{mm} mm": mm / 1000 for mm in range(10, 2001, 10)})
    return ReadOnly({f"{n / 2:g} in": round(n / 2 * INCH, 4) for n in range(1, 158)})


@lru_cache(maxsize=256)
def _shells(diameter: float) -> Mapping[str, float]:
    rows = rows_in("sizes/astm_c585")
    bores = {float(row["outer_diameter_m"]) for row in rows}
    nearest = min(bores, key=lambda bore: abs(bore - diameter))
    if diameter > max(bores) + _FIT:
        # On NPS 14, the table's last pipe, the real thickness is already the nominal one.
        return ReadOnly({f"{n / 2:g} in": round(n / 2 * INCH, 4) for n in range(3, 11)})
    if abs(nearest - diameter) > _FIT:
        raise InputError(
            tr(
                "Our table of ASTM C585 has no shell for a diameter of {diameter:.1f} mm. The "
                "nearest is for {nearest:g} mm. Use the metric sizes instead.",
                diameter=1000 * diameter,
                nearest=1000 * nearest,
            )
        )
    return ReadOnly(
        {
            f"{row['nominal_thickness_in']} in": round(
                (float(row["insulation_od_m"]) - diameter) / 2, 6
            )
            for row in rows
            if float(row["outer_diameter_m"]) == nearest
        }
    )
