//! The exact hypervolume (Zitzler and Thiele, 1998), with one algorithm for each range of dimensions,
//! and what is built on it.
//!
//! In the algorithms, points are minimised and strictly better than the reference point in every
//! objective.

mod clipped_box;
mod contributions;
mod contributions_three;
mod estimate;
mod four;
mod lazy_greedy;
mod many;
mod subset;
mod subset_two;
mod three;

use std::cmp::Reverse;

use clipped_box::ClippedBox;
pub use contributions::hypervolume_contributions;
pub use estimate::{HypervolumeEstimate, HypervolumeEstimator};
pub use subset::hypervolume_subset;

use crate::front::covers;
use crate::{Error, Front, Result};

/// Its name in errors.
const REFERENCE_POINT: &str = "the reference point";

/// The result of [`hypervolume`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Hypervolume {
    /// The volume that the front dominates, up to the reference point.
    pub volume: f64,
    /// The number of points that were left out for being worse than the reference point in some
    /// objective. If there are any, warn the user: the reference point may be too close.
    pub left_out: usize,
}

/// The exact volume of the region that `front` dominates and that dominates `reference`, which is
/// in natural sign.
///
/// An empty front has volume 0. The time is O(n log n) up to three objectives and about O(n²) in
/// four. Beyond that it grows exponentially with the number of objectives.
pub fn hypervolume(front: &Front, reference: &[f64]) -> Result<Hypervolume> {
    union_volume(&front.minimised(), &front.minimised_point(reference, REFERENCE_POINT)?)
}

/// The hypervolume of flat, minimised points, which may lie anywhere.
fn union_volume(values: &[f64], reference: &[f64]) -> Result<Hypervolume> {
    let points = values.chunks_exact(reference.len());
    let (mut left_out, mut largest, mut pivot) = (0, 0.0, reference);
    for point in points.clone() {
        if !is_inside(point, reference) {
            left_out += usize::from(!covers(point, reference));
        } else if box_volume(point, reference) > largest {
            (largest, pivot) = (box_volume(point, reference), point);
        }
    }
    // In a cloud of points, the one with the largest box dominates most others, which then need no
    // sorting.
    let useful = points.filter(|point| is_inside(point, reference) && !is_inside(pivot, point));
    let volume = match *reference {
        [_] => largest,
        [x, y] => area(useful, [x, y]),
        [x, y, z] => three::volume(&sorted_by_last(useful), [x, y, z]),
        _ => many::volume(&sorted_by_last(useful), reference),
    };
    let volume = representable(volume)?;
    moea_core::invariant!(volume >= largest * (1.0 - 1e-9), "one box is larger than the union");
    Ok(Hypervolume { volume, left_out })
}

/// The volume that `point` dominates and none of the flat `others` does.
fn exclusive_volume(point: &[f64], others: &[f64], reference: &[f64]) -> Result<f64> {
    let mut own = ClippedBox::default();
    if !own.fit(point, others, reference) {
        return Ok(0.0);
    }
    let covered = union_volume(&own.clipped, &own.bound)?.volume;
    Ok((representable(box_volume(point, &own.bound))? - covered).max(0.0))
}

/// The points that bound the dominated region: those inside the reference point that are distinct and
/// non-dominated. They come as their rising indices in `front`, and their flat, minimised values.
fn corners(front: &Front, reference: &[f64]) -> (Vec<usize>, Vec<f64>) {
    let values = front.minimised();
    let point = |index: usize| &values[index * reference.len()..][..reference.len()];
    let mut indices = front.non_dominated_indices();
    indices.retain(|&index| is_inside(point(index), reference));
    // Adding 0 turns −0 into 0, which sorting would tell apart.
    let corners = indices.iter().flat_map(|&index| point(index)).map(|value| value + 0.0).collect();
    (indices, corners)
}

/// The positions of the points, in rising order of their first objective and then of the next.
fn lexicographic_order<const N: usize>(points: &[[f64; N]]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..points.len()).collect();
    order.sort_unstable_by(|&a, &b| points[a].partial_cmp(&points[b]).expect("values are finite"));
    order
}

fn representable(volume: f64) -> Result<f64> {
    const CAUSE: &str = "the hypervolume is too large to represent; normalise the front first";
    if volume.is_finite() { Ok(volume) } else { Err(Error::Undefined(CAUSE)) }
}

fn box_volume(point: &[f64], bound: &[f64]) -> f64 {
    bound.iter().zip(point).map(|(bound, value)| bound - value).product()
}

/// Whether `point` is strictly better than `bound` in every objective. Stopping early would cost
/// mispredicted branches.
fn is_inside(point: &[f64], bound: &[f64]) -> bool {
    point.iter().zip(bound).fold(true, |inside, (value, bound)| inside & (value < bound))
}

fn area<'a>(points: impl Iterator<Item = &'a [f64]>, reference: [f64; 2]) -> f64 {
    let mut strips: Vec<(f64, f64)> =
        points.map(|point| (reference[0] - point[0], point[1])).collect();
    // Positive floats are in the order of their bits, which are cheaper to compare.
    strips.sort_unstable_by_key(|(width, _)| Reverse(width.to_bits()));
    let (mut area, mut ceiling) = (0.0, reference[1]);
    for (width, y) in strips {
        if y < ceiling {
            area += width * (ceiling - y);
            ceiling = y;
        }
    }
    area
}

/// The points, flat, in rising order of their last objective.
fn sorted_by_last<'a>(points: impl Iterator<Item = &'a [f64]>) -> Vec<f64> {
    let mut keyed: Vec<(f64, &[f64])> =
        points.map(|point| (point[point.len() - 1], point)).collect();
    keyed.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    keyed.iter().flat_map(|entry| entry.1).copied().collect()
}
