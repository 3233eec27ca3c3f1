"""The problems of `moea_core::problems` as pymoo and pagmo define them, by the same names."""

import re
from dataclasses import replace
from typing import Any

import numpy as np
import pygmo
from benchmark import Benchmark, unconstrained
from core_example import Values
from pymoo.problems import get_problem
from pymoo.problems.multi.csi import CSI
from pymoo.problems.multi.wrm import WRM


def parse(name: str) -> tuple[str, int, int]:
    """The family, the number in it, and the objectives if they can vary: `dtlz2-8` is DTLZ, 2 and 8."""
    parts = re.fullmatch(r"([a-z]+)(\d*)(?:-(\d+))?", name)
    if parts is None:
        raise ValueError(f"{name} is not the name of a problem")
    return parts[1], int(parts[2] or 0), int(parts[3] or 3)


def dtlz_genes(number: int, objectives: int) -> int:
    return objectives - 1 + {1: 5, 7: 20}.get(number, 10)


def wfg_sizes(objectives: int) -> tuple[int, int]:
    """All the genes, and the position genes."""
    position = max(4, 2 * (objectives - 1))
    return position + 20, position


def wrap_pymoo(name: str, problem: Any) -> Benchmark:
    def evaluate(genes: Values) -> tuple[Values, Values]:
        # The public `evaluate` costs more than most problems do.
        out: dict[str, Values] = {}
        # Some divide by a gene that can be 0, and so give values that are not finite.
        with np.errstate(divide="ignore", invalid="ignore"):
            problem._evaluate(genes, out)
        if "G" not in out:
            return unconstrained(out["F"])
        # A single constraint may come as a plain vector.
        return out["F"], out["G"].reshape(len(genes), -1)

    return Benchmark(name, problem.xl, problem.xu, evaluate)


def from_pymoo(name: str) -> Benchmark | None:
    family, number, objectives = parse(name)
    sizes = {}
    if family in ("uf", "re"):
        return None
    if family == "dtlz":
        sizes = {"n_obj": objectives, "n_var": dtlz_genes(number, objectives)}
    elif family == "wfg":
        genes, position = wfg_sizes(objectives)
        sizes = {"n_obj": objectives, "n_var": genes, "k": position}
    elif family == "mw" and number in (4, 8, 14):
        sizes = {"n_obj": objectives}
    return wrap_pymoo(name, get_problem(name.partition("-")[0], **sizes))


def from_pagmo(name: str) -> Benchmark | None:
    family, number, objectives = parse(name)
    if family == "zdt":
        native = pygmo.zdt(number, 30 if number <= 3 else 10)
    elif family == "dtlz":
        native = pygmo.dtlz(number, dtlz_genes(number, objectives), objectives)
    elif family == "uf":
        native = pygmo.cec2009(number)
    # pagmo's WFG8 differs from pymoo's, which follows the paper in biasing each gene by the unbiased ones before it.
    elif family == "wfg" and number != 8:
        genes, position = wfg_sizes(objectives)
        native = pygmo.wfg(number, genes, objectives, position)
    else:
        return None
    problem = pygmo.problem(native)

    def evaluate(rows: Values) -> tuple[Values, Values]:
        return unconstrained(np.array([problem.fitness(row) for row in rows]))

    lower, upper = problem.get_bounds()
    return Benchmark(name, lower, upper, evaluate, native=native)


def four_bar_truss() -> Benchmark:
    root = np.sqrt(2)

    def evaluate(genes: Values) -> tuple[Values, Values]:
        a, b, c, d = genes.T
        volume = 200 * (2 * a + root * b + np.sqrt(c) + d)
        displacement = 0.02 * (1 / a + root / b - root / c + 1 / d)
        return unconstrained(np.column_stack([volume, displacement]))

    return Benchmark("re21", np.array([1, root, root, 1]), np.full(4, 3.0), evaluate)


def rocket_injector() -> Benchmark:
    def evaluate(genes: Values) -> tuple[Values, Values]:
        a, h, o, t = genes.T
        face = (
            0.692
            + a * (0.477 - 0.167 * a)
            + h * (-0.687 - 0.0129 * a + 0.0796 * h)
            + o * (-0.08 - 0.0634 * a - 0.0257 * h + 0.0877 * o)
            + t * (-0.065 - 0.0521 * a + 0.00156 * h + 0.00198 * o + 0.0184 * t)
        )
        length = (
            0.153
            + a * (-0.322 + 0.175 * a)
            + h * (0.396 + 0.0185 * a - 0.0701 * h)
            + o * (0.424 - 0.251 * a + 0.179 * h + 0.015 * o)
            + t * (0.0226 + 0.0134 * a + 0.0296 * h + 0.0752 * o + 0.0192 * t)
        )
        tip = (
            0.37
            + a * (-0.205 + a * (-0.135 + 0.202 * h - 0.281 * o))
            + h * (0.0307 + 0.0141 * a + h * (0.0998 - 0.342 * a - 0.245 * o))
            + o * (0.108 + 0.208 * a - 0.0301 * h - 0.226 * o + 0.281 * h * (o - a))
            + t * (1.019 + 0.353 * a - 0.0497 * o - t * (0.423 + 0.184 * a))
        )
        return unconstrained(np.column_stack([face, length, tip]))

    return Benchmark("re37", np.zeros(4), np.ones(4), evaluate)


def violation_as_objective(name: str, problem: Any) -> Benchmark:
    """The RE suite's form of a constrained problem."""
    original = wrap_pymoo(name, problem)

    def evaluate(genes: Values) -> tuple[Values, Values]:
        objectives, excesses = original.evaluate(genes)
        if name == "re61":
            # The suite multiplies by x1 x2 in the sixth constraint, where pymoo divides,
            # and has 54.48 for pymoo's 54.58 in the seventh.
            product = genes[:, 0] * genes[:, 1]
            excesses[:, 5] += 0.417 * (product - 1 / product)
            excesses[:, 6] += 0.1
        total = np.maximum(excesses, 0).sum(axis=1)
        return unconstrained(np.column_stack([objectives, total]))

    return Benchmark(name, original.lower, original.upper, evaluate)


def engineering(name: str) -> Benchmark | None:
    """The RE problems that the peers' algorithms run on. Neither library has the suite."""
    known = [
        four_bar_truss(),
        rocket_injector(),
        violation_as_objective("re41", CSI()),
        violation_as_objective("re61", WRM()),
    ]
    return next((problem for problem in known if problem.name == name), None)


def real(name: str) -> Benchmark:
    """The quickest definition of the problem."""
    problem = from_pagmo(name) or from_pymoo(name) or engineering(name)
    if problem is None:
        raise ValueError(f"no peer has {name}")
    # pagmo's WFG1 is NaN where a distance gene is exactly at its best.
    if parse(name)[:2] == ("wfg", 1) and (sound := from_pymoo(name)):
        return replace(problem, evaluate=sound.evaluate)
    return problem
