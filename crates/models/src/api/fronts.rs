//! Reads sets of points to be measured: a result, a CSV file, or the field's plain format.

use std::path::Path;

use moea_core::Sense;
use moea_metrics::{Front, parse_sets};
use moea_tables::sheets::{ColumnChoice, NumberColumns, Style};
use moea_tables::{Error, files};

use super::export::{read_heading, role_of};
use super::instance::is_json;
use super::result::{MAX_RESULT_BYTES, SolveResult};

/// The sets of points in a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FrontFile {
    /// The objectives' names; empty if the file gives none, and so no senses either.
    pub objectives: Vec<String>,
    /// At least one set. Where the file gives no sense, an objective is minimised.
    pub sets: Vec<Front>,
    /// What tells each set from the others, such as `algorithm A, seed 1`; empty if only their order does.
    pub set_names: Vec<String>,
    /// Whether the straight segments between neighbouring points belong to the front.
    pub segments: bool,
    /// What was odd in the file.
    pub warnings: Vec<String>,
}

impl FrontFile {
    /// Reads a result's JSON, the plain format of [`parse_sets`], or a table with any delimiter.
    pub fn load(path: &Path) -> Result<Self, Error> {
        FrontFile::load_columns(path, &ColumnChoice::default())
    }

    /// Like [`FrontFile::load`], with the columns that hold the objectives or name the sets.
    pub fn load_columns(path: &Path, choice: &ColumnChoice) -> Result<Self, Error> {
        let source = path.display().to_string();
        let (text, warning) = files::read_text(path, MAX_RESULT_BYTES)?;
        let style = match files::extension(path).as_str() {
            "csv" | "tsv" => Style::Spreadsheet,
            _ => Style::Plain,
        };
        let may_be_bare = style == Style::Plain && *choice == ColumnChoice::default();
        let mut file = if is_json(&text) {
            from_result(&SolveResult::from_json(&text, &source)?, &source, choice)?
        } else if text.starts_with("PK\u{3}") {
            let known = "points are read from a result's JSON, from CSV or from plain text";
            return Err(Error::at(source, format!("{known}, not from a workbook")));
        } else if may_be_bare && let Ok(sets) = parse_sets(&text) {
            FrontFile::of(Vec::new(), sets)
        } else {
            let columns = NumberColumns::parse(&text, &source, style, role_of, choice)?;
            from_columns(columns).map_err(|error| Error::at(&source, error.to_string()))?
        };
        file.warnings.extend(warning);
        Ok(file)
    }

    fn of(objectives: Vec<String>, sets: Vec<Front>) -> Self {
        FrontFile { objectives, sets, set_names: Vec::new(), segments: false, warnings: Vec::new() }
    }
}

impl SolveResult {
    /// The optimised objectives of the solutions, to be measured or chosen from.
    pub fn front(&self) -> moea_metrics::Result<Front> {
        let senses: Vec<Sense> = self.objectives.iter().map(|objective| objective.sense).collect();
        Front::new(&senses, self.points())
    }
}

fn from_result(
    result: &SolveResult,
    source: &str,
    choice: &ColumnChoice,
) -> Result<FrontFile, Error> {
    let invalid = |error: moea_metrics::Error| Error::at(source, error.to_string());
    let whole = result.front().map_err(invalid)?;
    let names: Vec<_> = result.objectives.iter().map(|one| Some(&*one.name)).collect();
    let picked =
        choice.value_positions(&names, source)?.unwrap_or_else(|| (0..names.len()).collect());
    let senses: Vec<Sense> = picked.iter().map(|&at| whole.senses()[at]).collect();
    let values: Vec<f64> =
        whole.points().flat_map(|point| picked.iter().map(|&at| point[at])).collect();
    let objectives = picked.iter().map(|&at| result.objectives[at].name.to_string()).collect();
    let sets = vec![Front::from_flat(&senses, &values).map_err(invalid)?];
    let segments = result.segments && picked.len() == names.len();
    Ok(FrontFile { segments, ..FrontFile::of(objectives, sets) })
}

fn from_columns(columns: NumberColumns) -> moea_metrics::Result<FrontFile> {
    let NumberColumns { headings, groups, warnings, .. } = columns;
    let read = headings.iter().map(|heading| heading.as_deref().map(read_heading));
    let sense = |heading: Option<(&str, Sense)>| heading.map_or(Sense::Min, |(_, sense)| sense);
    let senses: Vec<Sense> = read.clone().map(sense).collect();
    let objectives = read.flatten().map(|(name, _)| name.to_owned()).collect();
    let sets = groups.iter().map(|group| Front::from_flat(&senses, &group.values));
    let file = FrontFile::of(objectives, sets.collect::<Result<_, _>>()?);
    let set_names = groups.into_iter().filter_map(|group| group.name).collect();
    Ok(FrontFile { set_names, warnings, ..file })
}
