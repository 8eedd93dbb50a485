"""How well a case log's earlier cases predict its later ones."""

import json
from typing import Any

from . import _core, _tables
from ._arguments import Arguments, DateOrder, DecimalMark, Unit
from ._errors import Fault, warn
from ._fit import log_options
from ._results import framed
from ._tables import Path, Table


class Backtest:
    """The errors and coverage on a log's later cases. `print` gives the command's tables."""

    data: dict[str, Any]
    """Everything that the command prints with `--json`."""
    report: str
    """The text of the page with the calibration plots."""
    unusable: list[Fault]
    """The rows that were left out."""

    def __init__(self, tested: _core.Tested) -> None:
        self._tested = tested
        self.data = json.loads(tested.json())
        self.report = tested.page()
        self.unusable = [Fault(**fields) for fields in tested.unusable()]

    def write(self, path: Path) -> None:
        """Writes the page. A path with no ending is a folder, which gets backtest.html."""
        self._tested.save(path)

    def __str__(self) -> str:
        return self._tested.summary()

    def __repr__(self) -> str:
        return f"<sdors.Backtest: {self.data['later_cases']} cases from {self.data['earlier_cases']} earlier>"

    def _repr_html_(self) -> str:
        return framed(self.report)


def backtest(
    log: Table,
    *,
    procedure: str = "procedure",
    minutes: str | None = None,
    start: str | None = None,
    end: str | None = None,
    date: str | None = None,
    room: str | None = None,
    surgeon: str | None = None,
    specialty: str | None = None,
    booked_minutes: str | None = None,
    later: float | str = 0.25,
    unit: Unit | None = None,
    drop_outliers: bool = False,
    date_order: DateOrder | None = None,
    decimal_mark: DecimalMark | None = None,
) -> Backtest:
    """Learns on a log's earlier cases, and predicts the `later` share: a fraction, or a text such as "25%".

    `procedure` to `booked_minutes` name columns; one that is not named is looked for under that name. The
    other arguments are the options of `sdors backtest`.
    """
    check = Arguments()
    times = {"minutes": minutes, "start": start, "end": end, "date": date, "booked_minutes": booked_minutes}
    columns = {**times, "room": room, "surgeon": surgeon, "specialty": specialty}
    reading = log_options(check, procedure, columns, unit, drop_outliers, date_order, decimal_mark)
    given = _tables.given("log", log, check)
    check.check()
    tested = _core.backtest(given, reading, str(later))
    found = Backtest(tested)
    warn([*(Fault(**fields) for fields in tested.warnings()), *found.unusable])
    return found
