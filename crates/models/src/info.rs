//! What is known of a model before any instance is read.

use std::borrow::Cow;

use moea_core::Sense;
use serde::{Deserialize, Serialize};

use crate::Error;
use crate::tables::{SETTINGS, Schema};

/// A named objective.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Objective {
    /// Its name in results and in requests.
    pub name: Cow<'static, str>,
    /// Whether less or more is better.
    pub sense: Sense,
}

impl Objective {
    pub(crate) const fn min(name: &'static str) -> Self {
        Objective { name: Cow::Borrowed(name), sense: Sense::Min }
    }

    pub(crate) const fn max(name: &'static str) -> Self {
        Objective { name: Cow::Borrowed(name), sense: Sense::Max }
    }
}

/// One number in a generator's size, such as the count of suppliers.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Dimension {
    /// What it counts.
    pub name: &'static str,
    /// The least value.
    pub least: usize,
    /// The greatest value.
    pub most: usize,
    /// The value if the size stops short of this dimension.
    pub default: Option<usize>,
}

impl Dimension {
    pub(crate) const fn new(name: &'static str, least: usize, most: usize) -> Self {
        Dimension { name, least, most, default: None }
    }

    pub(crate) const fn or(self, default: usize) -> Self {
        Dimension { default: Some(default), ..self }
    }
}

/// The fixed facts of a model.
#[derive(Debug)]
#[non_exhaustive]
pub struct ModelInfo {
    /// The value of `model` in an instance file.
    pub name: &'static str,
    /// The decision that it makes, in one line.
    pub summary: &'static str,
    /// Every objective.
    pub objectives: &'static [Objective],
    /// The numbers in a generator's size, in order.
    pub dimensions: &'static [Dimension],
    /// A small size that the generator accepts, such as `2-2-3-4-6`.
    pub example_size: &'static str,
    /// Positions in `objectives` of those optimised by default.
    pub(crate) default_objectives: &'static [usize],
    pub(crate) schema: Schema,
    /// The shape of a plan's JSON, by which it is written to sheets and read back.
    pub(crate) plan_schema: Schema,
    /// A small, solvable instance as JSON, from which templates are made.
    pub(crate) example: &'static str,
}

impl ModelInfo {
    /// The names of the dimensions as a size is written, such as `items-bin_types`.
    pub fn size_pattern(&self) -> String {
        let part = |(position, dimension): (usize, &Dimension)| match (position, dimension.default)
        {
            (0, _) => dimension.name.to_owned(),
            (_, None) => format!("-{}", dimension.name),
            (_, Some(_)) => format!("[-{}]", dimension.name),
        };
        self.dimensions.iter().enumerate().map(part).collect()
    }

    /// The names of an instance's tables, with that of its settings.
    pub fn table_names(&self) -> impl Iterator<Item = &'static str> {
        [SETTINGS].into_iter().chain(self.schema.tables.iter().map(|table| table.name))
    }

    /// One number for each dimension, within its range.
    pub(crate) fn parse_size(&self, size: &str) -> Result<Vec<usize>, Error> {
        let misshapen = || {
            Error::Request(format!(
                "a size of {} is {}, such as {}; `{size}` is not",
                self.name,
                self.size_pattern(),
                self.example_size
            ))
        };
        let mut parts = size.split(['-', 'x', ',']);
        let mut numbers = Vec::new();
        for &Dimension { name, least, most, default } in self.dimensions {
            let number = parts
                .next()
                .map_or(default, |part| part.trim().parse().ok())
                .ok_or_else(misshapen)?;
            if !(least..=most).contains(&number) {
                return Err(Error::Request(format!(
                    "size {size}: {name} must be from {least} to {most}, not {number}"
                )));
            }
            numbers.push(number);
        }
        if parts.next().is_some() { Err(misshapen()) } else { Ok(numbers) }
    }
}
