//! Ctrl-C, and the signals that stand for it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// A flag that the first Ctrl-C sets, so that the work so far can be written. A second one quits.
pub fn stop_flag() -> Arc<AtomicBool> {
    let stop = Arc::new(AtomicBool::new(false));
    let flag = stop.clone();
    let handler = move || {
        if flag.swap(true, Ordering::Relaxed) {
            std::process::exit(130);
        }
    };
    // Without a handler, Ctrl-C still ends the program, and files are only ever replaced whole.
    if ctrlc::set_handler(handler).is_ok() {
        #[cfg(unix)]
        share_handler();
    }
    stop
}

/// Gives SIGINT's handler to SIGTERM, and to SIGHUP unless that is ignored, as it is under `nohup`.
/// ctrlc's own `termination` feature would take over an ignored signal too.
#[cfg(unix)]
fn share_handler() {
    use std::ptr::{null, null_mut};

    // SAFETY: all zeros are a valid `sigaction`, each pointer is null or to a local, and the action that is
    // installed is one that the system gave back.
    unsafe {
        let [mut interrupt, mut hang_up]: [libc::sigaction; 2] = std::mem::zeroed();
        libc::sigaction(libc::SIGINT, null(), &mut interrupt);
        libc::sigaction(libc::SIGHUP, null(), &mut hang_up);
        libc::sigaction(libc::SIGTERM, &interrupt, null_mut());
        if hang_up.sa_sigaction != libc::SIG_IGN {
            libc::sigaction(libc::SIGHUP, &interrupt, null_mut());
        }
    }
}
