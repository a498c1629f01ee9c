"""The sparse problem, as numpy arrays."""

from __future__ import annotations

import enum
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Indexes = NDArray[np.int32]


class RowKind(enum.IntEnum):
    """What a row looks like. Treating any kind but ABS as GENERAL is correct."""

    GENERAL = 0
    COVER = 1
    PACK = 2
    PARTITION = 3
    SIMPLEX = 4
    BOUND = 5
    ABS = 6


@dataclass(frozen=True)
class KeyColumn:
    """One index of a family."""

    label: str
    ids: Indexes
    text: NDArray[np.uint8]
    ends: NDArray[np.uint32]

    def key(self, member: int) -> str | None:
        """Return the key of the family's member, or None if it has no such key."""
        at = int(self.ids[member])
        if at < 0:
            return None
        start = int(self.ends[at - 1]) if at else 0
        return self.text[start : int(self.ends[at])].tobytes().decode()


@dataclass(frozen=True)
class Family:
    """A run of columns or rows made by one statement of the model."""

    name: str
    line: int
    first: int
    count: int
    keys: tuple[KeyColumn, ...]
    helper: bool
    listed: bool


def _member(families: Sequence[Family], index: int) -> tuple[str, tuple[str, ...]]:
    for family in families:
        if family.first <= index < family.first + family.count:
            found = (column.key(index - family.first) for column in family.keys)
            keys = tuple(key for key in found if key is not None)
            return (keys[0], ()) if family.listed else (family.name, keys)
    raise LookupError(f"{index} has no name; does the scheme's Info set wants_names?")


@dataclass(frozen=True)
class Problem:
    """A problem that always minimises; docs/protocol.md gives its meaning.

    In a plugin the arrays are read-only views of a mapped file. The rows are in
    compressed sparse form: `scipy.sparse.csr_array((p.value, p.index, p.row_start),
    shape=(p.num_rows, p.num_columns))` is their matrix.
    """

    maximize: bool
    offset: float
    cost: Floats
    lower: Floats
    upper: Floats
    binary: NDArray[np.bool_]
    row_start: Indexes
    index: Indexes
    value: Floats
    kind: NDArray[np.uint8]
    row_lower: Floats
    row_upper: Floats
    weight: Floats
    column_families: tuple[Family, ...] = ()
    row_families: tuple[Family, ...] = ()

    @classmethod
    def set_cover(cls, cost: ArrayLike, rows: Sequence[Sequence[int]]) -> Problem:
        """Build a set cover from each row's columns, for a scheme's own tests."""
        costs = np.asarray(cost, dtype=np.float64)
        index = np.array([j for row in rows for j in row], dtype=np.int32)
        return cls(
            maximize=False,
            offset=0.0,
            cost=costs,
            lower=np.zeros(costs.size),
            upper=np.ones(costs.size),
            binary=np.ones(costs.size, dtype=np.bool_),
            row_start=np.cumsum([0, *map(len, rows)], dtype=np.int32),
            index=index,
            value=np.ones(index.size),
            kind=np.full(len(rows), RowKind.COVER, dtype=np.uint8),
            row_lower=np.ones(len(rows)),
            row_upper=np.full(len(rows), np.inf),
            weight=np.zeros(len(rows)),
        )

    @property
    def num_columns(self) -> int:
        """The number of variables."""
        return self.cost.size

    @property
    def num_rows(self) -> int:
        """The number of rows, abs terms included."""
        return self.kind.size

    def row(self, i: int) -> tuple[Indexes, Floats]:
        """Return the columns of row i and their coefficients."""
        entries = slice(self.row_start[i], self.row_start[i + 1])
        return self.index[entries], self.value[entries]

    def entry_rows(self) -> Indexes:
        """Return the row of each entry of `index` and `value`."""
        return np.repeat(np.arange(self.num_rows, dtype=np.int32), np.diff(self.row_start))

    def activities(self, x: Floats) -> Floats:
        """Return each row's product with x."""
        sums = np.bincount(self.entry_rows(), self.value * x[self.index], self.num_rows)
        return sums.astype(np.float64, copy=False)

    def objective(self, x: Floats) -> float:
        """Return the minimised objective at x, abs terms included."""
        total = self.offset + float(self.cost @ x)
        terms = self.kind == RowKind.ABS
        if terms.any():
            distances = np.abs(self.activities(x)[terms] - self.row_lower[terms])
            total += float(self.weight[terms] @ distances)
        return total

    def column_name(self, j: int) -> tuple[str, tuple[str, ...]]:
        """Return the name and keys of column j."""
        return _member(self.column_families, j)

    def row_name(self, i: int) -> tuple[str, tuple[str, ...]]:
        """Return the name and keys of row i."""
        return _member(self.row_families, i)
