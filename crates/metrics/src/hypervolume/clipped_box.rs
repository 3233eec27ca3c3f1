//! A point's box, and the parts of it that other points cover: the "limit set" of WFG (While and others, 2012).

use super::is_inside;

#[derive(Default)]
pub(super) struct ClippedBox {
    /// The far corner of the box.
    pub bound: Vec<f64>,
    /// The other points that reach into the box, clipped to it, flat and in their order.
    pub clipped: Vec<f64>,
}

impl ClippedBox {
    /// Sets the point's box among the flat `others`, and returns whether any of it is free.
    ///
    /// Another point that is worse in just one objective cuts a whole slab off the box. Most of the
    /// others then lie outside it, which is what keeps a recursion small.
    #[inline]
    pub fn fit(&mut self, point: &[f64], others: &[f64], reference: &[f64]) -> bool {
        reference.clone_into(&mut self.bound);
        for other in others.chunks_exact(point.len()) {
            let (mut worse_count, mut worse) = (0, 0);
            for (objective, (theirs, ours)) in other.iter().zip(point).enumerate() {
                worse_count += usize::from(theirs > ours);
                worse += usize::from(theirs > ours) * objective;
            }
            match worse_count {
                0 => return false,
                1 => self.bound[worse] = self.bound[worse].min(other[worse]),
                _ => {}
            }
        }
        self.clipped.clear();
        for other in others.chunks_exact(point.len()) {
            if is_inside(other, &self.bound) {
                self.clipped
                    .extend(other.iter().zip(point).map(|(theirs, ours)| theirs.max(*ours)));
            }
        }
        true
    }
}
