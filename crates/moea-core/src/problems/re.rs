//! The RE problems. The formulas are the suite's, also where it departs from the designs' first publications.

use std::f64::consts::SQRT_2;

use crate::{Gene, Problem, Sense, violation};

/// Engineering problems from the suite of Tanabe and Ishibuchi (2020). The first digit is the number of objectives.
///
/// Every point is feasible: where a design has constraints, the suite makes their total violation the last objective.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Re {
    /// A four-bar truss's volume and displacement; 4 genes.
    Re21,
    /// A hatch cover's weight and violation; 2 genes.
    Re24,
    /// A two-bar truss's volume, stress and violation; 3 genes.
    Re31,
    /// A disc brake's mass, stopping time and violation; 4 genes.
    Re33,
    /// A vehicle's mass, and its acceleration and toe board intrusion in a crash; 5 genes.
    Re34,
    /// A rocket injector's face temperature, combustion length and tip temperature; 4 genes.
    Re37,
    /// A car's weight, and the pubic force, pillar velocity and violation in a side impact; 7 genes.
    Re41,
    /// A storm drainage system's three costs, two expected flood losses and violation; 3 genes.
    Re61,
}

impl Problem for Re {
    fn genes(&self) -> Vec<Gene> {
        let bounds: &[(f64, f64)] = match self {
            Re::Re21 => &[(1.0, 3.0), (SQRT_2, 3.0), (SQRT_2, 3.0), (1.0, 3.0)],
            Re::Re24 => &[(0.5, 4.0), (0.5, 50.0)],
            Re::Re31 => &[(1e-5, 100.0), (1e-5, 100.0), (1.0, 3.0)],
            Re::Re33 => &[(55.0, 80.0), (75.0, 110.0), (1000.0, 3000.0), (11.0, 20.0)],
            Re::Re34 => &[(1.0, 3.0); 5],
            Re::Re37 => &[(0.0, 1.0); 4],
            Re::Re41 => &[
                (0.5, 1.5),
                (0.45, 1.35),
                (0.5, 1.5),
                (0.5, 1.5),
                (0.875, 2.625),
                (0.4, 1.2),
                (0.4, 1.2),
            ],
            Re::Re61 => &[(0.01, 0.45), (0.01, 0.1), (0.01, 0.1)],
        };
        bounds.iter().map(|&(lower, upper)| Gene::real(lower, upper)).collect()
    }

    fn senses(&self) -> Vec<Sense> {
        let count = match self {
            Re::Re21 | Re::Re24 => 2,
            Re::Re31 | Re::Re33 | Re::Re34 | Re::Re37 => 3,
            Re::Re41 => 4,
            Re::Re61 => 6,
        };
        vec![Sense::Min; count]
    }

    fn evaluate(&self, genes: &[f64], objectives: &mut [f64]) -> f64 {
        match self {
            Re::Re21 => apply(four_bar_truss, genes, objectives),
            Re::Re24 => apply(hatch_cover, genes, objectives),
            Re::Re31 => apply(two_bar_truss, genes, objectives),
            Re::Re33 => apply(disc_brake, genes, objectives),
            Re::Re34 => apply(crashworthiness, genes, objectives),
            Re::Re37 => apply(rocket_injector, genes, objectives),
            Re::Re41 => apply(car_side_impact, genes, objectives),
            Re::Re61 => apply(water_resources, genes, objectives),
        }
        0.0
    }
}

fn apply<const GENES: usize, const OBJECTIVES: usize>(
    design: fn([f64; GENES]) -> [f64; OBJECTIVES],
    genes: &[f64],
    objectives: &mut [f64],
) {
    objectives.copy_from_slice(&design(std::array::from_fn(|gene| genes[gene])));
}

/// The genes are the bars' cross sections.
fn four_bar_truss([a, b, c, d]: [f64; 4]) -> [f64; 2] {
    [
        200.0 * (2.0 * a + SQRT_2 * b + c.sqrt() + d),
        0.02 * (1.0 / a + SQRT_2 / b - SQRT_2 / c + 1.0 / d),
    ]
}

fn hatch_cover([flange, height]: [f64; 2]) -> [f64; 2] {
    const ELASTICITY: f64 = 700_000.0;
    let (bending, shear) = (4500.0 / (flange * height), 1800.0 / height);
    let deflection = 562_000.0 / (ELASTICITY * flange * height * height);
    let buckling = ELASTICITY * flange * flange / 100.0;
    let loads = [bending / 700.0, shear / 450.0, deflection / 1.5, bending / buckling];
    [flange + 120.0 * height, violation(loads.map(|load| load - 1.0))]
}

fn two_bar_truss([long_section, short_section, height]: [f64; 3]) -> [f64; 3] {
    let (long, short) = (height.hypot(4.0), height.hypot(1.0));
    let volume = long_section * long + short_section * short;
    let long_stress = 20.0 * long / (height * long_section);
    let short_stress = 80.0 * short / (height * short_section);
    [volume, long_stress, violation([volume - 0.1, long_stress - 1e5, short_stress - 1e5])]
}

/// Equal radii give values that are not numbers, so a run never returns them.
#[expect(clippy::approx_constant, reason = "the suite's π is 3.14")]
fn disc_brake([inner, outer, force, surfaces]: [f64; 4]) -> [f64; 3] {
    let (squares, cubes) = (outer.powi(2) - inner.powi(2), outer.powi(3) - inner.powi(3));
    let excesses = [
        20.0 - (outer - inner),
        force / (3.14 * squares) - 0.4,
        2.22e-3 * force * cubes / (squares * squares) - 1.0,
        900.0 - 2.66e-2 * force * surfaces * cubes / squares,
    ];
    let stopping_time = 9.82e6 * squares / (force * surfaces * cubes);
    [4.9e-5 * squares * (surfaces - 1.0), stopping_time, violation(excesses)]
}

/// Response surfaces in the thicknesses of five members of the frame.
fn crashworthiness([a, b, c, d, e]: [f64; 5]) -> [f64; 3] {
    let mass =
        1640.2823 + 2.3573285 * a + 2.3220035 * b + 4.5688768 * c + 7.7213633 * d + 4.4559504 * e;
    let acceleration = 6.5856
        + a * (1.15 - 0.1106 * a - 0.3695 * d + 0.0861 * e)
        + b * (-1.0427 + 0.3628 * d)
        + c * (0.9738 - 0.3437 * c)
        + d * (0.8364 + 0.1764 * d);
    let intrusion = -0.0551
        + a * (0.0181 - 0.0073 * b)
        + b * (0.1024 - 0.0241 * b + 0.024 * c - 0.0118 * d)
        + c * (0.0421 - 0.0204 * d - 0.008 * e)
        + 0.0109 * d * d;
    [mass, acceleration, intrusion]
}

/// Response surfaces in the flow's angle, the hydrogen and oxygen areas, and the tip's thickness.
fn rocket_injector([a, h, o, t]: [f64; 4]) -> [f64; 3] {
    let face_temperature = 0.692
        + a * (0.477 - 0.167 * a)
        + h * (-0.687 - 0.0129 * a + 0.0796 * h)
        + o * (-0.08 - 0.0634 * a - 0.0257 * h + 0.0877 * o)
        + t * (-0.065 - 0.0521 * a + 0.00156 * h + 0.00198 * o + 0.0184 * t);
    let combustion_length = 0.153
        + a * (-0.322 + 0.175 * a)
        + h * (0.396 + 0.0185 * a - 0.0701 * h)
        + o * (0.424 - 0.251 * a + 0.179 * h + 0.015 * o)
        + t * (0.0226 + 0.0134 * a + 0.0296 * h + 0.0752 * o + 0.0192 * t);
    let tip_temperature = 0.37
        + a * (-0.205 + a * (-0.135 + 0.202 * h - 0.281 * o))
        + h * (0.0307 + 0.0141 * a + h * (0.0998 - 0.342 * a - 0.245 * o))
        + o * (0.108 + 0.208 * a - 0.0301 * h - 0.226 * o + 0.281 * h * (o - a))
        + t * (1.019 + 0.353 * a - 0.0497 * o - t * (0.423 + 0.184 * a));
    [face_temperature, combustion_length, tip_temperature]
}

/// Response surfaces in the thicknesses of seven parts of the body.
fn car_side_impact([a, b, c, d, e, f, g]: [f64; 7]) -> [f64; 4] {
    let weight = 1.98 + 4.9 * a + 6.67 * b + 6.98 * c + 4.01 * d + 1.78 * e + 1e-5 * f + 2.73 * g;
    let pubic_force = 4.72 - 0.5 * d - 0.19 * b * c;
    let pillar_velocity = 10.58 - b * (0.674 * a + 0.67275);
    let door_velocity = 16.45 - 0.489 * c * g - 0.843 * e * f;
    let abdomen_load = 1.16 - 0.3717 * b * d - 0.0092928 * c;
    let viscous_criteria = [
        0.261 - a * (0.06486 + 0.0159 * b) - 0.019 * b * g + 0.0144 * c * e + 0.0154464 * f,
        0.214 - 0.0587118 * a
            + b * (0.03099 * f - 0.018 * (b + g))
            + 0.030408 * c
            + e * (0.00817 - 0.00364 * f),
        0.74 + b * (0.227 * b - 0.61) - 0.031296 * c - 0.031872 * g,
    ];
    let rib_deflections = [
        28.98 - 4.2 * a * b + 3.818 * c + 1.27296 * f - 2.68065 * g,
        35.31728 - b * (5.057 * a + 3.795) + 2.95 * c - 3.4431 * g,
        46.36 - 4.4505 * a - 9.9 * b,
    ];
    let total = violation(viscous_criteria.map(|criterion| criterion - 0.32))
        + violation(rib_deflections.map(|deflection| deflection - 32.0))
        + violation([abdomen_load - 1.0, pubic_force - 4.0])
        + violation([pillar_velocity - 9.9, door_velocity - 15.7]);
    [weight, pubic_force, (pillar_velocity + door_velocity) / 2.0, total]
}

fn water_resources([storage, treatment, overflow]: [f64; 3]) -> [f64; 6] {
    let capacity = storage * treatment;
    let excesses = [
        0.00139 / capacity + 4.94 * overflow - 0.08 - 1.0,
        0.000306 / capacity + 1.082 * overflow - 0.0986 - 1.0,
        12.307 / capacity + 49408.24 * overflow + 4051.02 - 50_000.0,
        2.098 / capacity + 8046.33 * overflow - 696.71 - 16_000.0,
        2.138 / capacity + 7883.39 * overflow - 705.04 - 10_000.0,
        // The suite multiplies here, where other statements of the problem divide.
        0.417 * capacity + 1721.26 * overflow - 136.54 - 2000.0,
        0.164 / capacity + 631.13 * overflow - 54.48 - 550.0,
    ];
    [
        106_780.37 * (treatment + overflow) + 61_704.67,
        3000.0 * storage,
        305_700.0 * 2289.0 * treatment / (0.06_f64 * 2289.0).powf(0.65),
        250.0 * 2289.0 * (2.74 - 39.75 * treatment + 9.9 * overflow).exp(),
        25.0 * (1.39 / capacity + 4940.0 * overflow - 80.0),
        violation(excesses),
    ]
}
