//! The random generator.

use rand::SeedableRng;

/// The random generator of a run. Its stream is the same on every platform.
pub type Rng = rand_xoshiro::Xoshiro256PlusPlus;

/// The generator that a seed names.
pub fn seeded_rng(seed: u64) -> Rng {
    Rng::seed_from_u64(seed)
}
