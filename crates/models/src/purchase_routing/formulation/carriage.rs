//! The ways in which a formulation can carry a period's orders, and which of them is small enough.

use std::time::Duration;

use super::{Tour, arcs, tours};
use crate::purchase_routing::market::Market;
use crate::purchase_routing::search::Schedule;

/// HiGHS does not always look at the clock while it prepares a model, so a deadline limits the size.
const COLUMNS_PER_SECOND: f64 = 5_000.0;

pub(in crate::purchase_routing) enum Carriage<'a> {
    /// A number of trips for each type of vehicle and each of these tours.
    Tours(Vec<Tour>),
    /// A choice of roads for each single vehicle.
    Arcs,
    /// The fleet as one hold, and each unit at its least freight. Exact in all but the cost of transport.
    Pooled,
    /// The period stays as it is in this schedule.
    Settled(&'a Schedule),
}

/// The most columns that a formulation may have.
#[derive(Clone, Copy)]
pub(in crate::purchase_routing) struct Budget {
    columns: f64,
    /// With arcs, which prove far less for their size.
    arc_columns: f64,
}

impl Budget {
    /// What fits in memory with room to spare.
    pub const LARGEST: Budget = Budget { columns: 600_000.0, arc_columns: 300_000.0 };

    /// What has a chance of a good bound within a minute.
    pub const PROMISING: Budget = Budget { columns: 100_000.0, arc_columns: 10_000.0 };

    pub fn within(self, time: Option<Duration>) -> Self {
        let most =
            time.map_or(f64::INFINITY, |time| COLUMNS_PER_SECOND * time.as_secs_f64().max(1.0));
        Budget { columns: self.columns.min(most), arc_columns: self.arc_columns.min(most) }
    }
}

impl Carriage<'_> {
    /// One that leaves out no plan worth having, and costs each exactly.
    pub fn complete(market: &Market, budget: Budget) -> Option<Self> {
        let (stops, orders) = (tours::useful_stops(market), order_columns(market));
        let suppliers = stops.len();
        if suppliers <= tours::MOST_ENUMERATED {
            let per_type = (1 << suppliers) as f64 * (1.0 + suppliers as f64 / 2.0);
            if orders + per_type * (market.fleet().count() * market.lots.len()) as f64
                <= budget.columns
            {
                return Some(Carriage::Tours(tours::best_of_each_set(
                    &market.instance.travel,
                    &stops,
                )));
            }
        }
        (orders + arcs::columns(market) <= budget.arc_columns).then_some(Carriage::Arcs)
    }

    pub fn pooled(market: &Market, budget: Budget) -> Option<Self> {
        (order_columns(market) <= budget.columns).then_some(Carriage::Pooled)
    }

    pub fn title(&self) -> &'static str {
        match self {
            Carriage::Tours(_) => "a MILP over every set of suppliers",
            Carriage::Arcs => "a MILP over each vehicle's roads",
            Carriage::Pooled | Carriage::Settled(_) => "a MILP over the orders",
        }
    }
}

fn order_columns(market: &Market) -> f64 {
    market.lots.iter().flatten().map(|lot| 2.0 * lot.tiers.len() as f64).sum()
}
