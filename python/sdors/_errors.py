"""Exceptions and warnings."""

import inspect
import warnings
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

# More faults than this are counted in a message, not shown.
MOST_SHOWN = 200


@dataclass(frozen=True)
class Fault:
    """Something wrong at one place."""

    file: str
    """The file, or the name of the table, array or argument."""
    row: int | None
    """From 1. A table's header is row 1, so the first record is row 2."""
    column: str | None
    cause: str
    message: str
    """All of that in one line, as the command prints it."""

    def __str__(self) -> str:
        return self.message


class Error(Exception):
    """The base of every exception of sdors."""


class InputError(Error, ValueError):
    """Bad input. `faults` lists everything that is wrong with it."""

    def __init__(self, message: str, faults: Sequence[Fault] = ()) -> None:
        super().__init__(message)
        self.faults = list(faults)


class SolveError(Error, RuntimeError):
    """There is no schedule: the deterministic model has none, or the solver failed."""


class OutputError(Error, OSError):
    """A file was not written."""


class PlanWarning(UserWarning):
    """Something that was read, found or kept in a way that you should know of."""


class Faults:
    """Gathers faults, so that all are raised together."""

    def __init__(self) -> None:
        self._found: list[Fault] = []

    def add(self, name: str, cause: str, row: int | None = None, column: str | None = None) -> None:
        place = name + (f", row {row}" if row else "") + (f', column "{column}"' if column else "")
        self._found.append(Fault(name, row, column, cause, f"{place}: {cause}"))

    def check(self) -> None:
        found = self._found
        if len(found) == 1:
            raise InputError(found[0].message, found)
        if found:
            lines = [f"{len(found)} problems in the input", *map(str, found[:MOST_SHOWN])]
            lines += [f"and {len(found) - MOST_SHOWN} more"] if len(found) > MOST_SHOWN else []
            raise InputError("\n  ".join(lines), found)


def refusal(message: str, faults: list[dict[str, Any]]) -> InputError:
    """The core's refusal. One that names no place is a fault of the input as a whole."""
    listed = [Fault(**fields) for fields in faults]
    return InputError(message, listed or [Fault("input", None, None, message, message)])


def warn(messages: Iterable[object]) -> None:
    """Issues each as a warning at the line that called this package."""
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    for message in messages:
        warnings.warn(str(message), PlanWarning, stacklevel=level)
