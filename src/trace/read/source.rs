//! Byte streams that can be looked into and counted, whether they come from a file or a pipe.

use std::io::{self, Cursor, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

pub(super) type Source = Box<dyn Read + Send>;

/// How many bytes a source has given, readable after decoders have taken the source over.
#[derive(Clone, Default)]
pub(super) struct ByteCount(Arc<AtomicU64>);

impl ByteCount {
    pub(super) fn get(&self) -> u64 {
        self.0.load(Ordering::Relaxed)
    }
}

struct Counted<R>(R, ByteCount);

impl<R: Read> Read for Counted<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = fill(&mut self.0, buffer)?;
        self.1.0.fetch_add(count as u64, Ordering::Relaxed);
        Ok(count)
    }
}

pub(super) fn counted(input: impl Read + Send + 'static) -> (Source, ByteCount) {
    let count = ByteCount::default();
    (Box::new(Counted(input, count.clone())), count)
}

/// The first `length` bytes, or all if there are fewer, and a source that still begins with them.
pub(super) fn peek(mut source: Source, length: usize) -> io::Result<(Vec<u8>, Source)> {
    let mut head = vec![0; length];
    let count = fill(&mut source, &mut head)?;
    head.truncate(count);
    let again = Cursor::new(head.clone());
    // A terminal would wait for a second end of input.
    Ok((head, if count < length { Box::new(again) } else { Box::new(again.chain(source)) }))
}

/// Reads until `buffer` is full or the source ends, and returns the number of bytes read.
pub(super) fn fill(source: &mut impl Read, buffer: &mut [u8]) -> io::Result<usize> {
    let mut filled = 0;
    while filled < buffer.len() {
        match source.read(&mut buffer[filled..]) {
            Ok(0) => break,
            Ok(count) => filled += count,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
    Ok(filled)
}
