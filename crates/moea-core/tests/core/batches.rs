//! Evaluations that come in batches, and those that fail.

use std::ops::ControlFlow;
use std::sync::Mutex;
use std::time::Duration;

use moea_core::problems::Zdt;
use moea_core::{Failure, Gene, Parameters, Problem, Runner, Sense, Stop, Trial};

use crate::{defaults, on_threads};

/// ZDT1, which fails where its first gene is above `fails_above`.
struct Fragile {
    fails_above: f64,
    delay: Duration,
    batch_size: usize,
    /// The size of each batch so far. The fifth fails whole if `loses_a_batch`.
    batches: Mutex<Vec<usize>>,
    loses_a_batch: bool,
}

fn fragile(fails_above: f64, batch_size: usize) -> Fragile {
    Fragile {
        fails_above,
        delay: Duration::ZERO,
        batch_size,
        batches: Mutex::default(),
        loses_a_batch: false,
    }
}

impl Problem for Fragile {
    fn genes(&self) -> Vec<Gene> {
        Zdt::Zdt1.genes()
    }

    fn senses(&self) -> Vec<Sense> {
        Zdt::Zdt1.senses()
    }

    fn evaluate(&self, genes: &[f64], objectives: &mut [f64]) -> f64 {
        self.try_evaluate(genes, objectives).unwrap_or(f64::NAN)
    }

    fn try_evaluate(&self, genes: &[f64], values: &mut [f64]) -> Result<f64, Failure> {
        std::thread::sleep(self.delay);
        let violation = Zdt::Zdt1.evaluate(genes, values);
        if genes[0] > self.fails_above { Err("the mesh broke".into()) } else { Ok(violation) }
    }

    fn batch_size(&self) -> usize {
        self.batch_size
    }

    fn evaluate_batch(&self, trials: &mut [Trial]) -> Result<(), Failure> {
        let mut batches = self.batches.lock().unwrap();
        batches.push(trials.len());
        for trial in trials {
            let failure = self.try_evaluate(&trial.genes, &mut trial.values).err();
            trial.failure = failure.map(|failure| failure.to_string());
        }
        if self.loses_a_batch && batches.len() == 5 {
            Err("the licence ran out".into())
        } else {
            Ok(())
        }
    }
}

#[test]
fn batches_are_whole_generations_or_as_large_as_allowed_and_change_nothing() {
    for parameters in defaults() {
        let run = |problem: &Fragile| Runner::new(parameters.clone()).evaluations(230).run(problem);
        for (size, expected) in [(usize::MAX, &[100, 100, 30][..]), (60, &[60, 40, 60, 40, 30])] {
            let problem = fragile(0.7, size);
            assert_eq!(run(&problem), run(&fragile(0.7, 1)));
            assert_eq!(*problem.batches.lock().unwrap(), expected);
        }
    }
}

#[test]
fn a_run_goes_on_past_failures_and_says_so() {
    for parameters in defaults() {
        let outcome = Runner::new(parameters).evaluations(1000).run(&fragile(0.5, 1)).unwrap();
        assert!(outcome.failures > 30 && outcome.stop == Stop::Evaluations);
        assert!(
            outcome.solutions.len() > 3 && outcome.solutions.iter().all(|it| it.genes[0] <= 0.5)
        );
        let said = format!(
            "{} of 1000 evaluations failed; the first said: the mesh broke",
            outcome.failures
        );
        assert_eq!(outcome.warnings, [said]);
    }
}

#[test]
fn a_failure_limit_ends_a_run_with_what_it_has_on_any_number_of_threads() {
    let slow = Fragile { delay: Duration::from_micros(300), ..fragile(0.98, 1) };
    for limit in [1, 3] {
        let run = |threads| {
            on_threads(threads, || {
                Runner::new(Parameters::default()).failure_limit(limit).run(&slow).unwrap()
            })
        };
        let outcome = run(1);
        assert_eq!((outcome.stop, outcome.failures), (Stop::Failures, limit));
        assert!(!outcome.solutions.is_empty());
        assert_eq!(run(2), outcome);
    }
    let losing = Fragile { loses_a_batch: true, ..fragile(1.0, usize::MAX) };
    let ended = Runner::new(Parameters::default()).failure_limit(1).run(&losing).unwrap();
    let three_generations = Runner::new(Parameters::default()).observer(|progress| {
        if progress.generation < 3 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    let before = three_generations.run(&Zdt::Zdt1).unwrap();
    assert_eq!(
        (ended.stop, ended.failures, ended.solutions),
        (Stop::Failures, 100, before.solutions)
    );
}
