//! Options structs to which a later release may add fields.
//!
//! Such a struct starts with its own size, as the caller's header has it. A caller built against an older header owns
//! fewer bytes than our struct has, so only that many are ever read or written, and the later fields keep their
//! defaults. A size from a newer header is refused, since an option that we do not know might be one that matters.

use super::arguments::check_array;
use crate::Result;

/// To add a field, put it at the end of the struct, give it a default that keeps the old behaviour, and append to
/// `SIZES`.
///
/// # Safety
/// The struct is `repr(C)`, starts with `size: usize`, and has only fields for which any bytes are a valid value.
pub(super) unsafe trait Growable: Copy {
    /// Where the last field ends in each version, oldest first. A version must not end in padding: a later field could
    /// land there, and two versions would then have the same size.
    const SIZES: &[usize];

    fn defaults() -> Self;

    /// Writes `size` and the defaults to the caller's struct of `size` bytes.
    unsafe fn init(options: *mut Self, size: usize) -> Result<()> {
        check_array("options", options, 1)?;
        check_size::<Self>(size)?;
        let defaults = Self::defaults();
        // SAFETY: the caller has `size` bytes, and no known size is above ours.
        unsafe {
            options.cast::<u8>().copy_from((&raw const defaults).cast(), size);
            options.cast::<usize>().write(size);
        }
        Ok(())
    }

    /// Copies the caller's struct, with defaults for the fields that it lacks.
    unsafe fn load(options: *const Self) -> Result<Self> {
        check_array("options", options, 1)?;
        let (size, mut loaded) = (unsafe { options.cast::<usize>().read() }, Self::defaults());
        check_size::<Self>(size)?;
        // SAFETY: as in `init`.
        unsafe { (&raw mut loaded).cast::<u8>().copy_from(options.cast(), size) };
        Ok(loaded)
    }

    /// As `load`, for options that the caller may leave out with NULL.
    unsafe fn load_or_defaults(options: *const Self) -> Result<Self> {
        if options.is_null() { Ok(Self::defaults()) } else { unsafe { Self::load(options) } }
    }
}

fn check_size<T: Growable>(size: usize) -> Result<()> {
    const { assert!(T::SIZES[T::SIZES.len() - 1] == size_of::<T>(), "a size is missing, or the struct ends in padding") };
    require!(
        size <= size_of::<T>() && T::SIZES.contains(&size),
        "options.size is {size}, but this library knows {}: the _init call is missing, or the header is newer",
        T::SIZES.iter().map(usize::to_string).collect::<Vec<_>>().join(" and ")
    );
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ffi::options::bezkit_options;

    const OLD: usize = bezkit_options::SIZES[0];
    const GUARD: u64 = 0xa5a5_a5a5_a5a5_a5a5;

    /// `bezkit_options` as a later release might have it.
    #[repr(C)]
    #[derive(Clone, Copy)]
    struct Grown(bezkit_options, [u64; 2]);

    unsafe impl Growable for Grown {
        const SIZES: &[usize] = &[OLD, size_of::<Self>()];

        fn defaults() -> Self {
            Self(bezkit_options::defaults(), [7, 8])
        }
    }

    #[test]
    fn a_larger_struct_takes_the_released_size_and_touches_nothing_beyond_it() {
        for (size, later_fields) in [(OLD, [7, 8]), (size_of::<Grown>(), [GUARD, 8])] {
            let mut memory = [GUARD; 64];
            unsafe { Grown::init(memory.as_mut_ptr().cast(), size) }.unwrap();
            assert!(memory[size / 8..].iter().all(|&word| word == GUARD));
            // To the old caller this word is a neighbour in memory. To the new one it is a field, which it sets.
            memory[size_of::<bezkit_options>() / 8] = GUARD;
            memory[std::mem::offset_of!(bezkit_options, tolerance) / 8] = 0.25_f64.to_bits();
            let Grown(old, new) = unsafe { Grown::load(memory.as_ptr().cast()) }.unwrap();
            assert_eq!(
                (old.size, old.degree, old.tolerance, old.continuity, new),
                (size, [3, 3], 0.25, -1, later_fields)
            );
        }
    }

    #[test]
    fn a_size_that_no_version_has_is_refused() {
        for size in [0, OLD - 8, OLD + 4, size_of::<Grown>() + 8, usize::MAX] {
            let mut memory = [size; 64];
            assert!(unsafe { Grown::init(memory.as_mut_ptr().cast(), size) }.is_err() && memory == [size; 64]);
            assert!(unsafe { Grown::load(memory.as_ptr().cast()) }.is_err());
        }
    }
}
