"""The contract between Thetis and a scheme."""

from __future__ import annotations

import math
import threading
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, Protocol

from numpy.typing import ArrayLike

from ._problem import Floats, Problem

Submit = Callable[[ArrayLike], None]
"""Hands over a point with one value for each column, and returns once it is checked."""


@dataclass(frozen=True)
class Option:
    """A setting that a model may give. Values arrive as text, already checked."""

    name: str
    type: Literal["count", "amount", "number", "flag", "text"]
    default: str
    summary: str = ""


@dataclass(frozen=True)
class Info:
    """A scheme's description. It is never given a problem without the structure it needs."""

    name: str
    stage: Literal["repair", "round", "improve"]
    needs: Literal["", "binary", "covering", "packing", "monotone", "blocks", "labelling", "factors"] = ""
    summary: str = ""
    options: Sequence[Option] = ()
    wants_names: bool = False
    partial: bool = False


@dataclass(frozen=True)
class Request:
    """What a scheme works on. All of it is read-only."""

    problem: Problem
    point: Floats
    multipliers: Floats | None = None
    answer: Floats | None = None
    bound: float = -math.inf
    options: Mapping[str, str] = field(default_factory=dict)
    seed: int = 1
    threads: int = 1
    deadline: float = math.inf
    """The value of `time.monotonic()` at which to stop."""
    stop: threading.Event = field(default_factory=threading.Event)

    def should_stop(self) -> bool:
        """Say whether to submit the best point so far and return."""
        return self.stop.is_set() or time.monotonic() >= self.deadline


@dataclass(frozen=True)
class Guarantee:
    """A proven approximation factor, relative to the objective of `Request.point`."""

    factor: float
    expected: bool = False


class Scheme(Protocol):
    """One stage of the pipeline."""

    @property
    def info(self) -> Info:
        """The scheme's description."""

    def run(self, request: Request, submit: Submit) -> Guarantee | None:
        """Work on a request, and pass each better point to `submit`."""
