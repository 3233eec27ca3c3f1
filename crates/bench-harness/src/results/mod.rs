//! The runs of an experiment, measured against each instance's reference.

mod case;
mod provenance;
mod reference;

use std::collections::BTreeSet;
use std::path::Path;

pub(crate) use case::{CaseResults, Sample, mean_of_medians};
pub(crate) use provenance::{against, distinct, provenance};
use rayon::prelude::*;
pub(crate) use reference::{Kind, Reference};

use crate::document::{Cell, Table};
use crate::record::{MEASURES, Measure, Run};
use crate::{Bench, Error, Experiment};

/// The measured runs of an experiment; see [`Bench::collect`].
pub struct Results<'a> {
    pub(crate) experiment: &'a Experiment,
    pub(crate) cases: Vec<CaseResults<'a>>,
}

impl Bench {
    /// Reads and measures the runs that are in the folder, whichever machine or version made them.
    pub fn collect<'a>(&self, experiment: &'a Experiment) -> Results<'a> {
        let case = |case| CaseResults::new(case, &experiment.variants, self);
        Results { experiment, cases: experiment.cases.par_iter().map(case).collect() }
    }
}

impl Results<'_> {
    /// The name of each run that has no file. The tables leave those runs out.
    pub fn missing(&self) -> Vec<String> {
        let samples = self.cases.iter().flat_map(CaseResults::all_samples);
        samples.flat_map(|sample| sample.missing.clone()).collect()
    }

    /// Whether the runs come from more than one executable, whose code may differ.
    pub fn mixes_builds(&self) -> bool {
        self.runs().map(|run| (&run.version, &run.build)).collect::<BTreeSet<_>>().len() > 1
    }

    /// The version of an executable that made some of the runs and is not the running one, if there is any.
    pub fn other_build(&self) -> Option<&str> {
        self.runs().find(|run| !run.is_of_this_build()).map(|run| &*run.version)
    }

    /// The medians of the main measures, for each instance and method.
    pub fn summary(&self) -> Table {
        let measures = [Measure::Distance, Measure::IgdPlus, Measure::Points, Measure::Seconds];
        let headings = ["Instance", "Method", "Against", "Runs"].map(String::from);
        let mut table =
            Table::new("Summary", headings.into_iter().chain(measures.iter().map(Measure::title)));
        for case in &self.cases {
            let against = case.reference.as_ref().map_or("no plan", Reference::describe);
            for sample in &case.samples {
                let medians = measures.iter().map(|measure| case.cell(sample, measure));
                let figures = [Cell::count(sample.runs.len())].into_iter().chain(medians);
                table.push(&[&case.case.label, &sample.variant.label, against], figures);
            }
        }
        table
    }

    /// Writes `summary.csv`, `summary.tex`, and `runs.csv` with every measure of every run.
    pub fn write_tables(&self, folder: &Path) -> Result<(), Error> {
        self.summary().write(folder, "summary")?;
        let headings = ["instance", "method", "seed", "status", "stop"];
        let mut table =
            Table::new("Runs", headings.into_iter().chain(MEASURES.iter().map(|entry| entry.1)));
        for case in &self.cases {
            for sample in case.all_samples() {
                let figures = sample.runs.par_iter().map(|(run, front)| {
                    MEASURES.each_ref().map(|(of, ..)| of.cell(case.value(of, run, front)))
                });
                for ((run, _), figures) in sample.runs.iter().zip(figures.collect::<Vec<_>>()) {
                    let (instance, method) = (&case.case.label, &sample.variant.label);
                    let (seed, status) = (run.settings.seed.to_string(), run.status.to_string());
                    table.push(&[instance, method, &seed, &status, &run.stop], figures);
                }
            }
        }
        crate::files::write(&folder.join("runs.csv"), &table.csv())
    }

    pub(crate) fn runs(&self) -> impl Iterator<Item = &Run> {
        let samples = self.cases.iter().flat_map(CaseResults::all_samples);
        samples.flat_map(|sample| &sample.runs).map(|(run, _)| run)
    }
}
