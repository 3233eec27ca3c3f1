//! Evenly spread weights: the simplex lattice of Das and Dennis (1998).

/// The divisions of the finest [`simplex_lattice`] that has at most `most` points, or 0 if there is none.
/// In one dimension every lattice is one point, and the divisions are 1.
pub fn lattice_divisions(dimension: usize, most: usize) -> usize {
    if dimension < 2 {
        return dimension.min(most);
    }
    // With h divisions there are C(h + dimension − 1, h) points.
    let (mut divisions, mut next_size) = (0, dimension);
    while next_size <= most {
        divisions += 1;
        next_size = next_size * (dimension + divisions) / (divisions + 1);
    }
    divisions
}

/// Every way to share out the divisions, as rows that sum to 1. Both numbers must be at least 1.
pub fn simplex_lattice(dimension: usize, divisions: usize) -> Vec<f64> {
    let (mut parts, mut points) = (vec![0; dimension], Vec::new());
    parts[0] = divisions;
    loop {
        points.extend(parts.iter().map(|&part| part as f64 / divisions as f64));
        let Some(first) = parts[..dimension - 1].iter().position(|&part| part > 0) else {
            return points;
        };
        parts[first + 1] += 1;
        parts[0] = std::mem::take(&mut parts[first]) - 1;
    }
}
