//! One retailer's best policies within its store and budget: a multiple-choice knapsack with two limits,
//! solved by branch and bound on the Lagrangian relaxation of those limits.

use super::dot;
use super::menu::{Menu, Offer};
use super::mixture::Mixture;
use crate::vendor_inventory::choice::{Pick, Resources, add};

/// The most times that one node tries new prices.
const PRICINGS: usize = 40;

/// A lower bound, and the prices of space and money that prove it.
#[derive(Clone, Copy)]
pub(super) struct Priced {
    pub bound: f64,
    pub prices: Resources,
}

/// What the search found.
pub(super) struct Packing<'a> {
    /// A policy for each menu, if any were found that fit.
    pub picks: Option<Vec<Pick<'a>>>,
    /// No policies that fit cost less. Infinite if none fit.
    pub bound: f64,
    /// The bound before any branching.
    pub root: Priced,
}

struct Search<'a> {
    capacity: Resources,
    tolerance: f64,
    best: Option<Vec<Offer<'a>>>,
    /// The cost of `best`, or until there is one a cost that nothing reaches.
    cost: f64,
    penalty: f64,
}

fn totals(offers: &[Offer]) -> (f64, Resources) {
    offers.iter().fold((0.0, [0.0; 2]), |(cost, used), offer| {
        (cost + offer.cost, add(used, offer.pick.resources()))
    })
}

/// Searches until the best policies are known within `tolerance`, or `goes_on` refuses a number of nodes.
pub(super) fn pack<'a>(
    menus: Vec<Menu<'a>>,
    capacity: Resources,
    tolerance: f64,
    goes_on: impl Fn(usize) -> bool,
) -> Packing<'a> {
    let free: Vec<Offer> = menus.iter().map(|menu| menu.cheapest([0.0; 2])).collect();
    let mut root = Priced { bound: totals(&free).0, prices: [0.0; 2] };
    let mut search = Search { capacity, tolerance, best: None, cost: f64::INFINITY, penalty: 0.0 };
    if search.consider(&free) {
        return search.finish(root.bound, root);
    }
    let ceiling: f64 = menus.iter().map(Menu::ceiling).sum();
    let span = ceiling - root.bound + 1e-6 * ceiling.abs() + tolerance;
    let span = if span > 0.0 { span } else { 1.0 };
    (search.cost, search.penalty) = (ceiling + 2.0 * span, 1e4 * span);

    let mut open = vec![(menus, root)];
    let mut nodes = 0;
    while (nodes == 0 || goes_on(nodes))
        && let Some((mut menus, mut priced)) = open.pop()
    {
        if priced.bound >= search.cutoff() {
            nodes += 1;
            continue;
        }
        let mixture = search.relax(&menus, &mut priced);
        if nodes == 0 {
            root = priced;
        }
        nodes += 1;
        if priced.bound < search.cutoff() {
            mixture.blend().for_each(|(offers, _)| search.improve(&menus, offers.clone()));
        }
        let margin = search.cutoff() - priced.bound;
        if margin <= 0.0 {
            continue;
        }
        menus.iter_mut().for_each(|menu| menu.narrow(priced.prices, margin));
        // Both limits count a little even at a price of zero, so that tied policies are still told apart.
        let prices =
            [0, 1].map(|index| priced.prices[index] + 1e-12 * span / capacity[index].max(1e-100));
        match most_undecided(&menus, &mixture, prices) {
            Some((link, near, far)) => {
                open.extend(menus[link].split(near, far, prices).map(|part| {
                    let others = menus.iter().enumerate();
                    (
                        others
                            .map(|(index, menu)| if index == link { &part } else { menu })
                            .cloned()
                            .collect(),
                        priced,
                    )
                }))
            }
            None => {
                _ = search
                    .consider(&menus.iter().map(|menu| menu.cheapest([0.0; 2])).collect::<Vec<_>>())
            }
        }
    }
    let closed =
        if search.best.is_some() || !open.is_empty() { search.cutoff() } else { f64::INFINITY };
    let bound = open.iter().map(|(_, priced)| priced.bound).fold(closed, f64::min);
    search.finish(bound.max(root.bound), root)
}

/// The link with more than one policy on which the blend's plans differ most, with its two policies.
fn most_undecided<'a>(
    menus: &[Menu],
    mixture: &Mixture<Vec<Offer<'a>>>,
    prices: Resources,
) -> Option<(usize, Pick<'a>, Pick<'a>)> {
    let (heaviest, _) = mixture.blend().max_by(|a, b| a.1.total_cmp(&b.1))?;
    let open = (0..menus.len()).filter(|&link| menus[link].len() > 1);
    let pairs = open.flat_map(|link| {
        mixture.blend().map(move |(other, _)| (link, heaviest[link].pick, other[link].pick))
    });
    let distance = |&(_, near, far): &(usize, Pick, Pick)| {
        dot(&prices, &[0, 1].map(|index| (near.resources()[index] - far.resources()[index]).abs()))
    };
    pairs.max_by(|a, b| distance(a).total_cmp(&distance(b)))
}

impl<'a> Search<'a> {
    /// What cannot cost less than this is not worth searching.
    fn cutoff(&self) -> f64 {
        self.cost - self.tolerance
    }

    /// Keeps the policies if they are the best yet, and returns whether they fit.
    fn consider(&mut self, offers: &[Offer<'a>]) -> bool {
        let (cost, used) = totals(offers);
        let fits = used[0] <= self.capacity[0] && used[1] <= self.capacity[1];
        if fits && cost < self.cost {
            (self.best, self.cost) = (Some(offers.to_vec()), cost);
        }
        fits
    }

    /// Replaces `priced` by the best bound that prices give, starting from its own.
    fn relax(&mut self, menus: &[Menu<'a>], priced: &mut Priced) -> Mixture<Vec<Offer<'a>>> {
        let mut mixture = Mixture::new(&self.capacity, self.penalty);
        let mut prices = priced.prices;
        priced.bound = f64::NEG_INFINITY;
        for _ in 0..PRICINGS {
            let offers: Vec<Offer> = menus.iter().map(|menu| menu.cheapest(prices)).collect();
            self.consider(&offers);
            let (cost, used) = totals(&offers);
            let bound =
                cost + dot(&prices, &[0, 1].map(|index| used[index] - self.capacity[index]));
            if bound > priced.bound {
                *priced = Priced { bound, prices };
            }
            let changed = mixture.offer(offers, cost, &used);
            if !changed
                || priced.bound >= self.cutoff()
                || mixture.cost() - priced.bound <= self.tolerance / 4.0
            {
                break;
            }
            prices.iter_mut().zip(mixture.prices()).for_each(|(price, new)| *price = new);
        }
        mixture
    }

    /// Lets each link in turn take the best policy in the room that the others leave.
    fn improve(&mut self, menus: &[Menu<'a>], mut offers: Vec<Offer<'a>>) {
        let mut used = totals(&offers).1;
        for (menu, offer) in menus.iter().zip(&mut offers) {
            let own = offer.pick.resources();
            let others = [0, 1].map(|index| used[index] - own[index]);
            let room = [0, 1].map(|index| self.capacity[index] - others[index]);
            let fits = own[0] <= room[0] && own[1] <= room[1];
            if let Some(better) =
                menu.cheapest_within(room).filter(|other| !fits || other.cost < offer.cost)
            {
                *offer = better;
                used = add(others, better.pick.resources());
            }
        }
        self.consider(&offers);
    }

    fn finish(self, bound: f64, root: Priced) -> Packing<'a> {
        Packing {
            picks: self.best.map(|offers| offers.iter().map(|offer| offer.pick).collect()),
            bound,
            root,
        }
    }
}
