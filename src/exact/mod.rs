//! Numbers with no rounding: rationals, harmonic numbers, logarithms, functions on intervals, and linear programs.

mod curve;
mod linear_program;
mod logarithm;
mod rational;
mod real;
mod transport;

pub use curve::{Curve, Interval};
pub use linear_program::Minimax;
pub use rational::{Rational, harmonic, ratio};
pub use real::{Real, ln};
pub use transport::Transport;
