#![doc = include_str!("../README.md")]

mod check;
mod error;
mod evaluation;
mod export;
mod files;
mod fronts;
mod info;
mod instance;
mod model;
mod normal;
mod overwrite;
mod picture;
mod registry;
mod result;
mod sheets;
mod solve;
mod summary;
mod sums;
mod tables;
#[cfg_attr(
    not(feature = "exact"),
    expect(dead_code, reason = "only exact methods report and prove")
)]
mod task;
#[cfg(test)]
mod testing;
mod text;

#[cfg(feature = "exact")]
mod milp;
#[cfg(feature = "exact")]
mod mop;

mod batch_ordering;
mod bin_packing;
mod jit_distribution;
mod purchase_routing;
mod robust_production;
mod vendor_inventory;

pub use check::Check;
pub use error::{Error, Mistake};
pub use evaluation::{Evaluation, Violation};
pub use files::write_atomically;
pub use fronts::FrontFile;
pub use info::{Dimension, ModelInfo, Objective};
pub use instance::Instance;
#[cfg(feature = "exact")]
pub use moea_exact::{abandoned_runs, most_abandoned_runs, wait_for_abandoned_runs};
pub use overwrite::check_replaceable;
pub use registry::{model, models};
pub use result::{Plan, Settings, Solution, SolveResult, Status};
pub use solve::{Method, Points, Preset, Progress, Request};
pub use summary::gap_percent;
pub use text::{figure, parse_figure};
