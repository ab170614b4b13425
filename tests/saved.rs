//! Files as people save them, and files that are too large or no programs at all.

pub const GPS_TRACK: &str = "<?xml version=\"1.0\"?>\n<gpx version=\"1.1\"><trk/></gpx>\n";

/// A text with LF line ends, stored in each of the ways that must make no difference.
pub fn variants(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let crlf = text.replace('\n', "\r\n");
    let marked = format!("\u{feff}{crlf}");
    let trimmed: String = text.lines().map(|line| format!("{}\n", line.trim_end())).collect();
    vec![
        ("CRLF", crlf.clone().into()),
        ("CR", text.replace('\n', "\r").into()),
        ("byte-order mark", marked.clone().into()),
        ("UTF-16LE", marked.encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("UTF-16BE", marked.encode_utf16().flat_map(u16::to_be_bytes).collect()),
        ("Windows-1252", text.chars().map(|symbol| u8::try_from(symbol).unwrap()).collect()),
        ("no final newline", text.trim_end_matches('\n').into()),
        ("empty last lines", format!("{text}\n\n").into()),
        ("DOS end mark", format!("{crlf}\x1a").into()),
        ("trimmed rows", trimmed.into()),
        ("no-break spaces", text.replace(' ', "\u{a0}").into()),
        ("emoji", text.replace('é', "😀").into()),
    ]
}

/// Files that every command must refuse at once, each with words of its message.
pub fn refused() -> Vec<(Vec<u8>, &'static str)> {
    vec![
        (vec![b'E'; 17 << 20], "over the limit of 16 MiB"),
        (("E".repeat(1 << 20) + &"\nE".repeat(1 << 20)).into(), "limit of 4,194,304 cells"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR".into(), "binary file"),
    ]
}
