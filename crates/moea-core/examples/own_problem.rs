//! A problem of your own: a tank that holds much and takes little steel.

use std::f64::consts::PI;

use moea_core::{Gene, Parameters, Problem, Runner, Sense, violation};

struct Tank;

impl Problem for Tank {
    fn genes(&self) -> Vec<Gene> {
        vec![Gene::real(0.5, 3.0), Gene::whole(1, 8)] // the radius, and the height in 1 m rings
    }
    fn senses(&self) -> Vec<Sense> {
        vec![Sense::Max, Sense::Min] // volume and steel
    }
    fn evaluate(&self, genes: &[f64], objectives: &mut [f64]) -> f64 {
        let (radius, height) = (genes[0], genes[1]);
        objectives[0] = PI * radius * radius * height;
        objectives[1] = 2.0 * PI * radius * (radius + height);
        violation([height - 2.0 * radius]) // it may be no taller than wide
    }
}

fn main() -> Result<(), moea_core::Error> {
    let outcome = Runner::new(Parameters::default()).evaluations(10_000).keep(10).run(&Tank)?;
    for solution in &outcome.solutions {
        println!("{:.2?} gives {:.1?}", solution.genes, solution.objectives);
    }
    Ok(())
}
