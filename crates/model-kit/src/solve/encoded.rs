//! An encoding and a goal as the problem that an algorithm searches.

use moea_core::{Constraint, Failure, Gene, Problem, Rng, Sense, Trial};

use crate::{Encoding, Goal};

/// Up to this many objectives and constraints, an evaluation allocates nothing.
const FEW_VALUES: usize = 16;

/// An encoding as a problem with all of the model's objectives.
pub(super) struct Scored<'a, Plan> {
    pub encoding: &'a dyn Encoding<Plan = Plan>,
    pub senses: &'a [Sense],
}

impl<Plan> Problem for Scored<'_, Plan> {
    fn genes(&self) -> Vec<Gene> {
        self.encoding.genes()
    }

    fn senses(&self) -> Vec<Sense> {
        self.senses.to_vec()
    }

    fn evaluate(&self, genes: &[f64], objectives: &mut [f64]) -> f64 {
        objectives.fill(0.0);
        self.encoding.score(genes, objectives)
    }

    fn repair(&self, genes: &mut [f64], rng: &mut Rng) -> bool {
        self.encoding.repair(genes, rng)
    }

    fn local_move(&self, genes: &mut [f64], rng: &mut Rng) -> bool {
        self.encoding.local_move(genes, rng)
    }
}

/// A problem seen through a goal: only the optimised objectives count, and limits are constraints.
pub(super) struct Aimed<'a> {
    pub whole: &'a dyn Problem,
    pub goal: &'a Goal,
}

impl Aimed<'_> {
    /// The number of the whole problem's values.
    fn widened(&self, values: usize) -> usize {
        values - self.goal.optimised.len() + self.goal.senses.len()
    }

    /// Writes the goal's share of the whole problem's values, and returns the violation with that of the limits.
    fn narrow(&self, all: &[f64], violation: f64, values: &mut [f64]) -> f64 {
        let (objectives, constraints) = all.split_at(self.goal.senses.len());
        let optimised = self.goal.optimised.iter().map(|&objective| &objectives[objective]);
        values.iter_mut().zip(optimised.chain(constraints)).for_each(|(value, own)| *value = *own);
        match violation {
            // An infeasible point may have no objectives to hold against the limits.
            _ if objectives.iter().all(|value| value.is_finite()) => {
                moea_core::violation([violation, self.goal.excess(objectives)])
            }
            _ if violation > 0.0 => violation,
            _ => f64::NAN,
        }
    }
}

#[deny(clippy::missing_trait_methods)]
impl Problem for Aimed<'_> {
    fn genes(&self) -> Vec<Gene> {
        self.whole.genes()
    }

    fn senses(&self) -> Vec<Sense> {
        self.goal.optimised.iter().map(|&objective| self.goal.senses[objective]).collect()
    }

    fn constraints(&self) -> Vec<Constraint> {
        self.whole.constraints()
    }

    fn evaluate(&self, genes: &[f64], objectives: &mut [f64]) -> f64 {
        self.try_evaluate(genes, objectives).unwrap_or(f64::NAN)
    }

    fn try_evaluate(&self, genes: &[f64], values: &mut [f64]) -> Result<f64, Failure> {
        let (count, mut few, mut many) =
            (self.widened(values.len()), [0.0; FEW_VALUES], Vec::new());
        let all = few.get_mut(..count).unwrap_or_else(|| {
            many.resize(count, 0.0);
            &mut many
        });
        // The runner's marks go through, so that it can tell what was left unwritten.
        let (objectives, constraints) = all.split_at_mut(self.goal.senses.len());
        constraints.copy_from_slice(&values[self.goal.optimised.len()..]);
        self.goal
            .optimised
            .iter()
            .zip(&*values)
            .for_each(|(&objective, &mark)| objectives[objective] = mark);
        let violation = self.whole.try_evaluate(genes, all)?;
        Ok(self.narrow(all, violation, values))
    }

    fn batch_size(&self) -> usize {
        self.whole.batch_size()
    }

    fn evaluate_batch(&self, trials: &mut [Trial]) -> Result<(), Failure> {
        let mut wide = trials.to_vec();
        wide.iter_mut().for_each(|it| it.values.resize(self.widened(it.values.len()), f64::NAN));
        self.whole.evaluate_batch(&mut wide)?;
        for (trial, wide) in trials.iter_mut().zip(wide) {
            let count = self.widened(trial.values.len());
            if wide.values.len() != count {
                return Err(format!("it gave {} values, and not {count}", wide.values.len()).into());
            }
            trial.violation = self.narrow(&wide.values, wide.violation, &mut trial.values);
            trial.failure = wide.failure;
        }
        Ok(())
    }

    fn repair(&self, genes: &mut [f64], rng: &mut Rng) -> bool {
        self.whole.repair(genes, rng)
    }

    fn local_move(&self, genes: &mut [f64], rng: &mut Rng) -> bool {
        self.whole.local_move(genes, rng)
    }
}
