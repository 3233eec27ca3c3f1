//! An experiment as a Slurm job array, with a shard for each task.

use std::io::{self, BufRead, BufReader, Read};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus, Stdio};

use crate::{Bench, Error, Experiment, Sizes, files};

/// How to submit an experiment to Slurm. The nodes must see the same files as this machine.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct JobArray {
    /// The `moea` executable that the tasks run.
    pub program: PathBuf,
    /// The most tasks; there are never more than runs.
    pub tasks: NonZeroUsize,
    /// Options for `sbatch`, such as `--partition=short`.
    pub options: Vec<String>,
}

impl JobArray {
    /// An array with no options.
    pub fn new(program: PathBuf, tasks: NonZeroUsize) -> Self {
        JobArray { program, tasks, options: Vec::new() }
    }

    /// Whether `sbatch` will return only when the array has ended.
    pub fn waits(&self) -> bool {
        // Short options that take no value can be joined, as in `-QW`.
        let asks = |option: &String| {
            let letters = option.strip_prefix('-').unwrap_or_default().chars();
            option == "--wait"
                || letters
                    .take_while(|letter| "HOQsvW".contains(*letter))
                    .any(|letter| letter == 'W')
        };
        let by_variable = std::env::var("SBATCH_WAIT").is_ok_and(|value| {
            value.is_empty()
                || value.eq_ignore_ascii_case("yes")
                || value.parse().is_ok_and(|number: i64| number != 0)
        });
        by_variable || self.options.iter().any(asks)
    }

    /// Writes the script in `slurm` within the bench's folder, where the logs go too, and submits
    /// it. Returns what `sbatch` printed.
    ///
    /// An array that is larger than the cluster allows is an error. A task that fails is none:
    /// [`Bench::collect`] finds its runs missing.
    pub fn submit(&self, bench: &Bench, experiment: &Experiment) -> Result<String, Error> {
        let mut said = Vec::new();
        self.submit_with(bench, experiment, |line| said.push(line.to_owned()))?;
        Ok(said.join("\n"))
    }

    /// As [`JobArray::submit`], but hands over each line as it comes, so that the job's id is known during a wait.
    pub fn submit_with(
        &self,
        bench: &Bench,
        experiment: &Experiment,
        mut say: impl FnMut(&str),
    ) -> Result<(), Error> {
        let tasks = self.tasks.get().min(experiment.jobs().count());
        self.check_size(tasks)?;
        let folder = absolute(&bench.folder().join("slurm"))?;
        let script = folder.join("job.sh");
        let quote = |path: &Path| quoted(&absolute(path)?);
        let text = format!(
            "#!/bin/sh\n#SBATCH --job-name=moea\n#SBATCH --array=1-{tasks}\n\
             exec {} bench {} --out {}{} \\\n  \
             --shard \"$SLURM_ARRAY_TASK_ID/{tasks}\" --threads \"${{SLURM_CPUS_PER_TASK:-1}}\"\n",
            quote(&self.program)?,
            quote(&experiment.path)?,
            quote(bench.folder())?,
            if experiment.sizes == Sizes::Full { " --full" } else { "" },
        );
        files::write(&script, &text)?;
        let mut sbatch = Command::new("sbatch");
        sbatch.arg("--chdir").arg(&folder).args(&self.options).arg(&script);
        let mut is_named = false;
        let (status, remarks) = run(&mut sbatch, |line| {
            is_named = true;
            say(line);
        })
        .map_err(|error| Error::at("sbatch", format!("cannot run it: {error}")))?;
        // With `--wait`, a task that fails fails `sbatch` too. A refusal differs in that it names no job, in any
        // wording, and gives a cause; with `--quiet`, a job that was taken gets neither.
        let was_taken = status.success() || is_named || self.waits() && remarks.is_empty();
        if !was_taken {
            return Err(Error::at("sbatch", format!("{remarks} ({status})")));
        }
        remarks.lines().for_each(&mut say);
        if !status.success() {
            say(&format!(
                "Not every task ended well ({status}). The logs are in {}.",
                folder.display()
            ));
        }
        Ok(())
    }

    /// Where the cluster's limit cannot be learnt, the check is left to `sbatch`.
    fn check_size(&self, tasks: usize) -> Result<(), Error> {
        if self
            .options
            .iter()
            .any(|option| option.starts_with("-M") || option.starts_with("--clusters"))
        {
            return Ok(());
        }
        let answer =
            Command::new("scontrol").args(["show", "config"]).stdin(Stdio::null()).output();
        let configuration = answer.map(|answer| answer.stdout).unwrap_or_default();
        let size = String::from_utf8_lossy(&configuration).lines().find_map(|line| {
            line.strip_prefix("MaxArraySize")?.split_once('=')?.1.trim().parse::<usize>().ok()
        });
        // Every index must be under the size, and ours count from 1.
        let cause = match size {
            Some(size @ (0 | 1)) => {
                format!("the cluster's MaxArraySize is {size}, so it takes no job array")
            }
            Some(size) if tasks >= size => format!(
                "the cluster's MaxArraySize is {size}, so --tasks can be at most {}, not {}",
                size - 1,
                self.tasks
            ),
            _ => return Ok(()),
        };
        Err(Error::at("Slurm", cause))
    }
}

/// Runs a command, hands over each line of its output at once, and returns its status and its standard error.
fn run(command: &mut Command, mut say: impl FnMut(&str)) -> io::Result<(ExitStatus, String)> {
    let mut child =
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
    let (output, mut errors) =
        child.stdout.take().zip(child.stderr.take()).expect("both are piped");
    let mut remarks = Vec::new();
    std::thread::scope(|scope| {
        // Read meanwhile, or a full pipe would stop the command.
        scope.spawn(|| errors.read_to_end(&mut remarks));
        for line in BufReader::new(output).split(b'\n').map_while(Result::ok) {
            if !line.trim_ascii().is_empty() {
                say(&String::from_utf8_lossy(line.trim_ascii()));
            }
        }
    });
    Ok((child.wait()?, String::from_utf8_lossy(remarks.trim_ascii()).into_owned()))
}

fn absolute(path: &Path) -> Result<PathBuf, Error> {
    std::path::absolute(path).map_err(|error| Error::at(path.display(), error))
}

/// A path as one word of a shell script, whatever it holds.
fn quoted(path: &Path) -> Result<String, Error> {
    let text = path.to_str().ok_or_else(|| Error::at(path.display(), "the path is not UTF-8"))?;
    Ok(format!("'{}'", text.replace('\'', r"'\''")))
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn a_path_stays_one_word_in_the_shell() {
        let path = "it's a \"$HOME\" `id` \\ ;\n*";
        let script = format!("printf %s {}", quoted(Path::new(path)).unwrap());
        assert_eq!(
            Command::new("sh").args(["-c", &script]).output().unwrap().stdout,
            path.as_bytes()
        );
    }
}
