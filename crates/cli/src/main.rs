//! The `moea` command: arguments, progress and printing.

mod bench;
mod check;
mod choose;
mod indicators;
mod instances;
mod interrupt;
mod neighbours;
mod outputs;
mod progress;
mod report;
mod solve;
mod summary;
mod terminal;
mod tune;
mod weights;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use terminal::{Exit, Outcome, say};

const EXAMPLES: &str = "\
Examples:
  moea models                                  see which problems it solves
  moea template MODEL --out plan.xlsx          get a workbook to fill in
  moea solve plan.xlsx --out result.json       find the plans
  moea choose result.json --out chosen.xlsx    pick one

Exit status: 0 done; 1 no plan, or a check failed; 2 bad input or usage.";

/// Finds the trade-offs in supply-chain plans, and proves how good its answers are.
#[derive(Parser)]
#[command(name = "moea", version, after_help = EXAMPLES)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Solve(solve::Arguments),
    Check(check::Arguments),
    Choose(choose::Arguments),
    Template(instances::Template),
    Generate(instances::Generate),
    Convert(instances::Convert),
    Indicators(indicators::Arguments),
    Bench(bench::Arguments),
    Tune(tune::Arguments),
    Report(report::Arguments),
    /// List the models, with their objectives and generator sizes
    Models,
    /// Print a completion script for a shell
    #[command(
        after_help = "Example:\n  moea completions bash > ~/.local/share/bash-completion/completions/moea"
    )]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

fn main() -> ExitCode {
    let outcome = match Arguments::parse().command {
        Command::Solve(arguments) => solve::run(arguments),
        Command::Check(arguments) => check::run(&arguments),
        Command::Choose(arguments) => choose::run(&arguments),
        Command::Template(arguments) => instances::template(arguments),
        Command::Generate(arguments) => instances::generate(&arguments),
        Command::Convert(arguments) => instances::convert(&arguments),
        Command::Indicators(arguments) => indicators::run(&arguments),
        Command::Bench(arguments) => bench::run(arguments),
        Command::Tune(arguments) => tune::run(&arguments),
        Command::Report(arguments) => report::run(&arguments),
        Command::Models => instances::list_models(),
        Command::Completions { shell } => completions(shell),
    };
    let status = match outcome {
        Ok(Exit::Done) => 0,
        Ok(Exit::Failed) => 1,
        Err(error) => {
            terminal::note(format_args!("error: {error}"));
            2
        }
    };
    // An orderly exit would wait for a run of HiGHS that has been given up, and so miss the time limit.
    #[cfg(unix)]
    if moea_models::abandoned_runs() > 0 {
        _ = std::io::Write::flush(&mut std::io::stdout());
        // SAFETY: every file has been written and closed, and the call does not return.
        unsafe { libc::_exit(status.into()) }
    }
    ExitCode::from(status)
}

fn completions(shell: clap_complete::Shell) -> Outcome {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "moea", &mut script);
    say(String::from_utf8_lossy(&script).trim_end())?;
    Ok(Exit::Done)
}
