//! What NSGA-III and MOEA/D share: directions from the ideal point, and the scale on which they are even.

mod lattice;
mod normaliser;

pub(crate) use lattice::reference_directions;
pub(crate) use normaliser::Normaliser;
