//! What a search hands back.

use crate::Status;

/// A plan on a front. It has passed [`Milp::evaluate`](crate::Milp::evaluate).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Point {
    /// The value of each column. Whole columns are exactly whole.
    pub values: Vec<f64>,
    /// The value of each of the model's objectives, optimised or not, in its natural sign.
    pub objectives: Vec<f64>,
    /// No plan that keeps the limits and is at least as good in the other optimised objectives has a better first
    /// optimised objective than this. `None` where nothing is proven.
    pub bound: Option<f64>,
}

/// Why a search ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// It had nothing left to look for.
    Finished,
    /// It had as many points as were asked for.
    Points,
    /// Its time ran out.
    TimeLimit,
    /// The stop flag was raised.
    Interrupted,
    /// The solver gave up on a subproblem, or its answer failed a check. See [`Front::doubts`].
    SolverFailed,
}

/// The result of a [`Search`](crate::Search).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Front {
    /// `Optimal` if every point is proven to be within the gap, and `Feasible` if some point is not.
    pub status: Status,
    /// Whether the points are proven to be the whole front or, with `segments`, all its vertices.
    pub complete: bool,
    /// Whether the points are the vertices of an LP's front, which also holds what lies between them.
    pub segments: bool,
    /// Whether several objectives take real values, so that the front may hold more than any list of points, and the
    /// points are a sample of it.
    pub continuous: bool,
    /// Why the search ended.
    pub stop: Stop,
    /// The number of subproblems given to the solver.
    pub solves: usize,
    /// Distinct points, of which none dominates another, from the best to the worst in the first optimised objective.
    pub points: Vec<Point>,
    /// For each optimised objective, a value that no plan within the limits betters, where one is proven.
    pub ideal_bounds: Vec<Option<f64>>,
    /// Why parts of the search were given up, which more time would not mend. With any, the status is `Feasible` at best.
    pub doubts: Vec<String>,
}
