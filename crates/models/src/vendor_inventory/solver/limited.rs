//! The least weighted sum within limits on the objectives.
//!
//! Prices on the limits turn it into a plain weighted sum, which gives a bound. A policy that costs more than the
//! remaining gap above its link's best at those prices is in no better plan, and HiGHS chooses among the rest.

use good_lp::Expression;
use moea_exact::{Milp, Objective, Outcome, Solver, Status};

use super::dominance::undominated;
use super::mixture::Mixture;
use super::weighted::Relaxation;
use super::{Context, Grain, PRECISION, dot, keeps, only, size};
use crate::task::Task;
use crate::vendor_inventory::choice::{Choice, Pick, Values};
use crate::vendor_inventory::formulation::{Formulation, Switches};

const PRICINGS: usize = 80;
/// The most policies in one MILP. Beyond it, the search ends with the bound that it has.
const MAX_POLICIES: usize = 200_000;
/// Building a MILP does not look at the clock, so it has at most this many policies for each second left.
const POLICIES_PER_SECOND: f64 = 40_000.0;
/// A shortlist may be this many times as long before its dominated policies are dropped.
const DOMINATED_PER_POLICY: usize = 25;
/// HiGHS cannot tell apart weighted sums that are closer than this fraction of their terms.
const RESOLUTION: f64 = 1e-10;

/// One single-objective problem.
#[derive(Clone, Copy)]
pub(super) struct Question {
    pub weights: Values,
    /// Infinite where there is none.
    pub limits: Values,
    /// The answer may be off by this fraction of each objective's term in the sum. Infinite for those that do not matter.
    pub gaps: Values,
}

impl Question {
    fn tolerance(&self, values: &Values) -> f64 {
        let terms = (0..6).filter(|&index| self.gaps[index].is_finite());
        let allowed =
            terms.map(|index| self.gaps[index] * self.weights[index] * values[index].abs());
        allowed.fold(f64::INFINITY, f64::min).max(PRECISION * size(&self.weights, values))
    }
}

/// The state of the search for one question.
pub(super) struct Inquiry<'c, 'a> {
    context: &'c Context<'a>,
    question: Question,
    /// The best plan within the limits.
    pub best: Option<Choice<'a>>,
    /// No plan within the limits has a smaller weighted sum. Infinite if there is none.
    pub bound: f64,
    /// The plan found last, whether within the limits or not.
    guide: Choice<'a>,
    limited: Vec<usize>,
    mixture: Mixture<Choice<'a>>,
    /// The relaxation that gave `bound`.
    relaxation: Option<Relaxation<'a>>,
}

impl<'c, 'a> Inquiry<'c, 'a> {
    /// Starts from any plan that keeps the instance's constraints.
    pub fn new(context: &'c Context<'a>, question: Question, start: &Choice<'a>) -> Self {
        let limited: Vec<usize> =
            (0..6).filter(|&index| question.limits[index].is_finite()).collect();
        let limits: Vec<f64> = limited.iter().map(|&index| question.limits[index]).collect();
        let mixture =
            Mixture::new(&limits, 1e5 * size(&question.weights, &context.sizes(&start.values)));
        let mut inquiry = Inquiry {
            context,
            question,
            best: None,
            bound: f64::NEG_INFINITY,
            guide: start.clone(),
            limited,
            mixture,
            relaxation: None,
        };
        inquiry.consider(start);
        inquiry
    }

    fn cost(&self, choice: &Choice) -> f64 {
        dot(&self.question.weights, &choice.values)
    }

    fn best_cost(&self) -> f64 {
        self.best.as_ref().map_or(f64::INFINITY, |best| self.cost(best))
    }

    fn tolerance(&self) -> f64 {
        self.question.tolerance(&self.best.as_ref().unwrap_or(&self.guide).values)
    }

    /// Whether the question is answered, with a plan or with the proof that there is none.
    pub fn is_settled(&self) -> bool {
        self.bound >= self.best_cost() - 2.0 * self.tolerance()
    }

    fn consider(&mut self, choice: &Choice<'a>) {
        if keeps(&choice.values, &self.question.limits) && self.cost(choice) < self.best_cost() {
            self.best = Some(choice.clone());
        }
    }

    /// Looks for a good plan and good prices on the coarse lots.
    pub fn sketch(mut self) -> Self {
        self.price(Grain::Coarse, self.context.task);
        self
    }

    /// Searches until the question is settled or `slice` is over.
    pub fn settle(mut self, slice: &Task) -> Self {
        self.price(Grain::Coarse, slice);
        if self.limited.is_empty() {
            self.bound = self.context.branch_on_levels(
                &self.question.weights,
                self.tolerance(),
                &mut self.best,
                slice,
            );
        } else {
            self.price(Grain::Fine, &slice.share(0.5));
            self.try_each_limit(&slice.share(0.5));
            self.close(slice);
        }
        self.bound = self.bound.min(self.best_cost());
        self
    }

    /// Raises the bound by prices on the limits. It tries once even if `slice` is over.
    fn price(&mut self, grain: Grain, slice: &Task) {
        let mut highest = f64::NEG_INFINITY;
        for _ in 0..PRICINGS {
            let (mut weights, mut allowance) = (self.question.weights, 0.0);
            for (&index, price) in self.limited.iter().zip(self.mixture.prices()) {
                weights[index] += price;
                allowance += price * self.question.limits[index];
            }
            let noise = PRECISION * size(&weights, &self.guide.values);
            let close_enough = match grain {
                Grain::Coarse => 1e-6 * size(&self.question.weights, &self.guide.values),
                Grain::Fine => self.tolerance() / 4.0,
            };
            let split = self.context.split(Some(&self.guide));
            let Some(mut relaxation) =
                self.context.relax(&weights, split, grain, close_enough.max(noise), slice)
            else {
                return;
            };
            let choice = relaxation.choice.take();
            let bound = relaxation.bound - allowance - if allowance == 0.0 { 0.0 } else { noise };
            if grain == Grain::Fine && bound > self.bound {
                (self.bound, self.relaxation) = (bound, Some(relaxation));
            }
            let Some(choice) = choice else { return };
            self.consider(&choice);
            highest = highest.max(dot(&weights, &choice.values) - allowance);
            let usage: Vec<f64> = self.limited.iter().map(|&index| choice.values[index]).collect();
            let changed = self.mixture.offer(choice.clone(), self.cost(&choice), &usage);
            self.guide = choice;
            if !changed
                || self.mixture.cost() - highest <= close_enough
                || self.is_settled()
                || slice.is_over()
            {
                return;
            }
        }
    }

    /// While there is no plan, optimises each limited objective alone. No price is high enough to
    /// show that a limit is out of reach by a hair, and this does.
    fn try_each_limit(&mut self, slice: &Task) {
        for index in self.limited.clone() {
            if self.best.is_some() || self.is_settled() || slice.is_over() {
                return;
            }
            let (weights, limit) = (only(index, 1.0, 0.0), self.question.limits[index]);
            if self.guide.values[index] <= limit {
                continue;
            }
            let noise = PRECISION * self.context.sizes(&self.guide.values)[index];
            let mut best = Some(self.guide.clone());
            if self.context.branch_on_levels(&weights, noise, &mut best, slice) > limit + noise {
                self.bound = f64::INFINITY;
            }
            best.iter().for_each(|best| self.consider(best));
        }
    }

    /// Solves MILPs over ever longer shortlists, until those left out cannot be in a better plan.
    fn close(&mut self, slice: &Task) {
        let Some(relaxation) = self.relaxation.take() else { return };
        let priced_bound = self.bound;
        let ceiling = self.ceiling();
        if self.best.is_none() && priced_bound > ceiling {
            self.bound = f64::INFINITY;
        }
        for lots in
            std::iter::successors(Some(0usize), |lots| lots.checked_mul(4).map(|more| more.max(4)))
        {
            if self.is_settled() || slice.is_over() {
                return;
            }
            let gap = self.best_cost().min(ceiling) - priced_bound;
            let Some((lists, cleared)) = self.shortlists(&relaxation, gap, lots, slice) else {
                return;
            };
            let is_last = cleared >= gap;
            let bound = self.choose(lists, &slice.share(if is_last { 1.0 } else { 0.5 }), is_last);
            let outside = if is_last { self.best_cost() } else { priced_bound + cleared };
            self.bound = self.bound.max(bound.min(outside));
            if is_last {
                return;
            }
        }
    }

    /// A weighted sum that no plan exceeds.
    fn ceiling(&self) -> f64 {
        let (context, weights) = (self.context, &self.question.weights);
        let [vendor, retailer, _, service_cost, ..] = *weights;
        let links = context.instance.links.iter().enumerate().map(|(index, link)| {
            let worst_loss = context.catalogue.levels[link.product][0].loss;
            let (lots, reorders) =
                (context.catalogue.lots(index, Grain::Fine), &context.catalogue.reorders[index]);
            let costs = [vendor, retailer, 0.0, service_cost, 0.0, 0.0];
            super::menu::Menu::new(lots, reorders, &costs, |exposure| {
                vendor * worst_loss * exposure
            })
            .ceiling()
        });
        let levels =
            context.instance.products.iter().map(|product| weights[2] * product.service_cost);
        let sum: f64 = links.chain(levels).sum();
        sum + 1e-6 * sum.abs() + 1e-6 * dot(weights, &context.small_values)
    }

    /// Each link's most promising policies, and how far above the priced bound any plan with another policy is.
    fn shortlists(
        &self,
        relaxation: &Relaxation,
        gap: f64,
        lots: usize,
        slice: &Task,
    ) -> Option<(Vec<Vec<Pick<'a>>>, f64)> {
        let context = self.context;
        let (mut lists, mut cleared, mut count) = (Vec::new(), f64::INFINITY, 0);
        let in_time = context
            .task
            .remaining()
            .map_or(usize::MAX, |left| (POLICIES_PER_SECOND * left.as_secs_f64()) as usize);
        let most = in_time.min(MAX_POLICIES);
        let too_many = || {
            let when = if most < MAX_POLICIES { " in the time left" } else { "" };
            context.give_up(format!(
                "too many policies cost nearly the same to choose among them{when}"
            ));
            None
        };
        for (index, link) in context.instance.links.iter().enumerate() {
            let (root, bound) = relaxation.retailers[link.retailer];
            // The knapsack's branching has already put this much of a policy's extra cost into the bound.
            let counted = bound - root.bound;
            let menu = context.menu(index, Grain::Fine, &relaxation.weights, &relaxation.split);
            let wanted = (gap + counted) * (1.0 + 1e-9) + f64::MIN_POSITIVE;
            let Some((mut picks, margin)) =
                menu.shortlist(root.prices, wanted, lots, DOMINATED_PER_POLICY * most)
            else {
                return too_many();
            };
            cleared = cleared.min(if margin >= wanted { gap } else { (margin - counted).max(0.0) });
            picks.extend(
                self.mixture
                    .blend()
                    .map(|(choice, _)| choice)
                    .chain(&self.best)
                    .map(|choice| choice.picks[index]),
            );
            lists.push(self.undominated(index, &picks, slice)?);
            count += lists[index].len();
            if count > most {
                return too_many();
            }
            if slice.is_over() {
                return None;
            }
        }
        Some((lists, cleared))
    }

    /// Drops each policy that another matches or beats in the sum, in every limit and in both resources, at any level.
    fn undominated(&self, link: usize, picks: &[Pick<'a>], slice: &Task) -> Option<Vec<Pick<'a>>> {
        let link = &self.context.instance.links[link];
        let levels = &self.context.catalogue.levels[link.product];
        let retailer = &self.context.instance.retailers[link.retailer];
        let mut keys = Vec::new();
        for pick in picks {
            let [low, high] = [0, levels.len() - 1].map(|level| pick.values(levels[level].loss));
            keys.extend([low, high].map(|values| dot(&self.question.weights, &values)));
            keys.extend(self.limited.iter().flat_map(|&index| [low[index], high[index]]));
            let resources = pick.resources().into_iter().zip([retailer.storage, retailer.budget]);
            keys.extend(resources.filter(|(_, limit)| limit.is_finite()).map(|(used, _)| used));
        }
        let kept = undominated(&keys, keys.len().checked_div(picks.len())?, slice)?;
        Some(kept.into_iter().map(|index| picks[index]).collect())
    }

    /// Has HiGHS choose among the listed policies, and returns its bound on the plans made of them.
    fn choose(&mut self, lists: Vec<Vec<Pick<'a>>>, slice: &Task, is_last: bool) -> f64 {
        let context = self.context;
        let (Formulation { variables, mut constraints, objectives }, switches) =
            Formulation::new(context.instance, lists, &context.catalogue.levels);
        for &index in &self.limited {
            constraints.push(objectives[index].clone().leq(self.question.limits[index]));
        }
        let resolution =
            RESOLUTION * size(&self.question.weights, &context.sizes(&self.guide.values));
        let sum: Expression = objectives
            .into_iter()
            .zip(self.question.weights)
            .map(|(objective, weight)| objective * weight)
            .sum();
        let cutoff = self.best_cost() - self.tolerance().max(resolution);
        if cutoff.is_finite() {
            constraints.push(sum.clone().leq(cutoff));
        }
        let milp = match Milp::new(variables, constraints, vec![Objective::minimise("sum", sum)]) {
            Ok(milp) => milp,
            Err(error) => {
                context.give_up(format!("the solver could not run: {error}"));
                return f64::NEG_INFINITY;
            }
        };
        let mut solver = Solver::new(&milp, 0);
        solver.set_absolute_gap(self.tolerance() / 2.0);
        solver.set_heuristics(false);
        // Presolve spends longer on these long, dense rows than the search does.
        solver.set_presolve(false);
        if !is_last {
            solver.set_node_limit(500);
        }
        let outcome = self.solve_within_limits(&mut solver, &milp, &switches, slice);
        if let Some(doubt) = outcome.doubt {
            context.give_up(doubt);
        }
        let bound = if outcome.status == Status::Infeasible {
            cutoff
        } else {
            outcome.bound.unwrap_or(f64::NEG_INFINITY).min(cutoff)
        };
        // What is left within HiGHS's own precision counts as closed.
        if bound >= self.best_cost() - 2.0 * resolution {
            bound.max(self.best_cost() - self.tolerance())
        } else {
            bound
        }
    }

    /// A switch that HiGHS leaves a millionth from whole can hide a broken limit. Such a plan is cut off, with all
    /// that are no better in that objective, and HiGHS goes again.
    fn solve_within_limits(
        &mut self,
        solver: &mut Solver,
        milp: &Milp,
        switches: &Switches<'a>,
        slice: &Task,
    ) -> Outcome {
        let context = self.context;
        loop {
            slice.confine(solver);
            let outcome = solver.solve();
            let choice = outcome.values.as_ref().and_then(|values| {
                switches.choice(context.instance, |switch| values[milp.column(switch)])
            });
            let Some(choice) = choice else { return outcome };
            if context.fits(&choice) {
                self.consider(&choice);
            } else {
                context.give_up("a plan from HiGHS is just over a retailer's storage or budget");
            }
            let broken = (0..6).find(|&index| choice.values[index] > self.question.limits[index]);
            let Some(broken) = broken.filter(|_| !slice.is_over()) else { return outcome };
            let better = switches.better_than(context.instance, &choice, broken);
            let entries: Vec<_> = better.iter().map(|&switch| (milp.column(switch), 1.0)).collect();
            solver.add_row(1.0, f64::INFINITY, &entries);
        }
    }
}
