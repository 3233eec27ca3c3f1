"""Runs our algorithms beside pagmo's and pymoo's: 100 members and 25,000 evaluations, on one thread.

The exit status is 1 if our median hypervolume on a ZDT problem falls short,
or if the number of threads changes an answer. A missed speed target is only printed.
"""

import os

# The linear algebra under numpy reads this when it is imported.
os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

import sys
import time
from collections.abc import Callable
from importlib.metadata import version
from statistics import median
from typing import Any

import moocore
import numpy as np
import pygmo
from benchmarks_real import from_pagmo, parse
from core_example import Values, call, verdict
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.algorithms.moo.sms import SMSEMOA
from pymoo.algorithms.moo.spea2 import SPEA2
from pymoo.optimize import minimize
from pymoo.problems import get_problem

POPULATION = 100
GENERATIONS = 250
ZDT = ("zdt1", "zdt2", "zdt3", "zdt4", "zdt6")
# How far our median hypervolume may fall short of a peer's.
SHORTFALL = 0.002
# The least hypervolume on ZDT1 of the algorithms that have no peer.
FLOOR = 0.86
TWO_THREAD_TARGET = 1.7
# By objectives, the finest lattice that pagmo's NSGA-III takes with 100 members.
DIVISIONS = {2: 98, 3: 12, 5: 4}
# How many times as long SPEA2's generation may take with ten times the members.
GROWTH_TARGET = 20
GROWTH_GENERATIONS = 30

# From an algorithm, a problem and a seed to a front.
Peer = Callable[[str, str, int], Values]


def objectives(problem: str) -> int:
    return 2 if problem in ZDT else parse(problem)[2]


def pagmo(algorithm: str, problem: str, seed: int) -> Values:
    settings: dict[str, Any] = {"gen": GENERATIONS - 1, "seed": seed}
    if algorithm == "nsga3":
        settings["divisions"] = DIVISIONS[objectives(problem)]
    elif algorithm == "moead" and objectives(problem) > 2:
        settings["weight_generation"] = "low discrepancy"
    benchmark = from_pagmo(problem)
    assert benchmark is not None
    population = pygmo.population(benchmark.native, POPULATION, seed=seed)
    method = getattr(pygmo, algorithm)(**settings)
    return np.asarray(pygmo.algorithm(method).evolve(population).get_f())


def pymoo(algorithm: str, problem: str, seed: int) -> Values:
    method = {"nsga2": NSGA2, "spea2": SPEA2, "sms-emoa": SMSEMOA}[algorithm]
    count = objectives(problem)
    sizes = {} if problem in ZDT else {"n_obj": count, "n_var": count + 9}
    theirs = get_problem(problem.partition("-")[0], **sizes)
    stop = ("n_gen", GENERATIONS)
    return np.asarray(minimize(theirs, method(pop_size=POPULATION), stop, seed=seed).F)


def hypervolume(front: Values, problem: str) -> float:
    return float(moocore.hypervolume(front.reshape(-1, objectives(problem)), ref=1.1))


def race(peer: Peer, algorithm: str, problem: str, target: float | None) -> bool:
    runs = []
    # pagmo's runs are so short that the machine's noise needs more of them.
    for seed in range(1, 32 if peer is pagmo else 6):
        [(our_time, our_front)] = call("warm", algorithm, problem, seed)
        start = time.perf_counter()
        front = peer(algorithm, problem, seed)
        seconds = time.perf_counter() - start
        volumes = [hypervolume(each, problem) for each in (our_front, front)]
        # A shared machine changes its speed, so only times of one turn are divided.
        runs.append((our_time, seconds, seconds / our_time, *volumes))
    our_time, their_time, ratio, ours, theirs = np.median(runs, axis=0)
    good = bool(ours >= theirs - SHORTFALL)
    print(
        f"{algorithm} on {problem} against {peer.__name__}:"
        f" hypervolume {ours:.4f} and {theirs:.4f}, {verdict(good)};"
        f" {1e3 * our_time:.1f} and {1e3 * their_time:.0f} ms, {ratio:.1f}x as fast"
        + (f", target {target:g}: {verdict(ratio >= target)}" if target else ""),
        flush=True,
    )
    return good or problem not in ZDT


def reaches_floor(algorithm: str) -> bool:
    runs = [call("warm", algorithm, "zdt1", seed)[0] for seed in range(1, 6)]
    volume = median(hypervolume(front, "zdt1") for _, front in runs)
    print(
        f"{algorithm} on zdt1: hypervolume {volume:.4f}, target {FLOOR}:"
        f" {verdict(volume >= FLOOR)}; {1e3 * median(run[0] for run in runs):.1f} ms"
    )
    return volume >= FLOOR


def generation_seconds(problem: str, members: int, archive: int, seed: int) -> float:
    sizes = (f"population={members}", f"archive={archive}")
    start, whole = (
        call("run", "spea2", problem, seed, *sizes, f"generations={count}")[0][0]
        for count in (0, GROWTH_GENERATIONS)
    )
    return (whole - start) / GROWTH_GENERATIONS


def spea2_growth(problem: str, archive: int | None) -> None:
    """With no `archive`, it is as large as the population."""
    runs = [
        [
            generation_seconds(problem, size, archive or size, seed)
            for size in (1000, 10_000)
        ]
        for seed in range(1, 6)
    ]
    small, large = np.median(runs, axis=0)
    growth = median(large / small for small, large in runs)
    print(
        f"spea2 on {problem}, archive {archive or 'as large'}: a generation of 1,000 and 10,000"
        f" takes {1e3 * small:.2f} and {1e3 * large:.1f} ms, {growth:.1f}x as long,"
        f" target {GROWTH_TARGET}: {verdict(growth <= GROWTH_TARGET)}",
        flush=True,
    )


def threads_agree() -> bool:
    pairs = [call("costly") for _ in range(3)]
    ratio = median(one[0] / two[0] for one, two in pairs)
    same = all(np.array_equal(one[1], two[1]) for one, two in pairs)
    print(
        f"nsga2 at 100 us an evaluation: {ratio:.2f}x as fast on two threads,"
        f" target {TWO_THREAD_TARGET}:",
        verdict(ratio >= TWO_THREAD_TARGET) if same else "THE FRONTS DIFFER",
    )
    return same


if __name__ == "__main__":
    print(f"Algorithms against pygmo {version('pygmo')} and pymoo {version('pymoo')}")
    checks = [race(pagmo, "nsga2", "zdt1", 10), race(pymoo, "spea2", "zdt1", 50)]
    for name in ("zdt1", "dtlz2-3", "dtlz2-5"):
        checks += [race(pagmo, "nsga3", name, 5), race(pagmo, "moead", name, 5)]
    checks += [race(pagmo, "nsga2", name, None) for name in ("dtlz2-3", "dtlz2-5")]
    checks += [race(pymoo, "sms-emoa", name, 20) for name in ("zdt1", "dtlz2-3")]
    checks += [race(pymoo, "nsga2", problem, None) for problem in ZDT]
    checks += [reaches_floor(name) for name in ("auto", "nrga", "mopso", "de")]
    checks.append(threads_agree())
    for name in ("zdt1", "dtlz2-3", "dtlz2-5"):
        spea2_growth(name, 100)
        spea2_growth(name, None)
    sys.exit(0 if all(checks) else 1)
