#![doc = include_str!("../README.md")]

mod algorithm;
mod algorithms;
mod codec;
mod constants;
mod constraint;
mod directions;
mod erased;
mod error;
mod extrema;
mod gene;
pub mod geometry;
mod invariant;
mod operators;
mod optimizer;
mod parameters;
mod pareto;
pub mod parts;
mod population;
mod problem;
pub mod problems;
mod random;
mod round;
mod run;
mod space;
mod stop;
mod survival;
#[cfg(test)]
mod testing;
mod trial;
mod variation;
mod volume;

pub use algorithm::Algorithm;
pub use constraint::{Constraint, violation};
pub use error::Error;
pub use gene::{Gene, GeneKind};
#[doc(hidden)]
pub use invariant::checks_invariants;
pub use optimizer::{Optimizer, Outcome, Progress, Solution};
pub use parameters::Parameters;
pub use pareto::{crowding_distances, dominates, non_dominated, ranks, spread_subset};
pub use problem::{Problem, Sense};
pub use random::{Rng, seeded_rng};
pub use run::{Runner, checked_evaluation};
pub use space::random_point;
pub use stop::Stop;
pub use trial::{Failure, Trial};
