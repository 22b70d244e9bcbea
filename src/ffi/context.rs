//! Making a context, and changing its settings.

use std::ffi::{c_char, c_void};

use super::boundary::in_host;
use super::{Out, bezkit_context, bezkit_status, boundary, free, required};
use crate::Context;

/// A progress callback. It is called on the calling thread with the fraction done, from 0 to 1, and returns 0 to go on
/// or anything else to cancel. It must not throw or longjmp, nor free or change an argument of the running call.
pub type bezkit_progress = Option<unsafe extern "C" fn(user_data: *mut c_void, fraction: f64) -> i32>;

/// Makes a context with one thread, a memory limit of 1 GiB and no callback. Free it with bezkit_context_free().
///
/// Errors: only the common ones.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_context_new(result: *mut *mut bezkit_context) -> bezkit_status {
    boundary(None, |_| unsafe { Out::new("result", result)?.give(bezkit_context::default()) })
}

/// Frees a context that is in no call. Handles that were made with it stay valid. Never fails.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_context_free(context: *mut bezkit_context) {
    unsafe { free(context) }
}

/// Why the last call with this context failed, in UTF-8, or "" if it succeeded. The context owns the string, which
/// lasts until its next call. Never fails, and never returns NULL.
#[unsafe(no_mangle)]
pub extern "C" fn bezkit_context_message(context: Option<&bezkit_context>) -> *const c_char {
    match context.map(|context| context.0.try_lock()) {
        None => c"context is NULL".as_ptr(),
        Some(Err(_)) => c"the context is in another call".as_ptr(),
        Some(Ok(state)) if state.message.is_empty() => c"".as_ptr(),
        Some(Ok(state)) => state.message.as_ptr().cast(),
    }
}

/// Sets how many threads a call may use, the caller's included; 0 is one per core. They end before the call returns.
///
/// Errors: BEZKIT_INVALID_INPUT for a NULL context.
#[unsafe(no_mangle)]
pub extern "C" fn bezkit_context_set_threads(context: Option<&bezkit_context>, threads: usize) -> bezkit_status {
    configure(context, |cx| cx.set_threads(threads))
}

/// Sets the largest array that a call may allocate, in bytes. A request that needs more is refused beforehand.
///
/// Errors: BEZKIT_INVALID_INPUT for a NULL context.
#[unsafe(no_mangle)]
pub extern "C" fn bezkit_context_set_memory_limit(context: Option<&bezkit_context>, bytes: usize) -> bezkit_status {
    configure(context, |cx| cx.set_memory_limit(bytes))
}

/// Has long calls report to `callback`, which may cancel them; NULL removes it. `user_data` stays yours.
///
/// Errors: BEZKIT_INVALID_INPUT for a NULL context.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_context_set_progress(
    context: Option<&bezkit_context>,
    callback: bezkit_progress,
    user_data: *mut c_void,
) -> bezkit_status {
    // The pointer is kept as a number, because a context may move to another thread and Rust lets no pointer do so.
    let address = user_data.expose_provenance();
    configure(context, |cx| {
        cx.set_progress(callback.map(|callback| -> Box<dyn Fn(f64) -> bool + Send> {
            let user_data = move || std::ptr::with_exposed_provenance_mut(address);
            Box::new(move |fraction| in_host(|| unsafe { callback(user_data(), fraction) }) == 0)
        }));
    })
}

fn configure(context: Option<&bezkit_context>, change: impl FnOnce(&mut Context)) -> bezkit_status {
    boundary(context, |cx| Ok(required("context", context).map(|_| change(cx))?))
}
