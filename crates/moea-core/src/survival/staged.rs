//! The survival of `auto` with many objectives.

use super::{DirectionSurvival, HypervolumeSurvival, Survival};
use crate::population::Standing;
use crate::round::Round;
use crate::{Failure, Stop, codec};

crate::constants! {
    const SETTINGS: Settings {
        /// The share of the budget, and the generations, that a front gets to reach its corners.
        spreading_share: f64 = 0.2,
        spreading_generations: u32 = 30,
    }
}

/// Reference directions first, and then hypervolume. Hypervolume converges and places points better, but it is
/// measured on the front's own ranges, so alone it can give up whole objectives for good. The directions therefore
/// go on holding the corners.
#[derive(Default)]
pub(crate) struct StagedSurvival {
    directions: DirectionSurvival,
    hypervolume: HypervolumeSurvival,
    /// Those with a feasible member, since no others spread the front.
    generations: u32,
}

impl Survival for StagedSurvival {
    fn rank(&mut self, round: &mut Round, size: usize) -> Result<Vec<Standing>, Stop> {
        if round.spent() >= SETTINGS.spreading_share
            && self.generations >= SETTINGS.spreading_generations
        {
            // With a place for each objective, the directions are the axes.
            let corners =
                self.directions.rank(round, round.members.dimension.min(size.div_ceil(2)))?;
            return self
                .hypervolume
                .rank_sparing(round, size, |member| corners[member] != Standing::LAST);
        }
        self.generations =
            self.generations.saturating_add(round.members.violations.contains(&0.0).into());
        self.directions.rank(round, size)
    }

    fn save(&self) -> Vec<u8> {
        codec::encode(&(self.generations, self.directions.save()))
    }

    fn restore(&mut self, saved: &[u8]) -> Result<(), Failure> {
        let directions: Vec<u8>;
        (self.generations, directions) = codec::decode(saved)?;
        self.directions.restore(&directions)
    }
}
