//! Explaining an infeasible model by letting some of its rows stretch.

use crate::milp::Row;
use crate::{Milp, Solver};

/// A stretch below this share of its row's side and terms is the solver's rounding.
const NOISE: f64 = 1e-10;

impl Milp {
    /// Says which rows of an infeasible model cannot be met, and by how much.
    ///
    /// The rows whose names pass `is_soft` may be missed, and the sum of the shortfalls is minimised. The answer holds
    /// the name and the shortfall of each row that is missed, in row order. It is empty if the model is feasible, or if
    /// the other rows cannot be met either.
    ///
    /// `set_up` may give the solver a time limit or a stop flag. The answer is then the best found, or empty if none was.
    pub fn elastic(
        &self,
        is_soft: impl Fn(&str) -> bool,
        set_up: impl FnOnce(&mut Solver),
    ) -> Vec<(String, f64)> {
        let mut solver = Solver::without_objective(self);
        set_up(&mut solver);
        let mut stretches = Vec::new();
        for (index, row) in self.rows.iter().enumerate().filter(|(_, row)| is_soft(&row.name)) {
            for (side, direction) in [(row.lower, 1.0), (row.upper, -1.0)] {
                if side.is_finite() {
                    let column = solver.add_column(1.0, 0.0, f64::INFINITY, &[(index, direction)]);
                    stretches.push((row, side, column));
                }
            }
        }
        let Some(values) = solver.solve().values else { return Vec::new() };
        let size = |row: &Row| row.terms.iter().map(|&(at, v)| (v * values[at]).abs()).sum::<f64>();
        stretches
            .into_iter()
            .filter(|&(row, side, column)| values[column] > NOISE * (side.abs() + size(row)))
            .map(|(row, _, column)| (row.name.clone(), values[column]))
            .collect()
    }
}
