//! `moea bench`: resuming, shards and bad input.

use std::process::Stdio;
use std::time::Duration;

use moea_tests::Folder;

/// 2 instances × (a reference, `exact`, and 3 variants × 4 seeds) = 28 runs.
pub const STUDY: &str = r#"
format = 1
model = "batch-ordering"
seeds = 4
evaluations = 400
points = 20
reference = { method = "exact", points = 50 }
instances = [{ size = "4-6" }, { size = "6-12", seed = 2 }]
methods = [
  { method = "exact" },
  { method = "nsga2", sweep = { population = [10, 40] } },
  { method = "de" },
]
"#;

pub fn study(text: &str) -> Folder {
    let folder = Folder::default();
    folder.write("study.toml", text);
    folder
}

/// Both CSV tables without their last column, which is the time.
fn tables(folder: &Folder, out: &str) -> Vec<String> {
    let both =
        folder.read(&format!("{out}/summary.csv")) + &folder.read(&format!("{out}/runs.csv"));
    both.lines().map(|line| line.rsplit_once(',').unwrap().0.to_owned()).collect()
}

pub fn assert_same_as_a_plain_run(folder: &Folder, out: &str) {
    folder.moea("bench study.toml --out plain").ends(0, "28 made, 0 reused");
    assert_eq!(tables(folder, out), tables(folder, "plain"));
    assert_eq!(tables(folder, out).len(), (1 + 8) + (1 + 28));
}

fn run_files(folder: &Folder, out: &str) -> Vec<std::path::PathBuf> {
    let entries = folder.path(out).join("runs").read_dir().into_iter().flatten();
    let files = entries.map(|entry| entry.unwrap().path());
    files.filter(|file| file.extension().is_some_and(|extension| extension == "json")).collect()
}

#[test]
fn the_summary_has_a_row_for_each_instance_and_method() {
    let printed = study(STUDY).moea("bench study.toml").succeeds();
    // The figures are the business of `cargo xtask check`.
    let without_figures = |(number, line): (usize, &str)| {
        let words: Vec<&str> = line.split_whitespace().collect();
        words[..words.len() - if number == 0 { 0 } else { 4 }].join(" ")
    };
    let lines: Vec<String> = printed.lines().enumerate().map(without_figures).collect();
    insta::assert_snapshot!(lines.join("\n"));
}

#[test]
fn a_killed_experiment_resumes_to_the_same_tables() {
    // The kill must come before the end, which a busy machine can delay.
    for attempt in 0.. {
        let folder = study(&STUDY.replace("= 400", &format!("= {}", 2000 << attempt)));
        let mut command = folder.command();
        command.args(["bench", "study.toml", "--out", "killed", "--threads", "1"]);
        let mut child = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
        while run_files(&folder, "killed").len() < 6 && child.try_wait().unwrap().is_none() {
            std::thread::sleep(Duration::from_millis(2));
        }
        child.kill().unwrap();
        child.wait().unwrap();
        let kept = run_files(&folder, "killed").len();
        assert!(kept >= 6);
        if kept < 28 {
            let tally = format!("{} made, {kept} reused", 28 - kept);
            folder.moea("bench study.toml --out killed").ends(0, &tally);
            return assert_same_as_a_plain_run(&folder, "killed");
        }
    }
}

#[test]
fn three_shards_merge_to_the_same_tables_and_missing_runs_are_named() {
    let folder = study(STUDY);
    folder.moea("bench study.toml --out parts --shard 1/3").ends(0, "10 made, 0 reused");
    folder.moea("bench study.toml --out parts --shard 3/3").ends(0, "9 made, 0 reused");
    let said = folder
        .moea("bench study.toml --out parts --merge")
        .ends(1, "missing: exact on 4-6, seed 1");
    assert_eq!(said.matches("missing: ").count(), 9);
    folder.moea("bench study.toml --out parts --shard 2/3").ends(0, "9 made, 0 reused");
    folder.moea("bench study.toml --out parts --merge").succeeds();
    assert_same_as_a_plain_run(&folder, "parts");
}

#[test]
fn only_what_changed_is_run_again() {
    let folder = study(STUDY);
    let again = |text: &str, tally: &str| {
        folder.write("study.toml", text);
        folder.moea("bench study.toml --out out").ends(0, tally);
    };
    again(STUDY, "28 made");
    let files = run_files(&folder, "out");
    again(&STUDY.replace("\"de\"", "\"de\", label = \"renamed\""), "0 made, 28 reused");
    again(&STUDY.replace("[10, 40]", "[10, 30]"), "8 made, 20 reused");
    again(
        &STUDY.replace("seed = 2", "seed = 2, settings = { holding_cost = 9 }"),
        "14 made, 14 reused",
    );

    std::fs::write(&files[0], "{\"format\": 1,").unwrap();
    let other_build =
        std::fs::read_to_string(&files[1]).unwrap().replace("\"build\":\"", "\"build\":\"old");
    std::fs::write(&files[1], other_build).unwrap();
    folder.write("study.toml", STUDY);
    folder.moea("bench study.toml --out out --merge").ends(1, "more than one build");
    again(STUDY, "2 made, 26 reused");
}

#[test]
fn a_failed_run_is_reported_and_the_rest_go_on() {
    // The solver refuses so many points, and the experiment's reader leaves that to it.
    let folder = study(&STUDY.replace("\"de\"", "\"de\", points = 2000000"));
    let said = folder.moea("bench study.toml").ends(1, "20 made, 0 reused, 8 failed");
    assert!(said.contains("failed: DE on 4-6, seed 1: points must be"), "{said}");
    assert_eq!(folder.read("results/study/runs.csv").lines().count(), 1 + 20);
}

#[test]
fn a_mistake_is_named_before_anything_runs() {
    let mistakes = [
        ("format = 1", "format = 2"),
        ("format = 1", ""),
        ("seeds = 4", "sedes = 4"),
        ("seeds = 4", "seeds = 0"),
        ("seeds = 4", "seeds = [3, 3]"),
        ("seeds = 4", "seeds = 90000"),
        ("seeds = 4", "time_limit = nan"),
        ("seeds = 4", "objectives = ['profit']"),
        ("model = \"batch-ordering\"", ""),
        ("size = \"4-6\"", "file = 'a.json', size = '4-6'"),
        ("size = \"4-6\"", "size = '4-6', sweep = { holding_cost = [] }"),
        ("\"de\"", "'nsga22'"),
        ("\"de\"", "'exact'"),
        ("\"de\"", "'auto', preset = 'paper'"),
        ("\"de\"", "'de', generations = 5"),
        ("[10, 40]", "[10, 1]"),
        ("[10, 40]", "[10, true]"),
        (
            "seeds = 4",
            "tables = [{ title = 'T', columns = [{ title = 'C', method = 'ED', measure = 'mid' }] }]",
        ),
    ];
    let refusal = |(right, wrong): (&str, &str)| {
        let folder = study(&STUDY.replace(right, wrong));
        let said = folder.moea("bench study.toml").ends(2, "error: study.toml");
        assert!(!folder.path("results").exists());
        said
    };
    insta::assert_snapshot!(mistakes.map(refusal).concat());
    for shard in ["0/3", "4/3", "3", "1/0"] {
        study(STUDY).run(["bench", "study.toml", "--shard", shard]).ends(2, "a shard is I/N");
    }
}
