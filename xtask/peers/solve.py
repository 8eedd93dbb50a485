"""Solves a model file with HiGHS or CP-SAT, and prints the result as one line of JSON.

Usage: solve.py highs|cp-sat MODEL GAP SECONDS THREADS

Each solver is imported only when it is used: both carry their own build of HiGHS.
"""

import json
import math
import os
import resource
import sys
import threading
import time
from collections.abc import Callable
from importlib.metadata import version

# A solver that overshoots its limit by this many seconds is stopped, and has no result.
OVERSHOOT = 30.0

Result = tuple[float | None, float | None]


def highs(path: str, gap: float, seconds: float, threads: int) -> Callable[[], Result]:
    import highspy

    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("mip_rel_gap", gap)
    solver.setOptionValue("time_limit", seconds)
    solver.setOptionValue("threads", threads)
    if solver.readModel(path) == highspy.HighsStatus.kError:
        sys.exit(f"HiGHS cannot read {path}")

    def run() -> Result:
        solver.run()
        info = solver.getInfo()
        found = info.primal_solution_status == int(highspy.SolutionStatus.kSolutionStatusFeasible)
        return (info.objective_function_value if found else None, info.mip_dual_bound)

    return run


def cp_sat(path: str, gap: float, seconds: float, threads: int) -> Callable[[], Result]:
    from ortools.linear_solver.python import model_builder

    model = model_builder.Model()
    if not model.import_from_mps_file(path):
        sys.exit(f"CP-SAT cannot read {path}")
    solver = model_builder.Solver("sat")
    solver.set_time_limit_in_seconds(seconds)
    solver.set_solver_specific_parameters(f"num_workers:{threads} relative_gap_limit:{gap}")

    def run() -> Result:
        found = (model_builder.SolveStatus.OPTIMAL, model_builder.SolveStatus.FEASIBLE)
        if solver.solve(model) not in found:
            return (None, None)
        return (float(solver.objective_value), float(solver.best_objective_bound))

    return run


def peak_megabytes() -> float:
    """The peak of this program alone: ru_maxrss would include the process that started it."""
    try:
        with open("/proc/self/status", encoding="utf-8") as status:
            return next(int(line.split()[1]) for line in status if line.startswith("VmHWM")) / 1024
    except OSError:
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20


def report(package: str, result: Result, seconds: float) -> None:
    objective, bound = (value if value is not None and math.isfinite(value) else None for value in result)
    record = {
        "objective": objective,
        "bound": bound,
        "seconds": seconds,
        "peak_mb": peak_megabytes(),
        "solver_version": f"{package} {version(package)}",
    }
    print(json.dumps(record), flush=True)
    os._exit(0)


def main() -> None:
    name, path, gap, seconds, threads = sys.argv[1:]
    package, load = {"highs": ("highspy", highs), "cp-sat": ("ortools", cp_sat)}[name]
    run = load(path, float(gap), float(seconds), int(threads))
    patience = float(seconds) + OVERSHOOT
    threading.Timer(patience, report, [package, (None, None), patience]).start()
    started = time.monotonic()
    result = run()
    report(package, result, time.monotonic() - started)


if __name__ == "__main__":
    main()
