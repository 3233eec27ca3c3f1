//! Our side of the scripts in `peers/`. Each command but `names` prints its seconds, then its answer.

mod piped;
mod portfolio;

use std::error::Error;
use std::hint::black_box;
use std::io::Read;
use std::time::{Duration, Instant};

use moea_core::problems::{self, Zdt};
use moea_core::{Gene, Parameters, Problem, Runner, Sense, Solution, non_dominated, ranks};

use self::portfolio::Portfolio;

const USAGE: &str = "usage: peer_core run|solutions|warm ALGORITHM PROBLEM SEED [NAME=VALUE]... \
    | piped ALGORITHM SEED [NAME=VALUE]... | costly | names | bounds|evaluate PROBLEM | ranks|front DIMENSION";
/// Unless a setting gives the evaluations or the generations.
const EVALUATIONS: u64 = 25_000;

/// ZDT1 with a fixed amount of idle arithmetic in each evaluation.
struct Costly {
    steps: u64,
}

impl Costly {
    fn spin(steps: u64) {
        black_box((0..steps).fold(black_box(2.0), |value: f64, _| (value + 1.0).sqrt()));
    }

    fn taking(cost: Duration) -> Self {
        const STEPS: u64 = 100_000;
        let seconds = (0..20).map(|_| timed(|| Self::spin(STEPS)).0).fold(f64::INFINITY, f64::min);
        Costly { steps: (STEPS as f64 * cost.as_secs_f64() / seconds) as u64 }
    }
}

impl Problem for Costly {
    fn genes(&self) -> Vec<Gene> {
        Zdt::Zdt1.genes()
    }

    fn senses(&self) -> Vec<Sense> {
        Zdt::Zdt1.senses()
    }

    fn evaluate(&self, genes: &[f64], objectives: &mut [f64]) -> f64 {
        Self::spin(self.steps);
        Zdt::Zdt1.evaluate(genes, objectives)
    }
}

/// Seconds, and an answer.
type Timed<T = Vec<f64>> = (f64, T);

fn timed<T>(work: impl FnOnce() -> T) -> Timed<T> {
    let start = Instant::now();
    let answer = work();
    (start.elapsed().as_secs_f64(), answer)
}

/// Times a second call, when the caches and the allocator are warm.
fn timed_warm<T>(work: impl Fn() -> T) -> Timed<T> {
    black_box(work());
    timed(work)
}

/// Each setting is a parameter of the algorithm, `evaluations` or `generations`.
fn runner(algorithm: &str, settings: &[&str]) -> Result<Runner<'static>, Box<dyn Error>> {
    let mut parameters = Parameters::new(algorithm.parse()?);
    let (mut evaluations, mut generations) = (None, None);
    for setting in settings {
        match setting.split_once('=').ok_or(USAGE)? {
            ("evaluations", count) => evaluations = Some(count.parse()?),
            ("generations", count) => generations = Some(count.parse()?),
            (name, value) => parameters.set(name, value)?,
        }
    }
    let runner = Runner::new(parameters);
    Ok(match (evaluations, generations) {
        (_, None) => runner.evaluations(evaluations.unwrap_or(EVALUATIONS)),
        (None, Some(generations)) => runner.generations(generations),
        (Some(evaluations), Some(generations)) => {
            runner.evaluations(evaluations).generations(generations)
        }
    })
}

/// Answers with what `report` takes from each solution.
fn run(
    algorithm: &str,
    settings: &[&str],
    problem: &dyn Problem,
    seed: u64,
    threads: usize,
    report: fn(Solution) -> Vec<f64>,
) -> Result<Timed, Box<dyn Error>> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build()?;
    // A runner cannot be sent to another thread, so the pool's own thread makes it.
    let search = || {
        let runner = runner(algorithm, settings).map_err(|error| error.to_string())?;
        runner.seed(seed).run(problem).map_err(|error| error.to_string())
    };
    let (seconds, outcome) = timed(|| pool.install(search));
    Ok((seconds, outcome?.solutions.into_iter().flat_map(report).collect()))
}

fn objectives(solution: Solution) -> Vec<f64> {
    solution.objectives
}

fn genes_and_objectives(solution: Solution) -> Vec<f64> {
    [solution.genes, solution.objectives].concat()
}

/// A portfolio's data are on standard input.
fn named(name: &str) -> Result<Box<dyn Problem + Send>, Box<dyn Error>> {
    if name == "portfolio" {
        return Ok(Box::new(Portfolio::of(&read()?).ok_or("standard input holds no portfolio")?));
    }
    Ok(problems::named(name).ok_or_else(|| format!("unknown problem {name}"))?)
}

/// Reads little-endian doubles from standard input.
fn read() -> std::io::Result<Vec<f64>> {
    let mut bytes = Vec::new();
    std::io::stdin().read_to_end(&mut bytes)?;
    Ok(bytes.as_chunks().0.iter().copied().map(f64::from_le_bytes).collect())
}

/// The objectives and the violation of each row of genes.
fn evaluate(problem: &dyn Problem, rows: &[f64]) -> Vec<f64> {
    let score = |genes| {
        let mut objectives = vec![0.0; problem.senses().len()];
        let violation = problem.evaluate(genes, &mut objectives);
        objectives.into_iter().chain([violation])
    };
    rows.chunks_exact(problem.genes().len()).flat_map(score).collect()
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let print = |(seconds, answer): Timed| {
        println!("{seconds} {}", answer.iter().map(f64::to_string).collect::<Vec<_>>().join(" "));
    };
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        [command @ ("run" | "solutions"), algorithm, problem, seed, ref settings @ ..] => {
            let report = if command == "run" { objectives } else { genes_and_objectives };
            print(run(algorithm, settings, &*named(problem)?, seed.parse()?, 1, report)?);
        }
        // A peer is timed in a process that has run before.
        ["warm", algorithm, problem, seed, ref settings @ ..] => {
            let (problem, seed) = (named(problem)?, seed.parse()?);
            run(algorithm, settings, &*problem, seed, 1, objectives)?;
            print(run(algorithm, settings, &*problem, seed, 1, objectives)?);
        }
        ["piped", algorithm, seed, ref settings @ ..] => {
            print(piped::run(runner(algorithm, settings)?.seed(seed.parse()?))?);
        }
        ["costly"] => {
            let problem = Costly::taking(Duration::from_micros(100));
            for threads in [1, 2] {
                print(run("nsga2", &["evaluations=5000"], &problem, 1, threads, objectives)?);
            }
        }
        ["bounds", problem] => {
            let genes = named(problem)?.genes();
            print(timed(|| genes.iter().flat_map(|gene| [gene.lower, gene.upper]).collect()));
        }
        ["evaluate", problem] => {
            let (problem, rows) = (named(problem)?, read()?);
            print(timed(|| evaluate(&*problem, &rows)));
        }
        ["names"] => problems::all().into_iter().for_each(|(name, _)| println!("{name}")),
        ["ranks", dimension] => {
            let (points, dimension) = (read()?, dimension.parse()?);
            let (seconds, ranks) = timed_warm(|| ranks(&points, dimension));
            print((seconds, ranks.into_iter().map(f64::from).collect()));
        }
        ["front", dimension] => {
            let (points, dimension) = (read()?, dimension.parse()?);
            let (seconds, front) = timed_warm(|| non_dominated(&points, dimension));
            print((seconds, front.into_iter().map(|index| index as f64).collect()));
        }
        _ => return Err(USAGE.into()),
    }
    Ok(())
}
