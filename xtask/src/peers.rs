//! Runs other libraries beside ours, through the scripts in `peers/`.

use std::fs;

use crate::python;
use crate::tools::Tools;
use crate::workspace::{Result, root, run, target};

/// Each script, and the file that lists what it needs.
const SCRIPTS: [(&str, &str); 8] = [
    ("problems", "requirements"),
    ("algorithms", "requirements"),
    ("repair", "requirements"),
    ("quality", "requirements"),
    ("ranking", "requirements"),
    ("hypervolume", "requirements"),
    ("measures", "requirements"),
    ("exact", "requirements-exact"),
];

/// Runs the named scripts, or all of them.
pub fn compare(chosen: &[String]) -> Result {
    let names = SCRIPTS.map(|(name, _)| name);
    if let Some(unknown) = chosen.iter().find(|name| !names.contains(&name.as_str())) {
        return Err(format!("there is no comparison `{unknown}`; there are {}", names.join(", ")));
    }
    run(&mut Tools::prepare()?.cargo("build --release --locked --workspace --examples"))?;
    let folder = root().join("peers");
    let mut failures = Vec::new();
    for (name, requirements) in SCRIPTS {
        if !chosen.is_empty() && !chosen.iter().any(|wanted| wanted == name) {
            continue;
        }
        let path = folder.join(format!("{requirements}.txt"));
        let text =
            fs::read_to_string(&path).map_err(|error| format!("{}: {error}", path.display()))?;
        let packages: Vec<&str> = text
            .lines()
            .map(str::trim)
            .filter(|line| !line.is_empty() && !line.starts_with('#'))
            .collect();
        let installed = python::install(&format!("peers-{requirements}"), &packages)?;
        let mut script = python::python();
        script.arg(folder.join(format!("{name}.py"))).current_dir(target());
        failures.extend(
            run(script
                .env("PYTHONPATH", installed)
                .env("MOEA_EXAMPLES", target().join("release/examples")))
            .err(),
        );
    }
    if failures.is_empty() { Ok(()) } else { Err(failures.join("\n")) }
}
