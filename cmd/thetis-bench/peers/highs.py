"""Solve an MPS file with one LP method of HiGHS, and print the time without reading.

Arguments: the file, the method, presolve (on or off), threads, and a time limit.
"""

import json
import sys
import time

import highspy


def main(path: str, method: str, presolve: str, threads: str, limit: str) -> None:
    solver = highspy.Highs()  # type: ignore[no-untyped-call]
    options: dict[str, str | float | bool] = {
        "output_flag": False,
        "solver": method,
        "presolve": presolve,
        "threads": int(threads),
        "time_limit": float(limit),
        "kkt_tolerance": 1e-3,
        "run_crossover": "off",
    }
    for name, value in options.items():
        if solver.setOptionValue(name, value) != highspy.HighsStatus.kOk:
            sys.exit(f"HiGHS refuses the option {name}={value}")
    solver.readModel(path)
    started = time.perf_counter()
    solver.run()
    seconds = time.perf_counter() - started
    # Any stop of its own counts, even one that HiGHS does not then call optimal.
    stopped = solver.getModelStatus() in (highspy.HighsModelStatus.kOptimal, highspy.HighsModelStatus.kUnknown)
    print(json.dumps({"Objective": solver.getObjectiveValue(), "Seconds": {"Solve": seconds if stopped else 1e9}}))


main(*sys.argv[1:])
