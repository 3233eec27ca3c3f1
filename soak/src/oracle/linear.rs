//! Linear expressions.

use std::ops::{Add, AddAssign, Mul, Sub};

use crate::number::{Exact, abs, sum};

/// A sum of multiples of columns, and a constant.
#[derive(Clone, Debug, Default)]
pub struct Linear {
    pub(super) terms: Vec<(usize, Exact)>,
    pub(super) constant: Exact,
}

impl Linear {
    /// The value when the columns have these values.
    pub fn at(&self, values: &[Exact]) -> Exact {
        sum(self.terms.iter().map(|(column, factor)| factor * &values[*column])) + &self.constant
    }

    pub(super) fn size_at(&self, values: &[Exact]) -> Exact {
        let terms = self.terms.iter().map(|(column, factor)| abs(&(factor * &values[*column])));
        sum(terms) + abs(&self.constant)
    }

    pub(super) fn dense(&self, columns: usize) -> Vec<Exact> {
        let mut factors = vec![Exact::ZERO; columns];
        self.terms.iter().for_each(|(column, factor)| factors[*column] += factor);
        factors
    }
}

impl From<Exact> for Linear {
    fn from(constant: Exact) -> Self {
        Linear { terms: Vec::new(), constant }
    }
}

impl AddAssign for Linear {
    fn add_assign(&mut self, other: Linear) {
        self.terms.extend(other.terms);
        self.constant += other.constant;
    }
}

impl Add for Linear {
    type Output = Linear;

    fn add(mut self, other: Linear) -> Linear {
        self += other;
        self
    }
}

impl Sub for Linear {
    type Output = Linear;

    fn sub(self, other: Linear) -> Linear {
        self.add((&other).mul(&Exact::NEG_ONE))
    }
}

impl Mul<&Exact> for &Linear {
    type Output = Linear;

    fn mul(self, factor: &Exact) -> Linear {
        let terms = self.terms.iter().map(|(column, old)| (*column, old * factor)).collect();
        Linear { terms, constant: &self.constant * factor }
    }
}

impl std::iter::Sum for Linear {
    fn sum<I: Iterator<Item = Linear>>(parts: I) -> Linear {
        parts.fold(Linear::default(), Add::add)
    }
}
