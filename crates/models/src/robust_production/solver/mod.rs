//! `auto` and `exact`. Both round the relaxation's optima along the front, and then branch on each
//! plan that the relaxation alone does not prove to be within the gap.

mod bounds;
mod branching;
mod front;
mod point;
mod relaxation;
mod spacing;
mod sweep;

use self::front::Front;
use self::relaxation::Relaxation;
use super::formulation::{self, Quantities};
use super::instance::Instance;
use super::plan::Plan;
use crate::milp;
use crate::task::{Found, Task};
use crate::text::figure;

/// Positions among the objectives.
const COST: usize = 0;
const WASTE: usize = 1;

/// Building and loading the LP cannot be interrupted, and takes as long as evaluating this many plans.
const LOADING_EFFORT: u32 = 60;

/// The same for the MILP, with the steps of its presolve and its first cuts.
const BRANCHING_EFFORT: u32 = 1_000;

const GREEDY: &str = "greedy plans";
const ROUNDING: &str = "rounding of the LP relaxation";
const BRANCHING: &str = "rounding of the LP relaxation, then branch and cut";

pub(super) fn solve(instance: &Instance, task: &Task) -> Found<Plan> {
    let mut front = Front::new(instance, task);
    if front.infeasible || !front.has_time_for(LOADING_EFFORT) {
        return front.found(GREEDY);
    }
    match formulation::milp(instance, Quantities::Relaxed) {
        Ok(relaxed) => sweep::round_relaxation(&mut front, &relaxed),
        Err(error) => return give_up(&front, GREEDY, error),
    }
    let settled = !front.points.is_empty() && branching::open_questions(&front).is_empty();
    if front.infeasible || settled || !front.has_time_for(BRANCHING_EFFORT) {
        return front.found(ROUNDING);
    }
    match formulation::milp(instance, Quantities::Whole) {
        Ok(whole) => branching::answer_questions(&mut front, &whole),
        Err(error) => return give_up(&front, ROUNDING, error),
    }
    front.found(BRANCHING)
}

/// The plans so far, and why the next step could not run.
fn give_up(front: &Front, method: &str, cause: moea_exact::Error) -> Found<Plan> {
    let mut found = front.found(method);
    found.doubts.extend(milp::failure::<Plan>(method, cause).doubts);
    found
}

/// Doing nothing keeps every constraint, so only a limit on an objective can rule out all plans.
pub(super) fn shortfalls(instance: &Instance, task: &Task) -> Vec<String> {
    let limits = &task.goal.limits;
    if let Some(limit) = limits[WASTE].filter(|&limit| limit < 0.0) {
        return vec![format!("waste cannot be below 0, and its limit is {}", figure(limit))];
    }
    let too_dear = || {
        let limit = limits[COST]?;
        let relaxed = formulation::milp(instance, Quantities::Relaxed).ok()?;
        let level = limits[WASTE].unwrap_or(f64::INFINITY);
        let least = Relaxation::new(instance, &relaxed).solve(level, task)?.tangent.cost;
        let within = limits[WASTE]
            .map_or_else(String::new, |waste| format!(" with at most {} waste", figure(waste)));
        (least > limit).then(|| {
            format!(
                "every plan{within} costs at least {}, which is {} above the limit of {}",
                figure(least),
                figure(least - limit),
                figure(limit)
            )
        })
    };
    too_dear().into_iter().collect()
}
