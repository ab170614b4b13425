//! The window: where each panel goes, and who gets each key.

use egui::{CentralPanel, Context, Event, Frame, Margin, Panel, Popup, Ui, ViewportCommand};
use gpx_debugger::{Debugger, Goal, Status};
use gpx_vm::{Cell, Class, ScopeKind};

use crate::{
    Request, Session, View,
    actions::{Action, SHORTCUTS},
    panels::{
        self, Message, Outbox, Scene, breakpoints::BreakpointForm, gallery::Gallery,
        grid::GridPanel, machine_editor::MachineEditor, screen::Screen, timeline::Timeline,
        variables::Variables,
    },
    session::{Command, Key},
    theme::{self, Palette},
};

/// The viewer's user interface.
pub struct App {
    session: Session,
    screen: Screen,
    grid: GridPanel,
    machine_editor: MachineEditor,
    screen_only: bool,
    help: bool,
    breakpoint_form: BreakpointForm,
    variables: Variables,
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
            screen: Screen::default(),
            grid: GridPanel::default(),
            machine_editor: MachineEditor::default(),
            screen_only: false,
            help: false,
            breakpoint_form: BreakpointForm::default(),
            variables: Variables::default(),
            timeline: Timeline::default(),
            gallery: Gallery::default(),
            keyboard_taken: false,
        }
    }

    /// Where in the window a cell is.
    #[doc(hidden)]
    pub fn cell_rect(&self, cell: Cell) -> Option<egui::Rect> {
        self.grid.rect_of(cell)
    }

    /// Draws one frame, and returns what the shell is to do.
    pub fn show(&mut self, ui: &mut Ui) -> Vec<Request> {
        let (context, session, outbox) =
            (ui.ctx().clone(), self.session.clone(), Outbox::default());
        let published = session.latest();
        let view = published.view.as_deref();
        self.keyboard_taken |= ui.memory(|memory| memory.top_modal_layer().is_some());
        self.read_keyboard(ui, view).into_iter().for_each(|action| outbox.act(action));
        let bar = Frame::new().fill(Palette::of(ui).chrome).inner_margin(Margin::symmetric(8, 5));
        Panel::top("toolbar").frame(bar).show(ui, |ui| {
            panels::toolbar::show(ui, &session, view, &outbox);
        });
        let scene = view.map(|view| {
            let analysis = published.analysis.as_deref();
            let analysis =
                analysis.filter(|found| std::ptr::eq(found.source(), &*view.launch.source));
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
            self.workspace(ui, scene);
            self.machine_editor.show(&context, scene);
            self.breakpoint_form.show(&context, scene);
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
        messages.filter_map(|message| self.handle(message, &context, view)).collect()
    }

    fn handle(
        &mut self,
        message: Message,
        context: &Context,
        view: Option<&View>,
    ) -> Option<Request> {
        match message {
            Message::Action(action) => return self.perform(action, context, view),
            Message::Request(request) => return Some(request),
            Message::ScrollTo(cell) => self.grid.scroll_to(cell),
            Message::EditBreakpoint(cell) => self.breakpoint_form.open(view?, cell),
            Message::EditMachine(cell) => self.machine_editor.open(&self.session, view?, cell),
        }
        None
    }

    fn perform(
        &mut self,
        action: Action,
        context: &Context,
        view: Option<&View>,
    ) -> Option<Request> {
        let session = &self.session;
        match action {
            Action::Open => return Some(Request::Open),
            Action::Examples => session.send(Command::Close),
            Action::SavePicture => {
                return Some(Request::SavePicture { pending: self.screen.pending });
            }
            Action::Record if view?.recording => session.send(Command::StopRecording),
            Action::Record => return Some(Request::Record),
            Action::SaveInput => return Some(Request::SaveInput),
            Action::Quit => context.send_viewport_cmd(ViewportCommand::Close),
            Action::Run if matches!(view?.status, Status::Ended(_)) => {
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
            Action::ScreenOnly => self.screen_only = !self.screen_only,
            Action::Help => self.help = !self.help,
        }
        None
    }

    /// Gives the program its keys, and returns the actions that the others ask for.
    fn read_keyboard(&self, ui: &Ui, view: Option<&View>) -> Vec<Action> {
        let any_key = view.is_some_and(|view| view.status == Status::AnyKey);
        let stopped = view.is_some_and(|view| view.status.is_stopped());
        let navigating = ui.memory(|memory| memory.focused().is_some());
        let mut actions = Vec::new();
        ui.input_mut(|input| {
            for (action, keys) in SHORTCUTS {
                let free = match keys.logical_key {
                    egui::Key::ArrowLeft | egui::Key::ArrowRight => stopped && !navigating,
                    egui::Key::Escape => !self.keyboard_taken,
                    _ => true,
                };
                if free && action.is_enabled(view) {
                    let presses = input.count_and_consume_key(keys.modifiers, keys.logical_key);
                    actions.extend(std::iter::repeat_n(*action, presses));
                }
            }
        });
        if !self.keyboard_taken && !stopped {
            let keys: Vec<Key> = ui.input(|input| input.events.iter().flat_map(typed).collect());
            // One press is both a key and its text, and must end only one wait.
            let count = if any_key { 1 } else { usize::MAX };
            let wanted = keys.into_iter().filter(|&key| any_key || key != Key::Other);
            wanted.take(count).for_each(|key| self.session.send(Command::Key(key)));
        }
        actions
    }

    fn workspace(&mut self, ui: &mut Ui, scene: Scene) {
        let (view, palette) = (scene.view, Palette::of(ui));
        let bare = Frame::new().fill(palette.chrome);
        if self.screen_only && view.shown.is_some() {
            CentralPanel::default().frame(bare).show(ui, |ui| self.screen.show(ui, scene));
            return;
        }
        let width = ui.available_width();
        let inspector = Panel::right("inspector").frame(bare).default_size(262.0);
        inspector.size_range(200.0..=(width * 0.3).max(200.0)).show(ui, |ui| {
            panels::inspector::show(ui, scene, &mut self.variables);
        });
        let output = |ui: &mut Ui| {
            let panel = Panel::bottom("output").frame(bare).resizable(true).default_size(120.0);
            panel.size_range(60.0..=400.0).show(ui, |ui| panels::output::show(ui, view));
        };
        if view.shown.is_some() {
            let panel = Panel::left("screen").frame(bare).default_size(532.0);
            panel.size_range(280.0..=(width - 610.0).max(280.0)).show(ui, |ui| {
                output(ui);
                self.screen.show(ui, scene);
            });
        } else if view.launch.language.instructions().iter().any(|one| one.class == Class::Io) {
            output(ui);
        }
        for tape in view.scopes.iter().filter(|scope| scope.kind == ScopeKind::Tape) {
            let panel = Panel::bottom(("tape", &tape.name)).frame(bare);
            panel.show(ui, |ui| self.variables.tape(ui, scene, tape));
        }
        CentralPanel::default().frame(bare).show(ui, |ui| {
            self.grid.show(ui, scene);
        });
    }
}

/// The keys that an event types.
fn typed(event: &Event) -> Vec<Key> {
    match event {
        Event::Text(text) | Event::Paste(text) => {
            let key = |symbol| match symbol {
                '\r' => None,
                '\n' => Some(Key::Enter),
                _ => Some(Key::Byte(gpx_vm::byte_of(symbol))),
            };
            text.chars().filter_map(key).collect()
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
