"""Build the matrix of a vertex cover with linopy, and print the time without the imports.

Argument: a CSV file of edges.
"""

import json
import sys
import time

import linopy
import pandas as pd
import xarray as xr


def main(path: str) -> None:
    print("ready", flush=True)
    started = time.perf_counter()
    edges = pd.read_csv(path)
    # Like Thetis, it numbers the keys. Unlike Thetis, it trusts the file to have no edge twice.
    ends, nodes = pd.factorize(edges.to_numpy().ravel())
    model = linopy.Model()
    x = model.add_variables(binary=True, coords=[pd.RangeIndex(len(nodes), name="node")], name="x")
    labels = xr.DataArray(x.labels.to_numpy()[ends].reshape(-1, 2), dims=("edge", "_term"))
    terms = xr.Dataset(
        {"vars": labels, "coeffs": xr.ones_like(labels, dtype=float)}, coords={"edge": range(len(edges))}
    )
    model.add_constraints(linopy.LinearExpression(terms, model) >= 1, name="covered")
    model.add_objective(x.sum())
    matrix = model.matrices.A
    seconds = time.perf_counter() - started
    print(json.dumps({"Nonzeros": 0 if matrix is None else matrix.nnz, "Seconds": seconds, "Finished": True}))


main(*sys.argv[1:])
