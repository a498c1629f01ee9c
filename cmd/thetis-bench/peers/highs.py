"""Solve a converted problem with HiGHS, and print the time without reading.

Arguments: the file, the method, presolve (on or off), threads, the tolerance, and a time limit.
"""

import json
import sys
import time

import highspy
import numpy as np


def main(path: str, method: str, presolve: str, threads: str, tolerance: str, limit: str) -> None:
    solver = highspy.Highs()  # type: ignore[no-untyped-call]
    options: dict[str, str | float | bool] = {
        "output_flag": False,
        "solver": method,
        "presolve": presolve,
        "threads": int(threads),
        "time_limit": float(limit),
        "kkt_tolerance": float(tolerance),
        "run_crossover": "off",
    }
    for name, value in options.items():
        if solver.setOptionValue(name, value) != highspy.HighsStatus.kOk:
            sys.exit(f"HiGHS refuses the option {name}={value}")
    p = dict(np.load(path))
    arrays = [p[name] for name in ("cost", "lower", "upper", "row_lower", "row_upper", "start", "index", "value")]
    by_column, minimise = 1, 1
    sizes = len(p["cost"]), len(p["row_lower"]), len(p["value"])
    solver.passModel(*sizes, by_column, minimise, float(p["offset"]), *arrays, 0 * p["whole"])  # type: ignore[call-overload]
    sign = float(p["sign"])
    del p, arrays
    print("ready", flush=True)
    started = time.perf_counter()
    solver.run()
    seconds = time.perf_counter() - started
    # Any stop of its own counts, even one that HiGHS does not then call optimal.
    stopped = solver.getModelStatus() in (highspy.HighsModelStatus.kOptimal, highspy.HighsModelStatus.kUnknown)
    print(json.dumps({"Objective": sign * solver.getObjectiveValue(), "Seconds": seconds, "Finished": stopped}))


main(*sys.argv[1:])
