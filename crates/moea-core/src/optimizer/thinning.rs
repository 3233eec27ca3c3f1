//! How a front with too many points is cut down.

use serde::{Deserialize, Serialize};

use crate::Algorithm;
use crate::pareto::spread_subset;
use crate::population::Population;
use crate::stop::Pulse;
use crate::volume::{Purpose, prune};

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(super) enum Thinning {
    Spread,
    Hypervolume,
}

impl Thinning {
    pub fn of(algorithm: Algorithm, dimension: usize) -> Self {
        match algorithm {
            Algorithm::Auto | Algorithm::SmsEmoa => Thinning::Hypervolume,
            // With many objectives, the points furthest from the rest are those that have converged least.
            Algorithm::Nsga3 | Algorithm::Moead | Algorithm::Random if dimension > 3 => {
                Thinning::Hypervolume
            }
            _ => Thinning::Spread,
        }
    }

    /// `count` of these members, with the best of each objective.
    pub fn choose(
        self,
        points: &Population,
        members: &[usize],
        count: usize,
        purpose: Purpose,
    ) -> Vec<usize> {
        let mut front = Vec::new();
        points.gather(members, &mut front);
        let places = match self {
            Thinning::Spread => spread_subset(&front, points.dimension, count),
            Thinning::Hypervolume => {
                let left = prune(
                    &front,
                    points.dimension,
                    count,
                    purpose,
                    Vec::new(),
                    &mut Pulse::default(),
                );
                left.into_iter().flatten().map(|(place, _)| place).collect()
            }
        };
        places.into_iter().map(|place| members[place]).collect()
    }
}
