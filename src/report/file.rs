//! The JSON envelope, and files that are never left half written.

use std::io::{BufWriter, Write};
use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::{Error, Result};

/// What `--json` prints, and what a result file holds.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Document<T> {
    /// The version of the format.
    pub schema: u32,
    /// One for each job.
    pub results: Vec<T>,
}

impl<T> Document<T> {
    /// The version that this release writes.
    pub const SCHEMA: u32 = 1;

    /// Wraps results.
    pub fn new(results: Vec<T>) -> Self {
        Self { schema: Self::SCHEMA, results }
    }
}

impl<T: Serialize> Document<T> {
    /// The text, with a final newline.
    pub fn to_json(&self) -> String {
        serde_json::to_string_pretty(self).expect("results have string keys") + "\n"
    }
}

/// Writes a file under a temporary name and then renames it, so a reader sees the old file or the whole new one.
pub fn write_atomically(path: &Path, write: impl FnOnce(&mut dyn Write) -> std::io::Result<()>) -> Result<()> {
    let attempt = || {
        // Renaming over a device, a pipe or a link would replace it rather than write to it.
        let target = std::fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        if std::fs::metadata(path).is_ok_and(|existing| !existing.is_file()) {
            let mut stream = BufWriter::new(std::fs::OpenOptions::new().append(true).open(path)?);
            return write(&mut stream).and_then(|()| stream.flush());
        }
        let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let mut temporary = tempfile::Builder::new().make_in(folder, |name| std::fs::File::create_new(name))?;
        let mut buffered = BufWriter::new(temporary.as_file_mut());
        write(&mut buffered)?;
        buffered.into_inner()?.sync_all()?;
        temporary.persist(&target)?;
        Ok(())
    };
    attempt().map_err(|cause: std::io::Error| Error::input(format!("cannot write {}: {cause}", path.display())))
}
