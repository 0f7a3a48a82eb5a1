//! Whole files: written atomically, and read however an editor saved them.

use std::io::{BufWriter, Write};
use std::path::Path;

use crate::{Error, Result};

/// The text of a file in UTF-8, or in UTF-16 with a byte-order mark.
pub fn read_text(path: &Path) -> Result<String> {
    let unreadable = |cause: &dyn std::fmt::Display| Error::input(format!("cannot read {}: {cause}", path.display()));
    let bytes = std::fs::read(path).map_err(|cause| unreadable(&cause))?;
    match encoding_rs::UTF_8.decode(&bytes) {
        (text, _, false) => Ok(text.into_owned()),
        (_, encoding, true) => Err(unreadable(&format_args!("it is not {} text", encoding.name()))),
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
