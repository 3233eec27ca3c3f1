//! One solve, and what HiGHS's answer means.

use std::mem;
use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::Instant;

use highs_sys::{
    HighsInt, MODEL_STATUS_INFEASIBLE, MODEL_STATUS_OPTIMAL, MODEL_STATUS_REACHED_INTERRUPT,
    MODEL_STATUS_REACHED_SOLUTION_LIMIT, MODEL_STATUS_REACHED_TIME_LIMIT, MODEL_STATUS_UNBOUNDED,
    MODEL_STATUS_UNBOUNDED_OR_INFEASIBLE,
};

use super::highs::Highs;
use super::watch::{Latest, Watch};
use super::{Outcome, Solver, Status};

impl Solver {
    /// Solves the model as it stands.
    pub fn solve(&mut self) -> Outcome {
        let started = Instant::now();
        if self.stop.as_ref().is_some_and(|stop| stop.load(Ordering::Relaxed)) {
            return Outcome::without_plan(Status::Unknown);
        }
        if let Some(what) = self.highs.refused {
            return Outcome::failed(format!("HiGHS refused {what}"));
        }
        if self.costs.is_empty() {
            return self.solve_without_columns();
        }
        // Any change to the model makes HiGHS drop a start, so it is handed over last.
        if let Some(start) = self.start.take().filter(|_| self.is_mixed_integer()) {
            self.highs.offer_start(&start);
        }
        let status = match self.run(started) {
            Ok(status) => status,
            Err(outcome) => return *outcome,
        };
        match status {
            MODEL_STATUS_OPTIMAL => self.read(true),
            MODEL_STATUS_INFEASIBLE => Outcome::without_plan(Status::Infeasible),
            MODEL_STATUS_UNBOUNDED | MODEL_STATUS_UNBOUNDED_OR_INFEASIBLE => {
                Outcome::without_plan(self.unbounded_or_infeasible(started))
            }
            MODEL_STATUS_REACHED_TIME_LIMIT
            | MODEL_STATUS_REACHED_SOLUTION_LIMIT
            | MODEL_STATUS_REACHED_INTERRUPT => self.read(false),
            status => {
                self.highs.forget();
                Outcome::failed(format!("HiGHS ended with model status {status}"))
            }
        }
    }

    /// The model status, or else all that is known of a run that never ended.
    fn run(&mut self, started: Instant) -> Result<HighsInt, Box<Outcome>> {
        let left = self.time_limit.map(|limit| limit.saturating_sub(started.elapsed()));
        self.highs.set_real(c"time_limit", left.map_or(f64::INFINITY, |left| left.as_secs_f64()));
        let watch = Watch {
            stop: self.stop.clone(),
            settle_at: self.settle_at,
            stop_at: self.stop_at,
            ..Watch::default()
        };
        if !watch.can_stop() || !self.is_mixed_integer() {
            return Ok(self.highs.run(&watch));
        }
        let mut highs = mem::replace(&mut self.highs, Highs::new());
        self.highs.refused = Some("to stop, and the model is lost");
        let watch = Arc::new(watch);
        let shared = watch.clone();
        match watch.wait_for(move || (highs.run(&shared), highs)) {
            Ok(Some((status, highs))) => {
                self.highs = highs;
                Ok(status)
            }
            Ok(None) => Err(self.announced(mem::take(&mut watch.latest())).into()),
            Err(error) => Err(Outcome::failed(format!("HiGHS has no thread: {error}")).into()),
        }
    }

    fn announced(&self, Latest { values, bound }: Latest) -> Outcome {
        let values = values.filter(|values| values.len() == self.costs.len());
        let status = if values.is_some() { Status::Feasible } else { Status::Unknown };
        let objective = values.as_deref().map(|values| self.objective(values));
        Outcome { values, objective, bound, ..Outcome::without_plan(status) }
    }

    fn objective(&self, values: &[f64]) -> f64 {
        self.costs.iter().zip(values).map(|(cost, value)| cost * value).sum::<f64>() + self.constant
    }

    /// HiGHS calls such a model empty without looking at its rows.
    fn solve_without_columns(&self) -> Outcome {
        if self.row_bounds.iter().any(|&(lower, upper)| lower > 0.0 || upper < 0.0) {
            return Outcome::without_plan(Status::Infeasible);
        }
        Outcome {
            values: Some(Vec::new()),
            objective: Some(self.constant),
            bound: Some(self.constant),
            row_duals: vec![0.0; self.row_count()],
            ..Outcome::without_plan(Status::Optimal)
        }
    }

    /// With an improving ray at hand, the model is unbounded if it has any plan at all.
    fn unbounded_or_infeasible(&mut self, started: Instant) -> Status {
        self.highs.set_costs(0, &vec![0.0; self.costs.len()]);
        let status = self.run(started);
        self.highs.set_costs(0, &self.costs);
        match status {
            Ok(MODEL_STATUS_OPTIMAL) => Status::Unbounded,
            Ok(MODEL_STATUS_INFEASIBLE | MODEL_STATUS_UNBOUNDED_OR_INFEASIBLE) => {
                Status::Infeasible
            }
            _ => Status::Unknown,
        }
    }

    fn read(&self, optimal: bool) -> Outcome {
        let linear = !self.is_mixed_integer();
        let mip_bound = if linear { None } else { self.highs.dual_bound() };
        let Some(solution) = self.highs.solution(linear && optimal) else {
            if optimal {
                return Outcome::failed("HiGHS's optimum is not feasible".into());
            }
            return Outcome { bound: mip_bound, ..Outcome::without_plan(Status::Unknown) };
        };
        let objective = self.objective(&solution.values);
        Outcome {
            status: if optimal { Status::Optimal } else { Status::Feasible },
            values: Some(solution.values),
            objective: Some(objective),
            bound: mip_bound.or((linear && optimal).then_some(objective)),
            row_duals: solution.row_duals,
            reduced_costs: solution.reduced_costs,
            failure: None,
            doubt: None,
        }
    }
}

#[cfg(test)]
mod tests {
    use good_lp::{Expression, ProblemVariables, variable};

    use super::*;
    use crate::{Milp, Objective};

    #[test]
    fn what_a_run_announces_is_its_best_plan_and_a_true_bound() {
        for sign in [1.0, -1.0] {
            let mut variables = ProblemVariables::new();
            let items = variables.add_vector(variable().binary(), 40);
            let sum = |step: usize| -> Expression {
                let size = |item: usize| (50 + item * item * step % 97) as f64;
                items.iter().enumerate().map(|(item, &taken)| size(item) * taken).sum()
            };
            let worth = (sum(13) + 1_000.0) * sign;
            let objective = if sign > 0.0 {
                Objective::maximise("worth", worth)
            } else {
                Objective::minimise("loss", worth)
            };
            let rows = vec![sum(29).leq(1_500.0), sum(41).leq(1_400.0)];
            let mut solver = Solver::new(&Milp::new(variables, rows, vec![objective]).unwrap(), 0);
            let watch = Watch { stop: Some(Arc::default()), ..Watch::default() };
            assert_eq!(solver.highs.run(&watch), MODEL_STATUS_OPTIMAL);
            let optimum = solver.read(true).objective.unwrap();

            let outcome = solver.announced(mem::take(&mut watch.latest()));
            assert_eq!(outcome.status, Status::Feasible);
            assert!((outcome.objective.unwrap() - optimum).abs() < 1e-6);
            let beyond = sign * (outcome.bound.unwrap() - optimum);
            assert!((-1e-6..0.1 * optimum.abs()).contains(&beyond), "{beyond}");
        }
    }
}
