"""A Python value as a table's cell, which is a number or the text that a file would have."""

import datetime
import math
import numbers
import os
import re
from decimal import Decimal
from typing import Any
from uuid import UUID

# Whole numbers are exact as floats up to here. Larger ones are ids.
LARGEST_EXACT = 2**53
# pandas' marks of a missing value, which are told by name so that pandas need not be there.
MISSING_TYPES = ("NAType", "NaTType")
# Its spans of time and of numbers, which are written as a file would have them.
SPAN_TYPES = ("Period", "Interval")
NOT_TEXT = re.compile("[\0\ud800-\udfff]")


def plain(value: Any) -> object:  # noqa: ANN401
    """A numpy scalar as Python's own, and None for every kind of missing value."""
    kind = getattr(getattr(value, "dtype", None), "kind", None)
    if kind is not None and getattr(value, "shape", None) == ():
        # Times in nanoseconds would become plain integers.
        in_microseconds = {"M": "datetime64[us]", "m": "timedelta64[us]"}.get(kind)
        value = (value.astype(in_microseconds) if in_microseconds else value).item()
    is_missing = type(value).__name__ in MISSING_TYPES or (isinstance(value, float) and math.isnan(value))
    return None if is_missing else value


def cell(given: object) -> str | float:
    """Raises ValueError for a value that no cell can hold."""
    match value := plain(given):
        case None:
            return ""
        case bool():
            return "TRUE" if value else "FALSE"
        case int() if abs(value) >= LARGEST_EXACT:
            return str(value)
        case numbers.Real() if math.isfinite(value):
            return float(value)
        case Decimal() if value.is_finite():
            return cell(int(value) if value == int(value) else float(value))
        case list() | tuple():
            return "|".join(map(text, value))
        case set() | frozenset():
            return "|".join(sorted(map(text, value)))
        case _:
            return text(value)


def text(given: object) -> str:
    """Raises ValueError for a value that no cell can hold."""
    match value := plain(given):
        case str():
            if NOT_TEXT.search(value):
                raise ValueError("is not valid text")
            return value
        case os.PathLike():
            return text(os.fsdecode(value))
        case datetime.datetime():
            return value.isoformat(sep=" ").removesuffix(" 00:00:00")
        case datetime.date() | datetime.time():
            return value.isoformat()
        case datetime.timedelta():
            return clock(value)
        case float() if value.is_integer():
            return str(int(value))
        case numbers.Real() | Decimal() | UUID():
            return str(value)
        case _ if type(value).__name__ in SPAN_TYPES:
            return str(value)
        case _:
            raise ValueError(f"a {type(value).__name__} is not text, a number, a date or a time")


def clock(length: datetime.timedelta) -> str:
    seconds = round(length.total_seconds())
    minutes, second = divmod(abs(seconds), 60)
    hour, minute = divmod(minutes, 60)
    return f"{'-' if seconds < 0 else ''}{hour}:{minute:02}:{second:02}"
