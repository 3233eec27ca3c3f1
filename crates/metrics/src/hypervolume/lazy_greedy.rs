//! Lazy greedy maximisation of a submodular function (Minoux, 1978), which Chen, Ishibuchi and Shang
//! (2020) apply to the hypervolume.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::Result;

/// The volume of a growing set of points.
pub(super) trait Selection {
    /// What the point would add. It is not negative, and never rises as the set grows.
    fn gain(&self, point: &[f64]) -> Result<f64>;
    fn add(&mut self, point: &[f64]);
}

/// The positions of `size` of the points, or of all if there are fewer. Each in turn adds the most;
/// of tied points, the first wins.
pub(super) fn select<'a>(
    points: impl Iterator<Item = &'a [f64]>,
    size: usize,
    mut selection: impl Selection,
) -> Result<Vec<usize>> {
    let points: Vec<&[f64]> = points.collect();
    if size >= points.len() {
        return Ok((0..points.len()).collect());
    }
    // A gain's bits, which for positive floats are in their order; the point; and the size of the set
    // when the gain was found. An old gain is an upper bound, so only the top needs a new one.
    let mut bounds: BinaryHeap<(u64, Reverse<usize>, Option<usize>)> =
        (0..points.len()).map(|position| (u64::MAX, Reverse(position), None)).collect();
    let mut chosen = Vec::new();
    while chosen.len() < size
        && let Some((_, Reverse(position), found_at)) = bounds.pop()
    {
        if found_at == Some(chosen.len()) {
            selection.add(points[position]);
            chosen.push(position);
        } else {
            let gain = selection.gain(points[position])?;
            bounds.push((gain.abs().to_bits(), Reverse(position), Some(chosen.len())));
        }
    }
    Ok(chosen)
}
