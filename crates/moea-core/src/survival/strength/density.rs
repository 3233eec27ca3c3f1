//! SPEA2's density: the distance to the k-th nearest neighbour.
//!
//! The k neighbours are not listed, for k grows with the population. Points close together have much the same
//! answer, so each search counts the points inside a thin shell around the last answer, and selects among those in it.

use super::kd_tree::{KdTree, LEAF, Visitor};
use crate::Stop;
use crate::stop::Pulse;

/// The factor either way from the guess to the first shell's squared radii. A thinner shell misses too often.
const FIRST_MARGIN: f64 = 1.3;

#[derive(Default)]
pub(super) struct Density {
    /// The last answer. It sways only the time that the next one takes.
    guess: f64,
    distances: Vec<f64>,
}

impl Density {
    /// The squared distance to the `k`-th nearest other point, counted from 1, or infinity if there is none.
    pub fn distance_to_neighbour(
        &mut self,
        tree: &KdTree,
        place: usize,
        k: usize,
        pulse: &mut Pulse,
    ) -> Result<f64, Stop> {
        if k >= tree.len() {
            return Ok(f64::INFINITY);
        }
        self.distances.resize(tree.len() + LEAF, 0.0);
        let guess = self.guess.clamp(f64::MIN_POSITIVE, f64::MAX);
        let mut margin = FIRST_MARGIN;
        let (mut inner, mut outer) = (guess / margin, guess * margin);
        loop {
            let mut shell =
                Shell { inner, outer, inside: 0, held: 0, distances: &mut self.distances };
            pulse.spend(tree.search(place, &mut shell))?;
            let Shell { inside, held, .. } = shell;
            // A dozen squarings make the margin infinite, and so take the shell to 0 or to infinity.
            margin *= margin;
            // The point itself is neighbour 0.
            if k < inside {
                (inner, outer) = (guess / margin, inner);
            } else if k >= inside + held {
                (inner, outer) = (outer, guess * margin);
            } else {
                let held = &mut self.distances[..held];
                self.guess = *held.select_nth_unstable_by_key(k - inside, |d| d.to_bits()).1;
                return Ok(self.guess);
            }
        }
    }
}

/// Counts the distances under `inner`, and holds those from `inner` to `outer`.
struct Shell<'a> {
    inner: f64,
    outer: f64,
    inside: usize,
    held: usize,
    distances: &'a mut [f64],
}

impl Visitor for Shell<'_> {
    #[inline]
    fn enters(&mut self, least: f64, most: f64, count: usize) -> bool {
        self.inside += if most < self.inner { count } else { 0 };
        (most >= self.inner) & (least <= self.outer)
    }

    #[inline]
    fn take(&mut self, distances: &[f64], _places: &[u32]) {
        let free = &mut self.distances[self.held..][..LEAF];
        let (mut inside, mut held) = (0, 0);
        // No branches, since they could not be predicted.
        for &distance in distances {
            free[held % LEAF] = distance;
            inside += usize::from(distance < self.inner);
            held += usize::from((distance >= self.inner) & (distance <= self.outer));
        }
        self.inside += inside;
        self.held += held;
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::super::testing::{cloud_of, populations, sorted_distances};
    use super::*;
    use crate::testing::seeded;

    proptest! {
        #![proptest_config(seeded(150))]

        #[test]
        fn density_follows_its_definition(sample in populations(300), best in 1..300usize, k in 1..30usize) {
            let cloud = cloud_of(&sample.population(), best);
            let places: Vec<usize> = (0..cloud.len()).collect();
            let (mut tree, mut density) = (KdTree::default(), Density::default());
            tree.build(&cloud, cloud.len());
            for &place in &places {
                let found = density.distance_to_neighbour(&tree, place, k, &mut Pulse::new(&mut || Ok(())));
                let defined = sorted_distances(&cloud, place, &places).get(k - 1).copied();
                prop_assert_eq!(found, Ok(defined.unwrap_or(f64::INFINITY)));
            }
        }
    }
}
