//! `--gap` and `--limit` as people type them.

use moea_tests::Folder;
use serde_json::{Value, json};

/// What the solve said, and its result.
fn solve(folder: &Folder, flags: &str) -> (String, Value) {
    let said = folder.moea(&format!("solve in.json --points 5 --out out.json {flags}")).ends(0, "");
    (said, folder.json("out.json"))
}

#[test]
fn a_gap_is_a_fraction_or_a_percentage() {
    let folder = Folder::with_example("batch-ordering");
    let (_, result) = solve(&folder, "--gap 1%");
    assert_eq!((&result["settings"]["gap"], &result["warnings"]), (&json!(0.01), &Value::Null));
    let (said, result) = solve(&folder, "--gap 1");
    assert!(said.contains("warning: a gap of 1 means 100%"), "{said}");
    assert!(result["warnings"][0].as_str().unwrap().contains("100%"));
    folder.moea("solve in.json --gap 5").ends(2, "5 means 500%");
    folder.moea("solve in.json --gap 0,01").ends(2, "use a decimal point, as in 0.01");
}

#[test]
fn a_limit_may_separate_thousands_and_may_not_have_a_decimal_comma() {
    let folder = Folder::with_example("batch-ordering");
    let (said, result) = solve(&folder, "--limit cost=64,000");
    assert!(said.contains("Reading 64,000 as 64000."), "{said}");
    assert_eq!(result["settings"]["limits"], json!({"cost": 64000.0}));
    let chosen =
        |limit: &str| folder.moea(&format!("choose out.json --limit cost={limit}")).succeeds();
    assert_eq!(chosen("63,800"), chosen("63800"));
    assert_ne!(chosen("63,800"), chosen("64,000.0"));
    for command in ["solve in.json", "choose out.json"] {
        folder.moea(&format!("{command} --limit shortage=1,5")).ends(2, "`1,5` is ambiguous");
    }
}

#[test]
fn a_limit_on_a_sum_that_looks_like_a_mean_is_warned_of() {
    const QUICKLY: &str = "--method nsga3 --evaluations 2000";
    const RETAILER: &str = "retailer_service is a sum over 5 links, so the limit 0.98 asks for a mean of \
        only 19.6%; for a mean of 98%, the limit is retailer_service=4.9";
    let folder = Folder::with_example("vendor-inventory");
    let (said, result) = solve(&folder, &format!("{QUICKLY} --limit retailer_service=0.98"));
    assert!(said.contains(RETAILER), "{said}");
    assert_eq!(result["warnings"], json!([RETAILER]));
    assert_eq!(result["settings"]["limits"], json!({"retailer_service": 0.98}));
    let said = folder.moea("choose out.json --limit retailer_service=98%").ends(0, RETAILER);
    assert_eq!(said.matches("warning").count(), 1);

    let (_, result) = solve(&folder, &format!("{QUICKLY} --limit retailer_service=4"));
    assert_eq!(result["warnings"], Value::Null);
    let products = folder.json("in.json")["products"].as_array().unwrap().len();
    let vendor = format!("vendor_service is a sum over {products} products");
    folder.moea("choose out.json --limit vendor_service=0.9 --out one.json").ends(0, &vendor);
    assert!(folder.json("one.json")["warnings"][0].as_str().unwrap().starts_with(&vendor));
}
