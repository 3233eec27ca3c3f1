//! Lower bounds on the cost, all from one argument: give each item a price; no bin of a type holds
//! more than a certain worth; so the bins of any plan must together cover the worth of all items.

use crate::bin_packing::packing::Packing;

/// Sums are trusted up to this fraction.
pub(super) const SUM_NOISE: f64 = 1e-11;
/// The most thresholds between small and large items that the quick bound tries.
const MOST_THRESHOLDS: usize = 100;

/// What is still to be packed, and in how many bins of each type.
#[derive(Clone, Debug)]
pub(super) struct Residual {
    pub demands: Vec<u64>,
    pub least: Vec<u64>,
    pub most: Vec<u64>,
}

impl Residual {
    pub fn whole(packing: &Packing) -> Self {
        Residual {
            demands: packing.demands.clone(),
            least: vec![0; packing.containers.len()],
            most: packing.available(),
        }
    }

    /// The worth of all that is to be packed.
    pub fn worth(&self, prices: &[f64]) -> f64 {
        self.demands.iter().zip(prices).map(|(&demand, price)| demand as f64 * price).sum()
    }

    /// No plan costs less, if a bin of each type holds at most its ceiling at these prices.
    /// Infinite if there is no plan.
    pub fn bound(&self, packing: &Packing, prices: &[f64], ceilings: &[f64]) -> f64 {
        let (mut missing, mut cost) = (self.worth(prices) * (1.0 - SUM_NOISE), 0.0);
        let mut extras = Vec::new();
        for (index, (container, &ceiling)) in packing.containers.iter().zip(ceilings).enumerate() {
            let (least, most) = (self.least[index] as f64, self.most[index] as f64);
            missing -= least * ceiling;
            cost += least * container.cost;
            if ceiling > 0.0 {
                extras.push((container.cost / ceiling, (most - least) * ceiling));
            }
        }
        extras.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (rate, room) in extras {
            let covered = missing.clamp(0.0, room);
            cost += rate * covered;
            missing -= covered;
        }
        if missing > 0.0 { f64::INFINITY } else { round_up(packing, cost) }
    }
}

/// The least cost from `bound` up that a plan can have.
pub(super) fn round_up(packing: &Packing, bound: f64) -> f64 {
    let step = packing.cost_step;
    if step > 0.0 { (bound / step * (1.0 - SUM_NOISE)).ceil() * step } else { bound }
}

/// The greatest cost up to `target` that a plan can have.
pub(super) fn round_down(packing: &Packing, target: f64) -> f64 {
    let step = packing.cost_step;
    if step > 0.0 { (target / step * (1.0 + SUM_NOISE)).floor() * step } else { target }
}

/// The best bound from prices that ignore the items under a threshold, and charge a whole bin for
/// an item that leaves less room than the threshold. A threshold of 0 prices items by size.
pub(super) fn quick_bound(packing: &Packing) -> f64 {
    let usable = packing.containers.iter().filter(|container| container.available > 0);
    let largest = usable.map(|container| container.capacity).max().unwrap_or(0);
    if packing.sizes.first().is_some_and(|&size| size > largest) {
        return f64::INFINITY;
    }
    let small = &packing.sizes[packing.sizes.partition_point(|&size| size > largest / 2)..];
    let thresholds = small.iter().copied().step_by(small.len().div_ceil(MOST_THRESHOLDS).max(1));
    let whole = Residual::whole(packing);
    let bound = |threshold: u64| {
        let raised = |size: u64| if size > largest - threshold { largest } else { size } as f64;
        let prices: Vec<f64> = packing
            .sizes
            .iter()
            .map(|&size| if size < threshold { 0.0 } else { raised(size) })
            .collect();
        let ceilings: Vec<f64> =
            packing.containers.iter().map(|container| raised(container.capacity)).collect();
        whole.bound(packing, &prices, &ceilings)
    };
    thresholds.chain([0, largest.div_ceil(2)]).map(bound).fold(0.0, f64::max)
}
