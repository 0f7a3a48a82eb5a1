//! Numbers with no rounding: rationals, harmonic numbers, logarithms, and functions on intervals.

mod curve;
mod linear_program;
mod logarithm;
mod rational;
mod real;

pub use curve::{Curve, Interval};
pub use linear_program::Minimax;
pub use rational::{Rational, harmonic, ratio};
pub use real::{Real, ln};
