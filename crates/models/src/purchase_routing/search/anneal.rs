//! The loop that accepts or undoes each change.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use moea_core::seeded_rng;
use rand::RngExt;

use super::draft::{Draft, Standing};
use super::mover::Mover;
use super::{Aim, Schedule};
use crate::purchase_routing::market::{Costs, Market, weigh};
use crate::task::Task;

/// The moves between looks at the clock, and between changes of temperature and penalties.
const STRETCH: u64 = 64;
/// With this many stops a move can be slow, so each is followed by a look at the clock.
const MANY_STOPS: usize = 2_000;
const STRETCHES_PER_RECOUNT: u64 = 64;

/// The last temperature, as a share of the usual first.
const COLDEST: f64 = 0.01;

/// Rounding orders to whole units leaves up to a unit over at each change. Paying for it would
/// drown the differences that matter, so until near the end this much last stock is refunded.
const REFUNDED_UNITS: f64 = 3.0;
const REFUND_ENDS: f64 = 0.93;

/// A limit's penalty grows or shrinks by this factor in each stretch, within a range around its first value.
const PENALTY_STEP: f64 = 1.03;
const PENALTY_RANGE: f64 = 1e4;

/// How long a run lasts. It cools over its moves or its task's time, whichever ends first.
#[derive(Clone, Copy)]
pub(in crate::purchase_routing) struct Effort<'a> {
    pub moves: u64,
    /// The first temperature, as a share of the usual. Less stays nearer to the start.
    pub heat: f64,
    pub seed: u64,
    pub task: &'a Task<'a>,
    /// Raised when the result is no longer needed.
    pub dismissed: &'a AtomicBool,
}

/// The best plan met on a walk from `start`, or `start` itself.
pub(in crate::purchase_routing) fn anneal(
    market: &Market,
    aim: &Aim,
    start: &Schedule,
    effort: Effort,
) -> Schedule {
    let (started, allowed) = (Instant::now(), effort.task.remaining());
    let mut draft = Draft::new(market, start);
    let mut standing = draft.standing();
    let mut best = aim.rank(standing.costs, standing.miss);
    let mut judge = Judge::new(market, aim, standing.costs);
    let mut mover =
        Mover::new(market, judge.weights(), start.stops_per_trip(), seeded_rng(effort.seed));
    let scales = temperatures(market, start);
    let is_over = || effort.task.is_over() || effort.dismissed.load(Ordering::Relaxed);
    let is_large = start.stops() >= MANY_STOPS;
    for stretch in 0.. {
        let by_time = allowed.map_or(0.0, |allowed| started.elapsed().div_duration_f64(allowed));
        let progress = by_time.max((stretch * STRETCH) as f64 / effort.moves as f64);
        if progress >= 1.0 || is_over() {
            break;
        }
        if stretch % STRETCHES_PER_RECOUNT == 0 {
            draft.recount();
            standing = draft.standing();
        }
        judge.adapt(standing.costs, progress);
        mover.steer(judge.weights());
        let heat = effort.heat * (COLDEST / effort.heat).powf(progress);
        let temperature = heat * weigh(judge.weights(), scales);
        for _ in (0..STRETCH).take_while(|_| !(is_large && is_over())) {
            let change = mover.change(&mut draft, aim.keeps_orders);
            let next = draft.standing();
            let tolerated = -temperature * mover.rng.random::<f64>().ln();
            let is_accepted = change.is_sound
                && next.miss <= standing.miss
                && (next.miss < standing.miss - market.slack
                    || judge.value(next) <= judge.value(standing) + tolerated);
            if !is_accepted {
                change.periods().for_each(|period| draft.undo(period));
                continue;
            }
            change.periods().for_each(|period| draft.keep(period));
            standing = next;
            let rank = aim.rank(standing.costs, standing.miss);
            if rank < best {
                best = rank;
                draft.remember();
            }
        }
    }
    let found = draft.remembered();
    let is_better = aim.rank(found.costs, found.miss) < aim.rank(start.costs, start.miss);
    if is_better { found } else { start.clone() }
}

/// For each cost, a worsening that the hottest search often accepts: a share of what a stop costs.
fn temperatures(market: &Market, start: &Schedule) -> Costs {
    let periods = market.instance.periods.iter().zip(&start.totals);
    let holding_all: f64 = periods.map(|(period, totals)| period.holding_cost * totals.good).sum();
    // Reshaping long routes takes several costly steps in a row.
    let of_transport = (0.2 * start.stops_per_trip()).clamp(0.25, 0.75);
    [0.004 * start.costs[0], of_transport * start.costs[1], 0.05 * holding_all]
        .map(|share| share / start.stops().max(1) as f64)
}

/// The value that the walk minimises: the aim's, with penalties for broken limits.
struct Judge<'a> {
    aim: &'a Aim,
    /// For each limit, the price of a unit over it, and that price at the start.
    penalties: Vec<(f64, f64)>,
    refund: f64,
}

impl<'a> Judge<'a> {
    fn new(market: &Market, aim: &'a Aim, costs: Costs) -> Self {
        let penalty = |&(weights, most): &(Costs, f64)| {
            let ratio = weigh(aim.weights, costs) / weigh(weights, costs).max(most);
            let penalty = if ratio.is_normal() { ratio.min(1.0) } else { 1.0 };
            (penalty, penalty)
        };
        let last_lots = market.lots.last().into_iter().flatten().filter(|lot| lot.most > 0.0);
        let refund = last_lots.map(|lot| lot.best_price()).reduce(f64::min).unwrap_or(0.0);
        Judge { aim, penalties: aim.limits.iter().map(penalty).collect(), refund }
    }

    /// Keeps the walk near the edge of each limit that binds.
    fn adapt(&mut self, costs: Costs, progress: f64) {
        for ((penalty, first), over) in self.penalties.iter_mut().zip(self.aim.overruns(costs)) {
            *penalty *= if over > 0.0 { PENALTY_STEP } else { PENALTY_STEP.recip() };
            *penalty = penalty.clamp(*first / PENALTY_RANGE, *first * PENALTY_RANGE);
        }
        if progress >= REFUND_ENDS {
            self.refund = 0.0;
        }
    }

    /// What each cost counts for at the edge of the limits.
    fn weights(&self) -> Costs {
        std::array::from_fn(|cost| {
            let limits = self.aim.limits.iter().zip(&self.penalties);
            let charged: f64 =
                limits.map(|((weights, _), (penalty, _))| penalty * weights[cost]).sum();
            self.aim.weights[cost] + charged
        })
    }

    fn value(&self, Standing { costs, last_stock, .. }: Standing) -> f64 {
        let overruns = self.aim.overruns(costs).zip(&self.penalties);
        let charged: f64 = overruns.map(|(over, (penalty, _))| over * penalty).sum();
        let refund = self.aim.weights[0] * self.refund * last_stock.clamp(0.0, REFUNDED_UNITS);
        weigh(self.aim.weights, costs) + charged - refund
    }
}
