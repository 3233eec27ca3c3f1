//! The prices of a few limits, by Kelley's cutting planes: the cheapest blend of known plans that keeps the limits.
//!
//! The programme has at most seven rows and is solved at every node of a search, so it is a dense simplex without
//! allocation rather than a call to HiGHS. No proof rests on it: any prices give a valid bound.

/// One row for each limit, and a first one that makes the shares add up to 1.
const ROWS: usize = 7;
const MAX_PIVOTS: usize = 50;

struct Column {
    cost: f64,
    entries: [f64; ROWS],
}

/// The columns are a slack and an excess for each limit, and then the plans.
pub(super) struct Mixture<T> {
    limits: Vec<f64>,
    /// The size of each limit, or of what the first plan uses of it if that is more.
    scales: [f64; ROWS],
    plans: Vec<T>,
    columns: Vec<Column>,
    basis: [usize; ROWS],
    inverse: [[f64; ROWS]; ROWS],
    /// The cost of the first plan. Costs are held relative to it, to keep their digits.
    origin: f64,
}

impl<T> Mixture<T> {
    /// A blend of no plans yet, in which passing a limit by its own size costs `penalty`.
    pub fn new(limits: &[f64], penalty: f64) -> Self {
        let unit = |row: usize, entry: f64, cost: f64| {
            let mut entries = [0.0; ROWS];
            entries[row] = entry;
            Column { cost, entries }
        };
        let columns = (1..=limits.len())
            .flat_map(|row| [unit(row, 1.0, 0.0), unit(row, -1.0, penalty)])
            .collect();
        let inverse = [[0.0; ROWS]; ROWS];
        Mixture {
            limits: limits.to_vec(),
            scales: [1.0; ROWS],
            plans: Vec::new(),
            columns,
            basis: [0; ROWS],
            inverse,
            origin: 0.0,
        }
    }

    fn rows(&self) -> usize {
        self.limits.len() + 1
    }

    /// Offers a plan, and returns whether the blend took it up.
    pub fn offer(&mut self, plan: T, cost: f64, usage: &[f64]) -> bool {
        let mut entries = [0.0; ROWS];
        entries[0] = 1.0;
        let first = self.plans.is_empty();
        for (index, (used, limit)) in usage.iter().zip(&self.limits).enumerate() {
            let size = limit.abs().max(used.abs());
            if first && size.is_normal() {
                self.scales[index] = size;
            }
            entries[index + 1] = (used - limit) / self.scales[index];
        }
        if first {
            self.start(cost, &entries);
        }
        self.plans.push(plan);
        self.columns.push(Column { cost: cost - self.origin, entries });
        let pivots = (0..MAX_PIVOTS).take_while(|_| self.pivot().is_some()).count();
        first || pivots > 0
    }

    fn start(&mut self, cost: f64, entries: &[f64; ROWS]) {
        self.origin = cost;
        self.basis[0] = self.columns.len();
        self.inverse[0][0] = 1.0;
        for (row, &entry) in entries.iter().enumerate().take(self.rows()).skip(1) {
            let exceeds = entry > 0.0;
            self.basis[row] = 2 * (row - 1) + usize::from(exceeds);
            self.inverse[row][0] = entry.abs();
            self.inverse[row][row] = if exceeds { -1.0 } else { 1.0 };
        }
    }

    fn duals(&self) -> [f64; ROWS] {
        let mut duals = [0.0; ROWS];
        if self.plans.is_empty() {
            return duals;
        }
        for (&column, row) in self.basis.iter().zip(&self.inverse).take(self.rows()) {
            duals
                .iter_mut()
                .zip(row)
                .for_each(|(dual, entry)| *dual += self.columns[column].cost * entry);
        }
        duals
    }

    /// One step of the simplex method, if any column improves the blend.
    fn pivot(&mut self) -> Option<()> {
        let (rows, duals) = (self.rows(), self.duals());
        let gain = |column: &Column| {
            let terms = duals.iter().zip(&column.entries).map(|(dual, entry)| dual * entry);
            let (sum, size) = terms.fold((0.0, column.cost.abs()), |(sum, size), term| {
                (sum + term, size + term.abs())
            });
            Some(sum - column.cost).filter(|&gain| gain > 1e-12 * size)
        };
        let outside = self
            .columns
            .iter()
            .enumerate()
            .filter(|(index, _)| !self.basis[..rows].contains(index));
        let gains = outside.filter_map(|(index, column)| Some((index, gain(column)?)));
        let (entering, _) = gains.max_by(|a, b| a.1.total_cmp(&b.1))?;
        let entries = &self.columns[entering].entries;
        let direction =
            self.inverse.map(|row| row.iter().zip(entries).map(|(a, b)| a * b).sum::<f64>());
        let ratio = |row: usize| self.inverse[row][0].max(0.0) / direction[row];
        let leaving = (0..rows)
            .filter(|&row| direction[row] > 1e-11)
            .min_by(|&a, &b| ratio(a).total_cmp(&ratio(b)))?;
        let pivot_row = self.inverse[leaving].map(|entry| entry / direction[leaving]);
        for (row, factor) in self.inverse.iter_mut().zip(direction).take(rows) {
            row.iter_mut().zip(pivot_row).for_each(|(entry, pivot)| *entry -= factor * pivot);
        }
        self.inverse[leaving] = pivot_row;
        self.basis[leaving] = entering;
        Some(())
    }

    /// The cost of the blend. No prices give a bound above it.
    pub fn cost(&self) -> f64 {
        if self.plans.is_empty() { f64::INFINITY } else { self.origin + self.duals()[0] }
    }

    /// What a unit of each limit is worth.
    pub fn prices(&self) -> impl Iterator<Item = f64> {
        self.duals()
            .into_iter()
            .skip(1)
            .zip(&self.scales[..self.limits.len()])
            .map(|(dual, scale)| (-dual).max(0.0) / scale)
    }

    /// The plans in the blend, each with its share.
    pub fn blend(&self) -> impl Iterator<Item = (&T, f64)> {
        (0..self.rows()).filter_map(|row| {
            let plan = self.basis[row].checked_sub(2 * self.limits.len())?;
            Some((self.plans.get(plan)?, self.inverse[row][0]))
        })
    }
}
