//! What the unit tests share.

use proptest::test_runner::{Config, RngSeed};

use crate::population::Population;
use crate::round::Round;
use crate::space::Space;
use crate::{Algorithm, Parameters, Rng};

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

pub fn parameters(algorithm: Algorithm, settings: &[(&str, &str)]) -> Parameters {
    settings.iter().fold(Parameters::new(algorithm), |parameters, (name, value)| {
        parameters.with(name, value).unwrap()
    })
}

/// Members with these objectives and violations. Each one's only gene is its place in the list.
pub fn population_of(scores: impl IntoIterator<Item = ([f64; 2], f64)>) -> Population {
    let mut population = Population::new(1, 2);
    for (member, (objectives, violation)) in scores.into_iter().enumerate() {
        population.push_candidate(&[member as f64]);
        population.objectives[2 * member..].copy_from_slice(&objectives);
        population.violations[member] = violation;
        population.strict_violations[member] = violation;
    }
    population
}

/// A round whose members are all parents, and which nothing stops.
pub fn round<'a>(members: &'a Population, space: &'a Space, rng: &'a mut Rng) -> Round<'a> {
    let (budget, problem, pulse) = Default::default();
    Round { members, parents: members.len(), rng, space, budget, problem, pulse }
}

/// The places that the members had in `population_of`, ascending.
pub fn survivors(population: &Population) -> Vec<usize> {
    let mut places: Vec<usize> = population.genes.iter().map(|&gene| gene as usize).collect();
    places.sort_unstable();
    places
}

/// Checks that 40,000 draws give each index about its share.
pub fn assert_shares(expected: &[f64], mut draw: impl FnMut() -> usize) {
    const DRAWS: u32 = 40_000;
    let mut shares = vec![0.0; expected.len()];
    (0..DRAWS).for_each(|_| shares[draw()] += 1.0 / f64::from(DRAWS));
    assert!(
        shares.iter().zip(expected).all(|(a, b)| (a - b).abs() < 0.01),
        "{shares:?} is not {expected:?}"
    );
}
