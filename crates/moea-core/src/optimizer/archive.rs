//! The feasible, non-dominated points among all those evaluated.

use serde::{Deserialize, Serialize};

use super::thinning::Thinning;
use crate::pareto::{Relation, lexicographic, relation};
use crate::population::Population;
use crate::volume::Purpose;

crate::constants! {
    const SETTINGS: Settings {
        /// The points that an archive holds before it is thinned, and the gene values (64 MiB) that they may have.
        points: usize = 2048,
        values: usize = 1 << 23,
        /// The points where thinning is by hypervolume in three or more objectives, which costs far more.
        volume_points: usize = 512,
    }
}

#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Archive {
    /// Rows never move, since genes are long. A vacant row has an infinite violation.
    pub points: Population,
    vacant: Vec<usize>,
    /// The rows in use in lexicographic order: a point can be dominated only from before its place.
    order: Vec<usize>,
    /// When it holds more points than this, half of them are dropped.
    capacity: usize,
    thinning: Thinning,
}

impl Archive {
    /// An archive for members like these, which is never thinned to fewer than `least` points.
    pub fn new(like: &Population, least: usize, thinning: Thinning) -> Self {
        let is_dear = thinning == Thinning::Hypervolume && like.dimension > 2;
        let points = if is_dear { SETTINGS.volume_points } else { SETTINGS.points };
        let roomy = points.min(SETTINGS.values / like.gene_count.max(1));
        let capacity = least.max(like.dimension).saturating_mul(2).max(roomy);
        Archive {
            points: like.empty_like(),
            vacant: Vec::new(),
            order: Vec::new(),
            capacity,
            thinning,
        }
    }

    /// Takes a copy of the member if it is feasible and nothing here is as good, and returns whether it did.
    pub fn offer(&mut self, source: &Population, member: usize) -> bool {
        if source.violations[member] > 0.0 {
            return false;
        }
        let point = source.objectives_of(member);
        let points = &self.points;
        let against = |row: usize| relation(point, points.objectives_of(row));
        let place = self
            .order
            .partition_point(|&row| lexicographic(points.objectives_of(row), point).is_le());
        // On a curve only the point before can dominate, and those dominated follow in one run.
        let curve = point.len() <= 2;
        let mut rivals =
            self.order[if curve { place.saturating_sub(1) } else { 0 }..place].iter().rev();
        if rivals.any(|&row| against(row) != Relation::Incomparable) {
            return false;
        }
        let later = self.order[place..]
            .iter()
            .take_while(|&&row| !curve || against(row) == Relation::Better)
            .count();
        let vacated = self.vacant.len();
        self.vacant.extend(
            self.order.extract_if(place..place + later, |row| against(*row) == Relation::Better),
        );
        self.mark_vacant(vacated);

        let row = self.vacant.pop().unwrap_or(self.points.len());
        self.points.copy_from(row, source, member);
        self.order.insert(place, row);
        if self.order.len() > self.capacity {
            self.thin();
        }
        true
    }

    fn thin(&mut self) {
        let mut kept = vec![false; self.points.len()];
        for row in
            self.thinning.choose(&self.points, &self.order, self.capacity / 2, Purpose::Search)
        {
            kept[row] = true;
        }
        let vacated = self.vacant.len();
        self.vacant.extend(self.order.extract_if(.., |row| !kept[*row]));
        self.mark_vacant(vacated);
    }

    fn mark_vacant(&mut self, from: usize) {
        self.vacant[from..].iter().for_each(|&row| self.points.violations[row] = f64::INFINITY);
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::seeded_rng;

    #[test]
    fn an_archive_holds_the_front_of_all_that_it_was_offered() {
        let mut rng = seeded_rng(1);
        for dimension in 1..=4 {
            let mut all = Population::new(1, dimension);
            let mut archive = Archive::new(&all, 1, Thinning::Spread);
            for member in 0..400 {
                all.push_candidate(&[member as f64]);
                all.violations[member] = f64::from(rng.random_bool(0.2));
                let point = &mut all.objectives[member * dimension..];
                point.fill_with(|| rng.random_range(0..20).into());
                point[0] -= point[1..].iter().sum::<f64>();
                let (taken, front) = (archive.offer(&all, member), all.front());
                assert_eq!(taken, front.contains(&member));
                let rows =
                    (0..archive.points.len()).filter(|&row| archive.points.violations[row] == 0.0);
                let mut held: Vec<usize> =
                    rows.map(|row| archive.points.genes[row] as usize).collect();
                held.sort_unstable();
                assert_eq!(held, front);
            }
        }
    }
}
