//! A run by ask and tell on a problem that the calling script evaluates, so that both sides of a comparison share
//! one definition of it. Each message is a little-endian double that gives its length, and then that many more.

use std::error::Error;
use std::io::{self, Read, Write};
use std::time::{Duration, Instant};

use moea_core::{Constraint, Gene, Runner, Sense};

/// Reads the numbers of objectives and constraints, and a kind and two bounds for each gene. Then sends each
/// generation's genes and reads their values, until it sends none. Returns the seconds of our own work, and the
/// solutions' genes.
pub fn run(runner: Runner) -> Result<(f64, Vec<f64>), Box<dyn Error>> {
    let shape = receive()?;
    let ([objectives, constraints], rows) =
        shape.split_first_chunk().ok_or("no problem is given")?;
    let senses = vec![Sense::Min; *objectives as usize];
    let constraints = vec![Constraint::AtMost(0.0); *constraints as usize];
    let genes = genes(rows.as_chunks().0)?;

    let (start, mut waited) = (Instant::now(), Duration::ZERO);
    let mut optimizer = runner.optimizer(&genes, &senses, &constraints)?;
    while let Some(mut trials) = optimizer.ask() {
        let asked = Instant::now();
        send(&trials.iter().flat_map(|trial| &trial.genes).copied().collect::<Vec<_>>())?;
        let values = receive()?;
        waited += asked.elapsed();
        for (trial, row) in trials.iter_mut().zip(values.chunks(senses.len() + constraints.len())) {
            trial.values = row.to_vec();
        }
        optimizer.tell(&trials)?;
    }
    let found = optimizer.outcome().solutions.into_iter().flat_map(|it| it.genes).collect();
    let seconds = (start.elapsed() - waited).as_secs_f64();
    send(&[])?;
    Ok((seconds, found))
}

/// The kinds are numbered as in `peers/benchmark.py`.
fn genes(rows: &[[f64; 3]]) -> Result<Vec<Gene>, String> {
    let mut genes = Vec::new();
    while let Some(&[kind, lower, upper]) = rows.get(genes.len()) {
        match kind {
            0.0 => genes.push(Gene::real(lower, upper)),
            1.0 => genes.push(Gene::whole(lower as i64, upper as i64)),
            2.0 => genes.push(Gene::categorical(upper as usize + 1)),
            3.0 => genes.extend(Gene::permutation(upper as usize + 1)),
            _ => return Err(format!("there is no kind of gene {kind}")),
        }
    }
    Ok(genes)
}

fn send(numbers: &[f64]) -> io::Result<()> {
    let length = [numbers.len() as f64];
    let bytes: Vec<u8> = length.iter().chain(numbers).flat_map(|it| it.to_le_bytes()).collect();
    io::stdout().write_all(&bytes)?;
    io::stdout().flush()
}

fn receive() -> io::Result<Vec<f64>> {
    let mut input = io::stdin().lock();
    let mut number = || {
        let mut bytes = [0; 8];
        input.read_exact(&mut bytes).map(|()| f64::from_le_bytes(bytes))
    };
    (0..number()? as usize).map(|_| number()).collect()
}
