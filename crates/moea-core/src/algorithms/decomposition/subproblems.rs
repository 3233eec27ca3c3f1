//! MOEA/D's scalar problems.

use crate::directions::reference_directions;
use crate::extrema::greater;
use crate::parameters::Decomposition;
use crate::stop::Pulse;
use crate::{Parameters, Stop};

crate::constants! {
    const SETTINGS: Settings {
        /// The least share of an objective in a direction. With none, a subproblem would not care how bad it is.
        least_share: f64 = 1e-3,
        /// PBI's θ, the charge for a unit of distance from the direction, as in the paper.
        boundary_penalty: f64 = 5.0,
        /// The squared tangent of 30°. A point further from a direction loses to any nearer one (Wang and others,
        /// 2016), or else one corner could take every subproblem while the scale is still wrong.
        cone: f64 = 1.0 / 3.0,
        /// More than the value of any point within the cone.
        outside: f64 = 1e200,
        /// Above this many objectives, Tchebycheff's optima crowd together, and PBI's do not.
        most_for_tchebycheff: usize = 3,
    }
}

/// One scalar problem for each direction, and which are near each other.
pub(super) struct Subproblems {
    pub kind: Decomposition,
    dimension: usize,
    /// For each, its direction, in the form that `value` multiplies by.
    weights: Vec<f64>,
    directions: Vec<f64>,
    /// For each so far, the `width` nearest, with itself.
    pub neighbours: Vec<u32>,
    width: usize,
}

impl Subproblems {
    pub fn new(parameters: &Parameters, dimension: usize) -> Self {
        let kind = match parameters.decomposition {
            Decomposition::Auto if dimension > SETTINGS.most_for_tchebycheff => {
                Decomposition::BoundaryIntersection
            }
            Decomposition::Auto => Decomposition::Tchebycheff,
            chosen => chosen,
        };
        let directions = reference_directions(dimension, parameters.population);
        let weights = directions.chunks_exact(dimension).flat_map(|direction| {
            let length = direction.iter().map(|share| share * share).sum::<f64>().sqrt();
            direction.iter().map(move |&share| match kind {
                Decomposition::BoundaryIntersection => share / length,
                Decomposition::WeightedSum => share.max(SETTINGS.least_share),
                _ => 1.0 / share.max(SETTINGS.least_share),
            })
        });
        let width = parameters.neighbours.min(parameters.population);
        Subproblems {
            kind,
            dimension,
            weights: weights.collect(),
            directions,
            neighbours: Vec::new(),
            width,
        }
    }

    pub fn len(&self) -> usize {
        self.weights.len() / self.dimension
    }

    pub fn find_neighbours(&mut self, pulse: &mut Pulse) -> Result<(), Stop> {
        let (count, rows) = (self.len(), self.directions.chunks_exact(self.dimension));
        let mut keys = Vec::new();
        for (own, direction) in rows.clone().enumerate().skip(self.neighbours.len() / self.width) {
            keys.clear();
            keys.extend(rows.clone().enumerate().map(|(other, shares)| {
                let distance: f64 =
                    shares.iter().zip(direction).map(|(a, b)| (a - b).powi(2)).sum();
                (distance.to_bits(), own.abs_diff(other), other as u32)
            }));
            keys.select_nth_unstable(self.width - 1);
            keys[..self.width].sort_unstable();
            self.neighbours.extend(keys[..self.width].iter().map(|key| key.2));
            pulse.spend(count)?;
        }
        Ok(())
    }

    /// The nearest subproblems, with this one first.
    #[inline]
    pub fn neighbours_of(&self, subproblem: usize) -> &[u32] {
        &self.neighbours[subproblem * self.width..][..self.width]
    }

    /// Whether a point's PBI value is above `rival` for certain, found without a root. Most are.
    #[inline(always)]
    pub fn loses_boundary_intersection(
        &self,
        subproblem: usize,
        point: &[f64],
        rival: f64,
    ) -> bool {
        let (along, square) = self.project(subproblem, point);
        let lead = rival - along;
        SETTINGS.boundary_penalty.powi(2) * square > lead * lead.abs()
    }

    /// What a scaled point is worth to a subproblem; less is better. `kind` is that of the subproblems, given apart so
    /// that a loop can be compiled for it.
    #[inline(always)]
    pub fn value(&self, kind: Decomposition, subproblem: usize, point: &[f64]) -> f64 {
        match kind {
            Decomposition::WeightedSum => self.terms(subproblem, point).sum(),
            Decomposition::BoundaryIntersection => {
                let (along, square) = self.project(subproblem, point);
                if square > SETTINGS.cone * along * along {
                    return SETTINGS.outside * (square / (square + along * along));
                }
                along + SETTINGS.boundary_penalty * square.max(0.0).sqrt()
            }
            _ => self.terms(subproblem, point).fold(0.0, |most, term| greater(term, most)),
        }
    }

    /// Under PBI, a point's distance along the direction, and the square of that from it.
    #[inline(always)]
    fn project(&self, subproblem: usize, point: &[f64]) -> (f64, f64) {
        let along: f64 = self.terms(subproblem, point).sum();
        (along, point.iter().map(|value| value * value).sum::<f64>() - along * along)
    }

    #[inline(always)]
    fn terms(&self, subproblem: usize, point: &[f64]) -> impl Iterator<Item = f64> {
        let weights = &self.weights[subproblem * point.len()..][..point.len()];
        point.iter().zip(weights).map(|(value, weight)| value * weight)
    }
}
