use moea_metrics::{Error, Front, Sense, multiplicative_epsilon, r2, r2_exact};
use proptest::prelude::*;

use crate::{assert_close, covers, front, grid_fronts, mirrored, mirrored_corner, seeded};

fn mapped(front: &Front, change: impl Fn(f64) -> f64) -> Front {
    let values: Vec<f64> = front.points().flatten().map(|&value| change(value)).collect();
    Front::from_flat(front.senses(), &values).unwrap()
}

/// The same ratios, with the first objective inverted and maximised.
fn inverted(front: &Front) -> Front {
    let points = front.points().map(|point| [1.0 / point[0], point[1], point[2]]);
    Front::new(&[Sense::Max, Sense::Min, Sense::Min], points).unwrap()
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn the_exact_r2_is_the_limit_of_many_weights(front in grid_fronts(2, 12, 20)) {
        let weights = (0..5000).map(|step| (f64::from(step) + 0.5) / 5000.0).map(|w| [w, 1.0 - w]);
        let sum = r2(&front, &[0.0; 2], weights).unwrap();
        let exact = r2_exact(&mirrored(&front), &mirrored_corner(0.0, 2)).unwrap();
        prop_assert!((sum - exact).abs() < 1e-5, "{sum} {exact}");
    }

    #[test]
    fn r2_is_the_mean_of_the_least_distances(front in grid_fronts(4, 12, 9), weights in grid_fronts(4, 6, 5)) {
        let weights = mapped(&weights, |weight| weight + 1.0);
        let least = |w: &[f64]| {
            let distance = |a: &[f64]| (0..4).map(|i| (w[i] * (a[i] + 2.0)) as u32).max();
            f64::from(front.points().filter_map(distance).min().unwrap())
        };
        let expected = weights.points().map(least).sum::<f64>() / weights.len() as f64;
        prop_assert_eq!(r2(&mirrored(&front), &mirrored_corner(-2.0, 4), weights.points()), Ok(expected));
    }

    #[test]
    fn epsilon_is_the_least_factor_that_covers(a in grid_fronts(3, 9, 9), b in grid_fronts(3, 9, 9)) {
        let [front, reference] = [a, b].map(|front| mapped(&front, |value| value + 1.0));
        let factor = multiplicative_epsilon(&front, &reference).unwrap();
        let is_enough = |factor: f64| {
            let goals = mapped(&reference, |value| value * factor);
            goals.points().all(|goal| front.points().any(|point| covers(point, goal)))
        };
        prop_assert!(is_enough(factor * (1.0 + 1e-9)) && !is_enough(factor * (1.0 - 1e-9)));
        assert_close(multiplicative_epsilon(&inverted(&front), &inverted(&reference)).unwrap(), factor);
    }
}

#[test]
fn r2_refuses_what_it_is_not_defined_for() {
    let one = front(&[[1.0, 2.0]]);
    assert!(matches!(r2_exact(&one, &[1.5, 0.0]), Err(Error::Undefined(_))));
    assert!(matches!(r2_exact(&front(&[[1.0; 3]]), &[0.0; 3]), Err(Error::Undefined(_))));
    assert!(matches!(r2_exact(&front::<2>(&[]), &[0.0; 2]), Err(Error::TooFew { .. })));
    assert!(matches!(r2(&one, &[0.0; 2], [[1.0; 2]; 0]), Err(Error::TooFew { .. })));
    assert!(matches!(r2(&one, &[0.0; 2], [[1.0]]), Err(Error::WrongLength { .. })));
    for weights in [[0.0, 0.0], [2.0, -1.0]] {
        assert!(matches!(r2(&one, &[0.0; 2], [weights]), Err(Error::Undefined(_))));
    }
}

#[test]
fn epsilon_refuses_what_has_no_ratio() {
    for (value, aim) in [(0.0, 1.0), (1.0, -1.0), (1e100, 1e-300)] {
        let found = multiplicative_epsilon(&front(&[[value]]), &front(&[[aim]]));
        assert!(matches!(found, Err(Error::Undefined(_))), "{value} {aim}");
    }
}
