//! Adaptive operator selection by probability matching (Thierens, 2005).

use rand::RngExt;
use serde::{Deserialize, Serialize};

use crate::Rng;

crate::constants! {
    const SETTINGS: Settings {
        /// The share of the draws that is spread evenly, so that no choice is forgotten.
        exploration: f64 = 0.2,
        /// What is left of the evidence after a generation.
        memory: f64 = 0.9,
    }
}

/// Draws one of several choices, the more often the more it has earned of late.
#[derive(Default, Serialize, Deserialize)]
pub(super) struct Bandit<Choice> {
    arms: Vec<Arm<Choice>>,
}

#[derive(Serialize, Deserialize)]
struct Arm<Choice> {
    choice: Choice,
    chance: f64,
    uses: f64,
    earnings: f64,
}

impl<Choice: Copy + PartialEq> Bandit<Choice> {
    /// There must be at least one choice.
    pub fn new(choices: &[Choice]) -> Self {
        let chance = 1.0 / choices.len() as f64;
        Bandit { arms: choices.iter().map(|&choice| Arm { choice, chance, uses: 0.0, earnings: 0.0 }).collect() }
    }

    pub fn chances(&self) -> Vec<f64> { self.arms.iter().map(|arm| arm.chance).collect() }

    pub fn draw(&self, rng: &mut Rng) -> Choice {
        let mut mark: f64 = rng.random();
        let drawn = self.arms.iter().find(|arm| {
            mark -= arm.chance;
            mark < 0.0
        });
        drawn.unwrap_or(&self.arms[0]).choice
    }

    /// Takes in what each use of a choice earned in a generation.
    pub fn learn(&mut self, rewards: impl Iterator<Item = (Choice, f64)>) {
        for arm in &mut self.arms {
            arm.uses *= crate::knob("MEM", SETTINGS.memory);
            arm.earnings *= crate::knob("MEM", SETTINGS.memory);
        }
        for (choice, reward) in rewards {
            if let Some(arm) = self.arms.iter_mut().find(|arm| arm.choice == choice) {
                arm.uses += 1.0;
                arm.earnings += reward;
            }
        }
        let power = crate::knob("POW", 2.0);
        let merit = |arm: &Arm<Choice>| (arm.earnings / (arm.uses + 1.0)).powf(power);
        let (total, even) = (self.arms.iter().map(merit).sum::<f64>(), 1.0 / self.arms.len() as f64);
        let exploration = crate::knob("EXPL", SETTINGS.exploration);
        for arm in &mut self.arms {
            let earned = if total > 0.0 { merit(arm) / total } else { even };
            arm.chance = exploration * even + (1.0 - exploration) * earned;
        }
    }
}
