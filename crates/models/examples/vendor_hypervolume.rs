//! Compares `auto` with the evolutionary algorithms on a vendor-inventory instance, at the same time limit
//! and number of points. It fails unless `auto` has the largest hypervolume and proves each
//! objective's best value within 0.1%.
//!
//! Arguments: an instance file or a generator size (default 9-6-8), seconds (10), and a seed (1).

use std::error::Error;
use std::path::Path;
use std::time::Duration;

use moea_metrics::{Front, Normalisation};
use moea_models::{Instance, Method, Points, Request, SolveResult};

fn main() -> Result<(), Box<dyn Error>> {
    let argument =
        |position, default: &str| std::env::args().nth(position).unwrap_or(default.into());
    let (source, seed) = (argument(1, "9-6-8"), argument(3, "1").parse()?);
    let time_limit = Duration::try_from_secs_f64(argument(2, "10").parse()?)?;
    let instance = if Path::new(&source).exists() {
        Instance::load(Path::new(&source))?
    } else {
        Instance::generate("vendor-inventory", &source, seed)?
    };
    let senses: Vec<_> = instance.objectives().iter().map(|objective| objective.sense).collect();

    let (mut results, mut fronts) = (Vec::new(), Vec::new());
    for method in Method::all().filter(|&method| method != Method::Exact) {
        let mut request = Request::new(method);
        (request.time_limit, request.points) = (Some(time_limit), Some(Points::AtMost(50)));
        request.seed = seed;
        let result = instance.solve(&request)?;
        fronts.push(Front::new(&senses, result.points())?);
        results.push(result);
    }

    let scale = Normalisation::of(&Front::union(&fronts)?)?;
    let mut volumes = Vec::new();
    println!("method    points  seconds  hypervolume");
    for (result, front) in results.iter().zip(&fronts) {
        let volume = scale.hypervolume(front)?.volume;
        println!("{:8}  {:6}  {:7.1}  {volume:11.4}", result.method, front.len(), result.seconds);
        volumes.push(volume);
    }
    let gap = widest_ideal_gap(&results[0]);
    println!(
        "auto is {}, and proves each best value within {:.4}%",
        results[0].status,
        100.0 * gap
    );
    if gap > 0.001 || volumes[1..].iter().any(|&other| other >= volumes[0]) {
        return Err("auto misses its target".into());
    }
    Ok(())
}

/// The widest relative gap between an objective's best value and its proven bound.
fn widest_ideal_gap(result: &SolveResult) -> f64 {
    let gap = |name: &str| {
        let Some(bound) = result.bounds.get(name) else { return f64::INFINITY };
        let values = result.solutions.iter().map(|solution| solution.objectives[name]);
        values.map(|value| ((value - bound) / value).abs()).fold(f64::INFINITY, f64::min)
    };
    result.objectives.iter().map(|objective| gap(&objective.name)).fold(0.0, f64::max)
}
