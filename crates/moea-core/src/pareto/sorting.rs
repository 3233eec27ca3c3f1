//! Efficient non-dominated sorting (ENS: Zhang and others, 2015). Points are visited in lexicographic order, in which
//! none dominates an earlier one, and each is ranked one behind the worst of the earlier points that dominate it.

use super::staircase::{Place, Staircase};
use super::tree::RankTree;
use super::{dominates, is_finite, point_count, row, sort_key};

/// The front of each point: 0 if nothing dominates it, and otherwise one more than the worst front that does.
///
/// The points are minimised, and lie row by row. Identical points have the same rank.
/// Points with a NaN or an infinite value share a rank behind all the others.
///
/// ```
/// assert_eq!(moea_core::ranks(&[1.0, 3.0, 2.0, 2.0, 2.0, 3.0], 2), [0, 0, 1]);
/// ```
///
/// # Panics
/// If `dimension` is 0 or does not divide the number of values.
pub fn ranks(points: &[f64], dimension: usize) -> Vec<u32> {
    let mut sorter = Sorter::default();
    sorter.sort(points, dimension, u32::MAX);
    sorter.ranks
}

/// The indices of the points that nothing dominates, ascending.
///
/// Of identical points only the first is listed. Points with a NaN or an infinite value are left out.
///
/// # Panics
/// If `dimension` is 0 or does not divide the number of values.
pub fn non_dominated(points: &[f64], dimension: usize) -> Vec<usize> {
    let mut sorter = Sorter::default();
    sorter.sort(points, dimension, 1);
    let mut in_front = vec![false; sorter.ranks.len()];
    for index in sorter.distinct.iter().map(|&index| index as usize) {
        in_front[index] = sorter.ranks[index] == 0;
    }
    (0..in_front.len()).filter(|&index| in_front[index]).collect()
}

/// Sorts one set after another in the same buffers.
#[derive(Default)]
pub(crate) struct Sorter {
    pub ranks: Vec<u32>,
    /// The finite points in lexicographic order, with only the first of identical ones.
    pub distinct: Vec<u32>,
    /// Each later one of identical points, with the first.
    pub copies: Vec<(u32, u32)>,
    keys: Vec<(u64, u32)>,
    least_seconds: Vec<f64>,
    staircases: Vec<Staircase>,
    tree: RankTree,
}

impl Sorter {
    /// Tells the first `fronts` fronts apart. Later points get some later rank, and may be left out of the lists.
    pub fn sort(&mut self, points: &[f64], dimension: usize, fronts: u32) {
        let count = point_count(points, dimension);
        // When only the first front is wanted, one good point rules out most of a cloud before any sorting.
        let pivot = if fronts == 1 { least_sum(points, dimension) } else { None };
        self.order(points, dimension, pivot);
        self.ranks.clear();
        self.ranks.resize(count, u32::MAX);
        match dimension {
            1 => self.rank_line(fronts),
            2 => self.rank_plane(points, fronts as usize),
            3 => self.rank_space(points, fronts as usize),
            _ => self.tree.rank(points, dimension, &self.distinct, fronts, &mut self.ranks),
        }
        for &(copy, original) in &self.copies {
            self.ranks[copy as usize] = self.ranks[original as usize];
        }
        if self.keys.len() < count {
            let last = self
                .distinct
                .iter()
                .map(|&index| self.ranks[index as usize] + 1)
                .max()
                .unwrap_or(0);
            self.ranks.iter_mut().for_each(|rank| *rank = last.min(*rank));
        }
    }

    /// Fills `distinct` and `copies` from the finite points that `pivot` does not dominate.
    fn order(&mut self, points: &[f64], dimension: usize, pivot: Option<&[f64]>) {
        let wanted =
            |point: &[f64]| is_finite(point) && !pivot.is_some_and(|pivot| dominates(pivot, point));
        let mut keys = std::mem::take(&mut self.keys);
        keys.clear();
        keys.reserve(points.len() / dimension);
        let rows = points.chunks_exact(dimension).zip(0..);
        if pivot.is_none() && points.iter().fold(true, |all, value| all & value.is_finite()) {
            keys.extend(rows.map(|(point, index)| (sort_key(point[0]), index)));
        } else {
            let rows = rows.filter(|(point, _)| wanted(point));
            keys.extend(rows.map(|(point, index)| (sort_key(point[0]), index)));
        }
        self.distinct.clear();
        self.copies.clear();
        self.order_from(0, &mut keys, points, dimension);
        self.keys = keys;
    }

    /// Orders points that tie before `axis`, and whose keys are those of `axis`.
    fn order_from(
        &mut self,
        axis: usize,
        keys: &mut [(u64, u32)],
        points: &[f64],
        dimension: usize,
    ) {
        keys.sort_unstable_by_key(|&(key, _)| key);
        for tied in keys.chunk_by_mut(|a, b| a.0 == b.0) {
            if let [(_, only)] = tied {
                self.distinct.push(*only);
                continue;
            }
            let point = |index: u32| &row(points, dimension, index as usize)[axis + 1..];
            let sample = point(tied[0].1);
            if axis + 1 == dimension || tied[1..].iter().all(|&(_, index)| point(index) == sample) {
                let first = tied.iter().fold(u32::MAX, |first, &(_, index)| first.min(index));
                self.distinct.push(first);
                self.copies.extend(
                    tied.iter().filter(|&&(_, copy)| copy != first).map(|&(_, copy)| (copy, first)),
                );
            } else {
                tied.iter_mut().for_each(|(key, index)| *key = sort_key(point(*index)[0]));
                self.order_from(axis + 1, tied, points, dimension);
            }
        }
    }

    fn rank_line(&mut self, fronts: u32) {
        for (&index, rank) in self.distinct.iter().zip(0..) {
            self.ranks[index as usize] = fronts.min(rank);
        }
    }

    /// Jensen (2003): a front dominates the point if its least second value is no greater.
    fn rank_plane(&mut self, points: &[f64], fronts: usize) {
        let least = &mut self.least_seconds;
        least.clear();
        for &index in &self.distinct {
            let second = points[2 * index as usize + 1];
            let rank = least.partition_point(|&value| value <= second);
            if rank < least.len() {
                least[rank] = second;
            } else if rank < fronts {
                least.push(second);
            }
            self.ranks[index as usize] = rank as u32;
        }
    }

    /// A binary search over the fronts, each of which is a staircase in the last two values.
    fn rank_space(&mut self, points: &[f64], fronts: usize) {
        let mut used = 0;
        for &index in &self.distinct {
            let point = row(points, 3, index as usize);
            let step = [point[1], point[2]];
            let (mut rank, mut end, mut place) = (0, used, Place::default());
            while rank < end {
                let middle = usize::midpoint(rank, end);
                match self.staircases[middle].place_for(step) {
                    Some(found) => (end, place) = (middle, found),
                    None => rank = middle + 1,
                }
            }
            self.ranks[index as usize] = rank as u32;
            if rank == fronts {
                continue;
            }
            if rank == used {
                used += 1;
                self.staircases.resize_with(used.max(self.staircases.len()), Staircase::default);
                self.staircases[rank].clear();
            }
            self.staircases[rank].insert(place, step);
        }
    }
}

/// The finite point whose values have the least sum.
fn least_sum(points: &[f64], dimension: usize) -> Option<&[f64]> {
    let sums = points.chunks_exact(dimension).map(|point| (point.iter().sum::<f64>(), point));
    sums.filter(|(sum, _)| sum.is_finite())
        .min_by_key(|&(sum, _)| sort_key(sum))
        .map(|(_, point)| point)
}
