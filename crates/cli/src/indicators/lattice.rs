//! The weight vectors of R2.

use moea_core::geometry;

/// The finest lattice of at most `most` vectors, or else the coarsest. Each vector adds up to 1.
pub fn simplex_lattice(objectives: usize, most: usize) -> Vec<Vec<f64>> {
    let divisions = geometry::lattice_divisions(objectives, most).max(1);
    let lattice = geometry::simplex_lattice(objectives, divisions);
    let mut vectors: Vec<Vec<f64>> = lattice.chunks_exact(objectives).map(Vec::from).collect();
    vectors.sort_by(|a, b| b.partial_cmp(a).expect("shares are finite"));
    vectors
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_lattice_is_the_finest_that_fits() {
        let halves = [[2, 0, 0], [1, 1, 0], [1, 0, 1], [0, 2, 0], [0, 1, 1], [0, 0, 2]];
        assert_eq!(
            simplex_lattice(3, 9),
            halves.map(|vector| vector.map(|half| f64::from(half) / 2.0))
        );
        let sizes = [(1, 9), (3, 10), (5, 2), (10, 5000)];
        assert_eq!(
            sizes.map(|(objectives, most)| simplex_lattice(objectives, most).len()),
            [1, 10, 5, 2002]
        );
    }
}
