//! The cost of an evaluation, which decides how many threads share the work.

use std::time::Duration;

/// Under this cost of one evaluation, handing it to another thread costs about as much as it saves.
const LEAST_SHARED_COST: Duration = Duration::from_micros(2);
/// The work that pays for waking one thread.
const WORK_PER_THREAD: Duration = Duration::from_micros(150);

/// The mean time of the latest evaluations.
#[derive(Default)]
pub(super) struct Cost(Duration);

impl Cost {
    /// Notes that one thread made this many evaluations in this time.
    pub fn measure(&mut self, evaluations: u32, time: Duration) {
        self.0 = time.checked_div(evaluations).unwrap_or(self.0);
    }

    /// The number of threads that this many evaluations are worth.
    pub fn threads(&self, waiting: usize) -> usize {
        let worth = (self.0.as_nanos() * waiting as u128 / WORK_PER_THREAD.as_nanos())
            .min(waiting as u128) as usize;
        if self.0 < LEAST_SHARED_COST || worth < 2 {
            1
        } else {
            worth.min(rayon::current_num_threads())
        }
    }
}
