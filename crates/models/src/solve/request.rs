//! What a user asks of a solve.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use moea_core::Algorithm;

use crate::task::Goal;
use crate::text::{figure, quoted, unknown};
use crate::{Error, Objective};

/// How to look for plans.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// The best that is known for the model and its size: by default 50 points, each within 0.1%, in at most 60 s.
    #[default]
    Auto,
    /// The model's exact method: by default to a gap of zero, with no time limit.
    Exact,
    /// An evolutionary algorithm on the model's encoding. It proves nothing.
    Heuristic(Algorithm),
}

impl Method {
    /// Every method.
    pub fn all() -> impl Iterator<Item = Method> {
        [Method::Auto, Method::Exact]
            .into_iter()
            .chain(Algorithm::ALL.iter().copied().map(Method::Heuristic))
    }

    /// The name on the command line and in results.
    pub fn name(self) -> &'static str {
        match self {
            Method::Auto => "auto",
            Method::Exact => "exact",
            Method::Heuristic(algorithm) => algorithm.name(),
        }
    }
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Method {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Method::all()
            .find(|method| method.name() == name)
            .ok_or_else(|| Error::Request(unknown("method", name, Method::all().map(Method::name))))
    }
}

/// Where an evolutionary algorithm's operators and parameters come from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Preset {
    /// What works best on the model.
    #[default]
    Default,
    /// What the model's paper used.
    Paper,
}

impl fmt::Display for Preset {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(if *self == Preset::Paper { "paper" } else { "default" })
    }
}

impl FromStr for Preset {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        match name {
            "default" => Ok(Preset::Default),
            "paper" => Ok(Preset::Paper),
            _ => Err(Error::Request(format!(
                "a preset is `default` or `paper`, not {}",
                quoted(name)
            ))),
        }
    }
}

/// How many points of the front to return.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Points {
    /// The complete front, or a dense sample where it may be more than a list of points.
    All,
    /// At most this many, spread along the front.
    AtMost(usize),
}

impl Points {
    /// The points that `All` gives of a front that may be more than a list of points.
    pub(crate) const DENSE: usize = 200;

    /// The size of a sample of a front that may be more than a list of points.
    pub(crate) fn sample_size(self) -> usize {
        match self {
            Points::All => Points::DENSE,
            Points::AtMost(count) => count,
        }
    }
}

impl FromStr for Points {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        match (text, text.parse()) {
            ("all", _) => Ok(Points::All),
            (_, Ok(count)) => Ok(Points::AtMost(count)),
            _ => Err(Error::Request(format!(
                "points is a whole number or `all`, not {}",
                quoted(text)
            ))),
        }
    }
}

/// How far a solve has come.
#[non_exhaustive]
pub struct Progress<'a> {
    /// The share of the work that is done, from 0 to 1, as far as that can be told.
    pub share: f64,
    /// The evaluations that an evolutionary algorithm has used; 0 for other methods.
    pub evaluations: u64,
    pub(crate) front: &'a dyn Fn() -> Vec<Vec<f64>>,
}

impl Progress<'_> {
    /// An evolutionary algorithm's feasible front so far, in the optimised objectives; empty for other methods.
    pub fn front(&self) -> Vec<Vec<f64>> {
        (self.front)()
    }
}

/// Hears of a solve's progress, on any thread.
type Observer = Arc<dyn Fn(&Progress) + Send + Sync>;

/// What to solve for, and how. Start from [`Request::new`], and set the fields that matter.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Request {
    /// How to look for plans.
    pub method: Method,
    /// For an evolutionary algorithm: where its parameters come from.
    pub preset: Preset,
    /// For an evolutionary algorithm: names and values that override the preset's.
    pub parameters: Vec<(String, String)>,
    /// The objectives to optimise; empty for the model's usual ones.
    pub objectives: Vec<String>,
    /// Objectives, each with a value that it must be no worse than.
    pub limits: Vec<(String, f64)>,
    /// By default 50 for `auto` and `exact`, and an evolutionary algorithm's population, but at least 100.
    pub points: Option<Points>,
    /// The relative gap at which a point is good enough.
    pub gap: Option<f64>,
    /// For an evolutionary algorithm: its budget. With a time limit and no budget, it uses the whole time.
    pub evaluations: Option<u64>,
    /// The time for the whole solve.
    pub time_limit: Option<Duration>,
    /// When the time limit began, if before the call: so that it covers reading the instance too.
    pub started: Option<Instant>,
    /// The seed of every random choice.
    pub seed: u64,
    /// The number of threads; by default, the current rayon pool is used.
    pub threads: Option<usize>,
    /// Set this from another thread to get what has been found so far.
    pub stop: Arc<AtomicBool>,
    /// Hears of the progress.
    pub observer: Option<Observer>,
}

const MAX_POINTS: usize = 1_000_000;
const MAX_THREADS: usize = 1024;
/// Ten years. A longer limit could overflow the clock.
const MAX_SECONDS: u64 = 315_360_000;

impl Request {
    /// A method with its defaults, and seed 1.
    pub fn new(method: Method) -> Self {
        Request { method, seed: 1, ..Request::default() }
    }

    /// Refuses values out of range, and those that the method would ignore.
    pub(super) fn validate(&self) -> Result<(), Error> {
        let heuristic = matches!(self.method, Method::Heuristic(_));
        let only_heuristics = |what: &str| {
            format!(
                "{what} is for the evolutionary algorithms, and the method is `{}`",
                self.method
            )
        };
        let cause = if matches!(self.points, Some(Points::AtMost(count)) if !(1..=MAX_POINTS).contains(&count))
        {
            format!("points must be from 1 to {MAX_POINTS}, or `all`")
        } else if let Some(gap) = self.gap.filter(|gap| !(0.0..=1.0).contains(gap)) {
            format!(
                "the gap is a fraction from 0 to 1, such as 0.001 for 0.1%, and {} means {}%",
                figure(gap),
                figure(100.0 * gap)
            )
        } else if self.evaluations == Some(0) {
            "evaluations must be at least 1".into()
        } else if self
            .time_limit
            .is_some_and(|limit| limit.is_zero() || limit.as_secs() > MAX_SECONDS)
        {
            format!("the time limit must be above 0 and at most {MAX_SECONDS} seconds")
        } else if self.threads.is_some_and(|threads| !(1..=MAX_THREADS).contains(&threads)) {
            format!("threads must be from 1 to {MAX_THREADS}")
        } else if !heuristic && !self.parameters.is_empty() {
            only_heuristics("a parameter")
        } else if !heuristic && self.preset != Preset::Default {
            only_heuristics("a preset")
        } else {
            return Ok(());
        };
        Err(Error::Request(cause))
    }

    /// What is allowed in the request but probably not meant.
    pub(super) fn warning(&self) -> Option<String> {
        let whole =
            "a gap of 1 means 100%, so almost any plan counts as optimal; for 1%, give 0.01";
        self.gap.filter(|gap| *gap >= 1.0).map(|_| whole.into())
    }

    pub(crate) fn goal(&self, objectives: &[Objective], usual: Vec<usize>) -> Result<Goal, Error> {
        let names = || objectives.iter().map(|objective| &*objective.name);
        let position = |name: &str| {
            let refusal = || {
                format!(
                    "unknown objective {}; the model has {}",
                    quoted(name),
                    names().collect::<Vec<_>>().join(", ")
                )
            };
            names().position(|known| known == name.trim()).ok_or_else(|| Error::Request(refusal()))
        };
        let mut optimised = Vec::new();
        for name in &self.objectives {
            let objective = position(name)?;
            if optimised.contains(&objective) {
                return Err(Error::Request(format!(
                    "the objective {} is named twice",
                    quoted(name)
                )));
            }
            optimised.push(objective);
        }
        let mut limits = vec![None; objectives.len()];
        for (name, value) in &self.limits {
            if !value.is_finite() {
                return Err(Error::Request(format!(
                    "the limit on {} must be a finite number",
                    quoted(name)
                )));
            }
            if limits[position(name)?].replace(*value).is_some() {
                return Err(Error::Request(format!(
                    "the objective {} has two limits",
                    quoted(name)
                )));
            }
        }
        let senses = objectives.iter().map(|objective| objective.sense).collect();
        Ok(Goal { optimised: if optimised.is_empty() { usual } else { optimised }, limits, senses })
    }
}
