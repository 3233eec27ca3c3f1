//! The checked genes of a problem, and the points that they allow.

use std::ops::Range;

use rand::RngExt;

use crate::{Error, Gene, GeneKind, Problem, Rng};

/// Whole numbers up to this size, and their differences, are exact in an `f64`.
const LARGEST_WHOLE: f64 = (1u64 << 52) as f64;
/// Leaves room for the sums that the operators form.
const LARGEST_REAL: f64 = 1e300;

/// A point as a first population has them: drawn uniformly from all that the genes allow, and then repaired.
///
/// # Errors
/// If a gene has no value within its bounds, or a permutation is not whole.
pub fn random_point(problem: &dyn Problem, rng: &mut Rng) -> Result<Vec<f64>, Error> {
    let space = Space::new(problem.genes())?;
    let mut values = vec![0.0; space.genes.len()];
    space.sample(&mut values, rng);
    space.repair(problem, &mut values, rng);
    Ok(values)
}

pub(crate) struct Space {
    pub genes: Vec<Gene>,
    /// The positions of the genes that have more than one value: all, the numbers, and the categories.
    pub free: Vec<usize>,
    pub numbers: Vec<usize>,
    pub categories: Vec<usize>,
    /// The positions of each permutation of two or more.
    pub permutations: Vec<Range<usize>>,
}

impl Space {
    pub fn new(mut genes: Vec<Gene>) -> Result<Self, Error> {
        for (index, gene) in genes.iter_mut().enumerate() {
            let refusal = Error::InvalidGene { index, lower: gene.lower, upper: gene.upper };
            gene.whole |= gene.kind != GeneKind::Number;
            if gene.whole {
                (gene.lower, gene.upper) = (gene.lower.ceil() + 0.0, gene.upper.floor() + 0.0);
            }
            let largest = if gene.whole { LARGEST_WHOLE } else { LARGEST_REAL };
            if !(-largest <= gene.lower && gene.lower <= gene.upper && gene.upper <= largest) {
                return Err(refusal);
            }
        }
        let free: Vec<usize> =
            (0..genes.len()).filter(|&index| genes[index].width() > 0.0).collect();
        let [numbers, categories] = [GeneKind::Number, GeneKind::Category]
            .map(|kind| free.iter().copied().filter(|&index| genes[index].kind == kind).collect());
        Ok(Space { permutations: permutations(&genes)?, genes, free, numbers, categories })
    }

    /// Whether some genes have values with no order, which arithmetic cannot move.
    pub fn has_unordered(&self) -> bool {
        self.numbers.len() < self.free.len()
    }

    /// The position of one of those genes, of which there must be some.
    pub fn random_unordered(&self, rng: &mut Rng) -> usize {
        let mut place = index_below(self.free.len() - self.numbers.len(), rng);
        for places in &self.permutations {
            match place.checked_sub(places.len()) {
                Some(rest) => place = rest,
                None => return places.start + place,
            }
        }
        self.categories[place]
    }

    /// Says why the values are no point of the space, if they are not.
    pub fn check(&self, values: &[f64]) -> Result<(), String> {
        if values.len() != self.genes.len() {
            return Err(format!("it has {} genes, and not {}", values.len(), self.genes.len()));
        }
        for (index, (gene, &value)) in self.genes.iter().zip(values).enumerate() {
            if gene.bounded(value) != value || (gene.whole && value.fract() != 0.0) {
                let (Gene { lower, upper, .. }, kind) =
                    (gene, if gene.whole { "whole " } else { "" });
                return Err(format!(
                    "gene {index} is {value}, and must be a {kind}number from {lower} to {upper}"
                ));
            }
        }
        match self.permutations.iter().find(|&places| !is_permutation(&values[places.clone()])) {
            Some(Range { start, end }) => {
                Err(format!("genes {start} to {} are a permutation, and repeat a value", end - 1))
            }
            None => Ok(()),
        }
    }

    /// Draws a point uniformly.
    pub fn sample(&self, values: &mut [f64], rng: &mut Rng) {
        for (value, gene) in values.iter_mut().zip(&self.genes) {
            *value = gene.sample(rng);
        }
        for places in &self.permutations {
            arrange(&mut values[places.clone()], |choices| index_below(choices, rng));
        }
    }

    #[inline]
    pub fn repair(&self, problem: &dyn Problem, values: &mut [f64], rng: &mut Rng) {
        if problem.repair(values, rng) {
            self.mend(values);
        }
    }

    /// Makes any values a point of the space. Those of a broken permutation are replaced by their ranks.
    pub fn mend(&self, values: &mut [f64]) {
        for places in &self.permutations {
            let values = &mut values[places.clone()];
            if !is_permutation(values) {
                let mut order: Vec<usize> = (0..values.len()).collect();
                order.sort_by(|&a, &b| values[a].total_cmp(&values[b]));
                order.into_iter().enumerate().for_each(|(rank, place)| values[place] = rank as f64);
            }
        }
        for (value, gene) in values.iter_mut().zip(&self.genes) {
            // Adding 0 makes both zeros alike, for the memory of points.
            *value = gene.bounded(if gene.whole { value.round() } else { *value }) + 0.0;
        }
    }

    /// The number of points, or `u64::MAX` if it is more, and `None` if a real gene can vary.
    pub fn size(&self) -> Option<u64> {
        self.free.iter().map(|&index| self.genes[index]).try_fold(1u64, |size, gene| {
            let choices = match gene.kind {
                GeneKind::Place(place) => place as u64 + 1,
                _ => gene.width() as u64 + 1,
            };
            gene.whole.then(|| size.saturating_mul(choices))
        })
    }

    /// Writes the point with this number under [`size`](Self::size), by reading it in mixed radix.
    pub fn point(&self, mut number: u64, values: &mut [f64]) {
        let mut digit = |choices: usize| {
            let digit = number % choices as u64;
            number /= choices as u64;
            digit as usize
        };
        for (value, gene) in values.iter_mut().zip(&self.genes) {
            let is_place = matches!(gene.kind, GeneKind::Place(_));
            *value =
                gene.lower + digit(if is_place { 1 } else { gene.width() as usize + 1 }) as f64;
        }
        for places in &self.permutations {
            arrange(&mut values[places.clone()], &mut digit);
        }
    }
}

fn permutations(genes: &[Gene]) -> Result<Vec<Range<usize>>, Error> {
    let (mut found, mut index) = (Vec::new(), 0);
    while let Some(gene) = genes.get(index) {
        let mut length = 1;
        if let GeneKind::Place(_) = gene.kind {
            length = (gene.upper as usize).saturating_add(1);
            let places = genes[index..].get(..length);
            if places.is_none_or(|places| places != Gene::permutation(length)) {
                return Err(Error::BrokenPermutation { index });
            }
        }
        found.extend((length > 1).then_some(index..index + length));
        index += length;
    }
    Ok(found)
}

fn is_permutation(values: &[f64]) -> bool {
    let mut seen = vec![false; values.len()];
    values.iter().all(|&value| {
        value == value as usize as f64
            && seen.get_mut(value as usize).is_some_and(|seen| !std::mem::replace(seen, true))
    })
}

/// The inside-out Fisher–Yates shuffle: each series of choices gives another permutation.
fn arrange(values: &mut [f64], mut choose: impl FnMut(usize) -> usize) {
    for place in 0..values.len() {
        values[place] = place as f64;
        values.swap(place, choose(place + 1));
    }
}

/// A uniform index under `count`, which must be positive.
#[inline]
pub(crate) fn index_below(count: usize, rng: &mut Rng) -> usize {
    ((u128::from(rng.random::<u64>()) * count as u128) >> 64) as usize
}
