"""Lessons in Chromium, on two projectors and on a phone."""

from urllib.parse import urlsplit

import nbformat
from lab_session import control, handle, new_page, serve, verdict
from nbformat.v4 import new_markdown_cell, new_notebook
from playwright.sync_api import expect

from insulation_lib.slides.screens import SCRIPT, STYLESHEET, deck, screens_of

# The parts of the current screen that reach beyond it.
OUTSIDE = """screen => [...screen.querySelectorAll("h1, p, li, math, img, input, [role=status]")]
    .filter(part => {
        const a = part.getBoundingClientRect(), b = screen.getBoundingClientRect();
        return a.top < 0 || a.left < 0 || a.right > b.right || a.bottom > b.bottom;
    }).map(part => part.tagName)"""
SMALLEST_TYPE = """screen => Math.min(...[...screen.querySelectorAll("p, li, input, [role=status]")]
    .map(part => parseFloat(getComputedStyle(part).fontSize)))"""


def swipe(page, start, end):
    touch = page.context.new_cdp_session(page)
    for kind, places in (("touchStart", [start]), ("touchMove", [end]), ("touchEnd", [])):
        points = [{"x": x, "y": 500} for x in places]
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})


def test_a_lesson_fits_the_projector_and_follows_a_clicker(browser, tmp_path):
    with serve(["present", "00", "--slides"], tmp_path) as link:
        page = new_page(browser, (1280, 720))
        addresses, errors = [], []
        page.on("request", lambda request: addresses.append(urlsplit(request.url)))
        page.on("pageerror", lambda error: errors.append(error))
        assert page.request.get(link.split("?")[0], max_redirects=0).status in (302, 403)
        page.goto(link)
        screen, place = page.locator(".slide.current"), page.locator(".slides-place")
        panel = page.locator(".insulation-panel")
        expect(panel).to_contain_text("21.4 W/m")

        kinds = ["question", "sketch", "equation", "vote", "panel", "answer"]
        for width, height in (1280, 720), (1920, 1080):
            page.set_viewport_size({"width": width, "height": height})
            for _ in kinds:
                page.keyboard.press("PageUp")
            for kind, key in zip(kinds, ["ArrowRight", "PageDown", "Space"] * 2, strict=True):
                expect(page.locator(f".slide-{kind}")).to_be_visible()
                expect(page.locator(".slide:visible")).to_have_count(1)
                assert screen.evaluate(OUTSIDE) == []
                assert screen.evaluate(SMALLEST_TYPE) >= height / 30
                assert page.evaluate("document.documentElement.scrollHeight") <= height
                if kind in ("sketch", "panel"):
                    assert screen.locator("img").bounding_box()["height"] > height / 2
                page.keyboard.press(key)

        page.get_by_label("Previous screen").click()
        thickness = control(panel, "Thickness")
        handle(thickness).hover()
        expect(handle(thickness)).to_have_css("background-color", "rgb(0, 114, 178)")
        thickness.locator("input").click()  # a drag must take the keys back from this box
        handle(thickness).drag_to(thickness.locator(".widget-html"))
        expect(verdict(panel)).to_contain_text("✗")
        for key, back in ("ArrowRight", "ArrowLeft"), ("PageDown", "PageUp"):
            page.keyboard.press(key)
            expect(place).to_contain_text("6 / 6")
            page.keyboard.press(back)
            handle(thickness).focus()
        expect(thickness.locator("input")).to_have_value("0")  # the keys did not move the slider
        swipe(page, 900, 600)
        expect(place).to_contain_text("6 / 6")

        assert {a.hostname for a in addresses if a.scheme.startswith("http")} == {"127.0.0.1"}
        assert errors == []
        page.close()


def lesson_of(*texts):
    cells = [new_markdown_cell(text, metadata={"tags": ["slide-sketch"]}) for text in texts]
    return new_notebook(cells=cells)


def test_a_lecturers_own_notebook_takes_the_commands_language(browser, tmp_path):
    nbformat.write(lesson_of("# Minha aula"), path := tmp_path / "minha aula.ipynb")
    with serve(["present", path, "--slides", "--lang", "pt-BR"], tmp_path) as link:
        page = new_page(browser, (1280, 720))
        page.goto(link, wait_until="commit")
        expect(page.locator(".slides-place")).to_have_text("1 / 1 · Observe")
        page.close()


def test_a_phone_scrolls_a_long_screen_and_keeps_punctuation_beside_its_symbol(browser):
    page = new_page(browser, (360, 640))
    screens = screens_of(lesson_of("A long screen.\n\n" * 60 + "The end.", "A depth ($x$), in mm."))
    style, script = STYLESHEET.read_text("utf-8"), SCRIPT.read_text("utf-8")
    page.set_content(f"<style>{style}</style>{deck(screens, str)}<script>{script}</script>")
    assert page.locator(".slide.current").evaluate(SMALLEST_TYPE) >= 14
    page.mouse.move(180, 300)
    page.mouse.wheel(0, 5000)
    expect(page.get_by_text("The end.")).to_be_in_viewport()

    page.keyboard.press("PageDown")
    lines = page.locator(".slide.current p").evaluate(
        """p => {
            p.style.cssText = "width: 0; line-height: 100px"; // it breaks wherever it may
            return Math.round(p.offsetHeight / 100);
        }"""
    )
    assert lines == 5  # one for each word
    page.close()
