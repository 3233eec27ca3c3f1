//! A function of genes as a model. It is its own evaluator, and its genes are its plan.

use std::collections::HashSet;
use std::sync::Arc;

use moea_core::{Gene, GeneKind, Problem, Sense, checked_evaluation, random_point, seeded_rng};
use moea_tables::{Names, Reader, Refused, Schema, figure};

use super::values::{VARIABLES, Values, variable_names};
use crate::{Encoding, Evaluation, Goal, Model, ModelInfo, Objective, Preset};

/// The points at which the fingerprint looks at the function.
const PROBES: u64 = 3;

#[derive(Clone)]
pub(crate) struct Function {
    problem: Arc<dyn Problem + Send>,
    genes: Vec<Gene>,
    senses: Vec<Sense>,
    objectives: Vec<Objective>,
    variables: Names,
}

impl Function {
    pub fn new(problem: Arc<dyn Problem + Send>, names: &[&str]) -> Self {
        let (genes, senses) = (problem.genes(), problem.senses());
        let objectives =
            senses.iter().enumerate().map(|(position, &sense)| match names.get(position) {
                Some(&name) => Objective::new(name, sense),
                None => Objective::new(format!("f{}", position + 1), sense),
            });
        let variables = variable_names((1..=genes.len()).map(|number| format!("x{number}")));
        Function { problem, genes, objectives: objectives.collect(), senses, variables }
    }

    pub fn info_named(&self, name: &str) -> ModelInfo {
        ModelInfo {
            name: name.to_owned().leak(),
            objectives: self.objectives().leak(),
            ..Self::info()
        }
    }

    /// The objectives and the violation at a fixed point, to ten digits so that other machines agree.
    /// There is none if the genes are unsound, which is left for the runner to refuse.
    fn probe(&self, number: u64) -> Option<String> {
        let rng = &mut seeded_rng(number);
        let genes = random_point(&*self.problem, rng).ok()?;
        let mut values = vec![0.0; self.senses.len()];
        let violation = self.score(&genes, &mut values);
        Some(values.iter().chain([&violation]).map(|value| format!("{value:.9e} ")).collect())
    }

    /// The genes must be whole and within their bounds.
    fn check_permutations(&self, genes: &[f64], evaluation: &mut Evaluation) {
        let mut seen = HashSet::new();
        for ((gene, &value), name) in self.genes.iter().zip(genes).zip(self.variables.iter()) {
            if gene.kind == GeneKind::Place(0) {
                seen.clear();
            }
            if matches!(gene.kind, GeneKind::Place(_)) && !seen.insert(value as u64) {
                evaluation
                    .violate("permutation", format!("{name} is {value}, as an earlier one is"));
            }
        }
    }
}

impl Model for Function {
    type Plan = Values;

    fn info() -> ModelInfo {
        ModelInfo::new("function", "A function of genes", Vec::new(), Schema::default(), VARIABLES)
    }

    fn read(reader: &Reader) -> Result<Self, Refused> {
        Err(reader.refuse("a function is given to a registry, and has no tables"))
    }

    fn evaluate(&self, plan: &Values) -> Evaluation {
        let mut evaluation = Evaluation::new(vec![f64::NAN; self.senses.len()]);
        let genes = plan.in_order(&self.variables, &mut evaluation);
        for ((gene, &value), name) in self.genes.iter().zip(&genes).zip(self.variables.iter()) {
            // A function is promised genes within their bounds, so there is no tolerance.
            if !(gene.lower..=gene.upper).contains(&value) {
                let range = format!("from {} to {}", gene.lower, gene.upper);
                evaluation.violate("bound", format!("{name} is {value}, and must be {range}"));
            } else if gene.whole && value.fract() != 0.0 {
                evaluation.violate("whole_number", format!("{name} is {value}, and must be whole"));
            }
        }
        if evaluation.is_feasible() {
            self.check_permutations(&genes, &mut evaluation);
        }
        if evaluation.is_feasible() {
            match self.score(&genes, &mut evaluation.objectives) {
                0.0 => {}
                f64::INFINITY => {
                    evaluation.violate("function", "it gives no finite values here".into())
                }
                total => evaluation
                    .violate("constraints", format!("they are missed by {} in all", figure(total))),
            }
        }
        evaluation
    }

    fn encoding<'a>(
        &'a self,
        _: &'a Goal,
        _: Preset,
    ) -> Option<Box<dyn Encoding<Plan = Values> + 'a>> {
        Some(Box::new(self.clone()))
    }

    fn objectives(&self) -> Vec<Objective> {
        self.objectives.clone()
    }

    fn fingerprint(&self) -> Vec<u8> {
        let (genes, constraints) = (&self.genes, self.problem.constraints());
        let named: Vec<_> =
            self.objectives.iter().map(|named| (&named.name, named.sense)).collect();
        let mut probes: Vec<String> = (0..PROBES).map_while(|number| self.probe(number)).collect();
        // A noisy function would never be recognised by its values.
        if probes.first() != self.probe(0).as_ref() {
            probes.clear();
        }
        format!("{genes:?} {constraints:?} {named:?} {probes:?}").into_bytes()
    }
}

impl Encoding for Function {
    type Plan = Values;

    fn genes(&self) -> Vec<Gene> {
        self.genes.clone()
    }

    fn score(&self, genes: &[f64], objectives: &mut [f64]) -> f64 {
        checked_evaluation(&*self.problem, &self.senses, genes, objectives)
    }

    fn decode(&self, genes: &[f64]) -> Values {
        Values::new(&self.variables, genes)
    }

    fn as_problem(&self) -> Option<&dyn Problem> {
        Some(&*self.problem)
    }
}
