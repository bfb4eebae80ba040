"""What was understood of a line list, and what the user must still say."""

import re
from collections.abc import Mapping
from math import inf
from typing import Any

from ..physics.inputs import InputError, look_up, plain
from .cells import MOST_ROWS, as_text, letter, too_many_rows
from .headers import claim_of, fits, words_of
from .layout import find_table, header_score
from .line_cells import AMBIENT, decimal_mark, numbers_in, read_cell
from .line_columns import (
    BTU,
    DEFAULT_EMISSIVITY,
    MATERIAL,
    QUANTITIES,
    RESULTS,
    SETTINGS,
    SIZE,
)
from .matching import Found, Matching, solved_before
from .options import by_quantity, column_option, option, some
from .sheets import HEADER_WITHIN, Sheet, Source, read_sheets
from .size_column import SizeColumn
from .sizes import COPPER, PLASTIC, PLASTIC_SIZES
from .typed import converts, same_unit
from .writing import printable

_DEFAULTS = {"emissivity": f"{DEFAULT_EMISSIVITY}", "wind_speed_m_s": "still air"}
# Each quantity's US unit, and the range in which a column's largest number suggests that unit.
_US_UNITS = {
    "outer_diameter_mm": ("in", 0, 25),
    "fluid_temperature_c": ("°F", -inf, inf),
    "ambient_temperature_c": ("°F", 50, inf),
    "material": (BTU, 0.13, inf),
    "conductivity": (BTU, 0.13, inf),
    "thickness_mm": ("in", 0, 9),
    "wind_speed_m_s": ("mph", 0, 0),
    "length_m": ("ft", 0, 0),
    "vertical_height_m": ("ft", 0, 0),
    "max_surface_temperature_c": ("°F", 90, inf),
    "maintain_temperature_c": ("°F", -inf, inf),
    "second_layer_mm": ("in", 0, 9),
}
# Inches are no sign of a US list, since pipes are sized in them everywhere.
_US_SIGN = re.compile(r"(?i)(?<![a-z])(psi[ag]?|ft|feet|btu|mph)\b|^[\d.,]+ ?['’′](?!['’′])")
_OTHER_UNITS = ("Pa", "kg", "W", "W/m2.K")


class Reading:
    """A list's table, with the column (`found`) and the set value (`values`) of each quantity.

    Rows can be solved only if there are no `problems`. Each problem names the option that settles
    it. `copper` says of each row whether its pipe is of copper.
    """

    def __init__(
        self,
        source: Source,
        sheet: str | None = None,
        encoding: str | None = None,
        columns: Mapping[str, str | None] | None = None,
        values: Mapping[str, Any] | None = None,
    ) -> None:
        chosen = by_quantity("columns", columns)
        self.values = {
            name: _value(name, *given) for name, given in by_quantity("values", values).items()
        }
        self.problems: list[str] = []
        self.sheet_is_in_doubt = False
        self._cautions: list[str] = []
        told = {plain(str(header)) for header, _ in chosen.values()}
        try:
            self.sheets = read_sheets(source, encoding, lambda row: header_score(row, told))
            self.sheet = self._choose_sheet(sheet, told)
            self.table = find_table(self.sheet.read(), bool(self.sheet.delimiter), told)
            if len(self.table.rows) > MOST_ROWS:
                raise too_many_rows()
            matching = Matching(self.table, chosen, self.values)
        except InputError as error:
            raise refusal(source, [str(error)]) from None
        self.found = dict(sorted(matching.found.items(), key=lambda item: item[1].place))
        self.problems += matching.problems
        if not self.table.rows:
            self.problems = ["There are no rows under the header."]
        others = [other for other in self.sheets if other is not self.sheet]
        if others and sheet is None and self.problems and not self.sheet_is_in_doubt:
            self.problems.append(
                f"That is sheet {self.sheet.name!r}. For another, add {_choices(others)}"
            )
        self.declined = matching.declined
        self.thickness_hint = matching.thickness_hint()
        self._fitting_hints = matching.fitting_hints()
        numeric = [found.place for name, found in self.found.items() if QUANTITIES[name].units]
        self.decimal = {"point": ".", "comma": ","}.get(self.values.get("decimal_mark", "")) or (
            decimal_mark(set().union(*map(self.table.distinct, numeric)), self.sheet.delimiter)
        )
        self._check_units()
        self._doubt_missing_units()
        self.copper = self._copper_rows()
        self.sizes = SizeColumn(
            self.table, self.found, self.copper, self.values.get("copper_sizes", "")
        )
        self.problems += self.sizes.problems

    def has(self, *names: str) -> bool:
        """Whether any of these quantities has a column or a set value."""
        return any(name in self.found or name in self.values for name in names)

    def option(self, name: str, unit: str) -> str:
        """The option that gives this unit to a quantity's column."""
        return column_option(self.table, name, self.found[name].place, unit)

    def summary(self) -> list[str]:
        """Where the header is, a line for each quantity, and then what was left out."""
        sources = {name: source for name in QUANTITIES if (source := self.source_of(name))}
        width = max(map(len, sources))
        lines = [f"  {name:{width}}  {source}" for name, source in sources.items()]
        return [f"{self.header_place()} The list is read as follows.", *lines, *self.left_out()]

    def header_place(self) -> str:
        first, last = self.table.header_rows[0], self.table.header_rows[-1]
        rows = f"row {first}" if first == last else f"rows {first} to {last}"
        of_sheet = f" of sheet {self.sheet.name!r}" if self.sheet.name else ""
        return f"The header is in {rows}{of_sheet}."

    def source_of(self, name: str) -> str:
        """Where a quantity comes from, in words; or "" if it plays no part."""
        units, value = QUANTITIES[name].units, self.values.get(name)
        if isinstance(value, float):
            value = f"{value:g} {units[0]}".strip()
        elif name == "nps" and value:
            value = f"DN {value.number:g}" if value.unit == "mm" else f"{value.number:g} in"
        if name not in self.found:
            default = _DEFAULTS.get(name) and f"{_DEFAULTS[name]}, by default"
            if name == "thickness_mm":
                default = f"no column, so each row is sized.{self.thickness_hint}".rstrip(".")
            return printable(f"{value}, as set") if value is not None else default or ""
        place, unit, _ = self.found[name]
        parts = [f"column {letter(place)} {self.table.label(place)!r}"]
        if name == "nps":
            parts += self.sizes.in_words()
        elif unit:
            usual = next((usual for usual in units if same_unit(unit, usual)), unit)
            parts.append({"in": "in inches", "fraction": "as a fraction"}.get(usual, f"in {usual}"))
        elif units and units[0] and numbers_in(self.table.distinct(place)):
            parts.append(f"taken to be in {units[0]}")
        elif units and units[0] and name not in MATERIAL:
            parts.append(f"in each cell's own unit, or else {units[0]}")
        if name == "material" and "conductivity" in (*self.found, *self.values):
            parts.append("for rows with no conductivity")
        if value is not None:
            parts.append(f"and {value} where it is empty")
        return printable(", ".join(parts))

    def remarks(self) -> list[str]:
        """What played no part, and what was assumed."""
        assumed = [
            f"There is no {name} column: {default} is assumed."
            for name, default in _DEFAULTS.items()
            if name not in self.found and name not in self.values
        ]
        return [*self._unused_columns(), *assumed, *self._other_remarks()]

    def left_out(self) -> list[str]:
        hints = list(map(printable, self._fitting_hints))
        return self._unused_columns() + hints + self._other_remarks()

    def _unused_columns(self) -> list[str]:
        table, used = self.table, {found.place for found in self.found.values()}
        results = RESULTS if solved_before(table) else ()
        unused = [table.label(place) for place in range(len(table.headers)) if place not in used]
        unused = [label for label in unused if label and label not in results]
        return [printable(f"Passed through and not used: {some(unused)}.")] if unused else []

    def _other_remarks(self) -> list[str]:
        remarks = []
        if others := [sheet for sheet in self.sheets if sheet is not self.sheet]:
            names = [repr(sheet.name) + " (hidden)" * sheet.hidden for sheet in others]
            remarks.append(f"Sheets not used: {some(names)}.")
        if skipped := [f"row {number} {text[:80]!r}" for number, text in self.table.skipped]:
            remarks.append(f"Skipped as totals, titles or footnotes: {some(skipped, 20)}.")
        return [printable(remark) for remark in remarks + self._cautions]

    def _choose_sheet(self, name: str | None, told: set[str]) -> Sheet:
        if name is not None and not self.sheets[0].delimiter:
            for sheet in self.sheets:
                if sheet.name == name:
                    return sheet
            raise InputError(f"It has no sheet {name!r}. Choose one: {_choices(self.sheets)}")
        visible = [sheet for sheet in self.sheets if not sheet.hidden] or self.sheets
        if len(visible) == 1:
            return visible[0]
        named = {sheet: _quantities_on(sheet, told) for sheet in visible}
        lists = [
            sheet
            for sheet, names in named.items()
            if names & {*SIZE, "diameter"} and names & {"fluid_temperature_c", "tag"}
            if names & {"fluid_temperature_c", "temperature", "thickness_mm"}
        ] or [sheet for sheet in visible if len(named[sheet]) == max(map(len, named.values()))]
        if len(lists) > 1:
            self.sheet_is_in_doubt = True
            self.problems.append(
                f"Sheets {', '.join(repr(sheet.name) for sheet in lists)} could each hold pipes. "
                f"Solve them one at a time: {_choices(lists)}"
            )
        return lists[0]

    def _ask_unit(self, name: str, why: str, units: tuple[str, ...]) -> None:
        cited = self.table.cite(self.found[name].place)
        choices = " or ".join(self.option(name, unit or "fraction") for unit in units)
        self.problems.append(f"{cited} {why}. Give its unit: {choices}")

    def _check_units(self) -> None:
        for name, found in self.found.items():
            quantity = QUANTITIES[name]
            if fits(found.unit, quantity):
                continue
            if name in ("material", "emissivity") and not numbers_in(
                self.table.distinct(found.place)
            ):
                self.found[name] = found._replace(unit="")  # names have no unit
            else:
                ours = quantity.units[0] or "a plain number"
                why = f"has the unit {found.unit!r}, which does not convert to {ours}"
                if any(converts(found.unit, unit) for unit in _known_units()):
                    self._refuse_column(name, why)
                else:
                    self._ask_unit(name, why, quantity.units[:2])

    def _refuse_column(self, name: str, why: str) -> None:
        """Its unit is a good one, so the column holds something else."""
        place, unit, _ = self.found[name]
        fitting = [q.name for q in QUANTITIES.values() if q.units and fits(unit, q)]
        mend = f"Correct the header, or leave the column out with {option('--column', f'{name}=')}"
        if len(fitting) == 1:
            mend = f"That is a unit of {fitting[0]}: {column_option(self.table, fitting[0], place)}"
        self.problems.append(f"{self.table.cite(place)} {why}. {mend}")

    def _doubt_missing_units(self) -> None:
        """In a list that uses °F or other US units, a number with no unit need not be in ours."""
        around = " ".join([self.table.text_above, *(text for _, text in self.table.skipped)])
        says = set(re.findall(r"(?:[°º]|\bDEG\.?) ?([CF])\b", around.upper()))
        columns = [found for name, found in self.found.items() if name.endswith("temperature_c")]
        if says == {"F"} or any(map(self._in_fahrenheit, columns)):
            uses = "°F"
        elif not says and not any(found.unit for found in columns) and self._has_us_units():
            uses = "US units"
        else:
            return
        for name, (theirs, low, high) in _US_UNITS.items():
            if not (found := self.found.get(name)) or found.unit:
                continue
            if not any(numbers := numbers_in(self.table.distinct(found.place))):
                continue
            ours = QUANTITIES[name].units[0]
            if low < max(numbers) < high and not self._in_fahrenheit(found):
                self._ask_unit(name, f"has no unit, in a list that uses {uses}", (theirs, ours))
            else:
                self._cautions.append(
                    f"The list uses {uses}, but a {name} with no unit is taken to be in {ours}. If "
                    f"that is wrong, give the unit, as in {self.option(name, theirs)}"
                )

    def _has_us_units(self) -> bool:
        lengths = (
            self.table.distinct(self.found["length_m"].place) if "length_m" in self.found else ()
        )
        texts = (*(line for lines in self.table.headers for line in lines), *map(as_text, lengths))
        return any(map(_US_SIGN.search, texts))

    def _in_fahrenheit(self, found: Found) -> bool:
        texts = (cell for cell in self.table.distinct(found.place) if isinstance(cell, str))
        return same_unit(found.unit, "°F") or any(re.search(r"\d.*[F℉]$", text) for text in texts)

    def _copper_rows(self) -> list[bool]:
        found, default = self.found.get("pipe_material"), self.values.get("pipe_material", "")
        cells = self.table.column(found.place) if found else [""] * len(self.table.rows)
        copper = {cell: bool(COPPER.search(as_text(cell) or default)) for cell in set(cells)}
        if "nps" in self.found and any(PLASTIC.search(as_text(cell) or default) for cell in copper):
            self._cautions.append(f"Some pipes are of plastic, but {PLASTIC_SIZES}")
        return [copper[cell] for cell in cells]


def refusal(source: Source, problems: list[str]) -> InputError:
    name = "The file" if isinstance(source, bytes) else str(source)
    first, *others = map(printable, problems)
    return InputError("\n  ".join([f"{printable(name)}: {first}", *others]))


def _known_units() -> set[str]:
    """Units with a dimension. A stray "deg" would pass for a plain number."""
    return {q.units[0] for q in QUANTITIES.values() if q.units}.union(_OTHER_UNITS) - {"", "%"}


def _choices(sheets: list[Sheet]) -> str:
    return " or ".join(option("--sheet", sheet.name) for sheet in sheets)


def _value(name: str, value: Any, unit: str) -> Any:
    """A set value, checked once. A plain number is in the unit of its name, never of a column."""
    if name in SETTINGS:
        return look_up(name, value, {choice: choice for choice in SETTINGS[name]})
    text = f"{value:~P}" if hasattr(value, "m_as") else value
    cell = text if type(text) in (int, float) else str(text).strip()
    if name == "fluid_temperature_c" and AMBIENT.fullmatch(str(cell)):
        return cell
    try:
        read = read_cell(name, cell, unit, None)
    except InputError as error:
        raise InputError(printable(f"The value set for {name} cannot be used: {error}")) from None
    return read._replace(unit=read.unit or unit or "in") if name == "nps" else read


def _quantities_on(sheet: Sheet, told: set[str]) -> set[str]:
    """What the top of a sheet names, with "diameter" and "temperature" for the vaguer headers."""
    try:
        table = find_table(sheet.read(first=HEADER_WITHIN), False, told)
    except InputError:
        return set()
    names = {claim.name for lines in table.headers if (claim := claim_of(lines))}
    vague = {word for lines in table.headers for word in words_of(lines)}
    return names | (vague & {"diameter", "temperature"}) | (table.labels & told)
