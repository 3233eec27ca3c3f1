//! Finds where the numbers start, and whether a header stands above them.

use super::split::{SAMPLE_ROWS, Style, is_spaced, numbers_in};
use crate::Error;
use crate::sheets::{Line, Notes, Sheet, Value};

/// A sheet without its titles.
pub(super) struct Table<'a> {
    pub sheet: &'a Sheet,
    pub header: Option<&'a Line>,
    /// Whether the header only counts the columns, as `0,1` does.
    pub is_counted: bool,
    /// At least one. Repeats of the header are not among them.
    pub rows: Vec<&'a Line>,
    pub width: usize,
}

impl<'a> Table<'a> {
    /// `stated` is whether there is a header, if the user has said so.
    pub fn find(
        sheet: &'a Sheet,
        style: Style,
        stated: Option<bool>,
        notes: &mut Notes,
    ) -> Result<Self, Error> {
        let no_numbers = || Error::at(&sheet.place, "there is no row of numbers");
        let start = first_row_of_numbers(sheet, style).ok_or_else(no_numbers)?;
        let (above, rows) = sheet.lines.split_at(start);
        let named = named_header(sheet, above, &rows[0], notes);
        let (header, rows) = match (named, stated) {
            (_, Some(false)) => (None, rows),
            (Some(header), _) => (Some(header), rows),
            (None, Some(true)) => (Some(&rows[0]), &rows[1..]),
            (None, None) if is_pandas_header(sheet, rows, style, notes) => {
                (Some(&rows[0]), &rows[1..])
            }
            (None, None) => (None, rows),
        };
        // A point may well equal a header of numbers.
        let is_repeat = |line: &Line| {
            header
                .is_some_and(|header| header.cells == line.cells && numbers_in(line) < line.width())
        };
        let rows: Vec<&Line> = rows.iter().filter(|line| !is_repeat(line)).collect();
        let first = *rows.first().ok_or_else(no_numbers)?;
        if let Some(header) =
            header.filter(|header| is_spaced(sheet) && header.width() != first.width())
        {
            let cause = format!(
                "the header has {} words, and the next row {} values; put quotes around a name with spaces, or # before a title",
                header.width(),
                first.width()
            );
            return Err(Error::at(format!("{}, row {}", sheet.place, header.number), cause));
        }
        let (is_counted, width) =
            (header.is_some_and(counts_columns), header.unwrap_or(first).width());
        Ok(Table { sheet, header, is_counted, rows, width })
    }

    pub fn heading(&self, column: usize) -> Option<&'a str> {
        Some(self.header?.text(column)?.trim())
    }
}

fn first_row_of_numbers(sheet: &Sheet, style: Style) -> Option<usize> {
    let widest = sheet.lines.iter().take(SAMPLE_ROWS).map(numbers_in).max().unwrap_or(0);
    let start = sheet.lines.iter().position(|line| 2 * numbers_in(line) > widest)?;
    // A damaged first point, such as `1 2x` or `nan nan`, must not pass for a title or a header.
    let is_float =
        |value: &Value| value.text().is_some_and(|text| text.trim().parse::<f64>().is_ok());
    let floats_in = |line: &Line| {
        line.cells.iter().filter(|(_, value)| value.may_be_number() || is_float(value)).count()
    };
    let above = sheet.lines[..start].iter();
    Some(match style {
        Style::Plain => above.take_while(|line| floats_in(line) == 0).count(),
        Style::Spreadsheet => {
            start - above.rev().take_while(|line| 2 * floats_in(line) >= widest.max(1)).count()
        }
    })
}

/// The header among the lines above the first row. A sparser line under a full one holds units.
fn named_header<'a>(
    sheet: &Sheet,
    above: &'a [Line],
    first: &Line,
    notes: &mut Notes,
) -> Option<&'a Line> {
    if let [.., names, units] = above
        && names.cells.len() == first.width()
        && units.cells.len() < names.cells.len()
    {
        let place = format!("{}, row {}", sheet.place, units.number);
        notes.warn(&place, "it stands between the header and the numbers, so it is ignored");
        return Some(names);
    }
    above.last().filter(|line| 2 * line.cells.len() > first.cells.len())
}

/// Whether the row's numbers are 0, 1, 2 and so on, which is how pandas heads columns without names.
fn counts_columns(line: &Line) -> bool {
    let numbers = line.cells.iter().filter(|(_, value)| value.may_be_number());
    let mut texts = numbers.filter_map(|(_, value)| value.text()).enumerate();
    numbers_in(line) > 1 && texts.all(|(count, text)| text.trim() == count.to_string())
}

/// Whether the first row is taken for such a header. Since (0, 1) is also the end of many a front, the
/// user is told either way.
fn is_pandas_header(sheet: &Sheet, rows: &[Line], style: Style, notes: &mut Notes) -> bool {
    let [first, second, ..] = rows else { return false };
    // The field's plain format has no header.
    let is_plain_format = style == Style::Plain && matches!(sheet.delimiter, Some(b' ' | b'\t'));
    if is_plain_format || !counts_columns(first) {
        return false;
    }
    // pandas writes every float with a decimal mark or an exponent, even 1.0.
    let is_float = |line: &Line, column| {
        line.text(column).is_some_and(|text| text.contains(['.', ',', 'e', 'E']))
    };
    let mut counted = first.cells.iter().filter(|(_, value)| value.may_be_number());
    let heads_floats =
        counted.all(|&(column, _)| rows[1..].iter().all(|line| is_float(line, column)));
    let is_header = heads_floats || numbers_in(second) > numbers_in(first);
    let fate = match is_header {
        true => "is read as a header; if it is a point, give `--header no`",
        false => "is read as a point; if it is a header, give `--header yes`",
    };
    let place = format!("{}, row {}", sheet.place, first.number);
    notes.warn(
        &place,
        format!("it counts 0, 1 and so on, as a header from pandas does, and {fate}"),
    );
    is_header
}
