//! The crate as its users see it.

mod algorithms;
mod ask_tell;
mod batches;
mod constraints;
mod evaluations;
mod genes;
mod parameters;
mod pareto;
mod parts;
mod quality;
mod runner;

use moea_core::{Algorithm, Constraint, Gene, Parameters, Problem, Rng, Sense};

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

/// A problem with a repair.
struct Repaired<P, F>(P, F);

impl<P: Problem, F: Fn(&mut [f64], &mut Rng) + Sync> Problem for Repaired<P, F> {
    fn genes(&self) -> Vec<Gene> {
        self.0.genes()
    }

    fn senses(&self) -> Vec<Sense> {
        self.0.senses()
    }

    fn evaluate(&self, genes: &[f64], objectives: &mut [f64]) -> f64 {
        self.0.evaluate(genes, objectives)
    }

    fn repair(&self, genes: &mut [f64], rng: &mut Rng) -> bool {
        self.1(genes, rng);
        true
    }
}

/// Every kind of gene, sense and constraint. The second constraint is measured in the given unit.
struct Designed(f64);

impl Problem for Designed {
    fn genes(&self) -> Vec<Gene> {
        [vec![Gene::real(0.0, 1.0); 4], vec![Gene::categorical(3)], Gene::permutation(4)].concat()
    }

    fn senses(&self) -> Vec<Sense> {
        vec![Sense::Max, Sense::Min]
    }

    fn constraints(&self) -> Vec<Constraint> {
        let near_one = Constraint::Equal { target: 1.0, tolerance: 0.1 };
        vec![Constraint::AtLeast(0.8), Constraint::AtMost(0.5 * self.0), near_one]
    }

    fn evaluate(&self, x: &[f64], values: &mut [f64]) -> f64 {
        assert_eq!((x[5..].iter().map(|item| item.exp2()).sum::<f64>(), x[4].fract()), (15.0, 0.0));
        let cost = x[0] * x[0] + x[1] - x[2] + (x[4] + x[5]) / 10.0;
        values.copy_from_slice(&[x[0], cost, x[0] + x[1], x[2] * self.0, x[0] + x[3]]);
        0.0
    }
}

fn on_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
    rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(work)
}

/// The defaults of each algorithm that learns from what it has evaluated.
fn guided() -> Vec<Parameters> {
    defaults().into_iter().filter(is_guided).collect()
}

fn is_guided(parameters: &Parameters) -> bool {
    parameters.algorithm() != Algorithm::Random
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
        ("constraints", "penalty epsilon"),
        ("permutation_crossover", "pmx"),
        ("permutation_mutation", "swap insertion"),
        ("decomposition", "pbi weighted-sum"),
        ("variation", "genetic"),
        ("survival", "hypervolume directions crowding strength"),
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
