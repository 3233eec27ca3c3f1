//! The checks that every model should pass. They are for tests, and panic with the cause.

use moea_core::{Gene, GeneKind, Rng, seeded_rng};
use moea_tables::{Layout, Reader};
use rand::RngExt;

use crate::{
    Evaluation, Goal, Method, Model, Points, Preset, Registry, Request, Solution, Solvable,
};

/// Runs every check of this module on the model's example, and on a generated instance if it has a generator.
pub fn assert_model_is_sound<M: Model>() {
    let (registry, info) = (Registry::new().with::<M>(), M::info());
    let generated = info.generator.map(|_| registry.generate(info.name, info.example_size, 2));
    for document in [registry.example(info.name)].into_iter().chain(generated) {
        let read = document.and_then(|document| Reader::run(&document, M::read));
        let model = read.unwrap_or_else(|error| panic!("{error}")).0;
        let decoded = decoded_evaluations(&model, 100, 1).0;
        assert_solver_is_sound(&Solvable::new(model), &decoded);
    }
}

/// Asserts, on random genes under both presets, that what the decoder calls feasible passes the
/// evaluator with the same objectives. Returns the share that was feasible.
pub fn assert_decoder_is_sound<M: Model>(model: &M, draws: usize, seed: u64) -> f64 {
    let (feasible, drawn) = decoded_evaluations(model, draws, seed);
    assert!(drawn > 0, "the model has no encoding");
    feasible.len() as f64 / drawn as f64
}

/// The verdicts on the random genes that the decoder calls feasible, and how many were drawn.
fn decoded_evaluations<M: Model>(model: &M, draws: usize, seed: u64) -> (Vec<Evaluation>, usize) {
    let (goal, mut rng, mut feasible, mut drawn) =
        (usual_goal(model), seeded_rng(seed), Vec::new(), 0);
    for encoding in
        [Preset::Default, Preset::Paper].iter().filter_map(|&preset| model.encoding(&goal, preset))
    {
        let bounds = encoding.genes();
        drawn += draws;
        for _ in 0..draws {
            let (mut genes, mut scored) =
                (random_genes(&bounds, &mut rng), vec![0.0; goal.senses.len()]);
            encoding.repair(&mut genes, &mut rng);
            if encoding.score(&genes, &mut scored) == 0.0 {
                let evaluation = model.evaluate(&encoding.decode(&genes));
                assert_eq!(evaluation.violations, [], "the decoder calls this plan feasible");
                assert_eq!(evaluation.objectives.len(), scored.len(), "the number of objectives");
                (scored.iter().zip(&evaluation.objectives))
                    .for_each(|(scored, judged)| assert_close(*scored, *judged, 1e-9));
                feasible.push(evaluation);
            }
        }
    }
    (feasible, drawn)
}

/// Asserts that `auto` finds plans and loses none to the evaluator, that they are the same plans when read back
/// from JSON and fit their tables, and that none of the `rivals` beats a proven gap or bound.
fn assert_solver_is_sound(instance: &Solvable, rivals: &[Evaluation]) {
    let request = Request { points: Some(Points::AtMost(5)), ..Request::new(Method::Auto) };
    let front = instance.solve(&request).unwrap_or_else(|error| panic!("{error}"));
    assert_eq!(front.doubts, [""; 0]);
    assert!(!front.solutions.is_empty(), "the status is {}", front.status);
    let goal = request.goal(instance.objectives(), instance.info().usual_objectives).unwrap();
    let layouts = Layout::of(instance.info().plan_schema);
    layouts.iter().try_for_each(Layout::validate).unwrap();
    let alone = front.objectives.iter().enumerate().filter_map(|(position, named)| {
        let mut claim = vec![f64::INFINITY; front.objectives.len()];
        claim[position] = lowered(named.sense.minimised(*front.bounds.get(&*named.name)?), 0.0);
        Some(claim)
    });
    let mut claims: Vec<Vec<f64>> = alone.collect();
    for Solution { plan, objectives, gap, .. } in &front.solutions {
        Layout::check_holds(&layouts, &serde_json::from_str(plan.json()).unwrap()).unwrap();
        let evaluation = instance.evaluate(plan, "the plan").unwrap();
        assert!(evaluation.objectives.iter().eq(objectives.values()) && evaluation.is_feasible());
        let point: Vec<f64> = goal.minimised(&evaluation.objectives).collect();
        claims.extend(gap.map(|gap| [&[lowered(point[0], gap)], &point[1..]].concat()));
    }
    for (claim, rival) in
        claims.iter().flat_map(|claim| rivals.iter().map(move |rival| (claim, rival)))
    {
        let beats =
            goal.minimised(&rival.objectives).zip(claim).all(|(value, claim)| value <= *claim);
        assert!(!beats, "a decoded plan with {:?} beats the proven {claim:?}", rival.objectives);
    }
}

/// A value that no plan can reach if `value` is within the gap of the least, allowing for rounding.
fn lowered(value: f64, gap: f64) -> f64 {
    value - (gap + 1e-6) * value.abs() - 1e-9
}

fn usual_goal<M: Model>(model: &M) -> Goal {
    Request::default().goal(&model.objectives(), M::info().usual_objectives).unwrap()
}

/// Random genes, a tenth of them at a bound, where decoders tend to fail.
pub fn random_genes(genes: &[Gene], rng: &mut Rng) -> Vec<f64> {
    let mut draw = |gene: &Gene| match rng.random_range(0..20) {
        0 => gene.lower,
        1 => gene.upper,
        _ if gene.whole => rng.random_range(gene.lower..=gene.upper).round(),
        _ => rng.random_range(gene.lower..=gene.upper),
    };
    let mut values: Vec<f64> = genes.iter().map(&mut draw).collect();
    // The inside-out Fisher–Yates shuffle.
    for (index, gene) in genes.iter().enumerate() {
        if let GeneKind::Place(place) = gene.kind {
            values[index] = place as f64;
            values.swap(index, index - rng.random_range(0..=place));
        }
    }
    values
}

/// Asserts that a value is within this fraction of the expected one, or within 1e-9.
#[track_caller]
pub fn assert_close(value: f64, expected: f64, relative: f64) {
    assert!(
        (value - expected).abs() <= (relative * expected.abs()).max(1e-9),
        "{value} is not within {relative} of {expected}"
    );
}
