//! The judge of a plan, written straight from the model's definition.

use super::instance::{HIGHEST_LEVEL, Instance, Link};
use super::plan::{Plan, Policy};
use crate::text::figure;
use crate::{Evaluation, normal};

/// A batch that misses a price tier, or a certain demand that passes a reorder point, by this fraction is rounding.
const ROUNDING: f64 = 1e-9;

/// A size, a store or a budget may be passed by this fraction: the searches' rounding, and that of the sums here.
const SLACK: f64 = 1.01 * ROUNDING;

const VENDOR_PARTS: [&str; 5] =
    ["vendor_setup", "vendor_shipping", "vendor_holding", "vendor_shortage", "vendor_discount"];
const RETAILER_PARTS: [&str; 4] =
    ["retailer_ordering", "retailer_holding", "retailer_shortage", "retailer_purchase"];

/// How a link fares under a policy.
pub(super) struct Performance {
    pub batch: f64,
    pub last_shipment: f64,
    pub unit_price: f64,
    /// The retailer's average stock, without the safety stock.
    pub cycle_stock: f64,
    pub safety_stock: f64,
    pub service: f64,
    /// Units short before each shipment, on average.
    pub shortage: f64,
}

impl Performance {
    pub fn of(instance: &Instance, link: &Link, policy: &Policy) -> Self {
        // A number of shipments out of range is a violation; its figures need only be cheap and finite.
        let count =
            policy.shipments.round().clamp(1.0, 2.0 * f64::from(instance.max_shipments)) as i32;
        let shipment = |k: i32| {
            (policy.first_shipment.round().max(1.0) * instance.shipment_growth.powi(k)).min(1e100)
        };
        let batch: f64 = (0..count).map(shipment).sum();
        let tiers = &instance.products[link.product].tiers;
        let tier = tiers
            .iter()
            .rfind(|tier| tier.min_quantity <= batch * (1.0 + ROUNDING))
            .unwrap_or(&tiers[0]);

        let daily_demand = link.annual_demand / instance.days_per_year;
        let margin = |days: f64| policy.reorder_point - days * daily_demand;
        let (service, shortage) = if link.daily_demand_sd > 0.0 {
            let deviation = |days: f64| link.daily_demand_sd * days.sqrt();
            let z = |days: f64| margin(days) / deviation(days);
            (
                expected(link, |days| normal::cdf(z(days))),
                expected(link, |days| deviation(days) * normal::loss(z(days))),
            )
        } else {
            let lasts = |days: f64| margin(days) >= -ROUNDING * policy.reorder_point.max(1.0);
            (
                expected(link, |days| f64::from(lasts(days))),
                expected(link, |days| if lasts(days) { 0.0 } else { -margin(days) }),
            )
        };
        Performance {
            batch,
            last_shipment: shipment(count - 1),
            unit_price: tier.unit_price,
            cycle_stock: (0..count).map(|k| shipment(k).powi(2)).sum::<f64>() / (2.0 * batch),
            safety_stock: expected(link, margin) + (1.0 - link.backorder_share) * shortage,
            service,
            shortage,
        }
    }
}

/// The mean of a function of the lead time.
fn expected(link: &Link, of_days: impl Fn(f64) -> f64) -> f64 {
    link.lead_times.iter().map(|lead| lead.probability * of_days(lead.days)).sum()
}

pub(super) fn evaluate(instance: &Instance, plan: &Plan) -> Evaluation {
    let mut evaluation = Evaluation::default();
    let levels = levels(instance, plan, &mut evaluation);
    let policies = policies(instance, plan, &mut evaluation);
    let (mut vendor, mut retailer) = ([0.0; 5], [0.0; 4]);
    let (mut service, mut service_cost) = (0.0, 0.0);
    let (mut stored, mut spent) =
        (vec![0.0; instance.retailers.len()], vec![0.0; instance.retailers.len()]);
    for (link, policy) in instance.links.iter().zip(policies) {
        let Some(policy) = policy else {
            evaluation.violate("one_policy", format!("{} has no policy", instance.label(link)));
            continue;
        };
        let performance = Performance::of(instance, link, policy);
        check_policy(instance, link, policy, &performance, &mut evaluation);
        let vendor_parts = vendor_costs(instance, link, policy, &performance, levels[link.product]);
        vendor.iter_mut().zip(vendor_parts).for_each(|(total, part)| *total += part);
        retailer
            .iter_mut()
            .zip(retailer_costs(link, policy, &performance))
            .for_each(|(total, part)| *total += part);
        service += performance.service;
        service_cost += link.service_cost * performance.service;
        stored[link.retailer] += instance.products[link.product].space
            * (performance.last_shipment + performance.safety_stock);
        spent[link.retailer] += performance.unit_price * performance.batch;
    }
    for (index, (limits, name)) in
        instance.retailers.iter().zip(instance.retailer_names.iter()).enumerate()
    {
        evaluation.at_most_with_slack(
            "storage",
            stored[index],
            limits.storage,
            SLACK * limits.storage,
            || format!("the space used at {name}"),
        );
        evaluation.at_most_with_slack(
            "budget",
            spent[index],
            limits.budget,
            SLACK * limits.budget,
            || format!("the cost of one batch of each product at {name}"),
        );
    }
    let level_cost = instance
        .products
        .iter()
        .zip(&levels)
        .map(|(product, level)| product.service_cost * level)
        .sum();
    // Levels are decimals: equal sums of them must come out equal.
    let level_sum = (levels.iter().sum::<f64>() * 1e11).round() / 1e11;
    evaluation.objectives = vec![
        vendor.iter().sum(),
        retailer.iter().sum(),
        level_cost,
        service_cost,
        service,
        level_sum,
    ];
    for (name, value) in
        VENDOR_PARTS.into_iter().zip(vendor).chain(RETAILER_PARTS.into_iter().zip(retailer))
    {
        evaluation.add_part(name, value);
    }
    evaluation.add_part("mean_retailer_service", service / instance.links.len() as f64);
    evaluation.add_part("mean_vendor_service", level_sum / instance.products.len() as f64);
    evaluation
}

fn vendor_costs(
    instance: &Instance,
    link: &Link,
    policy: &Policy,
    performance: &Performance,
    level: f64,
) -> [f64; 5] {
    let product = &instance.products[link.product];
    let batches = link.annual_demand / performance.batch;
    let utilisation = link.annual_demand / product.production_rate;
    let stock = policy.first_shipment * utilisation + performance.batch * (1.0 - utilisation) / 2.0
        - performance.cycle_stock;
    let penalty = link.backorder_share * product.backorder_cost
        + (1.0 - link.backorder_share) * product.lost_sale_cost;
    let z = normal::quantile(level.clamp(f64::MIN_POSITIVE, 1.0 - f64::EPSILON));
    let shortage = expected(link, |days| link.daily_demand_sd * days.sqrt()) * normal::loss(z);
    [
        link.setup_cost * batches,
        link.shipment_cost * policy.shipments * batches,
        product.holding_cost * stock,
        penalty * shortage * batches,
        link.annual_demand * (product.tiers[0].unit_price - performance.unit_price),
    ]
}

fn retailer_costs(link: &Link, policy: &Policy, performance: &Performance) -> [f64; 4] {
    let batches = link.annual_demand / performance.batch;
    let penalty = link.backorder_share * link.backorder_cost
        + (1.0 - link.backorder_share) * link.lost_sale_cost;
    [
        link.order_cost * batches,
        link.holding_cost * (performance.cycle_stock + performance.safety_stock),
        penalty * performance.shortage * policy.shipments * batches,
        link.annual_demand * performance.unit_price,
    ]
}

fn check_policy(
    instance: &Instance,
    link: &Link,
    policy: &Policy,
    performance: &Performance,
    evaluation: &mut Evaluation,
) {
    let of = |what: &'static str| move || format!("{what} of {}", instance.label(link));
    let (first, count, point) =
        (of("the first shipment"), of("the number of shipments"), of("the reorder point"));
    evaluation.whole(policy.first_shipment, first);
    evaluation.whole(policy.shipments, count);
    evaluation.whole(policy.reorder_point, point);
    evaluation.at_least("first_shipment", policy.first_shipment, 1.0, first);
    evaluation.at_least("shipments", policy.shipments, 1.0, count);
    evaluation.at_least("reorder_point", policy.reorder_point, 0.0, point);
    evaluation.at_most("max_shipments", policy.shipments, instance.max_shipments.into(), count);
    evaluation.count_at_most(
        "max_reorder_point",
        policy.reorder_point,
        link.max_reorder_point,
        point,
    );
    evaluation.at_most_with_slack(
        "max_shipment",
        performance.last_shipment,
        link.max_shipment,
        SLACK * link.max_shipment,
        of("the last shipment"),
    );
    evaluation.at_least("min_service", performance.service, link.min_service, of("the service"));
    evaluation.at_least("safety_stock", performance.safety_stock, 0.0, of("the safety stock"));
}

/// The policy of each link.
fn policies<'a>(
    instance: &Instance,
    plan: &'a Plan,
    evaluation: &mut Evaluation,
) -> Vec<Option<&'a Policy>> {
    let mut policies = vec![None; instance.links.len()];
    for policy in &plan.policies {
        let retailer = evaluation.index(&instance.retailer_names, &policy.retailer);
        let product = evaluation.index(&instance.product_names, &policy.product);
        let Some((retailer, product)) = retailer.zip(product) else { continue };
        match instance.link(retailer, product) {
            None => evaluation.violate(
                "known_link",
                format!("{} does not sell {}", policy.retailer, policy.product),
            ),
            Some(link) if policies[link].is_some() => {
                evaluation.violate(
                    "one_policy",
                    format!("{} has more than one policy", instance.label(&instance.links[link])),
                );
            }
            Some(link) => policies[link] = Some(policy),
        }
    }
    policies
}

/// The vendor's service level for each product. Its lowest stands in for a missing one.
fn levels(instance: &Instance, plan: &Plan, evaluation: &mut Evaluation) -> Vec<f64> {
    let mut levels = vec![None; instance.products.len()];
    for row in &plan.vendor_service {
        let Some(product) = evaluation.index(&instance.product_names, &row.product) else {
            continue;
        };
        if levels[product].replace(row.level).is_some() {
            evaluation
                .violate("one_level", format!("{} has more than one service level", row.product));
        }
    }
    let checked = instance.products.iter().zip(instance.product_names.iter()).zip(levels).map(
        |((product, name), level)| {
            let Some(level) = level else {
                evaluation.violate("one_level", format!("{name} has no service level"));
                return product.min_service;
            };
            let subject = || format!("the vendor's service level for {name}");
            evaluation.at_least("vendor_service", level, product.min_service, subject);
            evaluation.at_most("vendor_service", level, HIGHEST_LEVEL, subject);
            if level <= 0.0 && product.min_service == 0.0 {
                evaluation.violate(
                    "vendor_service",
                    format!("{} must be above 0, where the shortage is unbounded", subject()),
                );
            }
            let steps = ((level - product.min_service) / instance.service_step).round();
            let rule = || {
                format!(
                    "{}, which moves from {} in steps of {},",
                    subject(),
                    figure(product.min_service),
                    figure(instance.service_step)
                )
            };
            evaluation.equal(
                "service_step",
                level,
                product.min_service + steps * instance.service_step,
                rule,
            );
            level
        },
    );
    checked.collect()
}
