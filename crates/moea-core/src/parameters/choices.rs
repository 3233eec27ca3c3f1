//! The parameters that choose an operator or a rule.

use super::value::Value;

/// Declares enums whose variants are parameter values.
macro_rules! choices {
    ($($(#[$doc:meta])* $name:ident { $($(#[$variant_doc:meta])* $variant:ident = $text:literal,)+ })+) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum $name { $($(#[$variant_doc])* $variant,)+ }

        impl Value for $name {
            fn text(&self) -> String {
                match self { $(Self::$variant => $text,)+ }.to_owned()
            }

            fn read(&mut self, text: &str) -> Result<(), String> {
                *self = match text {
                    $($text => Self::$variant,)+
                    _ => return Err(format!("one of {}", [$($text),+].join(", "))),
                };
                Ok(())
            }
        }
    )+};
}

choices! {
    /// How parents are chosen.
    Selection {
        /// Binary tournament: the better of two members.
        Tournament = "tournament",
        /// In proportion to 1 / (1 + rank).
        Roulette = "roulette",
        /// A front in proportion to its place from the worst, then a member likewise by its room (Al Jadaan and others, 2008).
        RankedRoulette = "ranked-roulette",
    }

    /// How two parents make two children.
    Crossover {
        /// Simulated binary crossover: half of the genes are spread around the parents' values (Deb and Agrawal, 1995).
        SimulatedBinary = "sbx",
        /// The genes after one cut are exchanged.
        OnePoint = "one-point",
        /// Half of the genes are exchanged.
        Uniform = "uniform",
        /// Two weighted means of the parents, with one weight for all genes.
        Arithmetic = "arithmetic",
    }

    /// Which genes a trial of differential evolution takes from its mutant.
    DifferentialCrossover {
        /// Each gene with the same chance, and one for certain.
        Binomial = "binomial",
        /// A run of genes from a random start, which goes on with that chance.
        Exponential = "exponential",
    }

    /// How a gene is changed.
    Mutation {
        /// A step that is mostly small (Deb and Goyal, 1996).
        Polynomial = "polynomial",
        /// A normally distributed step.
        Gaussian = "gaussian",
        /// A uniform draw.
        Reset = "reset",
        /// Halfway to a uniform draw.
        Halfway = "halfway",
        /// One whole gene is reset, and every real gene moves halfway.
        ResetHalfway = "reset-halfway",
    }

    /// How two permutations make a child.
    PermutationCrossover {
        /// A stretch of one parent, and the rest in the other's order (OX: Davis, 1985).
        Order = "order",
        /// A stretch of one parent, and the rest in the other's places where they can be (PMX: Goldberg and Lingle, 1985).
        PartiallyMapped = "pmx",
    }

    /// How a permutation is changed.
    PermutationMutation {
        /// A stretch is reversed, which is the 2-opt move of a tour.
        Inversion = "inversion",
        /// Two items change places.
        Swap = "swap",
        /// One item moves to another place.
        Insertion = "insertion",
    }

    /// How `auto` makes children.
    VariationKind {
        Auto = "auto",
        Adaptive = "adaptive",
        Genetic = "genetic",
    }

    /// How `auto` picks survivors.
    SurvivalKind {
        Auto = "auto",
        Hypervolume = "hypervolume",
        Directions = "directions",
        Crowding = "crowding",
        Strength = "strength",
    }

    /// How MOEA/D turns objectives into one value.
    Decomposition {
        /// Tchebycheff's up to three objectives, and PBI above that.
        Auto = "auto",
        /// The greatest distance from the ideal, each divided by its share of the direction.
        Tchebycheff = "tchebycheff",
        /// Penalty-based boundary intersection: the distance along the direction, and a charge for that from it.
        BoundaryIntersection = "pbi",
        WeightedSum = "weighted-sum",
    }

    /// How the front that does not fit is cut down.
    Pruning {
        /// One point at a time, with the crowding distances brought up to date after each.
        Stepwise = "stepwise",
        /// By the crowding distances of the whole front.
        Once = "once",
    }

    /// The point that a scaled difference of two members is added to.
    Strategy {
        /// A random member.
        Random = "rand1",
        /// A member of the first front.
        Best = "best1",
        /// The target, moved towards one of the best members (Zhang and Sanderson, 2009).
        CurrentToElite = "current-to-pbest1",
    }

    /// Whether the population shrinks as the budget is spent, after L-SHADE (Tanabe and Fukunaga, 2014).
    Shrinking {
        /// With one objective, `CurrentToElite`, and a budget of evaluations or time.
        Auto = "auto",
        Off = "off",
    }

    /// How a constraint violation counts against a point.
    Constraints {
        /// The smaller violation wins, whatever the objectives.
        Feasibility = "feasibility",
        /// A multiple of the violation is added to every objective.
        Penalty = "penalty",
        /// As `Feasibility`, but small violations are forgiven early in the run (Takahama and Sakai, 2006).
        Epsilon = "epsilon",
    }

    /// What happens to a candidate whose genes were evaluated before.
    Duplicates {
        Mutate = "mutate",
        Keep = "keep",
    }
}
