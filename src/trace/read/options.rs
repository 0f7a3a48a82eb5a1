//! What the user states about a trace file. Whatever is left out is guessed.

use std::str::FromStr;

/// The layout of a trace, after decompression.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// One id a line: the whole line, less the spaces around it.
    Lines,
    /// A table whose separator is a comma, a semicolon, a tab or a bar.
    Csv,
    /// A table whose separator is a tab.
    Tsv,
    /// libCacheSim's packed little-endian records: `u32` time, `u64` id, `u32` size, `i64` next use.
    OracleGeneral,
    /// Big-endian 32-bit ids.
    U32Be,
}

impl FromStr for Format {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text.to_ascii_lowercase().replace(['-', '_'], "").as_str() {
            "lines" | "txt" | "text" => Ok(Self::Lines),
            "csv" => Ok(Self::Csv),
            "tsv" => Ok(Self::Tsv),
            "oraclegeneral" | "oracle" => Ok(Self::OracleGeneral),
            "u32be" => Ok(Self::U32Be),
            _ => Err("the formats are lines, csv, tsv, oracleGeneral and u32be".to_owned()),
        }
    }
}

/// A column of a table.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Column {
    /// The column with this name in the header. Letter case matters only if two names differ in nothing else.
    Named(String),
    /// The column at this position, counted from 1.
    Numbered(usize),
}

impl FromStr for Column {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text.trim().parse() {
            Ok(0) => Err("columns are numbered from 1".to_owned()),
            Ok(number) => Ok(Self::Numbered(number)),
            Err(_) if text.trim().is_empty() => Err("give a column's name or number".to_owned()),
            Err(_) => Ok(Self::Named(text.trim().to_owned())),
        }
    }
}

/// How to read a trace. The default guesses everything and reads no sizes.
#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    /// The format.
    pub format: Option<Format>,
    /// Takes the bytes as they are, even if they begin like a compressed file.
    pub uncompressed: bool,
    /// The byte between the fields of a table. A space stands for any run of spaces.
    pub delimiter: Option<u8>,
    /// Whether the first row is a header. Stating it also ends all guessing about titles, units and totals.
    pub header: Option<bool>,
    /// How many lines to drop from the top, before anything else.
    pub skip_lines: u64,
    /// What comment lines begin with, in place of `#`, `// ` and a Markdown fence.
    pub comments: Option<Vec<String>>,
    /// The column of ids.
    pub id_column: Option<Column>,
    /// The column of sizes or costs. For oracleGeneral it is `size`.
    pub size_column: Option<Column>,
}
