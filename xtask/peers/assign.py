"""Solves a program in variables of 0 or 1 with HiGHS or CP-SAT, and prints each better solution, as JSON.

Usage: assign.py highs|cp-sat PROGRAM SECONDS THREADS

PROGRAM is the JSON of `Program` in xtask/src/assignment.rs. Building the solver's model is not timed.
"""

import json
import sys
import time
from collections.abc import Callable, Iterable
from importlib.metadata import version
from typing import Any, TypedDict


class Row(TypedDict):
    variables: list[int]
    weights: list[int]
    least: int | None
    most: int


class Program(TypedDict):
    costs: list[float]
    rows: list[Row]


# Takes the values of all variables in an improving solution.
Found = Callable[[Iterable[float]], None]


def highs(program: Program, seconds: float, threads: int, found: Found) -> Callable[[], object]:
    import highspy

    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("time_limit", seconds)
    solver.setOptionValue("threads", threads)
    count = len(program["costs"])
    every: Any = list(range(count))
    zeros: Any = [0.0] * count
    ones: Any = [1.0] * count
    costs: Any = program["costs"]
    integral: Any = [highspy.HighsVarType.kInteger] * count
    solver.addVars(count, zeros, ones)
    solver.changeColsCost(count, every, costs)
    solver.changeColsIntegrality(count, every, integral)
    for row in program["rows"]:
        least = -highspy.kHighsInf if row["least"] is None else row["least"]
        variables: Any = row["variables"]
        weights: Any = row["weights"]
        solver.addRow(least, row["most"], len(variables), variables, weights)
    solver.cbMipImprovingSolution.subscribe(lambda event: found(event.data_out.mip_solution))
    return solver.run


def cp_sat(program: Program, seconds: float, threads: int, found: Found) -> Callable[[], object]:
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    variables = [model.new_bool_var("") for _ in program["costs"]]
    for row in program["rows"]:
        total = cp_model.LinearExpr.weighted_sum([variables[at] for at in row["variables"]], row["weights"])
        model.add_linear_constraint(
            total, cp_model.INT_MIN if row["least"] is None else row["least"], row["most"]
        )
    model.minimize(cp_model.LinearExpr.weighted_sum(variables, [round(cost) for cost in program["costs"]]))

    class Callback(cp_model.CpSolverSolutionCallback):  # type: ignore[misc, unused-ignore]
        def on_solution_callback(self) -> None:
            found(self.response_proto.solution)

    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.num_workers = threads
    return lambda: solver.solve(model, Callback())


def main() -> None:
    name, path, seconds, threads = sys.argv[1:]
    package, build = {"highs": ("highspy", highs), "cp-sat": ("ortools", cp_sat)}[name]
    with open(path, encoding="utf-8") as file:
        program: Program = json.load(file)
    solutions: list[dict[str, object]] = []

    def found(values: Iterable[float]) -> None:
        elapsed = time.monotonic() - started
        solutions.append(
            {"seconds": elapsed, "chosen": [at for at, value in enumerate(values) if value > 0.5]}
        )

    run = build(program, float(seconds), int(threads), found)
    started = time.monotonic()
    run()
    print(json.dumps({"solver_version": f"{package} {version(package)}", "solutions": solutions}))


if __name__ == "__main__":
    main()
