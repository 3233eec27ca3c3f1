//! An evaluator's verdict on a plan.

use std::fmt;

use crate::tables::Names;
use crate::text::{figure, quoted};

/// A constraint holds if it is off by at most this times max(1, |right side|).
pub(crate) const TOLERANCE: f64 = 1e-6;

/// A constraint that a plan breaks.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Violation {
    /// The family of constraints, such as `storage`.
    pub constraint: String,
    /// Where it is broken, and by how much.
    pub detail: String,
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.constraint, self.detail)
    }
}

/// What a plan achieves, and which constraints it breaks.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Evaluation {
    /// Every objective of the model, in its order and natural sign.
    pub objectives: Vec<f64>,
    /// The named parts of the objectives, and other figures that explain them.
    pub breakdown: Vec<(String, f64)>,
    /// Empty for a feasible plan.
    pub violations: Vec<Violation>,
}

/// In the checks, `subject` names the value, as in "the stock of P1 at W2 in period 3".
/// It is called only for a violation. A value that is not a number fails every check.
impl Evaluation {
    /// Whether the plan keeps every constraint.
    pub fn is_feasible(&self) -> bool {
        self.violations.is_empty()
    }

    pub(crate) fn add_part(&mut self, name: impl Into<String>, value: f64) {
        self.breakdown.push((name.into(), value));
    }

    pub(crate) fn violate(&mut self, constraint: &str, detail: String) {
        self.violations.push(Violation { constraint: constraint.into(), detail });
    }

    pub(crate) fn at_most(
        &mut self,
        constraint: &str,
        value: f64,
        limit: f64,
        subject: impl FnOnce() -> String,
    ) {
        self.at_most_with_slack(constraint, value, limit, slack(limit), subject);
    }

    /// For a limit whose rounding error the model knows better than the usual tolerance does.
    pub(crate) fn at_most_with_slack(
        &mut self,
        constraint: &str,
        value: f64,
        limit: f64,
        slack: f64,
        subject: impl FnOnce() -> String,
    ) {
        let holds = value <= limit + slack;
        if !holds {
            self.compare(constraint, subject(), value, "at most", limit);
        }
    }

    /// For a whole number, which a tolerance in proportion would let pass a large limit by whole units.
    pub(crate) fn count_at_most(
        &mut self,
        constraint: &str,
        count: f64,
        limit: f64,
        subject: impl FnOnce() -> String,
    ) {
        let holds = count.round() <= whole_within(limit);
        if !holds {
            self.compare(constraint, subject(), count, "at most", limit);
        }
    }

    pub(crate) fn at_least(
        &mut self,
        constraint: &str,
        value: f64,
        limit: f64,
        subject: impl FnOnce() -> String,
    ) {
        let holds = value >= limit - slack(limit);
        if !holds {
            self.compare(constraint, subject(), value, "at least", limit);
        }
    }

    pub(crate) fn equal(
        &mut self,
        constraint: &str,
        value: f64,
        target: f64,
        subject: impl FnOnce() -> String,
    ) {
        let holds = (value - target).abs() <= slack(target);
        if !holds {
            self.compare(constraint, subject(), value, "exactly", target);
        }
    }

    /// Checks the constraint `whole_number`.
    pub(crate) fn whole(&mut self, value: f64, subject: impl FnOnce() -> String) {
        let holds = (value - value.round()).abs() <= TOLERANCE;
        if !holds {
            self.violate("whole_number", format!("{} is {value}, and must be whole", subject()));
        }
    }

    /// The position of a name that a plan uses. An unknown one breaks `known_name`.
    pub(crate) fn index(&mut self, names: &Names, name: &str) -> Option<usize> {
        let found = names.index(name);
        if found.is_none() {
            // Suggestions are slow, and after the first few they no longer help.
            let detail = if self.violations.len() < 100 {
                names.unknown(name)
            } else {
                format!("unknown name {}", quoted(name))
            };
            self.violate("known_name", detail);
        }
        found
    }

    /// The position, from 0, of a period that a plan counts from 1. One out of range breaks `period`.
    pub(crate) fn period(&mut self, period: usize, periods: usize) -> Option<usize> {
        if (1..=periods).contains(&period) {
            return Some(period - 1);
        }
        self.violate("period", format!("period {period} is not between 1 and {periods}"));
        None
    }

    fn compare(
        &mut self,
        constraint: &str,
        subject: String,
        value: f64,
        relation: &str,
        limit: f64,
    ) {
        let [value, limit] = match [value, limit].map(figure) {
            [one, other] if one == other => [value, limit].map(|number| number.to_string()),
            figures => figures,
        };
        self.violate(constraint, format!("{subject} is {value}, and must be {relation} {limit}"));
    }
}

/// The largest whole number that keeps a limit.
pub(crate) fn whole_within(limit: f64) -> f64 {
    (limit + TOLERANCE).floor()
}

fn slack(right_side: f64) -> f64 {
    if right_side.is_finite() { TOLERANCE * right_side.abs().max(1.0) } else { 0.0 }
}
