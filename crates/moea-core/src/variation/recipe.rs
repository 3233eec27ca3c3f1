//! The operators that the adaptive variation chooses among.

use rand::RngExt;
use serde::{Deserialize, Serialize};

use crate::operators::{Crosser, Mutator};
use crate::parameters::{DifferentialCrossover, PermutationCrossover, PermutationMutation};
use crate::space::{Space, index_below};
use crate::{GeneKind, Parameters, Rng};

crate::constants! {
    const SETTINGS: Settings {
        /// SBX stays near its parents, as in NSGA-III's paper, since differences make the long steps.
        crossover_index: f64 = 30.0,
        /// Half of the usual index, so that a mutation often reaches the next valley.
        mutation_index: f64 = 10.0,
        /// Differential evolution's F is drawn from this range, which covers the values in common use.
        least_scale: f64 = 0.3,
        most_scale: f64 = 0.9,
        /// Its crossover rate where few genes change, which suits genes that act alone.
        few_rate: f64 = 0.1,
        /// A step of any size spans this many powers of ten below the gene's range.
        decades: f64 = 3.0,
        /// The members of a gene pool, besides the child's own parent.
        pool_mates: usize = 7,
        /// The draws for a gene that can exchange its value with another.
        partner_draws: usize = 8,
    }
}

/// What a child takes from other members.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(super) enum Recombination {
    None,
    /// SBX for numbers, uniform crossover for categories, and order crossover for permutations.
    Crossover,
    /// The same with PMX, which keeps places rather than order.
    MappedCrossover,
    /// DE/current/1 on every number, which follows a valley in any direction.
    DifferenceOfAll,
    /// DE/rand/1/bin on a few numbers.
    DifferenceOfFew,
    /// Intermediate recombination: each number is drawn between the parents' two.
    Intermediate,
    /// Gene pool recombination (Mühlenbein and Voigt, 1995): each category comes from any of several members,
    /// which mixes hundreds of genes faster than pairs do.
    GenePool,
}

/// How one gene of the child then changes.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(super) enum Move {
    None,
    /// Polynomial mutation of a number, another category, or an inversion.
    Usual,
    /// A number is drawn afresh.
    Reset,
    /// A number takes a step whose size is log-uniform.
    AnySize,
    /// Two whole genes of one kind exchange their values, which keeps a count or a load about the same.
    Swap,
    Insertion,
}

pub(super) struct Operators {
    crosser: Crosser,
    mutator: Mutator,
    /// The positions of the whole genes that can vary.
    whole: Vec<usize>,
}

impl Recombination {
    /// Those that can change these genes. `None` is left out: a near copy of a good parent survives so easily that
    /// it would crowd out the rest. So is `Intermediate`, which pays at once, and shrinks the population for good.
    pub fn all(space: &Space) -> Vec<Self> {
        let mut all = vec![Self::Crossover];
        all.extend(space.permutations.first().map(|_| Self::MappedCrossover));
        all.extend(space.categories.first().map(|_| Self::GenePool));
        if !space.numbers.is_empty() {
            all.extend([Self::DifferenceOfAll, Self::DifferenceOfFew]);
        }
        all
    }
}

impl Move {
    /// Those that can change these genes.
    pub fn all(space: &Space) -> Vec<Self> {
        let mut all = vec![Self::None, Self::Usual];
        all.extend(space.numbers.first().map(|_| Self::AnySize));
        all.extend(space.free.iter().any(|&index| space.genes[index].whole).then_some(Self::Swap));
        all.extend(space.permutations.first().map(|_| Self::Insertion));
        all
    }
}

impl Operators {
    pub fn new(space: &Space) -> Self {
        let mut parameters = Parameters::default();
        parameters.crossover_index = SETTINGS.crossover_index;
        parameters.mutation_index = SETTINGS.mutation_index;
        Operators {
            crosser: Crosser::new(&parameters),
            mutator: Mutator::new(&parameters, space),
            whole: space.free.iter().copied().filter(|&index| space.genes[index].whole).collect(),
        }
    }

    /// Changes `child`, a copy of its parent. Each call of `mate` gives another member's genes.
    pub fn recombine<'a>(
        &mut self,
        kind: Recombination,
        space: &Space,
        child: &mut [f64],
        mut mate: impl FnMut(&mut Rng) -> &'a [f64],
        rng: &mut Rng,
    ) {
        match kind {
            Recombination::None => {}
            Recombination::Crossover | Recombination::MappedCrossover => {
                self.crosser.for_permutations = match kind {
                    Recombination::Crossover => PermutationCrossover::Order,
                    _ => PermutationCrossover::PartiallyMapped,
                };
                self.crosser.cross_with(space, child, mate(rng), rng);
            }
            Recombination::Intermediate => {
                let mate = mate(rng);
                for &index in &space.numbers {
                    let step = rng.random::<f64>() * (mate[index] - child[index]);
                    child[index] = space.genes[index].settle(child[index] + step, rng);
                }
            }
            Recombination::GenePool => {
                let pool: Vec<&[f64]> = (0..SETTINGS.pool_mates).map(|_| mate(rng)).collect();
                for &index in &space.categories {
                    if let Some(mate) = pool.get(index_below(pool.len() + 1, rng)) {
                        child[index] = mate[index];
                    }
                }
            }
            Recombination::DifferenceOfAll => {
                let (pair, scale) = ([mate(rng), mate(rng)], random_scale(rng));
                add_difference(space, child, None, pair, [scale, 1.0], rng);
            }
            Recombination::DifferenceOfFew => {
                let (pair, base) = ([mate(rng), mate(rng)], mate(rng));
                // A whole difference between two valleys lands in a third, if they are evenly spaced.
                let scale = if rng.random() { 1.0 } else { random_scale(rng) };
                add_difference(space, child, Some(base), pair, [scale, SETTINGS.few_rate], rng);
            }
        }
    }

    pub fn change(&self, kind: Move, space: &Space, child: &mut [f64], rng: &mut Rng) {
        match kind {
            Move::None => {}
            Move::Usual => self.mutator.change_one(space, child, rng),
            Move::Reset => {
                let index = any_of(&space.numbers, rng);
                child[index] = space.genes[index].sample(rng);
            }
            Move::AnySize => {
                let index = any_of(&space.numbers, rng);
                let gene = &space.genes[index];
                let step = gene.width() * 10f64.powf(-SETTINGS.decades * rng.random::<f64>());
                child[index] =
                    gene.settle(child[index] + if rng.random() { step } else { -step }, rng);
            }
            Move::Swap => self.swap(space, child, rng),
            Move::Insertion => {
                let items = &mut child
                    [space.permutations[index_below(space.permutations.len(), rng)].clone()];
                PermutationMutation::Insertion.apply(items, index_below(items.len(), rng), rng);
            }
        }
    }

    fn swap(&self, space: &Space, child: &mut [f64], rng: &mut Rng) {
        let index = any_of(&self.whole, rng);
        let gene = space.genes[index];
        if let GeneKind::Place(place) = gene.kind {
            let items = &mut child[index - place..][..=gene.upper as usize];
            return PermutationMutation::Swap.apply(items, place, rng);
        }
        let mut partners = (0..SETTINGS.partner_draws).map(|_| any_of(&self.whole, rng));
        match partners.find(|&other| space.genes[other] == gene && child[other] != child[index]) {
            Some(other) => child.swap(index, other),
            None => self.mutator.change(space, child, index, rng),
        }
    }
}

fn any_of(positions: &[usize], rng: &mut Rng) -> usize {
    positions[index_below(positions.len(), rng)]
}

fn random_scale(rng: &mut Rng) -> f64 {
    rng.random_range(SETTINGS.least_scale..SETTINGS.most_scale)
}

/// Sets each number, with a chance of `rate`, to that of the base or the child, plus a scaled difference.
fn add_difference(
    space: &Space,
    child: &mut [f64],
    base: Option<&[f64]>,
    [plus, minus]: [&[f64]; 2],
    [scale, rate]: [f64; 2],
    rng: &mut Rng,
) {
    // Stopping at a bound finds an optimum that lies there, and going halfway keeps members from piling up on it.
    let goes_halfway: bool = rng.random();
    DifferentialCrossover::Binomial.choose(space.numbers.len(), rate, rng, |place, rng| {
        let index = space.numbers[place];
        let gene = &space.genes[index];
        let moved = base.unwrap_or(child)[index] + scale * (plus[index] - minus[index]);
        let bounded = gene.bounded(moved);
        let value =
            if goes_halfway && bounded != moved { bounded.midpoint(child[index]) } else { moved };
        child[index] = gene.settle(value, rng);
    });
}
