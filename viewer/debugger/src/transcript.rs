//! The latest stretch of what a program has printed.

/// Printed bytes as text: UTF-8 where they are that, else one character a byte.
pub fn printed_text(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(|&byte| gpx_vm::char_of(byte)));
    }
    text
}

/// Output, addressed by the count of bytes printed before it.
pub(crate) struct Transcript {
    /// How many bytes were printed before the first that is kept.
    start: u64,
    bytes: Vec<u8>,
    cap: usize,
}

impl Transcript {
    pub fn new(cap: usize) -> Self {
        Self { start: 0, bytes: Vec::new(), cap }
    }

    /// Notes output that brought the count of printed bytes to `printed`.
    pub fn record(&mut self, output: &[u8], printed: u64) {
        if output.is_empty() {
            return;
        }
        let from = printed.saturating_sub(output.len() as u64);
        let end = self.start + self.bytes.len() as u64;
        if !(self.start..=end).contains(&from) {
            self.start = from;
            self.bytes = output.to_vec();
        } else if let Some(unseen) = output.get((end - from) as usize..) {
            self.bytes.extend_from_slice(unseen);
        }
        if self.bytes.len() > self.cap {
            let excess = self.bytes.len() - self.cap / 2;
            self.bytes.drain(..excess);
            self.bytes.shrink_to(self.cap);
            self.start += excess as u64;
        }
    }

    /// What is kept of the first `printed` bytes.
    pub fn until(&self, printed: u64) -> &[u8] {
        let length = printed.checked_sub(self.start).and_then(|count| count.try_into().ok());
        length.and_then(|length: usize| self.bytes.get(..length)).unwrap_or_default()
    }

    /// Drops all after the first `printed` bytes.
    pub fn truncate(&mut self, printed: u64) {
        self.bytes.truncate(self.until(printed).len());
    }

    pub fn bytes(&self) -> usize {
        self.bytes.capacity()
    }
}

#[cfg(test)]
mod tests {
    use super::Transcript;

    #[test]
    fn replayed_output_is_not_doubled() {
        let mut transcript = Transcript::new(100);
        transcript.record(b"abcd", 4);
        transcript.record(b"bc", 3);
        transcript.record(b"def", 6);
        assert_eq!(transcript.until(6), b"abcdef");
        assert_eq!(transcript.until(2), b"ab");
    }

    #[test]
    fn only_the_end_of_long_output_is_kept_until_the_start_is_replayed() {
        let mut transcript = Transcript::new(4);
        transcript.record(b"abcdef", 6);
        assert_eq!((transcript.until(6), transcript.until(3)), (&b"ef"[..], &b""[..]));
        transcript.record(b"ab", 2);
        assert_eq!(transcript.until(2), b"ab");
    }
}
