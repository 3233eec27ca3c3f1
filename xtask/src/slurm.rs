//! The tests that submit jobs, against a private Slurm of one node on loopback.

use std::fs::{self, File};
use std::io::{self, Read};
use std::net::{IpAddr, TcpListener, ToSocketAddrs};
use std::os::unix::fs::OpenOptionsExt;
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use crate::system;
use crate::tools::Tools;
use crate::workspace::{Result, output, run};

/// Runs a daemon until standard input closes, which it does however the xtask ends.
const KEEPER: &str = r#""$@" </dev/null & trap '' INT TERM HUP; read -r _; kill $!; wait"#;

pub fn test() -> Result {
    system::require(
        &["slurmctld", "slurmd", "sbatch", "munged"],
        &["slurmctld", "slurmd", "slurm-client", "munge"],
    )?;
    let mut tests = system::ignored_tests(&Tools::prepare()?, "slurm")?;
    let folder = std::env::temp_dir().join(format!("moea-slurm-{}", std::process::id()));
    fs::create_dir(&folder).map_err(|error| format!("{}: {error}", folder.display()))?;
    let mut cluster = Cluster { folder, daemons: Vec::new() };
    cluster.start().map_err(|error| format!("cannot start Slurm: {error}\n{}", cluster.log()))?;
    run(tests.env("SLURM_CONF", cluster.file("slurm.conf")))
        .map_err(|cause| format!("{cause}\n{}", cluster.log()))
}

/// The daemons are stopped, and their folder removed, when this is dropped.
struct Cluster {
    folder: PathBuf,
    daemons: Vec<Child>,
}

impl Cluster {
    fn start(&mut self) -> io::Result<()> {
        let mut key =
            File::options().write(true).create_new(true).mode(0o600).open(self.file("key"))?;
        io::copy(&mut File::open("/dev/urandom")?.take(128), &mut key)?;
        fs::write(self.file("slurm.conf"), self.configuration()?)?;

        let path = |option, name| format!("--{option}={}", self.file(name).display());
        let files = [
            ("socket", "munge"),
            ("key-file", "key"),
            ("pid-file", "munge.pid"),
            ("seed-file", "seed"),
        ];
        let files = files.map(|(option, name)| path(option, name));
        self.spawn("munged", &[&["--foreground".into(), "--force".into()], &files[..]].concat())?;
        wait_until("munged has no socket", || self.file("munge").exists())?;
        self.spawn("slurmctld", &["-D".into()])?;
        self.spawn("slurmd", &["-D".into(), "-Nnode".into()])?;
        let state = || output(self.client("sinfo").args(["--noheader", "--format=%T"]));
        wait_until("the node is not idle", || state().is_some_and(|state| state == "idle"))
    }

    fn configuration(&self) -> io::Result<String> {
        let ask = |program, option| {
            let answer = output(Command::new(program).arg(option));
            answer.ok_or_else(|| io::Error::other(format!("`{program} {option}` failed")))
        };
        let (user, host) = (ask("id", "-un")?, ask("hostname", "-s")?);
        let address = loopback_address(&host)?;
        // Both are held at once, so that the two free ports differ.
        let (first, second) = (TcpListener::bind((address, 0))?, TcpListener::bind((address, 0))?);
        let (controller_port, node_port) =
            (first.local_addr()?.port(), second.local_addr()?.port());
        let folder = self.folder.display();
        Ok(format!(
            "ClusterName=moea-tests
SlurmctldHost={host}({address})
SlurmctldPort={controller_port}
SlurmdPort={node_port}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthInfo=socket={folder}/munge
SlurmUser={user}
SlurmdUser={user}
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MaxArraySize=4
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
NodeName=node NodeHostname={host} NodeAddr={address} CPUs=2
PartitionName=tests Nodes=node Default=YES State=UP
"
        ))
    }

    fn spawn(&mut self, daemon: &str, arguments: &[String]) -> io::Result<()> {
        let log = File::options().append(true).create(true).open(self.file("log"))?;
        let mut keeper = self.client("sh");
        keeper.args(["-c", KEEPER, "sh"]).arg(system::find(daemon).unwrap_or(daemon.into()));
        keeper.args(arguments).stdin(Stdio::piped()).stdout(log.try_clone()?).stderr(log);
        self.daemons.push(keeper.spawn()?);
        Ok(())
    }

    /// A command that can reach this cluster and no other.
    fn client(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.env("SLURM_CONF", self.file("slurm.conf"));
        command
    }

    fn file(&self, name: &str) -> PathBuf {
        self.folder.join(name)
    }

    fn log(&self) -> String {
        format!("The daemons said:\n{}", fs::read_to_string(self.file("log")).unwrap_or_default())
    }
}

impl Drop for Cluster {
    fn drop(&mut self) {
        // A job outlives the daemon that started it. With no file, `scancel` would look for a cluster.
        if self.file("slurm.conf").exists() {
            output(self.client("scancel").arg("--partition=tests"));
        }
        while let Some(mut keeper) = self.daemons.pop() {
            // This closes the keeper's standard input first.
            let _ = keeper.wait();
        }
        let _ = fs::remove_dir_all(&self.folder);
    }
}

/// Slurm listens on the address of the machine's name, and has no setting for another.
fn loopback_address(host: &str) -> io::Result<IpAddr> {
    let address = (host, 0).to_socket_addrs()?.map(|found| found.ip()).find(IpAddr::is_ipv4);
    address.filter(IpAddr::is_loopback).ok_or_else(|| {
        io::Error::other(format!(
            "the name `{host}` is not that of a loopback address, so others could reach the \
             daemons; add `127.0.0.1 {host}` at the top of /etc/hosts"
        ))
    })
}

fn wait_until(failure: &str, is_ready: impl Fn() -> bool) -> io::Result<()> {
    let deadline = std::time::Instant::now() + Duration::from_secs(90);
    while !is_ready() {
        if std::time::Instant::now() > deadline {
            return Err(io::Error::other(failure));
        }
        std::thread::sleep(Duration::from_millis(250));
    }
    Ok(())
}
