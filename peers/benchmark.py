"""A problem as the peers see it: minimised objectives, and constraints written as `excess <= 0`."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from core_example import Values

# From rows of genes to rows of objectives and rows of excesses.
Evaluate = Callable[[Values], tuple[Values, Values]]
# The kinds of gene, as `peer_core` numbers them.
REAL, WHOLE, CATEGORY, PLACE = range(4)


@dataclass(frozen=True)
class Benchmark:
    # The peers' fronts are kept under it.
    name: str
    lower: Values
    upper: Values
    evaluate: Evaluate
    # A tour is a permutation that may start anywhere. Mixed genes are categorical ones, then real ones.
    encoding: Literal["real", "whole", "binary", "permutation", "tour", "mixed"] = (
        "real"
    )
    # How many of the first genes take only whole numbers.
    whole: int = 0
    # The ideal and the nadir of the true front, if they are known.
    corners: Values | None = None
    # pagmo's own implementation, which spares its algorithms a call into Python.
    native: Any = None

    @property
    def objectives(self) -> int:
        return int(self.evaluate(self.upper[None])[0].shape[1])

    @property
    def constraints(self) -> int:
        return int(self.evaluate(self.upper[None])[1].shape[1])

    def shape(self) -> Values:
        """What `peer_core piped` needs to know of the problem."""
        kind = {"whole": WHOLE, "permutation": PLACE, "tour": PLACE}
        is_whole = np.arange(len(self.lower)) < self.whole
        kinds = np.where(is_whole, kind.get(self.encoding, CATEGORY), REAL)
        genes = np.column_stack([kinds, self.lower, self.upper])
        return np.append([self.objectives, self.constraints], genes).astype(np.float64)

    def values(self, genes: Values) -> Values:
        """For rows of genes laid end to end, each one's objectives and then its excesses."""
        return np.hstack(self.evaluate(genes.reshape(-1, len(self.lower)).copy()))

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
