//! Why a run stops, and how an algorithm's own long work hears of it.

/// The pairs of points that are compared between two looks at the clock, beside which a look costs nothing.
const PAIRS_PER_LOOK: usize = 1 << 19;

/// Why a run stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub enum Stop {
    /// It made all its evaluations.
    Evaluations,
    /// It made all its generations.
    Generations,
    /// Its time ran out.
    TimeLimit,
    /// It made no progress for the given number of generations.
    Stalled,
    /// The observer broke it off.
    Interrupted,
    /// It tried every point of a small space.
    Exhausted,
    /// As many evaluations failed as it allows.
    Failures,
}

impl Stop {
    /// The name in files: `evaluations`, `generations`, `time-limit`, `stalled`, `interrupted`, `exhausted` or `failures`.
    pub fn name(self) -> &'static str {
        match self {
            Stop::Evaluations => "evaluations",
            Stop::Generations => "generations",
            Stop::TimeLimit => "time-limit",
            Stop::Stalled => "stalled",
            Stop::Interrupted => "interrupted",
            Stop::Exhausted => "exhausted",
            Stop::Failures => "failures",
        }
    }
}

/// Lets an algorithm's own long work be stopped.
/// The default never stops it.
#[derive(Default)]
pub(crate) struct Pulse<'a> {
    check_in: Option<&'a mut dyn FnMut() -> Result<(), Stop>>,
    pairs: usize,
}

impl<'a> Pulse<'a> {
    pub fn new(check_in: &'a mut dyn FnMut() -> Result<(), Stop>) -> Self {
        Pulse { check_in: Some(check_in), pairs: 0 }
    }

    /// Notes that this many pairs of points were compared, and fails if the run must stop.
    #[inline]
    pub fn spend(&mut self, pairs: usize) -> Result<(), Stop> {
        self.pairs += pairs;
        if self.pairs < PAIRS_PER_LOOK {
            return Ok(());
        }
        self.pairs = 0;
        self.check_in.as_mut().map_or(Ok(()), |check_in| check_in())
    }
}
