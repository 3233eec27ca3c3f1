//! Places for infeasible members, after the infeasibility driven evolutionary algorithm (IDEA: Ray and others, 2009).

use super::Survival;
use crate::pareto::Crowding;
use crate::population::{Population, Standing};
use crate::round::Round;
use crate::{Failure, Stop, dominates, ranks};

/// Keeps some infeasible members that no feasible one dominates, and leaves the other places to another survival.
///
/// Half are those nearest to feasible, so that a front on a constraint is approached from both sides. The others are
/// the best in the objectives alone, which go on converging where infeasible regions bar the way. Where no gene is a
/// number those would be useless, such as a knapsack with everything in it, so all are the nearest.
pub(crate) struct InfeasibilityDriven {
    inner: Box<dyn Survival>,
    /// The most of the places that they take, which is under 1.
    share: f64,
    crowding: Crowding,
}

impl InfeasibilityDriven {
    pub fn new(inner: Box<dyn Survival>, share: f64) -> Self {
        InfeasibilityDriven { inner, share, crowding: Crowding::default() }
    }

    /// At most `places` of the candidates: by front, with the violation as one more objective, then by violation,
    /// and then by crowding distance. Unless `heeds_violation`, they are chosen as if there were no constraints.
    fn best(
        &mut self,
        members: &Population,
        candidates: &[usize],
        places: usize,
        heeds_violation: bool,
    ) -> Vec<usize> {
        let violation = |member: usize| {
            if heeds_violation { members.violations[member].min(f64::MAX) } else { 0.0 }
        };
        let rows = candidates
            .iter()
            .flat_map(|&it| members.objectives_of(it).iter().copied().chain([violation(it)]));
        let fronts = ranks(&rows.collect::<Vec<_>>(), members.dimension + 1);
        let mut ranked: Vec<_> = (fronts.into_iter().zip(candidates))
            .map(|(front, &member)| ((front, violation(member).to_bits()), member))
            .collect();
        ranked.sort_by_key(|&(key, _)| key);
        let mut chosen = Vec::new();
        for tied in ranked.chunk_by(|a, b| a.0 == b.0) {
            let tied: Vec<usize> = tied.iter().map(|&(_, member)| member).collect();
            let mut kept: Vec<_> = tied.iter().copied().map(Some).collect();
            self.crowding.measure(&members.objectives, members.dimension, &tied);
            self.crowding.prune(places - chosen.len(), true, |place| kept[place] = None);
            chosen.extend(kept.into_iter().flatten());
            if chosen.len() == places {
                break;
            }
        }
        chosen
    }
}

impl Survival for InfeasibilityDriven {
    fn rank(&mut self, round: &mut Round, size: usize) -> Result<Vec<Standing>, Stop> {
        let (members, mut candidates) = (round.members, promising(round)?);
        let places = candidates.len().min((size as f64 * self.share) as usize);
        let mut standings = self.inner.rank(round, size - places)?;
        if places == 0 {
            return Ok(standings);
        }
        let nearest = if round.space.numbers.is_empty() { places } else { places / 2 };
        let mut taken = 0;
        for (quota, heeds_violation) in [(nearest, true), (places, false)] {
            if taken < quota {
                candidates.retain(|&member| standings[member] == Standing::LAST);
                let chosen = self.best(members, &candidates, quota - taken, heeds_violation);
                // As parents, they count as the most crowded of the first front.
                chosen.iter().for_each(|&member| standings[member] = Standing::default());
                taken += chosen.len();
            }
        }
        // Where few are feasible, the other survival has taken some of the candidates itself.
        let mut rest: Vec<usize> =
            (0..members.len()).filter(|&member| standings[member] == Standing::LAST).collect();
        rest.sort_by(|&a, &b| members.violations[a].total_cmp(&members.violations[b]));
        let behind = Standing { rank: size as u64, room: 0.0 };
        rest.iter().take(places - taken).for_each(|&member| standings[member] = behind);
        Ok(standings)
    }

    fn save(&self) -> Vec<u8> {
        self.inner.save()
    }

    fn restore(&mut self, saved: &[u8]) -> Result<(), Failure> {
        self.inner.restore(saved)
    }
}

/// The infeasible members with objectives that no feasible one dominates, the newest first.
fn promising(round: &mut Round) -> Result<Vec<usize>, Stop> {
    let members = round.members;
    let is_infeasible =
        |&member: &usize| members.violations[member] > 0.0 && members.has_objectives(member);
    let mut infeasible = (0..members.len()).rev().filter(is_infeasible).peekable();
    let (mut front, mut found) = (Vec::new(), Vec::new());
    if infeasible.peek().is_some() {
        members.gather(&members.front(), &mut front);
    }
    for member in infeasible {
        let point = members.objectives_of(member);
        if !front.chunks_exact(point.len()).any(|rival| dominates(rival, point)) {
            found.push(member);
        }
        round.check_in(front.len() / point.len())?;
    }
    Ok(found)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::parts::HypervolumeSurvival;
    use crate::space::Space;
    use crate::testing::{population_of, round, seeded, survivors};
    use crate::{Gene, seeded_rng};

    fn kept(scores: &[([f64; 2], f64)], size: usize) -> Vec<usize> {
        let (mut members, mut rng) = (population_of(scores.iter().copied()), seeded_rng(1));
        let space = Space::new(vec![Gene::real(0.0, 1.0)]).unwrap();
        let mut survival = InfeasibilityDriven::new(Box::new(HypervolumeSurvival::default()), 0.5);
        let standings = survival.rank(&mut round(&members, &space, &mut rng), size).unwrap();
        members.keep_standing(&standings);
        survivors(&members)
    }

    #[test]
    fn the_nearest_and_the_best_infeasible_members_displace_feasible_ones() {
        let feasible = [[4.0, 6.0], [6.0, 4.0], [7.0, 7.0], [8.0, 8.0]].map(|point| (point, 0.0));
        let (dominated, near, middling, best) =
            (([6.5, 6.5], 0.1), ([3.0, 5.0], 1.0), ([2.0, 2.0], 5.0), ([1.0, 1.0], 9.0));
        assert_eq!(kept(&[&feasible[..], &[dominated]].concat(), 4), [0, 1, 2, 3]);
        let all = [&feasible[..], &[dominated, near, middling, best]].concat();
        assert_eq!(kept(&all, 4), [0, 1, 5, 7]);
    }

    proptest! {
        #![proptest_config(seeded(300))]

        #[test]
        fn every_place_is_filled_and_a_least_violation_survives(
            draws in prop::collection::vec((0..6u8, 0..6u8, 0..4u8), 1..30),
            size in 1..20usize,
        ) {
            let scores: Vec<_> =
                draws.iter().map(|&(x, y, v)| ([x, y].map(f64::from), f64::from(v))).collect();
            let kept = kept(&scores, size);
            prop_assert_eq!(kept.len(), size.min(scores.len()));
            let least = draws.iter().map(|draw| draw.2).min();
            prop_assert_eq!(kept.iter().map(|&member| draws[member].2).min(), least);
        }
    }
}
