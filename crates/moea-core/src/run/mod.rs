//! The runner, which drives an optimizer with a problem: it evaluates, keeps the time limit and tells the observer.

mod cost;
mod judge;
mod search;
mod settings;
mod shared;
mod watch;

use std::ops::ControlFlow;
use std::time::Duration;

pub use judge::checked_evaluation;

use self::judge::Judge;
use self::search::Search;
use self::watch::Watch;
use crate::erased::Erased;
use crate::optimizer::{Limits, Setup, Shape};
use crate::parts::Parts;
use crate::{Constraint, Error, Gene, Optimizer, Outcome, Parameters, Problem, Progress, Sense};

/// The evaluations of a run that is given no limit.
const DEFAULT_EVALUATIONS: u64 = 25_000;

type Observer<'a> = Box<dyn FnMut(&Progress) -> ControlFlow<()> + 'a>;

/// Runs an algorithm on a problem until the first of its limits, or for 25,000 evaluations if it has none.
///
/// Evaluations go to the current rayon pool when they are slow enough to gain by it. Unless a time limit or the
/// observer plays a part, a seed gives the same outcome on any number of threads.
#[must_use]
pub struct Runner<'a> {
    setup: Setup,
    parts: Parts,
    time_limit: Option<Duration>,
    observer: Option<Observer<'a>>,
}

impl<'a> Runner<'a> {
    /// A run with the seed 1.
    pub fn new(parameters: Parameters) -> Self {
        let setup = Setup {
            parameters,
            seed: 1,
            limits: Limits::default(),
            keep: None,
            starts: Vec::new(),
        };
        Runner { setup, parts: Parts::default(), time_limit: None, observer: None }
    }

    /// Sets the seed of the run's one random generator.
    pub fn seed(mut self, seed: u64) -> Self {
        self.setup.seed = seed;
        self
    }

    /// Stops at exactly this many evaluations, even within a generation, unless a small space is used up first.
    pub fn evaluations(mut self, evaluations: u64) -> Self {
        self.setup.limits.evaluations = Some(evaluations);
        self
    }

    /// Stops after this many generations. The first, random population is generation 0.
    pub fn generations(mut self, generations: u64) -> Self {
        self.setup.limits.generations = Some(generations);
        self
    }

    /// Stops at this time, as soon as the evaluations under way are done. At least one is made.
    pub fn time_limit(mut self, limit: Duration) -> Self {
        self.time_limit = Some(limit);
        self
    }

    /// Stops after this many generations in a row that find neither a new non-dominated point nor a smaller violation.
    pub fn stall_generations(mut self, generations: u64) -> Self {
        self.setup.limits.stall_generations = Some(generations);
        self
    }

    /// Calls `observer` on this thread after each generation, about every 50 ms within a slow one, and at the end.
    /// Other threads go on evaluating meanwhile. When it breaks, it is not called again, and the run stops as soon
    /// as the evaluations under way are done.
    pub fn observer(mut self, observer: impl FnMut(&Progress) -> ControlFlow<()> + 'a) -> Self {
        self.observer = Some(Box::new(observer));
        self
    }

    /// Returns up to `count` points from an archive of everything evaluated, with the best point of each objective,
    /// instead of the last population's front. They are chosen for their hypervolume by `auto` and `sms-emoa`, and
    /// above three objectives by `nsga3`, `moead` and `random`, and otherwise evenly spread. The search is the same.
    pub fn keep(mut self, count: usize) -> Self {
        self.setup.keep = Some(count);
        self
    }

    /// Stops when this many evaluations have failed, with what was found before. By default a run goes on.
    pub fn failure_limit(mut self, failures: u64) -> Self {
        self.setup.limits.failures = Some(failures);
        self
    }

    /// Begins the first population with these genes. Random points fill it up, and if there are more than it holds,
    /// all are evaluated.
    pub fn start_from(mut self, points: impl IntoIterator<Item = Vec<f64>>) -> Self {
        self.setup.starts = points.into_iter().collect();
        self
    }

    /// Replaces the algorithm's variation or survival.
    pub fn parts(mut self, parts: Parts) -> Self {
        self.parts = parts;
        self
    }

    /// Runs the algorithm.
    ///
    /// # Errors
    /// If the problem has no objective, a gene has no value within its bounds, a constraint or a starting point is
    /// not sound, the population would hold more than 2²⁸ gene values, a limit or the points to keep are 0, or the
    /// algorithm has no parts to replace.
    pub fn run<P: Problem + ?Sized>(self, problem: &P) -> Result<Outcome, Error> {
        self.run_erased(&Erased(problem))
    }

    /// The loop is compiled once, not once for each type of problem.
    fn run_erased(mut self, problem: &dyn Problem) -> Result<Outcome, Error> {
        let limits = &mut self.setup.limits;
        if self.time_limit.is_none()
            && *limits == (Limits { failures: limits.failures, ..Limits::default() })
        {
            limits.evaluations = Some(DEFAULT_EVALUATIONS);
        }
        let watch = Watch::start(self.time_limit, self.observer);
        let shape = shape_of(problem);
        let constraints = shape.constraints.clone();
        let mut optimizer = Optimizer::new(self.setup, shape, self.parts)?;
        let mut search =
            Search::new(&mut optimizer, Judge { problem, constraints: &constraints }, watch);
        loop {
            if let Err(stop) = search.generation() {
                return Ok(optimizer.tally().outcome(stop));
            }
        }
    }

    /// The same run, for ask and tell. With no limit it never ends by itself, unless a small space is used up.
    ///
    /// # Errors
    /// As for [`run`](Self::run), and if there is a time limit or an observer, which the caller's own loop replaces.
    pub fn optimizer(
        self,
        genes: &[Gene],
        senses: &[Sense],
        constraints: &[Constraint],
    ) -> Result<Optimizer, Error> {
        if self.time_limit.is_some() || self.observer.is_some() {
            return Err(Error::Mismatch(
                "ask and tell has no time limit and no observer; leave its loop instead".into(),
            ));
        }
        let shape =
            Shape { genes: genes.into(), senses: senses.into(), constraints: constraints.into() };
        Optimizer::new(self.setup, shape, self.parts)
    }
}

impl Optimizer {
    /// Runs one generation as [`Runner::run`] does, with the problem's hooks, batches and threads, so that a long run
    /// can be saved between generations. Returns whether the run goes on.
    ///
    /// # Errors
    /// If the problem has other genes, senses or constraints than the run, or a generation is told only in part.
    pub fn step(&mut self, problem: &dyn Problem) -> Result<bool, Error> {
        let shape = shape_of(problem);
        if shape != self.tally().shape {
            return Err(Error::Mismatch(
                "the problem has other genes, senses or constraints than the run".into(),
            ));
        }
        if self.is_partly_told() {
            return Err(Error::Mismatch("tell the rest of the generation before a step".into()));
        }
        if self.stop().is_none() {
            let judge = Judge { problem, constraints: &shape.constraints };
            let stop = Search::new(self, judge, Watch::start(None, None)).generation().err();
            self.end(stop);
        }
        Ok(self.stop().is_none())
    }
}

fn shape_of(problem: &dyn Problem) -> Shape {
    Shape { genes: problem.genes(), senses: problem.senses(), constraints: problem.constraints() }
}
