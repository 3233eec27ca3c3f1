//! The runner's constants.

use std::time::Duration;

crate::constants! {
    pub(super) const SETTINGS: Settings {
        /// The most gene values, and candidates, in a slice: nothing can interrupt its recording.
        values_per_slice: usize = 1 << 21,
        candidates_per_slice: usize = 1024,
        /// The longest that the observer waits within a generation, besides the evaluations under way.
        observer_interval: Duration = Duration::from_millis(50),
        /// Under this measured cost of one evaluation, handing it to another thread costs about as much as it saves.
        least_shared_cost: Duration = Duration::from_micros(2),
        /// The measured work that pays for waking one thread.
        work_per_thread: Duration = Duration::from_micros(150),
    }
}
