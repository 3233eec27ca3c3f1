//! Random search. The archive holds what it finds.

use super::Solver;
use crate::Failure;
use crate::population::Population;
use crate::round::Round;

pub(super) struct RandomSearch;

impl Solver for RandomSearch {
    fn propose(&mut self, _slot: usize, round: &mut Round, genes: &mut [f64]) -> bool {
        round.space.sample(genes, round.rng);
        true
    }

    fn accept(&mut self, population: &mut Population, _first: usize) -> bool {
        // One member stays to tell later rounds from the first.
        population.truncate(1);
        true
    }

    fn save(&self) -> Vec<u8> {
        Vec::new()
    }

    fn restore(&mut self, _saved: &[u8]) -> Result<(), Failure> {
        Ok(())
    }
}
