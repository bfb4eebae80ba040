"""Columns that are known by their cells, because leaving them out would change the result."""

import re
from collections.abc import Collection
from typing import Any, NamedTuple

from ..physics.inputs import plain
from .cells import as_text
from .headers import Lines, words_of
from .line_cells import is_dash, is_jacket, is_pipe_material, jacket_named, says_bare
from .sizes import COPPER, PLASTIC

_MOST_NAMES = 200  # a column with more holds tags or measurements
_YES = {"y", "yes", "s", "sim", "x", "true", "verdadeiro"}
_NO = {"false", "falso"}
_INSULATED = {"insulation", "insulated", "isolado", "isolada"}
# "number" is what the N of "Y/N" comes to.
_ASKING = {*_YES, "number", "nao", "is", "required", "req", "reqd", "requer", "com", "possui"}
_COVER = {"jacket", "capa", "protecao", "acabamento", "finish", "cover", "covering"}
_ANOTHER_THING = {"fluid", "service", "tracing", "paint", "input"}
_TAG = re.compile(r"(?i)\b(cu|pex)-\w*\d")
_TUBE_WORDS = re.compile(r"\b(tub[eo]|tubing|pipe|de|acr|astm|classe?|type|tipo|[a-z]|pn ?\d+)\b")


class Content(NamedTuple):
    """The quantity that a column's cells hold. Unless the header agrees, the user is asked."""

    name: str
    header_agrees: bool


def content_of(lines: Lines, cells: Collection[Any]) -> Content | None:
    words = words_of(lines)
    texts = [as_text(cell) for cell in cells if not is_dash(cell)]
    if not 0 < len(texts) <= _MOST_NAMES or words & _ANOTHER_THING:
        return None
    if words & _INSULATED and words <= _INSULATED | _ASKING:
        answers = all(plain(text) in _YES or says_no(text) for text in texts)
        return Content("insulated", True) if answers else None
    if words & _COVER and "pipe" not in words:
        agrees = words <= _COVER | {"insulation", "material", "type", "outer", "externa"}
        return Content("emissivity", agrees) if any(map(jacket_named, texts)) else None
    if words - {"type"} == {"pipe"}:
        names = [text for text in texts if not _TAG.search(text)]
        tubes = any(kind.search(name) for name in names for kind in (COPPER, PLASTIC))
        return Content("pipe_material", True) if tubes else None
    if any(map(_is_tube, texts)):
        return None if words & _INSULATED else Content("pipe_material", False)
    # "Inox" or "Aluminium" alone could as well be the pipe.
    if "pipe" not in words and any(is_jacket(t) and not is_pipe_material(t) for t in texts):
        return Content("emissivity", False) if all(map(_is_jacket_or_none, texts)) else None
    return None


def says_no(cell: Any) -> bool:
    return says_bare(cell) or plain(as_text(cell)) in _NO


def _is_jacket_or_none(text: str) -> bool:
    return says_bare(text) or bool(jacket_named(text))


def _is_tube(text: str) -> bool:
    """True of "Cobre classe E". The tag "CU-101" and the fluid "copper sulphate" are not."""
    rest, found = PLASTIC.subn("", text) if PLASTIC.search(text) else COPPER.subn("", text)
    return bool(found) and not re.search(r"\w", _TUBE_WORDS.sub("", plain(rest)))
