//! Hypervolume subset selection: the few points that keep the most volume.

use super::lazy_greedy::{self, Selection};
use super::{REFERENCE_POINT, corners, exclusive_volume, subset_two};
use crate::{Front, Result};

/// The indices, in rising order, of at most `size` points that together have a large
/// [`hypervolume`](crate::hypervolume).
///
/// With two objectives the subset is optimal, and the time is O(n log n + size × (n − size)). With
/// more, points are added greedily, which keeps at least 1 − 1/e, or 63%, of the optimal volume. Each
/// gain is then an exact hypervolume of up to `size` points; where that takes too long, use
/// [`HypervolumeEstimator::subset`](crate::HypervolumeEstimator::subset).
///
/// Dominated points, later copies and points that are not strictly better than `reference` are never
/// chosen, so there may be fewer than `size`.
pub fn hypervolume_subset(front: &Front, reference: &[f64], size: usize) -> Result<Vec<usize>> {
    let reference = front.minimised_point(reference, REFERENCE_POINT)?;
    let (indices, values) = corners(front, &reference);
    let mut chosen = if let [x, y] = *reference {
        subset_two::optimal(values.as_chunks().0, [x, y], size)
    } else {
        let selection = ExactVolume { chosen: Vec::new(), reference: &reference };
        lazy_greedy::select(values.chunks_exact(reference.len()), size, selection)?
    };
    chosen.sort_unstable();
    Ok(chosen.into_iter().map(|position| indices[position]).collect())
}

struct ExactVolume<'a> {
    chosen: Vec<f64>,
    reference: &'a [f64],
}

impl Selection for ExactVolume<'_> {
    fn gain(&self, point: &[f64]) -> Result<f64> {
        exclusive_volume(point, &self.chosen, self.reference)
    }

    fn add(&mut self, point: &[f64]) {
        self.chosen.extend_from_slice(point);
    }
}
