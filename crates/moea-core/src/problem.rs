//! What an algorithm needs to know about a problem.

use rand::SeedableRng;
use serde::{Deserialize, Serialize};

/// The random generator of a run. Its stream is the same on every platform.
pub type Rng = rand_xoshiro::Xoshiro256PlusPlus;

/// The generator that a seed names.
pub fn seeded_rng(seed: u64) -> Rng {
    Rng::seed_from_u64(seed)
}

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

/// One decision variable, with inclusive bounds.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Gene {
    /// The least value.
    pub lower: f64,
    /// The greatest value.
    pub upper: f64,
    /// Whether only whole numbers are allowed.
    pub whole: bool,
}

impl Gene {
    /// A gene that takes any value from `lower` to `upper`.
    pub fn real(lower: f64, upper: f64) -> Self {
        Gene { lower, upper, whole: false }
    }

    /// A gene that takes the whole numbers from `lower` to `upper`.
    pub fn whole(lower: i64, upper: i64) -> Self {
        Gene { lower: lower as f64, upper: upper as f64, whole: true }
    }
}

/// The total violation of constraints that are each written as `excess <= 0`.
///
/// It is NaN if an excess is, so that the point is not feasible. `f64::max` would turn that NaN into 0.
///
/// ```
/// assert_eq!(moea_core::violation([-3.0, 0.5, 2.0]), 2.5);
/// assert!(moea_core::violation([-3.0, f64::NAN]).is_nan());
/// ```
#[inline]
pub fn violation(excesses: impl IntoIterator<Item = f64>) -> f64 {
    excesses.into_iter().fold(0.0, |total, excess| total + if excess <= 0.0 { 0.0 } else { excess })
}

/// A bounded vector of genes, judged on one or more objectives.
pub trait Problem: Sync {
    /// The decision variables.
    fn genes(&self) -> Vec<Gene>;

    /// The sense of each objective.
    fn senses(&self) -> Vec<Sense>;

    /// Writes the objectives in their natural sign, and returns the total constraint violation:
    /// 0 for a feasible point, and otherwise larger the further it is from feasible. [`violation`] works it out.
    ///
    /// A point is never returned if its violation is NaN, or if one of its objectives is not finite or is left
    /// unwritten. Adding to an objective writes it, as if it began at 0. Where a feasible point's objective seems
    /// unchanged, this is called once more to tell a sum of zeros from no value.
    ///
    /// The genes are within their bounds, and whole genes hold whole numbers.
    fn evaluate(&self, genes: &[f64], objectives: &mut [f64]) -> f64;

    /// Moves the genes to a neighbour that is worth trying, and returns whether it did.
    ///
    /// MOPSO evaluates the neighbour and keeps it unless the original dominates it.
    fn local_move(&self, _genes: &mut [f64], _rng: &mut Rng) -> bool {
        false
    }
}
