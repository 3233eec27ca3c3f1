//! One method of an experiment, with all its settings.

use std::path::Path;

use moea_core::{Algorithm, Parameters};
use moea_models::{Method, Points, Preset};
use serde::{Deserialize, Serialize};

use super::file::{
    ExperimentFile, MethodEntry, ReferenceEntry, check_runs, combinations, labelled,
};
use super::table::REFERENCE;
use crate::error::{Error, require};
use crate::files::{self, FORMAT};
use crate::record::{Assignments, Scalar};

/// The size of a sample of the exact front.
const REFERENCE_POINTS: &str = "200";
const MAX_SECONDS: f64 = 1e8;

#[derive(Clone, Default)]
pub(crate) struct Variant {
    pub label: String,
    pub method: Method,
    pub preset: Preset,
    pub parameters: Assignments,
    pub seeds: Vec<u64>,
    pub evaluations: Option<u64>,
    pub generations: Option<u64>,
    pub time_limit: Option<f64>,
    pub gap: Option<f64>,
    pub points: Option<Scalar>,
    pub assume: Assignments,
    pub keep: Vec<String>,
}

/// A file of parameters.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Saved {
    format: u32,
    method: String,
    preset: Option<String>,
    evaluations: Option<u64>,
    #[serde(default)]
    parameters: Assignments,
}

impl Variant {
    /// Reads a file of parameters, and checks each against the algorithm.
    pub(super) fn load(path: &Path) -> Result<Self, Error> {
        let Saved { method, preset, evaluations, parameters, .. } = files::read_toml(path)?;
        let checked = || {
            let preset = preset.as_deref().map_or(Ok(Preset::Default), parse)?;
            // Only an evolutionary algorithm has parameters or a budget.
            let method: Method = parse(&method)?;
            let method = if parameters.is_empty() && evaluations.is_none() {
                method
            } else {
                method.on_function()
            };
            Variant { method, preset, evaluations, parameters, ..Variant::default() }.checked()
        };
        checked().map_err(|cause| Error::at(path.display(), cause))
    }

    /// Writes a file of parameters.
    pub fn save(&self, path: &Path) -> Result<(), Error> {
        let (method, preset) = (self.method.to_string(), Some(self.preset.to_string()));
        let (evaluations, parameters) = (self.budget(), self.parameters.clone());
        let saved = Saved { format: FORMAT, method, preset, evaluations, parameters };
        files::write_toml(path, "Use with: solve INSTANCE --parameters FILE", &saved)
    }

    /// One variant for each point of the entry's sweep, after `runs` runs of earlier entries.
    pub(super) fn expand(
        entry: &MethodEntry,
        file: &ExperimentFile,
        folder: &Path,
        seeds: &[u64],
        runs: usize,
        on_functions: bool,
    ) -> Result<Vec<Variant>, String> {
        let mut base = match (&entry.method, &entry.file) {
            (Some(method), None) => Variant { method: parse(method)?, ..Variant::default() },
            (None, Some(path)) => Variant::load(&folder.join(path)).map_err(|e| e.to_string())?,
            _ => return Err("give either `method`, or the `file` that `moea tune` wrote".into()),
        };
        base.method = if on_functions { base.method.on_function() } else { base.method };
        base.preset = entry.preset.as_deref().map_or(Ok(base.preset), parse)?;
        base.seeds = match &entry.seeds {
            Some(own) => own.list()?,
            None if base.is_heuristic() => seeds.to_vec(),
            None => seeds[..1].to_vec(),
        };
        require(entry.evaluations.and(entry.generations).is_none(), BOTH_BUDGETS)?;
        base.evaluations = entry.evaluations.or(base.evaluations);
        base.generations = entry.generations;
        base.time_limit = entry.time_limit.or(file.time_limit);
        base.gap = entry.gap;
        base.points = entry.points.clone().or(file.points.clone());
        (base.assume, base.keep) = (entry.assume.clone(), entry.keep.clone());
        base.parameters.extend(entry.parameters.clone());
        let title = match (base.method, base.preset) {
            (Method::Heuristic(of), _) if entry.file.is_some() => format!("{} (tuned)", of.title()),
            (Method::Heuristic(Algorithm::Auto), _) => base.method.to_string(),
            (Method::Heuristic(of), Preset::Paper) => format!("{} (paper)", of.title()),
            (Method::Heuristic(of), _) => of.title().to_owned(),
            (method, _) => method.to_string(),
        };
        base.label = entry.label.clone().unwrap_or_else(|| labelled(&title, &entry.parameters));
        require(base.label != REFERENCE, "the label `reference` is the reference run's")?;

        let points = combinations(&entry.sweep)?;
        check_runs(runs + points.len() * base.seeds.len())?;
        points.iter().map(|swept| base.with(swept)).collect()
    }

    pub(super) fn reference(entry: &ReferenceEntry) -> Result<Option<Variant>, String> {
        let method = match entry.method.as_deref() {
            None | Some("auto") => Method::Auto,
            Some("exact") => Method::Exact,
            Some("none") => return Ok(None),
            Some(other) => return Err(format!("the method is auto, exact or none, not `{other}`")),
        };
        let variant = Variant {
            label: REFERENCE.into(),
            method,
            seeds: vec![1],
            time_limit: entry.time_limit,
            gap: entry.gap,
            points: entry.points.clone().or(Some(Scalar(REFERENCE_POINTS.into()))),
            ..Variant::default()
        };
        variant.checked().map(Some)
    }

    /// This variant with other parameters, or other `evaluations` or `generations`.
    pub fn with(&self, changes: &Assignments) -> Result<Variant, String> {
        let mut changed = Variant { label: labelled(&self.label, changes), ..self.clone() };
        let both = changes.contains_key("evaluations") && changes.contains_key("generations");
        require(!both, BOTH_BUDGETS)?;
        for (name, value) in changes {
            let count = value.0.parse().map(Some);
            let count = count.map_err(|_| format!("{name} is a whole number, not `{}`", value.0));
            match name.as_str() {
                "evaluations" => (changed.evaluations, changed.generations) = (count?, None),
                "generations" => changed.generations = count?,
                _ => drop(changed.parameters.insert(name.clone(), value.clone())),
            }
        }
        changed.checked()
    }

    pub fn is_heuristic(&self) -> bool {
        matches!(self.method, Method::Heuristic(_))
    }

    /// Its own budget of evaluations, which counts the first population too.
    pub fn budget(&self) -> Option<u64> {
        let Some(generations) = self.generations else { return self.evaluations };
        let population: u64 = self.parameters.get("population")?.0.parse().ok()?;
        Some(population.saturating_mul(generations.saturating_add(1)))
    }

    fn checked(self) -> Result<Self, String> {
        if let Method::Heuristic(algorithm) = self.method {
            let mut parameters = Parameters::new(algorithm);
            for (name, value) in &self.parameters {
                parameters.set(name, &value.0).map_err(|error| error.to_string())?;
            }
        } else {
            let plain = self.parameters.is_empty()
                && self.preset == Preset::Default
                && self.evaluations.or(self.generations).is_none();
            require(plain, format!("`{}` takes no preset, parameters or budget", self.method))?;
        }
        let countable = self.generations.is_none() || self.budget().is_some();
        require(countable, "`generations` needs the parameter `population`")?;
        require(self.budget() != Some(0), "evaluations must be at least 1")?;
        let seconds = self.time_limit.is_none_or(|limit| limit > 0.0 && limit <= MAX_SECONDS);
        require(seconds, format!("the time limit is above 0 and at most {MAX_SECONDS} seconds"))?;
        let fraction = self.gap.is_none_or(|gap| (0.0..=1.0).contains(&gap));
        require(fraction, "the gap is a fraction from 0 to 1")?;
        require(self.keep.is_empty() || !self.assume.is_empty(), "`keep` needs `assume`")?;
        let points = self.points.as_ref().map(|points| parse(&points.0)).transpose()?;
        require(points != Some(Points::AtMost(0)), "points must be at least 1")?;
        Ok(self)
    }
}

const BOTH_BUDGETS: &str = "give `evaluations` or `generations`, not both";

fn parse<T: std::str::FromStr<Err: ToString>>(text: &str) -> Result<T, String> {
    text.parse().map_err(|error: T::Err| error.to_string())
}
