//! The names of the algorithms.

use std::fmt;

/// An evolutionary algorithm. Each takes any number of objectives, constraints, and every kind of gene.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Algorithm {
    /// The non-dominated sorting genetic algorithm of Deb and others (2002).
    Nsga2,
    /// The non-dominated ranked genetic algorithm of Al Jadaan and others (2008).
    Nrga,
    /// The strength Pareto evolutionary algorithm of Zitzler and others (2001).
    Spea2,
    /// Multi-objective particle swarm optimisation, after Coello and others (2004).
    Mopso,
    /// Differential evolution, with the GDE3 selection of Kukkonen and Lampinen (2005).
    De,
    /// Survival by reference directions, of Deb and Jain (2014).
    Nsga3,
    /// Decomposition into subproblems that help their neighbours, of Zhang and Li (2007).
    Moead,
    /// Survival by hypervolume contribution, of Beume, Naujoks and Emmerich (2007).
    SmsEmoa,
    /// Uniform draws: the baseline that any other algorithm must beat.
    Random,
    /// What does best for the number of objectives and the kinds of gene.
    Auto,
}

impl Algorithm {
    /// Every algorithm.
    pub const ALL: &[Algorithm] = &[
        Self::Nsga2,
        Self::Nrga,
        Self::Spea2,
        Self::Mopso,
        Self::De,
        Self::Nsga3,
        Self::Moead,
        Self::SmsEmoa,
        Self::Random,
        Self::Auto,
    ];

    /// The name in files and on the command line, such as `nsga2`. It is also what prints and parses.
    pub fn name(self) -> &'static str {
        match self {
            Self::Nsga2 => "nsga2",
            Self::Nrga => "nrga",
            Self::Spea2 => "spea2",
            Self::Mopso => "mopso",
            Self::De => "de",
            Self::Nsga3 => "nsga3",
            Self::Moead => "moead",
            Self::SmsEmoa => "sms-emoa",
            Self::Random => "random",
            Self::Auto => "auto",
        }
    }

    /// The name in the literature, such as `NSGA-II`.
    pub fn title(self) -> &'static str {
        match self {
            Self::Nsga2 => "NSGA-II",
            Self::Nrga => "NRGA",
            Self::Spea2 => "SPEA2",
            Self::Mopso => "MOPSO",
            Self::De => "DE",
            Self::Nsga3 => "NSGA-III",
            Self::Moead => "MOEA/D",
            Self::SmsEmoa => "SMS-EMOA",
            Self::Random => "Random search",
            Self::Auto => "Adaptive search",
        }
    }
}

impl fmt::Display for Algorithm {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}
