//! How the evolutionary algorithms see a model.

use moea_core::{Algorithm, Gene, Problem, Rng};

/// A bounded vector of genes, and a decoder that builds a feasible plan wherever it can.
pub trait Encoding: Sync {
    /// The model's plan.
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

    /// Changes a candidate's genes before they are scored; see [`moea_core::Problem::repair`].
    fn repair(&self, _genes: &mut [f64], _rng: &mut Rng) -> bool {
        false
    }

    /// The same genes and objectives as a problem, for an encoding that has declared constraints, batches, or
    /// evaluations that can fail. The search then calls that problem alone.
    fn as_problem(&self) -> Option<&dyn Problem> {
        None
    }
}

/// An algorithm's settings for one model.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Tuning {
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

    /// A population, with the budget for its start and this many generations.
    pub fn generations(population: u64, generations: u64) -> Self {
        Tuning::new(population * (generations + 1)).with("population", population)
    }

    /// Sets a parameter.
    pub fn with(mut self, name: &'static str, value: impl ToString) -> Self {
        self.parameters.push((name, value.to_string()));
        self
    }

    /// Sets the crossover and the mutation, each with its rate, if the algorithm is a genetic one.
    pub fn with_operators(
        self,
        algorithm: Algorithm,
        [crossover, mutation]: [(&str, f64); 2],
    ) -> Self {
        use Algorithm::{Moead, Nrga, Nsga2, Nsga3, SmsEmoa, Spea2};
        if !matches!(algorithm, Nsga2 | Nrga | Spea2 | Nsga3 | Moead | SmsEmoa) {
            return self;
        }
        self.with("crossover", crossover.0)
            .with("crossover_rate", crossover.1)
            .with("mutation", mutation.0)
            .with("mutation_rate", mutation.1)
    }
}
