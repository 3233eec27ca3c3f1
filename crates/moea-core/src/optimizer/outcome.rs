//! What a run reports, while it goes on and at its end.

use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::thinning::Thinning;
use crate::pareto::lexicographic;
use crate::population::Population;
use crate::volume::Purpose;
use crate::{Sense, Stop};

/// A point that a run found.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Solution {
    /// The value of each gene.
    pub genes: Vec<f64>,
    /// The objectives in their natural sign.
    pub objectives: Vec<f64>,
    /// The value of each declared constraint.
    pub constraints: Vec<f64>,
}

impl Solution {
    pub(super) fn of(points: &Population, member: usize, senses: &[Sense]) -> Self {
        let declared = points.constraints_of(member).split_last().map(|(_, declared)| declared);
        Solution {
            genes: points.genes_of(member).to_vec(),
            objectives: natural(points.objectives_of(member), senses),
            constraints: declared.unwrap_or_default().to_vec(),
        }
    }
}

fn natural(objectives: &[f64], senses: &[Sense]) -> Vec<f64> {
    objectives.iter().zip(senses).map(|(&value, sense)| sense.minimised(value)).collect()
}

/// The end of a run.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Outcome {
    /// Feasible, distinct and mutually non-dominated, from the best first objective to the worst.
    /// It is empty if nothing feasible was found.
    pub solutions: Vec<Solution>,
    /// The least violation of any point evaluated: 0 if there are solutions,
    /// and infinite if every evaluation gave a NaN or an infinite value, or left an objective unwritten.
    pub least_violation: f64,
    /// If nothing feasible was found, the point with the least violation, unless every evaluation failed.
    /// If it gave no objectives, they are the worst finite numbers.
    pub least_infeasible: Option<Solution>,
    /// The number of evaluations made.
    pub evaluations: u64,
    /// How many of them failed, or gave a value that cannot be used and no violation.
    pub failures: u64,
    /// The number of generations finished after the first, random population.
    pub generations: u64,
    /// Why the run stopped.
    pub stop: Stop,
    /// What the user should know: that the algorithm suits the problem badly, or why an evaluation failed.
    pub warnings: Vec<String>,
}

/// What an observer sees of a run.
pub struct Progress<'a> {
    /// The number of evaluations so far.
    pub evaluations: u64,
    /// The number of generations finished after the first, random population.
    pub generation: u64,
    /// The time since the run began.
    pub elapsed: Duration,
    pub(crate) found: Found<'a>,
}

impl Progress<'_> {
    /// The objectives, in their natural sign, of the solutions that the run would return now.
    /// They are worked out on each call.
    pub fn front(&self) -> Vec<Vec<f64>> {
        let Found { points, senses, .. } = self.found;
        self.found
            .members()
            .into_iter()
            .map(|member| natural(points.objectives_of(member), senses))
            .collect()
    }
}

/// The points that a run draws its solutions from.
pub(crate) struct Found<'a> {
    pub(super) points: &'a Population,
    pub(super) senses: &'a [Sense],
    pub(super) most: usize,
    pub(super) thinning: Thinning,
}

impl Found<'_> {
    fn members(&self) -> Vec<usize> {
        let mut members = self.points.front();
        if members.len() > self.most {
            members = self.thinning.choose(self.points, &members, self.most, Purpose::Answer);
        }
        members.sort_unstable_by(|&a, &b| {
            lexicographic(self.points.objectives_of(a), self.points.objectives_of(b))
        });
        members
    }

    pub(super) fn solutions(&self) -> Vec<Solution> {
        self.members()
            .into_iter()
            .map(|member| Solution::of(self.points, member, self.senses))
            .collect()
    }
}
