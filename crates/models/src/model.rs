//! The seam between a model and everything else.

use moea_core::{Algorithm, Gene, Rng};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::picture::Picture;
use crate::sums::SumOfShares;
use crate::tables::{Reader, Refused};
use crate::task::Goal;
#[cfg(feature = "exact")]
use crate::task::{Found, Task};
use crate::{Evaluation, ModelInfo, Preset};

/// A validated, indexed instance of a model.
pub(crate) trait Model: Sized + Send + Sync + 'static {
    /// The plan as its JSON has it, with `deny_unknown_fields`. Use [`crate::tables::Name`] for
    /// names and `usize` for periods. Use `f64` for all quantities, so that the evaluator can name
    /// a fractional or negative one; whole values are written with no decimal point.
    type Plan: Serialize + DeserializeOwned + Send + Sync;

    const INFO: &'static ModelInfo;

    /// The objectives on which a limit such as 0.98 gets a warning.
    const SUMS_OF_SHARES: &'static [SumOfShares] = &[];

    /// Indexes the tables. Any mistake told to the reader refuses the instance, even after `Ok`.
    fn read(reader: &Reader) -> Result<Self, Refused>;

    /// The settings and tables of a feasible instance, as a JSON object without `format` and `model`.
    /// `size` is within `INFO.dimensions`. The error says why the numbers do not go together.
    fn generate(size: &[usize], rng: &mut Rng) -> Result<serde_json::Value, String>;

    /// The named instances, shaped as by `generate`, in a text file of the field's own format.
    /// `None` if the text is in no such format; the error is a line number and a cause.
    fn import(_text: &str) -> Option<Result<Vec<Imported>, (usize, String)>> {
        None
    }

    /// The one judge. It shares no logic with the formulation or the decoder.
    fn evaluate(&self, plan: &Self::Plan) -> Evaluation;

    /// What to draw for a feasible plan.
    fn pictures(&self, plan: &Self::Plan) -> Vec<Picture>;

    /// The genes on which every algorithm searches. The decoder may steer by the goal.
    fn encoding(&self, goal: &Goal, preset: Preset) -> impl Encoding<Plan = Self::Plan>;

    /// How to run an algorithm on this instance. Any algorithm must work with either preset.
    fn tuning(&self, algorithm: Algorithm, preset: Preset) -> Tuning;

    /// The exact method: by default to a gap of zero, with no deadline.
    #[cfg(feature = "exact")]
    fn exact(&self, task: &Task) -> Found<Self::Plan>;

    /// The best that is known for this model and size.
    #[cfg(feature = "exact")]
    fn auto(&self, task: &Task) -> Found<Self::Plan>;

    /// The whole model with its objectives in `INFO`'s order, or why it has no such form.
    #[cfg(feature = "exact")]
    fn milp(&self) -> Result<moea_exact::Milp, String>;

    /// What cannot be met and by how much, a sentence each, within the task's deadline.
    /// Called when no plan was found; empty if the instance itself is feasible or that is not known.
    #[cfg(feature = "exact")]
    fn shortfalls(&self, task: &Task) -> Vec<String>;
}

/// The name of an instance in another format's file, and its settings and tables.
pub(crate) type Imported = (String, serde_json::Value);

/// A bounded vector of genes, and a decoder that builds a feasible plan wherever it can.
pub(crate) trait Encoding: Sync {
    type Plan;

    /// At least one gene.
    fn genes(&self) -> Vec<Gene>;

    /// Writes every objective of the model in its natural sign, and returns how far the decoded
    /// plan is from feasible (0 if it is). The goal's limits are applied by the caller.
    fn score(&self, genes: &[f64], objectives: &mut [f64]) -> f64;

    /// The plan that `score` scored.
    fn decode(&self, genes: &[f64]) -> Self::Plan;

    /// The model's own move for MOPSO's local search; see [`moea_core::Problem::local_move`].
    fn local_move(&self, _genes: &mut [f64], _rng: &mut Rng) -> bool {
        false
    }
}

/// An algorithm's settings for one model.
#[derive(Clone, Debug)]
pub(crate) struct Tuning {
    /// The budget when the user gives neither a budget nor a time limit.
    pub evaluations: u64,
    /// Stop after this many generations without progress.
    pub stall_generations: Option<u64>,
    /// Names and values for [`moea_core::Parameters::set`], in order.
    pub parameters: Vec<(&'static str, String)>,
}

impl Tuning {
    /// The algorithm's own defaults, with a budget.
    pub fn new(evaluations: u64) -> Self {
        Tuning { evaluations, stall_generations: None, parameters: Vec::new() }
    }

    pub fn with(mut self, name: &'static str, value: impl ToString) -> Self {
        self.parameters.push((name, value.to_string()));
        self
    }
}
