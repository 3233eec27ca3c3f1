//! The DTLZ problems.

use std::f64::consts::PI;

use super::scalable::{plane, product_form, sphere, supported};
use crate::{Gene, Problem, Sense};

/// The problems of Deb, Thiele, Laumanns and Zitzler, with the given number of objectives.
/// They are numbered as in the chapter of 2005, which has one more than the paper of 2002.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Dtlz {
    /// The plane where the objectives sum to 0.5, behind many local fronts; 4 more genes than objectives.
    Dtlz1(usize),
    /// The unit sphere; 9 more genes than objectives.
    Dtlz2(usize),
    /// DTLZ2 behind many local fronts.
    Dtlz3(usize),
    /// DTLZ2 with most points near the front's edges.
    Dtlz4(usize),
    /// A curve on the unit sphere, which is the whole front up to three objectives; 9 more genes than objectives.
    Dtlz5(usize),
    /// DTLZ5 with a front that is harder to approach.
    Dtlz6(usize),
    /// A front in 2ᵐ⁻¹ pieces for m objectives; 19 more genes than objectives.
    Dtlz7(usize),
}

impl Dtlz {
    fn objectives(self) -> usize {
        let (Dtlz::Dtlz1(count)
        | Dtlz::Dtlz2(count)
        | Dtlz::Dtlz3(count)
        | Dtlz::Dtlz4(count)
        | Dtlz::Dtlz5(count)
        | Dtlz::Dtlz6(count)
        | Dtlz::Dtlz7(count)) = self;
        supported(count)
    }

    /// How far the distance genes put a point behind the front: the paper's g.
    fn distance(self, genes: &[f64]) -> f64 {
        match self {
            Dtlz::Dtlz1(_) | Dtlz::Dtlz3(_) => 100.0 * rastrigin(genes),
            Dtlz::Dtlz2(_) | Dtlz::Dtlz4(_) | Dtlz::Dtlz5(_) => {
                genes.iter().map(|x| (x - 0.5) * (x - 0.5)).sum()
            }
            Dtlz::Dtlz6(_) => genes.iter().map(|x| x.powf(0.1)).sum(),
            Dtlz::Dtlz7(_) => 1.0 + 9.0 * genes.iter().sum::<f64>() / genes.len() as f64,
        }
    }
}

fn rastrigin(genes: &[f64]) -> f64 {
    genes.iter().map(|x| x - 0.5).map(|x| 1.0 + x * x - (20.0 * PI * x).cos()).sum()
}

impl Problem for Dtlz {
    fn genes(&self) -> Vec<Gene> {
        let more = match self {
            Dtlz::Dtlz1(_) => 4,
            Dtlz::Dtlz7(_) => 19,
            _ => 9,
        };
        vec![Gene::real(0.0, 1.0); self.objectives() + more]
    }

    fn senses(&self) -> Vec<Sense> {
        vec![Sense::Min; self.objectives()]
    }

    fn evaluate(&self, genes: &[f64], objectives: &mut [f64]) -> f64 {
        let Some(last) = objectives.len().checked_sub(1) else { return 0.0 };
        let (leading, rest) = genes.split_at(last);
        let (position, distance) = (leading.iter().copied(), self.distance(rest));
        let size = 1.0 + distance;
        match self {
            Dtlz::Dtlz1(_) => product_form(0.5 * size, position.map(plane), objectives),
            Dtlz::Dtlz2(_) | Dtlz::Dtlz3(_) => product_form(size, position.map(sphere), objectives),
            Dtlz::Dtlz4(_) => product_form(size, position.map(|x| sphere(x.powi(100))), objectives),
            Dtlz::Dtlz5(_) | Dtlz::Dtlz6(_) => {
                let narrowed = position.enumerate().map(|(index, x)| {
                    sphere(if index == 0 { x } else { (0.5 + distance * x) / size })
                });
                product_form(size, narrowed, objectives);
            }
            Dtlz::Dtlz7(_) => {
                let waves: f64 = position.map(|x| x * (1.0 + (3.0 * PI * x).sin())).sum();
                objectives[..last].copy_from_slice(leading);
                objectives[last] = size * objectives.len() as f64 - waves;
            }
        }
        0.0
    }
}
