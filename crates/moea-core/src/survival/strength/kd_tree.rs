//! A k-d tree with a bounding box at each node (Friedman, Bentley and Finkel, 1977), searched from the bottom up.
//!
//! Distances are squared. A box's bounds take the same rounded steps as a point's distance, each of which is
//! monotone, so they hold to the bit.

use super::cloud::Cloud;
use crate::extrema::{greater, lesser};

/// The points in a leaf. They are measured in vector lanes, so smaller leaves save less than their boxes cost.
pub(super) const LEAF: usize = 32;

/// What a search does with the parts of the tree that it meets.
pub(super) trait Visitor {
    /// Whether to look inside a box of `count` points, whose distances lie from `least` to `most`.
    fn enters(&mut self, least: f64, most: f64, count: usize) -> bool;

    /// Takes the distances to the points of a leaf, and their places. The search's own point is among them.
    fn take(&mut self, distances: &[f64], places: &[u32]);
}

/// Node 1 is the root, node `n` has the children `2n` and `2n + 1`, and the leaves come last.
#[derive(Default)]
pub(super) struct KdTree {
    leaves: usize,
    weights: Vec<f64>,
    /// For each node, the number of points left below it.
    counts: Vec<usize>,
    /// For each node and objective, the least and the greatest value.
    boxes: Vec<[f64; 2]>,
    /// For each leaf and objective, a column with the points that are left at its start.
    columns: Vec<[f64; LEAF]>,
    /// The point in each of the leaves' slots.
    places: Vec<u32>,
    slots: Vec<usize>,
    keys: Vec<(f64, u32)>,
}

impl KdTree {
    /// Takes the first `count` points of the cloud, of which there must be some.
    pub fn build(&mut self, cloud: &Cloud, count: usize) {
        self.leaves = count.div_ceil(LEAF);
        cloud.weights().clone_into(&mut self.weights);
        self.counts.clear();
        self.counts.resize(self.leaves, 0);
        self.counts.extend((0..count).step_by(LEAF).map(|start| LEAF.min(count - start)));
        for node in (1..self.leaves).rev() {
            self.counts[node] = self.counts[2 * node] + self.counts[2 * node + 1];
        }
        self.boxes.resize(2 * self.leaves * self.weights.len(), [0.0; 2]);
        self.columns.resize(self.leaves * self.weights.len(), [0.0; LEAF]);
        self.places.resize(self.leaves * LEAF, 0);
        self.slots.resize(count, 0);
        let mut keys = std::mem::take(&mut self.keys);
        keys.clear();
        keys.extend((0..count as u32).map(|place| (0.0, place)));
        self.split(1, &mut keys, cloud);
        self.keys = keys;
    }

    fn split(&mut self, node: usize, keys: &mut [(f64, u32)], cloud: &Cloud) {
        let dimension = self.weights.len();
        let sides = &mut self.boxes[node * dimension..][..dimension];
        for (side, column) in sides.iter_mut().zip(cloud.columns()) {
            let values = keys.iter().map(|&(_, place)| column[place as usize]);
            *side = values.fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], value| {
                [lesser(value, low), greater(high, value)]
            });
        }
        if node >= self.leaves {
            return self.fill(node - self.leaves, keys, cloud);
        }
        let width = |axis: usize| (sides[axis][1] - sides[axis][0]) * self.weights[axis];
        let widest = (0..dimension).max_by(|&a, &b| width(a).total_cmp(&width(b))).unwrap_or(0);
        let column = cloud.column(widest);
        keys.iter_mut().for_each(|(key, place)| *key = column[*place as usize]);
        let middle = self.counts[2 * node];
        keys.select_nth_unstable_by(middle, |a, b| a.0.total_cmp(&b.0));
        let (low, high) = keys.split_at_mut(middle);
        self.split(2 * node, low, cloud);
        self.split(2 * node + 1, high, cloud);
    }

    fn fill(&mut self, leaf: usize, keys: &[(f64, u32)], cloud: &Cloud) {
        for (lane, &(_, place)) in keys.iter().enumerate() {
            self.places[leaf * LEAF + lane] = place;
            self.slots[place as usize] = leaf * LEAF + lane;
            let columns = &mut self.columns[leaf * self.weights.len()..];
            for (column, values) in columns.iter_mut().zip(cloud.columns()) {
                column[lane] = values[place as usize];
            }
        }
    }

    /// The number of points left.
    pub fn len(&self) -> usize {
        self.counts[1]
    }

    /// A point's position along the leaves. Points in neighbouring slots mostly lie close together.
    pub fn slot(&self, place: usize) -> usize {
        self.slots[place]
    }

    /// The boxes stay as they are: they still hold the points that are left.
    pub fn remove(&mut self, place: usize) {
        let (slot, dimension) = (self.slots[place], self.weights.len());
        let leaf = slot / LEAF;
        let node = self.leaves + leaf;
        (0..=node.ilog2()).for_each(|height| self.counts[node >> height] -= 1);
        let last = self.counts[node];
        for column in &mut self.columns[leaf * dimension..][..dimension] {
            column[slot % LEAF] = column[last];
        }
        self.places[slot] = self.places[leaf * LEAF + last];
        self.slots[self.places[slot] as usize] = slot;
    }

    /// Shows the visitor the surroundings of a point that is left, and returns the number of distances worked out.
    pub fn search(&self, place: usize, visitor: &mut impl Visitor) -> usize {
        let (slot, dimension) = (self.slots[place], self.weights.len());
        let columns = &self.columns[slot / LEAF * dimension..][..dimension];
        let centre = Centre { columns, lane: slot % LEAF, weights: &self.weights };
        let mut node = self.leaves + slot / LEAF;
        let mut work = self.descend(node, &centre, visitor);
        while node > 1 {
            work += self.descend(node ^ 1, &centre, visitor);
            node /= 2;
        }
        work
    }

    fn descend(&self, node: usize, centre: &Centre, visitor: &mut impl Visitor) -> usize {
        let (count, dimension) = (self.counts[node], self.weights.len());
        let (least, most) = centre.bounds(&self.boxes[node * dimension..][..dimension]);
        if count == 0 || !visitor.enters(least, most, count) {
            return 2;
        }
        let Some(leaf) = node.checked_sub(self.leaves) else {
            return self.descend(2 * node, centre, visitor)
                + self.descend(2 * node + 1, centre, visitor);
        };
        let distances = centre.distances(&self.columns[leaf * dimension..][..dimension]);
        visitor.take(&distances[..count], &self.places[leaf * LEAF..][..count]);
        LEAF
    }
}

/// The point that a search measures from.
struct Centre<'a> {
    columns: &'a [[f64; LEAF]],
    lane: usize,
    weights: &'a [f64],
}

impl Centre<'_> {
    /// Each value with its weight.
    #[inline]
    fn axes(&self) -> impl Iterator<Item = (f64, f64)> {
        self.columns.iter().zip(self.weights).map(|(column, &weight)| (column[self.lane], weight))
    }

    /// The distances to the nearest and the furthest point of a box.
    #[inline]
    fn bounds(&self, sides: &[[f64; 2]]) -> (f64, f64) {
        self.axes().zip(sides).fold((0.0, 0.0), |(least, most), ((own, weight), [low, high])| {
            let near = greater(greater(low - own, own - high), 0.0) * weight;
            let far = greater(own - low, high - own) * weight;
            (least + near * near, most + far * far)
        })
    }

    #[inline]
    fn distances(&self, columns: &[[f64; LEAF]]) -> [f64; LEAF] {
        let mut sums = [0.0; LEAF];
        for ((own, weight), column) in self.axes().zip(columns) {
            for (sum, value) in sums.iter_mut().zip(column) {
                let difference = (value - own) * weight;
                *sum += difference * difference;
            }
        }
        sums
    }
}
