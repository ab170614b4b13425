//! What an input event means: a shortcut, an edit of the grid, or keys for the program.

use egui::{Event, ImeEvent, Modifiers};
use gpx_vm::Heading;

use crate::{
    actions::{Action, SHORTCUTS},
    document::{GridCommand, Motion},
    session::Key,
};

/// The action whose shortcut an event is, and its key.
pub fn shortcut(event: &Event) -> Option<(Action, egui::Key)> {
    let &Event::Key { key, pressed: true, modifiers, .. } = event else { return None };
    let (action, _) = SHORTCUTS.iter().find(|(_, shortcut)| {
        shortcut.logical_key == key && modifiers.matches_logically(shortcut.modifiers)
    })?;
    action.has_keys().then_some((*action, key))
}

pub fn for_grid(event: &Event) -> Vec<GridCommand> {
    match event {
        Event::Text(text) | Event::Ime(ImeEvent::Commit(text)) => {
            text.chars().map(GridCommand::Type).collect()
        }
        Event::Ime(ImeEvent::DeleteSurrounding { before_chars, .. }) => {
            (0..*before_chars).map(|_| GridCommand::Backspace).collect()
        }
        Event::Paste(text) => vec![GridCommand::Paste(text.clone())],
        Event::Copy => vec![GridCommand::Copy],
        Event::Cut => vec![GridCommand::Copy, GridCommand::Delete],
        &Event::Key { key, pressed: true, modifiers, .. } => {
            grid_key(key, modifiers).into_iter().collect()
        }
        _ => Vec::new(),
    }
}

fn grid_key(key: egui::Key, modifiers: Modifiers) -> Option<GridCommand> {
    use egui::Key;
    let go = |to| GridCommand::Move { to, select: modifiers.shift };
    let arrow = |heading| match modifiers.alt {
        true => GridCommand::Turn(heading),
        false => go(Motion::Toward(heading)),
    };
    Some(match key {
        Key::ArrowUp => arrow(Heading::North),
        Key::ArrowDown => arrow(Heading::South),
        Key::ArrowLeft => arrow(Heading::West),
        Key::ArrowRight => arrow(Heading::East),
        Key::Home => go(Motion::RowStart),
        Key::End => go(Motion::RowEnd),
        Key::Enter => GridCommand::Move { to: Motion::NextRow, select: false },
        Key::Backspace => GridCommand::Backspace,
        Key::Delete => GridCommand::Delete,
        Key::A if modifiers.command => GridCommand::SelectAll,
        Key::Period if modifiers.command => GridCommand::FixAtCursor,
        _ => return None,
    })
}

pub fn for_program(event: &Event) -> Vec<Key> {
    match event {
        Event::Text(text) | Event::Paste(text) | Event::Ime(ImeEvent::Commit(text)) => {
            let key = |symbol| match symbol {
                '\r' => None,
                '\n' => Some(Key::Enter),
                _ => Some(Key::Byte(gpx_vm::byte_of(symbol))),
            };
            text.chars().filter_map(key).collect()
        }
        Event::Ime(ImeEvent::DeleteSurrounding { before_chars, .. }) => {
            vec![Key::Backspace; *before_chars]
        }
        Event::Key { key, pressed: true, modifiers, .. } => vec![match key {
            egui::Key::Enter => Key::Enter,
            egui::Key::Backspace => Key::Backspace,
            egui::Key::D if modifiers.ctrl => Key::EndOfInput,
            _ => Key::Other,
        }],
        _ => Vec::new(),
    }
}
