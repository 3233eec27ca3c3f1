//! All contributions in three objectives in O(n log n), by the sweep of Emmerich and Fonseca (2011).
//!
//! The sweep rises along z, and keeps the staircase that the points so far form in x and y. The area
//! that a step alone covers is a row of strips. A strip yields its volume when a new point covers it.

use std::collections::{BTreeMap, VecDeque};

use super::lexicographic_order;

/// The contributions of distinct, non-dominated points.
pub(super) fn sweep(points: &[[f64; 3]], reference: [f64; 3]) -> Vec<f64> {
    let by_x = lexicographic_order(points);
    let mut ranks: Vec<usize> = (0..points.len()).collect();
    ranks.sort_by(|&a, &b| points[by_x[a]][2].total_cmp(&points[by_x[b]][2]));

    let mut volumes = vec![0.0; points.len()];
    let mut staircase = BTreeMap::<usize, Step>::new();
    for rank in ranks {
        let [x, y, z] = points[by_x[rank]];
        let (mut left, mut top) = (x, reference[1]);
        if let Some((_, before)) = staircase.range_mut(..rank).next_back() {
            before.cover_right_of(x, z);
            top = before.y;
        }
        let mut new = Step { x, y, strips: VecDeque::new(), volume: 0.0 };
        let mut wall = reference[0];
        while let Some((&next, after)) = staircase.range_mut(rank..).next() {
            if after.y < y {
                after.cover_above(y, z);
                wall = after.x;
                break;
            }
            // The new point hides this step, which from now on only bounds its area.
            new.strips.push_back(Strip { left, right: after.x, top, since: z });
            (left, top) = (after.x, after.y);
            volumes[by_x[next]] = after.close(z);
            staircase.remove(&next);
        }
        new.strips.push_back(Strip { left, right: wall, top, since: z });
        staircase.insert(rank, new);
    }
    for (rank, mut step) in staircase {
        volumes[by_x[rank]] = step.close(reference[2]);
    }
    volumes
}

/// A point of the staircase.
struct Step {
    x: f64,
    y: f64,
    /// What it alone covers, by rising x and so by falling top.
    strips: VecDeque<Strip>,
    /// That of the strips that have been covered.
    volume: f64,
}

/// A rectangle that stands on its step's y, and has been the step's alone from the height `since`.
#[derive(Clone, Copy)]
struct Strip {
    left: f64,
    right: f64,
    top: f64,
    since: f64,
}

impl Step {
    fn add_volume(&mut self, strip: Strip, z: f64) {
        self.volume += (strip.right - strip.left) * (strip.top - self.y) * (z - strip.since);
    }

    fn cover_right_of(&mut self, x: f64, z: f64) {
        while let Some(strip) = self.strips.pop_back_if(|strip| strip.right > x) {
            self.add_volume(Strip { left: strip.left.max(x), ..strip }, z);
            if strip.left < x {
                self.strips.push_back(Strip { right: x, ..strip });
            }
        }
    }

    /// The strips that are cut down become one, which keeps the work linear.
    fn cover_above(&mut self, y: f64, z: f64) {
        let mut right = self.x;
        while let Some(strip) = self.strips.pop_front_if(|strip| strip.top > y) {
            self.add_volume(strip, z);
            right = strip.right;
        }
        if right > self.x {
            self.strips.push_front(Strip { left: self.x, right, top: y, since: z });
        }
    }

    /// Covers all that is left, and returns the point's contribution.
    fn close(&mut self, z: f64) -> f64 {
        while let Some(strip) = self.strips.pop_back() {
            self.add_volume(strip, z);
        }
        self.volume
    }
}
