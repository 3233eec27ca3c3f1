//! SPEA2's environmental selection (Zitzler and others, 2001): by the strength of the points that dominate, and then by density.

mod cloud;
mod density;
mod dominance_sums;
mod fenwick;
mod kd_tree;
mod neighbours;
mod raw_fitness;
#[cfg(test)]
mod testing;
mod truncation;

use self::cloud::Cloud;
use self::density::Density;
use self::kd_tree::KdTree;
use self::raw_fitness::RawFitness;
use self::truncation::Truncation;
use super::Survival;
use super::ranking::Ranking;
use crate::Stop;
use crate::population::{Population, Standing};
use crate::round::Round;
use crate::stop::Pulse;

/// SPEA2's survival: by the strength of the members that dominate, and then by the distances to the others.
#[derive(Default)]
pub struct StrengthSurvival {
    ranking: Ranking,
    /// The distinct members, best front first. A member's place is its index here.
    members: Vec<usize>,
    /// The raw fitness at each place.
    fitness: Vec<u64>,
    cloud: Cloud,
    raw_fitness: RawFitness,
    truncation: Truncation,
    tree: KdTree,
    density: Density,
    /// The places of the members that may survive.
    contenders: Vec<usize>,
    /// The survivors, as their standings and their places.
    chosen: Vec<(Standing, usize)>,
}

impl Survival for StrengthSurvival {
    fn rank(&mut self, round: &mut Round, size: usize) -> Result<Vec<Standing>, Stop> {
        self.choose(round.members, size, &mut round.pulse)?;
        Ok(self.standings(round.members.len(), size))
    }
}

impl StrengthSurvival {
    /// Picks the distinct survivors, and leaves the population as it is.
    fn choose(
        &mut self,
        population: &Population,
        size: usize,
        pulse: &mut Pulse,
    ) -> Result<(), Stop> {
        self.ranking.rank(population);
        let ranked = &self.ranking.distinct;
        self.members.clear();
        self.members.extend(ranked.iter().map(|&(_, member)| member));
        let best = ranked.partition_point(|&(rank, _)| rank == 0);
        self.cloud.load(population, &self.members, best);
        self.fitness.clear();
        self.fitness.resize(self.members.len(), 0);
        self.contenders.clear();
        if best > size {
            self.contenders.extend(self.truncation.truncate(&self.cloud, best, size, pulse)?);
        } else {
            self.raw_fitness.assign(population, ranked, &self.cloud, &mut self.fitness, pulse)?;
            self.find_contenders(size);
        }
        self.rate_contenders(pulse)?;
        if self.chosen.len() > size {
            self.chosen.select_nth_unstable_by(size, |a, b| a.0.compare(b.0).then(a.1.cmp(&b.1)));
            self.chosen.truncate(size);
        }
        Ok(())
    }

    /// Density only breaks ties, so it is needed only up to the raw fitness of the last survivor.
    fn find_contenders(&mut self, size: usize) {
        let fitness = &self.fitness;
        self.contenders.extend(0..fitness.len());
        let last = size.min(fitness.len()) - 1;
        self.contenders.select_nth_unstable_by_key(last, |&place| fitness[place]);
        let worst = fitness[self.contenders[last]];
        self.contenders.retain(|&place| fitness[place] <= worst);
    }

    fn rate_contenders(&mut self, pulse: &mut Pulse) -> Result<(), Stop> {
        let k = self.cloud.len().isqrt();
        self.tree.build(&self.cloud, self.cloud.len());
        // In the tree's order, each distance is a good guess at the next.
        self.contenders.sort_unstable_by_key(|&place| self.tree.slot(place));
        self.chosen.clear();
        for &place in &self.contenders {
            let room = self.density.distance_to_neighbour(&self.tree, place, k, pulse)?;
            self.chosen.push((Standing { rank: self.fitness[place], room }, place));
        }
        Ok(())
    }

    fn standings(&self, count: usize, size: usize) -> Vec<Standing> {
        let mut standings = vec![Standing::LAST; count];
        self.chosen.iter().for_each(|&(standing, place)| standings[self.members[place]] = standing);
        let worst = self.chosen.iter().map(|(standing, _)| standing.rank).max().unwrap_or(0);
        self.ranking.admit_copies(size, worst + 1, &mut standings);
        standings
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::dominates;
    use crate::testing::{population_of, seeded, survivors};

    fn reduce(mut population: Population, size: usize) -> Population {
        let mut survival = StrengthSurvival::default();
        survival.choose(&population, size, &mut Pulse::new(&mut || Ok(()))).unwrap();
        population.keep_standing(&survival.standings(population.len(), size));
        population
    }

    fn reduced(points: &[[f64; 2]], size: usize) -> Population {
        reduce(population_of(points.iter().map(|&point| (point, 0.0))), size)
    }

    #[test]
    fn strength_counts_the_points_dominated() {
        // A beats C, D and E, so its strength is 3. B beats D and E: 2. C and D beat E: 1 each.
        let points = [[1.0, 3.0], [3.0, 1.0], [2.0, 5.0], [4.0, 4.0], [5.0, 6.0]];
        let raw: Vec<u64> =
            reduced(&points, 5).standings.iter().map(|standing| standing.rank).collect();
        assert_eq!(raw, [0, 0, 3, 3 + 2, 3 + 2 + 1 + 1]);
        assert_eq!(survivors(&reduced(&points, 3)), [0, 1, 2]);
    }

    #[test]
    fn a_feasible_point_dominates_every_infeasible_one() {
        let scores = [([9.0, 9.0], 0.0), ([1.0, 1.0], 1.0), ([0.0, 0.0], 2.0)];
        let population = reduce(population_of(scores), 3);
        assert_eq!(
            population.standings.iter().map(|standing| standing.rank).collect::<Vec<_>>(),
            [0, 2, 3]
        );
    }

    #[test]
    fn density_is_the_distance_to_the_kth_neighbour() {
        // Four points give k = 2. On the unit scale the first point's second neighbour lies at (0.5, -0.5) from it.
        let population = reduced(&[0.0, 1.0, 4.0, 8.0].map(|x| [x, -x]), 4);
        assert_eq!(population.standings[0].room, 0.5);
    }

    #[test]
    fn truncation_looks_past_tied_distances_and_keeps_the_extremes() {
        // 7 and 8 tie on their first two distances (1, 4). The third is 7 for the one and 8 for the other.
        let points = [0.0, 3.0, 7.0, 8.0, 12.0, 16.0].map(|x| [x, -x]);
        assert_eq!(survivors(&reduced(&points, 5)), [0, 1, 3, 4, 5]);
        let grid: Vec<[f64; 2]> = (0..17).map(|x| [f64::from(x), -f64::from(x)]).collect();
        assert_eq!(survivors(&reduced(&grid, 2)), [0, 16]);
    }

    #[test]
    fn extreme_ranges_give_no_nan() {
        for unit in [f64::MAX / 4.0, 1e-310] {
            let points = [-4.0, -1.0, 0.0, 2.0, 4.0].map(|x| [x * unit, -x * unit]);
            let population = reduced(&[&points[..], &[[f64::MAX; 2]]].concat(), 4);
            assert_eq!(survivors(&population), [0, 1, 3, 4]);
            assert!(population.standings.iter().all(|standing| standing.room > 0.0));
        }
    }

    #[test]
    fn weighing_can_be_stopped_with_many_fronts_and_with_one() {
        for slope in [1.0, -1.0] {
            let population =
                population_of((0..50_000).map(f64::from).map(|x| ([x, slope * x], 0.0)));
            let mut stop = || Err(Stop::Interrupted);
            let weighed =
                StrengthSurvival::default().choose(&population, 10, &mut Pulse::new(&mut stop));
            assert_eq!(weighed, Err(Stop::Interrupted));
        }
    }

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn raw_fitness_follows_its_definition(set in prop::collection::btree_set([0..6u8, 0..6u8], 1..25)) {
            let points: Vec<[f64; 2]> = set.iter().map(|point| point.map(f64::from)).collect();
            let strength = |a: &[f64; 2]| points.iter().filter(|b| dominates(a, *b)).count() as u64;
            for (point, standing) in points.iter().zip(reduced(&points, points.len()).standings) {
                prop_assert_eq!(standing.rank, points.iter().filter(|a| dominates(*a, point)).map(strength).sum::<u64>());
            }
        }

        #[test]
        fn truncation_on_a_line_follows_its_definition(inner in prop::collection::btree_set(1..30i32, 0..25), size in 2..20usize) {
            let places: Vec<i32> = [0].into_iter().chain(inner).chain([30]).collect();
            let mut left: Vec<usize> = (0..places.len()).collect();
            while left.len() > size {
                let distances = |a: usize| {
                    let mut list: Vec<i32> = left.iter().map(|&b| (places[a] - places[b]).abs()).collect();
                    list.sort_unstable();
                    list
                };
                let victim = (1..left.len() - 1).min_by_key(|&index| distances(left[index])).unwrap();
                left.remove(victim);
            }
            let points: Vec<[f64; 2]> = places.iter().map(|&x| [f64::from(x), -f64::from(x)]).collect();
            prop_assert_eq!(survivors(&reduced(&points, size)), left);
        }
    }
}
