//! Tables as spreadsheets hold them: in a folder of CSV files, or in an xlsx workbook.

mod book;
mod delimited;
mod formulas;
mod grid;
mod header;
mod instance;
mod marks;
mod numbers;
mod records;
mod sums;
#[cfg(test)]
mod tests;
mod workbook;
mod write;

pub use book::Book;
use grid::Grid;
pub use header::{Match, fold, match_names};
use marks::Marks;
pub use numbers::{ColumnChoice, Group, NumberColumns, Role, Style};
pub use records::Numbered;
use sums::{RealNames, leave_out_sums};
pub use write::{ABOUT, OutSheet, write_csv_files, write_workbook};

use std::collections::HashSet;

use crate::Error;
use crate::cell::Raw;
use crate::error::Notes;
use crate::files::{MAX_INSTANCE_BYTES, MAX_MEGABYTES};
use crate::number::{Readings, is_invisible};

/// The most filled cells in one workbook or folder.
const MAX_CELLS: usize = 20_000_000;

/// The content of a cell that is not blank.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Value {
    Number(f64),
    Text(Box<str>),
    /// Something that no field accepts, as a phrase such as "a date".
    Other(&'static str),
}

impl Value {
    /// `None` for text that looks blank.
    fn from_text(text: &str) -> Option<Value> {
        text.contains(|sign: char| !sign.is_whitespace() && !is_invisible(sign))
            .then(|| Value::Text(text.into()))
    }

    pub fn text(&self) -> Option<&str> {
        if let Value::Text(text) = self { Some(text) } else { None }
    }

    fn raw(&self) -> Raw<'_> {
        match self {
            Value::Number(value) => Raw::Number(*value),
            Value::Text(text) => Raw::Text(text),
            Value::Other(found) => Raw::Other(found),
        }
    }

    /// Whether it is a number with either decimal mark.
    fn may_be_number(&self) -> bool {
        match self.text().map(Readings::of) {
            Some(Readings { point, comma }) => point.or(comma).is_some(),
            None => matches!(self, Value::Number(_)),
        }
    }
}

/// A row that is not blank. Only filled cells are kept, so a stray one far away costs nothing.
#[derive(Debug)]
pub(crate) struct Line {
    /// The number by which the user knows the row.
    pub number: usize,
    /// Columns, counted from 0 and in order, with their values.
    pub cells: Vec<(usize, Value)>,
}

impl Line {
    pub fn get(&self, column: usize) -> Option<&Value> {
        let position = self.cells.binary_search_by_key(&column, |cell| cell.0).ok()?;
        Some(&self.cells[position].1)
    }

    fn text(&self, column: usize) -> Option<&str> {
        self.get(column)?.text()
    }

    fn columns(&self) -> impl Iterator<Item = usize> {
        self.cells.iter().map(|cell| cell.0)
    }

    /// The number of columns up to its last filled one.
    fn width(&self) -> usize {
        self.cells.last().map_or(0, |cell| cell.0 + 1)
    }
}

/// One sheet of a workbook, or one CSV file.
#[derive(Debug, Default)]
pub(crate) struct Sheet {
    /// Where it is, such as "plan.xlsx, sheet demand".
    pub place: String,
    /// `None` in a workbook.
    pub delimiter: Option<u8>,
    pub lines: Vec<Line>,
    /// The row numbers and columns of the cells whose formula sums their column.
    pub sum_formulas: HashSet<(usize, usize)>,
}

/// Counts the cells and the text that have been read, which shared strings can multiply.
#[derive(Debug, Default)]
pub(crate) struct Budget {
    cells: usize,
    bytes: u64,
}

impl Budget {
    fn spend(&mut self, value: &Value, place: &str) -> Result<(), Error> {
        self.cells += 1;
        self.bytes += value.text().map_or(0, str::len) as u64;
        if self.cells <= MAX_CELLS && self.bytes <= MAX_INSTANCE_BYTES {
            return Ok(());
        }
        let limit = format!("{} million cells or {MAX_MEGABYTES} MB", MAX_CELLS / 1_000_000);
        Err(Error::at(place, format!("the tables are over the limit of {limit} of text")))
    }
}

/// A column's letters in a spreadsheet, from its position.
pub(crate) fn letters(column: usize) -> String {
    let last = char::from(b'A' + (column % 26) as u8);
    if column < 26 { last.into() } else { format!("{}{last}", letters(column / 26 - 1)) }
}
