//! Names for the two parameter directions and for the two ends of each. Both index arrays, slices and vectors.

use std::ops::{Index, IndexMut};

/// A parameter direction. A curve has only `U`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Axis {
    U,
    V,
}

/// An end of an interval.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Side {
    Start,
    End,
}

impl Axis {
    /// The axes of something that has `directions` parameters.
    pub(crate) fn first(directions: usize) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator + Clone {
        Self::BOTH.into_iter().take(directions)
    }
}

macro_rules! one_of_two {
    ($name:ident: $first:ident, $second:ident) => {
        impl $name {
            pub(crate) const BOTH: [Self; 2] = [Self::$first, Self::$second];

            #[inline(always)]
            pub(crate) fn other(self) -> Self {
                if self == Self::$first { Self::$second } else { Self::$first }
            }

            /// 0 or 1, as the public interfaces and their messages count.
            #[inline(always)]
            pub(crate) fn index(self) -> usize {
                self as usize
            }
        }

        one_of_two!($name indexes [T]);
        one_of_two!($name indexes Vec<T>);
    };
    ($name:ident indexes $list:ty) => {
        impl<T> Index<$name> for $list {
            type Output = T;
            #[inline(always)]
            fn index(&self, which: $name) -> &T {
                &self[which as usize]
            }
        }

        impl<T> IndexMut<$name> for $list {
            #[inline(always)]
            fn index_mut(&mut self, which: $name) -> &mut T {
                &mut self[which as usize]
            }
        }
    };
}
one_of_two!(Axis: U, V);
one_of_two!(Side: Start, End);
