//! How near the default settings come to known fronts in 25,000 evaluations.

use std::f64::consts::TAU;

use moea_core::problems::{self, Constrained, Dtlz, Zdt};
use moea_core::{Algorithm, Gene, Parameters, Problem, Runner, Solution};

use crate::{guided, minimise};

/// The median of a measure over five seeds.
fn median(
    algorithm: Algorithm,
    problem: &dyn Problem,
    measure: impl Fn(&[Solution]) -> f64,
) -> f64 {
    let run = |seed| {
        Runner::new(Parameters::new(algorithm)).seed(seed).evaluations(25_000).run(problem).unwrap()
    };
    middle_of((1..=5).map(|seed| measure(&run(seed).solutions)).collect())
}

fn middle_of(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// The area that a sorted front dominates, up to a corner.
fn hypervolume([right, top]: [f64; 2]) -> impl Fn(&[Solution]) -> f64 {
    move |front| {
        let (mut area, mut ceiling) = (0.0, top);
        for point in front
            .iter()
            .map(|solution| &solution.objectives)
            .filter(|point| point[0] < right && point[1] < top)
        {
            area += (right - point[0]) * (ceiling - point[1]);
            ceiling = point[1];
        }
        area
    }
}

#[test]
fn the_zdt_fronts_match_pymoos() {
    let within = |pymoo: f64| pymoo - 0.002;
    for (algorithm, problem, least) in [
        (Algorithm::Nsga2, Zdt::Zdt1, within(0.8698)),
        (Algorithm::Nsga2, Zdt::Zdt2, within(0.5364)),
        (Algorithm::Nsga2, Zdt::Zdt3, within(1.3276)),
        (Algorithm::Nsga2, Zdt::Zdt4, within(0.8684)),
        (Algorithm::Nsga2, Zdt::Zdt6, within(0.4945)),
        (Algorithm::Spea2, Zdt::Zdt1, within(0.8705)),
        (Algorithm::Nrga, Zdt::Zdt1, 0.86),
        (Algorithm::Mopso, Zdt::Zdt1, 0.86),
        (Algorithm::De, Zdt::Zdt1, 0.86),
    ] {
        let reached = median(algorithm, &problem, hypervolume([1.1, 1.1]));
        assert!(reached >= least, "{algorithm} on {problem:?}: {reached}");
    }
}

#[test]
fn the_dtlz_fronts_are_reached() {
    // A few far points with two objectives near 0 are hard to dominate, so the middle point is judged.
    let middle = |size: fn(&[f64]) -> f64| {
        move |front: &[Solution]| {
            middle_of(front.iter().map(|solution| size(&solution.objectives)).collect())
        }
    };
    let sum = median(Algorithm::Nsga2, &Dtlz::Dtlz1(3), middle(|point| point.iter().sum()));
    assert!((0.5..0.55).contains(&sum), "{sum}");
    for algorithm in guided().iter().map(Parameters::algorithm) {
        let radius = median(
            algorithm,
            &Dtlz::Dtlz2(3),
            middle(|point| point.iter().map(|x| x * x).sum::<f64>().sqrt()),
        );
        assert!((1.0..1.1).contains(&radius), "{algorithm}: {radius}");
    }
}

#[test]
fn the_constrained_fronts_are_reached() {
    for algorithm in guided().iter().map(Parameters::algorithm) {
        let tnk = median(algorithm, &Constrained::Tnk, hypervolume([1.2, 1.2]));
        let osy = median(algorithm, &Constrained::Osy, hypervolume([0.0, 80.0]));
        assert!(tnk > 0.64 && osy > 15_500.0, "{algorithm}: {tnk} and {osy}");
    }
}

#[test]
fn one_objective_is_solved_well() {
    let summed = |count: usize, term: fn(f64) -> f64| {
        minimise(1, vec![Gene::real(-4.0, 6.0); count], move |genes, objectives| {
            objectives[0] = genes.iter().map(|&x| term(x)).sum();
            0.0
        })
    };
    let (sphere, rastrigin) =
        (summed(30, |x| x * x), summed(10, |x| x * x + 10.0 - 10.0 * (TAU * x).cos()));
    let best = |front: &[Solution]| front[0].objectives[0];
    for algorithm in guided().iter().map(Parameters::algorithm) {
        let reached = median(algorithm, &sphere, best);
        assert!(
            reached < if algorithm == Algorithm::De { 1e-6 } else { 0.05 },
            "{algorithm}: {reached}"
        );
    }
    let reached = median(Algorithm::De, &rastrigin, best);
    assert!(reached < 0.5, "{reached}");
}

#[test]
fn many_objectives_are_converged_and_keep_every_corner() {
    let wfg = problems::named("wfg4-8").unwrap();
    for algorithm in [Algorithm::Auto, Algorithm::Nsga3, Algorithm::Moead] {
        let solutions = Runner::new(Parameters::new(algorithm)).run(&*wfg).unwrap().solutions;
        // On this scale the true front is the unit sphere.
        let scale = |it: &Solution| {
            it.objectives.iter().zip(1..).map(|(f, j)| f / f64::from(2 * j)).collect()
        };
        let front: Vec<Vec<f64>> = solutions.iter().map(scale).collect();
        let radius = middle_of(
            front.iter().map(|point| point.iter().map(|x| x * x).sum::<f64>().sqrt()).collect(),
        );
        assert!(radius < 1.06, "{algorithm}: {radius}");
        assert!((0..8).all(|axis| front.iter().any(|point| point[axis] > 0.9)), "{algorithm}");
    }
}

#[test]
fn the_units_of_genes_and_objectives_do_not_change_a_run() {
    // Powers of two scale without rounding. The memory of points is off, since it depends on their bits.
    for dimension in [2, 3, 5] {
        let unit = |index: usize| 2f64.powi([-30, 40, 0, 7, -9][index % 5]);
        let dtlz = Dtlz::Dtlz2(dimension);
        let genes = (0..dtlz.genes().len()).map(|index| Gene::real(0.0, unit(index))).collect();
        let scaled = minimise(dimension, genes, |genes, objectives| {
            let plain: Vec<f64> =
                genes.iter().enumerate().map(|(index, it)| it / unit(index)).collect();
            dtlz.evaluate(&plain, objectives);
            objectives.iter_mut().enumerate().for_each(|(index, it)| *it *= unit(index));
            0.0
        });
        for &algorithm in Algorithm::ALL {
            let parameters = Parameters::new(algorithm).with("duplicates", "keep").unwrap();
            let run = |problem: &dyn Problem| {
                Runner::new(parameters.clone()).evaluations(2000).run(problem).unwrap().solutions
            };
            let firsts = |solutions: Vec<Solution>, unit: f64| -> Vec<f64> {
                solutions.iter().map(|it| it.objectives[0] / unit).collect()
            };
            assert_eq!(
                firsts(run(&dtlz), 1.0),
                firsts(run(&scaled), unit(0)),
                "{algorithm} {dimension}"
            );
        }
    }
}

#[test]
fn auto_stays_off_the_plateau_of_wfg9() {
    // The plateau's front has an area of 2.71, and the true one 3.40.
    let area =
        median(Algorithm::Auto, &*problems::named("wfg9-2").unwrap(), hypervolume([2.2, 4.4]));
    assert!(area > 3.0, "{area}");
}
