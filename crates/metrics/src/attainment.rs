//! Attainment surfaces: the level sets of the empirical attainment function (Grunert da Fonseca, Fonseca
//! and Hall, 2001), by dimension sweeps after Fonseca and others (2011).

use crate::error::check_count;
use crate::{Error, Front, Result};

/// A percentile that is within this many runs of a whole number has missed it only by rounding.
const ROUNDING: f64 = 1e-9;

/// The best points that at least `level` of the runs attain, that is, dominate or equal.
///
/// Level 1 is the front of all the runs together, and level `runs.len()` is what every run reaches.
/// [`attainment_level`] gives the level of a percentile. The runs have the same two or three
/// objectives. An empty run attains nothing, so a surface can be empty. Its points go from the best to
/// the worst value of the first objective.
///
/// With n points in r runs, the time is O(n log n + nr) for two objectives. For three it is about
/// O(nr log n) where the runs are alike, and quadratic in n at worst.
///
/// ```
/// use moea_metrics::{Front, attainment_surface};
///
/// let runs = [Front::minimising([[1.0, 4.0]])?, Front::minimising([[2.0, 3.0]])?];
/// assert_eq!(attainment_surface(&runs, 2)?, Front::minimising([[2.0, 4.0]])?);
/// # Ok::<(), moea_metrics::Error>(())
/// ```
pub fn attainment_surface(runs: &[Front], level: usize) -> Result<Front> {
    check_count("runs", level.max(1), runs.len())?;
    if level == 0 {
        return Err(Error::Undefined("attainment levels start at 1"));
    }
    let senses = runs[0].senses();
    runs.iter().try_for_each(|run| run.check_senses(senses))?;
    let mut points: Vec<Vec<f64>> = match senses.len() {
        2 => {
            let surface = sweep_plane(vec![f64::INFINITY; runs.len()], tagged(runs), level);
            surface.into_iter().map(Vec::from).collect()
        }
        3 => sweep_space(tagged(runs), runs.len(), level).into_iter().map(Vec::from).collect(),
        _ => return Err(Error::Undefined("attainment surfaces need two or three objectives")),
    };
    points.sort_by(|a, b| a.partial_cmp(b).expect("values are finite"));
    for point in &mut points {
        point.iter_mut().zip(senses).for_each(|(value, sense)| *value = sense.minimised(*value));
    }
    // Among points of equal z, a later one can dominate a corner that an earlier one made.
    Ok(Front::new(senses, points)?.non_dominated())
}

/// The level of the surface that at least `percentile` per cent of `runs` runs attain.
///
/// As in moocore, the share is rounded up to whole runs, and 0 gives level 1. So 50 is the median
/// surface, and 100 the worst.
pub fn attainment_level(percentile: f64, runs: usize) -> Result<usize> {
    check_count("runs", 1, runs)?;
    if !(0.0..=100.0).contains(&percentile) {
        return Err(Error::Undefined("a percentile must be from 0 to 100"));
    }
    Ok(((percentile * runs as f64 / 100.0 - ROUNDING).ceil() as usize).clamp(1, runs))
}

/// Every minimised point, with the index of its run.
fn tagged<const N: usize>(runs: &[Front]) -> Vec<([f64; N], usize)> {
    let mut points = Vec::new();
    for (index, run) in runs.iter().enumerate() {
        points.extend(run.minimised().as_chunks().0.iter().map(|&point| (point, index)));
    }
    points
}

/// The corners of the surface in two objectives. `lowest` is each run's least y before these points.
fn sweep_plane(
    mut lowest: Vec<f64>,
    mut points: Vec<([f64; 2], usize)>,
    level: usize,
) -> Vec<[f64; 2]> {
    points.sort_unstable_by(|(a, _), (b, _)| a[0].total_cmp(&b[0]));
    let mut ranked = lowest.clone();
    ranked.sort_unstable_by(f64::total_cmp);
    let (mut corners, mut ceiling) = (Vec::new(), f64::INFINITY);
    for column in points.chunk_by(|(a, _), (b, _)| a[0] == b[0]) {
        for &([_, y], run) in column {
            if y < lowest[run] {
                let [new, old] = [y, lowest[run]].map(|y| ranked.partition_point(|&low| low < y));
                ranked[new..=old].rotate_right(1);
                (ranked[new], lowest[run]) = (y, y);
            }
        }
        if ranked[level - 1] < ceiling {
            ceiling = ranked[level - 1];
            corners.push([column[0].0[0], ceiling]);
        }
    }
    corners
}

/// Rises along z. A point changes the surface only over the range of x in which it lowers its own
/// run's staircase, so only that range is swept again.
fn sweep_space(mut points: Vec<([f64; 3], usize)>, runs: usize, level: usize) -> Vec<[f64; 3]> {
    points.sort_unstable_by(|(a, _), (b, _)| a[2].total_cmp(&b[2]));
    let mut staircases = vec![Staircase::default(); runs];
    let (mut surface, mut corners) = (Staircase::default(), Vec::new());
    for ([x, y, z], run) in points {
        let Some(end) = staircases[run].insert([x, y]) else { continue };
        let lowest = staircases.iter().map(|staircase| staircase.height_at(x)).collect();
        let mut steps = vec![([x, y], run)];
        for (other, staircase) in staircases.iter().enumerate() {
            steps.extend(staircase.between(x, end).map(|step| (step, other)));
        }
        for corner in sweep_plane(lowest, steps, level) {
            if surface.insert(corner).is_some() {
                corners.push([corner[0], corner[1], z]);
            }
        }
    }
    corners
}

/// Non-dominated points in a plane, by rising x and so by falling y.
#[derive(Clone, Default)]
struct Staircase {
    steps: Vec<[f64; 2]>,
}

impl Staircase {
    fn count_up_to(&self, x: f64) -> usize {
        self.steps.partition_point(|step| step[0] <= x)
    }

    fn height_at(&self, x: f64) -> f64 {
        self.steps[..self.count_up_to(x)].last().map_or(f64::INFINITY, |step| step[1])
    }

    /// The steps strictly between two values of x.
    fn between(&self, from: f64, to: f64) -> impl Iterator<Item = [f64; 2]> {
        self.steps[self.count_up_to(from)..].iter().copied().take_while(move |step| step[0] < to)
    }

    /// Adds a point unless a step covers it, and returns the x at which its own step ends.
    fn insert(&mut self, [x, y]: [f64; 2]) -> Option<f64> {
        if self.height_at(x) <= y {
            return None;
        }
        let start = self.steps.partition_point(|step| step[0] < x);
        let end = self.steps.partition_point(|step| step[1] >= y);
        self.steps.splice(start..end, [[x, y]]);
        Some(self.steps.get(start + 1).map_or(f64::INFINITY, |next| next[0]))
    }
}
