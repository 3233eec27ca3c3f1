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

    /// Offers each child to the subproblems of its scope in turn, until enough have taken it.
    /// It is compiled apart for the usual kinds and dimensions, where that halves its time.
    #[inline(always)]
    fn offer_children(
        &mut self,
        round: &mut Round,
        kind: Decomposition,
        dimension: usize,
    ) -> Result<(), Stop> {
        let all: Vec<u32> = (0..self.holders.len() as u32).collect();
        let (subproblems, holders) = (&self.subproblems, &mut self.holders[..]);
        for (slot, child) in (all.len()..round.members.len()).enumerate() {
            let is_local = self.is_local.get(slot) == Some(&true);
            let scope = if is_local { subproblems.neighbours_of(slot) } else { &all };
            let point = &self.scaled[child * dimension..][..dimension];
            let (violation, mut left) = (round.members.violations[child], self.replacements);
            // A random start, so that no subproblem is always served first.
            let mut place = index_below(scope.len(), round.rng);
            for _ in 0..scope.len() {
                place = if place + 1 == scope.len() { 0 } else { place + 1 };
                let subproblem = scope[place] as usize;
                // An infeasible holder's rank reads as a negative value.
                let rival = f64::from_bits(holders[subproblem].0);
                if kind == BoundaryIntersection
                    && rival > 0.0
                    && subproblems.loses_boundary_intersection(subproblem, point, rival)
                {
                    continue;
                }
                let score = rank(violation, subproblems.value(kind, subproblem, point));
                if score <= holders[subproblem].0 {
                    holders[subproblem] = (score, child);
                    left -= 1;
                    if left == 0 {
                        break;
                    }
                }
            }
            round.check_in(scope.len())?;
        }
        Ok(())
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
        for (member, point) in self.scaled.chunks_exact(members.dimension).take(count).enumerate() {
            let value = self.subproblems.value(kind, member, point);
            self.holders.push((rank(members.violations[member], value), member));
        }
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
