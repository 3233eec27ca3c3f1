//! Selection, crossover and mutation.

use super::Variation;
use crate::Parameters;
use crate::operators::{Crosser, Mutator, Selector};
use crate::round::Round;

/// The variation of a genetic algorithm: two parents are selected and crossed, and each child may mutate.
pub struct GeneticVariation {
    parameters: Parameters,
    selector: Selector,
    crosser: Crosser,
    /// Its rate depends on the genes, which the first round shows.
    mutator: Option<Mutator>,
    /// The second child of the last pair, and whether it is yet to be used.
    sibling: Vec<f64>,
    has_sibling: bool,
}

impl GeneticVariation {
    /// A variation with the selection, the crossover and the mutation of these parameters.
    pub fn new(parameters: &Parameters) -> Self {
        GeneticVariation {
            parameters: parameters.clone(),
            selector: Selector::new(parameters.selection),
            crosser: Crosser::new(parameters),
            mutator: None,
            sibling: Vec::new(),
            has_sibling: false,
        }
    }
}

impl Variation for GeneticVariation {
    fn prepare(&mut self, round: &mut Round) {
        self.selector.prepare(&round.members.standings[..round.parents]);
        self.mutator = Some(Mutator::new(&self.parameters, round.space));
        self.has_sibling = false;
    }

    fn vary(&mut self, round: &mut Round, child: &mut [f64]) {
        if self.mutator.is_none() {
            self.prepare(round);
        }
        let Round { members, space, ref mut rng, .. } = *round;
        if self.has_sibling {
            child.copy_from_slice(&self.sibling);
        } else {
            child.copy_from_slice(members.genes_of(self.selector.pick(&members.standings, rng)));
            self.sibling.clear();
            self.sibling
                .extend_from_slice(members.genes_of(self.selector.pick(&members.standings, rng)));
            self.crosser.cross(space, child, &mut self.sibling, rng);
        }
        self.has_sibling = !self.has_sibling;
        self.mutator.iter().for_each(|mutator| mutator.mutate(space, child, rng));
    }
}
