//! The parts of the window, and the few widgets that they share.

pub mod breakpoints;
pub mod cell;
pub mod gallery;
pub mod grid;
pub mod help;
pub mod inspector;
pub mod listing;
pub mod machine_editor;
pub mod output;
pub mod problems;
pub mod question;
pub mod screen;
pub mod status;
pub mod timeline;
pub mod toolbar;
pub mod variables;

use std::cell::RefCell;

use egui::{
    Align, Color32, ColorImage, Context, Frame, Layout, Margin, Response, RichText, Role, Sides,
    Ui, WidgetInfo,
};
use gpx_analyzer::Analysis;
use gpx_vm::Cell;

use crate::{
    Request, Session, View,
    actions::Action,
    theme::{self, Palette},
};

/// What a panel asks of the app, and through it of another panel or of the shell.
#[derive(Clone, Copy)]
pub enum Message {
    Action(Action),
    Request(Request),
    /// Scroll the grid to this cell.
    ScrollTo(Cell),
    /// Open the form for this cell's breakpoint.
    EditBreakpoint(Cell),
    /// Open the machine editor on this cell.
    EditMachine(Cell),
    /// Send typed text to the program again, and not to the grid.
    KeysToProgram,
}

/// The messages of one frame.
#[derive(Default)]
pub struct Outbox(RefCell<Vec<Message>>);

impl Outbox {
    pub fn post(&self, message: Message) {
        self.0.borrow_mut().push(message);
    }

    pub fn act(&self, action: Action) {
        self.post(Message::Action(action));
    }

    pub fn take(&self) -> Vec<Message> {
        self.0.take()
    }
}

/// What a panel draws, and where it sends the user's input.
#[derive(Clone, Copy)]
pub struct Scene<'a> {
    pub session: &'a Session,
    pub outbox: &'a Outbox,
    pub view: &'a View,
    /// See [`View::analysed`].
    pub analysis: Option<&'a dyn Analysis>,
}

/// Whether the window is too narrow for panels side by side, as on a phone.
pub fn is_narrow(ui: &Ui) -> bool {
    ui.ctx().content_rect().width() < 700.0
}

/// This width, or as much of it as the window has room for.
fn dialog_width(context: &Context, wanted: f32) -> f32 {
    wanted.min(context.content_rect().width() - 40.0)
}

/// Whether a mouse button went down on the panel in this frame. Call it before adding widgets.
fn is_pressed_in(ui: &Ui) -> bool {
    ui.input(|input| input.pointer.any_pressed())
        && ui.rect_contains_pointer(ui.available_rect_before_wrap())
}

fn caption(ui: &Ui, title: &str) -> RichText {
    let text = RichText::new(title.to_uppercase()).size(11.0).extra_letter_spacing(0.8);
    text.color(Palette::of(ui).weak)
}

/// A panel's title, with controls that are laid out from the right.
fn header(ui: &mut Ui, title: &str, controls: impl FnOnce(&mut Ui)) {
    Frame::new().inner_margin(Margin::symmetric(10, 5)).show(ui, |ui| {
        let title = caption(ui, title);
        Sides::new().shrink_left().truncate().show(ui, |ui| ui.label(title), controls);
    });
    ui.add_space(-ui.spacing().item_spacing.y);
}

/// A row whose widgets are laid out from the right.
fn from_right<R>(ui: &mut Ui, widgets: impl FnOnce(&mut Ui) -> R) -> R {
    ui.with_layout(Layout::right_to_left(Align::Center), widgets).inner
}

/// Tells screen readers what a hand-painted widget is.
fn announce(response: &Response, role: Role, label: &str) {
    response.widget_info(|| WidgetInfo::labeled(role, response.enabled(), label));
}

/// How far along a slider it was tapped, from 0 to 1. egui's own slider misses a press and release
/// that come in one frame, as a touchpad's do.
fn tap(ui: &Ui, slider: &Response) -> Option<f64> {
    let pointer = ui.input(|input| input.pointer.clone());
    let tapped =
        pointer.primary_pressed() && pointer.primary_released() && slider.contains_pointer();
    let rail = slider.rect.x_range().shrink(slider.rect.height() / 2.5);
    let at = pointer.interact_pos().filter(|_| tapped && slider.enabled())?;
    Some(egui::remap_clamp(at.x, rail, 0.0..=1.0).into())
}

/// A count with its digits in groups of three.
fn grouped(count: u64) -> String {
    let digits = count.to_string();
    let groups: Vec<_> = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
    groups.join(",")
}

/// A large count to about two digits, such as `1.5 M`.
fn rounded(count: f64) -> String {
    let units = [(1e9, " G"), (1e6, " M"), (1e3, " k")];
    let (unit, suffix) =
        units.into_iter().find(|unit| count >= unit.0 * 0.9995).unwrap_or((1.0, ""));
    let scaled = count / unit;
    let rounded =
        if scaled < 10.0 && unit > 1.0 { (scaled * 10.0).round() / 10.0 } else { scaled.round() };
    format!("{rounded}{suffix}")
}

fn image_of(frame: &gpx_vm::Frame) -> ColorImage {
    let mut pixels: Vec<Color32> = Vec::with_capacity((frame.width() * frame.height()) as usize);
    frame
        .rows()
        .for_each(|row| pixels.extend(row.iter().map(|pixel| theme::colour(pixel.colour()))));
    ColorImage::new([frame.width() as usize, frame.height() as usize], pixels)
}
