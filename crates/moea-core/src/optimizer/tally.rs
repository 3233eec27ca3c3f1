//! What a run has found and spent so far.

use serde::{Deserialize, Serialize};

use super::archive::Archive;
use super::outcome::{Found, Outcome, Solution};
use super::scoring::score;
use super::setup::{Setup, Shape};
use super::thinning::Thinning;
use crate::parameters::Constraints;
use crate::population::Population;
use crate::{Algorithm, Stop, Trial};

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Tally {
    pub shape: Shape,
    /// The parents, then the candidates that are recorded, then those that wait.
    pub population: Population,
    pub parents: usize,
    pub recorded: usize,
    pub evaluations: u64,
    pub generation: u64,
    /// The latest generation that made progress.
    pub progressed: u64,
    pub failures: u64,
    first_failure: Option<String>,
    pub least_violation: f64,
    least_infeasible: Option<Solution>,
    archive: Option<Archive>,
    /// Whether the solutions come from the archive, the most that there may be, and how those are chosen.
    returns_archive: bool,
    most_solutions: usize,
    thinning: Thinning,
    warnings: Vec<String>,
}

/// What an evaluation gave.
#[derive(Clone, Copy)]
pub(crate) struct Report<'a> {
    pub values: &'a [f64],
    pub violation: f64,
    pub failure: Option<&'a str>,
}

impl<'a> Report<'a> {
    #[inline]
    pub fn new(values: &'a [f64], violation: &'a Result<f64, String>) -> Self {
        let failure = violation.as_ref().err().map(String::as_str);
        Report { values, violation: *violation.as_ref().unwrap_or(&f64::NAN), failure }
    }
}

impl<'a> From<&'a Trial> for Report<'a> {
    fn from(trial: &'a Trial) -> Self {
        Report {
            values: &trial.values,
            violation: trial.violation,
            failure: trial.failure.as_deref(),
        }
    }
}

impl Tally {
    pub fn new(setup: &Setup, shape: Shape, warnings: Vec<String>) -> Self {
        let (parameters, algorithm) = (&setup.parameters, setup.parameters.algorithm());
        // Under the other rules, infeasible points can drive every feasible one out of the population.
        let returns_archive = setup.keep.is_some()
            || parameters.constraints != Constraints::Feasibility
            || matches!(algorithm, Algorithm::Random | Algorithm::Auto);
        let most_solutions = setup.keep.unwrap_or(parameters.survivors());
        let thinning = Thinning::of(algorithm, shape.senses.len());
        let mut population = Population::new(shape.genes.len(), shape.senses.len());
        population.constraint_count = shape.constraints.len() + shape.constraints.len().min(1);
        let needs_archive = returns_archive || setup.limits.stall_generations.is_some();
        Tally {
            shape,
            archive: needs_archive.then(|| Archive::new(&population, most_solutions, thinning)),
            population,
            parents: 0,
            recorded: 0,
            evaluations: 0,
            generation: 0,
            progressed: 0,
            failures: 0,
            first_failure: None,
            least_violation: f64::INFINITY,
            least_infeasible: None,
            returns_archive,
            most_solutions,
            thinning,
            warnings,
        }
    }

    /// Counts the evaluation of a candidate, and gives it its score.
    #[inline]
    pub fn record(&mut self, member: usize, report: Report) {
        let Population { dimension, constraint_count, .. } = self.population;
        let objectives = &mut self.population.objectives[member * dimension..][..dimension];
        let scored = score(&self.shape, report.values, report.violation, objectives);
        let violation = scored.filter(|_| report.failure.is_none()).unwrap_or_else(|| {
            objectives.fill(f64::MAX);
            self.failures += 1;
            let cause = report.failure.unwrap_or("a value was NaN, infinite or left unwritten");
            self.first_failure.get_or_insert_with(|| cause.to_owned());
            f64::INFINITY
        });
        (self.population.violations[member], self.population.strict_violations[member]) =
            (violation, violation);
        if let [declared @ .., other] =
            &mut self.population.constraints[member * constraint_count..][..constraint_count]
        {
            declared.copy_from_slice(&report.values[dimension..]);
            *other = report.violation;
        }
        self.evaluations += 1;
        let archived =
            self.archive.as_mut().is_some_and(|archive| archive.offer(&self.population, member));
        if archived || violation < self.least_violation {
            self.least_violation = violation;
            self.least_infeasible = (violation > 0.0)
                .then(|| Solution::of(&self.population, member, &self.shape.senses));
            self.progressed = self.generation + u64::from(self.parents > 0);
        }
    }

    pub fn found(&self) -> Found<'_> {
        let archive = self.archive.as_ref().filter(|_| self.returns_archive);
        let points = archive.map_or(&self.population, |archive| &archive.points);
        Found {
            points,
            senses: &self.shape.senses,
            most: self.most_solutions,
            thinning: self.thinning,
        }
    }

    pub fn outcome(&self, stop: Stop) -> Outcome {
        let failed = self.first_failure.as_ref().map(|cause| {
            format!(
                "{} of {} evaluations failed; the first said: {cause}",
                self.failures, self.evaluations
            )
        });
        Outcome {
            solutions: self.found().solutions(),
            least_violation: self.least_violation,
            least_infeasible: self.least_infeasible.clone(),
            evaluations: self.evaluations,
            failures: self.failures,
            generations: self.generation,
            stop,
            warnings: self.warnings.iter().cloned().chain(failed).collect(),
        }
    }
}
