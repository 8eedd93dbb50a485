"""A plan's log, `backtest` and `evaluate(actual=...)`, against the command."""

import multiprocessing

import pandas as pd
import pytest
import sdors

pytestmark = pytest.mark.filterwarnings("ignore::sdors.PlanWarning")


@pytest.fixture
def week(rust, tmp_path):
    rust("init", "week", "--sessions")
    folder = tmp_path / "week"
    settings = folder / "plan.toml"
    settings.write_text(settings.read_text().replace("# log = ", "log = "))
    procedures = pd.read_csv(folder / "procedures.csv").drop(columns=["mean_minutes", "sd_minutes"])
    procedures.to_csv(folder / "procedures.csv", index=False)
    return folder


def test_a_log_may_be_a_frame_and_is_learnt_after_a_fork(week, as_dict, rust_json, untimed):
    plan = as_dict(week, pd.read_csv)
    plan["log"]["date"] = pd.to_datetime(plan["log"]["date"])
    result = sdors.solve(plan, gap=0)
    assert untimed(result.data) == untimed(rust_json("solve", week, "--gap", 0))
    assert result.data["log_cases"] == len(plan["log"])
    assert all(" cases" in row["basis"] for row in result.schedule)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(sdors.solve, [plan], {"gap": 0}).get(60).schedule == result.schedule


def test_backtest_and_turnover(week, rust, rust_json, tmp_path):
    log = pd.read_csv(week / "cases.csv").rename(columns={"surgeon": "Who"})
    found = sdors.backtest(log, surgeon="Who", later="30%")
    assert found.data == rust_json("backtest", week / "cases.csv", "--later", 0.3)
    assert str(found) == rust("backtest", week / "cases.csv", "--later", 0.3).stdout
    found.write(tmp_path / "page")
    assert (tmp_path / "page/backtest.html").read_text() == found.report
    with pytest.raises(sdors.InputError, match="later: give a fraction"):
        sdors.backtest(log, later=2)

    assert (
        round(sdors.fit(log, procedure="procedure", start="start", end="end").turnover["mean_minutes"]) == 20
    )
    assert (
        sdors.fit(log.drop(columns="room"), procedure="procedure", start="start", end="end").turnover is None
    )


def test_actual_minutes(week):
    result = sdors.solve(week)
    actual = [{"id": row["id"], "minutes": 10} for row in result.schedule]
    seen = sdors.evaluate(week, result, actual=actual).data["actual"]
    assert seen["surgery_minutes"]["seen"] == 10 * sum(row["day"] is not None for row in result.schedule)
    assert seen["cancellations"]["seen"] == 0 < seen["cancellations"]["stated"]
    with pytest.raises(sdors.InputError, match="actual.*samples nothing"):
        sdors.evaluate(week, result, actual=actual, in_sample=True)
