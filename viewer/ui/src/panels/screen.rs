//! The program's screen: scaled by whole pixels, with the mouse, and the way from a pixel to its cell.

use egui::{
    Color32, CursorIcon, Event, FontId, Painter, PointerButton, Pos2, Rect, Response, Role, Sense,
    Stroke, StrokeKind, TextureFilter, TextureHandle, TextureOptions, Ui, Vec2, emath::GuiRounding,
    pos2, vec2,
};
use gpx_debugger::Status;
use gpx_vm::{Frame, Mouse, ScopeKind};

use super::{Message, Scene, announce, grouped, header, image_of};
use crate::{
    View,
    session::Command,
    theme::{Palette, glyph},
};

/// How many variables of a scope the debug modes write over the screen.
const OVERLAID: usize = 13;

#[derive(Default)]
pub struct Screen {
    /// Whether to show what is drawn, and not only what the program has shown.
    pub pending: bool,
    /// Whether a click on a pixel chose that, so that it lasts only until the program runs on.
    pending_for_pixel: bool,
    /// The frame that is in the texture.
    texture: Option<(Frame, TextureHandle)>,
    mouse: Mouse,
    /// The pixel last clicked, and the one stop of the run for which it is marked.
    marked: Option<((u32, u32), u64)>,
}

impl Screen {
    pub fn show(&mut self, ui: &mut Ui, scene: Scene) {
        let view = scene.view;
        let Some(shown) = &view.shown else { return };
        if view.status == Status::Running && std::mem::take(&mut self.pending_for_pixel) {
            self.pending = false;
        }
        if super::is_pressed_in(ui) {
            scene.outbox.post(Message::KeysToProgram);
        }
        // A prompt redraws the screen, so the question printed before it can be read.
        let pending = self.pending || matches!(view.status, Status::Prompting(_));
        let frame = view.pending.as_ref().filter(|_| pending).unwrap_or(shown);
        header(ui, "Screen", |ui| {
            if view.pending.is_some() {
                let hint = "All that is drawn so far, also what no redraw has shown yet";
                ui.selectable_value(&mut self.pending, true, "Drawn").on_hover_text(hint);
                let hint = "What the last redraw showed";
                ui.selectable_value(&mut self.pending, false, "Shown").on_hover_text(hint);
            }
            if ui.available_width() > 150.0 {
                ui.weak(format!("{} × {}", frame.width(), frame.height()));
            }
        });
        let (well, _) = ui.allocate_exact_size(ui.available_size(), Sense::hover());
        let painter = ui.painter_at(well);
        painter.rect_filled(well, 0.0, Palette::of(ui).well);
        let size = vec2(frame.width() as f32, frame.height() as f32);
        let rect = fit(size, well.shrink(8.0), ui.pixels_per_point());
        let response = ui.interact(rect, ui.scope_id().with("screen"), Sense::CLICK | Sense::DRAG);
        announce(&response, Role::Image, "Program screen");
        let picture = match &view.status {
            Status::Prompting(prompt) => frame.with_prompt(prompt, &view.typed),
            _ => frame.clone(),
        };
        let whole = Rect::from_min_max(Pos2::ZERO, pos2(1.0, 1.0));
        painter.image(self.upload(ui, picture).id(), rect, whole, Color32::WHITE);
        painter.rect_stroke(rect, 0.0, Stroke::new(1.0, Palette::of(ui).line), StrokeKind::Outside);
        let mapping = Mapping { rect, scale: rect.width() / size.x };
        let inspecting = view.status.is_stopped() || ui.input(|input| input.modifiers.command);
        self.send_mouse(ui, scene, &response, mapping, inspecting);
        if inspecting && view.pending.is_some() {
            self.inspect(scene, frame, response, mapping);
        }
        if let Some(((x, y), _)) = self.marked.filter(|marked| marked.1 == view.stop_count) {
            let centre = rect.min + vec2(x as f32 + 0.5, y as f32 + 0.5) * mapping.scale;
            let radius = mapping.scale * 0.7 + 6.0;
            painter.circle_stroke(centre, radius, Stroke::new(4.0, Color32::BLACK));
            painter.circle_stroke(centre, radius, Stroke::new(2.0, Palette::of(ui).ip));
        }
        if view.debug_mode > 0 {
            overlay(ui, &painter, rect, view);
        }
    }

    fn upload(&mut self, ui: &Ui, frame: Frame) -> &TextureHandle {
        let options =
            TextureOptions { magnification: TextureFilter::Nearest, ..Default::default() };
        let (held, texture) = self.texture.get_or_insert_with(|| {
            (frame.clone(), ui.ctx().load_texture("screen", image_of(&frame), options))
        });
        if *held != frame {
            texture.set(image_of(&frame), options);
        }
        *held = frame;
        texture
    }

    /// Passes on each event and not only the last state, so that no quick click is lost.
    fn send_mouse(
        &mut self,
        ui: &Ui,
        scene: Scene,
        screen: &Response,
        mapping: Mapping,
        inspecting: bool,
    ) {
        for event in ui.input(|input| input.events.clone()) {
            let mut mouse = self.mouse;
            let (Event::PointerMoved(at) | Event::PointerButton { pos: at, .. }) = event else {
                continue;
            };
            let over = screen.rect.contains(at) && ui.ctx().layer_id_at(at) == Some(ui.layer_id());
            if over || mouse.left || mouse.right {
                let (x, y) = mapping.pixel(at);
                (mouse.x, mouse.y) = (x as i32, y as i32);
            }
            if let Event::PointerButton { button, pressed, .. } = event {
                let down = pressed && over && !inspecting;
                match button {
                    PointerButton::Primary => mouse.left = down,
                    PointerButton::Secondary => mouse.right = down,
                    _ => {}
                }
            }
            if std::mem::replace(&mut self.mouse, mouse) != mouse {
                scene.session.send(Command::Mouse(mouse));
            }
        }
    }

    fn inspect(&mut self, scene: Scene, frame: &Frame, screen: Response, mapping: Mapping) {
        let Some(at) = screen.hover_pos().or(screen.interact_pointer_pos()) else { return };
        let (x, y) = mapping.pixel(at);
        let Some(pixel) = frame.pixel(x, y) else { return };
        if let Some(stroke) = pixel.stroke().filter(|_| screen.clicked()) {
            scene.session.send(Command::GoToStroke(stroke));
            // The pixel's step lies before the redraw that showed it.
            self.pending_for_pixel |= !std::mem::replace(&mut self.pending, true);
            self.marked = Some(((x, y), scene.view.stop_count + 1));
        }
        screen.on_hover_cursor(CursorIcon::Crosshair).on_hover_ui_at_pointer(|ui| {
            let [r, g, b] = pixel.colour().0;
            ui.monospace(format!("{x},{y}  rgb({r}, {g}, {b})"));
            ui.weak(match pixel.stroke() {
                Some(_) => "Click to go to the step that drew it",
                None => "Nothing has drawn this pixel",
            });
        });
    }
}

/// Where the screen's pixels lie in the window.
#[derive(Clone, Copy)]
struct Mapping {
    rect: Rect,
    scale: f32,
}

impl Mapping {
    /// The nearest pixel.
    fn pixel(self, at: Pos2) -> (u32, u32) {
        let last = self.rect.size() / self.scale - Vec2::splat(0.5);
        let pixel = ((at - self.rect.min) / self.scale).min(last);
        (pixel.x as u32, pixel.y as u32)
    }
}

/// The largest picture that fits, with each of its pixels a whole number of the display's.
fn fit(size: Vec2, room: Rect, pixels_per_point: f32) -> Rect {
    let scale = (room.size() * pixels_per_point / size).min_elem().max(0.01);
    let size = size * if scale >= 1.0 { scale.floor() } else { scale } / pixels_per_point;
    Rect::from_min_size((room.center() - size / 2.0).round_to_pixels(pixels_per_point), size)
}

/// The state, written over the screen as the original interpreter's debug modes did.
fn overlay(ui: &Ui, painter: &Painter, rect: Rect, view: &View) {
    let (ip, steps) = (view.shown_cell(view.ip.cell), grouped(view.steps));
    let symbol = glyph(view.symbol);
    let position = format!("IP {ip} {}\ninstruction {symbol}\nstep {steps}", view.ip.heading);
    let blocks = view.scopes.iter().map(|scope| {
        let listed = scope.variables.iter().take(OVERLAID);
        let lines: Vec<_> = listed.map(|one| format!("{} {}", one.name, one.value)).collect();
        let colour = match scope.kind {
            ScopeKind::Registers => Color32::from_rgb(255, 140, 140),
            ScopeKind::Stack | ScopeKind::Tape => Color32::LIGHT_GREEN,
        };
        (lines.join("\n"), colour)
    });
    let mut corner = rect.min + vec2(6.0, 6.0);
    for (text, colour) in [(position, Color32::WHITE)].into_iter().chain(blocks) {
        if text.is_empty() {
            continue;
        }
        let galley = painter.layout(text.clone(), FontId::monospace(11.0), colour, 150.0);
        let block = Rect::from_min_size(corner, galley.size());
        painter.rect_filled(block.expand(3.0), 3.0, Color32::from_black_alpha(190));
        painter.galley(corner, galley, colour);
        let id = ui.scope_id().with(("overlay", corner.x as i32));
        announce(&ui.interact(block, id, Sense::hover()), Role::Label, &text);
        corner.x += block.width() + 10.0;
    }
}
