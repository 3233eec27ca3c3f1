//! How a front with too many points is cut down.

use serde::{Deserialize, Serialize};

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
                let left = prune(&front, points.dimension, count, purpose, &mut Pulse::default());
                left.into_iter().flatten().map(|(place, _)| place).collect()
            }
        };
        places.into_iter().map(|place| members[place]).collect()
    }
}
