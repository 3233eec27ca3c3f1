//! The plans that keep an instance's constraints exactly.
//!
//! A [`PlanList`] holds them all. A [`Program`] describes them by linear constraints. A `Vec` of
//! oracles is the union of their plans.

mod linear;
mod list;
mod program;
mod simplex;

use serde_json::Value;

pub use linear::Linear;
pub use list::PlanList;
pub use program::{Column, Program};

/// The plans for which a weighted sum of the objectives, in their natural sign, is at most `most`.
#[derive(Clone, Debug)]
pub struct HalfSpace {
    /// A weight for each of the model's objectives.
    pub weights: Vec<f64>,
    /// The greatest sum.
    pub most: f64,
    /// How far the sum may pass `most` where a plan's discrete choices leave no other way. It allows
    /// for rounding, so real columns do not get to trade it for a gain in another objective.
    pub slack: f64,
}

/// The weighted sum of some values.
pub fn dot(weights: &[f64], values: &[f64]) -> f64 {
    weights.iter().zip(values).map(|(weight, value)| weight * value).sum()
}

/// A plan that keeps every constraint exactly.
#[derive(Clone, Debug)]
pub struct Witness {
    /// The plan, in its model's JSON shape.
    pub plan: Value,
    /// Each objective's value, in its natural sign.
    pub objectives: Vec<f64>,
    /// For each objective, the sum of the absolute values of its terms, which sets its rounding error.
    pub sizes: Vec<f64>,
}

/// The outcome of a search.
#[derive(Clone, Debug, Default)]
pub struct Answer {
    /// The best plan found, or any plan if the sum is unbounded.
    pub witness: Option<Witness>,
    /// Whether there are plans with ever smaller sums.
    pub unbounded: bool,
    /// Whether the search was given up, so that there may be a better plan.
    pub cut_short: bool,
}

/// Knows the plans of one instance.
pub trait Oracle {
    /// The plan in all the half-spaces with the least weighted sum of the objectives.
    fn minimise(&self, weights: &[f64], region: &[HalfSpace]) -> Answer;

    /// The least size, other than 0, of a term of this objective; infinite if there is none.
    fn grain(&self, objective: usize) -> f64;
}

impl<O: Oracle> Oracle for Vec<O> {
    fn minimise(&self, weights: &[f64], region: &[HalfSpace]) -> Answer {
        let mut all = Answer::default();
        for answer in self.iter().map(|part| part.minimise(weights, region)) {
            all.unbounded |= answer.unbounded;
            all.cut_short |= answer.cut_short;
            all.witness =
                all.witness.into_iter().chain(answer.witness).min_by(|a, b| {
                    dot(weights, &a.objectives).total_cmp(&dot(weights, &b.objectives))
                });
        }
        all
    }

    fn grain(&self, objective: usize) -> f64 {
        self.iter().map(|part| part.grain(objective)).fold(f64::INFINITY, f64::min)
    }
}

fn least_size(values: impl Iterator<Item = f64>) -> f64 {
    values.map(f64::abs).filter(|size| *size > 0.0).fold(f64::INFINITY, f64::min)
}
