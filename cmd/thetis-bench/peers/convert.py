"""Turn an MPS file into arrays, which every peer loads in a moment.

Arguments: the MPS file, and the .npz file to write.
"""

import sys

import highspy
import numpy as np


def main(source: str, target: str) -> None:
    solver = highspy.Highs()  # type: ignore[no-untyped-call]
    solver.setOptionValue("output_flag", False)
    if solver.readModel(source) == highspy.HighsStatus.kError:
        sys.exit(f"HiGHS cannot read {source}")
    lp = solver.getLp()
    sign = -1.0 if lp.sense_ == highspy.ObjSense.kMaximize else 1.0
    whole = [kind != highspy.HighsVarType.kContinuous for kind in lp.integrality_]
    np.savez(
        target,
        sign=sign,  # the arrays always minimise
        offset=sign * lp.offset_,
        cost=sign * np.array(lp.col_cost_),
        lower=lp.col_lower_,
        upper=lp.col_upper_,
        whole=np.array(whole or [False] * lp.num_col_, dtype=np.int32),
        row_lower=lp.row_lower_,
        row_upper=lp.row_upper_,
        start=np.array(lp.a_matrix_.start_, dtype=np.int32),  # by column
        index=np.array(lp.a_matrix_.index_, dtype=np.int32),
        value=lp.a_matrix_.value_,
    )


main(*sys.argv[1:])
