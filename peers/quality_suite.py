"""The problems that `quality.py` runs, and the corners that scale their objectives."""

import os
import re
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import benchmarks_combinatorial as combinatorial
import moocore
import numpy as np
from benchmark import Benchmark
from benchmarks_real import parse, real
from benchmarks_unshipped import unshipped
from core_example import Values

# No default is chosen on the second half. A problem there that leads to a change of one moves to the first half,
# and a new one takes its place.
HALVES = {
    "development": """
        zdt3 uf1 uf4 uf8 wfg1-3 wfg4-3 wfg6-2 wfg9-2 wfg9-3 wfg9-5 wfg4-8 wfg5-8 wfg6-10 dtlz1-3
        dtlz1-10 dtlz2-3 dtlz2-5 dtlz2-8 dtlz7-3 zcat1-3 inverted_dtlz1-3 re21 re41 mw3 mw5 mw8-3
        dascmop1 dascmop5 2kp250 knapsack500-2 knapsack750-2 nk100x4-2 covering100x100-2
        covering200x60-3 tsp50-2
    """.split(),
    "held-out": """
        zcat7-3 zcat17-2 zcat20-4 convex_dtlz4-5 inverted_dtlz1-4 minus_dtlz2-3 scaled_dtlz1-8
        c2dtlz2-10 c3dtlz1-5 dc1dtlz3-3 dc2dtlz1-3 ctp4 ctp8 dascmop3 dascmop6 dascmop7 dascmop9 srn
        bnh knapsack600-2 knapsack400-3 knapsack60-7 nk300x2-2 nk80x8-2 nk100x2-3 covering250x120-2
        tsp100-2 qap30-4 flow-shop50x5 gap80x8-2 assignment20x3 spares10
    """.split(),
}

# Each takes the objectives, if the name gives them, and then the sizes.
SEEDED: dict[str, Callable[..., Benchmark]] = {
    "assignment": combinatorial.assignment,
    "covering": combinatorial.set_covering,
    "flow-shop": combinatorial.flow_shop,
    "gap": combinatorial.generalised_assignment,
    "knapsack": combinatorial.random_knapsack,
    "nk": combinatorial.nk_landscapes,
    "qap": combinatorial.quadratic_assignment,
    "spares": combinatorial.spare_parts,
    "tsp": combinatorial.travelling_salesman,
}

# The ideal and nadir points that come with the RE suite, as programs that use it quote them.
RE_CORNERS = {
    21: [[1237.84142300, 0.00276142374916], [2886.36956042, 0.04]],
    41: [
        [15.576004, 3.58525, 10.61064375, 0.0],
        [39.2905121788, 4.42725, 13.09138125, 9.49401929991],
    ],
}


def corners(points: Values) -> Values:
    """The ideal and the nadir of the non-dominated points."""
    front = moocore.filter_dominated(points)
    return np.array([front.min(axis=0), front.max(axis=0)])


def true_corners(problem: Benchmark) -> Values:
    """Of the true front. Only for the problems in `HALVES`."""
    family, number, _ = parse(problem.name)
    count = problem.objectives
    ideal, nadir = np.zeros(count), np.ones(count)
    if family == "re":
        return np.array(RE_CORNERS[number])
    if family == "zdt" or (family, number) == ("dtlz", 7):
        # The distance genes are best at 0, and the corners' coordinates all occur where the others are equal.
        genes = np.zeros((20_001, len(problem.lower)))
        genes[:, : count - 1] = np.linspace(0, 1, len(genes))[:, None]
        return corners(problem.evaluate(genes)[0])
    if family == "wfg":
        nadir *= 2 * np.arange(1, count + 1)
    elif (family, number) == ("dtlz", 1):
        nadir /= 2
    return np.array([ideal, nadir])


def load(name: str) -> Benchmark:
    """A seeded problem's name is its family, its sizes joined by `x`, and its objectives if they can vary."""
    parts = re.fullmatch(r"([a-z-]+)([\dx]+)(?:-(\d+))?", name)
    if parts and parts[1] in SEEDED:
        numbers = filter(None, [parts[3], *parts[2].split("x")])
        return SEEDED[parts[1]](*map(int, numbers))
    if problem := unshipped(name):
        return problem
    if name != "2kp250":
        problem = real(name)
        return replace(problem, corners=true_corners(problem))
    if "MOEA_TEST_DATA" not in os.environ:
        print(
            "MOEA_TEST_DATA is not set, so a seeded random knapsack stands in for 2kp250."
        )
        return combinatorial.random_knapsack(2, 250)
    path = Path(os.environ["MOEA_TEST_DATA"], "public/mop/2kp250.mop")
    exact = -np.loadtxt(path.with_suffix(".front"))
    return replace(combinatorial.read_knapsack(path), corners=corners(exact))
