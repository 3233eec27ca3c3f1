//! One instance of an experiment, with what is asked of it.

use std::collections::BTreeMap;
use std::path::Path;

use moea_models::{Instance, Registry};

use super::file::{ExperimentFile, InstanceEntry, combinations, labelled};
use super::variant::Variant;
use crate::error::{position, require};
use crate::record::{Assignments, Scalar, Settings};

#[derive(Clone)]
pub(crate) struct Case {
    pub label: String,
    pub instance: Instance,
    /// What its model decides, in a line; empty for a user's own MILP.
    pub summary: &'static str,
    /// Whether its model has no tables, as a function has none.
    pub is_function: bool,
    /// Empty for the model's usual ones.
    pub objectives: Vec<String>,
    pub limits: BTreeMap<String, f64>,
    /// The budget of every evolutionary algorithm that has none of its own.
    pub evaluations: Option<u64>,
    /// The method whose front the others are measured against.
    pub reference: Option<Variant>,
    /// Whether the straight lines between the reference's points belong to the front.
    pub convex: bool,
}

/// The label and the swept settings of each case of an entry. Nothing is read or generated for it.
pub(super) fn points(entry: &InstanceEntry) -> Result<Vec<(String, Assignments)>, String> {
    let name = match (&entry.file, &entry.size, entry.seed, &entry.model) {
        (Some(file), None, None, _) => file.file_stem().unwrap_or_default().display().to_string(),
        (None, Some(name), None, _) | (None, None, None, Some(name)) => name.clone(),
        (None, Some(size), Some(seed), _) => format!("{size} (seed {seed})"),
        _ => Err("give either `file`, `size` with an optional `seed`, or only `model`")?,
    };
    let label = entry.label.clone().unwrap_or_else(|| labelled(&name, &entry.settings));
    let points = combinations(&entry.sweep)?.into_iter();
    Ok(points.map(|swept| (labelled(&label, &swept), swept)).collect())
}

fn is_function(registry: &Registry, name: &str) -> bool {
    registry.model(name).is_ok_and(|info| info.schema.is_empty())
}

/// Whether every instance of the experiment names a function.
pub(super) fn are_functions(registry: &Registry, file: &ExperimentFile) -> bool {
    file.instances.iter().all(|entry| {
        let model = entry.model.as_deref().or(file.model.as_deref());
        entry
            .file
            .as_ref()
            .map_or(model, |path| path.to_str())
            .is_some_and(|name| is_function(registry, name))
    })
}

impl Case {
    pub(super) fn expand(
        registry: &Registry,
        entry: &InstanceEntry,
        points: Vec<(String, Assignments)>,
        file: &ExperimentFile,
        folder: &Path,
    ) -> Result<Vec<Case>, String> {
        let (model, seed) = (entry.model.as_ref().or(file.model.as_ref()), entry.seed.unwrap_or(1));
        let instance = match (&entry.file, model, &entry.size) {
            (Some(path), ..) => match path.to_str().filter(|name| is_function(registry, name)) {
                Some(name) if !folder.join(path).is_file() => Instance::example_in(registry, name),
                _ => Instance::load_in(registry, &folder.join(path)),
            },
            (None, Some(model), Some(size)) => Instance::generate_in(registry, model, size, seed),
            (None, Some(model), None) => Instance::example_in(registry, model),
            (None, None, _) => return Err("a `size` needs a `model`".into()),
        };
        let instance = instance.map_err(|error| error.to_string())?;
        let is_function = is_function(registry, instance.model());
        let reference = entry.reference.as_ref().unwrap_or(&file.reference);
        let unswept = Case {
            label: String::new(),
            summary: registry.model(instance.model()).map_or("", |info| info.summary),
            is_function,
            instance,
            objectives: entry.objectives.as_ref().unwrap_or(&file.objectives).clone(),
            limits: file.limits.clone(),
            evaluations: entry.evaluations.or(file.evaluations),
            reference: Variant::reference(reference)
                .map_err(|cause| format!("reference: {cause}"))?
                // Nothing is proven of a function, and its evaluations may be dear.
                .filter(|_| !is_function || reference.method.is_some()),
            convex: reference.convex,
        };
        require(unswept.evaluations != Some(0), "evaluations must be at least 1")?;
        require(file.limits.values().all(|limit| limit.is_finite()), "a limit must be finite")?;
        let case = |(label, swept): (String, Assignments)| {
            let settings = entry.settings.clone().into_iter().chain(swept).collect();
            Ok(Case { label, instance: unswept.with_settings(&settings)?, ..unswept.clone() })
        };
        points.into_iter().map(case).collect()
    }

    pub fn with_settings(&self, settings: &Assignments) -> Result<Instance, String> {
        let change = |instance: Instance, (name, value): (&String, &Scalar)| {
            instance.with_setting(name, &value.0).map_err(|error| error.to_string())
        };
        settings.iter().try_fold(self.instance.clone(), change)
    }

    /// What decides a method's run here, but for the instance.
    pub fn settings(&self, variant: &Variant, seed: u64) -> Settings {
        Settings {
            method: variant.method.to_string(),
            preset: variant.preset.to_string(),
            parameters: variant.parameters.clone(),
            objectives: self.objectives.clone(),
            limits: self.limits.clone(),
            points: variant.points.clone(),
            gap: variant.gap,
            evaluations: variant
                .budget()
                .or(self.evaluations)
                .filter(|_| variant.is_heuristic() || self.is_function),
            time_limit: variant.time_limit,
            assume: variant.assume.clone(),
            keep: variant.keep.clone(),
            seed,
        }
    }

    /// Checks the names that belong to the instance's model.
    pub(super) fn admits(&self, variant: &Variant) -> Result<(), String> {
        self.with_settings(&variant.assume)?;
        let known: Vec<_> = self.instance.objectives().iter().map(|one| &one.name).collect();
        let mut names = self.objectives.iter().chain(self.limits.keys()).chain(&variant.keep);
        names.try_for_each(|name| position("objective", name, &known).map(drop))
    }
}
