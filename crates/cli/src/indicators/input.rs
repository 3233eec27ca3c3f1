//! The sets of points in the command's files.

use std::path::{Path, PathBuf};

use moea_core::Sense;
use moea_metrics::Front;
use moea_models::{ColumnChoice, FrontFile};

use super::arguments::Arguments;
use crate::terminal::{Outcome, warn_all};

/// Everything in it has the same objectives and senses.
pub struct Input {
    /// Empty if no file names them.
    pub objectives: Vec<String>,
    pub sets: Vec<Set>,
    /// The points of all the sets.
    pub union: Front,
    pub reference: Option<FrontFile>,
}

pub struct Set {
    pub file: String,
    /// Its position in the file, from 1.
    pub number: usize,
    /// What the file's columns call it.
    pub name: Option<String>,
    /// The file, and where that has several sets, which one.
    pub label: String,
    pub front: Front,
}

impl Input {
    pub fn load(arguments: &Arguments) -> Outcome<Self> {
        let mut choice = ColumnChoice::default();
        choice.values.clone_from(&arguments.columns);
        choice.groups.clone_from(&arguments.set_columns);
        choice.header = arguments.header.as_ref().map(|answer| answer == "yes");
        let loaded = arguments.files.iter().map(|path| FrontFile::load_columns(path, &choice));
        let mut files: Vec<FrontFile> = loaded.collect::<Result<_, _>>()?;
        if let Some(path) = &arguments.reference {
            files.push(load_reference(path, choice, &files[0])?);
        }
        files.iter().for_each(|file| warn_all(&file.warnings));
        let paths: Vec<&PathBuf> = arguments.files.iter().chain(&arguments.reference).collect();
        let objectives = align(&mut files, &paths, &arguments.senses)?;
        let reference = arguments.reference.as_ref().and_then(|_| files.pop());
        let union = Front::union(files.iter().flat_map(|file| &file.sets))?;
        let sets = paths.iter().zip(files).flat_map(|(path, file)| sets_of(path, file)).collect();
        Ok(Input { objectives, sets, union, reference })
    }
}

/// A published front often has just the objectives. The flags that describe the other files' columns
/// are not for such a file.
fn load_reference(path: &Path, mut choice: ColumnChoice, like: &FrontFile) -> Outcome<FrontFile> {
    let is_bare = |file: &FrontFile| {
        file.objectives.is_empty() && file.sets[0].dimension() == like.sets[0].dimension()
    };
    // A reordering by position means the same in every file.
    let is_within = |name: &String| name.parse().is_ok_and(|at: usize| at <= choice.values.len());
    let is_reordering = !choice.values.is_empty() && choice.values.iter().all(is_within);
    if !is_reordering && let Some(bare) = FrontFile::load(path).ok().filter(is_bare) {
        // Where the file has warned of its first row, the user's answer counts.
        if choice.header.is_none() || bare.warnings.is_empty() {
            return Ok(bare);
        }
    }
    // Its sets are pooled, so it need not have the columns that name them.
    Ok(FrontFile::load_columns(path, &choice).or_else(|_| {
        choice.groups.clear();
        FrontFile::load_columns(path, &choice)
    })?)
}

/// Gives all the files the same senses, and returns the objectives' names if any file has them.
fn align(files: &mut [FrontFile], paths: &[&PathBuf], stated: &[String]) -> Outcome<Vec<String>> {
    let lead = files.iter().position(|file| !file.objectives.is_empty()).unwrap_or(0);
    let (names, mut senses) =
        (files[lead].objectives.clone(), files[lead].sets[0].senses().to_vec());
    let (lead, count) = (paths[lead].display(), senses.len());
    if !stated.is_empty() {
        if stated.len() != count {
            let cause = format!("{} values, and {lead} has {count} objectives", stated.len());
            return Err(format!("--senses has {cause}").into());
        }
        senses =
            stated.iter().map(|one| if one == "max" { Sense::Max } else { Sense::Min }).collect();
    }
    for (path, file) in paths.iter().zip(files) {
        let differs = |own: String, other: String| {
            Err(format!("{}: it has {own}, and {lead} has {other}", path.display()).into())
        };
        if file.sets[0].dimension() != count {
            return differs(format!("{} objectives", file.sets[0].dimension()), count.to_string());
        }
        if !file.objectives.is_empty() && file.objectives != names {
            let own = format!("the objectives {}", file.objectives.join(", "));
            return differs(own, names.join(", "));
        }
        file.sets =
            file.sets.drain(..).map(|set| set.with_senses(&senses)).collect::<Result<_, _>>()?;
    }
    Ok(names)
}

fn sets_of(path: &Path, file: FrontFile) -> Vec<Set> {
    let (source, is_alone) = (path.display().to_string(), file.sets.len() == 1);
    let set = |(index, front): (usize, Front)| {
        let (number, name) = (index + 1, file.set_names.get(index).cloned());
        let label = match &name {
            _ if is_alone => source.clone(),
            Some(name) => format!("{source}, {name}"),
            None => format!("{source}, set {number}"),
        };
        Set { file: source.clone(), number, name, label, front }
    };
    file.sets.into_iter().enumerate().map(set).collect()
}
