//! `auto` and `exact`: a first plan, a bound, a search, and a MILP where one is small enough.

mod bound;
mod front;
mod recombine;
mod roads;
mod shortfalls;
mod single;

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use rayon::prelude::*;

pub(super) use self::bound::Relaxation;
use self::front::{Archive, spread};
pub(super) use self::roads::bound_by_roads;
use self::shortfalls::plain_shortfalls;
pub(super) use self::shortfalls::shortfalls;
use self::single::Descent;
use super::Instance;
use super::formulation::{Budget, Carriage, Formulation};
use super::market::{Market, weigh};
use super::plan::Plan;
use super::search::{Aim, Effort, Schedule, anneal};
use crate::milp;
use crate::task::{Candidate, Found, Goal, Proof, Task};

const SEARCH: &str = "ruin-and-recreate search with a bound from a relaxation";

/// How long the search runs if there is neither a deadline nor a MILP to end it.
const PATIENCE: Duration = Duration::from_secs(60);

/// The rounds of search that give a MILP its start.
const OPENING_ROUNDS: usize = 2;

const TIDYING_MOVES_PER_STOP: u64 = 1_000;

/// A plan within this share of its bound is proven, whatever gap is asked for.
const CLOSED: f64 = 1e-7;

pub(super) fn solve(instance: &Instance, task: &Task, budget: Budget) -> Found<Plan> {
    let market = &Market::new(instance);
    let budget = budget.within(task.remaining());
    let carriage = match is_at_stake(market, &task.goal) {
        true => Carriage::complete(market, budget),
        false => Carriage::pooled(market, budget),
    };
    let is_endless = carriage.is_none() && task.deadline.is_none();
    let deadline = task.deadline.or(is_endless.then(|| Instant::now() + PATIENCE));
    let mut found = find(market, carriage.as_ref(), &Task { deadline, ..task.clone() });
    found.warnings.extend(is_endless.then(|| {
        let seconds = PATIENCE.as_secs();
        format!("the instance is too large for a MILP, so the search ran for at most {seconds} s; set a time limit to change that")
    }));
    let spell = |found: Candidate<Schedule>| Candidate {
        plan: market.plan(&found.plan.periods),
        bound: found.bound,
    };
    let candidates = found.candidates.into_par_iter().map(spell).collect();
    let Found { method, proof, continuous, ideal_bounds, relaxation, warnings, doubts, .. } = found;
    Found { method, candidates, proof, continuous, ideal_bounds, relaxation, warnings, doubts }
}

fn counts_transport(market: &Market, objective: usize) -> bool {
    market.weights_of(objective)[1] > 0.0
}

/// Whether the cost of transport is optimised or limited.
fn is_at_stake(market: &Market, goal: &Goal) -> bool {
    let mut objectives = goal.optimised.iter().copied().chain(limited(goal).map(|limit| limit.0));
    objectives.any(|objective| counts_transport(market, objective))
}

/// Each objective that has a limit, with the most that keeps it.
fn limited(goal: &Goal) -> impl Iterator<Item = (usize, f64)> {
    (0..goal.limits.len()).filter_map(|objective| Some((objective, goal.allowed(objective)?)))
}

/// For each objective, the most that keeps its limit.
fn allowed(goal: &Goal) -> Vec<Option<f64>> {
    (0..goal.limits.len()).map(|objective| goal.allowed(objective)).collect()
}

fn find(market: &Market, carriage: Option<&Carriage>, task: &Task) -> Found<Schedule> {
    let goal = &task.goal;
    let infeasible = || Found::new("a relaxation", Vec::new(), Proof::Infeasible);
    if !plain_shortfalls(market).is_empty() {
        return infeasible();
    }
    let aim = Aim::new(market, goal, goal.optimised[0]);
    let Some(start) = first_plan(market, &aim, task) else { return infeasible() };
    task.report(usize::from(aim.admits(&start)));

    let mut relaxation = Relaxation::new(market);
    let bounding = task.share(0.25);
    let mut least = |objective: usize| {
        let mut others = allowed(goal);
        others[objective] = None;
        relaxation.bound(objective, &others, &bounding).value.max(0.0)
    };
    if !aim.admits(&start) && limited(goal).any(|(objective, most)| least(objective) > most) {
        return infeasible();
    }
    let mut ideal: Vec<f64> = goal.optimised.iter().map(|&objective| least(objective)).collect();
    // A MILP over the tours soon proves more than the roads do.
    if !matches!(carriage, Some(Carriage::Tours(_))) {
        for (bound, &objective) in ideal.iter_mut().zip(&goal.optimised) {
            if counts_transport(market, objective) {
                *bound = bound_by_roads(market, objective, &task.share(0.15))
                    .map_or(*bound, |tighter| tighter.max(*bound));
            }
        }
    }

    let is_routed = goal.optimised.iter().any(|&objective| counts_transport(market, objective));
    let main = task.share(if is_routed && ideal.len() == 1 { 0.995 } else { 0.9 });
    let mut found = match ideal[..] {
        [bound] => find_one(market, carriage, Descent::new(market, aim, start), bound, &main),
        _ => find_front(market, carriage, Archive::new(market, task, start), &main),
    };
    found.ideal_bounds.resize(ideal.len(), None);
    for (bound, relaxed) in found.ideal_bounds.iter_mut().zip(ideal) {
        *bound = Some(bound.map_or(relaxed, |bound| bound.max(relaxed)));
    }
    bound_points(
        market,
        &mut relaxation,
        &mut found,
        &task.share(if is_routed { 0.9 } else { 0.3 }),
    );
    trim_bounds(market, &mut found, goal);
    if !is_routed {
        tidy(market, &mut found.candidates, &task.share(0.9));
    }
    found
}

/// A plan that keeps the constraints if one is found in time, and `None` if there is proven to be none.
fn first_plan(market: &Market, aim: &Aim, task: &Task) -> Option<Schedule> {
    let greedy = Schedule::greedy(market, aim.weights);
    let budget = Budget::LARGEST.within(task.remaining());
    let Some(carriage) = Carriage::pooled(market, budget).filter(|_| greedy.miss > 0.0) else {
        return Some(greedy);
    };
    let goal = Goal {
        optimised: vec![0],
        limits: vec![None; task.goal.limits.len()],
        ..task.goal.clone()
    };
    let any_plan = Task { goal, gap: 1.0, observer: &|_| {}, ..task.share(0.6) };
    let mut found = prove(market, &carriage, &[], &any_plan);
    (found.proof != Proof::Infeasible)
        .then(|| found.candidates.pop().map_or(greedy, |found| found.plan))
}

fn prove(
    market: &Market,
    carriage: &Carriage,
    starts: &[Schedule],
    task: &Task,
) -> Found<Schedule> {
    let method = format!("ruin-and-recreate search, then {}", carriage.title());
    let formulation = match Formulation::uniform(market, carriage) {
        Ok(formulation) => formulation,
        Err(cause) => return milp::failure(&method, cause),
    };
    let search = starts
        .iter()
        .filter_map(|start| formulation.values(start))
        .fold(milp::search(&formulation.milp, task), |search, start| search.start(start));
    milp::run(search, &method, |values| formulation.schedule(values))
}

fn find_one(
    market: &Market,
    carriage: Option<&Carriage>,
    mut descent: Descent,
    bound: f64,
    task: &Task,
) -> Found<Schedule> {
    let weights = market.weights_of(task.goal.optimised[0]);
    let (lanes, dismissed) = (rayon::current_num_threads(), AtomicBool::new(false));
    let is_close = |descent: &Descent| {
        descent.best().is_some_and(|best| {
            weigh(weights, best.costs) * (1.0 - task.gap) <= bound * (1.0 + 1e-9)
        })
    };
    let descend = |descent: &mut Descent, rounds: usize, lanes: usize, task: &Task| {
        for _ in 0..rounds {
            if is_close(descent) || task.is_over() || dismissed.load(Ordering::Relaxed) {
                break;
            }
            descent.round(lanes, task, &dismissed);
        }
    };
    let mut found = Found::new(SEARCH, Vec::new(), Proof::Partial);
    if let Some(carriage) = carriage {
        // With one thread, the search gets no turn once the MILP has begun.
        let rounds =
            if lanes == 1 && task.deadline.is_some() { 2 * OPENING_ROUNDS } else { OPENING_ROUNDS };
        descend(&mut descent, rounds, lanes, &task.share(0.4));
        if !is_close(&descent) && !task.is_over() {
            let start: Vec<Schedule> = descent.best().into_iter().cloned().collect();
            let proving = || {
                let found = prove(market, carriage, &start, task);
                dismissed.store(found.doubts.is_empty(), Ordering::Relaxed);
                found
            };
            let rounds = if task.deadline.is_some() { usize::MAX } else { 0 };
            found =
                rayon::join(proving, || descend(&mut descent, rounds, (lanes - 1).max(1), task)).0;
        }
    } else {
        descend(&mut descent, usize::MAX, lanes, task);
    }
    withdraw_if_refuted(&mut found, descent.best().is_some());
    if is_close(&descent) {
        // The relaxation's bound is a proof of its own.
        found.doubts.clear();
    }
    let bounds =
        found.candidates.iter().map(|found| found.bound).chain(found.ideal_bounds.iter().copied());
    let bound = Some(bounds.flatten().fold(bound, f64::max));
    found.candidates.extend(descent.best().map(|best| Candidate { plan: best.clone(), bound }));
    found.candidates.iter_mut().for_each(|candidate| candidate.bound = bound);
    if found.proof != Proof::Infeasible {
        // One plan is the whole front once its gap is closed, which the caller checks.
        found.proof = Proof::Complete;
    }
    keep_best(market, &mut found, task);
    found
}

fn find_front(
    market: &Market,
    carriage: Option<&Carriage>,
    mut archive: Archive,
    task: &Task,
) -> Found<Schedule> {
    let mut found = Found::new(SEARCH, Vec::new(), Proof::Partial);
    if let Some(carriage) = carriage {
        let opening = task.share(0.4);
        let rounds = if task.deadline.is_some() { 2 * OPENING_ROUNDS } else { 1 };
        (0..rounds).for_each(|_| archive.round(&opening));
        found = prove(market, carriage, &archive.plans, task);
        withdraw_if_refuted(&mut found, !archive.plans.is_empty());
        let is_finished = found.doubts.is_empty() && !task.is_over();
        if found.proof != Proof::Partial
            || (is_finished && found.candidates.len() >= task.points.sample_size())
        {
            return found;
        }
    }
    while carriage.is_none() && !task.is_over() {
        archive.round(task);
    }
    found.candidates.extend(archive.plans.into_iter().map(|plan| Candidate { plan, bound: None }));
    keep_best(market, &mut found, task);
    found
}

/// A MILP's verdict that there is no plan does not stand against one that the search has found.
fn withdraw_if_refuted(found: &mut Found<Schedule>, has_plan: bool) {
    if has_plan && found.proof == Proof::Infeasible {
        (found.proof, found.ideal_bounds) = (Proof::Partial, Vec::new());
        found
            .doubts
            .push("the MILP missed a plan that the search found, so it proves nothing".into());
    }
}

/// Drops the candidates that are unsound, dominated or beyond the points asked for. Of equals, the first stays.
fn keep_best(market: &Market, found: &mut Found<Schedule>, task: &Task) {
    let is_sound = |plan: &Schedule| {
        plan.miss == 0.0 && task.goal.excess(&market.objectives(plan.costs)) == 0.0
    };
    let (sound, unsound): (Vec<_>, Vec<_>) =
        found.candidates.drain(..).partition(|found| is_sound(&found.plan));
    let most = if let crate::Points::AtMost(count) = task.points { count } else { usize::MAX };
    let kept = spread(market, &task.goal, sound.iter().map(|found| &found.plan), most);
    // The evaluator's tolerance is wider than the search's, so it has the last word on the rest.
    found.candidates =
        kept.into_iter().map(|position| sound[position].clone()).chain(unsound).collect();
}

/// Gives the relaxation's bound to each point of a front that has no better one.
fn bound_points(
    market: &Market,
    relaxation: &mut Relaxation,
    found: &mut Found<Schedule>,
    task: &Task,
) {
    let (first, others) = (task.goal.optimised[0], &task.goal.optimised[1..]);
    for Candidate { plan, bound } in &mut found.candidates {
        let values = market.objectives(plan.costs);
        let mut best = bound.iter().chain(&found.ideal_bounds[0]).copied().fold(0.0, f64::max);
        if !others.is_empty()
            && !task.is_over()
            && best < values[first] * (1.0 - task.gap.max(CLOSED))
        {
            let mut limits = allowed(&task.goal);
            others.iter().for_each(|&other| limits[other] = Some(values[other]));
            best = best.max(relaxation.bound(first, &limits, task).value);
        }
        *bound = Some(best);
    }
}

/// A MILP charges for a stock that is only a rounding error of none, and a plan does not. A bound
/// that passes a plan's value by no more than that charge is the value.
fn trim_bounds(market: &Market, found: &mut Found<Schedule>, goal: &Goal) {
    let holding: f64 = market.instance.periods.iter().map(|period| period.holding_cost).sum();
    let trim = |bound: &mut Option<f64>, objective: usize, plan: &Schedule| {
        let value = market.objectives(plan.costs)[objective];
        let charge = market.weights_of(objective)[2] * holding * market.slack;
        if bound.is_some_and(|bound| (value..=value + charge).contains(&bound)) {
            *bound = Some(value);
        }
    };
    for Candidate { plan, bound } in &mut found.candidates {
        trim(bound, goal.optimised[0], plan);
        for (bound, &objective) in found.ideal_bounds.iter_mut().zip(&goal.optimised) {
            trim(bound, objective, plan);
        }
    }
}

/// Where transport is not optimised, the orders still deserve good routes.
fn tidy(market: &Market, candidates: &mut [Candidate<Schedule>], task: &Task) {
    let (lanes, count) = (rayon::current_num_threads(), candidates.len());
    for (done, batch) in (0..).step_by(lanes).zip(candidates.chunks_mut(lanes)) {
        let (task, dismissed) =
            (&task.share(batch.len() as f64 / (count - done) as f64), &AtomicBool::new(false));
        batch.par_iter_mut().for_each(|Candidate { plan, .. }| {
            let moves = TIDYING_MOVES_PER_STOP * plan.stops() as u64 + 1;
            *plan = anneal(
                market,
                &Aim::ROUTES,
                plan,
                Effort { moves, heat: 1.0, seed: task.seed, task, dismissed },
            );
        });
    }
}
