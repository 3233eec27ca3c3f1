//! Instances that the tests share.

mod algorithms;
mod evaluator;
#[cfg(feature = "exact")]
mod extremes;
#[cfg(feature = "exact")]
mod proofs;
mod reading;
#[cfg(feature = "exact")]
mod solvers;

use moea_core::seeded_rng;
use rand::RngExt;
use serde_json::{Value, json};

use crate::testing::{json_file, shipped};

fn tiny() -> Value {
    json_file(&shipped("vendor-inventory/tiny.json"))
}

/// The 96 points of the front of `tiny`.
fn tiny_front() -> Vec<Vec<f64>> {
    let mut expected = json_file(&shipped("vendor-inventory/tiny.expected.json"));
    serde_json::from_value(expected["front"].take()).unwrap()
}

/// An instance with few policies, limits that often bind, and the odd cases that the generator
/// leaves out: growing shipments, certain demand, free stock, unlimited production.
fn small(retailers: usize, products: usize, seed: u64) -> Value {
    let mut rng = seeded_rng(seed);
    let mut any = |values: &[f64]| values[rng.random_range(0..values.len())];
    let mut instance = json!({
        "format": 1, "model": "vendor-inventory", "max_shipments": any(&[2.0, 3.0]),
        "shipment_growth": any(&[1.0, 1.0, 1.5]), "service_step": any(&[0.04, 0.09]),
        "products": [], "retailers": [], "links": [], "lead_times": [], "prices": [],
    });
    let mut push = |table: &str, row| instance[table].as_array_mut().unwrap().push(row);
    for product in 0..products {
        let rate = any(&[0.0, 200.0, 400.0]) * retailers as f64;
        push(
            "products",
            json!({
                "product": product, "production_rate": (rate > 0.0).then_some(rate),
                "holding_cost": any(&[4.0, 90.0, 400.0]), "backorder_cost": any(&[5.0, 40.0]),
                "lost_sale_cost": 20, "service_cost": any(&[0.0, 310.0, 740.0]), "min_service": 0.9,
                "space": any(&[1.0, 1.3]),
            }),
        );
        for (quantity, price) in [(0.0, 20.0), (any(&[3.0, 4.0, 7.0]), any(&[18.0, 19.5]))] {
            push(
                "prices",
                json!({"product": product, "min_quantity": quantity, "unit_price": price}),
            );
        }
    }
    for retailer in 0..retailers {
        let [storage, budget] = [any(&[5.0, 7.0, 50.0]), any(&[70.0, 130.0, 900.0])];
        push(
            "retailers",
            json!({
                "retailer": retailer, "storage": storage * products as f64, "budget": budget * products as f64,
            }),
        );
        for (days, probability) in [(any(&[1.0, 2.0]), 0.6), (any(&[3.0, 5.0]), 0.4)] {
            push(
                "lead_times",
                json!({"retailer": retailer, "days": days, "probability": probability}),
            );
        }
        for product in 0..products {
            push(
                "links",
                json!({
                    "retailer": retailer, "product": product, "annual_demand": any(&[61.0, 97.0, 130.0]),
                    "daily_demand_sd": any(&[0.0, 0.4, 0.5, 0.6]), "order_cost": any(&[1.0, 7.0, 31.0]),
                    "setup_cost": any(&[2.0, 11.0, 50.0]), "shipment_cost": any(&[0.0, 3.0, 13.0]),
                    "holding_cost": any(&[0.0, 9.0, 70.0, 210.0]), "backorder_cost": 6, "lost_sale_cost": 23,
                    "backorder_share": any(&[0.0, 0.6, 1.0]), "service_cost": any(&[190.0, 270.0, 430.0]),
                    "min_service": any(&[0.8, 0.9]), "max_shipment": any(&[5.0, 7.0]), "max_reorder_point": 4,
                }),
            );
        }
    }
    instance
}
