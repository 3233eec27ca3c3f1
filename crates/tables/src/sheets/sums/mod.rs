//! Finds the rows that only sum other rows: totals and subtotals, below their rows or above them.
//!
//! A row of data can equal a sum by chance, as in the weights 2, 3 and 5. So a row is left out only where more than
//! the sum speaks for it, and is otherwise kept. Either way the user is told.

mod block;
mod entry;
mod labels;
#[cfg(test)]
mod tests;

use std::collections::{HashSet, VecDeque};

use self::block::{Block, EXACT, Fit};
use self::entry::{Entries, Entry};
use self::labels::Label;
use super::{Grid, Marks, Notes};

/// The evidence that a table's first or last row needs when it has several signs of a sum: a chance under 1%.
const BITS_WITH_SEVERAL_SIGNS: f64 = 7.0;
/// The same with one sum alone, which must have three terms or more.
const BITS_WITH_ONE_SIGN: f64 = 10.0;
/// What a row within a table needs beyond that, since there are many such rows.
const BITS_WITHIN_A_TABLE: f64 = 5.0;
/// The relative error of a labelled total, whose terms may have been rounded for display.
const ROUNDED: f64 = 0.005;
/// The latest breaks in a table from which a subtotal may start.
const SECTIONS: usize = 8;
/// The most warnings of each kind about one table.
const WARNINGS: usize = 5;

/// Which names are known to be those of real things, so that their rows are data.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum RealNames {
    /// Those that other rows use as well, as in an instance.
    UsedElsewhere,
    /// All but the words for a total, as in a plan, whose names are checked against its instance.
    AllButTotals,
    /// All, as in a map of variables, which may well have a `total` that is the sum of the others.
    All,
}

/// What a row is taken for, in the order of the evidence.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Verdict {
    Data,
    /// Called a total and large enough for one, but no sum.
    Labelled,
    /// It holds a sum in this column of amounts, perhaps by chance.
    Doubtful(usize),
    Sum,
}

/// Takes the rows of sums out of the tables of one book, and warns of them and of the doubtful ones.
pub(crate) fn leave_out_sums(
    grids: &mut [Grid],
    marks: &Marks,
    real: RealNames,
    notes: &mut Notes,
) {
    let tables: Vec<Entries> = grids.iter().map(|grid| Entries::of(grid, marks)).collect();
    let presumed = |_: &str, label| match real {
        RealNames::UsedElsewhere => false,
        RealNames::AllButTotals => label == Label::Plain,
        RealNames::All => true,
    };
    let mut verdicts: Vec<_> = tables.iter().map(|table| judge(table, presumed)).collect();
    if real == RealNames::UsedElsewhere && !verdicts.iter().all(|verdicts| is_settled(verdicts)) {
        let judged = tables.iter().zip(&verdicts);
        let used: Vec<_> = judged.map(|(table, verdicts)| used_names(table, verdicts)).collect();
        for (own, (table, verdicts)) in tables.iter().zip(&mut verdicts).enumerate() {
            // Subtotals repeat their label, so their own table cannot vouch for it.
            let is_used = |name: &str, label| {
                let mut others =
                    (0..used.len()).filter(|&other| other != own || label == Label::Plain);
                others.any(|other| used[other].contains(name))
            };
            if !is_settled(verdicts) {
                *verdicts = judge(table, is_used);
            }
        }
    }
    for ((grid, table), verdicts) in grids.iter_mut().zip(&tables).zip(verdicts) {
        warn(grid, table, &verdicts, notes);
        let mut verdicts = verdicts.into_iter();
        grid.rows.retain(|_| verdicts.next() != Some(Verdict::Sum));
    }
}

fn is_settled(verdicts: &[Verdict]) -> bool {
    verdicts.iter().all(|&verdict| verdict == Verdict::Data)
}

/// The names in the rows that hold no sum.
fn used_names<'a>(table: &'a Entries, verdicts: &[Verdict]) -> HashSet<&'a str> {
    let plain = table.iter().zip(verdicts).filter(|(_, verdict)| **verdict <= Verdict::Labelled);
    plain.flat_map(|(entry, _)| entry.names()).map(|(name, _)| name).collect()
}

/// A verdict on each row: first as the sum of rows above it, and then of rows below it.
fn judge(table: &Entries, is_real: impl Fn(&str, Label) -> bool) -> Vec<Verdict> {
    let mut verdicts = vec![Verdict::Data; table.len()];
    let rows = 0..table.len();
    for order in [rows.clone().collect::<Vec<_>>(), rows.rev().collect()] {
        let order: Vec<usize> =
            order.into_iter().filter(|&row| verdicts[row] != Verdict::Sum).collect();
        let mut scan = Scan::new(table);
        for (position, &row) in order.iter().enumerate() {
            let entry = table.get(row);
            let (is_data, is_last) = (entry.is_data(&is_real), position + 1 == order.len());
            let verdict = if is_data { Verdict::Data } else { scan.verdict(&entry, is_last) };
            let before_gap = order.get(position + 1).is_some_and(|&next| table.has_gap(row, next));
            scan.pass(&entry, verdict, before_gap);
            verdicts[row] = verdicts[row].max(verdict);
        }
    }
    verdicts
}

/// The blocks that the next row of a table may be the sum of.
struct Scan {
    empty: Block,
    /// Every row so far, as a `SUM` that takes in the subtotals has them.
    all: Block,
    /// The rows that do not look like sums: from the start of the table, and then from each break.
    sections: VecDeque<Block>,
    follows_doubtful: bool,
}

impl Scan {
    fn new(table: &Entries) -> Self {
        let empty = table.empty_block();
        let (all, sections) = (empty.clone(), [empty.clone()].into());
        Scan { empty, all, sections, follows_doubtful: false }
    }

    fn verdict(&self, entry: &Entry, is_last: bool) -> Verdict {
        let is_total = entry.label == Label::Total;
        let tolerance = if is_total { ROUNDED } else { EXACT };
        let blocks = self.sections.iter().chain([&self.all]).filter(|block| block.rows > 0);
        let fits =
            blocks.filter_map(|block| block.fit(entry.amounts, entry.filled_keys, tolerance));
        let verdicts = fits.map(|fit| self.weigh(entry, &fit, is_last));
        let may_be_stale =
            is_total && self.sections.iter().any(|block| block.is_exceeded_by(entry.amounts));
        verdicts.fold(if may_be_stale { Verdict::Labelled } else { Verdict::Data }, Verdict::max)
    }

    fn weigh(&self, entry: &Entry, fit: &Fit, is_last: bool) -> Verdict {
        let has_formula = entry.has_sum_formula();
        let is_called_total = entry.label != Label::Plain;
        let extra = if is_last { 0.0 } else { BITS_WITHIN_A_TABLE };
        let is_unlikely = (fit.signs > 1 && fit.bits >= BITS_WITH_SEVERAL_SIGNS + extra)
            || (fit.terms > 2 && fit.bits >= BITS_WITH_ONE_SIGN + extra);
        let (is_sum, is_doubtful) = if fit.contradicted {
            let is_sum =
                (has_formula && is_called_total) || (entry.label == Label::Total && fit.terms > 1);
            (is_sum, has_formula || (is_called_total && fit.terms > 1) || is_unlikely)
        } else {
            // In a series such as 1, 1, 2, 4, 8, every term is the sum of those before it.
            let by_values = entry.is_nameless || (is_unlikely && !self.follows_doubtful);
            (has_formula || is_called_total || (fit.terms > 1 && by_values), fit.terms > 1)
        };
        match (is_sum, is_doubtful) {
            (true, _) => Verdict::Sum,
            (_, true) => Verdict::Doubtful(fit.columns[0]),
            _ => Verdict::Data,
        }
    }

    fn pass(&mut self, entry: &Entry, verdict: Verdict, before_gap: bool) {
        self.follows_doubtful = matches!(verdict, Verdict::Doubtful(_));
        let is_marked = entry.label == Label::Total || entry.is_nameless || entry.has_sum_formula();
        self.all.add(entry.amounts, entry.filled_keys);
        if verdict != Verdict::Sum && !is_marked {
            self.sections.iter_mut().for_each(|block| block.add(entry.amounts, entry.filled_keys));
        }
        let is_break = verdict != Verdict::Data || is_marked || before_gap;
        if is_break && self.sections.back().is_some_and(|block| block.rows > 0) {
            self.sections.push_back(self.empty.clone());
            if self.sections.len() > SECTIONS {
                self.sections.remove(1);
            }
        }
    }
}

fn warn(grid: &Grid, table: &Entries, verdicts: &[Verdict], notes: &mut Notes) {
    const KEPT: &str = "it is read as data, so delete it if it is a total";
    let (mut ignored, mut kept) = (0, 0);
    for (line, verdict) in grid.rows.iter().zip(verdicts) {
        let warning = match *verdict {
            Verdict::Data => continue,
            Verdict::Sum => "it is a total of other rows, so it is ignored".into(),
            Verdict::Labelled => {
                format!("it is named like a total, but holds no sum of other rows; {KEPT}")
            }
            Verdict::Doubtful(column) => {
                let column = &table.amount_names[column];
                format!("its {column} is a sum of other rows, perhaps by chance; {KEPT}")
            }
        };
        let count = if *verdict == Verdict::Sum { &mut ignored } else { &mut kept };
        *count += 1;
        if *count <= WARNINGS {
            notes.warn(&grid.place(line), warning);
        }
    }
    let fates = [(ignored, "ignored as totals"), (kept, "read as data, though they may be totals")];
    for (count, fate) in fates.into_iter().filter(|(count, _)| *count > WARNINGS) {
        notes.warn(&grid.sheet.place, format!("{count} rows in all are {fate}"));
    }
}
