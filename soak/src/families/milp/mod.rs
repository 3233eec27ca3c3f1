//! A user's own MILP: whole, mixed or linear, built around a plan so that most have one.

mod file;

use serde_json::{Map, Value, json};

use crate::case::{Case, Objective, Units};
use crate::dice::Dice;
use crate::number::{Exact, abs, float, floor, ratio, sum, ten_to, whole};
use crate::oracle::{Column, Linear, Program};

/// A constraint, with a coefficient for each column.
struct Row {
    coefficients: Vec<Exact>,
    lower: Option<Exact>,
    upper: Option<Exact>,
}

struct Goal {
    coefficients: Vec<Exact>,
    constant: Exact,
    maximised: bool,
}

#[derive(Default)]
struct Model {
    columns: Vec<Column>,
    /// A value for each column, at or near which the rows are set.
    anchor: Vec<Exact>,
    rows: Vec<Row>,
    goals: Vec<Goal>,
}

/// What is unusual about a model. Each trait is rare enough that most models have one or two.
struct Style {
    whole_share: f64,
    /// The typical size of a column's value.
    magnitude: Exact,
    wide_costs: bool,
    wide_rows: bool,
    open_ended: bool,
}

pub(super) fn generate(dice: &mut Dice, units: Units) -> Option<Case> {
    let style = Style {
        whole_share: dice.pick(&[1.0, 1.0, 0.5, 0.5, 0.0]),
        magnitude: ten_to(dice.pick(&[0, 0, 0, 0, 0, 1, 3, 6])),
        wide_costs: dice.chance(0.25),
        wide_rows: dice.chance(0.2),
        open_ended: dice.chance(0.25),
    };
    let mut model = Model::default();
    for _ in 0..dice.count(1, 5) {
        model.add_column(dice, &style);
    }
    let switches = if dice.chance(0.3) { model.add_switches(dice) } else { Vec::new() };
    for _ in 0..dice.count(0, 3) {
        model.add_row(dice, &style);
    }
    for (column, switch) in switches {
        model.add_big_m(dice, column, switch);
    }
    for _ in 0..dice.pick(&[1, 2, 2, 2, 3]) {
        model.add_goal(dice, &style);
    }
    dice.shuffle(&mut model.rows);
    model.convert(units);
    if units != Units::PLAIN && !model.is_within_the_format() {
        return None;
    }
    let objective = |(position, goal): (usize, &Goal)| Objective {
        name: format!("f{position}"),
        maximised: goal.maximised,
        unit: units.money(),
    };
    Some(Case {
        file: "instance.mop",
        text: file::write(&model),
        objectives: model.goals.iter().enumerate().map(objective).collect(),
        oracle: Box::new(model.program()),
    })
}

fn signed(dice: &mut Dice, value: Exact, negative: f64) -> Exact {
    if dice.chance(negative) { -value } else { value }
}

impl Model {
    fn add_column(&mut self, dice: &mut Dice, style: &Style) {
        let is_whole = dice.chance(style.whole_share);
        let step = if dice.chance(0.75) { style.magnitude.clone() } else { Exact::ONE };
        let lower = whole(dice.pick(&[0, 0, 0, 0, 1, 2, -1, -3])) * &step;
        let width = if is_whole { whole(dice.between(0, 5)) } else { dice.amount(6) } * &step;
        let inside = &lower + &width * ratio(dice.between(0, 6), 6);
        let semi_continuous = dice.chance(0.12);
        let upper = Some(&lower + width);
        let mut column = Column { lower: Some(lower), upper, whole: is_whole, semi_continuous };
        if style.open_ended && !semi_continuous {
            column.upper = dice.pick(&[column.upper.clone(), None, Some(ten_to(9))]);
            column.lower = column.lower.filter(|_| dice.chance(0.85));
        }
        self.anchor.push(if is_whole { floor(&inside) } else { inside });
        self.columns.push(column);
    }

    /// Gives some columns a binary one, and returns the pairs.
    fn add_switches(&mut self, dice: &mut Dice) -> Vec<(usize, usize)> {
        let switched: Vec<usize> = (0..self.columns.len()).filter(|_| dice.chance(0.6)).collect();
        let add = |column| {
            self.columns.push(Column { whole: true, ..Column::up_to(Some(Exact::ONE)) });
            self.anchor.push(Exact::ONE);
            (column, self.columns.len() - 1)
        };
        switched.into_iter().map(add).collect()
    }

    /// The column is at most 0 unless its switch is on.
    fn add_big_m(&mut self, dice: &mut Dice, column: usize, switch: usize) {
        let mut coefficients = vec![Exact::ZERO; self.columns.len()];
        coefficients[column] = Exact::ONE;
        let big = ten_to(dice.pick(&[1, 4, 6, 7, 9, 12]));
        coefficients[switch] = -big.max(self.anchor[column].clone());
        // A program that works the side out may leave its rounding in place of the 0.
        let upper = if dice.chance(0.15) { ten_to(-14) } else { Exact::ZERO };
        self.rows.push(Row { coefficients, lower: None, upper: Some(upper) });
    }

    fn add_row(&mut self, dice: &mut Dice, style: &Style) {
        let scale = ten_to(if style.wide_rows { dice.pick(&[-3, 0, 0, 3]) } else { 0 });
        let mut coefficient = |_| {
            let size = dice.price(9, style.wide_rows) * &scale;
            if dice.chance(0.2) { Exact::ZERO } else { signed(dice, size, 0.3) }
        };
        let coefficients: Vec<Exact> = self.columns.iter().map(&mut coefficient).collect();
        let level =
            sum(coefficients.iter().zip(&self.anchor).map(|(factor, value)| factor * value));
        // A negative room shuts the anchor out, and often every plan.
        let mut room = || {
            let room = dice.amount(8) * &scale * &style.magnitude;
            room * whole(dice.pick(&[0, 0, 0, 1, 1, 1, 1, 1, -1]))
        };
        let (below, above) = (&level - room(), &level + room());
        let (lower, upper) = match dice.count(0, 7) {
            0..=2 => (Some(below), None),
            3..=5 => (None, Some(above)),
            6 => (Some(below.clone().min(above.clone())), Some(below.max(above))),
            _ => (Some(level.clone()), Some(level)),
        };
        self.rows.push(Row { coefficients, lower, upper });
    }

    fn add_goal(&mut self, dice: &mut Dice, style: &Style) {
        let negative = dice.pick(&[0.0, 0.3, 0.5]);
        let mut coefficient = |_| {
            let penalty = ten_to(if style.wide_costs && dice.chance(0.1) { 6 } else { 0 });
            let size = dice.price(20, style.wide_costs) * penalty;
            signed(dice, size, negative)
        };
        let coefficients = self.columns.iter().map(&mut coefficient).collect();
        let constant = dice.amount(100) * whole(dice.pick(&[0, 0, 0, 0, 1, -1, 10_000]));
        self.goals.push(Goal { coefficients, constant, maximised: dice.chance(0.35) });
    }

    /// The objectives are money. The real columns and the rows are quantities.
    fn convert(&mut self, units: Units) {
        let (money, quantity) = (units.money(), units.quantity());
        let scale = |bounds: [&mut Option<Exact>; 2]| {
            bounds.into_iter().flatten().for_each(|bound| *bound *= &quantity);
        };
        for column in self.columns.iter_mut().filter(|column| !column.whole) {
            scale([&mut column.lower, &mut column.upper]);
        }
        for row in &mut self.rows {
            scale([&mut row.lower, &mut row.upper]);
            let terms = row.coefficients.iter_mut().zip(&self.columns);
            terms.filter(|(_, column)| column.whole).for_each(|(factor, _)| *factor *= &quantity);
        }
        for goal in &mut self.goals {
            goal.constant *= &money;
            for (factor, column) in goal.coefficients.iter_mut().zip(&self.columns) {
                *factor *= if column.whole { money.clone() } else { &money / &quantity };
            }
        }
    }

    /// MPS takes 1e20 for infinity, and a coefficient must be under 1e30.
    fn is_within_the_format(&self) -> bool {
        let rows = self.rows.iter().flat_map(|row| &row.coefficients);
        let mut coefficients = rows.chain(self.goals.iter().flat_map(|goal| &goal.coefficients));
        let sides = self.rows.iter().flat_map(|row| [&row.lower, &row.upper]);
        let bounds = self.columns.iter().flat_map(|column| [&column.lower, &column.upper]);
        coefficients.all(|factor| abs(factor) < ten_to(29))
            && sides.chain(bounds).flatten().all(|bound| abs(bound) < ten_to(19))
    }

    fn program(&self) -> Program {
        let mut program = Program::default();
        let columns: Vec<Linear> =
            self.columns.iter().map(|column| program.column(column.clone())).collect();
        let form = |coefficients: &[Exact]| -> Linear {
            columns.iter().zip(coefficients).map(|(column, factor)| column * factor).sum()
        };
        for row in &self.rows {
            program.constrain(row.lower.clone(), form(&row.coefficients), row.upper.clone());
        }
        for goal in &self.goals {
            program
                .objective(form(&goal.coefficients) + goal.constant.clone().into(), goal.maximised);
        }
        program.plan(|values| {
            let named = values
                .iter()
                .enumerate()
                .map(|(column, value)| (format!("x{column}"), json!(float(value))));
            json!({"variables": named.collect::<Map<String, Value>>()})
        });
        program
    }
}
