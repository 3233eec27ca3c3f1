//! Binary, categorical and permutation genes, repairs, starting points and small spaces.

use std::collections::HashSet;
use std::sync::Mutex;

use moea_core::{
    Algorithm, Error, Gene, Parameters, Rng, Runner, Stop, random_point, seeded_rng, violation,
};

use crate::{Repaired, defaults, guided, minimise, variants};

fn is_permutation(items: &[f64]) -> bool {
    (0..items.len()).all(|item| items.contains(&(item as f64)))
}

#[test]
fn mixed_genes_stay_valid_and_reach_their_optimum() {
    let genes = [
        Gene::permutation(6),
        vec![Gene::categorical(7), Gene::binary(), Gene::whole(-5, 5), Gene::categorical(1)],
        Gene::permutation(1),
        Gene::permutation(4),
        vec![Gene::real(0.0, 1.0)],
    ];
    let target = [3, 1, 5, 0, 2, 4, 5, 1, -2, 0, 0, 2, 3, 1, 0].map(f64::from);
    let problem = minimise(1, genes.concat(), |genes, objectives| {
        assert!(is_permutation(&genes[..6]) && is_permutation(&genes[11..15]), "{genes:?}");
        assert!((0.0..7.0).contains(&genes[6]) && genes[..15].iter().all(|it| it.fract() == 0.0));
        objectives[0] = genes.iter().zip(target).filter(|(a, b)| *a != b).count() as f64;
        0.0
    });
    for parameters in variants() {
        let is_random = parameters.algorithm() == Algorithm::Random;
        let runner = Runner::new(parameters.clone().with("population", 20).unwrap());
        let best = runner.evaluations(10_000).run(&problem).unwrap().solutions.remove(0);
        assert_eq!(best.genes[..15] == target, !is_random, "{parameters:?} {best:?}");
    }
}

#[test]
fn the_shortest_tour_of_a_circle_is_found() {
    let place = |city: f64| (city * std::f64::consts::TAU / 30.0).sin_cos();
    let leg = |a: f64, b: f64| (place(a).0 - place(b).0).hypot(place(a).1 - place(b).1);
    let problem = minimise(1, Gene::permutation(30), |tour, objectives| {
        objectives[0] = (0..30).map(|stop| leg(tour[stop], tour[(stop + 1) % 30])).sum();
        0.0
    });
    for algorithm in [Algorithm::Auto, Algorithm::Nsga2] {
        let length = Runner::new(Parameters::new(algorithm)).run(&problem).unwrap().solutions[0]
            .objectives[0];
        assert!(length < 30.0 * leg(0.0, 1.0) + 1e-9, "{algorithm}: {length}");
    }
}

#[test]
fn a_broken_permutation_or_an_empty_choice_is_refused() {
    let refusal =
        |genes| random_point(&minimise(1, genes, |_, _| 0.0), &mut seeded_rng(1)).unwrap_err();
    let (mut parted, mut bounded) = (Gene::permutation(3), Gene::permutation(3));
    parted.insert(1, Gene::binary());
    bounded[2].lower = 1.0;
    for genes in
        [parted, bounded, Gene::permutation(3)[..2].into(), Gene::permutation(3)[1..].into()]
    {
        assert_eq!(
            refusal([vec![Gene::binary()], genes].concat()),
            Error::BrokenPermutation { index: 1 }
        );
    }
    assert!(matches!(refusal(vec![Gene::categorical(0)]), Error::InvalidGene { index: 0, .. }));
}

#[test]
fn a_small_space_is_evaluated_once_and_no_more() {
    let genes = [
        Gene::permutation(4),
        vec![Gene::categorical(5), Gene::whole(-1, 1), Gene::real(2.0, 2.0)],
    ];
    for parameters in defaults() {
        let seen = Mutex::new(HashSet::new());
        let problem = minimise(2, genes.concat(), |genes, objectives| {
            assert!(seen.lock().unwrap().insert(format!("{genes:?}")), "{genes:?} comes again");
            objectives.copy_from_slice(&[genes[0] + genes[4], genes[5] - genes[4]]);
            0.0
        });
        let outcome = Runner::new(parameters.clone()).run(&problem).unwrap();
        assert_eq!((outcome.evaluations, outcome.stop), (24 * 5 * 3, Stop::Exhausted));
        assert_eq!(outcome.solutions.len(), 5, "{parameters:?}");
    }
    let noisy = Parameters::default().with("duplicates", "keep").unwrap();
    let coin = minimise(1, vec![Gene::binary()], |_, objectives| {
        objectives[0] = 1.0;
        0.0
    });
    assert_eq!(Runner::new(noisy).evaluations(300).run(&coin).unwrap().evaluations, 300);
}

#[test]
fn a_repair_that_merges_points_leaves_each_one_evaluation() {
    for parameters in defaults() {
        let sorted = minimise(1, vec![Gene::binary(); 10], |genes, objectives| {
            objectives[0] = genes.iter().sum();
            0.0
        });
        let problem =
            Repaired(sorted, |genes: &mut [f64], _: &mut Rng| genes.sort_by(f64::total_cmp));
        let outcome = Runner::new(parameters).run(&problem).unwrap();
        assert_eq!((outcome.evaluations, outcome.stop), (11, Stop::Exhausted));
    }
}

#[test]
fn what_a_repair_breaks_is_mended() {
    let genes =
        [Gene::permutation(3), vec![Gene::whole(0, 9), Gene::real(0.0, 1.0), Gene::real(0.0, 1.0)]];
    let checked = minimise(1, genes.concat(), |genes, objectives| {
        assert_eq!(genes[..5], [2.0, 0.0, 1.0, 3.0, 0.0]);
        objectives[0] = genes[5];
        0.0
    });
    let problem = Repaired(checked, |genes: &mut [f64], _: &mut Rng| {
        genes[..5].copy_from_slice(&[70.0, -1.0, 0.5, 2.7, f64::NAN])
    });
    for parameters in defaults() {
        assert_eq!(
            Runner::new(parameters).evaluations(300).run(&problem).unwrap().evaluations,
            300
        );
    }
}

#[test]
fn a_repair_solves_weights_that_sum_to_one() {
    // The least variance of ten independent assets has weights in proportion to the reciprocals of theirs.
    let problem = || {
        minimise(1, vec![Gene::real(0.0, 1.0); 10], |weights, objectives| {
            objectives[0] = weights.iter().zip(1..).map(|(w, risk)| w * w * f64::from(risk)).sum();
            violation([(weights.iter().sum::<f64>() - 1.0).abs() - 1e-9])
        })
    };
    let least = 1.0 / (1..=10).map(|risk| 1.0 / f64::from(risk)).sum::<f64>();
    let repaired = Repaired(problem(), |weights: &mut [f64], _: &mut Rng| {
        let sum: f64 = weights.iter().sum();
        weights.iter_mut().for_each(|weight| *weight /= sum);
    });
    for parameters in guided() {
        let best =
            Runner::new(parameters.clone()).run(&repaired).unwrap().solutions[0].objectives[0];
        assert!(best < 1.01 * least, "{parameters:?} {best}");
    }
}

#[test]
fn starting_points_are_evaluated_first_however_many() {
    let needle =
        minimise(1, vec![Gene::real(0.0, 1.0), Gene::whole(0, 999)], |genes, objectives| {
            objectives[0] = f64::from(genes != [0.123, 77.0]);
            0.0
        });
    for parameters in defaults() {
        for others in [0, 150] {
            let starts = (0..others).map(|it| vec![0.5, f64::from(it)]).chain([vec![0.123, 77.0]]);
            let outcome = Runner::new(parameters.clone())
                .start_from(starts)
                .generations(2)
                .run(&needle)
                .unwrap();
            assert_eq!(outcome.solutions[0].objectives, [0.0], "{parameters:?}");
            assert_eq!(outcome.evaluations, 200 + (others as u64 + 1).max(100));
        }
    }
}

#[test]
fn a_bad_starting_point_is_refused_with_its_place_and_cause() {
    let problem = minimise(1, [vec![Gene::whole(0, 5)], Gene::permutation(2)].concat(), |_, _| 0.0);
    for (start, cause) in [
        (vec![1.0], "it has 1 genes, and not 3"),
        (vec![0.5, 0.0, 1.0], "gene 0 is 0.5, and must be a whole number from 0 to 5"),
        (vec![f64::NAN, 0.0, 1.0], "gene 0 is NaN, and must be a whole number from 0 to 5"),
        (vec![0.0, 1.0, 1.0], "genes 1 to 2 are a permutation, and repeat a value"),
    ] {
        let runner = Runner::new(Parameters::default()).start_from([vec![0.0, 0.0, 1.0], start]);
        assert_eq!(
            runner.run(&problem).unwrap_err().to_string(),
            format!("starting point 1 is refused: {cause}")
        );
    }
}

#[test]
fn auto_searches_whole_genes_of_two_values_as_binary_ones() {
    let run = |gene| {
        let problem = minimise(2, vec![gene; 40], |genes, objectives| {
            let total =
                |step: usize| genes.iter().zip(0..).map(move |(x, at)| x * (at * step % 7) as f64);
            objectives.copy_from_slice(&[total(3).sum(), -total(5).sum::<f64>()]);
            0.0
        });
        Runner::new(Parameters::default()).evaluations(1000).run(&problem).unwrap()
    };
    assert_eq!(run(Gene::whole(0, 1)), run(Gene::binary()));
}
