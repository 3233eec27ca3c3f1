//! Ways to make children.

mod adaptive;
mod bandit;
mod genetic;
mod recipe;

pub use adaptive::AdaptiveVariation;
pub use genetic::GeneticVariation;

use crate::Failure;
use crate::population::Standing;
use crate::round::Round;

/// A way to choose parents and make children of them.
pub trait Variation: Send + Sync {
    /// Readies a generation, before its first child.
    fn prepare(&mut self, _round: &mut Round) {}

    /// Writes the genes of the next child. Each is then set to the nearest value that it can take.
    fn vary(&mut self, round: &mut Round, child: &mut [f64]);

    /// Hears how the survival ranked the round's members, whose children are in the order that they were made.
    fn learn(&mut self, _round: &mut Round, _standings: &[Standing]) {}

    /// What it remembers, for a saved run. A run may be saved between the last child and [`learn`](Self::learn).
    fn save(&self) -> Vec<u8> {
        Vec::new()
    }

    /// Takes back what [`save`](Self::save) gave.
    ///
    /// # Errors
    /// If that cannot be read.
    fn restore(&mut self, _saved: &[u8]) -> Result<(), Failure> {
        Ok(())
    }
}
