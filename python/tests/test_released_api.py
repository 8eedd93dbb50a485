"""A program written against the release of commit c9d5029. Add to it, and never edit what is here."""

import datetime
import json
import pickle

import pytest
import sdors

pytestmark = pytest.mark.filterwarnings("ignore::sdors.PlanWarning")


@pytest.fixture
def stored(checkout):
    return checkout / "crates/sdors/tests/released/format-1-in-order"


def test_released_plan_solves_and_evaluates_as_stored(stored, tmp_path):
    expected = json.loads((stored / "result/result.json").read_text())
    with pytest.warns(sdors.PlanWarning, match="P16"):
        result = sdors.solve(
            stored / "plan", gap="0%", time_limit=None, threads=1, seed=0, method="price", progress=False
        )
    assert isinstance(result, sdors.Result) and (result.status, result.gap) == ("optimal", 0)
    assert result.objective == result.bound == pytest.approx(expected["objective"], abs=1e-6)
    assert set(expected) <= set(result.data) and "007" in result.report and "007" in str(result)
    first = next(row for row in result.schedule if row["id"] == "007")
    booking = [first[name] for name in ["day", "room", "start", "surgeon", "order", "date", "cancel_chance"]]
    assert booking == [1, "Theatre 1", "08:30", "Ortho A", 1, datetime.date(2027, 1, 11), 0]

    pickle.loads(pickle.dumps(result)).write(tmp_path)
    files = [folder / "schedule.xlsx" for folder in [tmp_path, stored / "result"]]
    for schedule in [result, result.schedule, stored / "result/result.json", *files]:
        judged = sdors.evaluate(stored / "plan", schedule, exact=True)
        assert judged.objective == pytest.approx(result.objective) and judged.bound is None
    again = sdors.solve(stored / "plan", gap=0, keep=result, from_day="Mon")
    assert again.objective == pytest.approx(result.objective)


def test_released_plan_from_records():
    log = [{"Operation": "Hip", "Minutes": minutes} for minutes in [99, 100, 101] * 4]
    fit = sdors.fit(log, procedure="Operation", minutes="Minutes")
    assert isinstance(fit, sdors.Fit) and fit.procedures[0]["mean_minutes"] == 100
    waiting = {"procedure": "Hip", "days_waited": 90, "ward": "Surgical", "nights": 1}
    plan = {
        "patients": [{"id": id, "urgency": urgency, **waiting} for id, urgency in [("a", 2), ("b", 3)]],
        "sessions": [{"day": 1, "room": "Theatre 1", "start": "08:00", "end": "16:00"}],
        "surgeons": [{"surgeon": "Ortho A", "day": 1}],
        "beds": [{"ward": "Surgical", "day": 1, "beds": 1}],
        "procedures": fit.procedures,
        "max_cancel_chance": "10%",
    }
    result = sdors.solve(plan, gap=0, progress=lambda progress: progress.seconds)
    assert result.data["postponed"] == ["a"] and result.data["rooms"][0]["surgeon"] == "Ortho A"

    with pytest.raises(sdors.InputError) as refused:
        sdors.solve({**plan, "patients": [{"id": "a", "urgency": 9, **waiting}]})
    fault = refused.value.faults[0]
    assert isinstance(fault, sdors.Fault) and isinstance(refused.value, (sdors.Error, ValueError))
    assert (fault.file, fault.row, fault.column) == ("patients", 2, "urgency") and fault.cause
    assert issubclass(sdors.SolveError, sdors.Error) and issubclass(sdors.OutputError, OSError)


def test_released_arrays_and_generated_plans():
    instance = sdors.Instance(
        durations=[[200, 200, 200]],
        minutes=[[480]],
        rooms=1,
        room_cost=4000,
        booking_cost=[-9000, -8000, -1000],
        postpone_cost=500,
        cancel_cost=12_000,
    )
    assert sdors.solve(instance, gap=0, deterministic="first").objective == 4000 - 17_000 + 500
    bounds = sdors.saa(sdors.generate("4-1-1-2", seed=1), scenarios=[5], replications=2, samples=100)
    assert isinstance(bounds, sdors.Saa) and bounds.rows[0]["scenarios"] == 5
    for kind in ["alike", "pooled", "blocks", "own", "open"]:
        assert len(sdors.generate("12-1-2-2", kind=kind, seed=1)["patients"]) == 12
    assert sdors.__version__ and sdors.Progress
