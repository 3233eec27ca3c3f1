//! The standard normal distribution, which exact arithmetic cannot hold.
//!
//! Its values are worked out in floating point, to nine digits or better, and then taken as exact.
//! A claim is refuted only by a millionth of a value, and only by a plan that `moea check` accepts.

use std::f64::consts::{SQRT_2, TAU};

/// The chance of a value above `z`.
pub(super) fn tail(z: f64) -> f64 {
    libm::erfc(z / SQRT_2) / 2.0
}

/// The expected excess over `z`.
pub(super) fn loss(z: f64) -> f64 {
    (libm::exp(-z * z / 2.0) / TAU.sqrt() - z * tail(z)).max(0.0)
}

/// The value that is not passed with this chance.
pub(super) fn quantile(chance: f64) -> f64 {
    least(-40.0, 40.0, |z| tail(-z) >= chance)
}

/// By bisection, the least value in a range from which a condition holds, or else the range's end.
pub(super) fn least(mut low: f64, mut high: f64, holds: impl Fn(f64) -> bool) -> f64 {
    if holds(low) {
        return low;
    }
    for _ in 0..120 {
        let middle = low.midpoint(high);
        if holds(middle) { high = middle } else { low = middle }
    }
    high
}
