//! Candidates that several threads evaluate, while the run's own thread records them and calls the observer.

use std::ops::Range;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use super::judge::Judge;
use super::watch::is_due;
use crate::population::Population;

pub(super) struct Batch<'a> {
    judge: Judge<'a>,
    /// The member of the population that is the first candidate.
    first: usize,
    gene_count: usize,
    /// A copy, so that the population can change while the threads work.
    genes: Vec<f64>,
    deadline: Option<Instant>,
    state: Mutex<State>,
}

struct State {
    /// The candidates that no thread has begun. They are begun in order.
    waiting: Range<usize>,
    /// The number of candidates whose scores are in the population.
    delivered: usize,
    objectives: Vec<f64>,
    /// `None` until the candidate's evaluation ends.
    violations: Vec<Option<f64>>,
}

impl<'a> Batch<'a> {
    /// The members from `first` on. None is begun after the deadline.
    pub fn new(
        judge: Judge<'a>,
        population: &Population,
        first: usize,
        deadline: Option<Instant>,
    ) -> Self {
        let (count, gene_count) = (population.len() - first, population.gene_count);
        let state = State {
            waiting: 0..count,
            delivered: 0,
            objectives: vec![0.0; count * population.dimension],
            violations: vec![None; count],
        };
        let genes = population.genes[first * gene_count..].to_vec();
        Batch { judge, first, gene_count, genes, deadline, state: Mutex::new(state) }
    }

    /// Evaluates candidates until none waits or the pause has come, and returns how many.
    pub fn work(&self, pause: Option<Instant>) -> u32 {
        let pause = pause.into_iter().chain(self.deadline).min();
        let dimension = self.judge.senses.len();
        let mut objectives = vec![0.0; dimension];
        let mut done = 0;
        let mut next = if is_due(self.deadline) { None } else { self.state().waiting.next() };
        while let Some(candidate) = next {
            let genes = &self.genes[candidate * self.gene_count..][..self.gene_count];
            let violation = self.judge.score(genes, &mut objectives);
            done += 1;
            let pauses = is_due(pause);
            let mut state = self.state();
            state.objectives[candidate * dimension..][..dimension].copy_from_slice(&objectives);
            state.violations[candidate] = Some(violation);
            next = if pauses { None } else { state.waiting.next() };
        }
        done
    }

    /// Whether a candidate can still be begun.
    pub fn is_open(&self) -> bool {
        !is_due(self.deadline) && !self.state().waiting.is_empty()
    }

    /// Lets no more candidates be begun.
    pub fn close(&self) {
        self.state().waiting = 0..0;
    }

    /// Copies new scores to the population, up to the first that is not ready, and returns their members.
    /// So members are recorded in order, whichever thread is faster.
    pub fn deliver(&self, population: &mut Population) -> Range<usize> {
        let mut state = self.state();
        let (start, dimension) = (state.delivered, population.dimension);
        while let Some(&Some(violation)) = state.violations.get(state.delivered) {
            let member = self.first + state.delivered;
            population.violations[member] = violation;
            population.objectives[member * dimension..][..dimension]
                .copy_from_slice(&state.objectives[state.delivered * dimension..][..dimension]);
            state.delivered += 1;
        }
        self.first + start..self.first + state.delivered
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
