//! The project's tasks. Each sets up the build tools that it needs.

mod browser;
mod check;
mod lint;
mod peers;
mod python;
mod report;
#[cfg(unix)]
mod slurm;
mod soak;
mod system;
mod tools;
mod workspace;

use std::process::ExitCode;

use tools::Tools;
use workspace::{Result, run, target};

const HELP: &str = "\
Usage: cargo xtask TASK [ARGUMENTS]

  report [--full]   Run the comparison, and write the HTML report, its tables and docs/results.md
  test [FILTER]     Run the tests
  install           Install the `moea` binary; the arguments go to `cargo install`, as in --root DIR
  check [--rewrite] Compare seeded runs with the exact fronts and the committed thresholds
  soak [--help]     Check the claims of solves of random small instances against exact enumeration
  browser           Run the tests that open pages in Chromium
  slurm             Run the tests that submit jobs, against a private Slurm on loopback
  peers [NAME]      Time our code beside pagmo, pymoo, moocore and pyaugmecon
  targets [FILTER]  Time `auto` on the cases in benchmarks/, against their targets
  lint              Check formatting, lints and documentation
  cargo ARGUMENTS   Run any cargo command with the build tools set up";

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let (task, rest) =
        arguments.split_first().map_or(("help", &[][..]), |(task, rest)| (task.as_str(), rest));
    let outcome = match task {
        "test" => cargo(&["test", "--release", "--locked", "--workspace"], rest),
        "report" => report::write(rest),
        "check" => check::quality(rest),
        "soak" => soak::test(rest),
        "browser" => browser::test(),
        #[cfg(unix)]
        "slurm" => slurm::test(),
        "install" => install(rest),
        "peers" => peers::compare(rest),
        "targets" => cargo(&["bench", "--locked", "--workspace", "--bench", "targets", "--"], rest),
        "lint" => lint::all(),
        "cargo" => cargo(&[], rest),
        "help" | "--help" | "-h" => {
            println!("{HELP}");
            Ok(())
        }
        _ => {
            eprintln!("xtask: there is no task `{task}`\n\n{HELP}");
            return ExitCode::from(2);
        }
    };
    if let Err(message) = outcome {
        eprintln!("xtask: {message}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

fn cargo(command: &[&str], rest: &[String]) -> Result {
    run(Tools::prepare()?.cargo(command).args(rest))
}

fn install(rest: &[String]) -> Result {
    let mut command = Tools::prepare()?.cargo(&["install", "--locked", "--path"]);
    command.arg(workspace::root().join("crates/cli")).arg("--target-dir").arg(target());
    // A relative --root is relative to where the user is.
    run(command.args(rest).current_dir(std::env::current_dir().map_err(|error| error.to_string())?))
}
