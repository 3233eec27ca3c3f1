use moea_metrics::{Error, Front, hypervolume_subset};
use proptest::prelude::*;

use crate::{
    assert_close, front, mirrored, mirrored_corner, part, plane_fronts, seeded, sphere, volume,
};

fn best_volume(front: &Front, bound: f64, size: usize) -> f64 {
    let members = |mask: u32| (0..front.len()).filter(move |index| mask >> index & 1 == 1);
    let masks = (0..1_u32 << front.len()).filter(|mask| mask.count_ones() as usize <= size);
    masks.map(|mask| volume(&part(front, members(mask)), bound)).fold(0.0, f64::max)
}

/// Adds the first of the points that give the most volume, while any adds some.
pub fn plain_greedy(front: &Front, size: usize, volume: impl Fn(&Front) -> f64) -> Vec<usize> {
    let mut chosen = Vec::new();
    for _ in 0..size {
        let with = |extra: Option<usize>| volume(&part(front, chosen.iter().copied().chain(extra)));
        let options = [None].into_iter().chain((0..front.len()).map(Some));
        let best = options.reduce(|best, next| if with(next) > with(best) { next } else { best });
        chosen.extend(best.flatten());
    }
    chosen.sort_unstable();
    chosen
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn no_subset_of_two_objectives_is_better(front in plane_fronts(2, 11, 20), size in 0..8_usize) {
        let chosen = hypervolume_subset(&mirrored(&front), &mirrored_corner(19.0, 2), size).unwrap();
        prop_assert!(chosen.len() <= size && chosen.is_sorted_by(|a, b| a < b));
        prop_assert_eq!(volume(&part(&front, chosen), 19.0), best_volume(&front, 19.0, size));
    }

    #[test]
    fn being_lazy_changes_no_greedy_choice(
        front in (3..=7_usize).prop_flat_map(|dimension| plane_fronts(dimension, 20, 6)),
        size in 0..12_usize,
    ) {
        let reference = mirrored_corner(6.0, front.dimension());
        let expected = plain_greedy(&front, size, |part| volume(part, 6.0));
        prop_assert_eq!(hypervolume_subset(&mirrored(&front), &reference, size), Ok(expected));
    }
}

#[test]
fn a_large_subset_matches_the_plain_dynamic_programme() {
    let front = sphere(2, 200, 1);
    let mut points: Vec<&[f64]> = front.points().collect();
    points.sort_by(|a, b| a[0].total_cmp(&b[0]));
    let strip = |point: &[f64], ceiling: f64| (1.1 - point[0]) * (ceiling - point[1]);
    let mut areas: Vec<f64> = points.iter().map(|point| strip(point, 1.1)).collect();
    for size in 1..=200 {
        let chosen = hypervolume_subset(&front, &[1.1; 2], size).unwrap();
        assert_eq!(chosen.len(), size);
        assert_close(volume(&part(&front, chosen), 1.1), areas.iter().copied().fold(0.0, f64::max));
        for last in (0..points.len()).rev() {
            let after =
                (0..last).map(|before| areas[before] + strip(points[last], points[before][1]));
            areas[last] = after.fold(areas[last], f64::max);
        }
    }
}

#[test]
fn only_points_that_add_volume_are_chosen() {
    let points = front(&[[3.0, 3.0], [2.0, 2.0], [2.0, 2.0], [0.0, 9.0], [4.0, 1.0]]);
    assert_eq!(hypervolume_subset(&points, &[5.0; 2], usize::MAX), Ok(vec![1, 4]));
    assert!(matches!(hypervolume_subset(&points, &[5.0], 1), Err(Error::WrongLength { .. })));
    assert!(matches!(
        hypervolume_subset(&sphere(4, 3, 1), &[1e100; 4], 1),
        Err(Error::Undefined(_))
    ));
}
