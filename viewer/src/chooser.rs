//! Asking for a file: with the system's dialog, or with a plain field where there is none.

use std::{
    path::PathBuf,
    sync::mpsc::{self, Receiver, TryRecvError},
    thread,
    time::{Duration, Instant},
};

use eframe::egui::{Context, Id, Key, Modal, TextEdit};
use gpx_vm::LANGUAGES;

/// Nobody cancels a dialog this fast, so one that ends sooner never appeared.
const TOO_QUICK: Duration = Duration::from_millis(400);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    Open,
    Program,
    /// Of what is drawn, or of what is shown.
    Picture {
        pending: bool,
    },
    Animation,
    Input,
}

impl Purpose {
    fn title(self) -> &'static str {
        match self {
            Self::Open => "Open a program",
            Self::Program => "Save the program",
            Self::Picture { .. } => "Save the screen",
            Self::Animation => "Record the screen",
            Self::Input => "Save the run's input",
        }
    }

    fn extension(self) -> Option<&'static str> {
        match self {
            Self::Open | Self::Program => None,
            Self::Picture { .. } => Some("png"),
            Self::Animation => Some("gif"),
            Self::Input => Some("events"),
        }
    }

    fn ask_system(self, suggestion: &str) -> Option<PathBuf> {
        let dialog = rfd::FileDialog::new().set_title(self.title());
        if let Some(extension) = self.extension() {
            return dialog
                .add_filter(extension, &[extension])
                .set_file_name(suggestion)
                .save_file();
        }
        if self == Self::Program {
            return dialog.set_file_name(suggestion).save_file();
        }
        // macOS merges all filters into one list of types, in which `*` matches no file.
        if cfg!(target_os = "macos") {
            return dialog.pick_file();
        }
        let known = LANGUAGES.iter().flat_map(|language| language.extensions()).copied();
        let extensions: Vec<&str> = known.chain(["txt"]).collect();
        dialog.add_filter("Programs", &extensions).add_filter("All files", &["*"]).pick_file()
    }
}

struct Question {
    purpose: Purpose,
    path: String,
    /// While the system's dialog is up: its answer, and how long that took.
    dialog: Option<Receiver<(Option<PathBuf>, Duration)>>,
}

/// The default always uses the plain field.
#[derive(Default)]
pub struct Chooser {
    native: bool,
    question: Option<Question>,
}

impl Chooser {
    pub fn native() -> Self {
        Self { native: true, question: None }
    }

    /// `program` is the name from which that of a new file is suggested.
    pub fn ask(&mut self, context: &Context, purpose: Purpose, program: &str) {
        if self.question.is_some() {
            return;
        }
        let stem = program.rsplit_once('.').map_or(program, |(stem, _)| stem);
        let path = match purpose.extension() {
            Some(ending) => format!("{stem}.{ending}"),
            None if purpose == Purpose::Program => program.into(),
            None => String::new(),
        };
        let dialog = self.native.then(|| {
            let (answer, dialog) = mpsc::channel();
            let (context, suggestion) = (context.clone(), path.clone());
            thread::spawn(move || {
                let began = Instant::now();
                _ = answer.send((purpose.ask_system(&suggestion), began.elapsed()));
                context.request_repaint();
            });
            dialog
        });
        self.question = Some(Question { purpose, path, dialog });
    }

    /// Gives the path, in the frame in which the user has chosen it.
    pub fn show(&mut self, context: &Context) -> Option<(Purpose, PathBuf)> {
        let Question { purpose, path, dialog } = self.question.as_mut()?;
        let (purpose, mut answer) = (*purpose, None);
        match dialog.as_ref().map(Receiver::try_recv) {
            Some(Err(TryRecvError::Empty)) => return None,
            Some(Ok((chosen, took))) if chosen.is_some() || took > TOO_QUICK => {
                self.question = None;
                return Some((purpose, chosen?));
            }
            _ => *dialog = None,
        }
        let width = (context.content_rect().width() - 50.0).min(420.0);
        let modal = Modal::new(Id::unique("chooser")).show(context, |ui| {
            ui.heading(purpose.title());
            ui.add_space(6.0);
            let field = ui.add(TextEdit::singleline(path).desired_width(width).hint_text("Path"));
            let entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
            if ui.memory(|memory| memory.focused().is_none()) {
                field.request_focus();
            }
            field.accessible_name("Path");
            ui.add_space(6.0);
            let verb = match purpose {
                Purpose::Open => "Open",
                _ if PathBuf::from(&*path).exists() => "Replace",
                _ => "Save",
            };
            ui.horizontal(|ui| {
                // A file is replaced only by a click on the button that says so.
                let chosen = ui.button(verb).clicked() || (entered && verb != "Replace");
                if chosen && !path.is_empty() {
                    answer = Some((purpose, PathBuf::from(&*path)));
                }
                ui.button("Cancel").clicked() || chosen
            })
            .inner
        });
        if modal.inner || modal.should_close() {
            self.question = None;
        }
        answer
    }
}
