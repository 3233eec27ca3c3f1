//! What is needed to judge and repeat the report.

use super::{against, distinct, model_of};
use crate::Results;
use crate::document::{Cell, Document, Style, Table};
use crate::runs::Run;

const DEFINITIONS: &str = "Every front of an instance is scaled alike: each objective runs from 0 at \
    its best value on the reference to 1 at its worst, as the last table lists. The hypervolume's \
    reference point is 1.1 in every objective, and points beyond it add nothing. IGD+ and the scaled \
    measures use the same scale; plain MID, diversity and spacing are in the objectives' own units, \
    as in the papers. The error is that of the first objective, against the reference at equal values \
    of the others. Against a sample of the exact front, a distance or an error can be below 0. A run \
    with no plan has a distance of 100%, which is also the most.

MID is the mean distance of a front's points from the origin or, when scaled, from the ideal point. \
    Spacing is the standard deviation of the distances between nearest neighbours. Neither shows by \
    itself that a front is near the exact one, so the tests are on the distance.

p is the two-sided Mann–Whitney p-value; in a table of indicators it has Holm's correction over all \
    pairs of algorithms. A12 is the chance that a run of the row's method ends further from exact \
    than a run of the one that it is compared with, so 0.5 means no difference.";

pub(super) fn write(document: &mut Document, all: &[Results]) {
    document.heading(2, "Method");
    record(document, all);
    document.text(DEFINITIONS);
    let mut table =
        Table::new("Normalisation", ["Instance", "Reference", "Objective", "Best", "Worst"]);
    for results in all.iter().filter(|results| results.experiment.tables.is_empty()) {
        for case in &results.cases {
            let Some(reference) = &case.reference else { continue };
            let name = format!("{}: {}", model_of(results), case.case.label);
            for (index, objective) in reference.objectives.iter().enumerate() {
                let names =
                    [&*name, if index == 0 { reference.describe() } else { "" }, &objective.name];
                let ends = [reference.scale.best()[index], reference.scale.worst()[index]];
                table.push(
                    names
                        .map(Cell::text)
                        .into_iter()
                        .chain(ends.map(|end| Cell::figure(Some(end), Style::Digits(6)))),
                );
            }
        }
    }
    document.table(table);
}

/// States the version, the machine, the seeds and the budgets.
pub(crate) fn record(document: &mut Document, all: &[Results]) {
    let runs = || all.iter().flat_map(Results::runs);
    let machines = distinct(runs().map(|run| run.machine.as_str())).join("; ");
    let versions = distinct(runs().map(|run| run.version.as_str())).join(" and ");
    document.text(&format!(
        "These figures come from moea {versions}, on {machines}. Each run had one thread, while others \
         ran beside it. A run that is bounded by evaluations alone gives the same front every time."
    ));
    if all.iter().any(Results::mixes_builds) {
        document.warning("The runs come from more than one build of moea.".into());
    }
    let headings =
        ["Experiment", "Against", "Instances", "Runs", "Seeds", "Evaluations", "Time limits, s"];
    let mut table = Table::new("Seeds and budgets", headings)
        .note("Evaluations are those that the evolutionary algorithms used. Time limits include those of the reference runs; auto has its own where none is set.");
    for results in all {
        let span = |of: &dyn Fn(&Run) -> Option<f64>| span(results.runs().filter_map(of).collect());
        let file = results.experiment.path.file_name().unwrap_or_default().to_string_lossy();
        let heuristics = results.runs().filter(|run| run.evaluations.is_some());
        let mut seeds = distinct(heuristics.map(|run| run.settings.seed));
        seeds.sort_unstable();
        let stretches = seeds.chunk_by(|a, b| a + 1 == *b).map(|stretch| match stretch {
            [first, .., last] => format!("{first}–{last}"),
            _ => stretch[0].to_string(),
        });
        table.push([
            Cell::text(file),
            Cell::text(against(&results.cases)),
            Cell::count(results.cases.len()),
            Cell::count(results.runs().count()),
            Cell::range(stretches.collect::<Vec<_>>().join(", ")),
            span(&|run| Some(run.evaluations? as f64)),
            span(&|run| run.settings.time_limit),
        ]);
    }
    document.table(table);
}

/// The least and the greatest value.
fn span(values: Vec<f64>) -> Cell {
    let ends = [f64::min, f64::max].map(|pick| values.iter().copied().reduce(pick));
    let ends = distinct(ends.into_iter().flatten().map(moea_models::figure));
    Cell::range(ends.join("–"))
}
