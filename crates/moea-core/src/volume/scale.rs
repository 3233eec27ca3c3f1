//! The scale on which a front's hypervolume is measured.

use crate::non_dominated;
use crate::pareto::UnitScale;

/// A point sets no range if another beats it when each objective also counts this share of the others
/// (α-dominance: Ikeda, Kita and Kobayashi, 2001). Such a point gives up much for next to nothing, and one of
/// them would flatten all the rest.
const TRADE_OFF: f64 = 0.01;

/// The usual reference point, where each objective of the front runs from 0 to 1.
const REFERENCE: f64 = 1.1;

/// Each point's gaps to the reference point, as shares of the greatest.
pub(super) fn gaps(points: &[f64], dimension: usize) -> Vec<f64> {
    let mut scaled = points.to_vec();
    for objective in 0..dimension {
        let scale = UnitScale::of(points[objective..].iter().step_by(dimension).copied());
        scaled[objective..]
            .iter_mut()
            .step_by(dimension)
            .for_each(|value| *value = scale.apply(*value));
    }
    let mut traded = scaled.clone();
    for point in traded.chunks_exact_mut(dimension) {
        let charge = TRADE_OFF * point.iter().sum::<f64>();
        point.iter_mut().for_each(|value| *value += charge);
    }
    let proper = non_dominated(&traded, dimension);
    for objective in 0..dimension {
        let nadir =
            proper.iter().map(|place| scaled[place * dimension + objective]).fold(0.0, f64::max);
        let nadir = if nadir > 0.0 && proper.len() >= dimension { nadir } else { 1.0 };
        for value in scaled[objective..].iter_mut().step_by(dimension) {
            *value =
                if *value < REFERENCE * nadir { 1.0 - *value / (REFERENCE * nadir) } else { 0.0 };
        }
    }
    scaled
}
