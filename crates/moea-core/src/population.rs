//! Points in flat storage.

use serde::{Deserialize, Serialize};

use crate::pareto::{Relation, non_dominated, relation};

/// How good a member is among the others: a lower rank wins, and then more room.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Standing {
    /// The member's front, or any other number of which less is better.
    pub rank: u64,
    /// How far the member is from its neighbours.
    pub room: f64,
}

impl Standing {
    /// The standing of a member that is not to survive.
    pub const LAST: Standing = Standing { rank: u64::MAX, room: 0.0 };

    /// Whether this standing is the better one.
    #[inline]
    pub fn beats(self, other: Standing) -> bool {
        (self.rank < other.rank) | ((self.rank == other.rank) & (self.room > other.room))
    }

    /// Makes all but the `size` best stand last. If all do, the first ones are spared, since a run needs parents.
    pub(crate) fn cut(standings: &mut [Standing], size: usize) {
        match standings.iter().filter(|&&it| it != Standing::LAST).count() {
            0 => standings.iter_mut().take(size).for_each(|it| *it = Standing::default()),
            count if count > size => {
                let mut order: Vec<usize> = (0..standings.len()).collect();
                order.sort_by(|&a, &b| standings[a].compare(standings[b]));
                order[size..].iter().for_each(|&member| standings[member] = Standing::LAST);
            }
            _ => {}
        }
    }

    /// Orders the better standing first.
    pub(crate) fn compare(self, other: Standing) -> std::cmp::Ordering {
        self.rank.cmp(&other.rank).then(other.room.total_cmp(&self.room))
    }
}

/// What an evaluation said of a point.
#[derive(Clone, Copy)]
pub(crate) struct Score<'a> {
    /// Minimised and finite.
    pub objectives: &'a [f64],
    pub violation: f64,
}

impl Score<'_> {
    /// Constrained dominance (Deb and others, 2002): the smaller violation wins, and objectives count between feasible points only.
    #[inline]
    pub fn against(self, other: Score) -> Relation {
        if self.violation == 0.0 && other.violation == 0.0 {
            relation(self.objectives, other.objectives)
        } else {
            relation(&[self.violation], &[other.violation])
        }
    }
}

/// The members of a run, numbered from 0.
#[derive(Clone, Serialize, Deserialize)]
pub struct Population {
    pub(crate) gene_count: usize,
    pub(crate) dimension: usize,
    /// The values in a row of `constraints`.
    pub(crate) constraint_count: usize,
    pub(crate) genes: Vec<f64>,
    pub(crate) objectives: Vec<f64>,
    /// The declared constraints' values, and if there are any, the violation of the other constraints.
    pub(crate) constraints: Vec<f64>,
    /// As the search counts them. A candidate that awaits its evaluation has an infinite one.
    pub(crate) violations: Vec<f64>,
    /// The violations before any is forgiven.
    pub(crate) strict_violations: Vec<f64>,
    /// The greatest violation that is forgiven.
    pub(crate) tolerance: f64,
    pub(crate) standings: Vec<Standing>,
}

impl Population {
    pub(crate) fn new(gene_count: usize, dimension: usize) -> Self {
        let (genes, objectives, constraints, violations, strict_violations, standings) =
            Default::default();
        Population {
            gene_count,
            dimension,
            constraint_count: 0,
            genes,
            objectives,
            constraints,
            violations,
            strict_violations,
            tolerance: 0.0,
            standings,
        }
    }

    /// No members, in rows of the same shape.
    pub(crate) fn empty_like(&self) -> Self {
        Population {
            constraint_count: self.constraint_count,
            ..Self::new(self.gene_count, self.dimension)
        }
    }

    /// The number of members.
    #[inline]
    pub fn len(&self) -> usize {
        self.violations.len()
    }

    /// Whether there are no members.
    pub fn is_empty(&self) -> bool {
        self.violations.is_empty()
    }

    /// A member's genes.
    #[inline]
    pub fn genes_of(&self, member: usize) -> &[f64] {
        &self.genes[member * self.gene_count..][..self.gene_count]
    }

    /// A member's objectives, each turned so that less is better. All are `f64::MAX` if it has none.
    #[inline]
    pub fn objectives_of(&self, member: usize) -> &[f64] {
        &self.objectives[member * self.dimension..][..self.dimension]
    }

    /// A member's violation as the search counts it: 0 if it is feasible, and never NaN.
    pub fn violation_of(&self, member: usize) -> f64 {
        self.violations[member]
    }

    /// The standing that the last survival gave a parent.
    pub fn standing_of(&self, member: usize) -> Standing {
        self.standings[member]
    }

    #[inline]
    pub(crate) fn constraints_of(&self, member: usize) -> &[f64] {
        &self.constraints[member * self.constraint_count..][..self.constraint_count]
    }

    #[inline]
    pub(crate) fn score(&self, member: usize) -> Score<'_> {
        Score { objectives: self.objectives_of(member), violation: self.violations[member] }
    }

    pub(crate) fn push_candidate(&mut self, genes: &[f64]) {
        self.genes.extend_from_slice(genes);
        self.objectives.resize(self.objectives.len() + self.dimension, 0.0);
        if self.constraint_count > 0 {
            self.constraints.resize(self.constraints.len() + self.constraint_count, 0.0);
        }
        self.violations.push(f64::INFINITY);
        self.strict_violations.push(f64::INFINITY);
        self.standings.push(Standing::default());
    }

    /// Copies a member of `source` over the member `to`, or to the end if `to` is the length.
    pub(crate) fn copy_from(&mut self, to: usize, source: &Population, member: usize) {
        if to == self.len() {
            self.push_candidate(source.genes_of(member));
        } else {
            write_row(&mut self.genes, to, source.genes_of(member));
        }
        write_row(&mut self.objectives, to, source.objectives_of(member));
        write_row(&mut self.constraints, to, source.constraints_of(member));
        self.violations[to] = source.violations[member];
        self.strict_violations[to] = source.strict_violations[member];
    }

    /// Copies one member over another.
    pub(crate) fn overwrite(&mut self, to: usize, from: usize) {
        for (rows, width) in [
            (&mut self.genes, self.gene_count),
            (&mut self.objectives, self.dimension),
            (&mut self.constraints, self.constraint_count),
        ] {
            if width > 0 {
                rows.copy_within(from * width..(from + 1) * width, to * width);
            }
        }
        self.violations[to] = self.violations[from];
        self.strict_violations[to] = self.strict_violations[from];
        self.standings[to] = self.standings[from];
    }

    /// Counts each member as feasible that has objectives and a violation of at most `tolerance`.
    pub(crate) fn forgive(&mut self, tolerance: f64) {
        self.tolerance = tolerance;
        for member in 0..self.len() {
            let strict = self.strict_violations[member];
            let is_forgiven = strict <= tolerance && self.has_objectives(member);
            self.violations[member] = if is_forgiven { 0.0 } else { strict };
        }
    }

    pub(crate) fn has_objectives(&self, member: usize) -> bool {
        self.objectives_of(member)[0] < f64::MAX
    }

    /// Turns a member's violation into a charge on each objective.
    pub(crate) fn penalise(&mut self, member: usize, penalty: f64) {
        self.strict_violations[member] = 0.0;
        let charge = penalty * std::mem::take(&mut self.violations[member]);
        for value in &mut self.objectives[member * self.dimension..][..self.dimension] {
            *value = (*value + charge).min(f64::MAX);
        }
    }

    pub(crate) fn truncate(&mut self, len: usize) {
        self.genes.truncate(len * self.gene_count);
        self.objectives.truncate(len * self.dimension);
        self.constraints.truncate(len * self.constraint_count);
        self.violations.truncate(len);
        self.strict_violations.truncate(len);
        self.standings.truncate(len);
    }

    /// Drops the members that are not marked. The last members fill the holes, so that few rows are copied.
    pub(crate) fn retain(&mut self, kept: &[bool]) {
        let (mut hole, mut end) = (0, self.len());
        while hole < end {
            if kept[hole] {
                hole += 1;
                continue;
            }
            end -= 1;
            if kept[end] {
                self.overwrite(hole, end);
                hole += 1;
            }
        }
        self.truncate(end);
    }

    /// Gives each member its standing, and drops those that stand last.
    pub(crate) fn keep_standing(&mut self, standings: &[Standing]) {
        self.standings.copy_from_slice(standings);
        self.retain(&standings.iter().map(|&it| it != Standing::LAST).collect::<Vec<_>>());
    }

    /// The objectives of some members, as rows.
    pub(crate) fn gather(&self, members: &[usize], points: &mut Vec<f64>) {
        points.resize(members.len() * self.dimension, 0.0);
        for (point, &member) in points.chunks_exact_mut(self.dimension).zip(members) {
            point.copy_from_slice(self.objectives_of(member));
        }
    }

    /// The feasible, distinct, non-dominated members.
    pub(crate) fn front(&self) -> Vec<usize> {
        let feasible: Vec<usize> =
            (0..self.len()).filter(|&member| self.violations[member] == 0.0).collect();
        let mut points = Vec::new();
        self.gather(&feasible, &mut points);
        non_dominated(&points, self.dimension).into_iter().map(|index| feasible[index]).collect()
    }
}

#[inline]
pub(crate) fn write_row(rows: &mut [f64], row: usize, values: &[f64]) {
    if !values.is_empty() {
        rows[row * values.len()..][..values.len()].copy_from_slice(values);
    }
}
