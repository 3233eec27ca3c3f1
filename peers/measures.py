"""Checks our contributions, estimates, subsets, R2, epsilon and attainment surfaces against moocore.

MOEA_EXAMPLES names the folder that holds the built `peer_metrics` example.
A disagreement makes the exit status 1. moocore selects no subsets, so those are checked by brute
force with its hypervolume.
"""

import itertools
import json
import os
import subprocess
import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from importlib.metadata import version

import moocore
import numpy as np
from hypervolume import Points, make_points
from numpy.typing import ArrayLike

# Every objective runs from 1 to 2. One bound lies beyond all the points, and one leaves some out.
BOUNDS = (2.1, 1.9)
SHAPES = ("sphere", "inverted", "plane", "cube")
TOLERANCE = 1e-9


@dataclass(frozen=True)
class Case:
    """Points in natural sign, of which every other objective may be maximised."""

    name: str
    points: Points
    maximise: list[bool]

    def corner(self, value: float) -> Points:
        """The point that is as good in every objective as `value` is in a minimised one."""
        return np.where(self.maximise, 3.0 - value, value)

    def volume(self, indices: Sequence[int], bound: float = BOUNDS[0]) -> float:
        points, reference = self.points[list(indices)], self.corner(bound)
        return float(moocore.hypervolume(points, ref=reference, maximise=self.maximise))

    def ours(
        self,
        measure: str,
        point: ArrayLike = (),
        number: float = 0,
        sets: Sequence[Points] = (),
    ) -> Points:
        request = {
            "measure": measure,
            "senses": ["max" if flag else "min" for flag in self.maximise],
            "sets": [points.tolist() for points in sets or [self.points]],
            "point": np.asarray(point).tolist(),
            "number": number,
        }
        command = [os.path.join(os.environ["MOEA_EXAMPLES"], "peer_metrics"), "measure"]
        output = subprocess.check_output(command, input=json.dumps(request), text=True)
        return np.array(json.loads(output), dtype=np.float64)

    def our_subset(self, measure: str, size: int) -> list[int]:
        chosen = self.ours(measure, self.corner(BOUNDS[0]), size)
        if len(chosen) > size:
            raise ValueError(f"{self.name}: {len(chosen)} points, of at most {size}")
        return [int(index) for index in chosen]

    def greedy_volume(self, size: int) -> float:
        chosen: list[int] = []
        for _ in range(size):
            volumes = [self.volume([*chosen, at]) for at in range(len(self.points))]
            chosen.append(int(np.argmax(volumes)))
        return self.volume(chosen)

    def best_volume(self, size: int) -> float:
        subsets = itertools.combinations(range(len(self.points)), size)
        return max(map(self.volume, subsets))


# A check yields the error of each of its comparisons.
Check = Callable[[Case], Iterator[float]]


def cases(objectives: int, count: int, ties: bool) -> Iterator[Case]:
    """Each shape, with and without maximised objectives. Rounding makes ties and copies."""
    roundings = (False, True) if ties else (False,)
    for shape, mixed, rounded in itertools.product(SHAPES, (False, True), roundings):
        points = make_points(shape, count, objectives)
        points = 1.0 + (np.round(points * 16) / 16 if rounded else points)
        maximise = [mixed and axis % 2 == 0 for axis in range(objectives)]
        name = f"{objectives} objectives, {shape}, {mixed=}, {rounded=}"
        yield Case(name, np.where(maximise, 3.0 - points, points), maximise)


def difference(ours: ArrayLike, theirs: ArrayLike) -> float:
    """The largest difference, relative to the largest of their values."""
    ours, theirs = np.asarray(ours), np.asarray(theirs)
    if ours.shape != theirs.shape:
        return np.inf
    return float(np.abs(ours - theirs).max() / (np.abs(theirs).max() or 1.0))


def contributions(case: Case) -> Iterator[float]:
    for reference in map(case.corner, BOUNDS):
        theirs = moocore.hv_contributions(case.points, reference, case.maximise)
        # Above three objectives theirs are differences of whole volumes, with the rounding of those.
        error = np.abs(case.ours("contributions", reference) - theirs).max()
        yield float(error / max(theirs.max(), 1e-4))


def estimate(case: Case) -> Iterator[float]:
    """In standard errors, from the exact volume."""
    volume, error = case.ours("estimate", case.corner(BOUNDS[0]))
    yield abs(volume - case.volume(range(len(case.points)))) / error


def estimate_of_many(case: Case) -> Iterator[float]:
    """From moocore's own approximation, where the exact volume takes too long."""
    reference = case.corner(BOUNDS[0])
    theirs = moocore.hv_approx(case.points, reference, maximise=case.maximise)
    yield difference(case.ours("estimate", reference)[0], theirs)


def optimal_subset(case: Case) -> Iterator[float]:
    for size in (1, 2, 3, 5, 11):
        ours = case.volume(case.our_subset("subset", size))
        yield difference(ours, case.best_volume(size))


def greedy_subset(case: Case) -> Iterator[float]:
    yield difference(case.volume(case.our_subset("subset", 8)), case.greedy_volume(8))


def greedy_shortfall(case: Case) -> Iterator[float]:
    yield 1 - case.volume(case.our_subset("subset", 4)) / case.best_volume(4)


def estimated_subset(case: Case) -> Iterator[float]:
    ours = case.volume(case.our_subset("estimated_subset", 8))
    yield 1 - ours / case.greedy_volume(8)


def their_r2(case: Case, ideal: Points) -> float:
    return float(moocore.r2_exact(case.points, ideal, maximise=case.maximise))


def r2_exact(case: Case) -> Iterator[float]:
    for ideal in map(case.corner, (1.0, 0.5)):
        yield difference(case.ours("r2_exact", ideal), their_r2(case, ideal))


def r2_by_weights(case: Case) -> Iterator[float]:
    """The midpoint rule, against the integral."""
    first, ideal = (np.arange(20_000) + 0.5) / 20_000, case.corner(0.5)
    sets = [case.points, np.column_stack([first, 1 - first])]
    yield difference(case.ours("r2", ideal, sets=sets), their_r2(case, ideal))


def epsilon(case: Case) -> Iterator[float]:
    for front, reference in itertools.permutations(np.array_split(case.points, 2)):
        theirs = moocore.epsilon_mult(front, reference, maximise=case.maximise)
        yield difference(case.ours("epsilon", sets=[front, reference]), theirs)


def attainment(case: Case) -> Iterator[float]:
    # moocore's attainment function only minimises.
    signs = np.where(case.maximise, -1.0, 1.0)
    runs = np.array_split(case.points, 10)
    labels = np.repeat(np.arange(len(runs)), [len(run) for run in runs])
    for percentile in (0, 10, 25, 50, 70, 99, 100):
        ours = signs * case.ours("attainment", number=percentile, sets=runs)
        theirs = moocore.eaf(signs * case.points, labels, percentiles=[percentile])
        yield difference(ours, np.array(sorted(theirs[:, :-1].tolist())))


# Each check, its numbers of objectives and of points, whether it takes ties, and its largest error.
CHECKS: tuple[tuple[Check, tuple[int, ...], int, bool, float], ...] = (
    (contributions, (2, 3), 2000, True, TOLERANCE),
    (contributions, (4, 5, 6), 60, True, TOLERANCE),
    (estimate, (2, 3, 5, 8, 10), 40, False, 4.0),
    (estimate_of_many, (15,), 100, False, 0.05),
    (optimal_subset, (2,), 14, True, TOLERANCE),
    # Ties would let two right answers part ways.
    (greedy_subset, (3, 4, 6, 10), 40, False, TOLERANCE),
    (greedy_shortfall, (3, 5), 14, True, 1 / np.e),
    (estimated_subset, (5, 10), 40, False, 0.03),
    (r2_exact, (2,), 500, True, TOLERANCE),
    (r2_by_weights, (2,), 50, False, 1e-6),
    (epsilon, (2, 3, 8), 200, True, TOLERANCE),
    (attainment, (2, 3), 400, True, 0.0),
)


def compare(
    check: Check, objectives: tuple[int, ...], count: int, ties: bool, limit: float
) -> bool:
    """Prints one row of the table, and returns whether the answers agree."""
    all_cases = [case for each in objectives for case in cases(each, count, ties)]
    errors = [(error, case.name) for case in all_cases for error in check(case)]
    # Written so that a NaN fails.
    failures = [(error, name) for error, name in errors if not error <= limit]
    print(
        f"{check.__name__:<17} {objectives!s:<17} {len(errors):>11}"
        f" {max(errors)[0]:>13.2g} {limit:>7.2g}",
        flush=True,
    )
    for error, name in failures:
        print(f"  DISAGREE by {error:.3g}: {name}")
    return not failures


def main() -> int:
    if "MOEA_EXAMPLES" not in os.environ:
        print("Set MOEA_EXAMPLES, or run `cargo xtask peers`.", file=sys.stderr)
        return 2
    print(f"Measures against moocore {version('moocore')}")
    print("check             objectives        comparisons largest error   limit")
    agreements = [compare(*row) for row in CHECKS]
    return 0 if all(agreements) else 1


if __name__ == "__main__":
    sys.exit(main())
