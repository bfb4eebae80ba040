"""Panels: key press to new picture and Run All, in JupyterLab under Chromium; and memory."""

import asyncio
import gc
import os
import shutil
import statistics
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import nbformat
import psutil
from playwright.sync_api import sync_playwright

import insulation_lib as ins
from insulation_lib import workbook as wb
from insulation_lib._paths import ROOT

from .timing import Line, quicker, shown

sys.path.append(str(ROOT / "tests"))
import lab_session

# A step can be drawn ahead. A jump is five steps, and so waits for the kernel, as a drag does.
MOVES = {"step": ["ArrowRight"] * 6 + ["ArrowLeft"] * 6, "jump": ["PageUp", "PageDown"] * 3}
ROUNDS = 2
# From the key going down until a different picture is on top, decoded, and the next frame begins.
_TIME_ONE_KEY = """async ([handle, box, key]) => {
    const {x, y, width, height} = box.querySelector("img").getBoundingClientRect();
    const onTop = () => document.elementsFromPoint(x + width / 2, y + height / 2)
        .find(element => element.tagName === "IMG");
    const old = [undefined, onTop().src, box.querySelector("img").src];
    const changed = () => !old.includes(onTop()?.src);
    const start = performance.now();
    handle.dispatchEvent(new KeyboardEvent("keydown", {key, bubbles: true}));
    await new Promise((done, fail) => {
        const look = () => { if (changed()) { watch.disconnect(); over.abort(); done(); } };
        const watch = new MutationObserver(look), over = new AbortController();
        watch.observe(box, {subtree: true, childList: true, attributes: true});
        for (const event of ["load", "transitionend"])
            box.addEventListener(event, look, {capture: true, signal: over.signal});
        setTimeout(() => fail(new Error("the picture did not change")), 20000);
        look();
    });
    await onTop().decode();
    await new Promise(requestAnimationFrame);
    return (performance.now() - start) / 1000;
}"""


def memory_after_many_moves() -> Iterator[Line]:
    def draw(axes: Any, mm: float) -> wb.Verdict:
        case = (ins.Pipe(0.1), [ins.Layer(mm / 1000, "rock wool")], 180, ins.Air(25))
        return wb.draw_design(axes, ins.Design(*case, emissivity=0.1, max_surface_temperature=60))

    async def megabytes_after(*lots: int) -> list[float]:
        panel, used = wb.Panel(draw, [wb.Slider("mm", "Thickness", "mm", 50, 0, 99)], axes=3), []
        for moves in lots:
            for move in range(moves):
                panel._rows[0].children[1].value = move % 100
                await asyncio.sleep(0 if move % 10 else 0.1)  # a rest, to be drawn ahead of
            gc.collect()
            used.append(psutil.Process().memory_info().rss / 1e6)
        return used

    before, after = asyncio.run(megabytes_after(300, 1000))  # the first fills matplotlib's caches
    sizes = (f"{after:.0f} MB", f"{before:.0f} MB before", f"{after - before:+z.1f} MB")
    yield Line("Memory after a thousand moves", *sizes, "under 2 MB more", after - before < 2)


def in_the_browser() -> Iterator[Line]:
    chromium = os.environ.get("INSULATION_CHROMIUM") or shutil.which("chromium")
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        home = Path(folder)
        with lab_session.serve(["lab", home / "workbook"], home) as link:
            browser, run_all = lab_session.launch_chromium(playwright, chromium), {}
            for path in sorted((home / "workbook" / "notebooks").glob("*.ipynb")):
                _add_last_cell(path)
                page = lab_session.open_notebook(browser, link, path.name)
                start = time.perf_counter()
                lab_session.run_all(page)
                run_all[path.name[:2]] = time.perf_counter() - start
                if page.locator(".insulation-panel").count():
                    yield from _panels(page, path.name[:2])
                page.close()
    slowest = max(run_all, key=run_all.__getitem__)
    yield Line(
        f"Run All, slowest notebook ({slowest})",
        shown(run_all[slowest]),
        "",
        "",
        "about 15 s",
        run_all[slowest] <= 15,
    )


def _add_last_cell(path: Path) -> None:
    """It shows the baselines when it is run a second time."""
    notebook = nbformat.read(path, as_version=4)
    source = (
        f"import sys\nif 'timing' in dir():\n    sys.path.append({str(ROOT)!r})\n"
        "    __import__('benchmarks.pyplot_twins').pyplot_twins.show_twins()\ntiming = True"
    )
    notebook.cells.append(nbformat.v4.new_code_cell(source))
    nbformat.write(notebook, path)


def _panels(page: Any, notebook: str) -> Iterator[Line]:
    count = page.locator(".insulation-panel").count()
    page.locator(".jp-CodeCell .cm-content").last.click()
    page.keyboard.press("Control+Enter")
    lab_session.expect(page.locator("[class*=twin-] img")).to_have_count(count)
    for panel in page.locator(".insulation-panel").all():
        name = next(c for c in panel.get_attribute("class").split() if c.startswith("ours-"))[5:]
        twin = page.locator(f".twin-{name}")
        _, axes, function = name.split("-")
        for move, keys in MOVES.items():
            ours, theirs = [], []
            for _ in range(ROUNDS):  # in turn, so that a busy spell on the machine slows both
                ours += _times(page, panel.locator(f".timed-{name}"), panel, keys)
                theirs += _times(page, twin, twin, keys)
            what, target = f"Panel {notebook} `{function}`, {move}", 8 if int(axes) <= 2 else 5
            yield quicker(what, statistics.median(ours), statistics.median(theirs), target)


def _times(page: Any, row: Any, box: Any, keys: list[str]) -> list[float]:
    for _ in range(2):  # cells are laid out as they come into view, which moves the page
        box.locator("img").first.evaluate("picture => picture.scrollIntoView({block: 'end'})")
        page.wait_for_timeout(400)
    handle, times = row.locator(".noUi-handle").element_handle(), []
    for key in keys:
        page.wait_for_timeout(200)
        times.append(page.evaluate(_TIME_ONE_KEY, [handle, box.element_handle(), key]))
    return times
