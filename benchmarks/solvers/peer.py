"""Runs in a peer's environment, without kplib: one problem as JSON in, one answer as JSON out.

Each solver is stopped by the CPU time it has had, so that a busy machine costs it nothing. Building the
model is not timed.
"""

import json
import signal
import sys
import threading
import time
from collections.abc import Callable
from typing import Any

Problem = dict[str, Any]
Outcome = tuple[list[int], bool, float]  # items, whether proved optimal, CPU seconds


def timed(solve: Callable[[], Any], stop: Callable[[], Any], seconds: float) -> tuple[Any, float]:
    start = time.process_time()

    def watch() -> None:
        while time.process_time() - start < seconds:
            time.sleep(0.02)
        stop()

    threading.Thread(target=watch, daemon=True).start()
    return solve(), time.process_time() - start


def highs(problem: Problem) -> Outcome:
    import highspy

    model, n = highspy.Highs(), len(problem["profits"])
    for option, value in {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0}.items():
        model.setOptionValue(option, value)
    items = list(range(n))
    model.addVars(n, [0.0] * n, [1.0] * n)
    model.changeColsCost(n, items, [-profit for profit in problem["profits"]])
    model.changeColsIntegrality(n, items, [highspy.HighsVarType.kInteger] * n)
    for weights, capacity in zip(problem["weights"], problem["capacities"], strict=True):
        model.addRow(-highspy.kHighsInf, capacity, n, items, weights)
    for group in problem["groups"]:
        model.addRow(-highspy.kHighsInf, 1, len(group), group, [1.0] * len(group))
    model.HandleUserInterrupt = True
    _, seconds = timed(model.run, model.cancelSolve, problem["seconds"])
    chosen = [item for item, level in enumerate(model.getSolution().col_value) if level > 0.5]
    return chosen, model.getModelStatus() == highspy.HighsModelStatus.kOptimal, seconds


def cp_sat(problem: Problem) -> Outcome:
    from ortools.sat.python import cp_model

    model, solver = cp_model.CpModel(), cp_model.CpSolver()
    x = [model.new_bool_var("") for _ in problem["profits"]]
    for weights, capacity in zip(problem["weights"], problem["capacities"], strict=True):
        model.add(cp_model.LinearExpr.weighted_sum(x, weights) <= capacity)
    for group in problem["groups"]:
        model.add_at_most_one(x[item] for item in group)
    model.maximize(cp_model.LinearExpr.weighted_sum(x, problem["profits"]))
    # With one worker CP-SAT drops its neighbourhood searches; eight share the same CPU seconds.
    solver.parameters.num_workers = int(problem["solver"].rpartition("-")[2])
    status, seconds = timed(lambda: solver.solve(model), solver.stop_search, problem["seconds"])
    found = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    return (
        [item for item, each in enumerate(x) if found and solver.value(each)],
        status == cp_model.OPTIMAL,
        seconds,
    )


def knapsack(problem: Problem) -> Outcome:
    from ortools.algorithms.python import knapsack_solver

    solver = knapsack_solver.KnapsackSolver(getattr(knapsack_solver.SolverType, problem["solver"]), "")
    signal.setitimer(signal.ITIMER_PROF, problem["seconds"])  # ends the process: most have no time limit
    start = time.process_time()
    solver.init(problem["profits"], problem["weights"], problem["capacities"])
    solver.solve()
    seconds = time.process_time() - start
    signal.setitimer(signal.ITIMER_PROF, 0)
    chosen = [item for item in range(len(problem["profits"])) if solver.best_solution_contains(item)]
    return chosen, solver.is_solution_optimal(), seconds


if __name__ == "__main__":
    problem = json.load(sys.stdin)
    solve = {"highs": highs, "cp-sat-1": cp_sat, "cp-sat-8": cp_sat}.get(problem["solver"], knapsack)
    print("\n" + json.dumps(solve(problem)))
