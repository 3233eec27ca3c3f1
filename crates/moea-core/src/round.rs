//! What a step of an algorithm works with.

use crate::operators::tournament;
use crate::population::Population;
use crate::space::Space;
use crate::stop::Pulse;
use crate::{Gene, Problem, Rng, Stop};

/// How far a run has come.
#[derive(Clone, Copy, Default)]
pub(crate) struct Budget {
    /// The share that is gone, from 0 to 1.
    pub spent: f64,
    /// Whether it is one of evaluations or time alone, so that smaller generations buy more of them.
    pub counts_work: bool,
}

/// What a variation or a survival sees of a run.
pub struct Round<'a> {
    /// The parents, and after them the children so far.
    pub members: &'a Population,
    /// The number of parents.
    pub parents: usize,
    /// The run's one random generator. A part that draws from no other keeps the run repeatable.
    pub rng: &'a mut Rng,
    pub(crate) space: &'a Space,
    pub(crate) budget: Budget,
    /// For its hooks. There is none under ask and tell.
    pub(crate) problem: Option<&'a dyn Problem>,
    pub(crate) pulse: Pulse<'a>,
}

impl Round<'_> {
    /// The problem's genes.
    pub fn genes(&self) -> &[Gene] {
        &self.space.genes
    }

    /// The parent with the better standing of two drawn at random: a binary tournament.
    pub fn pick_parent(&mut self) -> usize {
        tournament(&self.members.standings[..self.parents], self.rng)
    }

    /// The share of the run's budget that is gone, from 0 to 1.
    pub fn spent(&self) -> f64 {
        self.budget.spent
    }

    /// Lets a long survival be stopped: notes that about this many pairs of points were compared.
    ///
    /// # Errors
    /// If the run must stop.
    pub fn check_in(&mut self, pairs: usize) -> Result<(), Stop> {
        self.pulse.spend(pairs)
    }
}
