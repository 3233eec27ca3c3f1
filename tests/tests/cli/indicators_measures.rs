//! What `moea indicators` can be asked for.

use moea_tests::Folder;
use serde_json::{Value, json};

fn with(name: &str, text: &str) -> Folder {
    let folder = Folder::default();
    folder.write(name, text);
    folder
}

fn fields(record: &Value) -> Vec<&str> {
    record.as_object().unwrap().keys().map(String::as_str).collect()
}

#[test]
fn only_the_named_measures_are_taken() {
    let folder = with("a", "1 1\n\n3 3\n");
    let found = folder.printed_json("indicators a --measures r2,multiplicative_epsilon,r2");
    // The mean of 2 × max(w, 1 − w) is 1.5.
    let second = json!({"file": "a", "set": 2, "r2": 1.5, "multiplicative_epsilon": 3.0});
    assert_eq!((&found["sets"][1], &found["ideal_point"]), (&second, &json!([1.0, 1.0])));
    folder.moea("indicators a --measures igdplus").ends(2, "igd_plus");

    // The largest of three weights is 11/18 on average.
    let found = with("a", "0 0 0\n\n1 1 1\n").printed_json("indicators a --measures r2");
    assert!((found["sets"][1]["r2"].as_f64().unwrap() - 11.0 / 18.0).abs() < 0.01, "{found}");
}

#[test]
fn an_approximation_is_labelled_and_seeded() {
    // Each point is 1 in one objective, so together they lack only the corner beyond (1, …, 1).
    let point = |one| (0..12).map(|axis| if axis == one { "1 " } else { "0 " }).collect::<String>();
    let folder = with("a", &(0..12).map(point).collect::<Vec<_>>().join("\n"));
    let exact = 1.1_f64.powi(12) - 1.0;
    folder.moea("indicators a").ends(0, "`--approximate`");
    folder.moea("indicators a --approximate").ends(0, "Monte Carlo estimates from 100000 samples");
    let line = "indicators a --approximate --measures hypervolume,hypervolume_share --seed";
    let [first, again, other] =
        [1, 1, 2].map(|seed| folder.printed_json(&format!("{line} {seed}"))["union"].take());
    let names = ["", "_error", "_share"].map(|end| format!("approximate_hypervolume{end}"));
    assert_eq!(fields(&first), names);
    let [volume, error, share] = names.map(|name| first[name].as_f64().unwrap());
    assert!(
        (volume - exact).abs() < 4.0 * error && error < 0.01 * exact && share == 1.0,
        "{first}"
    );
    assert!(first == again && first != other);
    folder.moea("indicators a --approximate --samples 1").ends(2, "too few samples");
}

#[test]
fn contributions_are_listed_by_point() {
    let folder = with("a.csv", "cost,joy (max)\n1,1\n3,4\n4,2\n");
    assert_eq!(
        folder.moea("indicators a.csv --reference-point 6,0 --contributions").succeeds(),
        "set,point,contribution,cost (min),joy (max)\n\
         a.csv,1,2.0,1.0,1.0\na.csv,2,9.0,3.0,4.0\na.csv,3,0.0,4.0,2.0\n"
    );
    folder.moea("indicators a.csv --contributions --subset 1").ends(2, "cannot be used with");
}

#[test]
fn a_subset_can_be_measured_in_turn() {
    let folder = with("a", "1 5\n3 2\n5 1\n\n2 2\n");
    for flag in ["", "--approximate"] {
        let line = format!("indicators a --reference-point 6,6 --subset 2 {flag}");
        folder.write("few.csv", folder.moea(&line).succeeds());
        let found = folder.printed_json("indicators few.csv --reference-point 6,6");
        assert_eq!([0, 1].map(|set| found["sets"][set]["hypervolume"].clone()), [14.0, 16.0]);
    }
}

#[test]
fn the_sets_are_the_runs_of_an_attainment_surface() {
    let folder = with("a", "1 4\n\n2 3\n\n5 5\n");
    assert_eq!(
        folder.printed_json("indicators a --attainment 50,100")["points"],
        json!([{"percentile": 50.0, "values": [2.0, 4.0]}, {"percentile": 100.0, "values": [5.0, 5.0]}])
    );
    folder.moea("indicators a --attainment 150").ends(2, "--attainment 150: a percentile must be");
}
