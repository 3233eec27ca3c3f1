//! Vendor-managed inventory: one vendor stocks several products at several retailers, under uncertain demand and
//! lead times (Hosseinnezhadi and Irajpour).

mod choice;
mod encoding;
mod evaluate;
#[cfg(feature = "exact")]
mod formulation;
mod generate;
mod instance;
mod lots;
mod picture;
mod plan;
mod read;
mod schema;
mod service;
#[cfg(feature = "exact")]
mod solver;
#[cfg(test)]
mod tests;

use moea_core::{Algorithm, Rng};

pub(crate) use self::instance::Instance as VendorInventory;
use self::plan::Plan;
use crate::model::{Encoding, Model, Tuning};
use crate::picture::Picture;
use crate::sums::SumOfShares;
use crate::tables::{Reader, Refused};
use crate::task::Goal;
#[cfg(feature = "exact")]
use crate::task::{Found, Task};
use crate::{Dimension, Evaluation, ModelInfo, Objective, Preset};

impl Model for VendorInventory {
    type Plan = Plan;

    const INFO: &'static ModelInfo = &ModelInfo {
        name: "vendor-inventory",
        summary: "How much a vendor ships to each retailer, how often, and at what reorder point and service level",
        objectives: &[
            Objective::min("vendor_cost"),
            Objective::min("retailer_cost"),
            Objective::min("vendor_service_cost"),
            Objective::min("retailer_service_cost"),
            Objective::max("retailer_service"),
            Objective::max("vendor_service"),
        ],
        dimensions: &[
            Dimension::new("retailers", 1, 4000),
            Dimension::new("products", 1, 1000),
            Dimension::new("price_levels", 1, 20).or(4),
        ],
        example_size: "3-2-3",
        default_objectives: &[0, 1, 2, 3, 4, 5],
        schema: schema::INSTANCE,
        plan_schema: schema::PLAN,
        example: include_str!("example.json"),
    };

    const SUMS_OF_SHARES: &'static [SumOfShares] = &[
        SumOfShares { objective: "retailer_service", over: "links", mean: "mean_retailer_service" },
        SumOfShares { objective: "vendor_service", over: "products", mean: "mean_vendor_service" },
    ];

    fn read(reader: &Reader) -> Result<Self, Refused> {
        read::read(reader)
    }

    fn generate(size: &[usize], rng: &mut Rng) -> Result<serde_json::Value, String> {
        generate::generate(size[0], size[1], size[2], rng)
    }

    fn evaluate(&self, plan: &Plan) -> Evaluation {
        evaluate::evaluate(self, plan)
    }

    fn pictures(&self, plan: &Plan) -> Vec<Picture> {
        picture::pictures(self, plan)
    }

    fn encoding(&self, _goal: &Goal, _preset: Preset) -> impl Encoding<Plan = Plan> {
        encoding::Decoder::new(self)
    }

    fn tuning(&self, algorithm: Algorithm, preset: Preset) -> Tuning {
        match (preset, algorithm) {
            (Preset::Paper, Algorithm::Nsga2 | Algorithm::Nrga) => Tuning::new(100 * 300)
                .with("population", 100)
                .with("crossover", "uniform")
                .with("crossover_rate", 0.8)
                .with("mutation", "gaussian")
                .with("mutation_rate", 0.4),
            _ => Tuning::new(50_000),
        }
    }

    #[cfg(feature = "exact")]
    fn exact(&self, task: &Task) -> Found<Plan> {
        solver::solve(self, task)
    }

    /// The same search as `exact`: the task's gap and deadline decide how far it goes.
    #[cfg(feature = "exact")]
    fn auto(&self, task: &Task) -> Found<Plan> {
        solver::solve(self, task)
    }

    #[cfg(feature = "exact")]
    fn milp(&self) -> Result<moea_exact::Milp, String> {
        formulation::whole(&solver::Catalogue::new(self)).map(|(milp, _)| milp)
    }

    #[cfg(feature = "exact")]
    fn shortfalls(&self, task: &Task) -> Vec<String> {
        solver::shortfalls(self, task)
    }
}
