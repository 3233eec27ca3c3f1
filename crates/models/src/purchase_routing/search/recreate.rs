//! Ways to fill a period up again.

use rand::RngExt;
use rand::seq::{IndexedRandom, IteratorRandom, SliceRandom};

use super::mover::Mover;
use crate::purchase_routing::collect::{Berth, Loading};
use crate::purchase_routing::dispatch::{Dispatch, Pickup};
use crate::purchase_routing::market::Window;

/// The chance of overlooking a position in a trip.
const BLINK: f64 = 0.01;

/// Besides those that the ruin touched, this many trips with room are looked at.
const OTHER_TRIPS: usize = 6;

/// A change that takes more pickups than this is left unfinished, which keeps each move short.
const MOST_PICKUPS: usize = 200;

/// The good units that a period should bring.
#[derive(Clone, Copy)]
pub(super) struct Need {
    /// No more vehicles are sent once there are this many.
    pub enough: f64,
    /// Those that are sent are filled up to this many.
    pub reach: f64,
    /// What is then beyond this many is given back.
    pub keep: f64,
    /// The limits on stock allow no other amounts.
    pub allowed: Window,
}

/// The random leanings of one recreation.
#[derive(Clone, Copy)]
struct Mood {
    /// How far a rate is blurred, as a share of the supplier's freight.
    noise: f64,
    room_credit: f64,
}

/// A pickup that could be added, with its weighted cost for each good unit.
#[derive(Clone, Copy)]
struct Bid {
    rate: f64,
    berth: Berth,
    pickup: Pickup,
}

impl Mover<'_> {
    /// Collects the same orders on other trips. False if some units found no room.
    pub fn reroute(&mut self, dispatch: &mut Dispatch) -> bool {
        self.removed.clear();
        let Some(centre) = self.any_visited(dispatch) else { return false };
        let trips = self.rng.random_range(1..=4);
        self.cut_strings(dispatch, centre, trips);
        if self.chance(0.15) {
            self.cancel_trip(dispatch);
        }
        self.vary_vehicles(dispatch);
        let network = &self.market.network;
        let distance = |pickup: &Pickup| network.round_trip(pickup.supplier);
        match self.rng.random_range(0..11) {
            0..4 => self.removed.shuffle(&mut self.rng),
            4..8 => self.removed.sort_unstable_by(|a, b| b.units.total_cmp(&a.units)),
            8..10 => self.removed.sort_unstable_by(|a, b| distance(b).total_cmp(&distance(a))),
            _ => self.removed.sort_unstable_by(|a, b| distance(a).total_cmp(&distance(b))),
        }
        let loading = self.any_loading();
        for &Pickup { supplier, units } in &self.removed {
            let order = dispatch.bought[supplier] + units;
            dispatch.collect(supplier, units, loading, || self.rng.random::<f64>() < BLINK);
            if dispatch.bought[supplier] < order {
                return false;
            }
        }
        dispatch.settle();
        true
    }

    fn any_loading(&mut self) -> Loading {
        Loading {
            least_fill: 0.0,
            rest_charge: self.rng.random_range(0.0..2.0),
            split_charge: self.rng.random_range(0.0..0.3),
            room_credit: self.rng.random::<f64>().powi(2),
        }
    }

    /// Now and then gives the ruined trips other vehicles. Settling takes back what is not needed.
    fn vary_vehicles(&mut self, dispatch: &mut Dispatch) {
        if self.market.vehicles.len() == 1 || !self.chance(0.3) {
            return;
        }
        for index in 0..dispatch.touched.len() {
            let trip = dispatch.touched[index];
            let kind = self.rng.random_range(0..self.market.vehicles.len());
            let load = dispatch.trips[trip].load;
            if load > 0.0
                && load <= self.market.vehicles[kind].capacity
                && dispatch.is_available(kind)
            {
                dispatch.change_vehicle(trip, kind);
            }
        }
    }

    /// Ruins a period and buys what it needs from whoever is then cheapest.
    /// False if an order is left below its minimum.
    pub fn rebuild(
        &mut self,
        dispatch: &mut Dispatch,
        period: usize,
        need: Need,
        ruins: bool,
    ) -> bool {
        self.update_shortlist(dispatch, period);
        self.removed.clear();
        let listed = self.shortlists[period].suppliers.choose(&mut self.rng).copied();
        let visited = if self.chance(0.8) { self.any_visited(dispatch) } else { None };
        let Some(centre) = visited.or(listed) else { return false };
        if ruins {
            let trips = self.rng.random_range(1..=3);
            self.cut_strings(dispatch, centre, trips);
            if self.chance(0.4) {
                self.cancel_trip(dispatch);
            }
        }
        if self.chance(0.3) {
            self.shave(dispatch);
        }
        if ruins || self.chance(0.5) {
            for _ in 0..MOST_PICKUPS {
                if dispatch.totals.good <= need.enough + 1.0 || !self.cancel_trip(dispatch) {
                    break;
                }
            }
        }
        self.vary_vehicles(dispatch);
        self.choose_candidates(dispatch, period, centre);
        if self.chance(0.25) {
            self.reach_for_tier(dispatch);
        }
        self.fill(dispatch, need);
        for &supplier in &self.candidates {
            if dispatch.bought[supplier] < dispatch.lots[supplier].least {
                dispatch.give_back(supplier, dispatch.bought[supplier]);
            }
        }
        trim(dispatch, need.keep);
        if self.is_stock_dear(period, centre) {
            dispatch.land(Window::point(need.allowed.least), self.weights, &self.candidates);
        }
        dispatch.land(need.allowed, self.weights, &self.candidates);
        dispatch.settle();
        let is_whole = |&Pickup { supplier, .. }: &Pickup| {
            dispatch.bought[supplier] == 0.0
                || dispatch.bought[supplier] >= dispatch.lots[supplier].least
        };
        self.removed.iter().all(is_whole)
    }

    /// Whether keeping a unit counts for more than getting one from this supplier.
    fn is_stock_dear(&self, period: usize, supplier: usize) -> bool {
        let market = self.market;
        let price = market.lots[period][supplier].tier(0.0).unit_price;
        self.weights[2] * market.instance.periods[period].holding_cost
            > self.weights[0] * price + self.weights[1] * market.freight[supplier]
    }

    /// The ruined suppliers, those on trips with room, and a few likely ones near and far.
    fn choose_candidates(&mut self, dispatch: &Dispatch, period: usize, centre: usize) {
        self.find_neighbours(centre);
        let Mover { candidates, open_trips, rng, .. } = self;
        open_trips.clear();
        open_trips.extend(dispatch.touched.iter().filter(|&&trip| dispatch.has_room(trip)));
        let count = dispatch.trips.len();
        let first = rng.random_range(0..count.max(1));
        let others = (first..count).chain(0..first);
        let others = others.filter(|&trip| dispatch.has_room(trip) && !dispatch.is_touched[trip]);
        open_trips.extend(others.take(OTHER_TRIPS));

        candidates.clear();
        let mut add = |supplier: usize| {
            let is_new = dispatch.bought[supplier] < dispatch.lots[supplier].most
                && !candidates.contains(&supplier);
            candidates.extend(is_new.then_some(supplier));
            is_new
        };
        self.removed.iter().for_each(|pickup| _ = add(pickup.supplier));
        open_trips
            .iter()
            .flat_map(|&trip| dispatch.trips[trip].stops())
            .for_each(|stop| _ = add(stop));
        let shortlist = &self.shortlists[period];
        let near = self.neighbours[centre].iter().take(24);
        let likely = near.filter(|&&other| shortlist.contains[other] || rng.random::<f64>() < 0.1);
        likely.filter(|&&other| add(other)).take(2).for_each(drop);
        let far = (0..6).filter_map(|_| shortlist.suppliers.choose(rng));
        far.filter(|&&other| add(other)).take(2).for_each(drop);
    }

    /// Raises one order to the start of a tier, or to all that is on offer, whatever that costs.
    fn reach_for_tier(&mut self, dispatch: &mut Dispatch) {
        let Some(&supplier) = self.candidates.choose(&mut self.rng) else { return };
        let (lot, bought) = (dispatch.lots[supplier], dispatch.bought[supplier]);
        let orders = lot.brackets().map(|(first, ..)| first).filter(|&first| first > 1.0);
        let orders = orders.chain([lot.most]).filter(|&order| order > bought);
        if let Some(order) = orders.choose(&mut self.rng) {
            dispatch.collect(supplier, order - bought, self.any_loading(), || false);
            let calls = dispatch.calls[supplier].iter().filter(|&&trip| dispatch.has_room(trip));
            self.open_trips.extend(calls);
        }
    }

    /// Takes the best bid again and again. Past `enough`, only bids as good as those so far, on trips that are made.
    fn fill(&mut self, dispatch: &mut Dispatch, need: Need) {
        let mood = Mood {
            noise: 0.4 * self.rng.random::<f64>(),
            room_credit: self.rng.random_range(0.3..1.0),
        };
        let mut dearest: Option<f64> = None;
        for _ in 0..MOST_PICKUPS {
            let is_short = dispatch.totals.good < need.enough - self.market.slack / 2.0;
            if !is_short && dispatch.totals.good >= need.reach - self.market.slack {
                return;
            }
            self.open_trips.retain(|&trip| dispatch.has_room(trip));
            let mut best: Option<Bid> = None;
            for index in 0..self.candidates.len() {
                let to_beat = best.map(|best| best.rate).or(dearest.filter(|_| !is_short));
                let supplier = self.candidates[index];
                best = self
                    .bid(dispatch, supplier, need, mood, to_beat.unwrap_or(f64::INFINITY))
                    .or(best);
            }
            let Some(Bid { rate, berth, pickup }) = best else { return };
            dearest = Some(dearest.map_or(rate, |dearest| dearest.max(rate)));
            let (trip, units) = dispatch.load(berth, pickup, 0);
            dispatch.top_up(pickup.supplier, pickup.units - units);
            if matches!(berth, Berth::NewVehicle(_)) {
                self.open_trips.push(trip);
            }
        }
    }

    /// The supplier's cheapest pickup, if its rate is below `to_beat`.
    fn bid(
        &mut self,
        dispatch: &Dispatch,
        supplier: usize,
        need: Need,
        mood: Mood,
        mut to_beat: f64,
    ) -> Option<Bid> {
        let (lot, bought, good) =
            (&dispatch.lots[supplier], dispatch.bought[supplier], dispatch.totals.good);
        let missing = lot.units_for(need.enough - good);
        let wanted = lot.units_within(need.reach - good).max(missing);
        let units = wanted.max(lot.least - bought).min(lot.most - bought);
        if units <= 0.0 || wanted <= 0.0 {
            return None;
        }
        // The price counts on the rest of the order following, and with it the discount.
        let price = (lot.cost(bought + units) - lot.cost(bought)) / (lot.good_share * units);
        let blur = mood.noise * self.market.freight[supplier] * self.rng.random_range(-1.0..1.0);
        let base = self.weights[0] * price + self.weights[1] * blur;
        if base >= to_beat {
            return None;
        }
        let mut best = None;
        let mut offer = |transport: f64, carried: f64, berth: Berth| {
            let rate = base + self.weights[1] * transport / (lot.good_share * carried);
            if rate < to_beat {
                to_beat = rate;
                best = Some(Bid { rate, berth, pickup: Pickup { supplier, units } });
            }
        };
        for &trip in &self.open_trips {
            let (position, detour) = dispatch.detour(trip, supplier, || false);
            offer(detour, dispatch.room(trip).min(units), Berth::Trip { trip, position });
        }
        let round_trip = self.market.network.round_trip(supplier);
        for (kind, vehicle) in self.market.fleet() {
            if missing > 0.0 && dispatch.is_available(kind) {
                let own = units.min(vehicle.capacity);
                let shared = own + mood.room_credit * (wanted.min(vehicle.capacity) - own).max(0.0);
                offer(vehicle.fixed_cost + round_trip, shared, Berth::NewVehicle(kind));
            }
        }
        best
    }
}

/// Gives back the dearest units beyond `keep` good ones, as far as their orders keep their price.
fn trim(dispatch: &mut Dispatch, keep: f64) {
    loop {
        let surplus = dispatch.totals.good - keep + dispatch.market.slack / 2.0;
        let mut dearest: Option<(f64, usize)> = None;
        for supplier in dispatch.trips.iter().flat_map(|trip| trip.stops()) {
            if dispatch.lots[supplier].good_share <= surplus
                && dearest.is_none_or(|(price, _)| dispatch.price(supplier) > price)
                && dispatch.above_tier(supplier) > 0.0
            {
                dearest = Some((dispatch.price(supplier), supplier));
            }
        }
        let Some((_, supplier)) = dearest else { return };
        let units = (surplus / dispatch.lots[supplier].good_share).floor().max(1.0);
        dispatch.give_back(supplier, units.min(dispatch.above_tier(supplier)));
    }
}
