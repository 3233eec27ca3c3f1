//! Reads plans back from an exported workbook or CSV files, which a planner may have edited.

use std::collections::BTreeMap;
use std::path::Path;

use serde_json::{Map, Value};

use super::heading::PLAN;
use super::layout::{Row, layouts};
use super::sheets::{BREAKDOWN, FRONT};
use crate::sheets::{ABOUT, Book, Grid, Marks, Notes, RealNames, Sheet, leave_out_sums};
use crate::tables::{Cell, Field};
use crate::{Error, Plan};

const NUMBER: Field = Field::ordinal(PLAN, "").optional();

/// Plans, each with its number.
type Numbered = Vec<(usize, Plan)>;

/// The plans in the file, and the warnings. Their stated objective values are not read, since an
/// edit leaves them out of date.
pub(crate) fn read_plans(path: &Path, model: &str) -> Result<(Numbered, Vec<String>), Error> {
    let layouts = layouts(model).map_err(Error::Request)?;
    let mut book = Book::open(path, FRONT)?;
    let mut notes = Notes::default();
    let names: Vec<&str> =
        layouts.iter().map(|layout| layout.name).chain([FRONT, BREAKDOWN, ABOUT]).collect();
    let located = book.locate(&names, &mut notes);
    let fields: Vec<Vec<Field>> =
        layouts.iter().map(|layout| [&[NUMBER], &layout.columns[..]].concat()).collect();
    let mut sheets = Vec::new();
    for ((layout, fields), position) in layouts.iter().zip(&fields).zip(&located) {
        match position {
            Some(position) => sheets.push((book.sheet(*position, fields)?, fields)),
            None => notes.mistake(
                &book.source,
                format!("{}, which a plan of {model} has", book.missing(layout.name)),
            ),
        }
    }
    let mut grids: Vec<Grid> =
        sheets.iter().filter_map(|(sheet, fields)| Grid::find(sheet, fields, &mut notes)).collect();
    let mut marks = Marks::default();
    grids.iter().for_each(|grid| marks.observe(grid.sheet, grid.number_texts()));
    let real = if model == "mop" { RealNames::All } else { RealNames::AllButTotals };
    leave_out_sums(&mut grids, &marks, real, &mut notes);
    notes.warnings.extend(book.doubt());
    let cells: Vec<Vec<Cell>> = grids.iter().map(|grid| grid.cells(&marks, &mut notes)).collect();
    if !notes.mistakes.is_empty() {
        return Err(Error::Invalid(notes.mistakes));
    }

    let no_rows = || vec![Vec::<Row>::new(); layouts.len()];
    let mut rows_of_plan = BTreeMap::new();
    let numbered = grids.iter().any(|grid| grid.columns[0].is_some());
    // A plan that does nothing has no rows, and a plan on its own has its number in the front alone.
    let in_front = match located[layouts.len()].map(|position| book.sheet(position, &[NUMBER])) {
        Some(Ok(front)) => plan_numbers(&front, &marks),
        Some(Err(error)) if numbered => return Err(error),
        _ => Vec::new(),
    };
    let sole_number = if let [only] = in_front[..] { only } else { 1 };
    for number in if numbered { in_front } else { vec![sole_number] } {
        rows_of_plan.insert(number, no_rows());
    }
    for (table, (grid, cells)) in grids.iter().zip(&cells).enumerate() {
        for (line, cells) in grid.rows.iter().zip(cells.chunks(grid.fields.len())) {
            let number = match cells[0] {
                Cell::Number(number) => number as usize,
                _ if numbered => {
                    notes.mistake(
                        grid.place(line),
                        format!("the row needs the number of its plan, in the column `{PLAN}`"),
                    );
                    continue;
                }
                _ => sole_number,
            };
            rows_of_plan.entry(number).or_insert_with(no_rows)[table]
                .push((line.number, &cells[1..]));
        }
    }
    let mut plans = Vec::new();
    for (number, tables) in rows_of_plan {
        let mut plan = Map::new();
        for ((layout, grid), rows) in layouts.iter().zip(&grids).zip(tables) {
            if let Err((row, cause)) = layout.assemble(&rows, &mut plan) {
                notes.mistake(format!("{}, row {row}", grid.sheet.place), cause);
            }
        }
        plans.push((number, Plan::from_json(&Value::Object(plan).to_string())?));
    }
    Ok((plans, notes.finish()?))
}

fn plan_numbers(front: &Sheet, marks: &Marks) -> Vec<usize> {
    let unread = &mut Notes::default();
    let cells = Grid::find(front, &[NUMBER], unread).map(|grid| grid.cells(marks, unread));
    let number = |cell| if let Cell::Number(number) = cell { Some(number as usize) } else { None };
    cells.into_iter().flatten().filter_map(number).collect()
}
