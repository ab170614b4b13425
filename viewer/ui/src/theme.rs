//! The window's colours, in light and in dark, and its spacing and type.

use egui::{
    Color32, Context, CornerRadius, FontDefinitions, FontFamily, FontId, Shadow, Stroke, TextStyle,
    Theme, Ui, Visuals, style::HandleShape, vec2,
};
use gpx_vm::{Class, Rgb};

pub struct Palette {
    /// Bars and side panels.
    pub chrome: Color32,
    /// Behind the grid and text.
    pub paper: Color32,
    /// Around the screen and the grid.
    pub well: Color32,
    pub control: Color32,
    pub line: Color32,
    pub text: Color32,
    pub weak: Color32,
    /// Cells that never run.
    pub faint: Color32,
    pub accent: Color32,
    pub ip: Color32,
    pub pointer: Color32,
    pub stop: Color32,
    pub changed: Color32,
    pub running: Color32,
    /// In the order of [`Class`].
    classes: [Color32; 10],
}

const fn hex(rgb: u32) -> Color32 {
    Color32::from_rgb((rgb >> 16) as u8, (rgb >> 8) as u8, rgb as u8)
}

const DARK: Palette = Palette {
    chrome: hex(0x1d2029),
    paper: hex(0x15171e),
    well: hex(0x0f1116),
    control: hex(0x2b303d),
    line: hex(0x2f3442),
    text: hex(0xe2e6f0),
    weak: hex(0x9aa2b8),
    faint: hex(0x656d86),
    accent: hex(0x6ea8fe),
    ip: hex(0xffd54a),
    pointer: hex(0x3fdccb),
    stop: hex(0xf2555f),
    changed: hex(0xff9f45),
    running: hex(0x6fd58a),
    classes: [
        hex(0xf5b17a),
        hex(0xa8dc82),
        hex(0x7fb4ff),
        hex(0xff7f9c),
        hex(0xc9a6ff),
        hex(0x9fb0cf),
        hex(0x6fdbe8),
        hex(0x5fe3a5),
        hex(0xf2de7a),
        hex(0x6d768f),
    ],
};

const LIGHT: Palette = Palette {
    chrome: hex(0xf4f5f8),
    paper: hex(0xffffff),
    well: hex(0xe7e9ef),
    control: hex(0xe1e4ec),
    line: hex(0xd3d7e1),
    text: hex(0x161a24),
    weak: hex(0x525a6e),
    faint: hex(0x979eb1),
    accent: hex(0x1f66e0),
    ip: hex(0xffbf1f),
    pointer: hex(0x00968a),
    stop: hex(0xd92b38),
    changed: hex(0xd96a00),
    running: hex(0x178a3e),
    classes: [
        hex(0xb4500a),
        hex(0x3f7d13),
        hex(0x1a5cd6),
        hex(0xcf1d56),
        hex(0x7a36d1),
        hex(0x47566f),
        hex(0x00788f),
        hex(0x00814d),
        hex(0x8a6d00),
        hex(0x8b92a5),
    ],
};

impl Palette {
    pub fn of(ui: &Ui) -> &'static Self {
        if ui.visuals().dark_mode { &DARK } else { &LIGHT }
    }

    pub fn class(&self, class: Class) -> Color32 {
        self.classes[class as usize]
    }

    fn visuals(&self, mut visuals: Visuals) -> Visuals {
        let widgets = &mut visuals.widgets;
        let lit = self.control.lerp_to_gamma(self.accent, 0.22);
        for (state, fill) in [
            (&mut widgets.inactive, self.control),
            (&mut widgets.hovered, lit),
            (&mut widgets.active, self.control.lerp_to_gamma(self.accent, 0.4)),
            (&mut widgets.open, lit),
        ] {
            (state.bg_fill, state.weak_bg_fill) = (fill, fill);
            (state.bg_stroke, state.fg_stroke) = (Stroke::NONE, Stroke::new(1.0, self.text));
            (state.corner_radius, state.expansion) = (CornerRadius::same(5), 0.0);
        }
        widgets.noninteractive.bg_stroke = Stroke::new(1.0, self.line);
        widgets.noninteractive.fg_stroke = Stroke::new(1.0, self.text);
        visuals.selection.bg_fill = self.chrome.lerp_to_gamma(self.accent, 0.35);
        visuals.selection.stroke = Stroke::new(1.0, self.text);
        // The font is thin, and needs on paper the weight that it gets in the dark.
        visuals.text_options = Visuals::dark().text_options;
        visuals.text_cursor.blink = false;
        let color = Color32::from_black_alpha(if visuals.dark_mode { 110 } else { 40 });
        let shadow = Shadow { offset: [0, 4], blur: 16, spread: 0, color };
        Visuals {
            weak_text_color: Some(self.weak),
            panel_fill: self.chrome,
            window_fill: self.chrome,
            window_stroke: Stroke::new(1.0, self.line),
            window_shadow: shadow,
            popup_shadow: shadow,
            extreme_bg_color: self.well,
            hyperlink_color: self.accent,
            error_fg_color: self.stop,
            slider_trailing_fill: true,
            handle_shape: HandleShape::Circle,
            indent_has_left_vline: false,
            ..visuals
        }
    }
}

pub fn colour(Rgb([r, g, b]): Rgb) -> Color32 {
    Color32::from_rgb(r, g, b)
}

/// What to draw for a cell's character: itself, or something like it that the fonts have.
pub fn glyph(symbol: char) -> char {
    if symbol == 'ʌ' { '∧' } else { gpx_host::terminal::visible(symbol) }
}

pub fn install(context: &Context) {
    // Only the monospace font has the arrows that headings and stack effects are written with.
    let mut fonts = FontDefinitions::default();
    fonts.families.entry(FontFamily::Proportional).or_default().insert(1, "Hack".into());
    context.set_fonts(fonts);
    context.set_visuals_of(Theme::Dark, DARK.visuals(Visuals::dark()));
    context.set_visuals_of(Theme::Light, LIGHT.visuals(Visuals::light()));
    context.all_styles_mut(|style| {
        style.text_styles.extend([
            (TextStyle::Body, FontId::proportional(13.5)),
            (TextStyle::Button, FontId::proportional(13.5)),
            (TextStyle::Small, FontId::proportional(11.5)),
            (TextStyle::Monospace, FontId::monospace(12.5)),
        ]);
        style.spacing.item_spacing = vec2(6.0, 4.0);
        style.spacing.button_padding = vec2(8.0, 3.0);
        style.spacing.interact_size.y = 20.0;
        style.spacing.slider_rail_height = 5.0;
        style.interaction.selectable_labels = false;
    });
}
