"""What a thickness costs over its life, and the thickness that costs least."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Unpack

import numpy as np

from ..language import phrase, tr
from .arrays import ReadOnly, Values, first, frozen, pick, stacked
from .bare import BARE_EMISSIVITY, solve_jacketed
from .inputs import (
    FRACTION,
    THICKNESS,
    InputError,
    Kind,
    check_fields,
    checked,
    common_shape,
    expect,
    non_negative,
    signed,
    single,
    typed,
)
from .materials import Material
from .money import MONEY, RATE, YEARS, present_value
from .pipes import Layer, Pipe
from .records import Record
from .result import Result, heat_of, problem_of
from .shapes import Body, expect_body, faces_of, only_for_pipes, wall_thickness_of
from .sizing import THINNEST, room_for
from .solver import Options, checked_layers
from .surroundings import Air, Soil, Surroundings


@dataclass(frozen=True, eq=False, kw_only=True)
class Prices(Record):
    """What insulation costs, fitted. The parts that are given add up.

    Attributes:
        listed: a supplier's list, from thickness in m to price per metre of pipe. On a Flat, a
            Sphere or a Tank, the prices are per m² of outer surface.
        per_volume: per m³ of insulation.
        per_thickness: per metre of pipe and metre of thickness (1000 times a price per mm).
        per_area: jacket and labour, per m² of outer surface.
        lap: the overlap of the jacket around a pipe, in metres.

    >>> round(Prices(listed={0.05: 24.6}, per_area=40).installed_cost(Pipe(0.1), 0.05), 2)
    49.73
    """

    listed: Mapping[float, float] | None = None
    per_volume: Values = 0.0
    per_thickness: Values = 0.0
    per_area: Values = 0.0
    lap: Values = 0.0

    def __post_init__(self) -> None:
        check_fields(
            self,
            per_volume=non_negative("1/m³"),
            per_thickness=non_negative("1/m"),
            per_area=non_negative("1/m²"),
            lap=THICKNESS,
        )
        common_shape(**vars(self))
        if self.listed is not None:
            if not hasattr(self.listed, "items") or len(self.listed) == 0:
                raise InputError(
                    tr(
                        "listed = {listed!r} must be like {{0.025: 14.26, ...}}.",
                        listed=self.listed,
                    )
                )
            listed = {
                single(tr("a listed thickness"), thickness, THICKNESS): single(
                    tr("a listed price"), price, MONEY
                )
                for thickness, price in self.listed.items()
            }
            object.__setattr__(self, "listed", ReadOnly(dict(sorted(listed.items()))))

    def installed_cost(self, pipe: Body, thickness: Values) -> Values:
        """The price of `thickness` on a metre of pipe or on a whole body. It is 0 if bare."""
        expect_body(pipe)
        return self._installed(pipe, 0.0, checked("thickness", thickness, THICKNESS))

    def _installed(self, body: Body, under: Values, thickness: Values) -> Values:
        """The same, over layers that are `under` metres thick."""
        common_shape(thickness=thickness, inner_layers=under, **vars(body), **vars(self))
        instead = {"per_thickness": phrase("Give per_volume."), "lap": phrase("Raise per_area.")}
        for name, advice in instead.items():
            if np.any(getattr(self, name)) and not isinstance(body, Pipe):
                raise only_for_pipes(name, body, advice)
        faces, depth = faces_of(body).values(), wall_thickness_of(body) + under
        volume = sum(face.volume(face.start + depth, thickness) for face in faces)
        area = sum(face.area(face.start + depth + thickness) for face in faces)
        cost = self.per_volume * volume + self.per_thickness * thickness
        cost = cost + self.per_area * (area + self.lap)
        if self.listed:
            matches = np.isclose(np.asarray(thickness)[..., None], list(self.listed), atol=1e-7)
            if np.any(unlisted := ~matches.any(axis=-1) & (thickness > 0)):
                raise InputError(
                    tr(
                        "thickness = {thickness} is not on the price list, which has {sizes} m.",
                        thickness=typed(first(thickness, unlisted)),
                        sizes=", ".join(map(typed, self.listed)),
                    )
                )
            units = 1 if isinstance(body, Pipe) else area
            cost = cost + units * (matches @ np.array(list(self.listed.values())))
        return frozen(np.where(thickness > 0, cost, 0))


@dataclass(frozen=True, eq=False, kw_only=True)
class Economics(Record):
    """The price of energy, and the financial terms over the life of the insulation.

    Attributes:
        energy_price: per kWh lost, or removed from a cold line. See `energy_price`.
        hours: of operation in a year.
        years: over which the insulation must pay for itself.
        interest, escalation: yearly fractions. Escalation applies to the energy price alone.
        maintenance: the share of the installed cost that is spent each year.

    >>> Economics(energy_price=0.19, hours=8000, years=1).yearly_cost(heat_flow=100)
    152.0
    """

    energy_price: Values
    hours: Values
    years: Values
    interest: Values = 0.0
    escalation: Values = 0.0
    maintenance: Values = 0.0

    def __post_init__(self) -> None:
        check_fields(
            self,
            energy_price=non_negative("1/kWh"),
            hours=Kind(phrase("hours"), 0, 8784, phrase("Give the hours in one year.")),
            years=YEARS,
            interest=RATE,
            escalation=RATE,
            maintenance=FRACTION,
        )
        common_shape(**vars(self))

    def yearly_cost(self, heat_flow: Values) -> Values:
        """One year of `heat_flow` (lost or gained) at today's price. W/m give a cost per metre."""
        watts = abs(checked("heat_flow", heat_flow, signed("W/m")))
        common_shape(heat_flow=watts, **vars(self))
        return frozen(watts * self.hours / 1000 * self.energy_price)


@dataclass(frozen=True, eq=False)
class Costing(Record):
    """Present values for one metre of pipe or for a whole body, over all the years.

    Attributes:
        thickness: m.
        installed: the price of the insulation, fitted.
        insulation: `installed`, with its maintenance.
        energy: the heat that is still lost.
        total: `insulation` + `energy`.
        result: the pipe or body solved at that thickness.

    >>> terms = Economics(energy_price=0.2, hours=5000, years=1)
    >>> bare = life_cycle_cost(Pipe(0.1), 0.04, 120, Air(20), thickness=0, prices=Prices(),
    ...                        economics=terms, outer_coefficient=10)
    >>> bare.installed, round(bare.energy)
    (0.0, 314)
    """

    thickness: Values
    installed: Values
    insulation: Values
    energy: Values
    total: Values
    result: Result


def life_cycle_cost(
    pipe: Body,
    material: Material | Values,
    fluid_temperature: Values,
    surroundings: Surroundings,
    *,
    thickness: Values,
    prices: Prices,
    economics: Economics,
    inner_layers: Sequence[Layer] = (),
    bare_emissivity: Values | str = BARE_EMISSIVITY,
    **options: Unpack[Options],
) -> Costing:
    """The cost of a layer and of the heat that passes it. `options` are as for `solve`.

    `inner_layers` lie under it, and are not priced. `emissivity` is the jacket's: with no
    thickness in any layer, the surface has `bare_emissivity`.

    >>> costs = life_cycle_cost(Pipe(0.1), 0.04, 120, Air(20), thickness=[0.02, 0.05, 0.2],
    ...     prices=Prices(per_volume=2000), outer_coefficient=10,
    ...     economics=Economics(energy_price=0.2, hours=5000, years=2))
    >>> costs.total.round().tolist()
    [143.0, 116.0, 408.0]
    """
    expect("prices", prices, Prices, phrase("a Prices"))
    expect("economics", economics, Economics, phrase("an Economics"))
    under, layer = checked_layers("inner_layers", inner_layers), Layer(thickness, material)
    case = (pipe, [*under, layer], fluid_temperature, surroundings)
    result = solve_jacketed(*case, bare_emissivity=bare_emissivity, **options)
    installed = prices._installed(pipe, sum(x.thickness for x in under), layer.thickness)
    yearly = economics.yearly_cost(heat_of(result))
    shape = common_shape(prices=installed, **{tr("the other arguments"): yearly}, **vars(economics))
    interest, years = economics.interest, economics.years
    energy = present_value(yearly, interest, years, economics.escalation)
    insulation = installed + present_value(economics.maintenance * installed, interest, years)
    return Costing(
        frozen(layer.thickness, shape),
        frozen(installed, shape),
        frozen(insulation, shape),
        frozen(energy, shape),
        frozen(insulation + energy, shape),
        result,
    )


def economic_thickness(
    pipe: Body,
    material: Material | Values,
    fluid_temperature: Values,
    surroundings: Air | Soil,
    *,
    prices: Prices,
    economics: Economics,
    inner_layers: Sequence[Layer] = (),
    bare_emissivity: Values | str = BARE_EMISSIVITY,
    **options: Unpack[Options],
) -> Costing:
    """The thickness with the least `life_cycle_cost`, or zero if the bare pipe costs least.

    With `prices.listed` it is one of those listed. Otherwise it is any thickness up to 2 m.
    The bare pipe is always compared too. It has no jacket, so it has `bare_emissivity`, by default
    that of dull steel. With `emissivity=0`, radiation is left out of both.

    >>> best = economic_thickness(Pipe(0.1), 0.04, 120, Air(20), prices=Prices(per_volume=2000),
    ...     economics=Economics(energy_price=0.2, hours=5000, years=2), outer_coefficient=10)
    >>> round(best.thickness, 3), round(best.total)
    (0.043, 114)
    """

    expect("surroundings", surroundings, (Air, Soil), phrase("Air(temperature=25) or a Soil"))

    def cost(thickness: Values) -> Costing:
        return life_cycle_cost(
            pipe,
            material,
            fluid_temperature,
            surroundings,
            thickness=thickness,
            prices=prices,
            economics=economics,
            inner_layers=inner_layers,
            bare_emissivity=bare_emissivity,
            **options,
        )

    bare = cost(0)
    shape, room = np.shape(bare.total), room_for(problem_of(bare.result))
    if prices.listed:
        trials = stacked(np.array(list(prices.listed)), shape)
        trials = np.where(trials <= room, trials, 0)
        totals = cost(trials).total
    else:
        # The cost can have a local maximum near the critical radius. So search the whole range
        # first, and then refine around the lowest point.
        shares = np.append(THINNEST / THICKNESS.high, np.geomspace(1e-4, 1, 60))
        trials = room * stacked(shares, shape)
        totals = cost(trials).total
        for _ in range(4):
            best = totals.argmin(axis=0)
            low, high = (pick(trials, np.clip(best + i, 0, len(trials) - 1)) for i in (-1, 1))
            trials = np.linspace(low, high, 21)
            totals = cost(trials).total
    return cost(np.where(totals.min(axis=0) < bare.total, pick(trials, totals.argmin(axis=0)), 0))
