//! Survival by front and crowding distance, as in NSGA-II (Deb and others, 2002).

use std::convert::Infallible;

use super::Survival;
use super::ranking::Ranking;
use crate::parameters::Pruning;
use crate::pareto::Crowding;
use crate::population::{Population, Standing};
use crate::round::Round;
use crate::{Parameters, Stop};

/// NSGA-II's survival: by front, and then by crowding distance.
pub struct CrowdingSurvival {
    pruning: Pruning,
    ranking: Ranking,
    crowding: Crowding,
}

impl CrowdingSurvival {
    /// A survival with the `pruning` of these parameters.
    pub fn new(parameters: &Parameters) -> Self {
        let (ranking, crowding) = Default::default();
        CrowdingSurvival { pruning: parameters.pruning, ranking, crowding }
    }

    /// Cuts a population down, and sets the standing of each member left.
    pub(crate) fn reduce(&mut self, population: &mut Population, size: usize) {
        self.ranking.rank(population);
        population.keep_standing(&self.standings(population, size));
    }

    /// Keeps at most `size` members of the first front, and nothing else.
    pub(crate) fn reduce_to_best(&mut self, population: &mut Population, size: usize) {
        self.ranking.rank(population);
        let size = size.min(self.ranking.distinct.partition_point(|&(rank, _)| rank == 0));
        population.keep_standing(&self.standings(population, size));
    }

    fn standings(&mut self, population: &Population, size: usize) -> Vec<Standing> {
        let Ok(standings) = self.ranking.fill(size, |front, places, rank, standings| {
            front.iter().for_each(|&member| standings[member].rank = rank);
            self.crowding.measure(&population.objectives, population.dimension, front);
            self.crowding.prune(places, self.pruning == Pruning::Stepwise, |place| {
                standings[front[place]] = Standing::LAST
            });
            for (place, &member) in front.iter().enumerate() {
                if standings[member].rank == rank {
                    standings[member].room = self.crowding.distance(place);
                }
            }
            Ok::<(), Infallible>(())
        });
        standings
    }
}

impl Survival for CrowdingSurvival {
    fn rank(&mut self, round: &mut Round, size: usize) -> Result<Vec<Standing>, Stop> {
        self.ranking.rank(round.members);
        Ok(self.standings(round.members, size))
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::crowding_distances;
    use crate::testing::{population_of, seeded, survivors};

    fn reduce(
        scores: impl IntoIterator<Item = ([f64; 2], f64)>,
        size: usize,
        pruning: Pruning,
    ) -> Vec<usize> {
        let mut population = population_of(scores);
        let mut parameters = Parameters::default();
        parameters.pruning = pruning;
        CrowdingSurvival::new(&parameters).reduce(&mut population, size);
        survivors(&population)
    }

    #[test]
    fn fronts_come_first_then_small_violations_then_copies() {
        let scores = [
            ([1.0, 1.0], 0.0),
            ([0.0, 0.0], 2.0),
            ([9.0, 9.0], 1.0),
            ([2.0, 2.0], 0.0),
            ([1.0, 1.0], 0.0),
        ];
        let expected: [&[usize]; 5] = [&[4], &[3, 4], &[2, 3, 4], &[1, 2, 3, 4], &[0, 1, 2, 3, 4]];
        for survivors in expected {
            assert_eq!(reduce(scores, survivors.len(), Pruning::Stepwise), survivors);
        }
    }

    #[test]
    fn pruning_at_once_drops_both_of_a_close_pair() {
        let scores = [0.0, 4.0, 7.0, 8.0, 12.0, 16.0].map(|x| ([x, -x], 0.0));
        assert_eq!(reduce(scores, 4, Pruning::Once), [0, 1, 4, 5]);
        assert_eq!(reduce(scores, 4, Pruning::Stepwise), [0, 1, 3, 5]);
    }

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn stepwise_pruning_follows_its_definition(inner in prop::collection::btree_set(1..64i32, 0..40), size in 2..30usize) {
            let points: Vec<[f64; 2]> =
                [0].into_iter().chain(inner).chain([64]).map(|x| [x, (64 - x).pow(2)].map(f64::from)).collect();
            let mut left: Vec<usize> = (0..points.len()).collect();
            while left.len() > size {
                let distances = crowding_distances(&left.iter().flat_map(|&index| points[index]).collect::<Vec<_>>(), 2);
                left.remove((0..left.len()).rev().min_by(|&a, &b| distances[a].total_cmp(&distances[b])).unwrap());
            }
            prop_assert_eq!(reduce(points.iter().map(|&point| (point, 0.0)), size, Pruning::Stepwise), left);
        }
    }
}
