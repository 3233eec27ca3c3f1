//! The crate as its users see it.

mod algorithms;
mod evaluations;
mod parameters;
mod pareto;
mod quality;
mod runner;

use moea_core::{Algorithm, Gene, Parameters, Problem, Sense};

/// A problem made from a closure.
struct Custom<F> {
    genes: Vec<Gene>,
    senses: Vec<Sense>,
    evaluate: F,
}

/// A problem with minimised objectives.
fn minimise<F: Fn(&[f64], &mut [f64]) -> f64 + Sync>(
    objectives: usize,
    genes: Vec<Gene>,
    evaluate: F,
) -> Custom<F> {
    Custom { genes, senses: vec![Sense::Min; objectives], evaluate }
}

impl<F: Fn(&[f64], &mut [f64]) -> f64 + Sync> Problem for Custom<F> {
    fn genes(&self) -> Vec<Gene> {
        self.genes.clone()
    }

    fn senses(&self) -> Vec<Sense> {
        self.senses.clone()
    }

    fn evaluate(&self, genes: &[f64], objectives: &mut [f64]) -> f64 {
        (self.evaluate)(genes, objectives)
    }
}

/// Each algorithm's defaults.
fn defaults() -> Vec<Parameters> {
    Algorithm::ALL.iter().copied().map(Parameters::new).collect()
}

/// Each algorithm's defaults, and those with each other operator in turn.
fn variants() -> Vec<Parameters> {
    let choices = [
        ("selection", "tournament roulette ranked-roulette"),
        ("crossover", "one-point uniform arithmetic exponential"),
        ("mutation", "gaussian reset halfway reset-halfway"),
        ("strategy", "rand1 best1 current-to-pbest1"),
        ("pruning", "once"),
        ("constraints", "penalty"),
    ];
    let mut variants = defaults();
    for base in defaults() {
        for (name, values) in choices {
            let changed = values.split(' ').filter_map(|value| base.clone().with(name, value).ok());
            variants.extend(changed.filter(|variant| *variant != base));
        }
    }
    variants
}
