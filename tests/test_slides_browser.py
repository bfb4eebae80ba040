"""One lesson, live in Chromium, at the sizes of two projectors."""

from urllib.parse import urlsplit

from lab_session import control, handle, new_page, serve, verdict
from playwright.sync_api import expect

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
