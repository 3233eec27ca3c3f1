//! Rounds of search for several objectives.

use std::sync::atomic::AtomicBool;

use moea_core::{Rng, non_dominated, seeded_rng, spread_subset};
use rand::RngExt;
use rayon::prelude::*;

use crate::purchase_routing::market::{Costs, Market, weigh};
use crate::purchase_routing::search::{Aim, Effort, Schedule, anneal};
use crate::task::{Goal, LIMIT_SLACK, Task};

const FIRST_MOVES_PER_STOP: u64 = 100;
const MOST_MOVES_PER_STOP: u64 = 6_400;

/// The weight of the other objectives in a run for one of them, which keeps out dominated plans.
const TIE_BREAK: f64 = 1e-3;

/// Runs between the ends start from a plan that is near their aim already.
const WARM: f64 = 0.4;

/// The plans that no other plan found so far dominates.
pub(super) struct Archive<'a> {
    market: &'a Market<'a>,
    goal: &'a Goal,
    /// They all keep the constraints and the limits.
    pub plans: Vec<Schedule>,
    /// Where runs start while there are no plans.
    start: Schedule,
    points: usize,
    moves_per_stop: u64,
    rng: Rng,
}

/// The positions of at most `count` of these plans that are non-dominated and well spread.
pub(super) fn spread<'s>(
    market: &Market,
    goal: &Goal,
    plans: impl Iterator<Item = &'s Schedule>,
    count: usize,
) -> Vec<usize> {
    let values =
        |plan: &Schedule| goal.minimised(&market.objectives(plan.costs)).collect::<Vec<_>>();
    let (values, dimension) = (plans.map(values).collect::<Vec<_>>(), goal.optimised.len());
    let mut best = non_dominated(&values.concat(), dimension);
    best.sort_by(|&a, &b| values[a][0].total_cmp(&values[b][0]));
    if count == 1 || best.len() <= count {
        best.truncate(count);
        return best;
    }
    let front: Vec<f64> = best.iter().flat_map(|&plan| values[plan].iter().copied()).collect();
    spread_subset(&front, dimension, count).into_iter().map(|position| best[position]).collect()
}

impl<'a> Archive<'a> {
    pub fn new(market: &'a Market<'a>, task: &'a Task, start: Schedule) -> Self {
        let mut archive = Archive {
            market,
            goal: &task.goal,
            plans: Vec::new(),
            start: start.clone(),
            points: task.points.sample_size().min(1_000),
            moves_per_stop: FIRST_MOVES_PER_STOP,
            rng: seeded_rng(task.seed),
        };
        archive.offer(vec![start]);
        archive
    }

    fn aim(&self) -> Aim {
        Aim::new(self.market, self.goal, self.goal.optimised[0])
    }

    fn offer(&mut self, plans: Vec<Schedule>) {
        let aim = self.aim();
        let rank = |plan: &Schedule| aim.rank(plan.costs, plan.miss);
        for plan in plans {
            if aim.admits(&plan) {
                self.plans.push(plan);
            } else if rank(&plan) < rank(&self.start) {
                self.start = plan;
            }
        }
        let kept = spread(self.market, self.goal, self.plans.iter(), 3 * self.points + 10);
        let mut plans: Vec<_> = self.plans.drain(..).map(Some).collect();
        self.plans = kept.into_iter().filter_map(|position| plans[position].take()).collect();
    }

    /// A run for each objective alone, and then one for each point. Each round's are twice as long as the last's.
    pub fn round(&mut self, task: &Task) {
        let (ends, lanes) = (self.goal.optimised.len(), rayon::current_num_threads());
        let (runs, dismissed) = (ends + self.points, AtomicBool::new(false));
        let moves = self.moves_per_stop * (self.start.stops() as u64 + 10);
        for first in (0..runs).step_by(lanes).take_while(|_| !task.is_over()) {
            let plan_run = |run: usize| {
                let (aim, heat) =
                    if run < ends { (self.end(run), 1.0) } else { (self.between(), WARM) };
                (aim, heat, self.rng.random())
            };
            let batch: Vec<(Aim, f64, u64)> =
                (first..runs.min(first + lanes)).map(plan_run).collect();
            // The ends have no near plan to start from, and set the span of the front.
            let length = if first < ends { 4 } else { 1 };
            let part = task.share(
                ((length * lanes) as f64 / (runs - first + (length - 1) * ends) as f64).min(1.0),
            );
            let run = |(aim, heat, seed): (Aim, f64, u64)| {
                let rank = |plan: &&Schedule| aim.rank(plan.costs, plan.miss);
                let nearest =
                    self.plans.iter().reduce(|a, b| if rank(&b) < rank(&a) { b } else { a });
                let effort = Effort {
                    moves: moves * length as u64,
                    heat,
                    seed,
                    task: &part,
                    dismissed: &dismissed,
                };
                anneal(self.market, &aim, nearest.unwrap_or(&self.start), effort)
            };
            let found = batch.into_par_iter().map(run).collect();
            self.offer(found);
            task.report(self.plans.len().min(self.points));
        }
        self.moves_per_stop = MOST_MOVES_PER_STOP.min(2 * self.moves_per_stop);
    }

    /// The sum of the optimised objectives in these shares, each on the scale of its range so far.
    fn blend(&self, shares: impl Iterator<Item = f64>) -> Costs {
        let mut blend = [0.0; 3];
        for (&objective, share) in self.goal.optimised.iter().zip(shares) {
            let weights = self.market.weights_of(objective);
            let values =
                self.plans.iter().chain([&self.start]).map(|plan| weigh(weights, plan.costs));
            let range = values.clone().fold(0.0, f64::max) - values.fold(f64::INFINITY, f64::min);
            let scale = range.max(
                0.01 * self.start.costs.iter().sum::<f64>()
                    * weights.into_iter().fold(0.0, f64::max),
            );
            if scale > 0.0 {
                blend = std::array::from_fn(|cost| blend[cost] + share * weights[cost] / scale);
            }
        }
        let largest = blend.into_iter().fold(f64::MIN_POSITIVE, f64::max);
        blend.map(|weight| weight / largest)
    }

    fn end(&self, position: usize) -> Aim {
        let shares = (0..).map(|other| if other == position { 1.0 } else { TIE_BREAK });
        Aim { weights: self.blend(shares), ..self.aim() }
    }

    /// A random blend. Most often all objectives but one are also held to a point between two known
    /// plans, which reaches the hollows of the front.
    fn between(&mut self) -> Aim {
        let count = self.goal.optimised.len();
        let mut shares: Vec<f64> =
            (0..count).map(|_| -(1.0 - self.rng.random::<f64>()).ln()).collect();
        let mut aim = self.aim();
        if self.plans.len() > 1 && self.rng.random_bool(0.7) {
            let [one, other] =
                [(); 2].map(|()| self.plans[self.rng.random_range(0..self.plans.len())].costs);
            let (free, along) = (self.rng.random_range(0..count), self.rng.random::<f64>());
            for (position, &objective) in self.goal.optimised.iter().enumerate() {
                let weights = self.market.weights_of(objective);
                shares[position] = if position == free { 1.0 } else { 0.05 };
                let most = along * weigh(weights, one) + (1.0 - along) * weigh(weights, other);
                aim.limits
                    .extend((position != free).then_some((weights, most + LIMIT_SLACK * most)));
            }
        }
        Aim { weights: self.blend(shares.into_iter()), ..aim }
    }
}
