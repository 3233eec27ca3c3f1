//! What a model's solver is asked for, and what it hands back.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use moea_core::Sense;

use crate::Points;

/// A limit on an objective allows for rounding only: this fraction of its value.
pub(crate) const LIMIT_SLACK: f64 = 1e-9;

/// Which objectives to optimise, and within what limits. Positions are those of the model's objectives.
#[derive(Clone, Debug)]
pub(crate) struct Goal {
    /// The objectives to optimise, in the user's order. Gaps are about the first.
    pub optimised: Vec<usize>,
    /// For each of the model's objectives, the value that it must be no worse than.
    pub limits: Vec<Option<f64>>,
    /// For each of the model's objectives, its sense.
    pub senses: Vec<Sense>,
}

impl Goal {
    /// By how much these values of all the objectives break the limits, each relative to its size.
    pub fn excess(&self, objectives: &[f64]) -> f64 {
        let mut total = 0.0;
        for ((limit, sense), value) in self.limits.iter().zip(&self.senses).zip(objectives) {
            let Some(limit) = limit else { continue };
            let over = sense.minimised(value - limit);
            // A limit of 0 has no size, and a sum of rounded terms seldom hits it exactly.
            let scale = if *limit == 0.0 { 1.0 } else { limit.abs() };
            if over > LIMIT_SLACK * scale {
                total += over / scale;
            }
        }
        total
    }

    /// The worst value that keeps the limit on an objective. It stops just short of the whole slack,
    /// since a solver and the evaluator add up the same terms in different orders.
    #[cfg(feature = "exact")]
    pub fn allowed(&self, objective: usize) -> Option<f64> {
        let limit = self.limits[objective]?;
        let scale = if limit == 0.0 { 1.0 } else { limit.abs() };
        Some(limit + self.senses[objective].minimised(0.99 * LIMIT_SLACK * scale))
    }

    /// The optimised ones among these values of all the objectives, signed so that less is better.
    pub fn minimised<'a>(&'a self, objectives: &'a [f64]) -> impl Iterator<Item = f64> + 'a {
        self.optimised.iter().map(|&position| self.senses[position].minimised(objectives[position]))
    }
}

/// One call of a solver. Parallel work goes on the current rayon pool.
#[derive(Clone)]
pub(crate) struct Task<'a> {
    pub goal: Goal,
    pub points: Points,
    /// The relative gap at which a point is good enough.
    pub gap: f64,
    pub seed: u64,
    /// When the solver must have returned. The caller keeps some time back to judge and write plans.
    pub deadline: Option<Instant>,
    /// Set on Ctrl-C, and a little after the deadline: return what there is.
    pub stop: Arc<AtomicBool>,
    /// Hears the number of plans so far; see [`Task::report`].
    pub observer: &'a (dyn Fn(usize) + Sync),
}

impl Task<'_> {
    /// Whether the time is up or the user has asked to stop.
    pub fn is_over(&self) -> bool {
        self.stop.load(Ordering::Relaxed) || self.remaining().is_some_and(|left| left.is_zero())
    }

    /// The time left, if there is a deadline.
    pub fn remaining(&self) -> Option<Duration> {
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    /// Makes the solver's next solve keep the deadline and hear the stop flag.
    #[cfg(feature = "exact")]
    pub fn confine(&self, solver: &mut moea_exact::Solver) {
        solver.set_stop(self.stop.clone());
        solver.set_time_limit(self.remaining().unwrap_or(Duration::MAX));
    }

    /// The same task, with only this share of the time left.
    pub fn share(&self, share: f64) -> Self {
        Task {
            deadline: self.remaining().map(|left| Instant::now() + left.mul_f64(share)),
            ..self.clone()
        }
    }

    /// Tells the user how many feasible plans are in hand. The first call marks the time to a first plan.
    pub fn report(&self, plans: usize) {
        (self.observer)(plans);
    }
}

/// A plan that is yet to be judged.
#[derive(Clone, Debug)]
pub(crate) struct Candidate<Plan> {
    pub plan: Plan,
    /// A proven bound, in natural sign, on the first optimised objective of every plan that keeps
    /// the limits and is at least as good as this one in the other optimised objectives.
    pub bound: Option<f64>,
}

/// What a solver has proven about the set of all plans.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Proof {
    /// Nothing beyond each candidate's bound.
    Partial,
    /// The candidates are the whole front.
    Complete,
    /// The candidates are all the vertices of a front of straight segments.
    Segments,
    /// No plan keeps the constraints and the limits.
    Infeasible,
    /// An optimised objective can be improved without end.
    Unbounded,
}

/// A solver's answer. The caller judges each candidate, drops dominated and repeated ones, thins
/// the rest to the task's points, sorts them, and works out the gaps and the status.
#[derive(Clone, Debug)]
pub(crate) struct Found<Plan> {
    /// The method that ran, in a few words for the user, such as "dynamic programme".
    pub method: String,
    pub candidates: Vec<Candidate<Plan>>,
    pub proof: Proof,
    /// Set where the front may hold more than any list of points, so that the candidates are a sample.
    pub continuous: bool,
    /// Empty, or for each optimised objective a proven bound on it alone, in natural sign.
    pub ideal_bounds: Vec<Option<f64>>,
    /// Points (optimised objectives, natural sign) on the front of a relaxation, which no plan dominates.
    pub relaxation: Vec<Vec<f64>>,
    /// What the user should know about this run.
    pub warnings: Vec<String>,
    /// Why parts of the search were given up, which more time would not mend.
    pub doubts: Vec<String>,
}

impl<Plan> Found<Plan> {
    pub fn new(method: impl Into<String>, candidates: Vec<Candidate<Plan>>, proof: Proof) -> Self {
        Found {
            method: method.into(),
            candidates,
            proof,
            continuous: false,
            ideal_bounds: Vec::new(),
            relaxation: Vec::new(),
            warnings: Vec::new(),
            doubts: Vec::new(),
        }
    }
}
