//! A bound from a relaxation in which a unit pays only its share of a full trip to its supplier and back.
//!
//! With a price on each period's good units, on each type of vehicle and on each limit, the problem
//! falls apart into single orders. Any such prices give a bound, which is worked out here and owes
//! nothing to the solver's tolerances. A small LP over whole periods finds the best (Dantzig and Wolfe).

use moea_exact::{Algorithm, Solver};

use crate::purchase_routing::market::{Costs, Market, Window, weigh};
use crate::task::Task;

const OBJECTIVES: usize = 4;
const MOST_ROUNDS: usize = 300;
const CLOSE_ENOUGH: f64 = 1e-6;

/// The rounding error of a bound, as a share of the size of its terms.
const ROUNDING: f64 = 1e-14;

/// The LP may break a limit, at this price for each unit over it.
const OVERRUN_PRICE: f64 = 1e5;

/// The multipliers of the constraints that tie orders together.
#[derive(Clone)]
pub(in crate::purchase_routing) struct Prices {
    /// What each cost counts for, with the prices of the limits added in.
    pub weights: Costs,
    /// The limits at their prices.
    allowance: f64,
    /// By period, the worth of a good unit.
    pub good: Vec<f64>,
    /// By period and type of vehicle, a surcharge on each trip.
    trip: Vec<Vec<f64>>,
}

/// A period's best answer to some prices.
#[derive(Default)]
struct Proposal {
    purchase: f64,
    transport: f64,
    good: f64,
    trips: Vec<f64>,
}

/// A proven bound, and how it comes about.
pub(in crate::purchase_routing) struct Bound {
    pub value: f64,
    pub prices: Prices,
    /// Each period's part of the value: no orders and trips cost less, net of the worth of their good units.
    pub parts: Vec<f64>,
}

/// The LP's first rows are the objectives; then each period has its balance, its mix and its vehicles.
pub(in crate::purchase_routing) struct Relaxation<'a> {
    market: &'a Market<'a>,
    solver: Solver,
    /// The costs that each column brings, or `None` for one that only keeps the LP feasible.
    columns: Vec<Option<Costs>>,
    round_trips: Vec<f64>,
    stock: Vec<Window>,
}

impl<'a> Relaxation<'a> {
    pub fn new(market: &'a Market<'a>) -> Self {
        let mut most = market.instance.initial_stock;
        let periods = market.instance.periods.iter().zip(&market.most_good).zip(&market.stock);
        let stock = periods.map(|((period, most_good), window)| {
            most = window.nearest(most + most_good - period.demand);
            Window { most, ..*window }
        });
        let mut relaxation = Relaxation {
            market,
            solver: Solver::empty(),
            columns: Vec::new(),
            round_trips: market.network.cheapest_round_trips(),
            stock: stock.collect(),
        };
        relaxation.solver.set_algorithm(Algorithm::PrimalSimplex);
        relaxation.add_rows();
        relaxation.add_stock_and_slack();
        relaxation
    }

    fn balance_row(&self, period: usize) -> usize {
        OBJECTIVES + period * (2 + self.market.fleet().count())
    }

    fn add_rows(&mut self) {
        for _ in 0..OBJECTIVES {
            self.solver.add_row(f64::NEG_INFINITY, f64::INFINITY, &[]);
        }
        let mut opening = self.market.instance.initial_stock;
        for period in &self.market.instance.periods {
            let net_demand = period.demand - std::mem::take(&mut opening);
            self.solver.add_row(net_demand, net_demand, &[]);
            self.solver.add_row(f64::NEG_INFINITY, 1.0, &[]);
            for (_, vehicle) in self.market.fleet() {
                self.solver.add_row(f64::NEG_INFINITY, vehicle.count as f64, &[]);
            }
        }
    }

    fn add_stock_and_slack(&mut self) {
        for objective in 0..OBJECTIVES {
            self.solver.add_column(0.0, 0.0, f64::INFINITY, &[(objective, -1.0)]);
            self.columns.push(None);
        }
        for (period, data) in self.market.instance.periods.iter().enumerate() {
            let row = self.balance_row(period);
            self.solver.add_column(0.0, 0.0, f64::INFINITY, &[(row, 1.0)]);
            self.columns.push(None);
            let mut entries = vec![(row, -1.0)];
            entries.extend(
                (period + 1 < self.stock.len()).then(|| (self.balance_row(period + 1), 1.0)),
            );
            self.add_column([0.0, 0.0, data.holding_cost], [0.0; 3], self.stock[period], entries);
        }
    }

    fn add_column(
        &mut self,
        costs: Costs,
        weights: Costs,
        range: Window,
        mut entries: Vec<(usize, f64)>,
    ) {
        entries.extend(self.market.objectives(costs).into_iter().enumerate());
        self.solver.add_column(weigh(weights, costs), range.least, range.most, &entries);
        self.columns.push(Some(costs));
    }

    /// No plan that keeps these limits on the objectives has less of this objective.
    pub fn bound(&mut self, objective: usize, limits: &[Option<f64>], task: &Task) -> Bound {
        let weights = self.market.weights_of(objective);
        self.aim_at(weights, limits);
        let periods = self.stock.len();
        let trip = vec![vec![0.0; self.market.fleet().count()]; periods];
        let free = Prices { weights, allowance: 0.0, good: vec![0.0; periods], trip };
        let mut best = self.answer(free).0;
        for _ in 0..MOST_ROUNDS {
            if task.is_over() {
                break;
            }
            task.confine(&mut self.solver);
            let outcome = self.solver.solve();
            let Some(value) = outcome.objective.filter(|_| !outcome.row_duals.is_empty()) else {
                break;
            };
            let (bound, proposals) = self.answer(self.prices(weights, limits, &outcome.row_duals));
            let columns = self.columns.len();
            for (period, proposal) in proposals.into_iter().enumerate() {
                let (row, prices) = (self.balance_row(period), &bound.prices);
                let reduced_cost = bound.parts[period] + self.fleet_rent(period, prices)
                    - outcome.row_duals[row + 1];
                if reduced_cost < -CLOSE_ENOUGH * value.abs() / periods as f64 {
                    let mut entries = vec![(row, proposal.good), (row + 1, 1.0)];
                    entries.extend((row + 2..).zip(proposal.trips));
                    let share = Window { least: 0.0, most: f64::INFINITY };
                    self.add_column(
                        [proposal.purchase, proposal.transport, 0.0],
                        weights,
                        share,
                        entries,
                    );
                }
            }
            if bound.value > best.value {
                best = bound;
            }
            if self.columns.len() == columns {
                break;
            }
        }
        best
    }

    fn aim_at(&mut self, weights: Costs, limits: &[Option<f64>]) {
        let market = self.market;
        let dearest_trip = |supplier: usize| {
            let rates = market
                .fleet()
                .map(|(_, kind)| (kind.fixed_cost + self.round_trips[supplier]) / kind.capacity);
            rates.fold(0.0, f64::max)
        };
        let lots = market
            .lots
            .iter()
            .flat_map(|lots| lots.iter().enumerate())
            .filter(|(_, lot)| lot.most > 0.0);
        let landed = lots.map(|(supplier, lot)| {
            let dearest = lot.tiers.iter().map(|tier| tier.unit_price).fold(0.0, f64::max);
            dearest + dearest_trip(supplier) / lot.good_share
        });
        let holding: f64 = market.instance.periods.iter().map(|period| period.holding_cost).sum();
        let dearest_unit = landed.fold(0.0, f64::max) + holding;
        let shortage_price = 1e3 * weights.into_iter().fold(1.0, f64::max) * dearest_unit;
        let cost = |(column, costs): (usize, &Option<Costs>)| match costs {
            Some(costs) => weigh(weights, *costs),
            None if column < OBJECTIVES => OVERRUN_PRICE,
            None => shortage_price,
        };
        self.solver.set_costs(&self.columns.iter().enumerate().map(cost).collect::<Vec<_>>());
        for (row, limit) in limits.iter().enumerate() {
            self.solver.set_row_bounds(row, f64::NEG_INFINITY, limit.unwrap_or(f64::INFINITY));
        }
    }

    fn prices(&self, mut weights: Costs, limits: &[Option<f64>], duals: &[f64]) -> Prices {
        let mut allowance = 0.0;
        for (objective, limit) in limits.iter().enumerate() {
            let (Some(limit), price) = (limit, (-duals[objective]).max(0.0)) else { continue };
            allowance += price * limit;
            let limited = self.market.weights_of(objective);
            weights = std::array::from_fn(|cost| weights[cost] + price * limited[cost]);
        }
        let periods = duals[OBJECTIVES..].chunks(2 + self.market.fleet().count());
        let surcharges = |duals: &[f64]| duals[2..].iter().map(|dual| (-dual).max(0.0)).collect();
        let trip = periods.clone().map(surcharges).collect();
        Prices { weights, allowance, good: periods.map(|duals| duals[0]).collect(), trip }
    }

    fn fleet_rent(&self, period: usize, prices: &Prices) -> f64 {
        let fleet = self.market.fleet().zip(&prices.trip[period]);
        fleet.map(|((_, vehicle), surcharge)| vehicle.count as f64 * surcharge).sum()
    }

    /// The Lagrangian bound at these prices.
    fn answer(&self, prices: Prices) -> (Bound, Vec<Proposal>) {
        let mut value = -prices.allowance - prices.good[0] * self.market.instance.initial_stock;
        let mut size = prices.allowance.abs() + (value + prices.allowance).abs();
        let (mut parts, mut proposals) = (Vec::new(), Vec::new());
        for (period, data) in self.market.instance.periods.iter().enumerate() {
            let (net_cost, proposal) = self.propose(period, &prices);
            let part = net_cost - self.fleet_rent(period, &prices);
            let gain = prices.good.get(period + 1).unwrap_or(&0.0) - prices.good[period];
            let keeping = prices.weights[2] * data.holding_cost - gain;
            let stock =
                if keeping < 0.0 { self.stock[period].most } else { self.stock[period].least };
            value += part + prices.good[period] * data.demand + keeping * stock;
            size += part.abs()
                + prices.good[period].abs() * (data.demand + proposal.good + stock)
                + keeping.abs() * stock;
            parts.push(part);
            proposals.push(proposal);
        }
        (Bound { value: value - ROUNDING * size, prices, parts }, proposals)
    }

    /// Each order on its own: its cost is linear within a tier, so one of the tier's ends is best.
    fn propose(&self, period: usize, prices: &Prices) -> (f64, Proposal) {
        let [by_purchase, by_transport, _] = prices.weights;
        let mut proposal =
            Proposal { trips: vec![0.0; prices.trip[period].len()], ..Proposal::default() };
        let mut net_cost = 0.0;
        for (lot, round_trip) in self.market.lots[period].iter().zip(&self.round_trips) {
            let fleet = self.market.fleet().zip(&prices.trip[period]).enumerate();
            let rates = fleet.map(|(position, ((_, vehicle), surcharge))| {
                let rate = (by_transport * (vehicle.fixed_cost + round_trip) + surcharge)
                    / vehicle.capacity;
                (rate, position, vehicle)
            });
            let Some((rate, position, vehicle)) = rates.min_by(|a, b| a.0.total_cmp(&b.0)) else {
                break;
            };
            let orders = lot.brackets().map(|(first, last, price)| {
                let net = lot.good_share * (by_purchase * price - prices.good[period]) + rate;
                let units = if net < 0.0 { last } else { first };
                (net * units, units)
            });
            if let Some((net, units)) =
                orders.min_by(|a, b| a.0.total_cmp(&b.0)).filter(|order| order.0 < 0.0)
            {
                net_cost += net;
                proposal.purchase += lot.cost(units);
                proposal.transport += units / vehicle.capacity * (vehicle.fixed_cost + round_trip);
                proposal.good += lot.good_share * units;
                proposal.trips[position] += units / vehicle.capacity;
            }
        }
        (net_cost, proposal)
    }
}
