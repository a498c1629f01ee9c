"""Solve an MPS file with a MIP solver, and print its best answer and the time without reading.

Arguments: the file, the peer, threads, a time limit, and an objective to stop at or NaN.
Each peer is imported only if it runs, as two of them bring their own copies of HiGHS.
"""

import ctypes
import json
import math
import os
import re
import sys
import tempfile
import time
from collections.abc import Callable

# A peer that is ready to run. It returns its objective and its bound, each of which may be NaN.
Run = Callable[[], tuple[float, float]]


def report(objective: float, seconds: float, bound: float = math.nan) -> None:
    found = math.isfinite(objective)
    known = bound if abs(bound) < 1e19 else None
    result = {"Objective": objective if found else 0, "Seconds": seconds, "Finished": found, "Bound": known}
    print(json.dumps(result), flush=True)


def logged(solve: Callable[[], object]) -> str:
    """Return what a native library prints while it solves."""
    with tempfile.TemporaryFile("w+") as log:
        output = os.dup(1)
        os.dup2(log.fileno(), 1)
        solve()
        ctypes.CDLL(None).fflush(None)
        os.dup2(output, 1)
        log.seek(0)
        return log.read()


def highs(path: str, threads: int, limit: float, target: float) -> Run:
    import highspy

    solver = highspy.Highs()  # type: ignore[no-untyped-call]
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("threads", threads)
    solver.setOptionValue("time_limit", limit)
    solver.setOptionValue("mip_rel_gap", 0.0)
    solver.readModel(path)
    if not math.isnan(target):
        solver.setOptionValue("objective_target", target + 0.5)

    def run() -> tuple[float, float]:
        started = time.perf_counter()
        # It can overrun its limit, so each answer is reported at once.
        solver.cbMipImprovingSolution.subscribe(
            lambda event: report(event.data_out.objective_function_value, time.perf_counter() - started)
        )
        solver.run()
        objective = solver.getObjectiveValue() if solver.getSolution().value_valid else math.nan
        return objective, solver.getInfo().mip_dual_bound

    return run


def cp_sat(path: str, threads: int, limit: float, target: float) -> Run:
    from ortools.linear_solver.python import model_builder

    model = model_builder.Model()
    model.import_from_mps_file(path)
    solver = model_builder.Solver("sat")
    solver.set_time_limit_in_seconds(limit)
    solver.set_solver_specific_parameters(f"num_workers:{threads}")
    solver.enable_output(True)

    def run() -> tuple[float, float]:
        # Only its log says when it found what.
        statuses = []
        log = logged(lambda: statuses.append(solver.solve(model)))
        for seconds, objective in re.findall(r"#\d+ +(\S+)s +best:(\S+)", log):
            report(float(objective), float(seconds))
            if float(objective) == target:
                sys.exit()
        if statuses[0].name not in ("OPTIMAL", "FEASIBLE"):
            return math.nan, math.nan
        return float(solver.objective_value), float(solver.best_objective_bound)

    return run


def scip(path: str, threads: int, limit: float, target: float) -> Run:
    import pyscipopt

    model = pyscipopt.Model()
    model.hideOutput()
    model.readProblem(path)
    model.setParam("limits/time", limit)
    model.setParam("lp/threads", threads)
    model.setParam("parallel/maxnthreads", threads)
    if not math.isnan(target):
        model.setParam("limits/primal", target)

    def run() -> tuple[float, float]:
        started = time.perf_counter()

        def improved(_model: object, _event: object) -> None:
            report(model.getSolObjVal(model.getBestSol()), time.perf_counter() - started)

        model.attachEventHandlerCallback(improved, [pyscipopt.SCIP_EVENTTYPE.BESTSOLFOUND])
        model.optimize()
        return float(model.getObjVal()) if model.getNSols() > 0 else math.nan, float(model.getDualbound())

    return run


def local_mip(path: str, _threads: int, limit: float, _target: float) -> Run:
    import localmip_py

    solver = localmip_py.LocalMIP()
    solver.set_model_file(path)
    solver.set_time_limit(limit)
    solver.set_log_obj(True)

    def run() -> tuple[float, float]:
        for seconds, objective in re.findall(r"\[ *([\d.]+)\] obj\*: *(\S+)", logged(solver.run)):
            report(float(objective), float(seconds))
        return float(solver.get_obj_value()) if solver.is_feasible() else math.nan, math.nan

    return run


def main(path: str, peer: str, threads: str, limit: str, target: str) -> None:
    peers = {"HiGHS": highs, "CP-SAT": cp_sat, "SCIP": scip, "Local-MIP": local_mip}
    run = peers[peer](path, int(threads), float(limit), float(target))
    print("ready", flush=True)
    started = time.perf_counter()
    objective, bound = run()
    report(objective, time.perf_counter() - started, bound)


main(*sys.argv[1:])
