//! The outputs that are lists of points: contributions, subsets and attainment surfaces.

use moea_core::Sense;
use moea_metrics::{self as metrics, Front};
use serde_json::{Map, Value, json};

use super::input::{Input, Set};
use super::yardstick::Yardstick;
use crate::terminal::{Outcome, note, say};

pub struct Listing {
    /// The headings of the columns before the objectives.
    headings: &'static [&'static str],
    /// Each point's cells in those columns, and its objectives.
    rows: Vec<(Vec<Value>, Vec<f64>)>,
}

impl Listing {
    pub fn contributions(sets: &[Set], yardstick: &Yardstick) -> Outcome<Self> {
        yardstick.warn_if_slow("");
        yardstick.warn_of_left_out(sets);
        note(yardstick.describe_point());
        let mut rows = Vec::new();
        for Set { label, front, .. } in sets {
            let volumes = metrics::hypervolume_contributions(front, &yardstick.point)?;
            for ((number, point), volume) in (1_usize..).zip(front.points()).zip(volumes) {
                rows.push((vec![json!(label), json!(number), json!(volume)], point.to_vec()));
            }
        }
        Ok(Listing { headings: &["set", "point", "contribution"], rows })
    }

    pub fn subsets(
        sets: &[Set],
        yardstick: &Yardstick,
        size: usize,
        approximate: bool,
    ) -> Outcome<Self> {
        let estimator = approximate.then(|| yardstick.estimator()).transpose()?;
        match estimator {
            Some(_) => note(yardstick.describe_sampling()),
            None => yardstick.warn_if_slow("; `--approximate` chooses by a quick estimate"),
        }
        yardstick.warn_of_left_out(sets);
        note(yardstick.describe_point());
        let mut rows = Vec::new();
        for Set { label, front, .. } in sets {
            let chosen = match &estimator {
                Some(estimator) => estimator.subset(front, size)?,
                None => metrics::hypervolume_subset(front, &yardstick.point, size)?,
            };
            let points: Vec<&[f64]> = front.points().collect();
            let row = |index: usize| (vec![json!(label), json!(index + 1)], points[index].to_vec());
            rows.extend(chosen.into_iter().map(row));
        }
        Ok(Listing { headings: &["set", "point"], rows })
    }

    /// Every set is one run.
    pub fn attainment(sets: &[Set], percentiles: &[f64]) -> Outcome<Self> {
        let runs: Vec<Front> = sets.iter().map(|set| set.front.clone()).collect();
        let mut rows = Vec::new();
        for &percentile in percentiles {
            let surface = metrics::attainment_level(percentile, runs.len())
                .and_then(|level| metrics::attainment_surface(&runs, level))
                .map_err(|error| format!("--attainment {percentile}: {error}"))?;
            rows.extend(surface.points().map(|point| (vec![json!(percentile)], point.to_vec())));
        }
        Ok(Listing { headings: &["percentile"], rows })
    }

    /// Prints JSON, or else CSV that the command can read again.
    pub fn print(&self, input: &Input, as_json: bool) -> Outcome<()> {
        let name =
            |at: usize| input.objectives.get(at).cloned().unwrap_or_else(|| format!("f{}", at + 1));
        let (senses, names) = (input.union.senses(), (0..input.union.dimension()).map(name));
        if as_json {
            let points: Vec<_> =
                self.rows.iter().map(|(cells, point)| self.record(cells, point)).collect();
            let all = json!({"objectives": names.collect::<Vec<_>>(), "senses": senses, "points": points});
            return Ok(say(format_args!("{all:#}"))?);
        }
        let objectives = names.zip(senses).map(|(name, sense)| match sense {
            Sense::Min => format!("{name} (min)"),
            Sense::Max => format!("{name} (max)"),
        });
        let mut csv = csv::Writer::from_writer(Vec::new());
        csv.write_record(
            self.headings.iter().map(|&heading| heading.to_owned()).chain(objectives),
        )?;
        for (cells, point) in &self.rows {
            let cells =
                cells.iter().map(|cell| cell.as_str().map_or_else(|| cell.to_string(), Into::into));
            csv.write_record(cells.chain(point.iter().map(|value| json!(value).to_string())))?;
        }
        Ok(say(String::from_utf8(csv.into_inner()?)?.trim_end())?)
    }

    fn record(&self, cells: &[Value], point: &[f64]) -> Map<String, Value> {
        let named =
            self.headings.iter().map(|&heading| heading.to_owned()).zip(cells.iter().cloned());
        named.chain([("values".into(), json!(point))]).collect()
    }
}
