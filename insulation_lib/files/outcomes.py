"""A column's cells as values, or as refusals that name the option which would settle them."""

import difflib
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from ..language import tr
from ..physics.catalogue import insulations, jackets
from ..physics.inputs import InputError
from .cells import as_text
from .line_cells import (
    UnitError,
    UnknownNameError,
    is_ambient,
    is_dash,
    is_pipe_material,
    is_purpose,
    read_cell,
    says_bare,
)
from .line_columns import QUANTITIES, SETTINGS
from .options import either, no_column_option, replacing_option, set_option
from .reading import Reading
from .typed import AmbiguousError, same_unit


class Outcome(NamedTuple):
    """A cell's value in our unit; or, with an `error`, the cell as it is written back."""

    value: Any
    error: str = ""


def outcomes_of(reading: Reading, name: str) -> Iterator[Outcome]:
    """A column's cells, each different one read only once."""
    known: dict[tuple[type, Any], Outcome] = {}
    for cell in reading.table.column(reading.found[name].place):
        if (key := (type(cell), cell)) not in known:
            known[key] = _outcome(reading, name, cell)
        yield known[key]


def _outcome(reading: Reading, name: str, cell: Any) -> Outcome:
    if name == "tag":
        return Outcome(as_text(cell))
    if says_bare(cell) and name != "nps":
        return Outcome(0.0 if name == "thickness_mm" else None)
    if cell == "" or is_dash(cell) or (name == "material" and is_purpose(cell)):
        return Outcome(None)
    if name == "fluid_temperature_c" and is_ambient(cell):
        return Outcome(cell)
    unit = reading.found[name].unit
    try:
        return Outcome(read_cell(name, cell, unit, reading.decimal))
    except AmbiguousError as error:
        marks = either(set_option("decimal_mark", mark) for mark in SETTINGS["decimal_mark"])
        mend = tr("Or give the decimal mark: {options}", options=marks)
        return Outcome(as_typed(cell, unit, True), f"{error} {mend}")
    except InputError as error:
        said, units = [str(error)], QUANTITIES[name].units
        if isinstance(error, UnitError) and len(units) > 1:
            other = units[1] if same_unit(unit or units[0], units[0]) else units[0]
            mend = reading.option(name, other)
            said.append(
                tr("If the column is in another unit, give it, as in {option}", option=mend)
            )
        elif isinstance(error, UnknownNameError) and name in ("material", "emissivity"):
            return Outcome(cell, " ".join(_unknown_name(name, as_text(cell))))
        elif isinstance(error, UnknownNameError) and QUANTITIES[name].example:
            mend = replacing_option(name)
            said.append(tr("To use one value in place of the column, add {option}", option=mend))
        # Beside its unit, a doubtful 0.85 would be read again as a sure 0.85 %.
        doubtful = _is_accepted(name, as_typed(cell, unit, False))
        return Outcome(as_typed(cell, unit, doubtful), " ".join(said))


def _is_accepted(name: str, cell: Any) -> bool:
    try:
        read_cell(name, cell, "", None)
    except InputError:
        return False
    return True


def _unknown_name(name: str, text: str) -> Iterator[str]:
    """Another material would give another result, so the value of this one is asked for."""
    entries = insulations() if name == "material" else ()
    names = [tr(known) for known in [entry.name for entry in entries] or jackets()]
    aliases = [alias for entry in entries for alias in entry.aliases]
    yield tr("{name} = {text!r} is not known.", name=name, text=text)
    for near in difflib.get_close_matches(text.lower(), names + aliases, 1, 0.8):
        yield tr("Did you mean {name!r}?", name=near)
    listed = ", ".join(names)
    if name == "emissivity":
        yield tr("Write its emissivity in the cell, or one of: {names}.", names=listed)
        yield tr("If the column is not the jacket's, add {option}", option=no_column_option(name))
        return
    yield tr("Write its conductivity in W/(m·K) in the cell, or one of: {names}.", names=listed)
    if is_pipe_material(text) or len(text) < 4:
        mend = replacing_option(name)
        yield tr("If the column holds codes or the pipe's material, add {option}", option=mend)


def as_typed(cell: Any, unit: str, doubtful: bool) -> Any:
    """A refused cell, marked so that it cannot pass for a good one if our output is read."""
    if not re.fullmatch(r"[-+−]?[\d.,/ ]+", text := as_text(cell)):
        return cell
    return f"{'? ' * doubtful}{text} {unit}".strip() if doubtful or unit else cell
