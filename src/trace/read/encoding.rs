//! Tells text from binary data, and turns UTF-16 into UTF-8. Other text stays as it is, since ids are opaque bytes.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use encoding_rs::{Decoder, DecoderResult, UTF_16BE, UTF_16LE};

use super::invalid;
use super::source::Source;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Encoding {
    /// UTF-8, or any code page that extends ASCII.
    Bytes,
    Utf16Le,
    Utf16Be,
    Utf32,
}

impl Encoding {
    /// The encoding of a file that begins with `head`, supposing that it is text.
    pub(super) fn of(head: &[u8]) -> Self {
        match head {
            [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => Self::Utf32,
            [0xff, 0xfe, ..] => Self::Utf16Le,
            [0xfe, 0xff, ..] => Self::Utf16Be,
            _ => {
                [Self::Utf16Le, Self::Utf16Be].into_iter().find(|it| it.spells_ascii_lines(head)).unwrap_or(Self::Bytes)
            }
        }
    }

    /// Whether `head` is free of the control characters that binary data is full of.
    pub(super) fn reads_as_text(self, head: &[u8]) -> bool {
        // Tab to carriage return, the end-of-file mark of DOS, and escape do occur in text.
        self.units(head).all(|unit| !matches!(unit, 0..=8 | 0x0e..=0x19 | 0x1c..=0x1f))
    }

    fn spells_ascii_lines(self, head: &[u8]) -> bool {
        self.reads_as_text(head)
            && self.units(head).any(|unit| unit == u32::from(b'\n') || unit == u32::from(b'\r'))
            && self.units(head).filter(|&unit| unit < 0x80).count() > head.len() / 4
    }

    fn units(self, head: &[u8]) -> impl Iterator<Item = u32> {
        let (width, big_endian) = match self {
            Self::Bytes => (1, true),
            Self::Utf16Le => (2, false),
            Self::Utf16Be => (2, true),
            Self::Utf32 => (4, head[0] == 0),
        };
        let append = |unit: u32, &byte: &u8| unit << 8 | u32::from(byte);
        head.chunks_exact(width)
            .map(move |bytes| if big_endian { bytes.iter().fold(0, append) } else { bytes.iter().rfold(0, append) })
    }

    pub(super) fn decode(self, source: Source) -> io::Result<Source> {
        let encoding = match self {
            Self::Bytes => return Ok(source),
            Self::Utf16Le => UTF_16LE,
            Self::Utf16Be => UTF_16BE,
            Self::Utf32 => return Err(invalid("the file is UTF-32 text; save it as UTF-8 or UTF-16")),
        };
        let decoder = Some(encoding.new_decoder_with_bom_removal());
        Ok(Box::new(Utf16 { source: BufReader::new(source), decoder, decoded: Cursor::default(), position: 0 }))
    }
}

/// A strict decoder: putting U+FFFD for bad input, as stream adapters do, would merge different ids.
struct Utf16 {
    source: BufReader<Source>,
    /// `None` once the input has ended.
    decoder: Option<Decoder>,
    decoded: Cursor<Vec<u8>>,
    position: u64,
}

impl Read for Utf16 {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.decoded.fill_buf()?.is_empty() {
            let Some(decoder) = &mut self.decoder else { break };
            let input = self.source.fill_buf()?;
            let ended = input.is_empty();
            let mut output = vec![0; 2 * input.len() + 8];
            let (result, read, written) = decoder.decode_to_utf8_without_replacement(input, &mut output, ended);
            self.source.consume(read);
            self.position += read as u64;
            if let DecoderResult::Malformed(..) = result {
                let fault = if ended { "is truncated: it ends inside a character" } else { "has a broken character" };
                return Err(invalid(format!("the UTF-16 text {fault} at byte {}", self.position)));
            }
            output.truncate(written);
            self.decoded = Cursor::new(output);
            if ended {
                self.decoder = None;
            }
        }
        self.decoded.read(buffer)
    }
}
