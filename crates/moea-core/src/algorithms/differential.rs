//! Differential evolution (Storn and Price, 1997), with the selection of GDE3 (Kukkonen and Lampinen, 2005) and the
//! parameter adaptation of JADE (Zhang and Sanderson, 2009).

use rand::RngExt;
use rand_distr::StandardNormal;
use serde::{Deserialize, Serialize};

use super::Solver;
use crate::operators::{Crosser, Mutator};
use crate::parameters::{Shrinking, Strategy};
use crate::pareto::Relation;
use crate::population::Population;
use crate::round::Round;
use crate::space::{Space, index_below};
use crate::survival::CrowdingSurvival;
use crate::{Failure, Parameters, Rng, codec};

crate::constants! {
    const SETTINGS: Settings {
        /// The size that a shrinking population ends at: a little above the four members that a trial needs.
        last_members: f64 = 6.0,
        /// JADE's p: the share of the population that `CurrentToElite` moves towards, unless the first front is larger.
        elite_share: f64 = 0.1,
        /// JADE's c: the weight of one generation's successes in the adapted means.
        learning_rate: f64 = 0.1,
        /// Where the means start, and how widely the controls are drawn around them. Both are as in JADE.
        first_mean: f64 = 0.5,
        spread: f64 = 0.1,
    }
}

/// The scale and the crossover rate of one trial.
#[derive(Clone, Copy, Serialize, Deserialize)]
struct Controls {
    scale: f64,
    rate: f64,
}

/// JADE's adaptation: controls are drawn around means that follow the trials that succeed.
struct Adaptation {
    means: Controls,
    successes: Vec<Controls>,
}

impl Adaptation {
    fn draw(&self, parameters: &Parameters, rng: &mut Rng) -> Controls {
        let scale = parameters.scale.unwrap_or_else(|| {
            loop {
                let cauchy = (std::f64::consts::PI * (rng.random::<f64>() - 0.5)).tan();
                let scale = self.means.scale + SETTINGS.spread * cauchy;
                if scale > 0.0 {
                    break scale.min(1.0);
                }
            }
        });
        let rate = parameters.differential_crossover_rate.unwrap_or_else(|| {
            (self.means.rate + SETTINGS.spread * rng.sample::<f64, _>(StandardNormal))
                .clamp(0.0, 1.0)
        });
        Controls { scale, rate }
    }

    fn learn(&mut self) {
        if self.successes.is_empty() {
            return;
        }
        let sum = |value: fn(&Controls) -> f64| self.successes.iter().map(value).sum::<f64>();
        // The Lehmer mean leans to large scales, which offsets the easier successes of small steps.
        let scale =
            sum(|controls| controls.scale * controls.scale) / sum(|controls| controls.scale);
        let rate = sum(|controls| controls.rate) / self.successes.len() as f64;
        self.means.scale += SETTINGS.learning_rate * (scale - self.means.scale);
        self.means.rate += SETTINGS.learning_rate * (rate - self.means.rate);
        self.successes.clear();
    }
}

pub(super) struct Differential {
    parameters: Parameters,
    /// For the genes that have no order, and so no differences.
    crosser: Crosser,
    mutator: Mutator,
    survival: CrowdingSurvival,
    adaptation: Adaptation,
    /// The controls of each trial of this round.
    trials: Vec<Controls>,
    /// The members that the strategy counts as best.
    elite: Vec<usize>,
    kept: Vec<bool>,
    /// The number of members in this round, and in the next.
    size: usize,
    next_size: usize,
}

impl Differential {
    pub fn new(parameters: &Parameters, space: &Space) -> Self {
        let means = Controls { scale: SETTINGS.first_mean, rate: SETTINGS.first_mean };
        let (successes, trials, elite, kept) = Default::default();
        Differential {
            parameters: parameters.clone(),
            crosser: Crosser::new(parameters),
            mutator: Mutator::new(parameters, space),
            survival: CrowdingSurvival::new(parameters),
            adaptation: Adaptation { means, successes },
            trials,
            elite,
            kept,
            size: parameters.population,
            next_size: parameters.population,
        }
    }

    /// Three different members other than the target.
    fn partners(&self, target: usize, rng: &mut Rng) -> [usize; 3] {
        let mut partners = [target; 3];
        for place in 0..3 {
            partners[place] = loop {
                let member = index_below(self.size, rng);
                if !partners.contains(&member) {
                    break member;
                }
            };
        }
        partners
    }
}

impl Solver for Differential {
    fn prepare(&mut self, round: &mut Round) {
        let Round { members, budget, .. } = *round;
        let Parameters { population, strategy, shrinking, .. } = self.parameters;
        self.size = members.len();
        if shrinking == Shrinking::Auto
            && strategy == Strategy::CurrentToElite
            && members.dimension == 1
            && budget.counts_work
        {
            let shrunk =
                population as f64 * (SETTINGS.last_members / population as f64).powf(budget.spent);
            self.next_size = self.size.min(shrunk.round() as usize);
        }
        self.trials.clear();
        let standings = &members.standings;
        self.elite.clear();
        self.elite.extend(0..members.len());
        self.elite.sort_unstable_by_key(|&member| (standings[member].rank, member));
        let front = self.elite.partition_point(|&member| standings[member].rank == 0);
        let share = if strategy == Strategy::Best { 0.0 } else { SETTINGS.elite_share };
        self.elite.truncate(front.max((share * members.len() as f64).ceil() as usize));
    }

    fn propose(&mut self, target: usize, round: &mut Round, trial: &mut [f64]) -> bool {
        let Round { members, space, ref mut rng, .. } = *round;
        if target >= self.size {
            return false;
        }
        let controls = self.adaptation.draw(&self.parameters, rng);
        self.trials.push(controls);
        let [random, plus, minus] =
            self.partners(target, rng).map(|member| members.genes_of(member));
        let elite = members.genes_of(self.elite[index_below(self.elite.len(), rng)]);
        let current = members.genes_of(target);
        let (base, goal) = match self.parameters.strategy {
            Strategy::Random => (random, random),
            Strategy::Best => (elite, elite),
            Strategy::CurrentToElite => (current, elite),
        };
        trial.copy_from_slice(current);
        if !space.numbers.is_empty() {
            let crossover = self.parameters.differential_crossover;
            crossover.choose(space.numbers.len(), controls.rate, rng, |place, rng| {
                let index = space.numbers[place];
                let step = goal[index] - base[index] + plus[index] - minus[index];
                trial[index] = space.genes[index].settle(base[index] + controls.scale * step, rng);
            });
        }
        if space.has_unordered() {
            if rng.random::<f64>() < controls.rate {
                self.crosser.follow(space, trial, goal, rng);
            }
            if rng.random::<f64>() < controls.scale {
                self.mutator.change(space, trial, space.random_unordered(rng), rng);
            }
        }
        true
    }

    fn accept(&mut self, population: &mut Population, first: usize) -> bool {
        self.kept.clear();
        self.kept.resize(population.len(), true);
        for (target, trial) in (0..first).zip(first..population.len()) {
            let relation = population.score(trial).against(population.score(target));
            match relation {
                Relation::Better | Relation::Equal => self.kept[target] = false,
                Relation::Worse => self.kept[trial] = false,
                Relation::Incomparable => {}
            }
            if relation == Relation::Better {
                self.adaptation.successes.push(self.trials[target]);
            }
        }
        self.adaptation.learn();
        population.retain(&self.kept);
        self.survival.reduce(population, self.next_size);
        true
    }

    fn save(&self) -> Vec<u8> {
        codec::encode(&(self.adaptation.means, &self.trials, self.next_size))
    }

    fn restore(&mut self, saved: &[u8]) -> Result<(), Failure> {
        (self.adaptation.means, self.trials, self.next_size) = codec::decode(saved)?;
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{parameters, population_of, round, survivors};
    use crate::{Algorithm, Gene, seeded_rng};

    #[test]
    fn each_strategy_builds_its_own_trials() {
        // The genes are 0 to 3, the target is 0 and the best is 3. Half a difference of the others is ±0.5 or ±1.
        let space = Space::new(vec![Gene::real(-9.0, 9.0)]).unwrap();
        for (strategy, expected) in [
            ("rand1", &[0.5, 1.0, 1.5, 2.5, 3.0, 3.5][..]),
            ("best1", &[2.0, 2.5, 3.5, 4.0]),
            ("current-to-pbest1", &[0.5, 1.0, 2.0, 2.5]),
        ] {
            let parameters = parameters(
                Algorithm::De,
                &[("population", "4"), ("scale", "0.5"), ("strategy", strategy)],
            );
            let mut members = population_of([3.0, 2.0, 1.0, 0.0].map(|value| ([value; 2], 0.0)));
            let (mut solver, mut rng) = (Differential::new(&parameters, &space), seeded_rng(1));
            solver.accept(&mut members, 0);
            let round = &mut round(&members, &space, &mut rng);
            solver.prepare(round);
            let mut trials = [0.0; 200];
            trials.chunks_mut(1).for_each(|trial| assert!(solver.propose(0, round, trial)));
            trials.sort_by(f64::total_cmp);
            assert_eq!(
                trials.chunk_by(f64::eq).map(|equal| equal[0]).collect::<Vec<_>>(),
                expected,
                "{strategy}"
            );
        }
    }

    #[test]
    fn a_trial_meets_its_own_target_first() {
        let targets = [[9.0, 9.0], [1.0, 1.0], [2.0, 2.0], [0.0, 20.0]];
        // Better, worse (though it beats other members), equal, and incomparable, which leaves the choice to the fronts.
        let trials = [[3.0, 3.0], [1.5, 1.5], [2.0, 2.0], [5.0, 5.0]];
        let (parameters, space) = (
            parameters(Algorithm::De, &[("population", "4")]),
            Space::new(vec![Gene::real(0.0, 9.0)]).unwrap(),
        );
        let mut solver = Differential::new(&parameters, &space);
        solver.trials = vec![Controls { scale: 0.5, rate: 0.5 }; 4];
        let mut population =
            population_of(targets.into_iter().chain(trials).map(|point| (point, 0.0)));
        solver.accept(&mut population, 4);
        assert_eq!(survivors(&population), [1, 3, 4, 6]);
    }
}
