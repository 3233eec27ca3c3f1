//! A mix of operators that adapts to what succeeds.

use rand::RngExt;
use serde::{Deserialize, Serialize};

use super::Variation;
use super::bandit::Bandit;
use crate::operators::{Crosser, Mutator};
use crate::parameters::{DifferentialCrossover, PermutationMutation};
use crate::pareto::UnitScale;
use crate::population::Standing;
use crate::round::Round;
use crate::space::{Space, index_below};
use crate::{Algorithm, Failure, GeneKind, Parameters, codec, knob};

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
enum Mating { Any, Near }

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
enum Recombination { None, Crossover, DifferenceOfAll, DifferenceOfFew, Toward }

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
enum Move { None, Usual, Wide, Swap, Insertion }

#[derive(Clone, Copy, Serialize, Deserialize)]
struct Recipe { parent: usize, mating: Mating, recombination: Recombination, change: Move }

#[derive(Serialize, Deserialize)]
struct Learning {
    matings: Bandit<Mating>,
    recombinations: Bandit<Recombination>,
    moves: Bandit<Move>,
    recipes: Vec<Recipe>,
}

/// Adaptive.
#[derive(Default)]
pub struct AdaptiveVariation {
    learning: Option<Learning>,
    operators: Option<(Crosser, Mutator)>,
    scaled: Vec<f64>,
    sibling: Vec<f64>,
    generation: usize,
}

impl Learning {
    fn new(space: &Space) -> Self {
        let (numbers, order) = (!space.numbers.is_empty(), !space.permutations.is_empty());
        let mask = knob("RMASK", 31.0) as usize;
        let recombinations: Vec<_> = [(Recombination::None, true), (Recombination::Crossover, true), (Recombination::DifferenceOfAll, numbers), (Recombination::DifferenceOfFew, numbers), (Recombination::Toward, numbers)].into_iter().enumerate().filter(|(i, it)| it.1 && mask >> i & 1 == 1).map(|it| it.1.0).collect();
        let mask = knob("MMASK", 31.0) as usize;
        let moves: Vec<_> = [(Move::None, true), (Move::Usual, true), (Move::Wide, numbers), (Move::Swap, space.has_unordered()), (Move::Insertion, order)].into_iter().enumerate().filter(|(i, it)| it.1 && mask >> i & 1 == 1).map(|it| it.1.0).collect();
        Learning { matings: Bandit::new(&[Mating::Any, Mating::Near]), recombinations: Bandit::new(&recombinations), moves: Bandit::new(&moves), recipes: Vec::new() }
    }
}

fn distance(scaled: &[f64], m: usize, a: usize, b: usize) -> f64 {
    scaled[a * m..][..m].iter().zip(&scaled[b * m..][..m]).map(|(a, b)| (a - b) * (a - b)).sum()
}

impl AdaptiveVariation {
    fn scale(&mut self, round: &Round) {
        let m = round.members.dimension;
        self.scaled.clone_from(&round.members.objectives);
        for objective in 0..m {
            let scale = UnitScale::of((0..round.parents).filter(|&p| round.members.has_objectives(p)).map(|p| round.members.objectives[p * m + objective]));
            self.scaled[objective..].iter_mut().step_by(m).for_each(|v| *v = scale.apply(*v).clamp(-1e9, 1e9));
        }
    }
}

impl Variation for AdaptiveVariation {
    fn prepare(&mut self, round: &mut Round) {
        self.learning.get_or_insert_with(|| Learning::new(round.space)).recipes.clear();
        let mut parameters = Parameters::new(Algorithm::Nsga2);
        parameters.crossover_index = knob("ETAC", 20.0);
        parameters.mutation_rate = 1.0;
        self.operators.get_or_insert_with(|| (Crosser::new(&parameters), Mutator::new(&parameters, round.space)));
        self.scale(round);
    }

    fn vary(&mut self, round: &mut Round, child: &mut [f64]) {
        let (Some(learning), Some((crosser, mutator))) = (&mut self.learning, &mut self.operators) else { return };
        let (members, space, n, m) = (round.members, round.space, round.parents, round.members.dimension);
        let parent = if knob("TOUR", 1.0) > 0.0 { round.pick_parent() } else { index_below(n, round.rng) };
        let rng = &mut *round.rng;
        let mut parent = parent;
        if rng.random::<f64>() < knob("EXT", 0.0) {
            let o = index_below(m, rng);
            for _ in 0..knob("EXTN", 20.0) as usize {
                let other = index_below(n, rng);
                if (members.violations[other], self.scaled[other * m + o]) < (members.violations[parent], self.scaled[parent * m + o]) { parent = other; }
            }
        }
        let (mating, recombination, mut change) = (learning.matings.draw(rng), learning.recombinations.draw(rng), learning.moves.draw(rng));
        while recombination == Recombination::None && change == Move::None { change = learning.moves.draw(rng); }
        let draws = if mating == Mating::Near { knob("NEAR", 8.0) as usize } else { 1 };
        let scaled = &self.scaled;
        let mate = |rng: &mut crate::Rng, not: usize| {
            let mut best = (f64::INFINITY, parent);
            let mut left = draws;
            for _ in 0..draws + 4 {
                let other = index_below(n, rng);
                if other == parent || other == not { continue; }
                let d = distance(scaled, m, parent, other);
                if d < best.0 { best = (d, other); }
                left -= 1;
                if left == 0 { break; }
            }
            best.1
        };
        child.copy_from_slice(members.genes_of(parent));
        match recombination {
            Recombination::None => {}
            Recombination::Crossover => {
                self.sibling.clear();
                self.sibling.extend_from_slice(members.genes_of(mate(rng, parent)));
                crosser.cross(space, child, &mut self.sibling, rng);
            }
            _ => {
                let a = mate(rng, parent);
                let b = mate(rng, a);
                let c = if recombination == Recombination::DifferenceOfAll || (recombination == Recombination::DifferenceOfFew && knob("FEWCUR", 0.0) > 0.0) { parent } else { mate(rng, a) };
                let (a, b, c) = (members.genes_of(a), members.genes_of(b), members.genes_of(c));
                let f = knob("F0", 0.3) + knob("F1", 0.6) * rng.random::<f64>();
                let rate = if recombination == Recombination::DifferenceOfFew { knob("CR", 0.1) } else { 1.0 };
                let pull = if recombination == Recombination::Toward { 0.5 } else { 1.0 };
                let f = if recombination == Recombination::Toward { f * knob("TF", 0.5) } else { f };
                let bounce = rng.random::<f64>() < knob("BOUNCE", 0.5);
                DifferentialCrossover::Binomial.choose(space.numbers.len(), rate, rng, |place, rng| {
                    let i = space.numbers[place];
                    let gene = &space.genes[i];
                    let v = child[i] + pull * (c[i] - child[i]) + f * (a[i] - b[i]);
                    let v = if bounce && gene.bounded(v) != v { (gene.bounded(v) + child[i]) / 2.0 } else { v };
                    child[i] = gene.settle(v, rng);
                });
            }
        }
        if !space.free.is_empty() {
        match change {
            Move::None => {}
            Move::Usual => { mutator.for_permutations = PermutationMutation::Inversion; if knob("ONE", 1.0) > 0.0 { mutator.change_one(space, child, rng) } else { mutator.mutate(space, child, rng) } }
            Move::Wide => {
                let i = space.numbers[index_below(space.numbers.len(), rng)];
                let gene = &space.genes[i];
                let step = 10f64.powf(-knob("DEC", 3.0) * rng.random::<f64>()) * gene.width();
                child[i] = gene.settle(child[i] + if rng.random() { step } else { -step }, rng);
            }
            Move::Swap | Move::Insertion => {
                mutator.for_permutations = if change == Move::Swap { PermutationMutation::Swap } else { PermutationMutation::Insertion };
                let i = loop { let i = space.free[index_below(space.free.len(), rng)]; if space.genes[i].kind != GeneKind::Number { break i; } };
                let other = (0..8).filter(|_| space.genes[i].kind == GeneKind::Category).map(|_| space.categories[index_below(space.categories.len(), rng)]).find(|&j| child[j] != child[i] && space.genes[j] == space.genes[i]);
                match other { Some(j) => child.swap(i, j), None => mutator.change(space, child, i, rng) }
            }
        }
        }
        learning.recipes.push(Recipe { parent, mating, recombination, change });
    }

    fn learn(&mut self, round: &mut Round, standings: &[Standing]) {
        self.scale(round);
        let Some(learning) = &mut self.learning else { return };
        let m = round.members.dimension;
        let (power, dom) = (knob("DPOW", 0.25), knob("DOM", 0.0));
        let rewards: Vec<f64> = learning.recipes.iter().zip(round.parents..standings.len()).map(|(recipe, child)| {
            if standings[child] == Standing::LAST { return 0.0; }
            if dom > 0.0 {
                let (c, p) = (&self.scaled[child * m..][..m], &self.scaled[recipe.parent * m..][..m]);
                let _ = (c, p);
                let nearest = (0..round.parents).map(|p| (0..m).map(|o| self.scaled[p * m + o] - self.scaled[child * m + o]).fold(0.0, f64::max)).fold(1.0, f64::min);
                return (nearest + 1e-9).powf(dom);
            }
            (distance(&self.scaled, m, recipe.parent, child).min(1.0) + 1e-18).powf(power / 2.0)
        }).collect();
        let earned = || learning.recipes.iter().zip(rewards.iter().copied());
        learning.matings.learn(earned().filter(|it| it.0.recombination != Recombination::None).map(|(recipe, reward)| (recipe.mating, reward)));
        learning.recombinations.learn(earned().map(|(recipe, reward)| (recipe.recombination, reward)));
        learning.moves.learn(earned().map(|(recipe, reward)| (recipe.change, reward)));
        self.generation += 1;
        if knob("TRACE", 0.0) > 0.0 && self.generation % 20 == 0 { eprintln!("{:.2?} {:.2?} {:.2?}", learning.matings.chances(), learning.recombinations.chances(), learning.moves.chances()); }
    }

    fn save(&self) -> Vec<u8> { codec::encode(&self.learning) }

    fn restore(&mut self, saved: &[u8]) -> Result<(), Failure> { codec::decode(saved).map(|read| self.learning = read) }
}
