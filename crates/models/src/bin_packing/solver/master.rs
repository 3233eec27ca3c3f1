//! The linear relaxation over bin patterns, solved by column generation.

use std::collections::HashSet;

use moea_exact::{Algorithm, Solver, Status};

use super::bound::Residual;
use super::incumbent::Incumbent;
use super::pricing::Knapsack;
use crate::bin_packing::packing::{Packing, Pattern};
use crate::task::Task;

/// The cost of leaving an item out, where the dearest bin costs 1.
const PENALTY: f64 = 1e3;
/// A pattern enters if it is worth this much more than it costs.
const LEAST_GAIN: f64 = 1e-7;
/// Less of a pattern than this is the solver's rounding.
pub(super) const USAGE_NOISE: f64 = 1e-6;
/// The most patterns that enter in one round, for all bin types together.
const MOST_ENTERING: usize = 40;
/// The LP is rebuilt from its recently used patterns once it has this many for each row.
const MOST_PER_ROW: usize = 16;

/// The relaxation of a residual problem.
pub(super) struct Relaxation {
    /// No packing of the residual costs less.
    pub bound: f64,
    /// Fractional numbers of bins that pack everything; `None` if the solve ended without them.
    pub usage: Option<Vec<(Pattern, f64)>>,
    /// The last price of each class, where the dearest bin costs 1.
    pub prices: Vec<f64>,
}

struct Column {
    pattern: Pattern,
    is_open: bool,
    last_used: usize,
}

/// A row for each class and then for each bin type; a column for leaving out each class, and then for each pattern.
pub(super) struct Master<'a> {
    packing: &'a Packing,
    solver: Solver,
    columns: Vec<Column>,
    known: HashSet<Pattern>,
    /// The number of LP solves so far.
    pub solves: usize,
}

impl<'a> Master<'a> {
    pub fn new(packing: &'a Packing, patterns: impl Iterator<Item = Pattern>) -> Self {
        let mut solver = Solver::empty();
        solver.set_presolve(false);
        for _ in 0..packing.sizes.len() + packing.containers.len() {
            solver.add_row(0.0, f64::INFINITY, &[]);
        }
        for class in 0..packing.sizes.len() {
            solver.add_column(PENALTY, 0.0, f64::INFINITY, &[(class, 1.0)]);
        }
        let mut master =
            Master { packing, solver, columns: Vec::new(), known: HashSet::new(), solves: 0 };
        // An empty bin meets a least number of bins.
        let empty = (0..packing.containers.len())
            .map(|container| Pattern { container, contents: Vec::new() });
        for pattern in empty.chain(patterns) {
            master.add(pattern);
        }
        master
    }

    /// Solves the relaxation, or stops once it shows that `spent` plus its cost cannot improve on the incumbent.
    pub fn relax(
        &mut self,
        residual: &Residual,
        spent: f64,
        incumbent: &mut Incumbent,
    ) -> Relaxation {
        let classes = residual.demands.len();
        let mut relaxation = Relaxation { bound: 0.0, usage: None, prices: vec![0.0; classes] };
        self.forget_unused();
        self.restrict(residual);
        self.solver.set_algorithm(Algorithm::DualSimplex);
        while !incumbent.is_done() {
            incumbent.task.confine(&mut self.solver);
            let outcome = self.solver.solve();
            self.solves += 1;
            incumbent.grace -= (self.solver.row_count() as f64).powi(2);
            let (Status::Optimal, Some(values)) = (outcome.status, outcome.values) else { break };
            let (left_out, used) = values.split_at(classes);
            for (column, _) in
                self.columns.iter_mut().zip(used).filter(|(_, value)| **value > USAGE_NOISE)
            {
                column.last_used = self.solves;
            }

            let (prices, rents) = outcome.row_duals.split_at(classes);
            relaxation.prices = prices.iter().map(|price| price.max(0.0)).collect();
            let priced = self.price(residual, &relaxation.prices, rents, incumbent.task);
            let Some((entering, ceilings)) = priced else { break };
            relaxation.bound =
                relaxation.bound.max(residual.bound(self.packing, &relaxation.prices, &ceilings));
            if !incumbent.would_improve(spent + relaxation.bound) {
                break;
            }
            let before = self.columns.len();
            entering.into_iter().for_each(|pattern| self.add(pattern));
            if self.columns.len() == before {
                let usage =
                    self.columns.iter().zip(used).filter(|(_, value)| **value > USAGE_NOISE);
                let usage = usage.map(|(column, &value)| (column.pattern.clone(), value));
                relaxation.usage =
                    left_out.iter().all(|&value| value <= USAGE_NOISE).then(|| usage.collect());
                break;
            }
            self.solver.set_algorithm(Algorithm::PrimalSimplex);
        }
        relaxation
    }

    /// The patterns that are worth more than they cost, and a ceiling on each type's worth.
    /// `None` if the time runs out.
    fn price(
        &self,
        residual: &Residual,
        prices: &[f64],
        rents: &[f64],
        task: &Task,
    ) -> Option<(Vec<Pattern>, Vec<f64>)> {
        let knapsack = Knapsack::new(self.packing, &residual.demands, prices);
        let (mut entering, mut ceilings) = (Vec::new(), vec![0.0; rents.len()]);
        for (index, container) in self
            .packing
            .containers
            .iter()
            .enumerate()
            .filter(|(index, _)| residual.most[*index] > 0)
        {
            if task.is_over() {
                return None;
            }
            let floor = self.packing.relative_cost(index) - rents[index] + LEAST_GAIN;
            let (best, ceiling) = knapsack.best(container.capacity);
            ceilings[index] = ceiling;
            if best.value > floor {
                let others =
                    knapsack.good_fills(container.capacity, floor, MOST_ENTERING / rents.len());
                entering.extend(
                    [best]
                        .into_iter()
                        .chain(others)
                        .map(|fill| Pattern { container: index, contents: fill.contents }),
                );
            }
        }
        Some((entering, ceilings))
    }

    fn add(&mut self, pattern: Pattern) {
        if !self.known.insert(pattern.clone()) {
            return;
        }
        let classes = pattern.contents.iter().map(|&(class, count)| (class, count as f64));
        let entries: Vec<(usize, f64)> =
            classes.chain([(self.packing.sizes.len() + pattern.container, 1.0)]).collect();
        self.solver.add_column(
            self.packing.relative_cost(pattern.container),
            0.0,
            f64::INFINITY,
            &entries,
        );
        self.columns.push(Column { pattern, is_open: true, last_used: self.solves });
    }

    fn restrict(&mut self, residual: &Residual) {
        let classes = residual.demands.len();
        for (class, &demand) in residual.demands.iter().enumerate() {
            self.solver.set_row_bounds(class, demand as f64, f64::INFINITY);
        }
        for (index, (&least, &most)) in residual.least.iter().zip(&residual.most).enumerate() {
            self.solver.set_row_bounds(classes + index, least as f64, most as f64);
        }
        // Half a bin with two of a last item would pack it. Room for a finished class does no harm.
        for (index, column) in self.columns.iter_mut().enumerate() {
            let is_open = column
                .pattern
                .contents
                .iter()
                .all(|&(class, count)| !(1..count).contains(&residual.demands[class]));
            if is_open != column.is_open {
                column.is_open = is_open;
                self.solver.set_column_bounds(
                    classes + index,
                    0.0,
                    if is_open { f64::INFINITY } else { 0.0 },
                );
            }
        }
    }

    fn forget_unused(&mut self) {
        let most = MOST_PER_ROW * self.solver.row_count().max(50);
        if self.columns.len() > most {
            let mut columns = std::mem::take(&mut self.columns);
            columns.sort_by_key(|column| std::cmp::Reverse(column.last_used));
            let recent = columns.into_iter().take(most / 3).map(|column| column.pattern);
            *self = Master { solves: self.solves, ..Master::new(self.packing, recent) };
        }
    }
}
