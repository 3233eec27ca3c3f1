//! Survival by front and reference direction, as in NSGA-III (Deb and Jain, 2014).

use std::array::from_fn;

use rand::RngExt;

use super::Survival;
use super::ranking::Ranking;
use crate::directions::{Normaliser, reference_directions};
use crate::extrema::greater;
use crate::population::Standing;
use crate::round::Round;
use crate::{Failure, Stop, codec};

/// Directions are tried in groups that the compiler can vectorise.
const LANES: usize = 8;

/// NSGA-III's survival: by front, and then the reference directions with the fewest members get the places left.
/// There is one direction for each survivor.
#[derive(Default)]
pub struct DirectionSurvival {
    ranking: Ranking,
    niches: Niches,
}

#[derive(Default)]
struct Niches {
    normaliser: Normaliser,
    count: usize,
    /// For each group of directions and each objective, their shares. Each direction has a length of 1.
    groups: Vec<[f64; LANES]>,
    point: Vec<f64>,
}

impl Survival for DirectionSurvival {
    fn rank(&mut self, round: &mut Round, size: usize) -> Result<Vec<Standing>, Stop> {
        let members = round.members;
        self.ranking.rank(members);
        let is_feasible = |member: &usize| members.violations[*member] == 0.0;
        let first = self.ranking.distinct.iter().take_while(|&&(rank, _)| rank == 0);
        let best: Vec<usize> = first.map(|&(_, member)| member).filter(is_feasible).collect();
        self.niches.normaliser.update(members, &best);
        let mut taken = Vec::with_capacity(size);
        self.ranking.fill(size, |front, places, rank, standings| {
            if front.len() > places && is_feasible(&front[0]) {
                let chosen = self.niches.choose(round, &taken, front, places)?;
                chosen.into_iter().for_each(|member| standings[member].rank = rank);
            } else {
                front.iter().take(places).for_each(|&member| standings[member].rank = rank);
                taken.extend_from_slice(front);
            }
            Ok(())
        })
    }

    fn save(&self) -> Vec<u8> {
        codec::encode(&self.niches.normaliser)
    }

    fn restore(&mut self, saved: &[u8]) -> Result<(), Failure> {
        codec::decode(saved).map(|read| self.niches.normaliser = read)
    }
}

impl Niches {
    /// Niching: an empty direction takes its nearest member, and any other a random one, the emptiest first.
    fn choose(
        &mut self,
        round: &mut Round,
        taken: &[usize],
        front: &[usize],
        places: usize,
    ) -> Result<Vec<usize>, Stop> {
        let count = taken.len() + places;
        self.lay_out(round.members.dimension, count);
        let mut crowds = vec![0u32; count];
        for &member in taken {
            crowds[self.associate(round.members.objectives_of(member)).0] += 1;
            round.check_in(count)?;
        }
        let mut nearest = vec![(f64::INFINITY, usize::MAX); count];
        let mut queue = Vec::with_capacity(front.len());
        for &member in front {
            let (direction, distance) = self.associate(round.members.objectives_of(member));
            if crowds[direction] == 0 && distance < nearest[direction].0 {
                nearest[direction] = (distance, queue.len());
            }
            queue.push((round.rng.random::<u32>(), direction, member));
            round.check_in(count)?;
        }
        let mut turns = Vec::with_capacity(front.len());
        for (crowd, &(_, place)) in crowds.iter_mut().zip(&nearest) {
            if let Some(&(_, _, member)) = queue.get(place) {
                turns.push((0, round.rng.random::<u32>(), member));
                (*crowd, queue[place].1) = (1, usize::MAX);
            }
        }
        queue.retain(|&(_, direction, _)| direction < count);
        queue.sort_unstable();
        for (_, direction, member) in queue {
            turns.push((crowds[direction], round.rng.random(), member));
            crowds[direction] += 1;
        }
        turns.select_nth_unstable(places);
        Ok(turns[..places].iter().map(|&(_, _, member)| member).collect())
    }

    fn lay_out(&mut self, dimension: usize, count: usize) {
        if self.count == count {
            return;
        }
        (self.count, self.groups) = (count, vec![[0.0; LANES]; count.div_ceil(LANES) * dimension]);
        for (index, direction) in
            reference_directions(dimension, count).chunks_exact(dimension).enumerate()
        {
            let length = direction.iter().map(|share| share * share).sum::<f64>().sqrt();
            let group = self.groups[index / LANES * dimension..].iter_mut();
            group.zip(direction).for_each(|(lanes, share)| lanes[index % LANES] = share / length);
        }
    }

    /// The direction that passes nearest to a point, and the square of its distance.
    fn associate(&mut self, objectives: &[f64]) -> (usize, f64) {
        objectives.clone_into(&mut self.point);
        self.normaliser.apply(&mut self.point);
        // For each lane, the longest projection and its group, found without a branch to mispredict.
        let (mut longest, mut groups) = ([0.0; LANES], [0.0; LANES]);
        let mut group = 0.0;
        for columns in self.groups.chunks_exact(objectives.len()) {
            let mut sums = [0.0; LANES];
            for (lanes, value) in columns.iter().zip(&self.point) {
                sums = from_fn(|lane| sums[lane] + value * lanes[lane]);
            }
            groups = from_fn(|lane| {
                greater(if sums[lane] > longest[lane] { group } else { 0.0 }, groups[lane])
            });
            longest = from_fn(|lane| greater(sums[lane], longest[lane]));
            group += 1.0;
        }
        let lane = (1..LANES)
            .fold(0, |best, lane| if longest[lane] > longest[best] { lane } else { best });
        let square: f64 = self.point.iter().map(|value| value * value).sum();
        (groups[lane] as usize * LANES + lane, square - longest[lane].powi(2))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::space::Space;
    use crate::testing::{population_of, round};
    use crate::{Gene, seeded_rng};

    #[test]
    fn each_direction_keeps_the_member_nearest_to_it() {
        let (space, mut rng) = (Space::new(vec![Gene::real(0.0, 1.0)]).unwrap(), seeded_rng(1));
        // On a straight front, the directions meet it at even steps.
        for size in [2, 5, 11, 21] {
            let members = population_of((0..=60).map(f64::from).map(|x| ([x, -1e9 * x], 0.0)));
            let standings = DirectionSurvival::default()
                .rank(&mut round(&members, &space, &mut rng), size)
                .unwrap();
            let kept = (0..=60).filter(|&member| standings[member] != Standing::LAST);
            assert!(kept.eq((0..=60).step_by(60 / (size - 1))), "{size}");
        }
    }
}
