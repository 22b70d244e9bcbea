//! The one way from C into the library. Every call locks its context, sets the floating-point environment and catches
//! panics here.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe, PanicHookInfo};
use std::sync::{Mutex, OnceLock, TryLockError};

use super::float_environment::FloatEnvironment;
use super::status::{BEZKIT_BUSY, BEZKIT_INTERNAL_ERROR, BEZKIT_OK, CallError, CallResult, bezkit_status};
use crate::Context;
use crate::kernel::WORKER_NAME;

/// The settings of calls, the message of the last one, and the operators that they have built. It serves one call at
/// a time, so give each thread its own. No setting changes the bits of a result.
#[derive(Default)]
pub struct bezkit_context(pub(super) Mutex<ContextState>);

#[derive(Default)]
pub(super) struct ContextState {
    pub(super) context: Context,
    /// It is empty after a success, and otherwise ends in NUL.
    pub(super) message: String,
}

thread_local! {
    /// The host's floating-point environment, kept while this thread is inside a C call. It has no destructor, since
    /// one would keep the library from being unloaded.
    static HOST: Cell<Option<FloatEnvironment>> = const { Cell::new(None) };
}

/// Runs the body of a C function in the standard floating-point environment, turns its error or panic into a status
/// and a message, and leaves the host's environment as it was.
pub(super) fn boundary(
    context: Option<&bezkit_context>,
    body: impl FnOnce(&mut Context) -> CallResult,
) -> bezkit_status {
    match context.map(|context| context.0.try_lock()) {
        None => enter(&mut ContextState::default(), body),
        Some(Ok(mut state)) => enter(&mut state, body),
        Some(Err(TryLockError::Poisoned(state))) => enter(&mut state.into_inner(), body),
        Some(Err(TryLockError::WouldBlock)) => BEZKIT_BUSY,
    }
}

/// Calls back into the host, in the host's own floating-point environment.
pub(super) fn in_host<T>(callback: impl FnOnce() -> T) -> T {
    if let Some(host) = HOST.take() {
        host.restore();
    }
    let result = callback();
    HOST.set(Some(FloatEnvironment::enter_standard()));
    result
}

fn enter(state: &mut ContextState, body: impl FnOnce(&mut Context) -> CallResult) -> bezkit_status {
    silence_panics();
    HOST.set(Some(FloatEnvironment::enter_standard()));
    let status = run(state, body);
    if let Some(host) = HOST.take() {
        host.restore();
    }
    status
}

/// It must not be inlined, or the compiler could move arithmetic across the change of environment.
#[inline(never)]
fn run(state: &mut ContextState, body: impl FnOnce(&mut Context) -> CallResult) -> bezkit_status {
    let outcome = panic::catch_unwind(AssertUnwindSafe(|| body(&mut state.context))).unwrap_or_else(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str).or_else(|| panic.downcast_ref().copied());
        let message = format!("a defect in bezkit, please report it: {}", text.unwrap_or("no details"));
        Err(CallError { status: BEZKIT_INTERNAL_ERROR, message })
    });
    state.message.clear();
    let Err(failure) = outcome else { return BEZKIT_OK };
    state.message = failure.message.replace('\0', "\\0") + "\0";
    failure.status
}

/// Keeps the panics of C calls from printing. A Rust host that shares our standard library still gets all others in
/// its own hook. Nothing is allocated for a C host, so nothing leaks when it unloads the library.
fn silence_panics() {
    type Hook = Box<dyn Fn(&PanicHookInfo<'_>) + Send + Sync>;
    static HOSTS_HOOK: OnceLock<Hook> = OnceLock::new();
    // The hook cannot be changed during a panic.
    if HOSTS_HOOK.get().is_some() || std::thread::panicking() {
        return;
    }
    HOSTS_HOOK.get_or_init(|| {
        let previous = panic::take_hook();
        panic::set_hook(Box::new(|info| {
            if HOST.get().is_none() && std::thread::current().name() != Some(WORKER_NAME) {
                HOSTS_HOOK.wait()(info);
            }
        }));
        previous
    });
}

#[cfg(test)]
mod tests {
    use std::process::Command;
    use std::sync::Barrier;

    use super::*;

    /// The hook belongs to the process, so the test starts itself again and reads what that prints.
    #[test]
    fn panics_are_caught_silently_and_the_hosts_hook_stays() {
        if std::env::var_os("BEZKIT_PANIC_HOST").is_none() {
            let mut host = Command::new(std::env::current_exe().unwrap());
            let output =
                host.args(["panics_are_caught", "--nocapture"]).env("BEZKIT_PANIC_HOST", "1").output().unwrap();
            assert_eq!(String::from_utf8_lossy(&output.stderr), "hook: the host's own\n");
            assert!(output.status.success());
            return;
        }
        panic::set_hook(Box::new(|info| eprintln!("hook: {}", info.payload().downcast_ref().unwrap_or(&"other"))));
        let context = bezkit_context::default();
        assert_eq!(boundary(Some(&context), |_| panic!("on the caller")), BEZKIT_INTERNAL_ERROR);
        assert!(context.0.lock().unwrap().message.ends_with("on the caller\0"));
        let both = Barrier::new(2);
        let status = boundary(Some(&context), |cx| {
            cx.set_threads(2);
            cx.map(0..2, |_, _| -> crate::Result<()> { panic!("on both threads: {:?}", both.wait()) })?;
            Ok(())
        });
        assert_eq!(status, BEZKIT_INTERNAL_ERROR);
        assert_eq!(boundary(Some(&context), |cx| Ok(cx.map(0..2, |_, i| Ok(i)).map(drop)?)), BEZKIT_OK);
        assert!(panic::catch_unwind(|| panic!("the host's own")).is_err());
    }
}
