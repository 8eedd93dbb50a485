"""Checks of single arguments. Each notes its fault, and then returns a harmless value."""

import json
import math
import numbers
from collections.abc import Mapping
from datetime import timedelta
from typing import Literal, TypeAlias, get_args

from ._cells import plain
from ._errors import Faults

Method: TypeAlias = Literal["price", "mip", "2-lbbd", "2-bdd", "3-lbbd"]
Policy: TypeAlias = Literal["optimal", "in-order"]
Preset: TypeAlias = Literal["paper", "tuned"]
Deterministic: TypeAlias = Literal["mean", "first"]
Kind: TypeAlias = Literal["paper", "mixed", "short", "alike", "pooled", "blocks", "own", "open", "trust"]
Unit: TypeAlias = Literal["seconds", "minutes", "hours", "days"]
DateOrder: TypeAlias = Literal["dmy", "mdy"]
DecimalMark: TypeAlias = Literal["point", "comma"]

LARGEST_WHOLE = 2**64 - 1
MOST_THREADS = 1024
LONGEST_SECONDS = 1e9


class Arguments(Faults):
    def choice(self, name: str, value: object, choices: object) -> str | None:
        """One of a `Literal`'s values."""
        names: tuple[str, ...] = get_args(choices)
        if isinstance(value, str) and value in names:
            return value
        self.add(name, f"must be one of {', '.join(names)}, not {value!r}")
        return None

    def optional_choice(self, name: str, value: object, choices: object) -> str | None:
        return None if value is None else self.choice(name, value, choices)

    def whole(self, name: str, value: object, least: int = 0, most: int = LARGEST_WHOLE) -> int:
        if (
            isinstance(value, numbers.Integral)
            and not isinstance(value, bool)
            and least <= int(value) <= most
        ):
            return int(value)
        span = f"from {least}" + (f" to {most}" if most < LARGEST_WHOLE else "")
        self.add(name, f"must be a whole number {span}, not {value!r}")
        return least

    def optional_whole(self, name: str, value: object, least: int = 0) -> int | None:
        return None if value is None else self.whole(name, value, least)

    def threads(self, value: object) -> int | None:
        return None if value is None else self.whole("threads", value, 1, MOST_THREADS)

    def flag(self, name: str, value: object) -> bool:
        if not isinstance(plain(value), bool):
            self.add(name, f"must be True or False, not {value!r}")
        return plain(value) is True

    def text(self, name: str, value: object) -> str:
        if not isinstance(value, str):
            self.add(name, f"must be text, not {value!r}")
        return str(value)

    def gap(self, value: object) -> float:
        try:
            gap = float(value.removesuffix("%")) if isinstance(value, str) else real(value)
        except ValueError:
            gap = math.nan
        gap /= 100 if isinstance(value, str) and value.endswith("%") else 1
        if not 0 <= gap <= 1:
            self.add("gap", f'must be a fraction from 0 to 1, or a percentage such as "1%", not {value!r}')
        return gap

    def time_limit(self, value: object) -> timedelta | None:
        if value is None:
            return None
        seconds = value.total_seconds() if isinstance(value, timedelta) else real(value)
        if seconds >= 0:
            return timedelta(seconds=min(seconds, LONGEST_SECONDS))
        self.add("time_limit", f"must be a number of seconds, 0 or more, or None, not {value!r}")
        return None

    def enhancements(self, value: object) -> str:
        """As JSON. The core knows their names."""
        if value is None:
            return "{}"
        if isinstance(value, Mapping) and all(isinstance(plain(one), int) for one in value.values()):
            return json.dumps({str(name): plain(one) for name, one in value.items()})
        self.add("enhancements", f'must be a dict such as {{"repair": False}}, not {value!r}')
        return "{}"


def real(value: object) -> float:
    """NaN for anything but a number."""
    if not isinstance(value, numbers.Real) or isinstance(value, bool):
        return math.nan
    try:
        return float(value)
    except OverflowError:
        return math.inf
