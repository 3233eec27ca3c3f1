//! NSGA-III's normalisation, with the safeguards of Blank, Deb and Roy (2019).

use serde::{Deserialize, Serialize};

use crate::extrema::{greater, lesser};
use crate::population::Population;

crate::constants! {
    const SETTINGS: Settings {
        /// How many times as much the other objectives count, when the point nearest to an axis is sought.
        off_axis_weight: f64 = 1e6,
        /// A scaled value under this counts as lying on the axis, so that convergence decides among such points.
        on_axis: f64 = 1e-3,
        /// An intercept under this share of the front's range comes from a degenerate plane.
        least_intercept: f64 = 1e-3,
        /// The share of the way, in logarithms, that the scale moves in a generation. One that followed at once would
        /// shrink with a front that has lost an end, and so keep it from growing back.
        pace: f64 = 0.1,
        /// Scaled values are cut off here, so that their squares stay finite.
        largest: f64 = 1e100,
    }
}

/// Takes the ideal point to 0, and to 1 the places where the plane through the extreme points meets the axes.
/// The ideal and the weights are those of halved values, whose differences cannot overflow.
#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Normaliser {
    ideal: Vec<f64>,
    weights: Vec<f64>,
    /// For each objective, the best point near its axis so far.
    extremes: Vec<f64>,
}

impl Normaliser {
    /// Learns from the best members, or does nothing if there are none.
    pub fn update(&mut self, members: &Population, best: &[usize]) {
        let dimension = members.dimension;
        if best.is_empty() {
            return;
        }
        let mut points = Vec::new();
        members.gather(best, &mut points);
        self.ideal.resize(dimension, f64::INFINITY);
        let mut ranges = Vec::with_capacity(dimension);
        for (objective, ideal) in self.ideal.iter_mut().enumerate() {
            let mut worst = f64::MIN;
            for half in points.chunks_exact(dimension).map(|point| point[objective] / 2.0) {
                *ideal = lesser(half, *ideal);
                worst = greater(half, worst);
            }
            ranges.push(worst - *ideal);
        }
        // The extreme points are sought on the scale so far, and so whatever the units.
        self.weights.resize(dimension, 0.0);
        self.weights
            .iter_mut()
            .zip(&ranges)
            .filter(|(own, _)| **own == 0.0)
            .for_each(|(own, &range)| *own = weight(range));
        points.append(&mut self.extremes);
        let mut scaled = points.clone();
        self.apply(&mut scaled);
        let mut plane = Vec::with_capacity(dimension);
        for index in nearest_to_axes(&scaled, dimension) {
            let start = dimension * index;
            self.extremes.extend_from_slice(&points[start..][..dimension]);
            plane.push([&scaled[start..][..dimension], &[1.0]].concat());
        }
        let intercepts = solve(plane).into_iter().zip(&self.weights).map(|(x, w)| 1.0 / (x * w));
        let intercepts: Vec<f64> = intercepts.collect();
        let is_sound = intercepts
            .iter()
            .zip(&ranges)
            .all(|(&intercept, range)| intercept > SETTINGS.least_intercept * range);
        for ((own, intercept), range) in self.weights.iter_mut().zip(intercepts).zip(ranges) {
            let aim = weight(if is_sound { intercept.min(range) } else { range });
            if aim > 0.0 {
                *own = (*own * (aim / *own).powf(SETTINGS.pace)).min(f64::MAX);
            }
        }
    }

    /// Puts rows of objectives on the scale. Before the first update, all become 0.
    pub fn apply(&self, points: &mut [f64]) {
        if self.ideal.is_empty() {
            return points.fill(0.0);
        }
        for (objective, (ideal, weight)) in self.ideal.iter().zip(&self.weights).enumerate() {
            for point in points.chunks_exact_mut(self.ideal.len()) {
                point[objective] =
                    ((point[objective] / 2.0 - ideal) * weight).clamp(0.0, SETTINGS.largest);
            }
        }
    }
}

fn weight(range: f64) -> f64 {
    if range > 0.0 { range.recip().min(f64::MAX) } else { 0.0 }
}

/// For each axis, the point with the least achievement scalarising function.
fn nearest_to_axes(scaled: &[f64], dimension: usize) -> Vec<usize> {
    let mut nearest = vec![(f64::INFINITY, 0); dimension];
    for (index, point) in scaled.chunks_exact(dimension).enumerate() {
        let (mut largest, mut second) = (0.0, 0.0);
        for &value in point {
            second = greater(lesser(value, largest), second);
            largest = greater(value, largest);
        }
        let [largest_charge, second_charge] = [largest, second].map(|off_axis| {
            if off_axis < SETTINGS.on_axis { 0.0 } else { SETTINGS.off_axis_weight * off_axis }
        });
        for (nearest, &value) in nearest.iter_mut().zip(point) {
            let achievement = value + if value == largest { second_charge } else { largest_charge };
            if achievement < nearest.0 {
                *nearest = (achievement, index);
            }
        }
    }
    nearest.into_iter().map(|(_, index)| index).collect()
}

/// Gauss–Jordan elimination on rows that end in their right-hand sides. A singular system gives NaN or infinity.
fn solve(mut rows: Vec<Vec<f64>>) -> Vec<f64> {
    let size = rows.len();
    for column in 0..size {
        let largest =
            (column..size).max_by(|&a, &b| rows[a][column].abs().total_cmp(&rows[b][column].abs()));
        rows.swap(column, largest.unwrap_or(column));
        let pivot = std::mem::take(&mut rows[column]);
        for row in rows.iter_mut().filter(|row| !row.is_empty()) {
            let factor = row[column] / pivot[column];
            row.iter_mut().zip(&pivot).for_each(|(value, own)| *value -= factor * own);
        }
        rows[column] = pivot;
    }
    rows.iter().enumerate().map(|(index, row)| row[size] / row[index]).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::population_of;

    fn scaled(points: &[[f64; 2]], mut point: [f64; 2]) -> [f64; 2] {
        let mut normaliser = Normaliser::default();
        let all: Vec<usize> = (0..points.len()).collect();
        let members = population_of(points.iter().map(|&point| (point, 0.0)));
        (0..200).for_each(|_| normaliser.update(&members, &all));
        normaliser.apply(&mut point);
        point.map(|value| (value * 1e3).round() / 1e3)
    }

    #[test]
    fn a_far_point_on_an_axis_does_not_set_the_scale() {
        let points = [[10.0, 3e8], [10.0001, 3e6], [12.0, 2e6], [14.0, 1e6]];
        assert_eq!(scaled(&points[1..], [12.0, 1.5e6]), [0.5, 0.25]);
        assert_eq!(scaled(&points, [12.0, 1.5e6]), [0.5, 0.25]);
    }

    #[test]
    fn one_point_and_extreme_ranges_give_no_nan() {
        assert_eq!(scaled(&[[1.0, 2.0]], [3.0, 3.0]), [0.0, 0.0]);
        assert_eq!(scaled(&[[f64::MIN, f64::MAX], [f64::MAX, f64::MIN]], [0.0, 0.0]), [0.5, 0.5]);
    }
}
