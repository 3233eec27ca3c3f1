//! The R2 indicator (Hansen and Jaszkiewicz, 1998), with weighted Tchebycheff distances to an ideal point.

use crate::error::{check_count, check_row};
use crate::{Error, Front, Result};

/// The mean, over the weight vectors w, of the least distance max wᵢ × |aᵢ − idealᵢ| of a point a.
/// Less is better.
///
/// `ideal` is in natural sign, and no point may be better than it in any objective. Each weight vector
/// has a value for each objective, none negative and not all 0. They are used as given, not rescaled.
pub fn r2(
    front: &Front,
    ideal: &[f64],
    weights: impl IntoIterator<Item: AsRef<[f64]>>,
) -> Result<f64> {
    let excesses = excesses(front, ideal)?;
    let (mut sum, mut count) = (0.0, 0);
    for vector in weights {
        let vector = vector.as_ref();
        count += 1;
        check_row(vector, front.dimension(), || format!("weight vector {count}"))?;
        if vector.iter().any(|&weight| weight < 0.0) || vector.iter().all(|&weight| weight == 0.0) {
            return Err(Error::Undefined("weights must not be negative, nor all 0"));
        }
        let distances = excesses.chunks_exact(vector.len()).map(|point| tchebycheff(point, vector));
        sum += distances.fold(f64::INFINITY, f64::min);
    }
    check_count("weight vectors", 1, count)?;
    Ok(sum / count as f64)
}

/// [`r2`] of two objectives over all the weights (w, 1 − w), with w uniform from 0 to 1 (Schäpermeier
/// and Kerschke, 2024). Unlike a sum over some weights, it falls with every new non-dominated point.
///
/// The time is O(n log n).
pub fn r2_exact(front: &Front, ideal: &[f64]) -> Result<f64> {
    if front.dimension() != 2 {
        return Err(Error::Undefined("the exact R2 needs two objectives"));
    }
    let excesses = excesses(front, ideal)?;
    let mut points = excesses.as_chunks::<2>().0.to_vec();
    points.sort_unstable_by(|a, b| a[0].total_cmp(&b[0]).then(b[1].total_cmp(&a[1])));
    // Each weight's distance is set by the edge of the staircase that its ray meets.
    let mut integral = 0.0;
    for (rank, &[x, y]) in points.iter().enumerate() {
        let above = rank.checked_sub(1).map_or(f64::INFINITY, |before| points[before][1]);
        let beyond = points.get(rank + 1).map_or(f64::INFINITY, |next| next[0]);
        integral += along_edge(x, y, above) + along_edge(y, x, beyond);
    }
    Ok(integral)
}

/// The integral of the distance w × `level` over the weights whose rays meet the edge that has this
/// level in one objective, and runs between `from` and `to` in the other.
fn along_edge(level: f64, from: f64, to: f64) -> f64 {
    if level == 0.0 {
        return 0.0;
    }
    let weight = |other: f64| 1.0 / (1.0 + level / other);
    level * (weight(to).powi(2) - weight(from).powi(2)) / 2.0
}

fn tchebycheff(excesses: &[f64], weights: &[f64]) -> f64 {
    excesses.iter().zip(weights).map(|(excess, weight)| excess * weight).fold(0.0, f64::max)
}

/// How much worse than the ideal point each non-dominated point is, flat.
fn excesses(front: &Front, ideal: &[f64]) -> Result<Vec<f64>> {
    let ideal = front.minimised_point(ideal, "the ideal point")?;
    check_count("points", 1, front.len())?;
    let best = front.non_dominated();
    let values = best.minimised();
    let pairs = values.iter().zip(ideal.iter().cycle());
    if pairs.clone().any(|(value, aim)| value < aim) {
        return Err(Error::Undefined("a point is better than the ideal point in some objective"));
    }
    Ok(pairs.map(|(value, aim)| (value - aim).abs()).collect())
}
