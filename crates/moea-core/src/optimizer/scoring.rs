//! From what an evaluation gives to objectives and a violation.

use super::setup::Shape;
use crate::{Constraint, violation};

/// The sum of `other` and the excesses of the declared constraints. It is NaN if a value is not finite.
#[inline]
pub(crate) fn total_violation(constraints: &[Constraint], values: &[f64], other: f64) -> f64 {
    violation(excesses(constraints, values).chain([other]))
}

pub(super) fn excesses(constraints: &[Constraint], values: &[f64]) -> impl Iterator<Item = f64> {
    constraints.iter().zip(values).map(|(constraint, &value)| {
        if value.is_finite() { constraint.excess(value) } else { f64::NAN }
    })
}

/// Writes finite, minimised objectives: all `f64::MAX` if one cannot be used. Returns the total violation, or `None`
/// if the evaluation says nothing of the point.
#[inline(always)]
pub(crate) fn score(
    shape: &Shape,
    values: &[f64],
    other: f64,
    objectives: &mut [f64],
) -> Option<f64> {
    let (given, constraints) = values.split_at(shape.senses.len());
    let is_usable = given.iter().all(|value| value.is_finite());
    for ((objective, &value), sense) in objectives.iter_mut().zip(given).zip(&shape.senses) {
        *objective = if is_usable { sense.minimised(value) } else { f64::MAX };
    }
    // An infeasible point may have no objectives to give, and its violation still guides the search.
    Some(total_violation(&shape.constraints, constraints, other))
        .filter(|&total| total > 0.0 || (is_usable && total == 0.0))
}
