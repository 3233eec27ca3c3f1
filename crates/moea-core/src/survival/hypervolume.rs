//! Survival by front and hypervolume contribution, as in SMS-EMOA (Beume, Naujoks and Emmerich, 2007).

use super::Survival;
use super::ranking::Ranking;
use crate::Stop;
use crate::population::Standing;
use crate::round::Round;
use crate::volume::{Purpose, prune};

/// SMS-EMOA's survival: by front, and then the member that adds the least hypervolume is dropped, one at a time.
/// Contributions are exact up to three objectives, and estimated above that.
#[derive(Default)]
pub struct HypervolumeSurvival {
    ranking: Ranking,
    points: Vec<f64>,
}

impl Survival for HypervolumeSurvival {
    fn rank(&mut self, round: &mut Round, size: usize) -> Result<Vec<Standing>, Stop> {
        self.rank_sparing(round, size, |_| false)
    }
}

impl HypervolumeSurvival {
    /// As `rank`, but some members are the last of their front to be dropped.
    pub(super) fn rank_sparing(
        &mut self,
        round: &mut Round,
        size: usize,
        is_spared: impl Fn(usize) -> bool,
    ) -> Result<Vec<Standing>, Stop> {
        let members = round.members;
        self.ranking.rank(members);
        self.ranking.fill(size, |front, places, rank, standings| {
            if members.violations[front[0]] > 0.0 {
                // These tie in their violation, and may dominate each other.
                front.iter().take(places).for_each(|&member| standings[member].rank = rank);
                return Ok(());
            }
            let spared = front.iter().map(|&member| is_spared(member)).collect();
            members.gather(front, &mut self.points);
            let left = prune(
                &self.points,
                members.dimension,
                places,
                Purpose::Search,
                spared,
                &mut round.pulse,
            )?;
            left.into_iter()
                .for_each(|(place, room)| standings[front[place]] = Standing { rank, room });
            Ok(())
        })
    }
}
