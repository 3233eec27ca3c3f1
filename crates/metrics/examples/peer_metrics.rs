//! Our side of two scripts in `peers/`.
//!
//! - `peer_metrics OBJECTIVES REFERENCE REPEATS < points` is for `hypervolume.py`. The points are
//!   little-endian doubles. It prints their hypervolume, and the least time in seconds over the repeats.
//! - `peer_metrics measure < request` is for `measures.py`. It answers one request in JSON.

use std::error::Error;
use std::hint::black_box;
use std::io::Read;
use std::time::Instant;

use moea_metrics::{self as metrics, Front, HypervolumeEstimator, Sense, hypervolume};
use serde_json::{Value, from_value, json};

type Outcome<T = ()> = Result<T, Box<dyn Error>>;

fn main() -> Outcome {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match arguments.as_slice() {
        [objectives, reference, repeats] => time_hypervolume(objectives, reference, repeats),
        [mode] if mode == "measure" => {
            println!("{}", measure(&serde_json::from_reader(std::io::stdin().lock())?)?);
            Ok(())
        }
        _ => Err("usage: peer_metrics (OBJECTIVES REFERENCE REPEATS | measure) < input".into()),
    }
}

/// A request has the `measure`, the `senses`, the `sets` of points, and where the measure needs them
/// a reference or ideal `point` and a `number`.
fn measure(request: &Value) -> Outcome<Value> {
    let senses: Vec<Sense> = from_value(request["senses"].clone())?;
    let sets: Vec<Vec<Vec<f64>>> = from_value(request["sets"].clone())?;
    let sets: Vec<Front> =
        sets.iter().map(|set| Front::new(&senses, set)).collect::<Result<_, _>>()?;
    let (Some(first), Some(last)) = (sets.first(), sets.last()) else {
        return Err("there is no set".into());
    };
    let point: Vec<f64> = from_value(request["point"].clone())?;
    let number: f64 = from_value(request["number"].clone())?;
    let estimator = || HypervolumeEstimator::new(first, &point, 100_000, 1);
    Ok(match request["measure"].as_str().unwrap_or_default() {
        "contributions" => json!(metrics::hypervolume_contributions(first, &point)?),
        "estimate" => {
            let estimate = estimator()?.estimate(first)?;
            json!([estimate.volume, estimate.standard_error])
        }
        "subset" => json!(metrics::hypervolume_subset(first, &point, number as usize)?),
        "estimated_subset" => json!(estimator()?.subset(first, number as usize)?),
        "r2_exact" => json!(metrics::r2_exact(first, &point)?),
        "r2" => json!(metrics::r2(first, &point, last.points())?),
        "epsilon" => json!(metrics::multiplicative_epsilon(first, last)?),
        "attainment" => {
            let level = metrics::attainment_level(number, sets.len())?;
            json!(metrics::attainment_surface(&sets, level)?.points().collect::<Vec<_>>())
        }
        other => return Err(format!("there is no measure `{other}`").into()),
    })
}

fn time_hypervolume(objectives: &str, reference: &str, repeats: &str) -> Outcome {
    let senses = vec![Sense::Min; objectives.parse()?];
    let reference = vec![reference.parse()?; senses.len()];
    let mut bytes = Vec::new();
    std::io::stdin().read_to_end(&mut bytes)?;
    let values: Vec<f64> =
        bytes.as_chunks().0.iter().map(|&chunk| f64::from_le_bytes(chunk)).collect();

    let (mut volume, mut seconds) = (f64::NAN, f64::INFINITY);
    for _ in 0..repeats.parse::<u32>()? {
        let start = Instant::now();
        // Checking and copying the points is timed too, as the peer's call includes its own checks.
        volume =
            black_box(hypervolume(&Front::from_flat(&senses, black_box(&values))?, &reference)?)
                .volume;
        seconds = seconds.min(start.elapsed().as_secs_f64());
    }
    println!("{volume:e} {seconds:e}");
    Ok(())
}
