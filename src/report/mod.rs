//! Results as JSON, text and files.

mod audit;
mod chart;
mod claim;
mod cost;
mod document;
mod dot;
mod expectation;
mod ratio;
mod simulation;
mod table;

pub use crate::files::write_atomically;
pub use audit::{Report, Run, Stored, survey_ratios};
pub use chart::miss_ratio_svg;
pub use claim::{CheckResult, ClaimResult, Measure};
pub use cost::{CostResult, CostStep};
pub use document::Document;
pub use dot::{cycle_dot, graph_dot};
pub use expectation::ExpectationResult;
pub use simulation::{SimulationReport, SimulationRow};
pub use table::Table;
