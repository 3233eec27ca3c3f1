//! The quick slice of the soak test, and tests of the soak test itself.

mod checker;
mod oracle;

use moea_soak::families::FAMILIES;
use moea_soak::trial::Bench;

#[test]
fn the_first_seeds_of_each_family_show_no_fault() {
    let bench = Bench { binary: moea_tests::binary().into(), timed: false };
    let mut faults = Vec::new();
    for family in FAMILIES {
        for seed in 1..=family.slice {
            let findings = bench.trial(family, seed).into_iter().map(|evidence| evidence.finding);
            faults.extend(findings.filter(|finding| finding.kind.is_fault()).map(|finding| {
                format!("cargo xtask soak --family {} --seed {seed}\n    {finding}", family.name)
            }));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
