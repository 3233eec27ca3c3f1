//! `jit-distribution`: a few sites and periods, as a linear programme in cumulative stocks.

use serde_json::{Value, json};

use super::cells::{add_row, is_in_range};
use crate::case::{Case, Objective, Units};
use crate::dice::Dice;
use crate::number::{Exact, float, ten_to, whole};
use crate::oracle::{Column, Linear, Program};

/// Above this many products × lanes × periods, `auto` decomposes the model.
const DECOMPOSED: usize = 5_000;

/// Draws the data, and enters each figure both in the instance and in the programme.
struct Draft<'a> {
    dice: &'a mut Dice,
    units: Units,
    wide_costs: bool,
    /// The chance that a capacity is one that can bind.
    tightness: f64,
    periods: usize,
    /// The typical quantity of each product.
    magnitudes: Vec<Exact>,
    instance: Value,
    program: Program,
    shipments: Vec<Shipment>,
    cost: Linear,
    deviation: Linear,
}

struct Shipment {
    product: usize,
    from: String,
    to: String,
    departure: usize,
    arrival: usize,
    quantity: Linear,
}

pub(super) fn generate(dice: &mut Dice, units: Units) -> Option<Case> {
    let names =
        |letter: char, count: usize| (0..count).map(|site| format!("{letter}{site}")).collect();
    let suppliers: Vec<String> = names('S', dice.count(1, 2));
    let wholesalers: Vec<String> = names('W', dice.count(0, 1));
    let retailers: Vec<String> = names('R', dice.count(1, 2));
    let periods = dice.pick(&[1, 2, 3, 3, 4]);
    let mut draft = Draft {
        wide_costs: dice.chance(0.25),
        tightness: dice.pick(&[0.2, 0.5, 0.8]),
        magnitudes: (0..dice.count(1, 2))
            .map(|_| ten_to(dice.pick(&[0, 0, 0, 0, 0, 3, 6])))
            .collect(),
        instance: json!({"format": 1, "model": "jit-distribution", "periods": periods, "offers": [], "lanes": []}),
        program: Program::default(),
        shipments: Vec::new(),
        cost: Linear::default(),
        deviation: Linear::default(),
        dice,
        units,
        periods,
    };
    for (kind, sites) in
        [("supplier", &suppliers), ("wholesaler", &wholesalers), ("retailer", &retailers)]
    {
        sites.iter().for_each(|site| draft.row("sites", json!({"site": site, "kind": kind})));
    }
    let receivers = [&wholesalers[..], &retailers].concat();
    let rates = draft.products();
    suppliers.iter().for_each(|site| draft.lanes(site, &receivers, &rates));
    wholesalers.iter().for_each(|site| draft.lanes(site, &retailers, &rates));
    for product in 0..rates.len() {
        suppliers.iter().for_each(|site| draft.supply(site, product));
        receivers.iter().for_each(|site| draft.stocks(site, product, retailers.contains(site)));
    }
    receivers.iter().for_each(|site| draft.receiving(site));
    if draft.dice.chance(0.35) {
        draft.pad(&receivers);
    }
    draft.finish()
}

impl Draft<'_> {
    fn row(&mut self, table: &str, row: Value) {
        add_row(&mut self.instance, table, row);
    }

    fn price(&mut self, high: i64) -> Exact {
        self.dice.price(high, self.wide_costs) * self.units.money()
    }

    fn quantity(&mut self, high: i64, product: usize) -> Exact {
        self.dice.price(high, false) * &self.magnitudes[product] * self.units.quantity()
    }

    /// A capacity, which may be missing, or a number that stands for no limit.
    fn capacity(&mut self, high: i64, product: usize) -> Option<Exact> {
        if self.dice.chance(self.tightness) {
            return Some(self.quantity(high, product));
        }
        let huge = ten_to(9 + self.units.quantity);
        (self.dice.chance(0.3) && huge <= ten_to(12)).then_some(huge)
    }

    fn total(&self, counts: impl Fn(&Shipment) -> bool) -> Linear {
        self.shipments
            .iter()
            .filter(|shipment| counts(shipment))
            .map(|shipment| shipment.quantity.clone())
            .sum()
    }

    /// Gives each product's transport rate.
    fn products(&mut self) -> Vec<Exact> {
        let count = self.magnitudes.len();
        let mut product = |product| {
            let rate = self.price(3);
            self.row(
                "products",
                json!({"product": format!("P{product}"), "transport_rate": float(&rate)}),
            );
            rate
        };
        (0..count).map(&mut product).collect()
    }

    fn lanes(&mut self, from: &str, destinations: &[String], rates: &[Exact]) {
        for to in destinations {
            if self.dice.chance(0.08) {
                continue;
            }
            let distance = self.dice.price(9, self.wide_costs);
            let lead_time = self.dice.pick(&[0, 0, 0, 1, 1, 2]).min(self.periods - 1);
            self.row("lanes", json!({"from": from, "to": to, "distance": float(&distance)}));
            self.row("lead_times", json!({"from": from, "to": to, "periods": lead_time}));
            for (product, rate) in rates.iter().enumerate() {
                for (departure, arrival) in (lead_time..self.periods).enumerate() {
                    let quantity = self.program.column(Column::up_to(None));
                    self.cost += &quantity * &(rate * &distance);
                    let (from, to) = (from.to_owned(), to.clone());
                    self.shipments.push(Shipment {
                        product,
                        from,
                        to,
                        departure,
                        arrival,
                        quantity,
                    });
                }
            }
        }
    }

    fn supply(&mut self, site: &str, product: usize) {
        let name = format!("P{product}");
        let is_sent = |shipment: &Shipment| shipment.product == product && shipment.from == site;
        if self.dice.chance(0.05) {
            return self.program.constrain(None, self.total(is_sent), Some(whole(0)));
        }
        let price = self.price(30);
        self.row("offers", json!({"supplier": site, "product": name, "unit_price": float(&price)}));
        self.cost += &self.total(is_sent) * &price;
        for period in 0..self.periods {
            let Some(capacity) = self.capacity(40, product) else { continue };
            let row = json!({"supplier": site, "product": name, "period": period + 1, "capacity": float(&capacity)});
            self.row("supply", row);
            let sent = self.total(|shipment| is_sent(shipment) && shipment.departure == period);
            self.program.constrain(None, sent, Some(capacity));
        }
    }

    fn stocks(&mut self, site: &str, product: usize, is_retailer: bool) {
        let name = format!("P{product}");
        let (holding, room) = (self.price(5), self.capacity(20, product));
        let row = json!({"site": site, "product": name, "holding_cost": float(&holding), "capacity": room.as_ref().map(float)});
        self.row("storage", row);
        let mut stock = Linear::default();
        for period in 0..self.periods {
            let mut most_owed = Some(whole(0));
            if is_retailer {
                let demand = self.quantity(12, product);
                most_owed = self.capacity(40, product);
                let row = json!({
                    "retailer": site, "product": name, "period": period + 1,
                    "quantity": float(&demand), "max_backlog": most_owed.as_ref().map(float),
                });
                self.row("demand", row);
                stock += (-demand).into();
            }
            stock += self.total(|s| s.product == product && s.to == site && s.arrival == period);
            stock = stock
                - self.total(|s| s.product == product && s.from == site && s.departure == period);
            if period + 1 == self.periods {
                return self.program.constrain(Some(whole(0)), stock, Some(whole(0)));
            }
            // This is at least max(stock, 0), and |stock| is twice that, less the stock.
            let held = self.program.column(Column::up_to(None));
            self.program.constrain(Some(whole(0)), held.clone() - stock.clone(), None);
            self.program.constrain(most_owed.map(|owed| -owed), stock.clone(), room.clone());
            self.cost += &held * &holding;
            if is_retailer {
                self.deviation += &held * &whole(2) - stock.clone();
            }
        }
    }

    fn receiving(&mut self, site: &str) {
        let largest = (0..self.magnitudes.len()).max_by_key(|&product| &self.magnitudes[product]);
        for period in 0..self.periods {
            let Some(capacity) = self.capacity(45, largest.expect("there is a product")) else {
                continue;
            };
            self.row(
                "receiving",
                json!({"site": site, "period": period + 1, "capacity": float(&capacity)}),
            );
            let arrived = self.total(|shipment| shipment.to == site && shipment.arrival == period);
            self.program.constrain(None, arrived, Some(capacity));
        }
    }

    /// Adds products that nobody wants and suppliers that sell nothing, until `auto` decomposes.
    fn pad(&mut self, receivers: &[String]) {
        let count = (DECOMPOSED / self.periods).isqrt() + 1;
        let to = receivers.last().expect("there is a retailer");
        for number in 0..count {
            let idle = format!("idle{number}");
            self.row("products", json!({"product": idle, "transport_rate": 0}));
            self.row("sites", json!({"site": idle, "kind": "supplier"}));
            self.row("lanes", json!({"from": idle, "to": to, "distance": 0}));
        }
        receivers
            .iter()
            .for_each(|site| self.row("storage", json!({"site": site, "holding_cost": 0})));
    }

    fn finish(self) -> Option<Case> {
        let Draft { dice, units, mut instance, mut program, shipments, .. } = self;

        dice.shuffle_tables(&mut instance);
        program.objective(self.cost, false);
        program.objective(self.deviation, false);
        program.plan(move |values| {
            let row = |shipment: &Shipment| {
                json!({
                    "product": format!("P{}", shipment.product), "from": shipment.from, "to": shipment.to,
                    "period": shipment.arrival + 1, "quantity": float(&shipment.quantity.at(values)),
                })
            };
            json!({"shipments": shipments.iter().map(row).filter(|row| row["quantity"] != 0.0).collect::<Value>()})
        });
        let objectives = vec![
            Objective::minimise("cost", units.money() * units.quantity()),
            Objective::minimise("deviation", units.quantity()),
        ];
        is_in_range(&instance).then(|| Case::json(&instance, objectives, program))
    }
}
