//! The exact front within a task's limits, or bounds on it where the dynamic programme is cut short.

use super::catalogue::{Catalogue, Mix};
use super::envelope::{Curve, Envelope, Point};
use super::evaluate::evaluate;
use super::instance::BatchOrdering;
use super::knapsack::CheapestMixes;
use super::plan::Plan;
use super::sample::spread;
use super::{COST, SHORTAGE};
use crate::evaluation::whole_within;
use crate::task::{Candidate, Found, Goal, Proof, Task};
use crate::{Points, figure};

/// The share of the time that the dynamic programme may take.
const PROGRAMME_SHARE: f64 = 0.9;
/// Without the dynamic programme, quantities are tried and bounded in steps of this share.
const QUANTITY_STEP: u64 = 500;

pub(super) fn solve(instance: &BatchOrdering, task: &Task) -> Found<Plan> {
    let catalogue = Catalogue::new(instance);
    // On a large instance the programme takes seconds, and may not finish.
    let fallback = approximate(&catalogue, task);
    task.report(fallback.candidates.len().min(1));
    let programme = task.share(PROGRAMME_SHARE);
    let Some(mixes) = CheapestMixes::new(&catalogue, || programme.is_over()) else {
        return if programme.is_over() {
            fallback
        } else {
            out_of_memory(instance, fallback, task)
        };
    };
    let curves = mixes.iter().map(|(mix, key)| Curve {
        quantity: mix.quantity,
        base_cost: catalogue.base_cost(mix),
        key,
    });
    let envelope = Envelope::new(&catalogue, curves);
    let (points, is_whole_front) = front(&envelope, task);
    task.report(points.len());

    let candidate = |point: &Point| Candidate {
        plan: catalogue.plan(&mixes.counts(point.key), point.safety_factor),
        bound: Some(if task.goal.optimised[0] == COST { point.cost } else { point.shortage }),
    };
    let proof = match (points.len(), is_whole_front) {
        (0, _) => Proof::Infeasible,
        (_, true) => Proof::Complete,
        (_, false) => Proof::Partial,
    };
    let mut found = Found::new("dynamic programme", points.iter().map(candidate).collect(), proof);
    found.continuous = !is_whole_front && !envelope.is_finite();
    found
}

/// More time would not help, so the warning becomes a doubt unless the relaxation proves enough.
fn out_of_memory(instance: &BatchOrdering, mut found: Found<Plan>, task: &Task) -> Found<Plan> {
    let is_proven = |candidate: &Candidate<Plan>| {
        let value = evaluate(instance, &candidate.plan).objectives[task.goal.optimised[0]];
        candidate.bound.is_some_and(|bound| value - bound <= task.gap * value)
    };
    let is_answered = found.proof == Proof::Infeasible
        || (!found.candidates.is_empty() && found.candidates.iter().all(is_proven));
    if !is_answered {
        found.doubts = std::mem::take(&mut found.warnings);
    }
    found
}

/// Greedy mixes, judged against a relaxation.
pub(super) fn approximate(catalogue: &Catalogue, task: &Task) -> Found<Plan> {
    let ranges = quantity_ranges(catalogue);
    let cheapest_first: Vec<usize> = (0..catalogue.offers.len()).collect();
    let mut largest_first = cheapest_first.clone();
    largest_first.sort_by_key(|&position| std::cmp::Reverse(catalogue.offers[position].size));
    let fill = |order: &[usize], target| {
        catalogue.fill(order.iter().map(|&position| (position, u64::MAX)), target)
    };
    let mut mixes: Vec<_> = ranges
        .iter()
        .flat_map(|&(_, most)| [fill(&cheapest_first, most), fill(&largest_first, most)])
        .collect();
    mixes.sort_by_cached_key(|counts| catalogue.mix(counts).quantity);
    let curves = mixes.iter().map(|counts| catalogue.mix(counts)).enumerate();
    let curves = curves.map(|(key, mix)| Curve {
        quantity: mix.quantity,
        base_cost: catalogue.base_cost(mix),
        key,
    });
    let (points, _) = front(&Envelope::new(catalogue, curves), task);

    let relaxation =
        Envelope::new(catalogue, ranges.iter().map(|&range| relaxed_curve(catalogue, range)));
    let optimised = &task.goal.optimised;
    let candidate = |point: &Point| {
        let allowed = |objective: usize, own: f64| {
            if optimised.contains(&objective) { own } else { limit(&task.goal, objective) }
        };
        let bound = if optimised[0] == COST {
            relaxation.least_cost(allowed(SHORTAGE, point.shortage)).map(|best| best.cost)
        } else {
            relaxation.least_shortage(allowed(COST, point.cost)).map(|best| best.shortage)
        };
        Candidate { plan: catalogue.plan(&mixes[point.key], point.safety_factor), bound }
    };
    let proof =
        if ends(&relaxation, &task.goal).is_some() { Proof::Partial } else { Proof::Infeasible };
    let mut found =
        Found::new("greedy mixes with a relaxation", points.iter().map(candidate).collect(), proof);
    found.continuous = optimised.len() > 1 && !relaxation.is_finite();
    found.warnings.push(
        "the dynamic programme ran out of time or memory, so the plans may not be the best".into(),
    );
    found
}

/// Ranges, each with its least and greatest value, that cover every possible order quantity.
fn quantity_ranges(catalogue: &Catalogue) -> Vec<(u64, u64)> {
    let range = |least: u64| {
        (least <= catalogue.max_quantity)
            .then(|| (least, (least + least / QUANTITY_STEP).min(catalogue.max_quantity)))
    };
    let smallest = catalogue.offers.iter().map(|offer| offer.size).min();
    std::iter::successors(smallest.and_then(range), |&(_, most)| range(most + 1)).collect()
}

/// A curve that no mix with a quantity in the range beats: batches may be split, and their total is free.
fn relaxed_curve(catalogue: &Catalogue, (least, most): (u64, u64)) -> Curve {
    let (mut missing, mut cost) = (least, 0.0);
    for offer in catalogue.offers.iter().filter(|offer| offer.size <= most) {
        let units = missing.min(offer.most * offer.size);
        cost += units as f64 * offer.unit_cost();
        missing -= units;
    }
    let mix = Mix { quantity: least, batches: 0, cost };
    Curve {
        quantity: most,
        base_cost: if missing > 0 { f64::INFINITY } else { catalogue.base_cost(mix) },
        key: 0,
    }
}

/// The limit on an objective. One of 0 admits what rounds to 0, as it does for every method.
fn limit(goal: &Goal, objective: usize) -> f64 {
    match goal.limits[objective] {
        Some(0.0) => goal.allowed(objective),
        limit => limit,
    }
    .unwrap_or(f64::MAX)
}

/// The cheapest and the safest point within the limits.
fn ends(envelope: &Envelope, goal: &Goal) -> Option<(Point, Point)> {
    let is_allowed = |point: &Point| goal.excess(&[point.cost, point.shortage]) == 0.0;
    let cheapest = envelope.least_cost(limit(goal, SHORTAGE)).filter(is_allowed);
    let safest = envelope.least_shortage(limit(goal, COST)).filter(is_allowed);
    Some((cheapest.or(safest)?, safest.or(cheapest)?))
}

/// The points that the task asks for, and whether they are the whole front.
fn front(envelope: &Envelope, task: &Task) -> (Vec<Point>, bool) {
    let Some((cheapest, safest)) = ends(envelope, &task.goal) else { return (Vec::new(), true) };
    let best = if task.goal.optimised[0] == COST { cheapest } else { safest };
    let is_one_point = task.goal.optimised.len() == 1
        || safest.cost <= cheapest.cost
        || safest.shortage >= cheapest.shortage;
    let finite_front = || {
        envelope.safest_points().filter(|point| (cheapest.cost..=safest.cost).contains(&point.cost))
    };
    match task.points {
        _ if is_one_point => (vec![best], true),
        Points::AtMost(1) => (vec![best], false),
        _ if envelope.is_finite()
            && !matches!(task.points, Points::AtMost(count) if count < finite_front().count()) =>
        {
            (finite_front().collect(), true)
        }
        points => {
            (spread(envelope, cheapest, safest, points.sample_size(), || task.is_over()), false)
        }
    }
}

/// Why there is no order at all, if that is so.
pub(super) fn shortfalls(instance: &BatchOrdering) -> Vec<String> {
    if instance.max_batches == 0 {
        return vec!["an order needs at least 1 batch, and max_batches is 0".into()];
    }
    let suppliers = instance.suppliers.iter().zip(instance.names.iter());
    match suppliers
        .filter(|(supplier, _)| supplier.max_batches != Some(0))
        .min_by_key(|(supplier, _)| supplier.batch_size)
    {
        None => {
            vec!["an order needs at least 1 batch, and every supplier's max_batches is 0".into()]
        }
        Some((supplier, name))
            if supplier.batch_size as f64 > whole_within(instance.annual_demand) =>
        {
            vec![format!(
                "the smallest batch, from {name}, is {} units, and an order may be at most the annual demand of {}",
                figure(supplier.batch_size as f64),
                figure(instance.annual_demand)
            )]
        }
        Some(_) => Vec::new(),
    }
}
