//! An instance with its model's types erased, and the choice of what solves it.

use std::sync::Arc;

use moea_core::Algorithm;
use moea_tables::{Error, json_error};

use super::front::{Judged, judge_front, verdict};
use super::heuristic::{self, Run};
use super::outcome::Plan;
use crate::{Evaluation, Found, Method, Model, ModelInfo, Objective, Request, Task};

/// An instance of any model. Its plans can only be had through its evaluator.
#[derive(Clone)]
pub struct Solvable {
    info: Arc<ModelInfo>,
    objectives: Vec<Objective>,
    pub(super) is_function: bool,
    pub(super) model: Arc<dyn Erased>,
}

impl Solvable {
    /// An instance that is already in hand.
    pub fn new<M: Model>(model: M) -> Self {
        Solvable::of(Arc::new(M::info()), model)
    }

    pub(crate) fn of(info: Arc<ModelInfo>, model: impl Model) -> Self {
        Solvable {
            info,
            objectives: model.objectives(),
            is_function: false,
            model: Arc::new(model),
        }
    }

    /// Marks a function, on which `auto` is an evolutionary algorithm like any other.
    pub(crate) fn into_function(self) -> Self {
        Solvable { is_function: true, ..self }
    }

    /// Its model.
    pub fn info(&self) -> &ModelInfo {
        &self.info
    }

    /// All of its objectives.
    pub fn objectives(&self) -> &[Objective] {
        &self.objectives
    }

    /// Judges a plan. The error is for JSON that does not have a plan's shape, and names `place`.
    pub fn evaluate(&self, plan: &Plan, place: &str) -> Result<Evaluation, Error> {
        self.model.judge(plan, self.objectives.len()).map_err(|error| json_error(place, &error))
    }

    /// See [`Model::fingerprint`].
    pub fn fingerprint(&self) -> Vec<u8> {
        self.model.fingerprint()
    }

    /// See [`Model::milp`].
    #[cfg(feature = "exact")]
    pub fn milp(&self) -> Result<moea_exact::Milp, String> {
        self.model.milp()
    }
}

/// What was found and judged, with the algorithm's run if it was an evolutionary one.
pub(super) type Searched = (Found<Judged>, Option<Run>);

pub(super) trait Erased: Send + Sync {
    fn judge(&self, plan: &Plan, objectives: usize) -> serde_json::Result<Evaluation>;

    /// Runs the request's method, and judges what it finds.
    fn search(&self, of: &Solvable, request: &Request, task: &Task) -> Result<Searched, Error>;

    fn fingerprint(&self) -> Vec<u8>;

    #[cfg(feature = "exact")]
    fn milp(&self) -> Result<moea_exact::Milp, String>;

    #[cfg(feature = "exact")]
    fn shortfalls(&self, task: &Task) -> Vec<String>;
}

impl<M: Model> Erased for M {
    fn judge(&self, plan: &Plan, objectives: usize) -> serde_json::Result<Evaluation> {
        Ok(verdict(self, &serde_json::from_str(plan.json())?, objectives))
    }

    fn search(&self, of: &Solvable, request: &Request, task: &Task) -> Result<Searched, Error> {
        let method = request.method;
        let algorithm = match method {
            Method::Heuristic(algorithm) => algorithm,
            _ => match prove(self, method, task) {
                Some(found) => return Ok((judge_front(self, found, task), None)),
                None if method == Method::Auto => Algorithm::Auto,
                None => return Err(lacking(of, method)),
            },
        };
        let encoding =
            self.encoding(&task.goal, request.preset).ok_or_else(|| lacking(of, method))?;
        let tuning = self.tuning(algorithm, request.preset);
        let missed = |plan: &M::Plan| verdict(self, plan, of.objectives.len()).violations;
        let (found, run) =
            heuristic::search(&*encoding, algorithm, tuning, request, task, &missed)?;
        Ok((judge_front(self, found, task), Some(run)))
    }

    fn fingerprint(&self) -> Vec<u8> {
        Model::fingerprint(self)
    }

    #[cfg(feature = "exact")]
    fn milp(&self) -> Result<moea_exact::Milp, String> {
        Model::milp(self)
    }

    #[cfg(feature = "exact")]
    fn shortfalls(&self, task: &Task) -> Vec<String> {
        Model::shortfalls(self, task)
    }
}

/// The answer of the model's own solver, or else that of the general engine on its formulation.
fn prove<M: Model>(model: &M, method: Method, task: &Task) -> Option<Found<M::Plan>> {
    let found = model.solve(method, task);
    #[cfg(feature = "exact")]
    let found = found.or_else(|| Some(model.formulation()?.solve(&model.objectives(), task)));
    found
}

fn lacking(instance: &Solvable, method: Method) -> Error {
    let (part, advice) = match method {
        Method::Heuristic(_) => ("an encoding", "; use the method `exact` or `auto`"),
        Method::Exact if cfg!(feature = "exact") => {
            ("a formulation", "; use `auto` or an evolutionary algorithm")
        }
        Method::Exact => {
            return Error::Request("the method `exact` needs the feature `exact`".into());
        }
        Method::Auto => ("an encoding or a formulation", ""),
    };
    let model = instance.info.name;
    Error::Request(format!(
        "the method `{method}` needs {part}, and the model `{model}` has none{advice}"
    ))
}
