//! What an algorithm needs to know about a problem.

use serde::{Deserialize, Serialize};

use crate::{Constraint, Failure, Gene, Rng, Trial};

/// Whether less or more of an objective is better.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Sense {
    /// Less is better.
    Min,
    /// More is better.
    Max,
}

impl Sense {
    /// The value on a scale where less is better. Applying it twice gives the value back.
    #[inline]
    pub fn minimised(self, value: f64) -> f64 {
        match self {
            Sense::Min => value,
            Sense::Max => -value,
        }
    }
}

/// A bounded vector of genes, judged on one or more objectives.
pub trait Problem: Sync {
    /// The decision variables.
    fn genes(&self) -> Vec<Gene>;

    /// The sense of each objective.
    fn senses(&self) -> Vec<Sense>;

    /// Writes the objectives in their natural sign, and after them the value of each of the
    /// [`constraints`](Self::constraints). Returns the total violation of any other constraints: 0 for a feasible
    /// point, and otherwise larger the further it is from feasible. [`violation`](crate::violation) works it out.
    ///
    /// A point is never returned if its violation is NaN, or if one of its values is not finite or is left
    /// unwritten. Adding to a value writes it, as if it began at 0. Where a feasible point's value seems
    /// unchanged, this is called once more to tell a sum of zeros from no value.
    ///
    /// The genes are within their bounds, whole genes hold whole numbers, and each permutation is one.
    fn evaluate(&self, genes: &[f64], objectives: &mut [f64]) -> f64;

    /// Constraints whose values [`evaluate`](Self::evaluate) writes one by one. Unlike the parts of a total
    /// violation, they weigh the same in the search whatever their units, and each solution lists their values.
    fn constraints(&self) -> Vec<Constraint> {
        Vec::new()
    }

    /// [`evaluate`](Self::evaluate) for a problem that can fail and say why. This is what a run calls.
    ///
    /// # Errors
    /// If the point has no values. The run counts the failure, ranks the point last, and goes on until its
    /// [`failure_limit`](crate::Runner::failure_limit).
    fn try_evaluate(&self, genes: &[f64], values: &mut [f64]) -> Result<f64, Failure> {
        Ok(self.evaluate(genes, values))
    }

    /// The most points that [`evaluate_batch`](Self::evaluate_batch) takes at once: `usize::MAX` for whole
    /// generations. At 1, a run does not call it, and shares single points out to its threads.
    fn batch_size(&self) -> usize {
        1
    }

    /// Fills in several trials at once, if [`batch_size`](Self::batch_size) is above 1. Their genes must stay.
    /// By default each is evaluated in turn, with values that begin at 0.
    ///
    /// # Errors
    /// If none of them can be evaluated. Each then counts as a failure.
    fn evaluate_batch(&self, trials: &mut [Trial]) -> Result<(), Failure> {
        for trial in trials {
            trial.values.fill(0.0);
            match self.try_evaluate(&trial.genes, &mut trial.values) {
                Ok(violation) => trial.violation = violation,
                Err(failure) => trial.failure = Some(failure.to_string()),
            }
        }
        Ok(())
    }

    /// Changes a candidate before it is evaluated, usually to make it feasible, and returns whether it may have.
    /// The search goes on from the changed genes, each of which is first set to the nearest value that it can take.
    fn repair(&self, _genes: &mut [f64], _rng: &mut Rng) -> bool {
        false
    }

    /// Moves the genes to a neighbour that is worth trying, and returns whether it did.
    ///
    /// MOPSO evaluates the neighbour and keeps it unless the original dominates it.
    fn local_move(&self, _genes: &mut [f64], _rng: &mut Rng) -> bool {
        false
    }
}
