"""Pictures drawn ahead of the hand, which the browser shows without waiting for the kernel.

A trip to the kernel and back takes longer than the drawing. So when a slider has taken a step, its
next few are drawn and laid, hidden, over the panel's picture, each with a style rule that shows it
when the slider reads that value. The kernel still answers every move. Where the rule fails to
match, that answer is all there is.
"""

import base64
from collections.abc import Callable, Sequence

import ipywidgets as widgets

from .main_thread import MainThread

CAN_SHOW = not widgets.__version__.startswith("7.")  # its sliders do not tell the page their value
REACH = 2  # steps either way
PAUSE = 0.04  # s; a drag's next move comes sooner, and so never waits for a picture drawn ahead
_OWN_LAYER = "will-change:transform"  # so that the page below is not painted again
# A picture stays until the kernel's own can be there. If not, a drag would start with a step back.
_HIDDEN = "visibility:hidden;transition:visibility 0s 40ms"
_SHOWN = "visibility:visible;transition:none;position:relative;z-index:1"


class Ahead:
    """The `picture` widget with the hidden ones over it, as `stage`."""

    def __init__(self, picture: widgets.Widget, home: MainThread) -> None:
        picture.layout.grid_area = "1 / 1"
        over = widgets.Layout(grid_area="1 / 1", margin="0", visibility="hidden")
        self._layers = [widgets.HTML(layout=over) for _ in range(2 * REACH + 1)]
        self.stage = widgets.GridBox([picture, *self._layers])
        self.stage.layout.grid_template_columns = "100%"
        self._picture, self._home, self._scene = picture, home, object()
        self._held: dict[float, tuple[widgets.HTML, bytes]] = {}
        self._plan: object = None

    def drop(self) -> None:
        self._plan = None
        self._held.clear()
        for layer in self._layers:
            layer.value = ""

    def prepare(
        self,
        row: widgets.Widget,
        near: Sequence[float],
        scene: object,
        draw: Callable[[float], bytes | None],
    ) -> None:
        """Draw the positions `near` the slider in `row`, in order, until something moves.

        The first of them is where the slider is, and the panel's picture shows it. `scene` is all
        else that a picture depends on. Earlier pictures stay only if they agree with both.
        """
        here = self._held.get(near[0])
        if scene != self._scene or (here and here[1] != self._picture.value):
            self.drop()
        self._scene = scene
        waiting = self._plan = [position for position in near[1:] if position not in self._held]
        row.add_class(_name(row))

        def draw_next() -> None:
            if self._plan is not waiting or not waiting:
                return
            position = waiting.pop(0)
            if picture := draw(position):
                self._held = {p: held for p, held in self._held.items() if p in near}
                busy = [layer for layer, _ in self._held.values()]
                layer = next(layer for layer in self._layers if layer not in busy)
                layer.value = _hidden_until(row, position, _name(layer), picture)
                self._held[position] = layer, picture
            self._home.later(PAUSE / 8, draw_next)

        self._home.later(PAUSE, draw_next)


def _name(widget: widgets.Widget) -> str:
    return f"insulation-{widget.model_id}"


def _hidden_until(row: widgets.Widget, position: float, name: str, picture: bytes) -> str:
    # The slider's own arithmetic can read 100 as 100.00000000000001 or 99.99999999999999.
    exact, above, below = (f"{position + error:z.11f}" for error in (0, 1e-10, -1e-10))
    readings = [f'="{exact.rstrip("0").rstrip(".")}"', f'^="{above[:-2]}"', f'^="{below[:-2]}"']
    if position == 0:
        readings.append('*="e-"')  # and 0 as 5.55e-17
    slider = ",".join(f".{_name(row)} [aria-valuetext{reading}]" for reading in readings)
    return (
        f"<style>.{name}{{display:block;width:100%;{_OWN_LAYER};{_HIDDEN}}}"
        f".insulation-panel:has({slider}) .{name}{{{_SHOWN}}}</style>"
        f'<img class="{name}" alt="" src="data:image/jpeg;base64,'
        f'{base64.b64encode(picture).decode()}">'
    )
