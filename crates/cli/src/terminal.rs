//! Printing, and how a command ends.

use std::fmt::Display;
use std::io::{self, Write};

/// How a command that had good input ended.
pub enum Exit {
    /// Status 0.
    Done,
    /// Status 1: no plan, or a check failed.
    Failed,
}

/// An error is bad input or usage: status 2.
pub type Outcome<T = Exit> = Result<T, Box<dyn std::error::Error>>;

/// Writes to standard output. A reader that has gone, such as `head`, is no error.
pub fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut out = io::BufWriter::new(io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        outcome => outcome,
    }
}

/// Prints a line to standard output.
pub fn say(text: impl Display) -> io::Result<()> {
    print(|out| writeln!(out, "{}", printable(&text)))
}

/// Prints a line to standard error. If that fails, there is nowhere left to say so.
pub fn note(text: impl Display) {
    let _ = writeln!(io::stderr(), "{}", printable(&text));
}

pub fn warn_all(warnings: &[String]) {
    warnings.iter().for_each(|warning| note(format_args!("warning: {warning}")));
}

/// A name from a user's file must not be able to drive the terminal.
fn printable(text: &impl Display) -> String {
    text.to_string()
        .replace(|letter: char| letter.is_control() && !matches!(letter, '\n' | '\t'), "\u{fffd}")
}

/// Rows in columns, the first aligned left and the others right.
pub fn table(rows: &[Vec<String>]) -> String {
    let columns = rows.iter().map(Vec::len).max().unwrap_or(0);
    let width = |column: usize| {
        rows.iter()
            .filter_map(|row| row.get(column))
            .map(|cell| cell.chars().count())
            .max()
            .unwrap_or(0)
    };
    let widths: Vec<usize> = (0..columns).map(width).collect();
    let line = |row: &Vec<String>| {
        let pad = |(column, (cell, &width)): (usize, (&String, &usize))| {
            let spaces = " ".repeat(width - cell.chars().count());
            if column == 0 { format!("{cell}{spaces}") } else { format!("{spaces}{cell}") }
        };
        row.iter()
            .zip(&widths)
            .enumerate()
            .map(pad)
            .collect::<Vec<_>>()
            .join("  ")
            .trim_end()
            .to_owned()
    };
    rows.iter().map(line).collect::<Vec<_>>().join("\n")
}

/// Splits `NAME=VALUE`, for clap.
pub fn assignment(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) = text.rsplit_once('=').ok_or("expected NAME=VALUE")?;
    Ok((name.trim().to_owned(), value.trim().to_owned()))
}

/// Reads `NAME=NUMBER`, for clap.
pub fn limit(text: &str) -> Result<(String, f64), String> {
    let (name, value) = assignment(text)?;
    Ok((name, number(&value)?))
}

/// Reads a number such as `64,000` or `1%`, for clap.
pub fn number(text: &str) -> Result<f64, String> {
    let value = moea_models::parse_figure(text).map_err(|error| error.to_string())?;
    // To much of the world, a lone comma is a decimal mark.
    if text.matches(',').count() == 1 && !text.contains('.') {
        note(format_args!("Reading {text} as {value}."));
    }
    Ok(value)
}
