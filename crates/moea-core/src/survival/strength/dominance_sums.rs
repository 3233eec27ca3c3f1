//! For each point, the total weight of those that dominate it, by multidimensional divide and conquer (Bentley, 1980).
//!
//! Points are numbered in lexicographic order, which settles the first axis. Each further axis is halved, but for
//! the last, which a sweep with a Fenwick tree settles. That takes O(n logᵈ⁻¹ n) time for d axes.

use std::ops::Range;

use super::fenwick::FenwickTree;
use crate::Stop;
use crate::stop::Pulse;

/// Up to this many pairs for each axis left, comparing them all in vector lanes is faster than halving.
const PAIRS_PER_AXIS: usize = 1 << 13;
/// The sources that a target is compared with at once: they fit in the vector registers.
const LANES: usize = 16;
/// A step of a sweep takes about as long as comparing this many pairs.
const PAIRS_PER_STEP: usize = 16;

/// A part of the work: to give each target the weights of the sources that dominate it.
struct Part {
    /// Ranges of `DominanceSums::points`, each ascending.
    sources: Range<usize>,
    targets: Range<usize>,
    /// The first column of ranks that is not settled, and the ranks that the points have there.
    axis: usize,
    span: Range<u32>,
}

#[derive(Default)]
pub(super) struct DominanceSums {
    /// The place of each point in the columns given.
    places: Vec<u32>,
    /// A column for each axis but the first. Ties go by number, so a point dominates just the later ones
    /// whose ranks are all greater.
    ranks: Vec<u32>,
    weights: Vec<u32>,
    sums: Vec<u64>,
    /// A stack of the lists of the parts under way.
    points: Vec<u32>,
    fenwick: FenwickTree,
    keys: Vec<(f64, u32)>,
    /// For each axis, the ranks of the sources that are being compared.
    block: Vec<[u32; LANES]>,
}

impl DominanceSums {
    /// Takes distinct points, of which there must be some, as one column for each axis.
    pub fn load(&mut self, columns: &[&[f64]]) {
        let count = columns[0].len();
        // Adding 0 makes both zeros alike.
        let point = |place: u32| columns.iter().map(move |column| column[place as usize] + 0.0);
        self.keys.clear();
        self.keys.extend(columns[0].iter().map(|value| value + 0.0).zip(0..));
        self.keys.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        for tied in self.keys.chunk_by_mut(|a, b| a.0 == b.0) {
            tied.sort_unstable_by(|a, b| {
                point(a.1).partial_cmp(point(b.1)).unwrap_or(std::cmp::Ordering::Equal)
            });
        }
        self.places.clear();
        self.places.extend(self.keys.iter().map(|&(_, place)| place));
        self.ranks.resize((columns.len() - 1) * count, 0);
        for (column, ranks) in columns[1..].iter().zip(self.ranks.chunks_exact_mut(count)) {
            self.keys.clear();
            self.keys
                .extend(self.places.iter().map(|&place| column[place as usize] + 0.0).zip(0..));
            self.keys.sort_by(|a, b| a.0.total_cmp(&b.0));
            self.keys.iter().zip(0..).for_each(|(&(_, point), rank)| ranks[point as usize] = rank);
        }
    }

    /// Turns every axis round, so that each point dominates those that dominated it.
    pub fn mirror(&mut self) {
        let count = self.places.len();
        self.places.reverse();
        self.ranks.chunks_exact_mut(count).for_each(<[u32]>::reverse);
        self.ranks.iter_mut().for_each(|rank| *rank = count as u32 - 1 - *rank);
    }

    /// Each point's place, with the total weight of the points that dominate it.
    /// The places that are not `is_wanted` get 0, which saves their work.
    pub fn sum(
        &mut self,
        weight_of: impl Fn(usize) -> u32,
        is_wanted: impl Fn(usize) -> bool,
        pulse: &mut Pulse,
    ) -> Result<impl Iterator<Item = (usize, u64)>, Stop> {
        let count = self.places.len();
        self.weights.clear();
        self.weights.extend(self.places.iter().map(|&place| weight_of(place as usize)));
        self.sums.clear();
        self.sums.resize(count, 0);
        self.fenwick.reset(count);
        self.points.clear();
        let span = 0..count as u32;
        self.points.extend(span.clone().filter(|&point| self.weights[point as usize] > 0));
        let sources = 0..self.points.len();
        self.points
            .extend(span.clone().filter(|&point| is_wanted(self.places[point as usize] as usize)));
        let targets = sources.end..self.points.len();
        self.solve(Part { sources, targets, axis: 0, span }, pulse)?;
        Ok(self.places.iter().map(|&place| place as usize).zip(self.sums.iter().copied()))
    }

    fn solve(&mut self, part: Part, pulse: &mut Pulse) -> Result<(), Stop> {
        let axes = self.ranks.len() / self.places.len() - part.axis;
        let pairs = part.sources.len().saturating_mul(part.targets.len());
        if pairs == 0 {
            Ok(())
        } else if axes <= 1 {
            self.sweep(&part);
            pulse.spend(PAIRS_PER_STEP * (part.sources.len() + part.targets.len()))
        } else if pairs <= PAIRS_PER_AXIS * axes {
            self.compare_all(&part);
            pulse.spend(pairs)
        } else {
            self.halve(part, pulse)
        }
    }

    fn halve(&mut self, part: Part, pulse: &mut Pulse) -> Result<(), Stop> {
        let Part { sources, targets, axis, span } = part;
        let (height, middle) = (self.points.len(), span.start.midpoint(span.end));
        let [low_sources, high_sources] = self.partition(sources, axis, middle);
        let [low_targets, high_targets] = self.partition(targets, axis, middle);
        let (sources, targets) = (low_sources.clone(), high_targets.clone());
        let parts = [
            Part { sources, targets, axis: axis + 1, span: 0..self.places.len() as u32 },
            Part { sources: low_sources, targets: low_targets, axis, span: span.start..middle },
            Part { sources: high_sources, targets: high_targets, axis, span: middle..span.end },
        ];
        parts.into_iter().try_for_each(|part| self.solve(part, pulse))?;
        self.points.truncate(height);
        Ok(())
    }

    /// Stacks the points of a list whose ranks are under `middle`, and the others, each in their order.
    fn partition(&mut self, list: Range<usize>, axis: usize, middle: u32) -> [Range<usize>; 2] {
        let ranks = &self.ranks[axis * self.places.len()..];
        let starts = [self.points.len(), self.points.len() + list.len()];
        self.points.resize(starts[1] + list.len(), 0);
        let [mut low, mut high] = starts;
        // No branches, since they could not be predicted.
        for index in list {
            let point = self.points[index];
            let is_low = ranks[point as usize] < middle;
            (self.points[low], self.points[high]) = (point, point);
            low += usize::from(is_low);
            high += usize::from(!is_low);
        }
        [starts[0]..low, starts[1]..high]
    }

    fn sweep(&mut self, part: &Part) {
        let ranks = &self.ranks[part.axis * self.places.len()..];
        // Points on a line have no ranks but their numbers.
        let rank = |point: u32| ranks.get(point as usize).map_or(point, |&rank| rank) as usize;
        let (sources, mut added) = (&self.points[part.sources.clone()], 0);
        for &target in &self.points[part.targets.clone()] {
            while let Some(&source) = sources.get(added).filter(|&&source| source < target) {
                self.fenwick.add(rank(source), self.weights[source as usize].into());
                added += 1;
            }
            self.sums[target as usize] += self.fenwick.sum_before(rank(target));
        }
        sources[..added].iter().for_each(|&source| self.fenwick.erase(rank(source)));
    }

    fn compare_all(&mut self, part: &Part) {
        let count = self.places.len();
        let ranks = &self.ranks[part.axis * count..];
        let mut targets = &self.points[part.targets.clone()];
        for sources in self.points[part.sources.clone()].chunks(LANES) {
            let weights = gather(sources, |source| self.weights[source]);
            let numbers = gather(sources, |source| source as u32);
            self.block.clear();
            self.block
                .extend(ranks.chunks(count).map(|column| gather(sources, |source| column[source])));
            targets = &targets[targets.partition_point(|&target| target <= sources[0])..];
            for &target in targets {
                let mut terms = weights;
                keep_lesser(&mut terms, &numbers, target);
                for (axis, column) in self.block.iter().enumerate() {
                    keep_lesser(&mut terms, column, ranks[axis * count + target as usize]);
                }
                self.sums[target as usize] += terms.into_iter().map(u64::from).sum::<u64>();
            }
        }
    }
}

/// The values of the points, and then zeros.
#[inline]
fn gather(points: &[u32], value_of: impl Fn(usize) -> u32) -> [u32; LANES] {
    std::array::from_fn(|lane| points.get(lane).map_or(0, |&point| value_of(point as usize)))
}

/// Zeroes the terms whose ranks are not under `limit`.
#[inline]
fn keep_lesser(terms: &mut [u32; LANES], ranks: &[u32; LANES], limit: u32) {
    for (term, &rank) in terms.iter_mut().zip(ranks) {
        *term &= u32::from(rank < limit).wrapping_neg();
    }
}
