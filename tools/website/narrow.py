"""A figure laid out again for a phone: half as wide, with its axes stacked."""

import itertools
import textwrap

from matplotlib.axes import Axes
from matplotlib.figure import Figure

WIDTH = 4.8  # inches. On a screen of 360 pixels, the 12-point text is 12.5 pixels high
_LETTER = 0.095  # inches, in a title or an axis label
_PANEL_ROW = 2.2  # inches; two rows leave room on a phone for the verdict and a slider
_FIGURE_ROW = 2.8
_LEGEND_ROW = 0.23


def stack(figure: Figure, *, compact: bool) -> None:
    """Put each axes in a row of its own. A `compact` figure has two rows at most."""
    axes = [ax for ax in figure.axes if ax.get_subplotspec()]
    if len(axes) > 1:
        above = len(axes) // 2 + len(axes) % 2
        rows = [axes[:above], axes[above:]] if compact else [[ax] for ax in axes]
        grid = figure.add_gridspec(len(rows), 1)
        for number, row in enumerate(rows):
            # Its own grid, so that long names in one row leave no margin in the other.
            places = grid[number].subgridspec(1, len(row))
            for place, ax in enumerate(row):
                ax.set_subplotspec(places[place] if compact else grid[number])
        tall = figure.get_figheight() > 4.5  # it lists many names, which need their room
        each = _PANEL_ROW if compact else figure.get_figheight() if tall else _FIGURE_ROW
        figure.set_figheight(each * len(rows))
    figure.set_figwidth(WIDTH)


def repeat_shared_names(figure: Figure) -> None:
    """Axes in a row can share the names on their left. Stacked, each needs its own."""
    for left, right in itertools.pairwise(figure.axes):
        alike = left.get_ylim() == right.get_ylim() and left.axison and right.axison
        if alike and len(right.get_yticks()) and not right.get_yticklabels():
            right.set_yticks(left.get_yticks(), [t.get_text() for t in left.get_yticklabels()])
            right.tick_params(labelleft=True)
            right.set_ylim(left.get_ylim())


def make_room_for_legend(figure: Figure) -> None:
    """A narrow legend has more rows, which would take their height from the axes."""
    for legend in figure.legends:
        height = legend.get_window_extent().height / figure.dpi
        figure.set_figheight(figure.get_figheight() + max(height - _LEGEND_ROW, 0))


def wrap_labels(figure: Figure) -> None:
    """Break the titles and axis labels that are longer than their axes."""
    for ax in figure.axes:
        if place := ax.get_subplotspec():
            rows = place.get_topmost_subplotspec().get_gridspec().nrows
            width = WIDTH / place.get_gridspec().ncols - 0.7
            height = figure.get_figheight() / rows - 0.5
            title = ax._left_title  # type: ignore[attr-defined]
            for text, room in (title, width), (ax.xaxis.label, width), (ax.yaxis.label, height):
                if text.get_text().count("$") < 2:  # a formula must stay on one line
                    text.set_text(textwrap.fill(text.get_text(), int(room / _LETTER)))


def turn_crowded_ticks(figure: Figure) -> bool:
    """Call this after the figure is drawn. If it returns True, draw the figure again."""
    crowded = [ax for ax in figure.axes if ax.axison and _crowded(ax)]
    for ax in crowded:
        ax.tick_params("x", labelrotation=90)
    return bool(crowded)


def _crowded(ax: Axes) -> bool:
    low, high = sorted(ax.get_xlim())
    labels = [
        t for t in ax.get_xticklabels() if t.get_text() and low <= t.get_position()[0] <= high
    ]
    boxes = [label.get_window_extent() for label in labels if not label.get_rotation()]
    return any(a.padded(1).overlaps(b) for a, b in itertools.pairwise(boxes))
