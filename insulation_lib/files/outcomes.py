"""A column's cells as values, or as refusals that name the option which would settle them."""

import difflib
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from ..physics.catalogue import insulations, jackets
from ..physics.inputs import InputError
from .cells import as_text
from .line_cells import (
    AMBIENT,
    UnitError,
    is_dash,
    is_pipe_material,
    is_purpose,
    read_cell,
    says_bare,
)
from .line_columns import QUANTITIES
from .options import option, replacing_option, set_option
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
    if name == "fluid_temperature_c" and isinstance(cell, str) and AMBIENT.fullmatch(cell):
        return Outcome(cell)
    unit = reading.found[name].unit
    try:
        return Outcome(read_cell(name, cell, unit, reading.decimal))
    except AmbiguousError as error:
        marks = " or ".join(set_option("decimal_mark", mark) for mark in ("point", "comma"))
        return Outcome(as_typed(cell, unit, True), f"{error} Or give the decimal mark: {marks}")
    except InputError as error:
        mend, units = "", QUANTITIES[name].units
        if isinstance(error, UnitError) and len(units) > 1:
            other = units[1] if same_unit(unit or units[0], units[0]) else units[0]
            mend = (
                f" If the column is in another unit, give it, as in {reading.option(name, other)}"
            )
        elif "is not known" in str(error) and name in ("material", "emissivity"):
            return Outcome(cell, _unknown_name(name, as_text(cell)))
        elif "is not known" in str(error) and QUANTITIES[name].example:
            mend = f" To use one value in place of the column, add {replacing_option(name)}"
        return Outcome(as_typed(cell, unit, False), f"{error}{mend}")


def _unknown_name(name: str, text: str) -> str:
    """Another material would give another result, so the value of this one is asked for."""
    if name == "emissivity":
        wanted, names = "emissivity", list(jackets())
    else:
        wanted, names = "conductivity in W/(m·K)", [entry.name for entry in insulations()]
    said = f"{name} = {text!r} is not known."
    aliases = [alias for entry in insulations() for alias in entry.aliases if name == "material"]
    for near in difflib.get_close_matches(text.lower(), names + aliases, 1, 0.8):
        said += f" Did you mean {near!r}?"
    said += f" Write its {wanted} in the cell, or one of: {', '.join(names)}."
    if name == "material" and (is_pipe_material(text) or len(text) < 4):
        said += f" If the column holds codes or the pipe's material, add {replacing_option(name)}"
    elif name == "emissivity":
        said += f" If the column is not the jacket's, add {option('--column', f'{name}=')}"
    return said


def as_typed(cell: Any, unit: str, doubtful: bool) -> Any:
    """A refused cell, marked so that it cannot pass for a good one if our output is read."""
    if not re.fullmatch(r"[-+−]?[\d.,/ ]+", text := as_text(cell)):
        return cell
    return f"{'? ' * doubtful}{text} {unit}".strip() if doubtful or unit else cell
