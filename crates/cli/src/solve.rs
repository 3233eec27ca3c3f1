//! `moea solve`.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use moea_bench_harness::ParameterFile;
use moea_models::{Instance, Method, Points, Preset, Progress, Registry, Request, SolveResult};

use crate::outputs::Overwriting;
use crate::terminal::{Exit, Outcome, assignment, limit, note, number, say, warn_all};
use crate::{interrupt, progress, summary};

const EXAMPLES: &str = "\
Examples:
  moea solve plan.xlsx --out result.json --out result.html
  moea solve plan.xlsx --objectives cost --limit waste=200
  moea solve model.mop --method exact --points all
  moea solve plan.json --method nsga2 --preset paper --set population=200";

/// Find the best trade-offs of an instance, each with a proven gap
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// A JSON file, a folder of CSV files, an xlsx workbook, a .mop file, or the name of a model that has no tables
    instance: PathBuf,
    /// `auto` is the best known for the model: by default 50 points within 0.1%, in at most 60 s [default: auto]
    #[arg(long, value_parser = PossibleValuesParser::new(Method::all().map(Method::name)).try_map(|name| name.parse::<Method>()))]
    method: Option<Method>,
    /// `paper` runs an evolutionary algorithm with the operators and parameters of the model's paper
    #[arg(long, default_value = "default", value_parser = PossibleValuesParser::new(["default", "paper"]).try_map(|name| name.parse::<Preset>()))]
    preset: Preset,
    /// Set a parameter of an evolutionary algorithm
    #[arg(long = "set", value_name = "NAME=VALUE", value_parser = assignment)]
    parameters: Vec<(String, String)>,
    /// Take the method, its preset, parameters and budget from a file that `moea tune` wrote
    #[arg(long = "parameters", value_name = "FILE", conflicts_with = "preset")]
    parameter_file: Option<PathBuf>,
    /// The objectives to optimise [default: the model's usual ones]
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    objectives: Vec<String>,
    /// Keep an objective no worse than a value
    #[arg(long = "limit", value_name = "NAME=VALUE", value_parser = limit)]
    limits: Vec<(String, f64)>,
    /// The most plans to return, or `all` for the complete front
    #[arg(long, value_name = "N|all")]
    points: Option<Points>,
    /// Stop improving a plan once it is proven within this fraction, such as 0.01 or 1% [default: 0.001 for auto, 0 for exact]
    #[arg(long, value_name = "G", value_parser = number, allow_negative_numbers = true)]
    gap: Option<f64>,
    /// The budget of an evolutionary algorithm
    #[arg(long, value_name = "N")]
    evaluations: Option<u64>,
    /// The time for the whole command [default: 60 for auto, otherwise none]
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    time_limit: Option<Duration>,
    /// The seed of every random choice
    #[arg(long, value_name = "S", default_value_t = 1)]
    seed: u64,
    /// The number of threads [default: all cores]
    #[arg(long, value_name = "N")]
    threads: Option<usize>,
    /// Write the result as .json, .xlsx, .csv or .html; may be given more than once
    #[arg(long, value_name = "FILE")]
    out: Vec<PathBuf>,
    #[command(flatten)]
    overwriting: Overwriting,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.ok_or("expected a positive number of seconds")
}

pub fn run(registry: &Registry, arguments: Arguments) -> Outcome {
    const STEPS: u64 = 1000;
    let mut request = Request::new(arguments.method.unwrap_or_default());
    request.started = Some(Instant::now());
    request.preset = arguments.preset;
    request.parameters = arguments.parameters;
    request.objectives = arguments.objectives;
    request.limits = arguments.limits;
    request.points = arguments.points;
    request.gap = arguments.gap;
    request.evaluations = arguments.evaluations;
    request.time_limit = arguments.time_limit;
    request.seed = arguments.seed;
    request.threads = arguments.threads;
    if let Some(path) = &arguments.parameter_file {
        let saved = ParameterFile::load(path)?;
        if arguments.method.is_some_and(|method| method.name() != saved.method.name()) {
            let (path, asked) = (path.display(), request.method);
            return Err(format!("{path}: it is for {}, not {asked}", saved.method).into());
        }
        (request.method, request.preset) = (saved.method, saved.preset);
        request.evaluations = request.evaluations.or(saved.evaluations);
        // Later values win, so `--set` overrides the file.
        request.parameters.splice(..0, saved.parameters);
    }

    let instance = Instance::load_in(registry, &arguments.instance)?;
    let files = |path: &Path| instance.destinations(path);
    arguments.overwriting.check_results(registry, &arguments.instance, &arguments.out, files)?;
    request.stop = interrupt::stop_flag();
    let bar = progress::bar(STEPS, "Ctrl-C keeps what has been found");
    let moving = bar.clone();
    request.observer = Some(Arc::new(move |progress: &Progress| {
        moving.set_position((progress.share * STEPS as f64) as u64)
    }));
    let result = instance.solve(&request);
    bar.finish_and_clear();
    let result = result?;

    let saved = save_all(&result, &arguments.out);
    warn_all(&result.warnings);
    if result.solutions.is_empty() {
        note(format_args!("{}: {}", arguments.instance.display(), result.summary()));
    } else if arguments.out.is_empty() {
        say(format_args!("{}\n\n{}", summary::front(&result), result.summary()))?;
    } else {
        note(result.summary());
    }
    saved?;
    Ok(if result.solutions.is_empty() { Exit::Failed } else { Exit::Done })
}

/// Writes every file that can be written. If no JSON comes of it, the work is kept in a file of its own.
fn save_all(result: &SolveResult, paths: &[PathBuf]) -> Outcome<()> {
    let (mut failures, mut is_kept) = (Vec::new(), false);
    for path in paths {
        match result.save(path) {
            Ok(()) => is_kept |= path.extension() == Some("json".as_ref()),
            Err(error) => failures.push(error.to_string()),
        }
    }
    if failures.is_empty() {
        return Ok(());
    }
    let name = format!("moea-result-{}.json", std::process::id());
    let mut places = [PathBuf::from(&name), std::env::temp_dir().join(&name)].into_iter();
    let takes_it = |path: &PathBuf| !path.exists() && result.save(path).is_ok();
    if !is_kept && let Some(rescue) = places.find(takes_it) {
        note(format_args!("The result is kept in {}.", rescue.display()));
    }
    Err(failures.join("\n").into())
}
