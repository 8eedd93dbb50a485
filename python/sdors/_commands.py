"""`solve`, `evaluate` and `saa`."""

import datetime
from collections.abc import Iterable, Mapping

from . import _core, _plans, _tables
from ._arguments import Arguments, Deterministic, Method, Policy, Preset
from ._plans import Plan, Schedule
from ._progress import Line, Watcher, run
from ._results import Result, Saa
from ._tables import Table

Day = int | str | datetime.date


def solve(
    plan: Plan,
    *,
    gap: float | str = 0.001,
    time_limit: float | None = 60,
    progress: bool | Watcher = False,
    method: Method = "price",
    policy: Policy | None = None,
    threads: int | None = None,
    seed: int | None = None,
    scenarios: int | None = None,
    deterministic: Deterministic | None = None,
    keep: Schedule | None = None,
    from_day: Day | None = None,
    preset: Preset = "paper",
    enhancements: Mapping[str, bool | int] | None = None,
    memory_limit: int = 8000,
) -> Result:
    """Finds a schedule, and proves how far from the best it can be.

    `plan` is a path, a dict with the settings and tables of a plan.toml, or an `Instance`. The solve ends at
    `gap`, which is a fraction or a text such as "1%", or after `time_limit` seconds. Ctrl-C ends it too, and
    the result then has the best schedule so far and the status "interrupted".

    `progress=True` shows a line on standard error; a function is called with each `Progress`. The other
    arguments are the options of `sdors solve`, with `from_day` for `--from`.
    """
    check = Arguments()
    search = _search(check, method, gap, time_limit, preset, enhancements, memory_limit, threads)
    policy_name = check.optional_choice("policy", policy, Policy)
    durations = check.optional_choice("deterministic", deterministic, Deterministic)
    watch = progress if callable(progress) else Line() if check.flag("progress", progress) else None
    source = _plans.source(check, plan, seed, scenarios, keep, from_day)
    check.check()
    return Result(run(_core.solve(source, search, policy_name, durations), watch, keeps_best=True))


def evaluate(
    plan: Plan,
    schedule: Schedule,
    *,
    samples: int = 10_000,
    in_sample: bool = False,
    policy: Policy | None = None,
    exact: bool = False,
    actual: Table | None = None,
    threads: int | None = None,
    seed: int | None = None,
    scenarios: int | None = None,
    keep: Schedule | None = None,
    from_day: Day | None = None,
) -> Result:
    """Checks a schedule against every rule, and prices it.

    `schedule` is a `Result`, its records (perhaps edited, or as a frame), or a file that was written.
    `actual` is a table of `id` and `minutes`: the lists are run on those too, and `data["actual"]` has
    what was seen beside what was stated. The other arguments are the options of `sdors evaluate`.
    """
    check = Arguments()
    pricing = {
        "samples": check.whole("samples", samples, 1),
        "in_sample": check.flag("in_sample", in_sample),
        "policy": check.optional_choice("policy", policy, Policy),
        "exact": check.flag("exact", exact),
        "actual": None if actual is None else _tables.given("actual", actual, check),
        "threads": check.threads(threads),
    }
    for name in ("exact", "actual"):
        if pricing[name] and (pricing["in_sample"] or policy is not None or scenarios is not None):
            check.add(name, "samples nothing, and cannot be given with in_sample, scenarios or policy")
    given = _plans.schedule("schedule", schedule, check)
    source = _plans.source(check, plan, seed, scenarios, keep, from_day)
    check.check()
    return Result(run(_core.evaluate(source, given, pricing)))


def saa(
    plan: Plan,
    *,
    scenarios: int | Iterable[int] = (25, 50, 75, 100),
    replications: int = 30,
    selection: int = 1000,
    samples: int = 10_000,
    gap: float | str = 0,
    time_limit: float | None = 600,
    method: Method = "price",
    threads: int | None = None,
    seed: int | None = None,
    preset: Preset = "paper",
    enhancements: Mapping[str, bool | int] | None = None,
    memory_limit: int = 8000,
) -> Saa:
    """Bounds the true optimum statistically, for each number of scenarios.

    The arguments are the options of `sdors saa`.
    """
    check = Arguments()
    counts = list(scenarios) if isinstance(scenarios, Iterable) else [scenarios]
    if not counts:
        check.add("scenarios", "must have at least one number")
    design = {
        "scenarios": [check.whole("scenarios", count, 1) for count in counts],
        "replications": check.whole("replications", replications, 1),
        "selection": check.whole("selection", selection, 1),
        "samples": check.whole("samples", samples, 1),
    }
    search = _search(check, method, gap, time_limit, preset, enhancements, memory_limit, threads)
    source = _plans.source(check, plan, seed)
    check.check()
    return Saa(run(_core.saa(source, search, design)))


def _search(
    check: Arguments,
    method: object,
    gap: object,
    time_limit: object,
    preset: object,
    enhancements: object,
    memory_limit: object,
    threads: object,
) -> dict[str, object]:
    return {
        "method": check.choice("method", method, Method),
        "gap": check.gap(gap),
        "time_limit": check.time_limit(time_limit),
        "preset": check.choice("preset", preset, Preset),
        "enhancements": check.enhancements(enhancements),
        "memory_limit": check.whole("memory_limit", memory_limit),
        "threads": check.threads(threads),
    }
