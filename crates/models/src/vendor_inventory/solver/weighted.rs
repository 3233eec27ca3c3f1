//! The least weighted sum of the objectives, by one knapsack for each retailer.
//!
//! Only the vendor's levels tie the retailers together. Letting each link choose a level of its own, and pay a share
//! of that level's cost, unties them and gives a bound. Where the links of a product disagree, its levels are branched on.

use std::ops::Range;

use super::envelope::Envelope;
use super::knapsack::{Priced, pack};
use super::menu::Menu;
use super::{Context, Grain, dot};
use crate::task::Task;
use crate::vendor_inventory::choice::{Choice, Pick, Values, capacity};
use crate::vendor_inventory::service::Level;

/// The nodes of one knapsack on the coarse lots.
const COARSE_NODES: usize = 6;

/// The levels open to each product, and each link's share of its product's level.
#[derive(Clone)]
pub(super) struct Split {
    ranges: Vec<Range<usize>>,
    shares: Vec<f64>,
}

/// The retailers' knapsacks, solved for one weighting and one split.
pub(super) struct Relaxation<'a> {
    pub weights: Values,
    pub split: Split,
    /// For each retailer, the bound before branching and the bound after it.
    pub retailers: Vec<(Priced, f64)>,
    /// No plan has a smaller weighted sum. Infinite if there is no plan.
    pub bound: f64,
    pub choice: Option<Choice<'a>>,
}

fn level_cost(level: &Level, weights: &Values, exposure: f64) -> f64 {
    dot(weights, &level.values(exposure))
}

impl<'a> Context<'a> {
    /// Shares in step with the links' exposures make them agree on the level, as long as the exposures stay.
    pub fn split(&self, guide: Option<&Choice>) -> Split {
        let links = &self.instance.links;
        let exposures: Vec<f64> = (0..links.len())
            .map(|link| {
                1e-9 * self.small_values[0]
                    + guide.map_or(0.0, |guide| guide.picks[link].lot.exposure)
            })
            .collect();
        let totals = self.by_product(exposures.iter().copied());
        Split {
            ranges: self.catalogue.levels.iter().map(|levels| 0..levels.len()).collect(),
            shares: links
                .iter()
                .zip(exposures)
                .map(|(link, exposure)| exposure / totals[link.product])
                .collect(),
        }
    }

    fn by_product(&self, of_links: impl Iterator<Item = f64>) -> Vec<f64> {
        let mut totals = vec![0.0; self.instance.products.len()];
        self.instance
            .links
            .iter()
            .zip(of_links)
            .for_each(|(link, value)| totals[link.product] += value);
        totals
    }

    /// What each open level costs a link, as a function of the link's exposure.
    fn own_levels(&self, link: usize, weights: &Values, split: &Split) -> Envelope {
        let product = self.instance.links[link].product;
        let levels = self.catalogue.levels[product][split.ranges[product].clone()].iter();
        Envelope::new(levels.map(|level| {
            (split.shares[link] * level_cost(level, weights, 0.0), weights[0] * level.loss)
        }))
    }

    pub fn menu(&self, link: usize, grain: Grain, weights: &Values, split: &Split) -> Menu<'a> {
        let mut levels = self.own_levels(link, weights, split);
        Menu::new(
            self.catalogue.lots(link, grain),
            &self.catalogue.reorders[link],
            weights,
            |exposure| levels.at(exposure).1,
        )
    }

    /// The policies, with the best levels for them.
    fn with_levels(&self, picks: Vec<Pick<'a>>, weights: &Values) -> Choice<'a> {
        let exposures = self.by_product(picks.iter().map(|pick| pick.lot.exposure));
        let levels =
            self.catalogue.levels.iter().zip(exposures).filter_map(|(levels, exposure)| {
                levels.iter().min_by(|a, b| {
                    level_cost(a, weights, exposure).total_cmp(&level_cost(b, weights, exposure))
                })
            });
        Choice::new(self.instance, picks, levels.collect())
    }

    /// Solves each retailer within its part of `tolerance`. Branching ends with `slice`, and all work with the task.
    pub fn relax(
        &self,
        weights: &Values,
        split: Split,
        grain: Grain,
        tolerance: f64,
        slice: &Task,
    ) -> Option<Relaxation<'a>> {
        let count = self.instance.retailers.len();
        let mut picks = Some(Vec::with_capacity(self.instance.links.len()));
        let mut retailers = Vec::with_capacity(count);
        for (index, retailer) in self.instance.retailers.iter().enumerate() {
            if self.task.is_over() || (grain == Grain::Fine && !self.has_time_for(retailer)) {
                return None;
            }
            let menus = retailer
                .links
                .clone()
                .map(|link| self.menu(link, grain, weights, &split))
                .collect();
            let turn = slice.share((2.0 / (count - index) as f64).min(1.0));
            let goes_on =
                |nodes| if grain == Grain::Coarse { nodes < COARSE_NODES } else { !turn.is_over() };
            let packing = pack(menus, capacity(retailer), tolerance / count as f64, goes_on);
            picks = picks.zip(packing.picks).map(|(mut all, own)| {
                all.extend(own);
                all
            });
            retailers.push((packing.root, packing.bound));
        }
        let shares = self.by_product(split.shares.iter().copied());
        let unsold = self.catalogue.levels.iter().zip(shares).filter(|&(_, share)| share == 0.0);
        let unsold = unsold.map(|(levels, _)| {
            levels.iter().map(|level| level_cost(level, weights, 0.0)).fold(f64::INFINITY, f64::min)
        });
        let bound = retailers.iter().map(|&(_, bound)| bound).chain(unsold).sum();
        Some(Relaxation {
            weights: *weights,
            split,
            retailers,
            bound,
            choice: picks.map(|picks| self.with_levels(picks, weights)),
        })
    }

    /// A good plan for the weights, quickly.
    pub fn sketch(&self, weights: &Values, guide: Option<&Choice>) -> Option<Choice<'a>> {
        let tolerance = guide.map_or(0.0, |guide| 1e-6 * super::size(weights, &guide.values));
        self.relax(weights, self.split(guide), Grain::Coarse, tolerance, self.task)?.choice
    }

    /// Searches until `best` is within `tolerance` of the least weighted sum, and returns a bound on that sum.
    pub fn branch_on_levels(
        &self,
        weights: &Values,
        tolerance: f64,
        best: &mut Option<Choice<'a>>,
        slice: &Task,
    ) -> f64 {
        let cost = |choice: &Choice| dot(weights, &choice.values);
        let mut open = vec![(self.split(best.as_ref()), f64::NEG_INFINITY)];
        let mut closed = f64::INFINITY;
        while let Some((split, inherited)) = open.pop() {
            let is_settled = |best: &Option<Choice>, bound: f64| {
                best.as_ref().is_some_and(|best| bound >= cost(best) - tolerance)
            };
            let is_due =
                inherited == f64::NEG_INFINITY || !(slice.is_over() || is_settled(best, inherited));
            let Some(relaxation) = is_due
                .then(|| self.relax(weights, split, Grain::Fine, tolerance / 2.0, slice))
                .flatten()
            else {
                closed = closed.min(inherited);
                continue;
            };
            let bound = relaxation.bound.max(inherited);
            let mut parts = None;
            if let Some(choice) = &relaxation.choice {
                if best.as_ref().is_none_or(|best| cost(choice) < cost(best)) {
                    *best = Some(choice.clone());
                }
                parts = self
                    .disagreement(choice, weights, &relaxation.split)
                    .filter(|_| !is_settled(best, bound));
            }
            match parts {
                Some(parts) => open.extend(parts.map(|part| (part, bound))),
                None => closed = closed.min(bound),
            }
        }
        closed
    }

    /// Two splits that part the levels of the product whose links gain most by choosing different ones.
    fn disagreement(&self, choice: &Choice, weights: &Values, split: &Split) -> Option<[Split; 2]> {
        let mut wishes = vec![(usize::MAX, 0, 0.0); self.instance.products.len()];
        for (index, (link, pick)) in self.instance.links.iter().zip(&choice.picks).enumerate() {
            let (level, cost) = self.own_levels(index, weights, split).at(pick.lot.exposure);
            let (lowest, highest, total) = wishes[link.product];
            wishes[link.product] = (lowest.min(level), highest.max(level), total + cost);
        }
        let exposures = self.by_product(choice.picks.iter().map(|pick| pick.lot.exposure));
        let gain = |product: usize| {
            let levels = self.catalogue.levels[product][split.ranges[product].clone()].iter();
            levels
                .map(|level| level_cost(level, weights, exposures[product]))
                .fold(f64::INFINITY, f64::min)
                - wishes[product].2
        };
        let divided = (0..wishes.len()).filter(|&product| wishes[product].0 < wishes[product].1);
        let product = divided.max_by(|&a, &b| gain(a).total_cmp(&gain(b)))?;
        let range = &split.ranges[product];
        let middle = range.start + wishes[product].0.midpoint(wishes[product].1) + 1;
        Some([range.start..middle, middle..range.end].map(|part| {
            let mut ranges = split.ranges.clone();
            ranges[product] = part;
            Split { ranges, ..self.split(Some(choice)) }
        }))
    }
}
