//! The MW problems.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, PI, SQRT_2, TAU};

use super::scalable::{plane, product_form, sphere, supported};
use crate::{Gene, Problem, Sense, violation};

/// The constrained problems of Ma and Wang (2019), most of which are feasible only close to the front.
///
/// They have two objectives and 15 genes, or else the given number of objectives and 12 genes more.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Mw {
    /// Pieces of a line.
    Mw1,
    /// A line, behind separate feasible regions.
    Mw2,
    /// A line that a constraint partly pushes back, in a narrow feasible band.
    Mw3,
    /// The plane where the objectives sum to 1.
    Mw4(usize),
    /// Isolated points and short arcs of the unit circle, at the ends of narrow tunnels.
    Mw5,
    /// Arcs of a circle.
    Mw6,
    /// The unit circle, which a constraint mostly pushes back.
    Mw7,
    /// Bands of the unit sphere.
    Mw8(usize),
    /// A concave front on a constraint's boundary.
    Mw9,
    /// A front in pieces that is unevenly covered.
    Mw10,
    /// Pieces of constraints' boundaries, and one isolated point.
    Mw11,
    /// A wavy front on a constraint's boundary.
    Mw12,
    /// A front in pieces, whose objectives have different ranges.
    Mw13,
    /// A front in 2ᵐ⁻¹ pieces for m objectives.
    Mw14(usize),
}

impl Mw {
    fn objectives(self) -> usize {
        match self {
            Mw::Mw4(count) | Mw::Mw8(count) | Mw::Mw14(count) => supported(count),
            _ => 2,
        }
    }

    /// The paper's g, at least 1: biased, multimodal, or with each gene linked to the one before.
    fn distance(self, genes: &[f64], position: usize) -> f64 {
        let well = |offset: f64| 1.0 - (-10.0 * offset * offset).exp();
        let count = genes.len() as f64;
        let rest = (position..genes.len()).map(|index| (genes[index], index as f64 / count));
        let sum: f64 = match self {
            Mw::Mw1 | Mw::Mw4(_) | Mw::Mw5 | Mw::Mw9 | Mw::Mw12 => {
                let power = (genes.len() - position - 1) as i32;
                rest.map(|(x, share)| well(x.powi(power) - 0.5 - share / 2.0)).sum()
            }
            Mw::Mw2 | Mw::Mw6 | Mw::Mw8(_) | Mw::Mw10 | Mw::Mw13 => {
                let depths = rest.map(|(x, share)| well(x - share));
                depths.map(|z| 1.5 + 0.1 * z * z / count - 1.5 * (TAU * z).cos()).sum()
            }
            Mw::Mw3 | Mw::Mw7 | Mw::Mw11 | Mw::Mw14(_) => {
                let pairs = genes[position.saturating_sub(1)..].windows(2);
                pairs.map(|pair| 2.0 * (pair[1] + (pair[0] - 0.5).powi(2) - 1.0).powi(2)).sum()
            }
        };
        1.0 + sum
    }

    fn write_objectives(self, genes: &[f64], objectives: &mut [f64]) {
        let position = &genes[..objectives.len() - 1];
        let (x, distance) = (genes[0], self.distance(genes, position.len()));
        let each = position.iter().copied();
        let scaled = |first: f64, second: f64| [distance * first, distance * second];
        // At the upper bound, rounding can leave the difference below 0.
        let circle = |squared_radius: f64| scaled(x, (squared_radius - x * x).max(0.0).sqrt());
        let pair = match self {
            Mw::Mw1 => [x, distance - 0.85 * x],
            Mw::Mw2 | Mw::Mw3 => [x, distance - x],
            Mw::Mw4(_) => return product_form(distance, each.map(|x| plane(1.0 - x)), objectives),
            Mw::Mw5 | Mw::Mw7 => circle(1.0),
            Mw::Mw6 => circle(1.1 * 1.1),
            Mw::Mw8(_) => return product_form(distance, each.map(sphere), objectives),
            Mw::Mw9 => scaled(x, 1.0 - x.powf(0.6)),
            Mw::Mw10 => {
                let biased = x.powi(genes.len() as i32);
                scaled(biased, 1.0 - biased * biased)
            }
            Mw::Mw11 => circle(2.0),
            Mw::Mw12 => scaled(x, 0.85 - 0.8 * x - 0.08 * (3.2 * PI * x).sin().abs()),
            Mw::Mw13 => scaled(x, 5.0 - x.exp() - 0.5 * (3.0 * PI * x).sin().abs()),
            Mw::Mw14(_) => {
                objectives[..position.len()].copy_from_slice(position);
                objectives[position.len()] = distance * wavy_mean(position, |x| 6.0 - x.exp());
                return;
            }
        };
        objectives.copy_from_slice(&pair);
    }

    /// Every constraint is on the objectives alone.
    fn violation(self, objectives: &[f64]) -> f64 {
        let (others, last) =
            (&objectives[..objectives.len() - 1], objectives[objectives.len() - 1]);
        let (first, sum) = (objectives[0], objectives.iter().sum::<f64>());
        let squares: f64 = objectives.iter().map(|value| value * value).sum();
        let ripple = |rate: f64| (rate * PI * SQRT_2 * (last - first)).sin();
        let under_parabola = |top: f64, bend: f64| top - bend * first * first - last;
        let angle = || last.atan2(first);
        match self {
            Mw::Mw1 => violation([sum - 1.0 - 0.5 * ripple(2.0).powi(8)]),
            Mw::Mw2 => violation([sum - 1.0 - 0.5 * ripple(3.0).powi(8)]),
            Mw::Mw3 => {
                let wave = ripple(0.75);
                violation([sum - 1.05 - 0.45 * wave.powi(6), 0.85 - sum + 0.3 * wave * wave])
            }
            Mw::Mw4(_) => {
                violation([sum - 1.0 - 0.4 * (2.5 * PI * (2.0 * last - sum)).sin().powi(8)])
            }
            Mw::Mw5 => {
                let wave = (6.0 * (FRAC_PI_2 - 2.0 * (angle() - FRAC_PI_4).abs()).powi(3)).sin();
                violation([
                    squares - (1.7 - 0.2 * (2.0 * angle()).sin()).powi(2),
                    (1.0 + 0.5 * wave).powi(2) - squares,
                    (1.0 - 0.45 * wave).powi(2) - squares,
                ])
            }
            Mw::Mw6 => {
                let wave = (6.0 * angle().powi(4)).cos().powi(10);
                let (across, up) = (first / (1.0 + 0.15 * wave), last / (1.0 + 0.75 * wave));
                violation([across * across + up * up - 1.0])
            }
            Mw::Mw7 => {
                let wave = (4.0 * angle()).sin().powi(8);
                let (inner, outer) = (1.15 - 0.2 * wave, 1.2 + 0.4 * wave * wave);
                violation([squares - outer * outer, inner * inner - squares])
            }
            Mw::Mw8(_) => {
                let wave = (6.0 * (last / squares.sqrt()).asin()).sin().powi(2);
                violation([squares - (1.25 - 0.5 * wave).powi(2)])
            }
            Mw::Mw9 => {
                let under = |shift: f64| (1.0 + shift).powi(2) - (first + shift).powi(2) - last;
                let band = under_parabola(1.0, 0.64) * under_parabola(1.0, 0.36);
                violation([band.min(under(0.35) * under(0.15))])
            }
            Mw::Mw10 => violation([
                -under_parabola(2.0, 4.0) * under_parabola(2.0, 8.0),
                under_parabola(2.0, 2.0) * under_parabola(2.0, 16.0),
                under_parabola(1.0, 1.0) * under_parabola(1.2, 1.2),
            ]),
            Mw::Mw11 => violation([
                -under_parabola(3.0, 1.0) * under_parabola(3.0, 2.0),
                under_parabola(3.0, 0.625) * under_parabola(3.0, 7.0),
                -under_parabola(1.62, 0.18) * under_parabola(1.125, 0.125),
                under_parabola(2.07, 0.23) * under_parabola(0.63, 0.07),
            ]),
            Mw::Mw12 => {
                let under = |top: f64, slope: f64, period: f64| {
                    top - slope * first - last + 0.08 * (TAU * (last / top - first / period)).sin()
                };
                violation([
                    -under(1.0, 0.625, 1.6) * under(1.4, 0.875, 1.6),
                    under(1.0, 0.8, 1.5) * under(1.8, 1.125, 1.6),
                ])
            }
            Mw::Mw13 => {
                let room = 4.0 - 0.5 * (3.0 * PI * first).sin() - last;
                violation([
                    -(room - first - 0.5 * first * first) * (room - 0.7 * first),
                    (room + 1.0 - first.exp()) * (room - 0.4 * first),
                ])
            }
            Mw::Mw14(_) => violation([last - wavy_mean(others, |x| 5.1 - x - 0.5 * x * x)]),
        }
    }
}

/// The mean of a trend less MW14's wave, or 0 of no values.
fn wavy_mean(values: &[f64], trend: impl Fn(f64) -> f64) -> f64 {
    let terms = values.iter().map(|&x| trend(x) - 1.5 * (1.1 * PI * x * x).sin());
    terms.sum::<f64>() / values.len().max(1) as f64
}

impl Problem for Mw {
    fn genes(&self) -> Vec<Gene> {
        let upper = match self {
            Mw::Mw6 => 1.1,
            Mw::Mw11 => SQRT_2,
            Mw::Mw13 | Mw::Mw14(_) => 1.5,
            _ => 1.0,
        };
        let count = match self {
            Mw::Mw4(_) | Mw::Mw8(_) | Mw::Mw14(_) => self.objectives() + 12,
            _ => 15,
        };
        vec![Gene::real(0.0, upper); count]
    }

    fn senses(&self) -> Vec<Sense> {
        vec![Sense::Min; self.objectives()]
    }

    fn evaluate(&self, genes: &[f64], objectives: &mut [f64]) -> f64 {
        if objectives.is_empty() {
            return 0.0;
        }
        self.write_objectives(genes, objectives);
        self.violation(objectives)
    }
}
