//! An experiment: instances, methods and seeds, checked and expanded.

mod case;
mod file;
mod parameter_file;
mod table;
mod variant;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

pub(crate) use case::Case;
pub(crate) use file::{DesignName, TuneEntry, check_runs};
use moea_models::{Registry, registry};
pub use parameter_file::ParameterFile;
pub(crate) use table::{Column, Rows, TableEntry, Test};
pub(crate) use variant::Variant;

use self::file::{ExperimentFile, Seeds};
use crate::error::require;
use crate::{Error, files};

/// Which of an experiment's instances to take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sizes {
    /// Those not marked `full = true`.
    Usual,
    /// All of them.
    Full,
}

/// Instances, methods and seeds, read from a TOML file. Every method runs on every instance.
#[derive(Clone)]
pub struct Experiment {
    pub(crate) path: PathBuf,
    pub(crate) sizes: Sizes,
    pub(crate) name: String,
    pub(crate) note: String,
    pub(crate) cases: Vec<Case>,
    pub(crate) variants: Vec<Variant>,
    pub(crate) tables: Vec<TableEntry>,
    pub(crate) tune: Option<TuneEntry>,
}

impl Experiment {
    /// Reads an experiment and its instances, and checks its names and values before anything runs.
    pub fn load(path: &Path, sizes: Sizes) -> Result<Self, Error> {
        Experiment::load_in(registry(), path, sizes)
    }

    /// As [`Experiment::load`], with the models of a registry in place of the built-in ones.
    pub fn load_in(registry: &Registry, path: &Path, sizes: Sizes) -> Result<Self, Error> {
        let mut file: ExperimentFile = files::read_toml(path)?;
        let folder = path.parent().unwrap_or(Path::new(""));
        let whole = |cause| Error::at(path.display(), cause);
        let entry = |kind, number: usize| {
            move |cause| Error::at(format!("{}, {kind} {number}", path.display()), cause)
        };
        let seeds = file.seeds.as_ref().unwrap_or(&Seeds::Count(5)).list().map_err(whole)?;

        let (mut variants, mut runs) = (Vec::new(), 0);
        let on_functions = case::are_functions(registry, &file);
        for (number, method) in (1..).zip(&file.methods) {
            let expanded = Variant::expand(method, &file, folder, &seeds, runs, on_functions);
            let expanded = expanded.map_err(entry("method", number))?;
            runs += expanded.iter().map(|variant| variant.seeds.len()).sum::<usize>();
            variants.extend(expanded);
        }
        let (mut cases, mut labels) = (Vec::new(), Vec::new());
        for (number, instance) in (1..).zip(&file.instances) {
            let refuse = entry("instance", number);
            let points = case::points(instance).map_err(refuse)?;
            labels.extend(points.iter().map(|(label, _)| label.clone()));
            check_runs(labels.len() * runs).map_err(whole)?;
            if !instance.full || sizes == Sizes::Full {
                let expanded = Case::expand(registry, instance, points, &file, folder);
                cases.extend(expanded.map_err(refuse)?);
                let last = cases.last().expect("a sweep has values");
                variants.iter().try_for_each(|variant| last.admits(variant)).map_err(refuse)?;
            }
        }
        let methods: Vec<_> = variants.iter().map(|variant| variant.label.clone()).collect();
        distinct("method", &methods).map_err(whole)?;
        distinct("instance", &labels).map_err(whole)?;
        require(!cases.is_empty(), "every instance is marked `full`; add --full").map_err(whole)?;
        for (number, table) in (1..).zip(&mut file.tables) {
            table.check(&labels, &methods).map_err(entry("table", number))?;
        }
        let name = file.name.unwrap_or(path.file_stem().unwrap_or_default().display().to_string());
        let (path, note, tables, tune) = (path.to_owned(), file.note, file.tables, file.tune);
        Ok(Experiment { path, sizes, name, note, cases, variants, tables, tune })
    }

    /// Reads each file, and in the order of their names the `.toml` files of each folder.
    pub fn load_all(paths: &[PathBuf], sizes: Sizes) -> Result<Vec<Self>, Error> {
        Experiment::load_all_in(registry(), paths, sizes)
    }

    /// As [`Experiment::load_all`], with the models of a registry.
    pub fn load_all_in(
        registry: &Registry,
        paths: &[PathBuf],
        sizes: Sizes,
    ) -> Result<Vec<Self>, Error> {
        let mut files = Vec::new();
        for path in paths {
            if !path.is_dir() {
                files.push(path.clone());
                continue;
            }
            let entries = path.read_dir().map_err(|error| Error::at(path.display(), error))?;
            let mut found: Vec<PathBuf> = entries.flatten().map(|entry| entry.path()).collect();
            found.retain(|file| file.extension().is_some_and(|extension| extension == "toml"));
            if found.is_empty() {
                return Err(Error::at(path.display(), "the folder has no .toml file"));
            }
            found.sort_by(|a, b| a.file_stem().cmp(&b.file_stem()));
            files.append(&mut found);
        }
        files.iter().map(|file| Experiment::load_in(registry, file, sizes)).collect()
    }
}

fn distinct(kind: &str, labels: &[String]) -> Result<(), String> {
    let mut seen = BTreeSet::new();
    match labels.iter().find(|label| !seen.insert(*label)) {
        Some(label) => Err(format!("two {kind}s are called `{label}`; give each a `label`")),
        None => require(!labels.is_empty(), format!("there is no {kind}")),
    }
}
