//! The window's icon.

use eframe::egui::IconData;

/// A path that turns through a small grid.
pub fn application() -> IconData {
    const CELLS: [&[u8; 4]; 4] = [b"===.", b"..=.", b".==.", b".=#."];
    const SIDE: usize = 64;
    let pixel = |index: usize| {
        let (x, y) = (index % SIDE, index / SIDE);
        match CELLS[y / 16][x / 16] {
            _ if !(1..15).contains(&(x % 16)) || !(1..15).contains(&(y % 16)) => [21, 23, 30, 255],
            b'=' => [110, 168, 254, 255],
            b'#' => [255, 213, 74, 255],
            _ => [43, 48, 61, 255],
        }
    };
    let side = SIDE as u32;
    IconData { rgba: (0..SIDE * SIDE).flat_map(pixel).collect(), width: side, height: side }
}
