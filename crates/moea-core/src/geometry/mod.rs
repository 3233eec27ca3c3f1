//! The geometry of fronts: curves of two minimised objectives, and evenly spread weights.

mod arc_length;
mod hull;
mod lattice;

pub use arc_length::{Norm, equal_arc_length};
pub use hull::{Removal, chord_normal, is_below_chord, lower_convex_hull};
pub use lattice::{lattice_divisions, simplex_lattice};
