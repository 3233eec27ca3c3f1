//! Experiments on functions, which a registry brings.

use std::fs;

use moea_bench_harness::{Bench, Experiment, Report, Sizes, tune};
use moea_core::problems::{Dtlz, Zdt};
use moea_core::{Gene, Problem, Sense};
use moea_models::Registry;
use tempfile::{TempDir, tempdir};

/// Four runs that can hardly move, and four that can.
const STUDY: &str = "format = 1
seeds = 4
points = 10
instances = [{ model = 'f' }]
methods = [{ method = 'nsga2', parameters = { population = 20 }, sweep = { evaluations = [20, 1500] } }]";

/// The squared distance from the origin, with a floor.
struct Sphere(f64);

impl Problem for Sphere {
    fn genes(&self) -> Vec<Gene> {
        vec![Gene::real(-5.0, 5.0); 3]
    }

    fn senses(&self) -> Vec<Sense> {
        vec![Sense::Min]
    }

    fn evaluate(&self, genes: &[f64], objectives: &mut [f64]) -> f64 {
        objectives[0] = genes.iter().map(|gene| gene * gene).sum::<f64>().max(self.0);
        0.0
    }
}

fn load(folder: &TempDir, text: &str, problem: impl Problem + Send + 'static) -> [Experiment; 1] {
    let (path, registry) =
        (folder.path().join("f.toml"), Registry::new().with_problem("f", problem));
    fs::write(&path, text).unwrap();
    [Experiment::load_in(&registry, &path, Sizes::Usual).unwrap()]
}

/// Runs the study, and gives the two methods' distances and the page.
fn report(problem: impl Problem + Send + 'static) -> ([f64; 2], String) {
    let folder = tempdir().unwrap();
    let (study, bench) = (load(&folder, STUDY, problem), Bench::new(folder.path()));
    assert_eq!(bench.run(&study).unwrap().made, 8);
    let report = Report::new(&[bench.collect(&study[0])]);
    let row = &report.overview().rows()[1];
    assert_eq!(row[..2], ["f", "best known"]);
    let page = fs::read_to_string(report.write_html(folder.path()).unwrap()).unwrap();
    assert!(page.contains("Distance from the best known") && page.contains("A function of genes."));
    ([3, 4].map(|column| row[column].parse().unwrap()), page)
}

#[test]
fn runs_are_measured_against_the_best_of_them_with_any_number_of_objectives() {
    let ([short, long], _) = report(Zdt::Zdt1);
    assert!(0.0 < long && long < short, "{short} {long}");
    let ([short, long], _) = report(Sphere(0.0));
    assert!(long < 1.0 && 10.0 < short && short < 100.0, "{short} {long}");
    let (distances, page) = report(Dtlz::Dtlz2(12));
    assert!(distances.iter().all(|distance| (1.0..100.0).contains(distance)), "{distances:?}");
    assert!(page.contains("Monte Carlo estimates"));
}

#[test]
fn tuning_finds_that_an_algorithm_should_move() {
    let still = "parameters = { population = 20, crossover_rate = 0, mutation_rate = 0, duplicates = 'keep' } }]
        [tune]
        design = 'l8'
        confirm = 5
        factors = { crossover_rate = [0, 0.9] }";
    let text = format!("evaluations = 800\n{}{still}", STUDY.split_once("parameters").unwrap().0);
    let folder = tempdir().unwrap();
    for [study] in [load(&folder, &text, Zdt::Zdt1), load(&folder, &text, Sphere(0.0))] {
        let verdict = tune(&study, &Bench::new(folder.path())).unwrap().verdict;
        assert!(
            verdict.contains("crossover_rate=0.9") && verdict.contains("on 1 of 1"),
            "{verdict}"
        );
    }
}

#[test]
fn a_changed_function_gets_no_run_of_the_old_one() {
    let folder = tempdir().unwrap();
    let bench = Bench::new(folder.path());
    let missing_and_made = |[study]: [Experiment; 1]| {
        let missing = bench.collect(&study).missing().len();
        (missing, bench.run(&[study]).unwrap().made)
    };
    assert_eq!(missing_and_made(load(&folder, STUDY, Zdt::Zdt1)), (8, 8));
    assert_eq!(missing_and_made(load(&folder, STUDY, Zdt::Zdt2)), (8, 8));
    assert_eq!(missing_and_made(load(&folder, &STUDY.replace("model", "file"), Zdt::Zdt1)), (0, 0));
    // The fingerprint does not look so near the optimum, and only the long runs get there.
    assert_eq!(missing_and_made(load(&folder, STUDY, Sphere(0.0))), (8, 8));
    assert_eq!(missing_and_made(load(&folder, STUDY, Sphere(0.1))), (4, 4));
}

#[test]
fn auto_gets_the_seeds_and_the_budget_of_the_other_algorithms() {
    let text = "format = 1
        seeds = 3
        evaluations = 2000
        instances = [{ model = 'f' }]
        methods = [{ method = 'auto', parameters = { population = 20 } }, { method = 'random' }]";
    let folder = tempdir().unwrap();
    let (study, bench) = (load(&folder, text, Zdt::Zdt1), Bench::new(folder.path()));
    assert_eq!(bench.run(&study).unwrap().made, 6);
    let report = Report::new(&[bench.collect(&study[0])]);
    let [auto, random] = [3, 4].map(|at| report.overview().rows()[1][at].parse::<f64>().unwrap());
    assert!(auto < random / 5.0, "{auto} {random}");
}
