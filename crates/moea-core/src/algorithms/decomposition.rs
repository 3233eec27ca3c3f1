//! MOEA/D (Zhang and Li, 2007), with the limited replacement of Li and Zhang (2009). Each member is the best so far
//! for one direction. A generation's children are all made before any replaces a member, so they can be evaluated
//! together.

use rand::RngExt;

use super::Solver;
use crate::directions::{Normaliser, reference_directions};
use crate::operators::{Crosser, Mutator};
use crate::parameters::Decomposition;
use crate::population::Population;
use crate::round::Round;
use crate::space::{Space, index_below};
use crate::stop::Pulse;
use crate::{Failure, Parameters, Stop, codec};

crate::constants! {
    const SETTINGS: Settings {
        /// The least share of an objective in a direction. With none, a subproblem would not care how bad it is.
        least_share: f64 = 1e-3,
        /// PBI's θ, the charge for a unit of distance from the direction, as in the paper.
        boundary_penalty: f64 = 5.0,
        /// The squared tangent of 30°. A point further from a direction loses to any nearer one (Wang and others,
        /// 2016), or else one corner could take every subproblem while the scale is still wrong.
        cone: f64 = 1.0 / 3.0,
        /// More than the value of any point within the cone.
        outside: f64 = 1e200,
        /// Above this many objectives, Tchebycheff's optima crowd together, and PBI's do not.
        most_for_tchebycheff: usize = 3,
    }
}

/// One scalar problem for each direction, and which are near each other.
struct Subproblems {
    kind: Decomposition,
    dimension: usize,
    /// For each, its direction, in the form that `value` multiplies by.
    weights: Vec<f64>,
    directions: Vec<f64>,
    /// For each so far, the `width` nearest, with itself.
    neighbours: Vec<u32>,
    width: usize,
}

impl Subproblems {
    fn new(parameters: &Parameters, dimension: usize) -> Self {
        let kind = match parameters.decomposition {
            Decomposition::Auto if dimension > SETTINGS.most_for_tchebycheff => {
                Decomposition::BoundaryIntersection
            }
            Decomposition::Auto => Decomposition::Tchebycheff,
            chosen => chosen,
        };
        let directions = reference_directions(dimension, parameters.population);
        let weights = directions.chunks_exact(dimension).flat_map(|direction| {
            let length = direction.iter().map(|share| share * share).sum::<f64>().sqrt();
            direction.iter().map(move |&share| match kind {
                Decomposition::BoundaryIntersection => share / length,
                Decomposition::WeightedSum => share.max(SETTINGS.least_share),
                _ => 1.0 / share.max(SETTINGS.least_share),
            })
        });
        let width = parameters.neighbours.min(parameters.population);
        Subproblems {
            kind,
            dimension,
            weights: weights.collect(),
            directions,
            neighbours: Vec::new(),
            width,
        }
    }

    fn len(&self) -> usize {
        self.weights.len() / self.dimension
    }

    fn find_neighbours(&mut self, pulse: &mut Pulse) -> Result<(), Stop> {
        let (count, rows) = (self.len(), self.directions.chunks_exact(self.dimension));
        let mut keys = Vec::new();
        for (own, direction) in rows.clone().enumerate().skip(self.neighbours.len() / self.width) {
            keys.clear();
            keys.extend(rows.clone().enumerate().map(|(other, shares)| {
                let distance: f64 =
                    shares.iter().zip(direction).map(|(a, b)| (a - b).powi(2)).sum();
                (distance.to_bits(), own.abs_diff(other), other as u32)
            }));
            keys.select_nth_unstable(self.width - 1);
            keys[..self.width].sort_unstable();
            self.neighbours.extend(keys[..self.width].iter().map(|key| key.2));
            pulse.spend(count)?;
        }
        Ok(())
    }

    #[inline]
    fn neighbours_of(&self, subproblem: usize) -> &[u32] {
        &self.neighbours[subproblem * self.width..][..self.width]
    }

    /// What a scaled point is worth to a subproblem; less is better.
    #[inline]
    fn value(&self, subproblem: usize, point: &[f64]) -> f64 {
        let weights = &self.weights[subproblem * self.dimension..][..self.dimension];
        let terms = point.iter().zip(weights).map(|(value, weight)| value * weight);
        match self.kind {
            Decomposition::WeightedSum => terms.sum(),
            Decomposition::BoundaryIntersection => {
                let along: f64 = terms.sum();
                let square = point.iter().map(|value| value * value).sum::<f64>() - along * along;
                if square > SETTINGS.cone * along * along {
                    return SETTINGS.outside * (square / (square + along * along));
                }
                along + SETTINGS.boundary_penalty * square.max(0.0).sqrt()
            }
            _ => terms.fold(0.0, |most, term| if term > most { term } else { most }),
        }
    }
}

pub(super) struct Decomposed {
    subproblems: Subproblems,
    neighbour_rate: f64,
    replacements: usize,
    crosser: Crosser,
    mutator: Mutator,
    normaliser: Normaliser,
    /// For each child of this round, whether it stays among its subproblem's neighbours.
    is_local: Vec<bool>,
    sibling: Vec<f64>,
    scaled: Vec<f64>,
    /// For each subproblem, the violation and the value of the best member so far, and that member.
    holders: Vec<((f64, f64), usize)>,
}

impl Decomposed {
    pub fn new(parameters: &Parameters, space: &Space, dimension: usize) -> Self {
        let (normaliser, is_local, scaled, holders) = Default::default();
        Decomposed {
            subproblems: Subproblems::new(parameters, dimension),
            neighbour_rate: parameters.neighbour_rate,
            replacements: parameters.replacements,
            crosser: Crosser::new(parameters),
            mutator: Mutator::new(parameters, space),
            normaliser,
            is_local,
            sibling: vec![0.0; space.genes.len()],
            scaled,
            holders,
        }
    }

    fn scale(&mut self, members: &Population) {
        let is_usable =
            |&member: &usize| members.violations[member] == 0.0 && members.has_objectives(member);
        self.normaliser.update(members, &(0..members.len()).filter(is_usable).collect::<Vec<_>>());
        self.scaled.clear();
        for point in members.objectives.chunks_exact(members.dimension) {
            self.scaled.extend(self.normaliser.apply(point));
        }
        self.scaled.resize(members.objectives.len(), 0.0);
    }

    /// Offers a child to these subproblems in turn, until enough have taken it.
    #[inline]
    fn offer(&mut self, members: &Population, child: usize, [early, late]: [&[u32]; 2]) {
        let point = &self.scaled[child * members.dimension..][..members.dimension];
        let (violation, mut left) = (members.violations[child], self.replacements);
        for part in [late, early] {
            for &subproblem in part {
                let score = (violation, self.subproblems.value(subproblem as usize, point));
                let holder = &mut self.holders[subproblem as usize];
                if (score.0 < holder.0.0) | ((score.0 == holder.0.0) & (score.1 <= holder.0.1)) {
                    *holder = (score, child);
                    left -= 1;
                    if left == 0 {
                        return;
                    }
                }
            }
        }
    }
}

impl Solver for Decomposed {
    fn prepare(&mut self, _round: &mut Round) {
        self.is_local.clear();
    }

    fn propose(&mut self, slot: usize, round: &mut Round, child: &mut [f64]) -> bool {
        let Round { members, parents, space, ref mut rng, .. } = *round;
        let is_local = rng.random::<f64>() < self.neighbour_rate;
        self.is_local.push(is_local);
        let mate = match self.subproblems.neighbours_of(slot) {
            [_, others @ ..] if is_local => others[index_below(others.len(), rng)] as usize,
            _ => index_below(parents, rng),
        };
        child.copy_from_slice(members.genes_of(slot));
        self.sibling.copy_from_slice(members.genes_of(mate));
        self.crosser.cross(space, child, &mut self.sibling, rng);
        self.mutator.mutate(space, child, rng);
        true
    }

    fn weigh(&mut self, round: &mut Round) -> Result<(), Stop> {
        let (members, count) = (round.members, self.subproblems.len());
        self.holders.clear();
        if members.len() <= count && round.parents > 0 || members.len() < count {
            return Ok(());
        }
        self.subproblems.find_neighbours(&mut round.pulse)?;
        self.scale(members);
        for (member, point) in self.scaled.chunks_exact(members.dimension).take(count).enumerate() {
            self.holders.push((
                (members.violations[member], self.subproblems.value(member, point)),
                member,
            ));
        }
        let (all, neighbours): (Vec<u32>, _) =
            ((0..count as u32).collect(), std::mem::take(&mut self.subproblems.neighbours));
        let width = self.subproblems.width;
        let offered = (count..members.len()).enumerate().try_for_each(|(slot, child)| {
            let is_local = self.is_local.get(slot) == Some(&true);
            let scope = if is_local { &neighbours[slot * width..][..width] } else { &all[..] };
            // A random start, so that no subproblem is always served first.
            self.offer(members, child, scope.split_at(index_below(scope.len(), round.rng)).into());
            round.check_in(scope.len())
        });
        self.subproblems.neighbours = neighbours;
        offered
    }

    fn accept(&mut self, population: &mut Population, _first: usize) -> bool {
        for (subproblem, &(_, member)) in self.holders.iter().enumerate() {
            if member != subproblem {
                population.overwrite(subproblem, member);
            }
        }
        population.truncate(self.subproblems.len());
        true
    }

    fn save(&self) -> Vec<u8> {
        codec::encode(&(&self.normaliser, &self.is_local, &self.subproblems.neighbours))
    }

    fn restore(&mut self, saved: &[u8]) -> Result<(), Failure> {
        (self.normaliser, self.is_local, self.subproblems.neighbours) = codec::decode(saved)?;
        Ok(())
    }
}
