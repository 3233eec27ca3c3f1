//! Up to three suppliers that sell, beside some that do not, over up to three periods.
//!
//! Every list of orders is tried, each with its cheapest trips. A straight line's length is rounded
//! to a float. Some instances count in lots of up to 1e8 units, and then only whole lots are tried.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use super::cells::{Cells, Limit};
use super::tuples::tuples;
use crate::case::{Case, Objective, Units};
use crate::dice::Dice;
use crate::number::{Exact, exact, float, ratio, sum, ten_to, whole};
use crate::oracle::PlanList;

const OBJECTIVES: [&str; 4] = ["total", "purchase", "transport", "holding"];

/// What a supplier sells in one period.
struct Offer {
    capacity: Limit,
    defect_rate: Exact,
}

struct Vehicle {
    count: Limit,
    capacity: Limit,
    fixed_cost: Exact,
}

struct Period {
    /// One for each supplier that sells.
    offers: Vec<Offer>,
    demand: Exact,
    holding_cost: Exact,
    storage: Limit,
}

/// The places are the suppliers that sell, those that do not, and the depot. Quantities are in lots.
struct Model {
    /// The units in a lot.
    lot: Exact,
    /// The largest order that is tried.
    most: usize,
    /// For each supplier that sells, the least order and the price of each tier, by rising order.
    tiers: Vec<Vec<(Exact, Exact)>>,
    locations: Vec<(i64, i64)>,
    cost_per_distance: Exact,
    travel: BTreeMap<(usize, usize), Exact>,
    /// Suppliers that sell nothing and are far from every road.
    remote: usize,
    vehicles: Vec<Vehicle>,
    periods: Vec<Period>,
    initial_stock: Exact,
    weights: [Exact; 3],
}

#[derive(Clone)]
struct Trip {
    vehicle: usize,
    /// Each supplier with the lots that are loaded there.
    stops: Vec<(usize, usize)>,
}

/// For each list of orders that the fleet can collect, the least cost and the trips.
type Collections = BTreeMap<Vec<usize>, (Exact, Vec<Trip>)>;

pub(super) fn generate(dice: &mut Dice, units: Units) -> Option<Case> {
    let model = Model::random(dice);
    // Quantities are whole, so only money has a unit.
    let (money, lot) = (units.money(), float(&model.lot));
    let instance = model.write(dice, &money)?;
    let collections = model.collections();
    let trips: Vec<Vec<Trip>> = collections.values().map(|(_, trips)| trips.clone()).collect();
    let mut plans = PlanList::new(move |choices: &Vec<usize>| {
        let made = (1..).zip(choices).flat_map(|(period, &choice)| {
            trips[choice].iter().map(move |trip| route(period, trip, lot))
        });
        json!({"routes": made.collect::<Vec<_>>()})
    });
    let all: Vec<_> = collections.iter().map(|(orders, (cost, _))| (orders, cost)).collect();
    let bills: Vec<Vec<_>> = (model.periods.iter())
        .map(|period| all.iter().map(|(orders, _)| model.bill(period, orders)).collect())
        .collect();
    for choices in tuples(vec![all.len(); model.periods.len()]) {
        let chosen = bills.iter().zip(&choices).map(|(bills, &choice)| bills[choice].as_ref());
        let Some((purchase, holding)) = model.purchase_and_holding(chosen) else { continue };
        let transport = sum(choices.iter().map(|&choice| all[choice].1.clone()));
        let [a, b, c] = [purchase * &model.lot, transport, holding * &model.lot];
        let total = sum(model.weights.iter().zip([&a, &b, &c]).map(|(weight, cost)| weight * cost));
        plans.push(&[total, a, b, c].map(|value| value * &money), choices);
    }
    let objectives = OBJECTIVES.map(|name| Objective::minimise(name, money.clone()));
    Some(Case::json(&instance, objectives.into(), plans))
}

fn route(period: usize, trip: &Trip, lot: f64) -> Value {
    let stop = |&(supplier, lots): &(usize, usize)| json!({"supplier": format!("S{supplier}"), "quantity": lots as f64 * lot});
    let stops: Vec<Value> = trip.stops.iter().map(stop).collect();
    json!({"period": period, "vehicle": format!("V{}", trip.vehicle), "stops": stops})
}

impl Model {
    fn random(dice: &mut Dice) -> Self {
        let (sellers, periods, most) = dice.pick(&[
            (1, 1, 9),
            (1, 3, 8),
            (2, 1, 7),
            (2, 2, 6),
            (2, 3, 3),
            (3, 1, 4),
            (3, 2, 3),
        ]);
        let (wide, lot) = (dice.chance(0.2), ten_to(dice.pick(&[0, 0, 0, 0, 0, 0, 2, 5, 8])));
        let places = sellers + dice.pick(&[0, 0, 1]) + 1;
        let (listed, top) = (dice.pick(&[0.0, 0.3, 1.0]), most as i64);
        let mut travel = BTreeMap::new();
        for pair in tuples(vec![places; 2]).filter(|pair| pair[0] != pair[1]) {
            let cost = if dice.chance(0.05) { ten_to(9) } else { dice.price(40, wide) };
            travel.extend(dice.chance(listed).then_some(((pair[0], pair[1]), cost)));
        }
        let vehicle = |dice: &mut Dice| {
            let (count, capacity) = (whole(dice.pick(&[0, 1, 1, 2, 2, 3])), dice.amount(2 * top));
            Vehicle {
                count: Limit::or_huge(dice, count),
                capacity: Limit::or_huge(dice, capacity),
                fixed_cost: dice.price(30, wide)
                    * dice.pick(&[Exact::ONE, lot.clone()]).min(ten_to(4)),
            }
        };
        let weight =
            |dice: &mut Dice| if dice.chance(0.7) { Exact::ONE } else { dice.price(3, false) };
        let mut model = Model {
            most,
            tiers: (0..sellers).map(|_| random_tiers(dice, top, wide)).collect(),
            locations: (0..places).map(|_| (dice.between(-4, 4), dice.between(-4, 4))).collect(),
            cost_per_distance: dice.price(5, false),
            travel,
            remote: dice.pick(&[0, 0, 0, 0, 13]),
            vehicles: (0..dice.count(1, 2)).map(|_| vehicle(dice)).collect(),
            periods: Vec::new(),
            initial_stock: dice.amount(3) * whole(dice.pick(&[0, 0, 1])),
            weights: [(); 3].map(|()| weight(dice)),
            lot,
        };
        let mut stock = model.initial_stock.clone();
        for _ in 0..periods {
            model.periods.push(model.random_period(dice, &mut stock, wide));
        }
        model
    }

    /// Demand and storage are set around some orders, so that these often keep them exactly.
    fn random_period(&self, dice: &mut Dice, stock: &mut Exact, wide: bool) -> Period {
        let mut offers = Vec::new();
        for _ in &self.tiers {
            let (defects, of) =
                dice.pick(&[(0, 1), (0, 1), (1, 10), (18, 100), (1, 3), (1, 2), (1, 1)]);
            let capacity = dice.between(0, self.most as i64);
            *stock += whole(dice.between(0, capacity)) * ratio(of - defects, of);
            let capacity = whole(capacity) + ratio(dice.pick(&[0, 0, 1]), 2);
            offers.push(Offer {
                capacity: Limit::or_huge(dice, capacity),
                defect_rate: ratio(defects, of),
            });
        }
        let demand = &*stock * ratio(dice.pick(&[0, 2, 3, 4, 5, 6, 6, 6]), 6);
        *stock -= &demand;
        let storage = &*stock + dice.amount(4) * whole(dice.pick(&[0, 1]));
        Period {
            offers,
            demand,
            holding_cost: dice.price(6, wide),
            storage: Limit::or_none(dice, storage),
        }
    }

    fn depot(&self) -> usize {
        self.locations.len() - 1
    }

    fn name(&self, place: usize) -> String {
        if place == self.depot() { "depot".into() } else { format!("S{place}") }
    }

    fn write(&self, dice: &mut Dice, money: &Exact) -> Option<Value> {
        let (cells, lot, reach) = (Cells::default(), &self.lot, whole(100));
        let (mut suppliers, mut demand, mut prices) = (Vec::new(), Vec::new(), Vec::new());
        for (number, period) in (1..).zip(&self.periods) {
            suppliers.extend(period.offers.iter().enumerate().map(|(supplier, offer)| {
                json!({
                    "supplier": self.name(supplier), "period": number,
                    "capacity": cells.limit(&offer.capacity, &reach, lot),
                    "defect_rate": float(&offer.defect_rate),
                })
            }));
            demand.push(json!({
                "period": number,
                "quantity": cells.number(&period.demand, lot),
                "holding_cost": cells.number(&period.holding_cost, money),
                "storage": cells.limit(&period.storage, &reach, lot),
            }));
        }
        for (supplier, tiers) in self.tiers.iter().enumerate() {
            prices.extend(tiers.iter().map(|(least, price)| {
                json!({
                    "supplier": self.name(supplier),
                    "min_quantity": cells.number(least, lot),
                    "unit_price": cells.number(price, money),
                })
            }));
        }
        let near = self.locations.iter().enumerate().map(|(place, &at)| (self.name(place), at));
        let remote = (0..self.remote as i64).map(|far| (format!("remote{far}"), (9_000, far)));
        let places: Vec<(String, (i64, i64))> = near.chain(remote).collect();
        let idle = places[self.tiers.len()..].iter().filter(|(name, _)| name != "depot");
        suppliers.extend(idle.map(|(name, _)| json!({"supplier": name, "capacity": 0})));
        let locations = places.iter().map(|(name, (x, y))| json!({"place": name, "x": x, "y": y}));
        let travel = self.travel.iter().map(|(&(from, to), cost)| {
            json!({"from": self.name(from), "to": self.name(to), "cost": cells.number(cost, money)})
        });
        let vehicles = self.vehicles.iter().enumerate().map(|(position, vehicle)| {
            json!({
                "vehicle": format!("V{position}"),
                "count": cells.limit(&vehicle.count, &reach, &Exact::ONE),
                "capacity": cells.limit(&vehicle.capacity, &reach, lot),
                "fixed_cost": cells.number(&vehicle.fixed_cost, money),
            })
        });
        let [purchase, transport, holding] = self.weights.each_ref().map(float);
        let instance = json!({
            "format": 1, "model": "purchase-routing", "periods": self.periods.len(),
            "initial_stock": cells.number(&self.initial_stock, lot),
            "cost_per_distance": cells.number(&self.cost_per_distance, money),
            "purchase_weight": purchase, "transport_weight": transport, "holding_weight": holding,
            "suppliers": suppliers, "prices": prices, "demand": demand,
            "vehicles": vehicles.collect::<Vec<_>>(),
            "locations": locations.collect::<Vec<_>>(),
            "travel": travel.collect::<Vec<_>>(),
        });
        cells.finish(dice, instance)
    }

    fn leg(&self, from: usize, to: usize) -> Exact {
        let listed = self.travel.get(&(from, to)).or(self.travel.get(&(to, from)));
        listed.cloned().unwrap_or_else(|| {
            let ((a, b), (c, d)) = (self.locations[from], self.locations[to]);
            &self.cost_per_distance * exact((((a - c).pow(2) + (b - d).pow(2)) as f64).sqrt())
        })
    }

    /// Every tour through different suppliers, from the cheapest.
    fn tours(&self) -> Vec<(Exact, Vec<usize>)> {
        let depot = self.depot();
        let lists = (1..=depot).flat_map(|length| tuples(vec![depot; length]));
        let tours =
            lists.filter(|tour| (0..tour.len()).all(|stop| !tour[..stop].contains(&tour[stop])));
        let costed = tours.map(|tour| {
            let places = [&[depot], &tour[..], &[depot]].concat();
            (sum(places.windows(2).map(|leg| self.leg(leg[0], leg[1]))), tour)
        });
        let mut costed: Vec<_> = costed.collect();
        costed.sort();
        costed
    }

    /// Adds one vehicle after another, with every load that it can take.
    fn collections(&self) -> Collections {
        let (sellers, tours) = (self.tiers.len(), self.tours());
        let mut best = Collections::from([(vec![0; sellers], (Exact::ZERO, Vec::new()))]);
        for (position, vehicle) in self.vehicles.iter().enumerate() {
            let trip = |load: Vec<usize>| {
                let calls =
                    |tour: &[usize]| (0..sellers).all(|at| load[at] == 0 || tour.contains(&at));
                let (travel, tour) = tours.iter().find(|(_, tour)| calls(tour))?;
                let stops =
                    tour.iter().map(|&stop| (stop, *load.get(stop).unwrap_or(&0))).collect();
                Some((travel + &vehicle.fixed_cost, Trip { vehicle: position, stops }, load))
            };
            let loads = tuples(vec![self.most + 1; sellers]).skip(1);
            let fits =
                |load: &Vec<usize>| vehicle.capacity.allows(&load.iter().sum::<usize>().into());
            let trips: Vec<_> = loads.filter(fits).filter_map(trip).collect();
            for _ in (1..=sellers * self.most).filter(|&sent| vehicle.count.allows(&sent.into())) {
                best = self.with_one_more(&best, &trips);
            }
        }
        best
    }

    fn with_one_more(
        &self,
        known: &Collections,
        trips: &[(Exact, Trip, Vec<usize>)],
    ) -> Collections {
        let mut best = known.clone();
        for (orders, (cost, made)) in known {
            for (extra, trip, load) in trips {
                let orders: Vec<usize> = orders.iter().zip(load).map(|(a, b)| a + b).collect();
                if orders.iter().any(|&order| order > self.most) {
                    continue;
                }
                let cost = cost + extra;
                if best.get(&orders).is_none_or(|(least, _)| cost < *least) {
                    best.insert(orders, (cost, made.iter().chain([trip]).cloned().collect()));
                }
            }
        }
        best
    }

    /// The price and the good part of a period's orders, if the suppliers take them.
    fn bill(&self, period: &Period, orders: &[usize]) -> Option<(Exact, Exact)> {
        let (mut price, mut good) = (Exact::ZERO, Exact::ZERO);
        let placed =
            period.offers.iter().zip(&self.tiers).zip(orders).filter(|(_, order)| **order > 0);
        for ((offer, tiers), &order) in placed {
            let order = Some(Exact::from(order)).filter(|order| offer.capacity.allows(order))?;
            let (_, unit_price) = tiers.iter().rfind(|(least, _)| *least <= order)?;
            let sound = (Exact::ONE - &offer.defect_rate) * order;
            price += unit_price * &sound;
            good += sound;
        }
        Some((price, good))
    }

    /// `None` unless each period has a bill, and the stock keeps its limits.
    fn purchase_and_holding<'a>(
        &self,
        bills: impl Iterator<Item = Option<&'a (Exact, Exact)>>,
    ) -> Option<(Exact, Exact)> {
        let (mut stock, mut purchase, mut holding) =
            (self.initial_stock.clone(), Exact::ZERO, Exact::ZERO);
        for (period, bill) in self.periods.iter().zip(bills) {
            let (price, good) = bill?;
            stock += good - &period.demand;
            if stock < Exact::ZERO || !period.storage.allows(&stock) {
                return None;
            }
            purchase += price;
            holding += &period.holding_cost * &stock;
        }
        Some((purchase, holding))
    }
}

/// Prices may rise with the order, and the lowest tier may be a minimum order.
fn random_tiers(dice: &mut Dice, most: i64, wide: bool) -> Vec<(Exact, Exact)> {
    let mut least = dice.amount(3) * whole(dice.pick(&[0, 0, 1]));
    let tiers = (0..dice.count(1, 3)).map(|_| {
        let next = &least + dice.amount(most / 2 + 1);
        (std::mem::replace(&mut least, next), dice.price(12, wide))
    });
    tiers.collect()
}
