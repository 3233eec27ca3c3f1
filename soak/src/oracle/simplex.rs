//! The simplex method for bounded variables, in exact arithmetic, with Bland's rule against cycling.
//!
//! Each linear form is a variable of its own, so that every constraint is a bound. Bounds may change
//! between solves, and each solve starts from the last basis.

use crate::number::{Exact, abs};

/// The values that a variable may take. `None` is no bound.
#[derive(Clone, Debug, Default)]
pub(super) struct Range {
    pub lower: Option<Exact>,
    pub upper: Option<Exact>,
}

impl Range {
    fn end(&self, upwards: bool) -> Option<&Exact> {
        if upwards { self.upper.as_ref() } else { self.lower.as_ref() }
    }

    /// The bound that the value breaks.
    pub fn broken_by(&self, value: &Exact) -> Option<&Exact> {
        let lower = self.lower.as_ref().filter(|lower| value < *lower);
        lower.or(self.upper.as_ref().filter(|upper| value > *upper))
    }

    fn is_empty(&self) -> bool {
        matches!((&self.lower, &self.upper), (Some(lower), Some(upper)) if lower > upper)
    }
}

/// The variables are the columns, and then the forms.
pub(super) struct Simplex {
    pub ranges: Vec<Range>,
    pub values: Vec<Exact>,
    /// Each basic variable as a combination of the non-basic ones.
    tableau: Vec<Vec<Exact>>,
    basic: Vec<usize>,
    non_basic: Vec<usize>,
}

impl Simplex {
    /// Each form has a coefficient for each column.
    pub fn new(forms: Vec<Vec<Exact>>, ranges: Vec<Range>) -> Self {
        let columns = ranges.len() - forms.len();
        Simplex {
            values: vec![Exact::ZERO; ranges.len()],
            basic: (columns..ranges.len()).collect(),
            non_basic: (0..columns).collect(),
            tableau: forms,
            ranges,
        }
    }

    /// Brings every variable within its range. False if that is impossible.
    pub fn make_feasible(&mut self) -> bool {
        if self.ranges.iter().any(Range::is_empty) {
            return false;
        }
        for column in 0..self.non_basic.len() {
            if let Some(distance) = self.distance_to_range(self.non_basic[column]) {
                self.shift(column, &distance);
            }
        }
        loop {
            let broken = (0..self.basic.len())
                .filter_map(|row| Some((row, self.distance_to_range(self.basic[row])?)))
                .min_by_key(|(row, _)| self.basic[*row]);
            let Some((row, distance)) = broken else { return true };
            let Some(column) = self.entering(row, distance > Exact::ZERO) else { return false };
            self.shift(column, &(distance / &self.tableau[row][column]));
            self.pivot(row, column);
        }
    }

    /// From a feasible point, minimises a form that has no bounds. False if it has no minimum.
    pub fn minimise(&mut self, form: usize) -> bool {
        let goal = self.basic.iter().position(|&variable| variable == form);
        let goal = goal.expect("a form with no bounds never leaves the basis");
        while let Some(column) = self.entering(goal, false) {
            let upwards = self.tableau[goal][column] < Exact::ZERO;
            let entering = self.non_basic[column];
            let own = self.room(entering, upwards).map(|room| (room, entering, None));
            let blocking = self.basic.iter().enumerate().filter_map(|(row, &variable)| {
                let rate = Some(&self.tableau[row][column]).filter(|rate| !rate.is_zero())?;
                let room = self.room(variable, (*rate > Exact::ZERO) == upwards)?;
                Some((room / abs(rate), variable, Some(row)))
            });
            let Some((step, _, leaving)) = blocking.chain(own).min() else { return false };
            self.shift(column, &if upwards { step } else { -step });
            if let Some(row) = leaving {
                self.pivot(row, column);
            }
        }
        true
    }

    fn distance_to_range(&self, variable: usize) -> Option<Exact> {
        let value = &self.values[variable];
        self.ranges[variable].broken_by(value).map(|bound| bound - value)
    }

    /// How far a variable can move; `None` for no end.
    fn room(&self, variable: usize, upwards: bool) -> Option<Exact> {
        self.ranges[variable].end(upwards).map(|end| abs(&(end - &self.values[variable])))
    }

    /// The first non-basic variable that can move a row's variable in this direction.
    fn entering(&self, row: usize, upwards: bool) -> Option<usize> {
        (0..self.non_basic.len())
            .filter(|&column| {
                let (rate, variable) = (&self.tableau[row][column], self.non_basic[column]);
                let end = self.ranges[variable].end((*rate > Exact::ZERO) == upwards);
                !rate.is_zero() && end != Some(&self.values[variable])
            })
            .min_by_key(|&column| self.non_basic[column])
    }

    fn shift(&mut self, column: usize, step: &Exact) {
        self.values[self.non_basic[column]] += step;
        for (row, &variable) in self.tableau.iter().zip(&self.basic) {
            if !row[column].is_zero() {
                self.values[variable] += &row[column] * step;
            }
        }
    }

    fn pivot(&mut self, row: usize, column: usize) {
        let mut solved = std::mem::take(&mut self.tableau[row]);
        let divisor = -std::mem::replace(&mut solved[column], -Exact::ONE);
        for entry in solved.iter_mut().filter(|entry| !entry.is_zero()) {
            *entry /= &divisor;
        }
        for other in self.tableau.iter_mut().filter(|other| !other.is_empty()) {
            let factor = std::mem::replace(&mut other[column], Exact::ZERO);
            if factor.is_zero() {
                continue;
            }
            for (entry, term) in other.iter_mut().zip(&solved).filter(|(_, term)| !term.is_zero()) {
                *entry += &factor * term;
            }
        }
        self.tableau[row] = solved;
        std::mem::swap(&mut self.basic[row], &mut self.non_basic[column]);
    }
}
