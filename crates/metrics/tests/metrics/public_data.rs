//! The point sets of multi-objective/testsuite, against the values that moocore 0.3.2 gives for
//! them.

use std::fs::read_to_string;

use moea_metrics::{Front, additive_epsilon, hypervolume, igd, igd_plus, parse_sets};
use moea_test_data::{needs_test_data, test_data};
use serde_json::Value;

use crate::assert_close;

#[needs_test_data]
#[test]
fn every_published_value_is_matched() {
    let read = |name: &str| read_to_string(test_data!("public/indicators/{name}")).unwrap();
    let expected: Value = serde_json::from_str(&read("expected.json")).unwrap();
    let files = expected["files"].as_array().unwrap();
    assert!(!files.is_empty());
    for file in files {
        let sets = parse_sets(&read(file["file"].as_str().unwrap())).unwrap();
        let reference: Vec<f64> = serde_json::from_value(file["reference_point"].clone()).unwrap();
        let union = Front::union(&sets).unwrap();
        let best = union.non_dominated();
        for (key, found) in [
            ("union_hypervolume", hypervolume(&union, &reference).unwrap().volume),
            ("union_nondominated", best.len() as f64),
            ("first_set_hypervolume", hypervolume(&sets[0], &reference).unwrap().volume),
            ("first_set_igd", igd(&sets[0], &best).unwrap()),
            ("first_set_igd_plus", igd_plus(&sets[0], &best).unwrap()),
            ("first_set_additive_epsilon", additive_epsilon(&sets[0], &best).unwrap()),
        ] {
            println!("{} {key}: {found} against {}", file["file"], file[key]);
            assert_close(found, file[key].as_f64().unwrap());
        }
    }
}
