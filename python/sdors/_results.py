"""What `solve`, `evaluate` and `saa` return."""

import datetime
import html
import json
from collections.abc import Callable
from typing import Any

from . import _core
from ._errors import warn
from ._tables import Path, Record

# The schedule's columns that are not text. A waiting list's own column of such a name gets another.
TYPED_COLUMNS: dict[str, Callable[[str], object]] = {
    "day": int,
    "order": int,
    "date": datetime.date.fromisoformat,
    "cancel_chance": float,
}
REPORT_PIXELS = 640


class Result:
    """A schedule with its cost, and for a solve its proof. `print` gives the command's summary."""

    objective: float
    """The expected cost. Under the paper's policy, a solve's is on the planning scenarios."""
    bound: float | None
    """No schedule costs less. None if nothing was proved, and after `evaluate`."""
    gap: float | None
    """`(objective - bound) / abs(objective)`."""
    status: str | None
    """`optimal`, `gap_reached`, `time_limit`, `interrupted` or `precision_limit`; None after `evaluate`."""
    schedule: list[Record]
    """A record for each patient, with the columns of `schedule.csv`. An empty cell is None."""
    data: dict[str, Any]
    """Everything that the command prints with `--json`."""
    report: str
    """The text of `report.html`."""

    def __init__(self, answer: dict[str, Any]) -> None:
        self._summary: str = answer["summary"]
        self._files: dict[str, Any] = answer["files"]
        self.data = json.loads(answer["json"])
        self.objective = self.data["objective"]
        self.bound = self.data.get("bound")
        self.gap = self.data.get("gap")
        self.status = self.data.get("status")
        self.schedule = records(self._files["rows"])
        self.report = self._files["report"]

    def write(self, folder: Path) -> None:
        """Writes result.json, schedule.csv, schedule.xlsx and report.html.

        A file that you have changed is kept under another name, with a warning.
        """
        warn(_core.save(self._files, folder))

    def __str__(self) -> str:
        return self._summary

    def __repr__(self) -> str:
        proof = "" if self.status is None else f", bound={self.bound}, gap={self.gap}, status={self.status!r}"
        return f"Result(objective={self.objective}{proof})"

    def _repr_html_(self) -> str:
        return framed(self.report)


def framed(page: str) -> str:
    """A page in a frame of its own, which keeps its styles out of a notebook."""
    style = f"width: 100%; height: {REPORT_PIXELS}px; border: 0; background: white"
    return f'<iframe title="sdors report" sandbox style="{style}" srcdoc="{html.escape(page)}"></iframe>'


def records(rows: list[list[str]]) -> list[Record]:
    keys = distinct(rows[0])
    return [
        {
            key: TYPED_COLUMNS.get(key, str)(text) if text else None
            for key, text in zip(keys, row, strict=True)
        }
        for row in rows[1:]
    ]


def distinct(headings: list[str]) -> list[str]:
    """A heading that repeats gets `.1`, `.2` and so on, as in pandas."""
    keys: list[str] = []
    for heading in headings:
        key, repeats = heading, 0
        while key in keys:
            repeats += 1
            key = f"{heading}.{repeats}"
        keys.append(key)
    return keys


class Saa:
    """Statistical bounds on the true optimum. `print` gives the command's table."""

    rows: list[Record]
    """For each number of `scenarios`: `lower` and `upper`, with `mean` and `half_width`; `worst_case_gap`."""
    data: dict[str, Any]
    """Everything that the command prints with `--json`."""

    def __init__(self, answer: dict[str, Any]) -> None:
        self._summary: str = answer["summary"]
        self.data = json.loads(answer["json"])
        self.rows = self.data["rows"]

    def __repr__(self) -> str:
        return self._summary
