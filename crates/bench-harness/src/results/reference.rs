//! The front that an instance's runs are measured against.

use moea_metrics::{Between, Front, HypervolumeEstimator, Normalisation};
use moea_models::Objective;

use crate::record::Run;

/// The points added along a front of straight segments, so that its hypervolume counts them.
const ALONG_SEGMENTS: usize = 2000;

/// The rays of an estimated hypervolume. With ten objectives, these give a ratio of two volumes to
/// within a few per cent.
const SAMPLES: usize = 10_000;

/// What is known of a reference front, from the most to the least.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Complete,
    /// Points that are each proven optimal.
    Sample,
    Relaxation,
    /// The reference run's points, each moved to its proven bound.
    Bounds,
    /// The best points of all runs. Nothing is proven.
    BestKnown,
}

impl Kind {
    /// How far a distance from it can be trusted, in a word or two.
    pub fn standing(self) -> &'static str {
        match self {
            Kind::Complete | Kind::Sample => "exact",
            Kind::Relaxation | Kind::Bounds => "bound",
            Kind::BestKnown => "best known",
        }
    }
}

pub(crate) struct Reference {
    pub kind: Kind,
    pub objectives: Vec<Objective>,
    /// The points as they were found, sorted by the first objective.
    pub points: Front,
    /// The same on `scale`, with points along the segments if there are any.
    pub scaled: Front,
    pub between: Between,
    pub scale: Normalisation,
    /// The hypervolume of `scaled`.
    pub volume: f64,
}

impl Reference {
    /// `None` if no run has a plan. `any_zero` says that an objective's zero may lie anywhere, as a function's may.
    pub fn new(exact: Option<&Run>, others: &[&Run], convex: bool, any_zero: bool) -> Option<Self> {
        let runs = || exact.into_iter().chain(others.iter().copied());
        let any = runs().next()?;
        let found: Vec<Vec<f64>> = runs().flat_map(|run| run.points.clone()).collect();
        let proof = exact.and_then(|exact| match exact.objectives.len() {
            1 => tightest(runs().filter(|run| run.settings.assume.is_empty())),
            _ => proven(exact, &found),
        });
        let (kind, mut points) = proof.unwrap_or((Kind::BestKnown, found));
        any.front_of(&points).ok()?;
        points.sort_by(|a, b| a[0].total_cmp(&b[0]));
        let all = any.front_of(&points).ok()?;
        let points = all.non_dominated();
        // Near zero, per cents of the best value would put every other run at the greatest distance.
        let is_wide = |span: &Normalisation| match (span.best(), span.worst()) {
            ([best], [worst]) => any_zero && (worst - best).abs() > best.abs(),
            _ => false,
        };
        let span = Normalisation::spanning(&all).ok().filter(is_wide);
        let scale = span.or_else(|| Normalisation::of(&points).ok())?;
        let straight = convex || kind == Kind::Relaxation || exact.is_some_and(|run| run.segments);
        let (between, front) = if straight && points.dimension() == 2 {
            (Between::Segments, along_segments(&points, &scale)?)
        } else {
            (Between::Nothing, points.clone())
        };
        let objectives = any.objectives.clone();
        let scaled = scale.apply(&front).ok()?;
        let new = Reference { kind, objectives, points, scaled, between, scale, volume: 0.0 };
        Some(Reference { volume: new.volume_of(&front)?, ..new })
    }

    /// Whether hypervolumes are estimated. The exact one takes a time that is exponential in the objectives,
    /// and with many of those the best points of all runs are thousands.
    pub fn is_estimated(&self) -> bool {
        self.objectives.len() > if self.kind == Kind::BestKnown { 6 } else { 8 }
    }

    fn volume_of(&self, front: &Front) -> Option<f64> {
        if !self.is_estimated() {
            return Some(self.scale.hypervolume(front).ok()?.volume);
        }
        // One seed gives every front the same rays, so that a better one never has less volume.
        let corner = vec![Normalisation::REFERENCE; self.objectives.len()];
        let estimator = HypervolumeEstimator::new(&self.scaled, &corner, SAMPLES, 1).ok()?;
        Some(estimator.estimate(&self.scale.apply(front).ok()?).ok()?.volume)
    }

    /// The front's hypervolume in per cent of the reference's.
    pub fn share(&self, front: &Front) -> Option<f64> {
        Some(100.0 * self.volume_of(front)? / self.volume)
    }

    /// The distance from exact in per cent, at most 100: the hypervolume that is missing or, for
    /// one objective, how much worse its value is.
    pub fn distance(&self, front: &Front) -> Option<f64> {
        let distance = match self.scale.apply(front).ok()? {
            one if self.is_single() => one.points().map(|at| 100.0 * at[0]).fold(100.0, f64::min),
            _ => 100.0 - self.share(front)?,
        };
        // Rounding must not decide a rank test between methods that both found the optimum.
        Some((distance * 1e6).round() / 1e6 + 0.0)
    }

    pub fn is_single(&self) -> bool {
        self.objectives.len() == 1
    }

    pub fn describe(&self) -> &'static str {
        match (self.kind, self.is_single()) {
            (Kind::Complete | Kind::Sample, true) => "proven optimum",
            (Kind::Relaxation | Kind::Bounds, true) => "proven bound",
            (Kind::BestKnown, true) => "best value of all runs",
            (Kind::Complete, _) => "complete exact front",
            (Kind::Sample, _) => "sample of the exact front",
            (Kind::Relaxation, _) => "front of the relaxation",
            (Kind::Bounds, _) => "proven bounds of a sample of the front",
            (Kind::BestKnown, _) => "best points of all runs",
        }
    }
}

type Proof = (Kind, Vec<Vec<f64>>);

/// The strongest proof that any of the runs has for their one objective.
fn tightest<'a>(runs: impl Iterator<Item = &'a Run>) -> Option<Proof> {
    let with_strength = |run: &Run| {
        let (kind, points) = proven(run, &[])?;
        let bound = run.objectives.first()?.sense.minimised(*points.first()?.first()?);
        let is_optimum = matches!(kind, Kind::Complete | Kind::Sample);
        Some((if is_optimum { f64::INFINITY } else { bound }, (kind, points)))
    };
    let best = runs.filter_map(with_strength).reduce(|a, b| if b.0 > a.0 { b } else { a });
    best.map(|(_, proof)| proof)
}

/// Whether a run's relaxation reaches as far as the plans in every objective, as a whole one must.
fn relaxation_spans(run: &Run, found: &[Vec<f64>]) -> bool {
    !run.relaxation.is_empty()
        && run.objectives.iter().enumerate().all(|(index, objective)| {
            let best = |points: &[Vec<f64>]| {
                let values = points.iter().filter_map(|point| point.get(index));
                values.map(|value| objective.sense.minimised(*value)).fold(f64::INFINITY, f64::min)
            };
            let relaxed = best(&run.relaxation);
            relaxed - 1e-6 * relaxed.abs().max(1.0) <= best(found)
        })
}

/// What a run proves about the whole front, if anything. `found` holds the points of all runs.
fn proven(run: &Run, found: &[Vec<f64>]) -> Option<Proof> {
    let single = run.objectives.len() == 1;
    // A sweep that was cut short may have left a part of the front out.
    let gap = run.worst_gap().filter(|_| single || run.stop == "finished");
    if gap == Some(0.0) {
        let kind = if run.complete { Kind::Complete } else { Kind::Sample };
        return Some((kind, run.points.clone()));
    }
    // With one objective, the gap holds the tightest bound.
    let relaxation_is_best = !single || gap.is_none();
    if relaxation_is_best && relaxation_spans(run, found) {
        return Some((Kind::Relaxation, run.relaxation.clone()));
    }
    gap?;
    let mut bounds = run.points.clone();
    for (point, gap) in bounds.iter_mut().zip(&run.gaps) {
        let first = point.first_mut()?;
        *first -= run.objectives.first()?.sense.minimised((*gap)? * first.abs());
    }
    Some((Kind::Bounds, bounds))
}

fn along_segments(corners: &Front, scale: &Normalisation) -> Option<Front> {
    let (best, worst) = (scale.best(), scale.worst());
    let mut points: Vec<[f64; 2]> = corners.points().map(|point| [point[0], point[1]]).collect();
    for (from, to) in corners.points().zip(corners.points().skip(1)) {
        let length: f64 =
            (0..2).map(|axis| ((to[axis] - from[axis]) / (worst[axis] - best[axis])).abs()).sum();
        let steps = (length / 2.0 * ALONG_SEGMENTS as f64) as usize;
        points.extend((1..steps).map(|step| {
            [0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * step as f64 / steps as f64)
        }));
    }
    Front::new(corners.senses(), points).ok()
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    /// A finished run of two minimised objectives, or of the first alone.
    fn run(points: &[&[f64]], gap: Option<f64>) -> Run {
        let objectives = ["cost", "waste"].map(|name| json!({"name": name, "sense": "min"}));
        let settings = json!({
            "method": "exact", "preset": "default", "parameters": {}, "objectives": [], "limits": {},
            "assume": {}, "keep": [], "seed": 1,
        });
        let run = json!({
            "format": 1, "version": "", "build": "", "machine": "", "model": "", "instance": "",
            "instance_hash": "", "settings": settings, "parameters": {}, "status": "feasible",
            "objectives": objectives[..points[0].len()], "complete": false, "segments": false,
            "stop": "finished", "seconds": 0, "points": points, "gaps": vec![gap; points.len()],
            "relaxation": [], "first": {}, "history": [],
        });
        serde_json::from_value(run).unwrap()
    }

    fn reference_of(exact: &Run, others: &[&Run]) -> Reference {
        Reference::new(Some(exact), others, false, false).unwrap()
    }

    fn distance(reference: &Reference, points: &[&[f64]]) -> f64 {
        reference.distance(&Front::new(reference.points.senses(), points).unwrap()).unwrap()
    }

    #[test]
    fn the_distance_is_the_missing_share_of_the_hypervolume() {
        let exact = run(&[&[10.0, 4.0], &[15.0, 2.0], &[20.0, 0.0]], Some(0.0));
        let reference = reference_of(&exact, &[]);
        // The ends cover 1.1² − 1 = 0.21, and the middle point 0.25 more.
        let ends = distance(&reference, &[&[10.0, 4.0], &[20.0, 0.0]]);
        assert!((ends - 100.0 * 0.25 / 0.46).abs() < 1e-5, "{ends}");
        assert_eq!((reference.kind, distance(&reference, &[])), (Kind::Sample, 100.0));
    }

    #[test]
    fn segments_count_towards_the_exact_hypervolume() {
        let exact = Run { segments: true, ..run(&[&[10.0, 4.0], &[20.0, 0.0]], Some(0.0)) };
        let volume = reference_of(&exact, &[]).volume;
        assert!((volume - (0.21 + 0.5)).abs() < 1e-3, "{volume}");
    }

    #[test]
    fn one_objective_is_measured_against_its_proven_bound() {
        let reference = reference_of(&run(&[&[100.0]], Some(0.2)), &[]);
        assert_eq!((reference.kind, distance(&reference, &[&[100.0]])), (Kind::Bounds, 25.0));
        assert_eq!(distance(&reference, &[&[900.0]]), 100.0);
    }

    #[test]
    fn the_tightest_bound_of_any_run_counts() {
        let (loose, tight) = (run(&[&[100.0]], Some(0.5)), run(&[&[100.0]], Some(0.2)));
        let reference = reference_of(&loose, &[&tight]);
        assert_eq!(distance(&reference, &[&[100.0]]), 25.0);
    }

    #[test]
    fn a_relaxation_that_stops_short_of_a_plan_is_not_a_bound() {
        let relaxation = vec![vec![9.0, 4.0], vec![12.0, 2.0]];
        let relaxed = Run { relaxation, ..run(&[&[10.0, 4.0]], None) };
        let kind = |point: &[f64]| reference_of(&relaxed, &[&run(&[point], None)]).kind;
        assert_eq!([kind(&[13.0, 2.0]), kind(&[20.0, 1.0])], [Kind::Relaxation, Kind::BestKnown]);
    }

    #[test]
    fn a_sweep_that_was_cut_short_is_not_the_exact_front() {
        let cut = Run { stop: "time-limit".into(), ..run(&[&[10.0, 4.0]], Some(0.0)) };
        let other = run(&[&[12.0, 1.0], &[13.0, 5.0]], None);
        let reference = reference_of(&cut, &[&other]);
        assert_eq!((reference.kind, reference.points.len()), (Kind::BestKnown, 2));
    }
}
