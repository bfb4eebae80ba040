import asyncio
import base64
import io
import threading

import pytest
from drive_panels import assert_sharp_matches_quick
from matplotlib import pyplot
from PIL import Image

import insulation_lib as ins
from insulation_lib import workbook as wb
from insulation_lib.workbook.main_thread import MainThread


def line(ax, top):
    if top == 13:
        raise ins.InputError("top = 13 is <b>unlucky</b>.")
    ax.plot([0, 1], [0, 1 / (top != 14) * top], label="line")
    return wb.Verdict(f"top {top:g}", notes=[threading.current_thread().name])


@pytest.fixture
def panel():
    return wb.Panel(line, [wb.Slider("top", "Top", "mm", 9, 0, 100)])


def limits(panel):
    return panel._canvas.axes[0].get_ylim()


def type_in(panel, text):
    box = panel._box.children[0].children[0].children[-1]
    box.value = text
    return box.value


def test_axes_hold_until_the_data_leave_them(panel):
    start, picture = limits(panel), panel._picture.value
    panel.set(top=2)
    assert limits(panel) == start and panel._picture.value != picture
    panel.set(top=47)
    assert limits(panel) == (0, 60)
    panel.set(top=9)
    assert limits(panel) == (0, 60)
    panel.reset()
    assert (limits(panel), panel._picture.value) == (start, picture)


def test_an_axis_that_changes_its_quantity_gets_new_limits():
    def margin(ax, top):
        ax.plot([0, 1], [0, top])
        ax.set_ylabel("W/m²" if top > 100 else "K")
        return wb.Verdict("")

    panel = wb.Panel(margin, [wb.Slider("top", "Top", "", 3000, 0, 3000)])
    panel.set(top=10)
    assert limits(panel) == (0, 10)


def test_a_typing_error_keeps_the_picture(panel):
    assert type_in(panel, "900") == "9"
    assert "from 0 to 100" in panel.verdict.text
    assert panel._picture.layout.visibility == "visible"


def test_an_impossible_value_shows_its_message_as_text_and_recovers(panel):
    panel.set(top=13)
    assert "&lt;b&gt;unlucky" in panel._words.value
    assert panel._picture.layout.visibility == "hidden"
    panel.set(top=14)
    assert "ZeroDivisionError" in panel.verdict.text
    panel.set(top=12)
    assert (panel.verdict.text, panel._picture.layout.visibility) == ("top 12", "visible")


@pytest.mark.parametrize("start", [13, 14])
def test_a_panel_that_cannot_start_fails_its_cell(start):
    with pytest.raises((ins.InputError, ZeroDivisionError)):
        wb.Panel(line, [wb.Slider("top", "Top", "", start, 0, 100)])


@pytest.mark.parametrize(("text", "value"), [("0,035", 0.035), ("2.5", 2.5), ("2 in", 50.8)])
def test_the_readout_takes_a_comma_or_a_unit(panel, text, value):
    assert type_in(panel, text) == str(value)
    assert panel.values == {"top": value}


@pytest.mark.parametrize("text", ["", "abc", "500", "5 kg"])
def test_a_bad_readout_is_explained_and_undone(panel, text):
    assert type_in(panel, text) == "9"
    assert panel.verdict.text.startswith("Top: ")


def test_moves_on_another_thread_become_one_drawing_on_the_main_thread():
    drawn = []

    def record(ax, top):
        drawn.append((top, threading.current_thread()))
        return wb.Verdict("drawn")

    async def cell():
        panel = wb.Panel(record, [wb.Slider("top", "Top", "", 0, 0, 9)])
        mover = threading.Thread(target=lambda: [panel.set(top=top) for top in range(1, 10)])
        mover.start()
        mover.join()
        await asyncio.sleep(0)

    # On its own thread, since Playwright may hold this one's event loop.
    home = threading.Thread(target=lambda: asyncio.run(cell()))
    home.start()
    home.join()
    assert drawn == [(0, home), (9, home)]


def test_moves_leave_no_artists_or_pyplot_figures_behind(panel):
    before = len(panel._canvas.figure.findobj())
    for top in range(50):
        panel.set(top=top % 9)
    assert len(panel._canvas.figure.findobj()) == before
    assert pyplot.get_fignums() == []


@pytest.fixture
def waiting(monkeypatch):
    """The work that a kernel would do when idle. `rest` does it."""
    queue = []
    monkeypatch.setattr(MainThread, "later", lambda self, seconds, work: queue.append(work))
    return queue


def rest(waiting):
    while waiting:
        waiting.pop(0)()


def shown(panel):
    return Image.open(io.BytesIO(panel._picture.value))


@pytest.mark.parametrize("draw_ahead", [True, False])
def test_a_rest_doubles_the_resolution_without_calling_the_function(waiting, draw_ahead):
    drawn = []
    controls = [wb.Slider("top", "Top", "", 9, 0, 99)]
    panel = wb.Panel(
        lambda ax, top: drawn.append(top) or line(ax, top), controls, draw_ahead=draw_ahead
    )
    panel.set(top=8)
    assert shown(panel).size == (960, 390)
    rest(waiting)
    assert shown(panel).size == (1920, 780)
    assert drawn == [9, 8]


def test_the_first_live_picture_is_sharp_and_the_stored_one_is_small(panel):
    stored = base64.b64decode(panel._repr_mimebundle_()[0]["image/png"])
    assert (shown(panel).width, Image.open(io.BytesIO(stored)).width) == (1920, 960)


@pytest.mark.parametrize("parts", range(6))
def test_a_move_abandons_the_sharp_picture_after_any_part(waiting, panel, parts):
    undisturbed = wb.Panel(line, panel.controls)
    undisturbed.set(top=3)
    expected = [undisturbed._picture.value]
    undisturbed._repr_mimebundle_()
    expected.append(undisturbed._picture.value)
    del waiting[1:]
    for _ in range(parts):
        waiting.pop(0)()
    sent = []
    panel._picture.observe(lambda change: sent.append(change.new), "value")
    panel.set(top=3)
    rest(waiting)
    assert sent == expected


@pytest.mark.parametrize("top", [13, 14])
def test_a_failed_drawing_is_not_sharpened(waiting, panel, top):
    before = panel._picture.value
    panel.set(top=top)
    rest(waiting)
    panel._repr_mimebundle_()
    assert (panel._picture.value, panel._picture.layout.visibility) == (before, "hidden")


def test_the_sharp_picture_keeps_the_tick_labels_and_leaves_hidden_lines_hidden():
    def draw(ax, top):
        ax.set(yscale="log", ylim=(0.001, 1000))
        ax.plot([0, 1], [1, top], color="black")
        ax.plot([0, 1], [1, 1], color="red", lw=20, visible=False)
        return wb.Verdict("drawn")

    panel = wb.Panel(draw, [wb.Slider("top", "Top", "", 9, 1, 99)])
    assert shown(panel).convert("HSV").getextrema()[1] == (0, 0)
    panel.set(top=50)
    assert_sharp_matches_quick(panel)


@pytest.mark.parametrize(
    ("states", "message"),
    [
        ({"top": 101}, "top = 101 must be a number from 0 to 100"),
        ({"top": "5"}, "top = '5' must be a number from 0 to 100"),
        ({"top": 5, "kind": "c"}, r"kind = 'c' must be one of \['a', 'b'\]"),
    ],
)
def test_a_refused_setting_moves_nothing(states, message):
    controls = [wb.Slider("top", "Top", "", 9, 0, 100), wb.Choice("kind", "Kind", ["a", "b"])]
    panel = wb.Panel(lambda ax, top, kind: line(ax, top), controls)
    with pytest.raises(ins.InputError, match=message):
        panel.set(**states)
    assert panel.values == {"top": 9, "kind": "a"}
