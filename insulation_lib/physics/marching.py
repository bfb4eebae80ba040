"""Integrating along a line until its end, or until something stops the flow."""

from collections.abc import Callable

import numpy as np

from ..language import tr


class Blocked(Exception):
    def __init__(self, where: float, cause: str) -> None:
        self.where, self.cause = where, cause


def follow(
    slopes: Callable[[float, np.ndarray], list[float]],
    obstacle: Callable[[np.ndarray], str | None],
    start: np.ndarray,
    distance: np.ndarray,
) -> np.ndarray:
    """The unknowns, one a row, at each `distance`. Raises Blocked where `obstacle` names a cause.

    The events of SciPy's solve_ivp need a continuous function, and fail where the speed of sound
    jumps because water starts to boil. So this takes the steps, and bisects the last one.
    """
    from scipy.integrate import LSODA  # slow to load, and nothing else here needs it

    if cause := obstacle(start):
        raise Blocked(0, cause)
    solver = LSODA(slopes, 0, start, distance[-1], rtol=1e-7, atol=1e-3)
    path, done = [start[:, None]], 1
    while solver.status == "running":
        if failure := solver.step():
            raise ArithmeticError(tr("The line could not be followed: {failure}", failure=failure))
        if cause := obstacle(solver.y):
            step, clear, blocked = solver.dense_output(), solver.t_old, solver.t
            while blocked - clear > 1e-3:
                middle = (clear + blocked) / 2
                if found := obstacle(step(middle)):
                    blocked, cause = middle, found
                else:
                    clear = middle
            raise Blocked(blocked, cause)
        if (passed := int(distance.searchsorted(solver.t, "right"))) > done:
            path.append(solver.dense_output()(distance[done:passed]))
            done = passed
    return np.hstack(path)
