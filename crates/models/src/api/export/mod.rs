//! A result for people: as a workbook, as CSV files, or as a page.

mod heading;
mod page;
mod sheets;

use std::num::NonZeroU32;
use std::path::{Path, PathBuf};

pub(crate) use heading::{PLAN, read_heading, role_of};
use moea_tables::files::{self, check_writable, write_atomically};
use moea_tables::sheets::{write_csv_files, write_workbook};
use moea_tables::{Error, Layout};
pub(crate) use sheets::{EXPORTED_PLANS, FRONT};
use sheets::{result_sheets, sheet_names};

use super::instance::Instance;
use super::result::SolveResult;

enum Format {
    Json,
    Workbook,
    /// The front in the named file, and the other tables beside it.
    Csv,
    CsvFolder,
    Page,
}

impl Format {
    fn of(path: &Path) -> Result<Self, Error> {
        match files::extension(path).as_str() {
            _ if files::is_folder(path) => Ok(Format::CsvFolder),
            "json" => Ok(Format::Json),
            "" if path.starts_with("/dev") || files::is_stream(path) => Ok(Format::Json),
            "xlsx" => Ok(Format::Workbook),
            "csv" => Ok(Format::Csv),
            "html" | "htm" => Ok(Format::Page),
            _ => Err(Error::at(
                path.display().to_string(),
                "a result is written as .json, .xlsx, .csv or .html, or to a folder whose name ends in a slash",
            )),
        }
    }

    /// The CSV file that holds a table of the export at `path`.
    fn table_file(&self, path: &Path, table: &str) -> PathBuf {
        match self {
            Format::CsvFolder => path.join(format!("{table}.csv")),
            _ if table == FRONT => path.to_owned(),
            _ => path.with_file_name(format!("{}-{table}.csv", files::stem(path))),
        }
    }
}

impl SolveResult {
    /// Finds out, before a long solve, whether [`SolveResult::save`] will be able to write here.
    pub fn check_destination(path: &Path) -> Result<(), Error> {
        match Format::of(path)? {
            _ if path.starts_with("/dev") || files::is_stream(path) => Ok(()),
            Format::CsvFolder => check_writable(&path.join(format!("{FRONT}.csv"))),
            _ => check_writable(path),
        }
    }

    /// The path, and every other file that [`SolveResult::save`] writes there.
    pub fn destinations(&self, path: &Path) -> Result<Vec<PathBuf>, Error> {
        destinations(path, || Ok(self.layout()?.tables))
    }

    /// Writes the result in the format of the path's extension: `.json`, `.xlsx`, `.html` or `.csv`.
    ///
    /// `result.csv` holds the front, with each other table beside it as `result-TABLE.csv`.
    /// A folder gets a CSV file for each table. Any file there is replaced; see [`crate::check_replaceable`].
    pub fn save(&self, path: &Path) -> Result<(), Error> {
        let sheets = || result_sheets(self).map_err(|error| Error::io(path, error));
        match Format::of(path)? {
            Format::Json => write_atomically(path, |out| self.write_json(out)),
            Format::Page => write_atomically(path, |out| page::write(self, None, out)),
            Format::Workbook => write_workbook(path, &sheets()?),
            format @ (Format::Csv | Format::CsvFolder) => {
                write_csv_files(&sheets()?, |table| format.table_file(path, table))
            }
        }
    }

    /// As [`SolveResult::save`], for the solution at this position alone, which keeps its number.
    /// A page shows the whole front, with that solution marked.
    pub fn save_choice(&self, position: usize, path: &Path) -> Result<(), Error> {
        let Some(chosen) = self.solutions.get(position) else {
            let (number, count) = (position.saturating_add(1), self.solutions.len());
            return Err(Error::Request(format!("there is no plan {number} among {count}")));
        };
        if matches!(Format::of(path)?, Format::Page) {
            return write_atomically(path, |out| page::write(self, Some(position), out));
        }
        let alone = self.solutions.len() == 1;
        let number = u32::try_from(self.plan_number(position)).ok().filter(|number| *number != 1);
        SolveResult {
            numbered_from: number.and_then(NonZeroU32::new),
            solutions: vec![chosen.clone()],
            complete: self.complete && alone,
            segments: self.segments && alone,
            ..self.clone()
        }
        .save(path)
    }
}

impl Instance {
    /// The path, and every other file that [`SolveResult::save`] writes there for a result of this instance.
    pub fn destinations(&self, path: &Path) -> Result<Vec<PathBuf>, Error> {
        destinations(path, || Ok(Layout::of(self.solvable.info().plan_schema)))
    }
}

fn destinations(
    path: &Path,
    tables: impl FnOnce() -> Result<Vec<Layout>, String>,
) -> Result<Vec<PathBuf>, Error> {
    let mut paths = vec![path.to_owned()];
    if let format @ (Format::Csv | Format::CsvFolder) = Format::of(path)? {
        let tables = tables().map_err(Error::Request)?;
        paths.extend(sheet_names(&tables).map(|table| format.table_file(path, table)));
        paths.dedup();
    }
    Ok(paths)
}
