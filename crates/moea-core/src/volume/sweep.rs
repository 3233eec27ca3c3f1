//! Exact contributions in two and three objectives, each by a sweep along the last objective.

use super::Contributions;

const NONE: usize = usize::MAX;

/// The points as a linked list, from the greatest last gap to the least. Two objectives get a middle gap of 1.
pub(super) struct Sweep {
    nodes: Vec<Node>,
    node_of: Vec<usize>,
    /// How many points above one can cut into its box: on a curve, only the next.
    reach: usize,
    area: Area,
}

#[derive(Clone, Copy)]
struct Node {
    gaps: [f64; 3],
    above: usize,
    below: usize,
}

impl Sweep {
    pub fn new(gaps: &[f64], dimension: usize) -> Self {
        let spatial = gaps.chunks_exact(dimension).map(|own| [own[0], if dimension == 2 { 1.0 } else { own[1] }, own[dimension - 1]]);
        let mut order: Vec<([f64; 3], usize)> = spatial.zip(0..).collect();
        order.sort_unstable_by_key(|&([x, _, z], point)| (!z.to_bits(), x.to_bits(), point));
        let (mut nodes, mut node_of) = (Vec::with_capacity(order.len()), vec![0; order.len()]);
        for (node, (gaps, point)) in order.into_iter().enumerate() {
            node_of[point] = node;
            nodes.push(Node { gaps, above: node.checked_sub(1).unwrap_or(NONE), below: node + 1 });
        }
        Sweep { nodes, node_of, reach: if dimension == 2 { 1 } else { usize::MAX }, area: Area::default() }
    }
}

impl Contributions for Sweep {
    fn of(&mut self, point: usize) -> f64 {
        let (nodes, area) = (&self.nodes, &mut self.area);
        let own = nodes[self.node_of[point]];
        area.reset([own.gaps[0], own.gaps[1]]);
        for node in std::iter::successors(nodes.get(own.above), |node| nodes.get(node.above)).take(self.reach) {
            if area.meets(node.gaps) && !area.cut(node.gaps) {
                return 0.0;
            }
        }
        let (mut volume, mut top) = (0.0, own.gaps[2]);
        for node in std::iter::successors(nodes.get(own.below), |node| nodes.get(node.below)) {
            if area.meets(node.gaps) {
                volume += area.size() * (top - node.gaps[2]);
                top = node.gaps[2];
                if !area.cut(node.gaps) {
                    return volume;
                }
            }
        }
        volume + area.size() * top
    }

    fn remove(&mut self, point: usize) -> usize {
        let Node { above, below, .. } = self.nodes[self.node_of[point]];
        if let Some(node) = self.nodes.get_mut(above) {
            node.below = below;
        }
        if let Some(node) = self.nodes.get_mut(below) {
            node.above = above;
        }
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
