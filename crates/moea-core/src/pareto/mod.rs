//! Dominance, ranks and spread of minimised points that lie row by row in one slice.

mod crowding;
mod sorting;
mod spread;
mod staircase;
mod tree;

pub(crate) use crowding::Crowding;
pub use crowding::crowding_distances;
pub(crate) use sorting::Sorter;
pub use sorting::{non_dominated, ranks};
pub use spread::spread_subset;

use crate::extrema::{greater, lesser};

/// How one point compares with another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Relation {
    Better,
    Worse,
    Equal,
    Incomparable,
}

#[inline]
pub(crate) fn relation(a: &[f64], b: &[f64]) -> Relation {
    let (mut no_worse, mut no_better) = (true, true);
    for (a, b) in a.iter().zip(b) {
        no_worse &= a <= b;
        no_better &= a >= b;
    }
    match (no_worse, no_better) {
        (true, true) => Relation::Equal,
        (true, false) => Relation::Better,
        (false, true) => Relation::Worse,
        (false, false) => Relation::Incomparable,
    }
}

/// Whether `a` is nowhere greater than `b`, and somewhere less. It is false if either holds a NaN.
///
/// # Panics
/// If the lengths differ.
#[inline]
pub fn dominates(a: &[f64], b: &[f64]) -> bool {
    assert_eq!(a.len(), b.len(), "the points differ in dimension");
    relation(a, b) == Relation::Better
}

/// The number of points in a slice.
fn point_count(points: &[f64], dimension: usize) -> usize {
    assert!(
        dimension > 0 && points.len().is_multiple_of(dimension),
        "{} values are not a list of points in {dimension} dimensions",
        points.len()
    );
    let count = points.len() / dimension;
    assert!(u32::try_from(count).is_ok(), "{count} points are too many");
    count
}

#[inline]
fn row(points: &[f64], dimension: usize, index: usize) -> &[f64] {
    &points[index * dimension..][..dimension]
}

#[inline]
fn is_finite(point: &[f64]) -> bool {
    point.iter().all(|value| value.is_finite())
}

/// An integer that sorts as the number does, with both zeros alike.
#[inline]
fn sort_key(value: f64) -> u64 {
    let bits = (value + 0.0).to_bits();
    bits ^ (((bits as i64 >> 63) as u64) | (1 << 63))
}

/// Orders points by their first value, then their second, and so on.
#[inline]
pub(crate) fn lexicographic(a: &[f64], b: &[f64]) -> std::cmp::Ordering {
    a.iter().map(|&value| sort_key(value)).cmp(b.iter().map(|&value| sort_key(value)))
}

/// Maps values onto 0 to 1 in proportion, or all onto 0 if they are equal.
#[derive(Clone, Copy)]
pub(crate) struct UnitScale {
    half_least: f64,
    half_range: f64,
}

impl UnitScale {
    pub fn of(values: impl Iterator<Item = f64>) -> Self {
        let (least, most) = values
            .fold((f64::INFINITY, f64::NEG_INFINITY), |(least, most), value| {
                (lesser(value, least), greater(value, most))
            });
        // Halves, because the range of finite values can overflow.
        UnitScale { half_least: least / 2.0, half_range: most / 2.0 - least / 2.0 }
    }

    pub fn is_flat(self) -> bool {
        self.half_range <= 0.0
    }

    /// The finite factor that takes a difference of two halved values to this scale.
    pub fn weight_of_halves(self) -> f64 {
        if self.is_flat() { 0.0 } else { self.half_range.recip().min(f64::MAX) }
    }

    #[inline]
    pub fn apply(self, value: f64) -> f64 {
        if self.is_flat() { 0.0 } else { (value / 2.0 - self.half_least) / self.half_range }
    }
}
