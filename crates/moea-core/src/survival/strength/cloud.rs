//! The points that SPEA2 compares, and the scale of the distances between them.

use crate::pareto::UnitScale;
use crate::population::Population;

/// Points as one column for each objective. A point is named by its place in the columns.
#[derive(Default)]
pub(super) struct Cloud {
    count: usize,
    /// Halves of the objectives, whose differences cannot overflow.
    values: Vec<f64>,
    /// For each objective, what a difference is multiplied by. Scaling the values instead would round ties apart.
    weights: Vec<f64>,
}

impl Cloud {
    /// Scales each objective to the range of the first `best` members, so that a far outlier cannot flatten it.
    pub fn load(&mut self, population: &Population, members: &[usize], best: usize) {
        self.count = members.len();
        self.values.clear();
        self.weights.clear();
        for objective in 0..population.dimension {
            let column = members.iter().map(|&member| population.objectives_of(member)[objective]);
            let scale = UnitScale::of(column.clone().take(best));
            let scale = if scale.is_flat() { UnitScale::of(column.clone()) } else { scale };
            self.weights.push(scale.weight_of_halves());
            self.values.extend(column.map(|value| value / 2.0));
        }
    }

    pub fn len(&self) -> usize {
        self.count
    }

    pub fn weights(&self) -> &[f64] {
        &self.weights
    }

    pub fn column(&self, objective: usize) -> &[f64] {
        &self.values[objective * self.count..][..self.count]
    }

    pub fn columns(&self) -> std::slice::ChunksExact<'_, f64> {
        self.values.chunks_exact(self.count)
    }
}
