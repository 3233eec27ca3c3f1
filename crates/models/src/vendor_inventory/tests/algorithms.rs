//! The decoder, and the evolutionary algorithms on it.

use moea_core::Algorithm;
use moea_metrics::{Front, hypervolume_share};

use super::{small, tiny, tiny_front};
use crate::testing::{assert_decoder_is_sound, instance, median, typed};
use crate::vendor_inventory::VendorInventory;
use crate::{Instance, Method, Preset, Request};

#[test]
fn the_decoder_always_builds_a_plan_that_passes_the_evaluator() {
    let sizes = ["1-1-1", "4-3-4", "2-30-20"].into_iter();
    let generated = sizes.map(|size| Instance::generate("vendor-inventory", size, 2).unwrap());
    for instance in generated.chain((0..20).map(|seed| instance(&small(2, 3, seed)).unwrap())) {
        assert_eq!(assert_decoder_is_sound(&typed::<VendorInventory>(&instance), 40, 1), 1.0);
    }
}

#[test]
fn every_algorithm_runs_with_either_preset() {
    let example = Instance::example("vendor-inventory").unwrap();
    for &algorithm in Algorithm::ALL {
        for preset in [Preset::Default, Preset::Paper] {
            let request = Request::new(Method::Heuristic(algorithm));
            let result = example
                .solve(&changed!(Request { preset, evaluations: Some(500), ..request }))
                .unwrap();
            // The first five keep points by their distances, which suits six objectives badly.
            let warnings = usize::from(Algorithm::ALL[..5].contains(&algorithm));
            assert!(
                result.solutions.len() > 10 && result.warnings.len() == warnings,
                "{algorithm:?}"
            );
        }
    }
}

#[test]
fn nsga2_and_nrga_reach_95_percent_of_the_exact_hypervolume() {
    let tiny = instance(&tiny()).unwrap();
    let senses: Vec<_> = tiny.objectives().iter().map(|objective| objective.sense).collect();
    let exact = Front::new(&senses, tiny_front()).unwrap();
    for algorithm in [Algorithm::Nsga2, Algorithm::Nrga] {
        let share = median((1..=5).map(|seed| {
            let result = tiny
                .solve(&changed!(Request { seed, ..Request::new(Method::Heuristic(algorithm)) }));
            hypervolume_share(&Front::new(&senses, result.unwrap().points()).unwrap(), &exact)
                .unwrap()
        }));
        println!("{algorithm:?}: {share}");
        assert!(share >= 0.95);
    }
}
