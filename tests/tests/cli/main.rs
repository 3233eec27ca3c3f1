//! End-to-end tests of the `moea` command.

mod bench;
mod browser;
mod choose;
mod experiment_files;
mod exports;
mod indicators;
mod indicators_columns;
mod indicators_measures;
mod limits;
mod manual;
mod overwriting;
mod proofs;
mod readers;
mod regression;
mod report;
mod samples;
#[cfg(target_os = "linux")]
mod signals;
#[cfg(unix)]
mod slurm;
mod solve;
mod tune;
mod usage;
