//! The checks against wrong answers, the tightening against enumeration, and the gate in any units.

use std::ptr::null;

use proptest::collection::vec;
use proptest::prelude::*;

use super::certificate::{Duality, is_descent_ray, recession_cone};
use super::loaded::{Loaded, Verdict};
use super::model::{Column, Model, Row};
use super::scaling::{Scaling, Target};
use super::tighten::{implied_bounds, tightened};
use super::watch::{Limits, Watch};
use super::{Solver, Status};
use crate::tests::seeded;

const INFINITY: f64 = f64::INFINITY;

/// From each column's cost, bounds and wholeness, and each row's lower side, coefficients and upper side.
fn model(columns: &[(f64, f64, f64, bool)], rows: &[(f64, &[f64], f64)]) -> Model {
    let row = |&(lower, values, upper): &(f64, &[f64], f64)| {
        let terms = values.iter().copied().enumerate().filter(|term| term.1 != 0.0).collect();
        Row { lower, upper, terms, lenient: false }
    };
    let column = |&(cost, lower, upper, whole)| Column { cost, lower, upper, whole };
    Model { columns: columns.iter().map(column).collect(), rows: rows.iter().map(row).collect() }
}

pub(super) fn solver(model: &Model) -> Solver {
    let column_bounds = model.columns.iter().map(|column| (column.lower, column.upper)).collect();
    Solver { model: model.clone(), column_bounds, ..Solver::empty() }
}

fn with_duality<T>(model: &Model, check: impl FnOnce(Duality) -> T) -> T {
    let scaling = Scaling::new(model, Target::USUAL, None);
    check(Duality { model, columns: &model.columns, scaling: &scaling })
}

/// The optimum is 0.01, with the second column at 1.
fn wide_costs(whole: bool) -> Model {
    let columns = [0.02, 0.01, 1e14].map(|cost| (cost, 0.0, INFINITY, whole));
    model(&columns, &[(1.0, &[1.0; 3], INFINITY)])
}

#[test]
fn duals_prove_the_optimum_and_no_worse_plan() {
    with_duality(&wide_costs(false), |duality| {
        assert!((duality.bound(&[0.0, 1.0, 0.0], &[0.01], 0.0).bound - 0.01).abs() < 1e-15);
        assert_eq!(duality.bound(&[1.0, 0.0, 0.0], &[0.02], 0.0).bound, -INFINITY);
        assert!(duality.bound(&[1.0, 0.0, 0.0], &[0.0], 0.0).bound <= 0.0);
    });
}

#[test]
fn a_ray_proves_only_what_is_so() {
    let rows = |most: f64| {
        let columns = [(0.0, 0.0, INFINITY, false); 2];
        model(&columns, &[(2e9, &[1.0, 1.0], INFINITY), (-INFINITY, &[3.0, 3.0], most)])
    };
    assert!(with_duality(&rows(5.9e9), |duality| duality.is_refuted_by(&[3.0, -1.0])));
    assert!(!with_duality(&rows(5.9e9), |duality| duality.is_refuted_by(&[1.0, 0.0])));
    assert!(!with_duality(&rows(6e9), |duality| duality.is_refuted_by(&[3.0, -1.0])));

    let columns = [(-1.0, 0.0, INFINITY, false), (0.0, 0.0, INFINITY, false)];
    let cone = recession_cone(&model(&columns, &[(-INFINITY, &[1e-9, -1.0], 5.0)]), &[1.0; 2]);
    assert!(is_descent_ray(&cone, &[1.0; 2], &[1.0, 1e-9]));
    assert!(!is_descent_ray(&cone, &[1.0; 2], &[1.0, 0.0]));
    assert!(!is_descent_ray(&cone, &[1.0; 2], &[0.0, 1.0]));
}

#[test]
fn a_small_cost_counts_beside_a_huge_one() {
    for whole in [false, true] {
        let outcome = solver(&wide_costs(whole)).solve();
        assert_eq!(
            (outcome.status, outcome.objective, outcome.bound),
            (Status::Optimal, Some(0.01), Some(0.01))
        );
    }
}

#[test]
fn a_loose_big_m_is_cut_down_by_a_known_cost() {
    let columns =
        [(1.0, 0.0, INFINITY, false), (10.0, 0.0, 1.0, true), (30.0, 0.0, INFINITY, false)];
    let loose =
        model(&columns, &[(1.0, &[1.0, 0.0, 1.0], INFINITY), (-INFINITY, &[1.0, -1e12, 0.0], 0.0)]);
    let tight = tightened(&loose, &implied_bounds(&loose, 30.0).unwrap(), false);
    assert_eq!(tight.rows[1].terms, [(0, 1.0), (1, -32.0)]);
    let outcome = solver(&loose).solve();
    assert_eq!((outcome.status, outcome.values), (Status::Optimal, Some(vec![1.0, 1.0, 0.0])));
}

#[test]
fn a_row_that_highs_would_alter_is_not_believed() {
    // Without the entry of 1e-29 the third column would have to be 1.
    let columns = [(0.0, 0.0, INFINITY, true), (1.0, 0.0, 1.0, true)];
    let outcome = solver(&model(&columns, &[(1.0, &[1e-29, 1.0], INFINITY)])).solve();
    assert!(outcome.bound.is_none_or(|bound| bound <= 0.0), "{outcome:?}");
    assert!(outcome.objective == Some(0.0) || outcome.doubt.is_some(), "{outcome:?}");
}

/// Whole columns from −1 to 2, under rows with small coefficients and big-Ms.
fn whole_models() -> impl Strategy<Value = Model> {
    let coefficient = prop_oneof![6 => -5..=5, 1 => Just(1_000_000), 1 => Just(-1_000_000)];
    let row = (vec(coefficient.prop_map(f64::from), 4), -3..=8, any::<bool>());
    (vec(-9..=9, 4), vec(row, 1..=3)).prop_map(|(costs, rows)| {
        let columns: Vec<_> =
            costs.iter().map(|&cost| (f64::from(cost), -1.0, 2.0, true)).collect();
        let rows = rows.iter().map(|(values, side, is_upper)| match f64::from(*side) {
            side if *is_upper => (-INFINITY, &values[..], side),
            side => (-side, &values[..], INFINITY),
        });
        model(&columns, &rows.collect::<Vec<_>>())
    })
}

fn whole_plans(model: &Model, most: f64) -> Vec<Vec<f64>> {
    let points =
        (0..256).map(|code| (0..4).map(|at| f64::from((code >> (2 * at) & 3) - 1)).collect());
    let keeps = |plan: &Vec<f64>| {
        model.rounded(plan) == *plan
            && model.cost(plan).0 <= most
            && model.rows.iter().all(|row| row.excess(row.activity(plan).0) == 0.0)
    };
    points.filter(keeps).collect()
}

/// The same model with each real column, each row and the objective in units of these powers of ten.
fn in_other_units(mut model: Model, columns: &[i32], rows: &[i32], objective: i32) -> Model {
    let units: Vec<f64> = (model.columns.iter().zip(columns))
        .map(|(column, &power)| if column.whole { 1.0 } else { 10f64.powi(power) })
        .collect();
    for (column, unit) in model.columns.iter_mut().zip(&units) {
        column.cost *= 10f64.powi(objective) / unit;
        (column.lower, column.upper) = (column.lower * unit, column.upper * unit);
    }
    for (row, unit) in model.rows.iter_mut().zip(rows.iter().map(|&power| 10f64.powi(power))) {
        row.terms.iter_mut().for_each(|(at, value)| *value *= unit / units[*at]);
        (row.lower, row.upper) = (row.lower * unit, row.upper * unit);
    }
    model
}

/// Small whole numbers, with real and whole columns of which some are unbounded.
fn mixed_models() -> impl Strategy<Value = Model> {
    let column =
        (-4..=9, prop::sample::select(vec![3.0, 8.0, INFINITY]), prop::bool::weighted(0.25));
    let row = (vec((-3..=6).prop_map(f64::from), 5), 0..=12, 0..5);
    (vec(column, 5), vec(row, 1..=4)).prop_map(|(columns, rows)| {
        let column = |&(cost, upper, whole): &(i32, f64, bool)| {
            (f64::from(cost), 0.0, if whole { upper.min(9.0) } else { upper }, whole)
        };
        let rows = rows.iter().map(|(values, side, kind)| match (f64::from(*side), kind) {
            (side, 0) => (side, &values[..], side),
            (side, 1 | 2) => (side, &values[..], INFINITY),
            (side, _) => (-INFINITY, &values[..], side),
        });
        model(&columns.iter().map(column).collect::<Vec<_>>(), &rows.collect::<Vec<_>>())
    })
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn tightening_keeps_exactly_the_plans_within_the_cutoff(model in whole_models(), cutoff in -20..=20, all: bool) {
        let cutoff = f64::from(cutoff);
        let tight = implied_bounds(&model, cutoff).map(|implied| tightened(&model, &implied, all));
        let plans = tight.map_or_else(Vec::new, |tight| whole_plans(&tight, cutoff));
        prop_assert_eq!(plans, whole_plans(&model, cutoff));
    }

    #[test]
    fn a_whole_optimum_is_that_of_enumeration(model in whole_models()) {
        let best = whole_plans(&model, INFINITY).iter().map(|plan| model.cost(plan).0).reduce(f64::min);
        let outcome = solver(&model).solve();
        let status = if best.is_some() { Status::Optimal } else { Status::Infeasible };
        prop_assert_eq!((outcome.status, outcome.objective, outcome.bound), (status, best, best));
    }

    #[test]
    fn no_prices_prove_more_than_the_optimum(model in mixed_models(), duals in vec(-3.0..3.0, 4)) {
        let model = model.relaxed();
        let optimum = solver(&model).solve();
        if let (Some(values), Some(cost)) = (optimum.values, optimum.objective) {
            let duals = &duals[..model.rows.len()];
            let start: Vec<f64> = values.iter().map(|value| value / 2.0).collect();
            prop_assert!(with_duality(&model, |duality| duality.bound(&start, duals, 0.0).bound) <= cost + 1e-9);
            prop_assert!(!with_duality(&model, |duality| duality.is_refuted_by(duals)));
        }
    }

    #[test]
    fn units_change_no_status_and_no_value(model in mixed_models(), columns in vec(-6..=9, 5), rows in vec(-6..=9, 4), objective in -6..=9) {
        let plain = solver(&model).solve();
        let scaled = solver(&in_other_units(model, &columns, &rows, objective)).solve();
        prop_assert_eq!((&plain.doubt, &scaled.doubt, plain.status), (&None, &None, scaled.status));
        if let (Some(plain), Some(scaled)) = (plain.objective, scaled.objective) {
            prop_assert!((scaled / 10f64.powi(objective) - plain).abs() <= 1e-7 * plain.abs().max(1.0), "{plain} {scaled}");
        }
    }
}

/// A knapsack of 40 items and two rows, whose optimum takes branching.
pub(super) fn knapsack() -> Model {
    let sizes = |step: usize| -> Vec<f64> {
        (0..40).map(|item| (50 + item * item * step % 97) as f64).collect()
    };
    let columns: Vec<_> = sizes(13).iter().map(|worth| (-worth, 0.0, 1.0, true)).collect();
    model(&columns, &[(-INFINITY, &sizes(29), 1_500.0), (-INFINITY, &sizes(41), 1_400.0)])
}

#[test]
fn what_a_run_announces_is_its_best_plan_and_a_true_bound() {
    let model = knapsack();
    let optimum = solver(&model).solve().objective.unwrap();
    // A start that covers only the first columns, and keeps the best of them out.
    for start in [&[][..], &[0.0; 30]] {
        let mut loaded = Loaded::new(&model, Scaling::new(&model, Target::USUAL, None));
        loaded.set_gaps(0.0, 0.0, 0.0);
        loaded.offer_start(&model, start);
        let watch = Watch::new(Limits { stop: Some(Default::default()), ..Limits::default() });
        loaded.highs().run(&watch);
        let latest = std::mem::take(&mut *watch.latest());
        assert!((model.cost(&latest.values.unwrap()).0 - optimum).abs() < 1e-6);
        let below = optimum - latest.bound.unwrap() * loaded.scaling.objective;
        assert!((-1e-6..0.1 * optimum.abs()).contains(&below), "{below}");
    }
}

#[test]
fn a_partial_start_gives_a_plan_and_never_its_bound() {
    let optimum = solver(&knapsack()).solve().objective.unwrap();
    for nodes in [0, 1, usize::MAX] {
        let mut solver = solver(&knapsack());
        solver.add_row(1.0, 1.0, &[(38, 1.0), (39, -1.0)]);
        let best = solver.solve().objective.unwrap();
        solver.set_start(&[0.0; 30]);
        solver.set_node_limit(nodes);
        let outcome = solver.solve();
        assert!(outcome.values.is_some() && best >= optimum, "{outcome:?}");
        assert!(outcome.bound.is_none_or(|bound| bound <= best), "{outcome:?}");
    }
}

#[test]
fn a_callers_own_use_of_highs_on_the_same_thread_does_no_harm() {
    // SAFETY: the instance is live from its creation to its end, and the column has no entries.
    let own_solve = || unsafe {
        let highs = highs_sys::Highs_create();
        highs_sys::Highs_setBoolOptionValue(highs, c"output_flag".as_ptr(), 0);
        highs_sys::Highs_setIntOptionValue(highs, c"threads".as_ptr(), 2);
        highs_sys::Highs_addCol(highs, 1.0, 0.0, 1.0, 0, null(), null());
        let status = highs_sys::Highs_run(highs);
        highs_sys::Highs_destroy(highs);
        assert_eq!(status, highs_sys::STATUS_OK);
    };
    let our_solves = || {
        for model in [knapsack(), knapsack().relaxed()] {
            assert_eq!(solver(&model).solve().status, Status::Optimal);
        }
    };
    std::thread::scope(|scope| {
        scope.spawn(|| (own_solve(), our_solves(), own_solve()));
        scope.spawn(|| (our_solves(), own_solve(), our_solves()));
    });
}

#[test]
fn a_failed_run_is_no_verdict() {
    let model = model(&[(1.0, 0.0, 1.0, false)], &[(0.5, &[1.0], INFINITY)]);
    let mut loaded = Loaded::new(&model, Scaling::new(&model, Target::USUAL, None));
    loaded.highs().set_int(c"no such option", 1);
    assert!(matches!(loaded.run(&Limits::default()).verdict, Verdict::Failed(_)));
}

#[test]
fn a_change_that_makes_no_sense_fails_every_later_solve() {
    let changes: [fn(&mut Solver); 5] = [
        |solver| solver.set_cost(40, 1.0),
        |solver| solver.set_column_bounds(0, f64::NAN, 1.0),
        |solver| _ = solver.add_row(0.0, 1.0, &[(0, 1.0), (0, 2.0)]),
        |solver| _ = solver.add_column(0.0, 0.0, 1.0, &[(2, 1.0)]),
        |solver| solver.set_gap(-1.0),
    ];
    for change in changes {
        let mut solver = solver(&knapsack());
        change(&mut solver);
        let outcome = solver.solve();
        assert!(outcome.status == Status::Unknown && outcome.failure.is_some());
    }
}

/// Fitting 10 numbers by at most 3 of 10 free columns, which only the rows together bound.
#[test]
fn a_big_m_on_free_columns_is_cut_down_by_their_ranges() {
    let mut solver = Solver::empty();
    let switches = solver.add_row(0.0, 3.0, &[]);
    let free: Vec<usize> =
        (0..10).map(|_| solver.add_column(0.0, -INFINITY, INFINITY, &[])).collect();
    let mut big_ms = Vec::new();
    for (row, &column) in free.iter().enumerate() {
        let (miss, switch) = (
            solver.add_column(1.0, 0.0, INFINITY, &[]),
            solver.add_column(0.0, 0.0, 1.0, &[(switches, 1.0)]),
        );
        solver.set_whole(switch, true);
        for sign in [1.0, -1.0] {
            let weight =
                |at: usize| sign * if at == row { 20.0 } else { ((row + 2 * at) % 3) as f64 };
            let terms: Vec<_> =
                free.iter().map(|&at| (at, weight(at))).chain([(miss, 1.0)]).collect();
            solver.add_row(sign * (7 * row + 3) as f64, INFINITY, &terms);
            big_ms.push(solver.add_row(-INFINITY, 0.0, &[(column, sign), (switch, -1e12)]));
        }
    }
    let loose = solver.solve();
    big_ms.iter().for_each(|&row| solver.model.rows[row].terms[1].1 = -100.0);
    let tight = solver.solve();
    assert_eq!((loose.status, tight.status), (Status::Optimal, Status::Optimal));
    assert!((loose.objective.unwrap() - tight.objective.unwrap()).abs() < 1e-6);
}

#[test]
fn a_row_that_is_missed_only_in_its_last_digits_loses_no_plan() {
    let columns = [
        (20.0, -1e6, 2e6, true),
        (0.0, 2e6, 3e6, true),
        (14.0, 0.0, 1.0, true),
        (15.0, 0.0, 1.0, true),
    ];
    let side = -9_998_999.329_476_19;
    let rows: [(f64, &[f64], f64); 3] = [
        (side, &[2e-6 / 3.0, -5.0, 1000.0, 0.027 / 7.0], side),
        (-INFINITY, &[1.0, 0.0, -1e6, 0.0], 0.0),
        (-INFINITY, &[0.0, 1.0, 0.0, -2e6], 0.0),
    ];
    let outcome = solver(&model(&columns, &rows)).solve();
    assert_eq!((outcome.status, outcome.values), (Status::Optimal, Some(vec![1e6, 2e6, 1.0, 1.0])));
}

#[test]
fn tightening_does_not_magnify_a_miss_in_the_last_digit() {
    let columns = [(1.0, 0.0, 5.0, true), (3.0, 0.0, INFINITY, false)];
    let rows: [(f64, &[f64], f64); 2] =
        [(1.0, &[1.0, 1.0], INFINITY), (-INFINITY, &[0.01, 0.0], 0.01f64.next_down())];
    let outcome = solver(&model(&columns, &rows)).solve();
    assert_eq!((outcome.status, outcome.objective), (Status::Optimal, Some(1.0)));
}
