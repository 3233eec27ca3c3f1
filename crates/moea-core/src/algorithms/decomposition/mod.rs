//! MOEA/D (Zhang and Li, 2007), with the limited replacement of Li and Zhang (2009). Each member is the best so far
//! for one direction. A generation's children are all made before any replaces a member, so they can be evaluated
//! together.

mod subproblems;

use rand::RngExt;

use self::subproblems::Subproblems;
use super::Solver;
use crate::directions::Normaliser;
use crate::operators::{Crosser, Mutator};
use crate::parameters::Decomposition::{self, BoundaryIntersection, Tchebycheff};
use crate::parameters::Duplicates;
use crate::population::Population;
use crate::round::Round;
use crate::space::{Space, index_below};
use crate::{Failure, Parameters, Stop, codec};

pub(super) struct Decomposed {
    subproblems: Subproblems,
    neighbour_rate: f64,
    replacements: usize,
    changes_copies: bool,
    crosser: Crosser,
    mutator: Mutator,
    normaliser: Normaliser,
    /// For each child of this round, whether it stays among its subproblem's neighbours.
    is_local: Vec<bool>,
    scaled: Vec<f64>,
    /// For each subproblem, the `rank` of the best member so far, and that member.
    holders: Vec<(u64, usize)>,
}

impl Decomposed {
    pub fn new(parameters: &Parameters, space: &Space, dimension: usize) -> Self {
        let (normaliser, is_local, scaled, holders) = Default::default();
        Decomposed {
            subproblems: Subproblems::new(parameters, dimension),
            neighbour_rate: parameters.neighbour_rate,
            replacements: parameters.replacements,
            changes_copies: parameters.duplicates == Duplicates::Mutate,
            crosser: Crosser::new(parameters),
            mutator: Mutator::new(parameters, space),
            normaliser,
            is_local,
            scaled,
            holders,
        }
    }

    fn scale(&mut self, members: &Population) {
        let is_usable =
            |&member: &usize| members.violations[member] == 0.0 && members.has_objectives(member);
        self.normaliser.update(members, &(0..members.len()).filter(is_usable).collect::<Vec<_>>());
        self.scaled.clone_from(&members.objectives);
        self.normaliser.apply(&mut self.scaled);
    }

    /// Offers each child to the subproblems of its scope, and lets the first few that want it take it.
    /// It is compiled apart for the usual kinds and dimensions, where that halves its time.
    #[inline(always)]
    fn offer_children(
        &mut self,
        round: &mut Round,
        kind: Decomposition,
        dimension: usize,
    ) -> Result<(), Stop> {
        let all: Vec<u32> = (0..self.subproblems.len() as u32).collect();
        self.holders.resize(all.len(), (u64::MAX, 0));
        for own in 0..all.len() {
            self.offer(round.members, own, own, kind, dimension);
        }
        let mut takers = vec![0; all.len()];
        for (slot, child) in (all.len()..round.members.len()).enumerate() {
            let is_local = self.is_local.get(slot) == Some(&true);
            let scope = if is_local { self.subproblems.neighbours_of(slot) } else { &all };
            let point = &self.scaled[child * dimension..][..dimension];
            let count = self.subproblems.sift(kind, scope, point, &mut takers);
            // A random start, so that no subproblem is always served first.
            let start = index_below(scope.len(), round.rng);
            let first = takers[..count].partition_point(|&place| place <= start);
            takers[..count].iter_mut().for_each(|place| *place = scope[*place] as usize);
            round.check_in(scope.len())?;
            let mut left = self.replacements;
            for turn in (first..count).chain(0..first) {
                left -=
                    usize::from(self.offer(round.members, child, takers[turn], kind, dimension));
                if left == 0 {
                    break;
                }
            }
        }
        Ok(())
    }

    /// Gives the subproblem to the member if it is as good as the holder, and returns whether it is.
    #[inline(always)]
    fn offer(
        &mut self,
        members: &Population,
        member: usize,
        subproblem: usize,
        kind: Decomposition,
        dimension: usize,
    ) -> bool {
        let (violation, point) = (members.violations[member], &self.scaled[member * dimension..]);
        let value = self.subproblems.value(kind, subproblem, &point[..dimension]);
        let score = rank(violation, value);
        let is_taken = score <= self.holders[subproblem].0;
        if is_taken {
            self.holders[subproblem] = (score, member);
            // A point of any value can beat an infeasible one.
            let bar = if violation > 0.0 { f64::INFINITY } else { value };
            self.subproblems.set_bar(subproblem, bar);
        }
        is_taken
    }
}

/// Orders feasible points by their value, and after them the others by their violation. Neither is negative.
#[inline(always)]
fn rank(violation: f64, value: f64) -> u64 {
    if violation > 0.0 { 1 << 63 | violation.to_bits() } else { value.abs().to_bits() }
}

impl Solver for Decomposed {
    fn prepare(&mut self, _round: &mut Round) {
        self.is_local.clear();
    }

    fn propose(&mut self, slot: usize, round: &mut Round, child: &mut [f64]) -> bool {
        let Round { members, parents, space, ref mut rng, .. } = *round;
        let is_local = rng.random::<f64>() < self.neighbour_rate;
        self.is_local.push(is_local);
        let mate = match self.subproblems.neighbours_of(slot) {
            [_, others @ ..] if is_local => others[index_below(others.len(), rng)] as usize,
            _ => index_below(parents, rng),
        };
        child.copy_from_slice(members.genes_of(slot));
        self.crosser.cross_with(space, child, members.genes_of(mate), rng);
        self.mutator.mutate(space, child, rng);
        if self.changes_copies
            && [slot, mate].iter().any(|&parent| members.genes_of(parent) == child)
        {
            self.mutator.change_one(space, child, rng);
        }
        true
    }

    fn weigh(&mut self, round: &mut Round) -> Result<(), Stop> {
        let (members, count) = (round.members, self.subproblems.len());
        self.holders.clear();
        // A first population that is cut short ends the run.
        if members.len() < count {
            return Ok(());
        }
        self.subproblems.find_neighbours(&mut round.pulse)?;
        self.scale(members);
        let kind = self.subproblems.kind;
        match (kind, members.dimension) {
            (Tchebycheff, 2) => self.offer_children(round, Tchebycheff, 2),
            (Tchebycheff, 3) => self.offer_children(round, Tchebycheff, 3),
            (BoundaryIntersection, 4) => self.offer_children(round, BoundaryIntersection, 4),
            (BoundaryIntersection, 5) => self.offer_children(round, BoundaryIntersection, 5),
            (_, dimension) => self.offer_children(round, kind, dimension),
        }
    }

    fn accept(&mut self, population: &mut Population, _first: usize) -> bool {
        for (subproblem, &(_, member)) in self.holders.iter().enumerate() {
            if member != subproblem {
                population.overwrite(subproblem, member);
            }
        }
        population.truncate(self.subproblems.len());
        true
    }

    fn save(&self) -> Vec<u8> {
        codec::encode(&(&self.normaliser, &self.is_local, &self.subproblems.neighbours))
    }

    fn restore(&mut self, saved: &[u8]) -> Result<(), Failure> {
        (self.normaliser, self.is_local, self.subproblems.neighbours) = codec::decode(saved)?;
        Ok(())
    }
}
