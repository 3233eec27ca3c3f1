//! One solve, from the request to a judged front: the same path for every model and method.

mod alarm;
mod encoded;
mod front;
mod heuristic;
mod outcome;
#[cfg(feature = "exact")]
mod shortfalls;
mod solvable;

use std::sync::OnceLock;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use moea_core::Stop;
use moea_tables::Error;
pub use outcome::{JudgedFront, Plan, Settings, Solution, Status};
pub use solvable::Solvable;

use self::alarm::Alarm;
use self::front::Judged;
use self::heuristic::Run;
use self::solvable::Searched;
use crate::{Found, Method, Points, Progress, Proof, Request, Task};

const DEFAULT_POINTS: usize = 50;
const AUTO_GAP: f64 = 0.001;
const AUTO_TIME: Duration = Duration::from_secs(60);

/// The share of a time limit that is kept back for a solver that is late, and for the least of output.
/// A solver with large plans keeps more back, by [`Task::keeping_back`].
const RESERVE: f64 = 0.04;

impl Solvable {
    /// Finds plans. An infeasible instance is no error: see [`JudgedFront::status`].
    pub fn solve(&self, request: &Request) -> Result<JudgedFront, Error> {
        let method = if self.is_function { request.method.on_function() } else { request.method };
        let request = &Request { method, ..request.clone() };
        request.validate()?;
        let run = || Solve::new(self, request).run();
        match request.threads {
            None => run(),
            Some(threads) => (rayon::ThreadPoolBuilder::new().num_threads(threads).build())
                .map_err(|error| {
                    Error::Request(format!("cannot start {threads} threads: {error}"))
                })?
                .install(run),
        }
    }
}

/// A request on an instance, with its defaults filled in.
struct Solve<'a> {
    instance: &'a Solvable,
    request: &'a Request,
    started: Instant,
    time_limit: Option<Duration>,
    points: Points,
    first_plan_seconds: OnceLock<f64>,
}

impl<'a> Solve<'a> {
    fn new(instance: &'a Solvable, request: &'a Request) -> Self {
        let usual_points = if request.method.is_heuristic() {
            Points::All
        } else {
            Points::AtMost(DEFAULT_POINTS)
        };
        Solve {
            instance,
            request,
            started: request.started.unwrap_or_else(Instant::now),
            time_limit: request
                .time_limit
                .or((request.method == Method::Auto).then_some(AUTO_TIME)),
            points: request.points.unwrap_or(usual_points),
            first_plan_seconds: OnceLock::new(),
        }
    }

    fn run(&self) -> Result<JudgedFront, Error> {
        // HiGHS can miss a deadline by seconds, but its run is given up when the flag is raised.
        let rings =
            self.time_at(1.0 - RESERVE / 2.0).filter(|_| !self.request.method.is_heuristic());
        let alarm = Alarm::new(&self.request.stop, rings);
        let observer = |plans| self.report(plans);
        let task = self.task(&alarm, &observer)?;
        let searched = self.instance.model.search(self.instance, self.request, &task)?;
        Ok(self.result(&task, searched))
    }

    /// When this share of the time limit will have passed.
    fn time_at(&self, share: f64) -> Option<Instant> {
        self.time_limit.map(|limit| self.started + limit.mul_f64(share))
    }

    fn task<'t>(
        &self,
        alarm: &Alarm,
        observer: &'t (dyn Fn(usize) + Sync),
    ) -> Result<Task<'t>, Error> {
        let Solve { instance, request, .. } = self;
        Ok(Task {
            goal: request.goal(instance.objectives(), instance.info().usual_objectives)?,
            points: self.points,
            gap: request.gap.unwrap_or(if request.method == Method::Auto { AUTO_GAP } else { 0.0 }),
            seed: request.seed,
            deadline: self.time_at(1.0 - RESERVE),
            stop: alarm.flag.clone(),
            observer,
        })
    }

    fn report(&self, plans: usize) {
        let elapsed = self.started.elapsed();
        if plans > 0 {
            self.first_plan_seconds.get_or_init(|| elapsed.as_secs_f64());
        }
        if let Some(observer) = &self.request.observer {
            let by_plans = plans as f64 / self.points.sample_size() as f64;
            let share = self.time_limit.map_or(by_plans, |limit| elapsed.div_duration_f64(limit));
            observer(&Progress { share: share.min(1.0), evaluations: 0, front: &Vec::new });
        }
    }

    fn result(&self, task: &Task, searched: Searched) -> JudgedFront {
        let (status, complete) = status(&searched.0, task.gap);
        let stop = self.stop_reason(task, &searched, status, complete);
        let (found, run) = searched;
        let (objectives, optimised) = (self.instance.objectives(), &task.goal.optimised);
        let bounds = optimised.iter().zip(found.ideal_bounds).filter_map(|(&objective, bound)| {
            Some((objectives[objective].name.to_string(), bound.filter(|bound| bound.is_finite())?))
        });
        let (count, mut warnings) = (found.candidates.len(), found.warnings);
        if found.continuous && !complete && self.request.points == Some(Points::All) && count > 0 {
            warnings.push(format!(
                "the front may have more than these {count} points, since its objectives can vary continuously"
            ));
        }
        warnings.extend(self.request.warning());
        let shortfalls = match status {
            #[cfg(feature = "exact")]
            Status::Infeasible | Status::Unknown => {
                shortfalls::explain(self.instance, task, status)
            }
            _ => Vec::new(),
        };
        JudgedFront {
            solver: found.method,
            objectives: optimised.iter().map(|&objective| objectives[objective].clone()).collect(),
            status,
            complete,
            segments: complete && found.proof == Proof::Segments,
            bounds: bounds.collect(),
            relaxation: found.relaxation,
            warnings,
            doubts: found.doubts,
            shortfalls,
            stop,
            first_plan_seconds: self.first_plan_seconds.get().copied(),
            evaluations: run.as_ref().map(|run| run.evaluations),
            settings: self.settings(task, run),
            solutions: found
                .candidates
                .into_iter()
                .map(|found| found.plan.solution(objectives))
                .collect(),
            seconds: self.started.elapsed().as_secs_f64(),
        }
    }

    fn stop_reason(
        &self,
        task: &Task,
        (found, run): &Searched,
        status: Status,
        complete: bool,
    ) -> &'static str {
        let timed_out = task.remaining().zip(self.time_limit).is_some_and(|(left, limit)| {
            left <= limit / 10 && status != Status::Optimal || left.is_zero()
        });
        match run {
            _ if complete || matches!(status, Status::Infeasible | Status::Unbounded) => "finished",
            _ if self.request.stop.load(Ordering::Relaxed) => "interrupted",
            Some(run) if run.stop == Stop::Stalled => "no-progress",
            Some(run) if run.stop == Stop::Exhausted => "finished",
            Some(run) if self.time_limit.is_none() || run.used_its_budget() => "evaluations",
            Some(_) => "time-limit",
            None if timed_out => "time-limit",
            None if !found.doubts.is_empty() => "gave-up",
            None => "finished",
        }
    }

    fn settings(&self, task: &Task, run: Option<Run>) -> Settings {
        let limits = self.instance.objectives().iter().zip(&task.goal.limits);
        Settings {
            preset: self.request.preset.to_string(),
            limits: limits
                .filter_map(|(named, limit)| Some((named.name.to_string(), (*limit)?)))
                .collect(),
            points: match self.points {
                Points::AtMost(count) => Some(count),
                Points::All => run.as_ref().map(|run| run.points),
            },
            gap: task.gap,
            evaluations: run.as_ref().and_then(|run| run.budget),
            time_limit: self.time_limit.map(|limit| limit.as_secs_f64()),
            threads: rayon::current_num_threads(),
            parameters: run.map(|run| run.parameters).unwrap_or_default(),
        }
    }
}

/// The status that the proofs allow at the gap asked for, and whether the front is complete.
fn status(found: &Found<Judged>, gap: f64) -> (Status, bool) {
    let within = |most: f64| {
        found.candidates.iter().all(|candidate| candidate.plan.gap.is_some_and(|gap| gap <= most))
    };
    let status = match found.proof {
        Proof::Unbounded => Status::Unbounded,
        Proof::Infeasible if found.candidates.is_empty() => Status::Infeasible,
        _ if found.candidates.is_empty() => Status::Unknown,
        _ if found.doubts.is_empty() && within(gap * (1.0 + 1e-9)) => Status::Optimal,
        _ => Status::Feasible,
    };
    let is_whole = matches!(found.proof, Proof::Complete | Proof::Segments);
    (status, status == Status::Optimal && within(0.0) && is_whole)
}
