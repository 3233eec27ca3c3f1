//! The models that a program knows.

use std::fmt;
use std::sync::Arc;

use moea_core::Problem;
use moea_tables::{Document, Error, FORMAT, Form, Reader, Refused, unknown};
use serde_json::{Value, json};

use crate::adapters::Function;
use crate::{Model, ModelInfo, Solvable};

type Read = dyn Fn(Arc<ModelInfo>, &Reader) -> Result<Solvable, Refused> + Send + Sync;

/// The models that a program knows, by name. A model replaces an earlier one of the same name.
#[derive(Clone, Default)]
pub struct Registry {
    entries: Vec<(Arc<ModelInfo>, Arc<Read>)>,
}

impl Registry {
    /// No models yet.
    pub fn new() -> Self {
        Registry::default()
    }

    /// Adds a model.
    pub fn with<M: Model>(self) -> Self {
        self.with_entry(
            M::info(),
            Arc::new(|info, reader| Ok(Solvable::of(info, M::read(reader)?))),
        )
    }

    /// Adds a function of genes, as a model with no tables and so with one instance, its example.
    /// The objectives are called `f1`, `f2`, … and the genes `x1`, `x2`, ….
    ///
    /// Reading the instance evaluates the function at four points, for its [`Model::fingerprint`].
    pub fn with_problem(self, name: &str, problem: impl Problem + Send + 'static) -> Self {
        self.with_named_problem(name, &[], problem)
    }

    /// As [`Registry::with_problem`], with names for the first objectives.
    pub fn with_named_problem(
        self,
        name: &str,
        objectives: &[&str],
        problem: impl Problem + Send + 'static,
    ) -> Self {
        let function = Function::new(Arc::new(problem), objectives);
        let info = function.info_named(name);
        self.with_entry(
            info,
            Arc::new(move |info, _| Ok(Solvable::of(info, function.clone()).into_function())),
        )
    }

    fn with_entry(mut self, info: ModelInfo, read: Arc<Read>) -> Self {
        self.entries
            .retain(|(known, _)| Form::plain_name(known.name) != Form::plain_name(info.name));
        self.entries.push((Arc::new(info), read));
        self
    }

    /// Every model, in the order of their adding.
    pub fn models(&self) -> impl Iterator<Item = &ModelInfo> {
        self.entries.iter().map(|(info, _)| &**info)
    }

    /// The model of this name.
    pub fn model(&self, name: &str) -> Result<&ModelInfo, Error> {
        Ok(&self.find(name).map_err(Error::Request)?.0)
    }

    /// The form of the model of this name, or the cause of its refusal, for the readers of a [`Document`].
    pub fn form(&self, name: &str) -> Result<Form, String> {
        Ok(self.find(name)?.0.form())
    }

    /// The instance that a document holds, and its warnings.
    pub fn read(&self, document: &Document) -> Result<(Solvable, Vec<String>), Error> {
        let (info, read) = self.find(document.model.name).map_err(Error::Request)?;
        Reader::run(document, |reader| read(info.clone(), reader))
    }

    /// A model's small example. Failing that, it is a generated instance, or else a document with nothing filled in.
    pub fn example(&self, model: &str) -> Result<Document, Error> {
        let info = self.model(model)?;
        match (info.example, info.generator) {
            (Some(text), _) => Document::from_json(text, model, |name| self.form(name)),
            (None, Some(_)) => self.generate(model, info.example_size, 1),
            (None, None) => document(info, "", json!({}), model),
        }
    }

    /// A feasible instance of a size such as `2-2-3-4-6`. A model, size and seed always give the same instance.
    pub fn generate(&self, model: &str, size: &str, seed: u64) -> Result<Document, Error> {
        let info = self.model(model)?;
        let missing =
            || Error::Request(format!("the model `{model}` has no generator of instances"));
        let generate = info.generator.ok_or_else(missing)?;
        let tables = generate(&info.parse_size(size)?, &mut moea_core::seeded_rng(seed))
            .map_err(|cause| Error::Request(format!("size {size}: {cause}")))?;
        let name = format!("{size} (seed {seed})");
        document(info, &name, tables, &format!("{model} {name}"))
    }

    /// The instances in a text of a field's own format; `None` if no model knows the format.
    pub fn import(&self, text: &str, source: &str) -> Option<Result<Vec<Document>, Error>> {
        let (info, found) = self.models().find_map(|info| Some((info, info.importer?(text)?)))?;
        let found =
            found.map_err(|(line, cause)| Error::at(format!("{source}, line {line}"), cause));
        Some(found.and_then(|found| {
            found.into_iter().map(|(name, tables)| document(info, &name, tables, source)).collect()
        }))
    }

    fn find(&self, name: &str) -> Result<&(Arc<ModelInfo>, Arc<Read>), String> {
        let names = || self.models().map(|info| info.name);
        let plain = Form::plain_name(name);
        let found = self.entries.iter().find(|(info, _)| Form::plain_name(info.name) == plain);
        found.ok_or_else(|| match name {
            "" => format!("it must be one of {}", names().collect::<Vec<_>>().join(", ")),
            _ => unknown("model", name, names()),
        })
    }
}

impl fmt::Debug for Registry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.models().map(|info| info.name)).finish()
    }
}

fn document(
    info: &ModelInfo,
    name: &str,
    mut tables: Value,
    source: &str,
) -> Result<Document, Error> {
    tables["format"] = FORMAT.into();
    tables["model"] = info.name.into();
    tables["name"] = name.into();
    let text = tables.to_string();
    drop(tables);
    Document::from_json(&text, source, |_| Ok(info.form()))
}
