"""A numerical experiment: steady conduction through a block made of small cubes."""

from dataclasses import dataclass

import numpy as np

from ..language import phrase, tr
from .arrays import Values, frozen
from .inputs import CONDUCTIVITY, InputError, Kind, checked, single
from .records import Record


@dataclass(frozen=True, eq=False)
class Conduction(Record):
    """The block's effective conductivity, and each cube's temperature from 1 (hot face) to 0.

    >>> conduct(np.ones((2, 1, 1))).temperature.ravel().round(2).tolist()
    [0.75, 0.25]
    """

    conductivity: float
    temperature: np.ndarray


def random_foam(
    porosity: float, *, size: int = 40, pore_diameter: float = 10, seed: int = 0
) -> np.ndarray:
    """A block of `size`³ cubes, True where there is gas: random spheres, up to `porosity`.

    `pore_diameter` is in cubes. Spheres may overlap, and continue on the opposite face of the
    block. The last one exceeds the porosity by up to its own volume.

    >>> round(float(random_foam(0.3, size=20, pore_diameter=4).mean()), 2)
    0.3
    """
    porosity = single("porosity", porosity, Kind("", 0, 0.99, phrase("Give a fraction.")))
    size = int(single("size", size, Kind("", 4, 100)))
    radius = single("pore_diameter", pore_diameter, Kind("", 2, size)) / 2
    rng, gas = np.random.default_rng(seed), np.zeros((size,) * 3, dtype=bool)
    while np.count_nonzero(gas) < porosity * gas.size:
        x, y, z = ((np.arange(size) - size * rng.random((3, 1)) + size / 2) % size - size / 2) ** 2
        gas |= x[:, None, None] + y[:, None] + z <= radius**2
    return gas


def conduct(conductivities: Values) -> Conduction:
    """Solve conduction along the first axis of a 3-D array of conductivities, the sides insulated.

    Each cube balances the heat from its neighbours. Between two centres lie two half cubes in
    series, which makes layered blocks exact.

    >>> round(conduct(np.array([1.0, 0.25]).reshape(2, 1, 1)).conductivity, 6)
    0.4
    """
    from scipy import sparse  # slow to load
    from scipy.sparse.linalg import cg

    k = checked("conductivities", conductivities, CONDUCTIVITY)
    if np.ndim(k) != 3 or k.size == 0:
        raise InputError(
            tr("conductivities has shape {shape}. Give a 3-D array.", shape=np.shape(k))
        )
    number = np.arange(k.size).reshape(k.shape)
    faces = [np.moveaxis(number, axis, 0) for axis in range(3)]
    one = np.concatenate([face[:-1].ravel() for face in faces])
    other = np.concatenate([face[1:].ravel() for face in faces])
    links = sparse.coo_matrix(
        (2 / (1 / k.flat[one] + 1 / k.flat[other]), (one, other)), (k.size,) * 2
    )
    links = (links + links.T).tocsr()
    to_hot, to_cold = np.zeros(k.shape), np.zeros(k.shape)
    to_hot[0], to_cold[-1] = 2 * k[0], 2 * k[-1]
    diagonal = links @ np.ones(k.size) + (to_hot + to_cold).ravel()
    solution, failed = cg(
        sparse.diags(diagonal) - links, to_hot.ravel(), rtol=1e-12, M=sparse.diags(1 / diagonal)
    )
    if failed:
        raise ArithmeticError(tr("The conjugate gradients did not converge."))
    temperature = solution.reshape(k.shape)
    heat = (to_cold * temperature).sum()
    return Conduction(float(heat * len(k) / k[0].size), frozen(temperature))
