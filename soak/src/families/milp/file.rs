//! A model as free MPS.

use super::{Model, Row};
use crate::number::{Exact, float};
use crate::oracle::Column;

pub(super) fn write(model: &Model) -> String {
    let (goals, rows) = (|| model.goals.iter().enumerate(), || model.rows.iter().enumerate());
    let mut lines: Vec<String> = vec!["NAME soak".into(), "OBJSENSE".into()];
    lines
        .extend(goals().map(|(_, goal)| if goal.maximised { "    MAX" } else { "    MIN" }.into()));
    lines.push("ROWS".into());
    lines.extend(goals().map(|(goal, _)| format!(" N f{goal}")));
    lines.extend(rows().map(|(number, row)| format!(" {} r{number}", side(row).0)));
    lines.push("COLUMNS".into());
    for (position, column) in model.columns.iter().enumerate() {
        let name = format!("x{position}");
        lines.extend(column.whole.then(|| " MARKER 'MARKER' 'INTORG'".into()));
        lines.extend(
            goals().map(|(number, goal)| entry(&name, 'f', number, &goal.coefficients[position])),
        );
        let used = rows().filter(|(_, row)| !row.coefficients[position].is_zero());
        lines.extend(
            used.map(|(number, row)| entry(&name, 'r', number, &row.coefficients[position])),
        );
        lines.extend(column.whole.then(|| " MARKER 'MARKER' 'INTEND'".into()));
    }
    lines.push("RHS".into());
    let constants = goals().filter(|(_, goal)| !goal.constant.is_zero());
    lines.extend(constants.map(|(number, goal)| entry("RHS", 'f', number, &-&goal.constant)));
    lines.extend(rows().map(|(number, row)| entry("RHS", 'r', number, side(row).1)));
    lines.push("RANGES".into());
    lines.extend(rows().filter_map(|(number, row)| {
        let width = row.upper.as_ref()? - row.lower.as_ref()?;
        (!width.is_zero()).then(|| entry("RANGE", 'r', number, &width))
    }));
    lines.push("BOUNDS".into());
    lines.extend(
        model.columns.iter().enumerate().flat_map(|(number, column)| bounds(number, column)),
    );
    lines.push("ENDATA\n".into());
    lines.join("\n")
}

fn entry(first: &str, prefix: char, number: usize, value: &Exact) -> String {
    format!(" {first} {prefix}{number} {:?}", float(value))
}

/// The row's type and right side.
fn side(row: &Row) -> (char, &Exact) {
    match (&row.lower, &row.upper) {
        (Some(lower), Some(upper)) if lower == upper => ('E', lower),
        (Some(lower), _) => ('G', lower),
        (None, upper) => ('L', upper.as_ref().expect("a row has a side")),
    }
}

fn bounds(number: usize, column: &Column) -> [String; 2] {
    let upper = match (column.semi_continuous, column.whole) {
        (true, true) => "SI BOUND",
        (true, false) => "SC BOUND",
        (false, _) => "UP BOUND",
    };
    let line = |bound: &Option<Exact>, finite, infinite| match bound {
        Some(bound) => entry(finite, 'x', number, bound),
        None => format!(" {infinite} BOUND x{number}"),
    };
    [line(&column.lower, "LO BOUND", "MI"), line(&column.upper, upper, "PL")]
}
