"""Problems with binary, permutation and categorical genes. `peer_core` has the same ones, and reads their data."""

from pathlib import Path

import numpy as np
from benchmark import Benchmark, unconstrained
from core_example import Values
from numpy.typing import ArrayLike


def packed(*parts: ArrayLike) -> Values:
    return np.concatenate([np.ravel(part) for part in parts]).astype(np.float64)


def integers(seed: int, low: int, high: int, *shape: int) -> Values:
    """From `low` to `high`. Unlike `default_rng`, `RandomState` keeps its stream in every numpy release."""
    return np.random.RandomState(seed).randint(low, high + 1, shape).astype(np.float64)


def knapsack(profits: Values, weights: Values, capacities: Values) -> Benchmark:
    """A row of profits for each objective, negated to minimise, and a row of weights for each capacity."""
    items = profits.shape[1]

    def evaluate(taken: Values) -> tuple[Values, Values]:
        return -taken @ profits.T, taken @ weights.T - capacities

    data = packed(items, len(profits), len(weights), profits, weights, capacities)
    lower, upper = np.zeros(items), np.ones(items)
    return Benchmark("knapsack", lower, upper, evaluate, "binary", items, data)


def random_knapsack(objectives: int, items: int) -> Benchmark:
    """As in Zitzler and Thiele (1999): a knapsack for each objective, which holds half the total weight."""
    profits, weights = integers(1, 10, 100, 2, objectives, items)
    return knapsack(profits, weights, weights.sum(axis=1) // 2)


def read_knapsack(path: Path) -> Benchmark:
    """From a MOP file that maximises, with one coefficient on a line."""
    kinds: dict[str, str] = {}
    columns: dict[str, dict[str, float]] = {}
    section = ""
    for line in path.read_text().splitlines():
        words = line.split()
        if not line.startswith(" "):
            section = line.strip()
        elif section == "ROWS":
            kinds[words[1]] = words[0]
        elif section in ("COLUMNS", "RHS") and words[0] != "MARKER":
            column, row, value = words
            columns.setdefault(column, {})[row] = float(value)
    table = np.array(
        [[cells.get(row, 0) for cells in columns.values()] for row in kinds]
    )
    limits = np.array([kind == "L" for kind in kinds.values()])
    # The right-hand side is the last column.
    return knapsack(table[~limits, :-1], table[limits, :-1], table[limits, -1])


def travelling_salesman(cities: int) -> Benchmark:
    """A closed tour's lengths on two maps of the same cities."""
    places = integers(2, 0, 1000, 2, cities, 2)
    distances = np.linalg.norm(places[:, :, None] - places[:, None], axis=3)

    def evaluate(genes: Values) -> tuple[Values, Values]:
        tours = genes.astype(int)
        legs = distances[:, tours, np.roll(tours, -1, axis=1)]
        return unconstrained(legs.sum(axis=2).T)

    lower, upper = np.zeros(cities), np.full(cities, cities - 1.0)
    data = packed(cities, len(distances), distances)
    return Benchmark("tsp", lower, upper, evaluate, "tour", cities, data)


def flow_shop(jobs: int, machines: int) -> Benchmark:
    """Makespan and total tardiness, when every machine takes the jobs in the genes' order."""
    times = integers(3, 1, 99, jobs, machines)
    # Each job could be on time if it went first, and few can if they go last.
    due = times.sum(axis=1) + integers(4, 0, 50 * jobs, jobs)

    def evaluate(genes: Values) -> tuple[Values, Values]:
        free, tardiness = np.zeros((machines, len(genes))), np.zeros(len(genes))
        for job in genes.astype(int).T:
            done = np.zeros(len(genes))
            for machine in range(machines):
                done = np.maximum(done, free[machine]) + times[job, machine]
                free[machine] = done
            tardiness += np.maximum(done - due[job], 0)
        return unconstrained(np.column_stack([free[-1], tardiness]))

    lower, upper = np.zeros(jobs), np.full(jobs, jobs - 1.0)
    data = packed(jobs, machines, times, due)
    return Benchmark("flow-shop", lower, upper, evaluate, "permutation", jobs, data)


def assignment(tasks: int, machines: int) -> Benchmark:
    """Makespan and energy. The genes are each task's machine, then each machine's speed.

    A machine takes load / speed of time, and power * load * speed^2 of energy.
    """
    work = integers(5, 10, 100, tasks, machines)
    power = integers(6, 10, 30, machines) / 10
    slowest, fastest = 0.5, 2.0

    def evaluate(genes: Values) -> tuple[Values, Values]:
        chosen, speeds = genes[:, :tasks, None], genes[:, tasks:]
        loads = ((chosen == np.arange(machines)) * work).sum(axis=1)
        makespan, energy = (loads / speeds).max(axis=1), (loads * speeds**2) @ power
        return unconstrained(np.column_stack([makespan, energy]))

    lower = packed([0] * tasks, [slowest] * machines)
    upper = packed([machines - 1] * tasks, [fastest] * machines)
    data = packed(tasks, machines, slowest, fastest, work, power)
    return Benchmark("assignment", lower, upper, evaluate, "mixed", tasks, data)
