"""Pipes by DN, copper tube, and the real thickness of what is sold."""

import pytest
from pytest import approx

import insulation_lib as ins
from insulation_lib.files import load_table


@pytest.mark.parametrize(
    ("dn", "millimetres"),
    [("DN 8", 13.7), ("dn15", 21.3), ("DN 65", 73.0), ("DN-100", 114.3), ("DN 600", 610)],
)
def test_a_pipe_by_dn(dn, millimetres):
    assert 1000 * ins.Pipe.nominal(dn).outer_diameter == approx(millimetres, abs=0.05)


def test_a_number_alone_stays_inches_and_an_unknown_dn_is_refused():
    assert ins.Pipe.nominal(8).outer_diameter == 0.2191
    with pytest.raises(ins.InputError, match="The sizes are DN 6, 8"):
        ins.Pipe.nominal("DN 4")


@pytest.mark.parametrize("inches", load_table("sizes/copper_tube").index)
def test_copper_water_tube_is_an_eighth_of_an_inch_over_its_name(inches):
    printed_to = 0.0005 if inches >= 5 else 0.00001
    assert ins.Pipe.copper(inches).outer_diameter == approx(
        (inches + 1 / 8) * 0.0254, abs=printed_to
    )


def test_refrigeration_tube_is_not_taken_for_water_tube():
    with pytest.raises(ins.InputError, match="outer diameter"):
        ins.Pipe.copper("7/8")


@pytest.mark.parametrize(
    ("pipe", "size", "outer_inches"),
    [
        (ins.Pipe.nominal(2), "2 in", 6.625),
        (ins.Pipe.nominal(4), "3 in", 10.75),
        (ins.Pipe.nominal("1/2"), "2.5 in", 6.625),
        (ins.Pipe.nominal(3.5), "5 in", 15),  # ASHRAE repeats the 14 in of the size before
        (ins.Pipe.copper("1/2"), "1.5 in", 3.5),
        (ins.Pipe.nominal(24), "2 in", 28.016),
    ],
)
def test_a_shell_ends_at_a_standard_diameter(pipe, size, outer_inches):
    thickness = ins.insulation_sizes("ASTM C585", pipe.outer_diameter)[size]
    assert (pipe.outer_diameter + 2 * thickness) / 0.0254 == approx(outer_inches, abs=0.002)


def test_shells_grow_with_their_name_and_each_takes_another_over_it():
    for diameter in set(load_table("sizes/astm_c585")["outer_diameter_m"]):
        sizes = list(ins.insulation_sizes("ASTM C585", diameter).values())
        assert sizes == sorted(set(sizes))
        for thickness in sizes:
            assert ins.insulation_sizes("ASTM C585", diameter + 2 * thickness)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("ASTM C585", 0.11), "no shell for a diameter of 110.0 mm"),
        (("ASTM C585",), "Give the diameter"),
        (("ASTM C585", 114.3), "Give metres"),
        (("DIN",), "Choose from"),
    ],
)
def test_sizes_that_do_not_exist_are_refused(arguments, words):
    with pytest.raises(ins.InputError, match=words):
        ins.insulation_sizes(*arguments)
