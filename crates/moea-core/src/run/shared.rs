//! Candidates that several threads evaluate, while the run's own thread records them and calls the observer.

use std::ops::Range;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use super::judge::Judge;
use super::watch::is_due;
use crate::Optimizer;
use crate::optimizer::Report;

pub(super) struct SharedWork<'a> {
    judge: Judge<'a>,
    gene_count: usize,
    value_count: usize,
    /// A copy, so that the population can change while the threads work.
    genes: Vec<f64>,
    deadline: Option<Instant>,
    state: Mutex<State>,
}

struct State {
    /// The candidates that no thread has begun. They are begun in order.
    waiting: Range<usize>,
    /// The number of candidates that the optimizer has recorded.
    delivered: usize,
    values: Vec<f64>,
    /// `None` until the candidate's evaluation ends.
    violations: Vec<Option<Result<f64, String>>>,
    /// How many more evaluations may fail.
    failures_left: u64,
}

impl<'a> SharedWork<'a> {
    /// The optimizer's waiting members. None is begun after the deadline.
    pub fn new(judge: Judge<'a>, optimizer: &Optimizer, deadline: Option<Instant>) -> Self {
        let (tally, waiting) = (optimizer.tally(), optimizer.waiting());
        let (gene_count, value_count) = (tally.population.gene_count, tally.shape.values());
        let state = State {
            waiting: 0..waiting.len(),
            delivered: 0,
            values: vec![0.0; waiting.len() * value_count],
            violations: vec![None; waiting.len()],
            failures_left: optimizer.failures_left(),
        };
        let genes = tally.population.genes[waiting.start * gene_count..].to_vec();
        SharedWork { judge, gene_count, value_count, genes, deadline, state: Mutex::new(state) }
    }

    /// Evaluates candidates until none waits or the pause has come, and returns how many.
    pub fn work(&self, pause: Option<Instant>) -> u32 {
        let pause = pause.into_iter().chain(self.deadline).min();
        let mut values = vec![0.0; self.value_count];
        let mut done = 0;
        let mut next = if is_due(self.deadline) { None } else { self.state().waiting.next() };
        while let Some(candidate) = next {
            let genes = &self.genes[candidate * self.gene_count..][..self.gene_count];
            let violation = self.judge.evaluate(genes, &mut values);
            done += 1;
            let pauses = is_due(pause);
            let mut state = self.state();
            state.values[candidate * self.value_count..][..self.value_count]
                .copy_from_slice(&values);
            if violation.is_err() || values.iter().any(|value| !value.is_finite()) {
                state.failures_left = state.failures_left.saturating_sub(1);
            }
            if state.failures_left == 0 {
                // The run may end here, which only the recording can tell.
                state.waiting = 0..0;
            }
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

    /// Records new scores, up to the first that is not ready. So members are recorded in order, whichever thread is faster.
    pub fn deliver(&self, optimizer: &mut Optimizer) {
        let mut state = self.state();
        while optimizer.stop().is_none()
            && let Some(Some(violation)) = state.violations.get(state.delivered)
        {
            let values = &state.values[state.delivered * self.value_count..][..self.value_count];
            optimizer.record(Report::new(values, violation));
            state.delivered += 1;
        }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
