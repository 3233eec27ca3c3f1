//! Runs an algorithm on a standard problem and prints the front, a point a line.
//!
//! `cargo run --release --example test_problems -- zdt3 spea2 archive=50`
//!
//! Some problems take a number of objectives, as in `dtlz2-5`.

use std::error::Error;
use std::process::ExitCode;

use moea_core::{Parameters, Runner, problems};

fn run(arguments: &[String]) -> Result<(), Box<dyn Error>> {
    let usage = || {
        let names = problems::all().into_iter().map(|(name, _)| name).collect::<Vec<_>>().join(" ");
        format!(
            "usage: test_problems PROBLEM[-OBJECTIVES] ALGORITHM [PARAMETER=VALUE]...\n\
             problems: {names}"
        )
    };
    let [name, algorithm, settings @ ..] = arguments else { return Err(usage().into()) };
    let problem = problems::named(name).ok_or_else(usage)?;
    let mut parameters = Parameters::new(algorithm.parse()?);
    for setting in settings {
        let (parameter, value) = setting.split_once('=').ok_or_else(usage)?;
        parameters.set(parameter, value)?;
    }
    for solution in Runner::new(parameters).evaluations(25_000).run(&*problem)?.solutions {
        println!(
            "{}",
            solution.objectives.iter().map(f64::to_string).collect::<Vec<_>>().join(" ")
        );
    }
    Ok(())
}

fn main() -> ExitCode {
    let outcome = run(&std::env::args().skip(1).collect::<Vec<_>>());
    outcome
        .inspect_err(|error| eprintln!("{error}"))
        .map_or(ExitCode::from(2), |()| ExitCode::SUCCESS)
}
