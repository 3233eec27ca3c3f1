//! One seed of one family, from the instance to the evidence.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use serde_json::json;

use crate::case::{Case, Family, Objective, Units};
use crate::dice::Dice;
use crate::finding::{Finding, Kind};
use crate::number::float;
use crate::oracle::Witness;
use crate::product::{Product, Solved};
use crate::request::Request;
use crate::{judge, units};

/// The share of its time limit that a command may take.
const MOST_TIME: f64 = 1.1;

/// A busy machine delays some runs, so an overrun counts only if this many more do it too.
const REPEATS: usize = 4;

/// A time limit under which no share of the time cuts a small solve short.
const AMPLE_SECONDS: f64 = 10.0;

/// How trials are run.
pub struct Bench {
    /// The absolute path of the `moea` binary.
    pub binary: PathBuf,
    /// Whether a missed time limit is a finding.
    pub timed: bool,
}

/// A finding, and the instances and commands that show it.
pub struct Evidence {
    /// The finding.
    pub finding: Finding,
    /// Each file's name and text.
    files: Vec<(String, String)>,
}

impl Evidence {
    fn new(finding: Finding, solves: &[(&Case, &Request)]) -> Self {
        let mut files = vec![("reason.txt".into(), format!("{finding}\n"))];
        let mut commands = String::new();
        for ((case, request), prefix) in solves.iter().zip(["", "other-"]) {
            let file = format!("{prefix}{}", case.file);
            let arguments = request.arguments(case).join(" ").replace(case.file, &file);
            commands += &format!("moea {arguments}\n");
            if let Some(plan) = &finding.witness {
                commands += &format!("moea check {file} witness.json\n");
                files.push(("witness.json".into(), format!("{}\n", json!({"plan": plan}))));
            }
            files.push((file, case.text.clone()));
        }
        files.push(("command.txt".into(), commands));
        Evidence { finding, files }
    }

    /// Writes the files into a folder, which is made if need be.
    pub fn save(&self, folder: &Path) -> io::Result<()> {
        fs::create_dir_all(folder)?;
        self.files.iter().try_for_each(|(name, text)| fs::write(folder.join(name), text))
    }
}

impl Bench {
    /// Solves a seed's instance, often in two systems of units, and gives all that is to be said.
    pub fn trial(&self, family: &Family, seed: u64) -> Vec<Evidence> {
        let mut dice = Dice::new(seed);
        let instance = dice.fork();
        let generate = |units| (family.generate)(&mut instance.clone(), units);
        let plain = generate(Units::PLAIN).expect("every instance can be written in plain units");
        let units = units::random(&mut dice);
        let scaled = generate(units).or_else(|| generate(Units { quantity: 0, ..units }));
        let scaled = scaled.filter(|scaled| scaled.text != plain.text);
        let samples = dice.fork();
        let request = Request::random(&mut dice, &plain, &some_plans(samples.clone(), &plain));

        let mut evidence = Vec::new();
        let mut examine = |case: &Case, request: &Request| {
            let (solved, findings) = match self.examine(case, request, samples.clone()) {
                Ok((solved, notes)) => (Some(solved), notes),
                Err(finding) => (None, vec![finding]),
            };
            evidence.extend(
                findings.into_iter().map(|finding| Evidence::new(finding, &[(case, request)])),
            );
            solved
        };
        let first = examine(&plain, &request);
        let Some(scaled) = scaled else { return evidence };
        let converted = request.converted(&plain, &scaled);
        if let (Some(first), Some(second)) = (first, examine(&scaled, &converted))
            && !request.borderline
            && units::difference((&plain, &first), (&scaled, &second)).is_some()
        {
            evidence.extend(self.compare_at_leisure([(&plain, request), (&scaled, converted)]));
        }
        evidence
    }

    fn examine(
        &self,
        case: &Case,
        request: &Request,
        dice: Dice,
    ) -> Result<(Solved, Vec<Finding>), Finding> {
        let product = Product::new(&self.binary, case);
        let solved = product.solve(request)?;
        let notes = judge::result(&product, request, &solved)?;
        judge::witnesses(&product, &some_plans(dice, case))?;
        if let Some(limit) = request.seconds.filter(|_| self.timed) {
            let is_late = |solved: &Solved| solved.seconds > MOST_TIME * limit;
            if is_late(&solved)
                && (0..REPEATS).all(|_| product.solve(request).is_ok_and(|again| is_late(&again)))
            {
                let reason = format!("{:.2} s under a limit of {limit} s", solved.seconds);
                return Err(Finding::new(Kind::Overrun, reason));
            }
        }
        Ok((solved, notes))
    }

    /// A difference counts only if it remains when time plays no part.
    fn compare_at_leisure(&self, solves: [(&Case, Request); 2]) -> Option<Evidence> {
        let [one, other] = solves
            .map(|(case, request)| (case, Request { seconds: Some(AMPLE_SECONDS), ..request }));
        let solve =
            |(case, request): &(&Case, Request)| Product::new(&self.binary, case).solve(request);
        let finding = match (solve(&one), solve(&other)) {
            (Ok(a), Ok(b)) => {
                let gave_up = a.stop == "gave-up" || b.stop == "gave-up";
                let kind = if gave_up { Kind::GaveUpInOneUnit } else { Kind::Units };
                Finding::new(kind, units::difference((one.0, &a), (other.0, &b))?)
            }
            (Err(finding), _) | (_, Err(finding)) => finding,
        };
        Some(Evidence::new(finding, &[(one.0, &one.1), (other.0, &other.1)]))
    }
}

/// Plans that are best for random weights.
fn some_plans(mut dice: Dice, case: &Case) -> Vec<Witness> {
    let mut plan = || {
        let weight = |objective: &Objective| {
            objective.sign() * dice.pick(&[0.0, 1.0, 1.0, 4.0, 64.0]) / float(&objective.unit)
        };
        let weights: Vec<f64> = case.objectives.iter().map(weight).collect();
        case.oracle.minimise(&weights, &[]).witness
    };
    (0..3).filter_map(|_| plan()).collect()
}
