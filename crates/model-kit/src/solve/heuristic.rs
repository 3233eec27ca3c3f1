//! Runs an evolutionary algorithm on a model's encoding.

use std::ops::ControlFlow;
use std::time::Duration;

use indexmap::IndexMap;
use moea_core::{Algorithm, Parameters, Problem, Runner, Stop, random_point, seeded_rng};
use moea_tables::{Error, figure};
use rayon::prelude::*;

use super::encoded::{Aimed, Scored};
use crate::{
    Candidate, Encoding, Found, Points, Progress, Proof, Request, Task, Tuning, Violation, time_of,
};

/// The points returned by default, unless the population is larger.
const USUAL_POINTS: usize = 100;

/// How an algorithm was set up, and how far it ran.
pub(super) struct Run {
    pub parameters: IndexMap<String, String>,
    pub budget: Option<u64>,
    pub evaluations: u64,
    pub points: usize,
    pub stop: Stop,
}

impl Run {
    pub fn used_its_budget(&self) -> bool {
        self.budget.is_some_and(|budget| self.evaluations >= budget)
    }
}

/// `missed` gives what the evaluator has against a plan.
pub(super) fn search<Plan: Send>(
    encoding: &dyn Encoding<Plan = Plan>,
    algorithm: Algorithm,
    tuning: Tuning,
    request: &Request,
    task: &Task,
    missed: &dyn Fn(&Plan) -> Vec<Violation>,
) -> Result<(Found<Plan>, Run), Error> {
    let scored = Scored { encoding, senses: &task.goal.senses };
    let problem = Aimed { whole: encoding.as_problem().unwrap_or(&scored), goal: &task.goal };
    let (mut outcome, run) = evolve(&problem, algorithm, tuning, request, task)?;
    let decode = |solution: &moea_core::Solution| Candidate {
        plan: encoding.decode(&solution.genes),
        bound: None,
    };
    let mut found = Found::new(
        algorithm.title(),
        outcome.solutions.par_iter().map(decode).collect(),
        Proof::Partial,
    );
    if outcome.solutions.is_empty() {
        let nearest = outcome.least_infeasible.as_ref().and_then(|nearest| {
            match missed(&encoding.decode(&nearest.genes)).first() {
                Some(violation) => Some(format!("; the nearest breaks {violation}")),
                None => (task.goal.limits.iter().any(Option::is_some))
                    .then(|| "; the nearest breaks only a limit".into()),
            }
        });
        found.warnings.push(format!(
            "{} found no feasible plan in {} evaluations{}",
            algorithm.title(),
            figure(outcome.evaluations as f64),
            nearest.unwrap_or_default()
        ));
    }
    found.warnings.append(&mut outcome.warnings);
    Ok((found, run))
}

/// Not generic, so that the algorithms are compiled once and not for every model.
fn evolve(
    problem: &dyn Problem,
    algorithm: Algorithm,
    tuning: Tuning,
    request: &Request,
    task: &Task,
) -> Result<(moea_core::Outcome, Run), Error> {
    let refused = |error: moea_core::Error| Error::Request(error.to_string());
    let mut parameters = Parameters::new(algorithm);
    let preset = tuning.parameters.iter().map(|(name, value)| (*name, value));
    for (name, value) in
        preset.chain(request.parameters.iter().map(|(name, value)| (name.as_str(), value)))
    {
        parameters.set(name, value).map_err(refused)?;
    }
    let entries =
        parameters.entries().into_iter().map(|(name, value)| (name.to_owned(), value)).collect();
    let points = match request.points {
        Some(Points::AtMost(count)) => count,
        Some(Points::All) => 10 * Points::DENSE,
        None => parameters.population().max(USUAL_POINTS),
    };
    let budget = request.evaluations.or(request.time_limit.is_none().then_some(tuning.evaluations));
    let mut runner = Runner::new(parameters).seed(task.seed).keep(points);
    if let Some(budget) = budget {
        runner = runner.evaluations(budget);
    }
    if task.deadline.is_some() {
        let values = &mut vec![0.0; task.goal.optimised.len() + problem.constraints().len()];
        let rng = &mut seeded_rng(task.seed);
        let genes = random_point(problem, rng).map_err(refused)?;
        let evaluation = time_of(|| problem.try_evaluate(&genes, values).is_ok());
        let left = task.keeping_back(points.min(USUAL_POINTS), evaluation).0.remaining();
        runner = runner.time_limit(left.unwrap_or_default().max(Duration::from_millis(1)));
    }
    if let (Some(generations), None) = (tuning.stall_generations, request.evaluations) {
        runner = runner.stall_generations(generations);
    }
    let allowed = task.remaining();
    let observe = |progress: &moea_core::Progress| {
        if let Some(observer) = &request.observer {
            let by_budget =
                budget.map_or(0.0, |budget| progress.evaluations as f64 / budget as f64);
            let by_time = allowed.map_or(0.0, |allowed| progress.elapsed.div_duration_f64(allowed));
            observer(&Progress {
                share: by_budget.max(by_time).min(1.0),
                evaluations: progress.evaluations,
                front: &|| progress.front(),
            });
        }
        if task.is_over() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    let outcome = runner.observer(observe).run(problem).map_err(refused)?;
    let run = Run {
        parameters: entries,
        budget,
        evaluations: outcome.evaluations,
        points,
        stop: outcome.stop,
    };
    Ok((outcome, run))
}
