//! The policies still open to one link, costed for one weighting of the objectives.

use super::dot;
use super::envelope::Envelope;
use crate::vendor_inventory::choice::{Pick, Resources, Values};
use crate::vendor_inventory::lots::Lot;
use crate::vendor_inventory::service::Reorder;

/// A policy with its weighted cost.
#[derive(Clone, Copy)]
pub(super) struct Offer<'a> {
    pub pick: Pick<'a>,
    pub cost: f64,
}

/// Any of the lots with any of the reorder points. Neither list is empty.
#[derive(Clone)]
pub(super) struct Menu<'a> {
    /// By rising number of deliveries.
    lots: Vec<(&'a Lot, f64)>,
    /// Rising.
    reorders: Vec<(&'a Reorder, f64)>,
    shortage_weight: f64,
}

fn lot_price(lot: &Lot, prices: Resources) -> f64 {
    prices[0] * lot.space + prices[1] * lot.spend
}

impl<'a> Menu<'a> {
    /// `level_cost` gives the weighted cost of the vendor's service for a lot's exposure.
    pub fn new(
        lots: &'a [Lot],
        reorders: &'a [Reorder],
        weights: &Values,
        mut level_cost: impl FnMut(f64) -> f64,
    ) -> Self {
        let lot_cost = |lot: &'a Lot| {
            (
                lot,
                weights[0] * lot.vendor_cost
                    + weights[1] * lot.retailer_cost
                    + level_cost(lot.exposure),
            )
        };
        let reorder_cost = |reorder: &'a Reorder| {
            (
                reorder,
                dot(
                    weights,
                    &[0.0, reorder.holding_cost, 0.0, reorder.service_cost, -reorder.service, 0.0],
                ),
            )
        };
        Menu {
            lots: lots.iter().map(lot_cost).collect(),
            reorders: reorders.iter().map(reorder_cost).collect(),
            shortage_weight: weights[1],
        }
    }

    /// The number of policies.
    pub fn len(&self) -> usize {
        self.lots.len() * self.reorders.len()
    }

    fn offer(&self, lot: usize, reorder: usize) -> Offer<'a> {
        let ((lot, lot_cost), (reorder, reorder_cost)) = (self.lots[lot], self.reorders[reorder]);
        let cost =
            lot_cost + reorder_cost + self.shortage_weight * reorder.shortage_cost * lot.deliveries;
        Offer { pick: Pick { lot, reorder }, cost }
    }

    /// A cost that no policy exceeds.
    pub fn ceiling(&self) -> f64 {
        let worst_shortage = self.shortage_weight * self.reorders[0].0.shortage_cost;
        let lots = self.lots.iter().map(|(lot, cost)| cost + worst_shortage * lot.deliveries);
        lots.fold(f64::MIN, f64::max)
            + self.reorders.iter().map(|&(_, cost)| cost).fold(f64::MIN, f64::max)
    }

    /// For each lot, its best reorder point and their cost together, with space and money charged at `prices`.
    fn by_lot(&self, prices: Resources) -> impl Iterator<Item = (usize, f64)> {
        let mut envelope = Envelope::new(self.reorders.iter().map(|(reorder, cost)| {
            (cost + prices[0] * reorder.space, self.shortage_weight * reorder.shortage_cost)
        }));
        self.lots.iter().map(move |&(lot, cost)| {
            let (reorder, height) = envelope.at(lot.deliveries);
            (reorder, cost + lot_price(lot, prices) + height)
        })
    }

    /// The best policy at `prices`. A tie goes to the smaller shipments.
    pub fn cheapest(&self, prices: Resources) -> Offer<'a> {
        let mut best = (0, 0, f64::INFINITY);
        for (lot, (reorder, cost)) in self.by_lot(prices).enumerate() {
            if cost <= best.2 {
                best = (lot, reorder, cost);
            }
        }
        self.offer(best.0, best.1)
    }

    /// A good policy that needs no more than `room`.
    pub fn cheapest_within(&self, room: Resources) -> Option<Offer<'a>> {
        let mut best: Option<Offer> = None;
        for (index, (wanted, cost)) in self.by_lot([0.0; 2]).enumerate() {
            let lot = self.lots[index].0;
            if lot.spend > room[1] || best.is_some_and(|best| best.cost <= cost) {
                continue;
            }
            let fitting = self.reorders[..=wanted]
                .partition_point(|(reorder, _)| lot.space + reorder.space <= room[0]);
            let offer = fitting.checked_sub(1).map(|reorder| self.offer(index, reorder));
            best = offer.filter(|offer| best.is_none_or(|best| offer.cost < best.cost)).or(best);
        }
        best
    }

    /// Drops each lot and reorder point whose policies all cost over `margin` more than the best at `prices`.
    pub fn narrow(&mut self, prices: Resources, margin: f64) {
        let costs: Vec<(usize, f64)> = self.by_lot(prices).collect();
        let (best_reorder, least) =
            costs.iter().copied().min_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default();
        let best_point = self.reorders[best_reorder].0.point;
        let mut kept = costs.iter().map(|&(_, cost)| cost <= least + margin);
        self.lots.retain(|_| kept.next() == Some(true));
        let lines = self
            .lots
            .iter()
            .rev()
            .map(|&(lot, cost)| (cost + lot_price(lot, prices), lot.deliveries));
        let mut envelope = Envelope::new(lines);
        self.reorders.retain(|(reorder, cost)| {
            let (_, height) = envelope.at(self.shortage_weight * reorder.shortage_cost);
            reorder.point == best_point
                || cost + prices[0] * reorder.space + height <= least + margin
        });
    }

    /// The policies that cost less than `margin` more than the best at `prices`, with the margin cut so that at most
    /// `lots` lots are among them. Returns that margin too, or infinity if no policy is left out.
    /// `None` if more than `most` policies would be listed.
    pub fn shortlist(
        &self,
        prices: Resources,
        margin: f64,
        lots: usize,
        most: usize,
    ) -> Option<(Vec<Pick<'a>>, f64)> {
        let mut ranked: Vec<(usize, f64)> =
            self.by_lot(prices).map(|(_, cost)| cost).enumerate().collect();
        ranked.sort_unstable_by(|a, b| a.1.total_cmp(&b.1));
        let margin = ranked.get(lots).map_or(margin, |next| margin.min(next.1 - ranked[0].1));
        let offers = ranked.iter().take(lots).filter(|lot| lot.1 - ranked[0].1 <= margin).flat_map(
            |&(lot, _)| (0..self.reorders.len()).map(move |reorder| self.offer(lot, reorder)),
        );
        let close = offers.filter(|offer| {
            offer.cost + dot(&prices, &offer.pick.resources()) - ranked[0].1 < margin
        });
        let picks: Vec<Pick> = close.map(|offer| offer.pick).take(most + 1).collect();
        let margin = if picks.len() == self.len() { f64::INFINITY } else { margin };
        (picks.len() <= most).then_some((picks, margin))
    }

    /// Two menus that share out the policies, parted between `near` and `far` by what they use at `prices`.
    /// The one with `near` comes last. If the two use the same, the longer list is halved.
    pub fn split(&self, near: Pick, far: Pick, prices: Resources) -> [Menu<'a>; 2] {
        let (mut with_near, mut with_far) = (self.clone(), self.clone());
        let lots = [near, far].map(|pick| lot_price(pick.lot, prices));
        let (lot_step, reorder_step) =
            (lots[0] - lots[1], prices[0] * (near.reorder.space - far.reorder.space));
        if lot_step.abs() >= reorder_step.abs() {
            let nearer =
                |lot: &Lot| (lot_price(lot, prices) - lots[0].midpoint(lots[1])) * lot_step > 0.0;
            (with_near.lots, with_far.lots) = self.lots.iter().partition(|(lot, _)| nearer(lot));
        } else {
            let middle = near.reorder.point.midpoint(far.reorder.point);
            let nearer =
                |reorder: &Reorder| (reorder.point <= middle) == (near.reorder.point <= middle);
            (with_near.reorders, with_far.reorders) =
                self.reorders.iter().partition(|(reorder, _)| nearer(reorder));
        }
        if with_near.len() == 0 || with_far.len() == 0 {
            (with_near, with_far) = (self.clone(), self.clone());
            if self.lots.len() >= self.reorders.len() {
                with_far.lots = with_near.lots.split_off(self.lots.len() / 2);
            } else {
                with_far.reorders = with_near.reorders.split_off(self.reorders.len() / 2);
            }
        }
        [with_far, with_near]
    }
}
