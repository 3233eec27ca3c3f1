//! `exact` and `auto`: the complete front where its lists stay short, and otherwise chosen points with proven bounds.

mod catalogue;
mod dominance;
mod envelope;
mod explore;
mod knapsack;
mod limited;
mod menu;
mod merge;
mod mixture;
mod prove;
mod selection;
mod shortfalls;
mod weighted;

use std::collections::BTreeSet;
use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;

pub(super) use self::catalogue::{Catalogue, Grain};
use self::explore::Pool;
use self::prove::Prover;
pub(super) use self::shortfalls::shortfalls;
use super::choice::{Choice, Pick, Values, add, capacity};
use super::instance::{Instance, Retailer};
use super::plan::Plan;
use crate::Points;
use crate::task::{Candidate, Found, Proof, Task};

/// Weighted sums closer than this fraction of their terms count as equal.
const PRECISION: f64 = 1e-13;
/// The sums that the merge may try when the whole front is asked for, and when it is only a short cut.
const LONG_MERGE: usize = 200_000_000;
const SHORT_MERGE: usize = 1_000_000;
/// A retailer's lots take no time to speak of up to this number, and beyond it a second for each so many.
const FEW_LOTS: usize = 100_000;
const LOTS_PER_SECOND: f64 = 1e6;

fn dot<const N: usize>(a: &[f64; N], b: &[f64; N]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// The size of the terms of a weighted sum.
fn size(weights: &Values, values: &Values) -> f64 {
    dot(weights, &values.map(f64::abs))
}

/// The list with `value` at `index`, and `rest` elsewhere.
fn only(index: usize, value: f64, rest: f64) -> Values {
    std::array::from_fn(|other| if other == index { value } else { rest })
}

fn keeps<const N: usize>(values: &[f64; N], limits: &[f64; N]) -> bool {
    values.iter().zip(limits).all(|(value, limit)| value <= limit)
}

/// A value to twelve digits, so that sums of the same terms in another order tie.
fn rounded(value: f64) -> f64 {
    const LAST_PLACE: u64 = 1 << 12;
    f64::from_bits((value.to_bits() + LAST_PLACE / 2) & !(LAST_PLACE - 1))
}

/// What every step of one solve shares.
struct Context<'a> {
    instance: &'a Instance,
    catalogue: &'a Catalogue<'a>,
    task: &'a Task<'a>,
    /// The user's limits, signed like [`Values`]. Infinite where there is none.
    limits: Values,
    /// See [`Catalogue::small_values`].
    small_values: Values,
    /// Why steps were given up. It matters only if the answer is left unproven.
    doubts: Mutex<BTreeSet<String>>,
}

/// Plans with their bounds, signed like [`Values`].
struct Answer<'a> {
    method: &'static str,
    points: Vec<(Choice<'a>, f64)>,
    /// For each optimised objective.
    ideal_bounds: Vec<f64>,
    proof: Proof,
}

impl Answer<'_> {
    /// Whether there is no plan, or each point is within the task's gap.
    fn is_proven(&self, task: &Task) -> bool {
        let is_within = |(choice, bound): &(Choice, f64)| {
            prove::is_within(choice.values[task.goal.optimised[0]], *bound, task.gap)
        };
        self.proof == Proof::Infeasible
            || (!self.points.is_empty() && self.points.iter().all(is_within))
    }
}

pub(super) fn solve(instance: &Instance, task: &Task) -> Found<Plan> {
    solve_with(instance, task, if task.points == Points::All { LONG_MERGE } else { SHORT_MERGE })
}

/// Solves with at most `merge_allowance` sums spent on the complete front.
pub(super) fn solve_with(instance: &Instance, task: &Task, merge_allowance: usize) -> Found<Plan> {
    let goal = &task.goal;
    let catalogue = Catalogue::new(instance);
    let limits = std::array::from_fn(|index| {
        goal.allowed(index).map_or(f64::INFINITY, |worst| goal.senses[index].minimised(worst))
    });
    let (small_values, doubts) = (catalogue.small_values(), Mutex::default());
    let context = Context { instance, catalogue: &catalogue, task, limits, small_values, doubts };
    let answer = context.answer(merge_allowance);
    let is_proven = answer.is_proven(task);
    let natural =
        |index: usize, bound: f64| bound.is_finite().then(|| goal.senses[index].minimised(bound));
    let candidate = |(choice, bound)| Candidate {
        plan: context.tidy(choice).plan(instance),
        bound: natural(goal.optimised[0], bound),
    };
    let mut found = Found::new(
        answer.method,
        answer.points.into_par_iter().map(candidate).collect(),
        answer.proof,
    );
    found.ideal_bounds = goal
        .optimised
        .iter()
        .zip(answer.ideal_bounds)
        .map(|(&index, bound)| natural(index, bound))
        .collect();
    if !is_proven {
        found.doubts.extend(context.doubts.into_inner().unwrap_or_else(PoisonError::into_inner));
    }
    if task.points == Points::All
        && found.proof == Proof::Partial
        && !found.candidates.is_empty()
        && !task.is_over()
    {
        found.warnings.push(
            "the complete front is too large to list, so these plans are a sample of it".into(),
        );
    }
    found
}

impl<'a> Context<'a> {
    fn answer(&self, merge_allowance: usize) -> Answer<'a> {
        const DECOMPOSITION: &str = "decomposition by retailer";
        let no_plan = |proof| Answer {
            method: DECOMPOSITION,
            points: Vec::new(),
            ideal_bounds: Vec::new(),
            proof,
        };
        let start = match self.first_plan() {
            Ok(start) => start,
            Err(proof) => return no_plan(proof),
        };
        let optimised = &self.task.goal.optimised;
        let count = match self.task.points {
            Points::AtMost(count) => count,
            Points::All => usize::MAX,
        };
        let mut pool = Pool::new(self);
        pool.add([(start.clone(), None)]);

        if let Some(front) = merge::complete_front(self, merge_allowance, &self.task.share(0.5)) {
            let mut pool = Pool::new(self);
            pool.add(front.into_iter().map(|choice| (choice, None)));
            let proof = match pool.len() {
                0 => return no_plan(Proof::Infeasible),
                all if all <= count => Proof::Complete,
                _ => Proof::Partial,
            };
            let points = pool
                .select(count)
                .into_iter()
                .map(|(choice, _)| (choice.values[optimised[0]], choice))
                .map(|(bound, choice)| (choice, bound));
            return Answer {
                method: "merging the links' fronts",
                points: points.collect(),
                ideal_bounds: pool.ideal(),
                proof,
            };
        }

        let count = self.task.points.sample_size();
        let mut prover = Prover::new(self);
        let anchors = prover.anchors(&start);
        if prover.ideal_bounds.contains(&f64::INFINITY) && pool.len() == 0 && anchors.is_empty() {
            return no_plan(Proof::Infeasible);
        }
        pool.add(anchors.iter().map(|anchor| (anchor.clone(), None)));
        if optimised.len() > 1 && count > 1 {
            pool.explore(count, &self.task.share(0.4));
        }
        let mut points = prover.prove(&mut pool, count);
        let is_ideal = |choice: &Choice| {
            optimised
                .iter()
                .zip(&prover.ideal_bounds)
                .all(|(&index, &bound)| prove::is_within(choice.values[index], bound, 0.0))
        };
        let mut is_complete = points.iter().any(|(choice, _)| is_ideal(choice));
        if !is_complete && self.task.points == Points::All && optimised.len() == 2 {
            is_complete = prover.sweep(&start, &mut points);
        }
        let proof = if is_complete { Proof::Complete } else { Proof::Partial };
        Answer { method: DECOMPOSITION, points, ideal_bounds: prover.ideal_bounds, proof }
    }

    /// The size of each value, which is above 0 even if the value is not.
    fn sizes(&self, values: &Values) -> Values {
        std::array::from_fn(|index| values[index].abs().max(self.small_values[index]))
    }

    /// Whether there is time to go through all of a retailer's lots, which is done without a look at the clock.
    fn has_time_for(&self, retailer: &Retailer) -> bool {
        let lots: usize = self.catalogue.lot_counts[retailer.links.clone()].iter().sum();
        let left = self.task.remaining().map_or(f64::INFINITY, |left| left.as_secs_f64());
        let has_time = lots <= FEW_LOTS || lots as f64 <= LOTS_PER_SECOND * left;
        if !has_time {
            self.give_up(
                "a retailer has too many sizes of shipment to try them all in the time left",
            );
        }
        has_time
    }

    /// Notes why a step was given up before the time was over.
    fn give_up(&self, cause: impl Into<String>) {
        self.doubts.lock().unwrap_or_else(PoisonError::into_inner).insert(cause.into());
    }

    /// A plan that keeps the instance's constraints, though perhaps not the limits.
    fn first_plan(&self) -> Result<Choice<'a>, Proof> {
        if !shortfalls::of_links(self.catalogue).is_empty() {
            return Err(Proof::Infeasible);
        }
        let total_cost = [1.0, 1.0, 1.0, 1.0, 0.0, 0.0];
        let mut plan = self.sketch(&total_cost, None);
        let bound = if plan.is_none() {
            self.branch_on_levels(
                &total_cost,
                1e-9 * size(&total_cost, &self.small_values),
                &mut plan,
                self.task,
            )
        } else {
            0.0
        };
        plan.ok_or(if bound == f64::INFINITY { Proof::Infeasible } else { Proof::Partial })
    }

    /// Whether every retailer's store and budget hold.
    fn fits(&self, choice: &Choice) -> bool {
        self.instance.retailers.iter().all(|retailer| {
            let used = choice.picks[retailer.links.clone()]
                .iter()
                .map(|pick| pick.resources())
                .fold([0.0; 2], add);
            keeps(&used, &capacity(retailer))
        })
    }

    /// Where only service is optimised, any lots will do. Takes cheap ones rather than the first that came.
    fn tidy(&self, choice: Choice<'a>) -> Choice<'a> {
        if self.task.goal.optimised.iter().any(|&index| index < 2) || self.task.is_over() {
            return choice;
        }
        let weights = [1.0, 1.0, 0.0, 0.0, 0.0, 0.0];
        let mut picks: Vec<Pick> = Vec::new();
        for retailer in &self.instance.retailers {
            let menu = |link: usize| {
                let loss = choice.levels[self.instance.links[link].product].loss;
                let reorder = std::slice::from_ref(choice.picks[link].reorder);
                menu::Menu::new(
                    self.catalogue.lots(link, Grain::Coarse),
                    reorder,
                    &weights,
                    |exposure| loss * exposure,
                )
            };
            let packing = knapsack::pack(
                retailer.links.clone().map(menu).collect(),
                capacity(retailer),
                0.0,
                |_| false,
            );
            picks.extend(packing.picks.as_deref().unwrap_or(&choice.picks[retailer.links.clone()]));
        }
        let tidied = Choice::new(self.instance, picks, choice.levels.clone());
        let is_better = keeps(&tidied.values, &self.limits)
            && dot(&weights, &tidied.values) < dot(&weights, &choice.values);
        if is_better { tidied } else { choice }
    }
}
