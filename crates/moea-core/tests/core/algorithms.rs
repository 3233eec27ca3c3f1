//! What every algorithm must do, with every operator.

use moea_core::problems::{Constrained, Dtlz};
use moea_core::{Algorithm, Gene, Outcome, Parameters, Problem, Rng, Runner, Sense, dominates};

use crate::{Custom, guided, is_guided, minimise, variants};

fn run(parameters: &Parameters, evaluations: u64, problem: &dyn Problem) -> Outcome {
    Runner::new(parameters.clone()).evaluations(evaluations).run(problem).unwrap()
}

fn front(outcome: &Outcome) -> Vec<&[f64]> {
    outcome.solutions.iter().map(|solution| &solution.objectives[..]).collect()
}

#[test]
fn solutions_are_feasible_distinct_non_dominated_and_truly_valued() {
    let problems: [&dyn Problem; 3] = [&Constrained::Osy, &Constrained::Tnk, &Dtlz::Dtlz2(6)];
    for parameters in variants() {
        for problem in problems {
            let outcome = run(&parameters, 1550, problem);
            let front = front(&outcome);
            assert!(
                (1..=100).contains(&front.len()) && front.is_sorted_by(|a, b| a < b),
                "{parameters:?}"
            );
            for solution in &outcome.solutions {
                let mut objectives = vec![0.0; solution.objectives.len()];
                assert_eq!(problem.evaluate(&solution.genes, &mut objectives), 0.0);
                assert_eq!(objectives, solution.objectives);
                assert!(!front.iter().any(|other| dominates(other, &objectives)));
            }
        }
    }
}

#[test]
fn genes_stay_whole_and_within_bounds_and_reach_the_optimum() {
    let genes = [
        Gene::whole(0, 1),
        Gene::whole(-7, 12),
        Gene::whole(3, 3),
        Gene::real(2.5, 2.5),
        Gene::whole(-4, -1),
    ]
    .repeat(3);
    let target = [1.0, 5.0, 3.0, 2.5, -4.0].repeat(3);
    let problem = minimise(1, genes.clone(), |values, objectives| {
        for (value, gene) in values.iter().zip(&genes) {
            assert!(
                (gene.lower..=gene.upper).contains(value) && (!gene.whole || value.fract() == 0.0)
            );
        }
        objectives[0] = values.iter().zip(&target).map(|(a, b)| (a - b).abs()).sum();
        0.0
    });
    for parameters in variants().into_iter().filter(is_guided) {
        // With this few members, most values are missing from the first population and have to be moved to.
        let parameters = parameters.with("population", 8).unwrap();
        assert_eq!(run(&parameters, 8000, &problem).solutions[0].genes, target, "{parameters:?}");
    }
}

#[test]
fn a_maximised_objective_keeps_its_sign_and_plateaus_give_the_whole_front() {
    let evaluate = |genes: &[f64], objectives: &mut [f64]| {
        let ones = |genes: &[f64]| genes.iter().filter(|&&gene| gene > 0.5).count() as f64;
        objectives.copy_from_slice(&[ones(&genes[..10]), ones(genes)]);
        0.0
    };
    let problem = Custom {
        genes: vec![Gene::real(0.0, 1.0); 20],
        senses: vec![Sense::Max, Sense::Min],
        evaluate,
    };
    let expected: Vec<[f64; 2]> = (0..=10).rev().map(|ones| [f64::from(ones); 2]).collect();
    for parameters in guided() {
        assert_eq!(front(&run(&parameters, 20_000, &problem)), expected, "{parameters:?}");
    }
}

#[test]
fn objectives_that_agree_or_are_constant_give_one_point() {
    let problem = minimise(3, vec![Gene::whole(0, 30)], |genes, objectives| {
        objectives.copy_from_slice(&[genes[0], 7.0, 2.0 * genes[0]]);
        0.0
    });
    for parameters in variants() {
        assert_eq!(front(&run(&parameters, 500, &problem)), [[0.0, 7.0, 0.0]]);
    }
}

#[test]
fn large_values_one_apart_stay_apart_and_ties_go_to_the_better_point() {
    let problem = minimise(3, vec![Gene::whole(0, 1), Gene::whole(0, 9)], |genes, objectives| {
        objectives.copy_from_slice(&[1e6 + genes[0], 1e6 - genes[0], 1e6 + genes[1]]);
        0.0
    });
    for parameters in variants() {
        let expected = [[1e6, 1e6, 1e6], [1e6 + 1.0, 1e6 - 1.0, 1e6]];
        assert_eq!(front(&run(&parameters, 500, &problem)), expected);
    }
}

#[test]
fn the_smallest_populations_and_spaces_work() {
    for genes in [vec![], vec![Gene::whole(2, 2)], vec![Gene::whole(2, 3)]] {
        let problem = minimise(2, genes, |_, objectives| {
            objectives.fill(1.0);
            0.0
        });
        for parameters in variants() {
            let small = parameters
                .clone()
                .with("population", 2)
                .or(parameters.with("population", 5))
                .unwrap();
            let small = small.clone().with("archive", 1).unwrap_or(small);
            assert_eq!(front(&run(&small, 41, &problem)), [[1.0, 1.0]]);
            assert_eq!(run(&small, 301, &Dtlz::Dtlz2(4)).evaluations, 301);
        }
    }
}

#[test]
fn values_that_are_not_finite_rank_last() {
    let problem =
        minimise(2, vec![Gene::real(0.0, 1.0), Gene::whole(0, 5)], |genes, objectives| {
            let (bad, violation) = [
                (0.0, 0.0),
                (f64::NAN, 0.0),
                (f64::NEG_INFINITY, 0.0),
                (f64::INFINITY, 1.0),
                (-1.0, f64::NAN),
                (f64::MAX, 0.0),
            ][genes[1] as usize];
            objectives.copy_from_slice(&[genes[0] + bad, 1.0 - genes[0] + bad]);
            violation
        });
    for parameters in variants() {
        let outcome = run(&parameters, 1500, &problem);
        // Weighted sums find only the ends of a straight front.
        let is_summed = parameters.entries().iter().any(|(_, value)| value == "weighted-sum");
        assert!(outcome.solutions.len() > if is_summed { 1 } else { 30 }, "{parameters:?}");
        assert!(outcome.solutions.iter().all(|solution| solution.genes[1] == 0.0));
    }
}

#[test]
fn an_infeasible_start_is_searched_by_violation() {
    let with_budget = |budget: f64| {
        minimise(2, vec![Gene::real(0.0, 1.0); 10], move |genes, objectives| {
            objectives.copy_from_slice(&[-genes[0], -genes[1]]);
            genes.iter().sum::<f64>() - budget
        })
    };
    for parameters in guided() {
        assert!(run(&parameters, 100, &with_budget(0.5)).solutions.is_empty());
        let found = run(&parameters, 10_000, &with_budget(0.5));
        assert!(!found.solutions.is_empty() && found.least_violation == 0.0, "{parameters:?}");
        let failed = run(&parameters, 10_000, &with_budget(-1.0));
        assert!(
            failed.solutions.is_empty() && (1.0..1.1).contains(&failed.least_violation),
            "{parameters:?}"
        );
    }
}

#[test]
fn a_weak_penalty_steers_the_search_but_returns_only_feasible_points() {
    let problem = minimise(1, vec![Gene::real(0.0, 1.0); 5], |genes, objectives| {
        objectives[0] = genes.iter().sum();
        2.0 - objectives[0]
    });
    let best = |penalty: f64| {
        let parameters = Parameters::new(Algorithm::De)
            .with("constraints", "penalty")
            .unwrap()
            .with("penalty", penalty);
        run(&parameters.unwrap(), 20_000, &problem).solutions[0].objectives[0]
    };
    assert!((2.0..2.00001).contains(&best(10.0)));
    assert!(best(0.1) > 2.00001);
}

#[test]
fn few_evaluations_go_to_points_seen_before() {
    let distinct = |parameters: &Parameters| {
        let seen = std::sync::Mutex::new(std::collections::HashSet::new());
        let problem = minimise(1, vec![Gene::whole(0, 1); 24], |genes, objectives| {
            seen.lock().unwrap().insert(genes.iter().map(|&gene| gene > 0.0).collect::<Vec<_>>());
            objectives[0] = genes.iter().sum();
            0.0
        });
        run(parameters, 5000, &problem);
        seen.into_inner().unwrap().len()
    };
    for parameters in guided() {
        let (mutated, kept) =
            (distinct(&parameters), distinct(&parameters.with("duplicates", "keep").unwrap()));
        assert!(mutated > 4500 && kept < mutated, "{mutated} and {kept}");
    }
}

/// Only its local move can find the optimum, which it proposes beyond the bounds.
struct Needle;

impl Problem for Needle {
    fn genes(&self) -> Vec<Gene> {
        vec![Gene::real(0.0, 1.0), Gene::whole(0, 1000)]
    }

    fn senses(&self) -> Vec<Sense> {
        vec![Sense::Max]
    }

    fn evaluate(&self, genes: &[f64], objectives: &mut [f64]) -> f64 {
        objectives[0] = f64::from(genes[0] == 0.123);
        0.0
    }

    fn local_move(&self, genes: &mut [f64], _rng: &mut Rng) -> bool {
        genes.copy_from_slice(&[0.123, 1e9]);
        true
    }
}

#[test]
fn mopso_uses_the_local_search_of_a_problem() {
    let best = |rate: f64| {
        let parameters = Parameters::new(Algorithm::Mopso).with("local_search_rate", rate).unwrap();
        let outcome = Runner::new(parameters).generations(2).run(&Needle).unwrap();
        assert!(outcome.solutions[0].genes[1] <= 1000.0);
        (outcome.solutions[0].objectives[0], outcome.evaluations)
    };
    assert_eq!((best(0.0), best(1.0)), ((0.0, 300), (1.0, 500)));
}

#[test]
fn de_shrinks_only_where_that_buys_more_generations() {
    let sphere = minimise(1, vec![Gene::real(-1.0, 2.0); 5], |genes, objectives| {
        objectives[0] = genes.iter().map(|x| x * x).sum();
        0.0
    });
    let de = Parameters::new(Algorithm::De);
    assert!(run(&de, 2100, &sphere).generations > 60);
    assert_eq!(run(&de, 2100, &Dtlz::Dtlz2(2)).generations, 20);
    for (name, value) in [("shrinking", "off"), ("strategy", "rand1")] {
        assert_eq!(run(&de.clone().with(name, value).unwrap(), 2100, &sphere).generations, 20);
    }
    assert_eq!(Runner::new(de).generations(20).run(&sphere).unwrap().evaluations, 2100);
}
