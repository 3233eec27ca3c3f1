//! Reads the columns of numbers in a text file that has no schema.

mod columns;
mod heading_row;
mod split;

use std::collections::HashMap;

use indexmap::IndexMap;
use unicode_normalization::UnicodeNormalization;

use self::columns::Columns;
pub use self::columns::{ColumnChoice, Role};
use self::heading_row::Table;
pub use self::split::Style;
use super::{Grid, Line, Marks, Notes, RealNames, fold, leave_out_sums, letters};
use crate::number::Mark;
use crate::text::quoted;
use crate::{Error, Field};

/// The search for sums takes memory and time that are quadratic in the columns.
const MOST_SUMMED_COLUMNS: usize = 1000;

/// The numbers in a text file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct NumberColumns {
    /// Each column's heading; all are `None` if the file has no header, or one that only counts.
    pub headings: Vec<Option<String>>,
    /// At least one group, in the order of their first rows.
    pub groups: Vec<Group>,
    /// What was odd in the file.
    pub warnings: Vec<String>,
}

/// Rows that belong together.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Group {
    /// Its cells in the columns that tell groups apart, with their headings, if there are such columns.
    pub name: Option<String>,
    /// Row after row.
    pub values: Vec<f64>,
}

impl NumberColumns {
    /// Reads the text, whatever its delimiter and decimal mark, and leaves out its rows of sums.
    ///
    /// `source` stands for it in messages. `role_of` says what a heading means, where `choice` does not.
    pub fn parse(
        text: &str,
        source: &str,
        style: Style,
        role_of: fn(&str) -> Role,
        choice: &ColumnChoice,
    ) -> Result<Self, Error> {
        let sheet = split::sheet(text, source, style)?;
        let style = if split::is_spaced(&sheet) { Style::Plain } else { style };
        let mut notes = Notes::default();
        let table = Table::find(&sheet, style, choice.header, &mut notes)?;
        let columns = Columns::find(&table, role_of, choice, &mut notes)?;
        let marks = marks(&table, &columns, style);
        let rows = without_sums(&table, &columns, &marks, &mut notes);

        let convention = marks.of(&sheet);
        let gaps = gaps(&table, style == Style::Plain && columns.groups.is_empty());
        let mut groups = IndexMap::<(usize, Vec<&str>), Vec<f64>>::new();
        for line in rows {
            let place = format!("{source}, row {}", line.number);
            if line.width() > table.width {
                notes.mistake(&place, "the row has more values than the first");
            }
            let cell = |column: usize| line.text(column).unwrap_or_default();
            let section = gaps.partition_point(|&first| first <= line.number);
            let key = columns.groups.iter().map(|&column| cell(column).trim()).collect();
            let values = groups.entry((section, key)).or_default();
            for &column in &columns.values {
                match convention.number(cell(column)) {
                    Ok(value) => values.push(value),
                    Err(cause) => {
                        notes.mistake(format!("{place}, column {}", letters(column)), cause)
                    }
                }
            }
        }
        warn_of_near_names(
            groups.keys().flat_map(|(_, key)| key.iter().copied().enumerate()),
            source,
            &mut notes,
        );
        let heading =
            |&column: &usize| table.heading(column).filter(|_| !table.is_counted).map(Into::into);
        let group = |((_, key), values): ((_, Vec<_>), _)| Group {
            name: name(&table, &columns, &key),
            values,
        };
        Ok(NumberColumns {
            headings: columns.values.iter().map(heading).collect(),
            groups: groups.into_iter().map(group).collect(),
            warnings: notes.finish()?,
        })
    }
}

fn marks(table: &Table, columns: &Columns, style: Style) -> Marks {
    let texts =
        || table.rows.iter().flat_map(|line| columns.values.iter().filter_map(|&at| line.text(at)));
    let mut marks = Marks::default();
    marks.observe(table.sheet, texts());
    // A program that writes 1.234 never means a thousand.
    if style == Style::Plain && !texts().any(|text| text.contains(',')) {
        marks.stated = Some(Mark::Point);
    }
    marks
}

/// Judges the rows as those of a schema's table, in which each column that holds no values is a key.
fn without_sums<'a>(
    table: &Table<'a>,
    columns: &Columns,
    marks: &Marks,
    notes: &mut Notes,
) -> Vec<&'a Line> {
    // Bare points have no totals, and one of thousands would be a sum by chance.
    let is_bare = |line: &&Line| line.cells.iter().all(|(_, value)| value.may_be_number());
    if table.width > MOST_SUMMED_COLUMNS
        || (table.header.is_none() && table.rows.iter().all(is_bare))
    {
        return table.rows.clone();
    }
    let field = |column: usize| {
        let filled = table.rows.iter().filter(|line| line.get(column).is_some()).count();
        let field = if columns.values.contains(&column) {
            Field::number("", "")
        } else {
            Field::name("", "")
        };
        if 2 * filled > table.rows.len() { field } else { field.optional() }
    };
    let fields: Vec<Field> = (0..table.width).map(field).collect();
    let (sheet, columns) = (table.sheet, (0..table.width).map(Some).collect());
    let mut grids = [Grid { sheet, fields: &fields, columns, rows: table.rows.clone() }];
    leave_out_sums(&mut grids, marks, RealNames::AllButTotals, notes);
    let is_kept =
        |line: &&Line| grids[0].rows.binary_search_by_key(&line.number, |kept| kept.number).is_ok();
    table.rows.iter().copied().filter(is_kept).collect()
}

/// The numbers of the rows that start a group by following a blank line, a comment or the header again.
fn gaps(table: &Table, gaps_part_groups: bool) -> Vec<usize> {
    let pairs = table
        .rows
        .windows(2)
        .filter(|pair| gaps_part_groups && pair[1].number > pair[0].number + 1);
    pairs.map(|pair| pair[1].number).collect()
}

/// Two spellings of a name split a group in two. Each cell comes with its place in the group's name.
fn warn_of_near_names<'a>(
    cells: impl Iterator<Item = (usize, &'a str)>,
    source: &str,
    notes: &mut Notes,
) {
    let mut spellings = HashMap::new();
    // In a number, signs and points matter.
    for (place, cell) in cells.filter(|(_, cell)| cell.contains(char::is_alphabetic)) {
        let first =
            *spellings.entry((place, fold(&cell.nfkc().collect::<String>()))).or_insert(cell);
        if first != cell {
            let (first, cell) = (quoted(first), quoted(cell));
            return notes.warn(
                source,
                format!("{first} and {cell} are nearly the same, yet name different sets"),
            );
        }
    }
}

fn name(table: &Table, columns: &Columns, key: &[&str]) -> Option<String> {
    let part = |(&column, cell): (&usize, &&str)| {
        format!("{} {cell}", table.heading(column).unwrap_or("set")).trim_end().to_owned()
    };
    let parts: Vec<String> = columns.groups.iter().zip(key).map(part).collect();
    (!parts.is_empty()).then(|| parts.join(", "))
}
