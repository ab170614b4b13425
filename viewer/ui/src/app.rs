//! The whole interface: its bars and dialogs, who gets each key, and what each action does.

use egui::{CentralPanel, Frame, Margin, Panel, Popup, Ui};
use gpx_debugger::{Debugger, Goal, Status};
use gpx_vm::Cell;

use crate::{
    Request, Session, View,
    actions::Action,
    document::GridCommand,
    keyboard,
    panels::{
        self, Message, Outbox, Scene, breakpoints::BreakpointForm, gallery::Gallery,
        machine_editor::MachineEditor, timeline::Timeline,
    },
    session::{Command, Key},
    theme::{self, Palette},
    workspace::{Tab, Workspace},
};

/// The viewer's user interface.
pub struct App {
    session: Session,
    workspace: Workspace,
    machine_editor: MachineEditor,
    help: bool,
    breakpoint_form: BreakpointForm,
    timeline: Timeline,
    gallery: Gallery,
    /// Whether a field or a menu had the keyboard in the last frame. egui takes the focus away
    /// before we see the Escape that did it.
    keyboard_taken: bool,
}

impl App {
    /// It sets the fonts and the colours of the session's context.
    pub fn new(session: Session) -> Self {
        theme::install(&session.context);
        Self {
            session,
            workspace: Workspace::default(),
            machine_editor: MachineEditor::default(),
            help: false,
            breakpoint_form: BreakpointForm::default(),
            timeline: Timeline::default(),
            gallery: Gallery::default(),
            keyboard_taken: false,
        }
    }

    /// Where in the window a cell is.
    #[doc(hidden)]
    pub fn cell_rect(&self, cell: Cell) -> Option<egui::Rect> {
        self.workspace.grid.rect_of(cell)
    }

    /// Draws one frame, and returns what the shell is to do.
    pub fn show(&mut self, ui: &mut Ui) -> Vec<Request> {
        let (context, session, outbox) =
            (ui.ctx().clone(), self.session.clone(), Outbox::default());
        let published = session.latest();
        let view = published.view.as_deref();
        self.keyboard_taken |= ui.memory(|memory| memory.top_modal_layer().is_some());
        let mut requests = self.read_keyboard(ui, view);
        let bar = Frame::new().fill(Palette::of(ui).chrome).inner_margin(Margin::symmetric(8, 5));
        Panel::top("toolbar").frame(bar).show(ui, |ui| {
            panels::toolbar::show(ui, &session, view, &outbox);
        });
        let scene = view.map(|view| {
            let analysis = view.analysed.as_ref().map(|analysed| &*analysed.analysis);
            Scene { session: &session, outbox: &outbox, view, analysis }
        });
        // Left to find its own height, the bar would take a frame to make room for the timeline.
        let height = if scene.is_some() { 57.0 } else { 31.0 };
        Panel::bottom("status").frame(bar).exact_size(height).show(ui, |ui| {
            if let Some(scene) = scene {
                self.timeline.show(ui, scene);
            }
            panels::status::show(ui, &session, view, published.notice.as_ref(), &outbox);
        });
        if let Some(scene) = scene {
            self.workspace.show(ui, scene);
            self.machine_editor.show(&context, scene);
            self.breakpoint_form.show(&context, scene);
            panels::question::show(&context, scene);
        } else {
            let well = Frame::new().fill(Palette::of(ui).well);
            CentralPanel::default().frame(well).show(ui, |ui| {
                if published.closed || published.notice.is_some() {
                    self.gallery.show(ui, &session, &outbox, &published.previews);
                }
            });
        }
        panels::help::show(&context, &mut self.help);
        self.keyboard_taken = context.text_edit_focused() || Popup::is_any_open(&context);
        let messages = outbox.take().into_iter().inspect(|_| context.request_repaint());
        requests.append(&mut session.published().requests);
        requests.extend(messages.filter_map(|message| self.handle(message, view)));
        requests
    }

    fn handle(&mut self, message: Message, view: Option<&View>) -> Option<Request> {
        match message {
            Message::Action(action) => return self.perform(action, view),
            Message::Request(request) => return Some(request),
            Message::KeysToProgram => self.workspace.grid.wants_keys = false,
            Message::ScrollTo(cell) => self.workspace.grid.scroll_to(cell),
            Message::EditBreakpoint(cell) => self.breakpoint_form.open(view?, cell),
            Message::EditMachine(cell) => self.machine_editor.open(&self.session, view?, cell),
        }
        None
    }

    fn perform(&mut self, action: Action, view: Option<&View>) -> Option<Request> {
        let session = &self.session;
        match action {
            Action::Open => return Some(Request::Open),
            Action::Examples => {
                session.send(Command::Close);
                self.workspace.grid.set_editing(false);
            }
            Action::SavePicture => {
                return Some(Request::SavePicture { pending: self.workspace.screen.pending });
            }
            Action::Record if view?.recording => session.send(Command::StopRecording),
            Action::Record => return Some(Request::Record),
            Action::SaveInput => return Some(Request::SaveInput),
            Action::Quit => session.send(Command::Quit),
            Action::New => {
                session.send(Command::OpenBlank);
                self.workspace.grid.set_editing(true);
            }
            Action::Save => session.edit_grid(GridCommand::Request(Request::Save)),
            Action::SaveAs => session.edit_grid(GridCommand::Request(Request::SaveAs)),
            // A request waits for what was typed before it, if anything can be.
            Action::Share if !view?.origin.is_editable() => return Some(Request::Share),
            Action::Share => session.edit_grid(GridCommand::Request(Request::Share)),
            Action::EditGrid => self.workspace.grid.set_editing(!self.workspace.grid.is_editing()),
            Action::Undo => session.edit_grid(GridCommand::Undo),
            Action::Redo => session.edit_grid(GridCommand::Redo),
            Action::Listing if self.workspace.tab == Tab::Listing => self.workspace.tab = Tab::Grid,
            Action::Listing => self.workspace.tab = Tab::Listing,
            Action::Run if view?.is_stale() || matches!(view?.status, Status::Ended(_)) => {
                session.send(Command::Restart)
            }
            Action::Run => session.debug(|debugger| match debugger.status().is_stopped() {
                true => debugger.start(Goal::Continue),
                false => debugger.pause(),
            }),
            Action::Reverse => session.go(Goal::Reverse),
            Action::Step => session.go(Goal::Step),
            Action::Back => session.go(Goal::Back),
            Action::Over => session.go(Goal::Over),
            Action::Out => session.go(Goal::Out),
            Action::Restart => session.send(Command::Restart),
            Action::ForgetFuture => session.debug(Debugger::forget_future),
            Action::EditMachine => self.machine_editor.toggle(session, view?),
            Action::ScreenOnly => self.workspace.screen_only = !self.workspace.screen_only,
            Action::Help => self.help = !self.help,
        }
        None
    }

    /// Escape closes the innermost thing that is open, or else opens the machine editor.
    fn escape(&self, view: Option<&View>) -> Action {
        let editing = view.is_some() && self.workspace.grid.is_editing();
        if self.help {
            Action::Help
        } else if editing && !self.machine_editor.is_open() {
            Action::EditGrid
        } else {
            Action::EditMachine
        }
    }

    /// Takes the frame's keys in their order, since a shortcut can change where the next ones go.
    fn read_keyboard(&mut self, ui: &Ui, view: Option<&View>) -> Vec<Request> {
        let stopped = view.is_none_or(|view| view.status.is_stopped());
        let any_key = view.is_some_and(|view| view.status == Status::AnyKey);
        let navigating = ui.memory(|memory| memory.focused().is_some());
        let free = !self.keyboard_taken && !navigating;
        let typing = |app: &Self| free && app.workspace.grid_wants_keys(ui);
        let (mut requests, mut for_program) = (Vec::new(), Vec::new());
        let prompting = view.is_some_and(|view| matches!(view.status, Status::Prompting(_)));
        if (prompting || any_key) && ui.input(|input| input.has_touch_screen()) {
            panels::grid::ask_for_text(ui, egui::Rect::ZERO);
        }
        let mut events = ui.input_mut(|input| std::mem::take(&mut input.events));
        events.retain(|event| {
            let action = keyboard::shortcut(event).and_then(|(action, key)| match key {
                egui::Key::ArrowLeft | egui::Key::ArrowRight => {
                    (stopped && free && !typing(self)).then_some(action)
                }
                egui::Key::Escape => (!self.keyboard_taken).then(|| self.escape(view)),
                egui::Key::Y | egui::Key::Z => (!self.keyboard_taken).then_some(action),
                _ => Some(action),
            });
            // The view may not show yet what was typed a moment ago, and so can be undone.
            let is_undo = |action| matches!(action, Action::Undo | Action::Redo);
            if let Some(action) =
                action.filter(|&action| is_undo(action) || action.is_enabled(view))
            {
                requests.extend(self.perform(action, view));
                ui.ctx().request_repaint();
                return false;
            }
            if typing(self) {
                keyboard::for_grid(event).into_iter().for_each(|edit| self.session.edit_grid(edit));
            } else if !self.keyboard_taken && !stopped {
                for_program.extend(keyboard::for_program(event));
            }
            true
        });
        ui.input_mut(|input| input.events = events);
        self.workspace.grid.has_keys = typing(self);
        // One press is both a key and its text, and must end only one wait.
        let count = if any_key { 1 } else { usize::MAX };
        let wanted = for_program.into_iter().filter(|&key| any_key || key != Key::Other);
        wanted.take(count).for_each(|key| self.session.send(Command::Key(key)));
        requests
    }
}
