//! Estimated contributions in any number of objectives (after Shang and Ishibuchi, 2020).
//!
//! Rays leave the reference point. With m objectives, the hypervolume is the mean of rᵐ, where r is how far a ray
//! stays in the dominated region. So a point adds, on each ray that it takes furthest, its lead over the runner-up.

use rand::RngExt;

use super::Contributions;
use crate::stop::Pulse;
use crate::{Stop, seeded_rng};

/// Points are worked on in groups that the compiler can vectorise.
const LANES: usize = 8;

pub(super) struct Rays {
    dimension: usize,
    /// For each group of points and each objective, their gaps. A point that is dropped has none.
    groups: Vec<[f32; LANES]>,
    /// For each ray, the reciprocal of its step in each objective. The longest step is 1.
    reciprocals: Vec<f32>,
    /// For each ray, the point that takes it furthest, the runner-up, and the lead.
    leaders: Vec<([u32; 2], f64)>,
    /// For each point, the rays on which it is or was one of those two.
    led: Vec<Vec<u32>>,
    contributions: Vec<f64>,
}

impl Rays {
    pub fn new(gaps: &[f64], dimension: usize, count: usize, pulse: &mut Pulse) -> Result<Self, Stop> {
        let points = gaps.len() / dimension;
        let mut groups = vec![[0.0; LANES]; points.div_ceil(LANES) * dimension];
        for (index, &gap) in gaps.iter().enumerate() {
            let (point, objective) = (index / dimension, index % dimension);
            groups[point / LANES * dimension + objective][point % LANES] = gap as f32;
        }
        // Every front gets the same rays, so that survivors are not traded for noise.
        let mut rng = seeded_rng(1);
        let reciprocals = (0..count * dimension).map(|index| {
            let is_longest = index % dimension == index / dimension % dimension;
            if is_longest { 1.0 } else { 1.0 / (1.0 - rng.random::<f32>()) }
        });
        let mut rays = Rays {
            dimension,
            groups,
            reciprocals: reciprocals.collect(),
            leaders: vec![([u32::MAX; 2], 0.0); count],
            led: vec![Vec::new(); points],
            contributions: vec![0.0; points],
        };
        for ray in 0..count {
            rays.cast(ray);
            pulse.spend(points)?;
        }
        Ok(rays)
    }

    /// Finds a ray's two leaders afresh, and brings the first one's contribution up to date.
    fn cast(&mut self, ray: usize) {
        let reciprocals = &self.reciprocals[ray * self.dimension..][..self.dimension];
        let (mut leaders, mut furthest) = ([u32::MAX; 2], [0.0f32; 2]);
        for (group, columns) in self.groups.chunks_exact(self.dimension).enumerate() {
            let mut reaches = [f32::INFINITY; LANES];
            for (column, reciprocal) in columns.iter().zip(reciprocals) {
                for (reach, gap) in reaches.iter_mut().zip(column) {
                    let own = gap * reciprocal;
                    *reach = if own < *reach { own } else { *reach };
                }
            }
            if !reaches.iter().fold(false, |any, &reach| any | (reach > furthest[1])) {
                continue;
            }
            for (point, reach) in ((group * LANES) as u32..).zip(reaches) {
                if reach > furthest[0] {
                    (leaders, furthest) = ([point, leaders[0]], [reach, furthest[0]]);
                } else if reach > furthest[1] {
                    (leaders[1], furthest[1]) = (point, reach);
                }
            }
        }
        let [first, second] = furthest.map(|reach| f64::from(reach).powi(self.dimension as i32));
        let (before, old_lead) = std::mem::replace(&mut self.leaders[ray], (leaders, first - second));
        if let Some(contribution) = self.contributions.get_mut(leaders[0] as usize) {
            *contribution += first - second - if before[0] == leaders[0] { old_lead } else { 0.0 };
        }
        for point in leaders.into_iter().filter(|point| *point != u32::MAX && !before.contains(point)) {
            self.led[point as usize].push(ray as u32);
        }
    }
}

impl Contributions for Rays {
    fn of(&mut self, point: usize) -> f64 {
        self.contributions[point] / self.leaders.len() as f64
    }

    fn remove(&mut self, point: usize) -> usize {
        let columns = &mut self.groups[point / LANES * self.dimension..][..self.dimension];
        columns.iter_mut().for_each(|column| column[point % LANES] = 0.0);
        let rays = std::mem::take(&mut self.led[point]);
        rays.iter().for_each(|&ray| self.cast(ray as usize));
        rays.len() * self.led.len()
    }
}
