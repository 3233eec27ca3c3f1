//! What a trial can turn up.

use std::fmt;

use serde_json::Value;

/// The kinds of finding.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    /// A plan refutes the status `infeasible`.
    FalseInfeasible,
    /// The status is `unbounded`, and no objective is.
    FalseUnbounded,
    /// A plan beats a solution by more than its gap.
    FalseGap,
    /// A plan is beyond one of the `bounds`, or dominates a point of the `relaxation`.
    FalseBound,
    /// A plan is missing from a front that is `complete`.
    FalseComplete,
    /// A plan is beyond the `segments`.
    FalseSegments,
    /// The result contradicts itself or the request.
    Inconsistent,
    /// A returned plan fails `moea check`.
    BadPlan,
    /// The evaluator refuses or misvalues a plan that keeps every constraint exactly.
    Evaluator,
    /// A panic, a signal, or no result.
    Crash,
    /// Valid input was refused.
    Refused,
    /// A time limit was missed by more than a tenth.
    Overrun,
    /// The status or a value changes with the units.
    Units,
    /// No fault: the solve proved less than was asked for, though time was left.
    NoClaim,
    /// No fault: the status changes with the units, because in one of them a search gave up and said why.
    GaveUpInOneUnit,
    /// No fault: the solve had no time limit, and was stopped.
    Slow,
    /// No fault: the oracle gave a search up, so a claim is unchecked.
    Unchecked,
}

impl Kind {
    /// Whether the test fails on it.
    pub fn is_fault(self) -> bool {
        !matches!(self, Kind::NoClaim | Kind::GaveUpInOneUnit | Kind::Slow | Kind::Unchecked)
    }
}

/// Something that is wrong, or weak, in a solve.
#[derive(Clone, Debug)]
pub struct Finding {
    /// Its kind.
    pub kind: Kind,
    /// What happened, with the figures.
    pub reason: String,
    /// The plan that shows it.
    pub witness: Option<Value>,
}

impl Finding {
    /// A finding with no witness.
    pub fn new(kind: Kind, reason: impl Into<String>) -> Self {
        Finding { kind, reason: reason.into(), witness: None }
    }

    /// The same, shown by this plan.
    pub fn shown_by(self, plan: &Value) -> Self {
        Finding { witness: Some(plan.clone()), ..self }
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}: {}", self.kind, self.reason)
    }
}
