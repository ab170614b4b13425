//! Where each panel goes: side by side in a wide window, and on tabs in a narrow one.

use egui::{CentralPanel, Frame, Margin, Panel, Rangef, Ui};
use gpx_vm::{Class, ScopeKind};

use crate::{
    View,
    panels::{
        self, Scene, grid::GridPanel, listing::ListingPanel, screen::Screen, variables::Variables,
    },
    theme::Palette,
};

/// The widths of the columns, in points: the least, and the usual.
const SCREEN: (f32, f32) = (200.0, 532.0);
/// It holds a screen of 256 pixels.
const SMALL_SCREEN: f32 = 276.0;
const INSPECTOR: (f32, f32) = (196.0, 262.0);
/// The height of a panel's title.
const HEADER: f32 = 34.0;
const MIN_GRID: f32 = 240.0;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Tab {
    #[default]
    Grid,
    Listing,
    State,
    Output,
}

#[derive(Default)]
pub struct Workspace {
    pub screen: Screen,
    pub grid: GridPanel,
    pub screen_only: bool,
    /// In a wide window, `Listing` shows that panel below the grid.
    pub tab: Tab,
    listing: ListingPanel,
    variables: Variables,
    screen_split: Split,
    output_split: Split,
    listing_split: Split,
    inspector_split: Split,
}

impl Workspace {
    pub fn show(&mut self, ui: &mut Ui, scene: Scene) {
        let bare = Frame::new().fill(Palette::of(ui).chrome);
        if self.screen_only && scene.view.shown.is_some() {
            CentralPanel::default().frame(bare).show(ui, |ui| self.screen.show(ui, scene));
        } else if panels::is_narrow(ui) {
            self.tabs(ui, scene, bare);
        } else {
            self.columns(ui, scene, bare);
        }
    }

    pub fn grid_wants_keys(&self, ui: &Ui) -> bool {
        self.grid.wants_keys
            && !self.screen_only
            && (self.tab == Tab::Grid || !panels::is_narrow(ui))
    }

    fn columns(&mut self, ui: &mut Ui, scene: Scene, bare: Frame) {
        let (view, [width, height]) = (scene.view, ui.available_size().into());
        let limits = Limits::new(width, (width * 0.22).min(INSPECTOR.1), INSPECTOR.0, width * 0.3);
        self.inspector_split.show(ui, Panel::right("inspector").frame(bare), limits, |ui| {
            panels::inspector::show(ui, scene, &mut self.variables);
        });
        if view.shown.is_some() || prints(view) {
            let usual = match view.shown {
                Some(_) if width >= 1280.0 => SCREEN.1,
                Some(_) => SMALL_SCREEN,
                None => width * 0.37,
            };
            let limits = Limits::new(width, usual, SCREEN.0, ui.available_width() - MIN_GRID);
            self.screen_split.show(ui, Panel::left("screen").frame(bare), limits, |ui| {
                if view.shown.is_none() {
                    return panels::output::show(ui, scene);
                }
                // The output takes what a square screen leaves.
                let usual = (height - ui.available_width() - HEADER).max(120.0);
                let limits = Limits::new(height, usual, 60.0, height - 100.0);
                let output = Panel::bottom("output").frame(bare);
                self.output_split.show(ui, output, limits, |ui| panels::output::show(ui, scene));
                self.screen.show(ui, scene);
            });
        }
        self.tapes(ui, scene, bare);
        self.grid.listed = None;
        if self.tab == Tab::Listing && view.has_listing() {
            let limits = Limits::new(height, height * 0.45, 80.0, ui.available_height() - 100.0);
            let panel = Panel::bottom("listing").frame(bare);
            self.listing_split.show(ui, panel, limits, |ui| {
                self.grid.listed = Some(self.listing.show(ui, scene, self.grid.hovered));
            });
        }
        CentralPanel::default().frame(bare).show(ui, |ui| self.grid.show(ui, scene));
    }

    fn tabs(&mut self, ui: &mut Ui, scene: Scene, bare: Frame) {
        let (view, size) = (scene.view, ui.available_size());
        let mut tabs = vec![(Tab::Grid, "Grid"), (Tab::Listing, "Listing"), (Tab::State, "State")];
        tabs.retain(|&(tab, _)| tab != Tab::Listing || view.has_listing());
        self.grid.listed = None;
        let first = match size.x > size.y {
            true => Panel::left("narrow screen").exact_size(size.x * 0.45),
            false => {
                Panel::top("narrow screen").exact_size((size.y * 0.56).min(SMALL_SCREEN + HEADER))
            }
        };
        if view.shown.is_some() {
            tabs.push((Tab::Output, "Output"));
            first.frame(bare).resizable(false).show(ui, |ui| self.screen.show(ui, scene));
        } else if prints(view) {
            first.frame(bare).resizable(false).show(ui, |ui| panels::output::show(ui, scene));
        }
        if tabs.iter().all(|&(tab, _)| tab != self.tab) {
            self.tab = Tab::Grid;
        }
        Panel::bottom("tabs").frame(bare.inner_margin(Margin::same(4))).show(ui, |ui| {
            ui.columns(tabs.len(), |columns| {
                for (ui, &(tab, title)) in columns.iter_mut().zip(&tabs) {
                    ui.spacing_mut().interact_size.y = 28.0;
                    ui.vertical_centered_justified(|ui| {
                        ui.selectable_value(&mut self.tab, tab, title)
                    });
                }
            });
        });
        if self.tab == Tab::State {
            self.tapes(ui, scene, bare);
        }
        CentralPanel::default().frame(bare).show(ui, |ui| match self.tab {
            Tab::Grid => self.grid.show(ui, scene),
            Tab::Listing => _ = self.listing.show(ui, scene, None),
            Tab::State => panels::inspector::show(ui, scene, &mut self.variables),
            Tab::Output => panels::output::show(ui, scene),
        });
    }

    fn tapes(&mut self, ui: &mut Ui, scene: Scene, bare: Frame) {
        for tape in scene.view.scopes.iter().filter(|scope| scope.kind == ScopeKind::Tape) {
            let panel = Panel::bottom(("tape", &tape.name)).frame(bare);
            panel.show(ui, |ui| self.variables.tape(ui, scene, tape));
        }
    }
}

/// Whether the language can print at all.
fn prints(view: &View) -> bool {
    view.launch.language.instructions().iter().any(|one| one.class == Class::Io)
}

/// The sizes that bound a panel, along the axis on which it can be resized.
#[derive(Clone, Copy, PartialEq)]
struct Limits {
    workspace: f32,
    usual: f32,
    range: Rangef,
}

impl Limits {
    fn new(workspace: f32, usual: f32, least: f32, most: f32) -> Self {
        Self { workspace, usual, range: Rangef::new(least, most.max(least)) }
    }
}

/// A panel's size. egui alone would keep what a small window cut it down to.
#[derive(Default)]
struct Split {
    /// The part of the workspace that the user dragged it to.
    share: Option<f32>,
    /// The last frame's limits, and the size that it had.
    last: Option<(Limits, f32)>,
}

impl Split {
    fn show(&mut self, ui: &mut Ui, panel: Panel, limits: Limits, body: impl FnOnce(&mut Ui)) {
        let before = ui.available_size();
        let kept = self.last.filter(|(last, _)| *last == limits).map(|(_, size)| size);
        let wanted = self.share.map_or(limits.usual, |share| share * limits.workspace);
        let range =
            kept.map_or(Rangef::point(limits.range.clamp(wanted).round()), |_| limits.range);
        panel.resizable(true).size_range(range).show(ui, body);
        let size = (before - ui.available_size()).max_elem();
        let dragging = ui.input(|input| input.pointer.any_down() || input.pointer.any_released());
        if dragging && kept.is_some_and(|kept| kept != size) {
            self.share = Some(size / limits.workspace);
        }
        self.last = Some((limits, size));
    }
}
