"""Where an EPW file and an INMET station file keep their times and their readings."""

import re
from calendar import isleap
from contextlib import suppress
from datetime import datetime, timedelta
from itertools import pairwise
from math import inf
from typing import Any, NamedTuple

import pandas as pd

from ..language import tr
from ..physics.inputs import InputError, plain
from .cells import as_text
from .sheets import HEADER_WITHIN, Source, read_sheets

Lines = list[tuple[int, list[Any]]]


class Column(NamedTuple):
    """A column's place, how many of its units make one of ours, and its code for a gap."""

    place: int
    per_unit: float = 1
    missing: float = inf


class Station(NamedTuple):
    """The rows of readings, each with its number in the file, and the local time of each."""

    place: str
    times: pd.DatetimeIndex
    rows: Lines
    columns: dict[str, Column]

    def texts(self, column: Column) -> list[str]:
        return [_text(row, column.place) for _, row in self.rows]


_EPW = {
    "temperature": Column(6, 1, 99.9),
    "relative_humidity": Column(8, 100, 999),
    "wind_speed": Column(21, 1, 999),
    "cloud_cover": Column(23, 10, 99),
    "global_irradiance": Column(13, 1, 9999),
}
# Words that every generation of INMET's header has, and the units: %, and kJ/m² in an hour.
_INMET = {
    "temperature": ("bulbo seco", 1),
    "relative_humidity": ("umidade relativa do ar", 100),
    "wind_speed": ("velocidade", 1),
    "global_irradiance": ("radiacao", 3.6),
}
_BRASILIA = -3
_WEST_OF_BRASILIA = {"ac": -5, "am": -4, "ms": -4, "mt": -4, "ro": -4, "rr": -4}
_DATE_FORMS = ("%Y/%m/%d", "%d/%m/%Y", "%m/%d/%Y", "%d/%m/%y", "%m/%d/%y")
_HOUR = re.compile(r"(\d\d?)(?:00|:00|:00:00|h|h00)?\s*(utc|am|pm)?")
_DATE_AND_HOUR = re.compile(r"data( \(.{10}\))?;hora[^\w;]+utc\W*")
_MOST_INDEX_COLUMNS = 3
_TYPICAL_YEAR, _TYPICAL_LEAP_YEAR = 2001, 2000


def read_station(source: Source, utc_offset: float | None) -> Station:
    for sheet in read_sheets(source, score=_is_header):
        rows = sheet.read().rows
        if not any(_is_header(row) for _, row in rows[:HEADER_WITHIN]):
            rows = _split(rows)
        for at, (_, row) in enumerate(rows[:HEADER_WITHIN]):
            if _is_header(row):
                if (start := _date_column(row)) is not None:
                    table = [(line, cells[start:] or [""]) for line, cells in rows[at + 1 :]]
                    return _inmet(rows[:at], row[start:], table, utc_offset)
                if utc_offset is not None:
                    raise InputError(
                        tr("An EPW file is in local time already. Leave utc_offset out.")
                    )
                return _epw(row, rows[at + 1 :])
    raise InputError(
        tr(
            "It is neither an EPW file, which starts with LOCATION, nor an INMET station file, "
            "which "
            "has the columns Data and Hora UTC. If it came in a .zip, extract it first."
        )
    )


def _split(rows: Lines) -> Lines:
    """A spreadsheet that expects another delimiter leaves each line whole, or cuts it at commas."""
    text = "\n".join(",".join(map(as_text, row)).rstrip(",") for _, row in rows)
    return read_sheets(text.encode(), score=_is_header)[0].read().rows


def _is_header(row: list[Any]) -> bool:
    return _date_column(row) is not None or (_word(row, 0) == "location" and len(row) > 1)


def _date_column(row: list[Any]) -> int | None:
    """Where INMET's header starts, if this row is one. pandas saves its index to the left of it."""
    for place in range(_MOST_INDEX_COLUMNS + 1):
        dated = _text(row, place)[:4].casefold() == "data"
        if dated and _DATE_AND_HOUR.fullmatch(f"{_word(row, place)};{_word(row, place + 1)}"):
            return place
    return None


def _text(row: list[Any], place: int) -> str:
    return as_text(row[place]) if place < len(row) else ""


def _word(row: list[Any], place: int) -> str:
    return plain(_text(row, place))


def _epw(location: list[Any], rows: Lines) -> Station:
    start = next((i for i, (_, row) in enumerate(rows) if _word(row, 0)[:1].isdigit()), len(rows))
    rows = [(line, row) for line, row in rows[start:] if not _is_footnote(row)]
    stamps = []
    for line, row in rows:
        try:
            year, month, day, hour = (int(float(as_text(c).replace(",", "."))) for c in row[:4])
            datetime(_TYPICAL_LEAP_YEAR, month, day, hour - 1)
        except (ValueError, OverflowError):
            raise InputError(
                tr(
                    "Line {line} does not start with a year, a month, a day and an hour from 1 to "
                    "24.",
                    line=line,
                )
            ) from None
        stamps.append((year, month, day, hour))
    leap_day = any(stamp[1:3] == (2, 29) for stamp in stamps)
    typical = _TYPICAL_LEAP_YEAR if leap_day else _TYPICAL_YEAR
    real = _follow_the_calendar(stamps)
    # Hour 1 is read at 01:00, and hour 24 at the midnight that ends its day.
    times = [datetime(y if real else typical, m, d) + timedelta(hours=h) for y, m, d, h in stamps]
    return Station(as_text(location[1]), pd.DatetimeIndex(times), rows, _EPW)


def _follow_the_calendar(stamps: list[tuple[int, int, int, int]]) -> bool:
    """Whether the years can be kept. A typical year takes each month from a different one."""
    days = list(dict.fromkeys(stamp[:3] for stamp in stamps))
    if any(not 1900 <= y <= 2200 or ((m, d) == (2, 29) and not isleap(y)) for y, m, d in days):
        return False
    for one, other in pairwise(days):
        new_year = (other[0] - one[0], one[1], other[1]) == (1, 12, 1)
        skips_leap_day = isleap(one[0]) and (one[1:], other[1:]) == ((2, 28), (3, 1))
        if skips_leap_day or (one[0] != other[0] and not new_year):
            return False
    return True


def _inmet(above: Lines, header: list[Any], rows: Lines, utc_offset: float | None) -> Station:
    # A spreadsheet that took the comma for the delimiter pads each line with commas.
    pairs = (pair for _, row in above for pair in pairwise(map(as_text, row)))
    facts = {plain(key).rstrip(": "): value.rstrip(",") for key, value in pairs}
    if utc_offset is None:
        if not facts.get("uf"):
            raise InputError(
                tr(
                    "It has no line 'UF:' with the station's state, so its time zone is not known. "
                    "Put the line back, or give utc_offset."
                )
            )
        utc_offset = _WEST_OF_BRASILIA.get(plain(facts["uf"]), _BRASILIA)
    columns = {}
    for name, (words, per_unit) in _INMET.items():
        if places := [i for i in range(len(header)) if words in _word(header, i)]:
            columns[name] = Column(places[0], per_unit)
        elif name != "global_irradiance":
            raise InputError(
                tr(
                    "No column has {words!r} in its header. Restore that column.",
                    words=words.upper(),
                )
            )
    rows = [(line, row) for line, row in rows if not (_is_footnote(row) or _is_header(row))]
    hours = [_hour(line, row) + utc_offset for line, row in rows]
    times = pd.DatetimeIndex(_dates(rows)) + pd.to_timedelta(hours, unit="h")
    # Some years spell ESTAÇÃO with a question mark.
    place = next((value for key, value in facts.items() if key.startswith("esta")), "")
    return Station(place, times, rows, columns)


def _is_footnote(row: list[Any]) -> bool:
    return len(row) - row.count("") <= 1 and not _word(row, 0)[:1].isdigit()


def _hour(line: int, row: list[Any]) -> int:
    text = _word(row, 1)
    # A spreadsheet turns 0100 into 100.
    match = _HOUR.fullmatch(text.zfill(4) if text.isdigit() and len(text) > 2 else text)
    if not match or int(match[1]) > 23:
        raise InputError(
            tr(
                "Line {line}: {text!r} is not a whole hour, such as 1500 UTC or 15:00.",
                line=line,
                text=text,
            )
        )
    hour = int(match[1])
    return hour % 12 + 12 * (match[2] == "pm") if match[2] in ("am", "pm") else hour


def _dates(rows: Lines) -> list[datetime]:
    """In the one form that fits every row. If two fit, the shorter span of days is used."""
    texts = [re.sub(r"[-.]", "/", re.split("[ T]", as_text(row[0]))[0]) for _, row in rows]
    distinct, readings = set(texts), []
    for form in _DATE_FORMS:
        reading = {}
        for text in distinct:
            with suppress(ValueError):
                if 1900 <= (day := datetime.strptime(text, form)).year <= 2200:
                    reading[text] = day
        span = max(reading.values()) - min(reading.values()) if reading else timedelta()
        readings.append((-len(reading), span, reading))
    best = min(readings, key=lambda merit: merit[:2])[2]
    for (line, row), text in zip(rows, texts, strict=True):
        if text not in best:
            raise InputError(
                tr(
                    "Line {line}: {text!r} is not a date, or not in the form of the others. Write "
                    "them all as 2021/12/31.",
                    line=line,
                    text=as_text(row[0]),
                )
            )
    return [best[text] for text in texts]
