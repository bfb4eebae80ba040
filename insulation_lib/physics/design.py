"""A whole design: a pipe, its insulation, the limits that it must meet, and its costs."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from ..language import current_language, phrase, tr
from .arrays import ReadOnly, Values, frozen
from .bare import BARE_EMISSIVITY, bare_assumption, is_bare, solve_jacketed
from .catalogue import as_emissivity
from .economics import Costing, Economics, Prices, economic_thickness, life_cycle_cost
from .fittings import Fittings, LineTotal
from .inputs import FRACTION, LENGTH, THICKNESS, InputError, expect, look_up, non_negative, single
from .materials import Material
from .notes import summaries
from .pipes import Layer, Pipe
from .records import Record
from .result import Result, exposed_faces, heat_of, problem_of, radiates
from .shapes import Body, only_for_pipes
from .sizes import SERIES, insulation_sizes
from .sizing import LIMITS, NO_LIMIT, Search, checked_limits, room_for
from .solver import Options, checked_layers
from .surroundings import Air, Soil

CRITERIA = {
    "max_surface_temperature": phrase("touch"),
    "dew_point_margin": phrase("condensation"),
    "max_heat_flux": phrase("heat flux"),
    "max_heat_flow": phrase("heat flow"),
    "economics": phrase("economics"),
    NO_LIMIT: phrase("nothing"),
}
HALF_INCHES = tuple(insulation_sizes("half inches").values())


@dataclass(frozen=True, eq=False)
class Check(Record):
    """The design compared with one limit. `margin` is positive where the limit is met.

    >>> Design(Pipe(0.1), [Layer(0.05, 0.04)], 120, Air(20), outer_coefficient=10,
    ...        max_surface_temperature=60).checks["max_surface_temperature"].met
    True
    """

    value: Values
    limit: Values
    margin: Values
    unit: str

    @property
    def met(self) -> Values:
        return self.margin >= 0


@dataclass(frozen=True, eq=False)
class Requirement(Record):
    """What the outermost layer needs, in metres.

    `for_limits` is what must be fitted. `thickness` is greater if a thicker layer costs less over
    its life.

    Attributes:
        by_criterion: the thickness that each limit, and "economics", needs on its own. It is NaN if
            no thickness meets that limit.
        thickness: the least that meets every limit, or the economic thickness if that is more.
        governed_by: the criterion that sets it, or "none".
        commercial: the next size that can be bought and meets the limits, or NaN.
        obstacle: why `thickness` is NaN, if it is.
        out_of_service: as `Design.out_of_service`, with the commercial size fitted. More
            insulation outside a layer brings that layer nearer the fluid's temperature.
        for_limits, limited_by, commercial_for_limits: as `thickness`, `governed_by` and
            `commercial`, with economics left out. With no limit they are 0, "none" and 0.
        notes: what was assumed about the bare pipe, and why a series has no size.

    >>> need = Design(Pipe(0.1), [Layer(0.05, 0.04)], 300, Air(20), outer_coefficient=10,
    ...               max_surface_temperature=60).requirement
    >>> round(need.thickness, 4), need.commercial
    (0.0203, 0.0254)
    """

    by_criterion: Mapping[str, float]
    thickness: float
    governed_by: str
    commercial: float
    obstacle: str = ""
    out_of_service: tuple[str, ...] = ()
    for_limits: float = 0.0
    limited_by: str = NO_LIMIT
    commercial_for_limits: float = 0.0
    notes: tuple[str, ...] = ()


@dataclass(frozen=True)
class Design:
    """One pipe, Flat, Sphere or Tank, with at least one layer. The outermost is to be sized.

    The arguments are those of `solve`, `required_thickness` and `economic_thickness`, and:

    Attributes:
        length: m of pipe, for the yearly totals. Those of another shape are for the whole of it.
        sizes: the thicknesses that can be bought, in m: those in `prices.listed`, or else these.
            A series of `insulation_sizes`, such as "ASTM C585", gives its real thicknesses.
        fittings: those of a pipe in air. They enter `total`, and no limit, cost or yearly figure.
        co2_per_kwh: kg for each kWh of heat lost or removed.
        bare_emissivity: of the surface when no layer has any thickness. `emissivity` is the
            jacket's, and 0 leaves radiation out of both.

    The limits on touch and condensation do not apply to a buried pipe, and are ignored. On
    a tank, each check is that of the face which is worst for it.

    >>> design = Design(Pipe.nominal(4), [Layer(0.05, "rock wool")], 180, Air(25), emissivity=0.1,
    ...                 max_surface_temperature=60, max_heat_flux=100)
    >>> design.passes, design.requirement.governed_by
    (True, 'max_heat_flux')
    """

    pipe: Body
    layers: Sequence[Layer]
    fluid_temperature: float
    surroundings: Air | Soil
    _: KW_ONLY
    emissivity: float | str | None = None
    solar_absorptance: float | None = None
    inner_coefficient: float | None = None
    outer_coefficient: float | None = None
    correlation: str | None = None
    max_surface_temperature: float | None = None
    max_heat_flux: float | None = None
    max_heat_flow: float | None = None
    dew_point_margin: float | None = None
    prices: Prices | None = None
    economics: Economics | None = None
    co2_per_kwh: float | None = None
    length: float = 1.0
    sizes: Sequence[float] | str = HALF_INCHES
    fittings: Fittings | None = None
    bare_emissivity: float = BARE_EMISSIVITY
    name: str = ""

    def __post_init__(self) -> None:
        def keep(name: str, value: Any) -> None:
            object.__setattr__(self, name, value)

        expect(
            "surroundings", self.surroundings, (Air, Soil), phrase("Air(temperature=25) or a Soil")
        )
        keep("layers", tuple(checked_layers("layers", self.layers)))
        if not self.layers:
            raise InputError(tr("layers is empty. Give the layer to size, even at zero thickness."))
        kinds = {"co2_per_kwh": non_negative(""), "solar_absorptance": FRACTION, **LIMITS}
        for name, kind in kinds.items():
            if getattr(self, name) is not None:
                keep(name, single(name, getattr(self, name), kind))
        keep("length", single("length", self.length, LENGTH))
        keep("bare_emissivity", as_emissivity(self.bare_emissivity, "bare_emissivity"))
        if isinstance(self.sizes, str):
            keep("sizes", look_up("sizes", self.sizes, SERIES))
        else:
            keep("sizes", tuple(sorted(single("sizes", size, THICKNESS) for size in self.sizes)))
        expect("fittings", self.fittings, (Fittings, type(None)), "Fittings(valves=2)")
        expect("prices", self.prices, (Prices, type(None)), phrase("a Prices"))
        expect("economics", self.economics, (Economics, type(None)), phrase("an Economics"))
        terms = [
            v for x in (self.prices, self.economics, self.fittings) if x for v in vars(x).values()
        ]
        if any(isinstance(v, np.ndarray) for v in (self.result.heat_flux, *terms)):
            raise InputError(tr("A Design is one pipe. Give numbers, not arrays."))
        checked_limits(self.pipe, self.limits)
        if self.length != 1 and not isinstance(self.pipe, Pipe):
            raise only_for_pipes(
                "length", self.pipe, phrase("Leave it out: the totals are for all of it.")
            )
        if self.sizes == "ASTM C585" and not isinstance(self.pipe, Pipe):
            raise only_for_pipes(
                "ASTM C585", self.pipe, phrase('Give sizes="metric", or your own.')
            )
        if self.fittings and not isinstance(self.pipe, Pipe):
            raise only_for_pipes("fittings", self.pipe, phrase("Leave it out."))
        if self.fittings and isinstance(self.surroundings, Soil):
            raise InputError(
                tr("The figures for fittings are for a pipe in air. Leave fittings out.")
            )
        keep("fluid_temperature", self.result.fluid_temperature)
        if "dew_point_margin" in self.limits and self.result.dew_point is None:
            raise InputError(tr("dew_point_margin needs Air(..., relative_humidity=...)."))

    @property
    def options(self) -> Options:
        """The optional arguments for `solve`."""
        return {
            "emissivity": self.emissivity,
            "solar_absorptance": self.solar_absorptance,
            "inner_coefficient": self.inner_coefficient,
            "outer_coefficient": self.outer_coefficient,
            "correlation": self.correlation,
        }

    @property
    def limits(self) -> dict[str, float]:
        """The limits that are given and that apply."""
        buried = isinstance(self.surroundings, Soil)
        names = [name for name in LIMITS if not buried or name.startswith("max_heat")]
        return {name: getattr(self, name) for name in names if getattr(self, name) is not None}

    @cached_property
    def result(self) -> Result:
        """The pipe solved with its layers."""
        return _solve(self, self.layers)

    @cached_property
    def bare(self) -> Result:
        """The same pipe with no layers."""
        return _solve(self, [])

    @cached_property
    def total(self) -> LineTotal | None:
        """The heat of the whole length with its `fittings`, or None if none are given."""
        return self.fittings.on_line(self.result, self.bare, self.length) if self.fittings else None

    @property
    def checks(self) -> Mapping[str, Check]:
        return checks_of(self.result, self.limits)

    @property
    def out_of_service(self) -> tuple[str, ...]:
        """The wall and layers, as "layer 1" and so on, with a face outside their service range."""
        faces = np.array([face.interface_temperatures for face in self.result.faces.values()])
        return tuple(
            shell.name
            for i, shell in enumerate(problem_of(self.result).shells)
            if shell.material and shell.thickness > 0
            if not shell.material.stands(faces[:, i : i + 2]).all()
        )

    @property
    def passes(self) -> bool:
        """No limit is missed, and no material is known to be outside its service range.

        So it is also True when `limits` is empty, or a service range is not known.
        """
        return not self.out_of_service and all(check.met for check in self.checks.values())

    @cached_property
    def economic(self) -> Costing | None:
        """The outermost layer at its economic thickness, if prices and economics are given."""
        if self.prices is None or self.economics is None:
            return None
        return economic_thickness(**_cost_arguments(self))

    @cached_property
    def costs(self) -> Costing | None:
        """The cost of the outermost layer. None without economics or a price for its thickness."""
        thickness, listed = self.layers[-1].thickness, self.prices and self.prices.listed
        if listed and not np.isclose(thickness, [0, *listed], atol=1e-7).any():
            return None
        priced = self.prices and self.economics
        return costs_at(self, thickness) if priced else None

    @property
    def requirement(self) -> Requirement:
        if (language := current_language()) not in self._requirements:
            self._requirements[language] = self._find_requirement()
        return self._requirements[language]

    @cached_property
    def _requirements(self) -> dict[str, Requirement]:
        """One for each language, because a Requirement holds sentences."""
        return {}

    def _find_requirement(self) -> Requirement:
        asked, least, limiting, obstacle, doubts = {}, 0.0, NO_LIMIT, "", []
        layers = [*self.layers[:-1], replace(self.layers[-1], thickness=0)]
        if self.limits:
            case = (self.fluid_temperature, self.surroundings, self.limits, self.options)
            search = Search(self.pipe, layers, len(layers) - 1, *case, self.bare_emissivity)
            asked = {name: float(thickness[0]) for name, thickness in search.by_limit.items()}
            least, limiting = float(search.thickness[0]), str(search.governed_by[0])
            obstacle = search.why_not(0) if np.isnan(least) else ""
            doubts.append(search.doubt)
        size = _next_size(self, least) if least > 0 else least
        thickness, governing, commercial = least, limiting, size
        if self.economic:
            asked["economics"] = cheapest = self.economic.thickness
            if cheapest > least and _meets_limits(self, np.array([cheapest]))[0]:
                thickness, governing, commercial = cheapest, "economics", _next_size(self, cheapest)
        bare_is_chosen = (self.limits and least == 0) or asked.get("economics") == 0
        if bare_is_chosen and radiates(self.result):
            surfaces = (self.pipe, layers, self.emissivity, self.bare_emissivity)
            doubts.append(bare_assumption(*surfaces, as_alternative=not is_bare(self.layers)))
        bought = thickness if np.isnan(commercial) else commercial
        return Requirement(
            ReadOnly(asked),
            thickness,
            governing,
            commercial,
            obstacle,
            out_of_service=() if np.isnan(bought) else self.with_outer(bought).out_of_service,
            for_limits=least,
            limited_by=limiting,
            commercial_for_limits=size,
            notes=(*summaries(doubts), *_series_of(self)[1]),
        )

    @property
    def yearly(self) -> Mapping[str, tuple[float, float]]:
        """(bare, insulated) for the whole length: "energy" in kWh, "cost", and "co2" in kg."""
        if self.economics is None:
            raise InputError(
                tr("economics is missing. Yearly totals need its hours and energy price.")
            )
        hours = self.economics.hours
        bare, now = (abs(heat_of(r)) * self.length * hours / 1000 for r in (self.bare, self.result))
        rates = {"energy": 1, "cost": self.economics.energy_price, "co2": self.co2_per_kwh}
        return {name: (bare * rate, now * rate) for name, rate in rates.items() if rate is not None}

    def with_outer(self, thickness: float, material: Material | Values | None = None) -> "Design":
        """The same design with another thickness, and perhaps material, for its outermost layer."""
        *under, outer = self.layers
        changed = (
            replace(outer, thickness=thickness) if material is None else Layer(thickness, material)
        )
        return replace(self, layers=[*under, changed])


def checks_at(design: Design, thickness: np.ndarray) -> dict[str, Check]:
    """The design's checks for each of several thicknesses of its outermost layer."""
    *under, outer = design.layers
    return checks_of(_solve(design, [*under, replace(outer, thickness=thickness)]), design.limits)


def costs_at(design: Design, thickness: Values) -> Costing:
    """The design's costs for one or several thicknesses of its outermost layer."""
    return life_cycle_cost(**_cost_arguments(design), thickness=thickness)


def greatest_thickness(design: Design) -> float:
    """The most that the outermost layer can have, in metres."""
    room = design.layers[-1].thickness + room_for(problem_of(design.result))
    return min(room, THICKNESS.high)


def total_with_fittings(design: Design) -> LineTotal | None:
    """`design.total`, if the line has at least one fitting or support."""
    return design.total if design.total and len(design.total.parts) > 1 else None


def _solve(design: Design, layers: Sequence[Layer]) -> Result:
    case = (design.pipe, layers, design.fluid_temperature, design.surroundings)
    return solve_jacketed(*case, bare_emissivity=design.bare_emissivity, **design.options)


def _cost_arguments(design: Design) -> dict[str, Any]:
    *under, outer = design.layers
    names = "pipe fluid_temperature surroundings prices economics bare_emissivity"
    shared = {name: getattr(design, name) for name in names.split()}
    return {**shared, **design.options, "material": _with_factor(outer), "inner_layers": under}


def _with_factor(layer: Layer) -> Material | Values:
    """The layer's material, with its conductivity multiplied by `conductivity_factor`."""
    material, factor = layer.material, layer.conductivity_factor
    if not isinstance(material, Material):
        return material * factor
    if factor == 1:
        return material
    return replace(material, conductivities=[k * factor for k in material.conductivities])


def _meets_limits(design: Design, thickness: np.ndarray) -> np.ndarray:
    checks = checks_at(design, thickness)
    return np.all([thickness >= 0, *(check.met for check in checks.values())], axis=0)


def _next_size(design: Design, least: float) -> float:
    """The thinnest available size that is at least `least` and meets the limits, or NaN."""
    offered = _series_of(design)[0].values() if isinstance(design.sizes, str) else design.sizes
    sizes = np.array(list((design.prices and design.prices.listed) or offered))
    sizes = sizes[(sizes >= least - 1e-9) & (sizes <= greatest_thickness(design))]
    return float(next(iter(sizes[_meets_limits(design, sizes)]), np.nan))


def size_name(design: Design, thickness: float) -> str:
    """What a thickness of the outermost layer is called in the design's series, or ""."""
    sizes = _series_of(design)[0]
    return next((name for name in sizes if abs(sizes[name] - thickness) < 1e-6), "")


def _series_of(design: Design) -> tuple[Mapping[str, float], tuple[str, ...]]:
    """The named sizes that are available for the outermost layer, and a note if none fits."""
    if not isinstance(design.sizes, str) or (design.prices and design.prices.listed):
        return {}, ()
    under = 2 * sum(layer.thickness for layer in design.layers[:-1])
    diameter = design.pipe.outer_diameter + under if isinstance(design.pipe, Pipe) else None
    try:
        return insulation_sizes(design.sizes, diameter), ()
    except InputError as error:
        return {}, (str(error),)


def checks_of(result: Result, limits: Mapping[str, float]) -> dict[str, Check]:
    """Compare each limit with a result, which may hold many cases."""
    checks = {}
    exposed = [face.surface_temperature for face in exposed_faces(result).values()]
    for name, limit in limits.items():
        if name == "dew_point_margin":
            floor: Values = limit + result.dew_point  # type: ignore[operator]
            value = frozen(np.min(exposed, axis=0))
            checks[name] = Check(value, floor, value - floor, "°C")
            continue
        if name == "max_surface_temperature":
            value = frozen(np.max(exposed, axis=0))
        else:
            value = abs(getattr(result, name.removeprefix("max_")))
        checks[name] = Check(value, limit, limit - value, LIMITS[name].unit)
    return checks
