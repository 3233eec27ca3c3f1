//! The choices that a request is made of: the method, the preset and the number of points.

use std::fmt;
use std::str::FromStr;

use moea_core::Algorithm;
use moea_tables::{Error, quoted, unknown};

/// How to look for plans.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// The best that is known for the model and its size: by default 50 points, each within 0.1%, in at most 60 s.
    /// On a function, or a model that has only an encoding, it is [`Algorithm::Auto`].
    #[default]
    Auto,
    /// The model's exact method: by default to a gap of zero, with no time limit.
    Exact,
    /// An evolutionary algorithm on the model's encoding. It proves nothing.
    Heuristic(Algorithm),
}

impl Method {
    /// Every method.
    pub fn all() -> impl Iterator<Item = Method> {
        let named = Algorithm::ALL.iter().copied().filter(|&it| it != Algorithm::Auto);
        [Method::Auto, Method::Exact].into_iter().chain(named.map(Method::Heuristic))
    }

    /// What the method is on a function, where `auto` is an evolutionary algorithm like any other.
    pub fn on_function(self) -> Method {
        if self == Method::Auto { Method::Heuristic(Algorithm::Auto) } else { self }
    }

    pub(crate) fn is_heuristic(self) -> bool {
        matches!(self, Method::Heuristic(_))
    }

    /// The name on the command line and in results.
    pub fn name(self) -> &'static str {
        match self {
            Method::Auto => "auto",
            Method::Exact => "exact",
            Method::Heuristic(algorithm) => algorithm.name(),
        }
    }
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Method {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Method::all()
            .find(|method| method.name() == name)
            .ok_or_else(|| Error::Request(unknown("method", name, Method::all().map(Method::name))))
    }
}

/// Where an evolutionary algorithm's operators and parameters come from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Preset {
    /// What works best on the model.
    #[default]
    Default,
    /// What the model's paper used.
    Paper,
}

impl fmt::Display for Preset {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(if *self == Preset::Paper { "paper" } else { "default" })
    }
}

impl FromStr for Preset {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        match name {
            "default" => Ok(Preset::Default),
            "paper" => Ok(Preset::Paper),
            _ => Err(Error::Request(format!(
                "a preset is `default` or `paper`, not {}",
                quoted(name)
            ))),
        }
    }
}

/// How many points of the front to return.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Points {
    /// The complete front, or a dense sample where it may be more than a list of points.
    All,
    /// At most this many, spread along the front.
    AtMost(usize),
}

impl Points {
    /// The points that `All` gives of a front that may be more than a list of points.
    pub const DENSE: usize = 200;

    /// The size of a sample of a front that may be more than a list of points.
    pub fn sample_size(self) -> usize {
        match self {
            Points::All => Points::DENSE,
            Points::AtMost(count) => count,
        }
    }
}

impl FromStr for Points {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        match (text, text.parse()) {
            ("all", _) => Ok(Points::All),
            (_, Ok(count)) => Ok(Points::AtMost(count)),
            _ => Err(Error::Request(format!(
                "points is a whole number or `all`, not {}",
                quoted(text)
            ))),
        }
    }
}
