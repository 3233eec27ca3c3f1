//! A candidate on its way to an evaluation and back.

use serde::{Deserialize, Serialize};

/// Why an evaluation gave no values. `?` converts any error to it, and `.into()` any text.
pub type Failure = Box<dyn std::error::Error + Send + Sync>;

/// A candidate, with room for what its evaluation gives.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Trial {
    /// The number of candidates before it in the run.
    pub number: u64,
    /// The value of each gene.
    pub genes: Vec<f64>,
    /// The objectives in their natural sign, and then the value of each declared constraint. They begin as NaN.
    pub values: Vec<f64>,
    /// The total violation of constraints that are not declared. It begins as 0.
    pub violation: f64,
    /// Why the evaluation failed, if it did.
    pub failure: Option<String>,
}
