//! Ranks in four or more dimensions, with a k-d tree over all values but the first.
//!
//! The tree is laid out for all points at once, so it is balanced whatever their shape. A point joins it when
//! it is ranked. Each node knows the least corner and the worst rank of the points that have joined below it,
//! and a search skips a node that cannot dominate the point or cannot worsen its rank.

use super::{row, sort_key};
use crate::extrema::lesser;

/// The most points in a leaf.
const LEAF: usize = 16;

#[derive(Default)]
pub(super) struct RankTree {
    /// The number of values kept for each point.
    width: usize,
    /// A power of two. Node 1 is the root, node `n` has the children `2n` and `2n + 1`, and the leaves come last.
    leaves: usize,
    keys: Vec<(u64, u32)>,
    leaf_of: Vec<u32>,
    /// For each node, the least of each value.
    corners: Vec<f64>,
    /// For each node, one more than the worst rank, or 0 while it is empty.
    depths: Vec<u32>,
    filled: Vec<u8>,
    /// For each leaf and each value, a column of its points.
    columns: Vec<[f64; LEAF]>,
    /// For each leaf, one more than each point's rank, or 0 for an empty place.
    point_depths: Vec<[u32; LEAF]>,
}

fn refill<T: Clone>(buffer: &mut Vec<T>, len: usize, value: T) {
    buffer.clear();
    buffer.resize(len, value);
}

impl RankTree {
    /// Ranks the distinct points that `order` lists lexicographically, up to the rank `fronts`.
    pub fn rank(
        &mut self,
        points: &[f64],
        dimension: usize,
        order: &[u32],
        fronts: u32,
        ranks: &mut [u32],
    ) {
        self.lay_out(points, dimension, order);
        for &index in order {
            let point = &row(points, dimension, index as usize)[1..];
            let rank = self.search(point, fronts);
            ranks[index as usize] = rank;
            if rank < fronts {
                self.insert(self.leaf_of[index as usize] as usize, point, rank + 1);
            }
        }
    }

    fn lay_out(&mut self, points: &[f64], dimension: usize, order: &[u32]) {
        self.width = dimension - 1;
        self.leaves = order.len().div_ceil(LEAF).next_power_of_two();
        refill(&mut self.leaf_of, points.len() / dimension, 0);
        refill(&mut self.corners, 2 * self.leaves * self.width, f64::INFINITY);
        refill(&mut self.depths, 2 * self.leaves, 0);
        refill(&mut self.filled, self.leaves, 0);
        refill(&mut self.columns, self.leaves * self.width, [0.0; LEAF]);
        refill(&mut self.point_depths, self.leaves, [0; LEAF]);
        let mut keys = std::mem::take(&mut self.keys);
        keys.clear();
        keys.extend(order.iter().map(|&index| (0, index)));
        self.split(1, &mut keys, points);
        self.keys = keys;
    }

    fn split(&mut self, node: usize, keys: &mut [(u64, u32)], points: &[f64]) {
        if node >= self.leaves {
            keys.iter()
                .for_each(|&(_, index)| self.leaf_of[index as usize] = (node - self.leaves) as u32);
            return;
        }
        let axis = 1 + node.ilog2() as usize % self.width;
        for (key, index) in keys.iter_mut() {
            *key = sort_key(points[*index as usize * (self.width + 1) + axis]);
        }
        let middle = keys.len() / 2;
        keys.select_nth_unstable_by_key(middle, |&(key, _)| key);
        let (low, high) = keys.split_at_mut(middle);
        self.split(2 * node, low, points);
        self.split(2 * node + 1, high, points);
    }

    /// One more than the worst rank that dominates the point, or 0. The search ends when that reaches `enough`.
    fn search(&self, point: &[f64], enough: u32) -> u32 {
        let mut rank = 0;
        let mut stack = [1u32; 32];
        let mut top = 1;
        while top > 0 && rank < enough {
            top -= 1;
            let node = stack[top] as usize;
            if self.depths[node] <= rank {
                continue;
            }
            if node >= self.leaves {
                rank = rank.max(self.search_leaf(node - self.leaves, point));
                continue;
            }
            // The upper half is searched first: its ranks are worse, and rule out more of the rest.
            for child in [2 * node, 2 * node + 1] {
                let corner = row(&self.corners, self.width, child);
                stack[top] = child as u32;
                top += usize::from(
                    corner
                        .iter()
                        .zip(point)
                        .fold(true, |all, (least, value)| all & (least <= value)),
                );
            }
        }
        rank
    }

    #[inline]
    fn search_leaf(&self, leaf: usize, point: &[f64]) -> u32 {
        let mut depths = self.point_depths[leaf];
        for (column, &value) in self.columns[leaf * self.width..].iter().zip(point) {
            for (depth, &other) in depths.iter_mut().zip(column) {
                *depth &= u32::from(other <= value).wrapping_neg();
            }
        }
        depths.into_iter().fold(0, u32::max)
    }

    fn insert(&mut self, leaf: usize, point: &[f64], depth: u32) {
        let place = usize::from(self.filled[leaf]);
        self.filled[leaf] += 1;
        self.point_depths[leaf][place] = depth;
        for (column, &value) in self.columns[leaf * self.width..].iter_mut().zip(point) {
            column[place] = value;
        }
        let mut node = self.leaves + leaf;
        while node > 0 {
            self.depths[node] = self.depths[node].max(depth);
            for (least, &value) in self.corners[node * self.width..].iter_mut().zip(point) {
                *least = lesser(value, *least);
            }
            node /= 2;
        }
    }
}
