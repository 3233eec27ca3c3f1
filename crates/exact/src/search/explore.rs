//! The loop of a search: the ends first, then rounds of probes into the largest zones.
//!
//! A round's probes run in parallel, and their findings are taken in a fixed order. Without a time limit the result
//! is therefore the same on any number of threads.

use std::time::Duration;

use rayon::prelude::*;

use super::archive::Archive;
use super::probe::{Findings, Probe};
use super::problem::{End, Plan};
use super::tree::Tree;
use super::zones::{Zone, Zones};
use super::{Front, Stop, holes, rays};

/// The most probes in a round.
pub(super) const ROUND: usize = 16;
/// Under a time limit, the ends are timed as if this many probes were to come, and a whole front as if this many.
const PROBES_FOR_ENDS: usize = 8;
const PROBES_FOR_ALL: usize = 40;

pub(super) enum Aim {
    /// The best plan on an axis, with no caps.
    End(usize),
    /// The best plan on an axis, within caps.
    Capped(usize, Vec<f64>),
    /// A plan that lies deep below a zone's upper bound.
    Ray(Vec<f64>),
    /// The bound of the plan with this score, or a plan that dominates it.
    Bound(Vec<f64>),
}

pub(super) struct Job {
    pub aim: Aim,
    /// The upper bound of the zone that it searches, and whether it searches all of it.
    zone: Option<(Vec<f64>, bool)>,
    cuts: i32,
}

impl Job {
    fn new(aim: Aim) -> Self {
        Self { aim, zone: None, cuts: 0 }
    }

    /// Searches a part of a zone.
    pub fn within(zone: &Zone, aim: Aim) -> Self {
        Self { aim, zone: Some((zone.upper.clone(), false)), cuts: zone.cuts }
    }

    /// Finds a new point in a zone, or proves it empty. The front must be finite.
    pub fn exhausting(zone: &Zone, archive: &Archive) -> Self {
        let aim = Aim::Capped(archive.problem.lead, zone.corner(archive.problem));
        Self { aim, zone: Some((zone.upper.clone(), true)), cuts: zone.cuts }
    }
}

pub(super) struct Explorer<'a> {
    pub archive: Archive<'a>,
    zones: Zones,
    /// The axes whose best score is still to be found.
    open_ends: Vec<usize>,
    floors: Vec<Vec<f64>>,
    /// How many searches of a part of a zone came to nothing.
    misses: usize,
    /// The scores of plans whose bound is as good as the solver can make it.
    examined: Vec<Vec<f64>>,
}

impl<'a> Explorer<'a> {
    /// Finds the ends of the front.
    pub fn new(archive: Archive<'a>) -> Self {
        let problem = archive.problem;
        let ends = if problem.wanted() == 1 { 1 } else { problem.axes.len() };
        let mut explorer = Self {
            zones: Zones::new(&archive),
            archive,
            open_ends: (0..ends).collect(),
            floors: Vec::new(),
            misses: 0,
            examined: Vec::new(),
        };
        let jobs = (0..ends).map(|axis| Job::new(Aim::End(axis))).collect();
        explorer.run_round(jobs, problem.wanted().min(PROBES_FOR_ENDS).max(ends));
        explorer
    }

    /// Whether the plans are proven to be the whole front.
    pub fn is_exhausted(&self) -> bool {
        self.zones.0.is_empty()
    }

    /// Runs the search to its end.
    pub fn into_front(mut self) -> Front {
        let stop = self.run();
        let exhausted = self.is_exhausted();
        self.archive.into_front(exhausted, stop)
    }

    pub fn run(&mut self) -> Stop {
        let problem = self.archive.problem;
        while !self.archive.has_no_front() && !self.is_exhausted() {
            if let Some(stop) = problem.interruption() {
                return stop;
            }
            let lacking = problem.wanted().saturating_sub(self.archive.plans.len());
            let mut jobs = if lacking > 0 { self.exploration(lacking) } else { Vec::new() };
            let mut to_come =
                lacking.min(if lacking > usize::MAX / 2 { PROBES_FOR_ALL } else { lacking });
            if jobs.is_empty() {
                jobs = self.refinement();
                to_come = jobs.len();
            }
            // The points may be all that there are. One more would show that they are not.
            if jobs.is_empty()
                && problem.is_finite()
                && self.archive.plans.len() == problem.wanted()
            {
                let open = self.zones.0.iter().filter(|zone| !zone.waived && !zone.is_outer());
                jobs = open.take(2).map(|zone| Job::exhausting(zone, &self.archive)).collect();
            }
            if jobs.is_empty() {
                return if lacking == 0 { Stop::Points } else { Stop::Finished };
            }
            self.run_round(jobs, to_come);
        }
        Stop::Finished
    }

    /// Probes for new points.
    fn exploration(&mut self, lacking: usize) -> Vec<Job> {
        let open = self.zones.0.iter_mut().filter(|zone| !zone.waived && !zone.is_outer());
        let mut open: Vec<&mut Zone> = open.collect();
        // A zone that ran out of time waits until the others have had their turn.
        let fewest_cuts = open.iter().map(|zone| zone.cuts).min();
        open.retain(|zone| Some(zone.cuts) == fewest_cuts);
        if open.is_empty() {
            Vec::new()
        } else if self.archive.ideal.len() == 2 {
            holes::jobs(&self.archive, &open, lacking)
        } else {
            rays::jobs(&self.archive, open, &self.floors, self.misses, lacking)
        }
    }

    /// Second tries at the ends and the bounds that ran out of time.
    fn refinement(&self) -> Vec<Job> {
        let plans = self.archive.chosen().into_iter().map(|at| &self.archive.plans[at]);
        let unproven = plans.filter(|plan| {
            !self.archive.problem.is_proven(plan) && !self.examined.contains(&plan.score)
        });
        let bounds = unproven.map(|plan| Aim::Bound(plan.score.clone()));
        self.open_ends.iter().map(|&axis| Aim::End(axis)).chain(bounds).map(Job::new).collect()
    }

    /// Runs jobs, each with its share of the time if `to_come` of them are to fit into it.
    fn run_round(&mut self, jobs: Vec<Job>, to_come: usize) {
        let archive = &self.archive;
        let problem = archive.problem;
        let share = rayon::current_num_threads() as f64 / to_come.max(1) as f64;
        let left = problem.remaining();
        let work = |job: &Job| {
            let slice = left.map(|left| left.mul_f64((share * 4f64.powi(job.cuts)).min(1.0)));
            perform(archive, &job.aim, slice)
        };
        let findings: Vec<Findings> = jobs.par_iter().with_max_len(1).map(work).collect();
        problem.tree.iter().for_each(Tree::review);
        for (job, findings) in jobs.into_iter().zip(findings) {
            self.absorb(job, findings);
        }
    }

    fn absorb(&mut self, job: Job, Findings { plan, proofs, floor, end }: Findings) {
        let problem = self.archive.problem;
        self.archive.end = self.archive.end.max(end);
        self.floors.extend(floor);
        let found = plan.as_ref().map(|plan| plan.score.clone());
        plan.into_iter().for_each(|plan| self.add_plan(plan));
        for proof in proofs {
            if self.archive.add_proof(proof.clone()) {
                self.zones.close(problem, &proof);
            } else {
                // The solver was wrong. The same job can now start from the plan that shows it.
                return;
            }
        }
        match job.aim {
            Aim::End(axis) if end != End::Cut => self.open_ends.retain(|&open| open != axis),
            Aim::Bound(score) if end != End::Cut => {
                self.examined.extend(found.into_iter().chain([score]))
            }
            _ => {}
        }
        let Some((upper, exhausting)) = job.zone else { return };
        let Some(zone) = self.zones.0.iter_mut().find(|zone| zone.upper == upper) else { return };
        match end {
            End::Cut => zone.cuts += 1,
            End::Done if !exhausting => {
                zone.misses += 1;
                self.misses += 1;
            }
            _ => zone.waived = true,
        }
    }

    pub fn add_plan(&mut self, plan: Plan) {
        let score = plan.score.clone();
        if self.archive.withdraw_refuted(&score) {
            self.archive.add_plan(plan);
            self.zones = Zones::new(&self.archive);
            let unknown = |&axis: &usize| self.archive.ideal[axis].is_infinite();
            self.open_ends = (0..score.len()).filter(unknown).collect();
        } else if self.archive.add_plan(plan) {
            self.zones.split(&self.archive, &score);
        }
    }
}

fn perform(archive: &Archive, aim: &Aim, slice: Option<Duration>) -> Findings {
    let probe = Probe::new(archive, slice);
    match aim {
        Aim::End(axis) => probe.run(*axis, &archive.problem.uncapped()),
        Aim::Capped(axis, caps) => probe.run(*axis, caps),
        Aim::Bound(score) => probe.run(0, score),
        Aim::Ray(upper) => rays::shoot(archive, upper, slice),
    }
}
