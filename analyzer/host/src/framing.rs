//! `Content-Length` framing of JSON messages, as LSP and DAP both have it.

use std::io::{self, BufRead, Read, Write};

use serde_json::Value;

/// Room for the largest program with every character escaped.
const MAX_BODY: u64 = 8 * gpx_vm::MAX_BYTES as u64;
const MAX_HEADER: u64 = 64 << 10;

/// The next message, or what is wrong with it; the call after that finds the next header. `None`
/// at the end of the input.
pub fn read(input: &mut impl BufRead) -> Option<Result<Value, String>> {
    const LENGTH: &str = "content-length:";
    let (mut length, mut begun) = (None, false);
    loop {
        let mut line = Vec::new();
        input.take(MAX_HEADER).read_until(b'\n', &mut line).ok().filter(|&count| count > 0)?;
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        if begun && line.trim().is_empty() {
            break;
        }
        begun |= !line.trim().is_empty();
        // The rest of a message whose length was wrong may stand before the header.
        if let Some((_, digits)) = line.rsplit_once(LENGTH) {
            length = digits.trim().parse::<u64>().ok();
        }
    }
    let Some(length) = length.filter(|&length| length <= MAX_BODY) else {
        return Some(Err("the message has no Content-Length, or one over 128 MiB".into()));
    };
    let mut body = Vec::new();
    input.take(length).read_to_end(&mut body).ok().filter(|&count| count as u64 == length)?;
    #[cfg(feature = "log")]
    tracing::debug!("received {}", String::from_utf8_lossy(&body));
    let parsed = serde_json::from_slice(&body)
        .or_else(|_| serde_json::from_str(&mend_surrogates(&String::from_utf8_lossy(&body))));
    Some(parsed.map_err(|error| format!("the message is not JSON: {error}")))
}

/// Editors hold UTF-16, and can send half of a pair. Dropping that edit would put the two texts
/// out of step for good, whereas U+FFFD takes the same one unit.
fn mend_surrogates(json: &str) -> String {
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let (mut mended, mut rest) = (String::with_capacity(json.len()), json);
    while let Some(escape) = rest.find('\\') {
        mended.push_str(&rest[..escape]);
        rest = &rest[escape..];
        let (kept, used) = match (unit(rest), rest.get(6..).and_then(unit)) {
            (Some(0xd800..0xdc00), Some(0xdc00..0xe000)) => (&rest[..12], 12),
            (Some(0xd800..0xe000), _) => ("\\ufffd", 6),
            _ if rest.starts_with("\\\\") => (&rest[..2], 2),
            _ => (&rest[..1], 1),
        };
        mended.push_str(kept);
        rest = &rest[used..];
    }
    mended + rest
}

/// Sends one message.
pub fn write(output: &mut impl Write, body: &[u8]) -> io::Result<()> {
    #[cfg(feature = "log")]
    tracing::debug!("sent {}", String::from_utf8_lossy(body));
    // One write, so that the client wakes once.
    output.write_all(
        &[format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), body].concat(),
    )?;
    output.flush()
}
