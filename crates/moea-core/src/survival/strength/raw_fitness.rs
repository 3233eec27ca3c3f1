//! SPEA2's raw fitness. A member's strength is the number that it dominates, and its raw fitness is the sum of
//! the strengths of those that dominate it.

use super::cloud::Cloud;
use super::dominance_sums::DominanceSums;
use crate::Stop;
use crate::population::Population;
use crate::stop::Pulse;

#[derive(Default)]
pub(super) struct RawFitness {
    sums: DominanceSums,
    strengths: Vec<u32>,
}

impl RawFitness {
    /// `ranked` has the rank and the member for each point of the cloud, best first. `fitness` follows that order.
    pub fn assign(
        &mut self,
        population: &Population,
        ranked: &[(u32, usize)],
        cloud: &Cloud,
        fitness: &mut [u64],
        pulse: &mut Pulse,
    ) -> Result<(), Stop> {
        let feasible = ranked.partition_point(|&(_, member)| population.violations[member] == 0.0);
        self.strengths.clear();
        self.strengths.resize(feasible, (ranked.len() - feasible) as u32);
        if feasible > 0 {
            self.load(population, &ranked[..feasible], cloud);
            let is_dominated = |place: usize| ranked[place].0 > 0;
            self.sums.mirror();
            for (place, dominated) in
                self.sums.sum(|place| is_dominated(place).into(), |_| true, pulse)?
            {
                self.strengths[place] += dominated as u32;
            }
            self.sums.mirror();
            for (place, sum) in self.sums.sum(|place| self.strengths[place], is_dominated, pulse)? {
                fitness[place] = sum;
            }
        }
        // An infeasible member is dominated by all of the earlier fronts.
        let mut total: u64 = self.strengths.iter().copied().map(u64::from).sum();
        let mut start = feasible;
        for front in ranked[feasible..].chunk_by(|a, b| a.0 == b.0) {
            fitness[start..][..front.len()].fill(total);
            start += front.len();
            total += front.len() as u64 * (ranked.len() - start) as u64;
        }
        Ok(())
    }

    /// A point dominates those of later fronts whose halved values are no less.
    /// The fronts go without saying, unless halving has rounded subnormal values together.
    fn load(&mut self, population: &Population, feasible: &[(u32, usize)], cloud: &Cloud) {
        let is_rounded = population.objectives.iter().any(|&value| value / 2.0 * 2.0 != value);
        let fronts = if is_rounded { front_axes(feasible) } else { Vec::new() };
        let halves = cloud.columns().map(|column| &column[..feasible.len()]);
        let columns: Vec<&[f64]> = halves.chain(fronts.iter().map(Vec::as_slice)).collect();
        self.sums.load(&columns);
    }
}

/// Two axes that rise from front to front but run opposite ways within one, so that only an earlier front wins both.
fn front_axes(ranked: &[(u32, usize)]) -> Vec<Vec<f64>> {
    let rising: Vec<f64> = (0..ranked.len()).map(|place| place as f64).collect();
    let mut zigzag = rising.clone();
    zigzag
        .chunk_by_mut(|&a, &b| ranked[a as usize].0 == ranked[b as usize].0)
        .for_each(<[f64]>::reverse);
    vec![rising, zigzag]
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::super::testing::populations;
    use super::*;
    use crate::survival::ranking::Ranking;
    use crate::testing::seeded;

    proptest! {
        #![proptest_config(seeded(150))]

        #[test]
        fn raw_fitness_follows_its_definition(sample in populations(700)) {
            let population = sample.population();
            let (mut ranking, mut cloud) = (Ranking::default(), Cloud::default());
            ranking.rank(&population);
            let (ranks, members): (Vec<u32>, Vec<usize>) = ranking.distinct.iter().copied().unzip();
            cloud.load(&population, &members, 1);
            let beats = |a: usize, b: usize| {
                let is_infeasible = population.violations[members[b]] > 0.0;
                ranks[a] < ranks[b] && (is_infeasible || cloud.columns().all(|column| column[a] <= column[b]))
            };
            let mut defined = vec![0; members.len()];
            for a in 0..members.len() {
                let beaten: Vec<usize> = (0..members.len()).filter(|&b| beats(a, b)).collect();
                beaten.iter().for_each(|&b| defined[b] += beaten.len() as u64);
            }
            let mut fitness = vec![0; members.len()];
            RawFitness::default()
                .assign(&population, &ranking.distinct, &cloud, &mut fitness, &mut Pulse::new(&mut || Ok(())))
                .unwrap();
            prop_assert_eq!(fitness, defined);
        }
    }
}
