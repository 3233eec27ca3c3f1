//! The WFG problems. The functions are the paper's transformations, each from and to the unit interval.

use std::f64::consts::{FRAC_PI_2, PI};

use super::scalable::{plane, product_form, sphere, supported};
use crate::{Gene, Problem, Sense};

const DISTANCE_GENES: usize = 20;
/// Where every shift has its least value.
const OPTIMUM: f64 = 0.35;

/// The problems of Huband, Hingston, Barone and While (2006), with the given number of objectives.
///
/// With m objectives there are 2(m − 1) position genes, but at least 4, and then 20 distance genes.
/// The i-th objective is scaled by 2i. From WFG4 on, the front is the unit sphere so scaled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Wfg {
    /// A front with convex and concave parts, behind a flat region and a strong bias.
    Wfg1(usize),
    /// A convex front in pieces; the distance genes interact in pairs.
    Wfg2(usize),
    /// WFG2's genes with a linear front that is partly degenerate.
    Wfg3(usize),
    /// Many local fronts.
    Wfg4(usize),
    /// Deceptive: each gene's optimum lies in a narrow valley.
    Wfg5(usize),
    /// All the distance genes interact.
    Wfg6(usize),
    /// Each position gene is biased by the genes after it.
    Wfg7(usize),
    /// Each distance gene is biased by the genes before it.
    Wfg8(usize),
    /// Biased, deceptive, multimodal and non-separable at once.
    Wfg9(usize),
}

impl Wfg {
    fn objectives(self) -> usize {
        let (Wfg::Wfg1(count)
        | Wfg::Wfg2(count)
        | Wfg::Wfg3(count)
        | Wfg::Wfg4(count)
        | Wfg::Wfg5(count)
        | Wfg::Wfg6(count)
        | Wfg::Wfg7(count)
        | Wfg::Wfg8(count)
        | Wfg::Wfg9(count)) = self;
        supported(count)
    }

    /// Biases and shifts the values, of which the first `position` come from position genes.
    fn transform(self, values: &mut [f64], position: usize) {
        match self {
            Wfg::Wfg7(_) => bias_by_later(values, position),
            Wfg::Wfg8(_) => bias_by_earlier(values, position),
            Wfg::Wfg9(_) => bias_by_later(values, values.len() - 1),
            _ => {}
        }
        for (index, value) in values.iter_mut().enumerate() {
            let (y, is_position) = (*value, index < position);
            *value = match (self, is_position) {
                (Wfg::Wfg1(_), true) => y.powf(0.02),
                (Wfg::Wfg1(_), false) => flat_bias(linear_shift(y)).powf(0.02),
                (Wfg::Wfg4(_), _) => multimodal_shift(y, 10.0),
                (Wfg::Wfg5(_), _) | (Wfg::Wfg9(_), true) => deceptive_shift(y),
                (Wfg::Wfg9(_), false) => multimodal_shift(y, 95.0),
                (_, true) => y,
                (_, false) => linear_shift(y),
            };
        }
    }

    /// Reduces a group of values to one. `start` is the index of the group's first gene.
    fn reduce(self, group: &[f64], start: usize) -> f64 {
        let reduced = match self {
            Wfg::Wfg1(_) => {
                let weights = (start + 1..=start + group.len()).map(|weight| weight as f64);
                let total: f64 = weights.clone().sum();
                weights.zip(group).map(|(weight, y)| weight * y).sum::<f64>() / total
            }
            Wfg::Wfg6(_) | Wfg::Wfg9(_) => non_separable(group),
            _ => group.iter().sum::<f64>() / group.len() as f64,
        };
        reduced.clamp(0.0, 1.0)
    }

    /// Writes the point of the unscaled front at this position.
    fn shape(self, position: &[f64], distance: f64, objectives: &mut [f64]) {
        let each = position.iter().copied();
        match self {
            Wfg::Wfg1(_) | Wfg::Wfg2(_) => {
                let convex = each.map(sphere).map(|(sine, cosine)| (1.0 - sine, 1.0 - cosine));
                product_form(1.0, convex, objectives);
            }
            Wfg::Wfg3(_) => {
                let narrowed = each.enumerate().map(|(index, x)| {
                    plane(if index == 0 { x } else { 0.5 + distance * (x - 0.5) })
                });
                product_form(1.0, narrowed, objectives);
            }
            _ => {
                let concave = each.map(sphere).map(|(sine, cosine)| (cosine, sine));
                product_form(1.0, concave, objectives);
            }
        }
        let last = &mut objectives[position.len()];
        match (self, position.first()) {
            (Wfg::Wfg1(_), Some(x)) => {
                *last = 1.0 - x - (10.0 * PI * x + FRAC_PI_2).cos() / (10.0 * PI);
            }
            (Wfg::Wfg2(_), Some(x)) => *last = 1.0 - x * (5.0 * PI * x).cos().powi(2),
            _ => {}
        }
    }
}

impl Problem for Wfg {
    fn genes(&self) -> Vec<Gene> {
        let position = 2 * (self.objectives().max(3) - 1);
        (1..=position + DISTANCE_GENES).map(|gene| Gene::real(0.0, 2.0 * gene as f64)).collect()
    }

    fn senses(&self) -> Vec<Sense> {
        vec![Sense::Min; self.objectives()]
    }

    fn evaluate(&self, genes: &[f64], objectives: &mut [f64]) -> f64 {
        let Some(groups) = objectives.len().checked_sub(1) else { return 0.0 };
        let mut values: Vec<f64> =
            genes.iter().zip(1..).map(|(x, gene)| x / f64::from(2 * gene)).collect();
        let position = genes.len() - DISTANCE_GENES;
        self.transform(&mut values, position);
        let distance = if let Wfg::Wfg2(_) | Wfg::Wfg3(_) = self {
            let pairs = values[position..].chunks(2);
            pairs.map(non_separable).sum::<f64>() / (DISTANCE_GENES / 2) as f64
        } else {
            self.reduce(&values[position..], position)
        };
        for group in 0..groups {
            let width = position / groups;
            values[group] = self.reduce(&values[group * width..][..width], group * width);
        }
        self.shape(&values[..groups], distance, objectives);
        for (objective, number) in objectives.iter_mut().zip(1..) {
            *objective = distance + f64::from(2 * number) * *objective;
        }
        0.0
    }
}

/// `s_linear`
fn linear_shift(y: f64) -> f64 {
    (y - OPTIMUM).abs() / if y > OPTIMUM { 1.0 - OPTIMUM } else { OPTIMUM }
}

/// `s_decept`: 0 in a narrow valley, and 0.05 at both ends, to which everything else slopes.
fn deceptive_shift(y: f64) -> f64 {
    const APERTURE: f64 = 0.001;
    let (left, right) = (OPTIMUM - APERTURE, OPTIMUM + APERTURE);
    if y < left {
        0.05 + 0.95 * y / left
    } else if y > right {
        0.05 + 0.95 * (1.0 - y) / (1.0 - right)
    } else {
        (y - OPTIMUM).abs() / APERTURE
    }
}

/// `s_multi`, with 30 minima on each side and hills of the given size.
fn multimodal_shift(y: f64, hills: f64) -> f64 {
    let offset = linear_shift(y) / 2.0;
    (1.0 + (122.0 * PI * (0.5 - offset)).cos() + 4.0 * hills * offset * offset) / (hills + 2.0)
}

/// `b_flat`: 0.8 from 0.75 to 0.85.
fn flat_bias(y: f64) -> f64 {
    // WFG1's power of 0.02 magnifies the rounding near 0, so this rounds as the paper's formula does.
    let below = 0.8 * (0.75 - y).max(0.0) / 0.75;
    (0.8 - below + 0.2 * (y - 0.85).max(0.0) / 0.15).clamp(0.0, 1.0)
}

/// `b_param`: a power from 0.02 through 1 to 50 as the mean of other values goes from 0 through 0.5 to 1.
fn dependent_bias(y: f64, mean: f64) -> f64 {
    y.powf(1.0 + (2.0 * mean - 1.0) * if mean <= 0.5 { 0.98 } else { 49.0 })
}

/// Biases each of the first `count` values by the unbiased ones after it.
fn bias_by_later(values: &mut [f64], count: usize) {
    let (biased, rest) = values.split_at_mut(count);
    bias_in_turn(biased.iter_mut().rev(), rest);
}

/// Biases each value from `start` on by the unbiased ones before it.
fn bias_by_earlier(values: &mut [f64], start: usize) {
    let (rest, biased) = values.split_at_mut(start);
    bias_in_turn(biased.iter_mut(), rest);
}

fn bias_in_turn<'a>(biased: impl Iterator<Item = &'a mut f64>, rest: &[f64]) {
    let mut sum: f64 = rest.iter().sum();
    for (value, count) in biased.zip(rest.len()..) {
        let unbiased = *value;
        *value = dependent_bias(unbiased, sum / count as f64);
        sum += unbiased;
    }
}

/// `r_nonsep`, where every value of the group interacts with every other.
fn non_separable(group: &[f64]) -> f64 {
    let terms = group.iter().map(|y| y + group.iter().map(|other| (y - other).abs()).sum::<f64>());
    let (size, half) = (group.len() as f64, group.len().div_ceil(2) as f64);
    terms.sum::<f64>() / (half * (1.0 + 2.0 * size - 2.0 * half))
}
