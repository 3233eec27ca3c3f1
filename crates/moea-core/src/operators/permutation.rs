//! Crossover and mutation that keep a permutation one.

use std::ops::Range;

use crate::Rng;
use crate::parameters::{PermutationCrossover, PermutationMutation};
use crate::space::index_below;

/// A uniform draw from the other places under `count`, which must be at least 2.
fn other_place(place: usize, count: usize, rng: &mut Rng) -> usize {
    let drawn = index_below(count - 1, rng);
    drawn + usize::from(drawn >= place)
}

/// The places between two different cuts of a row of `count`.
pub(super) fn random_stretch(count: usize, rng: &mut Rng) -> Range<usize> {
    let cut = index_below(count + 1, rng);
    let other = other_place(cut, count + 1, rng);
    cut.min(other)..cut.max(other)
}

impl PermutationCrossover {
    /// Gives `child`, a copy of one parent, the donor's items at the places of the stretch.
    pub fn cross(self, child: &mut [f64], donor: &[f64], stretch: Range<usize>) {
        match self {
            PermutationCrossover::Order => {
                let mut is_donated = vec![false; child.len()];
                donor[stretch.clone()].iter().for_each(|&item| is_donated[item as usize] = true);
                // The rest is filled from the left, and not around a ring, so that early items stay early.
                let mut filled = 0;
                for place in 0..child.len() {
                    child[filled] = child[place];
                    filled += usize::from(!is_donated[child[place] as usize]);
                }
                child.copy_within(stretch.start..filled, stretch.end);
                child[stretch.clone()].copy_from_slice(&donor[stretch]);
            }
            PermutationCrossover::PartiallyMapped => {
                let mut place_of = vec![0; child.len()];
                child.iter().enumerate().for_each(|(place, &item)| place_of[item as usize] = place);
                for place in stretch {
                    let from = place_of[donor[place] as usize];
                    place_of[child[place] as usize] = from;
                    child.swap(place, from);
                }
            }
        }
    }
}

impl PermutationMutation {
    /// Makes a move between this place and a random other one.
    pub fn apply(self, items: &mut [f64], place: usize, rng: &mut Rng) {
        let other = other_place(place, items.len(), rng);
        let between = &mut items[place.min(other)..=place.max(other)];
        match self {
            PermutationMutation::Inversion => between.reverse(),
            PermutationMutation::Swap => between.swap(0, between.len() - 1),
            PermutationMutation::Insertion if place < other => between.rotate_left(1),
            PermutationMutation::Insertion => between.rotate_right(1),
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::seeded_rng;

    #[test]
    fn the_crossovers_give_the_children_worked_on_paper() {
        let donor = [3.0, 6.0, 5.0, 0.0, 1.0, 4.0, 2.0];
        for (kind, expected) in [
            (PermutationCrossover::Order, [2, 3, 5, 0, 1, 4, 6]),
            (PermutationCrossover::PartiallyMapped, [3, 4, 5, 0, 1, 2, 6]),
        ] {
            let mut child = [0, 1, 2, 3, 4, 5, 6].map(f64::from);
            kind.cross(&mut child, &donor, 2..5);
            assert_eq!(child, expected.map(f64::from), "{kind:?}");
        }
    }

    #[test]
    fn each_move_reaches_its_neighbours_and_no_others() {
        let mut rng = seeded_rng(1);
        for (kind, expected) in [
            (PermutationMutation::Inversion, [[0, 2, 1, 3, 4], [0, 3, 2, 1, 4], [0, 4, 3, 2, 1]]),
            (PermutationMutation::Swap, [[0, 2, 1, 3, 4], [0, 3, 2, 1, 4], [0, 4, 2, 3, 1]]),
            (PermutationMutation::Insertion, [[0, 2, 1, 3, 4], [0, 2, 3, 1, 4], [0, 2, 3, 4, 1]]),
        ] {
            let mut reached = BTreeSet::new();
            for _ in 0..100 {
                let mut items = [0, 1, 2, 3, 4].map(f64::from);
                kind.apply(&mut items, 1, &mut rng);
                reached.insert(items.map(|item| item as u8));
            }
            assert!(
                reached.into_iter().eq(expected.into_iter().chain([[1, 0, 2, 3, 4]])),
                "{kind:?}"
            );
        }
    }
}
