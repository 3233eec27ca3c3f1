//! Up to seven pieces, in bins that some of them fill exactly or miss by a hair.

use serde_json::{Value, json};

use super::cells::{Cells, Limit};
use crate::case::{Case, Objective, Units};
use crate::dice::Dice;
use crate::number::{Exact, ratio, sum, ten_to, whole};
use crate::oracle::PlanList;

const MOST_PIECES: usize = 7;

struct BinType {
    capacity: Limit,
    cost: Exact,
    available: Limit,
}

/// A bin's type, and the item of each piece in it.
type Bin = (usize, Vec<usize>);

struct Model {
    weights: Vec<Exact>,
    /// The item of each piece.
    pieces: Vec<usize>,
    bin_types: Vec<BinType>,
}

pub(super) fn generate(dice: &mut Dice, units: Units) -> Option<Case> {
    let model = Model::random(dice);
    let instance = model.write(dice, units)?;
    let mut plans = PlanList::new(|bins: &Vec<Bin>| {
        let bin = |(bin_type, items): &Bin| {
            let items: Vec<String> = items.iter().map(|item| format!("I{item}")).collect();
            json!({"bin_type": format!("B{bin_type}"), "items": items})
        };
        json!({"bins": bins.iter().map(bin).collect::<Vec<_>>()})
    });
    let mut best = None;
    model.place(&model.pieces, &mut Vec::new(), &mut best);
    if let Some((cost, bins)) = best {
        plans.push(&[cost * units.money()], bins);
    }
    Some(Case::json(&instance, vec![Objective::minimise("cost", units.money())], plans))
}

impl Model {
    fn random(dice: &mut Dice) -> Self {
        let (wide_weights, wide_costs) = (dice.chance(0.1), dice.chance(0.25));
        let weights: Vec<Exact> =
            (0..dice.count(2, 5)).map(|_| dice.price(9, wide_weights)).collect();
        let copies = |item| vec![item; dice.pick(&[0, 1, 1, 1, 2, 2, 3])];
        let pieces: Vec<usize> = (0..weights.len()).flat_map(copies).take(MOST_PIECES).collect();
        let mut bin_types = Vec::new();
        for _ in 0..dice.count(1, 4) {
            let some = pieces.iter().filter(|_| dice.chance(0.45));
            let load = sum(some.map(|&item| weights[item].clone()));
            let capacity = match dice.count(0, 5) {
                0 => dice.amount(16),
                1 => weights.iter().max().expect("there are items").clone(),
                2 | 3 => load * (Exact::ONE - ten_to(dice.pick(&[-3, -5, -7]))),
                _ => load,
            };
            let (cost, count) = (dice.price(30, wide_costs), whole(dice.between(0, 6)));
            bin_types.push(BinType {
                capacity: Limit::or_huge(dice, capacity),
                cost: if dice.chance(0.07) { ten_to(9) + ratio(1, 2) } else { cost },
                available: Limit::or_none(dice, count),
            });
        }
        Model { weights, pieces, bin_types }
    }

    fn load(&self, items: &[usize]) -> Exact {
        sum(items.iter().map(|&item| self.weights[item].clone()))
    }

    fn write(&self, dice: &mut Dice, units: Units) -> Option<Value> {
        let (cells, total) = (Cells::default(), self.load(&self.pieces));
        let items = self.weights.iter().enumerate().map(|(item, weight)| {
            json!({
                "item": format!("I{item}"),
                "weight": cells.number(weight, &units.quantity()),
                "count": self.pieces.iter().filter(|&&piece| piece == item).count(),
            })
        });
        let bin_types = self.bin_types.iter().enumerate().map(|(position, bin_type)| {
            json!({
                "bin_type": format!("B{position}"),
                "capacity": cells.limit(&bin_type.capacity, &total, &units.quantity()),
                "cost": cells.number(&bin_type.cost, &units.money()),
                "available": cells.limit(&bin_type.available, &Exact::ONE, &Exact::ONE),
            })
        });
        let instance = json!({
            "format": 1, "model": "bin-packing",
            "items": items.collect::<Vec<_>>(), "bin_types": bin_types.collect::<Vec<_>>(),
        });
        cells.finish(dice, instance)
    }

    /// Tries every open bin and every new one for the next piece, and keeps the cheapest packing.
    fn place(&self, pieces: &[usize], bins: &mut Vec<Bin>, best: &mut Option<(Exact, Vec<Bin>)>) {
        let cost = sum(bins.iter().map(|bin| self.bin_types[bin.0].cost.clone()));
        let holds = |(position, items): &Bin| {
            let bin_type = &self.bin_types[*position];
            let used = bins.iter().filter(|bin| bin.0 == *position).count();
            bin_type.capacity.allows(&self.load(items)) && bin_type.available.allows(&used.into())
        };
        if best.as_ref().is_some_and(|(least, _)| *least <= cost) || !bins.iter().all(holds) {
            return;
        }
        let Some((&piece, rest)) = pieces.split_first() else {
            return *best = Some((cost, bins.clone()));
        };
        for bin in 0..bins.len() {
            bins[bin].1.push(piece);
            self.place(rest, bins, best);
            bins[bin].1.pop();
        }
        for bin_type in 0..self.bin_types.len() {
            bins.push((bin_type, vec![piece]));
            self.place(rest, bins, best);
            bins.pop();
        }
    }
}
