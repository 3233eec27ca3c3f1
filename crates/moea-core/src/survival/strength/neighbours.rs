//! Each point's sorted list of distances to the others, as points are removed.
//! Only the start of a list is worked out, and more of it when a comparison gets that far.

use std::cmp::Ordering;

use super::cloud::Cloud;
use super::kd_tree::{KdTree, Visitor};
use crate::Stop;
use crate::stop::Pulse;

/// The usual tie is that of two mutual neighbours, which their second distances settle. One more outlasts a removal.
const FIRST_LENGTH: usize = 3;
/// A tie that goes past the first distances is likely one of a grid, which goes far.
const GROWTH: usize = 4;
/// The entries that are kept beyond each point's first few: 64 MiB of them.
const MOST_LISTED: usize = 1 << 22;

/// The bits of a squared distance, which sort as it does, and the neighbour.
type Entry = (u64, u32);

#[derive(Default)]
pub(super) struct Neighbours {
    tree: KdTree,
    removed: Vec<bool>,
    entries: Vec<Entry>,
    /// Where each point's list lies in `entries`. It may name points that were removed since.
    lists: Vec<std::ops::Range<usize>>,
}

impl Neighbours {
    /// Takes the first `count` points of the cloud.
    pub fn load(&mut self, cloud: &Cloud, count: usize) {
        self.tree.build(cloud, count);
        self.removed.clear();
        self.removed.resize(count, false);
        self.forget_lists();
    }

    /// The number of points left.
    pub fn len(&self) -> usize {
        self.tree.len()
    }

    pub fn holds(&self, place: usize) -> bool {
        !self.removed[place]
    }

    pub fn remove(&mut self, place: usize) {
        self.removed[place] = true;
        self.tree.remove(place);
    }

    /// The bits of the distance to the nearest other point, which must exist.
    pub fn nearest(&mut self, place: usize, pulse: &mut Pulse) -> Result<u64, Stop> {
        loop {
            if let Some(distance) = self.known(place).next() {
                return Ok(distance);
            }
            self.make_room();
            self.list(place, FIRST_LENGTH, pulse)?;
        }
    }

    /// Compares two points' whole lists lexicographically.
    pub fn compare(&mut self, a: usize, b: usize, pulse: &mut Pulse) -> Result<Ordering, Stop> {
        self.make_room();
        loop {
            let mut tied = 0;
            let orders = self.known(a).zip(self.known(b)).map(|(a, b)| a.cmp(&b));
            let order = orders.inspect(|_| tied += 1).find(|order| order.is_ne());
            pulse.spend(tied)?;
            if order.is_some() || tied == self.len() - 1 {
                return Ok(order.unwrap_or(Ordering::Equal));
            }
            let shorter = if self.known(a).nth(tied).is_none() { a } else { b };
            self.list(shorter, FIRST_LENGTH.max(GROWTH * tied), pulse)?;
        }
    }

    fn known(&self, place: usize) -> impl Iterator<Item = u64> + use<'_> {
        let list = self.entries[self.lists[place].clone()].iter();
        list.filter(|&&(_, other)| self.holds(other as usize)).map(|&(distance, _)| distance)
    }

    /// Works out the first `length` entries of a list, or all that it has.
    fn list(&mut self, place: usize, length: usize, pulse: &mut Pulse) -> Result<(), Stop> {
        let (start, own) = (self.entries.len(), place as u32);
        let mut nearest =
            Nearest { own, length, start, bound: u64::MAX, entries: &mut self.entries };
        let work = self.tree.search(place, &mut nearest);
        self.entries[start..].sort_unstable_by_key(|&(distance, _)| distance);
        self.entries.truncate(start + length);
        self.lists[place] = start..self.entries.len();
        pulse.spend(work)
    }

    fn make_room(&mut self) {
        if self.entries.len() > MOST_LISTED + FIRST_LENGTH * self.lists.len() {
            self.forget_lists();
        }
    }

    fn forget_lists(&mut self) {
        self.entries.clear();
        self.lists.clear();
        self.lists.resize(self.removed.len(), 0..0);
    }
}

/// Gathers, from `start` on, entries among which are the `length` nearest.
struct Nearest<'a> {
    own: u32,
    length: usize,
    start: usize,
    /// No entry from this distance on is needed.
    bound: u64,
    entries: &'a mut Vec<Entry>,
}

impl Visitor for Nearest<'_> {
    #[inline]
    fn enters(&mut self, least: f64, _most: f64, _count: usize) -> bool {
        least.to_bits() < self.bound
    }

    #[inline]
    fn take(&mut self, distances: &[f64], places: &[u32]) {
        let entries =
            distances.iter().map(|distance| distance.to_bits()).zip(places.iter().copied());
        let (bound, own) = (self.bound, self.own);
        self.entries.extend(entries.filter(|&(distance, place)| distance < bound && place != own));
        let found = &mut self.entries[self.start..];
        // Selecting only once there is a surplus keeps the work linear for long lists.
        if found.len() > self.length + self.length / 2 {
            self.bound = found.select_nth_unstable_by_key(self.length - 1, |entry| entry.0).1.0;
            self.entries.truncate(self.start + self.length);
        }
    }
}
