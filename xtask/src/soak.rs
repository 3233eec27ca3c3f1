//! The differential test, for as long as asked.

use std::process::Command;

use crate::tools::Tools;
use crate::workspace::{Result, run, target};

/// The arguments go to `moea-soak`.
pub fn test(arguments: &[String]) -> Result {
    let mut build = Tools::prepare()?.cargo(&["build", "--release", "--locked", "--workspace"]);
    // With a test among the targets, this shares its dependencies with `cargo xtask test`.
    run(build.args(["--bin", "moea", "--bin", "moea-soak", "--test", "soak"]))?;
    let mut soak = Command::new(target().join("release/moea-soak"));
    run(soak.arg("--out").arg(target().join("soak")).args(arguments))
}
