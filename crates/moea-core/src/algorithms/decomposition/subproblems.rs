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
    /// For each, its direction, in the form that `value` multiplies by, and then the value to beat.
    rows: Vec<f64>,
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
        let rows = directions.chunks_exact(dimension).flat_map(|direction| {
            let length = square_length(direction).sqrt();
            let weights = direction.iter().map(move |&share| match kind {
                Decomposition::BoundaryIntersection => share / length,
                Decomposition::WeightedSum => share.max(SETTINGS.least_share),
                _ => 1.0 / share.max(SETTINGS.least_share),
            });
            weights.chain([f64::INFINITY])
        });
        let width = parameters.neighbours.min(parameters.population);
        Subproblems {
            kind,
            dimension,
            rows: rows.collect(),
            directions,
            neighbours: Vec::new(),
            width,
        }
    }

    pub fn len(&self) -> usize {
        self.directions.len() / self.dimension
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

    /// Sets the value that a point must match for `sift` to list the subproblem.
    #[inline(always)]
    pub fn set_bar(&mut self, subproblem: usize, bar: f64) {
        self.rows[subproblem * (self.dimension + 1) + self.dimension] = bar;
    }

    /// Writes the places in `scope` of the subproblems whose bar the point may match, and returns how many.
    /// Nearly all refuse it, so this loop is most of a run's own time. It takes no root.
    #[inline(always)]
    pub fn sift(
        &self,
        kind: Decomposition,
        scope: &[u32],
        point: &[f64],
        places: &mut [usize],
    ) -> usize {
        let (rows, square, mut count) = (&self.rows[..], square_length(point), 0);
        for (place, &subproblem) in scope.iter().enumerate() {
            let (weights, bar) = row(rows, subproblem as usize, point.len());
            let may_match = match kind {
                Decomposition::BoundaryIntersection => {
                    let along: f64 = terms(weights, point).sum();
                    let lead = bar - along;
                    SETTINGS.boundary_penalty.powi(2) * (square - along * along)
                        <= lead * lead.abs()
                }
                _ => value(kind, weights, point) <= bar,
            };
            if may_match {
                places[count] = place;
                count += 1;
            }
        }
        count
    }

    /// What a scaled point is worth to a subproblem; less is better. `kind` is that of the subproblems, given apart so
    /// that a loop can be compiled for it.
    #[inline(always)]
    pub fn value(&self, kind: Decomposition, subproblem: usize, point: &[f64]) -> f64 {
        value(kind, row(&self.rows, subproblem, point.len()).0, point)
    }
}

/// A subproblem's weights and its bar.
#[inline(always)]
fn row(rows: &[f64], subproblem: usize, dimension: usize) -> (&[f64], f64) {
    let start = subproblem * (dimension + 1);
    let row = &rows[start..start + dimension + 1];
    (&row[..dimension], row[dimension])
}

#[inline(always)]
fn value(kind: Decomposition, weights: &[f64], point: &[f64]) -> f64 {
    match kind {
        Decomposition::WeightedSum => terms(weights, point).sum(),
        Decomposition::BoundaryIntersection => {
            // The distance along the direction, and the square of that from it.
            let along: f64 = terms(weights, point).sum();
            let square = square_length(point) - along * along;
            if square > SETTINGS.cone * along * along {
                return SETTINGS.outside * (square / (square + along * along));
            }
            along + SETTINGS.boundary_penalty * square.max(0.0).sqrt()
        }
        _ => terms(weights, point).reduce(greater).unwrap_or(0.0),
    }
}

#[inline(always)]
fn terms(weights: &[f64], point: &[f64]) -> impl Iterator<Item = f64> {
    point.iter().zip(weights).map(|(value, weight)| value * weight)
}

#[inline(always)]
fn square_length(point: &[f64]) -> f64 {
    terms(point, point).sum()
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::testing::parameters;
    use crate::{Algorithm, seeded_rng};

    #[test]
    fn sifting_keeps_every_subproblem_that_a_point_improves_and_few_others() {
        let mut rng = seeded_rng(1);
        let scope: Vec<u32> = (0..100).rev().collect();
        for name in ["tchebycheff", "pbi", "weighted-sum"] {
            for dimension in [2, 5, 9] {
                let parameters = parameters(Algorithm::Moead, &[("decomposition", name)]);
                let mut subproblems = Subproblems::new(&parameters, dimension);
                let (kind, directions) = (subproblems.kind, subproblems.directions.clone());
                let mut near = |subproblem: usize| -> Vec<f64> {
                    let direction = directions[subproblem * dimension..][..dimension].iter();
                    direction.map(|share| share + 0.05 * rng.random::<f64>()).collect()
                };
                let bars: Vec<f64> =
                    (0..100).map(|own| subproblems.value(kind, own, &near(own))).collect();
                bars.iter().enumerate().for_each(|(own, &bar)| subproblems.set_bar(own, bar));
                let (mut places, mut improved, mut listed) = ([0; 100], 0, 0);
                for point in (0..100).map(near) {
                    let count = subproblems.sift(kind, &scope, &point, &mut places);
                    for (place, own) in scope.iter().map(|&own| own as usize).enumerate() {
                        let improves = subproblems.value(kind, own, &point) < bars[own];
                        assert!(!improves || places[..count].contains(&place), "{name}");
                        improved += usize::from(improves);
                    }
                    listed += count;
                }
                assert!(improved > 0 && listed < 2 * improved, "{name}: {listed} for {improved}");
            }
        }
    }
}
