"""Compares one of our algorithms with the best of pymoo's and pagmo's on each problem.

Each has 100 members and 25,000 evaluations, and up to 100 feasible points count. The measure is the median
hypervolume over the seeds, at the reference point 1.1, with the ideal scaled to 0 and the nadir to 1.
The exit status is 1 unless 90% of the problems are within 0.5% of the best peer or above it,
and none is more than 3% under.
"""

import os

# The linear algebra under numpy reads this when it is imported.
os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

import argparse
import sys
from importlib.metadata import version
from statistics import median

import moocore
import numpy as np
from benchmark import Benchmark
from core_example import Values, converse, verdict
from quality_cache import cached, digest
from quality_peers import POPULATION, peer_fronts
from quality_suite import HALVES, corners, load

REFERENCE = 1.1
# From this many objectives on, the exact hypervolume is too slow.
APPROXIMATE_FROM = 8
# Our hypervolume over the best peer's: what counts as level, and the least allowed.
LEVEL, FLOOR = 0.995, 0.97
LEVEL_PERCENT = 90
# More than the peers get: our runs are cheap, and on some problems two seeds differ by a half.
OUR_SEEDS = 15


def scaled(front: Values, scale: Values) -> Values:
    ideal, nadir = scale
    points = (front - ideal) / (nadir - ideal)
    return np.asarray(points[(points < REFERENCE).all(axis=1)])


def hypervolume(points: Values) -> float:
    if not len(points):
        return 0.0
    if points.shape[1] < APPROXIMATE_FROM:
        return float(moocore.hypervolume(points, ref=REFERENCE))
    return float(moocore.hv_approx(points, ref=REFERENCE, method="Rphi-FWE+"))


def peer_hypervolume(points: Values) -> float:
    """With many objectives this would be most of the time of a run whose fronts are cached."""
    key = f"moocore-{version('moocore')}/{REFERENCE}/{points.shape[1]}-{digest(points)}"
    return float(cached(key, lambda: np.array(hypervolume(points))))


def our_run(
    problem: Benchmark, options: argparse.Namespace, seed: int
) -> tuple[float, Values]:
    """The seconds of our own work, and the front."""
    command = ["piped", options.algorithm, seed, *options.set]
    seconds, answer = converse(*command, opening=problem.shape(), reply=problem.values)
    genes = answer.reshape(-1, len(problem.lower))
    if not len(genes):
        return seconds, np.empty((0, problem.objectives))
    if len(genes) > POPULATION:
        # Chosen by position, since choosing by merit would be an advantage that no peer has.
        genes = genes[np.linspace(0, len(genes) - 1, POPULATION, dtype=int)]
    if not problem.admits(genes):
        sys.exit(f"{problem.name}, seed {seed}: our genes are not in the search space")
    return seconds, problem.feasible_objectives(genes)


def best_peer(problem: Benchmark) -> tuple[str, float, Values]:
    """Its name, its median hypervolume, and the corners that scale it."""
    fronts, scale = peer_fronts(problem), problem.corners
    if scale is None:
        scale = corners(np.vstack([run for runs in fronts.values() for run in runs]))
    volumes = {
        peer: median(peer_hypervolume(scaled(front, scale)) for front in runs)
        for peer, runs in fronts.items()
    }
    best = max(volumes, key=lambda peer: volumes[peer])
    return best, volumes[best], scale


def compare(name: str, options: argparse.Namespace) -> float | None:
    """Prints the problem's row, and returns the ratio. There is none if no peer reaches the reference point."""
    problem = load(name)
    peer, theirs, scale = best_peer(problem)
    runs = [our_run(problem, options, seed + 1) for seed in range(options.seeds)]
    ours = median(hypervolume(scaled(front, scale)) for _, front in runs)
    milliseconds = 1e3 * median(seconds for seconds, _ in runs)
    ratio = ours / theirs if theirs else None
    print(
        f"| {name} | {problem.objectives} | {ours:.4f} | {peer if theirs else 'none'} | {theirs:.4f}"
        f" | {'' if ratio is None else f'{ratio:.4f}'} | {milliseconds:.0f} |",
        flush=True,
    )
    return ratio


def summarise(title: str, ratios: dict[str, float]) -> bool:
    """Prints the summary, and returns whether it meets the target."""
    level = sum(ratio >= LEVEL for ratio in ratios.values())
    worst = min(ratios, key=lambda name: ratios[name])
    print(
        f"\n{title}: {level} of {len(ratios)} within {1 - LEVEL:.1%} of the best peer or above;"
        f" the worst ratio is {ratios[worst]:.4f}, on {worst}."
    )
    return 100 * level >= LEVEL_PERCENT * len(ratios) and ratios[worst] >= FLOOR


def arguments() -> tuple[dict[str, list[str]], argparse.Namespace]:
    """The chosen problems of each half, and the options."""
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("names", nargs="*", help="halves or problems; by default all")
    add("--algorithm", default="auto")
    add("--set", action="append", default=[], metavar="NAME=VALUE")
    add("--seeds", type=int, default=OUR_SEEDS, help="on our side")
    add("--peers-only", action="store_true", help="fill the cache; run nothing of ours")
    options = parser.parse_intermixed_args()
    known = [*HALVES, *(name for names in HALVES.values() for name in names)]
    if unknown := [name for name in options.names if name not in known]:
        parser.error(f"there is no {unknown[0]}; there are {', '.join(known)}")
    if options.seeds < 1:
        parser.error("--seeds must be at least 1")
    wanted = set(options.names or HALVES)
    chosen = {
        half: [name for name in names if wanted & {half, name}]
        for half, names in HALVES.items()
    }
    return {half: names for half, names in chosen.items() if names}, options


def main() -> bool:
    chosen, options = arguments()
    if options.peers_only:
        for name in (name for names in chosen.values() for name in names):
            peer, volume, _ = best_peer(load(name))
            print(f"{name}: {peer}, {volume:.4f}", flush=True)
        return True
    ours = " ".join([options.algorithm, *options.set])
    print(f"{ours} against pygmo {version('pygmo')} and pymoo {version('pymoo')}")
    ratios: dict[str, float] = {}
    for half, names in chosen.items():
        print(
            f"\n| {half} | objectives | ours | best peer | its value | ratio | our ms |"
        )
        print("|---|--:|--:|---|--:|--:|--:|", flush=True)
        rows = {name: compare(name, options) for name in names}
        if own := {name: ratio for name, ratio in rows.items() if ratio is not None}:
            summarise(half, own)
            ratios |= own
    if not ratios:
        sys.exit("No peer reaches the reference point, so there is nothing to compare.")
    met = summarise("In all", ratios)
    print(
        f"Target, {LEVEL_PERCENT}% of them and no ratio under {FLOOR}: {verdict(met)}"
    )
    return met


if __name__ == "__main__":
    sys.exit(0 if main() else 1)
