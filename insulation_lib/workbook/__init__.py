"""What the notebooks share: the slider panel, plots, and published-against-computed tables."""

from .compare import Published, compare, compare_table, show_table
from .controls import Choice, Slider
from .designer import (
    designer_controls,
    draw_chances,
    draw_design,
    layers_of,
    rank_materials,
    surroundings_of,
)
from .panel import Panel, Verdict
from .plots import COLOURS, colour_of, cross_section, figure, profile, threshold
from .report import report, show_working
from .sketches import resistance_chain, sketch_pipe
from .transfer import Download, save_new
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
    "show_table",
    "show_working",
    "sketch_pipe",
    "surroundings_of",
    "threshold",
]
