"""Durations per procedure from a case log."""

import json
from collections.abc import Mapping

from . import _core, _tables
from ._arguments import Arguments, DateOrder, DecimalMark, Unit
from ._errors import Fault, warn
from ._tables import Path, Record, Table

OPTIONAL_COLUMNS = ("minutes", "start", "end", "date", "room", "surgeon", "specialty", "booked_minutes")


class Fit:
    """What a case log gave."""

    procedures: list[Record]
    """A plan's `procedures` table as it stands."""
    cases: int
    """How many cases were used."""
    unusable: list[Fault]
    """The rows that were left out."""
    outliers: list[Fault]
    """The cases that are far from the rest of their procedure, and were used."""
    turnover: dict[str, float] | None
    """`mean_minutes` and `median_minutes` between cases, and the count of `gaps`; None if none is seen."""

    def __init__(self, fitted: _core.Fitted) -> None:
        self._fitted = fitted
        data = json.loads(fitted.json())
        self.procedures = data["procedures"]
        self.cases = data["cases"]
        self.turnover = data.get("turnover")
        self.unusable = [Fault(**fields) for fields in fitted.unusable()]
        self.outliers = [Fault(**fields) for fields in fitted.outliers()]

    def write(self, path: Path) -> None:
        """Writes the table as CSV. If the file is such a table already, its other rows and columns stay."""
        warn(self._fitted.save(path))

    def __repr__(self) -> str:
        return f"<sdors.Fit: {self.cases} cases of {len(self.procedures)} procedures>"


def fit(
    log: Table,
    *,
    procedure: str,
    minutes: str | None = None,
    start: str | None = None,
    end: str | None = None,
    date: str | None = None,
    room: str | None = None,
    unit: Unit | None = None,
    drop_outliers: bool = False,
    date_order: DateOrder | None = None,
    decimal_mark: DecimalMark | None = None,
) -> Fit:
    """Fits a mean and a spread to each procedure of a log with a row per case.

    `procedure` names a column, and so does `minutes`, or `start` and `end`. The other arguments are the
    options of `sdors fit`.
    """
    check = Arguments()
    columns = {"minutes": minutes, "start": start, "end": end, "date": date, "room": room}
    reading = log_options(check, procedure, columns, unit, drop_outliers, date_order, decimal_mark)
    given = _tables.given("log", log, check)
    check.check()
    fitted = _core.fit(given, reading)
    found = Fit(fitted)
    warn([*(Fault(**fields) for fields in fitted.warnings()), *found.unusable, *found.outliers])
    return found


def log_options(
    check: Arguments,
    procedure: object,
    columns: Mapping[str, object],
    unit: object,
    drop_outliers: object,
    date_order: object,
    decimal_mark: object,
) -> dict[str, object]:
    """How a log is read, as the core takes it."""
    named = {name: check.text(name, column) for name, column in columns.items() if column is not None}
    return {
        "procedure": check.text("procedure", procedure),
        **{name: named.get(name) for name in OPTIONAL_COLUMNS},
        "unit": check.optional_choice("unit", unit, Unit),
        "drop_outliers": check.flag("drop_outliers", drop_outliers),
        "date_order": check.optional_choice("date_order", date_order, DateOrder),
        "decimal_mark": check.optional_choice("decimal_mark", decimal_mark, DecimalMark),
    }
