//! Help, completions and bad usage.

use moea_tests::Folder;

#[test]
fn completions_name_the_commands_and_their_flags() {
    for shell in ["bash", "zsh", "fish", "powershell"] {
        let script = Folder::default().run(["completions", shell]).succeeds();
        assert!(script.contains("solve") && script.contains("time-limit"), "{shell}");
    }
}

#[test]
fn a_missing_file_is_named() {
    Folder::default().moea("solve nothing.json").ends(2, "error: nothing.json: ");
}

#[cfg(unix)]
#[test]
fn what_a_user_would_type_has_the_name_of_the_running_program() {
    let folder = Folder::default();
    for (line, status, words) in [
        ("--help", 0, "\n  site-plan template MODEL"),
        ("choose --help", 0, "`site-plan solve --out`"),
        ("generate --help", 0, "\n  site-plan generate bin-packing"),
        ("completions --help", 0, "completions/site-plan"),
        ("completions bash", 0, " site__plan__subcmd__solve)"),
        ("completions fish", 0, "complete -c site-plan"),
        ("template bin-packing", 0, "run: site-plan solve"),
        ("choose bin-packing.xlsx", 2, "`site-plan solve --out result.json`"),
    ] {
        let mut command = folder.command();
        std::os::unix::process::CommandExt::arg0(&mut command, "bin/site-plan");
        let said = moea_tests::Run::of(command.args(line.split(' '))).ends(status, words);
        assert!(!said.replace("moead", "").contains("moea"), "{said}");
    }
}
