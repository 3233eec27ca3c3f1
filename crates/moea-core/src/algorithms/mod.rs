//! The algorithms. Each proposes candidates and picks survivors; the optimizer does the rest.

mod composed;
mod decomposition;
mod differential;
mod random;
mod swarm;

use self::composed::Composed;
use self::decomposition::Decomposed;
use self::differential::Differential;
use self::random::RandomSearch;
use self::swarm::Swarm;
use crate::parameters::{SurvivalKind, VariationKind};
use crate::parts::{
    AdaptiveVariation, CrowdingSurvival, DirectionSurvival, GeneticVariation, HypervolumeSurvival,
    Parts, StrengthSurvival, Survival, Variation,
};
use crate::population::Population;
use crate::round::Round;
use crate::space::Space;
use crate::survival::{InfeasibilityDriven, StagedSurvival};
use crate::{Algorithm, Error, Failure, Parameters, Stop};

/// With more objectives, nearly every point is non-dominated, and distances alone then reward the worst points.
const MOST_FOR_CROWDING: usize = 4;
/// With more, `auto` begins with reference directions.
const MOST_FOR_HYPERVOLUME_ALONE: usize = 3;

/// One round of an algorithm: the optimizer asks for a candidate for each slot, appends them to the population,
/// has them evaluated, and hands the population back. The first round's candidates are the optimizer's own.
pub(crate) trait Solver: Send + Sync {
    /// Readies a round.
    fn prepare(&mut self, _round: &mut Round) {}

    /// Writes the slot's candidate, or returns false to leave the slot out.
    fn propose(&mut self, slot: usize, round: &mut Round, genes: &mut [f64]) -> bool;

    /// Does the slow part of `accept`, which nothing can interrupt, just before it.
    fn weigh(&mut self, _round: &mut Round) -> Result<(), Stop> {
        Ok(())
    }

    /// Picks the survivors among the members and the candidates, which start at `first` and may be cut short.
    /// Returns whether that ends a generation.
    fn accept(&mut self, population: &mut Population, first: usize) -> bool;

    /// What it remembers between rounds, or after a round's last candidate.
    fn save(&self) -> Vec<u8>;

    /// Takes back what `save` gave.
    fn restore(&mut self, saved: &[u8]) -> Result<(), Failure>;
}

/// The algorithm, for a problem with this many objectives.
pub(crate) fn solver(
    parameters: &Parameters,
    space: &Space,
    dimension: usize,
    parts: Parts,
) -> Result<Box<dyn Solver>, Error> {
    let (algorithm, is_plain) = (parameters.algorithm(), parts.replaced() == [false; 2]);
    let whole: Box<dyn Solver> = match algorithm {
        Algorithm::Mopso => Box::new(Swarm::new(parameters, space, dimension)),
        Algorithm::De => Box::new(Differential::new(parameters, space)),
        Algorithm::Moead => Box::new(Decomposed::new(parameters, space, dimension)),
        Algorithm::Random => Box::new(RandomSearch),
        Algorithm::Auto if is_plain && suits_differential(parameters, space, dimension) => {
            Box::new(Differential::new(parameters, space))
        }
        _ => {
            let variation = parts.variation.unwrap_or_else(|| variation(parameters));
            let survival = parts.survival.unwrap_or_else(|| survival(parameters, dimension));
            return Ok(Box::new(Composed::new(
                variation,
                survival,
                parameters.survivors(),
                !is_plain,
            )));
        }
    };
    is_plain.then_some(whole).ok_or_else(|| {
        Error::Mismatch(format!(
            "{algorithm} has no variation or survival to replace; give the parts to auto"
        ))
    })
}

/// Differential evolution with a shrinking population is the best here for one objective of numbers.
fn suits_differential(parameters: &Parameters, space: &Space, dimension: usize) -> bool {
    let is_open =
        (parameters.variation, parameters.survival) == (VariationKind::Auto, SurvivalKind::Auto);
    is_open && dimension == 1 && !space.has_unordered() && parameters.population >= 4
}

fn variation(parameters: &Parameters) -> Box<dyn Variation> {
    if parameters.algorithm() == Algorithm::Auto && parameters.variation != VariationKind::Genetic {
        Box::new(AdaptiveVariation::default())
    } else {
        Box::new(GeneticVariation::new(parameters))
    }
}

/// For MOEA/D and random search, which have no survival to speak of, it is `Auto`.
fn survival_kind(parameters: &Parameters) -> SurvivalKind {
    match parameters.algorithm() {
        Algorithm::Nsga2 | Algorithm::Nrga | Algorithm::Mopso | Algorithm::De => {
            SurvivalKind::Crowding
        }
        Algorithm::Spea2 => SurvivalKind::Strength,
        Algorithm::Nsga3 => SurvivalKind::Directions,
        Algorithm::SmsEmoa => SurvivalKind::Hypervolume,
        Algorithm::Auto | Algorithm::Moead | Algorithm::Random => parameters.survival,
    }
}

fn survival(parameters: &Parameters, dimension: usize) -> Box<dyn Survival> {
    let survival: Box<dyn Survival> = match survival_kind(parameters) {
        SurvivalKind::Crowding => Box::new(CrowdingSurvival::new(parameters)),
        SurvivalKind::Strength => Box::new(StrengthSurvival::default()),
        SurvivalKind::Directions => Box::new(DirectionSurvival::default()),
        SurvivalKind::Auto if dimension > MOST_FOR_HYPERVOLUME_ALONE => {
            Box::new(StagedSurvival::default())
        }
        SurvivalKind::Auto | SurvivalKind::Hypervolume => Box::new(HypervolumeSurvival::default()),
    };
    match parameters.infeasible_share {
        0.0 => survival,
        share => Box::new(InfeasibilityDriven::new(survival, share)),
    }
}

/// Says that the algorithm's own survival suits this many objectives badly, if it does.
pub(crate) fn warning(parameters: &Parameters, dimension: usize) -> Option<String> {
    let kind = survival_kind(parameters);
    (dimension > MOST_FOR_CROWDING && matches!(kind, SurvivalKind::Crowding | SurvivalKind::Strength)).then(|| {
        format!(
            "{} keeps the least crowded points, which converges badly with {dimension} objectives; nsga3 and moead are made for more than {MOST_FOR_CROWDING}",
            parameters.algorithm().title()
        )
    })
}
