//! Optimisation-based bound tightening, for the columns under a big-M that propagation cannot bound.

use crate::solver::linear::Linear;
use crate::solver::model::{Model, Row};
use crate::solver::settings::Settings;
use crate::solver::watch::Limits;
use crate::solver::{Algorithm, Status};

/// A whole column's coefficient is a big-M if it is this many times a real one's in the same row.
const BIG: f64 = 1e4;
/// Each column takes two LP solves.
const MOST_COLUMNS: usize = 500;
/// A bound is moved out by this share, as a propagated one is.
const PADDING: f64 = 1e-3;

/// Columns with the least and the greatest value that they have in any plan of a cost up to `cutoff`.
pub(super) fn ranges(model: &Model, cutoff: f64, limits: &Limits) -> Vec<(usize, f64, f64)> {
    let mut relaxed = model.clone().relaxed().without_costs();
    let mut columns = Vec::new();
    // The rows with a big-M bound next to nothing, and would only trouble the LP.
    relaxed.rows.retain(|row| {
        let known = columns.len();
        columns.extend(switched_columns(model, row));
        columns.len() == known
    });
    relaxed.rows.push(model.cost_row(cutoff));
    columns.sort_unstable();
    columns.dedup();

    let settings = Settings { algorithm: Algorithm::PrimalSimplex, ..Settings::default() };
    let mut linear = Linear::default();
    let mut range = |column: usize| {
        let [least, most] = [1.0, -1.0].map(|sign| {
            relaxed.columns[column].cost = sign;
            let outcome = linear.solve(&relaxed, &settings, limits);
            let bound = outcome.bound.filter(|_| outcome.status == Status::Optimal);
            sign * bound.map_or(f64::NEG_INFINITY, |bound| bound - PADDING * bound.abs())
        });
        relaxed.columns[column].cost = 0.0;
        (column, least.max(model.columns[column].lower), most.min(model.columns[column].upper))
    };
    columns.into_iter().take(MOST_COLUMNS).map(&mut range).collect()
}

/// The real columns of a row that are under a big-M.
fn switched_columns<'a>(model: &'a Model, row: &'a Row) -> impl Iterator<Item = usize> + 'a {
    let whole = row.terms.iter().filter(|term| model.columns[term.0].whole);
    let greatest = whole.fold(0.0, |most: f64, term| most.max(term.1.abs()));
    let real = row.terms.iter().filter(|term| !model.columns[term.0].whole);
    real.filter(move |term| BIG * term.1.abs() <= greatest).map(|term| term.0)
}
