//! Decides which columns hold the values, and which tell groups of rows apart.

use super::heading_row::Table;
use crate::Error;
use crate::sheets::{Notes, Value, fold, letters};
use crate::text::{quoted, unknown};

/// With fewer rows, values that count up are too likely to do so by chance.
const ROWS_OF_A_COUNT: usize = 3;

const ADVICE: &str = "pick the objectives with `--columns`";

/// What a heading says of its column.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// It is read, if it holds numbers.
    Value,
    /// It tells groups of rows apart, together with any others of its kind.
    Group,
    /// It only numbers the rows.
    RowNumber,
    /// It probably holds no values, so it is left out with a warning, unless no other column holds any.
    Other,
    /// This column and all after it hold no values.
    End,
}

/// What the user says of a file's columns. A column is given by its heading, or by its position from 1.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ColumnChoice {
    /// The columns of values, in the order wanted. If empty, the headings and the cells decide.
    pub values: Vec<String>,
    /// The columns that together name a group. If empty, the headings decide.
    pub groups: Vec<String>,
    /// Whether there is a header. If `None`, the cells decide.
    pub header: Option<bool>,
}

impl ColumnChoice {
    /// The positions of the chosen values among columns with these headings; `None` if none is chosen.
    pub fn value_positions(
        &self,
        headings: &[Option<&str>],
        source: &str,
    ) -> Result<Option<Vec<usize>>, Error> {
        positions(&self.values, headings, source)
    }
}

fn positions(
    wanted: &[String],
    headings: &[Option<&str>],
    source: &str,
) -> Result<Option<Vec<usize>>, Error> {
    let mut found = Vec::new();
    for name in wanted {
        let column = position(name.trim(), headings).map_err(|cause| Error::at(source, cause))?;
        if found.contains(&column) {
            return Err(Error::at(source, format!("the column {} is picked twice", quoted(name))));
        }
        found.push(column);
    }
    Ok((!found.is_empty()).then_some(found))
}

/// The very heading wins; then one that differs in case or punctuation, or by a bracket at its end.
fn position(name: &str, headings: &[Option<&str>]) -> Result<usize, String> {
    let loose = |text: &str| fold(text.rsplit_once(" (").map_or(text, |(stem, _)| stem));
    for spelling in [str::to_owned, fold, loose] {
        let is_named =
            |&at: &usize| headings[at].is_some_and(|own| spelling(own) == spelling(name));
        match (0..headings.len()).filter(is_named).collect::<Vec<_>>()[..] {
            [] => {}
            [only] => return Ok(only),
            _ => {
                return Err(format!(
                    "several columns are called {}; pick one by its position",
                    quoted(name)
                ));
            }
        }
    }
    match name.parse::<usize>() {
        Ok(number) if (1..=headings.len()).contains(&number) => Ok(number - 1),
        Ok(number) => {
            Err(format!("there is no column {number}; they run from 1 to {}", headings.len()))
        }
        Err(_) if headings.iter().all(Option::is_none) => Err(format!(
            "there is no header to find {} in; pick columns by position, from 1",
            quoted(name)
        )),
        Err(_) => Err(unknown("column", name, headings.iter().flatten().copied())),
    }
}

/// Positions in the sheet.
pub(super) struct Columns {
    /// At least one.
    pub values: Vec<usize>,
    pub groups: Vec<usize>,
}

impl Columns {
    pub fn find(
        table: &Table,
        role_of: fn(&str) -> Role,
        choice: &ColumnChoice,
        notes: &mut Notes,
    ) -> Result<Self, Error> {
        let source = &table.sheet.place;
        let headings: Vec<_> = (0..table.width).map(|column| table.heading(column)).collect();
        let roles: Vec<Role> =
            headings.iter().map(|heading| heading.map_or(Role::Value, role_of)).collect();
        let picked = choice.value_positions(&headings, source)?;
        let is_picked = |column: &usize| picked.as_ref().is_some_and(|all| all.contains(column));
        let groups = positions(&choice.groups, &headings, source)?.unwrap_or_else(|| {
            (0..table.width).filter(|at| roles[*at] == Role::Group && !is_picked(at)).collect()
        });
        if let Some(&both) = groups.iter().find(|column| is_picked(column)) {
            let cause =
                format!("column {} cannot both be an objective and name a set", shown(table, both));
            return Err(Error::at(source, cause));
        }
        let values = picked.unwrap_or_else(|| likely_values(table, &roles, &groups, notes));
        if values.is_empty() {
            return Err(Error::at(source, format!("no column holds objectives; {ADVICE}")));
        }
        Ok(Columns { values, groups })
    }
}

fn likely_values(table: &Table, roles: &[Role], groups: &[usize], notes: &mut Notes) -> Vec<usize> {
    let source = &table.sheet.place;
    let end = roles.iter().position(|&role| role == Role::End).unwrap_or(roles.len());
    let mut numeric = Vec::new();
    for column in (0..end).filter(|at| !groups.contains(at)) {
        if matches!(roles[column], Role::Group | Role::RowNumber) {
            continue;
        }
        let values = || table.rows.iter().filter_map(|line| line.get(column));
        let is_named = table.header.is_none() || table.heading(column).is_some();
        if is_named && values().any(Value::may_be_number) {
            numeric.push(column);
        } else if values().next().is_some() {
            let lack = if is_named { "holds no numbers" } else { "has no heading" };
            notes.warn(source, format!("column {} {lack}, so it is ignored", shown(table, column)));
        }
    }
    let (others, values): (Vec<usize>, Vec<usize>) =
        numeric.iter().partition(|&&at| roles[at] == Role::Other);
    if values.is_empty() {
        return others;
    }
    if !others.is_empty() {
        let names: Vec<String> = others.iter().map(|&column| shown(table, column)).collect();
        let warning = format!(
            "left out as counters or parameters: {}; to change that, {ADVICE}",
            names.join(", ")
        );
        notes.warn(source, warning);
    }
    // In a front of two objectives, a count is as likely one of vehicles as of rows.
    if values.len() > 2 && counts_rows(table, values[0]) {
        let column = shown(table, values[0]);
        notes.warn(source, format!("column {column} counts the rows, yet is read as an objective; to change that, {ADVICE}"));
    }
    values
}

fn counts_rows(table: &Table, column: usize) -> bool {
    let numbers = || table.rows.iter().map(|line| line.text(column)?.trim().parse::<usize>().ok());
    let counts_from =
        |first: usize| numbers().zip(first..).all(|(found, count)| found == Some(count));
    table.rows.len() >= ROWS_OF_A_COUNT && (counts_from(0) || counts_from(1))
}

fn shown(table: &Table, column: usize) -> String {
    table.heading(column).map_or_else(|| letters(column), quoted)
}
