//! How a round's slots get their candidates.

use super::{Optimizer, State};
use crate::round::{Budget, Round};
use crate::space::Space;
use crate::stop::Pulse;
use crate::{Problem, invariant};

/// The changes that a known candidate gets. After them a small space is searched for a new point, and in any other
/// the candidate is evaluated anyway.
const NOVELTY_ATTEMPTS: usize = 8;

impl Optimizer {
    /// Begins a round, unless one is under way. `clock` is the share of a time limit that is gone.
    pub(crate) fn begin_round(&mut self, clock: Option<f64>) {
        if self.state.slot.is_some() {
            return;
        }
        self.state.slot = Some(0);
        self.budget = self.budget(clock);
        if self.state.tally.parents > 0 {
            self.solver.prepare(&mut self.state.round(&self.space, self.budget, None));
        }
    }

    pub(crate) fn slots(&self) -> usize {
        self.state.setup.parameters.population.max(self.state.setup.starts.len())
    }

    /// Whether the round has a slot to fill, and the budget allows it.
    #[inline]
    pub(crate) fn can_breed(&self) -> bool {
        let State { setup, tally, slot, is_exhausted, .. } = &self.state;
        let bred = tally.evaluations + self.waiting().len() as u64;
        slot.is_some_and(|slot| slot < self.slots())
            && !is_exhausted
            && setup.limits.evaluations.is_none_or(|limit| bred < limit)
    }

    /// Works on the next slot. It may be left out, or need more calls, so that no call is long.
    pub(crate) fn breed(&mut self, problem: Option<&dyn Problem>) {
        let Some(slot) = self.state.slot else { return };
        if self.is_seeking {
            self.seek(problem);
        } else if self.propose(slot, problem) {
            self.is_seeking = !self.make_new(problem);
        } else {
            self.state.slot = Some(slot + 1);
            return;
        }
        if !self.is_seeking {
            invariant!(
                self.space.check(&self.candidate).is_ok(),
                "a candidate is not in the space"
            );
            self.state.tally.population.push_candidate(&self.candidate);
            self.state.slot = Some(slot + 1);
        }
    }

    fn propose(&mut self, slot: usize, problem: Option<&dyn Problem>) -> bool {
        if self.state.tally.parents > 0 {
            let mut round = self.state.round(&self.space, self.budget, problem);
            return self.solver.propose(slot, &mut round, &mut self.candidate);
        }
        match self.state.setup.starts.get(slot) {
            Some(start) => self.candidate.copy_from_slice(start),
            None => self.space.sample(&mut self.candidate, &mut self.state.rng),
        }
        true
    }

    /// Repairs the candidate, and changes it while it is known. Returns whether it is to be evaluated.
    fn make_new(&mut self, problem: Option<&dyn Problem>) -> bool {
        let Optimizer { state: State { memory, rng, .. }, space, mutator, candidate, .. } = self;
        problem.inspect(|&problem| space.repair(problem, candidate, rng));
        let Some(memory) = memory else { return true };
        for _ in 0..NOVELTY_ATTEMPTS {
            if memory.insert(candidate) {
                return true;
            }
            mutator.change_one(space, candidate, rng);
            problem.inspect(|&problem| space.repair(problem, candidate, rng));
        }
        !memory.is_whole() || memory.insert(candidate)
    }

    /// Tries the next unseen point of a small space, which a repair may turn into a known one.
    fn seek(&mut self, problem: Option<&dyn Problem>) {
        let Optimizer {
            state: State { memory: Some(memory), rng, is_exhausted, .. },
            space,
            candidate,
            ..
        } = self
        else {
            return;
        };
        if memory.next_unseen(space, candidate) {
            problem.inspect(|&problem| space.repair(problem, candidate, rng));
            self.is_seeking = !memory.insert(candidate);
        } else {
            *is_exhausted = true;
        }
    }
}

impl State {
    fn round<'a>(
        &'a mut self,
        space: &'a Space,
        budget: Budget,
        problem: Option<&'a dyn Problem>,
    ) -> Round<'a> {
        let (members, parents) = (&self.tally.population, self.tally.parents);
        Round {
            members,
            parents,
            rng: &mut self.rng,
            space,
            budget,
            problem,
            pulse: Pulse::default(),
        }
    }
}
