//! The problem of `peers/repair.py`: weights of independent assets that must sum to 1.

use moea_core::{Constraint, Gene, Problem, Rng, Sense};

pub struct Portfolio {
    returns: Vec<f64>,
    variances: Vec<f64>,
    tolerance: f64,
    has_repair: bool,
}

impl Portfolio {
    /// From the tolerance, 1 if there is a repair, the returns, and as many variances.
    pub fn of(numbers: &[f64]) -> Option<Self> {
        let (&[tolerance, repair], assets) = numbers.split_first_chunk()?;
        let (returns, variances) = assets.split_at(assets.len() / 2);
        let (returns, variances) = (returns.to_vec(), variances.to_vec());
        Some(Portfolio { returns, variances, tolerance, has_repair: repair > 0.0 })
    }
}

impl Problem for Portfolio {
    fn genes(&self) -> Vec<Gene> {
        vec![Gene::real(0.0, 1.0); self.returns.len()]
    }

    fn senses(&self) -> Vec<Sense> {
        vec![Sense::Max, Sense::Min]
    }

    fn constraints(&self) -> Vec<Constraint> {
        vec![Constraint::Equal { target: 1.0, tolerance: self.tolerance }]
    }

    fn evaluate(&self, weights: &[f64], values: &mut [f64]) -> f64 {
        values[0] = weights.iter().zip(&self.returns).map(|(weight, own)| weight * own).sum();
        values[1] = weights.iter().zip(&self.variances).map(|(it, own)| it * it * own).sum();
        values[2] = weights.iter().sum();
        0.0
    }

    fn repair(&self, weights: &mut [f64], _rng: &mut Rng) -> bool {
        let sum: f64 = weights.iter().sum();
        if self.has_repair {
            weights.iter_mut().for_each(|weight| *weight /= sum);
        }
        self.has_repair
    }
}
