//! Holds a result against the oracle, with the product's evaluator as the last word.

use crate::claims::{Claim, Front, Side, covers, margin};
use crate::finding::{Finding, Kind};
use crate::oracle::{HalfSpace, Witness, dot};
use crate::product::{Product, Solved, Verdict};
use crate::request::{LIMIT_SLACK, Request};

/// The share of the size of its terms by which rounding may move a sum.
const ROUNDING: f64 = 1e-13;

/// The gap of `auto` when none is asked for.
const AUTO_GAP: f64 = 0.001;

/// The first fault of a result; or else, as an `Ok`, what is weak in it or was left unchecked.
pub fn result(
    product: &Product,
    request: &Request,
    solved: &Solved,
) -> Result<Vec<Finding>, Finding> {
    let front = Front::new(product.case, request, solved);
    if let Some(reason) = contradiction(request, solved, &front) {
        return Err(Finding::new(Kind::Inconsistent, reason));
    }
    returned_plans(product, request, solved)?;
    let mut notes = Vec::new();
    let mut settled = solved.status != "unbounded" || unbounded(product, &front)?;
    for claim in front.claims() {
        settled &= refute(product, &claim)?;
    }
    if !settled {
        notes.push(Finding::new(Kind::Unchecked, "the oracle gave a search up"));
    }
    if matches!(&*solved.status, "feasible" | "unknown") && !solved.ran_out_of_time() {
        let reason = format!("`{}` with time left: {:?}", solved.status, solved.warnings);
        notes.push(Finding::new(Kind::NoClaim, reason));
    }
    Ok(notes)
}

/// The evaluator's values of plans that keep every constraint exactly, which must be the oracle's.
pub fn witnesses(product: &Product, witnesses: &[Witness]) -> Result<Vec<Vec<f64>>, Finding> {
    let plans: Vec<_> = witnesses.iter().map(|witness| &witness.plan).collect();
    let judge = |(witness, verdict): (&Witness, Verdict)| {
        let fault = |reason| Finding::new(Kind::Evaluator, reason).shown_by(&witness.plan);
        let values = accepted(product, &verdict)
            .map_err(|cause| fault(format!("a right plan is refused: {cause}")))?;
        for (objective, (value, truth)) in values.iter().zip(&witness.objectives).enumerate() {
            let allowed =
                margin(product.case, objective, *truth) + ROUNDING * witness.sizes[objective];
            if (value - truth).abs() > allowed {
                let name = &product.case.objectives[objective].name;
                return Err(fault(format!(
                    "{name} is {truth:?}, and the evaluator says {value:?}"
                )));
            }
        }
        Ok(values)
    };
    witnesses.iter().zip(product.check(&plans)?).map(judge).collect()
}

/// The values in the case's order, or why the plan is refused.
fn accepted(product: &Product, verdict: &Verdict) -> Result<Vec<f64>, String> {
    if let Some(violation) = verdict.violations.first() {
        return Err(violation.to_string());
    }
    let names = product.case.objectives.iter().map(|objective| &objective.name);
    names.map(|name| verdict.objectives[name].ok_or(format!("{name} is not finite"))).collect()
}

fn contradiction(request: &Request, solved: &Solved, front: &Front) -> Option<&'static str> {
    let asked = request.gap.unwrap_or(if request.exact { 0.0 } else { AUTO_GAP });
    let within = |most: f64| {
        solved.solutions.iter().all(|solution| solution.gap.is_some_and(|gap| gap <= most))
    };
    let most_points = request.points.and_then(|points| points.parse().ok()).unwrap_or(usize::MAX);
    let points = &front.points;
    let dominated = (0..points.len())
        .any(|a| (0..points.len()).any(|b| a != b && covers(&points[a], &points[b])));
    let has_plans = matches!(&*solved.status, "optimal" | "feasible");
    let faults = [
        (has_plans == points.is_empty(), "the status does not fit the number of plans"),
        (
            solved.status == "optimal" && !within(asked * (1.0 + 1e-6)),
            "`optimal` has too wide a gap",
        ),
        (solved.complete && !(has_plans && within(0.0)), "`complete` has a gap or no plan"),
        (solved.segments && !solved.complete, "`segments` is set without `complete`"),
        (points.len() > most_points, "there are more points than were asked for"),
        (dominated, "one point dominates or repeats another"),
        (
            !request.objectives.is_empty() && request.objectives != front.axes,
            "other objectives were optimised",
        ),
    ];
    faults.into_iter().find_map(|(holds, reason)| holds.then_some(reason))
}

fn returned_plans(product: &Product, request: &Request, solved: &Solved) -> Result<(), Finding> {
    let plans: Vec<_> = solved.solutions.iter().map(|solution| &solution.plan).collect();
    for (solution, verdict) in solved.solutions.iter().zip(product.check(&plans)?) {
        let fault = |reason| Finding::new(Kind::BadPlan, reason).shown_by(&solution.plan);
        let values = accepted(product, &verdict).map_err(fault)?;
        for (objective, value) in product.case.objectives.iter().zip(&values) {
            let (name, stated) = (&objective.name, solution.objectives[&objective.name]);
            if (stated - value).abs() > 1e-9 * value.abs() {
                return Err(fault(format!("{name} is {value:?}, and the result says {stated:?}")));
            }
        }
        for &(position, limit) in &request.limits {
            let (objective, value) = (&product.case.objectives[position], values[position]);
            let slack = LIMIT_SLACK * if limit == 0.0 { 1.0 } else { limit.abs() };
            if objective.sign() * (value - limit) > slack {
                return Err(fault(format!("{} is {value:?}, beyond its limit", objective.name)));
            }
        }
    }
    Ok(())
}

/// Whether the oracle could settle the claim.
fn unbounded(product: &Product, front: &Front) -> Result<bool, Finding> {
    let objectives = &product.case.objectives;
    let region = half_spaces(front.limits());
    let mut settled = true;
    for &axis in &front.axes {
        let mut weights = vec![0.0; objectives.len()];
        weights[axis] = objectives[axis].sign();
        let answer = product.case.oracle.minimise(&weights, &region);
        if answer.unbounded {
            return Ok(true);
        }
        settled &= !answer.cut_short || answer.witness.is_some();
    }
    if settled {
        return Err(Finding::new(Kind::FalseUnbounded, "no objective can be improved without end"));
    }
    Ok(false)
}

/// Fails if the evaluator accepts a plan in the claim's region. Says whether the oracle could settle it.
fn refute(product: &Product, claim: &Claim) -> Result<bool, Finding> {
    // Any plan in the region will do, but beyond a segment only the deepest shows how much is missing.
    let weights = match claim.sides.last() {
        Some(side) if claim.kind == Kind::FalseSegments => side.weights.clone(),
        _ => vec![0.0; product.case.objectives.len()],
    };
    let answer = product.case.oracle.minimise(&weights, &half_spaces(&claim.sides));
    let Some(witness) = answer.witness else { return Ok(!answer.cut_short) };
    let values = witnesses(product, std::slice::from_ref(&witness))?.remove(0);
    let holds = |side: &Side| {
        let sizes =
            side.weights.iter().zip(&witness.sizes).map(|(weight, size)| weight.abs() * size);
        let doubt = if side.strict { ROUNDING * sizes.sum::<f64>() } else { 0.0 };
        // A segment's margin is taken at one of its ends, and the plan may lie far along it.
        let terms = side.weights.iter().zip(&values).map(|(weight, value)| (weight * value).abs());
        let doubt =
            doubt + if claim.kind == Kind::FalseSegments { 1e-8 * terms.sum::<f64>() } else { 0.0 };
        dot(&side.weights, &values) + doubt <= side.most + side.slack
    };
    if claim.sides.iter().all(holds) {
        let reason = format!("the result says that {}, and a plan has {values:?}", claim.words);
        return Err(Finding::new(claim.kind, reason).shown_by(&witness.plan));
    }
    Ok(true)
}

/// Each side is drawn in, so that a plan on its edge still counts after rounding. Where a tie is
/// allowed, the slack reaches just beyond the side, since the value that it ties with is rounded.
fn half_spaces(sides: &[Side]) -> Vec<HalfSpace> {
    let half_space = |side: &Side| {
        let rounding = ROUNDING * side.most.abs();
        let (inset, slack) = if side.strict {
            (1e5 * rounding, 0.0)
        } else {
            (rounding, 2.0 * rounding + side.slack)
        };
        HalfSpace { weights: side.weights.clone(), most: side.most - inset, slack }
    };
    sides.iter().map(half_space).collect()
}
