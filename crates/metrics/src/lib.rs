#![doc = include_str!("../README.md")]

mod attainment;
pub mod choose;
mod cost_error;
mod distance;
mod error;
mod front;
mod hypervolume;
mod normalisation;
mod plain;
mod r2;
mod spread;
pub mod stats;

pub use attainment::{attainment_level, attainment_surface};
pub use cost_error::{Between, CostError, cost_error, rpd};
pub use distance::{
    additive_epsilon, coverage, gd, igd, igd_plus, mid_from_ideal, mid_from_origin,
    multiplicative_epsilon,
};
pub use error::{Error, Result};
pub use front::Front;
pub use hypervolume::{
    Hypervolume, HypervolumeEstimate, HypervolumeEstimator, hypervolume, hypervolume_contributions,
    hypervolume_subset,
};
pub use moea_core::Sense;
pub use normalisation::{Normalisation, hypervolume_share};
pub use plain::parse_sets;
pub use r2::{r2, r2_exact};
pub use spread::{diversity, number_of_solutions, spacing, step_evenness};
