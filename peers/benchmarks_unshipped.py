"""Real-valued problems of pymoo that `moea_core::problems` does not have: other shapes, units and constraints."""

from dataclasses import replace

import numpy as np
from benchmark import Benchmark, unconstrained
from benchmarks_real import dtlz_genes, wrap_pymoo
from core_example import Values
from pymoo.problems import get_problem

SHIPPED = ("zdt", "dtlz", "wfg", "uf", "mw", "re", "2kp")
# The one of the suite's sixteen difficulties that is middling in diversity, feasibility and convergence alike.
DASCMOP_DIFFICULTY = 8
PYMOO_NAMES = {"inverted_dtlz1": "dtlz1^-1", "scaled_dtlz1": "sdtlz1"}


def with_corners(problem: Benchmark, ideal: float, nadir: float | Values) -> Benchmark:
    ones = np.ones(problem.objectives)
    return replace(problem, corners=np.array([ideal * ones, nadir * ones]))


def minus_dtlz2(name: str, objectives: int) -> Benchmark:
    """DTLZ2 maximised (Ishibuchi and others, 2017), whose front is a convex and inverted one."""
    sizes = {"n_obj": objectives, "n_var": dtlz_genes(2, objectives)}
    plain = wrap_pymoo(name, get_problem("dtlz2", **sizes))

    def evaluate(genes: Values) -> tuple[Values, Values]:
        return unconstrained(-plain.evaluate(genes)[0])

    # Each of the ten distance genes adds at most a quarter to the radius.
    return with_corners(replace(plain, evaluate=evaluate), -3.5, 0)


def dtlz_variant(name: str, family: str, objectives: int) -> Benchmark:
    number = int(family[-1])
    sizes = {"n_obj": objectives, "n_var": dtlz_genes(number, objectives)}
    problem = wrap_pymoo(name, get_problem(PYMOO_NAMES.get(family, family), **sizes))
    if family.startswith("dc"):
        # Their constraints cut the ends off the front.
        return problem
    nadir = np.full(objectives, 0.5 if number == 1 else 1.0)
    if family.startswith("c3"):
        nadir *= 2
    elif family.startswith("scaled"):
        nadir *= 10.0 ** np.arange(objectives)
    return with_corners(problem, 0, nadir)


def unshipped(name: str) -> Benchmark | None:
    """By its name, with a suffix for the objectives where they can vary."""
    if name.startswith(SHIPPED):
        return None
    family, _, suffix = name.partition("-")
    if family == "minus_dtlz2":
        return minus_dtlz2(name, int(suffix))
    if "dtlz" in family:
        return dtlz_variant(name, family, int(suffix))
    if family.startswith("zcat"):
        # With two objectives the genes are linked, as in UF.
        zcat = get_problem(
            family, n_obj=int(suffix), complicated_pareto_set=suffix == "2"
        )
        return with_corners(
            wrap_pymoo(name, zcat), 0, np.arange(1.0, int(suffix) + 1) ** 2
        )
    difficulty = [DASCMOP_DIFFICULTY] if family.startswith("dascmop") else []
    return wrap_pymoo(name, get_problem(family, *difficulty))
