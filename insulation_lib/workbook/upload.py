"""A line list uploaded to a notebook: how it was read, menus to correct that, and the result."""

from functools import partial
from pathlib import PurePath
from typing import Any

import ipywidgets as widgets
import pandas as pd

from ..files.cells import letter
from ..files.line_columns import QUANTITIES, SETTINGS
from ..files.line_list import solve_reading
from ..files.options import with_unit
from ..files.reading import Reading
from ..files.writing import as_csv_file, as_xlsx, printable
from ..language import PORTUGUESE, current_language, phrase, tr
from ..physics.inputs import InputError
from .compare import show_table
from .downloads import Download
from .outputs import as_text, banner

_ALWAYS_SHOWN = {
    "fluid_temperature_c",
    "ambient_temperature_c",
    "material",
    "thickness_mm",
    "emissivity",
}
_UNDECIDED = "?"
_UNIT_NAMES = {("nps", "in"): phrase("inches"), ("nps", "mm"): "DN"}
_HOW = phrase(
    "If the list was read wrongly, correct it with the menus below. Where a message says --column, "
    "choose a column or a unit. Where it says --set, type a value."
)


def line_list_upload() -> widgets.Widget:
    """A button that takes a line list, shows how it was read, solves it, and offers the result.

    >>> line_list_upload()
    Run this cell to get a button that uploads a line list.
    """
    return _Upload()


class _Line(widgets.VBox):
    """One quantity: where it comes from, and the controls that change that."""

    def __init__(self, name: str, *controls: Any) -> None:
        self.name, self.words = name, widgets.HTML()
        for control, basis in zip(controls, (220, 110, 150), strict=False):
            control.layout = widgets.Layout(width="auto", flex=f"1 1 {basis}px", min_width="0")
        row = widgets.Box(controls, layout=widgets.Layout(flex_flow="row wrap"))
        super().__init__([self.words, row], layout=widgets.Layout(max_width="680px", flex="none"))
        self.add_class(f"line-list-{name}")

    def show(self, source: str, visible: bool) -> None:
        label = tr("sheet") if self.name == "sheet" else self.name
        self.words.value = (
            '<div style="line-height:1.3;margin-top:6px;overflow-wrap:anywhere">'
            f"<b>{label}</b>{': ' * bool(source)}{as_text(source)}</div>"
        )
        self.layout.display = None if visible else "none"


class _Upload(widgets.VBox):
    def __init__(self) -> None:
        self._name, self._content, self._filling = "", b"", False
        self._chosen: dict[str, str] = {}
        self._reading: Reading | None = None
        self._messages = ""
        button = widgets.FileUpload(
            accept=".csv,.xlsx,.xls,.ods,.txt,.tsv", description=tr("Upload a line list")
        )
        button.layout.width = "220px"
        button.observe(self._received, "value")
        self._status, self._left_out, self._result = (widgets.HTML() for _ in range(3))
        self._sheet = widgets.Dropdown()
        self._columns = {name: widgets.Dropdown() for name in QUANTITIES}
        self._units = {name: _unit_menu(name) for name in QUANTITIES}
        self._values = {name: _value_box(name) for name in (*QUANTITIES, *SETTINGS)}
        self._every = widgets.Checkbox(description=tr("Show every quantity"), indent=False)
        self._every.layout.width = "auto"
        self._lines = [
            _Line("sheet", self._sheet),
            *(_Line(n, self._columns[n], self._units[n], self._values[n]) for n in QUANTITIES),
            *(_Line(name, self._values[name]) for name in SETTINGS),
        ]
        self._form = widgets.VBox([*self._lines, self._every, self._left_out])
        self._form.layout.display = "none"
        self._sheet.observe(self._sheet_changed, "value")
        self._every.observe(lambda _: self._show_lines(), "value")
        for name in QUANTITIES:
            self._columns[name].observe(partial(self._column_changed, name), "value")
            self._units[name].observe(partial(self._column_changed, name), "value")
        for box in self._values.values():
            box.observe(lambda _: self._solve(), "value")
        super().__init__([button, self._status, self._form, self._result])

    def __repr__(self) -> str:
        return tr("Run this cell to get a button that uploads a line list.")

    def _received(self, change: Any) -> None:
        files = change["new"]
        if isinstance(files, dict):  # ipywidgets 7
            files = [{"name": name, **file} for name, file in files.items()]
        for file in files:
            self._name, self._content = printable(file["name"]), bytes(file["content"])
            self._filling, self._reading = True, None
            self._sheet.options = []
            for box in self._values.values():
                box.value = ""
            self._filling = False
            self._form.layout.display = "none"
            self._sheet_changed(None)

    def _sheet_changed(self, _: Any) -> None:
        if not self._filling:
            self._filling, self._chosen = True, {}
            for menu in self._units.values():
                menu.value = ""
            self._filling = False
            self._solve()

    def _column_changed(self, name: str, _: Any) -> None:
        if not self._filling:
            column = self._columns[name].value
            # A column holds one quantity, so the newest choice replaces an older one.
            self._chosen = {n: c for n, c in self._chosen.items() if not c or c != column}
            self._chosen[name] = column
            self._solve()

    def _solve(self) -> None:
        if self._filling:
            return
        self._status.value = banner(tr("Solving {file} ...", file=self._name), "plain")
        self._result.value = ""
        columns = {
            with_unit(name, unit) if (unit := self._units[name].value) else name: column
            for name, column in self._chosen.items()
            if column != _UNDECIDED
        }
        values = {name: box.value for name, box in self._values.items() if box.value.strip()}
        try:
            reading = Reading(self._content, self._sheet.value or None, None, columns, values)
            self._reading, self._messages = reading, " ".join(reading.problems)
            if reading.problems:
                self._status.value = _banners(reading.problems, "bad") + _banners(
                    [tr(_HOW)], "plain"
                )
            else:
                self._show_result(solve_reading(reading))
        except InputError as error:
            self._status.value = _banners([printable(str(error))], "bad")
        if self._reading:
            self._fill_menus(self._reading)
            self._show_lines()

    def _fill_menus(self, reading: Reading) -> None:
        table = reading.table
        columns = [
            (printable(f"{letter(place)}: {table.label(place)}")[:60], f"column {letter(place)}")
            for place, header in enumerate(table.headers)
            if header or place in table.filled
        ]
        self._filling = True
        if not self._sheet.options:
            names = [(printable(sheet.name), sheet.name) for sheet in reading.sheets]
            self._sheet.options = [(tr("Choose a sheet"), "")] * reading.sheet_is_in_doubt + names
            self._sheet.value = "" if reading.sheet_is_in_doubt else reading.sheet.name
        for name, menu in self._columns.items():
            found = reading.found.get(name)
            menu.options = [(tr("Choose a column"), _UNDECIDED), (tr("No column"), ""), *columns]
            menu.value = (
                f"column {letter(found.place)}" if found else self._chosen.get(name, _UNDECIDED)
            )
            self._units[name].disabled = not found or len(QUANTITIES[name].units) < 2
        self._filling = False

    def _show_lines(self) -> None:
        if not (reading := self._reading):
            return
        sheet, *others = self._lines
        sheet.show("", len(reading.sheets) > 1)
        for line in others:
            name = line.name
            source = reading.source_of(name) if name in QUANTITIES else ""
            in_use = source or name in (*_ALWAYS_SHOWN, *self._chosen) or self._values[name].value
            asked = name in self._messages or (name == "nps" and " dn=" in self._messages)
            line.show(source, bool(in_use or asked or self._every.value))
        self._left_out.value = _banners([reading.header_place(), *reading.left_out()], "plain")
        self._form.layout.display = None

    def _show_result(self, lines: pd.DataFrame) -> None:
        stem = tr("{name}-solved", name=PurePath(self._name).stem)
        links = [
            Download(f"{stem}.xlsx", as_xlsx({"lines": lines})),
            Download(f"{stem}.csv", as_csv_file(lines, current_language() == PORTUGUESE)),
        ]
        bad = int((lines["error"] != "").sum())
        columns = [
            "tag",
            "thickness_mm",
            "heat_flow_w_m",
            "surface_temperature_c",
            "notes",
            "error",
        ]
        # Rows with errors come first, since they are what the reader must act on.
        shown = lines.sort_values("error", key=lambda errors: errors == "", kind="stable").head(20)
        shown = shown.filter(columns).map(lambda x: printable(x) if isinstance(x, str) else x)
        self._messages = " ".join([*shown["error"], *shown["notes"]])
        summary = tr(
            "{file}: {solved} of {rows} rows solved.",
            file=self._name,
            solved=len(lines) - bad,
            rows=len(lines),
        )
        self._status.value = _banners([summary], "doubt" if bad else "good") + _banners(
            [tr(_HOW)], "plain"
        )
        self._result.value = (
            f"<p>{' · '.join(link._repr_html_() for link in links)}</p>"
            "<style>.line-list-result :is(th, td) {padding: 0.4em}</style>"  # for older Jupyter
            '<div class="jp-RenderedHTMLCommon line-list-result" '
            'style="line-height:1.3;overflow-x:auto">'
            f"{show_table(shown.set_index(shown.columns[0]))._repr_html_()}</div>"
        )


def _unit_menu(name: str) -> widgets.Dropdown:
    units = [
        (tr(_UNIT_NAMES.get((name, unit), unit)), unit) for unit in QUANTITIES[name].units if unit
    ]
    return widgets.Dropdown(options=[(tr("Unit as read"), ""), *units])


def _value_box(name: str) -> widgets.Widget:
    if name in SETTINGS:
        choices = [(tr(choice), choice) for choice in SETTINGS[name]]
        return widgets.Dropdown(options=[(tr("As read"), ""), *choices])
    unit = "".join(QUANTITIES[name].units[:1]) if name != "material" else ""
    hint = tr("{unit}, if empty", unit=unit) if unit else tr("Value, if empty")
    return widgets.Text(placeholder=hint, continuous_update=False)


def _banners(texts: list[str], tone: str) -> str:
    style = "overflow-wrap:anywhere;margin-top:4px"
    return "".join(banner(printable(text), tone, style) for text in texts)
