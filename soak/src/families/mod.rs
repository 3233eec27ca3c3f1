//! The families of instances: one for MILP files, and one for each model.

mod milp;

use crate::case::Family;

/// Every family.
pub const FAMILIES: &[Family] = &[Family { name: "milp", generate: milp::generate, slice: 60 }];
