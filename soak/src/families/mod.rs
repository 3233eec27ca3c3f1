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

use serde_json::Value;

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

/// The greatest number that an instance of a built-in model may hold.
const GREATEST_NUMBER: f64 = 1e12;

/// Whether every number in an instance is one that the product reads.
fn is_in_range(value: &Value) -> bool {
    match value {
        Value::Array(rows) => rows.iter().all(is_in_range),
        Value::Object(fields) => fields.values().all(is_in_range),
        _ => value.as_f64().is_none_or(|number| number <= GREATEST_NUMBER),
    }
}

/// Adds a row to a table, which is made if need be.
fn add_row(document: &mut Value, table: &str, row: Value) {
    match &mut document[table] {
        Value::Array(rows) => rows.push(row),
        missing => *missing = Value::Array(vec![row]),
    }
}
