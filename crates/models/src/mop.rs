//! A user's own MILP, from a `.mop` file.

use indexmap::IndexMap;
use moea_exact::{Milp, ViolationKind};
use serde::{Deserialize, Serialize};

use crate::solve::{Judged, Run, Solvable, judge_front};
use crate::tables::{Name, Names};
use crate::task::{Found, Task};
use crate::text::{figure, quoted};
use crate::{Error, Evaluation, Method, Objective, Plan, Request, milp};

pub(crate) struct Mop {
    milp: Milp,
    objectives: Vec<Objective>,
    variables: Names,
}

/// A variable that is left out is 0.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Values {
    variables: IndexMap<Name, f64>,
}

impl Mop {
    pub fn read(text: &str, source: &str) -> Result<Self, Error> {
        let milp = Milp::from_mop(text)
            .map_err(|error| Error::at(format!("{source}, line {}", error.line), error.cause))?;
        let objectives = milp
            .objectives()
            .into_iter()
            .map(|(name, sense)| Objective { name: name.to_owned().into(), sense })
            .collect();
        let mut variables = Names::exact("variable");
        for name in milp.column_names() {
            variables.insert(&name.into());
        }
        Ok(Mop { milp, objectives, variables })
    }

    fn evaluate(&self, plan: &Values) -> Evaluation {
        let mut evaluation = Evaluation::default();
        let mut values = vec![0.0; self.variables.len()];
        for (name, value) in &plan.variables {
            if let Some(column) = evaluation.index(&self.variables, name) {
                values[column] = *value;
            }
        }
        let verdict = self.milp.evaluate(&values);
        for violation in verdict.violations {
            let constraint = match violation.kind {
                ViolationKind::Bound => "bound",
                ViolationKind::Integrality => "whole_number",
                _ => "row",
            };
            evaluation.violate(constraint, violation.to_string());
        }
        Evaluation { objectives: verdict.objectives, ..evaluation }
    }
}

impl Solvable for Mop {
    fn objectives(&self) -> &[Objective] {
        &self.objectives
    }

    fn default_objectives(&self) -> Vec<usize> {
        (0..self.objectives.len()).collect()
    }

    fn judge(&self, plan: &Plan) -> serde_json::Result<Evaluation> {
        Ok(self.evaluate(&serde_json::from_str(plan.json())?))
    }

    fn search(
        &self,
        request: &Request,
        task: &Task,
    ) -> Result<(Found<Judged>, Option<Run>), Error> {
        if let Method::Heuristic(algorithm) = request.method {
            let cause = format!(
                "{} needs a model's encoding, and a .mop file has none; use the method `exact` or `auto`",
                algorithm.title()
            );
            return Err(Error::Request(cause));
        }
        let plan = |values: &[f64]| Values {
            variables: self.variables.iter().cloned().zip(values.iter().copied()).collect(),
        };
        let found = milp::run(milp::search(&self.milp, task), "exact search on HiGHS", plan);
        Ok((judge_front(found, task, |plan| self.evaluate(plan), |_| Vec::new()), None))
    }

    fn milp(&self) -> Result<Milp, String> {
        Ok(self.milp.clone())
    }

    fn shortfalls(&self, task: &Task) -> Vec<String> {
        let missed = self.milp.elastic(|_| true, |solver| task.confine(solver));
        missed
            .into_iter()
            .map(|(row, amount)| {
                format!("the row {} is missed by {}", quoted(&row), figure(amount))
            })
            .collect()
    }
}
