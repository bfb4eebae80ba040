"""The library against results that other tools and textbooks published."""

import pytest

import insulation_lib as ins
from insulation_lib.files import load_outside_cases
from insulation_lib.files.published_cases import cases_in, compare_cases

CASES = load_outside_cases()
MORE = cases_in("pipe_cases")


def test_every_case_is_there():
    assert len({case["id"] for case in CASES}) == 48
    assert len({case["id"] for case in MORE}) == 40


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["id"])
def test_outside_case(case):
    result, expected, tolerance = (
        ins.solve(**case["arguments"]),
        case["expected"],
        case["tolerance"],
    )
    allowed = tolerance["heat_flow_percent"] / 100
    assert result.heat_flow == pytest.approx(expected["heat_flow"], rel=allowed)
    if "surface_temperature" in expected:
        assert result.surface_temperature == pytest.approx(
            expected["surface_temperature"], abs=tolerance["surface_kelvin"]
        )


@pytest.mark.parametrize("case", MORE, ids=lambda case: case["id"])
def test_a_pipe_case_is_within_its_tolerance_or_says_why_not(case):
    table = compare_cases([case])
    assert table["within"].all() != ("differs" in case), table.to_string()


@pytest.mark.parametrize("case", MORE, ids=lambda case: case["id"])
def test_a_wrong_figure_would_be_noticed(case):
    wrong = {name: 2 * value for name, value in case["published"].items()}
    assert not compare_cases([case | {"published": wrong}])["within"].any()
