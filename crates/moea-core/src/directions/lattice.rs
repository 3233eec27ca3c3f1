//! Any number of evenly spread directions.

use crate::geometry::{lattice_divisions, simplex_lattice};
use crate::space::index_below;
use crate::{Rng, seeded_rng};

crate::constants! {
    const SETTINGS: Settings {
        /// The draws for each direction beyond the lattice, of which the furthest from the rest are taken.
        draws: usize = 8,
        /// The most differences that the choice among the draws may work out: about a tenth of a second.
        most_work: usize = 1 << 27,
    }
}

/// `count` rows of shares that sum to 1: the largest simplex lattice that fits (Das and Dennis, 1998), and then
/// points of the next lattice or of its inner layer (Deb and Jain, 2014), each the furthest from those before it.
pub(crate) fn reference_directions(dimension: usize, count: usize) -> Vec<f64> {
    if dimension == 1 {
        return vec![1.0; count];
    }
    let divisions = lattice_divisions(dimension, count);
    let mut directions =
        if divisions == 0 { Vec::new() } else { simplex_lattice(dimension, divisions) };
    let missing = count - directions.len() / dimension;
    let is_affordable = missing * SETTINGS.draws * count * dimension <= SETTINGS.most_work;
    let draws = missing * if is_affordable { SETTINGS.draws } else { 1 };
    let mut rng = seeded_rng(1);
    let drawn: Vec<Vec<f64>> =
        (0..draws).map(|_| draw(dimension, divisions + 1, &mut rng)).collect();
    if !is_affordable {
        return [directions, drawn.concat()].concat();
    }
    let (mut clearances, mut measured) = (vec![f64::INFINITY; draws], 0);
    for _ in 0..missing {
        for direction in directions[measured..].chunks_exact(dimension) {
            for (clearance, other) in clearances.iter_mut().zip(&drawn) {
                *clearance =
                    clearance.min(direction.iter().zip(other).map(|(a, b)| (a - b).powi(2)).sum());
            }
        }
        measured = directions.len();
        let furthest = (0..draws).max_by(|&a, &b| clearances[a].total_cmp(&clearances[b]));
        directions.extend_from_slice(&drawn[furthest.unwrap_or(0)]);
    }
    directions
}

/// A uniform draw from a lattice, by Pólya's urn. Half of the draws are moved halfway to the centre.
fn draw(dimension: usize, divisions: usize, rng: &mut Rng) -> Vec<f64> {
    let pull = index_below(2, rng) as f64 / 2.0;
    let mut urn: Vec<usize> = (0..dimension).collect();
    let mut point = vec![pull / dimension as f64; dimension];
    for _ in 0..divisions {
        let objective = urn[index_below(urn.len(), rng)];
        urn.push(objective);
        point[objective] += (1.0 - pull) / divisions as f64;
    }
    point
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    fn distinct(directions: &[f64], dimension: usize) -> BTreeSet<Vec<i64>> {
        let rounded =
            |row: &[f64]| row.iter().map(|share| (share * 1.2e6).round() as i64).collect();
        directions.chunks(dimension).map(rounded).collect()
    }

    #[test]
    fn a_count_that_fits_a_lattice_gives_that_lattice() {
        let twelfths = (0..=12).flat_map(|a| (0..=12 - a).map(move |b| [a, b, 12 - a - b]));
        let expected = twelfths.map(|parts| parts.map(|part| part * 100_000).to_vec()).collect();
        assert_eq!(distinct(&reference_directions(3, 91), 3), expected);
    }

    #[test]
    fn any_count_gives_as_many_different_directions() {
        for dimension in [2, 3, 5, 8, 15, 40] {
            for count in [2, 7, 100, 333] {
                let directions = reference_directions(dimension, count);
                assert_eq!(distinct(&directions, dimension).len(), count, "{dimension}");
                let mut sums = directions.chunks(dimension).map(|row| row.iter().sum::<f64>());
                assert!(sums.all(|sum| (sum - 1.0).abs() < 1e-9));
            }
        }
        assert_eq!(reference_directions(6, 50_000).len(), 300_000);
    }
}
