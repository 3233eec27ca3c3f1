//! The settings of an algorithm, read and written by name.

mod choices;
mod value;

pub(crate) use choices::{
    Constraints, Crossover, Decomposition, DifferentialCrossover, Duplicates, Mutation,
    PermutationCrossover, PermutationMutation, Pruning, Selection, Shrinking, Strategy,
    SurvivalKind, VariationKind,
};

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use self::value::Range::{PositiveTo, ZeroTo};
use self::value::{CHANCE, MOST_MEMBERS, MOST_NEIGHBOURS, Number, NumberOrAuto, Size, Value};
use crate::{Algorithm, Error};

/// An algorithm and its settings, which are always valid.
///
/// ```
/// use moea_core::{Algorithm, Parameters};
///
/// let mut parameters = Parameters::new(Algorithm::Nsga2);
/// parameters.set("population", "150")?;
/// assert!(parameters.set("crossover_rate", "1.5").is_err());
/// assert!(parameters.entries().contains(&("population", "150".to_owned())));
/// # Ok::<(), moea_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Parameters {
    algorithm: Algorithm,
    pub(crate) population: usize,
    pub(crate) archive: usize,
    pub(crate) selection: Selection,
    pub(crate) pruning: Pruning,
    pub(crate) crossover: Crossover,
    pub(crate) crossover_rate: f64,
    pub(crate) crossover_index: f64,
    pub(crate) mutation: Mutation,
    pub(crate) mutation_rate: f64,
    pub(crate) gene_mutation_rate: Option<f64>,
    pub(crate) mutation_index: f64,
    pub(crate) mutation_deviation: f64,
    pub(crate) permutation_crossover: PermutationCrossover,
    pub(crate) permutation_mutation: PermutationMutation,
    pub(crate) variation: VariationKind,
    pub(crate) survival: SurvivalKind,
    pub(crate) infeasible_share: f64,
    pub(crate) decomposition: Decomposition,
    pub(crate) neighbours: usize,
    pub(crate) neighbour_rate: f64,
    pub(crate) replacements: usize,
    pub(crate) strategy: Strategy,
    pub(crate) shrinking: Shrinking,
    pub(crate) scale: Option<f64>,
    pub(crate) differential_crossover: DifferentialCrossover,
    pub(crate) differential_crossover_rate: Option<f64>,
    pub(crate) inertia_start: f64,
    pub(crate) inertia_end: f64,
    pub(crate) cognitive: f64,
    pub(crate) social: f64,
    pub(crate) speed_limit: f64,
    pub(crate) local_search_rate: f64,
    pub(crate) duplicates: Duplicates,
    pub(crate) constraints: Constraints,
    pub(crate) penalty: f64,
}

impl Parameters {
    /// The algorithm's defaults.
    pub fn new(algorithm: Algorithm) -> Self {
        Parameters {
            algorithm,
            population: 100,
            archive: 100,
            selection: if algorithm == Algorithm::Nrga {
                Selection::RankedRoulette
            } else {
                Selection::Tournament
            },
            pruning: Pruning::Stepwise,
            crossover: Crossover::SimulatedBinary,
            crossover_rate: 1.0,
            crossover_index: match algorithm {
                Algorithm::Nsga3 => 30.0,
                Algorithm::Moead | Algorithm::SmsEmoa | Algorithm::Auto => 20.0,
                _ => 8.0,
            },
            mutation: Mutation::Polynomial,
            mutation_rate: 0.5,
            gene_mutation_rate: None,
            mutation_index: if algorithm == Algorithm::Mopso { 5.0 } else { 20.0 },
            mutation_deviation: 0.1,
            permutation_crossover: PermutationCrossover::Order,
            permutation_mutation: PermutationMutation::Inversion,
            variation: VariationKind::Auto,
            survival: SurvivalKind::Auto,
            infeasible_share: if algorithm == Algorithm::Auto { 0.3 } else { 0.0 },
            decomposition: Decomposition::Auto,
            neighbours: 20,
            neighbour_rate: 0.9,
            replacements: 2,
            strategy: Strategy::CurrentToElite,
            shrinking: Shrinking::Auto,
            scale: None,
            differential_crossover: DifferentialCrossover::Binomial,
            differential_crossover_rate: None,
            inertia_start: 0.6,
            inertia_end: 0.1,
            cognitive: 1.0,
            social: 1.5,
            speed_limit: 0.5,
            local_search_rate: 0.5,
            duplicates: Duplicates::Mutate,
            constraints: if algorithm == Algorithm::Auto {
                Constraints::Epsilon
            } else {
                Constraints::Feasibility
            },
            penalty: 1e6,
        }
    }

    /// The algorithm that the parameters belong to.
    pub fn algorithm(&self) -> Algorithm {
        self.algorithm
    }

    /// The number of candidates in a generation.
    pub fn population(&self) -> usize {
        self.population
    }

    /// Sets a parameter from its text form. [`entries`](Self::entries) lists the names.
    ///
    /// # Errors
    /// If the algorithm has no such parameter, or the parameter cannot take the value. Nothing changes then.
    pub fn set(&mut self, name: &str, value: &str) -> Result<(), Error> {
        let mut outcome = None;
        let mut valid = Vec::new();
        self.visit(|known, field| {
            valid.push(known);
            if known == name {
                let refusal = |expected| Error::InvalidValue {
                    name: known,
                    value: value.to_owned(),
                    expected,
                };
                outcome = Some(field.read(value.trim()).map_err(refusal));
            }
        });
        outcome.unwrap_or_else(|| {
            Err(Error::UnknownParameter { algorithm: self.algorithm, name: name.to_owned(), valid })
        })
    }

    /// [`set`](Self::set) for chains, from any value that prints as the parameter's text form.
    ///
    /// # Errors
    /// As for [`set`](Self::set).
    pub fn with(mut self, name: &str, value: impl ToString) -> Result<Self, Error> {
        self.set(name, &value.to_string())?;
        Ok(self)
    }

    /// Each of the algorithm's parameters with its value, in the form that [`set`](Self::set) takes.
    pub fn entries(&self) -> Vec<(&'static str, String)> {
        let mut entries = Vec::new();
        self.clone().visit(|name, field| entries.push((name, field.text())));
        entries
    }

    /// The number of members that live on from one generation to the next.
    pub(crate) fn survivors(&self) -> usize {
        if self.has_archive() { self.archive } else { self.population }
    }

    fn has_archive(&self) -> bool {
        matches!(self.algorithm, Algorithm::Spea2 | Algorithm::Mopso)
    }

    /// The one list of the algorithm's parameters and their ranges.
    fn visit(&mut self, mut visit: impl FnMut(&'static str, &mut dyn Value)) {
        use Algorithm::{Auto, De, Moead, Mopso, Nrga, Nsga2, Nsga3, Random, SmsEmoa, Spea2};
        let algorithm = self.algorithm;
        // Differential evolution needs a target and three other members.
        let least = if algorithm == De { 4 } else { 2 };
        visit("population", &mut Size(&mut self.population, least..=MOST_MEMBERS));
        if self.has_archive() {
            visit("archive", &mut Size(&mut self.archive, 1..=MOST_MEMBERS));
        }
        if matches!(algorithm, Nsga2 | Nrga | De) {
            visit("pruning", &mut self.pruning);
        }
        match algorithm {
            Nsga2 | Nrga | Spea2 | Nsga3 | SmsEmoa => visit("selection", &mut self.selection),
            Moead => {
                visit("decomposition", &mut self.decomposition);
                visit("neighbours", &mut Size(&mut self.neighbours, 2..=MOST_NEIGHBOURS));
                visit("neighbour_rate", &mut Number(&mut self.neighbour_rate, CHANCE));
                visit("replacements", &mut Size(&mut self.replacements, 1..=MOST_MEMBERS));
            }
            Auto => {
                visit("variation", &mut self.variation);
                visit("survival", &mut self.survival);
                visit("infeasible_share", &mut Number(&mut self.infeasible_share, ZeroTo(0.5)));
            }
            Random => {}
            Mopso => {
                visit("inertia_start", &mut Number(&mut self.inertia_start, ZeroTo(2.0)));
                visit("inertia_end", &mut Number(&mut self.inertia_end, ZeroTo(2.0)));
                visit("cognitive", &mut Number(&mut self.cognitive, ZeroTo(4.0)));
                visit("social", &mut Number(&mut self.social, ZeroTo(4.0)));
                visit("speed_limit", &mut Number(&mut self.speed_limit, PositiveTo(1.0)));
                visit("local_search_rate", &mut Number(&mut self.local_search_rate, CHANCE));
            }
            De => {
                visit("strategy", &mut self.strategy);
                visit("shrinking", &mut self.shrinking);
                visit("scale", &mut NumberOrAuto(&mut self.scale, PositiveTo(2.0)));
                visit("crossover", &mut self.differential_crossover);
                let rate = &mut self.differential_crossover_rate;
                visit("crossover_rate", &mut NumberOrAuto(rate, CHANCE));
            }
        }
        if !matches!(algorithm, Mopso | De | Random | Auto) {
            visit("crossover", &mut self.crossover);
            visit("crossover_rate", &mut Number(&mut self.crossover_rate, CHANCE));
            visit("crossover_index", &mut Number(&mut self.crossover_index, ZeroTo(1000.0)));
        }
        if !matches!(algorithm, De | Random | Auto) {
            visit("mutation", &mut self.mutation);
            visit("mutation_rate", &mut Number(&mut self.mutation_rate, CHANCE));
            visit("gene_mutation_rate", &mut NumberOrAuto(&mut self.gene_mutation_rate, CHANCE));
            visit("mutation_index", &mut Number(&mut self.mutation_index, ZeroTo(1000.0)));
            visit("mutation_deviation", &mut Number(&mut self.mutation_deviation, PositiveTo(1.0)));
        }
        if !matches!(algorithm, Random | Auto) {
            visit("permutation_crossover", &mut self.permutation_crossover);
            visit("permutation_mutation", &mut self.permutation_mutation);
        }
        visit("duplicates", &mut self.duplicates);
        if algorithm != Random {
            visit("constraints", &mut self.constraints);
            visit("penalty", &mut Number(&mut self.penalty, PositiveTo(f64::MAX)));
        }
    }
}

impl Default for Parameters {
    /// Those of [`Algorithm::Auto`].
    fn default() -> Self {
        Parameters::new(Algorithm::Auto)
    }
}

/// The algorithm's name and the [`entries`](Parameters::entries), which a later version can still read.
impl Serialize for Parameters {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        (self.algorithm.name(), self.entries()).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Parameters {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let (name, entries) = <(String, Vec<(String, String)>)>::deserialize(deserializer)?;
        let read = name.parse().map(Parameters::new).and_then(|defaults| {
            entries.iter().try_fold(defaults, |read, (name, value)| read.with(name, value))
        });
        read.map_err(serde::de::Error::custom)
    }
}

impl std::str::FromStr for Algorithm {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let is_named = |algorithm: &Self| {
            [algorithm.name(), algorithm.title()].iter().any(|name| name.eq_ignore_ascii_case(text))
        };
        Self::ALL.iter().copied().find(is_named).ok_or_else(|| Error::UnknownAlgorithm(text.into()))
    }
}
