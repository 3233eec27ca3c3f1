use moea_metrics::{Error, Front, attainment_level, attainment_surface};
use proptest::prelude::*;

use crate::{covers, front, grid_fronts, mirrored, plane_fronts, seeded};

const LEVELS: u32 = 7;

/// The definition, on a grid from −1: the least points that enough runs cover, in lexicographic order.
fn least_attained(runs: &[Front], level: usize) -> Front {
    let (side, dimension) = (LEVELS + 2, runs[0].dimension() as u32);
    let point = |cell: u32| -> Vec<f64> {
        (0..dimension).rev().map(|axis| f64::from(cell / side.pow(axis) % side) - 1.0).collect()
    };
    let is_attained = |goal: &Vec<f64>| {
        runs.iter().filter(|run| run.points().any(|point| covers(point, goal))).count() >= level
    };
    let attained = (0..side.pow(dimension)).map(point).filter(is_attained);
    Front::new(runs[0].senses(), attained).unwrap().non_dominated()
}

fn runs() -> impl Strategy<Value = Vec<Front>> {
    (2..=3_usize).prop_flat_map(|dimension| {
        let run =
            prop_oneof![grid_fronts(dimension, 8, LEVELS), plane_fronts(dimension, 20, LEVELS)];
        prop::collection::vec(run, 1..=6)
    })
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_surface_is_the_least_points_that_enough_runs_attain(runs in runs()) {
        let mirrored_runs: Vec<Front> = runs.iter().map(mirrored).collect();
        for level in 1..=runs.len() {
            let expected = least_attained(&runs, level);
            prop_assert_eq!(attainment_surface(&mirrored_runs, level), Ok(mirrored(&expected)));
            prop_assert_eq!(attainment_surface(&runs, level), Ok(expected));
        }
    }
}

#[test]
fn a_percentile_is_rounded_up_to_whole_runs() {
    let levels = [0.0, 10.0, 10.1, 50.0, 100.0].map(|share| attainment_level(share, 10).unwrap());
    assert_eq!(levels, [1, 1, 2, 5, 10]);
    for (level, runs) in (1..60).flat_map(|runs| (1..=runs).map(move |level| (level, runs))) {
        assert_eq!(attainment_level(level as f64 / runs as f64 * 100.0, runs), Ok(level));
    }
    for (percentile, runs) in [(-1.0, 3), (101.0, 3), (f64::NAN, 3), (50.0, 0)] {
        assert!(attainment_level(percentile, runs).is_err());
    }
}

#[test]
fn an_empty_run_attains_nothing() {
    let runs = [front(&[[1.0, 2.0, 3.0]]), front::<3>(&[])];
    assert_eq!([1, 2].map(|level| attainment_surface(&runs, level).unwrap()), runs);
}

#[test]
fn bad_input_is_an_error() {
    let runs = [front(&[[1.0, 2.0]]), mirrored(&front(&[[1.0, 2.0]]))];
    assert!(matches!(attainment_surface(&[], 1), Err(Error::TooFew { .. })));
    assert!(matches!(attainment_surface(&runs[..1], 2), Err(Error::TooFew { .. })));
    assert!(matches!(attainment_surface(&runs[..1], 0), Err(Error::Undefined(_))));
    assert!(matches!(attainment_surface(&runs, 1), Err(Error::DifferentObjectives { .. })));
    assert!(matches!(attainment_surface(&[front(&[[1.0; 4]])], 1), Err(Error::Undefined(_))));
}
