//! A plan that is being changed, and can go back to how it was last kept.

use std::ops::Range;

use super::Schedule;
use crate::purchase_routing::dispatch::{Dispatch, Trip};
use crate::purchase_routing::market::{Costs, Market, Window};

/// What a draft costs and leaves.
#[derive(Clone, Copy)]
pub(super) struct Standing {
    pub costs: Costs,
    pub miss: f64,
    pub last_stock: f64,
}

pub(super) struct Draft<'a> {
    market: &'a Market<'a>,
    pub periods: Vec<Dispatch<'a>>,
    kept: Vec<Dispatch<'a>>,
    /// The trips as last remembered, and for each period whether it has changed since.
    remembered: Vec<(Vec<Trip>, bool)>,
}

impl<'a> Draft<'a> {
    pub fn new(market: &'a Market<'a>, schedule: &Schedule) -> Self {
        let dispatch = |(period, trips): (usize, &Vec<Trip>)| {
            let mut dispatch = Dispatch::with_trips(market, period, trips);
            dispatch.settle();
            dispatch.forget_changes();
            dispatch
        };
        let periods: Vec<_> = schedule.periods.iter().enumerate().map(dispatch).collect();
        let remembered = periods.iter().map(|period| (period.trips.clone(), false)).collect();
        Draft { market, kept: periods.clone(), periods, remembered }
    }

    /// Each period's stock, which here may be negative or overflow.
    fn stocks(&self) -> impl Iterator<Item = (f64, Window)> {
        let mut stock = self.market.instance.initial_stock;
        self.periods.iter().zip(&self.market.instance.periods).map(move |(dispatch, period)| {
            stock += dispatch.totals.good - period.demand;
            (stock, Window { least: 0.0, most: period.storage })
        })
    }

    pub fn standing(&self) -> Standing {
        let mut standing = Standing { costs: [0.0; 3], miss: 0.0, last_stock: 0.0 };
        for (period, (stock, limits)) in self.stocks().enumerate() {
            standing.costs[0] += self.periods[period].totals.purchase;
            standing.costs[1] += self.periods[period].totals.transport;
            standing.costs[2] += self.market.holding(period, stock);
            standing.miss += limits.miss(stock, self.market.slack);
            standing.last_stock = stock;
        }
        standing
    }

    /// The changes to the stock that all of these periods allow.
    pub fn leeway(&self, periods: Range<usize>) -> Window {
        let mut leeway = Window { least: f64::NEG_INFINITY, most: f64::INFINITY };
        for (stock, limits) in self.stocks().take(periods.end).skip(periods.start) {
            leeway.least = leeway.least.max(limits.least - stock);
            leeway.most = leeway.most.min(limits.most - stock);
        }
        leeway
    }

    pub fn keep(&mut self, period: usize) {
        self.kept[period].copy_trips(&self.periods[period], &self.periods[period].touched);
        self.periods[period].forget_changes();
        self.remembered[period].1 = true;
    }

    pub fn undo(&mut self, period: usize) {
        let dispatch = &mut self.periods[period];
        let touched = std::mem::take(&mut dispatch.touched);
        dispatch.copy_trips(&self.kept[period], &touched);
        dispatch.touched = touched;
        dispatch.forget_changes();
    }

    /// Adds up each period afresh, so that rounding errors do not pile up over millions of changes.
    pub fn recount(&mut self) {
        for (dispatch, kept) in self.periods.iter_mut().zip(&mut self.kept) {
            let orders =
                || dispatch.lots.iter().zip(&dispatch.bought).filter(|order| *order.1 > 0.0);
            kept.totals.purchase = orders().map(|(lot, &units)| lot.cost(units)).sum();
            kept.totals.good = orders().map(|(lot, units)| lot.good_share * units).sum();
            kept.totals.transport = dispatch.trips.iter().map(|trip| trip.cost).sum();
            dispatch.totals = kept.totals;
        }
    }

    pub fn remember(&mut self) {
        for ((trips, has_changed), dispatch) in self.remembered.iter_mut().zip(&self.periods) {
            if std::mem::take(has_changed) {
                trips.resize_with(dispatch.trips.len(), Trip::default);
                trips.iter_mut().zip(&dispatch.trips).for_each(|(copy, trip)| copy.copy(trip));
            }
        }
    }

    pub fn remembered(&self) -> Schedule {
        let periods = self.remembered.iter().map(|(trips, _)| self.market.spell_out(trips));
        Schedule::new(self.market, periods.collect())
    }
}

impl Trip {
    /// Unlike a clone, this allocates nothing once the trip has grown.
    fn copy(&mut self, other: &Trip) {
        self.pickups.clone_from(&other.pickups);
        (self.vehicle, self.load, self.cost) = (other.vehicle, other.load, other.cost);
    }
}

impl<'a> Dispatch<'a> {
    /// These trips as they are, not yet settled.
    pub fn with_trips(market: &'a Market<'a>, period: usize, trips: &[Trip]) -> Self {
        let mut dispatch = Dispatch::new(market, period);
        for Trip { vehicle, pickups, .. } in trips {
            let trip = dispatch.open(*vehicle, dispatch.trips.len());
            for (position, &pickup) in pickups.iter().enumerate() {
                dispatch.insert(trip, position, pickup);
            }
        }
        dispatch
    }

    fn forget_changes(&mut self) {
        self.touched.drain(..).for_each(|trip| self.is_touched[trip] = false);
    }

    /// Becomes like a dispatch that differs only in these trips. One that it lacks is unused there.
    fn copy_trips(&mut self, other: &Dispatch, trips: &[usize]) {
        if self.trips.len() < other.trips.len() {
            self.trips.resize_with(other.trips.len(), Trip::default);
        }
        let unused = Trip::default();
        for &trip in trips {
            let source = other.trips.get(trip).unwrap_or(&unused);
            for pickup in self.trips[trip].pickups.iter().chain(&source.pickups) {
                self.bought[pickup.supplier] = other.bought[pickup.supplier];
                self.calls[pickup.supplier].clone_from(&other.calls[pickup.supplier]);
            }
            self.trips[trip].copy(source);
        }
        self.sent.copy_from_slice(&other.sent);
        self.totals = other.totals;
    }
}
