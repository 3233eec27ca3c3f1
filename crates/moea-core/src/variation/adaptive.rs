//! A mix of operators that adapts to what succeeds.

use rand::RngExt;
use serde::{Deserialize, Serialize};

use super::Variation;
use super::bandit::Bandit;
use super::recipe::{Move, Operators, Recombination};
use crate::pareto::UnitScale;
use crate::population::{Population, Standing};
use crate::round::Round;
use crate::space::{Space, index_below};
use crate::{Failure, Rng, codec};

crate::constants! {
    const SETTINGS: Settings {
        /// The share of children that only mutate, if there are numbers. Leaving a local front pays too rarely to be learnt.
        plain_mutants: f64 = 0.2,
        /// The share of the others that lie between their parents at first, and the share of the budget for that.
        /// Differences alone drive a random population outwards, where plateaus and bounds can trap it.
        intermediates: f64 = 0.5,
        opening: f64 = 0.1,
        /// The share of parents that come from an end of the front, to stretch it, and the draws for one.
        end_parents: f64 = 0.1,
        end_draws: usize = 20,
        /// That share where no gene is a number, and so no difference can leap along the front.
        unordered_end_parents: f64 = 0.3,
        /// A near mate is the nearest of this many (Ishibuchi and Shibata, 2003).
        near_draws: usize = 8,
        /// The draws allowed for finding a member that is not a parent of the child already.
        spare_draws: usize = 4,
        /// The most parents that a child is measured against, which keeps a generation's time linear.
        most_rivals: usize = 200,
        /// The gain of a child that only survives, which decides while none gains more.
        least_gain: f64 = 1e-9,
    }
}

/// The variation of `auto`. Each child draws near or any mates, a crossover or a difference of members, and a
/// mutation, and each of those is drawn the more often the more its children have advanced the front of late.
#[derive(Default)]
pub struct AdaptiveVariation {
    /// These two depend on the genes, which the first round shows.
    learning: Option<Learning>,
    operators: Option<Operators>,
    scaled: Scaled,
}

#[derive(Serialize, Deserialize)]
struct Learning {
    mates_nearby: Bandit<bool>,
    recombinations: Bandit<Recombination>,
    moves: Bandit<Move>,
    /// How each child of this generation was made.
    recipes: Vec<Recipe>,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
struct Recipe {
    child: usize,
    parent: usize,
    mates_nearby: bool,
    recombination: Recombination,
    change: Move,
}

impl Learning {
    fn new(space: &Space) -> Self {
        Learning {
            mates_nearby: Bandit::new(&[false, true]),
            recombinations: Bandit::new(&Recombination::all(space)),
            moves: Bandit::new(&Move::all(space)),
            recipes: Vec::new(),
        }
    }

    fn draw(&mut self, parent: usize, round: &mut Round) -> Recipe {
        let has_numbers = !round.space.numbers.is_empty();
        let (is_opening, rng) = (has_numbers && round.spent() < SETTINGS.opening, &mut *round.rng);
        let is_plain = has_numbers && rng.random::<f64>() < SETTINGS.plain_mutants;
        let (recombination, change) = match is_plain {
            // A violation often has a plateau or a local least that no short step leaves.
            true if round.members.violations[parent] > 0.0 => (Recombination::None, Move::Reset),
            true => (Recombination::None, Move::Usual),
            false if is_opening && rng.random::<f64>() < SETTINGS.intermediates => {
                (Recombination::Intermediate, self.moves.draw(rng))
            }
            false => (self.recombinations.draw(rng), self.moves.draw(rng)),
        };
        let (child, mates_nearby) = (round.members.len(), self.mates_nearby.draw(rng));
        let recipe = Recipe { child, parent, mates_nearby, recombination, change };
        self.recipes.push(recipe);
        recipe
    }
}

impl Variation for AdaptiveVariation {
    fn prepare(&mut self, round: &mut Round) {
        self.learning.iter_mut().for_each(|learning| learning.recipes.clear());
        self.scaled.load(round);
    }

    fn vary(&mut self, round: &mut Round, child: &mut [f64]) {
        if self.scaled.values.is_empty() {
            self.scaled.load(round);
        }
        let (members, parents, space, scaled) =
            (round.members, round.parents, round.space, &self.scaled);
        // Preferring the better front speeds up the start, but loses categories' values before they are tried.
        let is_hasty = space.categories.is_empty();
        let pick =
            |pair: [usize; 2]| if is_hasty { in_better_front(members, pair) } else { pair[0] };
        let mut parent = pick([round.pick_parent(), round.pick_parent()]);
        let ends = if space.numbers.is_empty() {
            SETTINGS.unordered_end_parents
        } else {
            SETTINGS.end_parents
        };
        if round.rng.random::<f64>() < ends {
            parent = near_an_end(parent, round);
        }
        let recipe = self.learning.get_or_insert_with(|| Learning::new(space)).draw(parent, round);
        let (draws, mut last) = (if recipe.mates_nearby { SETTINGS.near_draws } else { 1 }, parent);
        let mate = |rng: &mut Rng| {
            let pairs = (0..draws + SETTINGS.spare_draws)
                .map(|_| [(); 2].map(|()| index_below(parents, rng)));
            let drawn = pairs.map(pick);
            let others = drawn.filter(|&other| other != parent && other != last).take(draws);
            last = others
                .min_by_key(|&other| scaled.distance(parent, other).to_bits())
                .unwrap_or(parent);
            members.genes_of(last)
        };
        child.copy_from_slice(members.genes_of(parent));
        let operators = self.operators.get_or_insert_with(|| Operators::new(space));
        operators.recombine(recipe.recombination, space, child, mate, round.rng);
        operators.change(recipe.change, space, child, round.rng);
    }

    fn learn(&mut self, round: &mut Round, standings: &[Standing]) {
        let Some(learning) = &mut self.learning else { return };
        self.scaled.load(round);
        let made = learning.recipes.drain(..).filter(|recipe| {
            recipe.child < standings.len() && recipe.recombination != Recombination::None
        });
        let reward = |recipe: Recipe| match standings[recipe.child] {
            Standing::LAST => (recipe, 0.0),
            // The root keeps one lucky child from deciding.
            _ => (recipe, (self.scaled.gain(recipe, round) + SETTINGS.least_gain).sqrt()),
        };
        let rewards: Vec<(Recipe, f64)> = made.map(reward).collect();
        learning
            .mates_nearby
            .learn(rewards.iter().map(|&(recipe, reward)| (recipe.mates_nearby, reward)));
        learning
            .recombinations
            .learn(rewards.iter().map(|&(it, reward)| (it.recombination, reward)));
        learning.moves.learn(rewards.iter().map(|&(recipe, reward)| (recipe.change, reward)));
        self.scaled.values.clear();
    }

    fn save(&self) -> Vec<u8> {
        codec::encode(&self.learning)
    }

    fn restore(&mut self, saved: &[u8]) -> Result<(), Failure> {
        codec::decode(saved).map(|read| self.learning = read)
    }
}

fn in_better_front(members: &Population, [a, b]: [usize; 2]) -> usize {
    if members.standings[b].rank < members.standings[a].rank { b } else { a }
}

/// The best in one random objective, of this parent and some others.
fn near_an_end(parent: usize, round: &mut Round) -> usize {
    let (members, objective) = (round.members, index_below(round.members.dimension, round.rng));
    let key =
        |member: usize| (members.violations[member], members.objectives_of(member)[objective]);
    let others = (0..SETTINGS.end_draws).map(|_| index_below(round.parents, round.rng));
    others.fold(parent, |best, other| if key(other) < key(best) { other } else { best })
}

/// The members' objectives, where the parents' run from 0 to 1.
#[derive(Default)]
struct Scaled {
    dimension: usize,
    values: Vec<f64>,
    /// Whether a parent is feasible.
    has_feasible: bool,
}

impl Scaled {
    fn load(&mut self, round: &Round) {
        let Population { dimension, objectives, .. } = round.members;
        self.dimension = *dimension;
        self.values.clone_from(objectives);
        self.has_feasible = round.members.violations[..round.parents].contains(&0.0);
        let parents = (0..round.parents).filter(|&parent| round.members.has_objectives(parent));
        for objective in 0..*dimension {
            let scale =
                UnitScale::of(parents.clone().map(|it| objectives[it * dimension + objective]));
            // No gain counts for more than the whole range, and no difference overflows.
            (self.values[objective..].iter_mut().step_by(*dimension))
                .for_each(|value| *value = scale.apply(*value).clamp(-1.0, 2.0));
        }
    }

    fn differences(&self, a: usize, b: usize) -> impl Iterator<Item = f64> {
        let [a, b] = [a, b].map(|member| &self.values[member * self.dimension..][..self.dimension]);
        a.iter().zip(b).map(|(a, b)| a - b)
    }

    fn distance(&self, a: usize, b: usize) -> f64 {
        self.differences(a, b).map(|difference| difference * difference).sum()
    }

    /// From 0 to 1: by how much a feasible child is ahead of the feasible parents (the additive epsilon indicator),
    /// or, while no parent is feasible, by what share an infeasible one has less violation than its own.
    fn gain(&self, Recipe { child, parent, .. }: Recipe, round: &Round) -> f64 {
        let violations = &round.members.violations;
        if violations[child] > 0.0 {
            let share = (1.0 - violations[child] / violations[parent]).max(0.0);
            return if self.has_feasible { 0.0 } else { share };
        }
        let rivals = (0..round.parents).step_by(round.parents.div_ceil(SETTINGS.most_rivals));
        let leads = rivals
            .chain([parent])
            .filter(|&rival| violations[rival] == 0.0)
            .map(|rival| self.differences(rival, child).fold(0.0, f64::max));
        leads.fold(1.0, f64::min)
    }
}
