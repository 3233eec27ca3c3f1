//! Standard test problems. All their objectives are minimised.
//!
//! Where a problem takes a number of objectives, that may be from 1 to 2²⁰. With any other number it has no
//! objective, which a run reports as [`Error::NoObjective`](crate::Error::NoObjective).

mod constrained;
mod dtlz;
mod mw;
mod re;
mod scalable;
mod uf;
mod wfg;
mod zdt;

pub use constrained::Constrained;
pub use dtlz::Dtlz;
pub use mw::Mw;
pub use re::Re;
pub use uf::Uf;
pub use wfg::Wfg;
pub use zdt::Zdt;

use crate::Problem;
use crate::erased::Erased;

/// Every problem here with its name, such as `zdt1`. Those that take a number of objectives have three.
pub fn all() -> Vec<(&'static str, &'static dyn Problem)> {
    vec![
        ("zdt1", &Zdt::Zdt1),
        ("zdt2", &Zdt::Zdt2),
        ("zdt3", &Zdt::Zdt3),
        ("zdt4", &Zdt::Zdt4),
        ("zdt6", &Zdt::Zdt6),
        ("dtlz1", &Dtlz::Dtlz1(3)),
        ("dtlz2", &Dtlz::Dtlz2(3)),
        ("tnk", &Constrained::Tnk),
        ("osy", &Constrained::Osy),
        ("dtlz3", &Dtlz::Dtlz3(3)),
        ("dtlz4", &Dtlz::Dtlz4(3)),
        ("dtlz5", &Dtlz::Dtlz5(3)),
        ("dtlz6", &Dtlz::Dtlz6(3)),
        ("dtlz7", &Dtlz::Dtlz7(3)),
        ("wfg1", &Wfg::Wfg1(3)),
        ("wfg2", &Wfg::Wfg2(3)),
        ("wfg3", &Wfg::Wfg3(3)),
        ("wfg4", &Wfg::Wfg4(3)),
        ("wfg5", &Wfg::Wfg5(3)),
        ("wfg6", &Wfg::Wfg6(3)),
        ("wfg7", &Wfg::Wfg7(3)),
        ("wfg8", &Wfg::Wfg8(3)),
        ("wfg9", &Wfg::Wfg9(3)),
        ("uf1", &Uf::Uf1),
        ("uf2", &Uf::Uf2),
        ("uf3", &Uf::Uf3),
        ("uf4", &Uf::Uf4),
        ("uf5", &Uf::Uf5),
        ("uf6", &Uf::Uf6),
        ("uf7", &Uf::Uf7),
        ("uf8", &Uf::Uf8),
        ("uf9", &Uf::Uf9),
        ("uf10", &Uf::Uf10),
        ("mw1", &Mw::Mw1),
        ("mw2", &Mw::Mw2),
        ("mw3", &Mw::Mw3),
        ("mw4", &Mw::Mw4(3)),
        ("mw5", &Mw::Mw5),
        ("mw6", &Mw::Mw6),
        ("mw7", &Mw::Mw7),
        ("mw8", &Mw::Mw8(3)),
        ("mw9", &Mw::Mw9),
        ("mw10", &Mw::Mw10),
        ("mw11", &Mw::Mw11),
        ("mw12", &Mw::Mw12),
        ("mw13", &Mw::Mw13),
        ("mw14", &Mw::Mw14(3)),
        ("re21", &Re::Re21),
        ("re24", &Re::Re24),
        ("re31", &Re::Re31),
        ("re33", &Re::Re33),
        ("re34", &Re::Re34),
        ("re37", &Re::Re37),
        ("re41", &Re::Re41),
        ("re61", &Re::Re61),
    ]
}

/// The problem with a name from [`all`]. Where the number of objectives can vary, it may follow a hyphen.
///
/// ```
/// use moea_core::problems::named;
///
/// assert_eq!(named("dtlz2-8").unwrap().senses().len(), 8);
/// assert_eq!(named("dtlz2").unwrap().senses().len(), 3);
/// assert!(named("zdt1-3").is_none());
/// ```
pub fn named(name: &str) -> Option<Box<dyn Problem + Send>> {
    let Some((stem, objectives)) = name.split_once('-') else {
        let (_, problem) = all().into_iter().find(|&(known, _)| known == name)?;
        return Some(Box::new(Erased(problem)));
    };
    let objectives = objectives.parse().ok().filter(|&count| scalable::supported(count) > 0)?;
    Some(match stem {
        "dtlz1" => Box::new(Dtlz::Dtlz1(objectives)),
        "dtlz2" => Box::new(Dtlz::Dtlz2(objectives)),
        "dtlz3" => Box::new(Dtlz::Dtlz3(objectives)),
        "dtlz4" => Box::new(Dtlz::Dtlz4(objectives)),
        "dtlz5" => Box::new(Dtlz::Dtlz5(objectives)),
        "dtlz6" => Box::new(Dtlz::Dtlz6(objectives)),
        "dtlz7" => Box::new(Dtlz::Dtlz7(objectives)),
        "wfg1" => Box::new(Wfg::Wfg1(objectives)),
        "wfg2" => Box::new(Wfg::Wfg2(objectives)),
        "wfg3" => Box::new(Wfg::Wfg3(objectives)),
        "wfg4" => Box::new(Wfg::Wfg4(objectives)),
        "wfg5" => Box::new(Wfg::Wfg5(objectives)),
        "wfg6" => Box::new(Wfg::Wfg6(objectives)),
        "wfg7" => Box::new(Wfg::Wfg7(objectives)),
        "wfg8" => Box::new(Wfg::Wfg8(objectives)),
        "wfg9" => Box::new(Wfg::Wfg9(objectives)),
        "mw4" => Box::new(Mw::Mw4(objectives)),
        "mw8" => Box::new(Mw::Mw8(objectives)),
        "mw14" => Box::new(Mw::Mw14(objectives)),
        _ => return None,
    })
}
