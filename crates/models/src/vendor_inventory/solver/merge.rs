//! The complete front, by listing each link's policies and merging the lists while dropping what is dominated.

use std::rc::Rc;

use super::dominance::undominated;
use super::{Context, Grain, keeps, rounded};
use crate::task::Task;
use crate::vendor_inventory::choice::{Choice, Pick, Resources, Values, add, capacity};
use crate::vendor_inventory::instance::Retailer;
use crate::vendor_inventory::service::Level;

/// The most plans in any one list.
const MAX_LIST: usize = 200_000;
/// The sums that are gathered between two filterings.
const BATCH: usize = 1 << 18;
/// Gathering them does not look at the clock, so a batch has at most this many for each second left.
const SUMS_PER_SECOND: f64 = 1e6;

/// How a partial plan was put together.
enum Trail<'a> {
    Empty,
    Policy(Pick<'a>),
    Level(&'a Level),
    Both(Rc<Trail<'a>>, Rc<Trail<'a>>),
}

#[derive(Clone, Copy)]
struct Totals {
    values: Values,
    used: Resources,
}

type List<'a> = Vec<(Totals, Rc<Trail<'a>>)>;

struct Merger<'c, 'a> {
    context: &'c Context<'a>,
    slice: &'c Task<'c>,
    /// The objectives that are optimised or limited.
    relevant: Vec<usize>,
    /// The sums that may still be tried.
    allowance: usize,
}

/// The whole front within the limits, or `None` if that takes more than `allowance` sums or the time runs out.
pub(super) fn complete_front<'a>(
    context: &Context<'a>,
    allowance: usize,
    slice: &Task,
) -> Option<Vec<Choice<'a>>> {
    let optimised = &context.task.goal.optimised;
    let relevant: Vec<usize> = (0..6)
        .filter(|index| optimised.contains(index) || context.limits[*index].is_finite())
        .collect();
    let levels = &context.catalogue.levels;
    // The levels change the links' costs only through `vendor_cost`, where the highest is best unless its own cost counts.
    let (coupled, costed) = (relevant.contains(&0), relevant.contains(&2));
    let cases = if coupled && costed {
        levels.iter().try_fold(1usize, |count, levels| count.checked_mul(levels.len()))?
    } else {
        1
    };
    if cases.checked_mul(context.catalogue.policy_count())? > allowance {
        return None;
    }
    let mut merger = Merger { context, slice, relevant, allowance };
    let mut front: List = Vec::new();
    for mut case in 0..cases {
        let open = levels.iter().map(|levels| match (coupled, costed) {
            (false, _) => &levels[..],
            (true, false) => &levels[levels.len() - 1..],
            (true, true) => {
                let level = case % levels.len();
                case /= levels.len();
                &levels[level..=level]
            }
        });
        front.extend(
            merger
                .plans(&open.collect::<Vec<_>>())?
                .into_iter()
                .filter(|(totals, _)| keeps(&totals.values, &context.limits)),
        );
        front = thin(front, optimised, [false; 2], slice)?;
        if front.len() > MAX_LIST {
            return None;
        }
    }
    let choice = |(_, trail): &(Totals, Rc<Trail<'a>>)| {
        let (mut picks, mut levels, mut pending) = (Vec::new(), Vec::new(), vec![&**trail]);
        while let Some(trail) = pending.pop() {
            match trail {
                Trail::Empty => {}
                Trail::Policy(pick) => picks.push(*pick),
                Trail::Level(level) => levels.push(*level),
                Trail::Both(earlier, later) => pending.extend([&**later, &**earlier]),
            }
        }
        Choice::new(context.instance, picks, levels)
    };
    Some(front.iter().map(choice).collect())
}

/// Keeps the entries that no other matches or beats in these objectives and in the resources that are `scarce`.
/// `None` if the time runs out.
fn thin<T>(
    entries: Vec<(Totals, T)>,
    objectives: &[usize],
    scarce: [bool; 2],
    slice: &Task,
) -> Option<Vec<(Totals, T)>> {
    let resources: Vec<usize> = (0..2).filter(|&index| scarce[index]).collect();
    let mut keys = Vec::new();
    for (totals, _) in &entries {
        keys.extend(
            objectives
                .iter()
                .map(|&index| rounded(totals.values[index]))
                .chain(resources.iter().map(|&index| totals.used[index])),
        );
    }
    let mut kept =
        undominated(&keys, objectives.len() + resources.len(), slice)?.into_iter().peekable();
    let entries =
        entries.into_iter().enumerate().filter(|(index, _)| kept.next_if_eq(index).is_some());
    Some(entries.map(|(_, entry)| entry).collect())
}

fn nothing<'a>() -> List<'a> {
    vec![(Totals { values: [0.0; 6], used: [0.0; 2] }, Rc::new(Trail::Empty))]
}

impl<'a> Merger<'_, 'a> {
    /// The undominated plans with these levels open to each product.
    fn plans(&mut self, levels: &[&'a [Level]]) -> Option<List<'a>> {
        let mut plans = nothing();
        for retailer in &self.context.instance.retailers {
            let own = self.retailer(retailer, levels)?;
            plans = self.join(&plans, &own, [f64::INFINITY; 2], [false; 2])?;
        }
        for open in levels {
            let entry = |level: &'a Level| {
                (Totals { values: level.values(0.0), used: [0.0; 2] }, Rc::new(Trail::Level(level)))
            };
            plans = self.join(
                &plans,
                &open.iter().map(entry).collect(),
                [f64::INFINITY; 2],
                [false; 2],
            )?;
        }
        Some(plans)
    }

    fn retailer(&mut self, retailer: &Retailer, levels: &[&[Level]]) -> Option<List<'a>> {
        let (context, capacity) = (self.context, capacity(retailer));
        if !context.has_time_for(retailer) {
            return None;
        }
        let limited = [retailer.storage.is_finite(), retailer.budget.is_finite()];
        let mut lists: Vec<List> = Vec::new();
        for link in retailer.links.clone() {
            let loss = levels[context.instance.links[link].product][0].loss;
            let policies = context.catalogue.policies(link, Grain::Fine);
            let entries = policies
                .map(|pick| (Totals { values: pick.values(loss), used: pick.resources() }, pick));
            let kept = self.sift(entries, capacity, limited)?;
            lists.push(
                kept.into_iter()
                    .map(|(totals, pick)| (totals, Rc::new(Trail::Policy(pick))))
                    .collect(),
            );
        }
        // A resource counts only if the links together can overdraw it.
        let most = |list: &List, index: usize| {
            list.iter().map(|(totals, _)| totals.used[index]).fold(0.0, f64::max)
        };
        let scarce = [0, 1]
            .map(|index| lists.iter().map(|list| most(list, index)).sum::<f64>() > capacity[index]);
        let mut merged = nothing();
        let count = lists.len();
        for (position, list) in lists.into_iter().enumerate() {
            let list = thin(list, &self.relevant, scarce, self.slice)?;
            merged = self.join(
                &merged,
                &list,
                capacity,
                if position + 1 < count { scarce } else { [false; 2] },
            )?;
        }
        Some(merged)
    }

    /// The undominated sums of an entry of each list.
    fn join(
        &mut self,
        earlier: &List<'a>,
        later: &List<'a>,
        capacity: Resources,
        scarce: [bool; 2],
    ) -> Option<List<'a>> {
        if earlier.len() * later.len() > self.allowance {
            return None;
        }
        let sums = earlier.iter().flat_map(|(a, first)| {
            later.iter().map(move |(b, second)| {
                (
                    Totals { values: add(a.values, b.values), used: add(a.used, b.used) },
                    (first, second),
                )
            })
        });
        let kept = self.sift(sums, capacity, scarce)?;
        Some(
            kept.into_iter()
                .map(|(totals, (first, second))| {
                    (totals, Rc::new(Trail::Both(first.clone(), second.clone())))
                })
                .collect(),
        )
    }

    /// The undominated entries among those that fit, a batch at a time.
    fn sift<T>(
        &mut self,
        entries: impl Iterator<Item = (Totals, T)>,
        capacity: Resources,
        scarce: [bool; 2],
    ) -> Option<Vec<(Totals, T)>> {
        let (mut entries, mut kept) = (entries.peekable(), Vec::new());
        while entries.peek().is_some() {
            let mut tried = 0;
            let batch = self.slice.remaining().map_or(BATCH, |left| {
                ((SUMS_PER_SECOND * left.as_secs_f64()) as usize).clamp(1, BATCH)
            });
            kept.extend(
                entries
                    .by_ref()
                    .take(batch)
                    .inspect(|_| tried += 1)
                    .filter(|(totals, _)| keeps(&totals.used, &capacity)),
            );
            self.allowance = self.allowance.checked_sub(tried)?;
            if self.slice.is_over() {
                return None;
            }
            kept = thin(kept, &self.relevant, scarce, self.slice)?;
            if kept.len() > MAX_LIST {
                return None;
            }
        }
        Some(kept)
    }
}
