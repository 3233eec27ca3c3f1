//! Each claim of a result, as a region of objective space in which there must be no plan.

use crate::case::Case;
use crate::finding::Kind;
use crate::oracle::dot;
use crate::product::{Solution, Solved};
use crate::request::{LIMIT_SLACK, Request};

/// A plan must beat a claim by this share of the value: the evaluator's tolerance.
pub const TOLERANCE: f64 = 1e-6;

/// Near a value of 0 it must also beat it by this share of the objective's smallest term.
const GRAIN_SHARE: f64 = 1e-7;

/// The zones and facets of a longer front take too long to list, so only its gaps are checked.
const LONGEST_FRONT: usize = 150;

/// One side of a region: a weighted sum of the objectives, in their natural sign, is at most `most`.
#[derive(Clone, Debug)]
pub struct Side {
    /// A weight for each of the model's objectives.
    pub weights: Vec<f64>,
    /// The greatest sum.
    pub most: f64,
    /// How far beyond `most` the manual lets a plan be.
    pub slack: f64,
    /// Whether a plan must be strictly better here, so that rounding must not decide.
    pub strict: bool,
}

/// A statement that no plan lies within all the sides.
#[derive(Clone, Debug)]
pub struct Claim {
    /// The finding if one does.
    pub kind: Kind,
    /// What was claimed.
    pub words: String,
    /// The region.
    pub sides: Vec<Side>,
}

/// The least difference from this value of an objective that counts.
pub fn margin(case: &Case, objective: usize, value: f64) -> f64 {
    let grain = case.oracle.grain(objective);
    TOLERANCE * value.abs() + GRAIN_SHARE * if grain.is_finite() { grain } else { 1.0 }
}

/// A result's points, in the optimised objectives and signed so that less is better.
pub struct Front<'a> {
    case: &'a Case,
    solved: &'a Solved,
    limits: Vec<Side>,
    /// The positions in the case of the optimised objectives.
    pub axes: Vec<usize>,
    /// One for each solution.
    pub points: Vec<Vec<f64>>,
}

impl<'a> Front<'a> {
    /// Reads the result of a request.
    pub fn new(case: &'a Case, request: &Request, solved: &'a Solved) -> Self {
        let position = |name: &str| {
            let position = case.objectives.iter().position(|objective| objective.name == name);
            position.expect("the family lists every objective of its model")
        };
        let axes: Vec<usize> =
            solved.objectives.iter().map(|named| position(&named.name)).collect();
        let point = |solution: &Solution| {
            let objectives = axes.iter().map(|&axis| &case.objectives[axis]);
            objectives
                .map(|objective| objective.sign() * solution.objectives[&objective.name])
                .collect()
        };
        let points = solved.solutions.iter().map(point).collect();
        // A little of the slack is left for the rounding of the evaluator's sums.
        let limit = |&(objective, limit): &(usize, f64)| {
            let most = case.objectives[objective].sign() * limit;
            Side { slack: 0.9 * LIMIT_SLACK * limit.abs(), ..no_worse(case, objective, most) }
        };
        Front { case, solved, limits: request.limits.iter().map(limit).collect(), axes, points }
    }

    /// The region of the plans that keep the limits.
    pub fn limits(&self) -> &[Side] {
        &self.limits
    }

    /// Everything that a plan could refute.
    pub fn claims(&self) -> Vec<Claim> {
        let mut claims = Vec::new();
        if self.solved.status == "infeasible" {
            claims.push(self.claim(Kind::FalseInfeasible, "there is no plan".into(), []));
        }
        claims.extend(self.gaps());
        claims.extend(self.bounds());
        claims.extend(self.relaxation());
        if self.solved.complete && self.points.len() <= LONGEST_FRONT {
            claims.extend(if self.solved.segments { self.segments() } else { self.zones() });
        }
        claims
    }

    fn claim(&self, kind: Kind, words: String, sides: impl IntoIterator<Item = Side>) -> Claim {
        Claim { kind, words, sides: self.limits.iter().cloned().chain(sides).collect() }
    }

    fn better(&self, objective: usize, than: f64) -> Side {
        let most = than - margin(self.case, objective, than);
        Side { strict: true, ..no_worse(self.case, objective, most) }
    }

    /// Better in every optimised objective in which the point is finite.
    fn below(&self, point: &[f64]) -> Vec<Side> {
        let finite = self.axes.iter().zip(point).filter(|(_, value)| value.is_finite());
        finite.map(|(&axis, &value)| self.better(axis, value)).collect()
    }

    fn gaps(&self) -> impl Iterator<Item = Claim> {
        let claim = |(solution, point): (&Solution, &Vec<f64>)| {
            let gap = solution.gap?;
            let mut first = self.better(self.axes[0], point[0]);
            first.most -= gap * point[0].abs();
            let others = self.axes.iter().zip(point).skip(1);
            let sides = others.map(|(&axis, &value)| no_worse(self.case, axis, value));
            let words = format!("{:?} has a gap of {gap}", solution.objectives);
            Some(self.claim(Kind::FalseGap, words, sides.chain([first])))
        };
        let stride = self.points.len().div_ceil(LONGEST_FRONT).max(1);
        self.solved.solutions.iter().zip(&self.points).step_by(stride).filter_map(claim)
    }

    fn bounds(&self) -> impl Iterator<Item = Claim> {
        self.axes.iter().filter_map(|&axis| {
            let objective = &self.case.objectives[axis];
            let bound = self.solved.bounds.get(&objective.name)?;
            let words = format!("{} is bounded by {bound:?}", objective.name);
            Some(self.claim(Kind::FalseBound, words, [self.better(axis, objective.sign() * bound)]))
        })
    }

    fn relaxation(&self) -> impl Iterator<Item = Claim> {
        // Neighbours among its hundreds of points say nearly the same.
        let stride = self.solved.relaxation.len().div_ceil(12).max(1);
        self.solved.relaxation.iter().step_by(stride).map(|point| {
            let signed = self.axes.iter().zip(point);
            let signed: Vec<f64> =
                signed.map(|(&axis, value)| self.case.objectives[axis].sign() * value).collect();
            self.claim(
                Kind::FalseBound,
                format!("no plan dominates {point:?}"),
                self.below(&signed),
            )
        })
    }

    /// What no point dominates lies strictly below one of the local upper bounds.
    fn zones(&self) -> Vec<Claim> {
        let mut corners = vec![vec![f64::INFINITY; self.axes.len()]];
        for point in &self.points {
            let (split, kept): (Vec<_>, Vec<_>) = corners
                .into_iter()
                .partition(|corner| point.iter().zip(corner).all(|(value, end)| value < end));
            corners = kept;
            let lowered = split.iter().flat_map(|corner| {
                (0..point.len()).map(|axis| {
                    [&corner[..axis], &point[axis..=axis], &corner[axis + 1..]].concat()
                })
            });
            for corner in lowered {
                if !corners.iter().any(|other| covers(&corner, other)) {
                    corners.retain(|other| !covers(other, &corner));
                    corners.push(corner);
                }
            }
        }
        let words = format!("the {} points are the whole front", self.points.len());
        let claim =
            |corner: &Vec<f64>| self.claim(Kind::FalseComplete, words.clone(), self.below(corner));
        corners.iter().map(claim).collect()
    }

    /// No plan has a smaller weighted sum than every corner has, or than the ends of a segment.
    fn segments(&self) -> Vec<Claim> {
        let words = format!("the segments between {} corners are the front", self.points.len());
        let claim = |(normal, corner): (Vec<f64>, usize)| {
            let (corner, mut weights) =
                (&self.points[corner], vec![0.0; self.case.objectives.len()]);
            let mut most = dot(&normal, corner);
            for ((&axis, weight), value) in self.axes.iter().zip(normal).zip(corner) {
                weights[axis] = weight * self.case.objectives[axis].sign();
                most -= weight * margin(self.case, axis, *value);
            }
            self.claim(
                Kind::FalseSegments,
                words.clone(),
                [Side { weights, most, slack: 0.0, strict: true }],
            )
        };
        crate::facets::of(&self.points).into_iter().map(claim).collect()
    }
}

/// Whether a point is at most another in every coordinate.
pub fn covers(point: &[f64], other: &[f64]) -> bool {
    point.iter().zip(other).all(|(value, other)| value <= other)
}

fn no_worse(case: &Case, objective: usize, most: f64) -> Side {
    let mut weights = vec![0.0; case.objectives.len()];
    weights[objective] = case.objectives[objective].sign();
    Side { weights, most, slack: 0.0, strict: false }
}
