//! The clock and the observer, which can stop a run at any point.

use std::time::{Duration, Instant};

use super::Observer;
use super::settings::SETTINGS;
use crate::optimizer::Tally;
use crate::{Progress, Stop};

pub(super) struct Watch<'a> {
    limit: Option<Duration>,
    observer: Option<Observer<'a>>,
    start: Instant,
    last_observed: Instant,
}

impl<'a> Watch<'a> {
    pub fn start(limit: Option<Duration>, observer: Option<Observer<'a>>) -> Self {
        let start = Instant::now();
        Watch { limit, observer, start, last_observed: start }
    }

    /// The share of the time limit that is gone.
    pub fn spent(&self) -> Option<f64> {
        self.limit.map(|limit| self.start.elapsed().div_duration_f64(limit))
    }

    /// When the time limit ends.
    pub fn deadline(&self) -> Option<Instant> {
        self.limit.and_then(|limit| self.start.checked_add(limit))
    }

    /// When work must next stop for a `check_in`.
    pub fn pause(&self) -> Option<Instant> {
        let observation =
            self.observer.as_ref().map(|_| self.last_observed + SETTINGS.observer_interval);
        self.deadline().into_iter().chain(observation).min()
    }

    /// Looks at the clock, and calls the observer if it is due or the run stops.
    pub fn check_in(
        &mut self,
        tally: &Tally,
        stop: Option<Stop>,
        generation_ended: bool,
    ) -> Result<(), Stop> {
        let elapsed = self.start.elapsed();
        let stop = stop.or(self.limit.filter(|&limit| elapsed >= limit).map(|_| Stop::TimeLimit));
        let due = generation_ended
            || stop.is_some()
            || self.start + elapsed >= self.last_observed + SETTINGS.observer_interval;
        let observed = if due { self.observe(tally) } else { Ok(()) };
        stop.map_or(observed, Err)
    }

    /// Calls the observer, and fails if it breaks.
    pub fn observe(&mut self, tally: &Tally) -> Result<(), Stop> {
        let Some(observer) = &mut self.observer else { return Ok(()) };
        let Tally { evaluations, generation, .. } = *tally;
        let elapsed = self.start.elapsed();
        let answer = observer(&Progress { evaluations, generation, elapsed, found: tally.found() });
        self.last_observed = Instant::now();
        if answer.is_break() { Err(Stop::Interrupted) } else { Ok(()) }
    }
}

/// Whether the time of a pause has come.
#[inline]
pub(super) fn is_due(pause: Option<Instant>) -> bool {
    pause.is_some_and(|pause| Instant::now() >= pause)
}
