use std::collections::HashSet;
use std::ops::ControlFlow;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering};
use std::thread;
use std::time::Duration;

use moea_core::problems::{Constrained, Dtlz, Zdt};
use moea_core::{Algorithm, Error, Gene, Parameters, Problem, Rng, Runner, Sense, Stop, dominates};

use crate::{defaults, minimise, on_threads};

fn nsga2() -> Runner<'static> {
    Runner::new(Parameters::new(Algorithm::Nsga2))
}

/// The problem, with a call to `watch` after each evaluation.
fn watched(problem: impl Problem, watch: impl Fn(&[f64]) + Sync) -> impl Problem {
    minimise(problem.senses().len(), problem.genes(), move |genes, objectives| {
        let violation = problem.evaluate(genes, objectives);
        watch(objectives);
        violation
    })
}

#[test]
fn the_evaluation_limit_is_met_exactly() {
    for parameters in defaults() {
        for (limit, generations) in [(1, 0), (99, 0), (100, 0), (101, 0), (200, 1), (777, 6)] {
            let calls = AtomicU64::new(0);
            let problem = watched(Zdt::Zdt1, |_| _ = calls.fetch_add(1, Ordering::Relaxed));
            let outcome = Runner::new(parameters.clone()).evaluations(limit).run(&problem).unwrap();
            assert_eq!((outcome.evaluations, calls.load(Ordering::Relaxed)), (limit, limit));
            assert_eq!(
                (outcome.stop, outcome.generations),
                (Stop::Evaluations, generations),
                "{parameters:?}"
            );
            assert!(!outcome.solutions.is_empty());
        }
    }
    assert_eq!(nsga2().run(&Zdt::Zdt1).unwrap().evaluations, 25_000);
}

#[test]
fn the_observer_sees_every_generation_and_the_final_front() {
    for parameters in defaults() {
        let mut seen = Vec::new();
        let runner = Runner::new(parameters).generations(3).keep(5).observer(|progress| {
            seen.push((progress.generation, progress.evaluations, progress.front()));
            ControlFlow::Continue(())
        });
        let outcome = runner.run(&Zdt::Zdt1).unwrap();
        assert_eq!(
            (outcome.stop, outcome.generations, outcome.evaluations),
            (Stop::Generations, 3, 400)
        );
        assert!((0..=3).all(|generation| {
            seen.iter().any(|call| (call.0, call.1) == (generation, 100 * generation + 100))
        }));
        assert!(
            outcome
                .solutions
                .iter()
                .map(|solution| &solution.objectives)
                .eq(&seen.last().unwrap().2)
        );
    }
}

#[test]
fn a_run_stalls_only_when_it_finds_nothing_new() {
    for parameters in defaults() {
        let calls = AtomicU64::new(0);
        // The objective falls in each of the generations 1 to 3, and never again.
        let problem = minimise(1, vec![Gene::real(0.0, 1.0)], |_, objectives| {
            objectives[0] = -((calls.fetch_add(1, Ordering::Relaxed) / 100).min(3) as f64);
            0.0
        });
        let outcome = Runner::new(parameters).stall_generations(5).run(&problem).unwrap();
        assert_eq!((outcome.stop, outcome.generations), (Stop::Stalled, 8));
    }
}

#[test]
fn a_slow_and_large_problem_stops_within_its_first_generation() {
    let problem = minimise(1, vec![Gene::real(0.0, 1.0); 500_000], |genes, objectives| {
        thread::sleep(Duration::from_millis(100));
        objectives[0] = genes[0];
        0.0
    });
    for parameters in defaults() {
        let runner = || Runner::new(parameters.clone());
        let timed = on_threads(2, || {
            runner().time_limit(Duration::from_millis(150)).run(&problem).unwrap()
        });
        assert!(
            timed.stop == Stop::TimeLimit && timed.evaluations <= 3 && timed.solutions.len() == 1
        );
        let broken = runner().observer(|_| ControlFlow::Break(())).run(&problem).unwrap();
        assert_eq!(
            (broken.stop, broken.evaluations, broken.solutions.len()),
            (Stop::Interrupted, 1, 1)
        );
    }
}

#[test]
fn the_time_limit_holds_when_evaluations_turn_slow() {
    let calls = AtomicU64::new(0);
    let problem = watched(Zdt::Zdt1, |_| {
        if calls.fetch_add(1, Ordering::Relaxed) >= 310 {
            thread::sleep(Duration::from_millis(100));
        }
    });
    let outcome =
        on_threads(1, || nsga2().time_limit(Duration::from_millis(200)).run(&problem).unwrap());
    assert!(outcome.stop == Stop::TimeLimit && outcome.evaluations <= 312);
    assert_eq!(nsga2().time_limit(Duration::ZERO).run(&Zdt::Zdt1).unwrap().evaluations, 1);
    assert_eq!(
        nsga2().time_limit(Duration::MAX).generations(1).run(&Zdt::Zdt1).unwrap().stop,
        Stop::Generations
    );
}

/// Counts its local moves, which are slow and fruitless.
struct SlowMoves(AtomicU64);

impl Problem for SlowMoves {
    fn genes(&self) -> Vec<Gene> {
        Zdt::Zdt1.genes()
    }

    fn senses(&self) -> Vec<Sense> {
        Zdt::Zdt1.senses()
    }

    fn evaluate(&self, genes: &[f64], objectives: &mut [f64]) -> f64 {
        Zdt::Zdt1.evaluate(genes, objectives)
    }

    fn local_move(&self, _genes: &mut [f64], _rng: &mut Rng) -> bool {
        self.0.fetch_add(1, Ordering::Relaxed);
        thread::sleep(Duration::from_millis(100));
        false
    }
}

#[test]
fn slow_local_moves_delay_neither_the_time_limit_nor_the_observer() {
    let (problem, mopso) = (SlowMoves(AtomicU64::new(0)), Parameters::new(Algorithm::Mopso));
    let timed = Runner::new(mopso.clone()).time_limit(Duration::from_millis(150));
    assert_eq!(timed.run(&problem).unwrap().stop, Stop::TimeLimit);
    assert!(problem.0.swap(0, Ordering::Relaxed) <= 2);
    let moves = || problem.0.load(Ordering::Relaxed);
    let broken = Runner::new(mopso)
        .observer(|_| if moves() > 0 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) });
    assert_eq!((broken.run(&problem).unwrap().stop, moves()), (Stop::Interrupted, 1));
}

#[test]
fn spea2_stops_while_it_weighs_a_huge_population() {
    let parameters = Parameters::new(Algorithm::Spea2).with("population", 100_000).unwrap();
    // Weighing eight objectives takes seconds. Were the observer to wait for it, the run would end with its one generation.
    let runner = Runner::new(parameters).generations(0).observer(|progress| {
        if progress.evaluations < 100_000 {
            ControlFlow::Continue(())
        } else {
            ControlFlow::Break(())
        }
    });
    let outcome = runner.run(&Dtlz::Dtlz2(8)).unwrap();
    assert!(outcome.stop == Stop::Interrupted && !outcome.solutions.is_empty());
}

#[test]
fn a_seed_gives_the_same_outcome_on_any_number_of_threads_and_under_an_observer() {
    for parameters in defaults() {
        let threads = Mutex::new(HashSet::new());
        let slow = watched(Constrained::Osy, |_| {
            threads.lock().unwrap().insert(thread::current().id());
            thread::sleep(Duration::from_micros(500));
        });
        let runner = |seed| Runner::new(parameters.clone()).seed(seed).evaluations(650);
        let alone = on_threads(1, || runner(7).run(&Constrained::Osy));
        assert_eq!(
            on_threads(2, || runner(7).observer(|_| ControlFlow::Continue(())).run(&slow)),
            alone
        );
        assert_eq!(threads.lock().unwrap().len(), 2);
        assert_ne!(runner(8).run(&Constrained::Osy), alone);
    }
}

#[test]
fn the_observer_is_called_and_the_work_goes_on_while_another_thread_is_busy() {
    let (calls, observed, held) = (AtomicU64::new(0), AtomicU64::new(0), AtomicU64::new(0));
    let mut last_seen = 0;
    let outcome = on_threads(2, || {
        let own_thread = thread::current().id();
        let problem = watched(Zdt::Zdt1, |_| {
            calls.fetch_add(1, Ordering::Relaxed);
            if thread::current().id() == own_thread {
                return thread::sleep(Duration::from_millis(60));
            }
            // The other thread's evaluation lasts until the observer has been called three times.
            held.store(1, Ordering::Relaxed);
            let is_released = || observed.load(Ordering::Relaxed) == 3;
            let mut patience = (0..2000).inspect(|_| thread::sleep(Duration::from_millis(10)));
            assert!(patience.any(|_| is_released()), "the observer waits for this evaluation");
        });
        let runner = nsga2().generations(0).observer(|progress| {
            last_seen = progress.evaluations;
            let is_held = held.load(Ordering::Relaxed);
            if observed.fetch_add(is_held, Ordering::Relaxed) + is_held < 3 {
                ControlFlow::Continue(())
            } else {
                ControlFlow::Break(())
            }
        });
        runner.run(&problem).unwrap()
    });
    assert_eq!((outcome.stop, observed.into_inner()), (Stop::Interrupted, 3));
    // What was under way when the observer broke counts too.
    assert_eq!(outcome.evaluations, calls.into_inner());
    assert!(outcome.evaluations > last_seen);
}

#[test]
fn kept_points_hold_the_best_of_everything_evaluated() {
    // The second run finds more points than the archive holds, so that it is thinned.
    for (dimension, evaluations, exact) in [(2, 3000, true), (5, 8000, false)] {
        let all = Mutex::new(Vec::new());
        let problem = watched(Dtlz::Dtlz2(dimension), |objectives| {
            all.lock().unwrap().push(objectives.to_vec())
        });
        let kept = nsga2().evaluations(evaluations).keep(12).run(&problem).unwrap().solutions;
        let all = all.lock().unwrap();
        assert_eq!(kept.len(), 12);
        for objective in 0..dimension {
            let best = all.iter().map(|point| point[objective]).fold(f64::INFINITY, f64::min);
            assert!(kept.iter().any(|solution| solution.objectives[objective] == best));
        }
        assert!(
            !exact
                || !kept
                    .iter()
                    .any(|solution| all.iter().any(|point| dominates(point, &solution.objectives)))
        );
    }
    assert!(nsga2().keep(usize::MAX).run(&Zdt::Zdt1).unwrap().solutions.len() > 500);
}

#[test]
fn a_run_that_cannot_start_says_why() {
    let refusal =
        |objectives, genes| nsga2().run(&minimise(objectives, genes, |_, _| 0.0)).unwrap_err();
    assert_eq!(refusal(0, vec![]), Error::NoObjective);
    for gene in [
        Gene::whole(2, 1),
        Gene::real(0.0, f64::INFINITY),
        Gene::real(f64::NAN, 1.0),
        Gene::whole(0, i64::MAX),
    ] {
        assert!(matches!(
            refusal(1, vec![Gene::whole(0, 1), gene]),
            Error::InvalidGene { index: 1, .. }
        ));
    }
    let crowd = Runner::new(Parameters::new(Algorithm::Mopso).with("population", 100_000).unwrap());
    assert!(matches!(crowd.run(&Dtlz::Dtlz2(3000)), Err(Error::TooLarge { .. })));
    for runner in [nsga2().evaluations(0), nsga2().keep(0), nsga2().stall_generations(0)] {
        assert!(
            runner
                .run(&Zdt::Zdt1)
                .unwrap_err()
                .to_string()
                .ends_with("must be at least 1, not `0`")
        );
    }
}
