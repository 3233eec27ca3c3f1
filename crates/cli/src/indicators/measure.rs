//! The measures that are one number for a set.

use clap::ValueEnum;

/// In the order of the output. Those up to `StepEvenness` are taken by default.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, ValueEnum)]
#[value(rename_all = "snake_case")]
pub enum Measure {
    Points,
    Solutions,
    Hypervolume,
    LeftOut,
    HypervolumeShare,
    Gd,
    Igd,
    IgdPlus,
    AdditiveEpsilon,
    Coverage,
    Spacing,
    Diversity,
    Mid,
    MidFromIdeal,
    Rpd,
    MeanCostError,
    ErrorFreeShare,
    StepEvenness,
    MultiplicativeEpsilon,
    R2,
    ApproximateHypervolume,
    ApproximateHypervolumeError,
    ApproximateHypervolumeShare,
}

impl Measure {
    /// The measures to take, each once. An estimate never goes by the name of an exact figure.
    pub fn chosen(named: &[Measure], approximate: bool) -> Vec<Measure> {
        let all = Measure::value_variants();
        let usual = &all[..all.partition_point(|&measure| measure <= Measure::StepEvenness)];
        let mut chosen = Vec::new();
        for measure in if named.is_empty() { usual } else { named } {
            let taken: &[Measure] = match measure {
                Measure::Hypervolume if approximate => {
                    &[Measure::ApproximateHypervolume, Measure::ApproximateHypervolumeError]
                }
                Measure::HypervolumeShare if approximate => &[Measure::ApproximateHypervolumeShare],
                other => std::slice::from_ref(other),
            };
            for &measure in taken {
                if !chosen.contains(&measure) {
                    chosen.push(measure);
                }
            }
        }
        chosen
    }

    pub fn name(self) -> String {
        self.to_possible_value().map(|value| value.get_name().into()).unwrap_or_default()
    }

    pub fn is_count(self) -> bool {
        matches!(self, Measure::Points | Measure::Solutions | Measure::LeftOut)
    }

    pub fn is_exact_volume(self) -> bool {
        matches!(self, Measure::Hypervolume | Measure::HypervolumeShare)
    }

    pub fn is_approximate(self) -> bool {
        self >= Measure::ApproximateHypervolume
    }
}
