"""A year of hourly weather, as a table that can be given directly to `Air`."""

from pathlib import Path

import numpy as np
import pandas as pd
from chemicals.iapws import iapws11_Psub, iapws95_Psat

from ..language import phrase, tr
from ..physics.inputs import KELVIN, InputError, Kind, single
from .sheets import Source
from .typed import not_a_number, split_number
from .weather_formats import Column, Station, read_station

# What each column can be, in the units that are returned. Sensors can read a little too high.
_POSSIBLE = {
    "temperature": (-90, 60),
    "relative_humidity": (0.011, 1.1),
    "wind_speed": (0, 75),
    "cloud_cover": (0, 1),
    "global_irradiance": (-20, 1500),
}
_IN_WORDS = {
    "temperature": phrase("temperature"),
    "relative_humidity": phrase("relative humidity"),
    "wind_speed": phrase("wind speed"),
    "cloud_cover": phrase("cloud cover"),
    "global_irradiance": phrase("global irradiance"),
}
_NEEDED = ["temperature", "relative_humidity", "wind_speed"]
_EMPTY = {"", "-", "null", "nan", "na", "n/a", "#n/a", "#n/d"}
_MOST_IMPOSSIBLE = 0.1  # of a column's values. More is a wrong unit, and not a faulty sensor
_COLDEST_WATER = -38  # °C, the end of the formulation for supercooled water
_LONGEST = pd.Timedelta(days=50 * 366)


def read_weather(path: Source, *, utc_offset: float | None = None) -> pd.DataFrame:
    """An EPW or INMET file, from its path or its bytes: one row an hour, in local standard time.

    The columns are `temperature` (°C), `relative_humidity` (a fraction, over ice below 0 °C),
    `wind_speed` (m/s), `cloud_cover` (the opaque fraction of the sky) and `global_irradiance`
    (W/m² on level ground, over the hour that ends at the row's time). A gap is NaN.

    `attrs` has the "place", the number of "gaps" (hours that lack any of the first three columns)
    and "remarks". `utc_offset`, in hours, replaces the time zone of an INMET station's state.

    >>> year = read_weather(b'''UF:;PE
    ... Data;Hora UTC;BULBO SECO;UMIDADE RELATIVA DO AR;VENTO, VELOCIDADE
    ... 2021/01/01;1500 UTC;30,1;57;2,9
    ... 2021/01/01;1700 UTC;29,4;61;,8''')
    >>> year.index.hour.tolist(), year["wind_speed"].tolist(), year.attrs["gaps"]
    ([12, 13, 14], [2.9, nan, 0.8], 1)
    """
    if utc_offset is not None:
        utc_offset = single("utc_offset", utc_offset, Kind("h", -12, 14, phrase("Brasília is -3.")))
    try:
        return _table(read_station(path, utc_offset))
    except InputError as error:
        name = Path(path).name if isinstance(path, str | Path) else tr("The weather file")
        raise InputError(f"{name}: {error}") from None


def _table(station: Station) -> pd.DataFrame:
    remarks: list[str] = []
    table = pd.DataFrame(np.nan, station.times, list(_POSSIBLE))
    for name, column in station.columns.items():
        table[name] = _numbers(name, column, station, remarks)
    if table[["temperature", "relative_humidity"]].dropna().empty:
        fault = (
            phrase("{place} has no hour with both a temperature and a humidity.")
            if station.place
            else phrase("It has no hour with both a temperature and a humidity.")
        )
        advice = tr("Choose another year or another station.")
        raise InputError(f"{tr(fault, place=station.place)} {advice}")
    table = _hourly(table, station)
    humidity = table["relative_humidity"] * table["temperature"].map(_water_over_ice)
    table["relative_humidity"] = humidity.clip(upper=1)
    table["global_irradiance"] = table["global_irradiance"].clip(lower=0)
    gaps = int(table[_NEEDED].isna().any(axis=1).sum())
    if gaps:
        remarks.append(
            tr(
                "{gaps} of {total} hours lack the temperature, humidity or wind.",
                gaps=gaps,
                total=len(table),
            )
        )
    table.attrs = {"place": station.place, "gaps": gaps, "remarks": remarks}
    return table


def _numbers(name: str, column: Column, station: Station, remarks: list[str]) -> np.ndarray:
    texts, words = station.texts(column), tr(_IN_WORDS[name])
    decimal = "," if any("," in text for text in texts) else "."
    read: dict[str, float] = {}
    for (line, _), text in zip(station.rows, texts, strict=True):
        if text not in read:
            try:
                read[text] = _number(text, decimal)
            except InputError as error:
                raise InputError(
                    tr("Line {line}, {quantity}: {error}", line=line, quantity=words, error=error)
                ) from None
    values = np.array([read[text] for text in texts], dtype=float)
    values[(values == -9999) | (values >= column.missing)] = np.nan
    values /= column.per_unit
    low, high = _POSSIBLE[name]
    if (impossible := (values < low) | (values > high)).any():
        at = int(impossible.argmax())
        found = tr(
            "The {quantity} is impossible in {count} of the rows, such as {text} on line {line}.",
            quantity=words,
            count=impossible.sum(),
            text=texts[at],
            line=station.rows[at][0],
        )
        if name in _NEEDED and impossible.sum() > _MOST_IMPOSSIBLE * np.isfinite(values).sum():
            raise InputError(f"{found} {tr('Check its unit and its decimal mark.')}")
        remarks.append(f"{found} {tr('Those values are read as gaps.')}")
    return np.where(impossible, np.nan, values)


def _number(text: str, decimal: str) -> float:
    if text.casefold() in _EMPTY:
        return np.nan
    number, rest = split_number(text, decimal)
    if rest not in ("", "%"):
        raise not_a_number(text)
    return number


def _hourly(table: pd.DataFrame, station: Station) -> pd.DataFrame:
    """In order, with a row of NaN for each hour that the file skips."""
    fresh = ~table.reset_index().duplicated().to_numpy()
    table, lines = table[fresh], np.array([line for line, _ in station.rows])[fresh]
    if (repeated := table.index.duplicated()).any():
        raise InputError(
            tr(
                "Line {line} gives other values for an hour that the file already has. Keep one "
                "row for each hour.",
                line=lines[repeated][0],
            )
        )
    if table.index.max() - table.index.min() > _LONGEST:
        first, last = lines[table.index.argmin()], lines[table.index.argmax()]
        raise InputError(
            tr(
                "Lines {first} and {last} are over 50 years apart. Check their dates.",
                first=first,
                last=last,
            )
        )
    return table.sort_index().asfreq(pd.Timedelta(hours=1)).rename_axis("time")


def _water_over_ice(temperature: float) -> float:
    """Stations give humidity over liquid water even below 0 °C. The library uses ice."""
    if not temperature < 0:
        return 1.0
    kelvin = max(temperature, _COLDEST_WATER) + KELVIN
    return iapws95_Psat(kelvin) / iapws11_Psub(kelvin)
