//! SPEA2's archive truncation: again and again, the point with the least sorted list of distances goes.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::binary_heap::PeekMut;

use super::cloud::Cloud;
use super::neighbours::Neighbours;
use crate::Stop;
use crate::stop::Pulse;

#[derive(Default)]
pub(super) struct Truncation {
    neighbours: Neighbours,
    extremes: Vec<usize>,
    /// Points by the distance to their nearest neighbour, and then by place.
    /// Distances only grow, so an entry that is out of date can wait until it comes to the top.
    queue: BinaryHeap<Reverse<(u64, usize)>>,
    /// The points that share the least distance, ascending. They are out of the queue.
    tied: Vec<usize>,
}

impl Truncation {
    /// Drops the most crowded of the first `count` points until `size` are left, and lists those.
    /// The best point of each objective is spared while there is room for it.
    pub fn truncate(
        &mut self,
        cloud: &Cloud,
        count: usize,
        size: usize,
        pulse: &mut Pulse,
    ) -> Result<impl Iterator<Item = usize> + use<'_>, Stop> {
        self.neighbours.load(cloud, count);
        self.extremes.clear();
        for column in cloud.columns().take(size) {
            self.extremes.extend((0..count).min_by(|&a, &b| column[a].total_cmp(&column[b])));
        }
        self.queue.clear();
        self.tied.clear();
        for place in (0..count).filter(|place| !self.extremes.contains(place)) {
            self.queue.push(Reverse((self.neighbours.nearest(place, pulse)?, place)));
        }
        let mut closest = 0;
        while self.neighbours.len() > size {
            self.requeue_untied(closest, pulse)?;
            if self.tied.is_empty() {
                closest = self.take_closest(pulse)?;
            }
            let victim = self.most_crowded(pulse)?;
            self.neighbours.remove(self.tied.remove(victim));
        }
        Ok((0..count).filter(|&place| self.neighbours.holds(place)))
    }

    /// Puts back the tied points that a removal has left more room.
    fn requeue_untied(&mut self, closest: u64, pulse: &mut Pulse) -> Result<(), Stop> {
        let mut kept = 0;
        for index in 0..self.tied.len() {
            let place = self.tied[index];
            let distance = self.neighbours.nearest(place, pulse)?;
            if distance == closest {
                self.tied[kept] = place;
                kept += 1;
            } else {
                self.queue.push(Reverse((distance, place)));
            }
        }
        self.tied.truncate(kept);
        Ok(())
    }

    /// Moves the points with the least distance from the queue to `tied`, and returns that distance.
    fn take_closest(&mut self, pulse: &mut Pulse) -> Result<u64, Stop> {
        let mut closest = u64::MAX;
        while let Some(mut top) = self.queue.peek_mut()
            && let Reverse((queued, place)) = *top
            && queued <= closest
        {
            let distance = self.neighbours.nearest(place, pulse)?;
            if distance == queued {
                closest = distance;
                self.tied.push(place);
                PeekMut::pop(top);
            } else {
                *top = Reverse((distance, place));
            }
        }
        Ok(closest)
    }

    /// The index in `tied` of the first point with the least list of distances.
    fn most_crowded(&mut self, pulse: &mut Pulse) -> Result<usize, Stop> {
        let mut victim = 0;
        for (index, &place) in self.tied.iter().enumerate().skip(1) {
            if self.neighbours.compare(place, self.tied[victim], pulse)?.is_lt() {
                victim = index;
            }
        }
        Ok(victim)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::super::testing::{cloud_of, populations, sorted_distances};
    use super::*;
    use crate::testing::seeded;

    fn defined_survivors(cloud: &Cloud, count: usize, size: usize) -> Vec<usize> {
        let best = |column: &[f64]| (0..count).min_by(|&a, &b| column[a].total_cmp(&column[b]));
        let spared: Vec<usize> = cloud.columns().take(size).filter_map(best).collect();
        let mut left: Vec<usize> = (0..count).collect();
        while left.len() > size {
            let lists = left.iter().filter(|place| !spared.contains(place));
            let lists = lists.map(|&place| (sorted_distances(cloud, place, &left), place));
            let (_, victim) = lists.min_by(|a, b| a.partial_cmp(b).unwrap()).unwrap();
            left.retain(|&place| place != victim);
        }
        left
    }

    proptest! {
        #![proptest_config(seeded(120))]

        #[test]
        fn truncation_follows_its_definition(sample in populations(130), behind in 0..4usize, size in 1..40usize) {
            let population = sample.population();
            let count = population.len().saturating_sub(behind);
            prop_assume!(count > size);
            let cloud = cloud_of(&population, count);
            let mut truncation = Truncation::default();
            let left = truncation.truncate(&cloud, count, size, &mut Pulse::new(&mut || Ok(()))).unwrap();
            prop_assert_eq!(left.collect::<Vec<_>>(), defined_survivors(&cloud, count, size));
        }
    }
}
