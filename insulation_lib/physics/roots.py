"""One root finder for whole arrays. SciPy's elementwise one costs milliseconds a call."""

from collections.abc import Callable

import numpy as np

from ..language import tr
from .arrays import Numbers, choose, magnitude

SECANT_STEPS = 10  # after these, every other step halves the bracket, which cannot fail
MOST_STEPS = 300


def find_root(
    function: Callable[[Numbers], Numbers],
    bracket: tuple[Numbers, Numbers],
    known: tuple[Numbers, Numbers],
    guess: Numbers,
    tolerance: Numbers,
) -> Numbers:
    """Where `function`, negative at the bracket's low end and positive at its high end, is zero.

    Secant steps start from `guess` and a `known` point (x, f(x)). A step that would leave the
    bracket bisects it instead. If the function jumps over zero, the positive side is returned.
    """
    (low, high), (x_old, f_old), x = bracket, known, guess
    with np.errstate(divide="ignore", invalid="ignore"):
        for step in range(MOST_STEPS):
            f = function(x)
            high, low = choose(f > 0, x, high), choose(f > 0, low, x)
            found = magnitude(f) <= tolerance
            done = found | ((high - low <= 1e-15 * magnitude(x)) & (f == f))
            if done.all() if isinstance(done, np.ndarray) else done:
                return choose(found, x, high)
            secant = x - np.divide(f * (x - x_old), f - f_old)
            trusted = (secant >= low) & (secant <= high) & (step < SECANT_STEPS or step % 2 == 1)
            x_old, f_old = x, f
            x = choose(done, x, choose(trusted, secant, (low + high) / 2))
    raise ArithmeticError(tr("The iteration did not converge in {steps} steps.", steps=MOST_STEPS))
