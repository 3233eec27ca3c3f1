//! Random changes to one point.

use rand::RngExt;
use rand_distr::StandardNormal;

use super::Skipper;
use crate::parameters::{Mutation, PermutationMutation};
use crate::space::{Space, index_below};
use crate::{Gene, GeneKind, Parameters, Rng};

pub(crate) struct Mutator {
    kind: Mutation,
    pub for_permutations: PermutationMutation,
    rate: f64,
    skipper: Skipper,
    exponent: f64,
    deviation: f64,
}

impl Mutator {
    pub fn new(parameters: &Parameters, space: &Space) -> Self {
        Mutator {
            kind: parameters.mutation,
            for_permutations: parameters.permutation_mutation,
            rate: parameters.mutation_rate,
            skipper: Skipper::new(
                parameters.gene_mutation_rate.unwrap_or(1.0 / space.free.len().max(1) as f64),
            ),
            exponent: 1.0 / (parameters.mutation_index + 1.0),
            deviation: parameters.mutation_deviation,
        }
    }

    /// With the chance of a mutation, changes at least one gene.
    pub fn mutate(&self, space: &Space, values: &mut [f64], rng: &mut Rng) {
        if rng.random::<f64>() >= self.rate {
            return;
        }
        if self.kind == Mutation::ResetHalfway {
            return self.reset_one_and_halve(space, values, rng);
        }
        let mut start = 0;
        while let Some(place) = self.skipper.next(start, space.free.len(), rng) {
            self.change(space, values, space.free[place], rng);
            start = place + 1;
        }
        if start == 0 {
            self.change_one(space, values, rng);
        }
    }

    /// Changes one gene, if any has a second value.
    pub fn change_one(&self, space: &Space, values: &mut [f64], rng: &mut Rng) {
        if let Some(&index) = space.free.get(index_below(space.free.len(), rng)) {
            self.change(space, values, index, rng);
        }
    }

    fn reset_one_and_halve(&self, space: &Space, values: &mut [f64], rng: &mut Rng) {
        let whole = |index: &&usize| space.genes[**index].whole;
        let free = space.free.iter();
        let reset =
            free.clone().filter(whole).nth(index_below(free.clone().filter(whole).count(), rng));
        for &index in free.filter(|index| !whole(index)).chain(reset) {
            self.change(space, values, index, rng);
        }
    }

    /// Changes the gene at `index`, which must have a second value.
    pub fn change(&self, space: &Space, values: &mut [f64], index: usize, rng: &mut Rng) {
        let gene = &space.genes[index];
        match gene.kind {
            GeneKind::Number => values[index] = self.changed_number(gene, values[index], rng),
            GeneKind::Category => values[index] = other_whole(gene, values[index], rng),
            GeneKind::Place(place) => {
                let items = &mut values[index - place..][..=gene.upper as usize];
                self.for_permutations.apply(items, place, rng);
            }
        }
    }

    fn changed_number(&self, gene: &Gene, old: f64, rng: &mut Rng) -> f64 {
        let moved = match self.kind {
            Mutation::Polynomial => {
                let draw = 2.0 * rng.random::<f64>() - 1.0;
                old + gene.width() * (1.0 - draw.abs().powf(self.exponent)).copysign(draw)
            }
            Mutation::Gaussian => {
                old + gene.width() * self.deviation * rng.sample::<f64, _>(StandardNormal)
            }
            Mutation::Reset | Mutation::ResetHalfway if gene.whole => other_whole(gene, old, rng),
            Mutation::Reset => gene.sample(rng),
            Mutation::Halfway | Mutation::ResetHalfway => (old + gene.sample(rng)) / 2.0,
        };
        let new = gene.settle(moved, rng);
        if !gene.whole || new != old {
            return new;
        }
        // A gene of few values may count something or name something, so both kinds of move are tried.
        if rng.random() { next_whole(gene, old, rng) } else { other_whole(gene, old, rng) }
    }
}

/// One step up or down, within the bounds.
fn next_whole(gene: &Gene, old: f64, rng: &mut Rng) -> f64 {
    if old == gene.lower || (old < gene.upper && rng.random()) { old + 1.0 } else { old - 1.0 }
}

/// A uniform draw from the gene's other values.
fn other_whole(gene: &Gene, old: f64, rng: &mut Rng) -> f64 {
    let drawn = Gene { upper: gene.upper - 1.0, ..*gene }.sample(rng);
    if drawn < old { drawn } else { drawn + 1.0 }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{assert_shares, parameters};
    use crate::{Algorithm, seeded_rng};

    /// Checks the shares of the classes that `classify` puts the mutants of an all-zero point in.
    fn assert_mutants(
        settings: &[(&str, &str)],
        genes: &[Gene],
        shares: &[f64],
        classify: impl Fn(&[f64]) -> usize,
    ) {
        let (space, mut rng) = (Space::new(genes.to_vec()).unwrap(), seeded_rng(1));
        let mutator = Mutator::new(
            &parameters(Algorithm::Nsga2, &[&[("mutation_rate", "1")], settings].concat()),
            &space,
        );
        assert_shares(shares, || {
            let mut values = vec![0.0; genes.len()];
            mutator.mutate(&space, &mut values, &mut rng);
            classify(&values)
        });
    }

    fn changed(values: &[f64]) -> usize {
        values.iter().filter(|&&value| value != 0.0).count()
    }

    #[test]
    fn real_steps_follow_their_distributions() {
        let class =
            |values: &[f64]| [-0.2, 0.0, 0.2].iter().filter(|&&edge| values[0] > edge).count();
        // The chance of a step over a tenth of the range, upwards.
        for (kind, tail) in [
            ("polynomial", 0.9f64.powi(21) / 2.0),
            ("gaussian", 0.1587),
            ("reset", 0.4),
            ("halfway", 0.3),
        ] {
            assert_mutants(
                &[("mutation", kind)],
                &[Gene::real(-1.0, 1.0)],
                &[tail, 0.5 - tail, 0.5 - tail, tail],
                class,
            );
        }
    }

    #[test]
    fn every_mutation_moves_a_whole_gene_even_at_a_bound() {
        for kind in ["polynomial", "gaussian", "reset", "halfway", "reset-halfway"] {
            for gene in [Gene::whole(0, 1), Gene::whole(-3, 0), Gene::whole(-1000, 1000)] {
                assert_mutants(
                    &[("mutation", kind)],
                    &[Gene::whole(0, 0), gene],
                    &[0.0, 1.0],
                    changed,
                );
            }
        }
    }

    #[test]
    fn the_rates_say_how_many_children_and_genes_change() {
        let genes = [Gene::whole(0, 1); 3];
        assert_mutants(
            &[("gene_mutation_rate", "0.5")],
            &genes,
            &[0.0, 0.5, 0.375, 0.125],
            changed,
        );
        assert_mutants(
            &[("gene_mutation_rate", "1"), ("mutation_rate", "0.3")],
            &genes,
            &[0.7, 0.0, 0.0, 0.3],
            changed,
        );
        assert_mutants(&[("gene_mutation_rate", "0")], &genes, &[0.0, 1.0, 0.0, 0.0], changed);
    }

    #[test]
    fn reset_halfway_redraws_one_whole_gene_and_moves_the_real_one() {
        let genes = [Gene::whole(0, 2), Gene::whole(0, 2), Gene::real(0.0, 1.0)];
        assert_mutants(&[("mutation", "reset-halfway")], &genes, &[0.5, 0.25, 0.25], |values| {
            assert!(changed(&values[..2]) == 1 && values[2] > 0.0 && values[2] <= 0.5);
            values[0] as usize
        });
    }
}
