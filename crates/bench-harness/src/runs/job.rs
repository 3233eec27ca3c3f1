//! One run: what is asked, and what is kept of the answer.

use std::collections::BTreeMap;
use std::error::Error;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use moea_core::spread_subset;
use moea_metrics::Front;
use moea_models::{Objective, Progress, Request, Solution, SolveResult, Status};
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use super::machine::{BUILD, MACHINE};
use crate::experiment::{Assignments, Case, Scalar};
use crate::files::{self, FORMAT};

const VERSION: &str = env!("CARGO_PKG_VERSION");

/// Part of every key. The first release had its version here, and its runs are found only while this stays as it is.
const KEY_SALT: &str = "0.1.0";

/// The shares of its budget at which an algorithm's front is noted.
const CHECKPOINTS: [f64; 8] = [0.0, 0.02, 0.05, 0.1, 0.2, 0.35, 0.5, 0.75];

/// Everything but the instance and the program that decides a run's outcome.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Settings {
    pub method: String,
    pub preset: String,
    pub parameters: Assignments,
    pub objectives: Vec<String>,
    pub limits: BTreeMap<String, f64>,
    pub points: Option<Scalar>,
    pub gap: Option<f64>,
    pub evaluations: Option<u64>,
    pub time_limit: Option<f64>,
    /// Settings of the instance that the method is made to believe.
    pub assume: Assignments,
    /// The objectives that a plan made under `assume` is then held to.
    pub keep: Vec<String>,
    pub seed: u64,
}

/// A run that is to be made.
pub(crate) struct Job<'a> {
    case: &'a Case,
    method: &'a str,
    pub settings: Settings,
    /// A digest of the instance and the settings, which names the run's file in every version.
    pub key: String,
}

/// A run's file: its front with no plans.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Run {
    pub format: u32,
    pub version: String,
    /// A digest of the executable, since its code can change while its version does not.
    pub build: String,
    pub machine: String,
    pub model: String,
    pub instance: String,
    pub instance_hash: String,
    pub settings: Settings,
    /// Every parameter of an evolutionary algorithm, the preset's included.
    pub parameters: BTreeMap<String, String>,
    pub objectives: Vec<Objective>,
    pub status: Status,
    pub complete: bool,
    pub segments: bool,
    pub stop: String,
    pub seconds: f64,
    pub evaluations: Option<u64>,
    pub points: Vec<Vec<f64>>,
    pub gaps: Vec<Option<f64>>,
    pub relaxation: Vec<Vec<f64>>,
    /// The first plan's objectives, their breakdown, and the numbers at the top level of its JSON.
    pub first: BTreeMap<String, f64>,
    /// The front on the way, each with the evaluations used until then.
    pub history: Vec<Snapshot>,
}

type Snapshot = (u64, Vec<Vec<f64>>);

impl Run {
    /// Whether the running executable made it.
    pub fn is_of_this_build(&self) -> bool {
        self.version == VERSION && self.build == *BUILD
    }

    /// Points in this run's objectives.
    pub fn front_of(&self, points: &[Vec<f64>]) -> moea_metrics::Result<Front> {
        let senses: Vec<_> = self.objectives.iter().map(|objective| objective.sense).collect();
        Front::new(&senses, points)
    }

    /// The largest gap, if every plan has one.
    pub fn worst_gap(&self) -> Option<f64> {
        self.gaps.iter().copied().collect::<Option<Vec<_>>>()?.into_iter().reduce(f64::max)
    }
}

impl<'a> Job<'a> {
    pub fn new(case: &'a Case, method: &'a str, settings: Settings) -> Self {
        let identity = serde_json::json!([FORMAT, KEY_SALT, case.instance.hash(), settings]);
        Job { case, method, settings, key: files::digest(identity.to_string().as_bytes()) }
    }

    pub fn name(&self) -> String {
        format!("{} on {}, seed {}", self.method, self.case.label, self.settings.seed)
    }

    /// Solves on one thread, so that times compare whatever else runs beside it.
    pub fn execute(&self) -> Result<Run, Box<dyn Error>> {
        let mut request = self.request()?;
        let history = Arc::new(Mutex::new(Vec::new()));
        let shared = history.clone();
        request.observer = Some(Arc::new(move |progress: &Progress| {
            note(&mut shared.lock().unwrap_or_else(PoisonError::into_inner), progress);
        }));
        let result = if self.settings.assume.is_empty() {
            self.case.instance.solve(&request)?
        } else {
            self.solve_misinformed()?
        };
        let most = result.settings.points.unwrap_or(usize::MAX);
        let history = history.lock().unwrap_or_else(PoisonError::into_inner);
        let run = Run {
            format: FORMAT,
            version: VERSION.into(),
            build: BUILD.clone(),
            machine: MACHINE.clone(),
            model: result.model.clone(),
            instance: self.case.instance.name().into(),
            instance_hash: self.case.instance.hash().into(),
            settings: self.settings.clone(),
            status: result.status,
            complete: result.complete,
            segments: result.segments,
            seconds: result.seconds,
            evaluations: result.evaluations,
            points: result.points(),
            gaps: result.solutions.iter().map(|solution| solution.gap).collect(),
            first: result.solutions.first().map(figures).unwrap_or_default(),
            parameters: result.settings.parameters.into_iter().collect(),
            history: history.iter().map(|(_, (at, front))| (*at, thinned(front, most))).collect(),
            relaxation: result.relaxation,
            objectives: result.objectives,
            stop: result.stop,
        };
        run.front_of(&run.points)?;
        Ok(run)
    }

    /// Plans under the assumed settings, and judges the plans under the true ones. With `keep`, the
    /// first plan only sets limits, within which the true instance is solved.
    fn solve_misinformed(&self) -> Result<SolveResult, Box<dyn Error>> {
        let (truth, mut request) = (&self.case.instance, self.request()?);
        let mut result = self.case.with_settings(&self.settings.assume)?.solve(&request)?;
        let mut judged = Vec::new();
        for mut solution in std::mem::take(&mut result.solutions) {
            let evaluation = truth.evaluate(&solution.plan)?;
            if evaluation.is_feasible() {
                let values = solution.objectives.values_mut().zip(evaluation.objectives);
                values.for_each(|(assumed, value)| *assumed = value);
                solution.breakdown = evaluation.breakdown.into_iter().collect();
                solution.gap = None;
                judged.push(solution);
            }
        }
        if let Some(first) = judged.first().filter(|_| !self.settings.keep.is_empty()) {
            let kept = self.settings.keep.iter().map(|name| (name.clone(), first.objectives[name]));
            request.limits.retain(|(name, _)| !self.settings.keep.contains(name));
            request.limits.extend(kept);
            let mut held = truth.solve(&request)?;
            held.seconds += result.seconds;
            return Ok(held);
        }
        result.status = if judged.is_empty() { Status::Unknown } else { Status::Feasible };
        (result.complete, result.segments, result.solutions) = (false, false, judged);
        result.relaxation.clear();
        Ok(result)
    }

    fn request(&self) -> Result<Request, moea_models::Error> {
        let settings = self.settings.clone();
        let mut request = Request::new(settings.method.parse()?);
        request.preset = settings.preset.parse()?;
        request.parameters =
            settings.parameters.into_iter().map(|(name, value)| (name, value.0)).collect();
        request.objectives = settings.objectives;
        request.limits = settings.limits.into_iter().collect();
        request.points = settings.points.map(|points| points.0.parse()).transpose()?;
        request.gap = settings.gap;
        request.evaluations = settings.evaluations;
        request.time_limit = settings.time_limit.map(Duration::from_secs_f64);
        request.seed = settings.seed;
        request.threads = Some(1);
        Ok(request)
    }
}

fn figures(solution: &Solution) -> BTreeMap<String, f64> {
    let fields: BTreeMap<String, &RawValue> =
        serde_json::from_str(solution.plan.json()).unwrap_or_default();
    let numbers =
        fields.into_iter().filter_map(|(name, text)| Some((name, text.get().parse::<f64>().ok()?)));
    let named = solution.breakdown.clone().into_iter().chain(solution.objectives.clone());
    numbers.chain(named).filter(|(_, value)| value.is_finite()).collect()
}

/// Notes the front, with the number of checkpoints passed, if a new one has been passed.
fn note(history: &mut Vec<(usize, Snapshot)>, progress: &Progress) {
    let passed = CHECKPOINTS.partition_point(|&share| share <= progress.share);
    if progress.evaluations > 0 && history.last().is_none_or(|(before, _)| *before < passed) {
        history.push((passed, (progress.evaluations, progress.front())));
    }
}

/// As many points as the final front may have, so that the two compare.
fn thinned(front: &[Vec<f64>], most: usize) -> Vec<Vec<f64>> {
    if front.len() <= most {
        return front.to_vec();
    }
    let kept = spread_subset(&front.concat(), front[0].len(), most);
    kept.into_iter().map(|index| front[index].clone()).collect()
}
