//! Standard test problems. All their objectives are minimised.

use std::f64::consts::{FRAC_PI_2, PI};

use crate::{Gene, Problem, Sense, violation};

/// Every problem here with its name, such as `zdt1`. The DTLZ problems have three objectives.
pub fn all() -> Vec<(&'static str, &'static dyn Problem)> {
    vec![
        ("zdt1", &Zdt::Zdt1),
        ("zdt2", &Zdt::Zdt2),
        ("zdt3", &Zdt::Zdt3),
        ("zdt4", &Zdt::Zdt4),
        ("zdt6", &Zdt::Zdt6),
        ("dtlz1", &Dtlz::Dtlz1(3)),
        ("dtlz2", &Dtlz::Dtlz2(3)),
        ("tnk", &Constrained::Tnk),
        ("osy", &Constrained::Osy),
    ]
}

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

/// The problems of Deb, Thiele, Laumanns and Zitzler (2002), with the given number of objectives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Dtlz {
    /// The plane where the objectives sum to 0.5, behind many local fronts; 4 more genes than objectives.
    Dtlz1(usize),
    /// The unit sphere; 9 more genes than objectives.
    Dtlz2(usize),
}

impl Problem for Dtlz {
    fn genes(&self) -> Vec<Gene> {
        let count = match self {
            Dtlz::Dtlz1(objectives) => objectives + 4,
            Dtlz::Dtlz2(objectives) => objectives + 9,
        };
        vec![Gene::real(0.0, 1.0); count]
    }

    fn senses(&self) -> Vec<Sense> {
        let (Dtlz::Dtlz1(objectives) | Dtlz::Dtlz2(objectives)) = *self;
        vec![Sense::Min; objectives]
    }

    fn evaluate(&self, genes: &[f64], objectives: &mut [f64]) -> f64 {
        let (position, rest) = genes.split_at(objectives.len() - 1);
        let offsets = rest.iter().map(|x| x - 0.5);
        let mut size = match self {
            Dtlz::Dtlz1(_) => {
                0.5 + 50.0 * offsets.map(|x| 1.0 + x * x - (20.0 * PI * x).cos()).sum::<f64>()
            }
            Dtlz::Dtlz2(_) => 1.0 + offsets.map(|x| x * x).sum::<f64>(),
        };
        for (objective, &x) in objectives.iter_mut().rev().zip(position) {
            let (own, remaining) = match self {
                Dtlz::Dtlz1(_) => (1.0 - x, x),
                Dtlz::Dtlz2(_) => (FRAC_PI_2 * x).sin_cos(),
            };
            *objective = size * own;
            size *= remaining;
        }
        objectives[0] = size;
        0.0
    }
}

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
