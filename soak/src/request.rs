//! The flags of a solve.

use crate::case::Case;
use crate::dice::Dice;
use crate::number::{exact, float};
use crate::oracle::Witness;

/// The share of its value by which the manual lets a plan miss a limit.
pub const LIMIT_SLACK: f64 = 1e-9;

/// What `moea solve` is asked. Objectives are given by their positions in the case.
#[derive(Clone, Debug, Default)]
pub struct Request {
    /// `exact`, or else `auto`.
    pub exact: bool,
    /// The objectives to optimise; empty for the model's usual ones.
    pub objectives: Vec<usize>,
    /// The value that each of some objectives must be no worse than.
    pub limits: Vec<(usize, f64)>,
    /// Whether a limit shuts a plan out by less than the evaluator's tolerance, so that more than
    /// one status can be right.
    pub borderline: bool,
    /// The value of `--points`.
    pub points: Option<&'static str>,
    /// The value of `--gap`.
    pub gap: Option<f64>,
    /// The value of `--threads`.
    pub threads: Option<usize>,
    /// The value of `--time-limit`.
    pub seconds: Option<f64>,
}

impl Request {
    /// A random request, whose limits are at or near the values of these plans.
    pub fn random(dice: &mut Dice, case: &Case, plans: &[Witness]) -> Self {
        let mut objectives: Vec<usize> = (0..case.objectives.len()).collect();
        dice.shuffle(&mut objectives);
        let optimised = if dice.chance(0.2) { 0 } else { dice.pick(&[1, 1, 2, 2, 2, 3, 3, 6]) };
        objectives.truncate(optimised);
        let mut request = Request {
            exact: dice.chance(0.6),
            objectives,
            points: dice.pick(&["", "all", "all", "all", "1", "2", "3", "5", "8"]).into(),
            gap: dice.pick(&[None, None, None, None, Some(0.0), Some(0.01), Some(0.2)]),
            threads: Some(dice.pick(&[1, 1, 2])),
            seconds: Some(dice.pick(&[0.3, 0.5, 1.0, 1.5])),
            ..Request::default()
        };
        request.points = request.points.filter(|points| !points.is_empty());
        // A whole front can have millions of points, so only a short sample goes without a time limit.
        if dice.chance(0.2) && request.points.is_some_and(|points| points != "all") {
            request.seconds = None;
        }
        if !plans.is_empty() && dice.chance(0.55) {
            let plan = dice.pick(plans);
            let share = (1.0 / case.objectives.len() as f64).clamp(0.3, 0.7);
            for objective in 0..case.objectives.len() {
                if dice.chance(share) {
                    request.limit_near(dice, case, objective, plan.objectives[objective]);
                }
            }
        }
        request
    }

    fn limit_near(&mut self, dice: &mut Dice, case: &Case, objective: usize, value: f64) {
        let inside = LIMIT_SLACK / 2.0;
        let tighter = dice.pick(&[0.0, 0.0, 0.0, inside, inside, 1e-8, 1e-6, 0.013, -1e-7, -0.11]);
        self.borderline |= tighter > LIMIT_SLACK && tighter < 1e-4;
        let sign = case.objectives[objective].sign();
        self.limits.push((objective, value - sign * tighter * value.abs()));
    }

    /// The same request for the same instance in other units.
    pub fn converted(&self, from: &Case, to: &Case) -> Self {
        let convert = |&(objective, limit): &(usize, f64)| {
            let factor = &to.objectives[objective].unit / &from.objectives[objective].unit;
            (objective, float(&(exact(limit) * factor)))
        };
        Request { limits: self.limits.iter().map(convert).collect(), ..self.clone() }
    }

    /// The arguments of the command, none of which needs quoting.
    pub fn arguments(&self, case: &Case) -> Vec<String> {
        let name = |objective: usize| case.objectives[objective].name.as_str();
        let names: Vec<&str> = self.objectives.iter().map(|&objective| name(objective)).collect();
        let flags = [
            ("--method", self.exact.then(|| "exact".into())),
            ("--objectives", (!names.is_empty()).then(|| names.join(","))),
            ("--points", self.points.map(String::from)),
            ("--gap", self.gap.map(|gap| gap.to_string())),
            ("--threads", self.threads.map(|threads| threads.to_string())),
            ("--time-limit", self.seconds.map(|seconds| seconds.to_string())),
        ];
        let limits = self
            .limits
            .iter()
            .map(|&(objective, limit)| ("--limit", Some(format!("{}={limit:?}", name(objective)))));
        let given =
            flags.into_iter().chain(limits).filter_map(|(flag, value)| Some([flag.into(), value?]));
        ["solve".into(), case.file.into()].into_iter().chain(given.flatten()).collect()
    }
}
