//! Where to probe a front of three or more objectives.
//!
//! A probe of a whole zone finds a point next to known ones. For a spread, a ray is shot down from the zone's upper
//! bound instead, along the diagonal of the front's range: where it meets the front is far from every known point.

use std::time::{Duration, Instant};

use super::archive::Archive;
use super::explore::{Aim, Job, ROUND};
use super::lattice::{SHARP_COEFFICIENT, largest};
use super::probe::{Findings, Probe};
use super::problem::End;
use super::zones::Zone;
use crate::Solver;
use crate::milp::Terms;

/// A search for the whole front starts with this many spread points.
const FIRST_SPREAD: usize = 12;
/// Under a time limit it goes on spreading until one ray has missed for every so many points.
const POINTS_PER_MISS: usize = 10;
/// On a real axis, a ray looks this share of the range below the upper bound at least.
const RESOLUTION: f64 = 1e-4;
/// A ray only guides the probe that follows it, so it is solved roughly.
const RAY_GAP: f64 = 0.1;

/// The next round, when `lacking` more points are wanted and `misses` rays have met nothing.
pub(super) fn jobs(
    archive: &Archive,
    open: Vec<&mut Zone>,
    floors: &[Vec<f64>],
    misses: usize,
    lacking: usize,
) -> Vec<Job> {
    let (problem, found) = (archive.problem, archive.plans.len());
    let timed = problem.remaining().is_some() && POINTS_PER_MISS * misses <= found;
    if problem.wanted() < usize::MAX || (found < FIRST_SPREAD && misses == 0) || timed {
        spread(archive, open, floors, lacking.min(ROUND).min(2 + found / 4))
    } else {
        exhaust(archive, &open)
    }
}

/// Probes the zones with the widest caps, since what is proven of those settles the most others.
fn exhaust(archive: &Archive, open: &[&mut Zone]) -> Vec<Job> {
    let (best, ranges) = archive.frame();
    let capped = || (0..best.len()).filter(|&axis| axis != archive.problem.lead);
    let side = |zone: &Zone, at: usize| ((zone.upper[at] - best[at]) / ranges[at]).clamp(1e-9, 2.0);
    let volume = |zone: &Zone| capped().map(|axis| side(zone, axis)).product::<f64>();
    let mut zones: Vec<(f64, &Zone)> = open.iter().map(|zone| (volume(zone), &**zone)).collect();
    zones.sort_by(|a, b| b.0.total_cmp(&a.0));
    let inside = |zone: &Zone, wider: &Zone| capped().all(|at| zone.upper[at] <= wider.upper[at]);
    let count = ROUND.max(4 * rayon::current_num_threads());
    let chosen = apart(zones.into_iter().map(|(_, zone)| zone), count, inside);
    chosen.into_iter().map(|zone| Job::exhausting(zone, archive)).collect()
}

/// Shoots rays into the zones that can be deepest.
fn spread(
    archive: &Archive,
    mut open: Vec<&mut Zone>,
    floors: &[Vec<f64>],
    count: usize,
) -> Vec<Job> {
    let finite = archive.problem.is_finite();
    let (best, ranges) = archive.frame();
    // The difference on each axis, as a share of its range. Two infinite bounds do not differ.
    let shares = |from: &[f64], to: &[f64]| -> Vec<f64> {
        let share =
            |at: usize| if from[at] == to[at] { 0.0 } else { (from[at] - to[at]) / ranges[at] };
        (0..ranges.len()).map(share).collect()
    };
    open.retain(|zone| finite || zone.misses == 0);
    for zone in &mut open {
        let (mut depth, seen) = zone.depth;
        if seen == 0 {
            depth = shares(&zone.upper, &best).into_iter().fold(f64::INFINITY, f64::min);
        }
        for floor in &floors[seen..] {
            depth = depth.min(shares(&zone.upper, floor).into_iter().fold(0.0, f64::max));
        }
        zone.depth = (depth, floors.len());
    }
    open.retain(|zone| finite || zone.depth.0 > RESOLUTION);
    let priority = |zone: &Zone| if zone.misses > 0 { -1.0 } else { zone.depth.0 };
    open.sort_by(|a, b| priority(b).total_cmp(&priority(a)));
    let near = |zone: &Zone, taken: &Zone| {
        shares(&zone.upper, &taken.upper).iter().all(|&share| share < 0.5 * taken.depth.0)
    };
    let job = |zone: &Zone| {
        if zone.misses > 0 || zone.depth.0 <= 0.0 {
            Job::exhausting(zone, archive)
        } else {
            Job::within(zone, Aim::Ray(zone.upper.clone()))
        }
    };
    apart(open.iter().map(|zone| &**zone), count, near).into_iter().map(job).collect()
}

/// The first `count` zones that do not clash with one taken before.
fn apart<'a>(
    zones: impl Iterator<Item = &'a Zone>,
    count: usize,
    clash: impl Fn(&Zone, &Zone) -> bool,
) -> Vec<&'a Zone> {
    let mut taken: Vec<&Zone> = Vec::new();
    for zone in zones {
        if taken.len() == count {
            break;
        }
        if !taken.iter().any(|earlier| clash(zone, earlier)) {
            taken.push(zone);
        }
    }
    taken
}

/// Finds a plan deep below `upper`, and then the point of the front that dominates it.
pub(super) fn shoot(archive: &Archive, upper: &[f64], slice: Option<Duration>) -> Findings {
    let (problem, started) = (archive.problem, Instant::now());
    let (_, ranges) = archive.frame();
    let mut solver = problem.solver(&problem.uncapped());
    solver.suit_sweep();
    solver.set_gap(RAY_GAP);
    solver.want_plan_only();
    // In thousandths of the range, so that the solver's absolute tolerances do not matter.
    let depth = solver.add_column(-1.0, 0.0, 1e6, &[]);
    let bounded = || (0..upper.len()).filter(|&at| upper[at].is_finite());
    for at in bounded() {
        let axis = &problem.axes[at];
        let margin =
            if axis.is_whole() { axis.tolerance(0.0) + 0.5 } else { RESOLUTION * ranges[at] };
        let scale = (largest(&axis.terms) / SHARP_COEFFICIENT).max(1.0);
        let mut terms: Terms = axis.terms.iter().map(|&(column, v)| (column, v / scale)).collect();
        terms.push((depth, 1e-3 * ranges[at] / scale));
        solver.add_row_of_any_size(f64::NEG_INFINITY, (upper[at] - margin) / scale, &terms);
    }
    let settle_at = slice.map(|slice| started + slice / 3);
    let (outcome, end) = problem.try_solve(&mut solver, settle_at, Solver::solve);
    let mut floor = upper.to_vec();
    let Some(values) = outcome.values else {
        // A ray proves nothing, so its failure is only a miss.
        let end = if end == End::Cut { End::Cut } else { End::Done };
        return Findings { end, ..Findings::default() };
    };
    let (mut caps, score) = (problem.uncapped(), problem.score(&problem.tidied(&values)));
    for at in bounded() {
        floor[at] -= 1e-3 * values[depth] * ranges[at];
        caps[at] = score[at];
    }
    let slice = slice.map(|slice| slice.saturating_sub(started.elapsed()));
    let findings = Probe::new(archive, slice).knowing(problem.judge(&values)).run(0, &caps);
    Findings { floor: Some(floor), ..findings }
}
