"""Pictures drawn ahead of the hand must be the ones that the slider would then bring."""

import base64
import re

import pytest

import insulation_lib as ins
from insulation_lib import workbook as wb
from insulation_lib.workbook.ahead import CAN_SHOW
from insulation_lib.workbook.main_thread import MainThread

pytestmark = pytest.mark.skipif(not CAN_SHOW, reason="ipywidgets 7 cannot show them")


@pytest.fixture
def rest(monkeypatch):
    """Call it to let the kernel stand idle until nothing is left to do."""
    queue = []
    monkeypatch.setattr(MainThread, "later", lambda self, seconds, work: queue.append(work))

    def run():
        while queue:
            queue.pop(0)()

    return run


def line(ax, top, foot=0):
    if top == 13:
        raise ins.InputError("unlucky")
    ax.plot([0, 1], [foot, top])
    return wb.Verdict(f"top {top:g}")


def make(draw=line, start=20, **options):
    controls = [wb.Slider("top", "Top", "", start, 0, 99), wb.Slider("foot", "Foot", "", 0, 0, 9)]
    return wb.Panel(draw, controls, height=1.5, **options)


def slide(panel, value, row=0):
    panel._rows[row].children[1].value = value


def ahead(panel):
    """What the browser holds: the picture for each reading of the slider."""
    found = (
        re.search(r'valuetext="([^"]+)".*base64,([^"]+)', layer.value)
        for layer in panel._ahead.stage.children[1:]
    )
    return {float(match[1]): base64.b64decode(match[2]) for match in found if match}


def test_they_are_the_pictures_that_a_panel_without_them_draws(rest):
    panel, plain = make(), make(draw_ahead=False)
    slide(panel, 4)
    for top in (5, 4, 3, 2, 1, 0, 1):
        slide(panel, top)
        rest()
        assert {top + n for n in (-2, -1, 1, 2) if top + n >= 0} <= set(ahead(panel))
        for position, picture in ahead(panel).items():
            plain.set(top=position)
            assert picture == plain._picture.value


def test_they_leave_no_trace_on_the_panel(rest):
    panel, plain = make(), make(draw_ahead=False)
    for top in (19, 20, 16, 15):  # 21 would need taller axes, and 13 is refused
        slide(panel, top)
        slide(plain, top)
        rest()
        assert (
            panel._repr_mimebundle_()[0]["image/png"] == plain._repr_mimebundle_()[0]["image/png"]
        )
        assert (panel.verdict, panel.values) == (plain.verdict, plain.values)
        assert not {13, 21} & set(ahead(panel))


@pytest.mark.parametrize(
    "change",
    [
        lambda panel: slide(panel, 1, row=1),
        lambda panel: slide(panel, 2),
        lambda panel: setattr(panel._rows[0].children[2], "value", "abc"),
        lambda panel: setattr(panel._rows[0].children[2], "value", "9,3"),
        lambda panel: panel.set(foot=3),
        lambda panel: panel.reset(),
    ],
    ids=["other slider", "jump", "refusal", "typed between steps", "set", "reset"],
)
def test_they_go_when_they_no_longer_hold(rest, change):
    panel = make()
    slide(panel, 7)
    slide(panel, 8)
    rest()
    assert ahead(panel)
    change(panel)
    assert not ahead(panel)


def test_they_go_when_a_cell_has_changed_what_the_function_reads(rest):
    notebook = {"foot": 0}
    panel = make(lambda ax, top, foot: line(ax, top, **notebook))
    slide(panel, 7)
    slide(panel, 8)
    rest()
    assert 9 in ahead(panel)
    notebook["foot"] = 5
    slide(panel, 9)
    assert not ahead(panel)


def test_they_go_when_a_step_moves_the_axes(rest):
    panel = make()
    for top in (19, 20):
        slide(panel, top)
        rest()
    assert 19 in ahead(panel)
    slide(panel, 21)
    assert not ahead(panel)


@pytest.mark.parametrize(
    ("moves", "draw_ahead", "extra"),
    [([5, 6, 7], True, [6, 8, 5, 9]), ([5, 6, 7], False, []), ([3, 4, 7], True, [])],
)
def test_they_are_drawn_only_when_a_step_is_followed_by_rest(rest, moves, draw_ahead, extra):
    drawn = []
    panel = make(lambda ax, top, foot: drawn.append(top) or line(ax, top), draw_ahead=draw_ahead)
    for top in moves:
        slide(panel, top)
    rest()
    assert drawn == [20, *moves, *extra]
