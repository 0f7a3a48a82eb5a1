//! Finds the separator of a table.

use std::io;

use itertools::Itertools;

use super::fields::Split;
use super::sample::{Sample, usual_width};
use super::{Format, ReadOptions, invalid};

/// The separators that are recognised. Ids often hold spaces, so a space counts only if no other separator does.
pub(super) const SEPARATORS: [u8; 5] = *b",;\t| ";

/// How to split rows, or `None` if no separator was given and the rows show none.
pub(super) fn choose(sample: &Sample, options: &ReadOptions, notes: &mut Vec<String>) -> io::Result<Option<Split>> {
    match (options.format, options.delimiter.or(sample.declared_delimiter)) {
        (Some(Format::Lines), Some(_)) => return Err(invalid("--format lines has no fields; drop --delimiter")),
        (Some(Format::Lines), None) => return Ok(Some(Split::Never)),
        (_, Some(delimiter)) => return Ok(Some(Split::At(delimiter))),
        (Some(Format::Tsv), None) => return Ok(Some(Split::At(b'\t'))),
        _ => {}
    }
    let candidates = SEPARATORS.into_iter().filter_map(|delimiter| {
        let rows = sample.rows(Split::At(delimiter));
        let width = usual_width(&rows);
        let agreeing = rows.iter().filter(|row| row.fields.len() == width).count();
        (width > 1).then_some((delimiter, agreeing))
    });
    match candidates.max_set_by_key(|&(delimiter, agreeing)| (delimiter != b' ', agreeing))[..] {
        [] => Ok(None),
        [(delimiter, _)] => {
            notes.push(format!("guessed that a {} separates the fields (--delimiter overrides)", name(delimiter)));
            Ok(Some(Split::At(delimiter)))
        }
        [(first, _), (second, _), ..] => Err(invalid(format!(
            "the rows split as evenly at a {} as at a {}; choose with --delimiter, or pass --format lines if each \
             whole line is an id",
            name(first),
            name(second)
        ))),
    }
}

/// The name of one of the [`SEPARATORS`].
pub(super) fn name(delimiter: u8) -> &'static str {
    match delimiter {
        b',' => "comma",
        b';' => "semicolon",
        b'\t' => "tab",
        b'|' => "bar",
        _ => "space",
    }
}
