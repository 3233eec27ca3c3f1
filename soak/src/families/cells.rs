//! Writes the numbers of a model's tables in the units of a trial.

use std::cell::Cell;

use serde_json::Value;

use crate::dice::Dice;
use crate::number::{Exact, float, ten_to};

/// The exponent of the largest number that a table may hold.
const LARGEST: i32 = 12;

/// An upper limit, or one of the ways in which users write that there is none.
#[derive(Clone, Debug)]
pub(super) enum Limit {
    At(Exact),
    /// This power of ten, which no plan comes near.
    Huge(i32),
    Blank,
}

impl Limit {
    /// Mostly this value, and else a huge one.
    pub fn or_huge(dice: &mut Dice, value: Exact) -> Self {
        let huge = Limit::Huge(dice.pick(&[9, LARGEST]));
        if dice.chance(0.2) { huge } else { Limit::At(value) }
    }

    /// The same, but sometimes left blank.
    pub fn or_none(dice: &mut Dice, value: Exact) -> Self {
        let limit = Limit::or_huge(dice, value);
        if dice.chance(0.25) { Limit::Blank } else { limit }
    }

    pub fn allows(&self, value: &Exact) -> bool {
        !matches!(self, Limit::At(most) if value > most)
    }
}

/// Remembers whether every number so far could be written.
#[derive(Default)]
pub(super) struct Cells {
    overflowed: Cell<bool>,
}

impl Cells {
    pub fn number(&self, value: &Exact, unit: &Exact) -> Value {
        let value = value * unit;
        self.overflowed.set(self.overflowed.get() || value > ten_to(LARGEST));
        float(&value).into()
    }

    /// No plan needs more than `reach`, so a huge limit is raised until it is beyond that.
    pub fn limit(&self, limit: &Limit, reach: &Exact, unit: &Exact) -> Value {
        match limit {
            Limit::At(most) => self.number(most, unit),
            Limit::Huge(exponent) => self.number(&ten_to(*exponent).max(reach * unit), &Exact::ONE),
            Limit::Blank => Value::Null,
        }
    }

    /// The instance with its rows shuffled, unless it has a number that is too large.
    pub fn finish(self, dice: &mut Dice, mut instance: Value) -> Option<Value> {
        dice.shuffle_tables(&mut instance);
        (!self.overflowed.get()).then_some(instance)
    }
}

/// Whether every number in an instance is one that the product reads.
pub(super) fn is_in_range(value: &Value) -> bool {
    match value {
        Value::Array(rows) => rows.iter().all(is_in_range),
        Value::Object(fields) => fields.values().all(is_in_range),
        _ => value.as_f64().is_none_or(|number| number <= 10f64.powi(LARGEST)),
    }
}

/// Adds a row to a table, which is made if need be.
pub(super) fn add_row(document: &mut Value, table: &str, row: Value) {
    match &mut document[table] {
        Value::Array(rows) => rows.push(row),
        missing => *missing = Value::Array(vec![row]),
    }
}
