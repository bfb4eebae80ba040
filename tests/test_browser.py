"""A student's first minutes, in JupyterLab under Chromium."""

import io
import re

import numpy as np
import pytest
from lab_session import control, handle, new_page, open_notebook, run_all, run_cells, serve, verdict
from PIL import Image
from playwright.sync_api import expect

# The default in some JupyterLab releases. Some ipykernels then run callbacks on a thread.
THREADED = {
    "@jupyterlab/apputils-extension:kernels-settings": {"commsOverSubshells": "perCommTarget"}
}


@pytest.fixture(scope="module")
def workbook(tmp_path_factory):
    home = tmp_path_factory.mktemp("lab")
    with serve(["lab", home / "workbook"], home, THREADED) as link:
        yield link, home / "workbook"


def test_the_server_wants_its_token(browser, workbook):
    context = browser.new_context()
    assert context.request.get(workbook[0].split("/lab")[0] + "/api/contents").status == 403
    context.close()


def test_a_slider_changes_the_picture_and_the_verdict(browser, workbook):
    page = open_notebook(browser, workbook[0], "01_lng_cold_insulation.ipynb")
    assert "model not found" not in page.content()
    run_all(page)
    assert page.locator("[data-mime-type='application/vnd.jupyter.stderr']").count() == 0
    panel = page.locator(".insulation-panel").first
    picture, thickness = panel.locator(".widget-image"), control(panel, "Thickness")
    expect(verdict(panel)).to_contain_text("Gain 24.7 W/m²: within the limit")
    source, height = picture.get_attribute("src"), panel.bounding_box()["height"]
    before = picture.screenshot()

    for _ in range(3):
        handle(thickness).press("ArrowLeft")
    expect(verdict(panel)).to_contain_text("Gain 25.3 W/m²: over the limit")  # Appendix A1, 140 mm
    expect(picture).not_to_have_attribute("src", source)
    assert picture.screenshot() != before
    assert panel.bounding_box()["height"] == height

    thickness.locator("input").fill("99,5")
    thickness.locator("input").press("Enter")
    expect(verdict(panel)).to_contain_text("Gain 38.3 W/m²")  # between 38.57 and 38.11
    expect(verdict(panel)).to_contain_text("it sweats")
    expect(thickness.locator("input")).to_have_value("99.5")

    panel.get_by_role("button", name="Reset").click()
    expect(verdict(panel)).to_contain_text("Gain 24.7 W/m²")

    second = page.locator(".insulation-panel").nth(1)
    control(second, "humidity").locator("input").fill("100")
    control(second, "humidity").locator("input").press("Enter")
    expect(verdict(second)).to_contain_text("No thickness up to 2 m")
    handle(control(second, "humidity")).press("PageDown")
    expect(verdict(second)).to_contain_text("polyurethane")
    expect(second.locator(".widget-image")).to_be_visible()
    page.close()


def test_panels_moved_while_a_cell_runs_draw_on_the_cells_thread(browser, workbook):
    link, folder = workbook
    cells = [
        "import pathlib, threading, time\nfrom insulation_lib import workbook as wb\n"
        "def draw(ax, x):\n    ax.plot([0, x])\n"
        "    return wb.Verdict(f'{x:g} on {threading.current_thread().name}')",
        *["wb.Panel(draw, [wb.Slider('x', 'Value', '', 0, 0, 99)], height=1.5)"] * 2,
    ]
    busy = "while not pathlib.Path('finish').exists(): wb.plots.new_figure([1], 2); time.sleep(.01)"
    page = run_cells(browser, link, folder / "notebooks" / "busy.ipynb", cells)
    panels = page.locator(".insulation-panel")
    expect(panels).to_have_count(2)
    page.locator(".jp-Notebook-footer").click()
    page.locator(".jp-CodeCell .cm-content").last.fill(busy)
    page.keyboard.press("Control+Enter")
    expect(page.locator(".jp-Notebook-ExecutionIndicator[data-status=busy]")).to_be_visible()
    for panel in panels.all():
        for _ in range(5):
            handle(panel).press("ArrowRight")
    (folder / "notebooks" / "finish").touch()
    for panel in panels.all():
        expect(verdict(panel)).to_contain_text("5 on MainThread")
    page.close()


def test_a_long_drag_leaves_no_queue_and_ends_on_the_last_value(browser, workbook):
    link, folder = workbook
    # The first move of the drag is held up until the drag is over.
    cell = (
        "import pathlib, time\nfrom insulation_lib import workbook as wb\ndrawn = []\n"
        "def draw(ax, x):\n    drawn.append(x)\n"
        "    while x and not pathlib.Path('released').exists(): time.sleep(.01)\n"
        "    return wb.Verdict(f'At {x:g} after {len(drawn)} pictures')\n"
        "wb.Panel(draw, [wb.Slider('x', 'Value', '', 0, 0, 200)], height=1.5)"
    )
    page = run_cells(browser, link, folder / "notebooks" / "drag.ipynb", [cell])
    panel = page.locator(".insulation-panel")
    handle(panel).hover()
    track = panel.locator(".slider-container").bounding_box()
    page.mouse.down()
    page.mouse.move(track["x"] + track["width"] + 20, track["y"], steps=150)
    page.mouse.up()
    (folder / "notebooks" / "released").touch()
    expect(verdict(panel)).to_contain_text(re.compile("At 200 after [2-4] pictures"))
    expect(panel.locator("input")).to_have_value("200")
    page.close()


def test_the_picture_is_quick_in_a_move_and_sharp_at_rest_in_the_same_place(browser, workbook):
    link, folder = workbook
    # The grey of the plot tells the slider's value.
    cell = (
        "# Draws a grey plot.\nfrom insulation_lib import workbook as wb\ndrawn = []\n"
        "def draw(ax, x):\n    drawn.append(x)\n"
        "    ax.fill_between([0, 1], 1, color=str(x / 10))\n"
        "    return wb.Verdict(f'Called with {drawn}')\n"
        "wb.Panel(draw, [wb.Slider('x', 'Value', '', 2, 0, 9)], height=2.345)"
    )
    page = run_cells(browser, link, folder / "notebooks" / "sharp.ipynb", [cell], scale=2)
    panel = page.locator(".insulation-panel")
    picture = panel.locator(".widget-image")
    expect(page.locator(".jp-InputPlaceholder")).to_be_visible()
    expect(picture).to_have_js_property("naturalWidth", 1920)
    size = picture.evaluate("""image => {
        window.loads = [];
        window.sizes = [];
        image.addEventListener("load", () => loads.push(image.naturalWidth));
        new ResizeObserver(() => sizes.push([image.width, image.height])).observe(image);
        return [image.width, image.height];
    }""")
    for moves in (1, 2):
        handle(panel).press("ArrowRight")
        page.wait_for_function(f"loads.length == {2 * moves}")
    assert page.evaluate("loads") == [960, 1920, 960, 1920]
    assert page.evaluate("sizes") == [size]
    expect(verdict(panel)).to_contain_text("Called with [2.0, 3.0, 4.0]")
    shot = Image.open(io.BytesIO(picture.screenshot())).convert("L")
    assert np.median(shot) == pytest.approx(0.4 * 255, abs=3)
    page.close()


def test_the_designer_saves_a_report_and_solves_an_uploaded_list(browser, workbook):
    link, folder = workbook
    page = open_notebook(browser, link, "06_design_your_pipe.ipynb")
    run_all(page)
    panel = page.locator(".insulation-panel").first
    expect(control(panel, "Depth")).to_be_hidden()
    control(panel, "Place").locator("select").select_option("buried")
    expect(control(panel, "Depth")).to_be_visible()
    panel.get_by_role("button", name="Save report").click()
    expect(panel.get_by_text("Download report.html")).to_be_visible()
    assert "Resistance of the soil" in (folder / "notebooks" / "report.html").read_text("utf-8")

    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="Upload a line list").click()
    chooser.value.set_files(folder / "data" / "examples" / "line_list.csv")
    expect(page.get_by_text("6 of 6 rows solved")).to_be_visible()
    with page.expect_download() as download:
        page.get_by_text("Download line_list-solved.csv").click()
    assert "max_heat_flux" in download.value.path().read_text("utf-8-sig")

    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="Upload a line list").click()
    text = b"Size;Design temp;Material;Thickness\n4;356;rock wool;50"
    chooser.value.set_files({"name": "plant.csv", "mimeType": "text/csv", "buffer": text})
    expect(page.get_by_text("ambient_temperature_c is missing")).to_be_visible()
    page.locator(".line-list-ambient_temperature_c input").fill("25")
    page.keyboard.press("Enter")
    menus = page.locator(".line-list-fluid_temperature_c select")
    menus.first.select_option(label="B: Design temp")
    menus.last.select_option(label="°F")
    expect(page.get_by_role("cell", name="62.1")).to_be_visible()
    page.close()


def test_present_hides_the_code_and_keeps_the_sliders(browser, tmp_path):
    with serve(["present", "00"], tmp_path) as link:
        page = new_page(browser, (1024, 768))
        assert page.request.get(link.split("?")[0], max_redirects=0).status in (302, 403)
        page.goto(link)
        panel = page.locator(".insulation-panel")
        expect(verdict(panel)).to_contain_text("✓")
        assert "ins.solve" not in page.inner_text("body").split("Try an exercise")[0]
        handle(control(panel, "Thickness")).press("Home")
        expect(verdict(panel)).to_contain_text("✗")
        page.close()
