//! The UF problems. Genes are numbered from 1 here, as in the report.

use std::f64::consts::PI;

use super::scalable::sphere;
use crate::{Gene, Problem, Sense};

const GENES: usize = 30;

/// The unconstrained problems of the CEC 2009 competition (Zhang and others, 2008), whose optimal genes lie on
/// curved sets. Each has 30 genes. UF1 to UF7 have two objectives, and the others three.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Uf {
    /// A convex front, with the optimal genes on sine waves.
    Uf1,
    /// UF1's front, with the optimal genes on modulated waves.
    Uf2,
    /// UF1's front behind many local ones, with the optimal genes on power curves.
    Uf3,
    /// A concave front, with slopes that lead away from it.
    Uf4,
    /// A front of 21 points.
    Uf5,
    /// A front of one point and two segments.
    Uf6,
    /// A linear front that is unevenly covered.
    Uf7,
    /// The unit sphere.
    Uf8,
    /// Two parts of a plane.
    Uf9,
    /// UF8 behind many local fronts.
    Uf10,
}

impl Uf {
    fn objectives(self) -> usize {
        if matches!(self, Uf::Uf8 | Uf::Uf9 | Uf::Uf10) { 3 } else { 2 }
    }

    /// The objectives when every distance gene is at its best. With two objectives, the third is 0.
    fn shape(self, x: f64, y: f64) -> [f64; 3] {
        let raised = |height: f64| [x + height, 1.0 - x + height, 0.0];
        match self {
            Uf::Uf1 | Uf::Uf2 | Uf::Uf3 => [x, 1.0 - x.sqrt(), 0.0],
            Uf::Uf4 => [x, 1.0 - x * x, 0.0],
            Uf::Uf5 => raised(0.15 * (20.0 * PI * x).sin().abs()),
            Uf::Uf6 => raised((0.7 * (4.0 * PI * x).sin()).max(0.0)),
            Uf::Uf7 => [x.powf(0.2), 1.0 - x.powf(0.2), 0.0],
            Uf::Uf8 | Uf::Uf10 => {
                let ((height, radius), (sine, cosine)) = (sphere(x), sphere(y));
                [radius * cosine, radius * sine, height]
            }
            Uf::Uf9 => {
                let ridge = (0.55 * (1.0 - 4.0 * (2.0 * x - 1.0).powi(2))).max(0.0);
                [(ridge + x) * y, (ridge + 1.0 - x) * y, 1.0 - y]
            }
        }
    }

    /// The best value of a distance gene, where the first two genes are `x` and `y`.
    fn optimum(self, gene: usize, x: f64, y: f64) -> f64 {
        let phase = gene as f64 * PI / GENES as f64;
        let angle = 6.0 * PI * x + phase;
        match self {
            Uf::Uf2 => {
                let wave = if gene % 2 == 1 { angle.cos() } else { angle.sin() };
                0.3 * x * (x * (4.0 * angle).cos() + 2.0) * wave
            }
            Uf::Uf3 => x.powf(0.5 + 1.5 * (gene - 2) as f64 / (GENES - 2) as f64),
            Uf::Uf8 | Uf::Uf9 | Uf::Uf10 => 2.0 * y * (2.0 * PI * x + phase).sin(),
            _ => angle.sin(),
        }
    }

    /// What one objective gains from its distance genes, given by number and offset from the best value.
    fn penalty(self, offsets: impl Iterator<Item = (usize, f64)>) -> f64 {
        let (mut sum, mut product, mut count) = (0.0, 1.0, 0.0);
        for (gene, offset) in offsets {
            let square = offset * offset;
            sum += match self {
                Uf::Uf3 | Uf::Uf6 => {
                    product *= (20.0 * PI * offset / (gene as f64).sqrt()).cos();
                    4.0 * square
                }
                Uf::Uf4 => offset.abs() / (1.0 + (2.0 * offset.abs()).exp()),
                Uf::Uf5 => 2.0 * square - (4.0 * PI * offset).cos() + 1.0,
                Uf::Uf10 => 4.0 * square - (8.0 * PI * offset).cos() + 1.0,
                _ => square,
            };
            count += 1.0;
        }
        2.0 * (sum + 2.0 * (1.0 - product)) / count
    }
}

impl Problem for Uf {
    fn genes(&self) -> Vec<Gene> {
        let unit = Gene::real(0.0, 1.0);
        let distance = match self {
            Uf::Uf3 => unit,
            Uf::Uf4 | Uf::Uf8 | Uf::Uf9 | Uf::Uf10 => Gene::real(-2.0, 2.0),
            _ => Gene::real(-1.0, 1.0),
        };
        (1..=GENES).map(|gene| if gene < self.objectives() { unit } else { distance }).collect()
    }

    fn senses(&self) -> Vec<Sense> {
        vec![Sense::Min; self.objectives()]
    }

    fn evaluate(&self, genes: &[f64], objectives: &mut [f64]) -> f64 {
        let (x, y, count) = (genes[0], genes[1], self.objectives());
        for ((objective, best), number) in objectives.iter_mut().zip(self.shape(x, y)).zip(1..) {
            // The distance genes are dealt to the objectives in turn.
            let own = (number..=GENES).step_by(count).filter(|&gene| gene >= count);
            let offsets = own.map(|gene| (gene, genes[gene - 1] - self.optimum(gene, x, y)));
            *objective = best + self.penalty(offsets);
        }
        0.0
    }
}
