"""A problem as the peers see it: minimised objectives, and constraints written as `excess <= 0`."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from core_example import Values

# From rows of genes to rows of objectives and rows of excesses.
Evaluate = Callable[[Values], tuple[Values, Values]]


@dataclass(frozen=True)
class Benchmark:
    # As `peer_core` knows it.
    name: str
    lower: Values
    upper: Values
    evaluate: Evaluate
    # A tour is a permutation that may start anywhere. Mixed genes are categorical ones, then real ones.
    encoding: Literal["real", "binary", "permutation", "tour", "mixed"] = "real"
    # How many of the first genes take only whole numbers.
    whole: int = 0
    # What `peer_core` reads from standard input.
    data: Values | None = None
    # pagmo's own implementation, which spares its algorithms a call into Python.
    native: Any = None

    @property
    def objectives(self) -> int:
        return int(self.evaluate(self.lower[None])[0].shape[1])

    @property
    def constraints(self) -> int:
        return int(self.evaluate(self.lower[None])[1].shape[1])

    def admits(self, genes: Values) -> bool:
        """Whether every row is a point of the search space."""
        whole = genes[:, : self.whole]
        valid = (genes >= self.lower).all() and (genes <= self.upper).all()
        if self.encoding in ("permutation", "tour"):
            valid = (np.sort(genes) == np.arange(len(self.lower))).all()
        return bool(valid and (whole == np.round(whole)).all())

    def feasible_objectives(self, genes: Values) -> Values:
        objectives, excesses = self.evaluate(genes)
        return objectives[(excesses <= 0).all(axis=1)]


def unconstrained(objectives: Values) -> tuple[Values, Values]:
    return objectives, np.empty((len(objectives), 0))
