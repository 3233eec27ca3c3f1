//! The seam, as the author of a model or of a function meets it.

use std::sync::atomic::{AtomicU32, Ordering};

use moea_core::problems::Constrained;
use moea_core::{Constraint, Failure, Parameters, Runner, Trial};
use serde::{Deserialize, Serialize};

use crate::checks::assert_model_is_sound;
use crate::good_lp::{ProblemVariables, constraint, variable};
use crate::*;

const SOUND: u8 = 0;
const LYING_SOLVER: u8 = 1;
const SHORT_EVALUATOR: u8 = 2;
const NARROW_FORMULATION: u8 = 3;
const WRONG_DECODER: u8 = 4;
const WRONG_PLAN_SCHEMA: u8 = 5;

/// Three to eight vans, which cost 2 each and carry 5 each, in a model with one fault.
struct Vans<const FAULT: u8>;

#[derive(Serialize, Deserialize)]
struct Fleet {
    vans: f64,
}

impl<const FAULT: u8> Model for Vans<FAULT> {
    type Plan = Fleet;

    fn info() -> ModelInfo {
        const FLEET: &[Field] = &[Field::whole("vans", "")];
        let plan =
            Schema { settings: if FAULT == WRONG_PLAN_SCHEMA { &[] } else { FLEET }, tables: &[] };
        let objectives = vec![Objective::min("cost"), Objective::max("load")];
        ModelInfo::new("vans", "", objectives, Schema::default(), plan)
    }

    fn read(_: &Reader) -> Result<Self, Refused> {
        Ok(Vans)
    }

    fn evaluate(&self, &Fleet { vans }: &Fleet) -> Evaluation {
        let mut evaluation = Evaluation::new(vec![2.0 * vans, 5.0 * vans]);
        evaluation.objectives.truncate(if FAULT == SHORT_EVALUATOR { 1 } else { 2 });
        evaluation.within("fleet", vans, (3.0, 8.0), Unit::least_of([]), || "vans".into());
        evaluation
    }

    fn encoding<'a>(
        &'a self,
        _: &'a Goal,
        _: Preset,
    ) -> Option<Box<dyn Encoding<Plan = Fleet> + 'a>> {
        Some(Box::new(Vans::<FAULT>))
    }

    fn formulation(&self) -> Option<Formulation<'_, Fleet>> {
        let mut variables = ProblemVariables::new();
        let vans = variables.add(variable().integer().clamp(0, 8));
        let least = constraint!(vans >= if FAULT == NARROW_FORMULATION { 4 } else { 3 });
        let plan = move |value: &dyn Fn(_) -> f64| Fleet { vans: value(vans) };
        Some(Formulation::new(variables, vec![least], vec![2 * vans, 5 * vans], plan))
    }

    fn solve(&self, _: Method, _: &Task) -> Option<Found<Fleet>> {
        let plans =
            [1.0, 3.0].map(|vans| Candidate { plan: Fleet { vans }, bound: Some(2.0 * vans) });
        (FAULT == LYING_SOLVER).then(|| Found::new("own", plans.into(), Proof::Complete))
    }
}

impl<const FAULT: u8> Encoding for Vans<FAULT> {
    type Plan = Fleet;

    fn genes(&self) -> Vec<Gene> {
        vec![Gene::whole(if FAULT == WRONG_DECODER { 0 } else { 3 }, 8)]
    }

    fn score(&self, genes: &[f64], objectives: &mut [f64]) -> f64 {
        objectives.copy_from_slice(&[2.0 * genes[0], 5.0 * genes[0]]);
        0.0
    }

    fn decode(&self, genes: &[f64]) -> Fleet {
        Fleet { vans: genes[0] }
    }
}

#[test]
fn a_formulation_gets_a_proven_front_in_natural_signs() {
    let front = Solvable::new(Vans::<SOUND>).solve(&Request::new(Method::Exact)).unwrap();
    let loads: Vec<f64> = front.solutions.iter().map(|found| found.objectives["load"]).collect();
    assert_eq!((front.complete, loads), (true, vec![15.0, 20.0, 25.0, 30.0, 35.0, 40.0]));
}

#[test]
fn no_model_gets_round_its_judge() {
    let front = Solvable::new(Vans::<LYING_SOLVER>).solve(&Request::new(Method::Exact)).unwrap();
    assert_eq!((front.status, front.complete, front.solutions.len()), (Status::Feasible, false, 1));
    let front = Solvable::new(Vans::<SHORT_EVALUATOR>).solve(&Request::new(Method::Exact)).unwrap();
    assert_eq!(front.status, Status::Unknown);
    assert!(front.doubts[0].contains("it gives 1 objectives, and the model has 2"));
}

#[test]
fn the_checks_pass_a_sound_model_and_name_each_fault() {
    assert_model_is_sound::<Vans<SOUND>>();
    let faults: [(fn(), &str); 4] = [
        (assert_model_is_sound::<Vans<LYING_SOLVER>>, "failed the evaluator"),
        (assert_model_is_sound::<Vans<NARROW_FORMULATION>>, "beats the proven"),
        (assert_model_is_sound::<Vans<WRONG_DECODER>>, "calls this plan feasible"),
        (assert_model_is_sound::<Vans<WRONG_PLAN_SCHEMA>>, "does not fit the schema"),
    ];
    for (check, words) in faults {
        let message = std::panic::catch_unwind(check).unwrap_err().downcast::<String>().unwrap();
        assert!(message.contains(words), "{message}");
    }
}

fn instance_of(problem: impl Problem + Send + 'static) -> Solvable {
    let registry = Registry::new().with_problem("My function", problem);
    registry.read(&registry.example("my-function").unwrap()).unwrap().0
}

/// This many objectives of one gene, which a function writes.
struct OfOneGene<F>(usize, F);

impl<F: Fn(f64, &mut [f64]) + Sync> Problem for OfOneGene<F> {
    fn genes(&self) -> Vec<Gene> {
        vec![Gene::real(0.0, 1.0)]
    }

    fn senses(&self) -> Vec<Sense> {
        (0..self.0).map(|position| [Sense::Min, Sense::Max][position % 2]).collect()
    }

    fn evaluate(&self, genes: &[f64], objectives: &mut [f64]) -> f64 {
        self.1(genes[0], objectives);
        0.0
    }
}

#[test]
fn a_function_gets_what_the_runner_gives_it() {
    fn compare<P: Problem + Send + 'static>(problem: impl Fn() -> P) {
        for &algorithm in Algorithm::ALL.iter() {
            let request =
                Request { evaluations: Some(600), ..Request::new(Method::Heuristic(algorithm)) };
            let front = instance_of(problem()).solve(&request).unwrap();
            let runner = Runner::new(Parameters::new(algorithm)).seed(1).evaluations(600).keep(100);
            let direct = runner.run(&problem()).unwrap().solutions;
            assert_eq!((front.solutions.len(), front.status), (direct.len(), Status::Feasible));
            let is_direct = |found: &Solution| {
                direct.iter().any(|one| one.objectives.iter().eq(found.objectives.values()))
            };
            assert!(front.solutions.iter().all(is_direct), "{algorithm:?}");
        }
    }
    compare(|| Constrained::Tnk);
    compare(|| OfOneGene(20, |x, values: &mut [f64]| values.fill(x)));
    compare(|| {
        OfOneGene(2, |x, values: &mut [f64]| {
            values.iter_mut().filter(|_| x > 0.5).for_each(|value| *value += x)
        })
    });
}

/// An order of four items and a share, evaluated in batches. The share is repaired to tenths, must be at least the
/// given number, and fails at 1.
struct Batched(f64);

impl Problem for Batched {
    fn genes(&self) -> Vec<Gene> {
        [Gene::permutation(4), vec![Gene::real(0.0, 1.0)]].concat()
    }

    fn senses(&self) -> Vec<Sense> {
        vec![Sense::Max, Sense::Min]
    }

    fn constraints(&self) -> Vec<Constraint> {
        vec![Constraint::AtLeast(self.0)]
    }

    fn evaluate(&self, genes: &[f64], values: &mut [f64]) -> f64 {
        values.copy_from_slice(&[genes[0] + genes[4], genes[0] * genes[4], genes[4]]);
        0.0
    }

    fn batch_size(&self) -> usize {
        usize::MAX
    }

    fn evaluate_batch(&self, trials: &mut [Trial]) -> Result<(), Failure> {
        for trial in trials {
            self.evaluate(&trial.genes, &mut trial.values);
            trial.failure = (trial.genes[4] == 1.0).then(|| "it is full".into());
        }
        Ok(())
    }

    fn repair(&self, genes: &mut [f64], _: &mut Rng) -> bool {
        genes[4] = (genes[4] * 10.0).round() / 10.0;
        true
    }
}

#[test]
fn auto_on_a_function_has_its_constraints_batches_failures_and_repair() {
    let mut request = Request { evaluations: Some(1000), ..Request::new(Method::Auto) };
    request.parameters.push(("population".into(), "20".into()));
    request.objectives = vec!["f2".into()];
    request.limits.push(("f1".into(), 2.0));
    let front = instance_of(Batched(0.25)).solve(&request).unwrap();
    assert!(front.solutions[0].objectives.values().eq(&[2.3, 0.6]), "{:?}", front.solutions);
    assert_eq!((front.evaluations, front.settings.time_limit), (Some(1000), None));
    assert!(front.warnings[0].ends_with("evaluations failed; the first said: it is full"));

    let unmet = instance_of(Batched(2.0)).solve(&Request::new(Method::Auto)).unwrap();
    let nearest = "the nearest breaks constraints: they are missed by 1.1 in all";
    assert!(unmet.status == Status::Unknown && unmet.warnings[0].ends_with(nearest));
    let twice = Plan::from_json(r#"{"variables": {"x1": 1, "x2": 1, "x3": 2, "x4": 3}}"#).unwrap();
    let verdict = instance_of(Batched(0.0)).evaluate(&twice, "").unwrap();
    assert_eq!(verdict.violations[0].constraint, "permutation");
}

#[test]
fn a_function_is_refused_what_it_cannot_have() {
    let line = |count| instance_of(OfOneGene(count, |x, values: &mut [f64]| values.fill(x)));
    let refusal = |count, method| line(count).solve(&Request::new(method)).unwrap_err().to_string();
    assert!(refusal(2, Method::Exact).contains("needs a formulation"));
    assert!(refusal(0, Method::Auto).contains("no objective"));
    let outside = Plan::from_json(r#"{"variables": {"x1": 1.5}}"#).unwrap();
    assert_eq!(line(2).evaluate(&outside, "").unwrap().violations[0].constraint, "bound");
}

#[test]
fn a_fingerprint_tells_functions_apart_and_bears_noise() {
    let scaled = |by: f64| {
        instance_of(OfOneGene(1, move |x, values: &mut [f64]| values.fill(by * x))).fingerprint()
    };
    assert!(scaled(1e-12) == scaled(1e-12) && scaled(1e-12) != scaled(1.001e-12));
    let calls = AtomicU32::new(0);
    let noisy = instance_of(OfOneGene(1, move |_, values: &mut [f64]| {
        values.fill(calls.fetch_add(1, Ordering::Relaxed).into())
    }));
    assert_eq!(noisy.fingerprint(), noisy.fingerprint());
}

#[test]
fn a_value_that_is_no_number_breaks_its_limit() {
    let goal = Goal { optimised: vec![0], limits: vec![Some(1.0)], senses: vec![Sense::Min] };
    assert!(goal.excess(&[f64::NAN]).is_nan());
}
