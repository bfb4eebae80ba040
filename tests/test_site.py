"""The static site: what is recorded, what is written, and the pages in Chromium from the disk."""

import json
import re
from pathlib import Path
from urllib.parse import unquote, urlsplit
from urllib.request import url2pathname

import nbformat
import pytest
from bs4 import BeautifulSoup
from build_site import main
from playwright.sync_api import expect
from website import plan, sources
from website.execution import _prose_beside_code
from website.folder import Folder
from website.markup import outputs_html, render
from website.recording import PANEL, record_panel

from insulation_lib import InputError
from insulation_lib import workbook as wb
from insulation_lib._paths import NOTEBOOKS

PAGE, PORTUGUESE_PAGE = "notebooks/00_start_here.html", "notebooks/pt-BR/00_comece_aqui.html"
PHONE = (360, 640)


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("host") / "aula de térmica"
    assert main(["00", "--out", str(folder), "--url", "https://school.example/heat"]) == 0
    return folder


@pytest.fixture
def visit(browser):
    """Opens a file. The test fails if a page has an error, or asks for anything but a file."""
    pages, faults = [], []

    def open_page(path, size):
        viewport, phone = {"width": size[0], "height": size[1]}, size == PHONE
        page = browser.new_page(viewport=viewport, has_touch=phone, is_mobile=phone, offline=True)
        page.asked = []
        page.on("request", lambda r: r.url.startswith("data:") or page.asked.append(r.url))
        page.on("pageerror", faults.append)
        page.goto(path.as_uri())
        pages.append(page)
        return page

    expect.set_options(timeout=30_000)
    yield open_page
    elsewhere = [url for page in pages for url in page.asked if not url.startswith("file:")]
    for page in pages:
        page.close()
    assert not faults and not elsewhere


def file_at(url):
    return Path(url2pathname(urlsplit(url).path))


def test_recorded_verdicts_are_the_live_panels(site):
    names = {}
    for cell in nbformat.read(NOTEBOOKS / "00_start_here.ipynb", as_version=4).cells:
        if cell.cell_type == "code" and "live" not in names:
            exec(cell.source.replace("wb.Panel(", "live = wb.Panel("), names)
    live, page = names["live"], BeautifulSoup((site / PAGE).read_text("utf-8"), "html.parser")
    recorded = json.loads(page.select_one(".panel script").string)
    tones = set()
    for number, slider in enumerate(live.controls):
        stops = recorded["cases"][0]["stops"][slider.name]
        assert [stops[0], stops[-1]] == slider.extremes() and len(stops) > 20
        script = (site / "notebooks" / f"{recorded['path']}-0-{number}-narrow.js").read_text()
        for value, frame in zip(stops, json.loads(script.partition("=")[2]), strict=True):
            live.set(**{slider.name: value})
            assert frame["verdict"] == live.verdict.text
            assert frame["tone"] == ("good" if live.verdict.ok else "bad")
            assert frame["notes"] == [f"Note: {note}" for note in live.verdict.notes]
            tones.add(frame["tone"])
        live.reset()
    assert tones == {"good", "bad"}


def test_every_slider_and_option_of_the_designer_is_recorded_where_it_shows():
    controls = wb.designer_controls(shapes=True)
    cases = plan.cases(controls)
    for control in controls:
        showing = [case for case in cases if control.name in case.shown]
        if isinstance(control, wb.Slider):
            assert any(control.name in case.stops for case in showing), control.name
        else:
            assert {case.options[control.name] for case in showing} == set(control.options)
    (buried,) = (case for case in cases if case.options["place"] == "buried")
    assert set(buried.stops) == {"fluid", "ambient", "depth", "soil", "thickness1"}


@pytest.mark.parametrize("prose", ["from 0.5 to 7.3 m/s, at 9.1 mm", "de 0,5 para 7,3 m/s"])
def test_a_sweep_has_the_ends_the_start_round_values_and_those_that_the_text_names(prose):
    wind = wb.Slider("wind", "Wind", "m/s", 3.13, 0.2, 10, 0.1)
    assert plan.stops(wind, 5, prose) == [0.2, 0.5, 2, 3.13, 4, 6, 7.3, 8, 10]


def test_the_wind_that_notebook_01_asks_for_is_recorded():
    cells = nbformat.read(NOTEBOOKS / "01_lng_cold_insulation.ipynb", as_version=4).cells
    code = [cell.source for cell in cells if cell.cell_type == "code"]
    beside = zip(code, _prose_beside_code(cells), strict=True)
    (prose,) = (text for source, text in beside if "Panel(two_limits" in source)
    assert 0.5 in plan.stops(wb.Slider("wind", "Wind", "m/s", 3.13, 0.2, 10, 0.1), 50, prose)


def test_a_recorded_menu_is_in_portuguese(portuguese, tmp_path):
    menu = wb.Choice("option", "Jacket", ["1.5 in", "mastic (0.9)"])
    panel = wb.Panel(lambda axes, option: wb.Verdict(option), controls=[menu])
    (recorded,) = record_panel(panel, tmp_path, "panel")["controls"]
    assert [words for _, words in recorded["options"]] == ["1,5 pol", "mástique (0,9)"]


def test_every_link_and_anchor_leads_somewhere_in_the_folder(site):
    pages = {p: BeautifulSoup(p.read_text("utf-8"), "html.parser") for p in site.rglob("*.html")}
    assert {site / PAGE, site / PORTUGUESE_PAGE, site / "docs/glossary.html"} <= set(pages)
    assert not list(site.glob("notebooks/01*"))
    for path, page in pages.items():
        for tag in page.select("[href], [src], [srcset]"):
            link = urlsplit(tag.get("href") or tag.get("src") or tag["srcset"])
            if link.scheme == "data" or (link.scheme and tag.name == "a"):
                continue
            target = (path.parent / unquote(link.path)).resolve() if link.path else path
            assert not link.netloc and target.is_file() and target.is_relative_to(site), (path, tag)
            assert not link.fragment or pages[target].find(id=unquote(link.fragment)), (path, tag)


def test_a_download_installs_from_the_sites_own_wheel(site):
    (wheel,) = site.glob("downloads/*.whl")
    first = nbformat.read(site / "downloads/00_start_here.ipynb", as_version=4).cells[0]
    assert f"https://school.example/heat/downloads/{wheel.name}" in first.source


def test_a_page_opened_from_a_disk_saves_its_notebook(site, visit):
    page = visit(site / PORTUGUESE_PAGE, PHONE)
    with page.expect_download() as saved:
        page.get_by_role("link", name="Baixe o notebook.").tap()
    assert saved.value.suggested_filename == "00_comece_aqui.ipynb"
    assert saved.value.path().read_bytes() == (site / "downloads/00_comece_aqui.ipynb").read_bytes()


def test_a_phone_reads_the_page_and_drags_a_slider_with_a_finger(site, visit):
    page = visit(site / PAGE, PHONE)
    assert page.locator("math").count() > 5 and "$$" not in page.inner_text("main")
    assert not page.locator("details[open]").count() and page.locator("details.code").count()
    page.evaluate("document.querySelectorAll('details').forEach(fold => fold.open = true)")
    slider = page.locator("input[name=thickness]")
    slider.evaluate("slider => slider.scrollIntoView({block: 'end'})")
    page.wait_for_function("document.querySelector('.panel img').naturalWidth")
    assert page.evaluate("document.documentElement.scrollWidth") == PHONE[0]
    assert sum(file_at(url).stat().st_size for url in page.asked) < 1e6
    assert not [url for url in page.asked if "wide" in url or "-0-0-" in url]

    box, fingers = slider.bounding_box(), page.context.new_cdp_session(page)
    assert box["height"] >= 44
    for kind, along in [("Start", 0.27), ("Move", 0.2), ("Move", 0.1), ("Move", 0)]:
        point = {"x": box["x"] + along * box["width"], "y": box["y"] + box["height"] / 2}
        fingers.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": [point]})
    # A bare steel pipe is within a degree of its water, which is at 90 °C.
    expect(page.locator(".verdict")).to_contain_text(re.compile(r"89\.\d °C, which can burn you"))
    for part in ("canvas", ".verdict"):
        expect(page.locator(part)).to_be_in_viewport(ratio=0.99)
    assert page.locator("canvas").evaluate("canvas => canvas.width") == 720  # the narrow layout
    assert sum(url.endswith("narrow.js") for url in page.asked) == 1


def test_the_switch_leads_to_the_same_page_in_portuguese(site, visit):
    page = visit(site / PAGE, PHONE)
    page.get_by_role("link", name="Português").tap()
    expect(page.locator("html")).to_have_attribute("lang", "pt-BR")
    assert file_at(page.url) == site / PORTUGUESE_PAGE
    page.locator("input[name=thickness]").fill("0")
    expect(page.locator(".verdict")).to_contain_text(re.compile(r"89,\d °C"))
    expect(page.locator(".about")).to_contain_text("um controle deslizante por vez")
    assert page.evaluate("document.documentElement.scrollWidth") == PHONE[0]


@pytest.mark.parametrize("size", [(1280, 720), (1920, 1080), PHONE])
def test_each_screen_of_a_lesson_fits_and_its_panel_plays(site, visit, size):
    page = visit(site / PAGE.replace(".html", ".lesson.html"), size)
    screen, played = page.locator(".slide.current"), 0
    for _ in range(page.locator(".slide").count()):
        if screen.locator(".panel").count():
            screen.locator("input[name=thickness]").fill("0")
            expect(screen.locator(".verdict")).to_contain_text("can burn you")
            for part in ("canvas", ".verdict", "input[name=thickness]"):
                expect(screen.locator(part)).to_be_in_viewport(ratio=0.99)
            played += 1
        assert screen.evaluate(
            "s => s.scrollHeight <= s.clientHeight && s.scrollWidth <= s.clientWidth"
        )
        assert screen.evaluate("s => parseFloat(s.style.fontSize)") >= max(14, size[0] / 64)
        page.keyboard.press("ArrowRight")
    assert played == 1 and screen.evaluate("s => !s.nextElementSibling.matches('.slide')")


def test_the_player_follows_menus_refusals_and_a_lost_connection(site, visit, tmp_path):
    def draw(ax, place, red, depth):
        if red == 3:
            raise InputError("Three is refused.")
        ax.fill([0, 1, 1, 0], [0, 0, 1, 1], color=(red / 2, 0, 1))
        return wb.Verdict(f"{place} </script><i>{red:g} {depth:g}", notes=[f"{red:g} of red"])

    controls = [
        wb.Choice("place", "Place", {"air": "Above", "soil": "Below"}),
        wb.Slider("red", "Red", "", 1, 0, 3),
        wb.Slider("depth", "Depth", "m", 1, 1, 2, when={"place": ["soil"]}),
    ]
    panel = wb.Panel(draw, controls, actions={"Save": print})
    output = {"data": {PANEL: record_panel(panel, tmp_path / "files", "panel")}}
    content = outputs_html(nbformat.from_dict({"outputs": [output]}), "files")
    values = {"home": "", "other": "", "title": "", "heading": "", "sections": []}
    html = render("text", to=lambda name: (site / name).as_uri(), content=content, **values)
    (tmp_path / "page.html").write_text(html, "utf-8")
    page = visit(tmp_path / "page.html", (1280, 720))
    red, depth, words = (page.locator(s) for s in ("[name=red]", "[name=depth]", ".words"))

    def colour():
        middle = "c => [...c.getContext('2d').getImageData(c.width / 2, c.height / 2, 1, 1).data]"
        return page.locator("canvas").evaluate(middle)

    expect(page.locator(".about")).to_contain_text("“Save” works only in the notebook")
    expect(depth).to_be_hidden()
    red.fill("2")
    expect(words).to_have_text("Above </script><i>2 1")
    expect(page.locator(".notes")).to_have_text("Note: 2 of red")
    assert colour() == pytest.approx([255, 0, 255, 255], abs=7)  # five bits of each are kept
    red.fill("3")
    expect(words).to_have_text("Three is refused.")
    assert colour() == [0, 0, 0, 0]
    red.fill("0")
    page.locator("select").select_option("soil")
    expect(words).to_have_text("Below </script><i>1 1")
    expect(red).to_have_value("1")

    sweep = tmp_path / "files/panel-1-2-wide.js"
    away = sweep.rename(tmp_path / "away")
    depth.fill("1")
    expect(words).to_contain_text("could not be loaded")
    away.rename(sweep)
    depth.fill("0")
    depth.fill("1")
    expect(words).to_have_text("Below </script><i>1 2")
    page.get_by_role("button", name="Reset").click()
    expect(words).to_have_text("Above </script><i>1 1")
    expect(page.locator("canvas")).to_be_hidden()


def test_a_build_replaces_and_drops_only_its_own_unchanged_files(tmp_path):
    out = tmp_path / "out"

    def publish(text, *names):
        for name in names:
            (tmp_path / text / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / text / name).write_text(text)
        Folder(out).publish(tmp_path / text, ["01"])

    def contents():
        return {p.relative_to(out).as_posix(): p.read_text() for p in out.rglob("*.html")}

    publish("first", "index.html", "01/old.html", "01/edited.html", "02/other.html")
    for name in ("01/edited.html", "01/notes.html"):
        (out / name).write_text("mine")
    publish("second", "index.html")
    expected = {"index.html": "second", "02/other.html": "first"}
    expected |= {"01/edited.html": "mine", "01/notes.html": "mine"}
    assert contents() == expected
    with pytest.raises(InputError, match=r"notes\.html"):
        publish("third", "index.html", "01/notes.html")
    assert contents() == expected


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [([], "index.html"), (["99"], "'99'"), (["--url", "school"], "not a web address")],
)
def test_a_refused_build_names_the_cause_and_writes_nothing(tmp_path, capsys, arguments, cause):
    (tmp_path / "index.html").write_text("mine")
    assert main([*arguments, "--out", str(tmp_path)]) == 2
    assert cause in capsys.readouterr().err
    assert [(p.name, p.read_text()) for p in tmp_path.iterdir()] == [("index.html", "mine")]


def test_a_name_picks_both_languages_or_one():
    english, portuguese = "04_steam_line", "04_linha_de_vapor"
    picked = {"04": [english, portuguese], "en/04": [english], "pt-BR/04": [portuguese]}
    assert {name: [p.stem for p in sources.named([name])] for name in picked} == picked
    assert {p.stem[:2] for p in sources.named([])} == {f"{n:02}" for n in range(12)}
    assert len(sources.named([])) == 24 and len(sources.named(["assignments"])) == 10
