//! The faces of a front of straight segments.

use crate::oracle::dot;

/// Triples of more corners than this take too long.
const MOST_CORNERS: usize = 40;

/// Weights that are not negative, each with the position of a point whose weighted sum no plan may
/// beat if the points are the corners of a convex front.
///
/// With up to three objectives they include the normal of every facet.
pub(crate) fn of(points: &[Vec<f64>]) -> Vec<(Vec<f64>, usize)> {
    let dimension = points.first().map_or(0, Vec::len);
    let axes: Vec<Vec<f64>> = (0..dimension)
        .map(|axis| (0..dimension).map(|other| f64::from(other == axis)).collect())
        .collect();
    let mut facets: Vec<_> = axes.iter().map(|axis| (axis.clone(), lowest(points, axis))).collect();
    if dimension == 2 {
        // Neighbours are joined, so each pair must be on a facet, whatever the other points are.
        for (first, pair) in points.windows(2).enumerate() {
            let normal = vec![(pair[0][1] - pair[1][1]).abs(), (pair[0][0] - pair[1][0]).abs()];
            facets.push((normal, first));
        }
    } else if dimension == 3 {
        let points_used = &points[..points.len().min(MOST_CORNERS)];
        for (first, point) in points_used.iter().enumerate() {
            let edges = points_used[first + 1..]
                .iter()
                .map(|other| other.iter().zip(point).map(|(to, from)| to - from).collect());
            let directions: Vec<Vec<f64>> = edges.chain(axes.iter().cloned()).collect();
            for normal in normals(&directions) {
                let corner = lowest(points, &normal);
                let size: f64 =
                    normal.iter().zip(point).map(|(weight, value)| weight * value.abs()).sum();
                if dot(&normal, point) - dot(&normal, &points[corner]) <= 1e-9 * size {
                    facets.push((normal, corner));
                }
            }
        }
    }
    facets
}

fn lowest(points: &[Vec<f64>], weights: &[f64]) -> usize {
    let sum = |position: &usize| dot(weights, &points[*position]);
    (0..points.len()).min_by(|a, b| sum(a).total_cmp(&sum(b))).expect("a front has a point")
}

/// The cross products of pairs of directions that have no two signs.
fn normals(directions: &[Vec<f64>]) -> impl Iterator<Item = Vec<f64>> {
    let pairs = directions
        .iter()
        .enumerate()
        .flat_map(|(position, a)| directions[..position].iter().map(move |b| (a, b)));
    pairs.filter_map(|(a, b)| {
        let cross = [(1, 2), (2, 0), (0, 1)].map(|(i, j)| a[i] * b[j] - a[j] * b[i]);
        let one_sign = cross.iter().any(|part| *part > 0.0) != cross.iter().any(|part| *part < 0.0);
        one_sign.then(|| cross.map(f64::abs).to_vec())
    })
}
