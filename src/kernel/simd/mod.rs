//! The processor's vector instructions, which are chosen at run time.
//!
//! A kernel is written once, over the trait [`Lanes`]. Each lane is rounded as a lone number would be, so a result has
//! the same bits on every instruction set. Kernels fill the lanes in one of two ways:
//!
//! - A plan puts a different control net in each lane, and so it runs on registers of any width.
//! - The other kernels put the four coordinates of one point in the lanes, and ask for [`QuadLanes`].
//!
//! Only code that is `#[inline(always)]` all the way down, closures included, gains the instruction set.

mod dispatch;
mod lanes;
#[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
mod neon;
mod pack;
mod plain;
mod register;
#[cfg(not(all(target_arch = "aarch64", target_feature = "neon")))]
mod scalar;
mod unroll;

#[cfg(test)]
pub(crate) use dispatch::WITHOUT_AVX;
#[cfg(target_arch = "x86_64")]
pub(crate) use dispatch::avx;
pub(crate) use dispatch::{portably, prefetch, vectorised};
pub(crate) use lanes::{Lanes, MOST_LANES, QuadLanes};
pub(crate) use pack::{Pack, packs_per_point};
pub(crate) use plain::Plain;
pub(crate) use register::Register;
pub(crate) use unroll::{specialised, unrolled};
