//! Branch and cut on what the relaxation leaves open, one small question at a time.

use moea_exact::{Milp, Solver, Status};
use rayon::prelude::*;

use super::bounds::{Floor, ROUNDING_ERROR, ceiling};
use super::front::Front;
use super::point::Point;
use super::{BRANCHING_EFFORT, COST, WASTE};
use crate::model::Model;
use crate::robust_production::advice::SAFE_RISK_WEIGHT;
use crate::robust_production::formulation;
use crate::robust_production::instance::Instance;
use crate::robust_production::rounding::round;
use crate::task::Task;

/// A relative gap this small is the solver's rounding.
const CLOSED: f64 = 1e-7;

/// The solver can be trusted to tell steps of waste down to this many powers of ten under the waste of a unit.
const STEP_DIGITS: i32 = 6;

/// Where waste has no such step, a new point must differ by this share of its neighbour's waste.
const LEAST_OPENING: f64 = 1e-5;

/// How low can one objective be, with the other within a limit?
pub(super) struct Question<'a> {
    objective: usize,
    limit: f64,
    /// The best answer so far.
    start: Option<&'a Point>,
}

impl Question<'_> {
    fn gap(&self, front: &Front) -> f64 {
        let Some(start) = self.start else { return f64::INFINITY };
        let value = start.objectives[self.objective];
        (value - front.bounds.least(self.objective, self.limit)) / value.max(f64::MIN_POSITIVE)
    }

    /// A better plan if one is found, and what is proven.
    fn ask(&self, instance: &Instance, milp: &Milp, task: &Task) -> (Option<Point>, Floor) {
        let &Question { objective, limit, start } = self;
        let mut solver = Solver::new(milp, objective);
        if limit.is_finite() {
            solver.add_limit(milp, 1 - objective, limit * (1.0 + ROUNDING_ERROR));
        }
        match (start, task.goal.limits[objective]) {
            (Some(start), _) => solver.set_start(&formulation::values(instance, &start.schedule)),
            (None, Some(_)) => {
                _ = solver.add_limit(milp, objective, ceiling(&task.goal, objective))
            }
            (None, None) => {}
        }
        // A little under, so that the solver's own rounding cannot leave the gap just open.
        solver.set_gap(task.gap * 0.999);
        task.confine(&mut solver);
        let outcome = solver.solve();
        let bound = match outcome.status {
            Status::Infeasible if start.is_none() => f64::INFINITY,
            _ => outcome.bound.unwrap_or(0.0),
        };
        let cut_short = matches!(outcome.status, Status::Feasible | Status::Unknown);
        let doubt = outcome.doubt.or(outcome.failure);
        let finished = !cut_short || doubt.is_some() || task.deadline.is_none();
        let plan = outcome.values.map(|values| {
            let is_loose = objective == WASTE && instance.risk_weight > SAFE_RISK_WEIGHT;
            let refitted = is_loose.then(|| with_cheapest_backlog(instance, milp, &values, task));
            let schedule = formulation::schedule(instance, &refitted.flatten().unwrap_or(values));
            // With very large lots, the solver's tolerance on a switch can let a small one through.
            let sound = instance.evaluate(&schedule.plan(instance)).is_feasible();
            Point::new(instance, if sound { schedule } else { round(instance, &schedule, 0.0) })
        });
        (plan, Floor { objective, limit, bound, finished, doubt })
    }
}

/// Backlog makes no waste, so a solve for waste leaves it anywhere up to the very limit on cost.
fn with_cheapest_backlog(
    instance: &Instance,
    milp: &Milp,
    values: &[f64],
    task: &Task,
) -> Option<Vec<f64>> {
    let mut solver = Solver::new(milp, COST);
    for (column, value) in values.iter().enumerate().take(formulation::whole_columns(instance)) {
        solver.set_column_bounds(column, value.round(), value.round());
    }
    task.confine(&mut solver);
    solver.solve().values
}

/// The best of each objective alone, and whether any plan beats one of ours in the first.
fn proofs<'a>(front: &'a Front) -> Vec<Question<'a>> {
    let goal = &front.task.goal;
    let end = |&objective: &usize| Question {
        objective,
        limit: ceiling(goal, 1 - objective),
        start: if objective == COST { front.points.last() } else { front.points.first() },
    };
    if front.count == 1 || front.points.is_empty() {
        return vec![end(&goal.optimised[0])];
    }
    let first = goal.optimised[0];
    // The question about the first objective alone covers the plan at that end.
    let others = front.points.iter().skip(first).take(front.points.len() - 1);
    goal.optimised.iter().map(end).chain(others.map(|point| rivals(point, first))).collect()
}

fn rivals(point: &Point, objective: usize) -> Question<'_> {
    Question { objective, limit: point.objectives[1 - objective], start: Some(point) }
}

/// Whether any plan is as good as one of ours in the first objective, and better in the other.
fn ties<'a>(front: &'a Front) -> Vec<Question<'a>> {
    front.points.iter().map(|point| rivals(point, 1 - front.task.goal.optimised[0])).collect()
}

/// Whether the front has a point between two of ours.
fn openings<'a>(front: &'a Front) -> Vec<Question<'a>> {
    let just_under =
        |waste: f64| waste - front.waste_step.map_or(LEAST_OPENING * waste, |step| step / 2.0);
    let between = |pair: &'a [Point]| Question {
        objective: COST,
        limit: just_under(pair[1].objectives[WASTE]),
        start: Some(&pair[0]),
    };
    let wide = |question: &Question| {
        question.start.is_some_and(|start| start.objectives[WASTE] <= question.limit)
    };
    front.points.windows(2).map(between).filter(wide).collect()
}

/// The most pressing kind of questions that are still open, with the widest gap first.
pub(super) fn open_questions<'a>(front: &'a Front) -> Vec<Question<'a>> {
    let open = |questions: Vec<Question<'a>>, most: usize| {
        let mut open: Vec<(f64, Question)> = questions
            .into_iter()
            .filter(|question| front.bounds.last_word(question.objective, question.limit).is_none())
            .map(|question| (question.gap(front), question))
            .filter(|(gap, _)| *gap > front.task.gap.max(CLOSED))
            .collect();
        open.sort_by(|a, b| b.0.total_cmp(&a.0));
        open.into_iter().map(|(_, question)| question).take(most).collect::<Vec<_>>()
    };
    let mut questions = open(proofs(front), usize::MAX);
    if questions.is_empty() && front.task.gap == 0.0 {
        questions = open(ties(front), usize::MAX);
    }
    if questions.is_empty() {
        questions = open(openings(front), front.capacity().saturating_sub(front.points.len()));
    }
    questions
}

/// Why questions are left open that more time would not settle.
pub(super) fn doubts(front: &Front) -> Vec<String> {
    const UNEXPLAINED: &str =
        "the solver's best plan keeps the constraints and the limits only within its tolerance";
    let given_up = |question: &Question| {
        let floor = front.bounds.last_word(question.objective, question.limit)?;
        (question.gap(front) > front.task.gap.max(CLOSED)).then(|| floor.doubt.clone())
    };
    let of_proofs = proofs(front).into_iter().filter_map(|question| given_up(&question));
    let others = ties(front).into_iter().chain(openings(front));
    let mut doubts: Vec<String> = of_proofs
        .map(|doubt| doubt.unwrap_or_else(|| UNEXPLAINED.into()))
        .chain(others.filter_map(|question| given_up(&question)?))
        .collect();
    doubts.sort();
    doubts.dedup();
    doubts
}

/// Whether the plans are proven to be the whole front.
pub(super) fn is_complete(front: &Front) -> bool {
    let questions = [proofs(front), ties(front), openings(front)];
    front.count > 1
        && (front.points.len() == 1 || front.waste_step.is_some())
        && questions.iter().flatten().all(|question| question.gap(front) <= CLOSED)
}

/// Asks until no question is open or the time is up. Each round shares out the time that is left.
pub(super) fn answer_questions(front: &mut Front, milp: &Milp) {
    while front.has_time_for(BRANCHING_EFFORT) {
        let questions = open_questions(front);
        if questions.is_empty() {
            return;
        }
        let threads = rayon::current_num_threads();
        let ask = |(position, question): (usize, &Question)| {
            let turns = (questions.len() - position).div_ceil(threads);
            let task = front.task.share(1.0 / turns as f64);
            front.has_time_for(BRANCHING_EFFORT).then(|| question.ask(front.instance, milp, &task))
        };
        let mut answers: Vec<_> = (questions.iter().enumerate().par_bridge())
            .filter_map(|asked| Some((asked.0, ask(asked)?)))
            .collect();
        answers.sort_by_key(|&(position, _)| position);
        let (plans, floors): (Vec<_>, Vec<_>) =
            answers.into_iter().map(|(_, answer)| answer).unzip();
        front.infeasible |= floors.iter().any(|floor| floor.bound == f64::INFINITY);
        front.bounds.floors.extend(floors);
        front.admit(plans.into_iter().flatten().collect());
    }
}

/// A step of which every plan's waste is a multiple, if there is one that the solver can tell.
pub(super) fn waste_step(instance: &Instance) -> Option<f64> {
    let defects = instance.offers.all.iter().map(|offer| offer.defect_waste);
    let wastes = defects.chain(instance.products.iter().map(|product| product.scrap_waste));
    let largest = wastes.clone().fold(0.0, f64::max);
    let top = if largest > 0.0 { largest.log10().ceil() as i32 } else { 0 };
    (0..=STEP_DIGITS).map(|digits| 10f64.powi(top - digits)).find(|step| {
        let mut multiples = wastes.clone().map(|waste| waste / step);
        multiples.all(|multiple| (multiple - multiple.round()).abs() <= 1e-12 * multiple)
    })
}
