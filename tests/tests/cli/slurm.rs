//! `moea bench --slurm`, against scripts that stand in for Slurm and against a private cluster.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use moea_tests::{Folder, Run, root};

use crate::bench::{STUDY, assert_same_as_a_plain_run, study};

/// The command, which can find only the stand-ins.
fn mocked(folder: &Folder, flags: &str) -> Command {
    let mut command = folder.command();
    command.env_clear().env("PATH", root().join("tests/mock-slurm"));
    command.args("bench study.toml --out out --slurm".split(' ').chain(flags.split(' ')));
    command
}

#[test]
fn a_failed_task_does_not_skip_the_merge() {
    for options in ["--wait", "--wait --parsable", "-QW"] {
        let folder = study(STUDY);
        let mut command = mocked(&folder, &format!("--tasks 3 -- {options}"));
        let said = Run::of(command.env("FAILING_TASK", "2")).ends(1, "Not every task ended well");
        assert_eq!(said.matches("missing: ").count(), 9, "{options}");
        assert_eq!(folder.read("out/runs.csv").lines().count(), 1 + 19);
    }
    let folder = study(STUDY);
    Run::of(&mut mocked(&folder, "-- --wait --partition=nowhere")).ends(2, "invalid partition");
    assert!(!folder.path("out/runs.csv").exists());
}

#[test]
fn the_jobs_id_is_printed_before_the_wait() {
    let folder = study(STUDY);
    let mut command = mocked(&folder, "--tasks 2 -- --wait");
    command.env("GATE", folder.path("gate")).stdout(Stdio::null()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let mut lines = BufReader::new(child.stderr.take().unwrap()).lines();
    assert_eq!(lines.next().unwrap().unwrap(), "Submitted batch job 77");
    // Only now can the tasks run.
    folder.write("gate", "");
    assert!(child.wait().unwrap().success());
    assert_same_as_a_plain_run(&folder, "out");
}

#[test]
fn an_array_must_fit_the_cluster() {
    let folder = study(STUDY);
    let submit =
        |size: &str, flags: &str| Run::of(mocked(&folder, flags).env("MAX_ARRAY_SIZE", size));
    submit("4", "--tasks 4").ends(2, "MaxArraySize is 4, so --tasks can be at most 3, not 4");
    submit("0", "--tasks 1").ends(2, "it takes no job array");
    assert!(!folder.path("out").exists());
    submit("4", "--tasks 3").ends(0, "Submitted");
    // There are never more tasks than runs, and another cluster has a limit of its own.
    submit("29", "--tasks 5000").ends(0, "Submitted");
    submit("4", "--tasks 4 -- --clusters=other").ends(0, "Submitted");
}

fn assert_private_cluster() {
    let cluster = std::env::var_os("SLURM_CONF").map(std::fs::read_to_string);
    let is_private = cluster.is_some_and(|text| text.unwrap().contains("ClusterName=moea-tests"));
    assert!(is_private, "this must not submit to a real cluster; run `cargo xtask slurm`");
}

#[test]
#[ignore = "needs Slurm: cargo xtask slurm"]
fn slurm_gives_the_same_tables() {
    assert_private_cluster();
    let (folder, out) = (study(STUDY), "it's 100% $HOME");
    let submit = |option| {
        folder.run([
            "bench",
            "study.toml",
            "--out",
            out,
            "--slurm",
            "--tasks",
            "3",
            "--",
            "--wait",
            option,
        ])
    };
    submit("--partition=nowhere").ends(2, "invalid partition");
    submit("--output=task-%a.log").ends(0, "Submitted batch job");
    assert!(folder.read(&format!("{out}/slurm/task-3.log")).contains("9 made"));
    assert_same_as_a_plain_run(&folder, out);
}

#[test]
#[ignore = "needs Slurm: cargo xtask slurm"]
fn slurm_refuses_a_large_array_and_merges_after_a_failed_task() {
    assert_private_cluster();
    // The solver refuses so many points, which fails the tasks that have these runs.
    let folder = study(&STUDY.replace("\"de\"", "\"de\", points = 2000000"));
    let submit = |tasks: u32| {
        folder.moea(&format!(
            "bench study.toml --out out --slurm --tasks {tasks} -- --wait --parsable"
        ))
    };
    submit(4).ends(2, "MaxArraySize is 4");
    assert_eq!(submit(3).ends(1, "Not every task ended well").matches("missing: ").count(), 8);
    assert_eq!(folder.read("out/runs.csv").lines().count(), 1 + 20);
}
