//! How strictly a search reads the rows and the limits.
//!
//! The evaluator accepts a little more than the model says. A search keeps to the model, so that its plans do not live
//! off that slack. But "infeasible" denies every plan that the evaluator would accept, so before it is said, the search
//! is repeated with the slack.

use std::time::Instant;

use super::problem::Problem;
use super::{Front, Search, trace};
use crate::evaluate::{is_whole_row, tolerance};
use crate::milp::Row;
use crate::{Milp, Solver, Status, Stop};

/// The share of the evaluator's tolerance that is used. The rest is left for the solver's rounding.
const TOLERATED: f64 = 0.99;

/// Each allows all that the one before it does.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Reading {
    Exact,
    /// The limits of a linear programme have their slack, as those of other models always do.
    Stretched,
    /// The rows allow for data that were rounded in the eighth digit, as solvers do.
    Rounded,
    /// The rows and the bounds have the evaluator's tolerance.
    Tolerated,
}

impl Reading {
    /// By how much a side of a row may be missed.
    fn slack(self, milp: &Milp, row: &Row, side: f64, unit: f64) -> f64 {
        match self {
            _ if self <= Self::Stretched || side.is_infinite() || is_whole_row(milp, row) => 0.0,
            Self::Tolerated => TOLERATED * tolerance(side, unit),
            _ => 1e-7 * side.abs().min(1.0) + 1e-11 * side.abs(),
        }
    }

    /// Loosens a solver that has the model's columns and rows.
    pub fn loosen(self, milp: &Milp, solver: &mut Solver) {
        if self <= Self::Stretched {
            return;
        }
        let unit = milp.unit();
        for (index, row) in milp.rows.iter().enumerate() {
            let slack = |side: f64| self.slack(milp, row, side, unit);
            solver.set_row_bounds(
                index,
                row.lower - slack(row.lower),
                row.upper + slack(row.upper),
            );
        }
        for (index, column) in milp.columns.iter().enumerate() {
            if self == Self::Tolerated && !column.whole && !column.semi_continuous {
                // A bound of zero is no rounded figure.
                let slack = |bound: f64| TOLERATED * tolerance(bound, 0.0);
                let (lower, upper) = (column.lower, column.upper);
                solver.set_column_bounds(index, lower - slack(lower), upper + slack(upper));
            }
        }
    }
}

/// The front under the strictest reading that has a plan.
pub(super) fn strictest_front(search: &Search, deadline: Option<Instant>) -> Front {
    let mut solves = 0;
    let mut run = |problem: &Problem| {
        let front = trace(problem);
        solves += front.solves;
        Front { solves, ..front }
    };
    let read = |reading| Problem::new(search, reading, deadline);
    let is_barren = |front: &Front| {
        front.status == Status::Infeasible
            || (front.status, front.stop) == (Status::Unknown, Stop::SolverFailed)
    };
    let (milp, exact) = (search.milp, read(Reading::Exact));
    let mut front = run(&exact);
    if is_barren(&front) && !search.limits.is_empty() && !exact.is_stretched() {
        front = run(&read(Reading::Stretched));
    }
    let has_no_tolerance = milp.rows.iter().all(|row| is_whole_row(milp, row))
        && milp.columns.iter().all(|column| column.whole);
    // If the model itself has a plan, the limits are what cannot be kept, and they have had their slack.
    if !is_barren(&front) || has_no_tolerance || (!search.limits.is_empty() && has_plan(&exact)) {
        return front;
    }
    let mut tolerated = run(&read(Reading::Tolerated));
    if matches!(tolerated.status, Status::Infeasible | Status::Unknown) {
        return tolerated;
    }
    let rounded = run(&read(Reading::Rounded));
    if !matches!(rounded.status, Status::Infeasible | Status::Unknown) {
        return rounded;
    }
    tolerated.doubts.push(
        "no plan was found that keeps the rows exactly, so they were loosened by the evaluator's tolerance".into(),
    );
    if tolerated.status != Status::Feasible {
        tolerated.status =
            if tolerated.points.is_empty() { Status::Unknown } else { Status::Feasible };
        tolerated.stop = Stop::SolverFailed;
    }
    Front { complete: false, segments: false, solves: rounded.solves, ..tolerated }
}

/// Whether the model is seen to have a plan, leaving the limits aside.
fn has_plan(problem: &Problem) -> bool {
    let mut solver = Solver::without_objective(problem.search.milp);
    problem.confine(&mut solver);
    problem.try_solve(&mut solver, None, Solver::solve).0.status == Status::Optimal
}
