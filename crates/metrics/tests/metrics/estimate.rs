use moea_metrics::{Error, Front, HypervolumeEstimate, HypervolumeEstimator, hypervolume};
use proptest::prelude::*;

use crate::subset::plain_greedy;
use crate::{
    assert_close, front, grid_fronts, mirrored, mirrored_corner, part, seeded, sphere, volume,
};

fn estimator(span: &Front, samples: usize, seed: u64) -> HypervolumeEstimator {
    HypervolumeEstimator::new(span, &vec![1.1; span.dimension()], samples, seed).unwrap()
}

fn estimate(front: &Front, reference: &[f64]) -> HypervolumeEstimate {
    HypervolumeEstimator::new(front, reference, 20_000, 1).unwrap().estimate(front).unwrap()
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn the_estimate_is_near_the_exact_hypervolume(
        front in (1..=9_usize).prop_flat_map(|dimension| grid_fronts(dimension, 30, 20)),
    ) {
        let (front, reference) = (mirrored(&front), mirrored_corner(19.0, front.dimension()));
        let (found, exact) = (estimate(&front, &reference), hypervolume(&front, &reference).unwrap());
        let error = (found.volume - exact.volume).abs();
        prop_assert!(error <= 4.5 * found.standard_error + 1e-9 * exact.volume, "{found:?} {exact:?}");
        prop_assert!(found.standard_error <= 0.05 * exact.volume, "{found:?}");
        prop_assert_eq!(found.left_out, exact.left_out);
    }

    #[test]
    fn another_point_never_lowers_the_estimate(seed: u64) {
        let front = sphere(12, 10, seed);
        let estimator = estimator(&front, 50, seed);
        let volumes = (0..=10).map(|count| estimator.estimate(&part(&front, 0..count)).unwrap().volume);
        prop_assert!(volumes.is_sorted());
    }
}

#[test]
fn the_standard_error_is_the_spread_over_seeds() {
    let front = sphere(6, 30, 1);
    let exact = volume(&front, 1.1);
    let squared_score = |seed| {
        let found = estimator(&front, 1000, seed).estimate(&front).unwrap();
        ((found.volume - exact) / found.standard_error).powi(2)
    };
    let mean = (0..200).map(squared_score).sum::<f64>() / 200.0;
    assert!((0.7..1.4).contains(&mean), "{mean}");
}

#[test]
fn a_seed_repeats_whatever_the_units() {
    let front = sphere(5, 20, 1);
    let stretched = front.points().map(|point| [&[1e6 * point[0]], &point[1..]].concat());
    let found = estimate(&Front::minimising(stretched).unwrap(), &[1.1e6, 1.1, 1.1, 1.1, 1.1]);
    assert_close(found.volume, 1e6 * estimate(&front, &[1.1; 5]).volume);
}

#[test]
fn the_subset_is_greedy_on_the_estimate_and_near_the_exact_one() {
    let front = sphere(10, 30, 1);
    let estimator = estimator(&front, 5000, 1);
    let chosen = estimator.subset(&front, 6).unwrap();
    assert_eq!(chosen, plain_greedy(&front, 6, |part| estimator.estimate(part).unwrap().volume));
    let exact = plain_greedy(&front, 6, |part| volume(part, 1.1));
    assert!(volume(&part(&front, chosen), 1.1) > 0.97 * volume(&part(&front, exact), 1.1));
}

#[test]
fn bad_input_is_an_error() {
    let one = front(&[[0.0; 4]]);
    let new = |bound, samples| HypervolumeEstimator::new(&one, &[bound; 4], samples, 1);
    assert!(matches!(new(1.0, 1), Err(Error::TooFew { .. })));
    assert!(matches!(new(1.0, usize::MAX), Err(Error::Undefined(_))));
    assert!(matches!(new(f64::NAN, 10), Err(Error::BadValue { .. })));
    assert!(matches!(new(1e100, 10).unwrap().estimate(&one), Err(Error::Undefined(_))));
    let estimator = new(1.0, 10).unwrap();
    assert!(matches!(estimator.estimate(&mirrored(&one)), Err(Error::DifferentObjectives { .. })));
    assert!(matches!(estimator.subset(&mirrored(&one), 1), Err(Error::DifferentObjectives { .. })));
}
