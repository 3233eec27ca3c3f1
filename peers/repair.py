"""Runs our algorithms on ten weights that must sum to 1, with a repair hook and without one.

The objectives are the return and the variance of a portfolio of independent assets, whose true front is known.
The exit status is 1 if a returned point is infeasible, or if `auto` with the repair misses its share of the hypervolume.
"""

import sys
from statistics import median

import moocore
import numpy as np
from core_example import Values, call, verdict

ASSETS = 10
TOLERANCE = 1e-6
SEEDS = range(1, 6)
ALGORITHMS = "auto sms-emoa nsga2 nsga3 moead spea2 nrga de mopso random".split()
TARGET = 0.99


def objectives(weights: Values, returns: Values, variances: Values) -> Values:
    return np.column_stack([-weights @ returns, weights**2 @ variances])


def true_front(returns: Values, variances: Values) -> Values:
    """By the KKT conditions, a weight is max(0, price * return + level) / variance; bisection finds the level."""
    prices = np.append(0, np.geomspace(1e-4, 1e6, 20_000))[:, None]
    gains = prices * (returns - returns.max())
    low, high = np.zeros_like(prices), np.full_like(prices, variances.max())
    for _ in range(100):
        level = (low + high) / 2
        weights = np.maximum(0, gains + level) / variances
        over = weights.sum(axis=1, keepdims=True) > 1
        low, high = np.where(over, low, level), np.where(over, level, high)
    return objectives(weights, returns, variances)


def share(algorithm: str, has_repair: bool, seed: int) -> float:
    """Each seed has its own assets."""
    rng = np.random.default_rng(seed)
    returns, variances = rng.uniform(0.02, 0.2, ASSETS), rng.uniform(0.01, 0.2, ASSETS)
    data = np.hstack([TOLERANCE, has_repair, returns, variances])
    [(_, answer)] = call("solutions", algorithm, "portfolio", seed, given=data)
    weights = answer.reshape(-1, ASSETS + 2)[:, :ASSETS]
    if not len(weights):
        return 0.0
    if (abs(weights.sum(axis=1) - 1) > 1.001 * TOLERANCE).any() or (weights < 0).any():
        sys.exit(f"{algorithm}, seed {seed}: some weights are infeasible")
    best = true_front(returns, variances)
    ours, most = (
        moocore.hypervolume((front - best.min(axis=0)) / np.ptp(best, axis=0), ref=1.1)
        for front in (objectives(weights, returns, variances), best)
    )
    return float(ours / most)


def main() -> bool:
    print("Ten weights that sum to 1: the median share of the true hypervolume")
    print("\n| algorithm | with a repair | without |\n|---|--:|--:|")
    repaired = {}
    for algorithm in ALGORITHMS:
        repaired[algorithm], plain = (
            median(share(algorithm, has_repair, seed) for seed in SEEDS)
            for has_repair in (True, False)
        )
        print(f"| {algorithm} | {repaired[algorithm]:.1%} | {plain:.1%} |", flush=True)
    met = repaired["auto"] >= TARGET
    print(f"\nTarget, {TARGET:.0%} for auto with a repair: {verdict(met)}")
    return met


if __name__ == "__main__":
    sys.exit(0 if main() else 1)
