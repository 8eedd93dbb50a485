"""Instances as arrays, the generator and SAA."""

import dataclasses
import itertools
import re

import numpy as np
import pytest
import sdors

pytestmark = pytest.mark.filterwarnings("ignore::sdors.PlanWarning")


def random_instance(seed):
    """Five patients, and one hospital with two rooms on each of two days."""
    rng = np.random.default_rng(seed)
    return sdors.Instance(
        durations=rng.integers(40, 300, (4, 5)),
        minutes=rng.integers(200, 480, (1, 2)),
        rooms=2,
        suite_cost=rng.uniform(0, 50, (1, 2)),
        room_cost=rng.uniform(0, 100, (1, 2)),
        booking_cost=rng.uniform(-200, 20, 5),
        daily_cost=rng.uniform(-30, 30, 5),
        postpone_cost=rng.uniform(0, 100, 5),
        cancel_cost=rng.uniform(0, 500, 5),
        mandatory=rng.random(5) < 0.3,
    )


def brute_force(instance):
    def list_cost(day, patients):
        subsets = [
            list(kept) for size in range(len(patients) + 1) for kept in itertools.combinations(patients, size)
        ]
        saved = [
            max(
                instance.cancel_cost[kept].sum()
                for kept in subsets
                if row[kept].sum() <= instance.minutes[0, day]
            )
            for row in instance.durations
        ]
        booked = instance.booking_cost + day * instance.daily_cost + instance.cancel_cost
        return instance.room_cost[0, day] + booked[list(patients)].sum() - np.mean(saved)

    lists = [patients for size in range(1, 6) for patients in itertools.combinations(range(5), size)]
    costs = {(day, patients): list_cost(day, patients) for day in (0, 1) for patients in lists}

    def cost(places):
        used = set(places) - {None}
        return (
            sum(instance.suite_cost[0, day] for day in {day for day, _ in used})
            + sum(costs[room[0], tuple(p for p in range(5) if places[p] == room)] for room in used)
            + sum(instance.postpone_cost[p] for p in range(5) if places[p] is None)
        )

    rooms = list(itertools.product((0, 1), (0, 1)))
    return min(
        map(cost, itertools.product(*(rooms if must else [*rooms, None] for must in instance.mandatory)))
    )


@pytest.mark.parametrize("seed", range(10))
def test_own_costs_and_scenarios_give_the_brute_force_optimum(seed):
    instance = random_instance(seed)
    best = brute_force(instance)
    for method in ["price", ["mip", "2-lbbd", "2-bdd", "3-lbbd"][seed % 4]]:
        result = sdors.solve(instance, gap=0, method=method, preset="tuned" if seed > 4 else "paper")
        assert result.objective == pytest.approx(best)
        assert best - 1e-3 <= result.bound <= best + 1e-6
    assert sdors.evaluate(instance, result, in_sample=True).objective == pytest.approx(best)


@pytest.mark.parametrize(("size", "kind"), [("9-2-2-2", "paper"), ("9-1-2-2", "mixed"), ("12-1-2-2", "open")])
def test_a_generated_plan_is_the_commands(size, kind, rust, rust_json, untimed, tmp_path):
    rust("generate", size, "--kind", kind, "--seed", 3, "--out", "theirs")
    expected = untimed(rust_json("solve", "theirs", "--gap", 0, "--out", "result"))
    for out in [None, tmp_path / "ours"]:
        assert untimed(sdors.solve(sdors.generate(size, kind=kind, seed=3, out=out), gap=0).data) == expected


@pytest.mark.parametrize(
    ("change", "messages"),
    [
        ({"durations": [100, 120]}, ["durations: must have the shape (scenarios, patients), not (2,)"]),
        ({"durations": [[60] * 5, [60] * 4]}, ["durations[1]: must have the shape (5,), not (4,)"]),
        (
            {"durations": [[60, 0, 60.5, np.nan, "60"]]},
            [f"durations[0][{p}]: must be a whole" for p in (1, 2, 3, 4)],
        ),
        ({"room_cost": [1, 2]}, ["room_cost: must be one number or have the shape (1, 2), not (2,)"]),
        (
            {"cancel_cost": np.ones(4), "rooms": -1},
            ["rooms: must be a whole", "cancel_cost: must have the shape"],
        ),
        ({"postpone_cost": [1, 1, -1, 1, 1]}, ["postpone_cost[2]: must be a number from 0 to 1e+10, not -1"]),
        ({"mandatory": [0, 3, 1, 0, 0]}, ["mandatory[1]: must be True or False"]),
        ({"minutes": [[0, 0]], "mandatory": True}, ["instance: patient 1"]),
    ],
)
def test_bad_arrays_are_refused_with_every_index(change, messages):
    with pytest.raises(sdors.InputError) as error:
        sdors.solve(dataclasses.replace(random_instance(0), **change))
    for fault, message in zip(error.value.faults, messages, strict=True):
        assert str(fault).startswith(message)


def test_options_reach_the_methods():
    instance = sdors.generate("7-1-2-2", seed=2, scenarios=6)

    def cuts(**changes):
        return sdors.solve(instance, method="2-bdd", enhancements=changes).data["stats"]["cuts"]

    assert cuts()["classical"] > 0 == cuts(classical_cuts=False)["classical"]
    with pytest.raises(sdors.InputError, match=re.escape("enhancements: unknown field `repiar`")):
        cuts(repiar=True)
    assert sdors.solve(instance, scenarios=3, seed=5).data["scenarios"] == 3
    assert sdors.solve(instance, policy="in-order", gap="1%").data["policy"] == "in-order"
    with pytest.raises(sdors.SolveError, match="infeasible"):
        sdors.solve(dataclasses.replace(instance, minutes=[[60, 60]], mandatory=True), deterministic="mean")


def test_saa_is_the_commands(rust, rust_json):
    rust("generate", "6-1-2-2", "--out", "small.txt")
    options = ["--scenarios", "5,10", "--replications", 3, "--samples", 500]
    found = sdors.saa(sdors.generate("6-1-2-2"), scenarios=[5, 10], replications=3, samples=500)
    assert found.rows == rust_json("saa", "small.txt", *options)["rows"]
    assert str(found) == rust("saa", "small.txt", *options).stdout


@pytest.mark.parametrize(
    "durations",
    [
        np.ma.masked_equal([[60, 70], [1, 90]], 1),
        np.array([[60, 70], [np.nan, 90]]),
        np.array([[60, 70], [80.5, 90]]),
    ],
)
def test_a_duration_that_is_masked_or_not_whole_is_named(durations):
    instance = sdors.Instance(
        durations=durations, minutes=[[480]], rooms=1, room_cost=1, postpone_cost=10, cancel_cost=20
    )
    with pytest.raises(sdors.InputError) as error:
        sdors.solve(instance)
    assert [fault.file for fault in error.value.faults] == ["durations[1][0]"]
