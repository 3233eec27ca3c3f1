//! The ZDT problems.

use std::f64::consts::PI;

use crate::{Gene, Problem, Sense};

/// The two-objective problems of Zitzler, Deb and Thiele (2000), at their usual sizes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Zdt {
    /// A convex front; 30 genes.
    Zdt1,
    /// A concave front; 30 genes.
    Zdt2,
    /// A front in five pieces; 30 genes.
    Zdt3,
    /// ZDT1's front behind many local ones; 10 genes.
    Zdt4,
    /// A concave front that is unevenly covered; 10 genes.
    Zdt6,
}

impl Problem for Zdt {
    fn genes(&self) -> Vec<Gene> {
        let unit = Gene::real(0.0, 1.0);
        match self {
            Zdt::Zdt1 | Zdt::Zdt2 | Zdt::Zdt3 => vec![unit; 30],
            Zdt::Zdt4 => [unit].into_iter().chain([Gene::real(-5.0, 5.0); 9]).collect(),
            Zdt::Zdt6 => vec![unit; 10],
        }
    }

    fn senses(&self) -> Vec<Sense> {
        vec![Sense::Min; 2]
    }

    fn evaluate(&self, genes: &[f64], objectives: &mut [f64]) -> f64 {
        let (x, rest) = (genes[0], &genes[1..]);
        let mean = || rest.iter().sum::<f64>() / rest.len() as f64;
        let first = if *self == Zdt::Zdt6 {
            1.0 - (-4.0 * x).exp() * (6.0 * PI * x).sin().powi(6)
        } else {
            x
        };
        let distance = 1.0
            + match self {
                Zdt::Zdt1 | Zdt::Zdt2 | Zdt::Zdt3 => 9.0 * mean(),
                Zdt::Zdt4 => rest.iter().map(|x| 10.0 + x * x - 10.0 * (4.0 * PI * x).cos()).sum(),
                Zdt::Zdt6 => 9.0 * mean().powf(0.25),
            };
        let ratio = first / distance;
        let shape = match self {
            Zdt::Zdt1 | Zdt::Zdt4 => 1.0 - ratio.sqrt(),
            Zdt::Zdt2 | Zdt::Zdt6 => 1.0 - ratio * ratio,
            Zdt::Zdt3 => 1.0 - ratio.sqrt() - ratio * (10.0 * PI * first).sin(),
        };
        objectives.copy_from_slice(&[first, distance * shape]);
        0.0
    }
}
