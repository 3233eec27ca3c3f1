//! What a run is given, checked once.

use serde::{Deserialize, Serialize};

use crate::space::Space;
use crate::{Algorithm, Constraint, Error, Gene, GeneKind, Parameters, Sense};

/// The most gene values in a population: 2 GiB of them.
const MOST_VALUES: usize = 1 << 28;

/// The limits that need no clock.
#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Limits {
    pub evaluations: Option<u64>,
    pub generations: Option<u64>,
    pub stall_generations: Option<u64>,
    pub failures: Option<u64>,
}

/// All that a run knows of its problem.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Shape {
    pub genes: Vec<Gene>,
    pub senses: Vec<Sense>,
    pub constraints: Vec<Constraint>,
}

impl Shape {
    /// The number of values that an evaluation writes.
    pub fn values(&self) -> usize {
        self.senses.len() + self.constraints.len()
    }
}

/// How a problem is to be searched.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Setup {
    pub parameters: Parameters,
    pub seed: u64,
    pub limits: Limits,
    pub keep: Option<usize>,
    /// The points that the first population begins with.
    pub starts: Vec<Vec<f64>>,
}

impl Setup {
    /// The problem's space, unless the run must be refused.
    pub fn check(&self, shape: &Shape) -> Result<Space, Error> {
        let counts = [
            ("evaluations", self.limits.evaluations),
            ("stall_generations", self.limits.stall_generations),
            ("failure_limit", self.limits.failures),
            ("keep", self.keep.map(|count| count as u64)),
        ];
        if let Some(&(name, _)) = counts.iter().find(|(_, count)| *count == Some(0)) {
            let (value, expected) = ("0".to_owned(), "at least 1".to_owned());
            return Err(Error::InvalidValue { name, value, expected });
        }
        if shape.senses.is_empty() {
            return Err(Error::NoObjective);
        }
        if let Some(index) = shape.constraints.iter().position(|it| !it.is_sound()) {
            return Err(Error::InvalidConstraint { index });
        }
        let mut genes = shape.genes.clone();
        if self.parameters.algorithm() == Algorithm::Auto {
            // Arithmetic has nothing to offer a gene of two values, however it was declared.
            let is_binary = |gene: &&mut Gene| {
                gene.kind == GeneKind::Number && gene.whole && gene.width() == 1.0
            };
            genes.iter_mut().filter(is_binary).for_each(|gene| gene.kind = GeneKind::Category);
        }
        let space = Space::new(genes)?;
        let members =
            self.parameters.population.max(self.parameters.survivors()).max(self.starts.len());
        let genes = space.genes.len();
        if members.saturating_mul(genes) > MOST_VALUES {
            return Err(Error::TooLarge { members, genes, limit: MOST_VALUES });
        }
        for (index, start) in self.starts.iter().enumerate() {
            space.check(start).map_err(|cause| Error::InvalidStart { index, cause })?;
        }
        Ok(space)
    }
}
