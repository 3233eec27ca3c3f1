//! The problems of `peers/benchmarks_combinatorial.py`, which hands over their data as one list of numbers.

use moea_core::{Gene, Problem, Sense, violation};

/// Builds a problem from its data.
pub type Reader = fn(&mut Data) -> Option<Box<dyn Problem + Send>>;

/// The reader of the problem with this name.
pub fn reader(name: &str) -> Option<Reader> {
    match name {
        "knapsack" => Some(Knapsack::read),
        "tsp" => Some(TravellingSalesman::read),
        "flow-shop" => Some(FlowShop::read),
        "assignment" => Some(Assignment::read),
        _ => None,
    }
}

/// The numbers that are still to be read.
pub struct Data<'a>(pub &'a [f64]);

impl Data<'_> {
    pub fn number(&mut self) -> Option<f64> {
        self.0.split_off_first().copied()
    }

    pub fn count(&mut self) -> Option<usize> {
        self.number().filter(|&count| count >= 1.0 && count.fract() == 0.0).map(|count| count as _)
    }

    pub fn row(&mut self, length: usize) -> Option<Vec<f64>> {
        self.0.split_off(..length).map(<[f64]>::to_vec)
    }

    fn table(&mut self, rows: usize, columns: usize) -> Option<Table> {
        (0..rows).map(|_| self.row(columns)).collect()
    }
}

type Table = Vec<Vec<f64>>;

/// The profits are negated, since the peers minimise.
struct Knapsack {
    /// By objective and item.
    profits: Table,
    /// By capacity and item.
    weights: Table,
    capacities: Vec<f64>,
}

impl Knapsack {
    fn read(data: &mut Data) -> Option<Box<dyn Problem + Send>> {
        let (items, objectives, limits) = (data.count()?, data.count()?, data.count()?);
        let (profits, weights) = (data.table(objectives, items)?, data.table(limits, items)?);
        Some(Box::new(Knapsack { profits, weights, capacities: data.row(limits)? }))
    }
}

impl Problem for Knapsack {
    fn genes(&self) -> Vec<Gene> {
        vec![Gene::binary(); self.profits[0].len()]
    }

    fn senses(&self) -> Vec<Sense> {
        vec![Sense::Min; self.profits.len()]
    }

    fn evaluate(&self, taken: &[f64], objectives: &mut [f64]) -> f64 {
        let total = |row: &[f64]| row.iter().zip(taken).map(|(value, x)| value * x).sum::<f64>();
        for (objective, profits) in objectives.iter_mut().zip(&self.profits) {
            *objective = -total(profits);
        }
        let limits = self.weights.iter().zip(&self.capacities);
        violation(limits.map(|(weights, capacity)| total(weights) - capacity))
    }
}

struct TravellingSalesman {
    /// For each objective, from city to city.
    distances: Vec<Table>,
}

impl TravellingSalesman {
    fn read(data: &mut Data) -> Option<Box<dyn Problem + Send>> {
        let (cities, objectives) = (data.count()?, data.count()?);
        let distances = (0..objectives).map(|_| data.table(cities, cities));
        Some(Box::new(TravellingSalesman { distances: distances.collect::<Option<_>>()? }))
    }
}

impl Problem for TravellingSalesman {
    fn genes(&self) -> Vec<Gene> {
        Gene::permutation(self.distances[0].len())
    }

    fn senses(&self) -> Vec<Sense> {
        vec![Sense::Min; self.distances.len()]
    }

    fn evaluate(&self, tour: &[f64], objectives: &mut [f64]) -> f64 {
        for (length, distances) in objectives.iter_mut().zip(&self.distances) {
            let legs = tour.iter().zip(tour.iter().cycle().skip(1));
            *length = legs.map(|(&from, &to)| distances[from as usize][to as usize]).sum();
        }
        0.0
    }
}

/// Makespan and total tardiness.
struct FlowShop {
    /// By job and machine.
    times: Table,
    due: Vec<f64>,
}

impl FlowShop {
    fn read(data: &mut Data) -> Option<Box<dyn Problem + Send>> {
        let (jobs, machines) = (data.count()?, data.count()?);
        Some(Box::new(FlowShop { times: data.table(jobs, machines)?, due: data.row(jobs)? }))
    }
}

impl Problem for FlowShop {
    fn genes(&self) -> Vec<Gene> {
        Gene::permutation(self.due.len())
    }

    fn senses(&self) -> Vec<Sense> {
        vec![Sense::Min; 2]
    }

    fn evaluate(&self, order: &[f64], objectives: &mut [f64]) -> f64 {
        let mut free_at = vec![0.0; self.times[0].len()];
        let mut tardiness = 0.0;
        for job in order.iter().map(|&job| job as usize) {
            let mut done: f64 = 0.0;
            for (free, time) in free_at.iter_mut().zip(&self.times[job]) {
                done = done.max(*free) + time;
                *free = done;
            }
            tardiness += (done - self.due[job]).max(0.0);
        }
        objectives.copy_from_slice(&[free_at[free_at.len() - 1], tardiness]);
        0.0
    }
}

/// Makespan and energy. The genes are each task's machine, then each machine's speed.
struct Assignment {
    speed: Gene,
    /// By task and machine.
    work: Table,
    power: Vec<f64>,
}

impl Assignment {
    fn read(data: &mut Data) -> Option<Box<dyn Problem + Send>> {
        let (tasks, machines) = (data.count()?, data.count()?);
        let speed = Gene::real(data.number()?, data.number()?);
        let work = data.table(tasks, machines)?;
        Some(Box::new(Assignment { speed, work, power: data.row(machines)? }))
    }
}

impl Problem for Assignment {
    fn genes(&self) -> Vec<Gene> {
        let machines = self.power.len();
        [vec![Gene::categorical(machines); self.work.len()], vec![self.speed; machines]].concat()
    }

    fn senses(&self) -> Vec<Sense> {
        vec![Sense::Min; 2]
    }

    fn evaluate(&self, genes: &[f64], objectives: &mut [f64]) -> f64 {
        let (chosen, speeds) = genes.split_at(self.work.len());
        let mut loads = vec![0.0; speeds.len()];
        for (&machine, work) in chosen.iter().zip(&self.work) {
            loads[machine as usize] += work[machine as usize];
        }
        let (mut makespan, mut energy) = (0.0_f64, 0.0);
        for ((load, speed), power) in loads.iter().zip(speeds).zip(&self.power) {
            makespan = makespan.max(load / speed);
            energy += power * load * speed * speed;
        }
        objectives.copy_from_slice(&[makespan, energy]);
        0.0
    }
}
