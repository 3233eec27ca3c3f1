//! Builds a plan period by period, buying from the suppliers with the least landed cost.

use super::collect::Loading;
use super::dispatch::Dispatch;
use super::market::{Costs, Market, Window};

/// The choices that a construction leaves open.
pub(super) trait Steering {
    /// The closing stock to aim for, given the window in which it must lie.
    fn stock(&self, period: usize, window: Window) -> f64;

    /// From −1 to 1: how far to move a supplier down the order of landed costs.
    fn bias(&self, _period: usize, _supplier: usize) -> f64 {
        0.0
    }

    /// The share of a vehicle below which a supplier gets no new one, while others can step in.
    fn least_fill(&self, _period: usize, _supplier: usize) -> f64 {
        0.5
    }

    /// Whether even a fraction of a unit in stock is worth an exchange between suppliers.
    fn shuns_stock(&self, _period: usize) -> bool {
        false
    }
}

/// Hands each period's trips to `keep`, and returns the costs and the units by which stock misses its limits.
pub(super) fn construct<'a>(
    market: &'a Market<'a>,
    weights: Costs,
    steering: &impl Steering,
    mut keep: impl FnMut(Dispatch<'a>),
) -> (Costs, f64) {
    let (mut stock, mut costs, mut violation) = (market.instance.initial_stock, [0.0; 3], 0.0);
    for (period, &window) in market.stock.iter().enumerate() {
        let net_demand = market.instance.periods[period].demand - stock;
        let target = window.nearest(steering.stock(period, window)) + net_demand;
        let needed = window.shifted(net_demand);
        let order = ranking(market, period, weights, |supplier| steering.bias(period, supplier));

        let mut dispatch = Dispatch::new(market, period);
        for &supplier in &order {
            let least_fill = steering.least_fill(period, supplier);
            buy(&mut dispatch, supplier, target, needed, least_fill);
        }
        for &supplier in &order {
            buy(&mut dispatch, supplier, needed.least, needed, 0.0);
        }
        for &supplier in order.iter().rev() {
            trim(&mut dispatch, supplier, target, needed);
        }
        if steering.shuns_stock(period) {
            dispatch.land(Window::point(needed.least), weights, &order);
        }
        dispatch.land(needed, weights, &order);
        dispatch.settle();

        let (closing, miss) = market.close(period, stock, dispatch.totals.good);
        stock = closing;
        violation += miss;
        costs[0] += dispatch.totals.purchase;
        costs[1] += dispatch.totals.transport;
        costs[2] += market.holding(period, stock);
        keep(dispatch);
    }
    (costs, violation)
}

/// The suppliers with something to sell, by the cost of a good unit at the depot. A bias of 1 adds
/// as much as lies between the cheapest and the dearest.
pub(super) fn ranking(
    market: &Market,
    period: usize,
    weights: Costs,
    bias: impl Fn(usize) -> f64,
) -> Vec<usize> {
    let selling = market.lots[period].iter().enumerate().filter(|(_, lot)| lot.most > 0.0);
    let landed = selling.map(|(supplier, lot)| {
        let freight = market.freight[supplier] / lot.good_share;
        (weights[0] * lot.best_price() + weights[1] * freight, supplier)
    });
    let mut landed: Vec<(f64, usize)> = landed.collect();
    let (cheapest, dearest) =
        landed.iter().fold((f64::INFINITY, 0.0_f64), |(least, most), (cost, _)| {
            (cost.min(least), cost.max(most))
        });
    let spread = (dearest - cheapest).max(0.1 * dearest).max(f64::MIN_POSITIVE);
    for (cost, supplier) in &mut landed {
        *cost += spread * bias(*supplier);
    }
    landed.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
    landed.into_iter().map(|(_, supplier)| supplier).collect()
}

/// Buys towards the target, going on to a discount if that lowers the bill and can be stored.
fn buy(dispatch: &mut Dispatch, supplier: usize, target: f64, needed: Window, least_fill: f64) {
    let (lot, before) = (dispatch.lots[supplier], dispatch.bought[supplier]);
    let missing = target - dispatch.totals.good;
    if missing <= dispatch.market.slack || before == lot.most {
        return;
    }
    let mut order = (before + lot.units_for(missing)).max(lot.least).min(lot.most);
    let storable = before + lot.units_within(needed.most - dispatch.totals.good);
    for (first, ..) in lot.brackets() {
        if order < first && first <= storable && lot.cost(first) < lot.cost(order) {
            order = first;
        }
    }
    dispatch.collect(supplier, order - before, Loading { least_fill, ..Loading::USUAL }, || false);
    if dispatch.bought[supplier] < lot.least {
        dispatch.give_back(supplier, dispatch.bought[supplier]);
        dispatch.settle();
    }
}

/// Gives back what is beyond the target and keeps its price, and then what cannot be stored.
fn trim(dispatch: &mut Dispatch, supplier: usize, target: f64, needed: Window) {
    let (lot, bought, good) =
        (dispatch.lots[supplier], dispatch.bought[supplier], dispatch.totals.good);
    if bought == 0.0 {
        return;
    }
    let above_tier = bought - lot.tier(bought).min_quantity.ceil();
    let surplus = lot.units_within(good - target).min(above_tier);
    let overflow = lot.units_for(good - needed.most).min(bought - lot.least);
    let units = surplus.max(overflow.min(lot.units_within(good - needed.least)));
    if units > 0.0 {
        dispatch.give_back(supplier, units);
    }
}
