//! Mixes the tours of several good plans, and sets their quantities exactly.

use std::collections::BTreeMap;
use std::ops::Range;

use moea_exact::Solver;

use crate::purchase_routing::formulation::{Carriage, Formulation, Tour};
use crate::purchase_routing::market::Market;
use crate::purchase_routing::search::Schedule;
use crate::task::Task;

/// A window of periods grows until its plan has this many stops.
const WINDOW_STOPS: usize = 60;

/// A period with more stops than this is too much for the solver.
const MOST_STOPS: usize = 150;

const MOST_NODES: usize = 500;

/// The periods from `first` on that are solved together, unless the first is too large.
pub(super) fn window(best: &Schedule, first: usize) -> Option<Range<usize>> {
    let stops =
        |period: usize| best.periods[period].iter().map(|trip| trip.pickups.len()).sum::<usize>();
    let (mut end, mut sum) = (first + 1, stops(first));
    while end < best.periods.len() && sum + stops(end) <= WINDOW_STOPS {
        sum += stops(end);
        end += 1;
    }
    (sum <= MOST_STOPS).then_some(first..end)
}

/// The best plan found that differs from `best` only within the window, and there drives
/// tours of `best` or of the others, or straight to one of their suppliers.
pub(super) fn recombine(
    market: &Market,
    best: &Schedule,
    others: &[Schedule],
    window: Range<usize>,
    task: &Task,
) -> Option<Schedule> {
    let carriage = |period: usize| match window.contains(&period) {
        true => Carriage::Tours(tours(market, others.iter().chain([best]), period)),
        false => Carriage::Settled(best),
    };
    let carriages: Vec<Carriage> = (0..best.periods.len()).map(carriage).collect();
    let formulation = Formulation::new(market, &carriages).ok()?;
    let mut solver = Solver::new(&formulation.milp, task.goal.optimised[0]);
    for (objective, most) in super::limited(&task.goal) {
        solver.add_limit(&formulation.milp, objective, most);
    }
    solver.set_start(&formulation.values(best)?);
    solver.set_node_limit(MOST_NODES);
    task.confine(&mut solver);
    Some(formulation.schedule(&solver.solve().values?))
}

/// For each set of suppliers that some plan visits together, the cheapest order.
fn tours<'a>(
    market: &Market,
    plans: impl Iterator<Item = &'a Schedule>,
    period: usize,
) -> Vec<Tour> {
    let cost = |tour: &Tour| market.instance.travel.tour_cost(tour.iter().copied());
    let mut by_set = BTreeMap::<Vec<usize>, Tour>::new();
    for trip in plans.flat_map(|plan| &plan.periods[period]) {
        for tour in trip.stops().map(|stop| vec![stop]).chain([trip.stops().collect()]) {
            let mut set = tour.clone();
            set.sort_unstable();
            let known = by_set.entry(set).or_insert_with(|| tour.clone());
            if cost(&tour) < cost(known) {
                *known = tour;
            }
        }
    }
    by_set.into_values().collect()
}
