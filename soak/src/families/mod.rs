//! The families of instances: one for MILP files, and one for each model.

mod batch_ordering;
mod bin_packing;
mod cells;
mod jit_distribution;
mod milp;
mod normal;
mod purchase_routing;
mod robust_production;
mod tuples;
mod vendor_inventory;

use crate::case::Family;

/// Every family.
pub const FAMILIES: &[Family] = &[
    Family { name: "milp", generate: milp::generate, slice: 60 },
    Family { name: "batch-ordering", generate: batch_ordering::generate, slice: 40 },
    Family { name: "bin-packing", generate: bin_packing::generate, slice: 60 },
    Family { name: "purchase-routing", generate: purchase_routing::generate, slice: 20 },
    Family { name: "vendor-inventory", generate: vendor_inventory::generate, slice: 15 },
    Family { name: "jit-distribution", generate: jit_distribution::generate, slice: 25 },
    Family { name: "robust-production", generate: robust_production::generate, slice: 20 },
];
