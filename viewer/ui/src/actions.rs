//! What the menus, the toolbar and the keyboard can do, each described once.

use egui::{Context, Key, KeyboardShortcut, Modifiers};
use gpx_debugger::Status;

use crate::view::View;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    New,
    Open,
    Save,
    SaveAs,
    Share,
    Examples,
    SavePicture,
    Record,
    SaveInput,
    Quit,
    /// Or stop editing.
    EditGrid,
    Undo,
    Redo,
    /// Or pause.
    Run,
    Reverse,
    Step,
    Back,
    Over,
    Out,
    Restart,
    ForgetFuture,
    EditMachine,
    ScreenOnly,
    Listing,
    Help,
}

pub const IN_BROWSER: bool = cfg!(target_arch = "wasm32");

const CTRL: Modifiers = Modifiers::COMMAND;
const SHIFT: Modifiers = Modifiers::SHIFT;
const CTRL_SHIFT: Modifiers = CTRL.plus(SHIFT);
const PLAIN: Modifiers = Modifiers::NONE;

/// Keys that type text are left to the program or the grid. A key with more modifiers comes before
/// the same key with fewer, since egui lets the latter match too. An action's last shortcut is the
/// one shown.
pub const SHORTCUTS: &[(Action, KeyboardShortcut)] = &[
    (Action::Reverse, KeyboardShortcut::new(SHIFT, Key::F5)),
    (Action::Run, KeyboardShortcut::new(PLAIN, Key::F5)),
    (Action::Out, KeyboardShortcut::new(SHIFT, Key::F11)),
    (Action::Step, KeyboardShortcut::new(PLAIN, Key::ArrowRight)),
    (Action::Step, KeyboardShortcut::new(PLAIN, Key::F11)),
    (Action::Back, KeyboardShortcut::new(PLAIN, Key::ArrowLeft)),
    (Action::Back, KeyboardShortcut::new(SHIFT, Key::F10)),
    (Action::Over, KeyboardShortcut::new(PLAIN, Key::F10)),
    (Action::Restart, KeyboardShortcut::new(CTRL, Key::R)),
    (Action::EditMachine, KeyboardShortcut::new(PLAIN, Key::Escape)),
    (Action::ScreenOnly, KeyboardShortcut::new(PLAIN, Key::F2)),
    (Action::Open, KeyboardShortcut::new(CTRL, Key::O)),
    (Action::New, KeyboardShortcut::new(CTRL, Key::N)),
    (Action::SaveAs, KeyboardShortcut::new(CTRL_SHIFT, Key::S)),
    (Action::Save, KeyboardShortcut::new(CTRL, Key::S)),
    (Action::EditGrid, KeyboardShortcut::new(CTRL, Key::E)),
    (Action::Redo, KeyboardShortcut::new(CTRL_SHIFT, Key::Z)),
    (Action::Redo, KeyboardShortcut::new(CTRL, Key::Y)),
    (Action::Undo, KeyboardShortcut::new(CTRL, Key::Z)),
    (Action::Listing, KeyboardShortcut::new(PLAIN, Key::F3)),
    (Action::SavePicture, KeyboardShortcut::new(CTRL, Key::P)),
    (Action::Record, KeyboardShortcut::new(CTRL, Key::G)),
    (Action::Examples, KeyboardShortcut::new(CTRL, Key::W)),
    (Action::Quit, KeyboardShortcut::new(CTRL, Key::Q)),
    (Action::Help, KeyboardShortcut::new(PLAIN, Key::F1)),
];

impl Action {
    pub fn label(self, view: Option<&View>) -> &'static str {
        match self {
            Self::New => "New program",
            Self::Open => "Open…",
            Self::Save => "Save the program",
            Self::SaveAs => "Save as…",
            Self::Share => "Share",
            Self::EditGrid => "Edit the grid",
            Self::Undo => "Undo",
            Self::Redo => "Redo",
            Self::Listing => "Listing",
            Self::Examples => "Close and show the examples",
            Self::SavePicture => "Save the screen as PNG…",
            Self::Record if view.is_some_and(|view| view.recording) => "Stop recording",
            Self::Record => "Record a GIF…",
            Self::SaveInput => "Save the input for gpx-run…",
            Self::Quit => "Quit",
            Self::Run if view.is_some_and(|view| !view.status.is_stopped()) => "Pause",
            Self::Run => "Run",
            Self::Reverse => "Run backwards",
            Self::Step => "Step forward",
            Self::Back => "Step back",
            Self::Over => "Step over a call",
            Self::Out => "Step out of the call",
            Self::Restart => "Restart",
            Self::ForgetFuture => "Forget the future",
            Self::EditMachine => "Edit the machine…",
            Self::ScreenOnly => "Screen only",
            Self::Help => "Keys and mouse",
        }
    }

    /// A page cannot close itself.
    pub fn is_offered(self) -> bool {
        !(IN_BROWSER && self == Self::Quit)
    }

    /// A browser keeps some shortcuts for itself.
    pub fn has_keys(self) -> bool {
        !(IN_BROWSER && matches!(self, Self::New | Self::Examples | Self::Restart | Self::Quit))
    }

    pub fn shortcut(self, context: &Context) -> String {
        let shown = SHORTCUTS.iter().rfind(|(action, _)| *action == self && self.has_keys());
        shown.map(|(_, keys)| context.format_shortcut(keys)).unwrap_or_default()
    }

    pub fn is_enabled(self, view: Option<&View>) -> bool {
        let Some(view) = view else {
            return matches!(self, Self::New | Self::Open | Self::Quit | Self::Help);
        };
        let ended = matches!(view.status, Status::Ended(_));
        match self {
            Self::SavePicture | Self::Record | Self::ScreenOnly => view.shown.is_some(),
            Self::Save | Self::SaveAs | Self::EditGrid => view.origin.is_editable(),
            Self::Listing => view.has_listing(),
            Self::Undo => view.origin.is_editable() && view.draft.can_undo,
            Self::Redo => view.origin.is_editable() && view.draft.can_redo,
            Self::Step | Self::Over | Self::Out | Self::Reverse | Self::Back if view.is_stale() => {
                false
            }
            Self::Step | Self::Over => !ended,
            Self::Out => !ended && view.call_depth > 0,
            Self::Reverse | Self::Back => view.steps > view.earliest,
            Self::ForgetFuture => view.steps < view.frontier,
            _ => true,
        }
    }
}
