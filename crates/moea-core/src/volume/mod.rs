//! The part of a front that keeps the most hypervolume, by dropping the point that adds least, one at a time.
//!
//! Below this module, a point is its gaps to the reference point: each is at least 0, and more is better.

mod rays;
mod scale;
mod sweep;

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
        search_rays: usize = 20,
        answer_rays: usize = 200,
        /// The most pairs of a ray and a point: a few tenths of a second.
        most_pairs: usize = 1 << 26,
        /// The usual reference point of the literature, where the front runs from 0 to 1.
        answer_reference: f64 = 1.1,
        search_reference: f64 = 1.1,
    }
}

/// The places and the contributions of the `keep` points that are left of a front.
/// The best point of each objective is spared while there is room for it, and its contribution is infinite.
pub(crate) fn prune(
    points: &[f64],
    dimension: usize,
    keep: usize,
    purpose: Purpose,
    pulse: &mut Pulse,
) -> Result<Vec<(usize, f64)>, Stop> {
    let count = points.len() / dimension;
    if count < 2 || dimension < 2 {
        return Ok((0..count.min(keep)).map(|place| (place, f64::INFINITY)).collect());
    }
    let (reference, rays) = match purpose {
        Purpose::Search => (crate::knob("SREF", SETTINGS.search_reference), crate::knob("SRAYS", SETTINGS.search_rays as f64) as usize),
        Purpose::Answer => (SETTINGS.answer_reference, crate::knob("ARAYS", SETTINGS.answer_rays as f64) as usize),
    };
    let gaps = scale::gaps(points, dimension, reference);
    let mut is_spared = vec![false; count];
    for objective in (0..dimension).take(keep) {
        let value = |place: usize| points[place * dimension + objective] + 0.0;
        let total = |place: usize| gaps[place * dimension..][..dimension].iter().sum::<f64>();
        let best = (0..count).min_by(|&a, &b| value(a).total_cmp(&value(b)).then_with(|| total(b).total_cmp(&total(a))));
        is_spared[best.unwrap_or(0)] = crate::knob(if purpose == Purpose::Search { "SSPARE" } else { "ASPARE" }, 1.0) > 0.0;
    }
    if dimension <= 3 {
        drop_least(sweep::Sweep::new(&gaps, dimension), &gaps, &is_spared, keep, pulse)
    } else {
        let rays = (rays * keep.min(count)).min(SETTINGS.most_pairs / count);
        drop_least(rays::Rays::new(&gaps, dimension, rays, pulse)?, &gaps, &is_spared, keep, pulse)
    }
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
    use std::cmp::Reverse;
    use std::collections::BinaryHeap;
    use std::collections::binary_heap::PeekMut;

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
    Ok(queue.into_iter().map(|Reverse((volume, _, point))| (point, f64::from_bits(volume))).collect())
}
