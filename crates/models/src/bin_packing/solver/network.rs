//! The graph of the arc-flow model. A node is a load, and a path from 0 to a capacity is one bin.

use std::collections::{BTreeMap, BTreeSet};

use super::bound::{Residual, SUM_NOISE};
use super::pricing::Knapsack;
use crate::bin_packing::packing::Packing;

/// Slack on a worth, where the dearest bin costs 1, so that rounding drops no pattern.
const WORTH_NOISE: f64 = 1e-7;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Arc {
    pub from: u64,
    pub to: u64,
    /// The class of the item that the arc adds; `None` for spare room.
    pub class: Option<usize>,
}

/// The prices of the classes, and the worth below which a bin of each type is of no interest.
pub(super) struct Sieve {
    prices: Vec<f64>,
    least_worth: Vec<f64>,
}

impl Sieve {
    /// Lets every pattern pass.
    pub fn open(packing: &Packing) -> Self {
        Sieve {
            prices: vec![0.0; packing.sizes.len()],
            least_worth: vec![0.0; packing.containers.len()],
        }
    }

    /// Lets pass every pattern of every plan that costs at most `target`.
    ///
    /// A plan costs the Lagrangian bound of the prices plus at least its patterns' reduced costs,
    /// none of which is negative. So no pattern's reduced cost exceeds the target less that bound.
    ///
    /// `None` if `is_over` says so first.
    pub fn new(
        packing: &Packing,
        prices: Vec<f64>,
        target: f64,
        is_over: impl Fn() -> bool,
    ) -> Option<Self> {
        let knapsack = Knapsack::new(packing, &packing.demands, &prices);
        let mut bound = Residual::whole(packing).worth(&prices);
        let noise = WORTH_NOISE + SUM_NOISE * bound;
        let mut full_worth = Vec::new();
        for (index, container) in packing.containers.iter().enumerate() {
            if is_over() {
                return None;
            }
            let cost = packing.relative_cost(index);
            let worth = knapsack.best(container.capacity).1.max(cost);
            bound -= (worth - cost) * container.available as f64;
            full_worth.push(worth);
        }
        let allowance = target / packing.dearest() - bound + noise;
        Some(Sieve {
            least_worth: full_worth.iter().map(|worth| worth - allowance).collect(),
            prices,
        })
    }
}

/// Arcs with a path for every pattern that passes the sieve, its items from the heaviest down.
/// `None` if there would be more than `most_arcs`, or `is_over` says so first.
pub(super) fn arcs(
    packing: &Packing,
    sieve: &Sieve,
    most_arcs: usize,
    is_over: impl Fn() -> bool,
) -> Option<Vec<Arc>> {
    let knapsack = Knapsack::new(packing, &packing.demands, &sieve.prices);
    let usable = packing
        .containers
        .iter()
        .zip(&sieve.least_worth)
        .filter(|(container, _)| container.available > 0);
    let goals: Vec<(u64, f64)> =
        usable.map(|(container, &worth)| (container.capacity, worth)).collect();
    let capacities: BTreeSet<u64> = goals.iter().map(|&(capacity, _)| capacity).collect();
    let largest = capacities.last().copied().unwrap_or(0);
    let can_pass = |load: u64, worth: f64, next_class: usize| {
        goals.iter().any(|&(capacity, least)| {
            load <= capacity && worth + knapsack.ceiling(next_class, capacity - load) >= least
        })
    };

    // The greatest worth with which the classes so far reach each load.
    let mut reached = BTreeMap::from([(0, 0.0)]);
    let mut arcs = Vec::new();
    for (class, &size) in packing.sizes.iter().enumerate() {
        let mut tails = BTreeSet::new();
        let starts: Vec<(u64, f64)> = reached.iter().map(|(&load, &worth)| (load, worth)).collect();
        for (start, worth) in starts {
            let mut longest = 0;
            for count in 1..=packing.demands[class].min((largest - start) / size) {
                let (load, worth) =
                    (start + count * size, worth + count as f64 * sieve.prices[class]);
                if can_pass(load, worth, class + 1) {
                    longest = count;
                    reached
                        .entry(load)
                        .and_modify(|best| *best = worth.max(*best))
                        .or_insert(worth);
                }
            }
            tails.extend((0..longest).map(|count| start + count * size));
            if arcs.len() + tails.len() + reached.len() > most_arcs || (longest > 0 && is_over()) {
                return None;
            }
        }
        arcs.extend(tails.into_iter().map(|from| Arc {
            from,
            to: from + size,
            class: Some(class),
        }));
    }

    let ends = reached
        .iter()
        .filter(|&(&load, &worth)| load > 0 && can_pass(load, worth, packing.sizes.len()));
    let ends: BTreeSet<u64> =
        ends.map(|(&load, _)| load).chain(capacities.iter().copied()).collect();
    let spare_room =
        |from: u64| Some(Arc { from, to: *capacities.range(from + 1..).next()?, class: None });
    arcs.extend(ends.into_iter().filter_map(spare_room));
    Some(arcs)
}
