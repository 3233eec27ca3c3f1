//! What the problems with any number of objectives share.

use std::f64::consts::FRAC_PI_2;

/// Far more than any run can handle, and few enough that listing the genes cannot exhaust the memory.
const MOST_OBJECTIVES: usize = 1 << 20;

/// The number of objectives, or 0 if it is too large.
pub(super) fn supported(objectives: usize) -> usize {
    if objectives <= MOST_OBJECTIVES { objectives } else { 0 }
}

/// Writes a point of a front in product form. From the last objective to the second, each takes its `own` factor
/// of the size and passes on the `remaining` one. The first objective gets what is left.
#[inline]
pub(super) fn product_form(
    mut size: f64,
    factors: impl Iterator<Item = (f64, f64)>,
    objectives: &mut [f64],
) {
    for (objective, (own, remaining)) in objectives.iter_mut().rev().zip(factors) {
        *objective = size * own;
        size *= remaining;
    }
    objectives[0] = size;
}

/// The factors that make the objectives sum to the size.
#[inline]
pub(super) fn plane(position: f64) -> (f64, f64) {
    (1.0 - position, position)
}

/// The factors that make the size the objectives' Euclidean norm.
#[inline]
pub(super) fn sphere(position: f64) -> (f64, f64) {
    (FRAC_PI_2 * position).sin_cos()
}
