//! Variation and survival, as parts that can be combined or replaced.
//!
//! ```
//! use moea_core::parts::{DirectionSurvival, Parts, Round, Variation};
//! use moea_core::{Parameters, Runner, problems::Dtlz};
//!
//! /// Each child lies between its two parents.
//! struct Midpoint;
//!
//! impl Variation for Midpoint {
//!     fn vary(&mut self, round: &mut Round, child: &mut [f64]) {
//!         let members = round.members;
//!         let [a, b] = [round.pick_parent(), round.pick_parent()].map(|it| members.genes_of(it));
//!         child.iter_mut().enumerate().for_each(|(gene, value)| *value = a[gene].midpoint(b[gene]));
//!     }
//! }
//!
//! let parts = Parts::default().variation(Midpoint).survival(DirectionSurvival::default());
//! let runner = Runner::new(Parameters::default()).parts(parts).evaluations(1000);
//! assert!(!runner.run(&Dtlz::Dtlz2(4))?.solutions.is_empty());
//! # Ok::<(), moea_core::Error>(())
//! ```

pub use crate::population::{Population, Standing};
pub use crate::round::Round;
pub use crate::survival::{
    CrowdingSurvival, DirectionSurvival, HypervolumeSurvival, StrengthSurvival, Survival,
};
pub use crate::variation::{AdaptiveVariation, GeneticVariation, Variation};

/// What replaces an algorithm's own variation or survival. By default nothing does.
///
/// `nsga2`, `nrga`, `spea2`, `nsga3`, `sms-emoa` and `auto` are made of these two parts. The others refuse them.
#[derive(Default)]
#[must_use]
pub struct Parts {
    pub(crate) variation: Option<Box<dyn Variation>>,
    pub(crate) survival: Option<Box<dyn Survival>>,
}

impl Parts {
    /// Replaces the variation.
    pub fn variation(mut self, variation: impl Variation + 'static) -> Self {
        self.variation = Some(Box::new(variation));
        self
    }

    /// Replaces the survival.
    pub fn survival(mut self, survival: impl Survival + 'static) -> Self {
        self.survival = Some(Box::new(survival));
        self
    }

    /// Whether the variation is replaced, and whether the survival is.
    pub(crate) fn replaced(&self) -> [bool; 2] {
        [self.variation.is_some(), self.survival.is_some()]
    }
}
