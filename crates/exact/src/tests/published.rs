//! The published fronts of public knapsack and assignment problems, on HiGHS alone.
//!
//! By default these models go to the tree, which the end-to-end tests check against the same fronts.

use moea_test_data::{needs_test_data, test_data};

use super::{Dense, dot, naive_front, objectives, search, sorted};
use crate::{Milp, Sense};

fn check(name: &str, count: usize) {
    let read =
        |extension| std::fs::read_to_string(test_data!("public/mop/{name}.{extension}")).unwrap();
    let point = |line: &str| line.split_whitespace().map(|value| value.parse().unwrap()).collect();
    let published = sorted(read("front").lines().map(point).collect());
    let front = search(&Milp::from_mop(&read("mop")).unwrap(), true).run().unwrap();
    assert!(front.complete);
    assert_eq!(published.len(), count);
    assert_eq!(sorted(objectives(&front)), published);
}

/// A problem of the same kind that is small enough to enumerate.
#[test]
fn an_assignment_of_four_tasks_has_the_front_of_its_permutations() {
    let cells = || 0..16_u32;
    let once = |line: u32| {
        let is_in = |cell: u32| if line < 4 { cell / 4 == line } else { cell % 4 == line - 4 };
        (1.0, cells().map(|cell| f64::from(is_in(cell))).collect(), 1.0)
    };
    let costs = |step: u32| cells().map(|cell| f64::from((cell + step).pow(3) % 23)).collect();
    let dense = Dense {
        columns: vec![(0.0, 1.0, true); 16],
        rows: (0..8).map(once).collect(),
        objectives: [1, 6, 13].map(|step| (Sense::Min, costs(step))).into(),
    };
    let point =
        |plan: &Vec<f64>| dense.objectives.iter().map(|(_, costs)| dot(costs, plan)).collect();
    let expected = naive_front(dense.whole_plans().iter().map(point).collect());
    let front = search(&dense.milp(), true).run().unwrap();
    assert!(front.complete && expected.len() > 3);
    assert_eq!(sorted(objectives(&front)), sorted(expected));
}

#[needs_test_data]
#[test]
fn assignment_3ap5() {
    check("3ap5", 21);
}

#[test]
#[ignore = "needs MOEA_TEST_DATA, and takes many minutes"]
fn the_larger_problems() {
    for (name, count) in [
        ("2kp50", 35),
        ("2kp100", 121),
        ("2kp250", 568),
        ("3kp40", 389),
        ("4kp50", 46),
        ("3ap10", 161),
    ] {
        check(name, count);
    }
}
