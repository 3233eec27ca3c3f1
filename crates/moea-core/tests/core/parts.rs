//! Variation and survival as parts.

use moea_core::parts::{
    AdaptiveVariation, CrowdingSurvival, DirectionSurvival, GeneticVariation, HypervolumeSurvival,
    Parts, Round, Standing, StrengthSurvival, Survival, Variation,
};
use moea_core::problems::{Dtlz, Zdt};
use moea_core::{Algorithm, Error, Failure, Optimizer, Parameters, Runner, Stop};

use crate::ask_tell::optimizer;
use crate::{Designed, defaults};

fn runner(algorithm: Algorithm) -> Runner<'static> {
    Runner::new(Parameters::new(algorithm)).evaluations(1500)
}

#[test]
fn the_public_parts_make_up_the_algorithms() {
    let of = Parameters::new;
    let genetic = |algorithm| Parts::default().variation(GeneticVariation::new(&of(algorithm)));
    for (algorithm, parts) in [
        (
            Algorithm::Nrga,
            genetic(Algorithm::Nrga).survival(CrowdingSurvival::new(&of(Algorithm::Nrga))),
        ),
        (Algorithm::Spea2, Parts::default().survival(StrengthSurvival::default())),
        (Algorithm::Nsga3, genetic(Algorithm::Nsga3).survival(DirectionSurvival::default())),
        (Algorithm::SmsEmoa, genetic(Algorithm::SmsEmoa).survival(HypervolumeSurvival::default())),
    ] {
        let made = runner(Algorithm::Nsga2).parts(parts).run(&Dtlz::Dtlz2(3));
        assert_eq!(made, runner(algorithm).run(&Dtlz::Dtlz2(3)), "{algorithm}");
    }
    let adaptive = Parts::default().variation(AdaptiveVariation::default());
    assert_eq!(
        runner(Algorithm::Auto).parts(adaptive).run(&Zdt::Zdt1),
        runner(Algorithm::Auto).run(&Zdt::Zdt1)
    );
    for algorithm in [Algorithm::De, Algorithm::Mopso, Algorithm::Moead, Algorithm::Random] {
        let refusal = runner(algorithm).parts(genetic(algorithm)).run(&Zdt::Zdt1);
        assert!(matches!(refusal, Err(Error::Mismatch(_))));
    }
}

/// Every third child is a count, which is out of bounds and no permutation. The others are left to a part that is
/// never prepared.
#[derive(Default)]
struct Counting(u8, AdaptiveVariation);

impl Variation for Counting {
    fn vary(&mut self, round: &mut Round, child: &mut [f64]) {
        self.0 = self.0.wrapping_add(1);
        if self.0.is_multiple_of(3) {
            child[1..].fill(self.0.into())
        } else {
            self.1.vary(round, child)
        }
    }

    fn learn(&mut self, round: &mut Round, standings: &[Standing]) {
        self.1.learn(round, standings);
    }

    fn save(&self) -> Vec<u8> {
        [vec![self.0], self.1.save()].concat()
    }

    fn restore(&mut self, saved: &[u8]) -> Result<(), Failure> {
        self.0 = saved[0];
        self.1.restore(&saved[1..])
    }
}

#[test]
fn a_variation_of_ones_own_is_mended_saved_and_resumed() {
    let parts = || Parts::default().variation(Counting::default());
    let mut optimizer = optimizer(runner(Algorithm::Auto).parts(parts()), &Designed(1.0));
    while optimizer.step(&Designed(1.0)).unwrap() {
        optimizer = Optimizer::restore_with(&optimizer.save(), parts()).unwrap();
    }
    assert_eq!(Ok(optimizer.outcome()), runner(Algorithm::Auto).parts(parts()).run(&Designed(1.0)));
    assert!(
        Optimizer::restore(&optimizer.save())
            .unwrap_err()
            .to_string()
            .contains("a variation of its own")
    );
}

/// Gives the first members their standings by the first objective, and leaves the others out.
struct FirstObjective(usize);

impl Survival for FirstObjective {
    fn rank(&mut self, round: &mut Round, size: usize) -> Result<Vec<Standing>, Stop> {
        assert!(round.parents <= size);
        let standing = |member| Standing { rank: 0, room: -round.members.objectives_of(member)[0] };
        Ok((0..round.members.len().min(self.0)).map(standing).collect())
    }
}

#[test]
fn a_survival_of_ones_own_decides_however_few_it_ranks() {
    let furthest = |ranked| {
        let parts = Parts::default().survival(FirstObjective(ranked));
        let outcome = runner(Algorithm::Nsga2).parts(parts).run(&Zdt::Zdt1).unwrap();
        outcome.solutions.last().unwrap().objectives[0]
    };
    assert!(furthest(usize::MAX) < 0.01 && furthest(1) > 0.01 && furthest(0) > 0.5);
}

#[test]
fn survival_by_distance_is_warned_of_above_four_objectives() {
    for parameters in defaults() {
        let warnings = |objectives| {
            Runner::new(parameters.clone())
                .evaluations(1)
                .run(&Dtlz::Dtlz2(objectives))
                .unwrap()
                .warnings
        };
        let is_crowding = Algorithm::ALL[..5].contains(&parameters.algorithm());
        assert_eq!((warnings(4).len(), warnings(5).len()), (0, usize::from(is_crowding)));
    }
}
