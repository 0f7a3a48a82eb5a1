//! Results as JSON, text and files.

mod claim;
mod cost;
mod document;
mod dot;
mod expectation;
mod plot;
mod ratio;
mod simulation;
mod table;

pub use crate::files::write_atomically;
pub use claim::{CheckResult, ClaimResult, Measure};
pub use cost::{CostResult, CostStep};
pub use document::Document;
pub use dot::{cycle_dot, graph_dot};
pub use expectation::ExpectationResult;
pub use plot::MissRatioPlot;
pub use simulation::{SimulationReport, SimulationRow};
pub use table::Table;
