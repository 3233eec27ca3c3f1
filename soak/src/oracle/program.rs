//! Implicit enumeration of a mixed-integer programme: branch and bound in exact arithmetic.

use std::collections::VecDeque;

use serde_json::Value;

use super::simplex::{Range, Simplex};
use super::{Answer, HalfSpace, Linear, Oracle, Witness, least_size};
use crate::number::{Exact, exact, float, floor};

/// Whole columns with wide ranges can need any number of nodes.
const MOST_NODES: usize = 1500;

/// A dive along an unbounded column has no end, so every so often the oldest node goes first.
const DIVE_LENGTH: usize = 24;

/// A variable. `None` is no bound.
#[derive(Clone, Debug, Default)]
pub struct Column {
    /// The least value.
    pub lower: Option<Exact>,
    /// The greatest value.
    pub upper: Option<Exact>,
    /// Whether it must be a whole number.
    pub whole: bool,
    /// Whether it may also be 0.
    pub semi_continuous: bool,
}

impl Column {
    /// A real variable from 0 up.
    pub fn up_to(upper: Option<Exact>) -> Self {
        Column { lower: Some(Exact::ZERO), upper, ..Column::default() }
    }

    fn range(&self) -> Range {
        Range { lower: self.lower.clone(), upper: self.upper.clone() }
    }

    fn relaxed(&self) -> Range {
        let Range { lower, upper } = self.range();
        if !self.semi_continuous {
            return Range { lower, upper };
        }
        Range {
            lower: lower.map(|lower| lower.min(Exact::ZERO)),
            upper: upper.map(|upper| upper.max(Exact::ZERO)),
        }
    }

    /// Two ranges that exclude a value that is not allowed, the more promising last.
    fn split(&self, range: &Range, value: &Exact) -> Option<[Range; 2]> {
        if self.semi_continuous && !value.is_zero() && self.range().broken_by(value).is_some() {
            return Some([only(&Exact::ZERO), self.range()]);
        }
        let below = floor(value);
        (self.whole && below != *value).then(|| {
            let up = Range { lower: Some(&below + Exact::ONE), ..range.clone() };
            [up, Range { upper: Some(below), ..range.clone() }]
        })
    }
}

fn only(value: &Exact) -> Range {
    Range { lower: Some(value.clone()), upper: Some(value.clone()) }
}

type Writer = Box<dyn Fn(&[Exact]) -> Value>;

/// The plans that keep some linear constraints.
///
/// An objective may rest on columns that only bound a term, as for an absolute value: each plan is
/// improved until no real column can better an objective for free.
#[derive(Default)]
pub struct Program {
    columns: Vec<Column>,
    rows: Vec<(Linear, Range)>,
    /// Each with 1 or -1: the factor that makes less better.
    objectives: Vec<(Linear, Exact)>,
    write: Option<Writer>,
}

impl Program {
    /// Adds a variable.
    pub fn column(&mut self, column: Column) -> Linear {
        self.columns.push(column);
        Linear { terms: vec![(self.columns.len() - 1, Exact::ONE)], constant: Exact::ZERO }
    }

    /// Keeps a sum between two bounds. `None` is no bound.
    pub fn constrain(&mut self, lower: Option<Exact>, sum: Linear, upper: Option<Exact>) {
        self.rows.push((sum, Range { lower, upper }));
    }

    /// Adds the model's next objective, in its natural sign.
    pub fn objective(&mut self, sum: Linear, maximised: bool) {
        self.objectives.push((sum, if maximised { Exact::NEG_ONE } else { Exact::ONE }));
    }

    /// Says how the columns' values make a plan in the model's JSON shape.
    pub fn plan(&mut self, write: impl Fn(&[Exact]) -> Value + 'static) {
        self.write = Some(Box::new(write));
    }

    fn weighted(&self, weights: &[f64]) -> Linear {
        self.objectives.iter().zip(weights).map(|((sum, _), weight)| sum * &exact(*weight)).sum()
    }

    /// The relaxation with further rows. Its last variable is the goal.
    fn relaxation(&self, further: &[(Linear, Range)], goal: &Linear) -> Simplex {
        let mut ranges: Vec<Range> = self.columns.iter().map(Column::relaxed).collect();
        let mut forms = Vec::new();
        let goal = (goal.clone(), Range::default());
        for (sum, range) in self.rows.iter().chain(further).chain([&goal]) {
            let moved = |bound: &Option<Exact>| bound.as_ref().map(|bound| bound - &sum.constant);
            ranges.push(Range { lower: moved(&range.lower), upper: moved(&range.upper) });
            forms.push(sum.dense(self.columns.len()));
        }
        Simplex::new(forms, ranges)
    }

    /// With the discrete choices kept, a plan that is no worse in any objective and not dominated.
    fn improved(&self, values: Vec<Exact>) -> Vec<Exact> {
        let signed = || self.objectives.iter().map(|(sum, sign)| sum * sign);
        let no_worse = |sum: Linear| {
            let upper = Some(sum.at(&values));
            (sum, Range { lower: None, upper })
        };
        let caps: Vec<_> = signed().map(no_worse).collect();
        self.refit(&values, &caps, &signed().sum()).expect("the plan itself keeps these rows")
    }

    /// With the discrete choices kept, a plan in the region that uses no more slack than it must.
    fn sparing(&self, values: &[Exact], region: &[HalfSpace]) -> Option<Vec<Exact>> {
        let (soft, hard): (Vec<_>, Vec<_>) = region.iter().partition(|half| half.slack > 0.0);
        let mut rows: Vec<_> = soft.iter().map(|half| self.row(half)).collect();
        for (position, half) in soft.iter().enumerate() {
            rows[position].1.lower = Some(exact(half.most));
            let sum = &rows[position].0;
            let least =
                self.refit(values, &rows, sum).map_or(exact(half.most), |values| sum.at(&values));
            rows[position].1 = Range { lower: None, upper: Some(least) };
        }
        rows.extend(hard.iter().map(|half| self.row(half)));
        self.refit(values, &rows, &Linear::default())
    }

    /// With the discrete choices kept, the real columns that minimise a goal under further rows.
    fn refit(
        &self,
        values: &[Exact],
        rows: &[(Linear, Range)],
        goal: &Linear,
    ) -> Option<Vec<Exact>> {
        let mut simplex = self.relaxation(rows, goal);
        for ((column, value), range) in self.columns.iter().zip(values).zip(&mut simplex.ranges) {
            let is_chosen = column.whole || column.semi_continuous && value.is_zero();
            *range = if is_chosen { only(value) } else { column.range() };
        }
        simplex.make_feasible().then(|| {
            simplex.minimise(simplex.values.len() - 1);
            simplex.values[..values.len()].to_vec()
        })
    }

    fn row(&self, half: &HalfSpace) -> (Linear, Range) {
        let upper = Some(exact(half.most) + exact(half.slack));
        (self.weighted(&half.weights), Range { lower: None, upper })
    }

    fn witness(&self, values: Vec<Exact>) -> Witness {
        let values = self.improved(values);
        let sums = || self.objectives.iter().map(|(sum, _)| sum);
        Witness {
            plan: self.write.as_ref().expect("the family has called `plan`")(&values),
            objectives: sums().map(|sum| float(&sum.at(&values))).collect(),
            sizes: sums().map(|sum| float(&sum.size_at(&values))).collect(),
        }
    }
}

impl Oracle for Program {
    fn minimise(&self, weights: &[f64], region: &[HalfSpace]) -> Answer {
        let rows: Vec<_> = region.iter().map(|half| self.row(half)).collect();
        let mut simplex = self.relaxation(&rows, &self.weighted(weights));
        let (columns, goal) = (self.columns.len(), simplex.values.len() - 1);
        // With rational data, a programme that has a plan is unbounded if its relaxation is.
        let has_ray = simplex.make_feasible() && !simplex.minimise(goal);
        let any_will_do = has_ray || weights.iter().all(|weight| *weight == 0.0);

        let mut best: Option<(Exact, Vec<Exact>)> = None;
        let mut open = VecDeque::from([simplex.ranges[..columns].to_vec()]);
        for count in 1..=MOST_NODES {
            let next = if count % DIVE_LENGTH == 0 { open.pop_front() } else { open.pop_back() };
            let Some(node) = next else { break };
            simplex.ranges[..columns].clone_from_slice(&node);
            if !simplex.make_feasible() {
                continue;
            }
            if !any_will_do {
                simplex.minimise(goal);
            }
            let values = &simplex.values;
            if best.as_ref().is_some_and(|(least, _)| *least <= values[goal]) {
                continue;
            }
            let split = (0..columns).find_map(|column| {
                Some((column, self.columns[column].split(&node[column], &values[column])?))
            });
            if let Some((column, halves)) = split {
                for half in halves {
                    let mut child = node.clone();
                    child[column] = half;
                    open.push_back(child);
                }
            } else if !any_will_do {
                best = Some((values[goal].clone(), values[..columns].to_vec()));
            } else if let Some(values) = self.sparing(&values[..columns], region) {
                best = Some((Exact::ZERO, values));
                open.clear();
            }
        }
        Answer {
            unbounded: has_ray && best.is_some(),
            cut_short: !open.is_empty(),
            witness: best.map(|(_, values)| self.witness(values)),
        }
    }

    fn grain(&self, objective: usize) -> f64 {
        least_size(self.objectives[objective].0.terms.iter().map(|(_, factor)| float(factor)))
    }
}
