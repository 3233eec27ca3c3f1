//! Multi-objective particle swarm optimisation (Coello and others, 2004), with leaders drawn by crowding distance.
//! The runner's population is the archive of leaders; the particles live here.

use rand::RngExt;
use serde::{Deserialize, Serialize};

use super::Solver;
use crate::operators::{Crosser, Mutator, Wheel};
use crate::pareto::Relation;
use crate::population::Population;
use crate::round::Round;
use crate::space::Space;
use crate::survival::CrowdingSurvival;
use crate::{Failure, GeneKind, Parameters, Rng, Stop, codec};

pub(super) struct Swarm {
    parameters: Parameters,
    /// For the genes that have no order, and so no velocity.
    crosser: Crosser,
    mutator: Mutator,
    survival: CrowdingSurvival,
    leaders: Wheel,
    inertia: f64,
    particles: Particles,
}

#[derive(Serialize, Deserialize)]
struct Particles {
    positions: Population,
    personal_bests: Population,
    velocities: Vec<f64>,
    /// Whether this round tries local moves. A generation is such a round and then a flight.
    searching: bool,
    /// For each candidate of this round, its particle, and whether it displaces a personal best that it does not compare with.
    arrivals: Vec<(usize, bool)>,
}

impl Swarm {
    pub fn new(parameters: &Parameters, space: &Space, dimension: usize) -> Self {
        let nobody = Population::new(space.genes.len(), dimension);
        Swarm {
            parameters: parameters.clone(),
            crosser: Crosser::new(parameters),
            mutator: Mutator::new(parameters, space),
            survival: CrowdingSurvival::new(parameters),
            leaders: Wheel::default(),
            inertia: parameters.inertia_start,
            particles: Particles {
                positions: nobody.clone(),
                personal_bests: nobody,
                velocities: vec![0.0; parameters.population * space.genes.len()],
                searching: false,
                arrivals: Vec::new(),
            },
        }
    }

    fn fly(
        &mut self,
        space: &Space,
        particle: usize,
        leader: &[f64],
        genes: &mut [f64],
        rng: &mut Rng,
    ) {
        let Parameters { cognitive, social, speed_limit, .. } = self.parameters;
        let (position, best) = (
            self.particles.positions.genes_of(particle),
            self.particles.personal_bests.genes_of(particle),
        );
        let velocities = &mut self.particles.velocities[particle * genes.len()..][..genes.len()];
        let draw = |rng: &mut Rng| (cognitive * rng.random::<f64>(), social * rng.random::<f64>());
        // Weights for the whole particle follow a valley, but alone they trap the swarm in a subspace.
        let shared_weights = rng.random::<bool>().then(|| draw(rng));
        for (index, gene) in space.genes.iter().enumerate() {
            if gene.kind != GeneKind::Number {
                genes[index] = position[index];
                continue;
            }
            let (to_best, to_leader) = shared_weights.unwrap_or_else(|| draw(rng));
            let here = position[index];
            let pull = to_best * (best[index] - here) + to_leader * (leader[index] - here);
            let limit = (speed_limit * gene.width()).max(f64::from(u8::from(gene.whole)));
            let velocity = (self.inertia * velocities[index] + pull).max(-limit).min(limit);
            genes[index] = gene.settle(here + velocity, rng);
            // A particle stops at a bound, where the best value often lies.
            velocities[index] = gene.bounded(here + velocity) - here;
        }
        if space.has_unordered() {
            let follows_best = rng.random::<f64>() * (cognitive + social) < cognitive;
            self.crosser.follow(space, genes, if follows_best { best } else { leader }, rng);
        }
        self.mutator.mutate(space, genes, rng);
    }

    fn try_local_move(&self, particle: usize, round: &mut Round, genes: &mut [f64]) -> bool {
        let Round { problem, space, ref mut rng, .. } = *round;
        if rng.random::<f64>() >= self.parameters.local_search_rate {
            return false;
        }
        genes.copy_from_slice(self.particles.positions.genes_of(particle));
        if !problem.is_some_and(|problem| problem.local_move(genes, rng)) {
            return false;
        }
        genes
            .iter_mut()
            .zip(&space.genes)
            .for_each(|(value, gene)| *value = gene.settle(*value, rng));
        space.mend(genes);
        true
    }
}

impl Particles {
    /// Moves a particle to its candidate, unless that is a local move to a worse point.
    fn arrive(
        &mut self,
        (particle, displaces): (usize, bool),
        members: &Population,
        candidate: usize,
    ) {
        let score = members.score(candidate);
        if self.searching && score.against(self.positions.score(particle)) == Relation::Worse {
            return;
        }
        self.positions.copy_from(particle, members, candidate);
        let relation = score.against(self.personal_bests.score(particle));
        if relation != Relation::Worse && (displaces || relation != Relation::Incomparable) {
            self.personal_bests.copy_from(particle, members, candidate);
        }
    }
}

impl Solver for Swarm {
    fn prepare(&mut self, round: &mut Round) {
        let Round { members: archive, budget, .. } = *round;
        let Parameters { inertia_start, inertia_end, .. } = self.parameters;
        self.inertia = inertia_start + budget.spent * (inertia_end - inertia_start);
        // The ends of the front have infinite room, and count as twice the roomiest of the rest.
        let rooms = archive.standings.iter().map(|standing| standing.room);
        let most = 2.0 * rooms.clone().filter(|room| room.is_finite()).fold(f64::EPSILON, f64::max);
        self.leaders.clear();
        rooms.for_each(|room| self.leaders.push(room.min(most)));
    }

    fn propose(&mut self, particle: usize, round: &mut Round, genes: &mut [f64]) -> bool {
        if !self.particles.searching {
            let leader = round.members.genes_of(self.leaders.spin(round.rng));
            self.fly(round.space, particle, leader, genes, round.rng);
        } else if !self.try_local_move(particle, round, genes) {
            return false;
        }
        self.particles.arrivals.push((particle, round.rng.random()));
        true
    }

    fn weigh(&mut self, round: &mut Round) -> Result<(), Stop> {
        let (members, particles) = (round.members, &mut self.particles);
        if round.parents == 0 {
            particles.positions = members.clone();
            particles.positions.truncate(self.parameters.population);
            particles.personal_bests = particles.positions.clone();
        }
        particles.positions.forgive(members.tolerance);
        particles.personal_bests.forgive(members.tolerance);
        let arrivals = std::mem::take(&mut particles.arrivals);
        for (arrival, candidate) in arrivals.into_iter().zip(round.parents..members.len()) {
            particles.arrive(arrival, members, candidate);
        }
        Ok(())
    }

    fn accept(&mut self, population: &mut Population, first: usize) -> bool {
        if population.len() > first {
            self.survival.reduce_to_best(population, self.parameters.archive);
        }
        self.particles.searching = !self.particles.searching;
        self.particles.searching
    }

    fn save(&self) -> Vec<u8> {
        codec::encode(&self.particles)
    }

    fn restore(&mut self, saved: &[u8]) -> Result<(), Failure> {
        codec::decode(saved).map(|read| self.particles = read)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{assert_shares, parameters, population_of, round};
    use crate::{Algorithm, Gene, seeded_rng};

    #[test]
    fn leaders_are_drawn_by_their_room() {
        let (parameters, space) =
            (Parameters::new(Algorithm::Mopso), Space::new(vec![Gene::real(0.0, 9.0)]).unwrap());
        let (mut swarm, mut rng) = (Swarm::new(&parameters, &space, 2), seeded_rng(1));
        let mut archive = population_of([0.0, 1.0, 2.0, 5.0].map(|x| ([x, -x], 0.0)));
        swarm.accept(&mut archive, 0);
        swarm.prepare(&mut round(&archive, &space, &mut rng));
        assert_shares(&[4.0, 1.0, 2.0, 4.0].map(|weight| weight / 11.0), || {
            swarm.leaders.spin(&mut rng)
        });
    }

    #[test]
    fn inertia_falls_with_the_budget_and_speed_is_limited() {
        let settings = [
            ("inertia_start", "0.75"),
            ("inertia_end", "0.25"),
            ("social", "0"),
            ("mutation_rate", "0"),
            ("speed_limit", "0.25"),
        ];
        let (parameters, space) = (
            parameters(Algorithm::Mopso, &settings),
            Space::new(vec![Gene::real(0.0, 20.0)]).unwrap(),
        );
        let mut swarm = Swarm::new(&parameters, &space, 2);
        let archive = population_of([([0.0; 2], 0.0)]);
        let mut rng = seeded_rng(1);
        let round = &mut round(&archive, &space, &mut rng);
        round.parents = 0;
        swarm.weigh(round).unwrap();
        for (spent, expected) in [(0.0, 5.0), (0.5, 4.0), (1.0, 2.0)] {
            let mut position = [0.0];
            swarm.particles.velocities[0] = 8.0;
            round.budget.spent = spent;
            swarm.prepare(round);
            swarm.propose(0, round, &mut position);
            assert_eq!(position, [expected]);
        }
    }
}
