#![doc = include_str!("../README.md")]

#[cfg_attr(test, macro_use)]
mod api;
mod batch_ordering;
mod bin_packing;
mod jit_distribution;
mod purchase_routing;
mod robust_production;
mod vendor_inventory;

#[cfg(test)]
use api::testing;
pub use api::{
    Check, FrontFile, Instance, SolveResult, check_replaceable, gap_percent, model, models,
    registry, save_template,
};
#[cfg(feature = "exact")]
pub use moea_exact::{abandoned_runs, most_abandoned_runs, wait_for_abandoned_runs};
pub use moea_model_kit::{
    Dimension, Evaluation, Method, ModelInfo, Objective, Plan, Points, Preset, Progress, Registry,
    Request, Settings, Solution, Status, Violation,
};
pub use moea_tables::files::write_atomically;
pub use moea_tables::sheets::ColumnChoice;
pub use moea_tables::{Error, Mistake, figure, parse_figure};
