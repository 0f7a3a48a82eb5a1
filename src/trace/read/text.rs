//! Reads text traces. A list of ids is a table with one column.

use std::io;

use super::fields::{self, BadQuote, Fields, Split, looks_numeric};
use super::header::Shape;
use super::lines::{LINE_LIMIT, Lines};
use super::sample::{Filter, Line, Sample};
use super::source::{Source, peek};
use super::{HEAD, Id, ReadOptions, columns, delimiter, invalid, quoted};

pub(super) struct TextReader {
    lines: Lines,
    filter: Filter,
    split: Split,
    /// No separator was seen, so a line that has one contradicts the guess.
    guessed_list: bool,
    /// Whether to stop at rows that look like units or totals.
    wary: bool,
    shape: Shape,
    id_column: usize,
    size_column: Option<usize>,
    /// A column of numbers besides the ids. A row with a number there is not a row of labels.
    number_column: Option<usize>,
    fields: Fields,
    /// The line of the latest row, if that row begins like a total.
    total: Option<u64>,
    comments: Tally,
    repeated_headers: Tally,
    multiline_rows: Tally,
    rounded_ids: Tally,
    unterminated: Tally,
}

/// How often something happened, and on which line it first did.
#[derive(Default)]
struct Tally {
    count: u64,
    first: u64,
}

impl Tally {
    fn add(&mut self, line: u64) {
        if self.count == 0 {
            self.first = line;
        }
        self.count += 1;
    }

    fn note(&self, what: &str, advice: &str) -> Option<String> {
        match self.count {
            0 => None,
            1 => Some(format!("line {} {what}{advice}", self.first)),
            count => Some(format!("line {} {what}, like {} more{advice}", self.first, count - 1)),
        }
    }
}

impl TextReader {
    pub(super) fn new(source: Source, options: &ReadOptions, notes: &mut Vec<String>) -> io::Result<Self> {
        let (head, source) = peek(source, HEAD)?;
        let filter = Filter::new(options);
        let sample = Sample::new(head, &filter, options.skip_lines)?;
        let chosen = delimiter::choose(&sample, options, notes)?;
        let split = chosen.unwrap_or(Split::At(b','));
        let shape = Shape::find(&sample, split, options, notes);
        let id_column = match &options.id_column {
            Some(column) => columns::locate(&shape, column, "--id-column")?,
            None => columns::guess_id(&shape, notes)?,
        };
        let size_column = options.size_column.as_ref().map(|column| columns::locate(&shape, column, "--size-column"));
        let size_column = size_column.transpose()?;
        if size_column == Some(id_column) {
            return Err(invalid(format!("column {} cannot hold both the ids and the sizes", id_column + 1)));
        }
        Ok(Self {
            lines: Lines::new(source),
            filter,
            split,
            guessed_list: chosen.is_none(),
            wary: options.header.is_none() && !shape.is_list_of_words(),
            number_column: shape.numeric.iter().copied().find(|&column| column != id_column),
            shape,
            id_column,
            size_column,
            fields: Fields::default(),
            total: None,
            comments: Tally::default(),
            repeated_headers: Tally::default(),
            multiline_rows: Tally::default(),
            rounded_ids: Tally::default(),
            unterminated: Tally::default(),
        })
    }

    pub(super) fn has_sizes(&self) -> bool {
        self.size_column.is_some()
    }

    pub(super) fn notes(&self) -> impl Iterator<Item = String> {
        let repeat = if self.shape.is_list_of_words() { "; it was read as a request" } else { "; it was skipped" };
        let notes = [
            self.comments.note("was skipped as a comment", " (--comment and --no-comments override)"),
            self.repeated_headers.note("repeats the header", repeat),
            self.multiline_rows.note("starts a quoted field that spans lines", ""),
            self.rounded_ids.note("has an id in exponent notation", "; a spreadsheet may have merged different ids"),
            self.unterminated.note("is the last and has no line end", "; it was taken to be complete"),
        ];
        notes.into_iter().flatten()
    }

    pub(super) fn read(&mut self, limit: usize, sink: &mut impl FnMut(Id<'_>, u32)) -> io::Result<usize> {
        let mut count = 0;
        while count < limit && self.next_row()? {
            self.check_row()?;
            let text = self.fields.get(self.id_column);
            let id = Id::from_text(text);
            if matches!(id, Id::Text(_)) && fields::looks_rounded(text) {
                self.rounded_ids.add(self.lines.number());
            }
            sink(id, self.size()?);
            count += 1;
        }
        Ok(count)
    }

    /// Splits the next row of data into `fields`, and says whether there was one.
    fn next_row(&mut self) -> io::Result<bool> {
        while self.lines.advance()? {
            let number = self.lines.number();
            match self.filter.classify(self.lines.text()) {
                _ if number <= self.shape.preamble => continue,
                Line::Blank => continue,
                Line::Comment(_) => {
                    self.comments.add(number);
                    continue;
                }
                Line::Row => {}
            }
            if let Err(fault) = self.fields.split(self.lines.text(), self.split) {
                self.finish_quoted_row(fault)?;
            }
            let is_repeat = |header: &Fields| (0..*self.shape.width.end()).all(|i| header.get(i) == self.fields.get(i));
            if self.shape.header.as_ref().is_some_and(is_repeat) {
                self.repeated_headers.add(number);
                if !self.shape.is_list_of_words() {
                    continue;
                }
            }
            if self.lines.unterminated() {
                self.unterminated.add(number);
            }
            return Ok(true);
        }
        match self.total {
            Some(line) => Err(invalid(format!(
                "line {line} looks like a total, not a request; skip it with --comment and its first word, or keep \
                 it by stating --header yes or --header no"
            ))),
            None => Ok(false),
        }
    }

    /// Takes in lines until the row's quotes close.
    #[cold]
    fn finish_quoted_row(&mut self, mut fault: BadQuote) -> io::Result<()> {
        let first = self.lines.number();
        let mut row = self.lines.text().to_vec();
        while fault == BadQuote::Unclosed && !self.guessed_list && self.lines.advance()? {
            row.push(b'\n');
            row.extend_from_slice(self.lines.text());
            if row.len() > LINE_LIMIT {
                return Err(invalid(format!(
                    "line {first} opens a quote that is not closed within {LINE_LIMIT} bytes"
                )));
            }
            if self.lines.text().contains(&b'"') {
                match self.fields.split(&row, self.split) {
                    Err(next) => fault = next,
                    Ok(()) => {
                        self.multiline_rows.add(first);
                        return Ok(());
                    }
                }
            }
        }
        let fault = match fault {
            BadQuote::Unclosed => "a quote that is never closed",
            BadQuote::TextAfter => "text after a closing quote",
        };
        Err(invalid(format!("line {first} has {fault}; if each whole line is an id, pass --format lines")))
    }

    fn check_row(&mut self) -> io::Result<()> {
        let (fields, line) = (&self.fields, self.lines.text());
        // Quotes show that a separator belongs to the id.
        let bare =
            if fields.filled_len() == 1 && line.trim_ascii().starts_with(b"\"") { &[] } else { line.trim_ascii() };
        if self.guessed_list
            && let Some(&separator) = bare.iter().find(|byte| delimiter::SEPARATORS.contains(byte))
        {
            return Err(self.refuse(&format!(
                "holds a {}, though most lines hold one bare id; pass --format lines if each whole line is an id, \
                 --delimiter if this is a table, or --comment to skip such lines",
                delimiter::name(separator)
            )));
        }
        if !self.shape.fits(fields) {
            let (found, usual) = (fields.len(), self.shape.width.end());
            let cause = if self.lines.unterminated() && found < *usual {
                "the file looks truncated"
            } else {
                "check --delimiter, or skip such lines with --skip-lines or --comment"
            };
            return Err(self.refuse(&format!("has {found} of the table's {usual} fields; {cause}")));
        }
        if fields.get(self.id_column).is_empty() {
            return Err(self.refuse(&format!("has no id in column {}", self.id_column + 1)));
        }
        if fields::starts_with_cell_error(fields.get(self.id_column)) {
            return Err(self.refuse("has a spreadsheet's error in place of its id; mend the row, or delete it"));
        }
        if self.wary {
            if self.number_column.is_some_and(|column| !looks_numeric(fields.get(column))) && fields.all_words() {
                return Err(self.refuse(
                    "has no numbers, unlike the other rows, and may hold units or names; skip it with --skip-lines \
                     or --comment, or keep it by stating --header yes or --header no",
                ));
            }
            self.total = is_total(fields.get(0)).then_some(self.lines.number());
        }
        Ok(())
    }

    fn size(&self) -> io::Result<u32> {
        let Some(column) = self.size_column else { return Ok(1) };
        let text = self.fields.get(column);
        fields::size(text).ok_or_else(|| {
            self.refuse(&format!(
                "has {} in column {}, where a size or cost must be a whole number from 0 to {}, with no thousands \
                 separator or unit",
                quoted(text),
                column + 1,
                u32::MAX
            ))
        })
    }

    #[cold]
    fn refuse(&self, fault: &str) -> io::Error {
        invalid(format!("line {}, {}, {fault}", self.lines.number(), quoted(self.lines.text())))
    }
}

fn is_total(field: &[u8]) -> bool {
    let word = field.strip_suffix(b":").unwrap_or(field);
    !looks_numeric(word)
        && ["total", "totals", "grand total", "sum"].iter().any(|it| word.eq_ignore_ascii_case(it.as_bytes()))
}
