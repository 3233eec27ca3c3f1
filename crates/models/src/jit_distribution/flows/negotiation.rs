//! The products bid for the docks.
//!
//! In each round, every product in turn takes its cheapest flow. A dock costs it a step less than the toll while the
//! others leave room, and a step more beyond that. Then the toll of an overloaded dock rises, and that of a dock with
//! room falls. With shrinking steps the tolls approach the dual prices of the docks, and growing steps end the overload.

use std::sync::Arc;

use rayon::prelude::*;

use super::network::{Networks, Weights};
use super::simplex::{Flow, Interrupt};
use crate::jit_distribution::instance::Instance;
use crate::jit_distribution::{COST, DEVIATION};

/// The whole cost that stands for the dearest arc, taken in every period.
const DEAREST_PATH: f64 = (1u64 << 43) as f64;
/// The whole cost of an overflow that is to be avoided at any price. No toll is higher.
const PROHIBITIVE: i64 = 1 << 50;
/// A toll that keeps moving the same way moves this much further in each round, up to the greatest stride.
const STRIDE_GROWTH: f64 = 1.5;
const GREATEST_STRIDE: f64 = 1e4;
/// The rounds in which growing steps may try to end the overload.
const MOST_SETTLING_ROUNDS: usize = 60;

/// The flows of all products, and the tolls under which they were found.
#[derive(Clone)]
pub(crate) struct Negotiation<'a> {
    pub networks: Arc<Networks<'a>>,
    pub flows: Vec<Flow>,
    /// The products in the order of their turns.
    pub turns: Vec<usize>,
    /// By dock, in the unit of the weighted sum.
    pub tolls: Vec<f64>,
    /// By dock, the last move of its toll, in steps.
    strides: Vec<f64>,
    loads: Vec<f64>,
    /// Whole costs for each unit of the weighted sum.
    resolution: f64,
    /// The mean cost of a delivered unit, by which steps and weights are scaled.
    typical_cost: f64,
}

impl<'a> Negotiation<'a> {
    /// No flow, no weights and no tolls.
    pub fn idle(instance: &'a Instance) -> Self {
        let (networks, flows) = Networks::new(instance);
        let zeros = vec![0.0; networks.docks.len()];
        Negotiation {
            turns: (0..flows.len()).collect(),
            networks: Arc::new(networks),
            flows,
            tolls: zeros.clone(),
            strides: zeros.clone(),
            loads: zeros,
            resolution: DEAREST_PATH,
            typical_cost: 1.0,
        }
    }

    /// Each product on its cheapest flow, as if it had the docks to itself. `None` if that was interrupted.
    pub fn open(instance: &'a Instance, is_over: Interrupt) -> Option<Self> {
        let mut negotiation = Negotiation::idle(instance);
        let dearest =
            Some(negotiation.networks.dearest).filter(|cost| cost.is_normal()).unwrap_or(1.0);
        negotiation.set_weights([1.0 / dearest, 0.0]);
        negotiation.relax(is_over)?;
        let mean = negotiation.objectives()[COST] / instance.total_demand();
        negotiation.typical_cost = if mean.is_normal() { mean } else { dearest };
        Some(negotiation)
    }

    /// The weights under which a unit of deviation is worth this many typical unit costs.
    pub fn weights_at(&self, worth: f64) -> Weights {
        self.scaled([1.0, worth * self.typical_cost])
    }

    /// Weights in the same ratio, under which a delivered unit and a unit of deviation weigh 1 together.
    /// Tolls and steps then have the same scale all along the front.
    pub fn scaled(&self, weights: Weights) -> Weights {
        let total = weights[COST] * self.typical_cost + weights[DEVIATION];
        weights.map(|weight| weight / total)
    }

    pub fn set_weights(&mut self, weights: Weights) {
        let dearest = weights[COST] * self.networks.dearest + weights[DEVIATION];
        let path = dearest * self.networks.instance.periods as f64;
        self.resolution = DEAREST_PATH / path.max(1.0);
        for (network, flow) in self.networks.products.iter().zip(&mut self.flows) {
            for arc in network.priced.clone() {
                // Rounding down keeps the least whole cost a lower bound.
                flow.cost[arc] = (network.weighted_cost(arc, weights) * self.resolution) as i64;
            }
        }
    }

    /// By product and arc.
    pub fn amounts(&self) -> Vec<&[f64]> {
        self.flows.iter().map(Flow::amounts).collect()
    }

    pub fn objectives(&self) -> [f64; 2] {
        self.networks.objectives(&self.amounts())
    }

    /// The demand for a product that its flow does not meet. It is the least possible if the last solve had no tolls.
    pub fn unmet(&self, product: usize) -> f64 {
        self.flows[product]
            .unmet()
            .iter()
            .filter(|&&amount| amount > self.networks.products[product].dust)
            .sum()
    }

    /// By how much a dock's load passes its capacity; negative if it has room.
    pub fn excess(&self, dock: usize) -> f64 {
        let excess = self.loads[dock] - self.networks.capacity(dock);
        if excess.abs() > self.networks.tolerance(dock) { excess } else { 0.0 }
    }

    pub fn overload(&self) -> f64 {
        (0..self.loads.len()).map(|dock| self.excess(dock).max(0.0)).sum()
    }

    /// The units by which the flows fall short of a feasible plan.
    pub fn violation(&self) -> f64 {
        self.overload() + (0..self.flows.len()).map(|product| self.unmet(product)).sum::<f64>()
    }

    /// One round with a step of this size.
    pub fn bid(&mut self, step: f64, is_over: Interrupt) {
        self.take_turns(step, is_over);
        for dock in 0..self.tolls.len() {
            let (excess, last) = (self.excess(dock), self.strides[dock]);
            self.strides[dock] = match excess {
                0.0 => ((self.worth(dock) - self.tolls[dock]) / step).clamp(-1.0, 1.0),
                _ if excess * last > 0.0 => {
                    (last.abs() * STRIDE_GROWTH).clamp(1.0, GREATEST_STRIDE).copysign(last)
                }
                _ => excess.signum(),
            };
            self.tolls[dock] = (self.tolls[dock] + step * self.strides[dock]).max(0.0);
        }
    }

    /// What one more unit of room at a dock would save, in the mean over the units that pass it.
    fn worth(&self, dock: usize) -> f64 {
        let (mut total, mut units) = (0.0, 0.0);
        for (network, flow) in self.networks.products.iter().zip(&self.flows) {
            let arc = network.dock_arc(dock);
            total += flow.amounts()[arc] * flow.margin(arc) as f64;
            units += flow.amounts()[arc];
        }
        if units > 0.0 { total / units / self.resolution } else { self.tolls[dock] }
    }

    /// Bids with a growing step until no dock is overloaded, and then lets each product use the room that is left.
    pub fn settle(&mut self, mut step: f64, growth: f64, is_over: Interrupt) {
        for _ in 0..MOST_SETTLING_ROUNDS {
            // With dearer docks, a product would rather leave its demand unmet.
            if self.overload() == 0.0 || step * self.resolution > PROHIBITIVE as f64 || is_over() {
                break;
            }
            self.strides.fill(0.0);
            self.bid(step, is_over);
            step *= growth;
        }
        self.use_room(is_over);
    }

    /// Gives each product in turn its cheapest flow within the room that the others leave, free of tolls.
    pub fn use_room(&mut self, is_over: Interrupt) {
        self.take_turns(f64::INFINITY, is_over);
    }

    fn take_turns(&mut self, step: f64, is_over: Interrupt) {
        for &product in self.turns.iter().take_while(|_| !is_over()) {
            let (network, flow) = (&self.networks.products[product], &mut self.flows[product]);
            let through = |flow: &Flow, arc: usize| flow.amounts()[arc] + flow.amounts()[arc + 1];
            for (dock, (load, toll)) in self.loads.iter_mut().zip(&self.tolls).enumerate() {
                let arc = network.dock_arc(dock);
                *load -= through(flow, arc);
                flow.split_at(arc, (self.networks.capacity(dock) - *load).max(0.0));
                flow.cost[arc] = whole_toll(toll - step, self.resolution);
                flow.cost[arc + 1] = whole_toll(toll + step, self.resolution);
            }
            flow.solve(is_over);
            for (dock, load) in self.loads.iter_mut().enumerate() {
                *load += through(flow, network.dock_arc(dock));
            }
        }
    }

    /// Gives each product its cheapest flow at the tolls, whatever the room. Returns the Lagrangian bound that this
    /// proves on the weighted sum of every plan, or `None` if it was interrupted.
    pub fn relax(&mut self, is_over: Interrupt) -> Option<f64> {
        let tolls: Vec<i64> =
            self.tolls.iter().map(|&toll| whole_toll(toll, self.resolution)).collect();
        let solved =
            self.flows.par_iter_mut().zip(&self.networks.products).all(|(flow, network)| {
                for (dock, &toll) in tolls.iter().enumerate() {
                    flow.cost[network.dock_arc(dock)..][..2].fill(toll);
                }
                flow.solve(is_over)
            });
        self.loads.fill(0.0);
        let mut bound = 0.0;
        for (flow, network) in self.flows.iter().zip(&self.networks.products) {
            let amounts = flow.amounts();
            bound +=
                network.priced.clone().map(|arc| flow.cost[arc] as f64 * amounts[arc]).sum::<f64>();
            for (load, pair) in
                self.loads.iter_mut().zip(amounts[network.dock_arc(0)..].chunks_exact(2))
            {
                *load += pair[0] + pair[1];
            }
        }
        for (dock, &toll) in tolls.iter().enumerate() {
            bound += toll as f64 * (self.loads[dock] - self.networks.capacity(dock));
        }
        solved.then_some(bound / self.resolution)
    }
}

fn whole_toll(toll: f64, resolution: f64) -> i64 {
    ((toll * resolution) as i64).clamp(0, PROHIBITIVE)
}
