//! The exact method, from its cheapest step to its dearest. Each step runs only while there is a gap.

mod bound;
mod dive;
mod incumbent;
mod master;
pub(super) mod network;
mod pricing;
mod repack;
mod shortfalls;
#[cfg(test)]
mod tests;
mod tree;

use moea_core::{Rng, seeded_rng};
use moea_exact::{Milp, Solver, Status};

use self::bound::{Residual, SUM_NOISE, quick_bound, round_down, round_up};
use self::dive::dive;
use self::incumbent::Incumbent;
use self::master::Master;
use self::network::{Sieve, arcs};
use self::repack::Repacker;
pub(super) use self::shortfalls::shortfalls;
use self::tree::Tree;
use crate::bin_packing::formulation::ArcFlow;
use crate::bin_packing::greedy::{effort_within, pack_heaviest_first};
use crate::bin_packing::instance::BinPacking;
use crate::bin_packing::packing::Packing;
use crate::bin_packing::plan::Plan;
use crate::task::{Candidate, Found, LIMIT_SLACK, Proof, Task};

/// The fills that the first packing may try, for all bins and types together and for each.
const FIRST_FILLS: usize = 2_000_000;
const FIRST_EFFORT: usize = 200;
/// Steps of repacking for each pattern, in one pass.
const REPACKS_PER_PATTERN: usize = 50;
/// Above this many classes the first LP grows dear, so repacking gets longer to close the gap without it.
const QUICK_CLASSES: usize = 250;
/// With more classes than this, column generation is too slow to help.
const MOST_CLASSES: usize = 3_000;
/// The most arcs in the arc-flow model: with a deadline, which HiGHS overruns on large models, and without.
const MOST_TIMED_ARCS: usize = 60_000;
const MOST_ARCS: usize = 2_000_000;
/// The LP solves in the first round of branching and diving. Each later round has four times as many.
const FIRST_ROUND_SOLVES: usize = 2_000;
/// The branch-and-bound nodes of HiGHS in the first round.
const FIRST_ROUND_NODES: usize = 500;
/// Far more than any run lives to see.
const MOST_ROUNDS: u32 = 12;

const TOO_LARGE: &str =
    "the instance is too large to prove; with a time limit, the search goes on improving the plan";

/// `grace` is as for [`Incumbent::grace`].
pub(super) fn solve(instance: &BinPacking, task: &Task, grace: f64) -> Found<Plan> {
    let mut packing = Packing::new(instance);
    let effort = effort_within(&packing, FIRST_FILLS, FIRST_EFFORT);
    let first = pack_heaviest_first(&packing, &packing.demands, &packing.available(), effort);
    if first.unpacked.is_empty() {
        packing.rule_out_dearer_than(packing.cost(&first.bins));
    }
    let mut incumbent = Incumbent::new(&packing, task, quick_bound(&packing), grace);
    incumbent.offer(&first);

    let mut method = "greedy packing and repacking";
    let mut rng = seeded_rng(task.seed);
    let mut repacker = Repacker::new(&packing, first);
    let classes = packing.sizes.len();
    let passes = if classes <= MOST_CLASSES { 1 + (classes / QUICK_CLASSES).pow(2) } else { 1 };
    repack(&mut repacker, &mut incumbent, &mut rng, passes);
    if !incumbent.is_done() && classes <= MOST_CLASSES {
        method = branch_and_price(&mut incumbent, &mut repacker, &mut rng);
    }
    while task.deadline.is_some() && !incumbent.is_done() && !incumbent.is_within_gap() {
        repack(&mut repacker, &mut incumbent, &mut rng, 1);
    }

    let (candidates, proof) = match &incumbent.layout {
        Some(layout) if incumbent.has_plan() => {
            let candidate =
                Candidate { plan: packing.plan(instance, layout), bound: Some(incumbent.bound) };
            (
                vec![candidate],
                if incumbent.would_improve(incumbent.bound) {
                    Proof::Partial
                } else {
                    Proof::Complete
                },
            )
        }
        _ => (
            Vec::new(),
            if incumbent.keeps_limit(incumbent.bound) { Proof::Partial } else { Proof::Infeasible },
        ),
    };
    let is_open = incumbent.would_improve(incumbent.bound) && !incumbent.is_within_gap();
    let mut found = Found {
        ideal_bounds: vec![Some(incumbent.bound)],
        ..Found::new(method, candidates, proof)
    };
    if is_open && !task.is_over() && incumbent.doubt.is_none() {
        found.doubts.push(TOO_LARGE.into());
    }
    found.doubts.extend(incumbent.doubt.take().filter(|_| is_open));
    found
}

/// Repacks for `passes` times as long as it takes to visit each pattern a few dozen times.
fn repack(repacker: &mut Repacker, incumbent: &mut Incumbent, rng: &mut Rng, passes: usize) {
    let patterns = repacker.layout().bins.len() + 1;
    for _ in 0..passes.saturating_mul(REPACKS_PER_PATTERN) {
        if incumbent.is_done() || incumbent.is_within_gap() {
            break;
        }
        for _ in (0..patterns).take_while(|_| !incumbent.task.is_over()) {
            repacker.step(rng);
        }
        incumbent.offer(repacker.layout());
    }
}

/// Returns the name of the method that ran last.
fn branch_and_price<'a>(
    incumbent: &mut Incumbent<'a>,
    repacker: &mut Repacker,
    rng: &mut Rng,
) -> &'static str {
    let packing = incumbent.packing;
    let whole = Residual::whole(packing);
    let mut master =
        Master::new(packing, repacker.layout().bins.iter().map(|(pattern, _)| pattern.clone()));
    let root = master.relax(&whole, 0.0, incumbent);
    incumbent.raise_bound(root.bound);
    dive(&mut master, incumbent, &whole, 0, usize::MAX);

    let mut tree = Tree::new(incumbent);
    for round in 0..MOST_ROUNDS {
        let scale = 4usize.pow(round);
        tree.explore(&mut master, incumbent, FIRST_ROUND_SOLVES.saturating_mul(scale));
        tree.retry(
            &mut master,
            incumbent,
            2 + round as usize,
            FIRST_ROUND_SOLVES.saturating_mul(scale),
        );
        if incumbent.is_done() || incumbent.is_within_gap() {
            break;
        }
        arc_flow(incumbent, &root.prices, FIRST_ROUND_NODES.saturating_mul(scale * scale));
        if incumbent.is_done() {
            return "branch and price, then arc flow on HiGHS";
        }
        if incumbent.doubt.is_some() && !incumbent.is_within_gap() {
            break;
        }
        repack(repacker, incumbent, rng, scale);
    }
    "branch and price"
}

/// Looks for a cheaper plan among the patterns that the prices leave possible, or proves that there is none.
fn arc_flow(incumbent: &mut Incumbent, prices: &[f64], nodes: usize) {
    let (packing, task) = (incumbent.packing, incumbent.task);
    let dearest_plan: f64 = packing
        .containers
        .iter()
        .map(|container| container.cost * container.available as f64)
        .sum();
    // A little beyond the limit, so that to find nothing proves it out of reach.
    let limit = task
        .goal
        .allowed(0)
        .map_or(f64::INFINITY, |most| most * (1.0 + 1e-6) + most.min(LIMIT_SLACK));
    let half_step = packing.cost_step / 2.0;
    let target = (incumbent.cost - half_step).min(limit).min(2.0 * dearest_plan);

    let most_arcs = if task.deadline.is_some() { MOST_TIMED_ARCS } else { MOST_ARCS };
    let is_over = || task.is_over();
    let sieve = Sieve::new(packing, prices.to_vec(), round_down(packing, target), is_over);
    let Some(arcs) = sieve.and_then(|sieve| arcs(packing, &sieve, most_arcs, is_over)) else {
        return;
    };
    let model = ArcFlow::new(packing, arcs);
    let mut solver = limited_solver(&model.milp, task);
    solver.add_limit(&model.milp, 0, target);
    solver.set_gap(task.gap);
    solver.set_node_limit(nodes);
    let outcome = solver.solve();
    if let Some(values) = &outcome.values {
        incumbent.offer(&model.layout(values));
    }
    let bound =
        if outcome.status == Status::Infeasible { Some(f64::INFINITY) } else { outcome.bound };
    if let Some(bound) = bound {
        // Only plans up to the target were searched, so that is all that the bound is about.
        let beyond = if target >= dearest_plan { f64::INFINITY } else { round_up(packing, target) };
        incumbent.raise_bound(round_up(packing, bound * (1.0 - SUM_NOISE) - half_step).min(beyond));
    }
    // With more nodes, HiGHS would only end the same way.
    let has_ended = matches!(outcome.status, Status::Optimal | Status::Infeasible);
    let imprecise = || "the costs are too close together for HiGHS to tell apart".into();
    incumbent.doubt = outcome.doubt.or_else(|| has_ended.then(imprecise));
}

/// A solver that keeps the task's deadline and hears its stop flag.
fn limited_solver(milp: &Milp, task: &Task) -> Solver {
    let mut solver = Solver::new(milp, 0);
    task.confine(&mut solver);
    solver
}

/// The arc-flow model of the whole instance.
pub(super) fn milp(instance: &BinPacking) -> Result<Milp, String> {
    let packing = Packing::new(instance);
    let arcs = arcs(&packing, &Sieve::open(&packing), MOST_ARCS, || false);
    let arcs = arcs.ok_or_else(|| {
        format!("its arc-flow model would have more than {} arcs", crate::figure(MOST_ARCS as f64))
    })?;
    Ok(ArcFlow::new(&packing, arcs).milp)
}
