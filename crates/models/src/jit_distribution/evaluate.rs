//! The judge of a plan.

use super::instance::{Instance, Kind};
use super::plan::{Plan, Shipment};
use crate::Evaluation;
use crate::evaluation::{NOT_NEGATIVE, balance, up_to};

/// What a plan moves, by product and slot, and what that costs.
struct Ledger {
    arrived: Vec<Vec<f64>>,
    dispatched: Vec<Vec<f64>>,
    purchases: f64,
    transport: f64,
}

#[derive(Default)]
struct StockTotals {
    holding: f64,
    early: f64,
    late: f64,
}

pub(super) fn evaluate(instance: &Instance, plan: &Plan) -> Evaluation {
    let mut verdict = Evaluation::default();
    let nothing = vec![vec![0.0; instance.receiving.len()]; instance.products.len()];
    let mut ledger =
        Ledger { arrived: nothing.clone(), dispatched: nothing, purchases: 0.0, transport: 0.0 };
    for shipment in &plan.shipments {
        ledger.enter(instance, shipment, &mut verdict);
    }
    ledger.check_supply(instance, &mut verdict);
    ledger.check_receiving(instance, &mut verdict);
    let StockTotals { holding, early, late } = ledger.check_stocks(instance, &mut verdict);

    verdict.objectives = vec![ledger.purchases + ledger.transport + holding, early + late];
    verdict.add_part("purchases", ledger.purchases);
    verdict.add_part("transport", ledger.transport);
    verdict.add_part("holding", holding);
    verdict.add_part("early", early);
    verdict.add_part("late", late);
    verdict
}

impl Ledger {
    fn enter(&mut self, instance: &Instance, shipment: &Shipment, verdict: &mut Evaluation) {
        let Shipment { product: name, from: sender, to: receiver, period, quantity } = shipment;
        let subject =
            || format!("the shipment of {name} from {sender} to {receiver} for period {period}");
        verdict.within("quantity", *quantity, NOT_NEGATIVE, instance.unit, subject);
        let (Some(product), Some(from), Some(to), Some(arrival)) = (
            verdict.index(&instance.product_names, name),
            verdict.index(&instance.site_names, sender),
            verdict.index(&instance.site_names, receiver),
            verdict.period(*period, instance.periods),
        ) else {
            return;
        };
        if *quantity == 0.0 {
            return;
        }
        self.arrived[product][instance.slot(to, arrival)] += quantity;
        let Some(&lane) = instance.lane_between.get(&(from, to)) else {
            return verdict.violate("lane", format!("{} has no lane to use", subject()));
        };
        let data = &instance.products[product];
        self.transport += quantity * data.transport_rate * instance.lanes[lane].distance;
        match data.unit_price[from] {
            Some(price) => self.purchases += quantity * price,
            None if instance.kinds[from] == Kind::Supplier => {
                verdict.violate("offer", format!("{sender} does not sell {name}"))
            }
            None => {}
        }
        let lead_time = data.lead_time[lane];
        match arrival.checked_sub(lead_time) {
            Some(dispatch) => self.dispatched[product][instance.slot(from, dispatch)] += quantity,
            None => verdict.violate(
                "lead_time",
                format!(
                    "{} would have to leave before period 1, as its lead time is {lead_time}",
                    subject()
                ),
            ),
        }
    }

    fn check_supply(&self, instance: &Instance, verdict: &mut Evaluation) {
        for (product, data) in instance.products.iter().enumerate() {
            for site in instance.sites_of(Kind::Supplier) {
                for period in 0..instance.periods {
                    let slot = instance.slot(site, period);
                    verdict.within(
                        "supply",
                        self.dispatched[product][slot],
                        up_to(data.supply[slot]),
                        instance.unit,
                        || {
                            let (product, site) =
                                (&instance.product_names[product], &instance.site_names[site]);
                            format!(
                                "the dispatch of {product} from {site} in period {}",
                                period + 1
                            )
                        },
                    );
                }
            }
        }
    }

    fn check_receiving(&self, instance: &Instance, verdict: &mut Evaluation) {
        for (slot, &capacity) in instance.receiving.iter().enumerate() {
            let arrived = self.arrived.iter().map(|arrived| arrived[slot]).sum();
            verdict.within("receiving", arrived, up_to(capacity), instance.unit, || {
                let (site, period) = instance.site_and_period(slot);
                format!("what arrives at {} in period {}", instance.site_names[site], period + 1)
            });
        }
    }

    fn check_stocks(&self, instance: &Instance, verdict: &mut Evaluation) -> StockTotals {
        let (mut totals, unit) = (StockTotals::default(), instance.unit);
        for (product, data) in instance.products.iter().enumerate() {
            let rounding = data.rounding();
            for site in instance.sites_of(Kind::Wholesaler).chain(instance.sites_of(Kind::Retailer))
            {
                let (mut arrived, mut gone) = (0.0, 0.0);
                for period in 0..instance.periods {
                    let slot = instance.slot(site, period);
                    arrived += self.arrived[product][slot];
                    gone += self.dispatched[product][slot] + data.demand[slot];
                    let stock = if (arrived - gone).abs() < rounding {
                        0.0
                    } else {
                        balance(arrived, gone)
                    };
                    // A small limit on a stock is met no more exactly than the flows through it add up.
                    let nearest = |limit: f64| {
                        if balance(arrived, gone + limit) == 0.0 { limit } else { stock }
                    };
                    let subject = |what: &str| {
                        let (product, site) =
                            (&instance.product_names[product], &instance.site_names[site]);
                        format!("the {what} of {product} at {site} after period {}", period + 1)
                    };
                    if period + 1 == instance.periods {
                        verdict
                            .within("closing_stock", stock, (0.0, 0.0), unit, || subject("stock"));
                        continue;
                    }
                    let room = data.storage[site].capacity;
                    verdict
                        .within("storage", nearest(room), up_to(room), unit, || subject("stock"));
                    totals.holding += data.storage[site].holding_cost * stock.max(0.0);
                    if instance.kinds[site] == Kind::Wholesaler {
                        verdict.within("wholesaler_stock", stock, NOT_NEGATIVE, unit, || {
                            subject("stock")
                        });
                    } else {
                        let most = data.max_backlog[slot];
                        verdict.within("backlog", -nearest(-most), up_to(most), unit, || {
                            subject("backlog")
                        });
                        totals.early += stock.max(0.0);
                        totals.late += (-stock).max(0.0);
                    }
                }
            }
        }
        totals
    }
}
