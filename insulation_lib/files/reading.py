"""What was understood of a line list, and what the user must still say."""

import re
from collections.abc import Mapping
from math import inf
from typing import Any

from ..language import phrase, shown, tr
from ..physics.inputs import InputError, look_up, plain
from .cells import MOST_ROWS, as_text, letter, too_many_rows
from .headers import claim_of, fits, words_of
from .layout import find_table, header_score
from .line_cells import decimal_mark, is_ambient, numbers_in, read_cell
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
from .options import by_quantity, column_option, either, no_column_option, option, some
from .sheets import HEADER_WITHIN, Sheet, Source, read_sheets
from .size_column import SizeColumn
from .sizes import COPPER, PLASTIC
from .typed import converts, same_unit, unit_in_words
from .writing import printable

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
# By whether the header has several rows, and whether the sheet has a name.
_HEADER_IS_IN = {
    (False, False): phrase("The header is in row {first}."),
    (True, False): phrase("The header is in rows {first} to {last}."),
    (False, True): phrase("The header is in row {first} of sheet {sheet!r}."),
    (True, True): phrase("The header is in rows {first} to {last} of sheet {sheet!r}."),
}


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
            self.problems = [tr("There are no rows under the header.")]
        others = [other for other in self.sheets if other is not self.sheet]
        if others and sheet is None and self.problems and not self.sheet_is_in_doubt:
            self.problems.append(
                tr(
                    "That is sheet {sheet!r}. For another, add {options}",
                    sheet=self.sheet.name,
                    options=_choices(others),
                )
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
        opening = f"{self.header_place()} {tr('The list is read as follows.')}"
        return [opening, *lines, *self.left_out()]

    def header_place(self) -> str:
        first, last = self.table.header_rows[0], self.table.header_rows[-1]
        sentence = _HEADER_IS_IN[first < last, bool(self.sheet.name)]
        return tr(sentence, first=first, last=last, sheet=self.sheet.name)

    def source_of(self, name: str) -> str:
        """Where a quantity comes from, in words; or "" if it plays no part."""
        units, value = QUANTITIES[name].units, self.values.get(name)
        if isinstance(value, float):
            value = f"{shown(value):g} {units[0]}".strip()
        elif name == "nps" and value:
            number = shown(value.number)
            value = f"DN {number:g}" if value.unit == "mm" else f"{number:g} in"
        elif value and QUANTITIES[name].choices:
            value = tr(value)
        if name not in self.found:
            if value is not None:
                return printable(tr("{value}, as set", value=value))
            if name == "thickness_mm":
                return f"{tr('no column, so each row is sized.')} {self.thickness_hint}".rstrip(
                    ". "
                )
            default = _defaults().get(name, "")
            return default and tr("{value}, by default", value=default)
        place, unit, _ = self.found[name]
        parts = [
            tr("column {letter} {header!r}", letter=letter(place), header=self.table.label(place))
        ]
        if name == "nps":
            parts += self.sizes.in_words()
        elif unit:
            usual = next((usual for usual in units if same_unit(unit, usual)), unit)
            words = {"in": tr("in inches"), "fraction": tr("as a fraction")}
            parts.append(words.get(usual) or tr("in {unit}", unit=usual))
        elif units and units[0] and numbers_in(cells := self.table.distinct(place)):
            if name == "material" and any(as_text(cell)[:1].isalpha() for cell in cells):
                parts.append(tr("where a number is a conductivity in {unit}", unit=units[0]))
            else:
                parts.append(tr("taken to be in {unit}", unit=units[0]))
        elif units and units[0] and name not in MATERIAL:
            parts.append(tr("in each cell's own unit, or else {unit}", unit=units[0]))
        if name == "material" and self.has("conductivity"):
            parts.append(tr("for rows with no conductivity"))
        if value is not None:
            parts.append(tr("and {value} where it is empty", value=value))
        return printable(", ".join(parts))

    def remarks(self) -> list[str]:
        """What played no part, and what was assumed."""
        assumed = [
            tr("There is no {name} column: {value} is assumed.", name=name, value=default)
            for name, default in _defaults().items()
            if not self.has(name)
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
        remark = tr("Passed through and not used: {columns}.", columns=some(unused))
        return [printable(remark)] if unused else []

    def _other_remarks(self) -> list[str]:
        remarks = []
        if others := [sheet for sheet in self.sheets if sheet is not self.sheet]:
            names = [
                tr("{sheet!r} (hidden)", sheet=sheet.name) if sheet.hidden else repr(sheet.name)
                for sheet in others
            ]
            remarks.append(tr("Sheets not used: {sheets}.", sheets=some(names)))
        if skipped := self.table.skipped:
            rows = [
                tr("row {row} {text!r}", row=number, text=text[:80]) for number, text in skipped
            ]
            remarks.append(
                tr("Skipped as totals, titles or footnotes: {rows}.", rows=some(rows, 20))
            )
        return [printable(remark) for remark in remarks + self._cautions]

    def _choose_sheet(self, name: str | None, told: set[str]) -> Sheet:
        if name is not None and not self.sheets[0].delimiter:
            for sheet in self.sheets:
                if sheet.name == name:
                    return sheet
            raise InputError(
                tr(
                    "It has no sheet {sheet!r}. Choose one: {options}",
                    sheet=name,
                    options=_choices(self.sheets),
                )
            )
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
                tr(
                    "Sheets {sheets} could each hold pipes. Solve them one at a time: {options}",
                    sheets=", ".join(repr(sheet.name) for sheet in lists),
                    options=_choices(lists),
                )
            )
        return lists[0]

    def _ask_unit(self, name: str, units: tuple[str, ...]) -> str:
        choices = either(self.option(name, unit or "fraction") for unit in units)
        return tr("Give its unit: {options}", options=choices)

    def _check_units(self) -> None:
        for name, found in self.found.items():
            quantity = QUANTITIES[name]
            if fits(found.unit, quantity):
                continue
            if name in ("material", "emissivity") and not numbers_in(
                self.table.distinct(found.place)
            ):
                self.found[name] = found._replace(unit="")  # names have no unit
                continue
            fault = tr(
                "{column} has the unit {unit!r}, which does not convert to {wanted}.",
                column=self.table.cite(found.place),
                unit=found.unit,
                wanted=unit_in_words(quantity.units[0]),
            )
            if any(converts(found.unit, unit) for unit in _known_units()):
                self.problems.append(f"{fault} {self._other_use(name)}")
            else:
                self.problems.append(f"{fault} {self._ask_unit(name, quantity.units[:2])}")

    def _other_use(self, name: str) -> str:
        """Its unit is a good one, so the column holds something else."""
        place, unit, _ = self.found[name]
        fitting = [q.name for q in QUANTITIES.values() if q.units and fits(unit, q)]
        if len(fitting) == 1:
            mend = column_option(self.table, fitting[0], place)
            return tr("That is a unit of {name}: {option}", name=fitting[0], option=mend)
        mend = no_column_option(name)
        return tr("Correct the header, or leave the column out with {option}", option=mend)

    def _doubt_missing_units(self) -> None:
        """In a list that uses °F or other US units, a number with no unit need not be in ours."""
        around = " ".join([self.table.text_above, *(text for _, text in self.table.skipped)])
        says = set(re.findall(r"(?:[°º]|\bDEG\.?) ?([CF])\b", around.upper()))
        columns = [found for name, found in self.found.items() if name.endswith("temperature_c")]
        if says == {"F"} or any(map(self._in_fahrenheit, columns)):
            uses = "°F"
        elif not says and not any(found.unit for found in columns) and self._has_us_units():
            uses = tr("US units")
        else:
            return
        for name, (theirs, low, high) in _US_UNITS.items():
            if not (found := self.found.get(name)) or found.unit:
                continue
            if not any(numbers := numbers_in(self.table.distinct(found.place))):
                continue
            ours = QUANTITIES[name].units[0]
            if low < max(numbers) < high and not self._in_fahrenheit(found):
                column = self.table.cite(found.place)
                fault = tr(
                    "{column} has no unit, in a list that uses {units}.", column=column, units=uses
                )
                self.problems.append(f"{fault} {self._ask_unit(name, (theirs, ours))}")
            else:
                self._cautions.append(
                    tr(
                        "The list uses {units}, but a {name} with no unit is taken to be in "
                        "{unit}. If that is wrong, give the unit, as in {option}",
                        units=uses,
                        name=name,
                        unit=ours,
                        option=self.option(name, theirs),
                    )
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
            self._cautions.append(
                tr(
                    "Some pipes are of plastic, but a nominal size is read as that of steel pipe. "
                    "Metric plastic pipe is named by its outer diameter: give outer_diameter_mm."
                )
            )
        return [copper[cell] for cell in cells]


def refusal(source: Source, problems: list[str]) -> InputError:
    name = tr("The file") if isinstance(source, bytes) else str(source)
    first, *others = map(printable, problems)
    return InputError("\n  ".join([f"{printable(name)}: {first}", *others]))


def _defaults() -> dict[str, str]:
    return {"emissivity": f"{shown(DEFAULT_EMISSIVITY)}", "wind_speed_m_s": tr("still air")}


def _known_units() -> set[str]:
    """Units with a dimension. A stray "deg" would pass for a plain number."""
    return {q.units[0] for q in QUANTITIES.values() if q.units}.union(_OTHER_UNITS) - {"", "%"}


def _choices(sheets: list[Sheet]) -> str:
    return either(option("--sheet", sheet.name) for sheet in sheets)


def _value(name: str, value: Any, unit: str) -> Any:
    """A set value, checked once. A plain number is in the unit of its name, never of a column."""
    if name in SETTINGS:
        return look_up(name, value, {word: c for c in SETTINGS[name] for word in (c, tr(c))})
    text = f"{value:~P}" if hasattr(value, "m_as") else value
    cell = text if type(text) in (int, float) else str(text).strip()
    if name == "fluid_temperature_c" and is_ambient(cell):
        return cell
    try:
        read = read_cell(name, cell, unit, None)
    except InputError as error:
        fault = tr("The value set for {name} cannot be used: {error}", name=name, error=error)
        raise InputError(printable(fault)) from None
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
