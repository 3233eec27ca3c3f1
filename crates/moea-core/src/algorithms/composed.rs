//! A variation and a survival as one algorithm: NSGA-II, NRGA, SPEA2, NSGA-III, SMS-EMOA and `auto`.

use super::Solver;
use crate::parts::{Population, Round, Standing, Survival, Variation};
use crate::{Failure, Stop, codec};

pub(super) struct Composed {
    variation: Box<dyn Variation>,
    survival: Box<dyn Survival>,
    survivors: usize,
    /// Whether a part is the user's, whose children may be anything.
    mends: bool,
    standings: Vec<Standing>,
}

impl Composed {
    pub fn new(
        variation: Box<dyn Variation>,
        survival: Box<dyn Survival>,
        survivors: usize,
        mends: bool,
    ) -> Self {
        Composed { variation, survival, survivors, mends, standings: Vec::new() }
    }
}

impl Solver for Composed {
    fn prepare(&mut self, round: &mut Round) {
        self.variation.prepare(round);
    }

    fn propose(&mut self, _slot: usize, round: &mut Round, child: &mut [f64]) -> bool {
        if self.mends {
            // What a variation leaves unwritten must not come from a child that a saved run has forgotten.
            child.fill(f64::NAN);
        }
        self.variation.vary(round, child);
        if self.mends {
            round.space.mend(child);
        }
        true
    }

    fn weigh(&mut self, round: &mut Round) -> Result<(), Stop> {
        self.standings = self.survival.rank(round, self.survivors)?;
        self.standings.resize(round.members.len(), Standing::LAST);
        Standing::cut(&mut self.standings, self.survivors);
        if round.parents > 0 {
            self.variation.learn(round, &self.standings);
        }
        Ok(())
    }

    fn accept(&mut self, population: &mut Population, _first: usize) -> bool {
        population.keep_standing(&self.standings);
        true
    }

    fn save(&self) -> Vec<u8> {
        codec::encode(&(self.variation.save(), self.survival.save()))
    }

    fn restore(&mut self, saved: &[u8]) -> Result<(), Failure> {
        let (variation, survival): (Vec<u8>, Vec<u8>) = codec::decode(saved)?;
        self.variation.restore(&variation)?;
        self.survival.restore(&survival)
    }
}
