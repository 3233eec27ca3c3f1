//! Survival by front and reference direction, as in NSGA-III (Deb and Jain, 2014).

use rand::RngExt;

use super::Survival;
use super::ranking::Ranking;
use crate::directions::{Normaliser, reference_directions};
use crate::population::Standing;
use crate::round::Round;
use crate::{Failure, Stop, codec};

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
    /// One column for each objective, of directions of length 1.
    columns: Vec<Vec<f64>>,
    point: Vec<f64>,
    projections: Vec<f64>,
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
        if self.columns.len() == dimension && self.columns[0].len() == count {
            return;
        }
        self.columns = vec![Vec::with_capacity(count); dimension];
        for direction in reference_directions(dimension, count).chunks_exact(dimension) {
            let length = direction.iter().map(|share| share * share).sum::<f64>().sqrt();
            self.columns
                .iter_mut()
                .zip(direction)
                .for_each(|(column, share)| column.push(share / length));
        }
    }

    /// The direction that passes nearest to a point, and the square of its distance.
    fn associate(&mut self, objectives: &[f64]) -> (usize, f64) {
        self.point.clear();
        self.point.extend_from_slice(objectives);
        self.normaliser.apply(&mut self.point);
        self.projections.clear();
        self.projections.resize(self.columns[0].len(), 0.0);
        for (column, value) in self.columns.iter().zip(&self.point) {
            self.projections.iter_mut().zip(column).for_each(|(sum, share)| *sum += value * share);
        }
        let (mut nearest, mut longest) = (0, 0.0);
        for (direction, &projection) in self.projections.iter().enumerate() {
            if projection > longest {
                (nearest, longest) = (direction, projection);
            }
        }
        (nearest, self.point.iter().map(|value| value * value).sum::<f64>() - longest * longest)
    }
}
