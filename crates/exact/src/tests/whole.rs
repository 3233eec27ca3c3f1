//! Integer problems against brute force.

use proptest::collection::vec;
use proptest::prelude::*;

use super::{Dense, dot, naive_front, objectives, search, seeded, sorted, steps};
use crate::{Front, Points, Search, Sense, Status, Stop};

/// Small numbers with many ties, or large ones that differ by little or by much.
fn coefficients(count: usize) -> impl Strategy<Value = Vec<f64>> {
    let near = |size: f64| {
        vec((-2..=3, -3..=3).prop_map(move |(a, b)| f64::from(a) * size + f64::from(b)), count)
    };
    let any = |size: i32| vec((-size / 2..=size).prop_map(f64::from), count);
    prop_oneof![any(3), any(40), any(20_000), any(3_000_000), near(1e4), near(1e6), near(1e9)]
}

fn problems(objectives: std::ops::RangeInclusive<usize>) -> impl Strategy<Value = Dense> {
    let bounds = prop_oneof![4 => Just((0.0, 1.0, true)), 1 => Just((-1.0, 2.0, true))];
    vec(bounds, 4..=7).prop_flat_map(move |columns| {
        let count = columns.len();
        // A row's side is near its value at some plan, so that it matters to the last digit.
        let row = (coefficients(count), vec(0..=1, count), 0..8, -1..=1).prop_map(
            |(values, at, kind, off)| {
                let side = dot(&values, &at.into_iter().map(f64::from).collect::<Vec<_>>());
                match kind {
                    0 => (side, values, side),
                    1..=3 => (side + f64::from(off), values, f64::INFINITY),
                    _ => (f64::NEG_INFINITY, values, side + f64::from(off)),
                }
            },
        );
        let objective = (prop_oneof![Just(Sense::Min), Just(Sense::Max)], coefficients(count));
        (vec(row, 0..=2), vec(objective, objectives.clone())).prop_map(move |(rows, objectives)| {
            Dense { columns: columns.clone(), rows, objectives }
        })
    })
}

pub(super) fn all_points(dense: &Dense) -> Vec<Vec<f64>> {
    dense.whole_plans().iter().map(|plan| dense.minimised(plan)).collect()
}

pub(super) fn found(dense: &Dense, front: &Front) -> Vec<Vec<f64>> {
    sorted(front.points.iter().map(|point| dense.minimised(&point.values)).collect())
}

/// Checks each bound against every plan, and returns the largest gap.
pub(super) fn check_bounds(dense: &Dense, front: &Front) -> f64 {
    let all = all_points(dense);
    let mut largest: f64 = 0.0;
    for point in &front.points {
        let own = dense.minimised(&point.values);
        let bound =
            point.bound.map_or(f64::NEG_INFINITY, |bound| dense.objectives[0].0.minimised(bound));
        let rivals =
            all.iter().filter(|other| other[1..].iter().zip(&own[1..]).all(|(a, b)| a <= b));
        rivals.for_each(|rival| assert!(bound <= rival[0], "{rival:?} beats {bound} of {own:?}"));
        largest = largest.max((own[0] - bound) / own[0].abs());
    }
    largest
}

proptest! {
    #![proptest_config(seeded(80))]

    #[test]
    fn the_whole_front_is_that_of_brute_force(dense in problems(1..=4)) {
        let expected = naive_front(all_points(&dense));
        let status = if expected.is_empty() { Status::Infeasible } else { Status::Optimal };
        for on_highs in [false, true] {
            let front = search(&dense.milp(), on_highs).run().unwrap();
            prop_assert_eq!(&found(&dense, &front), &expected);
            prop_assert_eq!((front.status, front.complete), (status, !expected.is_empty()));
            prop_assert_eq!(check_bounds(&dense, &front), 0.0);
        }
    }
}

proptest! {
    #![proptest_config(seeded(30))]

    #[test]
    fn fractions_change_nothing(on_highs: bool, dense in problems(2..=3), unit in prop::sample::select(vec![0.1, 0.0125, 1e-9, 1.0 / 3.0, 2f64.sqrt()])) {
        let mut scaled = dense.clone();
        scaled.objectives.iter_mut().flat_map(|(_, values)| values).for_each(|value| *value *= unit);
        let expected = naive_front(all_points(&dense));
        let front = search(&scaled.milp(), on_highs).run().unwrap();
        prop_assert_eq!(&found(&dense, &front), &expected);
        prop_assert_eq!(front.complete, !expected.is_empty());
    }

    #[test]
    fn a_sample_lies_on_the_front(on_highs: bool, dense in problems(2..=6), count in 1..12_usize) {
        let expected = naive_front(all_points(&dense));
        let front = search(&dense.milp(), on_highs).points(Points::AtMost(count)).run().unwrap();
        prop_assert!(found(&dense, &front).iter().all(|point| expected.contains(point)));
        prop_assert_eq!(front.points.len(), count.min(expected.len()));
        if count > 1 && !expected.is_empty() {
            prop_assert_eq!(front.complete, expected.len() <= count);
        }
        prop_assert_eq!(check_bounds(&dense, &front), 0.0);
    }

    #[test]
    fn a_gap_is_kept_and_proven(on_highs: bool, dense in problems(1..=3), points in prop_oneof![Just(Points::All), Just(Points::AtMost(4))]) {
        let front = search(&dense.milp(), on_highs).gap(0.2).points(points).run().unwrap();
        prop_assert!(check_bounds(&dense, &front) <= 0.2);
        prop_assert!(matches!(front.status, Status::Optimal | Status::Infeasible));
        prop_assert!(!front.complete || found(&dense, &front) == naive_front(all_points(&dense)));
    }

    #[test]
    fn objectives_can_be_picked_and_limited(on_highs: bool, dense in problems(3..=3), limited in 0..3_usize, pick: prop::sample::Index) {
        let mut all = all_points(&dense);
        prop_assume!(!all.is_empty());
        let limit = pick.get(&all)[limited];
        all.retain(|point| point[limited] <= limit + 0.92e-9 * limit.abs());
        let picked = |points: Vec<Vec<f64>>| points.iter().map(|p| vec![p[2], p[0]]).collect::<Vec<_>>();
        let milp = dense.milp();
        let limited_search = search(&milp, on_highs).limit(limited, dense.objectives[limited].0.minimised(limit));
        let front = limited_search.objectives(&[2, 0]).run().unwrap();
        let in_order = front.points.iter().map(|point| dense.minimised(&point.values)).collect();
        prop_assert_eq!(picked(in_order), naive_front(picked(all)));
        prop_assert!(front.complete);
    }
}

/// Every way to share a thousand units among the objectives is a point of the front.
fn simplex(count: usize) -> Dense {
    let unit = |axis| (0..count).map(|at| (at == axis).into()).collect();
    Dense {
        columns: vec![(0.0, 1000.0, true); count],
        rows: vec![(1000.0, vec![1.0; count], f64::INFINITY)],
        objectives: (0..count).map(|axis| (Sense::Min, unit(axis))).collect(),
    }
}

#[test]
fn a_sample_of_two_objectives_is_even() {
    let front = Search::new(&simplex(2).milp()).points(Points::AtMost(21)).run().unwrap();
    assert_eq!((front.points.len(), front.complete, front.stop), (21, false, Stop::Points));
    assert!(steps(&front).iter().all(|step| (step - 0.1).abs() < 0.01), "{:?}", steps(&front));
    assert_eq!(front.ideal_bounds, [Some(0.0), Some(0.0)]);
}

#[test]
fn a_sample_of_three_objectives_leaves_no_large_hole() {
    let front = Search::new(&simplex(3).milp()).points(Points::AtMost(45)).run().unwrap();
    let points = objectives(&front);
    assert_eq!((points.len(), front.status), (45, Status::Optimal));
    // The even grid of 45 points has a mesh of 125.
    for (a, b) in (0..=20).flat_map(|a| (0..=20 - a).map(move |b| (a * 50, b * 50))) {
        let place = [a, b, 1000 - a - b].map(f64::from);
        let is_close =
            |point: &Vec<f64>| point.iter().zip(place).all(|(a, b)| (a - b).abs() <= 160.0);
        assert!(points.iter().any(is_close), "nothing near {place:?} in {points:?}");
    }
}

#[test]
fn threads_do_not_change_a_sample() {
    let milp = simplex(3).milp();
    let on = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| Search::new(&milp).points(Points::AtMost(15)).run().unwrap())
    };
    assert_eq!(on(1), on(3));
}
