//! Prints the measures of each set, and of all together.

use std::path::Path;

use moea_metrics::Front;
use moea_models::figure;
use serde_json::{Value, json};

use super::arguments::Arguments;
use super::input::{Input, Set};
use super::measure::Measure;
use super::yardstick::Yardstick;
use crate::terminal::{Outcome, row, say, table};

/// A table has room for this many sets side by side.
const SETS_PER_TABLE: usize = 5;

struct Scores<'a> {
    input: &'a Input,
    yardstick: &'a Yardstick,
    measures: Vec<Measure>,
    /// Those of each set, and then of their union if there are several.
    values: Vec<Vec<Option<f64>>>,
}

pub fn print(input: &Input, yardstick: &Yardstick, arguments: &Arguments) -> Outcome<()> {
    let measures = Measure::chosen(&arguments.measures, arguments.approximate);
    if measures.iter().any(|measure| measure.is_exact_volume()) {
        yardstick.warn_if_slow("; `--approximate` estimates it quickly");
    }
    if measures.iter().any(|measure| measure.is_exact_volume() || measure.is_approximate()) {
        yardstick.warn_of_left_out(&input.sets);
    }
    let mut fronts: Vec<&Front> = input.sets.iter().map(|set| &set.front).collect();
    fronts.extend((fronts.len() > 1).then_some(&input.union));
    let values = yardstick.measure(&fronts, &measures)?;
    let scores = Scores { input, yardstick, measures, values };
    let text = if arguments.json {
        format!("{:#}", scores.as_json(arguments))
    } else {
        scores.as_text(arguments)
    };
    Ok(say(text)?)
}

impl Scores<'_> {
    fn is_approximate(&self) -> bool {
        self.measures.iter().any(|measure| measure.is_approximate())
    }

    fn as_json(&self, arguments: &Arguments) -> Value {
        let Scores { input, yardstick, values, .. } = self;
        let sets =
            input.sets.iter().zip(values).map(|(set, values)| self.record(heading(set), values));
        let mut all = json!({
            "senses": input.union.senses(),
            "reference_point": yardstick.point,
            "reference_set_size": yardstick.reference.len(),
            "normalisation": {"best": yardstick.scale.best(), "worst": yardstick.scale.worst()},
            "sets": sets.collect::<Vec<_>>(),
            "union": self.record(json!({}), &values[values.len() - 1]),
        });
        if !input.objectives.is_empty() {
            all["objectives"] = json!(input.objectives);
        }
        if self.measures.contains(&Measure::R2) {
            all["ideal_point"] = json!(yardstick.ideal);
        }
        if self.is_approximate() {
            all["approximation"] = json!({"samples": arguments.samples, "seed": arguments.seed});
        }
        all
    }

    fn record(&self, mut record: Value, values: &[Option<f64>]) -> Value {
        for (measure, value) in self.measures.iter().zip(values) {
            record[measure.name()] = if measure.is_count() {
                json!(value.map(|count| count as u64))
            } else {
                json!(value)
            };
        }
        record
    }

    fn as_text(&self, arguments: &Arguments) -> String {
        let Scores { input, yardstick, .. } = self;
        let labels = input.sets.iter().map(|set| set.label.as_str()).chain(["all together"]);
        let columns: Vec<_> = labels.zip(self.values.iter().map(Vec::as_slice)).collect();
        let mut lines: Vec<String> = columns
            .chunks(SETS_PER_TABLE)
            .map(|columns| self.side_by_side(columns) + "\n")
            .collect();
        if !input.objectives.is_empty() {
            lines.push(format!("Objectives: {}", input.objectives.join(", ")));
        }
        lines.push(yardstick.describe_point());
        let origin = arguments.reference.as_deref().unwrap_or(Path::new("all the files")).display();
        let count = yardstick.reference.len();
        lines.push(format!("Reference set: the {count} non-dominated points of {origin}"));
        lines.extend(self.is_approximate().then(|| yardstick.describe_sampling()));
        lines.join("\n")
    }

    fn side_by_side(&self, columns: &[(&str, &[Option<f64>])]) -> String {
        let mut rows = vec![row("", columns.iter().map(|(label, _)| (*label).into()))];
        for (position, measure) in self.measures.iter().enumerate() {
            let values = columns.iter().map(|(_, values)| values[position]);
            rows.push(row(measure.name(), values.map(|value| value.map_or("-".into(), figure))));
        }
        table(&rows)
    }
}

fn heading(set: &Set) -> Value {
    let mut heading = json!({"file": set.file, "set": set.number});
    if let Some(name) = &set.name {
        heading["name"] = json!(name);
    }
    heading
}
