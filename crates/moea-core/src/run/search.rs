//! The loop that drives an optimizer with a problem.

use std::time::Instant;

use super::cost::Cost;
use super::judge::Judge;
use super::settings::SETTINGS;
use super::shared::SharedWork;
use super::watch::{Watch, is_due};
use crate::optimizer::Report;
use crate::{Optimizer, Stop};

pub(super) struct Search<'a, 'o> {
    optimizer: &'a mut Optimizer,
    judge: Judge<'a>,
    watch: Watch<'o>,
    cost: Cost,
    batch_size: usize,
    values: Vec<f64>,
}

impl<'a, 'o> Search<'a, 'o> {
    pub fn new(optimizer: &'a mut Optimizer, judge: Judge<'a>, watch: Watch<'o>) -> Self {
        let (batch_size, values) =
            (judge.problem.batch_size(), vec![0.0; optimizer.tally().shape.values()]);
        Search { optimizer, judge, watch, cost: Cost::default(), batch_size, values }
    }

    /// Runs rounds up to the end of a generation.
    pub fn generation(&mut self) -> Result<(), Stop> {
        loop {
            self.optimizer.begin_round(self.watch.spent());
            self.fill_slots()?;
            let (clock, watch) = (self.watch.spent(), &mut self.watch);
            let ended =
                self.optimizer.end_round(clock, &mut |tally| watch.check_in(tally, None, false))?;
            watch.check_in(self.optimizer.tally(), self.optimizer.stop(), ended)?;
            if ended {
                return Ok(());
            }
        }
    }

    /// Breeds and evaluates a round's candidates a slice at a time.
    /// The slices depend on the clock, but the candidates and their order do not.
    fn fill_slots(&mut self) -> Result<(), Stop> {
        loop {
            let (slice, pause) = (self.slice(), self.watch.pause());
            while self.optimizer.can_breed() && self.optimizer.waiting().len() < slice {
                self.optimizer.breed(Some(self.judge.problem));
                // A problem's repair or local move may be as slow as its evaluation.
                if is_due(pause) {
                    break;
                }
            }
            match self.cost.threads(self.optimizer.waiting().len()) {
                _ if self.batch_size > 1 => self.evaluate_batch(),
                1 => self.evaluate_alone(pause),
                threads => self.evaluate_shared(threads)?,
            }
            let stop = self.optimizer.stop();
            if stop.is_none() && !self.optimizer.can_breed() && self.optimizer.waiting().is_empty()
            {
                return Ok(());
            }
            self.watch.check_in(self.optimizer.tally(), stop, false)?;
        }
    }

    /// Evaluates the waiting members: all of them, or those begun before the pause, and at least one if any waits.
    fn evaluate_alone(&mut self, pause: Option<Instant>) {
        let (start, mut done) = (Instant::now(), 0);
        for member in self.optimizer.waiting() {
            let genes = self.optimizer.tally().population.genes_of(member);
            let violation = self.judge.evaluate(genes, &mut self.values);
            self.optimizer.record(Report::new(&self.values, &violation));
            done += 1;
            if is_due(pause) || self.optimizer.stop().is_some() {
                break;
            }
        }
        self.cost.measure(done, start.elapsed());
    }

    /// Evaluates the waiting members: all of them, or those begun within the time limit.
    /// This thread calls the observer between its own evaluations, and waits for no other to do so.
    fn evaluate_shared(&mut self, threads: usize) -> Result<(), Stop> {
        let shared = SharedWork::new(self.judge, self.optimizer, self.watch.deadline());
        let observed = rayon::in_place_scope(|scope| {
            (1..threads).for_each(|_| scope.spawn(|_| _ = shared.work(None)));
            while self.optimizer.stop().is_none() {
                let start = Instant::now();
                let done = shared.work(self.watch.pause());
                self.cost.measure(done, start.elapsed());
                if !shared.is_open() {
                    break;
                }
                shared.deliver(self.optimizer);
                self.watch.observe(self.optimizer.tally()).inspect_err(|_| shared.close())?;
            }
            shared.close();
            Ok(())
        });
        shared.deliver(self.optimizer);
        observed
    }

    /// Hands the problem a batch if it is full, or the round's last, or the last before the time limit.
    fn evaluate_batch(&mut self) {
        let waiting = self.optimizer.waiting().len();
        let can_grow = waiting < self.batch_size && self.optimizer.can_breed();
        if waiting == 0 || (can_grow && !is_due(self.watch.deadline())) {
            return;
        }
        let mut trials = self.optimizer.trials(self.batch_size);
        let (count, failure) =
            (self.values.len(), self.judge.problem.evaluate_batch(&mut trials).err());
        let failure = failure.map(|failure| failure.to_string());
        for trial in &mut trials {
            let misfit = (trial.values.len() != count)
                .then(|| format!("it gave {} values, and not {count}", trial.values.len()));
            trial.values.resize(count, f64::NAN);
            trial.failure = failure.clone().or(trial.failure.take()).or(misfit);
            self.optimizer.record((&*trial).into());
        }
    }

    /// The most candidates that may wait for their evaluation. The very first goes alone, to learn its cost.
    fn slice(&self) -> usize {
        let tally = self.optimizer.tally();
        let fitting = SETTINGS.values_per_slice / tally.population.gene_count.max(1);
        match fitting.min(SETTINGS.candidates_per_slice) {
            _ if self.batch_size > 1 => self.batch_size,
            _ if !self.cost.is_known() => 1,
            slice if slice >= self.optimizer.slots() => slice,
            slice => slice.max(rayon::current_num_threads()),
        }
    }
}
