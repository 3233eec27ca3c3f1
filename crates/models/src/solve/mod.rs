//! One solve, from the request to the result: the same path for every model and method.

mod alarm;
mod front;
mod heuristic;
mod request;
#[cfg(feature = "exact")]
mod shortfalls;
mod solvable;

use std::sync::OnceLock;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

pub use request::{Method, Points, Preset, Progress, Request};
pub(crate) use solvable::Solvable;
#[cfg(feature = "exact")]
pub(crate) use {front::Judged, front::judge_front, heuristic::Run};

use self::alarm::Alarm;
use crate::result::{FORMAT, Settings};
use crate::summary::GAVE_UP;
use crate::task::{Candidate, Proof, Task};
use crate::{Error, Instance, Solution, SolveResult, Status};

const DEFAULT_POINTS: usize = 50;
const AUTO_GAP: f64 = 0.001;
const AUTO_TIME: Duration = Duration::from_secs(60);

/// The share of a time limit that is kept back to judge the plans and write them.
const RESERVE: f64 = 0.04;

pub(crate) fn run(instance: &Instance, request: &Request) -> Result<SolveResult, Error> {
    request.validate()?;
    let mut result = match request.threads {
        None => run_on_pool(instance, request),
        Some(threads) => (rayon::ThreadPoolBuilder::new().num_threads(threads).build())
            .map_err(|error| Error::Request(format!("cannot start {threads} threads: {error}")))?
            .install(|| run_on_pool(instance, request)),
    }?;
    let limits = result.settings.limits.iter();
    let of_limits = limits.filter_map(|(objective, limit)| result.limit_warning(objective, *limit));
    let warnings: Vec<String> = request.warning().into_iter().chain(of_limits).collect();
    result.warnings.extend(warnings);
    Ok(result)
}

fn run_on_pool(instance: &Instance, request: &Request) -> Result<SolveResult, Error> {
    let started = request.started.unwrap_or_else(Instant::now);
    let objectives = instance.objectives();
    let auto = request.method == Method::Auto;
    let time_limit = request.time_limit.or(auto.then_some(AUTO_TIME));
    let proves = auto || request.method == Method::Exact;
    let usual_points = if proves { Points::AtMost(DEFAULT_POINTS) } else { Points::All };
    let points = request.points.unwrap_or(usual_points);
    let first_plan = OnceLock::new();
    let report = |plans: usize| {
        if plans > 0 {
            first_plan.get_or_init(|| started.elapsed().as_secs_f64());
        }
        if let Some(observer) = &request.observer {
            let share = time_limit.map_or(plans as f64 / points.sample_size() as f64, |limit| {
                started.elapsed().div_duration_f64(limit)
            });
            observer(&Progress { share: share.min(1.0), evaluations: 0, front: &Vec::new });
        }
    };
    let time_at = |share: f64| time_limit.map(|limit| started + limit.mul_f64(share));
    // HiGHS can miss a deadline by seconds, but its run is given up when the flag is raised.
    let alarm = Alarm::new(&request.stop, time_at(1.0 - RESERVE / 2.0).filter(|_| proves));
    let task = Task {
        goal: request.goal(objectives, instance.solvable.default_objectives())?,
        points,
        gap: request.gap.unwrap_or(if auto { AUTO_GAP } else { 0.0 }),
        seed: request.seed,
        deadline: time_at(1.0 - RESERVE),
        stop: alarm.flag.clone(),
        observer: &report,
    };
    let (found, run) = instance.solvable.search(request, &task)?;

    let goal = &task.goal;
    let name = |objective: usize| objectives[objective].name.to_string();
    let first = goal.optimised[0];
    let solution = |Candidate { plan: judged, bound }: Candidate<front::Judged>| Solution {
        objectives: judged
            .evaluation
            .objectives
            .iter()
            .enumerate()
            .map(|(objective, value)| (name(objective), value + 0.0))
            .collect(),
        gap: bound.and_then(|bound| {
            front::gap(goal.senses[first], judged.evaluation.objectives[first], bound)
        }),
        breakdown: judged
            .evaluation
            .breakdown
            .into_iter()
            .filter(|(_, value)| value.is_finite())
            .collect(),
        plan: judged.plan,
        pictures: judged.pictures,
    };
    let solutions: Vec<Solution> = found.candidates.into_iter().map(solution).collect();
    let within =
        |most: f64| solutions.iter().all(|solution| solution.gap.is_some_and(|gap| gap <= most));
    let status = match found.proof {
        Proof::Unbounded => Status::Unbounded,
        Proof::Infeasible if solutions.is_empty() => Status::Infeasible,
        _ if solutions.is_empty() => Status::Unknown,
        _ if found.doubts.is_empty() && within(task.gap * (1.0 + 1e-9)) => Status::Optimal,
        _ => Status::Feasible,
    };
    let complete = status == Status::Optimal
        && within(0.0)
        && matches!(found.proof, Proof::Complete | Proof::Segments);

    let mut warnings = [instance.warnings(), &found.warnings].concat();
    warnings.extend(found.doubts.iter().map(|doubt| format!("{GAVE_UP}{doubt}")));
    if found.continuous && !complete && request.points == Some(Points::All) && !solutions.is_empty()
    {
        warnings.push(format!(
            "the front may have more than these {} points, since its objectives can vary continuously",
            solutions.len()
        ));
    }
    let timed_out = || {
        task.remaining().zip(time_limit).is_some_and(|(left, limit)| {
            left <= limit / 10 && status != Status::Optimal || left.is_zero()
        })
    };
    let stop = match &run {
        _ if complete || matches!(status, Status::Infeasible | Status::Unbounded) => "finished",
        _ if request.stop.load(Ordering::Relaxed) => "interrupted",
        Some(run) if run.stalled => "no-progress",
        Some(run)
            if time_limit.is_none()
                || run.budget.is_some_and(|budget| run.evaluations >= budget) =>
        {
            "evaluations"
        }
        Some(_) => "time-limit",
        None if timed_out() => "time-limit",
        None if !found.doubts.is_empty() => "gave-up",
        None => "finished",
    };
    let limits = goal
        .limits
        .iter()
        .enumerate()
        .filter_map(|(objective, limit)| Some((name(objective), (*limit)?)));
    let bounds = goal.optimised.iter().zip(found.ideal_bounds).filter_map(|(&objective, bound)| {
        Some((name(objective), bound.filter(|bound| bound.is_finite())?))
    });
    let settings = Settings {
        preset: request.preset.to_string(),
        limits: limits.collect(),
        points: if let Points::AtMost(count) = points {
            Some(count)
        } else {
            run.as_ref().map(|run| run.points)
        },
        gap: task.gap,
        evaluations: run.as_ref().and_then(|run| run.budget),
        time_limit: time_limit.map(|limit| limit.as_secs_f64()),
        threads: rayon::current_num_threads(),
        parameters: run.as_ref().map(|run| run.parameters.clone()).unwrap_or_default(),
    };
    let shortfalls = match status {
        #[cfg(feature = "exact")]
        Status::Infeasible | Status::Unknown => shortfalls::explain(instance, &task, status),
        _ => Vec::new(),
    };
    Ok(SolveResult {
        format: FORMAT,
        model: instance.model().into(),
        method: request.method.name().into(),
        solver: found.method,
        seed: request.seed,
        objectives: goal.optimised.iter().map(|&objective| objectives[objective].clone()).collect(),
        model_objectives: objectives.to_vec(),
        status,
        complete,
        segments: complete && found.proof == Proof::Segments,
        bounds: bounds.collect(),
        relaxation: found.relaxation,
        warnings,
        shortfalls,
        stop: stop.into(),
        seconds: started.elapsed().as_secs_f64(),
        first_plan_seconds: first_plan.get().copied(),
        evaluations: run.map(|run| run.evaluations),
        version: env!("CARGO_PKG_VERSION").into(),
        instance: instance.name().into(),
        instance_hash: instance.hash().into(),
        settings,
        numbered_from: None,
        solutions,
    })
}
