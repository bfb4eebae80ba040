"""The pipe and the layers on it."""

import re
import unicodedata
from dataclasses import KW_ONLY, dataclass
from fractions import Fraction

import numpy as np
from fluids.piping import schedule_lookup

from ..language import phrase, tr
from .arrays import Values, first
from .catalogue import as_material
from .inputs import (
    DIAMETER,
    LENGTH,
    THICKNESS,
    InputError,
    Kind,
    check_fields,
    common_shape,
    look_up,
    typed,
)
from .materials import Material
from .records import Record
from .sizes import copper_diameters, dn_sizes

# ASME B36.10M and B36.19M, as tabulated in fluids: (sizes, bores, outer diameters, walls) in mm.
_NAMES = "5 10 20 30 40 60 80 100 120 140 160 STD XS XXS 5S 10S 40S 80S"
_SCHEDULES = {name: schedule_lookup[name] for name in _NAMES.split()}


@dataclass(frozen=True, eq=False)
class Pipe(Record):
    """A pipe, in metres. Without `inner_diameter` and `wall`, the wall's resistance is neglected.

    `wall` is a material: a catalogue name, a Material, or a conductivity in W/(m·K). The pipe is
    horizontal, unless `vertical_height` gives the height of a vertical run.

    >>> Pipe(outer_diameter=0.25, inner_diameter=0.2044, wall=0.21).wall
    0.21
    """

    outer_diameter: Values
    inner_diameter: Values | None = None
    wall: Material | Values | None = None
    _: KW_ONLY
    vertical_height: Values | None = None

    def __post_init__(self) -> None:
        advice = phrase("Give metres: 114.3 mm is 0.1143. For a wider vessel, use Tank or Sphere.")
        outer = DIAMETER._replace(advice=advice)
        check_fields(self, outer_diameter=outer, inner_diameter=DIAMETER, vertical_height=LENGTH)
        if self.wall is not None:
            object.__setattr__(self, "wall", as_material("wall", self.wall))
            if self.inner_diameter is None:
                raise InputError(tr("wall is given without inner_diameter. Give both, or neither."))
        common_shape(**vars(self))
        if self.inner_diameter is not None and np.any(
            too_wide := self.inner_diameter > self.outer_diameter
        ):
            raise InputError(
                tr(
                    "inner_diameter = {inner} is wider than outer_diameter = {outer}. Are they "
                    "swapped?",
                    inner=typed(first(self.inner_diameter, too_wide)),
                    outer=typed(first(self.outer_diameter, too_wide)),
                )
            )

    @property
    def bore(self) -> Values:
        """The inner diameter; or the outer one, where the wall is neglected."""
        return self.outer_diameter if self.inner_diameter is None else self.inner_diameter

    @classmethod
    def nominal(
        cls,
        size: str | float,
        schedule: str | int = "STD",
        *,
        wall: Material | Values = "carbon steel",
        vertical_height: Values | None = None,
    ) -> "Pipe":
        """A steel pipe by its nominal size in inches or its DN. Either is a name, not a diameter.

        >>> round(Pipe.nominal("3/4", schedule="40").outer_diameter, 4)
        0.0267
        >>> Pipe.nominal('1 1/2"') == Pipe.nominal("1.1/2") == Pipe.nominal("DN 40")
        True
        """
        sizes, bores, outsides, _ = look_up("schedule", schedule, _SCHEDULES)
        inches = _inches_of_dn(size) or nominal_inches(size)
        if inches not in sizes:
            others = [name for name, table in _SCHEDULES.items() if inches in table[0]]
            if others:
                advice = tr("It comes in schedules {schedules}.", schedules=", ".join(others))
            else:
                advice = tr("The sizes are {sizes} in.", sizes=", ".join(map(typed, sizes)))
            raise InputError(
                tr(
                    "size = {size!r} is not made in schedule {schedule}. {advice}",
                    size=size,
                    schedule=schedule,
                    advice=advice,
                )
            )
        row = sizes.index(inches)
        outside, bore = round(outsides[row] / 1000, 8), round(bores[row] / 1000, 8)
        return cls(outside, bore, wall, vertical_height=vertical_height)

    @classmethod
    def copper(cls, size: str | float, *, vertical_height: Values | None = None) -> "Pipe":
        """A copper water tube (ASTM B88) by its nominal size in inches, with its wall neglected.

        Refrigeration tube and metric tube are named by their outer diameter: give that to `Pipe`.

        >>> Pipe.copper("3/4").outer_diameter
        0.02222
        """
        diameters = copper_diameters()
        if (inches := nominal_inches(size)) not in diameters:
            raise InputError(
                tr(
                    "size = {size!r} is not a size of copper water tube. The sizes are {sizes} in. "
                    "For a tube that is named by its outer diameter, give that in metres to Pipe.",
                    size=size,
                    sizes=", ".join(map(typed, diameters)),
                )
            )
        return cls(diameters[inches], vertical_height=vertical_height)


@dataclass(frozen=True, eq=False)
class Layer(Record):
    """A layer of `thickness` metres. `material` is a name, a Material, or k in W/(m·K).

    `conductivity_factor` multiplies k: an allowance for ageing or joints, or a range of values to
    study.

    >>> Layer(thickness=0.05, material="rock wool").material.basis
    'typical'
    """

    thickness: Values
    material: Material | Values
    _: KW_ONLY
    conductivity_factor: Values = 1.0

    def __post_init__(self) -> None:
        factor = Kind("", 0.01, 10, phrase("Give a multiplier: 10 % more is 1.1."))
        check_fields(self, thickness=THICKNESS, conductivity_factor=factor)
        object.__setattr__(self, "material", as_material("material", self.material))
        common_shape(**vars(self))


def _inches_of_dn(size: object) -> float | None:
    """The nominal inches of a size such as "DN 100". None if it is not written as a DN."""
    if not (match := re.fullmatch(r"(?i)\s*dn[ -]*(\d+)\s*", str(size))):
        return None
    if (dn := float(match[1])) not in dn_sizes():
        known = ", ".join(f"{s:g}" for s in dn_sizes())
        raise InputError(
            tr(
                "size = {size!r} is not a size of steel pipe. The sizes are DN {known}.",
                size=size,
                known=known,
            )
        )
    return dn_sizes()[dn]


def nominal_inches(size: object) -> float:
    """A nominal size as people write it: 4, 4", 1,5, 1 1/2, 1.1/2, 1-1/2 or 1½."""
    if hasattr(size, "m_as"):
        raise InputError(
            tr('size = {size} is a length. A nominal size is a name, such as "3/4".', size=size)
        )
    text = re.sub("([¼½¾⅛⅜])", r" \1", str(size).lower().replace("″", '"'))
    text = unicodedata.normalize("NFKC", text).replace("\N{FRACTION SLASH}", "/")
    text = re.sub(r"^\s*nps|(inch(es)?|in\.?|pol(egadas?|\.)?|\"|”|'')\s*$", "", text).strip()
    if match := re.fullmatch(r"(?:(\d+)[ .-]+)?(\d/[1-9])", text):
        return float(int(match[1] or 0) + Fraction(match[2]))
    if re.fullmatch(r"\d*[.,]?\d+", text):
        return float(text.replace(",", "."))
    raise InputError(
        tr('size = {size!r} is not a nominal size. Give inches: "4", "3/4", "1 1/2".', size=size)
    )
