//! The optimal subset in two objectives: the dynamic programme of Bringmann, Friedrich and Klitzke (2014).
//!
//! With the points by rising x, the best area of t points that end in j is
//! A(t, j) = max over i < j of A(t − 1, i) + width(j) × (yᵢ − yⱼ). Each i is a line in the width, so the
//! maximum is read off their upper envelope. As in Hirschberg's method, a pass finds only the middle
//! point of the subset, and each side is then solved alone. That keeps the memory linear.

use std::collections::VecDeque;

use super::lexicographic_order;

/// The positions of the best `size` of distinct, non-dominated points, or of all if there are fewer.
pub(super) fn optimal(points: &[[f64; 2]], reference: [f64; 2], size: usize) -> Vec<usize> {
    let order = lexicographic_order(points);
    let sorted: Vec<[f64; 2]> = order.iter().map(|&position| points[position]).collect();
    let mut chosen = Vec::new();
    let mut parts = vec![(0..sorted.len(), reference, size)];
    while let Some((range, [right, top], size)) = parts.pop() {
        if size >= range.len() {
            chosen.extend_from_slice(&order[range]);
        } else if size > 0 {
            let middle = range.start + middle_point(&sorted[range.clone()], [right, top], size);
            let [x, y] = sorted[middle];
            chosen.push(order[middle]);
            parts.push((range.start..middle, [x, top], size / 2));
            parts.push((middle + 1..range.end, [right, y], size - size / 2 - 1));
        }
    }
    chosen
}

/// The best subset of some size that ends in a given point.
#[derive(Clone, Copy)]
struct Chain {
    area: f64,
    /// That of its last point.
    y: f64,
    /// The point that is to be the middle one, once the chain is that long.
    middle: usize,
}

/// The point of an optimal subset that has `size / 2` of its points to the left.
fn middle_point(points: &[[f64; 2]], [right, top]: [f64; 2], size: usize) -> usize {
    // The t-th point of a subset must leave room for the others, so it is one of t..t + choices.
    let choices = points.len() - size + 1;
    let mut chains = vec![Chain { area: 0.0, y: top, middle: 0 }; choices];
    let mut envelope = Envelope::default();
    for length in 0..size {
        envelope.lines.clear();
        for (last, chain) in (length..).zip(&mut chains) {
            if length > 0 || last == 0 {
                envelope.add(*chain);
            }
            let [x, y] = points[last];
            let before = envelope.best_at(right - x);
            let middle = if length == size / 2 { last } else { before.middle };
            *chain = Chain { area: before.area + (right - x) * (before.y - y), y, middle };
        }
    }
    chains.iter().max_by(|a, b| a.area.total_cmp(&b.area)).map_or(0, |best| best.middle)
}

/// The chains that are best to extend at some width. They come by falling y, and the widths fall too.
#[derive(Default)]
struct Envelope {
    /// Each chain, with the width below which it beats the one before it.
    lines: VecDeque<(Chain, f64)>,
}

impl Envelope {
    fn add(&mut self, chain: Chain) {
        while let Some(&(last, last_width)) = self.lines.back() {
            let width = (chain.area - last.area) / (last.y - chain.y);
            if width < last_width {
                return self.lines.push_back((chain, width));
            }
            self.lines.pop_back();
        }
        self.lines.push_back((chain, f64::INFINITY));
    }

    fn best_at(&mut self, width: f64) -> Chain {
        while self.lines.get(1).is_some_and(|&(_, from)| width < from) {
            self.lines.pop_front();
        }
        self.lines[0].0
    }
}
