//! Why a parameter or a run is refused.

use crate::Algorithm;

/// Why a parameter or a run is refused.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// No algorithm has this name.
    #[error("unknown algorithm `{0}`; the algorithms are {all}", all = algorithm_names())]
    UnknownAlgorithm(String),
    /// The algorithm has no parameter of this name.
    #[error("{algorithm} has no parameter `{name}`; its parameters are {}", valid.join(", "))]
    UnknownParameter {
        /// The algorithm whose parameter was set.
        algorithm: Algorithm,
        /// The name as given.
        name: String,
        /// The names that the algorithm has.
        valid: Vec<&'static str>,
    },
    /// A parameter or a limit of the run has a value that it cannot take.
    #[error("`{name}` must be {expected}, not `{value}`")]
    InvalidValue {
        /// The parameter or limit.
        name: &'static str,
        /// The value as given.
        value: String,
        /// What it can take.
        expected: String,
    },
    /// A gene's bounds are not finite, or hold no value.
    #[error("gene {index} has the bounds {lower} and {upper}, which are too wide or hold no value")]
    InvalidGene {
        /// The gene's position, counted from 0.
        index: usize,
        /// Its lower bound.
        lower: f64,
        /// Its upper bound.
        upper: f64,
    },
    /// The genes of a permutation were changed, cut short or parted.
    #[error(
        "gene {index} does not begin a whole permutation; keep the genes of one together and unchanged"
    )]
    BrokenPermutation {
        /// The position of the first gene that is out of place, counted from 0.
        index: usize,
    },
    /// A constraint's limit is not finite, or its tolerance is negative.
    #[error("constraint {index} needs finite numbers, and a tolerance of at least 0")]
    InvalidConstraint {
        /// The constraint's position, counted from 0.
        index: usize,
    },
    /// A starting point is not one that the genes allow.
    #[error("starting point {index} is refused: {cause}")]
    InvalidStart {
        /// The point's position, counted from 0.
        index: usize,
        /// What is wrong with it.
        cause: String,
    },
    /// A trial that was told does not fit the run.
    #[error("trial {number} is refused: {cause}")]
    InvalidTrial {
        /// The trial's number.
        number: u64,
        /// What is wrong with it.
        cause: String,
    },
    /// Settings, parts or a problem that do not go together.
    #[error("{0}")]
    Mismatch(String),
    /// A saved state cannot be read.
    #[error("the saved state cannot be resumed: {0}")]
    InvalidState(String),
    /// The problem has no objective.
    #[error("the problem has no objective")]
    NoObjective,
    /// The population would take too much memory.
    #[error(
        "{members} members of {genes} genes are more than the limit of {limit} values; use a smaller population"
    )]
    TooLarge {
        /// The size of the population, or of the archive if that is larger.
        members: usize,
        /// The number of genes.
        genes: usize,
        /// The most that their product may be.
        limit: usize,
    },
}

fn algorithm_names() -> String {
    Algorithm::ALL.iter().map(|algorithm| algorithm.name()).collect::<Vec<_>>().join(", ")
}
