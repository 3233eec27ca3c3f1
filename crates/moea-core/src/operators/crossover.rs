//! Ways to mix two parents.

use rand::RngExt;

use super::permutation::random_stretch;
use crate::parameters::{Crossover, DifferentialCrossover, PermutationCrossover};
use crate::space::{Space, index_below};
use crate::{GeneKind, Parameters, Rng};

impl DifferentialCrossover {
    /// Calls `take` for some of the places under `count`, and for at least one if there is one.
    #[inline]
    pub fn choose(
        self,
        count: usize,
        rate: f64,
        rng: &mut Rng,
        mut take: impl FnMut(usize, &mut Rng),
    ) {
        let start = index_below(count, rng);
        match self {
            DifferentialCrossover::Binomial => {
                let mask = |block: usize, len: usize, rng: &mut Rng| {
                    let drawn = (0..len)
                        .fold(0, |bits, _| bits << 1 | u64::from(rng.random::<f64>() < rate));
                    drawn | u64::from(block == start / 64) << (start % 64)
                };
                for_masked(count, rng, mask, take);
            }
            DifferentialCrossover::Exponential => {
                for place in (start..count).chain(0..start) {
                    take(place, rng);
                    if rng.random::<f64>() >= rate {
                        break;
                    }
                }
            }
        }
    }
}

pub(crate) struct Crosser {
    kind: Crossover,
    pub for_permutations: PermutationCrossover,
    rate: f64,
    spread: Spread,
    /// Room for a second child that is not wanted.
    sibling: Vec<f64>,
}

impl Crosser {
    pub fn new(parameters: &Parameters) -> Self {
        Crosser {
            kind: parameters.crossover,
            for_permutations: parameters.permutation_crossover,
            rate: parameters.crossover_rate,
            spread: Spread::new(parameters.crossover_index),
            sibling: Vec::new(),
        }
    }

    /// Turns copies of two parents into their children.
    pub fn cross(&self, space: &Space, a: &mut [f64], b: &mut [f64], rng: &mut Rng) {
        if rng.random::<f64>() >= self.rate {
            return;
        }
        // Equal lengths leave one bounds check for each gene.
        let (genes, b) = (&space.genes[..a.len()], &mut b[..a.len()]);
        match self.kind {
            Crossover::SimulatedBinary => for_random_half(a.len(), rng, |index, rng| {
                let gene = &genes[index];
                if gene.kind != GeneKind::Number {
                    exchange(space, index, a, b);
                } else if a[index] != b[index] {
                    let (mean, offset) = (
                        (a[index] + b[index]) / 2.0,
                        (a[index] - b[index]) / 2.0 * self.spread.draw(rng),
                    );
                    a[index] = gene.settle(mean + offset, rng);
                    b[index] = gene.settle(mean - offset, rng);
                }
            }),
            Crossover::OnePoint => {
                if space.free.len() > 1 {
                    let cut = space.free[1 + index_below(space.free.len() - 1, rng)];
                    (cut..a.len()).for_each(|index| exchange(space, index, a, b));
                }
            }
            Crossover::Uniform => {
                for_random_half(a.len(), rng, |index, _| exchange(space, index, a, b))
            }
            Crossover::Arithmetic => {
                let weight: f64 = rng.random();
                for ((a, b), gene) in a.iter_mut().zip(&mut *b).zip(genes) {
                    if gene.kind == GeneKind::Number {
                        let shift = weight * (*b - *a);
                        (*a, *b) = (gene.settle(*a + shift, rng), gene.settle(*b - shift, rng));
                    } else if gene.kind == GeneKind::Category && rng.random::<f64>() < weight {
                        std::mem::swap(a, b);
                    }
                }
            }
        }
        for places in &space.permutations {
            let (a, b) = (&mut a[places.clone()], &mut b[places.clone()]);
            let (first_parent, stretch) = (a.to_vec(), random_stretch(a.len(), rng));
            self.for_permutations.cross(a, b, stretch.clone());
            self.for_permutations.cross(b, &first_parent, stretch);
        }
    }

    /// Turns a copy of one parent into one of the two children.
    pub fn cross_with(&mut self, space: &Space, child: &mut [f64], mate: &[f64], rng: &mut Rng) {
        if self.kind != Crossover::SimulatedBinary || space.has_unordered() {
            let mut sibling = std::mem::take(&mut self.sibling);
            mate.clone_into(&mut sibling);
            self.cross(space, child, &mut sibling, rng);
            self.sibling = sibling;
        } else if rng.random::<f64>() < self.rate {
            // Near mates share many genes, and a branch on that would cost more than the spread.
            let (genes, mate) = (&space.genes[..child.len()], &mate[..child.len()]);
            for_random_half(child.len(), rng, |index, rng| {
                let (own, other) = (child[index], mate[index]);
                let spread = (own + other) / 2.0 + (own - other) / 2.0 * self.spread.draw(rng);
                child[index] = genes[index].settle(spread, rng);
            });
        }
    }

    /// Moves the genes that have no order towards a guide's, where an algorithm would move numbers by arithmetic.
    pub fn follow(&self, space: &Space, child: &mut [f64], guide: &[f64], rng: &mut Rng) {
        for_random_half(space.categories.len(), rng, |place, _| {
            child[space.categories[place]] = guide[space.categories[place]];
        });
        for places in &space.permutations {
            let stretch = random_stretch(places.len(), rng);
            self.for_permutations.cross(
                &mut child[places.clone()],
                &guide[places.clone()],
                stretch,
            );
        }
    }
}

/// Exchanges a gene, unless it belongs to a permutation.
#[inline]
fn exchange(space: &Space, index: usize, a: &mut [f64], b: &mut [f64]) {
    if !matches!(space.genes[index].kind, GeneKind::Place(_)) {
        std::mem::swap(&mut a[index], &mut b[index]);
    }
}

/// The cells of `Spread`'s table.
const CELLS: usize = 512;
/// The first cells, where the curve is too steep for straight lines. Past them the error is under 0.4%.
const STEEP_CELLS: usize = 8;

/// SBX's spread factor: a power of a uniform draw. A power for each gene would be a quarter of a run's time,
/// so it is interpolated from a table.
struct Spread {
    exponent: f64,
    /// The powers at the edges of the cells, for children within their parents and beyond them.
    powers: Box<[[f64; 2]; CELLS + 1]>,
}

impl Spread {
    fn new(index: f64) -> Self {
        let exponent = 1.0 / (index + 1.0);
        Spread {
            exponent,
            powers: Box::new(std::array::from_fn(|edge| Self::exact(edge as f64, exponent))),
        }
    }

    fn exact(place: f64, exponent: f64) -> [f64; 2] {
        let power = (place / CELLS as f64).max(f64::EPSILON).powf(exponent);
        [power, 1.0 / power]
    }

    /// The children's distance as a multiple of the parents', negative if they change sides.
    #[inline]
    fn draw(&self, rng: &mut Rng) -> f64 {
        let bits: u64 = rng.random();
        let (side, cell) = (bits as usize & 1, (bits >> 2) as usize % CELLS);
        let within = f64::from((bits >> 32) as u32) / 2f64.powi(32);
        let factor = if cell < STEEP_CELLS {
            Self::exact(cell as f64 + within, self.exponent)[side]
        } else {
            self.powers[cell][side]
                + within * (self.powers[cell + 1][side] - self.powers[cell][side])
        };
        f64::from_bits(factor.to_bits() | (bits & 2) << 62)
    }
}

/// Visits each index under `count` with a chance of a half, at one draw for 64 of them.
#[inline]
fn for_random_half(count: usize, rng: &mut Rng, visit: impl FnMut(usize, &mut Rng)) {
    for_masked(count, rng, |_, len, rng| rng.random::<u64>() >> (64 - len), visit);
}

/// Visits the indices whose bits `mask` sets, given the number and the length of each block of 64.
/// A branch on each index would be mispredicted half of the time.
#[inline]
fn for_masked(
    count: usize,
    rng: &mut Rng,
    mask: impl Fn(usize, usize, &mut Rng) -> u64,
    mut visit: impl FnMut(usize, &mut Rng),
) {
    for start in (0..count).step_by(64) {
        let mut bits = mask(start / 64, (count - start).min(64), rng);
        while bits != 0 {
            visit(start + bits.trailing_zeros() as usize, rng);
            bits &= bits - 1;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{assert_shares, parameters};
    use crate::{Algorithm, Gene, seeded_rng};

    /// Draws the children of parents whose genes are all 0 and all 1.
    fn children(kind: &str, gene: Gene) -> impl FnMut() -> ([f64; 4], [f64; 4]) + use<> {
        let settings = [("crossover", kind), ("crossover_rate", "1"), ("crossover_index", "2")];
        let crosser = Crosser::new(&parameters(Algorithm::Nsga2, &settings));
        let (space, mut rng) = (Space::new(vec![gene; 4]).unwrap(), seeded_rng(1));
        move || {
            let (mut a, mut b) = ([0.0; 4], [1.0; 4]);
            crosser.cross(&space, &mut a, &mut b, &mut rng);
            (a, b)
        }
    }

    #[test]
    fn sbx_spreads_half_of_the_genes_by_its_distribution() {
        // With an index of 2, the spread is under b <= 1 with the chance b³/2, and over b >= 1 with 1/(2b³).
        let mut draw = children("sbx", Gene::real(-1e6, 1e6));
        assert_shares(&[1.0 / 32.0, 7.0 / 32.0, 0.5, 7.0 / 32.0, 1.0 / 32.0], || {
            let (a, b) = draw();
            assert!((a[3] + b[3] - 1.0).abs() < 1e-9);
            let spread = (a[3] - b[3]).abs();
            [spread >= 0.5, spread >= 1.0, spread > 1.0, spread > 2.0]
                .into_iter()
                .filter(|&past| past)
                .count()
        });
    }

    #[test]
    fn one_point_and_uniform_crossover_exchange_genes() {
        let mut one_point = children("one-point", Gene::whole(0, 1));
        assert_shares(&[0.0, 1.0 / 3.0, 1.0 / 3.0, 1.0 / 3.0, 0.0], || {
            let (a, b) = one_point();
            assert!(a.is_sorted() && b == a.map(|value| 1.0 - value));
            a.iter().sum::<f64>() as usize
        });
        let mut uniform = children("uniform", Gene::whole(0, 1));
        assert_shares(&[1.0, 4.0, 6.0, 4.0, 1.0].map(|ways| ways / 16.0), || {
            uniform().0.iter().sum::<f64>() as usize
        });
    }

    #[test]
    fn arithmetic_crossover_uses_one_uniform_weight() {
        let mut draw = children("arithmetic", Gene::real(0.0, 1.0));
        assert_shares(&[0.25; 4], || {
            let (a, b) = draw();
            assert_eq!((a, b), ([a[0]; 4], [1.0 - a[0]; 4]));
            (4.0 * a[0]) as usize
        });
    }

    #[test]
    fn differential_crossovers_take_their_stated_numbers_of_genes() {
        let mut rng = seeded_rng(1);
        for (kind, shares) in [
            (DifferentialCrossover::Binomial, [0.0, 0.25, 0.5, 0.25]),
            (DifferentialCrossover::Exponential, [0.0, 0.5, 0.25, 0.25]),
        ] {
            assert_shares(&shares, || {
                let mut taken = 0;
                kind.choose(3, 0.5, &mut rng, |_, _| taken += 1);
                taken
            });
        }
    }
}
