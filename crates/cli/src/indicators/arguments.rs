//! The flags of `moea indicators`.

use std::path::PathBuf;

use super::measure::Measure;

const EXAMPLES: &str = "\
Examples:
  moea indicators nsga2.json spea2.json --reference exact.json
  moea indicators runs.dat --reference-point 10,10 --json
  moea indicators trials.csv --columns values_0,values_1 --measures hypervolume,r2
  moea indicators many-objectives.csv --approximate
  moea indicators runs.csv --set-columns seed --attainment 25,50,75";

/// Measure the quality of fronts: hypervolume, IGD+, spacing and more
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Results, CSV files, or plain files with a point a line and blank lines between sets
    #[arg(value_name = "FILE", required = true)]
    pub(super) files: Vec<PathBuf>,
    /// The hypervolume's reference point [default: a tenth of the range beyond the reference set's worst values]
    #[arg(long, value_name = "A,B", value_delimiter = ',', allow_hyphen_values = true)]
    pub(super) reference_point: Vec<f64>,
    /// The front to measure distances to [default: the non-dominated points of all the files]
    #[arg(long, value_name = "FILE")]
    pub(super) reference: Option<PathBuf>,
    /// `min` or `max` for each objective [default: as the files say, otherwise min]
    #[arg(long, value_name = "S,S", value_delimiter = ',', value_parser = ["min", "max"])]
    pub(super) senses: Vec<String>,
    /// The objectives' columns, by heading or by position from 1 [default: the columns of numbers]
    #[arg(long, value_name = "C,C", value_delimiter = ',')]
    pub(super) columns: Vec<String>,
    /// The columns that together name a set [default: those called algorithm, run, seed and the like]
    #[arg(long, value_name = "C,C", value_delimiter = ',')]
    pub(super) set_columns: Vec<String>,
    /// Whether the files have a header [default: as their first rows show]
    #[arg(long, value_parser = ["yes", "no"])]
    pub(super) header: Option<String>,
    /// The measures to take, in this order [default: those from points to step_evenness]
    #[arg(long, value_name = "M,M", value_delimiter = ',', group = "output")]
    pub(super) measures: Vec<Measure>,
    /// Estimate hypervolumes by sampling, which is quick with any number of objectives
    #[arg(long, conflicts_with_all = ["contributions", "attainment"])]
    pub(super) approximate: bool,
    /// The samples of an approximate hypervolume; four times as many halve its error
    #[arg(long, value_name = "N", default_value_t = 100_000)]
    pub(super) samples: usize,
    /// The seed of those samples
    #[arg(long, value_name = "N", default_value_t = 1)]
    pub(super) seed: u64,
    /// In place of measures, list each point with the hypervolume that it alone adds to its set
    #[arg(long, group = "output")]
    pub(super) contributions: bool,
    /// In place of measures, list the N points of each set that keep the most hypervolume
    #[arg(long, value_name = "N", group = "output")]
    pub(super) subset: Option<std::num::NonZeroUsize>,
    /// In place of measures, list the best points that these percentages of the sets attain
    #[arg(long, value_name = "P,P", value_delimiter = ',', group = "output")]
    pub(super) attainment: Vec<f64>,
    /// Print JSON
    #[arg(long)]
    pub(super) json: bool,
}
