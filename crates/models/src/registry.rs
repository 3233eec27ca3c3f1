//! The list of models.

use std::sync::Arc;

use moea_core::Rng;
use serde_json::Value;

use crate::ModelInfo;
use crate::model::{Imported, Model};
use crate::solve::Solvable;
use crate::sums::SumOfShares;
use crate::tables::{Reader, Refused};
use crate::text::unknown;

pub(crate) const MODELS: &[Entry] = &[
    Entry::of::<crate::batch_ordering::BatchOrdering>(),
    Entry::of::<crate::bin_packing::BinPacking>(),
    Entry::of::<crate::jit_distribution::Instance>(),
    Entry::of::<crate::purchase_routing::Instance>(),
    Entry::of::<crate::robust_production::Instance>(),
    Entry::of::<crate::vendor_inventory::VendorInventory>(),
];

type Import = Option<Result<Vec<Imported>, (usize, String)>>;

/// A model with its type erased: `Entry::of::<crate::some_model::Instance>()`.
pub(crate) struct Entry {
    pub info: &'static ModelInfo,
    pub sums_of_shares: &'static [SumOfShares],
    pub read: fn(&Reader) -> Result<Arc<dyn Solvable>, Refused>,
    pub generate: fn(&[usize], &mut Rng) -> Result<Value, String>,
    pub import: fn(&str) -> Import,
}

impl Entry {
    const fn of<M: Model>() -> Self {
        Entry {
            info: M::INFO,
            sums_of_shares: M::SUMS_OF_SHARES,
            read: |reader| Ok(Arc::new(M::read(reader)?)),
            generate: M::generate,
            import: M::import,
        }
    }

    /// The model of this name, or the cause of its refusal.
    pub fn find(name: &str) -> Result<&'static Entry, String> {
        let names = || models().map(|info| info.name);
        MODELS.iter().find(|entry| entry.info.name == name).ok_or_else(|| match name {
            "" => format!("it must be one of {}", names().collect::<Vec<_>>().join(", ")),
            _ => unknown("model", name, names()),
        })
    }
}

/// Every model.
pub fn models() -> impl Iterator<Item = &'static ModelInfo> {
    MODELS.iter().map(|entry| entry.info)
}

/// The model of this name.
pub fn model(name: &str) -> Result<&'static ModelInfo, crate::Error> {
    Entry::find(name).map(|entry| entry.info).map_err(crate::Error::Request)
}
