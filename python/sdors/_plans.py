"""A plan or a schedule in any of its forms, as the core takes it."""

import json
import math
from collections.abc import Mapping
from typing import TypeAlias

from . import _cells, _instance, _tables
from ._arguments import Arguments
from ._errors import Faults
from ._instance import Instance
from ._results import Result
from ._tables import Path, Table

Plan: TypeAlias = Path | Mapping[str, object] | Instance
Schedule: TypeAlias = Result | Table

# TOML's whole numbers end here.
LARGEST_SETTING = 2**63 - 1
# Any other list in a plan is a table.
LIST_SETTINGS = ("urgency_range", "unused_columns", "closed")


def source(
    check: Arguments,
    plan: object,
    seed: object,
    scenarios: object = None,
    keep: object = None,
    from_day: object = None,
) -> dict[str, object]:
    """A plan, with the options that change how it is read."""
    return {
        "seed": check.optional_whole("seed", seed),
        "scenarios": check.optional_whole("scenarios", scenarios, 1),
        "keep": None if keep is None else schedule("keep", keep, check),
        "from_day": None if from_day is None else as_text("from_day", from_day, check),
        "plan": of_plan(plan, check),
    }


def schedule(name: str, given: object, faults: Faults) -> dict[str, object]:
    if isinstance(given, Result):
        return {"json": given._files["json"]}
    return _tables.given(name, given, faults)


def of_plan(plan: object, faults: Faults) -> dict[str, object]:
    if _tables.is_path(plan):
        return {"path": plan}
    if isinstance(plan, Instance):
        return {"arrays": _instance.arrays(plan, faults)}
    if not isinstance(plan, Mapping):
        forms = 'a path, a dict such as {"patients": ..., "sessions": ...} or an sdors.Instance'
        faults.add("plan", f"must be {forms}, not a {type(plan).__name__}")
        return {}
    held = {
        str(name): table
        for name, table in plan.items()
        if _tables.is_held(table) and name not in LIST_SETTINGS
    }
    # A table's name stands where its file's would.
    settings = section("plan", {**plan, **{name: name for name in held}}, faults)
    tables = {name: _tables.given(name, table, faults) for name, table in held.items()}
    return {"settings": json.dumps(settings), "tables": tables}


def section(name: str, settings: Mapping[object, object], faults: Faults) -> dict[str, object]:
    """Settings as values that TOML has. One with no value is left out."""
    found: dict[str, object] = {}
    for key, given in settings.items():
        place = f"{name}[{key!r}]"
        if key in LIST_SETTINGS and isinstance(given, list | tuple):
            found[str(key)] = [setting(place, _cells.plain(entry), faults) for entry in given]
        elif (value := _cells.plain(given)) is not None:
            found[as_text(place, key, faults)] = setting(place, value, faults)
    return found


def setting(place: str, value: object, faults: Faults) -> object:
    match value:
        case Mapping():
            return section(place, value, faults)
        case int() if abs(value) <= LARGEST_SETTING:
            return value
        case float() if math.isfinite(value):
            return value
        case _:
            return as_text(place, value, faults)


def as_text(place: str, value: object, faults: Faults) -> str:
    try:
        return _cells.text(value)
    except ValueError as error:
        faults.add(place, str(error))
        return ""
