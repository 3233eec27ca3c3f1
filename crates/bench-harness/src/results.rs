//! The runs of an experiment, measured against each instance's reference.

use std::collections::BTreeSet;
use std::path::Path;

use moea_metrics::{Front, stats};
use moea_models::Preset;
use rayon::prelude::*;

use crate::document::{Cell, Table};
use crate::experiment::{Case, Variant};
use crate::measure::{MEASURES, Measure};
use crate::reference::Reference;
use crate::runs::{Job, Run};
use crate::{Error, Experiment};

/// The measured runs of an experiment; see [`Bench::collect`](crate::Bench::collect).
pub struct Results<'a> {
    pub(crate) experiment: &'a Experiment,
    pub(crate) cases: Vec<CaseResults<'a>>,
}

pub(crate) struct CaseResults<'a> {
    pub case: &'a Case,
    /// `None` if no run found a plan.
    pub reference: Option<Reference>,
    /// The reference run, if there is one.
    pub exact: Option<Sample<'a>>,
    /// One for each of the experiment's variants.
    pub samples: Vec<Sample<'a>>,
}

/// One method's runs on one instance, in the order of their seeds.
pub(crate) struct Sample<'a> {
    pub variant: &'a Variant,
    pub runs: Vec<(Run, Front)>,
    missing: Vec<String>,
}

type Load<'a> = &'a (dyn Fn(&Job) -> Option<Run> + Sync);

impl<'a> Sample<'a> {
    fn new(variant: &'a Variant, case: &Case, load: Load) -> Self {
        let mut sample = Sample { variant, runs: Vec::new(), missing: Vec::new() };
        for job in variant.jobs(case) {
            match load(&job).and_then(|run| Some((run.front_of(&run.points).ok()?, run))) {
                Some((front, run)) => sample.runs.push((run, front)),
                None => sample.missing.push(job.name()),
            }
        }
        sample
    }
}

impl<'a> CaseResults<'a> {
    fn new(case: &'a Case, variants: &'a [Variant], load: Load) -> Self {
        let exact = case.reference.as_ref().map(|variant| Sample::new(variant, case, load));
        let samples: Vec<_> =
            variants.iter().map(|variant| Sample::new(variant, case, load)).collect();
        let others: Vec<&Run> =
            samples.iter().flat_map(|sample| &sample.runs).map(|(run, _)| run).collect();
        let exact_run = exact.as_ref().and_then(|sample| sample.runs.first()).map(|(run, _)| run);
        CaseResults {
            case,
            reference: Reference::new(exact_run, &others, case.convex),
            exact,
            samples,
        }
    }

    /// The sample of this label, which may be the reference run.
    pub fn sample(&self, label: &str) -> Option<&Sample<'a>> {
        self.all_samples().find(|sample| sample.variant.label == label)
    }

    pub fn heuristics(&self) -> Vec<&Sample<'a>> {
        self.samples.iter().filter(|sample| sample.variant.is_heuristic()).collect()
    }

    /// A measure of each run that has it.
    pub fn values(&self, sample: &Sample, measure: &Measure) -> Vec<f64> {
        let of = |(run, front): &(Run, Front)| measure.of(run, front, self.reference.as_ref());
        sample.runs.par_iter().filter_map(of).collect()
    }

    pub fn median(&self, sample: &Sample, measure: &Measure) -> Option<f64> {
        stats::median(&self.values(sample, measure)).ok()
    }

    /// The Mann–Whitney p-value, and the chance A12 that the first sample has the greater value.
    pub fn test(&self, first: &Sample, second: &Sample, measure: &Measure) -> Option<(f64, f64)> {
        let (first, second) = (self.values(first, measure), self.values(second, measure));
        Some((
            stats::mann_whitney(&first, &second).ok()?.p_value,
            stats::a12(&first, &second).ok()?,
        ))
    }

    /// The sample of the same algorithm with the default preset.
    pub fn default_of(&self, other: &Sample) -> Option<&Sample<'a>> {
        let wanted = (other.variant.method, Preset::Default);
        self.samples.iter().find(|sample| (sample.variant.method, sample.variant.preset) == wanted)
    }

    fn all_samples(&self) -> impl Iterator<Item = &Sample<'a>> {
        self.exact.iter().chain(&self.samples)
    }
}

/// A method's median over the seeds, averaged over the instances. `None` if one of them has none.
pub(crate) fn mean_of_medians(
    cases: &[CaseResults],
    method: &str,
    measure: &Measure,
) -> Option<f64> {
    let medians = cases.iter().map(|case| case.median(case.sample(method)?, measure));
    stats::mean(&medians.collect::<Option<Vec<_>>>()?).ok()
}

impl<'a> Results<'a> {
    pub(crate) fn new(experiment: &'a Experiment, load: Load) -> Self {
        let case = |case| CaseResults::new(case, &experiment.variants, load);
        Results { experiment, cases: experiment.cases.par_iter().map(case).collect() }
    }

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
                let names = [&case.case.label, &sample.variant.label, against].map(Cell::text);
                let medians =
                    measures.iter().map(|measure| Cell::of(case.median(sample, measure), measure));
                table
                    .push(names.into_iter().chain([Cell::count(sample.runs.len())]).chain(medians));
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
                let row = |(run, front): &(Run, Front)| {
                    let (seed, status) = (run.settings.seed.to_string(), run.status.to_string());
                    let names =
                        [&case.case.label, &sample.variant.label, &seed, &status, &run.stop];
                    let figures = MEASURES.iter().map(|(measure, ..)| {
                        Cell::of(measure.of(run, front, case.reference.as_ref()), measure)
                    });
                    names.map(Cell::text).into_iter().chain(figures).collect::<Vec<_>>()
                };
                let rows: Vec<_> = sample.runs.par_iter().map(row).collect();
                rows.into_iter().for_each(|row| table.push(row));
            }
        }
        crate::files::write(&folder.join("runs.csv"), &table.csv())
    }

    pub(crate) fn runs(&self) -> impl Iterator<Item = &Run> {
        let samples = self.cases.iter().flat_map(CaseResults::all_samples);
        samples.flat_map(|sample| &sample.runs).map(|(run, _)| run)
    }
}
