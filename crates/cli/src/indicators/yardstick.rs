//! Takes measures against one reference.

use std::cell::OnceCell;

use moea_metrics::{self as metrics, Between, Front, HypervolumeEstimator, Normalisation};

use super::arguments::Arguments;
use super::input::{Input, Set};
use super::lattice::simplex_lattice;
use super::measure::Measure;
use crate::terminal::{Outcome, note};

/// With more objectives, the hypervolume of a hundred points takes seconds, and each one more multiplies that.
const SLOW_BEYOND: usize = 10;

/// With more objectives and more points than these, it is slow too.
const SLOW_WHEN_LARGE: (usize, usize) = (6, 1000);

/// The most weight vectors for R2. With three objectives, they are then 1/98 apart.
const MOST_WEIGHTS: usize = 5000;

/// What every set is measured against, so that their figures can be compared.
pub struct Yardstick {
    pub reference: Front,
    between: Between,
    pub scale: Normalisation,
    pub point: Vec<f64>,
    /// The best values of the sets and the reference together, so that no point is better.
    pub ideal: Vec<f64>,
    samples: usize,
    seed: u64,
    /// Its rays are drawn once, for all sets and measures.
    estimator: OnceCell<metrics::Result<HypervolumeEstimator>>,
}

impl Yardstick {
    pub fn new(input: &Input, arguments: &Arguments) -> Outcome<Self> {
        let (reference, between) = match &input.reference {
            Some(file) if file.segments => (Front::union(&file.sets)?, Between::Segments),
            Some(file) => (Front::union(&file.sets)?, Between::Nothing),
            None => (input.union.clone(), Between::Nothing),
        };
        let reference = reference.non_dominated();
        if reference.is_empty() {
            return Err("there is no point to measure against".into());
        }
        let scale = Normalisation::of(&reference)?;
        let stated = &arguments.reference_point;
        let point = if stated.is_empty() { scale.reference_point() } else { stated.clone() };
        // This checks the point, whichever measures are taken.
        metrics::hypervolume(&Front::from_flat(reference.senses(), &[])?, &point)?;
        let ideal =
            Normalisation::spanning(&Front::union([&input.union, &reference])?)?.best().to_vec();
        let (samples, seed) = (arguments.samples, arguments.seed);
        Ok(Yardstick {
            reference,
            between,
            scale,
            point,
            ideal,
            samples,
            seed,
            estimator: OnceCell::new(),
        })
    }

    /// The same rays at every call.
    pub fn estimator(&self) -> metrics::Result<&HypervolumeEstimator> {
        let draw =
            || HypervolumeEstimator::new(&self.reference, &self.point, self.samples, self.seed);
        self.estimator.get_or_init(draw).as_ref().map_err(Clone::clone)
    }

    pub fn describe_point(&self) -> String {
        let values: Vec<String> = self.point.iter().map(f64::to_string).collect();
        format!("Reference point: {}", values.join(","))
    }

    pub fn describe_sampling(&self) -> String {
        format!(
            "Approximate: Monte Carlo estimates from {} samples, with seed {}",
            self.samples, self.seed
        )
    }

    /// For each set, the value of each measure, where it has one.
    pub fn measure(&self, sets: &[&Front], measures: &[Measure]) -> Outcome<Vec<Vec<Option<f64>>>> {
        let mut table = vec![Vec::new(); sets.len()];
        for &measure in measures {
            let values = match measure {
                Measure::HypervolumeShare | Measure::ApproximateHypervolumeShare => {
                    self.shares(sets, measure)?
                }
                _ => sets.iter().map(|set| self.value(set, measure)).collect::<Outcome<_>>()?,
            };
            table.iter_mut().zip(values).for_each(|(row, value)| row.push(value));
        }
        Ok(table)
    }

    /// The reference's own volume, which is often the slowest, is found once for all the sets.
    fn shares(&self, sets: &[&Front], measure: Measure) -> Outcome<Vec<Option<f64>>> {
        let scaled = self.scale.apply(&self.reference)?;
        let corner = vec![Normalisation::REFERENCE; scaled.dimension()];
        let estimator = measure
            .is_approximate()
            .then(|| HypervolumeEstimator::new(&scaled, &corner, self.samples, self.seed))
            .transpose()?;
        let volume = |set: &Front| match &estimator {
            Some(estimator) => Some(estimator.estimate(&self.scale.apply(set).ok()?).ok()?.volume),
            None => Some(self.scale.hypervolume(set).ok()?.volume),
        };
        let whole = volume(&self.reference);
        Ok(sets.iter().map(|set| Some(volume(set)? / whole?)).collect())
    }

    fn value(&self, set: &Front, measure: Measure) -> Outcome<Option<f64>> {
        let reference = &self.reference;
        let cost_error = || metrics::cost_error(set, reference, self.between);
        let value = match measure {
            Measure::Points => Ok(set.len() as f64),
            Measure::Solutions => Ok(metrics::number_of_solutions(set) as f64),
            Measure::LeftOut => Ok(self.left_out(set) as f64),
            // A volume that fails is the user's to mend, so it is not shown as undefined.
            Measure::Hypervolume => Ok(metrics::hypervolume(set, &self.point)?.volume),
            Measure::ApproximateHypervolume => Ok(self.estimator()?.estimate(set)?.volume),
            Measure::ApproximateHypervolumeError => {
                Ok(self.estimator()?.estimate(set)?.standard_error)
            }
            Measure::HypervolumeShare | Measure::ApproximateHypervolumeShare => {
                return Ok(self.shares(&[set], measure)?[0]);
            }
            Measure::Gd => metrics::gd(set, reference),
            Measure::Igd => metrics::igd(set, reference),
            Measure::IgdPlus => metrics::igd_plus(set, reference),
            Measure::AdditiveEpsilon => metrics::additive_epsilon(set, reference),
            Measure::MultiplicativeEpsilon => metrics::multiplicative_epsilon(set, reference),
            Measure::R2 if set.dimension() == 2 => metrics::r2_exact(set, &self.ideal),
            Measure::R2 => {
                metrics::r2(set, &self.ideal, simplex_lattice(set.dimension(), MOST_WEIGHTS))
            }
            Measure::Coverage => metrics::coverage(set, reference),
            Measure::Spacing => metrics::spacing(set),
            Measure::Diversity => metrics::diversity(set),
            Measure::Mid => metrics::mid_from_origin(set),
            Measure::MidFromIdeal => metrics::mid_from_ideal(set, &self.scale),
            Measure::Rpd => Normalisation::of(set)
                .and_then(|own| metrics::rpd(own.best()[0], self.scale.best()[0], set.senses()[0])),
            Measure::MeanCostError => cost_error().map(|error| error.mean),
            Measure::ErrorFreeShare => cost_error().map(|error| error.error_free_share),
            Measure::StepEvenness => metrics::step_evenness(set, set.dimension() - 1),
        };
        Ok(value.ok())
    }

    /// Counted here, since the hypervolume that would tell it may be too slow to find.
    fn left_out(&self, set: &Front) -> usize {
        let is_beyond = |point: &&[f64]| {
            let mut objectives = set.senses().iter().zip(*point).zip(&self.point);
            objectives
                .any(|((sense, &value), &bound)| sense.minimised(value) > sense.minimised(bound))
        };
        set.points().filter(is_beyond).count()
    }

    pub fn warn_of_left_out(&self, sets: &[Set]) {
        for Set { label, front, .. } in sets {
            let (left_out, count) = (self.left_out(front), front.len());
            if left_out > 0 {
                note(format_args!(
                    "warning: {label}: {left_out} of {count} points are not within the reference point, and are left out of the hypervolume"
                ));
            }
        }
    }

    /// Comes before an exact hypervolume. `advice` ends the sentence.
    pub fn warn_if_slow(&self, advice: &str) {
        let (objectives, points) = (self.reference.dimension(), self.reference.len());
        if objectives > SLOW_BEYOND
            || (objectives > SLOW_WHEN_LARGE.0 && points > SLOW_WHEN_LARGE.1)
        {
            note(format_args!(
                "warning: with so many objectives, the exact hypervolume can take very long{advice}"
            ));
        }
    }
}
