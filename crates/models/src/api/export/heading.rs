//! The headings of a front's columns, which give each objective's name and sense.

use moea_model_kit::{Objective, Sense};
use moea_tables::sheets::{Role, fold};

use crate::api::builtin::models;

/// In the front, the optimised objectives are the columns between these two.
pub(crate) const PLAN: &str = "plan";
pub(super) const GAP: &str = "gap";

/// Columns of these names tell the sets of a CSV file apart.
const SET_COLUMNS: &str = "set run seed method algorithm solver optimizer optimiser problem instance \
    replicate replication repetition runid randomseed percentile";

/// Columns of these names record a search, or are what `moea indicators` adds to a point.
const RECORD_COLUMNS: &str = "number no nr id idx index row point solution trial trialid trialindex \
    trialnumber iteration iter generation gen unnamed0 contribution";

/// How the headings of parameters and attributes start, as Optuna, scikit-learn and Ray Tune write them.
const PARAMETER_PREFIXES: [&str; 5] =
    ["params_", "param_", "user_attrs_", "system_attrs_", "config/"];

/// With a number after them, these name decision variables and constraints, as in `x1`.
const VARIABLE_STEMS: [&str; 6] = ["x", "var", "variable", "param", "constr", "constraint"];

/// What a column of points holds, to judge by its heading. One that states a sense is an objective.
pub(crate) fn role_of(heading: &str) -> Role {
    let folded = fold(heading);
    let is_among = |names: &str| names.split(' ').any(|name| name == folded);
    let stem = folded.trim_end_matches(|sign: char| sign.is_ascii_digit());
    let is_variable = stem != folded && VARIABLE_STEMS.contains(&stem);
    let is_parameter = PARAMETER_PREFIXES.iter().any(|prefix| heading.starts_with(prefix));
    match &*folded {
        _ if stated_sense(heading).is_some() => Role::Value,
        PLAN => Role::RowNumber,
        GAP => Role::End,
        _ if is_among(SET_COLUMNS) => Role::Group,
        _ if is_among(RECORD_COLUMNS) || is_variable || is_parameter => Role::Other,
        _ => Role::Value,
    }
}

/// The objective's name, followed by its sense wherever the name alone would be read as something else.
pub(super) fn write_heading(objective: &Objective) -> String {
    let Objective { name, sense, .. } = objective;
    let is_plain = role_of(name) == Role::Value && read_heading(name) == (name, *sense);
    if is_plain { name.to_string() } else { format!("{name}{}", ending(*sense)) }
}

/// An objective's name and sense. Where no sense is written, it is that of a built-in model's objective of this name.
pub(crate) fn read_heading(heading: &str) -> (&str, Sense) {
    if let Some(stated) = stated_sense(heading) {
        return stated;
    }
    let usual = models().flat_map(|model| model.objectives).find(|known| known.name == heading);
    (heading, usual.map_or(Sense::Min, |objective| objective.sense))
}

fn stated_sense(heading: &str) -> Option<(&str, Sense)> {
    let stated = |sense| Some((heading.strip_suffix(ending(sense))?, sense));
    stated(Sense::Min).or_else(|| stated(Sense::Max))
}

fn ending(sense: Sense) -> &'static str {
    match sense {
        Sense::Min => " (min)",
        Sense::Max => " (max)",
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_heading_reads_back_and_says_no_more_than_it_must() {
        let cases = [
            (Objective::min("cost"), "cost"),
            (Objective::max("cost"), "cost (max)"),
            (Objective::max("vendor_service"), "vendor_service"),
            (Objective::min("vendor_service"), "vendor_service (min)"),
            (Objective::min("load (max)"), "load (max) (min)"),
            (Objective::min("Gap"), "Gap (min)"),
            (Objective::min("x1"), "x1 (min)"),
        ];
        for (objective, heading) in cases {
            assert_eq!(write_heading(&objective), heading);
            assert_eq!(read_heading(heading), (&*objective.name, objective.sense));
        }
    }
}
