//! What an infeasible instance cannot meet: first each product by itself, and then the docks that they share.

use super::flows::Negotiation;
use super::instance::Instance;
use super::sandwich::{Fit, least_overload};
use crate::task::Task;
use crate::text::figure;

/// The most sentences, and the most retailers in one.
const MOST_SENTENCES: usize = 20;
const MOST_PLACES: usize = 3;

pub(super) fn shortfalls(instance: &Instance, task: &Task) -> Vec<String> {
    // With no costs, the flows meet as much demand as they can, and what they miss stays with its retailer.
    let mut negotiation = Negotiation::idle(instance);
    if negotiation.relax(&|| task.is_over()).is_none() {
        return Vec::new();
    }
    let mut sentences: Vec<String> = (0..instance.products.len())
        .filter_map(|product| unmet_demand(&negotiation, product))
        .collect();
    if sentences.is_empty() {
        sentences = overloaded_docks(&mut negotiation, task);
    }
    if sentences.len() > MOST_SENTENCES {
        let rest = sentences.split_off(MOST_SENTENCES - 1).len();
        sentences.push(format!("and {rest} more like these"));
    }
    sentences
}

fn unmet_demand(negotiation: &Negotiation, product: usize) -> Option<String> {
    let unmet = Some(negotiation.unmet(product)).filter(|&unmet| unmet > 0.0)?;
    let (instance, dust) =
        (negotiation.networks.instance, negotiation.networks.products[product].dust);
    let needed: f64 = instance.products[product].demand.iter().sum();
    // The first node is the source.
    let by_slot = negotiation.flows[product].unmet()[1..].iter().enumerate();
    let place = |(slot, amount): (usize, &f64)| {
        let (site, period) = instance.site_and_period(slot);
        format!("{} at {} in period {}", figure(*amount), instance.site_names[site], period + 1)
    };
    let places: Vec<String> =
        by_slot.filter(|(_, amount)| **amount > dust).take(MOST_PLACES + 1).map(place).collect();
    Some(format!(
        "{} needs {} units, and suppliers can deliver {} in time (short by {}{})",
        instance.product_names[product],
        figure(needed),
        figure(if needed - unmet > dust { needed - unmet } else { 0.0 }),
        places[..places.len().min(MOST_PLACES)].join(", "),
        if places.len() > MOST_PLACES { ", and more" } else { "" }
    ))
}

fn overloaded_docks(negotiation: &mut Negotiation, task: &Task) -> Vec<String> {
    let networks = negotiation.networks.clone();
    let sentence = |(dock, overload): (usize, f64)| {
        let (site, period) = networks.instance.site_and_period(networks.docks[dock]);
        let capacity = networks.capacity(dock);
        format!(
            "{} would have to receive {} units in period {}, and can receive {}",
            networks.instance.site_names[site],
            figure(capacity + overload),
            period + 1,
            figure(capacity)
        )
    };
    match least_overload(negotiation, task) {
        Fit::Overloaded(overloads) => overloads.into_iter().map(sentence).collect(),
        Fit::Feasible(_) | Fit::Unknown(_) => Vec::new(),
    }
}
