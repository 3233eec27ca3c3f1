//! The choice of parents.

use rand::RngExt;

use crate::Rng;
use crate::parameters::Selection;
use crate::population::Standing;
use crate::space::index_below;

/// Draws indices in proportion to their weights.
#[derive(Default)]
pub(crate) struct Wheel {
    sums: Vec<f64>,
}

impl Wheel {
    pub fn clear(&mut self) {
        self.sums.clear();
    }

    pub fn push(&mut self, weight: f64) {
        self.sums.push(self.sums.last().unwrap_or(&0.0) + weight);
    }

    #[inline]
    pub fn spin(&self, rng: &mut Rng) -> usize {
        let last = self.sums.len() - 1;
        let mark = rng.random::<f64>() * self.sums[last];
        self.sums[..last].partition_point(|&sum| sum <= mark)
    }
}

pub(crate) struct Selector {
    kind: Selection,
    wheel: Wheel,
    /// The member at each place of the wheel.
    members: Vec<usize>,
}

impl Selector {
    pub fn new(kind: Selection) -> Self {
        Selector { kind, wheel: Wheel::default(), members: Vec::new() }
    }

    /// Readies `pick` for these members.
    pub fn prepare(&mut self, standings: &[Standing]) {
        self.wheel.clear();
        self.members.clear();
        self.members.extend(0..standings.len());
        match self.kind {
            Selection::Tournament => {}
            Selection::Roulette => standings
                .iter()
                .for_each(|standing| self.wheel.push(1.0 / standing.rank.saturating_add(1) as f64)),
            Selection::RankedRoulette => {
                self.members
                    .sort_unstable_by(|&a, &b| standings[b].compare(standings[a]).then(a.cmp(&b)));
                let worst_first =
                    self.members.chunk_by(|&a, &b| standings[a].rank == standings[b].rank);
                for (front, front_weight) in worst_first.zip(1..) {
                    let total = (front.len() * (front.len() + 1) / 2) as f64;
                    (1..=front.len()).for_each(|weight| {
                        self.wheel.push(f64::from(front_weight) * weight as f64 / total)
                    });
                }
            }
        }
    }

    #[inline]
    pub fn pick(&self, standings: &[Standing], rng: &mut Rng) -> usize {
        if self.kind != Selection::Tournament {
            return self.members[self.wheel.spin(rng)];
        }
        tournament(&standings[..self.members.len()], rng)
    }
}

/// The better of two members.
#[inline]
pub(crate) fn tournament(standings: &[Standing], rng: &mut Rng) -> usize {
    let (a, b) = (index_below(standings.len(), rng), index_below(standings.len(), rng));
    if standings[b].beats(standings[a]) { b } else { a }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::seeded_rng;
    use crate::testing::assert_shares;

    #[test]
    fn each_selection_picks_with_its_stated_chances() {
        let standings = [(0, 2.0), (1, 5.0), (0, 1.0)].map(|(rank, room)| Standing { rank, room });
        for (kind, shares) in [
            (Selection::Tournament, [5.0 / 9.0, 1.0 / 9.0, 3.0 / 9.0]),
            (Selection::Roulette, [0.4, 0.2, 0.4]),
            // The first front gets 2/3, and its roomier member 2/3 of that.
            (Selection::RankedRoulette, [4.0 / 9.0, 3.0 / 9.0, 2.0 / 9.0]),
        ] {
            let (mut selector, mut rng) = (Selector::new(kind), seeded_rng(1));
            selector.prepare(&standings);
            assert_shares(&shares, || selector.pick(&standings, &mut rng));
        }
    }
}
