//! Random populations, and distances by their definition, for the tests of this folder.

use proptest::prelude::{Strategy, any};
use proptest::sample::select;
use rand::RngExt;

use super::cloud::Cloud;
use crate::population::Population;
use crate::seeded_rng;

/// Points on a grid. A coarse one gives many ties.
#[derive(Debug)]
pub struct Sample {
    count: usize,
    dimension: usize,
    steps: i32,
    /// The greatest size of a value.
    scale: f64,
    infeasible_share: f64,
    seed: u64,
}

pub fn populations(most: usize) -> impl Strategy<Value = Sample> {
    let steps = select(&[1, 4, 32, 1 << 30]);
    let scale = select(&[1.0, 0.3, f64::MAX, 1e-310, 2e-323]);
    (1..=most, 1..=8usize, steps, scale, select(&[0.0, 0.0, 0.3, 1.0]), any::<u64>()).prop_map(
        |(count, dimension, steps, scale, infeasible_share, seed)| Sample {
            count,
            dimension,
            steps,
            scale,
            infeasible_share,
            seed,
        },
    )
}

impl Sample {
    pub fn population(&self) -> Population {
        let (mut population, mut rng) = (Population::new(0, self.dimension), seeded_rng(self.seed));
        (0..self.count).for_each(|_| population.push_candidate(&[]));
        for value in &mut population.objectives {
            let step = rng.random_range(-self.steps..=self.steps);
            *value = f64::from(step) / f64::from(self.steps) * self.scale;
        }
        for violation in &mut population.violations {
            let is_infeasible = rng.random_bool(self.infeasible_share);
            *violation = if is_infeasible { f64::from(rng.random_range(1..5)) } else { 0.0 };
        }
        population
    }
}

/// All the members, scaled to the first `best`.
pub fn cloud_of(population: &Population, best: usize) -> Cloud {
    let mut cloud = Cloud::default();
    cloud.load(population, &(0..population.len()).collect::<Vec<_>>(), best);
    cloud
}

/// The squared distances from a point to the others of `places`, ascending.
pub fn sorted_distances(cloud: &Cloud, place: usize, places: &[usize]) -> Vec<f64> {
    let distance = |&other: &usize| {
        let axes = cloud.columns().zip(cloud.weights());
        axes.map(|(column, weight)| (column[other] - column[place]) * weight).map(|x| x * x).sum()
    };
    let mut list: Vec<f64> = places.iter().filter(|&&other| other != place).map(distance).collect();
    list.sort_unstable_by(f64::total_cmp);
    list
}
