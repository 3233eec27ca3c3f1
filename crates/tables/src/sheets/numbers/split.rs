//! Splits text into cells, by whichever delimiter it has, whatever its file is called.

use crate::Error;
use crate::sheets::delimited::{DELIMITERS, parse_delimited, sample_delimited};
use crate::sheets::{Budget, Line, Sheet, Value};

/// The first rows, by which a file's layout is judged.
pub(super) const SAMPLE_ROWS: usize = 100;

/// What kind of file the text is from. Text with spaces between its values is always plain.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// A blank row means nothing, and a title may hold numbers.
    Spreadsheet,
    /// A program's output, in which a blank line or a comment ends a group.
    Plain,
}

/// The sheet, without its comments. A comma is the delimiter only if no other one splits off a number.
pub(super) fn sheet(text: &str, source: &str, style: Style) -> Result<Sheet, Error> {
    let splits = |&delimiter: &u8| {
        sample_delimited(text, delimiter, SAMPLE_ROWS)
            .is_some_and(|start| start.lines.iter().any(is_split))
    };
    let delimiter = DELIMITERS.into_iter().rev().find(splits);
    let mut sheet = if has_spaces_between_values(text, delimiter, style) {
        split_at_spaces(text, source)?
    } else {
        parse_delimited(text, delimiter.unwrap_or(b','), None, source, &mut Budget::default())?
    };
    sheet.lines.retain(|line| !is_comment(line));
    Ok(sheet)
}

pub(super) fn is_spaced(sheet: &Sheet) -> bool {
    sheet.delimiter == Some(b' ')
}

pub(super) fn numbers_in(line: &Line) -> usize {
    line.cells.iter().filter(|(_, value)| value.may_be_number()).count()
}

fn is_comment(line: &Line) -> bool {
    // A spreadsheet's error, such as `#N/A` or `#DIV/0!`, stands for a value.
    let is_error =
        |text: &str| text == "#N/A" || (text.ends_with(['!', '?']) && !text.contains(' '));
    line.cells[0]
        .1
        .text()
        .map(str::trim)
        .is_some_and(|text| text.starts_with('#') && !is_error(text))
}

fn is_split(line: &Line) -> bool {
    !is_comment(line) && line.cells.len() > 1 && numbers_in(line) > 0
}

fn is_number(word: &str) -> bool {
    !word.starts_with(',') && !word.ends_with(',') && Value::Text(word.into()).may_be_number()
}

/// Whether spaces give numbers where the delimiter does not, as in `1,5 2,5`.
fn has_spaces_between_values(text: &str, delimiter: Option<u8>, style: Style) -> bool {
    let sample: Vec<&str> =
        lines(text).filter(|line| !line.trim().is_empty()).take(SAMPLE_ROWS).collect();
    let Some(delimiter) = delimiter.map(char::from) else {
        let is_split = |line: &&&str| words(line).count() > 1 && words(line).any(is_number);
        return 2 * sample.iter().filter(is_split).count() >= sample.len();
    };
    // A program may line its columns up with several tabs.
    let is_sound =
        |cell: &str| is_number(cell) || (cell.trim().is_empty() && style == Style::Spreadsheet);
    sample.iter().any(|line| {
        let is_spaced_point = words(line).count() > 1 && words(line).all(is_number);
        is_spaced_point && line.contains(delimiter) && !line.trim().split(delimiter).all(is_sound)
    })
}

/// Every line, without its comment.
fn lines(text: &str) -> impl Iterator<Item = &str> {
    let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\u{1a}', '\0']);
    let lines = text.lines().flat_map(|line| line.trim_end_matches('\r').split('\r'));
    lines.map(|line| line.split_once('#').map_or(line, |(data, _)| data))
}

/// What stands between quotation marks is one word.
fn words(line: &str) -> impl Iterator<Item = &str> {
    let parts = line.split('"').zip([false, true].into_iter().cycle());
    let words = parts.flat_map(|(part, is_quoted)| {
        part.split(move |sign: char| !is_quoted && sign.is_whitespace())
    });
    words.filter(|word| !word.is_empty())
}

fn split_at_spaces(text: &str, source: &str) -> Result<Sheet, Error> {
    let mut sheet = Sheet { place: source.into(), delimiter: Some(b' '), ..Sheet::default() };
    let mut budget = Budget::default();
    for (number, line) in (1..).zip(lines(text)) {
        let cells: Vec<_> = words(line).filter_map(Value::from_text).enumerate().collect();
        cells.iter().try_for_each(|(_, value)| budget.spend(value, source))?;
        if !cells.is_empty() {
            sheet.lines.push(Line { number, cells });
        }
    }
    Ok(sheet)
}
