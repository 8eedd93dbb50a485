"""The paper's model from a researcher's own arrays."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol, TypeAlias

from . import _core
from ._arguments import real
from ._cells import plain
from ._errors import Faults

LIMITS = _core.limits()


class SupportsArray(Protocol):
    def __array__(self) -> object: ...


Array: TypeAlias = SupportsArray | Sequence["Array"] | Sequence[float]


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Instance:
    """Costs and scenarios as numpy arrays or nested lists. A single number stands for a whole array of it.

    Patients and hospitals are named "1", "2" and so on, in the order of the arrays.
    """

    durations: Array
    """Whole minutes, by scenario and patient. The scenarios are equally likely."""
    minutes: Array
    """How long each room is open, by hospital and day; 0 closes the day."""
    rooms: Array | int
    """By hospital and day, as the next two are."""
    suite_cost: Array | float = 0
    room_cost: Array | float
    booking_cost: Array | float = 0
    """Of a booking on the first day, by patient as the rest are. A benefit is negative."""
    daily_cost: Array | float = 0
    """What each later day adds to that."""
    postpone_cost: Array | float
    cancel_cost: Array | float
    mandatory: Array | bool = False
    score: Array | float | None = None
    """The health score, by which first fit takes the patients; `cancel_cost` by default."""

    def __repr__(self) -> str:
        return f"<sdors.Instance: durations {shape(self.durations)}, minutes {shape(self.minutes)}>"


class Range(NamedTuple):
    least: float
    most: float
    whole: bool = False

    def holds(self, number: float) -> bool:
        return self.least <= number <= self.most and (not self.whole or number.is_integer())

    def __str__(self) -> str:
        return f"a {'whole ' if self.whole else ''}number from {self.least:g} to {self.most:g}"


DURATION = Range(1, LIMITS["case_minutes"], whole=True)
PENALTY = Range(0, LIMITS["cost"])
ANY_COST = Range(-LIMITS["cost"], LIMITS["cost"])
FLAG = Range(0, 1, whole=True)
BY_SUITE = {
    "minutes": Range(0, LIMITS["room_minutes"], whole=True),
    "rooms": Range(0, LIMITS["rooms"], whole=True),
    "suite_cost": PENALTY,
    "room_cost": PENALTY,
}
BY_PATIENT = {
    "booking_cost": ANY_COST,
    "daily_cost": ANY_COST,
    "postpone_cost": PENALTY,
    "cancel_cost": PENALTY,
    "mandatory": FLAG,
    "score": ANY_COST,
}


def as_lists(array: Any) -> Any:  # noqa: ANN401
    if hasattr(array, "recordmask"):
        # A masked array's own lists have None for what is masked, where __array__ would uncover it.
        return array.tolist()
    return array.__array__().tolist() if hasattr(array, "__array__") else array


def is_list(value: object) -> bool:
    return isinstance(value, Sequence) and not isinstance(value, str | bytes)


def shape(array: object) -> tuple[int, ...]:
    """Its lengths, as its first entries show them."""
    if hasattr(array, "shape"):
        return tuple(array.shape)
    if isinstance(array, Sequence) and is_list(array):
        return (len(array), *shape(array[0])) if array else (0,)
    return ()


def checked(name: str, array: object, lengths: tuple[int, ...], allowed: Range, faults: Faults) -> Any:  # noqa: ANN401
    """Nested lists of these lengths. Each wrong entry is a fault under its own index."""
    values = as_lists(array)
    if not lengths:
        value = plain(values)
        number = float(value) if allowed is FLAG and isinstance(value, bool) else real(value)
        if not allowed.holds(number):
            faults.add(name, f"must be {'True or False' if allowed is FLAG else allowed}, not {values!r}")
            return 0
        return bool(number) if allowed is FLAG else int(number) if allowed.whole else number
    if not is_list(values) or len(values) != lengths[0]:
        faults.add(name, f"must have the shape {lengths}, not {shape(values)}")
        return []
    if len(lengths) == 1 and allowed is DURATION and is_plainly_within(values, allowed):
        return list(map(int, values))
    return [checked(f"{name}[{at}]", entry, lengths[1:], allowed, faults) for at, entry in enumerate(values)]


def is_plainly_within(values: Sequence[Any], allowed: Range) -> bool:
    """The quick check of a scenario, for millions of durations."""
    types = set(map(type, values))
    are_whole = types == {int} or (types == {float} and all(map(float.is_integer, values)))
    return are_whole and allowed.least <= min(values) and max(values) <= allowed.most


def spread(name: str, array: object, lengths: tuple[int, ...], allowed: Range, faults: Faults) -> object:
    """The same, where a single number stands for all."""
    found = shape(array)
    if found and len(found) != len(lengths):
        faults.add(name, f"must be one number or have the shape {lengths}, not {found}")
        return []
    values = checked(name, array, lengths if found else (), allowed, faults)
    for length in () if found else reversed(lengths):
        values = [values] * length
    return values


def arrays(instance: Instance, faults: Faults) -> dict[str, object]:
    """As the core takes them."""
    sample, week = shape(instance.durations), shape(instance.minutes)
    if len(sample) != 2 or 0 in sample:
        faults.add("durations", f"must have the shape (scenarios, patients), not {sample}")
    elif math.prod(sample) > LIMITS["durations"]:
        faults.add("durations", f"has more than the limit of {LIMITS['durations']:,.0f} entries")
    if len(week) != 2 or 0 in week:
        faults.add("minutes", f"must have the shape (hospitals, days), not {week}")
    faults.check()

    found = {"durations": checked("durations", instance.durations, sample, DURATION, faults)}
    for name, allowed in BY_SUITE.items():
        found[name] = spread(name, getattr(instance, name), week, allowed, faults)
    for name, allowed in BY_PATIENT.items():
        if name != "score" or instance.score is not None:
            found[name] = spread(name, getattr(instance, name), sample[1:], allowed, faults)
    return {"score": found["cancel_cost"], **found}
