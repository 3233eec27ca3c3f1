//! A run a round at a time, for a caller that evaluates.

use std::borrow::Cow;

use super::{Optimizer, Outcome};
use crate::population::write_row;
use crate::{Error, Stop, Trial};

impl Optimizer {
    /// The candidates that await their evaluation: a new generation, or what is left of one that was asked for
    /// before. There is at least one, or `None` when the run has ended.
    pub fn ask(&mut self) -> Option<Vec<Trial>> {
        while self.state.stop.is_none() {
            self.begin_round(None);
            while self.can_breed() {
                self.breed(None);
            }
            if !self.waiting().is_empty() {
                let mut trials = self.trials(usize::MAX);
                trials.retain(|trial| !self.state.early.contains_key(&trial.number));
                return Some(trials);
            }
            self.end_round_unwatched();
        }
        None
    }

    /// Takes in evaluated trials: any of those asked for, in any order, which does not change the run.
    /// Their genes may have been changed, as by a repair. The generation ends when all its trials are told.
    ///
    /// # Errors
    /// If a trial is not awaited, has the wrong number of values, or has genes that the problem does not allow.
    /// None is taken in then.
    pub fn tell(&mut self, trials: &[Trial]) -> Result<(), Error> {
        let mut is_told = vec![false; self.waiting().len()];
        for trial in trials {
            self.check(trial, &mut is_told)
                .map_err(|cause| Error::InvalidTrial { number: trial.number, cause })?;
        }
        self.state.early.extend(trials.iter().map(|trial| (trial.number, trial.clone())));
        while let Some(trial) = self.state.early.remove(&self.state.tally.evaluations) {
            let tally = &mut self.state.tally;
            if tally.population.genes_of(tally.recorded) != trial.genes {
                write_row(&mut tally.population.genes, tally.recorded, &trial.genes);
                self.state.memory.iter_mut().for_each(|memory| _ = memory.insert(&trial.genes));
            }
            self.record((&trial).into());
        }
        if !trials.is_empty() && self.waiting().is_empty() && self.state.stop.is_none() {
            self.end_round_unwatched();
        }
        Ok(())
    }

    /// What the run has found in all that it was told. While it goes on, its `stop` is [`Stop::Interrupted`].
    pub fn outcome(&self) -> Outcome {
        let (first, mut tally) = (self.state.tally.evaluations, Cow::Borrowed(&self.state.tally));
        for trial in self.state.early.values() {
            let (member, tally) =
                (tally.recorded + (trial.number - first) as usize, tally.to_mut());
            write_row(&mut tally.population.genes, member, &trial.genes);
            tally.record(member, trial.into());
        }
        tally.outcome(self.state.stop.unwrap_or(Stop::Interrupted))
    }

    /// Blank trials for the first `most` members that wait.
    pub(crate) fn trials(&self, most: usize) -> Vec<Trial> {
        let tally = &self.state.tally;
        let trial = |(member, number)| Trial {
            number,
            genes: tally.population.genes_of(member).to_vec(),
            values: vec![f64::NAN; tally.shape.values()],
            violation: 0.0,
            failure: None,
        };
        self.waiting().zip(tally.evaluations..).take(most).map(trial).collect()
    }

    /// Whether some trials were told ahead of one that still waits.
    pub(crate) fn is_partly_told(&self) -> bool {
        !self.state.early.is_empty()
    }

    fn check(&self, trial: &Trial, is_told: &mut [bool]) -> Result<(), String> {
        let tally = &self.state.tally;
        let place = trial.number.checked_sub(tally.evaluations).and_then(|it| it.try_into().ok());
        match place.map(|place: usize| is_told.get_mut(place)) {
            Some(None) => return Err("it was not asked for".into()),
            Some(Some(told)) if !*told && !self.state.early.contains_key(&trial.number) => {
                *told = true
            }
            _ => return Err("it was told before".into()),
        }
        if trial.values.len() != tally.shape.values() {
            let (objectives, constraints) =
                (tally.shape.senses.len(), tally.shape.constraints.len());
            return Err(format!(
                "it has {} values, and not {objectives} for the objectives and {constraints} for the constraints",
                trial.values.len()
            ));
        }
        self.space.check(&trial.genes)
    }

    fn end_round_unwatched(&mut self) {
        // Only a user's own survival can stop it.
        let stop = self.end_round(None, &mut |_| Ok(())).err();
        self.end(stop);
    }
}
