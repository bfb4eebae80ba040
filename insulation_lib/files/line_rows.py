"""One row of a line list, as checked inputs."""

import re
from collections.abc import Callable
from functools import lru_cache
from typing import Any

from ..physics.catalogue import as_emissivity, insulations, material
from ..physics.humidity import vapour_pressure
from ..physics.inputs import (
    DIFFERENCE,
    InputError,
    checked,
)
from ..physics.pipes import Pipe, nominal_inches
from .cells import as_text
from .line_columns import KINDS, LIMITS
from .tables import UserTable, surplus
from .typed import AmbiguousError, convert

DEFAULT_EMISSIVITY = 0.9
_NOMINAL_MM = {round(25.4 * n, 2): n for n in (0.5, 0.75, 1, 1.25, 1.5, 2, 2.5, 3, 5, 6, 8, 10, 12)}

_DN = {15, 20, 25, 32, 40, 50, 65, 80, 100, 125, 150, 200, 250, 300, 350, 400, 450, 500, 600}
_NOTHING = re.compile(r"(?i)[-–—]+|n/?a|none|nenhum|bare|sem isolamento")


class Row:
    """`shown` has each known cell in our units, or as typed if bad. `inputs` are for solving."""

    def __init__(self, table: UserTable, number: int, cells: list[Any]) -> None:
        self.number, self._table, self._cells = number, table, cells
        self.shown: dict[str, Any] = {}
        self.errors: list[str] = []
        self.notes: list[str] = []
        self.inputs: dict[str, Any] = {}
        self.limits: dict[str, float] = {}
        if too_many := surplus(table, cells):
            self.shown = {name: self._as_typed(name, doubtful=True) for name in table.found}
            self.fail(too_many)
            return
        for name in table.found:
            if name in KINDS:
                self._read(name)
        if not self.errors:
            self._combine()

    def fail(self, message: str, column: str = "") -> None:
        self.errors.append(f"{self._table.locate(self.number, column)}: {message}")

    def _read(self, name: str) -> None:
        reader: Callable[[str], Any] = getattr(self, f"_read_{name}", self._read_number)
        cell = self._cells[self._table.found[name].place]
        # A dash is an empty cell. As a thickness it could mean either "bare" or "size it".
        if name not in ("tag", "thickness_mm") and type(cell) is str and _NOTHING.fullmatch(cell):
            self.shown[name] = None
            return
        try:
            self.shown[name] = reader(name)
        except InputError as error:
            self.shown[name] = self._as_typed(name, doubtful=isinstance(error, AmbiguousError))
            self.fail(str(error), name)

    def _as_typed(self, name: str, doubtful: bool) -> Any:
        """A refused cell, marked so that it cannot pass for a good one if our output is read."""
        place, unit = self._table.found[name]
        cell = self._cells[place]
        if name == "tag" or not re.fullmatch(r"[-+−]?[\d.,/ ]+", text := as_text(cell)):
            return cell
        return f"{'? ' * doubtful}{text} {unit or ''}".strip() if doubtful or unit else cell

    def _read_tag(self, name: str) -> str:
        return as_text(self._cells[self._table.found[name].place])

    def _read_number(self, name: str) -> float | None:
        number, kind = self._table.number(self._cells, name), KINDS[name]
        assert kind is not None
        return None if number is None else checked(name, float(f"{number:.12g}"), kind)

    def _read_dew_point_margin_k(self, name: str) -> float | None:
        # A difference: 1 °C of margin is 1 K, and not 274.15.
        unit = self._table.found[name].unit
        if (margin := self._table.number(self._cells, name)) is None:
            return None
        return checked(name, round(margin - (convert(0, unit, "K") if unit else 0), 9), DIFFERENCE)

    def _read_nps(self, name: str) -> float | None:
        if (cell := self._table.cell(self._cells, name)) == "":
            return None
        if (unit := self._table.found[name].unit) and unit.lower() in ("mm", "cm", "m"):
            raise InputError(
                "a nominal size is in inches. For millimetres, give the outer diameter."
            )
        inches = nominal_inches(as_text(cell))
        header = self._table.headers[self._table.found[name].place]
        if inches in _DN and not re.search('(?i)nps|\\bin|pol|["”″]', f"{header} {cell} {unit}"):
            doubt = (
                f"Size {inches:g} is read as inches. For DN {inches:g}, give the outer diameter."
            )
            if inches not in (20, 32):  # the two that are also common sizes in inches
                raise InputError(doubt)
            self.notes.append(doubt)
        _outer_diameter(inches)
        return inches

    def _read_relative_humidity_pct(self, name: str) -> float | None:
        percent = self._read_number(name)
        if percent and percent <= 1 and "%" not in str(self._table.cell(self._cells, name)):
            raise InputError(
                f"{percent:g} could be {100 * percent:g} % or {percent:g} %. Write the % sign."
            )
        return percent

    def _read_material(self, name: str) -> Any:
        shown = self._name_or_number(name, _material)
        if isinstance(shown, float) and shown > 1:
            self.notes.append(
                f"The material is read as k = {shown:g} W/(m·K), which insulates little."
            )
        return shown

    def _read_emissivity(self, name: str) -> Any:
        return self._name_or_number(name, _emissivity)

    def _name_or_number(self, name: str, look_up: Callable[[str], Any]) -> Any:
        cell = self._table.cell(self._cells, name)
        if isinstance(cell, str) and cell[:1].isalpha():
            self.inputs[name] = look_up(cell)
            return cell
        self.inputs[name] = self._read_number(name)
        return self.inputs[name]

    def _combine(self) -> None:
        """Apply the defaults, and the checks that need more than one cell."""
        get = self.shown.get
        thickness, humidity = get("thickness_mm"), get("relative_humidity_pct")
        needed = ["fluid_temperature_c", "ambient_temperature_c"] + ["material"] * (thickness != 0)
        for name in needed:
            if get(name) is None:
                self.fail("it is empty, and is needed.", name)
        if thickness != 0 and isinstance(get("material"), str) and _is_wall(get("material")):
            self.fail(
                f"{get('material')} is a pipe's material. Head the insulation's column "
                "'Insulation material', or give a conductivity.",
                "material",
            )
        diameter = self._diameter()
        if self.errors:
            return
        self.limits = {
            limit: self.shown[name] for name, limit in LIMITS.items() if get(name) is not None
        }
        fluid, ambient = self.shown["fluid_temperature_c"], self.shown["ambient_temperature_c"]
        if humidity is None and "dew_point_margin" in self.limits:
            self.fail("it needs a relative_humidity_pct.", "dew_point_margin_k")
        if humidity is not None and thickness is None and fluid < ambient:
            self.limits.setdefault("dew_point_margin", 0.0)
        if humidity and ambient > 99:
            try:
                vapour_pressure(ambient, humidity / 100)
            except InputError as error:
                self.fail(str(error), "ambient_temperature_c")
        if thickness is None and not self.limits:
            self.fail(
                "there is no thickness and no limit to size it to. Give thickness_mm (0 for a bare "
                "pipe), max_surface_temperature_c, max_heat_flux_w_m2 or, on a cold line, "
                "relative_humidity_pct."
            )
        if thickness and thickness < 5:
            self.notes.append(f"The thickness is only {thickness:g} mm. Is it in inches or metres?")
        emissivity = self.inputs.get("emissivity")
        self.inputs = {
            "material": self.inputs.get("material") or 1.0,  # any will do at zero thickness
            "emissivity": DEFAULT_EMISSIVITY if emissivity is None else emissivity,
            "diameter": diameter,
            "thickness": None if thickness is None else thickness / 1000,
            "fluid": fluid,
            "ambient": ambient,
            "wind": get("wind_speed_m_s") or 0.0,
            "humidity": None if humidity is None else humidity / 100,
        }

    def _diameter(self) -> float | None:
        given, size = self.shown.get("outer_diameter_mm"), self.shown.get("nps")
        real = None if size is None else _outer_diameter(size)
        if given is None:
            if real is None:
                self.fail("the pipe has no size. Give outer_diameter_mm or nps.")
            return real
        if real is not None and abs(given / 1000 / real - 1) > 0.01:
            self.fail(
                f"nps {size:g} is {1000 * real:g} mm across, not {given:g}.", "outer_diameter_mm"
            )
        elif inches := _NOMINAL_MM.get(round(given, 2)):
            self.notes.append(
                f"{given:g} mm is exactly {inches:g} in. If that is a nominal size, the pipe is "
                f"{1000 * _outer_diameter(inches):g} mm across: give it as nps."
            )
        return given / 1000


def _remembered(work: Callable[[Any], Any]) -> Callable[[Any], Any]:
    """Cache answers and refusals alike: a long list repeats both."""

    @lru_cache(maxsize=1024)
    def outcome(key: Any) -> tuple[Any, str]:
        try:
            return work(key), ""
        except InputError as error:
            return None, str(error)

    def answer(key: Any) -> Any:
        value, refusal = outcome(key)
        if refusal:
            raise InputError(refusal)
        return value

    return answer


_material, _emissivity = _remembered(material), _remembered(as_emissivity)
_is_wall = _remembered(lambda name: material(name).name not in {m.name for m in insulations()})
_outer_diameter = _remembered(lambda inches: Pipe.nominal(inches).outer_diameter)
