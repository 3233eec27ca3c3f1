//! The state of a run, and the steps that advance it: breed, record, and end the round. Ask and tell is those steps
//! a round at a time, and the runner takes them in smaller pieces, with an eye on the clock.

mod archive;
mod ask_tell;
mod breeding;
mod handling;
mod memory;
mod outcome;
mod saving;
mod scoring;
mod setup;
mod tally;
mod thinning;

use std::collections::BTreeMap;
use std::ops::Range;

pub use outcome::{Outcome, Progress, Solution};
pub(crate) use scoring::{score, total_violation};
use serde::{Deserialize, Serialize};
pub(crate) use setup::{Limits, Setup, Shape};
pub(crate) use tally::{Report, Tally};

use self::handling::Handling;
use self::memory::Memory;
use crate::algorithms::{Solver, solver, warning};
use crate::operators::Mutator;
use crate::parts::Parts;
use crate::round::{Budget, Round};
use crate::space::Space;
use crate::stop::Pulse;
use crate::{Error, Rng, Stop, Trial, seeded_rng};

/// With no budget to measure against, half of it counts as spent after this many generations.
const HALF_LIFE: f64 = 100.0;

/// A run whose loop is yours: [`ask`](Self::ask) for candidates, evaluate them in any way, and [`tell`](Self::tell)
/// the results. [`Runner::optimizer`](crate::Runner::optimizer) makes one.
///
/// It can be saved at any time, as bytes or through serde, and a resumed run equals one that ran through.
pub struct Optimizer {
    state: State,
    space: Space,
    solver: Box<dyn Solver>,
    /// Changes a candidate that was evaluated before.
    mutator: Mutator,
    candidate: Vec<f64>,
    /// Whether the next slot waits for a point of a small space that is still new.
    is_seeking: bool,
    /// As it stood when the round began.
    budget: Budget,
}

/// All that is saved, besides what the solver remembers.
#[derive(Serialize, Deserialize)]
struct State {
    setup: Setup,
    /// Whether the variation is the user's own, and whether the survival is.
    own_parts: [bool; 2],
    rng: Rng,
    tally: Tally,
    memory: Option<Memory>,
    handling: Handling,
    /// The next slot to fill, or `None` between rounds.
    slot: Option<usize>,
    is_exhausted: bool,
    /// The trials that were told before their turn.
    early: BTreeMap<u64, Trial>,
    stop: Option<Stop>,
}

impl Optimizer {
    pub(crate) fn new(setup: Setup, shape: Shape, parts: Parts) -> Result<Self, Error> {
        let (space, own_parts) = (setup.check(&shape)?, parts.replaced());
        let warning = warning(&setup.parameters, shape.senses.len()).filter(|_| !own_parts[1]);
        let state = State {
            own_parts,
            rng: seeded_rng(setup.seed),
            tally: Tally::new(&setup, shape, warning.into_iter().collect()),
            memory: Memory::new(&setup.parameters, &space),
            setup,
            handling: Handling::default(),
            slot: None,
            is_exhausted: false,
            early: BTreeMap::new(),
            stop: None,
        };
        Optimizer::assemble(state, space, parts)
    }

    fn assemble(state: State, space: Space, parts: Parts) -> Result<Self, Error> {
        let parameters = &state.setup.parameters;
        Ok(Optimizer {
            solver: solver(parameters, &space, state.tally.shape.senses.len(), parts)?,
            mutator: Mutator::new(parameters, &space),
            candidate: vec![0.0; space.genes.len()],
            is_seeking: false,
            budget: Budget::default(),
            state,
            space,
        })
    }

    /// Why the run has ended, if it has.
    pub fn stop(&self) -> Option<Stop> {
        self.state.stop
    }

    /// The number of evaluations that have been told.
    pub fn evaluations(&self) -> u64 {
        self.state.tally.evaluations + self.state.early.len() as u64
    }

    /// Ends the run, if there is a reason.
    pub(crate) fn end(&mut self, stop: Option<Stop>) {
        self.state.stop = self.state.stop.or(stop);
    }

    pub(crate) fn tally(&self) -> &Tally {
        &self.state.tally
    }

    /// The members that await their evaluation, in order.
    pub(crate) fn waiting(&self) -> Range<usize> {
        self.state.tally.recorded..self.state.tally.population.len()
    }

    /// Takes in the evaluation of the first member that waits.
    #[inline]
    pub(crate) fn record(&mut self, report: Report) {
        let tally = &mut self.state.tally;
        tally.record(tally.recorded, report);
        tally.recorded += 1;
        if self.failures_left() == 0 {
            self.state.stop = Some(Stop::Failures);
        }
    }

    #[inline]
    pub(crate) fn failures_left(&self) -> u64 {
        self.state
            .setup
            .limits
            .failures
            .unwrap_or(u64::MAX)
            .saturating_sub(self.state.tally.failures)
    }

    /// Picks the survivors when no candidate waits, and returns whether that ended a generation.
    /// `clock` is the share of a time limit that is gone, and `check_in` can stop a long choice.
    pub(crate) fn end_round(
        &mut self,
        clock: Option<f64>,
        check_in: &mut dyn FnMut(&Tally) -> Result<(), Stop>,
    ) -> Result<bool, Stop> {
        let (budget, is_filled) = (self.budget(clock), self.state.slot == Some(self.slots()));
        let State { setup, tally, handling, rng, .. } = &mut self.state;
        let parents = tally.parents;
        handling.apply(&setup.parameters, tally, budget.spent);
        let (members, space) = (&tally.population, &self.space);
        let mut check_in = || check_in(tally);
        let pulse = Pulse::new(&mut check_in);
        self.solver.weigh(&mut Round {
            members,
            parents,
            rng,
            space,
            budget,
            problem: None,
            pulse,
        })?;
        let ended = self.solver.accept(&mut tally.population, parents) && is_filled;
        tally.generation += u64::from(ended && parents > 0);
        (tally.parents, tally.recorded) = (tally.population.len(), tally.population.len());
        setup.starts.clear();
        self.state.slot = None;
        self.state.stop = self.limit_reached(ended);
        Ok(ended)
    }

    fn limit_reached(&self, generation_ended: bool) -> Option<Stop> {
        let (limits, tally) = (self.state.setup.limits, &self.state.tally);
        let reached = |limit: Option<u64>, count: u64| limit.is_some_and(|limit| count >= limit);
        if reached(limits.evaluations, tally.evaluations) {
            Some(Stop::Evaluations)
        } else if self.state.is_exhausted {
            Some(Stop::Exhausted)
        } else if !generation_ended {
            None
        } else if reached(limits.generations, tally.generation) {
            Some(Stop::Generations)
        } else if reached(limits.stall_generations, tally.generation - tally.progressed) {
            Some(Stop::Stalled)
        } else {
            None
        }
    }

    /// The clock counts only where no count does, to keep runs repeatable.
    fn budget(&self, clock: Option<f64>) -> Budget {
        let (limits, Tally { evaluations, generation, .. }) =
            (self.state.setup.limits, &self.state.tally);
        let share = |count: u64, limit: Option<u64>| limit.map(|limit| count as f64 / limit as f64);
        let counted =
            [share(*evaluations, limits.evaluations), share(*generation, limits.generations)];
        let open_ended = *generation as f64 / (*generation as f64 + HALF_LIFE);
        let spent = counted.into_iter().flatten().reduce(f64::max).or(clock);
        Budget {
            spent: spent.unwrap_or(open_ended).min(1.0),
            counts_work: spent.is_some() && limits.generations.is_none(),
        }
    }
}
