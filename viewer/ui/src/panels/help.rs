//! The list of what the keys and the mouse do.

use egui::{Align2, Context, Grid, Label, ScrollArea, Window};

use crate::actions::SHORTCUTS;

const GESTURES: [(&str, &str); 13] = [
    ("Any text, Ctrl+D", "Answer the program; end its input"),
    ("Click a cell", "Set or remove a breakpoint"),
    ("Right-click a cell", "Run from it or to it, watch it, edit it"),
    ("Double-click a cell", "Show it in the editor"),
    ("Editing: any text", "Type along the path"),
    ("Editing: Alt+arrow", "Choose the way in which typing goes"),
    ("Editing: drag, Shift+arrow", "Select a rectangle, to copy, cut or delete"),
    ("Editing: Ctrl+.", "Fix the problem at the cursor"),
    ("Editing: right-click", "Insert or delete a row or a column"),
    ("Drag or scroll the grid", "Pan; with Ctrl, the wheel zooms"),
    ("Click a pixel", "Go to the step that drew it (with Ctrl while running)"),
    ("Click a value", "Change it"),
    ("Right-click a value", "Pause when it changes"),
];

pub fn show(context: &Context, open: &mut bool) {
    let window = Window::new("Keys and mouse").collapsible(false).resizable(false);
    window.anchor(Align2::CENTER_CENTER, [0.0, 0.0]).open(open).show(context, |ui| {
        let mut shortcuts = SHORTCUTS.to_vec();
        shortcuts.retain(|(action, _)| action.has_keys());
        shortcuts.sort_by_key(|&(action, _)| action as u8);
        let keys = shortcuts.chunk_by(|a, b| a.0 == b.0).map(|same| {
            let keys: Vec<_> =
                same.iter().rev().map(|(_, keys)| context.format_shortcut(keys)).collect();
            (keys.join(" or "), same[0].0.label(None))
        });
        let room = context.content_rect().size() - egui::vec2(40.0, 110.0);
        let grid = Grid::new("keys").spacing([16.0, 2.0]).max_col_width(room.x * 0.52);
        ScrollArea::vertical().max_height(room.y).min_scrolled_height(room.y).show(ui, |ui| {
            grid.show(ui, |ui| {
                for (how, what) in keys.chain(GESTURES.map(|(how, what)| (how.into(), what))) {
                    ui.weak(how);
                    ui.add(Label::new(what.trim_end_matches('…')).wrap());
                    ui.end_row();
                }
            });
        });
    });
}
