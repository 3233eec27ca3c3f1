//! Branch and bound against plain enumeration.

use moea_soak::dice::Dice;
use moea_soak::number::{Exact, whole};
use moea_soak::oracle::{Column, HalfSpace, Linear, Oracle, PlanList, Program};
use serde_json::Value;

/// Three whole columns from -1 to 3, the first of which may not be 1, under two rows.
fn both_oracles(dice: &mut Dice) -> (Program, PlanList<()>) {
    let mut program = Program::default();
    let columns = [2, -1, -1].map(|lower| {
        let (semi_continuous, lower) = (lower > 0, Some(whole(lower)));
        program.column(Column { lower, upper: Some(whole(3)), whole: true, semi_continuous })
    });
    let mut form =
        || -> Linear { columns.iter().map(|column| column * &(dice.amount(9) - whole(4))).sum() };
    let (rows, objectives) = ([form(), form()], [form(), form()]);
    let (lower, upper) = (whole(1), whole(6));
    rows.iter()
        .for_each(|row| program.constrain(Some(lower.clone()), row.clone(), Some(upper.clone())));
    objectives.iter().for_each(|objective| program.objective(objective.clone(), false));
    program.plan(|_| Value::Null);

    let mut list = PlanList::new(|()| Value::Null);
    for code in 0..75 {
        let values: [Exact; 3] =
            [[0, 2, 3][code as usize / 25], code / 5 % 5 - 1, code % 5 - 1].map(whole);
        if rows.iter().all(|row| (&lower..=&upper).contains(&&row.at(&values))) {
            list.push(&objectives.each_ref().map(|objective| objective.at(&values)), ());
        }
    }
    (program, list)
}

#[test]
fn branch_and_bound_finds_the_best_of_all_plans() {
    let region = [HalfSpace { weights: vec![0.0, 1.0], most: 2.0, slack: 1e-9 }];
    let mut with_a_plan = 0;
    for seed in 0..200 {
        let (program, list) = both_oracles(&mut Dice::new(seed));
        let least = |oracle: &dyn Oracle| {
            oracle.minimise(&[1.0, 0.0], &region).witness.map(|witness| witness.objectives[0])
        };
        assert_eq!(least(&program), least(&list), "seed {seed}");
        with_a_plan += usize::from(least(&list).is_some());
    }
    assert!((50..200).contains(&with_a_plan), "{with_a_plan}");
}

#[test]
fn a_ray_is_unbounded_only_from_a_plan() {
    for (right_side, unbounded) in [(4, true), (3, false)] {
        let mut program = Program::default();
        let even = &program.column(Column { whole: true, ..Column::up_to(None) }) * &whole(2);
        program.constrain(Some(whole(right_side)), even, Some(whole(right_side)));
        let free = program.column(Column::default());
        program.objective(free, false);
        program.plan(|_| Value::Null);
        assert_eq!(program.minimise(&[1.0], &[]).unbounded, unbounded);
    }
}
