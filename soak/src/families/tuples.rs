//! Counting in mixed bases.

/// Every list whose entries are each below their bound, starting from all zeros.
pub(super) fn tuples(bounds: Vec<usize>) -> impl Iterator<Item = Vec<usize>> {
    (0..bounds.iter().product()).map(move |mut code: usize| {
        let digit = |bound: &usize| {
            let digit = code % bound;
            code /= bound;
            digit
        };
        bounds.iter().map(digit).collect()
    })
}
