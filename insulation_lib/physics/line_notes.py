"""The notes for one pipe whose fluid passes through a range of temperatures."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..language import phrase, tr
from .arrays import Values, frozen
from .pipes import Layer, Pipe
from .result import Result, doubts_of
from .shapes import expect_body, only_for_pipes
from .solver import Options, solve
from .surroundings import Surroundings

SAMPLES = 101  # temperatures at which to look for notes


@dataclass(frozen=True, eq=False)
class Passage:
    """The arguments of `solve`, apart from the fluid's temperature."""

    pipe: Pipe
    layers: Sequence[Layer]
    surroundings: Surroundings
    options: Options

    def at(self, temperature: Values) -> Result:
        return solve(self.pipe, self.layers, temperature, self.surroundings, **self.options)

    def notes(
        self, start: Result, end: Values, place: str, span: tuple[Values, Values] | None = None
    ) -> tuple[str, ...]:
        """The notes at the start, those that hold only on the way, and those at the end.

        `end` is the last temperature, and `place` is its name. Give `span`, the lowest and the
        highest temperature, if the fluid may go beyond those of its two ends.
        """
        at_end = self.at(end)
        shape = np.shape(at_end.heat_flow)
        one, other = (frozen(t, shape) for t in span or (start.fluid_temperature, end))
        told = {doubt.subject for doubt in (*doubts_of(start), *doubts_of(at_end))}
        between = doubts_of(self.at(np.linspace(one, other, SAMPLES)))
        on_the_way = tr("On the way, in at least one case") if shape else tr("On the way")
        return (
            *start.notes,
            *(f"{on_the_way}: {d.example()}" for d in between if d.subject not in told),
            *(f"{place}: {note}" for note in at_end.notes if note not in start.notes),
        )


def expect_pipe(function: str, pipe: Pipe) -> None:
    expect_body(pipe)
    if not isinstance(pipe, Pipe):
        raise only_for_pipes(function, pipe, phrase("Use solve, which gives its heat_rate."))
