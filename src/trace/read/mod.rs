//! Reading trace files: decompression, decoding, and one reader for each family of formats.
//!
//! A reader never guesses in silence. Each guess becomes a note, and a file that allows two readings is refused with
//! the option that settles it.

mod binary;
mod columns;
mod compression;
mod delimiter;
mod encoding;
mod fields;
mod header;
mod lines;
mod options;
mod sample;
mod source;
mod text;

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

pub use lines::LINE_LIMIT;
pub use options::{Column, Format, ReadOptions};

use self::binary::{BinaryReader, Record};
use self::encoding::Encoding;
use self::source::{ByteCount, Source};
use self::text::TextReader;
use crate::{Error, Result};

/// How many bytes are examined to recognise a format. Several lines of the greatest length fit.
const HEAD: usize = 4 * LINE_LIMIT;

/// The name of a page in a trace. Two requests are for the same page exactly when their ids are equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Id<'a> {
    /// A binary id, or text that is the one shortest decimal spelling of a 64-bit number.
    Number(u64),
    /// Any other text, such as `010` or `12abc`.
    Text(&'a [u8]),
}

impl<'a> Id<'a> {
    /// The id that `text` spells. Different texts give different ids.
    #[inline]
    pub fn from_text(text: &'a [u8]) -> Self {
        match (text, fields::decimal(text)) {
            ([b'0', _, ..], _) | (_, None) => Id::Text(text),
            (_, Some(number)) => Id::Number(number),
        }
    }
}

/// A stream of requests from a trace file.
///
/// ```
/// use pagecheck::trace::{ReadOptions, Reader};
///
/// let file = "time;key\r\n1;010\r\n2;10\r\n";
/// let mut reader = Reader::new("example", file.as_bytes(), &ReadOptions::default())?;
/// assert_eq!(reader.read(100, |_id, _size| {})?, 2);
/// assert!(reader.notes().iter().any(|note| note.contains("line 1 is the header")));
/// # Ok::<(), pagecheck::Error>(())
/// ```
pub struct Reader {
    name: String,
    records: Records,
    notes: Vec<String>,
    requests: u64,
    consumed: ByteCount,
}

enum Records {
    Binary(BinaryReader),
    Text(Box<TextReader>),
}

impl Reader {
    /// Opens the file at `path`, or standard input if the path is `-`.
    pub fn open(path: &Path, options: &ReadOptions) -> Result<Self> {
        if path == Path::new("-") {
            return Self::new("standard input", io::stdin(), options);
        }
        let name = path.display().to_string();
        let file = File::open(path).map_err(|cause| Error::Input(format!("cannot open {name}: {cause}")))?;
        Self::new(&name, file, options)
    }

    /// Reads from `input`. The `name` appears in errors, and identifies a binary format if the options do not.
    pub fn new(name: &str, input: impl Read + Send + 'static, options: &ReadOptions) -> Result<Self> {
        let mut notes = Vec::new();
        let (source, consumed) = source::counted(input);
        let records = Records::recognise(name, source, &consumed, options, &mut notes)
            .map_err(|cause| Error::Input(format!("{name}: {cause}")))?;
        Ok(Self { name: name.to_owned(), records, notes, requests: 0, consumed })
    }

    /// Passes the id and size of up to `limit` requests to `sink`, and returns how many. Zero means that the trace has
    /// ended. The size is 1 where the trace has none. A trace with no request at all is an error.
    #[inline]
    pub fn read(&mut self, limit: usize, mut sink: impl FnMut(Id<'_>, u32)) -> Result<usize> {
        let read = match &mut self.records {
            Records::Binary(reader) => reader.read(limit, &mut sink),
            Records::Text(reader) => reader.read(limit, &mut sink),
        };
        let count = read.map_err(|cause| Error::Input(format!("{}: {cause}", self.name)))?;
        self.requests += count as u64;
        if self.requests == 0 && limit > 0 {
            let notes: String = self.notes().iter().map(|note| format!("\n  {note}")).collect();
            return Err(Error::Input(format!("{}: the trace holds no requests{notes}", self.name)));
        }
        Ok(count)
    }

    /// What was guessed or skipped so far. Reading further only appends to the notes that opening gave.
    pub fn notes(&self) -> Vec<String> {
        let mut notes = self.notes.clone();
        if let Records::Text(reader) = &self.records {
            notes.extend(reader.notes());
        }
        notes
    }

    /// Whether the format has fixed-width records. Every id is then an [`Id::Number`].
    pub fn is_binary(&self) -> bool {
        matches!(self.records, Records::Binary(_))
    }

    /// Whether requests carry sizes of their own.
    pub fn has_sizes(&self) -> bool {
        match &self.records {
            Records::Binary(reader) => reader.has_sizes(),
            Records::Text(reader) => reader.has_sizes(),
        }
    }

    /// How many bytes of the input, as stored, have been consumed.
    pub fn position(&self) -> u64 {
        self.consumed.get()
    }
}

impl Records {
    fn recognise(
        name: &str,
        source: Source,
        consumed: &ByteCount,
        options: &ReadOptions,
        notes: &mut Vec<String>,
    ) -> io::Result<Self> {
        let source = if options.uncompressed { source } else { compression::decompress(source, consumed)? };
        let (head, source) = source::peek(source, HEAD)?;
        if head.is_empty() {
            return Err(invalid("the trace is empty"));
        }
        let encoding = Encoding::of(&head);
        let is_text = encoding.reads_as_text(&head);
        let record = match options.format {
            Some(Format::OracleGeneral) => Some(Record::OracleGeneral),
            Some(Format::U32Be) => Some(Record::U32Be),
            Some(Format::Lines | Format::Csv | Format::Tsv) => None,
            None if is_text => None,
            None => Some(Record::named_by(name, &head, notes)?),
        };
        let Some(record) = record else {
            return Ok(Self::Text(Box::new(TextReader::new(encoding.decode(source)?, options, notes)?)));
        };
        if is_text {
            notes.push(format!("the file looks like text, but is read as {record} because --format says so"));
        }
        Ok(Self::Binary(BinaryReader::new(source, record, options)?))
    }
}

/// An error in the content of the input.
fn invalid(message: impl Into<String>) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, message.into())
}

/// The start of `text`, quoted, for a message.
fn quoted(text: &[u8]) -> String {
    const SHOWN: usize = 60;
    let ellipsis = if text.len() > SHOWN { "..." } else { "" };
    format!("{:?}{ellipsis}", String::from_utf8_lossy(&text[..text.len().min(SHOWN)]))
}
