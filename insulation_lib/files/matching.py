"""Which column holds each quantity. Where two could, the user is asked."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from typing import Any, NamedTuple

from ..language import phrase, tr
from ..physics.inputs import InputError, plain
from .cells import as_text
from .contents import content_of
from .headers import (
    LAST_RESORT,
    PLAIN,
    SURE,
    Claim,
    claim_in_list,
    claim_of,
    misspelt,
    unit_of,
    words_of,
)
from .layout import Table
from .line_cells import (
    is_ambient,
    is_dash,
    is_insulation,
    is_pipe_material,
    is_purpose,
    numbers_in,
    read_cell,
    says_bare,
)
from .line_columns import HELPERS, MATERIAL, ON_REQUEST, QUANTITIES, REQUIRED, RESULTS, SIZE
from .options import column_option, either, no_column_option, place_of, set_option
from .sizes import COPPER, PLASTIC, are_walls, same_size
from .typed import same_unit

_NO_THICKNESS = {"pipe", "wall", "size", "diameter", "od", "jacket", "length", "input"}
_LAYER = {"layer", "camada"}
_FITTING_HINTS = {
    "bare_valves": ({"valves", "valvulas"}, phrase("If {column} counts bare valves, add {option}")),
    "bare_flanges": ({"flanges"}, phrase("If {column} counts bare flanges, add {option}")),
}
_SEEMS_TO_NAME = {
    "emissivity": phrase(
        "{column} seems to name the jacket. Add {use} if it does, or {ignore} if it does not."
    ),
    "pipe_material": phrase(
        "{column} seems to name the pipe's material. Add {use} if it does, or {ignore} if it does "
        "not."
    ),
}


class Found(NamedTuple):
    """A quantity's column and unit. `told` if the user chose the column."""

    place: int
    unit: str
    told: bool = False


class Matching:
    """`found` are the columns by quantity, and `problems` are what the user must settle."""

    def __init__(
        self, table: Table, columns: Mapping[str, tuple[Any, str]], has_value: Collection[str]
    ) -> None:
        self.found: dict[str, Found] = {}
        self.problems: list[str] = []
        self._table, self._has_value, self._told = table, has_value, set(columns)
        self._asked: set[str] = set()
        for name, (header, unit) in columns.items():
            if header not in ("", None):
                self._take(name, place_of(table, name, header), unit)
        taken = {found.place for found in self.found.values()}
        free = [place for place, lines in enumerate(table.headers) if lines and place not in taken]
        self._claims: dict[str, dict[int, Claim]] = defaultdict(dict)
        self._unknown = []
        # Columns that their cells would have brought in, had the user not said otherwise.
        self.declined: set[int] = set()
        for place in free:
            if claim := self._claim(place):
                self._claims[claim.name][place] = claim
            else:
                self._unknown.append(place)
        self._set_the_pipes_material_aside()
        self._set_the_maintain_temperature_aside()
        # An outer diameter makes a column headed only "Size" needless, so it is settled first.
        for name in sorted(self._claims.keys() - columns.keys(), key=lambda n: (n == "nps", n)):
            self._choose(name, self._claims[name])
        self._read_contents()
        self._doubt_a_plain_thickness()
        self._doubt_misspellings()
        self._ask_for_what_is_missing()

    def _take(self, name: str, place: int, unit: str) -> None:
        lines, quantity = self._table.headers[place], QUANTITIES[name]
        for other, found in self.found.items():
            if found.place == place:
                raise InputError(
                    tr(
                        "{column} is given as both {one} and {other}.",
                        column=self._table.cite(place),
                        one=other,
                        other=name,
                    )
                )
        claim = claim_of(lines)
        written = claim.unit if claim and claim.unit else unit_of(lines) if quantity.units else ""
        self.found[name] = Found(place, unit or written, told=True)

    def _claim(self, place: int) -> Claim | None:
        """The header's claim, unless the cells show that it means something else."""
        lines = self._table.headers[place]
        claim, words = claim_in_list(lines), words_of(lines)
        if words - {"pipe", "line"} == {"diameter"}:
            texts = [plain(as_text(cell)) for cell in self._table.distinct(place)]
            if texts and all("dn" in text or "nb" in text or "nps" in text for text in texts):
                return Claim("nps", "", LAST_RESORT)
        if not claim or claim.name != "material":
            return claim
        cells = [c for c in self._table.distinct(place) if not is_dash(c) and not says_bare(c)]
        if cells and content_of(lines, cells) == ("insulated", True):
            return None
        if cells and all(map(is_purpose, cells)):
            return Claim("purpose", "", SURE)
        sizes = all(
            as_text(cell)[0].isdigit() and not is_insulation(cell)
            for cell in cells
            if cell not in (0, "0")
        )
        if cells and sizes and words == {"insulation"} and not claim.unit:
            return Claim("thickness_mm", "", SURE)
        return claim

    def _set_the_pipes_material_aside(self) -> None:
        """A plain "Material" is the pipe's if it names no insulation, and something else does."""
        claims = self._claims["material"]
        for place in [place for place, claim in claims.items() if claim.rank == PLAIN]:
            cells = self._table.distinct(place)
            self._claims["pipe_material"][place] = Claim("pipe_material", "", LAST_RESORT)
            named = [cell for cell in cells if not is_dash(cell)]
            all_pipes = named and all(map(is_pipe_material, named))
            elsewhere = len(claims) > 1 or (all_pipes and "material" in self._has_value)
            if elsewhere and not any(map(is_insulation, list(cells)[:200])):
                del claims[place]
        # The pipe's material matters only if some pipe is not of steel.
        for place, claim in list(self._claims["pipe_material"].items()):
            cells = self._table.distinct(place)
            if "pipe_material" in self._has_value:
                matters = claim.rank > LAST_RESORT or any(map(is_pipe_material, cells))
            else:
                matters = any(kind.search(as_text(c)) for c in cells for kind in (COPPER, PLASTIC))
            if not matters:
                del self._claims["pipe_material"][place]

    def _set_the_maintain_temperature_aside(self) -> None:
        """It matters only if some line is at AMB."""
        fluid = "fluid_temperature_c"
        places = [self.found[fluid].place] if fluid in self.found else self._claims.get(fluid, ())
        cells = (cell for place in places for cell in self._table.distinct(place))
        if not any(map(is_ambient, cells)):
            self._unknown += self._claims.pop("maintain_temperature_c", ())

    def _read_contents(self) -> None:
        """Use, or ask about, each unknown column whose cells would change the result."""
        table, places = self._table, defaultdict(list)
        for place in sorted(table.filled.intersection(self._unknown)):
            if content := content_of(table.headers[place], table.distinct(place)):
                places[content].append(place)
        for (name, agrees), found in sorted(places.items(), key=lambda x: not x[0].header_agrees):
            if name in self._told:
                self.declined.update(found)
            elif name in (*self.found, *self._asked):
                continue
            elif agrees and len(found) > 1:
                self._ask_which(name, found)
            elif agrees:
                self.found[name] = Found(found[0], "")
            elif name not in self._has_value and not solved_before(table):
                if name == "pipe_material" and "nps" not in self.found:
                    continue
                self._ask_whether(_SEEMS_TO_NAME[name], name, found[0])

    def _choose(self, name: str, claims: dict[int, Claim]) -> None:
        best = max((claim.rank for claim in claims.values()), default=None)
        if best is None or (name == "nps" and best == LAST_RESORT and SIZE[1] in self.found):
            return
        places = [
            place
            for place, claim in claims.items()
            if claim.rank == best or ("_" in name and self._table.label(place) == name)
        ]
        # Of columns that agree, the one whose words say the most is kept.
        places.sort(key=lambda place: -len(words_of(self._table.headers[place])))
        first, *others = (Found(place, claims[place].unit) for place in places)
        if QUANTITIES[name].units and not all(self._agree(name, first, x) for x in others):
            self._ask_which(name, sorted(places))
        else:
            self.found[name] = first

    def _agree(self, name: str, one: Found, other: Found) -> bool:
        """Whether two columns hold the same values, as they do in a list with two sets of units."""
        pairs = zip(self._table.column(one.place), self._table.column(other.place), strict=True)
        for cells in set(pairs):
            empty = cells[0] == "" or is_dash(cells[0])
            if cells[0] == cells[1] and (empty or same_unit(one.unit, other.unit)):
                continue
            try:
                a, b = (
                    read_cell(name, c, f.unit, None)
                    for c, f in zip(cells, (one, other), strict=True)
                )
            except InputError:
                return False
            near = isinstance(a, float) and isinstance(b, float) and abs(a - b) <= 0.02 * abs(a)
            if not (same_size(a, b) if name == "nps" else near):
                return False
        return True

    def _ask_which(self, name: str, places: list[int]) -> None:
        self._asked.add(name)
        self.found.pop(name, None)
        question = (
            phrase("{columns} could both give {name}. Choose one: {options}")
            if len(places) == 2
            else phrase("{columns} could all give {name}. Choose one: {options}")
        )
        columns = f" {tr('and')} ".join(map(self._table.cite, places[:6]))
        options = either(column_option(self._table, name, place) for place in places[:6])
        self.problems.append(tr(question, columns=columns, name=name, options=options))

    def _ask_whether(self, question: str, name: str, place: int) -> None:
        """Ask if a column holds this quantity, with the option for each answer."""
        use, ignore = column_option(self._table, name, place), no_column_option(name)
        column = self._table.cite(place)
        self.problems.append(tr(question, column=column, name=name, use=use, ignore=ignore))

    def _doubt_a_plain_thickness(self) -> None:
        """A "Thickness" that does not say of what may be the pipe's wall."""
        name, table = "thickness_mm", self._table
        found = self.found.get(name)
        if not found or found.told or self._claims[name][found.place].rank == SURE:
            return
        if table.label(found.place) == name:
            return
        if rivals := [place for place in self._unknown if _could_be_thickness(table, place)]:
            self._ask_which(name, sorted([found.place, *rivals]))
            return
        scale = 25.4 if same_unit(found.unit, "in") else 1
        if are_walls({scale * number for number in numbers_in(table.distinct(found.place))}):
            del self.found[name]
            question = phrase(
                "{column} holds the wall thicknesses of steel pipe. Add {ignore} if it is the "
                "wall, or {use} if it is the insulation."
            )
            self._ask_whether(question, name, found.place)

    def thickness_hint(self) -> str:
        """Where a list has no thickness that we know, the columns that could hold it."""
        table, name = self._table, "thickness_mm"
        places = [
            place
            for place in ([] if name in (*self.found, *self._told) else self._unknown)
            if _could_be_thickness(table, place)
            or (
                (_in_mm_or_inches(table, place) or words_of(table.headers[place]) & _LAYER)
                and not words_of(table.headers[place]) & _NO_THICKNESS
            )
        ]
        layers = [place for place in places if words_of(table.headers[place]) & _LAYER]
        if len(layers) == 2:
            both = " ".join(map(column_option, (table, table), (name, "second_layer_mm"), layers))
            return tr("If two columns hold layers of one material, add {options}", options=both)
        if len(layers) > 2:
            return tr("If the layers are of one material, give their sum in a column thickness_mm.")
        choices = either(column_option(table, name, place) for place in places[:4])
        return choices and tr(
            "If a column holds the insulation's thickness, add {options}", options=choices
        )

    def fitting_hints(self) -> list[str]:
        """The options that would use a column of numbers headed as valves or flanges."""
        table = self._table
        return [
            tr(hint, column=table.cite(place), option=column_option(table, name, place))
            for name, (words, hint) in _FITTING_HINTS.items()
            if name not in (*self.found, *self._told, *self._has_value)
            for place in self._unknown
            if words & words_of(table.headers[place]) and numbers_in(table.distinct(place))
        ]

    def _is_given(self, name: str) -> bool:
        group = next((group for group in REQUIRED if name in group), (name,))
        return any(other in self.found for other in group)

    def _doubt_misspellings(self) -> None:
        if solved_before(self._table):
            return
        missing = [n for n in QUANTITIES if n not in ON_REQUEST and not self._is_given(n)]
        missing = [name for name in missing if name not in (*self._told, *self._asked, *HELPERS)]
        for place in self._unknown:
            lines = self._table.headers[place]
            if lines[0] not in RESULTS and (name := misspelt(lines, missing)):
                self._asked.add(name)
                question = phrase(
                    "The header {column} looks like a misspelt {name}. Add {use} if it is, or "
                    "{ignore} if it is not."
                )
                self._ask_whether(question, name, place)

    def _ask_for_what_is_missing(self) -> None:
        table = self._table
        for group in REQUIRED:
            name = group[0]
            if any(n in self.found or n in self._has_value or n in self._asked for n in group):
                continue
            names = group if group is SIZE else group[:1]
            likely = [place for place in self._unknown if _hints_at(name, table, place)][:4]
            said = [tr("The column {name} is missing.", name=either(names))]
            if likely:
                choices = [column_option(table, n, place) for place in likely for n in names]
                said.append(
                    tr(
                        "{columns} could be {names}. If so, add {options}",
                        columns=either(map(table.cite, likely)),
                        names=either(reversed(names)),
                        options=either(choices),
                    )
                )
            elif name in ("ambient_temperature_c", "material"):
                if group is MATERIAL and (codes := self.found.get("purpose")):
                    said.append(tr("{column} holds purpose codes.", column=table.cite(codes.place)))
                said.append(tr("Give one value for all, such as {option}", option=set_option(name)))
            else:
                example = column_option(table, name, next(iter(self._unknown), 0))
                said.append(tr("Give its letter, as in {option}", option=example))
            self.problems.append(" ".join(said))


def _hints_at(name: str, table: Table, place: int) -> bool:
    """Whether a column that we do not know is worth suggesting for a quantity that is needed."""
    lines = table.headers[place]
    if name == "material":
        names = [cell for cell in table.distinct(place) if as_text(cell)[0].isalpha()]
        return any(map(is_insulation, names[:20]))
    if name == "fluid_temperature_c":
        in_degrees = any(same_unit(unit_of(lines), unit) for unit in QUANTITIES[name].units)
        return "temperature" in words_of(lines) or in_degrees
    return bool(words_of(lines) & ({"diameter", "size"} if name == "nps" else {"ambient", "air"}))


def _could_be_thickness(table: Table, place: int) -> bool:
    """Whether a header that we do not know may mean the insulation's thickness."""
    words = words_of(table.headers[place])
    if "insulation" not in words or words & (_NO_THICKNESS - {"pipe"}):
        return False
    measured = "thickness" in words or len(words) == 1 or _in_mm_or_inches(table, place)
    return measured and any(as_text(cell)[0].isdigit() for cell in table.distinct(place))


def _in_mm_or_inches(table: Table, place: int) -> bool:
    return any(same_unit(unit_of(table.headers[place]), unit) for unit in ("mm", "in"))


def solved_before(table: Table) -> bool:
    return {("heat_flow_w_m",), ("governed_by",), ("error",)} <= set(table.headers)
