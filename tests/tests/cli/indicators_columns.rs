//! How `moea indicators` finds the points in a file.

use moea_tests::Folder;
use serde_json::{Value, json};

/// Up to (6, 6), the points (1, 5), (3, 2) and (5, 1) of most files here have this hypervolume.
const VOLUME: f64 = 15.0;

/// The printed JSON and the warnings.
fn read(name: &str, text: &str, flags: &str) -> (Value, String) {
    let folder = Folder::default();
    folder.write(name, text);
    let run = folder.moea(&format!("indicators {name} --reference-point 6,6 --json {flags}"));
    let warnings = run.stderr.clone();
    (serde_json::from_str(&run.succeeds()).unwrap(), warnings)
}

fn of_sets(found: &Value, field: &str) -> Value {
    found["sets"].as_array().unwrap().iter().map(|set| set[field].clone()).collect()
}

/// The file is that one set, with this warning or, if it is empty, none.
#[track_caller]
fn assert_read(name: &str, text: &str, flags: &str, warning: &str) {
    let (found, warnings) = read(name, text, flags);
    let figures = ["points", "hypervolume"].map(|field| of_sets(&found, field));
    assert_eq!(figures, [json!([3]), json!([VOLUME])], "{name}: {text}");
    assert!(
        warnings.contains(warning) && warnings.is_empty() == warning.is_empty(),
        "{text}: {warnings}"
    );
}

#[track_caller]
fn assert_refused(name: &str, text: &str, flags: &str, words: &str) {
    let folder = Folder::default();
    folder.write(name, text);
    folder.moea(&format!("indicators {name} {flags}")).ends(2, words);
}

#[test]
fn the_content_decides_the_delimiter() {
    let texts = [
        "1 5 \n3 2 \n5 1 \n",
        "1,5\n3,2\n5,1\n",
        "1, 5\n3, 2\n5, 1\n",
        "1;5\n3;2,0\n5;1\n",
        "1\t5\n3\t2\n5\t1\n",
        "1,0 5,0\n3,0 2,0\n5,0 1,0\n",
        "# front\n  1.000   5.000\n  3.000   2.000\n  5.000   1.000 # end\n",
        "\"total cost\" waste\r\n1 5\r\n3 2\r\n5 1\r\n",
        "cost,waste\n1,5\n3,2\n5,1\n",
    ];
    for name in ["a.csv", "a.tsv", "a.txt", "FUN"] {
        texts.iter().for_each(|text| assert_read(name, text, "", ""));
    }
}

#[test]
fn blank_lines_part_sets_except_in_a_spreadsheet() {
    for (name, text) in [("a.txt", "1,5\n\n3,2\n5,1\n"), ("a.tsv", "1 5\n# next\n3 2\n5 1\n")] {
        assert_eq!(of_sets(&read(name, text, "").0, "points"), json!([1, 2]), "{name}");
    }
    assert_read("a.csv", "1,5\n\n3,2\n5,1\n", "", "");
}

#[test]
fn a_damaged_line_is_not_taken_for_a_header() {
    assert_refused("a.txt", "1 5x\n3 2\n", "", "a.txt, row 1, column B");
    for cell in ["NaN", "", "n/a", "#DIV/0!"] {
        assert_refused("a.csv", &format!("{cell},5\n3,2\n"), "", "a.csv, row 1, column A");
        assert_refused("a.csv", &format!("f,g\n{cell},5\n3,2\n"), "", "a.csv, row 2, column A");
    }
    assert_refused("a.txt", "nan nan\n3 2\n", "", "a.txt, row 1, column A");
    assert_refused("a.txt", "1\n3 2 4\n", "", "a.txt, row 2");
    assert_refused("a.txt", "cost (min) joy (max)\n3 2\n", "", "the header has 4 words");
}

#[test]
fn titles_and_units_are_not_the_header() {
    assert_read("a.csv", "Runs,1\nf,g\n1,5\n3,2\n5,1\n", "", "");
    assert_read(
        "a.csv",
        "seed,f,g\n,EUR,kg\n7,1,5\n7,3,2\n7,5,1\n",
        "",
        "row 2: it stands between",
    );
}

#[test]
fn two_spellings_of_a_set_get_a_warning() {
    let warnings = read("a.csv", "method,f,g\nTabu,1,5\ntabu,3,2\n", "").1;
    assert!(warnings.contains("`Tabu` and `tabu` are nearly the same"), "{warnings}");
}

#[test]
fn several_columns_name_a_set() {
    let text = "method,seed,site,f,g\nA,1,7,1,5\nA,2,7,3,2\nB,1,8,5,1\nA,1,7,3,2\n";
    let found = read("a.csv", text, "--columns f,g").0;
    let names = ["method A, seed 1", "method A, seed 2", "method B, seed 1"];
    assert_eq!(
        [of_sets(&found, "name"), of_sets(&found, "points")],
        [json!(names), json!([2, 1, 1])]
    );
    let found = read("a.csv", text, "--set-columns site").0;
    assert_eq!(of_sets(&found, "name"), json!(["site 7", "site 8"]));
    assert_eq!(found["objectives"], json!(["f", "g"]));
    let found = read("a.dat", "1 5 1\n3 2 2\n5 1 1\n", "--set-columns 3").0;
    assert_eq!(of_sets(&found, "points"), json!([2, 1]));
}

#[test]
fn a_first_row_that_counts_the_columns_is_never_read_in_silence() {
    assert_read("a.csv", "0,1\n1.0,5.0\n3.0,2.0\n5.0,1.0\n", "", "is read as a header");
    assert_read("a.csv", ",0,1\n0,1,5\n1,3,2\n2,5,1\n", "", "is read as a header");
    assert_read("a.csv", "0,1\n1,5\n3,2\n5,1\n", "--header yes", "");
    let (found, warnings) = read("a.csv", "0,1\n0.5,0.5\n1,0\n", "");
    assert!(found["union"]["points"] == 3 && warnings.contains("is read as a point"), "{warnings}");
    for (name, text, flags) in
        [("a.csv", "0,1\n0.5,0.5\n", "--header no"), ("a.dat", "0 1\n0.5 0.5\n", "")]
    {
        assert_eq!(read(name, text, flags).0["union"]["points"], 2, "{name}");
    }
}

#[test]
fn counters_and_parameters_are_not_objectives() {
    let study = "number,values_0,values_1,params_rate\n0,1,5,0.5\n1,3,2,0.2\n2,5,1,0.7\n";
    assert_read("a.csv", study, "", "`number`, `params_rate`");
    assert_read("a.csv", study, "--columns values_0,3", "");
    assert_read("a.csv", "X1,X2,F1,F2\n9,8,1,5\n7,6,3,2\n5,4,5,1\n", "", "`X1`, `X2`");
    assert_read("a.csv", "x1,x2\n1,5\n3,2\n5,1\n", "", "");
    let folder = Folder::default();
    folder.write("a.csv", "Versuch,f,g\n1,1,5\n2,3,2\n3,5,1\n");
    folder.moea("indicators a.csv").ends(0, "`Versuch` counts the rows");
}

#[test]
fn a_picked_column_must_be_there_once() {
    let text = "cost,waste,note,note\n1,5,a,b\n";
    assert_refused(
        "a.csv",
        text,
        "--columns cots",
        "a.csv: unknown column `cots`; the nearest is `cost`",
    );
    assert_refused("a.csv", text, "--columns 0", "they run from 1 to 4");
    assert_refused("a.csv", text, "--columns cost,1", "picked twice");
    assert_refused("a.csv", text, "--columns 1,3", "a.csv, row 2, column C");
    assert_refused("a.csv", text, "--set-columns note", "several columns are called `note`");
    assert_refused("a.csv", text, "--columns 1,2 --set-columns 1", "cannot both");
    assert_refused("a.txt", "1 5\n", "--columns cost", "there is no header");
}

#[test]
fn picked_columns_keep_their_senses_and_a_bare_reference_needs_none() {
    let folder = Folder::default();
    folder.write("a.csv", "batch,joy (max),size,Cost\n1,5,9,1\n");
    folder.write("best.pf", "1 8\n");
    let found = folder.printed_json(
        "indicators a.csv --columns cost,joy --set-columns batch --reference best.pf",
    );
    assert_eq!((&found["senses"], &found["union"]["igd"]), (&json!(["min", "max"]), &json!(3.0)));
}

#[test]
fn columns_pick_among_the_objectives_of_a_result() {
    let folder = Folder::default();
    folder.copy("tests/samples/format-1/batch-ordering.result.json", "result.json");
    let whole = folder.printed_json("indicators result.json");
    let second = folder.printed_json("indicators result.json --columns 2");
    for list in ["/objectives", "/senses", "/normalisation/best"] {
        assert_eq!(second.pointer(list), Some(&json!([whole.pointer(list).unwrap()[1]])));
    }
}

#[test]
fn a_total_is_not_a_point() {
    let texts = [
        "name,f,g\na,1,5\nb,3,2\nc,5,1\nTotal,9,8\n",
        "run,f,g\n1,1,5\n1,3,2\n1,5,1\nSumme,9,8\n",
        "plan,f,g\nTotal,9,8\n1,1,5\n2,3,2\n3,5,1\n",
        "name,f,g\na,1,5\nb,3,2\nc,5,1\n,9,8\n",
        "f,g\n1,5\n3,2\n5,1\nTotal,8\n",
    ];
    texts.iter().for_each(|text| assert_read("a.csv", text, "", "it is a total of other rows"));
    for text in ["name,f,g\na,1,2\nb,2,1\nc,3,3\n", "name,f,g\na,1,5\nb,3,2\nTotal,2,4\n"] {
        assert_eq!(read("a.csv", text, "").0["union"]["points"], 3, "{text}");
    }
}
