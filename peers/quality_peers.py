"""Runs pymoo's and pagmo's algorithms with their defaults.

A peer's front is every feasible member of its last population. That is never worse than what the library
reports: pymoo's NSGA-III reports only the members nearest to its directions.
Empty the cache after changing a setting here, or a problem.
"""

from functools import cache, partial
from importlib.metadata import version
from typing import Any

import numpy as np
import pygmo
from benchmark import Benchmark
from core_example import Values
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.algorithms.moo.nsga3 import NSGA3
from pymoo.algorithms.moo.rvea import RVEA
from pymoo.algorithms.moo.sms import SMSEMOA
from pymoo.core import mixed
from pymoo.core.problem import Problem
from pymoo.core.repair import Repair
from pymoo.core.variable import Choice, Real
from pymoo.operators.crossover.ox import OrderCrossover
from pymoo.operators.crossover.pntx import TwoPointCrossover
from pymoo.operators.crossover.sbx import SBX
from pymoo.operators.crossover.ux import UniformCrossover
from pymoo.operators.mutation.bitflip import BitflipMutation
from pymoo.operators.mutation.inversion import InversionMutation
from pymoo.operators.mutation.pm import PM
from pymoo.operators.mutation.rm import ChoiceRandomMutation
from pymoo.operators.repair.rounding import RoundingRepair
from pymoo.operators.sampling.rnd import (
    BinaryRandomSampling,
    IntegerRandomSampling,
    PermutationRandomSampling,
)
from pymoo.optimize import minimize
from pymoo.util.ref_dirs import get_reference_directions
from quality_cache import cached

POPULATION = 100
EVALUATIONS = 25_000
GENERATIONS = EVALUATIONS // POPULATION
SEEDS = range(1, 6)
# Binary genes also get uniform crossover, which does better on knapsacks than the two-point one of pymoo's guide.
UNIFORM = "-uniform"


def rows(members: Any) -> Values:
    """pymoo keeps a member with mixed genes as a dictionary."""
    if isinstance(members[0], dict):
        members = [[member[key] for key in sorted(member)] for member in members]
    return np.asarray(members, dtype=np.float64)


class PymooProblem(Problem):  # type: ignore[misc]
    def __init__(self, problem: Benchmark) -> None:
        space: dict[str, Any] = {
            "n_var": len(problem.lower),
            "xl": problem.lower,
            "xu": problem.upper,
        }
        if problem.encoding == "mixed":
            genes = [
                Choice(options=list(range(int(upper) + 1)))
                if gene < problem.whole
                else Real(bounds=(lower, upper))
                for gene, (lower, upper) in enumerate(zip(problem.lower, problem.upper))
            ]
            space = {"vars": {f"x{at:04}": gene for at, gene in enumerate(genes)}}
        sizes = {"n_obj": problem.objectives, "n_ieq_constr": problem.constraints}
        super().__init__(**sizes, **space)
        self.score = problem.evaluate

    def _evaluate(self, members: Any, out: Any, *_: Any, **__: Any) -> None:
        out["F"], excesses = self.score(rows(members))
        if self.n_ieq_constr:
            out["G"] = excesses


class StartAtFirstCity(Repair):  # type: ignore[misc]
    """As pymoo's guide to the TSP advises, so that rotations of one tour count as duplicates."""

    def _do(self, _: Any, tours: Any, **__: Any) -> Any:
        return np.array([np.roll(tour, -tour.argmin()) for tour in tours])


def operators(problem: Benchmark, selection: Any, is_uniform: bool) -> dict[str, Any]:
    """What pymoo's guides use for each kind of gene. Every algorithm here eliminates duplicates by default."""
    if problem.encoding == "real":
        return {}
    if problem.encoding == "whole":
        rounded = {"prob": 1.0, "eta": 3.0, "vtype": float, "repair": RoundingRepair()}
        return {
            "sampling": IntegerRandomSampling(),
            "crossover": SBX(**rounded),
            "mutation": PM(**rounded),
        }
    if problem.encoding == "binary":
        return {
            "sampling": BinaryRandomSampling(),
            "crossover": UniformCrossover() if is_uniform else TwoPointCrossover(),
            "mutation": BitflipMutation(),
        }
    if problem.encoding == "mixed":
        duplicates = mixed.MixedVariableDuplicateElimination()
        # pymoo mutates each categorical gene as a problem of its own, so its default rate would be 1/2, not 1/n.
        reset = ChoiceRandomMutation(prob_var=1 / problem.whole)
        mating = mixed.MixedVariableMating(
            selection=selection,
            mutation={Choice: reset, Real: PM()},
            eliminate_duplicates=duplicates,
        )
        return {
            "sampling": mixed.MixedVariableSampling(),
            "mating": mating,
            "eliminate_duplicates": duplicates,
        }
    return {
        "sampling": PermutationRandomSampling(),
        "crossover": OrderCrossover(),
        "mutation": InversionMutation(),
        "repair": StartAtFirstCity() if problem.encoding == "tour" else None,
    }


@cache
def directions(objectives: int) -> Any:
    return get_reference_directions("energy", objectives, POPULATION, seed=1)


def run_pymoo(algorithm: str, problem: Benchmark, seed: int) -> Values:
    algorithm, uniform, _ = algorithm.partition(UNIFORM)
    kind = {"nsga2": NSGA2, "nsga3": NSGA3, "sms-emoa": SMSEMOA, "rvea": RVEA}
    method = partial(kind[algorithm], pop_size=POPULATION)
    if algorithm in ("nsga3", "rvea"):
        method = partial(method, ref_dirs=directions(problem.objectives))
    chosen = method(**operators(problem, method().mating.selection, bool(uniform)))
    # RVEA would turn the evaluations into one generation too few.
    stop = ("n_gen", GENERATIONS) if algorithm == "rvea" else ("n_eval", EVALUATIONS)
    last = minimize(PymooProblem(problem), chosen, stop, seed=seed).pop
    return problem.feasible_objectives(rows(last.get("X")))


class PagmoProblem:
    def __init__(self, problem: Benchmark) -> None:
        self.problem = problem

    def fitness(self, genes: Values) -> Any:
        return self.problem.evaluate(genes[None])[0][0]

    def get_bounds(self) -> tuple[Values, Values]:
        return self.problem.lower, self.problem.upper

    def get_nobj(self) -> int:
        return self.problem.objectives


def run_pagmo(algorithm: str, problem: Benchmark, seed: int) -> Values:
    settings = {}
    # Of the numbers of objectives here, only two has a grid of exactly 100 weights.
    if algorithm == "moead" and problem.objectives > 2:
        settings["weight_generation"] = "low discrepancy"
    method = getattr(pygmo, algorithm)(gen=GENERATIONS - 1, seed=seed, **settings)
    task = problem.native or PagmoProblem(problem)
    first = pygmo.population(task, POPULATION, seed=seed)
    return np.asarray(pygmo.algorithm(method).evolve(first).get_f())


def peers(problem: Benchmark) -> list[tuple[str, str]]:
    """The library and the algorithm of each peer that applies."""
    third = "sms-emoa" if problem.objectives <= 3 else "rvea"
    found = [("pymoo", algorithm) for algorithm in ("nsga2", "nsga3", third)]
    if problem.encoding == "binary":
        found += [(library, algorithm + UNIFORM) for library, algorithm in found]
    if problem.encoding == "real" and not problem.constraints:
        found += [("pagmo", "nsga2"), ("pagmo", "moead")]
    return found


def peer_fronts(problem: Benchmark) -> dict[str, list[Values]]:
    """Each peer's front for each seed."""
    fronts = {}
    for library, algorithm in peers(problem):
        run, package = (
            (run_pymoo, "pymoo") if library == "pymoo" else (run_pagmo, "pygmo")
        )
        folder = f"{package}-{version(package)}/{algorithm}/{problem.name}"
        fronts[f"{library} {algorithm}"] = [
            cached(f"{folder}/{seed}", partial(run, algorithm, problem, seed))
            for seed in SEEDS
        ]
    return fronts
