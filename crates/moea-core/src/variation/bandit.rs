//! Adaptive operator selection by probability matching (Goldberg, 1990).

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
#[derive(Serialize, Deserialize)]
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
        Bandit {
            arms: choices
                .iter()
                .map(|&choice| Arm { choice, chance, uses: 0.0, earnings: 0.0 })
                .collect(),
        }
    }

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
            arm.uses *= SETTINGS.memory;
            arm.earnings *= SETTINGS.memory;
        }
        for (choice, reward) in rewards {
            if let Some(arm) = self.arms.iter_mut().find(|arm| arm.choice == choice) {
                arm.uses += 1.0;
                arm.earnings += reward;
            }
        }
        // The square favours the best choice more than plain matching would.
        let merit = |arm: &Arm<Choice>| (arm.earnings / (arm.uses + 1.0)).powi(2);
        let (total, even) =
            (self.arms.iter().map(merit).sum::<f64>(), 1.0 / self.arms.len() as f64);
        for arm in &mut self.arms {
            let earned = if total > 0.0 { merit(arm) / total } else { even };
            arm.chance = SETTINGS.exploration * even + (1.0 - SETTINGS.exploration) * earned;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::seeded_rng;
    use crate::testing::assert_shares;

    #[test]
    fn draws_follow_what_pays_now_and_forget_no_choice() {
        let (mut bandit, mut rng) = (Bandit::new(&[0, 1]), seeded_rng(1));
        bandit.learn([(0, 0.0), (1, 0.0)].into_iter());
        assert_shares(&[0.5, 0.5], || bandit.draw(&mut rng));
        for (rewards, shares) in [([2.0, 1.0], [0.74, 0.26]), ([0.0, 1.0], [0.1, 0.9])] {
            (0..100).for_each(|_| bandit.learn((0..2).zip(rewards)));
            assert_shares(&shares, || bandit.draw(&mut rng));
        }
    }
}
