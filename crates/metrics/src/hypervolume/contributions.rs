//! The volume that each point alone dominates.

use super::{
    REFERENCE_POINT, contributions_three, corners, exclusive_volume, lexicographic_order,
    representable,
};
use crate::{Front, Result};

/// Each point's exclusive contribution to the [`hypervolume`](crate::hypervolume), in the order of
/// the points: what the non-dominated points would lose without it.
///
/// As in moocore, a dominated point gets 0 and takes nothing from the point that dominates it. Every
/// copy of a repeated point gets 0, and so does a point that is not strictly better than `reference`.
///
/// The time is O(n log n) up to three objectives. Beyond that, each point costs one hypervolume of
/// the points that reach into its box.
pub fn hypervolume_contributions(front: &Front, reference: &[f64]) -> Result<Vec<f64>> {
    let reference = front.minimised_point(reference, REFERENCE_POINT)?;
    let (indices, values) = corners(front, &reference);
    let volumes = match *reference {
        [x, y] => between_neighbours(values.as_chunks().0, [x, y]),
        [x, y, z] => contributions_three::sweep(values.as_chunks().0, [x, y, z]),
        _ => one_by_one(&values, &reference)?,
    };
    let mut contributions = vec![0.0; front.len()];
    for (&index, volume) in indices.iter().zip(volumes) {
        contributions[index] = representable(volume)?;
    }
    clear_repeated(front, indices, &mut contributions);
    Ok(contributions)
}

/// In two objectives, a point alone has the rectangle up to its two neighbours.
fn between_neighbours(points: &[[f64; 2]], reference: [f64; 2]) -> Vec<f64> {
    let order = lexicographic_order(points);
    let (mut areas, mut ceiling) = (vec![0.0; points.len()], reference[1]);
    for (rank, &index) in order.iter().enumerate() {
        let [x, y] = points[index];
        let wall = order.get(rank + 1).map_or(reference[0], |&next| points[next][0]);
        areas[index] = (wall - x) * (ceiling - y);
        ceiling = y;
    }
    areas
}

fn one_by_one(values: &[f64], reference: &[f64]) -> Result<Vec<f64>> {
    let contribution = |start: usize| {
        let end = start + reference.len();
        let others = [&values[..start], &values[end..]].concat();
        exclusive_volume(&values[start..end], &others, reference)
    };
    (0..values.len()).step_by(reference.len()).map(contribution).collect()
}

/// Sets the contribution of each corner that has a copy to 0. A corner is the first of its copies.
fn clear_repeated(front: &Front, mut corners: Vec<usize>, contributions: &mut [f64]) {
    let is_other = |index: &usize| corners.binary_search(index).is_err();
    let others: Vec<usize> = (0..front.len()).filter(is_other).collect();
    if others.is_empty() {
        return;
    }
    let compare = |a, b| front.point(a).partial_cmp(front.point(b)).expect("values are finite");
    corners.sort_unstable_by(|&a, &b| compare(a, b));
    for other in others {
        if let Ok(position) = corners.binary_search_by(|&corner| compare(corner, other)) {
            contributions[corners[position]] = 0.0;
        }
    }
}
