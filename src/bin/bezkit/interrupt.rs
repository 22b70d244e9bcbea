//! Putting off the signals that end the command, for as long as a temporary file exists.

use std::sync::{PoisonError, RwLock, RwLockReadGuard};

/// Whoever puts signals off holds this lock for reading. A signal takes effect once its thread can lock it for writing.
static DELAYS: RwLock<()> = RwLock::new(());

/// No signal ends the command until the result is dropped. If one has come already, this waits for it to do so.
pub fn delay() -> RwLockReadGuard<'static, ()> {
    DELAYS.read().unwrap_or_else(PoisonError::into_inner)
}

/// Starts the one thread that receives signals. Call it before any other thread starts, since a new thread inherits the
/// set of blocked signals.
///
/// Each signal is raised again rather than handled. So the shell sees the true cause of the end, and a signal that the
/// caller ignores, as `nohup` does, is still ignored.
#[cfg(unix)]
pub fn watch() {
    use nix::sys::signal::Signal::{SIGALRM, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGXCPU, SIGXFSZ};
    use nix::sys::signal::{SigSet, raise};

    let signals = SigSet::from_iter([SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU]);
    let pass_on = move || -> nix::Result<()> {
        loop {
            let signal = signals.wait()?;
            let _alone = DELAYS.write();
            raise(signal)?;
            SigSet::from(signal).thread_unblock()?;
            SigSet::from(signal).thread_block()?;
        }
    };
    // With SIGXFSZ blocked, a file that passes the system's limit on size is an error like a full disk.
    if (signals | SIGXFSZ).thread_block().is_ok() && std::thread::Builder::new().spawn(pass_on).is_err() {
        // Without the thread nothing could interrupt the command, which is worse than a stray file.
        let _ = signals.thread_unblock();
    }
}

/// Has Ctrl-C and Ctrl-Break end the command with the status that Windows itself would give.
#[cfg(windows)]
pub fn watch() {
    const STATUS_CONTROL_C_EXIT: u32 = 0xC000_013A;
    // Without a handler the keys still end the command, only without the delay.
    let _ = ctrlc::set_handler(|| {
        let _alone = DELAYS.write();
        std::process::exit(STATUS_CONTROL_C_EXIT.cast_signed())
    });
}

#[cfg(not(any(unix, windows)))]
pub fn watch() {}
