use moea_metrics::{Error, Front, hypervolume, hypervolume_share};
use proptest::prelude::*;
use rand::RngExt;

use crate::{assert_close, front, grid_fronts, mirrored, seeded, volume};

/// The definition, on a grid: the number of unit cells below `bound` that some point dominates.
fn dominated_cells(front: &Front, bound: u32) -> f64 {
    let is_dominated = |cell: &u32| {
        let corner = |axis: u32| f64::from(cell / bound.pow(axis) % bound);
        front.points().any(|point| (0..).zip(point).all(|(axis, &value)| value <= corner(axis)))
    };
    (0..bound.pow(front.dimension() as u32)).filter(is_dominated).count() as f64
}

fn fronts_and_bounds() -> impl Strategy<Value = (Front, u32)> {
    let sizes = prop::sample::select(vec![
        (1, 9),
        (2, 40),
        (3, 4),
        (3, 16),
        (4, 3),
        (4, 9),
        (5, 6),
        (6, 4),
        (8, 3),
    ]);
    sizes.prop_flat_map(|(dimension, bound)| (grid_fronts(dimension, 70, bound), Just(bound)))
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn equals_the_count_of_dominated_cells((front, bound) in fronts_and_bounds()) {
        let cells = dominated_cells(&front, bound);
        prop_assert_eq!(volume(&front, f64::from(bound)), cells);

        let mut reference = vec![f64::from(bound); front.dimension()];
        reference[0] *= -1.0;
        prop_assert_eq!(hypervolume(&mirrored(&front), &reference).unwrap().volume, cells);
    }
}

/// An objective that is 0 throughout changes nothing, but hands the points to the next algorithm.
#[test]
fn the_algorithms_agree_on_large_fronts() {
    let mut rng = moea_core::seeded_rng(1);
    for (dimension, count) in [(2, 5000), (3, 5000), (4, 600), (5, 150)] {
        let on_simplex = |_| {
            let point: Vec<f64> = (0..dimension).map(|_| rng.random()).collect();
            point.iter().map(|value| value / point.iter().sum::<f64>()).collect()
        };
        let points: Vec<Vec<f64>> = (0..count).map(on_simplex).collect();
        let expected = volume(&Front::minimising(&points).unwrap(), 1.0);
        for place in 0..=dimension {
            let padded =
                points.iter().map(|point| [&point[..place], &[0.0], &point[place..]].concat());
            assert_close(volume(&Front::minimising(padded).unwrap(), 1.0), expected);
        }
    }
}

#[test]
fn an_empty_front_has_no_volume() {
    for dimension in 1..8 {
        let empty = Front::from_flat(&vec![moea_metrics::Sense::Min; dimension], &[]).unwrap();
        assert_eq!(volume(&empty, 1.0).to_string(), "0");
    }
}

#[test]
fn an_overflow_is_an_error() {
    assert!(matches!(hypervolume(&front(&[[0.0; 4]]), &[1e100; 4]), Err(Error::Undefined(_))));
}

#[test]
fn the_share_is_taken_on_the_scale_of_the_exact_front() {
    // Scaled, the exact points are (0, 1), (0.5, 0.5) and (1, 0); the dominated one must not
    // stretch the scale.
    let exact = front(&[[100.0, 8.0], [150.0, 6.0], [200.0, 4.0], [900.0, 9.0]]);
    assert_close(hypervolume_share(&front(&[[150.0, 6.0]]), &exact).unwrap(), 0.36 / 0.46);
    assert_eq!(hypervolume_share(&exact, &exact), Ok(1.0));
    assert_eq!(hypervolume_share(&front::<2>(&[]), &exact), Ok(0.0));
}
