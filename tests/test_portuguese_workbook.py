"""Figures, panels, tables, verdicts and the report, in Portuguese."""

import base64
import html
import math
import re
import sys
from dataclasses import replace

import numpy as np
import pytest

import insulation_lib as ins
from insulation_lib import workbook as wb
from insulation_lib.language import speaking
from insulation_lib.workbook.answers import Question
from insulation_lib.workbook.verdicts import verdict_of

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
    for text in (left.yaxis.label, right.xaxis.label, right._left_title, *figure.legends):
        assert figure.bbox.count_contains(text.get_window_extent().corners()) == 4, text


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


STEAM = ins.Design(
    ins.Pipe.nominal(4),
    [ins.Layer(0.0254, "rock wool")],
    180,
    ins.Air(25, 2, 0.7),
    emissivity=0.1,
    max_surface_temperature=40,
    prices=ins.Prices(per_volume=3000, per_area=150),
    economics=ins.Economics(energy_price=0.3, hours=6000, years=5, interest=0.12),
)
SUNNY = ins.Air(25, 2, 0.7, solar_irradiance=800, sky_temperature=10)
DESIGNS = {
    "fittings": replace(
        STEAM, length=30, sizes="ASTM C585", fittings=ins.Fittings(valves=2, supports="indoors")
    ),
    "tank": replace(
        STEAM,
        pipe=ins.Tank(3, 6, ground_conductivity=1.5),
        surroundings=SUNNY,
        solar_absorptance=0.4,
    ),
    "buried": replace(STEAM, surroundings=ins.Soil(18, 1.2, 0.8), max_heat_flow=50.5),
    "roof": replace(STEAM, pipe=ins.Flat("up", 2, 3), layers=[ins.Layer(0.05, "polyurethane")]),
    "sphere": replace(STEAM, pipe=ins.Sphere(2), layers=[ins.Layer(0, 0.04)]),
    "impossible": replace(STEAM, max_surface_temperature=20.5),
}
ENGLISH = r"\b(the|of|and|is|with|layer|wall|limit|heat|side|top|bottom|rock|air|sky|out|bare)\b"


def words_of_report(design):
    page = wb.report(design).partition("<body>")[2]
    return html.unescape(re.sub(r"<.*?>", " ", page)).replace(ins.__version__, "")


@pytest.mark.parametrize("name", DESIGNS)
def test_the_report_has_the_english_numbers_and_no_english_words(name, monkeypatch):
    monkeypatch.setattr(sys.modules[wb.report.__module__], "picture_of", lambda *_: b"")
    with speaking("en"):
        english = words_of_report(DESIGNS[name])
    text = words_of_report(DESIGNS[name])
    assert not re.findall(rf"{ENGLISH}|bare_emissivity|max_\w+", text, re.I)
    assert sorted(re.findall(r"\d+,\d+", text)) == sorted(
        number.replace(".", ",") for number in re.findall(r"\d+\.\d+", english)
    )
    for author in ("Chu", "Bernstein", "Whitaker", "DNV"):
        assert (author in text.partition("Fontes")[2]) == (
            author in english.partition("Sources")[2]
        )


@pytest.mark.parametrize("name", ["fittings", "tank"])
def test_the_working_can_be_followed_with_a_brazilian_calculator(name):
    def calculate(keys):
        keys = keys.translate(str.maketrans(",;×−", ".,*-")).replace("^", "**")
        return eval(keys, {"ln": math.log, "π": math.pi})

    rows = [row for row in wb.show_working(DESIGNS[name]).rows if " = " in row[1]]
    assert len(rows) > 20
    for _, equation, result in rows:
        value = re.match(r"[−\d,]+( × 10\^−?\d+)?", result)[0]
        assert calculate(equation.partition(" = ")[2]) == pytest.approx(calculate(value), rel=2e-3)


def test_the_report_names_its_language_and_keeps_an_exponent_whole():
    page = wb.report(replace(DESIGNS["roof"], prices=None, max_surface_temperature=None))
    assert '<html lang="pt-BR">' in page and "<h1>Memória de cálculo</h1>" in page
    assert "Totais de um ano, para toda a superfície" in page and "; 0,037 × Re" in page
    assert "Re<sup>0,8</sup>" in page and "T<sub>filme</sub>" in page


def test_a_verdict_agrees_in_gender_and_number():
    layers = [ins.Layer(0.01, "polyurethane")]
    melting = replace(STEAM, pipe=ins.Pipe(0.1, 0.09, "PP"), layers=layers, max_heat_flux=10)
    text = verdict_of(melting).text
    assert "não atende aos limites de toque e fluxo de calor; a camada 1 está fora da sua" in text
    assert verdict_of(DESIGNS["impossible"]).notes[0].startswith("O limite de toque não")


def test_the_designer_takes_english_options():
    def draw(axes, **v):
        job = replace(STEAM, pipe=wb.shape_of(v), surroundings=wb.surroundings_of(v), prices=None)
        return wb.draw_design(axes, replace(job, emissivity=v["jacket"]))

    panel = wb.Panel(draw, wb.designer_controls(shapes=True), axes=3)
    panel.set(jacket="bare steel (0.8)", shape="tank on legs", place="in the wind")
    shown = [panel._rows[name].describe() for name in ("jacket", "shape", "place")]
    assert shown == ["Revestimento: aço nu (0,8)", "Forma: tanque sobre pernas", "Local: ao vento"]
    assert panel.values["jacket"] == 0.8 and "(costado)" in panel.verdict.text


def test_the_ranking_is_the_same_table_and_is_shown_in_portuguese():
    own = [ins.Material("mine", [0, 50], [0.03, 0.04], max_service_temperature=500)]
    with speaking("en"):
        english = wb.rank_materials(STEAM, own)
    ranking = wb.rank_materials(STEAM, own)
    assert ranking.equals(english) and ranking.loc["mine", "Remark"] == "k(T) extended"
    assert not re.findall(ENGLISH, repr(wb.show_table(ranking)), re.I)


def test_feedback_is_in_portuguese_and_its_slip_keeps_its_name():
    feedback = Question(12.5, "W/m").check("-12,5")
    assert feedback.message == "Incorreto. Você pode ter cometido este engano: trocar o sinal."
    assert feedback.slip == "the wrong sign"


def test_an_upload_is_answered_in_portuguese():
    upload = wb.line_list_upload()
    rows = "tag;nps;fluid_temperature_c;ambient_temperature_c;material;thickness_mm;emissivity\n"
    rows += "L-1.1;4;180;25;lã de rocha;50,8;0,1\n"
    upload._received({"new": [{"name": "linhas.csv", "content": rows.encode()}]})
    assert "linhas calculadas: 1 de 1." in upload._status.value
    assert all(text in upload._result.value for text in ("Baixar", ">L-1.1<", ">50,8<"))
    link = re.search(r'\.csv" href="[^"]*base64,([^"]*)"', upload._result.value)
    assert "\nL-1.1;4;180;25;lã de rocha;50,8;0,1;" in base64.b64decode(link[1]).decode()
