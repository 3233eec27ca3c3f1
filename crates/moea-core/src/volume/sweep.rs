//! Exact contributions in two and three objectives, each by a sweep along the last objective.

use super::Contributions;

pub(super) struct Sweep {
    /// From the greatest last gap to the least. Two objectives get a middle gap of 1, and a dropped point has none.
    points: Vec<[f64; 3]>,
    place_of: Vec<usize>,
    /// How many points above one can cut into its box: on a curve, only the next.
    reach: usize,
    area: Area,
}

impl Sweep {
    pub fn new(gaps: &[f64], dimension: usize) -> Self {
        let spatial = gaps
            .chunks_exact(dimension)
            .map(|own| [own[0], if dimension == 2 { 1.0 } else { own[1] }, own[dimension - 1]]);
        let mut order: Vec<([f64; 3], usize)> = spatial.zip(0..).collect();
        order.sort_unstable_by_key(|&([x, _, z], point)| (!z.to_bits(), x.to_bits(), point));
        let mut place_of = vec![0; order.len()];
        order.iter().enumerate().for_each(|(place, &(_, point))| place_of[point] = place);
        let points = order.into_iter().map(|(gaps, _)| gaps).collect();
        Sweep {
            points,
            place_of,
            reach: if dimension == 2 { 1 } else { usize::MAX },
            area: Area::default(),
        }
    }
}

impl Contributions for Sweep {
    fn of(&mut self, point: usize) -> f64 {
        let (place, area) = (self.place_of[point], &mut self.area);
        let [x, y, mut top] = self.points[place];
        area.reset([x, y]);
        let mut above = self.points[..place].iter().rev();
        for _ in 0..self.reach {
            let Some(&other) = above.find(|other| area.meets(**other)) else { break };
            if !area.cut(other) {
                return 0.0;
            }
        }
        let (mut volume, mut below) = (0.0, self.points[place + 1..].iter());
        while let Some(&other) = below.find(|other| area.meets(**other)) {
            volume += area.size() * (top - other[2]);
            top = other[2];
            if !area.cut(other) {
                return volume;
            }
        }
        volume + area.size() * top
    }

    fn remove(&mut self, point: usize) -> usize {
        self.points[self.place_of[point]] = [0.0; 3];
        0
    }
}

/// What one point alone dominates in a slice: a rectangle, less a staircase in its low corner.
#[derive(Default)]
struct Area {
    low: [f64; 2],
    high: [f64; 2],
    /// By rising first gap, and so by falling second.
    steps: Vec<[f64; 2]>,
}

impl Area {
    fn reset(&mut self, high: [f64; 2]) {
        (self.low, self.high) = ([0.0; 2], high);
        self.steps.clear();
    }

    #[inline]
    fn meets(&self, [x, y, _]: [f64; 3]) -> bool {
        (x > self.low[0]) & (y > self.low[1])
    }

    /// Takes away what a point that meets the area dominates, and returns whether any is left.
    fn cut(&mut self, [x, y, _]: [f64; 3]) -> bool {
        match (x >= self.high[0], y >= self.high[1]) {
            (true, true) => return false,
            (true, false) => self.low[1] = y,
            (false, true) => self.low[0] = x,
            _ if self.steps.iter().any(|step| step[0] >= x && step[1] >= y) => return true,
            _ => {
                self.steps.retain(|step| step[0] > x || step[1] > y);
                self.steps.insert(self.steps.partition_point(|step| step[0] < x), [x, y]);
            }
        }
        self.steps.retain(|step| step[0] > self.low[0] && step[1] > self.low[1]);
        true
    }

    fn size(&self) -> f64 {
        let (mut size, mut left) = (0.0, self.low[0]);
        for &[x, y] in self.steps.iter().chain([&[self.high[0], self.low[1]]]) {
            size += (x - left) * (self.high[1] - y);
            left = x;
        }
        size
    }
}
