//! How close a front is to another front, or to a point.

use crate::error::check_count;
use crate::front::covers;
use crate::stats::average;
use crate::{Error, Front, Normalisation, Result};

/// Generational distance: the mean Euclidean distance from a point of `front` to the nearest point
/// of `reference`.
pub fn gd(front: &Front, reference: &Front) -> Result<f64> {
    igd(reference, front)
}

/// Inverted generational distance: the mean Euclidean distance from a point of `reference` to the
/// nearest point of `front`.
pub fn igd(front: &Front, reference: &Front) -> Result<f64> {
    mean_distance(front, reference, |excess| excess)
}

/// IGD+ (Ishibuchi and others, 2015): like [`igd`], but a distance counts only the objectives in
/// which the point of `front` is worse.
pub fn igd_plus(front: &Front, reference: &Front) -> Result<f64> {
    mean_distance(front, reference, |excess| excess.max(0.0))
}

/// The additive epsilon indicator (Zitzler and others, 2003): the least amount by which `front` must
/// improve in every objective to cover all of `reference`. It is negative if `front` has room to spare.
pub fn additive_epsilon(front: &Front, reference: &Front) -> Result<f64> {
    let shifts = least_for_each(front, reference, f64::NEG_INFINITY, |most, value, aim| {
        most.max(value - aim)
    })?;
    Ok(shifts.into_iter().fold(f64::NEG_INFINITY, f64::max))
}

/// The multiplicative epsilon indicator (Zitzler and others, 2003): the least factor by which `front`
/// must improve in every objective to cover all of `reference`. It is below 1 if `front` has room to
/// spare.
///
/// Every value of both fronts must be above 0.
pub fn multiplicative_epsilon(front: &Front, reference: &Front) -> Result<f64> {
    if front.points().chain(reference.points()).flatten().any(|&value| value <= 0.0) {
        return Err(Error::Undefined("the multiplicative epsilon needs values above 0"));
    }
    // Only a maximised objective has negative values here, and its ratio is the other way up.
    let ratio = |value: f64, aim: f64| if value < 0.0 { aim / value } else { value / aim };
    let factors =
        least_for_each(front, reference, 0.0, |most, value, aim| most.max(ratio(value, aim)))?;
    let factor = factors.into_iter().fold(0.0, f64::max);
    if factor.is_infinite() {
        return Err(Error::Undefined("the multiplicative epsilon is too large to represent"));
    }
    Ok(factor)
}

/// Set coverage (Zitzler and Thiele, 1999): the share of the points of `other` that some point of
/// `front` dominates or equals. An empty `front` covers nothing.
pub fn coverage(front: &Front, other: &Front) -> Result<f64> {
    front.check_senses(other.senses())?;
    check_count("points to cover", 1, other.len())?;
    let (points, targets, dimension) = (front.minimised(), other.minimised(), front.dimension());
    let is_covered =
        |target: &&[f64]| points.chunks_exact(dimension).any(|point| covers(point, target));
    Ok(targets.chunks_exact(dimension).filter(is_covered).count() as f64 / other.len() as f64)
}

/// Mean ideal distance in its raw form: the mean Euclidean distance of the points from the origin,
/// in their own units.
///
/// Less is better only if every objective is minimised and not negative. Otherwise use
/// [`mid_from_ideal`].
pub fn mid_from_origin(front: &Front) -> Result<f64> {
    check_count("points", 1, front.len())?;
    let lengths: Vec<f64> = front.points().map(|point| length(point.iter().copied())).collect();
    Ok(average(&lengths))
}

/// Mean ideal distance on a common scale: the mean Euclidean distance of the scaled points from the
/// scale's ideal point.
pub fn mid_from_ideal(front: &Front, scale: &Normalisation) -> Result<f64> {
    mid_from_origin(&scale.apply(front)?)
}

/// The Euclidean length of a vector.
pub(crate) fn length(vector: impl Iterator<Item = f64>) -> f64 {
    vector.map(|value| value * value).sum::<f64>().sqrt()
}

fn mean_distance(front: &Front, reference: &Front, counted: impl Fn(f64) -> f64) -> Result<f64> {
    let squares = least_for_each(front, reference, 0.0, |sum, value, aim| {
        sum + counted(value - aim).powi(2)
    })?;
    Ok(squares.iter().map(|square| square.sqrt()).sum::<f64>() / squares.len() as f64)
}

/// For each reference point, the least over `front` of a fold over the objectives, which sees the
/// minimised values of the point and of the reference point.
fn least_for_each(
    front: &Front,
    reference: &Front,
    start: f64,
    fold: impl Fn(f64, f64, f64) -> f64,
) -> Result<Vec<f64>> {
    front.check_senses(reference.senses())?;
    check_count("points", 1, front.len().min(reference.len()))?;
    let (points, targets, dimension) =
        (front.minimised(), reference.minimised(), front.dimension());
    let least = |target: &[f64]| {
        let folded = |point: &[f64]| {
            point.iter().zip(target).fold(start, |so_far, (&value, &aim)| fold(so_far, value, aim))
        };
        points.chunks_exact(dimension).map(folded).fold(f64::INFINITY, f64::min)
    };
    Ok(targets.chunks_exact(dimension).map(least).collect())
}
