"""Operating room schedules for hospitals that share a waiting list, with a proven gap.

>>> import sdors
>>> result = sdors.solve(sdors.generate("10-2-3-3", seed=1), gap=0)
>>> result.status, len(result.schedule)
('optimal', 10)
"""

from ._backtest import Backtest, backtest
from ._commands import evaluate, saa, solve
from ._core import VERSION as __version__
from ._errors import Error, Fault, InputError, OutputError, PlanWarning, SolveError
from ._fit import Fit, fit
from ._generate import generate
from ._instance import Instance
from ._progress import Progress
from ._results import Result, Saa

__all__ = [
    "Backtest",
    "Error",
    "Fault",
    "Fit",
    "InputError",
    "Instance",
    "OutputError",
    "PlanWarning",
    "Progress",
    "Result",
    "Saa",
    "SolveError",
    "__version__",
    "backtest",
    "evaluate",
    "fit",
    "generate",
    "saa",
    "solve",
]
