//! Five or more objectives: a sweep along the last, after WFG (While and others, 2012).
//!
//! What a point gains in the other objectives is its box, less the hypervolume of the earlier
//! points clipped to that box. That is the same problem with one objective fewer, down to four.

use super::clipped_box::ClippedBox;
use super::{box_volume, four};
use crate::front::covers;

/// The volume of flat points in four or more objectives that are sorted by the last.
pub(super) fn volume(values: &[f64], reference: &[f64]) -> f64 {
    let mut levels: Vec<Level> = (4..reference.len()).map(|_| Level::default()).collect();
    sweep(values, reference, &mut levels, &mut four::Sweep::default())
}

/// The buffers of one depth of the recursion. Its points lack the last objective.
#[derive(Default)]
struct Level {
    /// The earlier points that none of the others covers, sorted by their own last objective.
    earlier: Vec<f64>,
    /// The new point's box. Clipping keeps the earlier points sorted.
    own: ClippedBox,
}

fn sweep(values: &[f64], reference: &[f64], levels: &mut [Level], base: &mut four::Sweep) -> f64 {
    let Some((level, deeper)) = levels.split_first_mut() else {
        return base.volume(values, [reference[0], reference[1], reference[2], reference[3]]);
    };
    let last = reference.len() - 1;
    level.earlier.clear();
    let mut volume = 0.0;
    for row in values.chunks_exact(reference.len()) {
        let point = &row[..last];
        if !level.own.fit(point, &level.earlier, &reference[..last]) {
            continue;
        }
        let mut gained = box_volume(point, &level.own.bound);
        if !level.own.clipped.is_empty() {
            gained -= sweep(&level.own.clipped, &level.own.bound, deeper, base);
        }
        volume += gained * (reference[last] - row[last]);
        level.insert(point);
    }
    volume
}

impl Level {
    /// Adds the point in its place, and drops the earlier points that it covers.
    fn insert(&mut self, point: &[f64]) {
        let width = point.len();
        let lower = self
            .earlier
            .chunks_exact(width)
            .take_while(|other| other[width - 1] < point[width - 1]);
        let position = lower.count() * width;
        let mut kept = position;
        for read in (position..self.earlier.len()).step_by(width) {
            if !covers(point, &self.earlier[read..read + width]) {
                if kept < read {
                    self.earlier.copy_within(read..read + width, kept);
                }
                kept += width;
            }
        }
        self.earlier.resize(kept + width, 0.0);
        self.earlier.copy_within(position..kept, position + width);
        self.earlier[position..position + width].copy_from_slice(point);
    }
}
