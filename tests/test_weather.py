"""EPW and INMET files, made here with made-up readings, as published and as saved again."""

import io
import re
from datetime import datetime, time, timedelta

import numpy as np
import openpyxl
import pandas as pd
import pytest

import insulation_lib as ins
from insulation_lib.files import load_table, read_weather

NEEDED = ["temperature", "relative_humidity", "wind_speed"]
MIDDLE = (
    "PRECIPITAÇÃO TOTAL, HORÁRIO (mm);P1;P2;P3;RADIACAO GLOBAL (Kj/m²);"
    "TEMPERATURA DO AR - BULBO SECO, HORARIA (°C);TEMPERATURA DO PONTO DE ORVALHO (°C);T1;T2;T3;T4;"
    "UMIDADE REL. MAX. NA HORA ANT. (AUT) (%);U2;UMIDADE RELATIVA DO AR, HORARIA (%);"
    "VENTO, DIREÇÃO HORARIA (gr);VENTO, RAJADA MAXIMA (m/s);VENTO, VELOCIDADE HORARIA (m/s);"
)


def inmet(old=False, state="PE", start=datetime(2020, 2, 28), hours=72, stamp=None, air=None):
    """The air is at 20,5 °C plus the hour in UTC. The second row has no humidity."""
    gap = "-9999" if old else ""
    stamp = stamp or ("%Y-%m-%d;%H:%M" if old else "%Y/%m/%d;%H%M UTC")
    lines = ["REGIÃO:;NE", f"UF:;{state}", "ESTAC?O:;EXEMPLO", "LATITUDE:;-8,05"]
    lines.append(("DATA (YYYY-MM-DD);HORA (UTC);" if old else "Data;Hora UTC;") + MIDDLE)
    for i in range(hours):
        t = start + timedelta(hours=i)
        sun, humidity = "3600" if t.hour == 15 else gap, gap if i == 1 else "80"
        dry_bulb = f"{20 + t.hour},5" if air is None else air
        lines.append(f"{t:{stamp}};0;1;1;1;{sun};{dry_bulb};9;9;9;9;9;99;9;{humidity};90;7;,2;")
    return "\n".join(lines) + "\n"


def epw(days=((1999, 1, 31), (1987, 2, 1)), air="{hour}.5", humidity=80, wind=2.5, cloud=3, sun=0):
    lines = ["LOCATION,Example,SP,BRA,made up,0,-23.6,-46.6,-3.0,800", "DESIGN CONDITIONS,0"]
    lines += ['COMMENTS 1,"Jan=1999;Feb=1987"', "DATA PERIODS,1,1,Data,Sunday,1/ 1,12/31"]
    for year, month, day in days:
        for hour in range(1, 25):
            row = [year, month, day, hour, 60, "?9?9", *[7] * 29]
            row[6], row[8], row[13] = air.format(hour=hour), humidity, sun
            row[21], row[23] = wind, cloud
            lines.append(",".join(map(str, row)))
    return "\n".join(lines) + "\n"


def read(text, **options):
    return read_weather(text.encode(), **options)


def workbook(rows):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(file)
    return file.getvalue()


@pytest.mark.parametrize("old", [False, True])
def test_inmet_is_moved_from_utc_and_keeps_its_gaps(old):
    year = read(inmet(old))
    assert len(year) == 72 and year.index[0] == datetime(2020, 2, 27, 21)
    noon = year.loc["2020-02-29 12:00"]
    assert noon[[*NEEDED, "global_irradiance"]].tolist() == pytest.approx([35.5, 0.8, 0.2, 1000])
    assert year[NEEDED].isna().sum().tolist() == [0, 1, 0] and year["cloud_cover"].isna().all()
    assert (year.attrs["place"], year.attrs["gaps"]) == ("EXEMPLO", 1)


@pytest.mark.parametrize(
    "state, offset, hour", [("AM", None, 20), ("AC", None, 19), ("PE", -2, 22)]
)
def test_time_zones(state, offset, hour):
    assert read(inmet(state=state), utc_offset=offset).index[0].hour == hour


def test_epw_hours_run_from_1_to_24_in_one_typical_year():
    year = read(epw(sun=450))
    assert len(year) == 48 and year.attrs["place"] == "Example"
    assert year.loc["2001-01-31 01:00"].tolist() == [1.5, 0.8, 2.5, 0.3, 450]
    assert year.loc["2001-02-01 00:00", "temperature"] == 24.5


@pytest.mark.parametrize(
    "days, first",
    [
        ([(2020, 2, 28), (2020, 2, 29), (2020, 3, 1)], 2020),
        ([(2020, 2, 28), (2020, 3, 1)], 2001),
        ([(1988, 2, 28), (1988, 2, 29), (1995, 3, 1)], 2000),
        ([(2018, 12, 31), (2019, 1, 1)], 2018),
    ],
)
def test_epw_leap_days_make_no_gap(days, first):
    year = read(epw(days))
    assert (len(year), year.index[0].year, year.attrs["gaps"]) == (24 * len(days), first, 0)


def test_a_typical_year_whose_january_follows_its_december_is_still_one_year():
    year = read(epw([(2005, 1, 1), (2004, 12, 31)]))
    assert len(year) == 8760 and year.index[0] == datetime(2001, 1, 1, 1)


def test_epw_missing_codes():
    year = read(epw(wind=999, cloud=99, sun=9999).replace(",3.5,7,80,", ",99.9,7,999,"))
    assert year.isna().sum().tolist() == [2, 2, 48, 48, 48]
    assert year.attrs["remarks"] == ["48 of 48 hours lack the temperature, humidity or wind."]


def test_humidity_in_a_frost_is_turned_from_over_water_to_over_ice():
    # At −10 °C the saturation pressures are 286.5 Pa over water and 259.9 Pa over ice.
    humidity = read(epw(air="-10", humidity=80))["relative_humidity"].iloc[0]
    assert humidity * ins.saturation_pressure(-10) == pytest.approx(0.8 * 286.5, rel=1e-3)
    assert read(epw(air="-10", humidity=98))["relative_humidity"].max() == 1


def test_a_skipped_hour_and_an_impossible_value_are_gaps():
    lines = inmet().splitlines()
    year = read("\n".join(lines[:10] + lines[11:]).replace(";43,5;", ";435;", 1))
    assert (len(year), year.attrs["gaps"]) == (72, 3)
    assert "such as 435 on line 28" in year.attrs["remarks"][0]


def as_cells(text):
    rows = [line.split(";") for line in text.splitlines()]
    for row in rows[5:]:
        row[:2] = datetime.fromisoformat(row[0]), time.fromisoformat(row[1])
        row[2:] = [float(cell.replace(",", ".")) for cell in row[2:-1]]
    return rows


@pytest.mark.parametrize(
    "saved",
    [
        inmet().encode("latin-1"),
        inmet().replace("\n", "\r\n").encode("utf-8-sig"),
        inmet().replace(";", "\t").encode("utf-16"),
        inmet(stamp="%d/%m/%Y;%H%M UTC").encode(),
        inmet(stamp="%m/%d/%y;%I:%M:%S %p").encode(),
        re.sub(r";0*(\d+) UTC", r";\1", inmet()).encode(),
        re.sub(r",(?=\d)", ".", inmet()).encode(),
        ("Meu arquivo\n\n" + inmet() + ";;;\nFonte: INMET\n").encode(),
        (inmet() + inmet().splitlines()[-1]).encode(),
        workbook(as_cells(inmet(old=True))),
    ],
    ids=range(10),
)
def test_inmet_saved_again(saved):
    pd.testing.assert_frame_equal(read_weather(saved), read(inmet()))


@pytest.mark.parametrize("form", ["%d/%m/%Y", "%m/%d/%Y"])
def test_days_and_months_are_told_apart_by_their_order(form):
    year = read(inmet(start=datetime(2021, 3, 4, 3), stamp=form + ";%H:%M"))
    assert (len(year), year.index[0]) == (72, datetime(2021, 3, 4))


@pytest.mark.parametrize(
    "saved",
    [
        epw().replace(",", ";").replace(".", ",").encode(),
        epw().replace("\n", ",,,\r\n").encode("utf-8-sig"),
        workbook([line] for line in epw().splitlines()),
        workbook(line.split(",") for line in epw().splitlines()),
    ],
    ids=range(4),
)
def test_epw_saved_again(saved):
    pd.testing.assert_frame_equal(read_weather(saved), read(epw()))


@pytest.mark.parametrize(
    "text, words",
    [
        (inmet(air=""), "EXEMPLO has no hour with both"),
        (inmet(old=True, air="-9999"), "EXEMPLO has no hour with both"),
        (inmet(hours=0), "no hour with both"),
        (epw(days=[]), "no hour with both"),
        (epw(air="99.9"), "Example has no hour with both"),
        (inmet(air="255"), "Check its unit"),
        (epw(humidity=0.8), "Check its unit"),
        (inmet(air="quente"), "Line 6, temperature: 'quente' is not a number"),
        (inmet().replace("UF:", "X:"), "time zone"),
        (inmet().replace("BULBO SECO", ""), "BULBO SECO"),
        (inmet().replace("0300 UTC", "0330 UTC"), "Line 9: .* whole hour"),
        (inmet().replace("0300 UTC", "0400 UTC"), "Line 10 gives other values"),
        (inmet().replace("2020/03/01", "2020/02/30"), "Line 54: .* not a date"),
        (epw().replace("1,31,24,", "1,31,0,"), "Line 28 .* from 1 to 24"),
        ("tag,size\n1,2\n", "neither an EPW"),
        ("", "neither an EPW"),
    ],
    ids=range(16),
)
def test_what_is_refused_is_named(text, words, tmp_path):
    (path := tmp_path / "my city.csv").write_text(text, "utf-8")
    with pytest.raises(ins.InputError, match=f"^my city.csv: .*{words}"):
        read_weather(path)


def test_the_miami_year_is_whole_and_in_the_readers_units():
    year = load_table("weather/miami")
    assert list(year) == list(read(epw())) and year.notna().all(axis=None)
    assert len(year) == 8760 and (np.diff(pd.to_datetime(year.index)) == pd.Timedelta("1h")).all()
    # The source's first row has 0200 tenths of °C, 073 %, 067 tenths of m/s and 03 tenths of sky.
    assert year.iloc[0].tolist() == [20, 0.73, 6.7, 0.3, 0]


@pytest.mark.parametrize("times_saved", [1, 2])
def test_inmet_saved_by_pandas_with_its_index(times_saved):
    text = pd.read_csv(io.StringIO(inmet()), sep=";", decimal=",", skiprows=4).to_csv()
    if times_saved == 2:
        text = pd.read_csv(io.StringIO(text)).to_csv()
    pd.testing.assert_frame_equal(read(text, utc_offset=-3), read(inmet()))
    with pytest.raises(ins.InputError, match="give utc_offset"):
        read(text)


def test_inmet_that_a_spreadsheet_split_at_commas():
    whole = read(inmet(state="AM"))
    rows = [line.split(",") for line in inmet(state="AM").splitlines()]
    padded = "\n".join(",".join(row) + "," * (12 - len(row)) for row in rows)
    for saved in (read_weather(workbook(rows)), read(padded)):
        pd.testing.assert_frame_equal(saved, whole)
        assert saved.attrs == whole.attrs
