//! Two small classic problems with constraints.

use std::f64::consts::PI;

use crate::{Gene, Problem, Sense, violation};

/// Two-objective problems with constraints.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Constrained {
    /// Tanaka and others (1995): 2 genes, and a front in pieces along a wavy constraint.
    Tnk,
    /// Osyczka and Kundu (1995): 6 genes, 6 constraints, and a front of five joined parts.
    Osy,
}

impl Problem for Constrained {
    fn genes(&self) -> Vec<Gene> {
        let bounds: &[(f64, f64)] = match self {
            Constrained::Tnk => &[(0.0, PI); 2],
            Constrained::Osy => {
                &[(0.0, 10.0), (0.0, 10.0), (1.0, 5.0), (0.0, 6.0), (1.0, 5.0), (0.0, 10.0)]
            }
        };
        bounds.iter().map(|&(lower, upper)| Gene::real(lower, upper)).collect()
    }

    fn senses(&self) -> Vec<Sense> {
        vec![Sense::Min; 2]
    }

    fn evaluate(&self, x: &[f64], objectives: &mut [f64]) -> f64 {
        let from = |gene: usize, centre: f64| (x[gene] - centre).powi(2);
        match self {
            Constrained::Tnk => {
                objectives.copy_from_slice(x);
                let wave = 1.0 + 0.1 * (16.0 * x[0].atan2(x[1])).cos();
                violation([wave - from(0, 0.0) - from(1, 0.0), from(0, 0.5) + from(1, 0.5) - 0.5])
            }
            Constrained::Osy => {
                objectives[0] = -(25.0 * from(0, 2.0)
                    + from(1, 2.0)
                    + from(2, 1.0)
                    + from(3, 4.0)
                    + from(4, 1.0));
                objectives[1] = x.iter().map(|x| x * x).sum();
                violation([
                    2.0 - x[0] - x[1],
                    x[0] + x[1] - 6.0,
                    x[1] - x[0] - 2.0,
                    x[0] - 3.0 * x[1] - 2.0,
                    from(2, 3.0) + x[3] - 4.0,
                    4.0 - from(4, 3.0) - x[5],
                ])
            }
        }
    }
}
