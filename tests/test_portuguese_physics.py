"""The library's names, errors, notes and summaries in Portuguese."""

import pytest

import insulation_lib as ins
from insulation_lib.language import current_language, speaking, tr
from insulation_lib.physics.catalogue import cryogen, rows_in


def in_portuguese(text):
    with speaking("pt-BR"):
        return tr(text)


def test_a_name_that_is_shown_can_be_typed_back():
    assert in_portuguese("rock wool") == "lã de rocha"
    for row in rows_in("materials/conductivity"):
        name, basis = row["material"], row["basis"]
        typed = f"{in_portuguese(name)} ({in_portuguese(basis)})"
        assert ins.material(typed) is ins.material(name, basis)
    for name, emissivity in ins.jackets().items():
        assert ins.jacket(in_portuguese(name)) == emissivity
    for row in rows_in("materials/cryogens"):
        assert cryogen(in_portuguese(row["fluid"])) == cryogen(row["fluid"])


@pytest.mark.parametrize("unknown", ["fr", "pt-PT", "", None])
def test_an_unknown_language_is_refused_and_changes_nothing(portuguese, unknown):
    with pytest.raises(ins.InputError, match=rf"language = {unknown!r} .*pt-BR"):
        ins.set_language(unknown)
    assert current_language() == "pt-BR"
