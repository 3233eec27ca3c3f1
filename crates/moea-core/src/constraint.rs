//! Constraints, and how far a point misses them.

use serde::{Deserialize, Serialize};

/// What a value that a problem writes must be.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Constraint {
    /// No more than this.
    AtMost(f64),
    /// No less than this.
    AtLeast(f64),
    /// Near a target. A search rarely lands in a narrow band, so prefer a repair where one is known.
    Equal {
        /// The value wanted.
        target: f64,
        /// The furthest that the value may be from it.
        tolerance: f64,
    },
}

impl Constraint {
    /// How far the value is beyond what is allowed: at most 0 if the constraint holds, and NaN for NaN.
    ///
    /// ```
    /// let sum = moea_core::Constraint::Equal { target: 1.0, tolerance: 0.25 };
    /// assert_eq!(moea_core::violation([sum.excess(0.5), sum.excess(1.25)]), 0.25);
    /// ```
    #[inline]
    pub fn excess(self, value: f64) -> f64 {
        match self {
            Constraint::AtMost(most) => value - most,
            Constraint::AtLeast(least) => least - value,
            Constraint::Equal { target, tolerance } => (value - target).abs() - tolerance,
        }
    }

    pub(crate) fn is_sound(self) -> bool {
        match self {
            Constraint::AtMost(limit) | Constraint::AtLeast(limit) => limit.is_finite(),
            Constraint::Equal { target, tolerance } => {
                target.is_finite() && (0.0..f64::INFINITY).contains(&tolerance)
            }
        }
    }
}

/// The total violation of constraints that are each written as `excess <= 0`.
///
/// It is NaN if an excess is, so that the point is not feasible. `f64::max` would turn that NaN into 0.
///
/// ```
/// assert_eq!(moea_core::violation([-3.0, 0.5, 2.0]), 2.5);
/// assert!(moea_core::violation([-3.0, f64::NAN]).is_nan());
/// ```
#[inline]
pub fn violation(excesses: impl IntoIterator<Item = f64>) -> f64 {
    excesses.into_iter().fold(0.0, |total, excess| total + if excess <= 0.0 { 0.0 } else { excess })
}
