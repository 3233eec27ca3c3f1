//! Rules for who lives on.

mod crowding;
mod directions;
mod hypervolume;
mod infeasibility;
mod ranking;
mod staged;
mod strength;

pub use crowding::CrowdingSurvival;
pub use directions::DirectionSurvival;
pub use hypervolume::HypervolumeSurvival;
pub(crate) use infeasibility::InfeasibilityDriven;
pub(crate) use staged::StagedSurvival;
pub use strength::StrengthSurvival;

use crate::population::Standing;
use crate::round::Round;
use crate::{Failure, Stop};

/// A rule for which parents and children become the next parents.
pub trait Survival: Send + Sync {
    /// Gives each of the round's members a standing. The `size` best of them survive, except those that get
    /// [`Standing::LAST`], and a variation sees their standings.
    ///
    /// # Errors
    /// If [`Round::check_in`] fails.
    fn rank(&mut self, round: &mut Round, size: usize) -> Result<Vec<Standing>, Stop>;

    /// What the rule remembers between generations, for a saved run.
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
