//! The top bar: menus, the buttons that run and step, and the speed.

use egui::{Button, Label, MenuBar, Role, Sense, Slider, ThemePreference, Ui, vec2};
use gpx_debugger::Speed;
use gpx_host::terminal;

use super::{Outbox, announce, from_right, is_narrow, rounded, tap};
use crate::{
    Session, View,
    actions::{Action, IN_BROWSER},
    icons,
    theme::Palette,
};

/// The slider counts powers of ten of steps a second, and this end of it is flat out.
const FLAT_OUT: f64 = 7.0;

/// In a narrower window, the speed moves into a menu.
const ROOMY: f32 = 900.0;

pub fn show(ui: &mut Ui, session: &Session, view: Option<&View>, outbox: &Outbox) {
    ui.spacing_mut().interact_size.y = 26.0;
    let (narrow, roomy) = (is_narrow(ui), ui.available_width() >= ROOMY);
    MenuBar::new().ui(ui, |ui| {
        ui.spacing_mut().button_padding.x = 7.0;
        let menus = |ui: &mut Ui| {
            menus(ui, view, outbox);
            if let Some(view) = view.filter(|_| !roomy) {
                ui.menu_button("Speed", |ui| speed(ui, session, view.speed));
            }
        };
        if narrow {
            _ = ui.menu_button("Menu", menus)
        } else {
            menus(ui)
        }
        let Some(view) = view else { return };
        ui.separator();
        let groups: [&[Action]; 3] = [
            &[Action::Restart],
            &[Action::Reverse, Action::Back, Action::Run, Action::Step],
            &[Action::Over, Action::Out],
        ];
        ui.spacing_mut().item_spacing.x = if narrow { 0.0 } else { 2.0 };
        for group in groups {
            for &action in group {
                if button(ui, view, action) {
                    outbox.act(action);
                }
            }
            ui.add_space(if narrow { 2.0 } else { 10.0 });
        }
        ui.spacing_mut().item_spacing.x = 8.0;
        if roomy {
            ui.separator();
            speed(ui, session, view.speed);
        }
        from_right(ui, |ui| {
            let share = Button::new("Share").fill(Palette::of(ui).control);
            if IN_BROWSER && ui.available_width() > 60.0 && ui.add(share).clicked() {
                outbox.act(Action::Share);
            }
            if ui.available_width() > 200.0 {
                ui.weak(view.launch.language.name());
            }
            if ui.available_width() > 80.0 {
                let mark = if view.draft.unsaved { "*" } else { "" };
                ui.add(Label::new(format!("{mark}{}", terminal::safe(&view.name))).truncate());
            }
        });
    });
}

fn menus(ui: &mut Ui, view: Option<&View>, outbox: &Outbox) {
    use Action::*;
    let items = |ui: &mut Ui, groups: &[&[Action]]| {
        ui.spacing_mut().interact_size.y = 22.0;
        for (index, group) in groups.iter().filter(|group| group[0].is_offered()).enumerate() {
            if index > 0 {
                ui.separator();
            }
            for &action in *group {
                let item = Button::new(action.label(view)).shortcut_text(action.shortcut(ui.ctx()));
                if ui.add_enabled(action.is_enabled(view), item).clicked() {
                    outbox.act(action);
                }
            }
        }
    };
    ui.menu_button("File", |ui| {
        items(
            ui,
            &[
                &[New, Open, Examples],
                &[Save, SaveAs, Share],
                &[SavePicture, Record, SaveInput],
                &[Quit],
            ],
        );
    });
    ui.menu_button("Edit", |ui| items(ui, &[&[EditGrid], &[Undo, Redo]]));
    ui.menu_button("Debug", |ui| {
        items(
            ui,
            &[&[Run, Restart], &[Step, Over, Out], &[Back, Reverse, ForgetFuture], &[EditMachine]],
        );
    });
    ui.menu_button("View", |ui| {
        items(ui, &[&[Listing, ScreenOnly, Help]]);
        ui.separator();
        let mut theme = ui.options(|options| options.theme_preference);
        ui.radio_value(&mut theme, ThemePreference::System, "The system's colours");
        ui.radio_value(&mut theme, ThemePreference::Light, "Light");
        ui.radio_value(&mut theme, ThemePreference::Dark, "Dark");
        ui.ctx().set_theme(theme);
    });
}

fn button(ui: &mut Ui, view: &View, action: Action) -> bool {
    let (palette, label) = (Palette::of(ui), action.label(Some(view)));
    let main = action == Action::Run;
    let response = ui.add_enabled_ui(action.is_enabled(Some(view)), |ui| {
        let size = vec2(if main { 44.0 } else { 30.0 }, 26.0);
        let (rect, response) = ui.allocate_exact_size(size, Sense::click());
        let lit = response.hovered() || response.has_focus();
        let fill = match (main, lit) {
            (true, false) => palette.accent,
            (true, true) => palette.accent.lerp_to_gamma(palette.text, 0.2),
            (false, false) => palette.chrome,
            (false, true) => palette.control,
        };
        ui.painter().rect_filled(rect, 6.0, fill);
        let colour = if main { palette.paper } else { palette.text };
        icons::paint(action, !view.status.is_stopped(), ui.painter(), rect.center(), colour);
        announce(&response, Role::Button, label);
        let keys = action.has_keys().then(|| format!(" ({})", action.shortcut(ui.ctx())));
        response.on_hover_text(format!("{label}{}", keys.unwrap_or_default()))
    });
    response.inner.clicked()
}

fn speed(ui: &mut Ui, session: &Session, speed: Speed) {
    ui.spacing_mut().slider_width = 130.0;
    ui.spacing_mut().interact_size.y = 18.0;
    let title = ui.weak("Speed");
    let mut power = speed.steps_per_second.map_or(FLAT_OUT, f64::log10);
    let slider = Slider::new(&mut power, 0.0..=FLAT_OUT).show_value(false).smart_aim(false);
    let slider = ui.add(slider).labelled_by(title.id);
    let tapped = tap(ui, &slider).inspect(|part| power = part * FLAT_OUT);
    let moved = slider.changed() || tapped.is_some();
    let text = speed.steps_per_second.map(|rate| format!("{} steps/s", rounded(rate)));
    ui.allocate_ui(vec2(88.0, 20.0), |ui| {
        ui.set_min_width(88.0);
        ui.label(text.as_deref().unwrap_or("flat out"));
    });
    let mut pace_games = speed.pace_games;
    let toggled = ui.checkbox(&mut pace_games, "Pace games").on_hover_text(
        "Holds a program that follows the mouse or the clock, and never waits, to 120 redraws a second",
    );
    if moved || toggled.changed() {
        let steps_per_second = (power < FLAT_OUT).then(|| 10f64.powf(power).round());
        session.debug(move |debugger| debugger.set_speed(Speed { steps_per_second, pace_games }));
    }
}
