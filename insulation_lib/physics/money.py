"""Energy prices and the time value of money. Use any one currency. Rates are fractions."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass

import numpy as np

from ..language import phrase, tr
from .arrays import Values, first, frozen
from .inputs import InputError, Kind, checked, checked_together, non_negative, signed, single, typed

JOULES_PER_KWH = 3.6e6
MONEY = non_negative("")
RATE = Kind("", -0.5, 1, phrase("Give a yearly fraction: 15 % is 0.15."))
YEARS = Kind(phrase("years"), 0.01, 200, phrase("Give years."))


def energy_price(fuel_price: Values, heating_value: Values, efficiency: Values = 1.0) -> Values:
    """The price of one kWh of delivered heat.

    `fuel_price` is for a unit of fuel (a kg, an m³) and `heating_value` is the joules in that unit.
    `efficiency` is the boiler's, or a chiller's coefficient of performance.

    >>> round(energy_price(fuel_price=0.16, heating_value=36e6, efficiency=0.92), 4)
    0.0174
    """
    price, joules, efficiency = checked_together(
        fuel_price=(fuel_price, MONEY),
        heating_value=(heating_value, Kind("J", 1e5, 1e12, phrase("Give joules: 36 MJ is 36e6."))),
        efficiency=(efficiency, Kind("", 0.01, 10, phrase("Give a fraction: 85 % is 0.85."))),
    )
    return frozen(price * JOULES_PER_KWH / (joules * efficiency))


@dataclass(frozen=True)
class Tariff:
    """A price that depends on the quantity. Each band is (up to, fixed charge, price per unit).

    The whole quantity is charged at the band that it falls in. If `progressive`, each band's price
    applies only to the part within it. The last band may go up to `math.inf`.

    >>> Tariff([(1000, 50, 0.9), (5000, 100, 0.8)]).cost(2000)
    1700.0
    """

    bands: Sequence[tuple[float, float, float]]
    _: KW_ONLY
    progressive: bool = False

    def __post_init__(self) -> None:
        kinds = (Kind("", 1e-15, np.inf, phrase("Give a positive quantity.")), MONEY, MONEY)
        try:
            rows = [list(zip(band, kinds, strict=True)) for band in self.bands]
        except (TypeError, ValueError):
            rows = []
        bands = [tuple(single(f"bands[{i}]", *pair) for pair in row) for i, row in enumerate(rows)]
        tops = [band[0] for band in bands]
        if not bands or tops != sorted(set(tops)):
            raise InputError(
                tr(
                    "bands = {bands!r} must list (up to, fixed charge, price per unit), with the "
                    "upper ends in rising order.",
                    bands=self.bands,
                )
            )
        object.__setattr__(self, "bands", tuple(bands))

    def cost(self, quantity: Values) -> Values:
        """The bill for `quantity`."""
        quantity = checked("quantity", quantity, MONEY)
        tops, fixed, price = np.array(self.bands).T
        if np.any(beyond := quantity > tops[-1]):
            raise InputError(
                tr(
                    "quantity = {quantity} is beyond the last band, which ends at {end:g}. Add a "
                    "band for it.",
                    quantity=typed(first(quantity, beyond)),
                    end=tops[-1],
                )
            )
        band = tops.searchsorted(quantity)
        if not self.progressive:
            return frozen(fixed[band] + price[band] * quantity)
        bottoms = np.append(0, tops[:-1])
        parts = np.clip(np.asarray(quantity)[..., None], bottoms, tops) - bottoms
        return frozen(fixed[band] + parts @ price)


def present_value(
    yearly: Values, interest: Values, years: Values, escalation: Values = 0
) -> Values:
    """What a payment at the end of each year is worth today: yearly × [1 − (1 + j)⁻ⁿ] / j.

    `yearly` is at today's prices, and j = (1 + interest)/(1 + escalation) − 1.

    >>> round(present_value(1, interest=0.15, years=5, escalation=0.05), 3)
    3.837
    >>> present_value(100, interest=0.05, years=5, escalation=0.05)
    500.0
    """
    yearly, interest, years, escalation = checked_together(
        yearly=(yearly, signed("")),
        interest=(interest, RATE),
        years=(years, YEARS),
        escalation=(escalation, RATE),
    )
    level, j = _real_rate(interest, escalation)
    return frozen(yearly * np.where(level, years, -np.expm1(-years * np.log1p(j)) / j))


def payback(
    investment: Values, yearly_saving: Values, interest: Values = 0, escalation: Values = 0
) -> Values:
    """The years until the savings' present value equals the investment; inf if it never does.

    >>> payback(investment=600, yearly_saving=2400)
    0.25
    """
    investment, saving, interest, escalation = checked_together(
        investment=(investment, MONEY),
        yearly_saving=(yearly_saving, signed("")),
        interest=(interest, RATE),
        escalation=(escalation, RATE),
    )
    level, j = _real_rate(interest, escalation)
    with np.errstate(divide="ignore", invalid="ignore"):
        simple = np.divide(investment, saving)
        years = np.where(level, simple, -np.log1p(-simple * j) / np.log1p(j))
    return frozen(
        np.where(investment == 0, 0, np.where((saving > 0) & (years >= 0), years, np.inf))
    )


def _real_rate(interest: Values, escalation: Values) -> tuple[Values, Values]:
    """The cases where the rates are equal, and j. There j is set to 1, to allow division."""
    level = np.equal(interest, escalation)
    return level, np.where(level, 1, (interest - escalation) / (1 + escalation))
