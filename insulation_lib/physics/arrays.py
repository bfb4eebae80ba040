"""The few array tools that let one formula serve a single pipe and a million."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any, TypeAlias, TypeVar

import numpy as np

from .records import fingerprint, same

# What the heat balance computes with, once the input has been checked.
Numbers: TypeAlias = float | np.ndarray
# A public argument or result. An argument may also be a list, a Series or a pint quantity, and a
# result is a float or an array according to the arguments. A union would make every caller test
# which of them it has.
Values: TypeAlias = Any
# The built-in `abs`. Under its own name, mypy takes its result for a union to be `object`.
magnitude: Callable[[Numbers], Numbers] = abs  # type: ignore[assignment]
R = TypeVar("R")

BLOCK = 8192  # cases at a time: the working arrays then stay in the processor's cache


def frozen(values: Values, shape: tuple[int, ...] | None = None) -> Values:
    """A float for a single value, otherwise a read-only array (of `shape`, if given)."""
    shape = np.shape(values) if shape is None else shape
    return np.broadcast_to(values, shape) if shape else float(values)


def first(values: Values, mask: Values) -> float:
    """The value in the first case that `mask` marks, for quoting in a message."""
    values, mask = np.broadcast_arrays(values, mask)
    return float(values[mask][0])


def choose(condition: Values, yes: Values, no: Values) -> Values:
    """Like np.where, but quick on single values."""
    if isinstance(condition, np.ndarray):
        return np.where(condition, yes, no)
    return yes if condition else no


def segment_of(values: Values, edges: np.ndarray) -> Values:
    """How many of the rising `edges` lie below each value. Few edges are quicker to count."""
    if np.size(values) < 500 or len(edges) > 40:
        return edges.searchsorted(values)
    below = values > stacked(edges, values.shape)
    return below.view(np.uint8).sum(axis=0, dtype=np.uint8).astype(np.intp)


def stacked(values: np.ndarray, shape: tuple[int, ...]) -> np.ndarray:
    """Put `values` on a new first axis, so that they broadcast against cases of `shape`."""
    return values.reshape(-1, *[1] * len(shape))


def pick(stack: np.ndarray, index: Values) -> Values:
    """For each case, take the item at its own `index` along the first axis."""
    stack, index = np.broadcast_arrays(stack, np.asarray(index)[None])
    return np.take_along_axis(stack, index[:1], axis=0)[0]


def flattened(record: R, shape: tuple[int, ...]) -> R:
    """A named tuple with every array in it broadcast to `shape` and made one-dimensional."""
    return _map_arrays(record, lambda array: np.broadcast_to(array, shape).reshape(-1))


def subset(record: R, cases: Any) -> R:
    """Some cases of a flattened named tuple."""
    return _map_arrays(record, lambda array: array[cases])


def in_blocks(work: Callable[[R], Values], record: R, shape: tuple[int, ...]) -> Values:
    """Apply `work` to a named tuple of arrays, a block of cases at a time."""
    if not shape:
        return work(record)
    flat, answer = flattened(record, shape), np.empty(shape).reshape(-1)
    for start in range(0, answer.size, BLOCK):
        block = slice(start, start + BLOCK)
        answer[block] = work(subset(flat, block))
    return answer.reshape(shape)


def _map_arrays(item: Any, change: Callable[[np.ndarray], Any]) -> Any:
    if isinstance(item, np.ndarray):
        return change(item)
    if isinstance(item, tuple):
        parts = [_map_arrays(part, change) for part in item]
        return type(item)(*parts) if hasattr(item, "_fields") else tuple(parts)
    return item


class ReadOnly(Mapping[Any, Any]):
    """A dict that cannot be changed. Unlike MappingProxyType, it can be pickled and hashed."""

    def __init__(self, items: Mapping[Any, Any]) -> None:
        self._items = dict(items)

    def __getitem__(self, key: Any) -> Any:
        return self._items[key]

    def __iter__(self) -> Iterator[Any]:
        return iter(self._items)

    def __len__(self) -> int:
        return len(self._items)

    def __eq__(self, other: object) -> bool:
        return same(self, other) if isinstance(other, Mapping) else NotImplemented

    def __hash__(self) -> int:
        return hash(fingerprint(self))

    def __repr__(self) -> str:
        return repr(self._items)
