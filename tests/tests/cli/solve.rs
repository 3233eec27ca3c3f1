//! `moea solve` and `moea check`.

use moea_tests::{Folder, models};
use serde_json::{Value, json};

/// Two objectives that are maximised. Its front is (0, 6), (3, 5), (4, 4) and (7, 3).
pub const KNAPSACK: &str = "\
NAME pack
OBJSENSE
    MAX
ROWS
 N  value
 N  joy
 L  weight
COLUMNS
    M1 'MARKER' 'INTORG'
    tent value 4 joy 1
    tent weight 1
    stove value 3 joy 2
    stove weight 1
    book joy 3 weight 1
    ball joy 3 weight 1
    M2 'MARKER' 'INTEND'
RHS
    rhs weight 2
BOUNDS
 BV b tent
 BV b stove
 BV b book
 BV b ball
ENDATA
";

#[test]
fn every_algorithm_runs_on_every_model_and_repeats_on_any_number_of_threads() {
    for model in models() {
        let folder = Folder::with_example(&model);
        for method in
            ["nsga2", "nrga", "spea2", "mopso", "de", "nsga3", "moead", "sms-emoa", "random"]
        {
            let fixed = format!("--method {method} --evaluations 600 --seed 3");
            let solve = |flags: &str| folder.solved("in.json", &format!("{fixed} {flags}"));
            let (one, two) = (solve("--threads 1"), solve("--threads 2"));
            assert_eq!(one["solutions"], two["solutions"], "{model} {method}");
            assert_eq!(
                (&one["status"], &one["solutions"][0]["gap"]),
                (&json!("feasible"), &Value::Null)
            );
            assert_eq!(solve("--preset paper")["settings"]["preset"], "paper");
        }
    }
}

#[test]
fn a_mop_file_gets_its_complete_front_and_no_heuristic() {
    let folder = Folder::default();
    folder.write("pack.mop", KNAPSACK);
    let table = folder.moea("solve pack.mop --method exact --points all").succeeds();
    let (front, summary) = table.split_once("\n\n").unwrap();
    insta::assert_snapshot!(front, @r"
    plan  value  joy  gap
    1         0    6   0%
    2         3    5   0%
    3         4    4   0%
    4         7    3   0%
    ");
    assert!(summary.ends_with("This is proven to be the complete front.\n"), "{summary}");
    let limited = folder.solved("pack.mop", "--objectives value --limit joy=5");
    assert_eq!(limited["solutions"][0]["objectives"], json!({"value": 3.0, "joy": 5.0}));
    folder.moea("solve pack.mop --method nsga2").ends(2, "the model `mop` has none");
    folder
        .moea("solve pack.mop --limit joy=7")
        .ends(1, "no plan has joy at least 7\n  the best joy found is 6");
    folder.write("bad.mop", KNAPSACK.replace("tent weight 1", "tent weight one"));
    folder.moea("solve bad.mop").ends(2, "bad.mop, line 11");
}

#[test]
fn a_model_written_as_mop_has_the_same_optimum() {
    let folder = Folder::with_example("jit-distribution");
    folder.moea("convert in.json in.mop").succeeds();
    let [direct, converted] = ["in.json", "in.mop"].map(|file| {
        let result = folder.solved(file, "--method exact --objectives cost");
        result["solutions"][0]["objectives"]["cost"].as_f64().unwrap()
    });
    assert!((direct - converted).abs() <= 1e-6 * direct, "{direct} {converted}");
    Folder::with_example("batch-ordering")
        .moea("convert in.json in.mop")
        .ends(2, "batch-ordering has no .mop form");
}

#[test]
fn an_infeasible_instance_says_what_cannot_be_met() {
    let folder = Folder::with_example("bin-packing");
    let mut instance = folder.json("in.json");
    instance["items"][0]["weight"] = json!(7.5);
    folder.write("in.json", instance.to_string());
    folder.moea("solve in.json --out out.json").ends(1, "Bricks");
    assert_eq!(folder.json("out.json")["status"], "infeasible");
    folder.moea("check in.json out.json").ends(1, "holds no plan");
}

#[test]
fn all_the_mistakes_of_an_instance_are_listed() {
    let folder = Folder::with_example("batch-ordering");
    let text = folder
        .read("in.json")
        .replace("max_safety_factor", "max_safety_facter")
        .replace("12.4", "-12.4")
        .replace("120", "\"ten\"");
    folder.write("in.json", text);
    insta::assert_snapshot!(folder.moea("solve in.json").ends(2, "error"), @r"
    error: 3 mistakes
      in.json, key `max_safety_facter`: unknown setting or table `max_safety_facter`; the nearest is `max_safety_factor`
      in.json, table suppliers, row 1, column unit_price: must be at least 0, not -12.4
      in.json, table suppliers, row 2, column batch_size: expected a number, found `ten`
    ");
}

#[test]
fn a_bad_request_is_refused_before_anything_is_written() {
    let folder = Folder::with_example("batch-ordering");
    let before = folder.read("in.json");
    let cases = [
        ("--objectives price", "unknown objective `price`; the model has cost, shortage"),
        ("--limit cost=nan", "must be a finite number"),
        ("--points 0", "points must be from 1"),
        ("--gap -1", "the gap is a fraction"),
        ("--time-limit 0", "the time limit must be above 0"),
        ("--method nsga2 --set populaton=10", "populaton"),
        ("--method nsga2 --set population=0", "population"),
        ("--set population=10", "is for the evolutionary algorithms"),
        ("--out out.pdf", "a result is written as"),
        ("--out in.json/out.json", "in.json/out.json: "),
        ("--out ./in.json", "this is the input"),
    ];
    for (flags, words) in cases {
        folder.moea(&format!("solve in.json --out out.json {flags}")).ends(2, words);
    }
    assert!(!folder.path("out.json").exists());
    assert_eq!(folder.read("in.json"), before);
}

#[test]
fn check_judges_a_plan_that_anyone_made_and_the_values_that_it_states() {
    let folder = Folder::with_example("batch-ordering");
    let plan = |batches: u32| json!({"orders": [{"supplier": "Valley Press", "batches": batches}], "safety_factor": 1});
    let check = |file: Value| {
        folder.write("plan.json", file.to_string());
        folder.moea("check in.json plan.json")
    };
    // 4.5 × (300 / 2 + 90) + 5200 / 300 × (45 + 11.6 × 300 + 110)
    check(json!({"plan": plan(1)})).ends(0, "64,086.67");
    check(json!({"plan": plan(3)})).ends(1, "must be at most 2");
    check(json!({"plan": plan(1), "objectives": {"cost": 60000}}))
        .ends(1, "stated_value: cost is 64,086.67, and the file says 60,000");
    check(json!({"plan": {"orders": 1}})).ends(2, "plan.json, plan 1");
}
