//! One evaluation, made safe against whatever a problem writes or leaves out.

use crate::optimizer::{Shape, score, total_violation};
use crate::{Constraint, Problem, Sense};

/// What a value holds before it is written: a number that no problem gives, and so near 0 that a problem which
/// adds to its values gets its exact sums.
const UNWRITTEN: f64 = f64::from_bits(0x5EED);
/// A signalling NaN, whose bits even the addition of 0 changes.
const UNTOUCHED: f64 = f64::from_bits(0x7FF0_0000_0000_5EED);

/// Evaluates a problem of these senses as a run does, whatever it writes or leaves out.
///
/// Returns the total violation, with that of the declared constraints, which is never NaN. Where the problem gives no
/// usable objectives they are the worst finite numbers, and the violation is infinite unless the problem gives one
/// above 0.
pub fn checked_evaluation(
    problem: &dyn Problem,
    senses: &[Sense],
    genes: &[f64],
    objectives: &mut [f64],
) -> f64 {
    let shape =
        Shape { genes: Vec::new(), senses: senses.to_vec(), constraints: problem.constraints() };
    let mut values = vec![0.0; shape.values()];
    let violation = Judge { problem, constraints: &shape.constraints }.evaluate(genes, &mut values);
    let total = score(&shape, &values, violation.unwrap_or(f64::NAN), objectives);
    objectives.iter_mut().zip(senses).for_each(|(value, sense)| *value = sense.minimised(*value));
    total.unwrap_or(f64::INFINITY)
}

#[derive(Clone, Copy)]
pub(super) struct Judge<'a> {
    pub problem: &'a dyn Problem,
    pub constraints: &'a [Constraint],
}

impl Judge<'_> {
    /// Returns the problem's violation or why it failed, and leaves NaN for a value that it did not write.
    #[inline(always)]
    pub fn evaluate(self, genes: &[f64], values: &mut [f64]) -> Result<f64, String> {
        values.fill(UNWRITTEN);
        let violation = self.problem.try_evaluate(genes, values).map_err(|failure| {
            values.fill(f64::NAN);
            failure.to_string()
        })?;
        if values.iter().any(|value| is(*value, UNWRITTEN)) {
            self.settle_zeros(genes, values, violation);
        }
        Ok(violation)
    }

    /// A value that looks unwritten may be a sum of zeros. A second call tells them apart, if the point could be feasible.
    #[cold]
    fn settle_zeros(self, genes: &[f64], values: &mut [f64], violation: f64) {
        let probe = |value: &f64| if is(*value, UNWRITTEN) { UNTOUCHED } else { 0.0 };
        let mut probed: Vec<f64> = values.iter().map(probe).collect();
        values.iter_mut().filter(|value| is(**value, UNWRITTEN)).for_each(|value| *value = 0.0);
        let objectives = values.len() - self.constraints.len();
        let judged = if total_violation(self.constraints, &values[objectives..], violation) == 0.0 {
            // If this call fails, the marks stay, and the point is not used.
            _ = self.problem.try_evaluate(genes, &mut probed);
            values
        } else {
            &mut values[..objectives]
        };
        judged
            .iter_mut()
            .zip(probed)
            .filter(|(_, probed)| is(*probed, UNTOUCHED))
            .for_each(|(value, _)| *value = f64::NAN);
    }
}

#[inline]
fn is(value: f64, mark: f64) -> bool {
    value.to_bits() == mark.to_bits()
}
