//! What a family of instances provides.

use serde_json::Value;

use crate::dice::Dice;
use crate::number::{Exact, ten_to};
use crate::oracle::Oracle;

/// A kind of instance.
pub struct Family {
    /// The name that `--family` takes.
    pub name: &'static str,
    /// Makes an instance. The same dice must give the same instance in all units, so no throw may
    /// depend on them. `None` where the instance cannot be written in these units, which is never
    /// so for [`Units::PLAIN`].
    pub generate: fn(&mut Dice, Units) -> Option<Case>,
    /// How many seeds the quick slice tries.
    pub slice: u64,
}

/// The powers of ten by which an instance's numbers are multiplied.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Units {
    /// The exponent for every total of money.
    pub money: i32,
    /// The exponent for every quantity.
    pub quantity: i32,
}

impl Units {
    /// The numbers as they are drawn.
    pub const PLAIN: Units = Units { money: 0, quantity: 0 };

    /// The factor for money.
    pub fn money(self) -> Exact {
        ten_to(self.money)
    }

    /// The factor for quantities.
    pub fn quantity(self) -> Exact {
        ten_to(self.quantity)
    }
}

/// An objective of a model.
#[derive(Clone, Debug)]
pub struct Objective {
    /// Its name on the command line and in results.
    pub name: String,
    /// Whether more is better.
    pub maximised: bool,
    /// The factor by which the case's [`Units`] multiply its values.
    pub unit: Exact,
}

impl Objective {
    /// An objective of which less is better.
    pub fn minimise(name: &str, unit: Exact) -> Self {
        Objective { name: name.into(), maximised: false, unit }
    }

    /// An objective of which more is better.
    pub fn maximise(name: &str, unit: Exact) -> Self {
        Objective { name: name.into(), maximised: true, unit }
    }

    /// 1 or -1: the factor that makes less better.
    pub fn sign(&self) -> f64 {
        if self.maximised { -1.0 } else { 1.0 }
    }
}

/// A valid instance, and the truth about it.
pub struct Case {
    /// The name of the instance's file.
    pub file: &'static str,
    /// The file's content.
    pub text: String,
    /// All of the model's objectives, in the order of the oracle's values.
    pub objectives: Vec<Objective>,
    /// The instance's plans.
    pub oracle: Box<dyn Oracle>,
}

impl Case {
    /// A case of a built-in model.
    pub fn json(
        instance: &Value,
        objectives: Vec<Objective>,
        oracle: impl Oracle + 'static,
    ) -> Self {
        let text = format!("{instance:#}\n");
        Case { file: "instance.json", text, objectives, oracle: Box::new(oracle) }
    }
}
