//! Constrained non-dominated sorting (Deb and others, 2002), which each survival begins with.

use crate::pareto::{Sorter, lexicographic};
use crate::population::{Population, Standing};
use crate::{dominates, invariant};

/// A population's members by constrained rank, with copies set apart.
///
/// A copy has the objectives and the violation of a later member. The later one counts as the original, so that
/// a child displaces its equal and the search can drift across a plateau.
#[derive(Default)]
pub(super) struct Ranking {
    /// The rank and the member, best first.
    pub distinct: Vec<(u32, usize)>,
    /// The same for the copies.
    pub copies: Vec<(u32, usize)>,
    sorter: Sorter,
    members: Vec<usize>,
    points: Vec<f64>,
    starts: Vec<usize>,
}

impl Ranking {
    pub fn rank(&mut self, population: &Population) {
        let newest_first = (0..population.len()).rev();
        self.members.clear();
        self.members
            .extend(newest_first.clone().filter(|&member| population.violations[member] == 0.0));
        let fronts = self.rank_feasible(population);
        self.members.clear();
        self.members.extend(newest_first.filter(|&member| population.violations[member] > 0.0));
        self.rank_infeasible(population, fronts);
    }

    /// Returns the number of fronts.
    fn rank_feasible(&mut self, population: &Population) -> u32 {
        population.gather(&self.members, &mut self.points);
        self.sorter.sort(&self.points, population.dimension, u32::MAX);
        invariant!(
            self.members.is_empty() || self.sorter.ranks[0] == self.defined_rank(population),
            "the newest member is not one front behind those that dominate it"
        );
        let ranked = |index: u32| (self.sorter.ranks[index as usize], self.members[index as usize]);
        let fronts = self.sorter.ranks.iter().max().map_or(0, |worst| worst + 1);
        // A counting sort leaves each front in lexicographic order, which makes crowding's sorts cheap.
        self.starts.clear();
        self.starts.resize(fronts as usize + 1, 0);
        self.sorter
            .distinct
            .iter()
            .for_each(|&index| self.starts[ranked(index).0 as usize + 1] += 1);
        (1..self.starts.len()).for_each(|rank| self.starts[rank] += self.starts[rank - 1]);
        self.distinct.resize(self.sorter.distinct.len(), (0, 0));
        for entry in self.sorter.distinct.iter().map(|&index| ranked(index)) {
            self.distinct[self.starts[entry.0 as usize]] = entry;
            self.starts[entry.0 as usize] += 1;
        }
        self.copies.clear();
        self.copies.extend(self.sorter.copies.iter().map(|&(copy, _)| ranked(copy)));
        self.copies.sort_unstable_by_key(|&(rank, member)| (rank, !member));
        fronts
    }

    /// The rank of the first of `members` by its definition, given those of the others.
    fn defined_rank(&self, population: &Population) -> u32 {
        let point = population.objectives_of(self.members[0]);
        let rivals = self.points.chunks(point.len()).zip(&self.sorter.ranks);
        rivals.filter(|rival| dominates(rival.0, point)).map(|rival| rival.1 + 1).max().unwrap_or(0)
    }

    fn rank_infeasible(&mut self, population: &Population, first_rank: u32) {
        let (violations, point) =
            (&population.violations, |member| population.objectives_of(member));
        self.members.sort_unstable_by(|&a, &b| {
            violations[a]
                .total_cmp(&violations[b])
                .then_with(|| lexicographic(point(a), point(b)))
                .then(b.cmp(&a))
        });
        for (front, rank) in
            self.members.chunk_by(|&a, &b| violations[a] == violations[b]).zip(first_rank..)
        {
            for identical in front.chunk_by(|&a, &b| point(a) == point(b)) {
                self.distinct.push((rank, identical[0]));
                self.copies.extend(identical[1..].iter().map(|&copy| (rank, copy)));
            }
        }
    }

    /// Fills `size` places front by front. For each front, `cut` gets its members, the places left and its rank,
    /// and writes the standings of as many members as fit.
    pub fn fill<E>(
        &self,
        size: usize,
        mut cut: impl FnMut(&[usize], usize, u64, &mut [Standing]) -> Result<(), E>,
    ) -> Result<Vec<Standing>, E> {
        let mut standings = vec![Standing::LAST; self.distinct.len() + self.copies.len()];
        let (mut places, mut rank) = (size, 0);
        let mut members = Vec::with_capacity(self.distinct.len());
        for front in self.distinct.chunk_by(|a, b| a.0 == b.0) {
            if places == 0 {
                break;
            }
            members.clear();
            members.extend(front.iter().map(|&(_, member)| member));
            cut(&members, places, rank, &mut standings)?;
            places = places.saturating_sub(front.len());
            rank += 1;
        }
        self.admit_copies(size, rank, &mut standings);
        Ok(standings)
    }

    /// Gives the places that the distinct members leave free to the best copies, ranked from `first_rank` on.
    pub fn admit_copies(&self, size: usize, first_rank: u64, standings: &mut [Standing]) {
        for &(rank, copy) in self.copies.iter().take(size.saturating_sub(self.distinct.len())) {
            standings[copy] = Standing { rank: first_rank + u64::from(rank), room: 0.0 };
        }
    }
}
