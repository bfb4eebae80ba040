"""One row of a line list, as checked inputs."""

from functools import lru_cache
from typing import Any

from ..language import tr
from ..physics.bare import BARE_EMISSIVITY
from ..physics.catalogue import as_emissivity, material
from ..physics.humidity import vapour_pressure
from ..physics.inputs import LENGTH, InputError
from ..physics.notes import BRIGHT
from ..physics.sizes import steel_diameter
from .cells import as_text, letter
from .contents import says_no
from .line_cells import insulates, is_ambient, is_dash, is_purpose, jacket_named, says_bare
from .line_columns import DEFAULT_EMISSIVITY, HELPERS, LIMITS, MATERIAL, QUANTITIES, SIZE
from .options import no_column_option, replacing_option, set_option
from .outcomes import Outcome, as_typed, outcomes_of
from .reading import Reading
from .sizes import PLASTIC, Size

_NOMINAL_MM = {round(25.4 * n, 2): n for n in (0.5, 0.75, 1, 1.25, 1.5, 2, 2.5, 3, 5, 6, 8, 10, 12)}
_material, _emissivity = lru_cache(1024)(material), lru_cache(1024)(as_emissivity)
_is_wall = lru_cache(1024)(lambda name: not insulates(material(name)))


def rows_of(reading: Reading) -> list["Row"]:
    names = [name for name in reading.found if name not in HELPERS or QUANTITIES[name].units]
    columns = [outcomes_of(reading, name) for name in names]
    return [
        Row(reading, number, cells, dict(zip(names, outcomes, strict=True)), copper)
        for (number, cells), copper, *outcomes in zip(
            reading.table.rows, reading.copper, *columns, strict=True
        )
    ]


class Row:
    """`shown` has each quantity in our units, or as typed if bad. `inputs` are for solving."""

    def __init__(
        self,
        reading: Reading,
        number: int,
        cells: list[Any],
        outcomes: dict[str, Outcome],
        copper: bool,
    ) -> None:
        self.number, self._reading, self._cells, self._copper = number, reading, cells, copper
        self.shown = {name: outcome.value for name, outcome in outcomes.items()}
        self.errors: list[str] = []
        self.notes: list[str] = []
        self.inputs: dict[str, Any] = {}
        self.limits: dict[str, float] = {}
        width = len(reading.table.headers)
        if extra := ", ".join(cells[width:]).rstrip(", "):
            for name in outcomes.keys() - {"tag"}:
                self.shown[name] = as_typed(self._cell(name), reading.found[name].unit, True)
            self.fail(
                tr(
                    "it has {cells} cells and the header has {width}. A comma in a number or text "
                    "needs quotation marks round it. The row ends: {extra}",
                    cells=len(cells),
                    width=width,
                    extra=extra,
                )
            )
            return
        has_k = self.shown.get("conductivity") is not None or "conductivity" in reading.values
        for name, (_, error) in outcomes.items():
            if error and not (name == "material" and has_k):  # beside a k, any name will do
                self.fail(error, name)
        self._fill_in()
        self._resolve_size()
        if not self.errors:
            self._check()
        if not self.errors:
            self._gather()

    def fail(self, message: str, column: str = "") -> None:
        where = tr("Row {row}", row=self.number)
        if found := self._reading.found.get(column):
            cell, header = (
                f"{letter(found.place)}{self.number}",
                self._reading.table.titles[found.place],
            )
            where = tr(
                "Row {row}, cell {cell} ({header})", row=self.number, cell=cell, header=header
            )
        self.errors.append(f"{where}: {message}")

    def sized(self, mm: float, governed_by: str) -> None:
        self.shown |= {"thickness_mm": mm, "governed_by": governed_by}
        self.inputs["thickness"] = mm / 1000
        given, own = self.shown.get("emissivity"), self.inputs["bare_emissivity"]
        # Beside 0 mm, the jacket's number would be read again as the pipe's.
        if not mm and isinstance(given, float) and given not in (0, own):
            self.shown["bare_emissivity"] = self.shown.get("bare_emissivity") or own

    def _cell(self, name: str) -> Any:
        found = self._reading.found.get(name)
        return self._cells[found.place] if found and found.place < len(self._cells) else ""

    def _fill_in(self) -> None:
        """Give the empty cells their meaning: a bare pipe, or the value that was set."""
        shown, values = self.shown, self._reading.values
        if shown.get("conductivity") is not None:
            shown["material"] = shown["conductivity"]
        second = shown.get("second_layer_mm")
        if isinstance(second := values.get("second_layer_mm") if second is None else second, float):
            self._add_layer(second)
        unnamed = shown.get("material") is None
        if self._reading.has("insulated") and says_no(answer := self._said("insulated")):
            self._make_bare(answer)
        elif unnamed or shown.get("thickness_mm") is None:
            self._settle_bareness(unnamed)
        has_size = any(shown.get(name) is not None for name in SIZE)
        for name, value in values.items():
            needless = (
                has_size if name in SIZE else name in MATERIAL and shown.get("thickness_mm") == 0
            )
            if shown.get(name) in (None, "") and not needless:
                shown[name] = value
        if shown.get("conductivity") is not None:
            shown["material"] = shown["conductivity"]
        fluid, ambient = shown.get("fluid_temperature_c"), shown.get("ambient_temperature_c")
        if is_ambient(fluid) and isinstance(ambient, float):
            held = shown.get("maintain_temperature_c")
            shown["fluid_temperature_c"] = ambient
            if isinstance(held, float) and held > ambient:
                shown["fluid_temperature_c"] = held
                self.notes.append(
                    tr("The line is taken at its maintain temperature, {held:g} °C.", held=held)
                )
            elif held is None and shown.get("thickness_mm") != 0:
                self.notes.append(
                    tr(
                        "The fluid is at the ambient temperature. If the line is traced, give its "
                        "maintain_temperature_c."
                    )
                )

    def _said(self, name: str) -> str:
        return as_text(self._cell(name)) or str(self._reading.values.get(name, ""))

    def _add_layer(self, second: float) -> None:
        first = self.shown.get("thickness_mm")
        if second and not first:
            self.fail(tr("there is a second layer, but no first."), "thickness_mm")
        elif isinstance(first, float):
            self.shown["thickness_mm"] = round(first + second, 9)

    def _make_bare(self, code: str) -> None:
        thickness = self.shown.get("thickness_mm")
        if thickness is None:
            self.shown["thickness_mm"] = 0.0
        elif isinstance(thickness, float) and thickness:
            self.shown["material"] = self.shown.get("material") or code
            said = [tr("{code!r} means no insulation, but there is a thickness.", code=code)]
            if says_no(self._cell("insulated")):
                mend = no_column_option("insulated")
                said.append(tr("To go by the thickness, add {option}", option=mend))
            self.fail(" ".join(said), "thickness_mm")

    def _settle_bareness(self, unnamed: bool) -> None:
        """A dash as a thickness could mean "bare" or "size it". The rest of the row may tell."""
        cell = self._cell("thickness_mm")
        codes = [self._cell(name) for name in ("material", "purpose", "insulated")]
        if unnamed and (code := next(filter(says_bare, codes), None)):
            self._make_bare(code)
        elif is_dash(cell) and "thickness_mm" not in self._reading.values:
            given = {**self.shown, **self._reading.values}
            could_size = any(given.get(n) is not None for n in (*LIMITS, "relative_humidity_pct"))
            if (
                unnamed
                and not any(map(is_purpose, codes))
                and (any(map(is_dash, codes)) or not could_size)
            ):
                self.shown["thickness_mm"] = 0.0
            else:
                self.shown["thickness_mm"] = cell
                self.fail(
                    tr(
                        "{text!r} is not a number. Empty the cell to have the row sized. If the "
                        "pipe is bare, write 0 or add {option}",
                        text=cell,
                        option=set_option("thickness_mm", "0"),
                    ),
                    "thickness_mm",
                )
        if unnamed and is_purpose(codes[0]) and "material" in self._reading.values:
            self.notes.append(
                tr("{code} is a purpose code, so the set material is used.", code=codes[0])
            )

    def _resolve_size(self) -> None:
        """A size becomes the inches of a steel pipe, or the outer diameter of a copper tube."""
        size, given = self.shown.get("nps"), self.shown.get("outer_diameter_mm")
        if not isinstance(size, Size):
            return
        self.shown["nps"] = None
        try:
            if not self._copper:
                self.shown["nps"] = self._reading.sizes.steel_inches(size)
            elif given is None:
                self.shown["outer_diameter_mm"] = self._reading.sizes.copper_millimetres(size)
        except InputError as error:
            self.shown["nps"] = f"? {as_text(self._cell('nps'))}"
            self.fail(str(error), "nps")
            return
        if self._copper:
            return
        inches = self.shown["nps"]
        if given is None:
            self.notes += self._reading.sizes.doubts(size)
            if self._reading.has("pipe_material") and PLASTIC.search(self._said("pipe_material")):
                self.notes.append(
                    tr(
                        "The pipe is of plastic, but a nominal size is read as that of steel pipe. "
                        "Metric plastic pipe is named by its outer diameter: give "
                        "outer_diameter_mm."
                    )
                )
        elif isinstance(given, float) and abs(given / 1000 / steel_diameter(inches) - 1) > 0.01:
            self.fail(
                tr(
                    "nps {inches:g} is {mm:g} mm across, not {given:g}. To go by the outer "
                    "diameter alone, add {option}",
                    inches=inches,
                    mm=1000 * steel_diameter(inches),
                    given=given,
                    option=no_column_option("nps"),
                ),
                "outer_diameter_mm",
            )

    def _check(self) -> None:
        """The checks that need more than one cell."""
        get = self.shown.get
        thickness, named = get("thickness_mm"), get("material")
        humidity = get("relative_humidity_pct")
        needed = ["fluid_temperature_c", "ambient_temperature_c"] + ["material"] * (thickness != 0)
        for name in needed:
            if get(name) is None:
                if is_purpose(cell := self._cell(name)):
                    fault = tr(
                        "{code} is a purpose code, and {name} is needed.", code=cell, name=name
                    )
                else:
                    fault = tr("it is empty, and {name} is needed.", name=name)
                mend = tr("Fill it in, or add a value such as {option}", option=set_option(name))
                self.fail(f"{fault} {mend}", name)
        if thickness != 0 and isinstance(named, str) and _is_wall(named):
            self.fail(
                tr(
                    "{material} is a pipe's material. If the column is the pipe's, add {option}",
                    material=named,
                    option=replacing_option("material"),
                ),
                "material",
            )
        if get("nps") is None and get("outer_diameter_mm") is None:
            self.fail(tr("the pipe has no size. Give outer_diameter_mm or nps."))
        if self.errors:
            return
        self.limits = {
            limit: self.shown[name] for name, limit in LIMITS.items() if get(name) is not None
        }
        fluid, ambient = self.shown["fluid_temperature_c"], self.shown["ambient_temperature_c"]
        if humidity is None and "dew_point_margin" in self.limits:
            mend = set_option("relative_humidity_pct")
            self.fail(
                tr("it needs a relative_humidity_pct, such as {option}", option=mend),
                "dew_point_margin_k",
            )
        if humidity is not None and thickness is None and fluid < ambient:
            self.limits.setdefault("dew_point_margin", 0.0)
        if humidity and ambient > 99:
            try:
                vapour_pressure(ambient, humidity / 100)
            except InputError as error:
                self.fail(str(error), "ambient_temperature_c")
        if thickness is None and not self.limits:
            limit = "relative_humidity_pct" if fluid < ambient else "max_surface_temperature_c"
            fault = tr(
                "there is no thickness and no limit to size it to. Add {limit} or another limit to "
                "size it, or {bare} if it is bare.",
                limit=set_option(limit),
                bare=set_option("thickness_mm", "0"),
            )
            self.fail(f"{fault} {self._reading.thickness_hint}".rstrip())

    def _gather(self) -> None:
        get = self.shown.get
        thickness, named = get("thickness_mm"), get("material")
        humidity = get("relative_humidity_pct")
        if thickness and thickness < 5:
            self.notes.append(
                tr("The thickness is only {mm:g} mm. Is it in inches or metres?", mm=thickness)
            )
        if isinstance(named, float) and named > 1:
            self.notes.append(
                tr("The material is read as k = {k:g} W/(m·K), which insulates little.", k=named)
            )
        if (height := get("vertical_height_m")) and height < LENGTH.low:
            self.fail(tr("a vertical run is at least 1 mm high."), "vertical_height_m")
        given = get("outer_diameter_mm")
        if given and not self._copper and (inches := _NOMINAL_MM.get(round(given, 2))):
            self.notes.append(
                tr(
                    "{given:g} mm is exactly {inches:g} in. If that is a nominal size, the pipe is "
                    "{mm:g} mm across: give it as nps.",
                    given=given,
                    inches=inches,
                    mm=1000 * steel_diameter(inches),
                )
            )
        jacket = self._jacket_emissivity()
        self.inputs = {
            # Any material will do at zero thickness.
            "material": _material(named) if isinstance(named, str) else named or 1.0,
            "emissivity": jacket,
            "bare_emissivity": self._bare_emissivity(jacket),
            "diameter": given / 1000 if given else steel_diameter(get("nps")),
            "thickness": None if thickness is None else thickness / 1000,
            "fluid": get("fluid_temperature_c"),
            "ambient": get("ambient_temperature_c"),
            "wind": get("wind_speed_m_s") or 0.0,
            "height": get("vertical_height_m") or None,
            "humidity": None if humidity is None else humidity / 100,
        }

    def _jacket_emissivity(self) -> Any:
        given = self.shown.get("emissivity")
        if not isinstance(given, str):
            return DEFAULT_EMISSIVITY if given is None else _emissivity(given)
        value = _emissivity(name := jacket_named(given))
        if name != given and self.shown.get("thickness_mm") != 0:
            self.notes.append(
                tr(
                    "The jacket {given!r} is taken as {name}, of emissivity {value:g}.",
                    given=given,
                    name=tr(name),
                    value=value,
                )
            )
        return value

    def _bare_emissivity(self, jacket: float) -> float:
        """The pipe's own, in case it is bare or is sized to no insulation."""
        own, given = self.shown.get("bare_emissivity"), self.shown.get("emissivity")
        if own is not None:
            return float(_emissivity(own))
        if given is None:
            return jacket
        if isinstance(given, str) or self.shown.get("thickness_mm") != 0:
            return BARE_EMISSIVITY
        if 0 < jacket < BRIGHT:
            self.notes.append(
                tr(
                    "The emissivity of {value:g} is used as the bare pipe's own. If it is the "
                    "jacket's, add {option} for dull steel.",
                    value=jacket,
                    option=set_option("bare_emissivity"),
                )
            )
        return jacket
