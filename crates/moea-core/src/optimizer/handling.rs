//! How violations count in the search.

use serde::{Deserialize, Serialize};

use super::scoring::excesses;
use super::tally::Tally;
use crate::parameters::Constraints;
use crate::population::Population;
use crate::{Constraint, Parameters};

crate::constants! {
    const SETTINGS: Settings {
        /// The share of the budget at which no violation is forgiven any more, and the power by which it falls.
        forgiving_share: f64 = 0.5,
        forgiving_power: i32 = 5,
        /// Until a point is feasible, the budget counts as at most this many generations, so that a long run that is
        /// stopped early has something to return.
        patience: f64 = 250.0,
        /// The share of the first population whose violation is forgiven at the start.
        forgiven_members: f64 = 0.05,
    }
}

#[derive(Default, Serialize, Deserialize)]
pub(super) struct Handling {
    /// The unit of each declared constraint, and of the other violation: its mean excess among the candidates of the
    /// first round in which any has one, and 0 until then.
    units: Vec<f64>,
    /// The violation that is forgiven at the start.
    first_tolerance: Option<f64>,
}

impl Handling {
    /// Readies the members for the survival.
    pub fn apply(&mut self, parameters: &Parameters, tally: &mut Tally, spent: f64) {
        let Tally {
            shape, population: members, parents: first, generation, least_violation, ..
        } = tally;
        let is_missed = |member: &usize| {
            members.violations[*member] > 0.0 && members.violations[*member].is_finite()
        };
        let infeasible: Vec<usize> = (*first..members.len()).filter(is_missed).collect();
        if parameters.constraints == Constraints::Penalty {
            // A point with no objectives keeps its violation, which is all that tells it from others of its kind.
            for member in infeasible {
                if members.has_objectives(member) {
                    members.penalise(member, parameters.penalty);
                }
            }
            return;
        }
        if !shape.constraints.is_empty() {
            self.equalise(&shape.constraints, members, &infeasible);
        }
        if parameters.constraints == Constraints::Epsilon {
            let first = *self.first_tolerance.get_or_insert_with(|| low_violation(members));
            let hurried =
                if *least_violation > 0.0 { *generation as f64 / SETTINGS.patience } else { 0.0 };
            let left = (1.0 - spent.max(hurried) / SETTINGS.forgiving_share).max(0.0);
            members.forgive(first * left.powi(SETTINGS.forgiving_power));
        }
    }

    /// Measures each excess of these members in its constraint's own unit.
    fn equalise(
        &mut self,
        constraints: &[Constraint],
        members: &mut Population,
        infeasible: &[usize],
    ) {
        let width = members.constraint_count;
        let mut table = Vec::with_capacity(infeasible.len() * width);
        for row in infeasible.iter().map(|&member| members.constraints_of(member)) {
            table.extend(excesses(constraints, row).chain([row[width - 1]]));
        }
        self.units.resize(width, 0.0);
        for (column, unit) in self.units.iter_mut().enumerate().filter(|(_, unit)| **unit == 0.0) {
            let missed = table.iter().skip(column).step_by(width).filter(|&&excess| excess > 0.0);
            let count = missed.clone().count() as f64;
            *unit = missed.fold(0.0, |mean, excess| mean + excess / count);
        }
        for (&member, row) in infeasible.iter().zip(table.chunks_exact(width)) {
            let shares = row.iter().zip(&self.units).filter(|(excess, _)| **excess > 0.0);
            let total = shares
                .map(|(excess, unit)| excess / unit)
                .sum::<f64>()
                .clamp(f64::MIN_POSITIVE, f64::MAX);
            (members.violations[member], members.strict_violations[member]) = (total, total);
        }
    }
}

fn low_violation(members: &Population) -> f64 {
    let mut violations: Vec<f64> =
        members.violations.iter().copied().filter(|it| it.is_finite()).collect();
    violations.sort_unstable_by(f64::total_cmp);
    violations
        .get((violations.len() as f64 * SETTINGS.forgiven_members) as usize)
        .copied()
        .unwrap_or(0.0)
}
