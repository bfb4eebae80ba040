"""The notes for one pipe whose fluid passes through a range of temperatures."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .arrays import Values, frozen
from .pipes import Layer, Pipe
from .result import Result
from .shapes import expect_body, only_for_pipes
from .solver import Options, solve
from .surroundings import Surroundings

SAMPLES = 101  # temperatures at which to look for notes
_COUNT = re.compile(r"In \d+ of \d+ cases\. The first: ")
_FIGURE = re.compile(r"(?<!layer )-?\b\d[\d.e+-]*")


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
        told = {_subject(note) for note in (*start.notes, *at_end.notes)}
        between = self.at(np.linspace(one, other, SAMPLES)).notes
        on_the_way = "On the way, in at least one case" if shape else "On the way"
        return (
            *start.notes,
            *(f"{on_the_way}: {_COUNT.sub('', n)}" for n in between if _subject(n) not in told),
            *(f"{place}: {note}" for note in at_end.notes if note not in start.notes),
        )


def expect_pipe(function: str, pipe: Pipe) -> None:
    expect_body(pipe)
    if not isinstance(pipe, Pipe):
        raise only_for_pipes(function, pipe, "Use solve, which gives its heat_rate.")


def _subject(note: str) -> str:
    """A note without its numbers, which change along the way."""
    return _FIGURE.sub("", _COUNT.sub("", note))
