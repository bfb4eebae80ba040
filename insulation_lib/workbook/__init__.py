"""What the notebooks share: the slider panel, plots, and published-against-computed tables."""

from .compare import Published, compare, compare_table, show_table, side_by_side
from .controls import Choice, Slider
from .designer import (
    designer_controls,
    draw_chances,
    draw_design,
    layers_of,
    rank_materials,
    shape_of,
    surroundings_of,
)
from .downloads import Download, save_new
from .panel import Panel, Verdict
from .plots import COLOURS, colour_of, figure, threshold
from .report import report, show_working
from .sections import cross_section, profile
from .sketches import resistance_chain, sketch_pipe
from .upload import line_list_upload

__all__ = [
    "COLOURS",
    "Choice",
    "Download",
    "Panel",
    "Published",
    "Slider",
    "Verdict",
    "colour_of",
    "compare",
    "compare_table",
    "cross_section",
    "designer_controls",
    "draw_chances",
    "draw_design",
    "figure",
    "layers_of",
    "line_list_upload",
    "profile",
    "rank_materials",
    "report",
    "resistance_chain",
    "save_new",
    "shape_of",
    "show_table",
    "show_working",
    "side_by_side",
    "sketch_pipe",
    "surroundings_of",
    "threshold",
]
