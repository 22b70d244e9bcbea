//! Copies of short loops for the counts that are common, which the compiler does not make by itself.

/// Runs `$body` for each `$i` below `$count`. If that is `$fixed`, a constant of at most 4, the steps are written out,
/// so that the arrays which they index can stay in registers.
macro_rules! unrolled {
    ($fixed:expr, $i:ident < $count:expr => $body:block) => {
        if $fixed {
            assert!(matches!($count, 0..=4));
            unrolled!(@steps 0 1 2 3, $i < $count => $body);
        } else {
            #[allow(clippy::needless_range_loop, reason = "the unrolled steps have only the index")]
            for $i in 0..$count $body
        }
    };
    (@steps $($step:literal)+, $i:ident < $count:expr => $body:block) => {$({
        let $i: usize = $step;
        if $i < $count $body
    })+};
}

/// Evaluates `$body`, in a copy of its own for each listed value of the variable `$name`, except in debug builds.
macro_rules! specialised {
    ($name:ident == $($value:literal)|+ => $body:expr) => {
        $(if !cfg!(debug_assertions) && $name == $value {
            let $name = $value;
            $body
        } else)+ {
            $body
        }
    };
}

pub(crate) use {specialised, unrolled};
