//! Branch and bound for small integer models.
//!
//! A front takes hundreds of solves, and on a small model HiGHS spends most of each on cuts and set-up. A plain tree
//! is much faster there, and judges plans in exact arithmetic. Where it makes no headway, HiGHS takes over.

mod node;
mod walk;

use std::sync::atomic::{AtomicIsize, Ordering};

use super::axis::Axis;
use super::lattice::{EXACT_SUM, greatest_size, side_slack};
use crate::Milp;
use crate::milp::Terms;

/// Each node holds a dense inverse of the basis, and prices every free column.
const MOST_ROWS: usize = 64;
const MOST_COLUMNS: usize = 2000;
/// By how much a whole column may pass its bound. It is just within the evaluator's tolerance.
const BOUND_SLACK: f64 = 0.99e-6;
/// The tree is retired once it has given up on more than one solve for every so many that it finished.
const WINS_PER_LOSS: isize = 3;

/// A lower side, terms and an upper side.
type Row<'a> = (f64, &'a [(usize, f64)], f64);

/// A model that suits the tree.
pub(super) struct Tree {
    bounds: Vec<(f64, f64)>,
    rows: Vec<(f64, Terms, f64)>,
    /// Its wins less its weighted losses: as they come in, and at the last review.
    record: AtomicIsize,
    reviewed: AtomicIsize,
}

/// What the tree found: a plan better than the one that it was given, and a cost that no plan goes below.
pub(super) struct Growth {
    pub values: Option<Vec<f64>>,
    pub bound: f64,
    pub finished: bool,
}

impl Tree {
    /// `None` unless the model is small, and its columns are whole and bounded. Each limit is a cap on its axis.
    pub fn new(milp: &Milp, axes: &[Axis], limits: &[(&Axis, f64)]) -> Option<Self> {
        let small = milp.columns.len() <= MOST_COLUMNS
            && milp.rows.len() + axes.len() + limits.len() <= MOST_ROWS;
        let plain = milp.columns.iter().all(|column| {
            column.whole
                && !column.semi_continuous
                && (column.upper - column.lower).abs() < EXACT_SUM
        });
        if !small || !plain || milp.is_linear() {
            return None;
        }
        let inward =
            |lower: f64, upper: f64| ((lower - BOUND_SLACK).ceil(), (upper + BOUND_SLACK).floor());
        let bounds: Vec<_> =
            milp.columns.iter().map(|column| inward(column.lower, column.upper)).collect();
        let mut rows = Vec::new();
        for row in &milp.rows {
            let slack = |side: f64| side_slack(&row.terms, side);
            let (lower, upper) = (row.lower - slack(row.lower), row.upper + slack(row.upper));
            let is_whole = row.terms.iter().all(|(_, value)| value.fract() == 0.0);
            let (lower, upper) =
                if is_whole { (lower.ceil(), upper.floor()) } else { (lower, upper) };
            rows.push((lower, row.terms.clone(), upper));
        }
        for &(axis, cap) in limits {
            rows.push((f64::NEG_INFINITY, axis.terms.clone(), cap));
        }
        let tree = Self { bounds, rows, record: 0.into(), reviewed: 0.into() };
        let mut all_axes = axes.iter().chain(limits.iter().map(|&(axis, _)| axis));
        let exact = all_axes.all(|axis| axis.is_whole() && tree.is_exact(&axis.terms))
            && tree.rows.iter().all(|(_, terms, _)| tree.is_exact(terms));
        exact.then_some(tree)
    }

    fn is_exact(&self, terms: &[(usize, f64)]) -> bool {
        greatest_size(terms, &self.bounds) < EXACT_SUM
    }

    /// Takes stock between rounds, so that no solve depends on the timing of another.
    pub fn review(&self) {
        self.reviewed.store(self.record.load(Ordering::Relaxed), Ordering::Relaxed);
    }

    /// Minimises whole `costs` within caps on sums, below the cost of a `known` plan. `None` if it does not try.
    pub fn grow(
        &self,
        costs: &[f64],
        caps: &[(&[(usize, f64)], f64)],
        known: f64,
        is_late: impl Fn() -> bool,
    ) -> Option<Growth> {
        let terms: Terms = costs.iter().copied().enumerate().collect();
        if self.reviewed.load(Ordering::Relaxed) < 0 || !self.is_exact(&terms) {
            return None;
        }
        let own = self.rows.iter().map(|(lower, terms, upper)| (*lower, &terms[..], *upper));
        let capped = caps.iter().map(|&(terms, cap)| (f64::NEG_INFINITY, terms, cap));
        let rows: Vec<_> = own.chain(capped).collect();
        let growth = walk::minimise(&self.bounds, costs, &rows, known, &is_late);
        // A short share of the time says little against the tree, since HiGHS may need longer still.
        let loss = if is_late() { 1 } else { WINS_PER_LOSS };
        self.record.fetch_add(if growth.finished { 1 } else { -loss }, Ordering::Relaxed);
        Some(growth)
    }
}
