//! Finds many good plans quickly, by trying weightings of the objectives, so that the best few can be proven.

use moea_core::{Rng, non_dominated, seeded_rng};
use rand::RngExt;
use rayon::prelude::*;

use super::limited::{Inquiry, Question};

use super::{Context, keeps, rounded, selection};
use crate::task::Task;
use crate::vendor_inventory::choice::{Choice, Values};

const ROUNDS: usize = 12;
/// The weightings tried in one round, for each point wanted.
const TRIES_PER_POINT: usize = 2;
const MOST_TRIES: usize = 1000;

/// A plan, and the weights for which it was found if it is still to be solved on all the lots.
pub(super) type Entry<'a> = (Choice<'a>, Option<Values>);

/// Plans within the limits, none of which dominates another.
pub(super) struct Pool<'c, 'a> {
    context: &'c Context<'a>,
    entries: Vec<Entry<'a>>,
}

impl<'c, 'a> Pool<'c, 'a> {
    pub fn new(context: &'c Context<'a>) -> Self {
        Pool { context, entries: Vec::new() }
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    fn optimised(&self) -> &'c [usize] {
        &self.context.task.goal.optimised
    }

    fn points(&self) -> Vec<f64> {
        self.entries
            .iter()
            .flat_map(|(choice, _)| {
                self.optimised().iter().map(|&index| rounded(choice.values[index]))
            })
            .collect()
    }

    pub fn add(&mut self, entries: impl IntoIterator<Item = Entry<'a>>) {
        self.entries.extend(
            entries.into_iter().filter(|(choice, _)| keeps(&choice.values, &self.context.limits)),
        );
        let kept = non_dominated(&self.points(), self.optimised().len());
        let mut position = 0..;
        self.entries.retain(|_| {
            position.next().is_some_and(|position| kept.binary_search(&position).is_ok())
        });
        if !self.entries.is_empty() {
            self.context.task.report(self.entries.len());
        }
    }

    pub fn remove(&mut self, is_gone: impl Fn(&Choice) -> bool) {
        self.entries.retain(|(choice, _)| !is_gone(choice));
    }

    pub fn select(&self, count: usize) -> Vec<Entry<'a>> {
        selection::select(&self.points(), self.optimised().len(), count)
            .into_iter()
            .map(|index| self.entries[index].clone())
            .collect()
    }

    fn column(&self, index: usize) -> impl Iterator<Item = f64> {
        self.entries.iter().map(move |(choice, _)| choice.values[index])
    }

    /// The best value of each optimised objective.
    pub fn ideal(&self) -> Vec<f64> {
        self.optimised()
            .iter()
            .map(|&index| self.column(index).fold(f64::INFINITY, f64::min))
            .collect()
    }

    /// The weights that give each optimised objective a range of 1.
    pub fn unit_weights(&self) -> Values {
        let mut weights = [0.0; 6];
        for (&index, best) in self.optimised().iter().zip(self.ideal()) {
            let range = self.column(index).fold(best, f64::max) - best;
            weights[index] = 1.0
                / if range > 1e-9 * best.abs() {
                    range
                } else {
                    best.abs().max(self.context.small_values[index])
                };
        }
        weights
    }

    /// Tries random weightings, and then ones near those of the `count` points that would be chosen so far.
    pub fn explore(&mut self, count: usize, slice: &Task) {
        let context = self.context;
        let mut rng = seeded_rng(context.task.seed);
        for _ in 0..ROUNDS {
            if slice.is_over() || self.entries.is_empty() {
                break;
            }
            let (chosen, units) = (self.select(count), self.unit_weights());
            let tries = count.saturating_mul(TRIES_PER_POINT).clamp(20, MOST_TRIES);
            let trials: Vec<(&Choice, Values)> =
                (0..tries).map(|_| trial(&chosen, &units, &mut rng)).collect();
            let found = trials.into_par_iter().filter(|_| !slice.is_over()).filter_map(
                |(guide, weights)| {
                    let question = Question { weights, limits: context.limits, gaps: [0.0; 6] };
                    let best = Inquiry::new(context, question, guide).sketch().best?;
                    Some((best, Some(weights)))
                },
            );
            self.add(found.collect::<Vec<_>>());
        }
        self.fill_holes(count);
    }

    /// Weighted sums reach only the front's convex corners. Where these are too few or leave a hole in a curve,
    /// adds the plans that lie between two neighbours.
    fn fill_holes(&mut self, count: usize) {
        if self.optimised().len() > 2 && self.len() >= count {
            return;
        }
        let (first, units) = (self.optimised()[0], self.unit_weights());
        self.entries.sort_by(|a, b| a.0.values[first].total_cmp(&b.0.values[first]));
        let mut between = Vec::new();
        for pair in self.entries.windows(2).take_while(|_| !self.context.task.is_over()) {
            let (from, to) = (&pair[0].0, &pair[1].0);
            let distance: f64 = (0..6)
                .map(|index| units[index] * (from.values[index] - to.values[index]).abs())
                .sum();
            let wanted = (distance * count as f64 / 2.0) as usize;
            if wanted > 0 {
                between.extend(self.path(from, to, 4 * wanted).into_iter().chain(self.path(
                    to,
                    from,
                    4 * wanted,
                )));
            }
        }
        self.add(between.into_iter().map(|choice| (choice, None)));
    }

    /// At most `most` of the plans met while taking over the policies and levels of `to`, one at a time.
    fn path(&self, from: &Choice<'a>, to: &Choice<'a>, most: usize) -> Vec<Choice<'a>> {
        let links = from.picks.len();
        let differs = |&part: &usize| match part.checked_sub(links) {
            None => from.picks[part].values(1.0) != to.picks[part].values(1.0),
            Some(product) => from.levels[product].service != to.levels[product].service,
        };
        let parts: Vec<usize> = (0..links + from.levels.len()).filter(differs).collect();
        let (mut picks, mut levels) = (from.picks.clone(), from.levels.clone());
        let steps = parts.chunks(parts.len().div_ceil(most).max(1)).map(|parts| {
            for &part in parts {
                match part.checked_sub(links) {
                    None => picks[part] = to.picks[part],
                    Some(product) => levels[product] = to.levels[product],
                }
            }
            Choice::new(self.context.instance, picks.clone(), levels.clone())
        });
        steps.filter(|choice| self.context.fits(choice)).collect()
    }
}

/// A plan to start from and weights to try: between those of two chosen points, close to those of one, or anywhere.
fn trial<'p, 'a>(
    chosen: &'p [Entry<'a>],
    units: &Values,
    rng: &mut Rng,
) -> (&'p Choice<'a>, Values) {
    let [(guide, own), (_, other)] = [(); 2].map(|()| &chosen[rng.random_range(0..chosen.len())]);
    let (centre, spread) = match (own, other, rng.random_range(0..8)) {
        (Some(own), Some(other), 0..3) => {
            let share: f64 = rng.random();
            (
                std::array::from_fn(|index| {
                    libm::pow(own[index], share) * libm::pow(other[index], 1.0 - share)
                }),
                0.02,
            )
        }
        (Some(own), _, 0..7) => (*own, libm::pow(0.03, rng.random())),
        _ => (*units, 2.5),
    };
    (guide, centre.map(|weight: f64| weight * libm::exp(rng.random_range(-spread..spread))))
}
