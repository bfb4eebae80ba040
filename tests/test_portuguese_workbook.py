"""Figures, panels, tables, verdicts and the report, in Portuguese."""

import numpy as np
import pytest

import insulation_lib as ins
from insulation_lib import workbook as wb
from insulation_lib.language import speaking

pytestmark = pytest.mark.usefixtures("portuguese")


def ticks(axis, minor=False):
    return [label.get_text() for label in axis.get_ticklabels(minor=minor)]


def test_every_kind_of_axis_has_decimal_commas(capsys):
    with wb.figure(3) as (linear, log, field):
        linear.set(xlim=(-0.5, 0.5), xticks=[-0.25, 0.5])
        linear.set_yticks([0, 1, 2], ["0.05", "rock wool", "Table 4.1"])
        twin = linear.twinx()
        second = linear.secondary_xaxis("top")
        log.set(yscale="log", ylim=(1.1, 1.9))
        bar = field.figure.colorbar(field.imshow([[0, 1]]), ticks=[0.5])
    assert ticks(linear.xaxis) == ["−0,25", "0,50"]
    assert ticks(linear.yaxis) == ["0,05", "lã de rocha", "Table 4.1"]
    assert ticks(bar.ax.yaxis) == ["0,5"]
    assert "0,0" in ticks(twin.yaxis) and "0,25" in ticks(second.xaxis)
    assert r"$\mathdefault{1{,}5\times10^{0}}$" in ticks(log.yaxis, minor=True)
    assert capsys.readouterr().out == "Figura\n"


def test_names_are_translated_and_long_labels_stay_inside_the_figure():
    long = "Temperatura da superfície externa do revestimento de alumínio (°C)"
    with wb.figure(2) as (left, right):
        left.plot([0, 1], label="rock wool")
        left.plot([0, 1], label=f"{long} {long}")
        left.set(title="cellular glass", ylabel=long)
        right.set(title=long, xlabel=long)
    figure = left.figure
    assert figure.legends[0].texts[0].get_text() == "lã de rocha"
    assert left.get_title("left") == "vidro celular"
    drawn = figure.get_tightbbox()
    assert drawn.x0 >= 0 and drawn.x1 <= figure.get_figwidth()
    assert drawn.y0 >= 0 and drawn.y1 <= figure.get_figheight()


def test_a_material_keeps_its_colour():
    for name in ["polyurethane", "aerogel", "carbon steel", *(m.name for m in ins.insulations())]:
        with speaking("en"):
            colour = wb.colour_of(name)
        assert wb.colour_of(ins.shown(name)) == colour


@pytest.fixture
def panel():
    def draw(ax, k, name):
        ax.plot([0.01, 1], [0, 1])
        ax.set(xscale="log", title=name)
        return wb.Verdict("A superfície está úmida. " * 12, notes=["seco"])

    slider = wb.Slider("k", "k", "", start=0.25, low=0, high=2000, step=0.05)
    return wb.Panel(draw, [slider, wb.Choice("name", "Material", ["rock wool", "glass wool"])])


def test_a_panel_shows_portuguese_and_passes_english(panel):
    panel.set(name="glass wool")
    panel.set(k=0.75)  # this keeps the frame, which the sharp picture then draws again
    still = panel._still()
    (ax,) = panel._canvas.axes
    assert panel.values == {"k": 0.75, "name": "glass wool"}
    assert [row.describe() for row in panel._rows.values()] == ["k: 0,75", "Material: lã de vidro"]
    assert ax.get_title("left") == "lã de vidro" and "0,1" in ticks(ax.xaxis)
    assert "Aviso: seco" in panel._notes.value
    assert np.asarray(still)[: still.height - panel._image.height, -12:].min() == 255


@pytest.mark.parametrize(
    ("typed", "value", "box"),
    [
        ("0,5", 0.5, "0,5"),
        ("0.5", 0.5, "0,5"),
        ("1,250", 1.25, "1,25"),
        ("1.000,5", 1000.5, "1000,5"),
    ],
)
def test_a_box_takes_a_comma_or_a_point(panel, typed, value, box):
    panel._rows["k"]._box.value = typed
    assert (panel.values["k"], panel._rows["k"]._box.value) == (value, box)


def test_a_box_asks_whether_a_point_groups_thousands(panel):
    panel._rows["k"]._box.value = "1.000"
    assert panel.values["k"] == 0.25
    assert "1,000" in panel.verdict.text and "1000" in panel.verdict.text


def test_tables_have_commas_but_a_tag_keeps_its_point():
    table = wb.show_table({"rock wool": {1.5: -0.25, "1.01": 2.0}, 0.5: {1.5: "glass wool"}}, 2)
    assert table.header == ["", "lã de rocha", "0,5"]
    assert table.rows == [["1,5", "−0,25", "lã de vidro"], ["1.01", "2,00", ""]]


def test_published_numbers_are_written_with_points_and_shown_with_commas():
    table = wb.compare(wb.Published("q", "1,098.2", 1099, within="1.5 %", because="motivo"))
    assert table.header[:3] == ["Grandeza", "Publicado", "Calculado"]
    assert table.rows == [["q", "1098,2", "1099,00", "+0,80", "✓ dentro de 1,5 % [1]"]]
    k = "conductivity_w_mk"
    ours = {k: [0.023, 0.04, 0.0151]}
    beside = wb.side_by_side("lng/materials", ours, {k: "k"})
    assert beside.rows[1] == ["vidro celular", "0,033 (0,0400)"]
    checked = wb.compare_table(
        {"lng/materials": ours}, differs={k: ["cellular glass"]}, because="x"
    )
    assert checked.remarks[0] == (
        "≠ Materiais, condutividade (W/(m·K)) em vidro celular: publicado 0,033; calculado 0,0400."
    )
