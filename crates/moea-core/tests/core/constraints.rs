//! Declared constraints, and runs that find nothing feasible.

use std::ops::ControlFlow;

use moea_core::{Constraint, Error, Gene, Parameters, Problem, Runner, Sense, checked_evaluation};

use crate::{Designed, defaults, guided, minimise};

#[test]
fn declared_constraints_hold_and_their_units_do_not_change_the_search() {
    for parameters in guided() {
        let run =
            |unit| Runner::new(parameters.clone()).evaluations(6000).run(&Designed(unit)).unwrap();
        // A power of two scales without rounding.
        let (plain, scaled) = (run(1.0).solutions, run(2f64.powi(40)).solutions);
        assert!(plain.len() > 5, "{parameters:?}");
        assert!(
            plain.iter().map(|it| &it.genes).eq(scaled.iter().map(|it| &it.genes)),
            "{parameters:?}"
        );
        for solution in plain {
            let (genes, mut objectives) = (&solution.genes, [0.0; 2]);
            assert_eq!(solution.constraints, [genes[0] + genes[1], genes[2], genes[0] + genes[3]]);
            assert!(
                genes[0] + genes[1] >= 0.8
                    && genes[2] <= 0.5
                    && (genes[0] + genes[3] - 1.0).abs() <= 0.1
            );
            assert_eq!(
                checked_evaluation(&Designed(1.0), &Designed(1.0).senses(), genes, &mut objectives),
                0.0
            );
            assert_eq!(solution.objectives, objectives);
        }
    }
}

/// One gene, which is its objective. The constraint's value is written by the function.
struct Limited(Constraint, fn(f64, &mut f64));

impl Problem for Limited {
    fn genes(&self) -> Vec<Gene> {
        vec![Gene::real(0.0, 1.0)]
    }

    fn senses(&self) -> Vec<Sense> {
        vec![Sense::Max]
    }

    fn constraints(&self) -> Vec<Constraint> {
        vec![self.0]
    }

    fn evaluate(&self, genes: &[f64], values: &mut [f64]) -> f64 {
        values[0] = genes[0];
        self.1(genes[0], &mut values[1]);
        0.0
    }
}

#[test]
fn a_constraint_that_is_unwritten_or_not_finite_does_not_hold() {
    let writers: [fn(f64, &mut f64); 3] = [
        |x, value| {
            if x < 0.5 {
                *value += 0.0
            }
        },
        |x, value| *value = if x < 0.5 { 0.0 } else { f64::NAN },
        |x, value| *value = if x < 0.5 { 0.0 } else { f64::NEG_INFINITY },
    ];
    for write in writers {
        let outcome = Runner::new(Parameters::default())
            .evaluations(2000)
            .run(&Limited(Constraint::AtMost(0.0), write))
            .unwrap();
        assert!((0.49..0.5).contains(&outcome.solutions[0].genes[0]) && outcome.failures > 0);
    }
}

#[test]
fn auto_gets_past_an_infeasible_local_optimum_and_a_long_budget_does_not_delay_it() {
    let problem = moea_core::problems::named("mw1").unwrap();
    for seed in 1..=10 {
        let runner = Runner::new(Parameters::default()).seed(seed).generations(1_000_000);
        let stopped = runner.observer(|progress| {
            if progress.generation < 200 {
                ControlFlow::Continue(())
            } else {
                ControlFlow::Break(())
            }
        });
        assert_eq!(stopped.run(&*problem).unwrap().least_violation, 0.0, "{seed}");
    }
}

#[test]
fn infeasible_members_take_auto_across_a_wide_infeasible_band() {
    // The front lies at a distance of 0, and nothing from 0.05 to 1 is feasible.
    let banded = minimise(2, vec![Gene::real(0.0, 1.0); 20], |genes, objectives| {
        let distance: f64 = genes[1..].iter().map(|x| 4.0 * (x - 0.3).powi(2)).sum();
        objectives.copy_from_slice(&[genes[0] + distance, 1.0 - genes[0] + distance]);
        ((distance - 0.05) * (1.0 - distance)).max(0.0)
    });
    let crossings = |share: f64| {
        let parameters = Parameters::default().with("infeasible_share", share).unwrap();
        let run = |seed| Runner::new(parameters.clone()).seed(seed).run(&banded).unwrap().solutions;
        (1..=5).filter(|&seed| run(seed)[0].objectives.iter().sum::<f64>() < 1.1).count()
    };
    let (with, without) = (crossings(0.3), crossings(0.0));
    assert!(with >= 3 && without == 0, "{with} and {without} of 5");
}

#[test]
fn an_unsound_constraint_is_refused() {
    for constraint in
        [Constraint::AtMost(f64::NAN), Constraint::Equal { target: 0.0, tolerance: -1.0 }]
    {
        let refusal = Runner::new(Parameters::default()).run(&Limited(constraint, |_, _| {}));
        assert_eq!(refusal, Err(Error::InvalidConstraint { index: 0 }));
    }
}

#[test]
fn with_nothing_feasible_the_least_infeasible_point_is_returned() {
    for parameters in defaults() {
        let run = |least| {
            Runner::new(parameters.clone())
                .evaluations(3000)
                .run(&Limited(Constraint::AtLeast(least), |x, value| *value = x))
                .unwrap()
        };
        let outcome = run(3.0);
        let nearest = outcome.least_infeasible.unwrap();
        assert!(outcome.solutions.is_empty() && nearest.genes[0] > 0.99, "{parameters:?}");
        assert_eq!((&nearest.objectives, &nearest.constraints), (&nearest.genes, &nearest.genes));
        assert_eq!(
            (outcome.least_violation, run(0.9).least_infeasible),
            (3.0 - nearest.genes[0], None)
        );
    }
    let silent = minimise(1, vec![Gene::real(0.0, 1.0)], |_, _| f64::NAN);
    assert_eq!(
        Runner::new(Parameters::default()).evaluations(200).run(&silent).unwrap().least_infeasible,
        None
    );
}
