"""The problems that `quality.py` runs, and the corners that scale their objectives."""

import os
from pathlib import Path

import benchmarks_combinatorial as combinatorial
import moocore
import numpy as np
from benchmark import Benchmark
from benchmarks_real import parse, real
from core_example import Values

# Defaults are tuned on the first half only, so that the second shows whether the tuning carries over.
# The second showed one fault, with many objectives, so the remedy for that is judged on a third set.
HALVES = {
    "development": """
        zdt3 uf1 uf4 wfg1-3 wfg4-3 wfg9-5 dtlz1-3 dtlz1-10 dtlz2-3 dtlz2-5 dtlz2-8 dtlz7-3
        wfg4-8 wfg6-10 mw3 mw8-3 re21 re41 2kp250 tsp50
    """.split(),
    "held-out": """
        zdt6 uf2 uf7 uf8 wfg2-3 wfg6-2 wfg8-3 wfg5-8 wfg7-10 dtlz3-3 dtlz4-5 dtlz5-3
        mw5 mw14-3 re37 re61 3kp100 flow-shop30 assignment40
    """.split(),
    "fresh": "wfg4-2 wfg7-6 wfg5-7 wfg2-8 wfg8-8 wfg9-10 dtlz4-8 dtlz2-10".split(),
}

SEEDED = {
    "tsp50": lambda: combinatorial.travelling_salesman(50),
    "3kp100": lambda: combinatorial.random_knapsack(3, 100),
    "flow-shop30": lambda: combinatorial.flow_shop(30, 10),
    "assignment40": lambda: combinatorial.assignment(40, 6),
}

# The ideal and nadir points that come with the RE suite, as programs that use it quote them.
RE_CORNERS = {
    21: [[1237.84142300, 0.00276142374916], [2886.36956042, 0.04]],
    37: [
        [0.00889341391106, 0.00488, -0.431499999825],
        [0.98949120096, 0.956587924661, 0.987530948586],
    ],
    41: [
        [15.576004, 3.58525, 10.61064375, 0.0],
        [39.2905121788, 4.42725, 13.09138125, 9.49401929991],
    ],
    61: [
        [63840.2774, 30.0, 285346.896494, 183749.967061, 7.22222222222, 0.0],
        [
            80896.9128355,
            1350,
            2853468.96494,
            7076861.67064,
            87748.6339553,
            2.50994535821,
        ],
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
    elif (family, number) == ("dtlz", 5):
        nadir[:2] = np.sqrt(0.5)
    elif (family, number) == ("mw", 14):
        ideal[-1] = 6 - np.exp(1.5) - 1.5 * np.sin(1.1 * np.pi * 1.5**2)
        nadir[:-1], nadir[-1] = 1.5, 5
    return np.array([ideal, nadir])


def load(name: str) -> tuple[Benchmark, Values | None]:
    """The problem and its true front's corners. Where those are unknown, the peers' fronts together stand in."""
    if name in SEEDED:
        return SEEDED[name](), None
    if name != "2kp250":
        problem = real(name)
        return problem, true_corners(problem)
    if "MOEA_TEST_DATA" not in os.environ:
        print(
            "MOEA_TEST_DATA is not set, so a seeded random knapsack stands in for 2kp250."
        )
        return combinatorial.random_knapsack(2, 250), None
    path = Path(os.environ["MOEA_TEST_DATA"], "public/mop/2kp250.mop")
    exact = -np.loadtxt(path.with_suffix(".front"))
    return combinatorial.read_knapsack(path), corners(exact)
