//! Decision variables.

use rand::RngExt;
use serde::{Deserialize, Serialize};

use crate::Rng;

/// What a gene's values mean, which decides the operators that change it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum GeneKind {
    /// A quantity, whose near values are alike.
    Number,
    /// One of several choices that have no order.
    Category,
    /// This place, counted from 0, of a permutation.
    Place(usize),
}

/// One decision variable, with inclusive bounds.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Gene {
    /// The least value.
    pub lower: f64,
    /// The greatest value.
    pub upper: f64,
    /// Whether only whole numbers are allowed.
    pub whole: bool,
    /// What the values mean.
    pub kind: GeneKind,
}

impl Gene {
    /// A gene that takes any value from `lower` to `upper`.
    pub fn real(lower: f64, upper: f64) -> Self {
        Gene { lower, upper, whole: false, kind: GeneKind::Number }
    }

    /// A gene that takes the whole numbers from `lower` to `upper`.
    pub fn whole(lower: i64, upper: i64) -> Self {
        Gene { whole: true, ..Gene::real(lower as f64, upper as f64) }
    }

    /// A gene that is 0 or 1.
    pub fn binary() -> Self {
        Gene::categorical(2)
    }

    /// A choice among `count` things that have no order, numbered from 0.
    pub fn categorical(count: usize) -> Self {
        Gene { lower: 0.0, upper: count as f64 - 1.0, whole: true, kind: GeneKind::Category }
    }

    /// Genes that together hold each whole number under `length` once. They must stay together and in order,
    /// and other genes may stand before and after them.
    pub fn permutation(length: usize) -> Vec<Self> {
        let place = |place| Gene { kind: GeneKind::Place(place), ..Gene::categorical(length) };
        (0..length).map(place).collect()
    }

    #[inline]
    pub(crate) fn width(&self) -> f64 {
        self.upper - self.lower
    }

    #[inline]
    pub(crate) fn sample(&self, rng: &mut Rng) -> f64 {
        let share: f64 = rng.random();
        let offset = if self.whole {
            (share * (self.width() + 1.0)) as i64 as f64
        } else {
            share * self.width()
        };
        self.bounded(self.lower + offset)
    }

    /// The nearest value within the bounds; the lower bound for NaN.
    #[inline]
    pub(crate) fn bounded(&self, value: f64) -> f64 {
        let value = if value > self.lower { value } else { self.lower };
        if value < self.upper { value } else { self.upper }
    }

    /// A value that the gene can take. A whole gene is rounded up with a chance equal to the fraction,
    /// so that steps under a half are not all lost.
    #[inline]
    pub(crate) fn settle(&self, value: f64, rng: &mut Rng) -> f64 {
        let value = self.bounded(value);
        if !self.whole {
            return value;
        }
        let floor = self.lower + (value - self.lower) as i64 as f64;
        floor + f64::from(u8::from(rng.random::<f64>() < value - floor))
    }
}
