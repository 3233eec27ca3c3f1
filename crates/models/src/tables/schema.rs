//! Which settings, tables and columns a model has, and what each may hold.

/// The largest size of any number. Beyond it, a solver's tolerances lose their meaning.
pub(crate) const MAX_NUMBER: f64 = 1e12;

/// The settings and tables of an instance or of a plan.
#[derive(Debug)]
pub(crate) struct Schema {
    pub settings: &'static [Field],
    pub tables: &'static [TableSchema],
}

#[derive(Debug)]
pub(crate) struct TableSchema {
    pub name: &'static str,
    pub help: &'static str,
    pub columns: &'static [Field],
    pub required: bool,
}

impl TableSchema {
    /// A table that must be there, though it may have no rows. `help` is a sentence for a planner.
    pub const fn new(name: &'static str, help: &'static str, columns: &'static [Field]) -> Self {
        TableSchema { name, help, columns, required: true }
    }

    pub const fn optional(self) -> Self {
        TableSchema { required: false, ..self }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Kind {
    Name,
    Choice(&'static [&'static str]),
    Number,
    Whole,
    /// In a plan only: a list of names.
    Names,
    /// In a plan only: a list of records.
    Records(&'static [Field]),
}

/// A setting or a column. `help` is a sentence for a planner, with the unit and any default.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Field {
    pub name: &'static str,
    pub help: &'static str,
    pub kind: Kind,
    pub required: bool,
    pub least: f64,
    pub most: f64,
    /// Whether `least` and `most` themselves are ruled out.
    pub open: (bool, bool),
    /// Whether its numbers only tell rows apart, so that their sum means nothing.
    pub is_ordinal: bool,
}

impl Field {
    const fn new(name: &'static str, help: &'static str, kind: Kind) -> Self {
        Field {
            name,
            help,
            kind,
            required: true,
            least: 0.0,
            most: MAX_NUMBER,
            open: (false, false),
            is_ordinal: false,
        }
    }

    pub const fn name(name: &'static str, help: &'static str) -> Self {
        Field::new(name, help, Kind::Name)
    }

    pub const fn choice(
        name: &'static str,
        choices: &'static [&'static str],
        help: &'static str,
    ) -> Self {
        Field::new(name, help, Kind::Choice(choices))
    }

    /// A number, by default at least 0.
    pub const fn number(name: &'static str, help: &'static str) -> Self {
        Field::new(name, help, Kind::Number)
    }

    /// A whole number, by default at least 0.
    pub const fn whole(name: &'static str, help: &'static str) -> Self {
        Field::new(name, help, Kind::Whole)
    }

    /// The column `period`, counted from 1.
    pub const fn period(help: &'static str) -> Self {
        Field::ordinal("period", help).at_least(1.0)
    }

    /// A whole number that stands for a thing, such as a route.
    pub const fn ordinal(name: &'static str, help: &'static str) -> Self {
        Field { is_ordinal: true, ..Field::whole(name, help) }
    }

    pub const fn names(name: &'static str, help: &'static str) -> Self {
        Field::new(name, help, Kind::Names)
    }

    pub const fn records(name: &'static str, fields: &'static [Field], help: &'static str) -> Self {
        Field::new(name, help, Kind::Records(fields))
    }

    /// May be left out or blank.
    pub const fn optional(self) -> Self {
        Field { required: false, ..self }
    }

    /// May be negative.
    pub const fn signed(self) -> Self {
        self.at_least(-MAX_NUMBER)
    }

    pub const fn at_least(self, least: f64) -> Self {
        Field { least, ..self }
    }

    pub const fn at_most(self, most: f64) -> Self {
        Field { most, ..self }
    }

    pub const fn above(self, least: f64) -> Self {
        Field { least, open: (true, self.open.1), ..self }
    }

    pub const fn below(self, most: f64) -> Self {
        Field { most, open: (self.open.0, true), ..self }
    }
}
