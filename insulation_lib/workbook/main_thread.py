"""Keeping widget callbacks on the thread that runs the cells."""

import asyncio
import threading
from collections.abc import Callable


class MainThread:
    """The thread on which this object was made. Work sent to it never runs while a cell runs.

    JupyterLab can deliver a widget's message on another thread while a cell runs, and two threads
    cannot safely use matplotlib at once. Such work waits for the cell to end. If the same work is
    sent again while it waits, it runs only once.
    """

    def __init__(self) -> None:
        self._thread = threading.current_thread()
        self._waiting: set[Callable[[], None]] = set()
        try:
            self._loop: asyncio.AbstractEventLoop | None = asyncio.get_running_loop()
        except RuntimeError:
            self._loop = None

    def run(self, work: Callable[[], None]) -> None:
        if threading.current_thread() is self._thread or self._loop is None:
            work()
        elif work not in self._waiting:
            self._waiting.add(work)
            self._loop.call_soon_threadsafe(self._begin, work)

    def later(self, seconds: float, work: Callable[[], None]) -> None:
        """Call this from the main thread. With no event loop, as in a script, it does nothing."""
        if self._loop is not None:
            self._loop.call_later(seconds, work)

    def _begin(self, work: Callable[[], None]) -> None:
        self._waiting.discard(work)
        work()
