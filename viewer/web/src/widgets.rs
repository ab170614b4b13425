//! What is on the canvas, by name and place, since a script can see only its pixels.

use eframe::egui::{Context, FullOutput, Plugin};
use serde_json::{Value, json};

/// The labelled nodes of the last accessibility tree.
#[derive(Default)]
pub struct Widgets(Vec<Value>);

impl Widgets {
    /// egui builds no tree until it is first asked for one.
    pub fn of(context: &Context) -> String {
        let listed = context.with_plugin(|Self(widgets): &mut Self| json!(widgets).to_string());
        listed.unwrap_or_else(|| {
            context.add_plugin(Self::default());
            context.enable_accesskit();
            context.request_repaint();
            "[]".into()
        })
    }
}

impl Plugin for Widgets {
    fn debug_name(&self) -> &'static str {
        "widgets"
    }

    fn output_hook(&mut self, _context: &Context, output: &mut FullOutput) {
        let Some(tree) = &output.platform_output.accesskit_update else { return };
        let widgets = tree.nodes.iter().filter_map(|(_, node)| {
            let (label, bounds) = (node.label().or(node.value())?, node.bounds()?);
            Some(json!({
                "label": label.trim(), "value": node.numeric_value(), "enabled": !node.is_disabled(),
                "x": bounds.x0, "y": bounds.y0, "width": bounds.width(), "height": bounds.height(),
            }))
        });
        self.0 = widgets.collect();
    }
}
