//! Ask and tell, and saved runs.

use moea_core::problems::{Constrained, Dtlz};
use moea_core::{Error, Gene, Optimizer, Parameters, Problem, Runner, Sense, Stop, Trial};

use crate::{Designed, defaults, minimise, variants};

pub fn optimizer(runner: Runner, problem: &dyn Problem) -> Optimizer {
    runner.optimizer(&problem.genes(), &problem.senses(), &problem.constraints()).unwrap()
}

pub fn evaluated(optimizer: &mut Optimizer, problem: &dyn Problem) -> Option<Vec<Trial>> {
    let mut trials = optimizer.ask()?;
    problem.evaluate_batch(&mut trials).unwrap();
    Some(trials)
}

/// The bounds are what a caller on other threads needs.
fn through_json(optimizer: &(impl serde::Serialize + Send + Sync)) -> Optimizer {
    serde_json::from_str(&serde_json::to_string(optimizer).unwrap()).unwrap()
}

#[test]
fn a_run_that_is_saved_at_every_turn_and_told_out_of_order_equals_the_runner() {
    let small = minimise(2, vec![Gene::whole(0, 3); 4], |genes, objectives| {
        objectives.copy_from_slice(&[genes[0] + genes[1], genes[2] - genes[1]]);
        0.0
    });
    let single = minimise(1, vec![Gene::real(0.0, 1.0); 4], |genes, objectives| {
        objectives[0] = genes.iter().sum();
        0.0
    });
    let problems: [&dyn Problem; 5] =
        [&Constrained::Osy, &Dtlz::Dtlz2(5), &Designed(1e6), &small, &single];
    for parameters in variants() {
        for (number, problem) in problems.into_iter().enumerate() {
            let parameters = parameters.clone().with("population", 9).unwrap();
            let runner = || Runner::new(parameters.clone()).seed(5).evaluations(330);
            let mut optimizer = optimizer(runner(), problem);
            while let Some(trials) = evaluated(&mut optimizer, problem) {
                let (early, late) = trials.split_at(trials.len() / 2);
                optimizer.tell(late).unwrap();
                optimizer = Optimizer::restore(&optimizer.save()).unwrap();
                optimizer.tell(early).unwrap();
                optimizer = Optimizer::restore(&optimizer.save()).unwrap();
            }
            let whole = runner().run(problem).unwrap();
            assert_eq!(through_json(&optimizer).outcome(), whole, "{parameters:?} on {number}");
        }
    }
}

#[test]
fn steps_with_a_save_between_them_equal_the_runner() {
    for parameters in defaults() {
        let runner = || Runner::new(parameters.clone()).generations(4).keep(20);
        let (mut optimizer, mut steps) = (optimizer(runner(), &Designed(1.0)), 1);
        while optimizer.step(&Designed(1.0)).unwrap() {
            (optimizer, steps) = (through_json(&optimizer), steps + 1);
        }
        assert_eq!((optimizer.outcome(), steps), (runner().run(&Designed(1.0)).unwrap(), 5));
        assert!(matches!(optimizer.step(&Constrained::Osy), Err(Error::Mismatch(_))));
    }
}

fn line() -> Optimizer {
    let runner = Runner::new(Parameters::default().with("population", 4).unwrap());
    runner.optimizer(&[Gene::real(0.0, 1.0)], &[Sense::Max], &[]).unwrap()
}

#[test]
fn what_is_not_told_is_asked_again_and_what_is_told_counts_at_once() {
    let mut optimizer = line();
    let sent = serde_json::to_string(&optimizer.ask()).unwrap();
    let mut trials: Vec<Trial> = serde_json::from_str(&sent).unwrap();
    (trials[2].genes, trials[2].values) = (vec![0.25], vec![7.0]);
    optimizer.tell(&trials[2..3]).unwrap();
    let again: Vec<u64> = optimizer.ask().unwrap().iter().map(|trial| trial.number).collect();
    let outcome = optimizer.outcome();
    assert_eq!((again, outcome.evaluations, outcome.stop), (vec![0, 1, 3], 1, Stop::Interrupted));
    // The others keep their NaN, and so fail.
    trials.remove(2);
    optimizer.tell(&trials).unwrap();
    assert_eq!(
        (optimizer.outcome().solutions, optimizer.outcome().failures),
        (outcome.solutions.clone(), 3)
    );
    assert_eq!(
        (&outcome.solutions[0].genes[..], optimizer.ask().unwrap()[0].number),
        (&[0.25][..], 4)
    );
}

#[test]
fn a_bad_trial_is_refused_and_nothing_is_taken_in() {
    let mut optimizer = line();
    let trials = optimizer.ask().unwrap();
    type Spoiler = fn(&mut Trial);
    let spoilers: [(Spoiler, &str); 4] = [
        (|trial| trial.number = 0, "0 is refused: it was told before"),
        (|trial| trial.number = 4, "4 is refused: it was not asked for"),
        (
            |trial| trial.values.push(0.0),
            "1 is refused: it has 2 values, and not 1 for the objectives and 0 for the constraints",
        ),
        (
            |trial| trial.genes[0] = 2.0,
            "1 is refused: gene 0 is 2, and must be a number from 0 to 1",
        ),
    ];
    for (spoil, cause) in spoilers {
        let mut spoilt = trials.clone();
        spoil(&mut spoilt[1]);
        assert_eq!(optimizer.tell(&spoilt).unwrap_err().to_string(), format!("trial {cause}"));
    }
    assert_eq!(optimizer.evaluations(), 0);
    optimizer.tell(&trials).unwrap();
    assert!(optimizer.tell(&trials[..1]).is_err());
    let timed = Runner::new(Parameters::default()).time_limit(std::time::Duration::MAX);
    assert!(matches!(timed.optimizer(&[], &[Sense::Min], &[]), Err(Error::Mismatch(_))));
}

#[test]
fn a_damaged_state_is_refused() {
    let runner = Runner::new(Parameters::default().with("population", 4).unwrap());
    let mut optimizer = runner.optimizer(&[Gene::whole(0, 99)], &[Sense::Max], &[]).unwrap();
    optimizer.ask();
    let saved = optimizer.save();
    for place in 0..saved.len() {
        let mut flipped = saved.clone();
        flipped[place] ^= 4;
        for damaged in [&flipped[..], &saved[..place]] {
            assert!(matches!(Optimizer::restore(damaged), Err(Error::InvalidState(_))));
        }
    }
    assert!(serde_json::from_str::<Optimizer>("\"no base64\"").is_err());
}

/// Each line is a run of `Designed(1.0)` with 6 members, which was saved with its third generation asked for.
#[test]
fn the_states_of_format_1_resume() {
    let lines = include_str!("../samples/optimizers-1.jsonl").lines();
    assert_eq!(lines.clone().count(), 10);
    for line in lines {
        let mut optimizer: Optimizer = serde_json::from_str(line).unwrap();
        assert_eq!(optimizer.evaluations(), 12);
        while optimizer.step(&Designed(1.0)).unwrap() {}
        let outcome = optimizer.outcome();
        assert!(outcome.evaluations == 600 && !outcome.solutions.is_empty(), "{optimizer:?}");
    }
}
