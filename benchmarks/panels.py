"""Panels: a mouse drag and Run All, in JupyterLab under Chromium; and memory."""

import asyncio
import contextlib
import gc
import importlib.util
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import psutil
from playwright.sync_api import sync_playwright

import insulation_lib as ins
from insulation_lib import workbook as wb
from insulation_lib._paths import ROOT

from .timing import Line, shown

sys.path.append(str(ROOT / "tests"))
import lab_session

# The first panel of each of these notebooks, and the share of the limit that it must keep.
PANELS = {"Light": ("00", None), "Usual": ("01", 0.75), "Heaviest": ("06", None)}
BASELINES = {"ready": "a ready-made picture", "interact": "`interact`", "ipympl": "ipympl"}
ROUNDS = 4
DRAG = 2.5  # s for one drag, to the right and back
# Counts the browser's frames that have a new picture. ipympl draws on a canvas; the others load an
# image. A panel's sharp picture repeats the one before it, so it does not count.
_COUNT_PICTURES = """() => {
    let isNew = false;
    window.pictures = 0;
    document.addEventListener("load", e => { isNew ||= e.target.naturalWidth < 1500; }, true);
    const pen = CanvasRenderingContext2D.prototype, drawImage = pen.drawImage;
    pen.drawImage = function (...given) { isNew = true; drawImage.apply(this, given); };
    const frame = () => { pictures += isNew; isNew = false; requestAnimationFrame(frame); };
    frame();
}"""


def memory_after_many_moves() -> Iterator[Line]:
    def draw(axes: Any, mm: float) -> wb.Verdict:
        case = (ins.Pipe(0.1), [ins.Layer(mm / 1000, "rock wool")], 180, ins.Air(25))
        return wb.draw_design(axes, ins.Design(*case, emissivity=0.1, max_surface_temperature=60))

    async def megabytes_after(*lots: int) -> list[float]:
        panel, used = wb.Panel(draw, [wb.Slider("mm", "Thickness", "mm", 50, 0, 99)], axes=3), []
        for moves in lots:
            for move in range(moves):
                panel.set(mm=move % 100)
                await asyncio.sleep(0 if move % 25 else 0.6)  # a rest, for the sharp picture
            gc.collect()
            used.append(psutil.Process().memory_info().rss / 1e6)
        return used

    before, after = asyncio.run(megabytes_after(300, 1000))  # the first fills matplotlib's caches
    sizes = (f"{after:.0f} MB", f"{before:.0f} MB before", f"{after - before:+z.1f} MB")
    yield Line("Memory after a thousand moves", *sizes, "under 2 MB more", after - before < 2)


def drags() -> Iterator[Line]:
    if not importlib.util.find_spec("ipympl"):
        sys.exit('This benchmark needs ipympl. Install it with: pip install -e ".[test,benchmark]"')
    with _jupyter_lab() as (browser, link, folder):
        for kind, (notebook, target) in PANELS.items():
            page = _contenders(browser, link, folder, notebook, list(BASELINES))
            rates: dict[str, list[float]] = {name: [] for name in ("panel", *BASELINES)}
            for _ in range(ROUNDS):  # in turn, so that other work on the machine slows them all
                for name, found in rates.items():
                    found.append(_pictures_a_second(page, name))
            page.close()
            for name, words in BASELINES.items():
                what = f"{kind} panel ({notebook}), against {words}"
                yield _compared(
                    what, rates["panel"], rates[name], target if name == "ready" else None
                )


def recorded_drags() -> Iterator[Line]:
    """The usual panel on the site, opened from the disk, against the same panel live."""
    notebook = PANELS["Usual"][0]
    with _jupyter_lab() as (browser, link, folder):
        live = _contenders(browser, link, folder, notebook, [])
        build = [
            sys.executable,
            ROOT / "tools/build_site.py",
            f"en/{notebook}",
            "--out",
            folder / "site",
        ]
        subprocess.run(list(map(str, build)), check=True, stdout=subprocess.DEVNULL)
        site = lab_session.new_page(browser, (1366, 768))
        site.goto(min(folder.glob(f"site/notebooks/{notebook}_*.html")).as_uri())
        site.evaluate(_COUNT_PICTURES)
        slider = site.locator(".panel input[name=thickness]").first
        for kind, trips in (("slow", 1), ("quick", 4)):
            ours, theirs = [], []
            for _ in range(ROUNDS):
                theirs.append(_pictures_a_second(live, "panel", trips))
                live.wait_for_timeout(800)  # for its sharp picture
                slider.hover()
                ours.append(_drag(site, slider.bounding_box(), trips))
            what = f"Recorded panel ({notebook}), {kind} drag, against the live panel"
            yield _compared(what, ours, theirs, 3)


def run_all() -> Iterator[Line]:
    times = {}
    with _jupyter_lab() as (browser, link, folder):
        for path in sorted(folder.glob("*.ipynb")):
            page = lab_session.open_notebook(browser, link, path.name)
            start = time.perf_counter()
            lab_session.run_all(page)
            times[path.name[:2]] = time.perf_counter() - start
            page.close()
    name, slowest = max(times.items(), key=lambda item: item[1])
    what = f"Run All, slowest notebook ({name})"
    yield Line(what, shown(slowest), "", "", "about 15 s", slowest <= 15)


@contextlib.contextmanager
def _jupyter_lab() -> Iterator[tuple[Any, str, Path]]:
    """A browser, the link to a JupyterLab, and the folder with its copy of the notebooks."""
    chromium = os.environ.get("INSULATION_CHROMIUM") or shutil.which("chromium")
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        home = Path(folder)
        with lab_session.serve(["lab", home / "workbook"], home) as link:
            browser = lab_session.launch_chromium(playwright, chromium)
            yield browser, link, home / "workbook" / "notebooks"


def _contenders(browser: Any, link: str, folder: Path, notebook: str, baselines: list[str]) -> Any:
    """A page with the notebook's first panel and its baselines, which counts their pictures."""
    cell = (
        f"import sys\nsys.path.append({str(ROOT)!r})\n"
        f"from benchmarks import contenders\ncontenders.show({notebook!r}, {baselines!r})"
    )
    page = lab_session.run_cells(browser, link, folder / f"drag{notebook}.ipynb", [cell])
    if errors := page.locator("[data-mime-type$='jupyter.stderr']").all_inner_texts():
        raise RuntimeError("\n".join(errors))
    page.evaluate(_COUNT_PICTURES)
    return page


def _pictures_a_second(page: Any, name: str, trips: int = 1) -> float:
    box = page.locator(f".contender-{name}")
    box.locator("img, canvas").first.wait_for(state="attached")
    box.evaluate("box => box.scrollIntoView({block: 'center'})")
    page.wait_for_timeout(800)  # lets the previous contender finish, with its sharp picture
    number = int(box.get_attribute("class").split("drag-slider-")[1].split()[0])
    slider = box.locator(".slider-container").nth(number)
    lab_session.handle(slider).hover()
    return _drag(page, slider.bounding_box(), trips)


def _drag(page: Any, track: dict[str, float], trips: int) -> float:
    """Pictures a second, while the mouse goes along the track and back `trips` times."""
    page.mouse.down()
    page.evaluate("pictures = 0")
    start = time.perf_counter()
    while (done := (time.perf_counter() - start) / DRAG) < 1:
        along = 0.9 - 0.8 * abs(2 * (trips * done % 1) - 1)
        page.mouse.move(track["x"] + along * track["width"], track["y"] + track["height"] / 2)
    pictures, duration = page.evaluate("pictures"), time.perf_counter() - start
    page.mouse.up()
    return pictures / duration


def _compared(what: str, ours: list[float], theirs: list[float], target: float | None) -> Line:
    if not (any(ours) and any(theirs)):
        raise RuntimeError(f"{what}: one of the two showed no picture. Rates: {ours}, {theirs}.")
    ratios = [a / b for a, b in zip(ours, theirs, strict=True) if b]
    ratio = statistics.median(ratios)
    return Line(
        what,
        f"{statistics.median(ours):.1f} a second",
        f"{statistics.median(theirs):.1f} a second",
        f"{ratio:.2f}× ({min(ratios):.2f} to {max(ratios):.2f})",
        f"at least {target:g}×" if target else "",
        ratio >= target if target else None,
    )
