use moea_metrics::{Error, Front, hypervolume_contributions};
use proptest::prelude::*;

use crate::{
    covers, front, grid_fronts, mirrored, mirrored_corner, part, plane_fronts, seeded, sphere,
    volume,
};

/// The definition: what the non-dominated points, with their copies, lose without each.
fn losses(front: &Front, bound: f64) -> Vec<f64> {
    let is_best = |point| !front.points().any(|other| other != point && covers(other, point));
    let best: Vec<usize> =
        (0..).zip(front.points()).filter(|&(_, point)| is_best(point)).map(|(at, _)| at).collect();
    let without =
        |index| volume(&part(front, best.iter().copied().filter(|&at| at != index)), bound);
    (0..front.len()).map(|index| volume(front, bound) - without(index)).collect()
}

fn fronts() -> impl Strategy<Value = (Front, f64)> {
    (1..=6_usize, prop::sample::select(vec![3, 8, 30])).prop_flat_map(|(dimension, levels)| {
        let fronts =
            prop_oneof![grid_fronts(dimension, 30, levels), plane_fronts(dimension, 40, levels)];
        (fronts, (levels - 1..=levels + 1).prop_map(f64::from))
    })
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn a_contribution_is_the_loss_without_the_point((front, bound) in fronts()) {
        let (expected, dimension) = (Ok(losses(&front, bound)), front.dimension());
        prop_assert_eq!(&hypervolume_contributions(&front, &vec![bound; dimension]), &expected);
        let reference = mirrored_corner(bound, dimension);
        prop_assert_eq!(&hypervolume_contributions(&mirrored(&front), &reference), &expected);
    }
}

/// An objective that is 0 throughout changes nothing, but hands the points to the next algorithm.
#[test]
fn the_algorithms_agree_on_large_fronts() {
    for dimension in [2, 3] {
        let front = sphere(dimension, 1500, 1);
        let padded =
            Front::minimising(front.points().map(|point| [point, &[0.0]].concat())).unwrap();
        let found = hypervolume_contributions(&front, &vec![1.0; dimension]).unwrap();
        let expected = hypervolume_contributions(&padded, &vec![1.0; dimension + 1]).unwrap();
        assert!(found.iter().zip(expected).all(|(a, b)| *a > 0.0 && (a - b).abs() < 1e-6 * b));
    }
}

#[test]
fn zeros_of_either_sign_are_copies() {
    let points = front(&[[0.0, 2.0, 1.0], [-0.0, 2.0, 1.0], [-0.0, 1.0, 2.0]]);
    assert_eq!(hypervolume_contributions(&points, &[3.0; 3]), Ok(vec![0.0, 0.0, 3.0]));
}

#[test]
fn bad_input_is_an_error_and_no_points_are_not() {
    let one = front(&[[0.0; 4]]);
    assert!(matches!(hypervolume_contributions(&one, &[1e100; 4]), Err(Error::Undefined(_))));
    assert!(matches!(hypervolume_contributions(&one, &[1.0]), Err(Error::WrongLength { .. })));
    assert!(matches!(hypervolume_contributions(&one, &[f64::NAN; 4]), Err(Error::BadValue { .. })));
    assert_eq!(hypervolume_contributions(&front::<3>(&[]), &[1.0; 3]), Ok(Vec::new()));
}
