"""A float or an array that carries notes, and otherwise behaves as a plain one."""

from typing import Any

import numpy as np

from .arrays import Values, frozen


class _Noted:
    _notes: tuple[str, ...] = ()

    @property
    def notes(self) -> tuple[str, ...]:
        """Warnings about this number. A number computed from it has no notes."""
        return self._notes


class NotedFloat(_Noted, float):
    pass


class NotedArray(_Noted, np.ndarray):
    def __array_finalize__(self, source: Any) -> None:
        self._notes = getattr(source, "_notes", ())

    def __array_wrap__(self, array: Any, *_: Any, **__: Any) -> Values:
        return np.asarray(array)[()]

    def __getitem__(self, index: Any) -> Values:
        return np.asarray(self)[index]  # the notes count the cases of the whole array

    def __reduce__(self) -> tuple[Any, ...]:
        return noted, (np.asarray(self), self.notes)

    def __repr__(self) -> str:
        return repr(np.asarray(self))


def noted(values: Values, notes: tuple[str, ...]) -> Values:
    """Like `frozen`, with a `notes` attribute."""
    number = frozen(values).view(NotedArray) if np.ndim(values) else NotedFloat(values)
    number._notes = notes
    return number
