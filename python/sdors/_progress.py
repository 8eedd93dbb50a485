"""Waiting for the core: progress, and Ctrl-C."""

import sys
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import timedelta
from typing import Any

from . import _core
from ._errors import warn

# How often Python looks at a running task, and so at signals.
TICK = timedelta(milliseconds=50)
SECONDS_BETWEEN_LINES = 0.25


@dataclass(frozen=True)
class Progress:
    """Where a solve stands."""

    seconds: float
    objective: float
    bound: float | None
    gap: float | None
    line: str = field(repr=False)

    def __str__(self) -> str:
        return self.line


Watcher = Callable[[Progress], object]


class Line:
    """Progress as one line on standard error, which is written over."""

    def __init__(self) -> None:
        self._width = 0
        self._due = 0.0

    def __call__(self, progress: Progress) -> None:
        if time.monotonic() >= self._due:
            self._due = time.monotonic() + SECONDS_BETWEEN_LINES
            self._width = max(self._width, len(progress.line))
            print("\r" + progress.line.ljust(self._width), end="", file=sys.stderr, flush=True)

    def end(self) -> None:
        if self._width:
            print(file=sys.stderr)


def wait(task: _core.Task, watch: Watcher | None) -> None:
    while not task.wait(TICK):
        if watch is not None and (fields := task.progress()) is not None:
            watch(Progress(**fields))


def run(task: _core.Task, watch: Watcher | None = None, *, keeps_best: bool = False) -> dict[str, Any]:
    """Runs a task, and issues its warnings. With `keeps_best`, the first Ctrl-C only asks it to end."""
    warn(task.warnings)
    try:
        task.start()
        try:
            wait(task, watch)
        except KeyboardInterrupt:
            if not keeps_best:
                raise
            task.interrupt()
            wait(task, None)
    finally:
        task.interrupt()
        if isinstance(watch, Line):
            watch.end()
    answer = task.answer()
    warn(answer["warnings"])
    return answer
