//! Tests of the crate through its public interface.

mod attainment;
mod choose;
mod contributions;
mod estimate;
mod hypervolume;
mod input;
mod measures;
mod pitfalls;
mod public_data;
mod r2_and_epsilon;
mod stats;
mod subset;

use moea_metrics::{Front, Sense};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rand::RngExt;

fn front<const N: usize>(points: &[[f64; N]]) -> Front {
    Front::new(&[Sense::Min; N], points).unwrap()
}

#[track_caller]
fn assert_close(found: f64, expected: f64) {
    assert!(
        (found - expected).abs() <= 1e-9 * expected.abs(),
        "found {found}, expected {expected}"
    );
}

fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// Minimised fronts of whole values from 0 to `levels`. Few levels give many ties and repeats.
fn grid_fronts(dimension: usize, most_points: usize, levels: u32) -> impl Strategy<Value = Front> {
    let point = prop::collection::vec((0..=levels).prop_map(f64::from), dimension);
    prop::collection::vec(point, 1..=most_points)
        .prop_map(|points| Front::minimising(points).unwrap())
}

/// The same trade-offs, with the first objective negated and maximised.
fn mirrored(front: &Front) -> Front {
    let mut senses = front.senses().to_vec();
    senses[0] = Sense::Max;
    Front::new(&senses, front.points().map(|point| [&[-point[0]], &point[1..]].concat())).unwrap()
}

/// The point with `value` in every objective, as [`mirrored`] has it.
fn mirrored_corner(value: f64, dimension: usize) -> Vec<f64> {
    [vec![-value], vec![value; dimension - 1]].concat()
}

/// Whole points whose values add up to about the same, so that few are dominated but many tie.
fn plane_fronts(dimension: usize, most_points: usize, levels: u32) -> impl Strategy<Value = Front> {
    grid_fronts(dimension, most_points, levels).prop_map(move |front| {
        let onto_plane = |point: &[f64]| {
            let mean = point[1..].iter().sum::<f64>() / (dimension - 1).max(1) as f64;
            [&[f64::from(levels) - mean.floor() - point[0] % 2.0], &point[1..]].concat()
        };
        Front::minimising(front.points().map(onto_plane)).unwrap()
    })
}

/// Seeded points on the unit sphere, none of which dominates another.
fn sphere(dimension: usize, count: usize, seed: u64) -> Front {
    let mut rng = moea_core::seeded_rng(seed);
    let point = |_| {
        let point: Vec<f64> = (0..dimension).map(|_| rng.random()).collect();
        let length = point.iter().map(|value| value * value).sum::<f64>().sqrt();
        point.iter().map(|value| value / length).collect::<Vec<f64>>()
    };
    Front::minimising((0..count).map(point)).unwrap()
}

/// The points at these indices.
fn part(front: &Front, indices: impl IntoIterator<Item = usize>) -> Front {
    let points = indices.into_iter().map(|index| front.points().nth(index).unwrap());
    Front::new(front.senses(), points).unwrap()
}

fn covers(a: &[f64], b: &[f64]) -> bool {
    a.iter().zip(b).all(|(a, b)| a <= b)
}

/// The hypervolume up to `bound` in every objective.
fn volume(front: &Front, bound: f64) -> f64 {
    moea_metrics::hypervolume(front, &vec![bound; front.dimension()]).unwrap().volume
}
