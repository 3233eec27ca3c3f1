//! Reads sets of points to be measured: a result, a CSV file, or the field's plain format.

use std::path::Path;

use indexmap::IndexMap;
use moea_core::Sense;
use moea_metrics::{Front, parse_sets};

use crate::export::{GAP, PLAN, SET_COLUMNS, read_heading};
use crate::sheets::{
    Budget, DELIMITERS, Line, Marks, Notes, Sheet, fold, letters, parse_delimited,
};
use crate::tables::Readings;
use crate::{Error, SolveResult, files};

/// The sets of points in a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FrontFile {
    /// The objectives' names; empty if the file gives none, and so no senses either.
    pub objectives: Vec<String>,
    /// At least one set. Where the file gives no sense, an objective is minimised.
    pub sets: Vec<Front>,
    /// Whether the straight segments between neighbouring points belong to the front.
    pub segments: bool,
    /// What was odd in the file.
    pub warnings: Vec<String>,
}

impl FrontFile {
    /// Reads a result's JSON, a `.csv` or `.tsv` file, or else the plain format of [`parse_sets`].
    pub fn load(path: &Path) -> Result<Self, Error> {
        let source = path.display().to_string();
        let (text, warning) = files::read_text(path, files::MAX_RESULT_BYTES)?;
        let unnamed = |sets| FrontFile {
            objectives: Vec::new(),
            sets,
            segments: false,
            warnings: Vec::new(),
        };
        let mut file = if text.trim_start().starts_with('{') {
            let result = SolveResult::from_json(&text, &source)?;
            let objectives =
                result.objectives.iter().map(|objective| objective.name.to_string()).collect();
            FrontFile {
                objectives,
                segments: result.segments,
                ..unnamed(vec![
                    result.front().map_err(|error| Error::at(&source, error.to_string()))?,
                ])
            }
        } else if matches!(files::extension(path).as_str(), "csv" | "tsv") {
            from_sheet(&delimited(&text, &source)?)?
        } else if text.starts_with("PK") {
            return Err(Error::at(
                source,
                "points are read from a result's JSON, from CSV or from plain text, not from a workbook",
            ));
        } else {
            unnamed(parse_sets(&text).map_err(|error| Error::at(&source, error.to_string()))?)
        };
        file.warnings.extend(warning);
        Ok(file)
    }
}

impl SolveResult {
    /// The optimised objectives of the solutions, to be measured or chosen from.
    pub fn front(&self) -> moea_metrics::Result<Front> {
        Front::new(
            &self.objectives.iter().map(|objective| objective.sense).collect::<Vec<_>>(),
            self.points(),
        )
    }
}

fn is_number(text: &str) -> bool {
    let readings = Readings::of(text);
    readings.point.or(readings.comma).is_some()
}

fn numbers_in(line: &Line) -> usize {
    line.cells.iter().filter(|(_, value)| value.text().is_some_and(is_number)).count()
}

/// The sheet, without its comments. A comma is the delimiter only if no other one splits off a number.
fn delimited(text: &str, source: &str) -> Result<Sheet, Error> {
    let parse = |delimiter, most| {
        let mut sheet = parse_delimited(text, delimiter, most, source, &mut Budget::default())?;
        sheet
            .lines
            .retain(|line| !line.cells[0].1.text().is_some_and(|text| text.starts_with('#')));
        Ok(sheet)
    };
    let splits = |delimiter: &u8| {
        parse(*delimiter, Some(100)).is_ok_and(|sheet: Sheet| {
            sheet.lines.iter().any(|line| line.cells.len() > 1 && numbers_in(line) > 0)
        })
    };
    parse(DELIMITERS.into_iter().rev().find(splits).unwrap_or(b','), None)
}

fn from_sheet(sheet: &Sheet) -> Result<FrontFile, Error> {
    let widest = sheet.lines.iter().take(100).map(numbers_in).max().unwrap_or(0);
    let start =
        sheet.lines.iter().position(|line| numbers_in(line) > 0 && 2 * numbers_in(line) > widest);
    let start = start.ok_or_else(|| Error::at(&sheet.place, "there is no row of numbers"))?;
    let (above, rows) = sheet.lines.split_at(start);
    let header = above.last().filter(|line| 2 * line.cells.len() > rows[0].cells.len());
    let name = |column: usize| Some(header?.get(column)?.text()?.trim());
    let named = |wanted: &[&str]| {
        header?
            .cells
            .iter()
            .map(|cell| cell.0)
            .find(|&column| name(column).is_some_and(|name| wanted.contains(&&*fold(name))))
    };
    let width = header.unwrap_or(&rows[0]).cells.last().map_or(0, |cell| cell.0 + 1);
    let (set_column, number_column, end) =
        (named(&SET_COLUMNS), named(&[PLAN]), named(&[GAP]).unwrap_or(width));
    let text =
        |line: &'_ Line, column| line.get(column).and_then(|value| value.text()).map(str::to_owned);

    let mut notes = Notes::default();
    let mut columns = Vec::new();
    for column in
        (0..end).filter(|&column| Some(column) != set_column && Some(column) != number_column)
    {
        let mut texts = rows.iter().filter_map(|line| line.get(column)?.text()).peekable();
        let filled = texts.peek().is_some();
        if texts.any(is_number) && (header.is_none() || name(column).is_some()) {
            columns.push(column);
        } else if filled {
            notes.warnings.push(format!(
                "{}: column {} is not a named column of numbers, so it is ignored",
                sheet.place,
                letters(column)
            ));
        }
    }
    let mut marks = Marks::default();
    marks.observe(
        sheet,
        rows.iter().flat_map(|line| columns.iter().filter_map(|&column| line.get(column)?.text())),
    );
    let convention = marks.of(sheet);
    let mut sets = IndexMap::<Option<String>, Vec<f64>>::new();
    for line in rows.iter().filter(|line| header.is_none_or(|header| header.cells != line.cells)) {
        let place = format!("{}, row {}", sheet.place, line.number);
        if line.cells.last().is_some_and(|cell| cell.0 >= width) {
            notes.mistake(&place, "the row has more values than the first");
        }
        let values = sets.entry(set_column.and_then(|column| text(line, column))).or_default();
        for &column in &columns {
            match convention.number(&text(line, column).unwrap_or_default()) {
                Ok(value) => values.push(value),
                Err(cause) => notes.mistake(format!("{place}, column {}", letters(column)), cause),
            }
        }
    }
    let warnings = notes.finish()?;
    let sense = |column: &usize| name(*column).map_or(Sense::Min, |name| read_heading(name).1);
    let senses: Vec<Sense> = columns.iter().map(sense).collect();
    let sets = sets.values().map(|values| {
        Front::from_flat(&senses, values)
            .map_err(|error| Error::at(&sheet.place, error.to_string()))
    });
    let objectives = columns
        .iter()
        .filter_map(|&column| Some(read_heading(name(column)?).0.to_owned()))
        .collect();
    Ok(FrontFile { objectives, sets: sets.collect::<Result<_, _>>()?, segments: false, warnings })
}
