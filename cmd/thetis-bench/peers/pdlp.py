"""Solve a converted problem with OR-Tools' PDLP, and print the time without reading.

Arguments: as for highs.py. The method is ignored.
"""

import json
import sys
import time

import numpy as np
from ortools.pdlp import solve_log_pb2, solvers_pb2
from ortools.pdlp.python import pdlp
from scipy import sparse


def main(path: str, _method: str, presolve: str, threads: str, tolerance: str, limit: str) -> None:
    p = dict(np.load(path))
    program = pdlp.QuadraticProgram()
    program.objective_vector, program.objective_offset = p["cost"], float(p["offset"])
    program.variable_lower_bounds, program.variable_upper_bounds = p["lower"], p["upper"]
    program.constraint_lower_bounds, program.constraint_upper_bounds = p["row_lower"], p["row_upper"]
    shape = len(p["row_lower"]), len(p["cost"])
    program.constraint_matrix = sparse.csc_matrix((p["value"], p["index"], p["start"]), shape=shape)
    options = solvers_pb2.PrimalDualHybridGradientParams(num_threads=int(threads))
    options.presolve_options.use_glop = presolve == "on"
    options.termination_criteria.time_sec_limit = float(limit)
    criteria = options.termination_criteria.simple_optimality_criteria
    criteria.eps_optimal_absolute = criteria.eps_optimal_relative = float(tolerance)
    print("ready", flush=True)
    started = time.perf_counter()
    result = pdlp.primal_dual_hybrid_gradient(program, options)
    seconds = time.perf_counter() - started
    stopped = result.solve_log.termination_reason == solve_log_pb2.TERMINATION_REASON_OPTIMAL
    objective = float(p["sign"] * (p["cost"] @ result.primal_solution + p["offset"])) if stopped else 0
    print(json.dumps({"Objective": objective, "Seconds": seconds, "Finished": stopped}))


main(*sys.argv[1:])
