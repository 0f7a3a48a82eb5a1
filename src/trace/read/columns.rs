//! Finds the columns of ids and of sizes.

use std::io;

use itertools::Itertools;

use super::header::Shape;
use super::{Column, invalid, quoted};

/// What public traces call their ids, in lower case and without punctuation.
const ID_NAMES: &[&str] = &[
    "id", "key", "obj", "objid", "object", "objectid", "page", "pageid", "block", "blockid", "lbn", "lba", "item",
    "itemid", "url", "address", "addr", "cachekey",
];

/// Other names that mark a row as a header.
const OTHER_NAMES: &[&str] = &["time", "timestamp", "size", "objsize", "objectsize", "bytes", "cost", "weight", "op"];

fn is_among(field: &[u8], names: &[&str]) -> bool {
    let letters = field.iter().filter(|byte| !b" _-".contains(byte)).map(u8::to_ascii_lowercase);
    names.iter().any(|name| letters.clone().eq(name.bytes()))
}

pub(super) fn is_familiar(field: &[u8]) -> bool {
    is_among(field, ID_NAMES) || is_among(field, OTHER_NAMES)
}

pub(super) fn same_name(field: &[u8], name: &str) -> bool {
    String::from_utf8_lossy(field).to_lowercase() == name.to_lowercase()
}

/// The index of a column that the user gave with `flag`.
pub(super) fn locate(shape: &Shape, column: &Column, flag: &str) -> io::Result<usize> {
    let width = *shape.width.end();
    let name = match column {
        Column::Numbered(number) if (1..=width).contains(number) => return Ok(number - 1),
        Column::Numbered(number) => {
            return Err(invalid(format!("{flag} {number} is out of range: the columns are numbered 1 to {width}")));
        }
        Column::Named(name) => name,
    };
    let Some(header) = &shape.header else {
        return Err(invalid(format!(
            "no header with a column {name:?} was found; give {flag} a number from 1 to {width}, or point to the \
             header with --skip-lines and --header yes"
        )));
    };
    let alike = (0..width).filter(|&index| same_name(header.get(index), name));
    match alike.max_set_by_key(|&index| header.get(index) == name.as_bytes())[..] {
        [index] => Ok(index),
        [] => Err(invalid(format!("{flag}: no column is named {name:?}; the columns are {}", list(shape, 0..width)))),
        ref several => {
            Err(invalid(format!("columns {} share a name; give {flag} a number", list(shape, several.iter().copied()))))
        }
    }
}

/// The index of the only column, or of the only one that is named like an id.
pub(super) fn guess_id(shape: &Shape, notes: &mut Vec<String>) -> io::Result<usize> {
    if shape.is_list() {
        return Ok(0);
    }
    let width = *shape.width.start();
    let Some(header) = &shape.header else {
        return Err(invalid(format!(
            "the rows have {width} columns and no header says which holds the ids; pass --id-column with a number \
             from 1, or --format lines if each whole line is an id"
        )));
    };
    match (0..width).filter(|&index| is_among(header.get(index), ID_NAMES)).collect_vec()[..] {
        [index] => {
            notes.push(format!("guessed that column {} holds the ids (--id-column overrides)", list(shape, [index])));
            Ok(index)
        }
        [] => Err(invalid(format!(
            "no column is named like an id; choose one of {} with --id-column",
            list(shape, 0..width)
        ))),
        ref several => Err(invalid(format!(
            "the ids could be in any of the columns {}; choose one with --id-column",
            list(shape, several.iter().copied())
        ))),
    }
}

fn list(shape: &Shape, indices: impl IntoIterator<Item = usize>) -> String {
    let name = |index| shape.header.as_ref().map(|header| quoted(header.get(index))).unwrap_or_default();
    indices.into_iter().map(|index| format!("{} {}", index + 1, name(index))).join(", ")
}
