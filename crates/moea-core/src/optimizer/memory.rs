//! A memory of the points evaluated, so that few evaluations are spent twice, and none in a small space.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use crate::parameters::Duplicates;
use crate::space::Space;
use crate::{Algorithm, Parameters};

const SLOT_BITS: u32 = 16;
/// An odd number with well-mixed bits: 2⁶⁴ over the golden ratio.
const MIXER: u64 = 0x9E37_79B9_7F4A_7C15;
/// The most points of a small space, all of which are remembered in under 20 MiB.
const MOST_POINTS: u64 = 1 << 20;
/// A prime above that, whose multiples so visit every point of a small space once, and not in their order.
const STRIDE: u64 = 2_654_435_761;

#[derive(Serialize, Deserialize)]
pub(super) enum Memory {
    /// Hashes in a table of fixed size, where a new one displaces an old one.
    Recent(Vec<u32>),
    /// Every hash, and how far a walk through all the points of a small space has come.
    Whole { hashes: BTreeSet<u64>, size: u64, walked: u64 },
}

impl Memory {
    /// The memory of a run, if it needs one.
    pub fn new(parameters: &Parameters, space: &Space) -> Option<Self> {
        match space.size() {
            _ if parameters.duplicates == Duplicates::Keep => None,
            Some(size) if size <= MOST_POINTS => {
                Some(Memory::Whole { hashes: BTreeSet::new(), size, walked: 0 })
            }
            // With a real gene, a random draw is always new, and MOEA/D sees to it that a child is no parent's copy.
            None if matches!(parameters.algorithm(), Algorithm::Random | Algorithm::Moead) => None,
            _ => Some(Memory::Recent(vec![0; 1 << SLOT_BITS])),
        }
    }

    /// Remembers the genes, and returns whether they are new.
    pub fn insert(&mut self, genes: &[f64]) -> bool {
        let hash = hash(genes);
        match self {
            Memory::Recent(hashes) => {
                std::mem::replace(&mut hashes[(hash >> (64 - SLOT_BITS)) as usize], hash as u32)
                    != hash as u32
            }
            Memory::Whole { hashes, .. } => hashes.insert(hash),
        }
    }

    pub fn is_whole(&self) -> bool {
        matches!(self, Memory::Whole { .. })
    }

    /// Writes a point of a small space that is neither remembered nor written before, if one is left.
    pub fn next_unseen(&mut self, space: &Space, genes: &mut [f64]) -> bool {
        let Memory::Whole { hashes, size, walked } = self else { return false };
        while walked < size {
            space.point(*walked * STRIDE % *size, genes);
            *walked += 1;
            if !hashes.contains(&hash(genes)) {
                return true;
            }
        }
        false
    }
}

/// Four independent lanes keep the multiplier busy.
fn hash(genes: &[f64]) -> u64 {
    let mix = |state: u64, bits: u64| {
        let product = u128::from(state ^ bits) * u128::from(MIXER);
        product as u64 ^ (product >> 64) as u64
    };
    let (chunks, rest) = genes.as_chunks::<4>();
    let lanes = chunks.iter().fold([1, 2, 3, 4], |lanes, chunk| {
        std::array::from_fn(|i| mix(lanes[i], chunk[i].to_bits()))
    });
    rest.iter().map(|value| value.to_bits()).chain(lanes).fold(MIXER, mix)
}
