//! The hypervolume by Monte Carlo integration in polar coordinates (Deng and Zhang, 2019).
//!
//! Rays leave the reference point towards points that are uniform on the far faces of a box. With m
//! objectives, the volume is the box's times the mean of rᵐ, where r is how far a ray stays in the
//! dominated region, as a share of its way to the face.

use rand::RngExt;

use super::lazy_greedy::{self, Selection};
use super::{REFERENCE_POINT, corners, representable};
use crate::error::check_count;
use crate::front::covers;
use crate::{Error, Front, Result, Sense};

/// The most samples times objectives. The rays are stored, and this many take 400 MB.
const MOST_VALUES: usize = 50_000_000;

/// A seeded approximation of the [`hypervolume`](crate::hypervolume), for more objectives than the
/// exact one has time for. Its time is O(samples × points × objectives).
///
/// One estimator measures every front along the same rays. So a front that covers another never gets
/// less volume, and much of the error cancels in a comparison.
///
/// ```
/// use moea_metrics::{Front, HypervolumeEstimator};
///
/// let front = Front::minimising([[1.0, 4.0], [2.0, 2.0], [4.0, 1.0]])?;
/// let estimate = HypervolumeEstimator::new(&front, &[5.0, 5.0], 10_000, 1)?.estimate(&front)?;
/// assert!((estimate.volume - 11.0).abs() < 4.0 * estimate.standard_error);
/// # Ok::<(), moea_metrics::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct HypervolumeEstimator {
    senses: Vec<Sense>,
    /// Minimised.
    reference: Vec<f64>,
    /// The sides of the box.
    sides: Vec<f64>,
    /// The reciprocals of the rays' components, objective after objective, so that loops vectorise.
    reciprocals: Vec<Vec<f64>>,
}

/// The result of [`HypervolumeEstimator::estimate`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct HypervolumeEstimate {
    /// An unbiased estimate of the volume.
    pub volume: f64,
    /// Its standard error, as the samples show it. Four times the samples halve it.
    pub standard_error: f64,
    /// The number of points that were left out for being worse than the reference point.
    pub left_out: usize,
}

impl HypervolumeEstimator {
    /// Draws `samples` rays from `reference`, which is in natural sign.
    ///
    /// The rays are spread over the box between `reference` and the best values of `span`, so that the
    /// objectives' units do not matter. Pass the front that is to be measured, or the union of several.
    /// There must be at least 2 samples, and at most 50 million divided by the number of objectives.
    pub fn new(span: &Front, reference: &[f64], samples: usize, seed: u64) -> Result<Self> {
        let reference = span.minimised_point(reference, REFERENCE_POINT)?;
        check_count("samples", 2, samples)?;
        if samples.saturating_mul(reference.len()) > MOST_VALUES {
            return Err(Error::Undefined("samples times objectives must be at most 50 million"));
        }
        let (_, inside) = corners(span, &reference);
        let side = |(objective, bound): (usize, &f64)| {
            let values = inside.iter().skip(objective).step_by(reference.len());
            values.map(|value| bound - value).reduce(f64::max).unwrap_or(1.0)
        };
        let sides = reference.iter().enumerate().map(side).collect();

        let mut rng = moea_core::seeded_rng(seed);
        let mut reciprocals = vec![Vec::new(); reference.len()];
        let mut ray = vec![0.0; reference.len()];
        for _ in 0..samples {
            ray.fill_with(|| 1.0 - rng.random::<f64>());
            let longest = ray.iter().copied().fold(0.0, f64::max);
            reciprocals.iter_mut().zip(&ray).for_each(|(all, part)| all.push(longest / part));
        }
        Ok(HypervolumeEstimator { senses: span.senses().to_vec(), reference, sides, reciprocals })
    }

    /// The approximate hypervolume of `front`. An empty front has volume 0.
    pub fn estimate(&self, front: &Front) -> Result<HypervolumeEstimate> {
        front.check_senses(&self.senses)?;
        let mut rays = Rays::new(self);
        let (_, values) = corners(front, &self.reference);
        values.chunks_exact(self.senses.len()).for_each(|point| rays.add(point));

        let count = rays.radii.len() as f64;
        let shares = || rays.radii.iter().map(|&radius| rays.share(radius));
        let mean = shares().sum::<f64>() / count;
        let variance = shares().map(|share| (share - mean).powi(2)).sum::<f64>() / (count - 1.0);
        let whole: f64 = self.sides.iter().product();
        let minimised = front.minimised();
        let points = minimised.chunks_exact(self.senses.len());
        Ok(HypervolumeEstimate {
            volume: representable(whole * mean)?,
            standard_error: representable(whole * (variance / count).sqrt())?,
            left_out: points.filter(|point| !covers(point, &self.reference)).count(),
        })
    }

    /// Like [`hypervolume_subset`](crate::hypervolume_subset), but greedy on the estimated volume, as
    /// in Shang, Ishibuchi and Chen (2021). Its time is linear in the number of objectives.
    pub fn subset(&self, front: &Front, size: usize) -> Result<Vec<usize>> {
        front.check_senses(&self.senses)?;
        let (indices, values) = corners(front, &self.reference);
        let points = values.chunks_exact(self.senses.len());
        let mut chosen = lazy_greedy::select(points, size, Rays::new(self))?;
        chosen.sort_unstable();
        Ok(chosen.into_iter().map(|position| indices[position]).collect())
    }

    /// How far each ray stays in the point's box.
    fn radii_of(&self, point: &[f64]) -> Vec<f64> {
        let mut radii = vec![f64::INFINITY; self.reciprocals[0].len()];
        for (objective, reciprocals) in self.reciprocals.iter().enumerate() {
            let depth = (self.reference[objective] - point[objective]) / self.sides[objective];
            for (radius, reciprocal) in radii.iter_mut().zip(reciprocals) {
                *radius = radius.min(depth * reciprocal);
            }
        }
        radii
    }
}

/// How far each ray stays in the region that a growing set of points dominates.
struct Rays<'a> {
    estimator: &'a HypervolumeEstimator,
    radii: Vec<f64>,
}

impl<'a> Rays<'a> {
    fn new(estimator: &'a HypervolumeEstimator) -> Self {
        Rays { estimator, radii: vec![0.0; estimator.reciprocals[0].len()] }
    }

    /// The share of the box that one ray's radius stands for.
    fn share(&self, radius: f64) -> f64 {
        radius.powi(self.estimator.senses.len() as i32)
    }
}

impl Selection for Rays<'_> {
    fn gain(&self, point: &[f64]) -> Result<f64> {
        let radii = self.estimator.radii_of(point).into_iter().zip(&self.radii);
        let longer = radii.filter(|&(new, &old)| new > old);
        representable(longer.map(|(new, &old)| self.share(new) - self.share(old)).sum())
    }

    fn add(&mut self, point: &[f64]) {
        for (radius, new) in self.radii.iter_mut().zip(self.estimator.radii_of(point)) {
            *radius = radius.max(new);
        }
    }
}
