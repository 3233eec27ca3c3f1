use moea_metrics::*;
use proptest::prelude::*;

use crate::{assert_close, front, grid_fronts, mirrored, seeded};

#[test]
fn distances_match_a_worked_case() {
    let (found, reference) =
        (front(&[[3.0, 4.0], [9.0, -4.0]]), front(&[[0.0, 0.0], [3.0, 6.0], [9.0, -5.0]]));
    assert_close(gd(&found, &reference).unwrap(), (2.0 + 1.0) / 2.0);
    assert_close(igd(&found, &reference).unwrap(), (5.0 + 2.0 + 1.0) / 3.0);
    assert_close(igd_plus(&found, &reference).unwrap(), (5.0 + 0.0 + 1.0) / 3.0);
    assert_eq!(additive_epsilon(&found, &reference), Ok(4.0));
    assert_eq!(additive_epsilon(&front(&[[0.0, 0.0]]), &front(&[[2.0, 3.0]])), Ok(-2.0));
    assert_close(coverage(&found, &reference).unwrap(), 1.0 / 3.0);
    assert_eq!(coverage(&reference, &found), Ok(1.0));
    assert_eq!(coverage(&found, &found), Ok(1.0));
}

#[test]
fn spread_matches_a_worked_case() {
    let points = front(&[[0.0, 12.0], [5.0, 0.0], [3.0, 4.0]]);
    assert_close(diversity(&points).unwrap(), 13.0);
    // The nearest neighbours are 11, 6 and 6 away.
    assert_close(spacing(&points).unwrap(), (25.0_f64 / 3.0).sqrt());
    // The steps are 4 and 8.
    assert_close(step_evenness(&points, 1).unwrap(), 6.0 / 8.0_f64.sqrt());
    assert_close(mid_from_origin(&points).unwrap(), 22.0 / 3.0);
    let scale = Normalisation::of(&points).unwrap();
    assert_close(mid_from_ideal(&points, &scale).unwrap(), (2.0 + 0.6_f64.hypot(1.0 / 3.0)) / 3.0);
}

#[test]
fn equal_steps_are_infinitely_even() {
    assert_eq!(step_evenness(&front(&[[0.1], [0.3], [0.2], [0.4], [0.2]]), 0), Ok(f64::INFINITY));
}

#[test]
fn rpd_is_positive_for_a_worse_value() {
    assert_eq!(rpd(110.0, 100.0, Sense::Min), Ok(10.0));
    assert_eq!(rpd(90.0, 100.0, Sense::Max), Ok(10.0));
    assert_eq!(rpd(-90.0, -100.0, Sense::Min), Ok(10.0));
    assert_eq!(rpd(0.0, 0.0, Sense::Min), Ok(0.0));
    assert!(rpd(1.0, 0.0, Sense::Min).is_err());
}

#[test]
fn cost_error_compares_at_an_equal_second_objective() {
    let exact = front(&[[200.0, 10.0], [100.0, 30.0]]);
    let found = front(&[[100.0, 30.0 - 1e-10], [110.0, 50.0], [210.0, 20.0], [300.0, 5.0]]);

    let steps = cost_error(&found, &exact, Between::Nothing).unwrap();
    assert_eq!(steps.errors, [Some(0.0), Some(10.0), Some(5.0), None]);
    assert_eq!(
        (steps.least, steps.mean, steps.most, steps.error_free_share),
        (0.0, 5.0, 10.0, 1.0 / 3.0)
    );
    assert_eq!(cost_error(&mirrored(&found), &mirrored(&exact), Between::Nothing), Ok(steps));

    let segments = cost_error(&found, &exact, Between::Segments).unwrap();
    assert_eq!(segments.errors, [Some(0.0), Some(10.0), Some(40.0), None]);
}

#[test]
fn cost_error_keeps_every_other_objective() {
    let (found, exact) = (
        front(&[[30.0, 5.0, 5.0]]),
        front(&[[10.0, 1.0, 6.0], [20.0, 5.0, 4.0], [25.0, 1.0, 1.0]]),
    );
    assert_eq!(cost_error(&found, &exact, Between::Nothing).unwrap().mean, 50.0);
    assert!(cost_error(&found, &exact, Between::Segments).is_err());
}

fn pairs_of_fronts() -> impl Strategy<Value = (Front, Front)> {
    (1..6_usize)
        .prop_flat_map(|dimension| (grid_fronts(dimension, 30, 12), grid_fronts(dimension, 30, 12)))
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn a_maximised_objective_mirrors_a_minimised_one((a, b) in pairs_of_fronts()) {
        for measure in [gd, igd, igd_plus, additive_epsilon, coverage, hypervolume_share] {
            prop_assert_eq!(measure(&mirrored(&a), &mirrored(&b)), measure(&a, &b));
        }
        prop_assert_eq!(diversity(&mirrored(&a)), diversity(&a));
        prop_assert_eq!(mirrored(&a).non_dominated(), mirrored(&a.non_dominated()));
    }

    #[test]
    fn the_distances_to_a_reference_equal_their_definitions((a, b) in pairs_of_fronts()) {
        let nearest = |distance: fn(Vec<f64>) -> f64| -> Vec<f64> {
            let excess = |point: &[f64], target: &[f64]| point.iter().zip(target).map(|(p, t)| p - t).collect();
            let least = |target| a.points().map(|point| distance(excess(point, target))).fold(f64::INFINITY, f64::min);
            b.non_dominated().points().map(least).collect()
        };
        let mean = |values: Vec<f64>| values.iter().sum::<f64>() / values.len() as f64;
        let lengths = nearest(|excess| excess.into_iter().fold(0.0, f64::hypot));
        let shortfalls = nearest(|excess| excess.into_iter().map(|e| e.max(0.0)).fold(0.0, f64::hypot));
        let shifts = nearest(|excess| excess.into_iter().fold(f64::NEG_INFINITY, f64::max));
        let reference = b.non_dominated();
        assert_close(igd(&a, &reference).unwrap(), mean(lengths));
        assert_close(igd_plus(&a, &reference).unwrap(), mean(shortfalls));
        assert_close(additive_epsilon(&a, &reference).unwrap(), shifts.into_iter().fold(f64::NEG_INFINITY, f64::max));
    }

    #[test]
    fn spacing_equals_its_definition((a, b) in pairs_of_fronts()) {
        let union = Front::union([&a, &b]).unwrap();
        let nearest = |(index, point): (usize, &[f64])| {
            let others = union.points().enumerate().filter(|&(other, _)| other != index);
            let distances = others.map(|(_, other)| point.iter().zip(other).map(|(a, b)| (a - b).abs()).sum());
            distances.fold(f64::INFINITY, f64::min)
        };
        let distances: Vec<f64> = union.points().enumerate().map(nearest).collect();
        assert_close(spacing(&union).unwrap(), stats::standard_deviation(&distances).unwrap());
    }
}
