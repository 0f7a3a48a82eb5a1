//! The certificate file, as `docs/certificates.md` describes it.

use std::path::Path;

use serde::{Deserialize, Serialize};

use super::contest::Problem;
use super::lap::Lap;
use super::solution::Value;
use crate::exact::Rational;
use crate::files::write_atomically;
use crate::{Error, Result};

pub(super) const FORMAT: &str = "pagecheck-certificate";
pub(super) const VERSION: u32 = 1;

/// A proof of a competitive ratio: a potential for each state, and an input that reaches the ratio.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Certificate {
    pub(super) format: String,
    pub(super) version: u32,
    pub(super) problem: Problem,
    pub(super) ratio: Value,
    pub(super) additive_constant: Option<Rational>,
    pub(super) witness: Option<Lap>,
    pub(super) states: Vec<State>,
}

/// A state of the players. It is never spelled out: the first move that leads to it defines it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct State {
    /// Its pages, in groups of interchangeable ones.
    pub blocks: Vec<Vec<u32>>,
    /// One for each block, and then one for a new page of each weight.
    pub moves: Vec<Move>,
    /// Offline caches, as a count for each block and then for each weight, with their potentials.
    pub potentials: Vec<(Vec<u32>, Rational)>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Move {
    /// The index of the next state.
    pub to: usize,
    /// For each page of that state, its name in this one.
    pub names: Vec<u32>,
}

impl Certificate {
    /// Writes it as JSON, atomically.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        write_atomically(path.as_ref(), |file| {
            serde_json::to_writer(&mut *file, self)?;
            file.write_all(b"\n")
        })
    }

    /// Reads a file. That checks only its form; verifying checks what it claims.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        /// Read first, so that a later version is reported as such and not as a missing field.
        #[derive(Deserialize)]
        struct Header {
            format: Option<String>,
            version: Option<u32>,
        }
        let (path, name) = (path.as_ref(), path.as_ref().display());
        let text = crate::files::read_text(path)?;
        let malformed = |cause: serde_json::Error| match cause.is_eof() {
            true => Error::input(format!("{name} is cut short: {cause}")),
            false => Error::input(format!("{name} is not a valid certificate: {cause}")),
        };
        match serde_json::from_str(&text).map_err(malformed)? {
            Header { format, .. } if format.as_deref() != Some(FORMAT) => {
                Err(Error::input(format!("{name} is not a certificate; `check ratio --certificate FILE` writes one")))
            }
            Header { version: Some(version), .. } if version != VERSION => Err(Error::input(format!(
                "{name} has format version {version}, and this release reads version {VERSION}"
            ))),
            _ => serde_json::from_str(&text).map_err(malformed),
        }
    }

    /// The question that it answers.
    #[doc(hidden)]
    pub fn problem(&self) -> &Problem {
        &self.problem
    }
}
