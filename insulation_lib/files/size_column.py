"""What a column of sizes means as a whole: inches or DN, and how its copper tube is named."""

from collections.abc import Mapping

from ..language import phrase, tr
from ..physics.inputs import InputError
from ..physics.sizes import copper_diameters, dn_sizes
from .headers import words_of
from .layout import Table
from .matching import Found
from .options import column_option, either, set_option
from .sizes import Size, exists, sizes_in
from .typed import same_unit

_NAMED_BY = {
    "outer": phrase("with copper tube named by its outer diameter"),
    "nominal": phrase("with copper tube named by its nominal size, as in ASTM B88"),
}
_METRIC_COPPER = {6, 8, 10, 12, 15, 18, 22, 28, 35, 42, 54, 64, 66, 67, 76, 79, 89, 104, 108}


class SizeColumn:
    """`copper` marks the rows of copper tube, and `naming` is the user's copper_sizes, or ""."""

    def __init__(
        self, table: Table, found: Mapping[str, Found], copper: list[bool], naming: str
    ) -> None:
        self.problems: list[str] = []
        # What the column's plain numbers are: {"in"}, {"mm"} for DN, both, or neither.
        self._units, self._naming = {"in"}, naming
        self._as_dn = self._as_inches = self._as_outer = ""
        self._metric: set[Size] = set()
        if "nps" not in found:
            return
        place, unit, told = found["nps"]
        self._as_dn, self._as_inches = (column_option(table, "nps", place, u) for u in ("mm", "in"))
        cells, words = table.column(place), words_of(table.headers[place])
        steel, tubes = (
            sizes_in({cell for cell, row in zip(cells, copper, strict=True) if row == kind})
            for kind in (False, True)
        )
        if not same_unit(unit, "in"):
            self._metric = _metric_tubes(tubes, naming)
            tubes -= self._metric
        numbers = {size.number for size in steel | tubes if not size.unit}
        if unit:
            self._units = {"in" if same_unit(unit, "in") else "mm"}
        elif "nps" not in words or "dn" in words:
            self._units = _units_shown(steel | tubes)
        if not self._units and "dn" in words:
            # In Brazil a column headed DN is often in inches, so 6, 8 and 10 remain in doubt.
            self._units = {"mm"} if max(numbers, default=0) > 10 else set()
        elif not self._units and told:
            self._units = {"in"}
        if not self._units and any(exists(n, "mm") and (n > 32 or "dn" in words) for n in numbers):
            self.problems.append(
                tr(
                    "{column} could be in inches or DN. Say which: {options}",
                    column=table.cite(place),
                    options=either([self._as_inches, self._as_dn]),
                )
            )
        inches = self._units == {"in"} and all(size.number < 13 for size in steel | tubes)
        self._as_outer = column_option(table, "outer_diameter_mm", place, "in" if inches else "")
        self._naming = (naming or _copper_naming(tubes)) if tubes else ""
        if tubes and not self._naming and "outer_diameter_mm" not in found:
            self.problems.append(
                tr(
                    "{column} has sizes of copper tube, which is named in two ways. Say if 1/2 is "
                    "12.7 mm across, as in refrigeration, or 15.9 mm, as in plumbing: {options}",
                    column=table.cite(place),
                    options=either(set_option("copper_sizes", way) for way in _NAMED_BY),
                )
            )

    def in_words(self) -> list[str]:
        words = {("in",): tr("in inches"), ("mm",): tr("as DN"), (): tr("taken to be in inches")}
        units = words.get(tuple(self._units), tr("in inches or as DN, cell by cell"))
        copper = [tr(_NAMED_BY[self._naming])] if self._naming else []
        if self._metric:
            copper.append(tr("with metric copper tube named by its outer diameter in mm"))
        return copper if self._metric and not self._units else [units, *copper]

    def steel_inches(self, size: Size) -> float:
        inches, number = self._inches(size), size.number
        if exists(inches, "in") or not self._as_dn:
            return inches
        if exists(number, "mm"):
            fault, mend = (
                phrase("NPS {size:g} is not made. For DN {size:g}, add {option}"),
                self._as_dn,
            )
        elif number * 8 % 2 == 1:
            fault = phrase(
                "NPS {size:g} is not made in steel pipe. If it is copper tube, add {option}"
            )
            mend = set_option("pipe_material", tr("copper"))
        else:
            fault = phrase(
                "NPS {size:g} is not made in steel pipe. If the column holds outer diameters, add "
                "{option}"
            )
            mend = self._as_outer
        raise InputError(tr(fault, size=number, option=mend))

    def copper_millimetres(self, size: Size) -> float:
        if size in self._metric:
            return size.number
        inches = self._inches(size)
        if self._naming == "outer" and inches == size.number and inches < 9:
            return round(25.4 * inches, 3)
        if inches not in copper_diameters():
            mend = set_option("copper_sizes", "outer") if size.number < 6 else self._as_outer
            raise InputError(
                tr(
                    "{size:g} is not among our nominal sizes of copper tube. If it is the outer "
                    "diameter, add {option}",
                    size=size.number,
                    option=mend,
                )
            )
        return round(1000 * copper_diameters()[inches], 3)

    def doubts(self, size: Size) -> list[str]:
        """A note, if nothing in the column shows that a size is in inches."""
        if size.unit or self._units or not exists(size.number, "mm"):
            return []
        note = phrase("Size {size:g} is read as inches. For DN {size:g}, add {option}")
        return [tr(note, size=size.number, option=self._as_dn)]

    def _inches(self, size: Size) -> float:
        number, unit = size
        if not unit and len(self._units) > 1 and exists(number, "mm"):
            raise InputError(
                tr(
                    "the column has sizes in inches and in DN. For DN {size:g}, write that in the "
                    "cell. If the whole column is DN, add {option}",
                    size=number,
                    option=self._as_dn,
                )
            )
        if unit != "mm" and (unit or self._units != {"mm"}):
            return number
        if number not in dn_sizes():
            raise InputError(
                tr(
                    "DN {size:g} is not made. If the column holds outer diameters, add {option}",
                    size=number,
                    option=self._as_outer,
                )
            )
        return dn_sizes()[number]


def _units_shown(sizes: set[Size]) -> set[str]:
    """2 can only be inches and 50 only DN, but 8 and 20 may be either."""
    numbers = {size.number for size in sizes if not size.unit}
    fitting = [{unit for unit in ("in", "mm") if exists(number, unit)} for number in numbers]
    shown = {unit for units in fitting if len(units) == 1 for unit in units}
    return shown or {size.unit for size in sizes if size.unit}


def _metric_tubes(sizes: set[Size], naming: str) -> set[Size]:
    """A 22 or a 28 is no DN, so it shows that a 15 beside it is an outer diameter too."""
    metric = {size for size in sizes if size.unit != "in" and size.number in _METRIC_COPPER}
    shown = any(n > 12 and (naming == "outer" or not exists(n, "mm")) for n, _ in metric)
    return metric if shown else set()


def _copper_naming(sizes: set[Size]) -> str:
    """Whether these copper tubes are named by "nominal" size or "outer" diameter; or "".

    Water tube is ⅛ in wider than its name. Refrigeration tube is named by its outer diameter, so
    it comes as ⅞ or 1⅛, where water tube comes as 1¼ or 2.
    """
    inches = {size.number for size in sizes if size.unit == "in" or size.number < 6}
    outer = any(size > 0.75 and size * 8 % 2 == 1 for size in inches)
    nominal = not inches or any(size > 1 and size in copper_diameters() for size in inches)
    return "" if outer == nominal else "outer" if outer else "nominal"
