//! The questions that keep edits, and changes made elsewhere, from being lost.

use egui::{Context, Id, Modal};
use gpx_host::terminal;

use super::{Message, Scene};
use crate::{Request, actions::Action, session::Command, view::Question};

pub fn show(context: &Context, Scene { session, outbox, view, .. }: Scene) {
    let Some(question) = view.question else { return };
    let name = terminal::safe(&view.name);
    let (title, text) = match question {
        Question::Save => ("Save your edits?", format!("{name} has edits that are not saved.")),
        Question::Reload => (
            "The file has changed",
            format!("Another program has changed {name}, and your edits here are not saved."),
        ),
        Question::Overwrite => (
            "Replace the other change?",
            format!("Another program has changed {name}. Saving here replaces that change."),
        ),
    };
    let modal = Modal::new(Id::unique("question")).show(context, |ui| {
        ui.set_width(super::dialog_width(context, 380.0));
        ui.heading(title);
        ui.add_space(4.0);
        ui.label(text);
        ui.add_space(8.0);
        ui.horizontal_wrapped(|ui| {
            let mut button = |label: &str| ui.button(label).clicked();
            match question {
                Question::Save if button("Save") => outbox.act(Action::Save),
                Question::Save if button("Discard my edits") => session.send(Command::Discard),
                Question::Reload if button("Reload the file") => session.send(Command::Discard),
                Question::Overwrite if button("Replace") => {
                    outbox.post(Message::Request(Request::Overwrite));
                }
                Question::Overwrite if button("Save as…") => outbox.act(Action::SaveAs),
                Question::Save | Question::Reload | Question::Overwrite => {}
            }
            button(if question == Question::Reload { "Keep my edits" } else { "Cancel" })
        })
        .inner
    });
    if modal.inner || modal.should_close() {
        session.send(Command::Cancel);
    }
}
