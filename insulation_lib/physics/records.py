"""Equality for records whose fields may be arrays."""

from collections.abc import Hashable, Mapping
from dataclasses import fields
from typing import Any

import numpy as np


class Record:
    """The base of a `@dataclass(frozen=True, eq=False)`. `==` compares whole arrays, to one bool.

    NaN marks a missing answer, so it equals NaN here: a record equals its own copy.
    """

    def __eq__(self, other: object) -> bool:
        if type(other) is not type(self):
            return NotImplemented
        return same(_compared(self), _compared(other))

    def __hash__(self) -> int:
        return hash(fingerprint(_compared(self)))


def same(one: Any, other: Any) -> bool:
    if isinstance(one, np.ndarray) or isinstance(other, np.ndarray):
        one, other = np.asarray(one), np.asarray(other)
        return np.array_equal(one, other, equal_nan=one.dtype.kind == other.dtype.kind == "f")
    if isinstance(one, Mapping) and isinstance(other, Mapping):
        return one.keys() == other.keys() and all(same(one[key], other[key]) for key in one)
    if isinstance(one, tuple) and isinstance(other, tuple):
        return len(one) == len(other) and all(map(same, one, other))
    return bool(one == other or (one != one and other != other))


def fingerprint(value: Any) -> Hashable:
    """A hashable value that is equal for values that are the `same`. Arrays are sampled."""
    if isinstance(value, np.ndarray):
        sample = tuple(map(fingerprint, value.flat[:: 1 + value.size // 16].tolist()))
        return (value.shape, sample) if value.ndim else sample[0]
    if isinstance(value, Mapping):
        return frozenset((key, fingerprint(item)) for key, item in value.items())
    if isinstance(value, tuple):
        return tuple(map(fingerprint, value))
    return value if value == value else None


def _compared(record: Any) -> tuple[Any, ...]:
    return tuple(getattr(record, field.name) for field in fields(record) if field.compare)
