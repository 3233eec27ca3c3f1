//! Problems that leave objectives unwritten, add to them, or give NaN.

use moea_core::{Gene, Outcome, Parameters, Problem, Runner, Sense, violation};

use crate::{Custom, defaults, guided, minimise};

fn run(parameters: &Parameters, problem: &impl Problem) -> Outcome {
    Runner::new(parameters.clone()).evaluations(1000).run(problem).unwrap()
}

#[test]
fn an_objective_that_is_left_unwritten_is_no_optimum() {
    for (parameters, sense) in
        defaults().iter().flat_map(|each| [(each, Sense::Min), (each, Sense::Max)])
    {
        for written in [0, 1] {
            // Every real value is worse than 0.
            let evaluate = |genes: &[f64], objectives: &mut [f64]| {
                let values = [1.0 + genes[0], 2.0 - genes[0]].map(|value| sense.minimised(value));
                let count = if genes[0] < 0.5 { written } else { 2 };
                objectives[..count].copy_from_slice(&values[..count]);
                0.0
            };
            let problem =
                Custom { genes: vec![Gene::real(0.0, 1.0)], senses: vec![sense; 2], evaluate };
            let solutions = run(parameters, &problem).solutions;
            assert!(solutions.len() > 30, "{parameters:?}");
            assert!(solutions.iter().all(|solution| solution.genes[0] >= 0.5), "{parameters:?}");
        }
    }
    let silent = run(&defaults()[0], &minimise(1, vec![Gene::real(0.0, 1.0)], |_, _| 0.0));
    assert_eq!((silent.solutions, silent.least_violation), (vec![], f64::INFINITY));
}

#[test]
fn the_violation_alone_leads_to_a_small_feasible_region() {
    let problem = minimise(1, vec![Gene::real(0.0, 1.0); 6], |genes, objectives| {
        let excess = violation(genes.iter().map(|gene| (gene - 0.5).abs() - 0.05));
        if excess == 0.0 {
            objectives[0] = 1e7 + genes[0];
        }
        excess
    });
    for parameters in guided() {
        for constraints in ["feasibility", "penalty", "epsilon"] {
            let runner = Runner::new(parameters.clone().with("constraints", constraints).unwrap());
            let outcome = runner.evaluations(5000).run(&problem).unwrap();
            assert_eq!(outcome.solutions.len(), 1, "{parameters:?} {constraints}");
            assert!(outcome.solutions[0].objectives[0] > 1e7);
        }
    }
}

#[test]
fn a_problem_may_add_to_its_objectives_even_if_the_sum_is_zero() {
    let genes = vec![Gene::whole(0, 1); 3];
    let adding = minimise(2, genes.clone(), |genes, objectives| {
        for (gene, weight) in genes.iter().zip([1.0, 2.0, 4.0]) {
            objectives[0] += gene * weight;
            objectives[1] -= gene * weight;
        }
        0.0
    });
    let writing = minimise(2, genes, |genes, objectives| {
        let weight = genes[0] + 2.0 * genes[1] + 4.0 * genes[2];
        objectives.copy_from_slice(&[weight, -weight]);
        0.0
    });
    for parameters in defaults() {
        for outcome in [run(&parameters, &adding), run(&parameters, &writing)] {
            let front = outcome.solutions.into_iter().map(|solution| solution.objectives);
            assert!(front.eq((0..8).map(f64::from).map(|sum| vec![sum, -sum])), "{parameters:?}");
        }
    }
}

#[test]
fn a_constraint_that_is_nan_is_not_kept() {
    let problem = minimise(1, vec![Gene::real(-1.0, 1.0)], |genes, objectives| {
        objectives[0] = genes[0];
        violation([-1.0, 0.5 - genes[0].sqrt()])
    });
    for parameters in defaults() {
        let best = run(&parameters, &problem).solutions[0].objectives[0];
        assert!((0.25..0.3).contains(&best), "{parameters:?} {best}");
    }
}
