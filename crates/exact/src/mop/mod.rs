//! The `.mop` format: MPS, fixed or free, in which every N row is an objective.

mod bounds;
mod comments;
mod fields;
mod read;
mod write;

use self::fields::Layout;
use crate::Milp;

/// A comment that names a row which was written negated, since MPS has one sense for all objectives.
const NEGATED: &str = "* moea-negated ";

/// Why a text is not a `.mop` model.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: {cause}")]
#[non_exhaustive]
pub struct MopError {
    /// The line at fault, counted from 1.
    pub line: usize,
    /// What is wrong with it.
    pub cause: String,
}

impl Milp {
    /// Reads MPS, fixed or free, with one N row for each objective.
    ///
    /// As in HiGHS, the right side of an N row is minus its constant, and a column between integer markers
    /// is binary unless it has a bound. Without `OBJSENSE`, the sense is that of PuLP's comment `*SENSE:`, or else MIN.
    ///
    /// # Errors
    /// If the text is malformed or cut short, or has a section that a MILP cannot hold, such as `QUADOBJ`.
    pub fn from_mop(text: &str) -> Result<Self, MopError> {
        let text = text.strip_prefix('\u{feff}').unwrap_or(text);
        let draft = read::read(text, Layout::Free).or_else(|free| {
            // The layout that reads further is the one that the author meant.
            read::read(text, Layout::Fixed)
                .map_err(|fixed| if fixed.line > free.line { fixed } else { free })
        })?;
        draft.finish()
    }
}
