"""Runs inside a notebook's kernel, after its last cell: moves every panel to its extremes."""

import gc
import re
import warnings

import numpy as np
from PIL import ImageChops, ImageFilter

from insulation_lib.workbook import Panel
from insulation_lib.workbook.plots import styled


def settings(panel, corners=6):
    """Each control alone at each end or option, then some seeded corners of them all.

    Yields the control under test (None for the state before it moves), and the states to set.
    """
    for control in panel.controls:
        shown = {name: texts[0] for name, texts in (control.when or {}).items()}
        yield None, shown
        for state in control.extremes():
            yield control.name, shown | {control.name: state}
    rng = np.random.default_rng(0)
    for _ in range(corners):
        yield None, {c.name: c.extremes()[rng.integers(len(c.extremes()))] for c in panel.controls}


def assert_nothing_is_clipped(figure, where):
    with styled({"text.hinting": "no_hinting"}):  # as a panel draws
        box, page = figure.get_tightbbox(), figure.bbox_inches.padded(0.02)
    assert page.contains(*box.min) and page.contains(*box.max), f"{where}: something is clipped"


def assert_sharp_matches_quick(panel):
    """Blurred, since lines and letters are placed on whole pixels, and so differ a little."""
    *_, sharp = panel._canvas.sharp_steps()
    pair = (sharp.convert("L").reduce(2), panel._image.convert("L"))
    difference = ImageChops.difference(*(p.filter(ImageFilter.GaussianBlur(4)) for p in pair))
    assert difference.getextrema()[1] < 24, f"{panel._draw.__name__}: {difference.getextrema()}"


def drive_all():
    panels = [item for item in gc.get_objects() if type(item) is Panel]
    for panel in panels:
        start, first = {c.name: c.start for c in panel.controls}, panel.verdict
        idle = {control.name for control in panel.controls}
        for moved, states in settings(panel):
            where = f"{panel._draw.__name__} at {states}"
            with warnings.catch_warnings():
                warnings.simplefilter("error")
                panel.set(**start | states)
            assert panel._fault is None, f"{where}: {panel._fault!r}"
            assert panel.verdict.text, where
            assert not re.search(r"\b(nan|inf)\b", panel.verdict.text), f"{where}: {panel.verdict}"
            if panel._picture.layout.visibility == "visible":
                assert_nothing_is_clipped(panel._canvas.figure, where)
            if moved is None:
                before = (panel.verdict, panel._picture.value)
            elif (panel.verdict, panel._picture.value) != before:
                idle.discard(moved)
        assert not idle, f"{panel._draw.__name__}: {idle} change nothing"
        panel.reset()
        assert panel.verdict == first, f"{panel._draw.__name__} does not reset"
        assert_sharp_matches_quick(panel)
    return len(panels)
