"""Checks the bounds and the values of every problem in `moea_core::problems`. The exit status is 1 if one differs.

| problems | checked against |
|---|---|
| ZDT, DTLZ, WFG | pymoo and pagmo; WFG8 against pymoo only, since pagmo's departs from the paper |
| UF | pagmo |
| MW, TNK, OSY | pymoo; for TNK and OSY only feasibility, not the violation, since pymoo scales their constraints |
| every RE | `re_values.txt`, which holds values of the authors' formulas |
| RE41, RE61 | also pymoo's car side impact and water resource problems, put in the suite's form |
| RE21, RE37 | also the definitions that `quality.py` gives the peers |
"""

import os
import sys
from importlib.metadata import version
from pathlib import Path
from subprocess import check_output

import numpy as np
from benchmark import Benchmark
from benchmarks_real import engineering, from_pagmo, from_pymoo, parse
from core_example import Values, call

POINTS = 500
# Besides three, where the number of objectives can vary.
OBJECTIVES = (2, 4, 5, 8, 10)


def names() -> list[str]:
    if "MOEA_EXAMPLES" not in os.environ:
        sys.exit("MOEA_EXAMPLES is not set; `cargo xtask peers` sets it.")
    binary = Path(os.environ["MOEA_EXAMPLES"], "peer_core")
    listed = check_output([binary, "names"], text=True).split()
    scalable = [
        name
        for name in listed
        if name.startswith(("dtlz", "wfg")) or name in ("mw4", "mw8", "mw14")
    ]
    return listed + [f"{name}-{count}" for name in scalable for count in OBJECTIVES]


def near_mw_front(problem: Benchmark, random: np.random.Generator) -> Values:
    """Uniform points are so far from the front that they never meet the constraints that shape it."""
    size, position = len(problem.lower), problem.objectives - 1
    number = parse(problem.name)[1]
    genes = random.uniform(problem.lower, problem.upper, (4 * POINTS, size))
    spread = 10 ** random.uniform(-3, -0.5, len(genes))
    for gene in range(position, size):
        if number in (1, 4, 5, 9, 12):
            genes[:, gene] = (0.5 + gene / (2 * size)) ** (1 / (size - position - 1))
        elif number in (2, 6, 8, 10, 13):
            genes[:, gene] = gene / size
        else:
            genes[:, gene] = 1 - (genes[:, gene - 1] - 0.5) ** 2
        genes[:, gene] += random.normal(0, spread)
    return np.clip(genes, problem.lower, problem.upper)


def sample(problem: Benchmark) -> Values:
    """Points inside the bounds, points with some genes at a bound, and both extreme corners."""
    random, size = np.random.default_rng(1), len(problem.lower)
    inside = random.random((POINTS, size))
    edges = np.clip(random.uniform(-0.5, 1.5, (POINTS, size)), 0, 1)
    shares = np.vstack([inside, edges, np.zeros(size), np.ones(size)])
    genes = (1 - shares) * problem.lower + shares * problem.upper
    if problem.name.startswith("mw"):
        return np.vstack([genes, near_mw_front(problem, random)])
    return genes


def ours(name: str, genes: Values) -> Values:
    """A row of objectives and the violation for each row of genes."""
    return call("evaluate", name, given=genes)[0][1].reshape(len(genes), -1)


def same_bounds(name: str, lower: Values, upper: Values) -> bool:
    """Not exactly, since pymoo starts a gene of TNK at 1e-30 to avoid dividing by 0."""
    return close(call("bounds", name)[0][1], np.column_stack([lower, upper]).ravel())


def close(mine: Values, theirs: Values) -> bool:
    return mine.shape == theirs.shape and np.allclose(mine, theirs, 1e-9, 1e-9)


def agrees(problem: Benchmark) -> bool:
    if not same_bounds(problem.name, problem.lower, problem.upper):
        return False
    genes = sample(problem)
    with np.errstate(invalid="ignore"):
        objectives, excesses = problem.evaluate(genes)
    mine = ours(problem.name, genes)
    theirs = np.column_stack([objectives, np.maximum(excesses, 0).sum(axis=1)])
    if problem.name in ("tnk", "osy"):
        mine[:, -1], theirs[:, -1] = mine[:, -1] > 0, theirs[:, -1] > 0
    if problem.name == "mw11":
        # At the first gene's upper bound pymoo takes the root of a rounding error below 0.
        defined = genes[:, 0] < problem.upper[0]
        if not np.isfinite(mine).all():
            return False
        mine, theirs = mine[defined], theirs[defined]
    # A constraint that no point violates would go unchecked.
    return close(mine, theirs) and bool((excesses > 0).any(axis=0).all())


def agrees_with_record(name: str) -> bool:
    lines = Path(__file__).with_name("re_values.txt").read_text().splitlines()
    rows = [line[len(name) :].split("|") for line in lines if line.startswith(name)]
    if not rows:
        return False
    genes = np.array([row[0].split() for row in rows], dtype=np.float64)
    recorded = np.array([[*row[1].split(), 0] for row in rows], dtype=np.float64)
    return same_bounds(name, genes[0], genes[1]) and close(ours(name, genes), recorded)


def check(name: str) -> bool:
    sources = {
        "pymoo": from_pymoo(name),
        "pagmo": from_pagmo(name),
        "the peers' definition": engineering(name),
    }
    results = {
        source: agrees(problem) for source, problem in sources.items() if problem
    }
    if name.startswith("re"):
        results["the authors' values"] = agrees_with_record(name)
    verdicts = [
        f"{'matches' if same else 'DIFFERS FROM'} {source}"
        for source, same in results.items()
    ]
    print(f"{name}:", ", ".join(verdicts) or "HAS NO PEER", flush=True)
    return bool(results) and all(results.values())


if __name__ == "__main__":
    print(f"Problems against pygmo {version('pygmo')} and pymoo {version('pymoo')}")
    checks = [check(name) for name in names()]
    print(f"{sum(checks)} of {len(checks)} agree")
    sys.exit(0 if all(checks) else 1)
