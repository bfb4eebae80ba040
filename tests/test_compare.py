"""The published-against-computed tables must be able to fail."""

import numpy as np
import pytest

import insulation_lib as ins
from insulation_lib import workbook as wb
from insulation_lib.files import load_table

K = "conductivity_w_mk"


@pytest.mark.parametrize(
    "row",
    [
        wb.Published("x", "16.50", 16.506),
        wb.Published("x", "16.50", float("nan")),
        wb.Published("x", "100", 102, within="1.5 %", because="rounding"),
        wb.Published("x", "100", 100.3, corrected="100.3", because="it is no discrepancy"),
        wb.Published("x", "100", 130, corrected="120", because="the correction is wrong too"),
    ],
)
def test_a_row_that_does_not_hold_fails(row):
    with pytest.raises(AssertionError, match="x: published"):
        wb.compare(row)


def test_a_declared_discrepancy_shows_its_reason_as_text():
    table = wb.compare(wb.Published("x", "1,000", 1200.2, corrected="1,200", because="<i> R$ 5"))
    assert table.rows == [["x", "1000", "1200.2", "+200.2", "≠ we compute 1200 [1]"]]
    assert "[1] &lt;i&gt; R<span>$</span> 5" in table._repr_html_()


def test_an_allowance_needs_a_reason():
    with pytest.raises(ins.InputError, match="because"):
        wb.Published("x", "1", 1, within="50 %")
    with pytest.raises(ins.InputError, match="because"):
        wb.compare_table({"lng/materials": {K: 0.02}}, within={K: 1})


def test_a_table_fails_on_one_cell_unless_exactly_that_cell_is_declared():
    computed = {"lng/materials": {K: [0.023, 0.034, 0.015]}}
    with pytest.raises(AssertionError, match=r"at cellular glass: published 0.033"):
        wb.compare_table(computed)
    with pytest.raises(AssertionError, match="declared to differ"):
        wb.compare_table(computed, differs={K: ["cellular glass", "aerogel"]}, because="why")
    table = wb.compare_table(computed, differs={K: ["cellular glass"]}, because="why")
    assert table.rows[0][2:4] == ["3", "2"]


def test_one_difference_in_several_tables_is_told_once():
    files = ["steam/rock_wool_energy", "steam/glass_wool_energy"]
    computed = {name: {"loss_w": [1, *load_table(name)["loss_w"].iloc[1:]]} for name in files}
    table = wb.compare_table(computed, differs={"loss_w": [0]}, because="why")
    told, reason = table.remarks
    assert told.startswith("≠ Energy with rock wool, heat loss (W) at 0, and 1 more like it: ")
    assert reason == "why"


def test_a_narrow_page_breaks_long_names_and_not_short_cells():
    page = wb.show_table({"surface_temperature_c": {"95 %": "a_b.<i>"}})._repr_html_()
    assert "surface_<wbr>temperature_c" in page and "95&nbsp;%" in page and "a_b.&lt;i&gt;" in page


def test_numpy_numbers_and_long_ones_are_shown_in_our_way():
    table = wb.compare(wb.Published("x", "16,300", np.float64(16300.2)))
    assert table.rows[0][1:4] == ["16\u202f300", "16\u202f300.2", "+0.2"]


def test_a_published_table_is_shown_beside_ours():
    table = wb.side_by_side("economic/air", {"density_kg_m3": 1.5}, {"density_kg_m3": "ρ"}, [-50])
    assert table.rows == [["−50", "1.534 (1.5000)"]]
