//! Versions of the library and of its binary interface.

use std::ffi::c_char;

use super::{bezkit_context, bezkit_status, boundary};

/// The version of the binary interface, and the number in the soname. It changes only if old programs would break.
pub const BEZKIT_ABI_VERSION: u32 = 1;

/// The release of the loaded library, such as "0.1.0". The string is static. Never fails.
#[unsafe(no_mangle)]
pub extern "C" fn bezkit_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// The BEZKIT_ABI_VERSION of the loaded library. Never fails.
#[unsafe(no_mangle)]
pub extern "C" fn bezkit_abi_version() -> u32 {
    BEZKIT_ABI_VERSION
}

/// Checks that the loaded library fits the header that you compiled with: pass BEZKIT_ABI_VERSION.
///
/// Errors: BEZKIT_UNSUPPORTED, with both versions in the message.
#[unsafe(no_mangle)]
pub extern "C" fn bezkit_abi_check(context: Option<&bezkit_context>, abi_version: u32) -> bezkit_status {
    boundary(context, |_| {
        if abi_version == BEZKIT_ABI_VERSION {
            return Ok(());
        }
        let message = format!(
            "the program was built for bezkit ABI version {abi_version}, but the loaded library {} has ABI version \
             {BEZKIT_ABI_VERSION}; rebuild it with that library's header",
            env!("CARGO_PKG_VERSION")
        );
        Err(crate::Error::Unsupported(message.into()).into())
    })
}
