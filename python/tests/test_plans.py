"""Plans as paths, dicts and frames, against the command."""

import datetime
import html
import pickle
import re
import warnings
from decimal import Decimal

import numpy as np
import pandas as pd
import polars as pl
import pytest
import sdors

pytestmark = pytest.mark.filterwarnings("ignore::sdors.PlanWarning")

SUITES = [{"hospital": "A", "day": 1, "rooms": 2, "minutes": 480, "suite_cost": 0, "room_cost": 100}]


def patient(id, **more):
    return {"id": id, "urgency": 3, "days_waited": 50, "mean_minutes": 100, "sd_minutes": 20, **more}


def test_every_form_of_a_plan_gives_the_commands_result(starter, rust_json, as_dict, untimed, tmp_path):
    expected = untimed(rust_json("solve", starter, "--gap", 0, "--out", "theirs"))
    mixed = {**as_dict(starter), "procedures": starter / "procedures.csv"}
    for plan in [starter, str(starter / "plan.toml"), as_dict(starter), mixed, as_dict(starter, pd.read_csv)]:
        result = sdors.solve(plan, gap=0)
        assert untimed(result.data) == expected
        assert (result.objective, result.bound, result.gap) == (expected["objective"], expected["bound"], 0)
        result.write(tmp_path / "ours")
        for name in ["schedule.csv", "report.html"]:
            assert (tmp_path / "ours" / name).read_bytes() == (tmp_path / "theirs" / name).read_bytes()


def test_faults_are_all_listed_with_the_commands_messages(starter, rust, as_dict):
    table = pd.read_csv(starter / "patients.csv", dtype=str)
    table.loc[0, "urgency"] = "9"
    table.loc[2, "procedure"] = "Unheard of"
    table.loc[4, "id"] = table.loc[3, "id"]
    table.to_csv(starter / "patients.csv", index=False)
    settings = starter / "plan.toml"
    settings.write_text("treshold = 4\n" + settings.read_text())
    printed = rust("solve", starter, check=False).stderr

    with pytest.raises(sdors.InputError) as of_files:
        sdors.solve(starter)
    assert printed == f"error: {of_files.value}\n"
    with pytest.raises(sdors.InputError) as of_frames:
        sdors.solve(as_dict(starter, pd.read_csv))
    faults = of_frames.value.faults
    places = [(fault.file, fault.row, fault.column) for fault in faults]
    assert places == [
        ("plan.toml", None, "treshold"),
        ("patients", 2, "urgency"),
        ("patients", 4, "procedure"),
        ("patients", 6, "id"),
    ]
    assert [fault.cause for fault in faults] == [fault.cause for fault in of_files.value.faults]
    assert pickle.loads(pickle.dumps(of_frames.value)).faults == faults


def test_every_bad_argument_is_named():
    bad = {
        "gap": 5,
        "time_limit": -1,
        "method": "best",
        "threads": 0,
        "seed": 1.5,
        "policy": "any",
        "progress": 2,
    }
    with pytest.raises(sdors.InputError) as error:
        sdors.solve(42, **bad)
    assert {fault.file for fault in error.value.faults} == {*bad, "plan"}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"patients": []}, "patients: has no header row"),
        ({"patients": [1, 2]}, "patients: must be a path, a frame or a list of dicts"),
        ({"patients": [patient("a", note=object())]}, 'patients, row 2, column "note": a object is not text'),
        ({"patients": [patient("a\0")]}, 'patients, row 2, column "id": is not valid text'),
        ({"patients": [patient("a", days_waited=float("inf"))]}, 'patients, row 2, column "days_waited"'),
        ({"patients": "nowhere.csv"}, "nowhere.csv: cannot be read"),
        ({"sugeons": SUITES}, 'setting "sugeons": is not known; did you mean "surgeons"'),
        ({"turnover_minutes": "15"}, 'setting "turnover_minutes": must be a number'),
        ({"seed": 10**30}, 'setting "seed": must be a number'),
        ({"rates": {"cancel": [1]}}, "plan['rates']['cancel']: a list is not text"),
    ],
)
def test_bad_plans_are_refused(change, message):
    with pytest.raises(sdors.InputError, match=re.escape(message)):
        sdors.solve({"patients": [patient("a")], "suites": SUITES, **change})


def test_values_keep_their_meaning():
    frame = pd.DataFrame(
        {
            "id": ["007", 2**60 + 1, "=1+1"],
            "urgency": pd.array([1, None, 5], dtype="Int64"),
            "referral_date": pd.to_datetime(["2027-01-02", "2026-11-03", "2026-12-04"]),
            "mean_minutes": [pd.Timedelta(minutes=90), np.float32(100), 101.125],
            "sd_minutes": Decimal("10.5"),
            "mandatory": [True, np.False_, None],
            "hospitals": [["A", "B"], "B", np.nan],
            "latest_day": [pd.NaT, np.datetime64("2027-03-01", "ns"), None],
        }
    ).set_index("id")
    suites = [{"hospital": name, "day": datetime.date(2027, 3, 1), "minutes": 480} for name in "AB"]
    plan = {
        "patients": frame,
        "suites": suites,
        "defaults": {"urgency": 2},
        "decimal_mark": "comma",
        "seed": None,
    }
    found = {record["id"]: record for record in sdors.solve(plan).schedule}
    first, second, third = found["007"], found[str(2**60 + 1)], found["=1+1"]
    assert (first["day"], first["date"]) == (1, datetime.date(2027, 3, 1))
    assert (first["hospitals"], first["referral_date"], first["mean_minutes"]) == (
        "A|B",
        "2027-01-02",
        "1:30:00",
    )
    assert (second["hospital"], second["latest_day"], second["urgency"]) == ("B", "2027-03-01", None)
    assert (third["mean_minutes"], third["sd_minutes"], third["mandatory"]) == ("101.125", "10.5", None)


def test_warnings_point_at_the_caller_and_can_stop_the_solve():
    plan = {"patients": [patient("a", mandatry="yes")], "suites": SUITES}
    with pytest.warns(sdors.PlanWarning, match='did you mean "mandatory"') as caught:
        sdors.solve(plan)
    assert caught[0].filename == __file__
    with warnings.catch_warnings(action="error"), pytest.raises(sdors.PlanWarning):
        sdors.solve(plan)


def test_a_schedule_is_priced_in_every_form(starter, rust_json, tmp_path):
    result = sdors.solve(starter)
    result.write(tmp_path / "out")
    expected = rust_json("evaluate", starter, "out/schedule.csv")
    for schedule in [result, result.schedule, pd.DataFrame(result.schedule), tmp_path / "out/schedule.xlsx"]:
        priced = sdors.evaluate(starter, schedule)
        assert priced.data == expected
        assert (priced.bound, priced.gap, len(priced.schedule)) == (None, None, len(result.schedule))

    result.schedule[0]["day"] = 40
    with pytest.raises(sdors.InputError, match='schedule, row 2, column "day"'):
        sdors.evaluate(starter, result.schedule)


def test_planning_again_keeps_bookings(starter, rust_json, untimed, tmp_path):
    first = sdors.solve(starter)
    first.write(tmp_path / "first")
    later = {record["id"] for record in first.schedule if record["day"] != 1}
    table = pd.read_csv(starter / "patients.csv", dtype=str)
    table[table["id"].isin(later)].to_csv(starter / "patients.csv", index=False)
    expected = rust_json("solve", starter, "--keep", "first/result.json", "--from", 2, "--out", "again")
    for keep in [first, first.schedule]:
        assert untimed(sdors.solve(starter, keep=keep, from_day=2).data) == untimed(expected)


def test_writing_loses_nothing(starter, tmp_path, monkeypatch):
    (starter / "patients.csv").rename(starter / "schedule.csv")
    settings = starter / "plan.toml"
    settings.write_text(settings.read_text().replace("patients.csv", "schedule.csv"))
    monkeypatch.chdir(starter)
    result = pickle.loads(pickle.dumps(sdors.solve(".")))
    monkeypatch.chdir(tmp_path)
    with pytest.raises(sdors.OutputError, match="is an input"):
        result.write(starter)

    result.write("out")
    (tmp_path / "out/schedule.csv").write_text("my edits")
    with pytest.warns(sdors.PlanWarning, match="schedule.kept-1.csv"):
        result.write("out")
    assert (tmp_path / "out/schedule.kept-1.csv").read_text() == "my edits"


def test_a_notebook_gets_the_report_with_text_as_text():
    result = sdors.solve({"patients": [patient('"><script>')], "suites": SUITES})
    (page,) = re.findall(r'^<iframe [^<>]*srcdoc="([^"<>]*)"></iframe>$', result._repr_html_())
    assert html.unescape(page) == result.report
    assert "&lt;script&gt;" in result.report and "<script" not in result.report


def test_a_fit_is_the_commands_and_serves_as_a_table(rust_json, rust, tmp_path):
    start = pd.Timestamp("2027-01-04 08:00")
    log = pd.DataFrame({"Op": ["Hip", "Knee"] * 10, "In": start})
    log["Out"] = [start + pd.Timedelta(minutes=60 + 7 * case) for case in range(19)] + [pd.NaT]
    log.to_csv(tmp_path / "log.csv", index=False)
    options = ["--procedure", "Op", "--start", "In", "--end", "Out"]
    with pytest.warns(sdors.PlanWarning, match='log, row 21, column "Out"'):
        fit = sdors.fit(log, procedure="Op", start="In", end="Out")
    assert fit.procedures == rust_json("fit", "log.csv", *options)["procedures"]
    assert (fit.cases, [fault.row for fault in fit.unusable]) == (19, [21])
    fit.write(tmp_path / "procedures.csv")
    assert (tmp_path / "procedures.csv").read_text() == rust("fit", "log.csv", *options).stdout

    patients = [{"id": 1, "urgency": 1, "days_waited": 30, "procedure": "Hip"}]
    with warnings.catch_warnings(action="error"):
        result = sdors.solve({"patients": patients, "suites": SUITES, "procedures": fit.procedures})
    assert result.schedule[0]["day"] == 1
    with pytest.raises(sdors.InputError, match="either minutes, or start and end"):
        sdors.fit(log, procedure="Op", start="In")


def test_polars_frames_are_tables(starter, as_dict, untimed):
    expected = untimed(sdors.solve(starter, gap=0).data)
    assert untimed(sdors.solve(as_dict(starter, pl.read_csv), gap=0).data) == expected


def test_periods_intervals_timedeltas_and_list_settings_keep_their_meaning():
    session = {"day": 1, "start": "08:00", "end": "12:00", "colour": "red"}
    spans = {"month": pd.Period("2027-03"), "age": pd.Interval(60, 70)}
    plain = {"patients": [patient("a"), patient("b")], "sessions": [session], "turnover_minutes": 30}
    rich = {
        "patients": [patient(id, urgency=50, days_waited=pd.Timedelta(days=50), **spans) for id in "ab"],
        "sessions": [session],
        "turnover_minutes": datetime.timedelta(minutes=30),
        "urgency_range": (0, 100),
        "unused_columns": ["colour"],
    }
    with warnings.catch_warnings(action="error"):
        result = sdors.solve(rich, gap=0)
    assert result.objective == sdors.solve(plain, gap=0).objective
    assert (result.schedule[0]["month"], result.schedule[0]["age"]) == ("2027-03", "(60, 70]")


def test_a_timetable_of_its_own_is_solved_and_judged_from_frames():
    plan = {
        "patients": pd.DataFrame([patient(f"{name}{n}", surgeon=name) for name in "AB" for n in range(3)]),
        "sessions": [{"day": "Mon", "room": "T", "start": "08:00", "end": "18:00", "surgeon": ["A", "B"]}],
        "surgeons": [
            {"surgeon": "A", "day": "Mon", "minutes": 110},
            {"surgeon": "B", "day": "Mon", "minutes": 110},
        ],
        "start_date": datetime.date(2027, 1, 11),
        "weeks": 3,
        "closed": [datetime.date(2027, 1, 18)],
        "rates": {"per": "hour"},
    }
    result = sdors.solve(plan, gap=0)
    lists = [(room["day"], sorted(room["surgeons"])) for room in result.data["rooms"]]
    assert lists == [(1, ["A", "B"]), (15, ["A", "B"])]
    assert result.data["overview"]["booked"] == 4
    assert sdors.evaluate(plan, pd.DataFrame(result.schedule)).objective == pytest.approx(result.objective)
