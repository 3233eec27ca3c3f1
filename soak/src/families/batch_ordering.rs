//! Up to three suppliers, with every mix of their batches.
//!
//! A mix's cost with no safety stock is exact. The safety factor is real and the shortage has the
//! [normal loss](super::normal), so the factors that lie in a region are found by bisection.

use serde_json::{Value, json};

use super::cells::{Cells, Limit};
use super::normal;
use super::tuples::tuples;
use crate::case::{Case, Objective, Units};
use crate::dice::Dice;
use crate::number::{Exact, float, floor, sum, whole};
use crate::oracle::{Answer, HalfSpace, Oracle, Witness, dot};

/// The annual demand is at most this many of the smallest batches.
const MOST_BATCHES: i64 = 9;

struct Supplier {
    batch_size: Exact,
    unit_price: Exact,
    order_cost: Exact,
    transport_cost: Exact,
    max_batches: Limit,
}

struct Model {
    demand: Exact,
    deviation: Exact,
    holding_cost: Exact,
    max_batches: Limit,
    max_safety_factor: Limit,
    /// Given for the reading `as-published`.
    mean: Option<Exact>,
    suppliers: Vec<Supplier>,
}

/// The batches of each supplier in an order.
struct Mix {
    batches: Vec<usize>,
    base_cost: f64,
    /// The shortage for each unit of the normal loss.
    exposure: f64,
}

/// Each mix traces a curve as the safety factor grows.
struct Curves {
    mixes: Vec<Mix>,
    safety_cost: f64,
    max_safety_factor: f64,
    /// The mean and the deviation against which the safety factor is taken.
    reading: (f64, f64),
}

pub(super) fn generate(dice: &mut Dice, units: Units) -> Option<Case> {
    let model = Model::random(dice);
    // Batches are whole, and the published reading takes the safety factor for a quantity.
    if units.quantity < 0 || (units.quantity > 0 && model.mean.is_some()) {
        return None;
    }
    let objectives = vec![
        Objective::minimise("cost", units.money()),
        Objective::minimise("shortage", units.quantity()),
    ];
    Some(Case::json(&model.write(dice, units)?, objectives, model.curves(units)))
}

impl Model {
    fn random(dice: &mut Dice) -> Self {
        let (wide, smallest) = (dice.chance(0.25), dice.pick(&[1, 1, 2, 7, 50]));
        let supplier = |dice: &mut Dice| {
            let most = whole(dice.between(0, 6));
            Supplier {
                batch_size: whole(dice.between(smallest, 3 * smallest)),
                unit_price: dice.price(9, wide),
                order_cost: dice.price(40, wide),
                transport_cost: dice.price(20, wide),
                max_batches: Limit::or_none(dice, most),
            }
        };
        let suppliers = (0..dice.count(1, 3)).map(|_| supplier(dice)).collect();
        let (batches, factor) =
            (whole(dice.pick(&[0, 1, 2, 2, 3, 3, 4, 5, 6, 7, 8, 9])), dice.price(6, false));
        let mean = Some(dice.price(5, false)).filter(|_| dice.chance(0.2));
        Model {
            demand: (dice.amount(MOST_BATCHES - 2) + whole(2)) * whole(smallest),
            deviation: if mean.is_some() { dice.amount(4) } else { dice.price(6, wide) },
            holding_cost: dice.price(30, wide),
            max_batches: Limit::or_huge(dice, batches),
            max_safety_factor: Limit::or_none(dice, factor),
            mean,
            suppliers,
        }
    }

    fn write(&self, dice: &mut Dice, units: Units) -> Option<Value> {
        let (cells, money, quantity) = (Cells::default(), units.money(), units.quantity());
        let (price, plain) = (&money / &quantity, Exact::ONE);
        let suppliers = self.suppliers.iter().enumerate().map(|(position, supplier)| {
            json!({
                "supplier": format!("S{position}"),
                "batch_size": cells.number(&supplier.batch_size, &quantity),
                "unit_price": cells.number(&supplier.unit_price, &price),
                "order_cost": cells.number(&supplier.order_cost, &money),
                "transport_cost": cells.number(&supplier.transport_cost, &money),
                "max_batches": cells.limit(&supplier.max_batches, &plain, &plain),
            })
        });
        let instance = json!({
            "format": 1, "model": "batch-ordering",
            "annual_demand": cells.number(&self.demand, &quantity),
            "lead_time_demand_sd": cells.number(&self.deviation, &quantity),
            "holding_cost": cells.number(&self.holding_cost, &price),
            "max_batches": cells.limit(&self.max_batches, &plain, &plain),
            "max_safety_factor": cells.limit(&self.max_safety_factor, &plain, &plain),
            "reading": self.mean.as_ref().map(|_| "as-published"),
            "lead_time_demand_mean": self.mean.as_ref().map(float),
            "suppliers": suppliers.collect::<Vec<_>>(),
        });
        cells.finish(dice, instance)
    }

    fn curves(&self, units: Units) -> Curves {
        let counts = |supplier: &Supplier| {
            float(&floor(&(&self.demand / &supplier.batch_size))) as usize + 1
        };
        let mixes = tuples(self.suppliers.iter().map(counts).collect());
        Curves {
            mixes: mixes.filter_map(|batches| self.mix(batches, units)).collect(),
            safety_cost: float(&(&self.holding_cost * &self.deviation * units.money())),
            max_safety_factor: match (&self.max_safety_factor, &self.mean) {
                (Limit::At(most), _) => float(most),
                (Limit::Huge(exponent), _) => 10f64.powi(*exponent),
                (Limit::Blank, Some(_)) => float(&(&self.demand / &self.deviation)),
                (Limit::Blank, None) => 4.0,
            },
            reading: (self.mean.as_ref())
                .map_or((0.0, 1.0), |mean| (float(mean), float(&self.deviation))),
        }
    }

    fn mix(&self, batches: Vec<usize>, units: Units) -> Option<Mix> {
        let orders = || self.suppliers.iter().zip(batches.iter().map(|&count| Exact::from(count)));
        let quantity = sum(orders().map(|(supplier, count)| count * &supplier.batch_size));
        let is_allowed = Exact::ZERO < quantity
            && quantity <= self.demand
            && self.max_batches.allows(&sum(orders().map(|(_, count)| count)))
            && orders().all(|(supplier, count)| supplier.max_batches.allows(&count));
        if !is_allowed {
            return None;
        }
        let bill = sum(orders().map(|(supplier, count)| {
            let goods = &supplier.unit_price * &supplier.batch_size;
            count * (&supplier.order_cost + goods + &supplier.transport_cost)
        }));
        let cycles = &self.demand / &quantity;
        let base_cost = &self.holding_cost * quantity / whole(2) + &cycles * bill;
        Some(Mix {
            base_cost: float(&(base_cost * units.money())),
            exposure: float(&(cycles * &self.deviation * units.quantity())),
            batches,
        })
    }
}

impl Curves {
    fn values(&self, mix: &Mix, factor: f64) -> [f64; 2] {
        let (mean, deviation) = self.reading;
        let shortage = mix.exposure * normal::loss((factor - mean) / deviation);
        [mix.base_cost + self.safety_cost * factor, shortage]
    }

    /// Safety factors across the range in which a mix keeps the sides on cost and on shortage.
    fn factors(&self, mix: &Mix, region: &[HalfSpace]) -> impl Iterator<Item = f64> {
        let keeps = |objective: usize, factor: f64| {
            let mut sides = region.iter().filter(|side| side.weights[1 - objective] == 0.0);
            sides.all(|side| dot(&side.weights, &self.values(mix, factor)) <= side.most)
        };
        let low = normal::least(0.0, self.max_safety_factor, |factor| keeps(1, factor));
        let high = -normal::least(-self.max_safety_factor, 0.0, |factor| keeps(0, -factor));
        // Beyond eight more deviations, the shortage no longer counts in any sum.
        let reach = (high - low).min(8.0 * self.reading.1 + self.reading.0);
        (0..=8).map(move |step| low + reach * f64::from(step) / 8.0).filter(move |&k| k >= low)
    }
}

impl Oracle for Curves {
    fn minimise(&self, weights: &[f64], region: &[HalfSpace]) -> Answer {
        let points = self.mixes.iter().flat_map(|mix| {
            self.factors(mix, region).map(move |factor| (mix, factor, self.values(mix, factor)))
        });
        let best = points
            .filter(|(.., values)| {
                region.iter().all(|side| dot(&side.weights, values) <= side.most)
            })
            .min_by(|a, b| dot(weights, &a.2).total_cmp(&dot(weights, &b.2)));
        let witness = best.map(|(mix, factor, values)| {
            let order =
                |(supplier, count)| json!({"supplier": format!("S{supplier}"), "batches": count});
            let orders: Vec<Value> = mix.batches.iter().enumerate().map(order).collect();
            let plan = json!({"orders": orders, "safety_factor": factor});
            Witness { plan, objectives: values.into(), sizes: values.into() }
        });
        Answer { witness, ..Answer::default() }
    }

    /// A shortage can be as small as a float, and loses its digits near that end.
    fn grain(&self, _: usize) -> f64 {
        1e-280
    }
}
