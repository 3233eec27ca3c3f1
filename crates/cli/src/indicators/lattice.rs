//! Evenly spread weight vectors: the simplex lattice of Das and Dennis (1998).

/// The finest lattice of at most `most` vectors, or else the coarsest. Each vector adds up to 1.
pub fn simplex_lattice(objectives: usize, most: usize) -> Vec<Vec<f64>> {
    // With h divisions there are C(h + objectives − 1, h) vectors.
    let (mut divisions, mut count) = (1, objectives);
    while objectives > 1 && count * (divisions + objectives) / (divisions + 1) <= most {
        count = count * (divisions + objectives) / (divisions + 1);
        divisions += 1;
    }
    let mut shares = vec![0; objectives];
    shares[0] = divisions;
    let mut vectors = Vec::with_capacity(count);
    loop {
        vectors.push(shares.iter().map(|&share| share as f64 / divisions as f64).collect());
        let last = std::mem::take(&mut shares[objectives - 1]);
        let Some(giver) = shares.iter().rposition(|&share| share > 0) else { return vectors };
        shares[giver] -= 1;
        shares[giver + 1] = last + 1;
    }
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
