//! Traces of fixed-width binary records.

use std::path::Path;
use std::{fmt, io};

use super::source::{Source, fill};
use super::{Column, Id, ReadOptions, invalid};

/// Records read at a time: few enough to stay in the processor's cache.
const RECORDS_PER_READ: usize = 4096;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Record {
    OracleGeneral,
    U32Be,
}

impl Record {
    /// The format that the file's name mentions. These formats have no magic bytes, and any bytes are valid in both.
    pub(super) fn named_by(name: &str, head: &[u8], notes: &mut Vec<String>) -> io::Result<Self> {
        let file_name = Path::new(name).file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        let mentioned = |record: &Self| file_name.contains(&record.to_string().to_lowercase());
        let Some(record) = [Self::OracleGeneral, Self::U32Be].into_iter().find(mentioned) else {
            let offset = head.iter().position(|byte| byte.is_ascii_control() && !byte.is_ascii_whitespace());
            return Err(invalid(format!(
                "the data is not text (it has a control character at offset {}), and binary traces do not say what \
                 they are; pass --format oracleGeneral or --format u32be, or --format lines or csv if it is text",
                offset.unwrap_or(0)
            )));
        };
        notes.push(format!("guessed from the file name that the format is {record} (--format overrides)"));
        Ok(record)
    }

    fn width(self) -> usize {
        match self {
            Self::OracleGeneral => 24,
            Self::U32Be => 4,
        }
    }
}

impl fmt::Display for Record {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::OracleGeneral => "oracleGeneral",
            Self::U32Be => "u32be",
        })
    }
}

pub(super) struct BinaryReader {
    source: Source,
    record: Record,
    has_sizes: bool,
    buffer: Vec<u8>,
    position: u64,
}

impl BinaryReader {
    pub(super) fn new(source: Source, record: Record, options: &ReadOptions) -> io::Result<Self> {
        let text_only = [
            ("--id-column", options.id_column.is_some()),
            ("--delimiter", options.delimiter.is_some()),
            ("--header", options.header.is_some()),
            ("--skip-lines", options.skip_lines > 0),
            ("--comment", options.comments.is_some()),
        ];
        if let Some((flag, _)) = text_only.iter().find(|(_, given)| *given) {
            return Err(invalid(format!("{flag} applies to text, and this trace is {record}")));
        }
        let has_sizes = match (&options.size_column, record) {
            (None, _) => false,
            (Some(_), Record::U32Be) => return Err(invalid("u32be traces hold no sizes; drop --size-column")),
            (Some(Column::Numbered(3)), _) => true,
            (Some(Column::Named(name)), _) if name.eq_ignore_ascii_case("size") => true,
            (Some(_), _) => return Err(invalid("the sizes of an oracleGeneral trace are --size-column size")),
        };
        Ok(Self { source, record, has_sizes, buffer: vec![0; RECORDS_PER_READ * record.width()], position: 0 })
    }

    pub(super) fn has_sizes(&self) -> bool {
        self.has_sizes
    }

    #[inline]
    pub(super) fn read(&mut self, limit: usize, sink: &mut impl FnMut(Id<'_>, u32)) -> io::Result<usize> {
        let width = self.record.width();
        let mut count = 0;
        while count < limit {
            let wanted = (limit - count).min(RECORDS_PER_READ) * width;
            let length = fill(&mut self.source, &mut self.buffer[..wanted])?;
            self.position += length as u64;
            if !length.is_multiple_of(width) {
                return Err(self.partial_record());
            }
            let bytes = &self.buffer[..length];
            match self.record {
                Record::U32Be => {
                    for &id in bytes.as_chunks().0 {
                        sink(Id::Number(u32::from_be_bytes(id).into()), 1);
                    }
                }
                Record::OracleGeneral => {
                    for record in bytes.as_chunks::<24>().0 {
                        let size = if self.has_sizes { u32::from_le_bytes(field(record, 12)) } else { 1 };
                        sink(Id::Number(u64::from_le_bytes(field(record, 4))), size);
                    }
                }
            }
            count += length / width;
            if length < wanted {
                break;
            }
        }
        Ok(count)
    }

    fn partial_record(&self) -> io::Error {
        let width = self.record.width() as u64;
        let (whole, extra) = (self.position / width, self.position % width);
        invalid(format!(
            "the last record is partial: record {} starts at byte {} and has {extra} of its {width} bytes; the file \
             is truncated, or is not {} (--format)",
            whole + 1,
            whole * width,
            self.record
        ))
    }
}

#[inline]
fn field<const WIDTH: usize>(record: &[u8; 24], offset: usize) -> [u8; WIDTH] {
    std::array::from_fn(|index| record[offset + index])
}
