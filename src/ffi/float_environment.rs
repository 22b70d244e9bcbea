//! The processor's rounding mode, flush-to-zero setting, trap masks and exception flags.
//!
//! Compiled code assumes the standard environment, so no arithmetic may be inlined next to a change of it.

pub(super) use platform::FloatEnvironment;

#[cfg(target_arch = "x86_64")]
mod platform {
    use std::arch::asm;

    /// No code of the library uses the x87 unit, but MinGW's C library does, for example in `fmod`.
    const USES_X87: bool = cfg!(all(windows, target_env = "gnu"));

    /// The MXCSR register, and the settings and flags of the x87 unit where it is used.
    #[derive(Clone, Copy, Default)]
    pub(crate) struct FloatEnvironment {
        mxcsr: u32,
        x87: [u32; 7],
    }

    impl FloatEnvironment {
        /// Rounds to nearest, keeps subnormals and masks all traps. Returns what was set before.
        pub(crate) fn enter_standard() -> Self {
            let (mut previous, standard) = (Self::default(), 0x1f80_u32);
            // SAFETY: stores four bytes to a local, and loads a value that has no reserved bit set.
            unsafe {
                asm!("stmxcsr [{}]", in(reg) &raw mut previous.mxcsr, options(nostack));
                asm!("ldmxcsr [{}]", in(reg) &raw const standard, options(nostack));
            }
            if USES_X87 {
                // SAFETY: stores 28 bytes to a local. The unit's registers are empty between calls, so none is lost.
                unsafe { asm!("fnstenv [{}]", "fninit", in(reg) &raw mut previous.x87, options(nostack)) };
            }
            previous
        }

        pub(crate) fn restore(self) {
            // SAFETY: the values are those that the processor has stored.
            unsafe {
                asm!("ldmxcsr [{}]", in(reg) &raw const self.mxcsr, options(nostack));
                if USES_X87 {
                    asm!("fldenv [{}]", in(reg) &raw const self.x87, options(nostack));
                }
            }
        }
    }
}

#[cfg(target_arch = "aarch64")]
mod platform {
    use std::arch::asm;

    /// The FPCR and FPSR registers.
    #[derive(Clone, Copy, Default)]
    pub(crate) struct FloatEnvironment(u64, u64);

    impl FloatEnvironment {
        /// Rounds to nearest, keeps subnormals and masks all traps. Returns what was set before.
        pub(crate) fn enter_standard() -> Self {
            let (control, flags);
            // SAFETY: reads two registers.
            unsafe { asm!("mrs {}, fpcr", "mrs {}, fpsr", out(reg) control, out(reg) flags, options(nostack)) };
            Self(0, 0).restore();
            Self(control, flags)
        }

        pub(crate) fn restore(self) {
            // SAFETY: the values have no reserved bit set.
            unsafe { asm!("msr fpcr, {}", "msr fpsr, {}", in(reg) self.0, in(reg) self.1, options(nostack)) };
        }
    }
}

#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
mod platform {
    use std::ffi::c_int;

    /// Room for the C library's `fenv_t`. Standard C has no control of flush-to-zero.
    #[derive(Clone, Copy, Default)]
    #[repr(C, align(16))]
    pub(crate) struct FloatEnvironment([u64; 32]);

    const FE_TONEAREST: c_int = 0;

    unsafe extern "C" {
        fn feholdexcept(previous: *mut FloatEnvironment) -> c_int;
        fn fesetround(mode: c_int) -> c_int;
        fn fesetenv(environment: *const FloatEnvironment) -> c_int;
    }

    impl FloatEnvironment {
        /// Rounds to nearest and masks all traps. Returns what was set before.
        pub(crate) fn enter_standard() -> Self {
            let mut previous = Self::default();
            // SAFETY: `previous` is larger than any `fenv_t`.
            unsafe {
                feholdexcept(&mut previous);
                fesetround(FE_TONEAREST);
            }
            previous
        }

        pub(crate) fn restore(self) {
            // SAFETY: the value came from `feholdexcept`.
            unsafe { fesetenv(&self) };
        }
    }
}
