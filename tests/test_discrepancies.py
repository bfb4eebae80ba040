"""What we say of the five publications must be fair, and its numbers right.

The numbers are worked here from the publications' inputs, with none of the library's physics.
"""

import re
from math import log, pi

import nbformat
import numpy as np
import pytest
from refresh_notebooks import NOTEBOOKS
from scipy.optimize import brentq

from insulation_lib.files import load_table

PAGE = (NOTEBOOKS.parent / "docs" / "discrepancies.md").read_text("utf-8")
LEGEND, *SECTIONS = PAGE.split("\n## ")
CLASSES = ["Error", "Copy", "Choice", "Estimate"]


def table(text):
    lines = [line for line in text.splitlines() if line.startswith("|")][2:]
    return [[cell.strip() for cell in line.split("|")[1:-1]] for line in lines]


ROWS = [cells for section in SECTIONS for cells in table(section)]


def row(place):
    """The class of the one row at that place, and what it says that we find."""
    (cells,) = [cells for cells in ROWS if place in cells[0]]
    return cells[1], " ".join(cells[3:])


def notebook(number):
    """Its text, code and stored results."""
    (path,) = NOTEBOOKS.glob(f"{number:02}_*.ipynb")
    cells = nbformat.read(path, as_version=4).cells
    outputs = [output for cell in cells for output in cell.get("outputs", [])]
    results = [output.get("text") or output.data["text/plain"] for output in outputs]
    return "\n".join([*(cell.source for cell in cells), *results])


def test_every_row_has_one_of_the_four_defined_classes():
    assert [cells[0] for cells in table(LEGEND)] == CLASSES
    assert len(SECTIONS) == 5 and all(map(table, SECTIONS))
    assert [cells for cells in ROWS if len(cells) != 5 or cells[1] not in CLASSES] == []


def test_no_estimate_or_reading_of_our_copy_is_said_to_change_a_conclusion():
    assert {cells[1] for cells in ROWS if "**" in cells[0]} <= {"Error", "Choice"}


@pytest.mark.parametrize("number", range(1, 6))
def test_every_declared_discrepancy_is_in_its_section_of_the_page(number):
    declared = re.findall(r"≠ we compute (.+?) \[", notebook(number))
    section = SECTIONS[number - 1].replace("\u202f", "")
    assert declared
    assert [x for x in declared if re.sub("[,\u202f]", "", x) not in section] == []


@pytest.mark.parametrize("number", range(1, 6))
def test_our_copy_is_described_and_its_damage_is_not_blamed_on_the_author(number):
    for text in (notebook(number), LEGEND + SECTIONS[number - 1]):
        assert "converted from print by machine" in text
        assert not re.search("misprint|≠ should be", text, re.I)


def test_camargos_colder_fluid_is_a_choice_on_the_safe_side():
    def millimetres(fluid):
        def gain(thickness):
            d = 0.219075 + 2 * thickness
            h = 0.26 * 0.0266959 / d * (3.13 * d / 16.42e-6) ** 0.6 * 0.70656**0.37
            return (32.2 - fluid) / (d / 2 / 0.023 * log(d / 0.219075) + 1 / h)

        return 1000 * brentq(lambda thickness: gain(thickness) - 25, 0.01, 1)

    kind, found = row("fluid temperature")
    assert kind == "Choice" and "−161 °C" in found
    assert f"adds {millimetres(-196) - millimetres(-161.5):.0f} mm" in found
    assert "nitrogen" not in (PAGE + notebook(1)).lower()


def test_camargos_cost_ratio_follows_from_the_studys_prices():
    kind, found = row("cost of cellular glass")
    assert kind == "Error" and f"{7171.04 / 175.66:.1f}, and {7995.63 / 175.66:.1f}" in found


def test_camargos_twice_is_not_held_against_the_design_thicknesses():
    # It is about where the curve flattens, which is another quantity.
    assert f"{190 / 143:.2f}" not in SECTIONS[0] + notebook(1)


def test_the_manuals_last_example():
    def millimetres(outer, inner, depression=3.2):
        def spare(r):
            has = r * (log(r / outer) / 0.032 + log(outer / inner) / 0.18)
            return has - (20 - depression) / (11 * depression)

        return 1000 * (brentq(spare, outer, 1) - outer)

    kind, found = row("Last example, thickness")
    assert kind == "Error"
    assert f"{millimetres(0.016, 0.0106):.1f} mm with the true radii" in found
    assert f"{millimetres(0.032, 0.0266):.1f} mm with the printed" in found

    magnus = log(0.8) + 17.62 * 25 / (243.12 + 25)
    depression = 25 - 243.12 * magnus / (17.62 - magnus)
    thinner = f"{millimetres(0.016, 0.0106, depression):.1f} mm"
    assert f"{depression:.1f} K at 25 °C, which needs {thinner}" in row("depression")[1]
    assert f"at 25 °C it is {thinner}" in notebook(2)


def test_the_manuals_conductivities_are_not_called_wrong():
    foam = load_table("plastic/materials").filter(like="polystyrene", axis=0).iloc[0]
    assert foam.k_low_w_mk < 0.032 * 1.163 < foam.k_high_w_mk  # the example's, in watts
    assert "0.032" not in SECTIONS[1] and "0.032 in watts" not in notebook(2)
    kind, found = row("k of PP")
    assert kind == "Choice" and f"{0.18 * 1.163:.2f} W/(m·K)" in found
    assert "≠ we compute 0.21" not in notebook(2)


def milcents_line(diameter, thickness, fluid, conductivity, emissivity=0):
    """W/m into air at 20 °C, by the notes' short formula. k is taken at the mean temperature."""
    outer = diameter + 2 * thickness

    def leaving(t):
        convected = 1.32 * (abs(t - 20) / outer) ** 0.25 * (t - 20)
        return pi * outer * (convected + emissivity * 5.67e-8 * ((t + 273.15) ** 4 - 293.15**4))

    def arriving(t):
        return 2 * pi * conductivity((fluid + t) / 2) * (fluid - t) / log(outer / diameter)

    return leaving(brentq(lambda t: arriving(t) - leaving(t), 20, fluid) if thickness else fluid)


def test_milcents_around_25_mm_is_a_good_estimate():
    def cost(mm):
        heat = milcents_line(0.01905, mm / 1000, 132.9, lambda t: 0.037) * 8 * 0.19
        return heat + 0.4624 * mm + 34 * pi * (0.01905 + 2 * mm / 1000 + 0.013)

    best = min(range(5, 51), key=cost)
    kind, found = row("Economic thickness")
    assert kind == "Estimate" and f"or {best} mm" in found
    assert cost(best) > 0.98 * cost(25) and "less than 2 %" in found


def test_milcents_cold_line_is_a_little_under_42_mm():
    thickness = brentq(lambda x: milcents_line(0.1778, x, -130, lambda t: 0.035) + 77, 0.01, 0.1)
    kind, found = row("Cold line")
    assert kind == "Estimate" and found.startswith(f"{1000 * thickness:.0f} mm")
    assert "≠ we compute 39" not in notebook(3)


def test_milcent_is_right_that_a_hotter_pipe_needs_a_thicker_coat():
    def rock_wool(t):  # Johns Manville MinWool-1200
        points = [93.3, 148.9, 204.4, 260.0, 315.6], [0.0404, 0.049, 0.0577, 0.0692, 0.0808]
        return np.interp(t, *points)

    def break_even(fluid):
        bare = milcents_line(0.01905, 0, fluid, rock_wool, 0.07)
        return brentq(lambda x: milcents_line(0.01905, x, fluid, rock_wool, 0.9) - bare, 1e-4, 0.01)

    assert break_even(350) > break_even(132.9)
    for fluid in (132.9, 350):
        assert f"rock wool, {fluid} °C: {1000 * break_even(fluid):.1f} mm" in notebook(3)


def test_the_steam_studys_saving_for_one_year():
    kind, found = row("saving")
    assert kind == "Error" and f"R$ {round(38936 - 2349.60, -2):.0f}" in found.replace("\u202f", "")
