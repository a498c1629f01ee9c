"""Solve an MPS file with a MIP solver, and print its best answer and the time without reading.

Arguments: the file, the peer, threads, a time limit, and an objective to stop at or NaN.
Each peer is imported only if it runs, as two of them bring their own copies of HiGHS.
"""

import json
import math
import os
import re
import sys
import tempfile
import time
from collections.abc import Callable

# A peer that is ready to run. It returns its objective, or NaN.
Run = Callable[[], float]


def report(objective: float, seconds: float) -> None:
    found = math.isfinite(objective)
    print(json.dumps({"Objective": objective if found else 0, "Seconds": seconds, "Finished": found}), flush=True)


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

    def run() -> float:
        started = time.perf_counter()
        # It can overrun its limit, so each answer is reported at once.
        solver.cbMipImprovingSolution.subscribe(
            lambda event: report(event.data_out.objective_function_value, time.perf_counter() - started)
        )
        solver.run()
        return solver.getObjectiveValue() if solver.getSolution().value_valid else math.nan

    return run


def cp_sat(path: str, threads: int, limit: float, target: float) -> Run:
    from ortools.linear_solver.python import model_builder

    model = model_builder.Model()
    model.import_from_mps_file(path)
    solver = model_builder.Solver("sat")
    solver.set_time_limit_in_seconds(limit)
    solver.set_solver_specific_parameters(f"num_workers:{threads}")
    solver.enable_output(True)

    def run() -> float:
        # Only its log says when it found what.
        with tempfile.TemporaryFile("w+") as log:
            output = os.dup(1)
            os.dup2(log.fileno(), 1)
            status = solver.solve(model)
            os.dup2(output, 1)
            log.seek(0)
            for seconds, objective in re.findall(r"#\d+ +(\S+)s +best:(\S+)", log.read()):
                if float(objective) == target:
                    report(target, float(seconds))
                    sys.exit()
        return float(solver.objective_value) if status.name in ("OPTIMAL", "FEASIBLE") else math.nan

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

    def run() -> float:
        started = time.perf_counter()

        def improved(_model: object, _event: object) -> None:
            report(model.getSolObjVal(model.getBestSol()), time.perf_counter() - started)

        model.attachEventHandlerCallback(improved, [pyscipopt.SCIP_EVENTTYPE.BESTSOLFOUND])
        model.optimize()
        return float(model.getObjVal()) if model.getNSols() > 0 else math.nan

    return run


def main(path: str, peer: str, threads: str, limit: str, target: str) -> None:
    run = {"HiGHS": highs, "CP-SAT": cp_sat, "SCIP": scip}[peer](path, int(threads), float(limit), float(target))
    print("ready", flush=True)
    started = time.perf_counter()
    objective = run()
    report(objective, time.perf_counter() - started)


main(*sys.argv[1:])
