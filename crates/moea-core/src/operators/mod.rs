//! Selection, crossover and mutation.

mod crossover;
mod mutation;
mod permutation;
mod selection;

pub(crate) use crossover::Crosser;
pub(crate) use mutation::Mutator;
pub(crate) use selection::{Selector, Wheel, tournament};

use rand::RngExt;

use crate::Rng;

/// Picks each of a row of places with the same chance, with one draw for each place picked.
#[derive(Clone, Copy)]
pub(crate) struct Skipper {
    log_miss: f64,
}

impl Skipper {
    pub fn new(chance: f64) -> Self {
        Skipper { log_miss: (-chance).ln_1p() }
    }

    /// The first place picked from `start` on, if it is before `end`.
    #[inline]
    pub fn next(self, start: usize, end: usize, rng: &mut Rng) -> Option<usize> {
        // A chance of 0 gives infinity or NaN, and both fail the comparison.
        let skipped = ((1.0 - rng.random::<f64>()).ln() / self.log_miss).abs();
        (skipped < (end - start) as f64).then(|| start + skipped as usize)
    }
}
