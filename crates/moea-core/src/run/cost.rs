//! The cost of an evaluation, which decides how many threads share the work.

use std::time::Duration;

use super::settings::SETTINGS;

/// The mean time of the latest evaluations.
#[derive(Default)]
pub(super) struct Cost(Option<Duration>);

impl Cost {
    /// Notes that one thread made this many evaluations in this time.
    pub fn measure(&mut self, evaluations: u32, time: Duration) {
        self.0 = time.checked_div(evaluations).or(self.0);
    }

    pub fn is_known(&self) -> bool {
        self.0.is_some()
    }

    /// The number of threads that this many evaluations are worth.
    pub fn threads(&self, waiting: usize) -> usize {
        let cost = self.0.unwrap_or_default();
        let worth = (cost.as_nanos() * waiting as u128 / SETTINGS.work_per_thread.as_nanos())
            .min(waiting as u128) as usize;
        if cost < SETTINGS.least_shared_cost || worth < 2 {
            1
        } else {
            worth.min(rayon::current_num_threads())
        }
    }
}
