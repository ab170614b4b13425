//! Any bytes load or are refused, are written back alike, and map between cells and text.
#![no_main]

use gpx_vm::{Layout, Source, decode};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(decoded) = decode(bytes) else { return };
    assert_eq!(decoded.encode(&decoded.text).as_deref(), Some(bytes));
    for layout in [Layout::Lines, Layout::Classic] {
        let Ok(source) = Source::new(decoded.text.as_str(), layout) else { continue };
        for (cell, symbol) in source.grid().iter().filter(|&(_, symbol)| symbol != ' ') {
            let position = source.position(cell);
            assert_eq!(source.cell_at(position), Some(cell));
            assert!(source.text()[source.offset(position)..].starts_with(symbol));
        }
    }
});
