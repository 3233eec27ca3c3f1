//! Estimated contributions in any number of objectives (after Shang and Ishibuchi, 2020).
//!
//! Rays leave the reference point. With m objectives, the hypervolume is the mean of rᵐ, where r is how far a ray
//! stays in the dominated region. So a point adds, on each ray that it takes furthest, its lead over the runner-up.

use std::array::from_fn;

use rand::RngExt;

use super::Contributions;
use crate::extrema::{greater, lesser};
use crate::stop::Pulse;
use crate::{Stop, seeded_rng};

/// Rays are cast in bundles that the compiler can vectorise.
const LANES: usize = 8;
const NOBODY: u32 = u32::MAX;

pub(super) struct Rays {
    dimension: usize,
    gaps: Vec<f32>,
    /// The points that are not dropped.
    left: Vec<u32>,
    /// For each ray, the reciprocal of its step in each objective. The longest step is 1.
    reciprocals: Vec<f32>,
    /// For each ray, the point that takes it furthest, the runner-up, and the lead.
    leaders: Vec<([u32; 2], f64)>,
    /// For each point, the rays on which it is one of those two.
    led: Vec<Vec<u32>>,
    contributions: Vec<f64>,
    /// For each objective, the reciprocals of the bundle being cast.
    bundle: Vec<[f32; LANES]>,
}

impl Rays {
    pub fn new(
        gaps: &[f64],
        dimension: usize,
        count: usize,
        pulse: &mut Pulse,
    ) -> Result<Self, Stop> {
        let points = gaps.len() / dimension;
        // Every front gets the same rays, so that survivors are not traded for noise.
        let mut rng = seeded_rng(1);
        let mut reciprocals: Vec<f32> =
            (0..count * dimension).map(|_| 1.0 / (1.0 - rng.random::<f32>())).collect();
        for (ray, longest) in reciprocals.chunks_exact_mut(dimension).zip((0..dimension).cycle()) {
            ray[longest] = 1.0;
        }
        let mut rays = Rays {
            dimension,
            gaps: gaps.iter().map(|&gap| gap as f32).collect(),
            left: (0..points as u32).collect(),
            reciprocals,
            leaders: vec![([NOBODY; 2], 0.0); count],
            led: (0..points).map(|_| Vec::with_capacity(4 * count / points)).collect(),
            contributions: vec![0.0; points],
            bundle: vec![[0.0; LANES]; dimension],
        };
        for bundle in Vec::from_iter(0..count as u32).chunks(LANES) {
            rays.cast(bundle);
            pulse.spend(LANES * points)?;
        }
        Ok(rays)
    }

    /// Finds the two leaders of up to `LANES` rays afresh, and brings the contributions up to date.
    fn cast(&mut self, rays: &[u32]) {
        for (lane, &ray) in rays.iter().enumerate() {
            let reciprocals = &self.reciprocals[ray as usize * self.dimension..];
            self.bundle.iter_mut().zip(reciprocals).for_each(|(lanes, &own)| lanes[lane] = own);
        }
        let (leaders, reaches) = self.race();
        for (lane, &ray) in rays.iter().enumerate() {
            let [first, second] =
                reaches.map(|lanes| f64::from(lanes[lane]).powi(self.dimension as i32));
            let leaders = leaders.map(|lanes| lanes[lane]);
            let (before, lead) =
                std::mem::replace(&mut self.leaders[ray as usize], (leaders, first - second));
            if let Some(contribution) = self.contributions.get_mut(leaders[0] as usize) {
                *contribution += first - second - if before[0] == leaders[0] { lead } else { 0.0 };
            }
            for point in
                leaders.into_iter().filter(|point| *point != NOBODY && !before.contains(point))
            {
                self.led[point as usize].push(ray);
            }
        }
    }

    /// The two points that take each ray of the bundle furthest, and how far. A branch here would be mispredicted.
    #[inline(never)]
    fn race(&self) -> ([[u32; LANES]; 2], [[f32; LANES]; 2]) {
        let ([mut first, mut second], [mut furthest, mut next]) =
            ([[NOBODY; LANES]; 2], [[0.0; LANES]; 2]);
        for &point in &self.left {
            let mut reaches = [f32::INFINITY; LANES];
            for (lanes, gap) in
                self.bundle.iter().zip(&self.gaps[point as usize * self.dimension..])
            {
                reaches = from_fn(|lane| lesser(lanes[lane] * gap, reaches[lane]));
            }
            let passed: [u32; LANES] =
                from_fn(|lane| pick(reaches[lane] > furthest[lane], first[lane], point));
            second = from_fn(|lane| pick(reaches[lane] > next[lane], passed[lane], second[lane]));
            first = from_fn(|lane| pick(reaches[lane] > furthest[lane], point, first[lane]));
            next = from_fn(|lane| greater(lesser(reaches[lane], furthest[lane]), next[lane]));
            furthest = from_fn(|lane| greater(reaches[lane], furthest[lane]));
        }
        ([first, second], [furthest, next])
    }
}

#[inline]
fn pick(condition: bool, yes: u32, no: u32) -> u32 {
    no ^ (u32::from(condition).wrapping_neg() & (yes ^ no))
}

impl Contributions for Rays {
    fn of(&mut self, point: usize) -> f64 {
        self.contributions[point] / self.leaders.len() as f64
    }

    fn remove(&mut self, point: usize) -> usize {
        self.left.remove(self.left.partition_point(|&other| (other as usize) < point));
        let rays = std::mem::take(&mut self.led[point]);
        rays.chunks(LANES).for_each(|bundle| self.cast(bundle));
        rays.len() * self.left.len()
    }
}
