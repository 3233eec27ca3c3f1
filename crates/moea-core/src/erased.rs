//! Gives an unsized problem a size, so that it can stand behind `dyn`.

use crate::{Constraint, Failure, Gene, Problem, Rng, Sense, Trial};

pub(crate) struct Erased<'a, P: ?Sized>(pub &'a P);

#[deny(clippy::missing_trait_methods)]
impl<P: Problem + ?Sized> Problem for Erased<'_, P> {
    fn genes(&self) -> Vec<Gene> {
        self.0.genes()
    }

    fn senses(&self) -> Vec<Sense> {
        self.0.senses()
    }

    fn evaluate(&self, genes: &[f64], objectives: &mut [f64]) -> f64 {
        self.0.evaluate(genes, objectives)
    }

    fn constraints(&self) -> Vec<Constraint> {
        self.0.constraints()
    }

    fn try_evaluate(&self, genes: &[f64], values: &mut [f64]) -> Result<f64, Failure> {
        self.0.try_evaluate(genes, values)
    }

    fn batch_size(&self) -> usize {
        self.0.batch_size()
    }

    fn evaluate_batch(&self, trials: &mut [Trial]) -> Result<(), Failure> {
        self.0.evaluate_batch(trials)
    }

    fn repair(&self, genes: &mut [f64], rng: &mut Rng) -> bool {
        self.0.repair(genes, rng)
    }

    fn local_move(&self, genes: &mut [f64], rng: &mut Rng) -> bool {
        self.0.local_move(genes, rng)
    }
}
