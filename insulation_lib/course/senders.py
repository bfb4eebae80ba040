"""Whose file is this? Its id, its name and the folder that it lies in may each point to someone."""

import re
from collections.abc import Iterator, Sequence
from functools import cache

from ..physics.inputs import plain
from .roster import Roster

# The part of a file's name that the workbook wrote. A platform puts the sender's name before it.
_OUR_NAME = re.compile(r"(hand-in|worksheet)[\w-]*_.*", re.I)
_SHORTEST_ID = 4  # characters; a shorter one could be any number in a folder's name


class Senders:
    """Each method gives the keys of the students to whom something points: none, one or several."""

    def __init__(self, roster: Roster) -> None:
        self._names = {key: frozenset(_words(s.name)) for key, s in roster.students.items()}
        self._letters = {key: sorted("".join(_words(s.name))) for key, s in roster.students.items()}
        self._ids = {
            key: [" ".join(_words(text)) for text in (key, *roster.other_ids.get(key, ()))]
            for key in roster.students
        }
        self.by_place = cache(self._by_place)

    def by_name(self, name: str) -> set[str]:
        """The same words in any order; or else with some names left out, or added."""
        words = frozenset(_words(name))
        same = {key for key, own in self._names.items() if own and own == words}
        alike = (key for key, own in self._names.items() if own and (words < own or own < words))
        return same or set(alike if words else ())

    def is_like(self, name: str, key: str) -> bool:
        """Whether `name` has any word of this student's name, as far as the roster gives it."""
        return not self._names[key] or not self._names[key].isdisjoint(_words(name))

    def by_path(self, parts: Sequence[str]) -> Iterator[tuple[str, set[str]]]:
        """Each folder, and what a platform put before the file's own name, if it names anyone."""
        for part in parts:
            if keys := self.by_place(_OUR_NAME.sub("", part)):
                yield part, keys

    def _by_place(self, text: str) -> set[str]:
        words = _words(text)
        spaced, present = f" {' '.join(words)} ", set(words)
        by_id = {
            key
            for key, ids in self._ids.items()
            if any(f" {x} " in spaced and (len(x) >= _SHORTEST_ID or x == text) for x in ids)
        }
        within = {key: own for key, own in self._names.items() if own and own <= present}
        named = {key for key, own in within.items() if not any(own < x for x in within.values())}
        # Canvas writes a name as one word, with the surname first.
        joined = sorted(words[0]) if words and len(words[0]) > 7 else None
        named |= {key for key, letters in self._letters.items() if letters == joined}
        if not named and len(_words(start := text.partition("_")[0])) > 1:
            named = self.by_name(start)
        return by_id & named or by_id | named


def _words(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", plain(re.sub("['’`´]", "", text)))
