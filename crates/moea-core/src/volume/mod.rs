//! The part of a front that keeps the most hypervolume, by dropping the point that adds least, one at a time.
//!
//! Below this module, a point is its gaps to the reference point: each is at least 0, and more is better.

mod rays;
mod scale;
mod sweep;

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::binary_heap::PeekMut;

use crate::Stop;
use crate::stop::Pulse;

/// What a front is pruned for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Purpose {
    /// The next parents, in every generation.
    Search,
    /// The solutions, once.
    Answer,
}

crate::constants! {
    const SETTINGS: Settings {
        /// The rays for each point kept, with four or more objectives.
        search_rays: usize = 10,
        answer_rays: usize = 100,
        /// The most pairs of a ray and a point: about a tenth of a second.
        most_pairs: usize = 1 << 25,
        /// Corners are spared only where each objective has this many places, so that they take few of them.
        places_for_a_corner: usize = 4,
        /// What a corner's own objective counts beside each other one: just enough to prefer the converged.
        own_weight: f64 = 0.01,
    }
}

/// The places and the contributions of the `keep` points that are left of a front.
/// The marked points and the best of each objective are spared while there is room, with infinite contributions.
pub(crate) fn prune(
    points: &[f64],
    dimension: usize,
    keep: usize,
    purpose: Purpose,
    mut is_spared: Vec<bool>,
    pulse: &mut Pulse,
) -> Result<Vec<(usize, f64)>, Stop> {
    let count = points.len() / dimension;
    if count < 2 || dimension < 2 {
        return Ok((0..count.min(keep)).map(|place| (place, f64::INFINITY)).collect());
    }
    let gaps = scale::gaps(points, dimension);
    is_spared.resize(count, false);
    for objective in (0..dimension).take(keep) {
        is_spared[best_in(objective, points, &gaps, dimension)] = true;
        if purpose == Purpose::Search && keep >= SETTINGS.places_for_a_corner * dimension {
            is_spared[corner_of(objective, &gaps, dimension)] = true;
        }
    }
    if dimension <= 3 {
        drop_least(sweep::Sweep::new(&gaps, dimension), &gaps, &is_spared, keep, pulse)
    } else {
        let each =
            if purpose == Purpose::Search { SETTINGS.search_rays } else { SETTINGS.answer_rays };
        let rays = (each * keep.min(count)).min(SETTINGS.most_pairs / count);
        drop_least(rays::Rays::new(&gaps, dimension, rays, pulse)?, &gaps, &is_spared, keep, pulse)
    }
}

/// The point with the least of an objective, and of those the one with the greatest gaps.
fn best_in(objective: usize, points: &[f64], gaps: &[f64], dimension: usize) -> usize {
    let value = |place: usize| points[place * dimension + objective] + 0.0;
    let total = |place: usize| gaps[place * dimension..][..dimension].iter().sum::<f64>();
    let order = |&a: &usize, &b: &usize| {
        value(a).total_cmp(&value(b)).then_with(|| total(b).total_cmp(&total(a)))
    };
    (0..points.len() / dimension).min_by(order).unwrap_or(0)
}

/// The point inside the reference point that is best in all the other objectives together. Without it the front's
/// range in this one can shrink, and with it the scale, until the objective seems to conflict with no other.
fn corner_of(objective: usize, gaps: &[f64], dimension: usize) -> usize {
    let inside = gaps.chunks_exact(dimension).enumerate().filter(|(_, own)| own[objective] > 0.0);
    let merits = inside.map(|(place, own)| {
        (own.iter().sum::<f64>() - (1.0 - SETTINGS.own_weight) * own[objective], place)
    });
    merits.max_by(|a, b| a.0.total_cmp(&b.0)).map_or(0, |(_, place)| place)
}

/// The volume that each point alone dominates, as points are dropped.
trait Contributions {
    fn of(&mut self, point: usize) -> f64;

    /// Drops a point, and returns about how many pairs of points that compared.
    fn remove(&mut self, point: usize) -> usize;
}

fn drop_least(
    mut contributions: impl Contributions,
    gaps: &[f64],
    is_spared: &[bool],
    keep: usize,
    pulse: &mut Pulse,
) -> Result<Vec<(usize, f64)>, Stop> {
    let count = is_spared.len();
    let mut queue = BinaryHeap::with_capacity(count);
    // Of points that add nothing, the one with the least gaps goes first. Bits sort as these numbers do.
    for (point, own) in gaps.chunks_exact(gaps.len() / count).enumerate() {
        let volume = if is_spared[point] { f64::INFINITY } else { contributions.of(point) };
        queue.push(Reverse((volume.to_bits(), own.iter().sum::<f64>().to_bits(), point)));
        pulse.spend(count)?;
    }
    while queue.len() > keep {
        let Some(mut least) = queue.peek_mut() else { break };
        let Reverse((volume, _, point)) = *least;
        // Contributions only grow, so an entry that is out of date can wait until it comes to the top.
        let current = contributions.of(point).to_bits();
        if current > volume {
            least.0.0 = current;
            pulse.spend(count)?;
        } else {
            PeekMut::pop(least);
            pulse.spend(count + contributions.remove(point))?;
        }
    }
    Ok(queue
        .into_iter()
        .map(|Reverse((volume, _, point))| (point, f64::from_bits(volume)))
        .collect())
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::non_dominated;
    use crate::testing::seeded;

    /// By inclusion and exclusion, for the boxes between 0 and each point.
    fn volume(boxes: &[Vec<f64>]) -> f64 {
        let Some((first, rest)) = boxes.split_first() else { return 0.0 };
        let meet = |other: &Vec<f64>| other.iter().zip(first).map(|(a, b)| a.min(*b)).collect();
        first.iter().product::<f64>() + volume(rest)
            - volume(&rest.iter().map(meet).collect::<Vec<_>>())
    }

    /// The non-dominated ones of these gaps.
    fn front(gaps: &[u8], dimension: usize) -> Vec<Vec<f64>> {
        let points: Vec<f64> = gaps[..gaps.len() / dimension * dimension]
            .iter()
            .map(|&gap| -f64::from(gap) / 8.0)
            .collect();
        let row = |place: usize| {
            points[place * dimension..][..dimension].iter().map(|it| it.abs()).collect()
        };
        non_dominated(&points, dimension).into_iter().map(row).collect()
    }

    /// Checks every contribution, again after each point is dropped.
    fn assert_contributions(mut fast: impl Contributions, mut left: Vec<Vec<f64>>, tolerance: f64) {
        while !left.is_empty() {
            for point in 0..left.len() {
                let expected =
                    volume(&left) - volume(&[&left[..point], &left[point + 1..]].concat());
                assert!((fast.of(point) - expected).abs() <= tolerance, "{point} of {left:?}");
            }
            left.pop();
            fast.remove(left.len());
        }
    }

    proptest! {
        #![proptest_config(seeded(100))]

        #[test]
        fn swept_contributions_follow_their_definition(gaps in prop::collection::vec(0..9u8, 3..75), dimension in 2..=3usize) {
            let mut gaps = gaps;
            // Near a plane, few points dominate each other.
            gaps.chunks_mut(dimension).for_each(|row| row[0] = row[0] % 2 + 16 - row[1..].iter().sum::<u8>());
            let mut front = front(&gaps, dimension);
            front.truncate(11);
            assert_contributions(sweep::Sweep::new(&front.concat(), dimension), front, 1e-12);
        }

        #[test]
        fn estimated_contributions_are_near_their_definition(gaps in prop::collection::vec(3..9u8, 7..36), dimension in 4..=7usize) {
            let front = front(&gaps, dimension);
            let rays = rays::Rays::new(&front.concat(), dimension, 20_000, &mut Pulse::default());
            let tolerance = 0.04 * volume(&front);
            assert_contributions(rays.unwrap(), front, tolerance);
        }

        #[test]
        fn the_least_contributor_is_dropped_each_time(shares in prop::collection::vec([0.01..1.0f64, 0.01..1.0, 0.01..1.0], 4..11), keep in 1..4usize) {
            let mut left: Vec<Vec<f64>> = shares.iter().map(|row| row.iter().map(|share| share / row.iter().sum::<f64>()).collect()).collect();
            let (all, gaps) = (left.clone(), left.concat());
            let kept = drop_least(sweep::Sweep::new(&gaps, 3), &gaps, &vec![false; all.len()], keep, &mut Pulse::default()).unwrap();
            while left.len() > keep {
                let without = |point: usize| volume(&[&left[..point], &left[point + 1..]].concat());
                left.remove((0..left.len()).max_by(|&a, &b| without(a).total_cmp(&without(b))).unwrap());
            }
            prop_assert!(kept.len() == keep && kept.iter().all(|&(place, _)| left.contains(&all[place])));
        }
    }

    #[test]
    fn a_far_point_is_spared_and_does_not_distort_the_rest() {
        let line = (0..=8).flat_map(|x| [f64::from(x), f64::from(8 - x)]);
        let points: Vec<f64> = line.chain([-1e-9, 1e9]).collect();
        let mut left: Vec<usize> =
            (prune(&points, 2, 4, Purpose::Answer, Vec::new(), &mut Pulse::default()).unwrap())
                .into_iter()
                .map(|(place, _)| place)
                .collect();
        left.sort_unstable();
        assert!(left[0] < 4 && (3..7).contains(&left[1]) && left[2..] == [8, 9], "{left:?}");
    }
}
