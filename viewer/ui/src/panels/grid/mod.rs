//! The grid panel: its layers, and how the mouse moves it and picks its cells.

mod camera;
mod cells;
mod editing;
mod markers;
mod overview;

use std::sync::Arc;

use egui::{Button, Painter, Rect, Response, Role, Sense, Stroke, StrokeKind, Ui, Vec2, vec2};
use gpx_vm::Cell;

pub use self::editing::ask_for_text;
use self::{
    camera::{Camera, LEGIBLE},
    markers::{Markers, RULERS},
    overview::Overview,
};
use super::{Message, Scene, announce, breakpoints, cell, header, is_narrow};
use crate::{
    Request,
    actions::Action,
    session::Command,
    theme::Palette,
    view::{Layers, View},
};

const MINIMAP: f32 = 120.0;
const LEGEND: f32 = 30.0;

/// Who decides how large the cells are.
#[derive(Clone, Copy, Default, PartialEq)]
enum Zoom {
    /// As large as fits, but always legible.
    #[default]
    Legible,
    Whole,
    Manual,
}

pub struct GridPanel {
    editing: bool,
    /// Whether typed text is meant for the grid, and whether it gets there in this frame.
    pub wants_keys: bool,
    pub has_keys: bool,
    /// The cell under the mouse, for the listing.
    pub hovered: Option<Cell>,
    /// While the listing is beside the grid: the cells of its line that is under the mouse.
    pub listed: Option<Vec<Cell>>,
    /// Where the cursor was when it was last kept in sight.
    followed_cursor: Option<Cell>,
    /// For the program of this [`View::program_id`].
    camera: Option<(u64, Camera)>,
    zoom: Zoom,
    paths: bool,
    layers: Layers,
    sent_layers: Option<Layers>,
    /// The stop and the step at which the IP was last kept in sight.
    followed: (u64, u64),
    overview: Overview,
    menu_cell: Option<Cell>,
    /// A click that may yet become a double click, and its time.
    click: Option<(Cell, f64)>,
}

impl Default for GridPanel {
    fn default() -> Self {
        Self {
            editing: false,
            wants_keys: false,
            has_keys: false,
            hovered: None,
            listed: None,
            followed_cursor: None,
            camera: None,
            zoom: Zoom::default(),
            paths: true,
            layers: Layers { trail: true, ..Layers::default() },
            sent_layers: None,
            followed: (u64::MAX, 0),
            overview: Overview::default(),
            menu_cell: None,
            click: None,
        }
    }
}

impl GridPanel {
    pub fn is_editing(&self) -> bool {
        self.editing
    }

    pub fn set_editing(&mut self, editing: bool) {
        (self.editing, self.wants_keys, self.followed_cursor) = (editing, editing, None);
    }

    pub fn scroll_to(&mut self, cell: Cell) {
        self.camera.iter_mut().for_each(|(_, camera)| camera.reveal(cell));
    }

    /// Where in the window a cell is.
    pub fn rect_of(&self, cell: Cell) -> Option<Rect> {
        self.camera.map(|(_, camera)| camera.rect(cell))
    }

    pub fn show(&mut self, ui: &mut Ui, scene: Scene) {
        if !scene.view.origin.is_editable() {
            self.set_editing(false);
        }
        let of_text = (self.editing || scene.view.is_stale()).then(|| text_view(scene.view));
        let scene = Scene { view: of_text.as_ref().unwrap_or(scene.view), ..scene };
        let (view, palette) = (scene.view, Palette::of(ui));
        let mut factor = 1.0;
        header(ui, "Grid", |ui| factor = self.controls(ui, scene));
        let (area, _) = ui.allocate_exact_size(ui.available_size(), Sense::hover());
        let corner = area.max - vec2(0.0, if view.pointers.is_empty() { 0.0 } else { LEGEND });
        let viewport = Rect::from_min_max(area.min + RULERS, corner.max(area.min + RULERS * 2.0));
        let response =
            ui.interact(viewport, ui.scope_id().with("grid"), Sense::CLICK | Sense::DRAG);
        announce(&response, Role::Canvas, "Program grid");
        let mut camera = self.update_camera(ui, view, &response, factor);
        let hovered = response.hover_pos().map(|at| camera.cell_at(at));
        let hovered = hovered.filter(|&cell| view.bounds.contains(cell) && !response.dragged());
        if std::mem::replace(&mut self.hovered, hovered) != hovered && self.listed.is_some() {
            ui.ctx().request_repaint();
        }

        ui.painter().rect_filled(area, 0.0, palette.well);
        let painter = ui.painter_at(viewport);
        self.paint(&painter, &camera, scene, palette, hovered);
        Markers { painter: &ui.painter_at(area), camera: &camera, view, palette }.rulers();
        legend(&ui.painter_at(area), view, palette);
        if !viewport.contains_rect(camera.block(view.bounds)) {
            self.minimap(ui, &painter, &mut camera, scene);
        }
        self.camera = Some((view.program_id, camera));

        if response.secondary_clicked() {
            self.menu_cell = hovered;
        }
        if self.editing {
            self.wants_keys |= response.is_pointer_button_down_on() || response.clicked();
            editing::read_mouse(ui, scene, &response, &camera);
            if self.has_keys {
                ask_for_text(ui, camera.rect(view.draft.cursor.cell));
            }
        } else {
            self.handle_clicks(ui, scene, &response, hovered);
        }
        response.context_menu(|ui| match self.menu_cell {
            Some(cell) => cell::context_menu(ui, scene, cell, self.editing),
            None => ui.close(),
        });
        // While typing, the mouse tends to rest on a blank near the cursor.
        let explained = hovered.filter(|&cell| !self.editing || view.symbol_at(cell) != ' ');
        if let Some(cell) = explained.filter(|_| !response.context_menu_opened()) {
            response.on_hover_ui_at_pointer(|ui| cell::tooltip(ui, scene, cell));
        }
        self.layers.cells = Some(camera.visible());
        if self.sent_layers.replace(self.layers) != Some(self.layers) {
            scene.session.send(Command::Layers(self.layers));
        }
    }

    /// Returns the factor to zoom by.
    fn controls(&mut self, ui: &mut Ui, scene: Scene) -> f32 {
        ui.spacing_mut().item_spacing.x = 3.0;
        let mut factor = 1.0;
        for (symbol, name, by) in [("+", "Zoom in", 1.5), ("−", "Zoom out", 1.0 / 1.5)] {
            let button =
                ui.selectable_label(false, symbol).on_hover_text(format!("{name} (Ctrl+wheel)"));
            if button.accessible_name(name).clicked() {
                factor = by;
            }
        }
        let whole = ui.selectable_label(self.zoom == Zoom::Whole, "Fit");
        if whole.on_hover_text("Keep the whole grid in sight").clicked() {
            self.zoom = if self.zoom == Zoom::Whole { Zoom::Legible } else { Zoom::Whole };
            self.followed.0 = u64::MAX;
        }
        ui.separator();
        let roomy = ui.available_width() > 380.0;
        let offers_listing = Action::Listing.is_enabled(Some(scene.view)) && !is_narrow(ui);
        let mut layers = |ui: &mut Ui| {
            let listing =
                offers_listing.then(|| ui.selectable_label(self.listed.is_some(), "Listing"));
            let hint =
                format!("The program as pseudo-code ({})", Action::Listing.shortcut(ui.ctx()));
            if listing.is_some_and(|listing| listing.on_hover_text(hint).clicked()) {
                scene.outbox.act(Action::Listing);
            }
            ui.toggle_value(&mut self.layers.heat, "Heat")
                .on_hover_text("How often each cell has run");
            ui.toggle_value(&mut self.layers.trail, "Trail").on_hover_text("The IP's last steps");
            ui.toggle_value(&mut self.paths, "Paths").on_hover_text("Where the IP can go");
        };
        if roomy {
            layers(ui)
        } else {
            _ = ui.menu_button("Layers", layers)
        }
        ui.separator();
        let edit = ui
            .add_enabled(scene.view.origin.is_editable(), Button::selectable(self.editing, "Edit"));
        let hint = format!("Type into the grid ({})", Action::EditGrid.shortcut(ui.ctx()));
        let edit = edit
            .on_hover_text(hint)
            .on_disabled_hover_text("This program is edited in your editor");
        if edit.accessible_name(Action::EditGrid.label(None)).clicked() {
            scene.outbox.act(Action::EditGrid);
        }
        factor
    }

    /// The camera for this frame, after the user's moves and the IP's.
    fn update_camera(&mut self, ui: &Ui, view: &View, response: &Response, factor: f32) -> Camera {
        let kept = self.camera.filter(|(id, _)| *id == view.program_id);
        let mut camera =
            kept.map_or(Camera::new(response.rect, view.ip.cell), |(_, camera)| camera);
        if camera.viewport != response.rect {
            camera.resize(response.rect);
            (self.followed.0, self.followed_cursor) = (u64::MAX, None);
        }
        if kept.is_none() {
            self.zoom = Zoom::Legible;
        }
        let bounds = if self.editing { with_room_to_type(view.bounds) } else { view.bounds };
        let wheel = ui.input(|input| (input.zoom_delta(), input.smooth_scroll_delta()));
        let (pinch, scroll) = if response.hovered() { wheel } else { (1.0, Vec2::ZERO) };
        if factor * pinch != 1.0 {
            self.zoom = Zoom::Manual;
            let followed = if self.editing { view.draft.cursor } else { view.ip };
            let seen =
                Some(camera.rect(followed.cell).center()).filter(|&at| response.rect.contains(at));
            let about = response.hover_pos().or(seen).unwrap_or(response.rect.center());
            camera.zoom(factor * pinch, about, bounds);
        }
        let selecting = self.editing && editing::is_selecting(ui, response);
        camera.pan(if selecting { scroll } else { response.drag_delta() + scroll });
        let source = if self.editing { bounds } else { view.draft.source.grid().bounds() };
        match self.zoom {
            Zoom::Legible => camera.fit_legibly(bounds, source),
            Zoom::Whole => camera = camera.fitting(bounds),
            Zoom::Manual => {}
        }
        let moved =
            std::mem::replace(&mut self.followed, (view.stop_count, view.steps)) != self.followed;
        // A grid that has outgrown its source is followed at any speed, to keep its growth in sight.
        let grown = bounds != source;
        if self.editing {
            let cursor = view.draft.cursor.cell;
            if self.followed_cursor.replace(cursor) != Some(cursor) && !selecting {
                camera.reveal(cursor);
            }
        } else if moved && (view.is_traceable() || grown) && !response.dragged() {
            view.pointers.iter().for_each(|pointer| camera.reveal(pointer.cell));
            camera.reveal(view.ip.cell);
        }
        camera.clamp_to(bounds);
        camera
    }

    fn paint(
        &mut self,
        painter: &Painter,
        camera: &Camera,
        scene: Scene,
        palette: &Palette,
        hovered: Option<Cell>,
    ) {
        let (view, legible) = (scene.view, camera.cell_size().y >= LEGIBLE);
        if self.editing {
            let room = camera.block(with_room_to_type(view.bounds));
            let room = room.intersect(camera.viewport.expand(8.0)).expand(2.0);
            painter.rect_filled(room, 3.0, palette.paper);
        }
        let page = camera.block(view.bounds).intersect(camera.viewport.expand(8.0)).expand(2.0);
        painter.rect(page, 3.0, palette.paper, Stroke::new(1.0, palette.line), StrokeKind::Outside);
        if !legible {
            self.overview.paint(painter, camera, scene, palette);
        }
        cells::backgrounds(painter, camera, view, palette);
        if legible {
            if let Some(analysis) = scene.analysis.filter(|_| self.paths) {
                cells::paths(painter, camera, view, analysis.flow(), palette);
            }
            cells::characters(painter, camera, scene, palette);
        }
        let markers = Markers { painter, camera, view, palette };
        self.listed.iter().for_each(|cells| markers.light(cells));
        if !legible {
            markers.labels(scene);
        }
        markers.findings();
        markers.breakpoints();
        // An IP that races about would only flicker under the typing.
        if !view.is_stale() && (view.is_traceable() || !self.editing) {
            if self.paths && view.is_traceable() {
                markers.jumps(scene, view.ip.cell);
            }
            markers.pointers();
        }
        if self.editing {
            markers.cursor(self.has_keys);
        }
        if let Some(cell) = hovered {
            markers.jumps(scene, cell);
            markers.outline(cell, 1.0, palette.text);
        }
    }

    fn minimap(&mut self, ui: &Ui, painter: &Painter, camera: &mut Camera, scene: Scene) {
        let (bounds, palette) = (scene.view.bounds, Palette::of(ui));
        let (extent, side) =
            (camera::extent(bounds), MINIMAP.min(camera.viewport.size().min_elem() / 4.0));
        let size = (extent * (side / extent.max_elem())).max(Vec2::splat(8.0));
        let rect = Rect::from_min_size(camera.viewport.max - size - vec2(12.0, 12.0), size);
        let response = ui.interact(rect, ui.scope_id().with("minimap"), Sense::CLICK | Sense::DRAG);
        announce(&response, Role::Image, "Minimap");
        let map = Camera::showing(rect, bounds);
        let edge = Stroke::new(1.0, palette.faint);
        painter.rect(rect.expand(4.0), 4.0, palette.paper, edge, StrokeKind::Outside);
        self.overview.paint(painter, &map, scene, palette);
        let seen = map.block(camera.visible()).expand(1.0).intersect(rect.expand(2.0));
        painter.rect_stroke(seen, 1.0, Stroke::new(1.5, palette.text), StrokeKind::Middle);
        painter.circle_filled(map.rect(scene.view.ip.cell).center(), 2.5, palette.ip);
        if let Some(at) = response.interact_pointer_pos() {
            camera.centre_on(map.cell_at(at));
            ui.ctx().request_repaint();
        }
    }

    fn handle_clicks(&mut self, ui: &Ui, scene: Scene, response: &Response, hovered: Option<Cell>) {
        let now = ui.input(|input| input.time);
        // With an editor to show cells in, a click must wait to see whether a second follows.
        let delay = ui.options(|options| options.input_options.max_double_click_delay);
        let delay = if scene.view.linked { delay } else { 0.0 };
        if let Some(cell) = hovered.filter(|_| response.clicked()) {
            match self.click.replace((cell, now)) {
                Some((first, _)) if first == cell => {
                    self.click = None;
                    scene.outbox.post(Message::Request(Request::Reveal(cell)));
                }
                Some((first, _)) => breakpoints::toggle(scene.session, first),
                None => {}
            }
        }
        if let Some((cell, _)) = self.click.take_if(|(_, time)| now - *time >= delay) {
            breakpoints::toggle(scene.session, cell);
        } else if self.click.is_some() {
            ui.ctx().request_repaint_after_secs(0.05);
        }
    }
}

/// The view of the text that is edited, without what the run has made of its cells.
fn text_view(view: &View) -> View {
    let bounds = view.draft.source.grid().bounds().including(view.draft.selection().max);
    View { bounds, rewritten: Arc::default(), trail: Arc::default(), ..view.clone() }
}

/// The bounds with spare cells to the right and below. They grow in steps, so that the grid stays
/// still under most keys.
fn with_room_to_type(bounds: gpx_vm::Rect) -> gpx_vm::Rect {
    let Cell { x, y } = bounds.max;
    bounds.including(Cell::new(((x + 1) / 8 * 8 + 8).max(24), ((y + 1) / 4 * 4 + 4).max(12)))
}

/// Names the pointers, where there is more than the IP.
fn legend(painter: &Painter, view: &View, palette: &Palette) {
    let others = view.pointers.iter().map(|pointer| (pointer.name, pointer.cell, palette.pointer));
    let ip = (!view.pointers.is_empty()).then_some(("IP", view.ip.cell, palette.ip));
    let mut corner = painter.clip_rect().left_bottom() + vec2(10.0, 4.0 - LEGEND);
    for (name, cell, colour) in ip.into_iter().chain(others) {
        let text = format!("{name} at {}", view.shown_cell(cell));
        let galley = painter.layout_no_wrap(text, egui::FontId::proportional(12.5), palette.text);
        let chip = Rect::from_min_size(corner, vec2(galley.size().x + 28.0, 20.0));
        painter.rect_filled(chip, 10.0, palette.control);
        painter.circle_filled(chip.left_center() + vec2(11.0, 0.0), 4.0, colour);
        painter.galley(
            chip.left_center() + vec2(20.0, -galley.size().y / 2.0),
            galley,
            palette.text,
        );
        corner.x += chip.width() + 6.0;
    }
}
