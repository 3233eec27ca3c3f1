//! Runs trials for as long as asked.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::{Instant, SystemTime};

use clap::Parser;
use clap::builder::PossibleValuesParser;
use moea_soak::families::FAMILIES;
use moea_soak::finding::Kind;
use moea_soak::trial::Bench;

/// Check the claims of `moea solve` on random small instances against exact enumeration
#[derive(Parser)]
#[command(name = "cargo xtask soak", args_override_self = true)]
struct Arguments {
    /// How long to run [default: 1, or with --seed only that seed]
    #[arg(long, value_name = "M")]
    minutes: Option<f64>,
    /// The first seed [default: from the clock]
    #[arg(long, value_name = "S")]
    seed: Option<u64>,
    /// Only this family; may be given more than once
    #[arg(long, value_name = "F", value_parser = PossibleValuesParser::new(FAMILIES.iter().map(|family| family.name)))]
    family: Vec<String>,
    /// The program to test [default: the `moea` beside this one]
    #[arg(long, value_name = "FILE")]
    binary: Option<PathBuf>,
    /// Where each finding gets a folder
    #[arg(long, value_name = "DIR", default_value = "target/soak")]
    out: PathBuf,
    /// Also print and save what is no fault, such as a solve that claimed nothing with time left
    #[arg(long)]
    all: bool,
    /// Do not check time limits, as on a machine that is busy throughout
    #[arg(long)]
    untimed: bool,
}

fn main() -> ExitCode {
    match soak(&Arguments::parse()) {
        Ok(0) => ExitCode::SUCCESS,
        Ok(_) => ExitCode::FAILURE,
        Err(message) => {
            eprintln!("soak: {message}");
            ExitCode::from(2)
        }
    }
}

/// Gives the number of faults.
fn soak(arguments: &Arguments) -> Result<usize, String> {
    let bench = Bench { binary: binary(arguments)?, timed: !arguments.untimed };
    let is_chosen =
        |name| arguments.family.is_empty() || arguments.family.iter().any(|chosen| chosen == name);
    let families: Vec<_> = FAMILIES.iter().filter(|family| is_chosen(family.name)).collect();
    let minutes = arguments.minutes.unwrap_or(if arguments.seed.is_some() { 0.0 } else { 1.0 });
    let clock = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default();
    let first = arguments.seed.unwrap_or(clock.as_millis() as u64);
    println!("Testing {} from seed {first}.", bench.binary.display());

    let mut counts = vec![BTreeMap::<Kind, usize>::new(); families.len()];
    let (started, mut seeds) = (Instant::now(), 0);
    while seeds == 0 || started.elapsed().as_secs_f64() < 60.0 * minutes {
        let seed = first.wrapping_add(seeds);
        for (family, counts) in families.iter().zip(&mut counts) {
            for (number, evidence) in (1..).zip(bench.trial(family, seed)) {
                let finding = &evidence.finding;
                *counts.entry(finding.kind).or_default() += 1;
                if finding.kind.is_fault() || arguments.all {
                    let folder = arguments.out.join(format!("{}-{seed}-{number}", family.name));
                    evidence
                        .save(&folder)
                        .map_err(|error| format!("{}: {error}", folder.display()))?;
                    println!(
                        "--family {} --seed {seed}: {finding}\n    {}",
                        family.name,
                        folder.display()
                    );
                }
            }
        }
        seeds += 1;
    }

    println!("\n{seeds} seeds of each family, from {first}:");
    let mut total = 0;
    for (family, counts) in families.iter().zip(&counts) {
        let faults: usize =
            counts.iter().filter(|(kind, _)| kind.is_fault()).map(|(_, count)| count).sum();
        let kinds: String =
            counts.iter().map(|(kind, count)| format!(", {kind:?} {count}")).collect();
        println!("  {:<18} {faults} faults{kinds}", family.name);
        total += faults;
    }
    Ok(total)
}

fn binary(arguments: &Arguments) -> Result<PathBuf, String> {
    let path = match &arguments.binary {
        Some(path) => path.clone(),
        None => std::env::current_exe()
            .map_err(|error| error.to_string())?
            .with_file_name(format!("moea{}", std::env::consts::EXE_SUFFIX)),
    };
    path.canonicalize().map_err(|error| format!("{}: {error}", path.display()))
}
