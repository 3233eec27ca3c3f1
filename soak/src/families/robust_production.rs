//! `robust-production`: a product or two, as a mixed-integer programme with semi-continuous lots.
//!
//! Lots are whole, so the quantities that take other units are the hours and the weights of waste.

use serde_json::{Value, json};

use super::cells::{add_row, is_in_range};
use crate::case::{Case, Objective, Units};
use crate::dice::Dice;
use crate::number::{Exact, float, floor, ratio, ten_to, whole};
use crate::oracle::{Column, Linear, Program};

/// Draws the data, and enters each figure both in the instance and in the programme.
struct Draft<'a> {
    dice: &'a mut Dice,
    units: Units,
    wide_costs: bool,
    /// The typical size of a lot.
    magnitude: Exact,
    periods: usize,
    probabilities: Vec<Exact>,
    instance: Value,
    program: Program,
    /// Each row that a plan can have: its list, its keys and its quantity.
    decisions: Vec<(&'static str, Value, Linear)>,
    /// By scenario.
    spent: Vec<Linear>,
    expected_unmet: Linear,
    waste: Linear,
}

pub(super) fn generate(dice: &mut Dice, units: Units) -> Option<Case> {
    let shares: &[i64] =
        dice.pick(&[&[1][..], &[1], &[1, 1], &[1, 3], &[1, 1, 1], &[2, 7, 1], &[1, 0]]);
    let probabilities: Vec<Exact> =
        shares.iter().map(|share| ratio(*share, shares.iter().sum())).collect();
    let (products, periods) = dice.pick(&[(1, 1), (1, 2), (1, 2), (1, 3), (2, 1), (2, 2)]);
    let mut draft = Draft {
        wide_costs: dice.chance(0.2),
        magnitude: ten_to(dice.pick(&[0, 0, 0, 0, 0, 1, 3, 6])),
        instance: json!({"format": 1, "model": "robust-production", "periods": periods}),
        program: Program::default(),
        decisions: Vec::new(),
        spent: vec![Linear::default(); probabilities.len()],
        expected_unmet: Linear::default(),
        waste: Linear::default(),
        probabilities,
        dice,
        units,
        periods,
    };
    for (scenario, probability) in draft.probabilities.clone().iter().enumerate() {
        draft.row(
            "scenarios",
            json!({"scenario": format!("s{scenario}"), "probability": float(probability)}),
        );
    }
    let freight = draft
        .prices("freight", &json!({"customer": "C", "mode": "road"}), &[("unit_cost", 4)])
        .remove(0);
    let (made, product_stocks): (Vec<_>, Vec<_>) =
        (0..products).map(|product| draft.product(product, &freight)).unzip();
    let materials = if products * periods > 2 { 1 } else { draft.dice.count(1, 2) };
    let material_stocks: Vec<_> =
        (0..materials).map(|material| draft.material(material, &made)).collect();
    draft.labour(&made);
    draft.store("product_storage", &product_stocks);
    draft.store("material_storage", &material_stocks);
    draft.finish()
}

/// The keys, and some more.
fn with(keys: &Value, more: Value) -> Value {
    let fields = [keys, &more].into_iter().filter_map(Value::as_object).flatten();
    fields.map(|(key, value)| (key.clone(), value.clone())).collect()
}

impl Draft<'_> {
    fn row(&mut self, table: &str, row: Value) {
        add_row(&mut self.instance, table, row);
    }

    fn quantity(&mut self, high: i64) -> Exact {
        self.dice.price(high, false) * &self.magnitude
    }

    /// A limit, which may be a number that stands for none.
    fn limit(&mut self, high: i64) -> Exact {
        let quantity = self.quantity(high);
        self.dice.pick(&[quantity.clone(), quantity.clone(), quantity, ten_to(9), ten_to(12)])
    }

    /// Adds a row for each scenario, and gives each column's prices by scenario.
    fn prices(&mut self, table: &str, keys: &Value, columns: &[(&str, i64)]) -> Vec<Vec<Exact>> {
        let mut prices = vec![Vec::new(); columns.len()];
        for scenario in 0..self.probabilities.len() {
            let mut row = with(keys, json!({"scenario": format!("s{scenario}")}));
            for (&(column, high), prices) in columns.iter().zip(&mut prices) {
                let price = self.dice.price(high, self.wide_costs) * self.units.money();
                row[column] = json!(float(&price));
                prices.push(price);
            }
            self.row(table, row);
        }
        prices
    }

    fn spend(&mut self, quantity: &Linear, prices: &[Exact]) {
        self.spent.iter_mut().zip(prices).for_each(|(spent, price)| *spent += quantity * price);
    }

    fn decide(
        &mut self,
        list: &'static str,
        keys: &Value,
        period: usize,
        column: Column,
    ) -> Linear {
        let quantity = self.program.column(column);
        self.decisions.push((list, with(keys, json!({"period": period + 1})), quantity.clone()));
        quantity
    }

    /// The limits of a lot, and its whole sizes.
    fn lot(&mut self) -> ([f64; 2], Column) {
        let least = if self.dice.chance(0.5) { self.quantity(4) } else { whole(0) };
        let most = (&least + self.limit(10)).min(ten_to(12));
        let (lower, upper) = (Some(-floor(&-&least)), Some(floor(&most)));
        ([float(&least), float(&most)], Column { lower, upper, whole: true, semi_continuous: true })
    }

    /// Gives the production and the stock, by period.
    fn product(&mut self, product: usize, freight: &[Exact]) -> (Vec<Linear>, Vec<Linear>) {
        let keys = json!({"product": format!("P{product}")});
        let costs =
            self.prices("product_costs", &keys, &[("production_cost", 8), ("holding_cost", 3)]);
        let route = with(&keys, json!({"customer": "C", "mode": "road"}));
        let ([least, most], load) = self.lot();
        self.row("transport", with(&route, json!({"min_load": least, "max_load": most})));
        let (mut made, mut shipped, mut stocks) = (Vec::new(), Vec::new(), Vec::<Linear>::new());
        for period in 0..self.periods {
            made.push(self.decide(
                "production",
                &keys,
                period,
                Column { whole: true, ..Column::up_to(None) },
            ));
            shipped.push(self.decide("shipments", &route, period, load.clone()));
            let stock = stocks.last().cloned().unwrap_or_default() + made[period].clone()
                - shipped[period].clone();
            self.program.constrain(Some(whole(0)), stock.clone(), None);
            self.spend(&made[period], &costs[0]);
            self.spend(&stock, &costs[1]);
            self.spend(&shipped[period], freight);
            stocks.push(stock);
        }
        self.demand(&with(&keys, json!({"customer": "C"})), &shipped);
        (made, stocks)
    }

    fn demand(&mut self, market: &Value, shipped: &[Linear]) {
        let most_waiting = if self.dice.chance(0.5) { self.limit(4) } else { whole(0) };
        self.row("backlog_limits", with(market, json!({"max_backlog": float(&most_waiting)})));
        let firm: Vec<Exact> = shipped.iter().map(|_| self.quantity(6)).collect();
        for scenario in 0..self.probabilities.len() {
            let keys = with(market, json!({"scenario": format!("s{scenario}")}));
            let mut waited = Linear::default();
            for (period, shipped) in shipped.iter().enumerate() {
                let wanted = &firm[period] + self.quantity(3) * whole(self.dice.between(0, 1));
                let price = self.dice.price(5, self.wide_costs) * self.units.money();
                let row = json!({"period": period + 1, "quantity": float(&wanted), "backlog_cost": float(&price)});
                self.row("demand", with(&keys, row));
                let mut waiting = Linear::default();
                if period + 1 < self.periods && !most_waiting.is_zero() {
                    waiting = self.decide(
                        "backlog",
                        &keys,
                        period,
                        Column::up_to(Some(most_waiting.clone())),
                    );
                }
                let unmet = waited + wanted.into() - shipped.clone() - waiting.clone();
                self.expected_unmet += &unmet * &self.probabilities[scenario];
                self.program.constrain(Some(whole(0)), unmet, None);
                self.spent[scenario] += &waiting * &price;
                waited = waiting;
            }
        }
    }

    /// Gives the stock by period. `made` is by product and period.
    fn material(&mut self, material: usize, made: &[Vec<Linear>]) -> Vec<Linear> {
        let keys = json!({"material": format!("M{material}")});
        let (weight, scrap_rate) = (self.dice.price(3, false) * self.units.quantity(), self.rate());
        self.row(
            "materials",
            with(&keys, json!({"waste_weight": float(&weight), "scrap_rate": float(&scrap_rate)})),
        );
        let holding = self.prices("material_costs", &keys, &[("holding_cost", 2)]).remove(0);
        let mut changes = vec![Linear::default(); self.periods];
        for (product, made) in made.iter().enumerate() {
            let quantity =
                self.dice.price(2, false) * ten_to(self.dice.pick(&[0, 0, 0, 0, 0, 0, 0, -7]));
            self.row(
                "recipes",
                with(
                    &keys,
                    json!({"product": format!("P{product}"), "quantity": float(&quantity)}),
                ),
            );
            for (change, made) in changes.iter_mut().zip(made) {
                *change += made * &-(&quantity * (whole(1) + &scrap_rate));
                self.waste += made * &(&quantity * &scrap_rate * &weight);
            }
        }
        for supplier in 0..self.dice.count(1, if self.periods > 2 { 1 } else { 2 }) {
            let offer = with(&keys, json!({"supplier": format!("V{supplier}")}));
            let (([least, most], order), defect_rate) = (self.lot(), self.rate());
            let terms =
                json!({"min_order": least, "max_order": most, "defect_rate": float(&defect_rate)});
            self.row("supply", with(&offer, terms));
            let prices = self.prices("prices", &offer, &[("unit_price", 6)]).remove(0);
            for (period, change) in changes.iter_mut().enumerate() {
                let bought = self.decide("purchases", &offer, period, order.clone());
                *change += &bought * &(whole(1) - &defect_rate);
                self.waste += &bought * &(&defect_rate * &weight);
                self.spend(&bought, &prices);
            }
        }
        let stocks: Vec<Linear> =
            (1..=self.periods).map(|end| changes[..end].iter().cloned().sum()).collect();
        for stock in &stocks {
            self.program.constrain(Some(whole(0)), stock.clone(), None);
            self.spend(stock, &holding);
        }
        stocks
    }

    fn rate(&mut self) -> Exact {
        ratio(self.dice.pick(&[0, 0, 0, 3, 30, 60, 75, 100, 150]), 300)
    }

    fn labour(&mut self, made: &[Vec<Linear>]) {
        let mut worked = vec![Linear::default(); self.periods];
        for (product, made) in made.iter().enumerate() {
            let hours = self.dice.price(2, false) * self.units.quantity();
            self.row("products", json!({"product": format!("P{product}"), "hours": float(&hours)}));
            worked.iter_mut().zip(made).for_each(|(worked, made)| *worked += made * &hours);
        }
        for (period, worked) in worked.into_iter().enumerate() {
            let (workers, each) = (self.limit(6), whole(3) * self.units.quantity());
            self.row("labour", json!({"period": period + 1, "workers": float(&workers), "hours_per_worker": float(&each)}));
            self.program.constrain(None, worked, Some(workers * each));
        }
    }

    /// `stocks` are by item and period.
    fn store(&mut self, setting: &str, stocks: &[Vec<Linear>]) {
        let room = self.limit(6);
        self.instance[setting] = json!(float(&room));
        for period in 0..self.periods {
            let held = stocks.iter().map(|stocks| stocks[period].clone()).sum();
            self.program.constrain(None, held, Some(room.clone()));
        }
    }

    /// The expected spending, with its weighted mean absolute deviation and the penalty.
    fn cost(&mut self) -> Linear {
        let risk_weight = ratio(self.dice.pick(&[0, 0, 3, 5, 5, 20]), 10);
        let penalty = whole(self.dice.pick(&[0, 15, 30, 60, 60, 100, 100, 1000, 1_000_000]))
            * self.units.money();
        self.instance["risk_weight"] = json!(float(&risk_weight));
        self.instance["unmet_penalty"] = json!(float(&penalty));
        let scenarios = || self.spent.iter().zip(&self.probabilities);
        let mean: Linear = scenarios().map(|(spent, probability)| spent * probability).sum();
        let mut cost = mean.clone() + &self.expected_unmet * &penalty;
        // The deviations above the mean weigh as much as those below it.
        for (spent, probability) in scenarios() {
            let above = self.program.column(Column::up_to(None));
            cost += &above * &(whole(2) * &risk_weight * probability);
            self.program.constrain(Some(whole(0)), above + mean.clone() - spent.clone(), None);
        }
        cost
    }

    fn finish(mut self) -> Option<Case> {
        let cost = self.cost();
        let Draft { dice, units, mut instance, mut program, decisions, waste, .. } = self;
        dice.shuffle_tables(&mut instance);
        program.objective(cost, false);
        program.objective(waste, false);
        program.plan(move |values| {
            let mut plan =
                json!({"production": [], "purchases": [], "shipments": [], "backlog": []});
            for (list, keys, quantity) in &decisions {
                add_row(
                    &mut plan,
                    list,
                    with(keys, json!({"quantity": float(&quantity.at(values))})),
                );
            }
            plan
        });
        let objectives = vec![
            Objective::minimise("cost", units.money()),
            Objective::minimise("waste", units.quantity()),
        ];
        is_in_range(&instance).then(|| Case::json(&instance, objectives, program))
    }
}
