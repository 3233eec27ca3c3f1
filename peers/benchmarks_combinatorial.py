"""Problems with binary, whole, permutation and categorical genes, from seeded data."""

from dataclasses import replace
from pathlib import Path

import numpy as np
from benchmark import Benchmark, Evaluate, unconstrained
from core_example import Values
from numpy.typing import ArrayLike


def packed(*parts: ArrayLike) -> Values:
    return np.concatenate([np.ravel(part) for part in parts]).astype(np.float64)


def integers(seed: int, low: int, high: int, *shape: int) -> Values:
    """From `low` to `high`. Unlike `default_rng`, `RandomState` keeps its stream in every numpy release."""
    return np.random.RandomState(seed).randint(low, high + 1, shape).astype(np.float64)


def binary(name: str, length: int, evaluate: Evaluate) -> Benchmark:
    return Benchmark(
        name, np.zeros(length), np.ones(length), evaluate, "binary", length
    )


def ordering(name: str, length: int, evaluate: Evaluate) -> Benchmark:
    lower, upper = np.zeros(length), np.full(length, length - 1.0)
    return Benchmark(name, lower, upper, evaluate, "permutation", length)


def knapsack(
    name: str, profits: Values, weights: Values, capacities: Values
) -> Benchmark:
    """A row of profits for each objective, negated to minimise, and a row of weights for each capacity."""

    def evaluate(taken: Values) -> tuple[Values, Values]:
        return -taken @ profits.T, taken @ weights.T - capacities

    return binary(name, profits.shape[1], evaluate)


def random_knapsack(objectives: int, items: int) -> Benchmark:
    """As in Zitzler and Thiele (1999): a knapsack for each objective, which holds half the total weight."""
    profits, weights = integers(1, 10, 100, 2, objectives, items)
    name = f"knapsack{items}-{objectives}"
    return knapsack(name, profits, weights, weights.sum(axis=1) // 2)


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
    return knapsack(
        path.stem, table[~limits, :-1], table[limits, :-1], table[limits, -1]
    )


def travelling_salesman(objectives: int, cities: int) -> Benchmark:
    """A closed tour's lengths on several maps of the same cities."""
    places = integers(2, 0, 1000, objectives, cities, 2)
    distances = np.linalg.norm(places[:, :, None] - places[:, None], axis=3)

    def evaluate(genes: Values) -> tuple[Values, Values]:
        tours = genes.astype(int)
        legs = distances[:, tours, np.roll(tours, -1, axis=1)]
        return unconstrained(legs.sum(axis=2).T)

    return replace(
        ordering(f"tsp{cities}-{objectives}", cities, evaluate), encoding="tour"
    )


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

    return ordering(f"flow-shop{jobs}x{machines}", jobs, evaluate)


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
    name = f"assignment{tasks}x{machines}"
    return Benchmark(name, lower, upper, evaluate, "mixed", tasks)


def nk_landscapes(objectives: int, bits: int, links: int) -> Benchmark:
    """For each objective, every bit adds a random value that depends on it and on `links` others."""
    draws = np.random.RandomState(7)
    others = draws.rand(objectives, bits, bits) - np.eye(bits)
    linked = others.argsort(axis=2)[:, :, : links + 1]
    table = draws.rand(objectives, bits, 2 ** (links + 1))

    def evaluate(genes: Values) -> tuple[Values, Values]:
        patterns = genes.astype(int)[:, linked] @ 2 ** np.arange(links + 1)
        values = np.take_along_axis(table[None], patterns[..., None], axis=3)
        return unconstrained(values.mean(axis=(2, 3)))

    return binary(f"nk{bits}x{links}-{objectives}", bits, evaluate)


def set_covering(objectives: int, sets: int, elements: int) -> Benchmark:
    """The costs of some sets, which must hold every element. Each set holds about a twentieth of them."""
    holds = integers(8, 0, 19, sets, elements) == 0
    holds[np.arange(elements) % sets, np.arange(elements)] = True
    costs = integers(9, 1, 100, sets, objectives)

    def evaluate(taken: Values) -> tuple[Values, Values]:
        return taken @ costs, (taken @ holds == 0).sum(axis=1, keepdims=True) * 1.0

    return binary(f"covering{sets}x{elements}-{objectives}", sets, evaluate)


def quadratic_assignment(objectives: int, sites: int) -> Benchmark:
    """Each kind of flow between facilities, times the distance between the sites that the genes give them."""
    places = integers(10, 0, 100, sites, 2)
    distances = np.linalg.norm(places[:, None] - places, axis=2)
    flows = np.maximum(integers(11, -100, 100, objectives, sites, sites), 0)

    def evaluate(genes: Values) -> tuple[Values, Values]:
        at = genes.astype(int)
        apart = distances[at[:, :, None], at[:, None]]
        return unconstrained(np.einsum("mab,oab->mo", apart, flows))

    return ordering(f"qap{sites}-{objectives}", sites, evaluate)


def generalised_assignment(objectives: int, tasks: int, agents: int) -> Benchmark:
    """The costs of giving each task to an agent, who has room for nine tenths of an even share."""
    costs = integers(12, 10, 50, objectives, tasks, agents)
    needs = integers(13, 5, 25, tasks, agents)
    room = 0.9 * needs.sum(axis=0) / agents

    def evaluate(genes: Values) -> tuple[Values, Values]:
        given = genes[:, :, None] == np.arange(agents)
        return np.einsum("mta,ota->mo", given, costs), (given * needs).sum(
            axis=1
        ) - room

    lower, upper = np.zeros(tasks), np.full(tasks, agents - 1.0)
    name = f"gap{tasks}x{agents}-{objectives}"
    return Benchmark(name, lower, upper, evaluate, "mixed", tasks)


def spare_parts(parts: int) -> Benchmark:
    """The price, the volume and the expected shortage of whole stocks, when demands are geometric."""
    prices = 10 ** (integers(14, 100, 500, parts) / 100)
    volumes, means = integers(15, 1, 100, parts) / 1e4, integers(16, 1, 10, parts)

    def evaluate(stocks: Values) -> tuple[Values, Values]:
        shortage = (means / (means + 1)) ** stocks @ means
        return unconstrained(
            np.column_stack([stocks @ prices, stocks @ volumes, shortage])
        )

    lower, upper = np.zeros(parts), np.full(parts, 40.0)
    return Benchmark(f"spares{parts}", lower, upper, evaluate, "whole", parts)
