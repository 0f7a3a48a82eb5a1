//! The JSON envelope.

use serde::{Deserialize, Serialize};

/// What `--json` prints, and what a result file holds.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Document<T> {
    /// The version of the format.
    pub schema: u32,
    /// The selection whose jobs include this file's, if `check list --jobs` made it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub sweep: Option<String>,
    /// One for each job.
    pub results: Vec<T>,
}

impl<T> Document<T> {
    /// The version that this release writes.
    pub const SCHEMA: u32 = 1;

    /// Wraps results.
    pub fn new(results: Vec<T>) -> Self {
        Self { schema: Self::SCHEMA, sweep: None, results }
    }
}

impl<T: Serialize> Document<T> {
    /// The text, with a final newline.
    pub fn to_json(&self) -> String {
        serde_json::to_string_pretty(self).expect("results have string keys") + "\n"
    }
}
