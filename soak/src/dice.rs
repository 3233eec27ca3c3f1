//! Seeded random choices.

use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde_json::Value;

use crate::number::{Exact, ratio, ten_to, whole};

/// The source of every random choice of a trial.
#[derive(Clone)]
pub struct Dice(Xoshiro256PlusPlus);

impl Dice {
    /// The same seed gives the same choices.
    pub fn new(seed: u64) -> Self {
        Dice(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    /// Dice of their own, so that their number of throws does not change later choices.
    pub fn fork(&mut self) -> Self {
        Dice::new(self.0.random())
    }

    /// True with this probability.
    pub fn chance(&mut self, probability: f64) -> bool {
        self.0.random_bool(probability)
    }

    /// A whole number from `low` to `high`, both included.
    pub fn between(&mut self, low: i64, high: i64) -> i64 {
        self.0.random_range(low..=high)
    }

    /// A count from `low` to `high`, both included.
    pub fn count(&mut self, low: usize, high: usize) -> usize {
        self.0.random_range(low..=high)
    }

    /// One of the choices.
    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.count(0, choices.len() - 1)].clone()
    }

    /// Puts the items in a random order.
    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        items.shuffle(&mut self.0);
    }

    /// Shuffles the rows of each table of a JSON instance.
    pub fn shuffle_tables(&mut self, instance: &mut Value) {
        let fields = instance.as_object_mut().expect("an instance is an object").values_mut();
        for rows in fields.filter_map(Value::as_array_mut) {
            self.shuffle(rows);
        }
    }

    /// A positive number up to `high`: mostly whole, and else in thirds, sevenths or decimals.
    pub fn amount(&mut self, high: i64) -> Exact {
        let denominator = self.pick(&[1, 1, 1, 1, 1, 3, 3, 7, 10, 100]);
        ratio(self.between(1, high * denominator), denominator)
    }

    /// An [amount](Self::amount) that is sometimes 0, and with `wide` often of another magnitude.
    pub fn price(&mut self, high: i64, wide: bool) -> Exact {
        if self.chance(0.12) {
            return whole(0);
        }
        let exponent = if wide { self.pick(&[-3, -2, 0, 0, 0, 3, 6]) } else { 0 };
        self.amount(high) * ten_to(exponent)
    }
}
