//! A candidate on its way to an evaluation and back.

use serde::{Deserialize, Deserializer, Serialize, Serializer};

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
    #[serde(serialize_with = "write_values", deserialize_with = "read_values")]
    pub values: Vec<f64>,
    /// The total violation of constraints that are not declared. It begins as 0.
    pub violation: f64,
    /// Why the evaluation failed, if it did.
    pub failure: Option<String>,
}

/// JSON has no NaN, so a blank value is written as none.
fn write_values<S: Serializer>(values: &[f64], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(values.iter().map(|value| value.is_finite().then_some(value)))
}

fn read_values<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<f64>, D::Error> {
    let values = Vec::<Option<f64>>::deserialize(deserializer)?;
    Ok(values.into_iter().map(|value| value.unwrap_or(f64::NAN)).collect())
}
