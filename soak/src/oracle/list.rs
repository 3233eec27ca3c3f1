//! Complete enumeration.

use serde_json::Value;

use super::{Answer, HalfSpace, Oracle, Witness, dot, least_size};
use crate::number::{Exact, float};

/// Every feasible plan of an instance, or at least those that no other dominates.
pub struct PlanList<P> {
    plans: Vec<(Vec<f64>, P)>,
    write: Box<dyn Fn(&P) -> Value>,
}

impl<P> PlanList<P> {
    /// An empty list. `write` gives a plan its model's JSON shape.
    pub fn new(write: impl Fn(&P) -> Value + 'static) -> Self {
        PlanList { plans: Vec::new(), write: Box::new(write) }
    }

    /// Adds a plan, with each of the model's objectives in its natural sign.
    pub fn push(&mut self, objectives: &[Exact], plan: P) {
        self.plans.push((objectives.iter().map(float).collect(), plan));
    }
}

impl<P> Oracle for PlanList<P> {
    fn minimise(&self, weights: &[f64], region: &[HalfSpace]) -> Answer {
        let best = self
            .plans
            .iter()
            .filter(|(values, _)| {
                region.iter().all(|half| dot(&half.weights, values) <= half.most + half.slack)
            })
            .min_by(|a, b| dot(weights, &a.0).total_cmp(&dot(weights, &b.0)));
        let witness = best.map(|(values, plan)| Witness {
            plan: (self.write)(plan),
            objectives: values.clone(),
            sizes: values.iter().map(|value| value.abs()).collect(),
        });
        Answer { witness, ..Answer::default() }
    }

    fn grain(&self, objective: usize) -> f64 {
        least_size(self.plans.iter().map(|(values, _)| values[objective]))
    }
}
