//! What the lines that start with `*` say.

use moea_core::Sense;

use super::NEGATED;
use super::fields::sense;

/// What the comments of a file state about its objectives.
#[derive(Default)]
pub(super) struct Comments<'a> {
    /// PuLP gives the sense in a comment alone, and leaves the coefficients as they are.
    pub sense: Option<Sense>,
    /// The rows that were written negated.
    pub negated: Vec<&'a str>,
}

impl<'a> Comments<'a> {
    /// Takes note of a line that has `*` in column 1.
    pub fn read(&mut self, line: &'a str) {
        if let Some(name) = line.strip_prefix(NEGATED) {
            self.negated.push(name.trim());
        } else if let Some((key, value)) = line[1..].split_once(':')
            && key.trim().eq_ignore_ascii_case("SENSE")
        {
            self.sense = self.sense.or(sense(value.trim()));
        }
    }
}
