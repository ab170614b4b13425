//! `docs/tutorial.md`, followed word for word.

use egui::{Key, Modifiers, PointerButton::Primary};
use gpx_vm::Rgb;

use super::{Window, file};

const TUTORIAL: &str = include_str!("../../../../docs/tutorial.md");

fn programs() -> Vec<&'static str> {
    let blocks = TUTORIAL.split("```gammaplex\n").skip(1);
    blocks.map(|block| block.split_once("```").unwrap().0).collect()
}

impl Window {
    fn warnings(&self) -> Vec<&'static str> {
        let analysed = self.view().analysed.clone().unwrap();
        let found = analysed.findings.iter().map(|finding| &finding.diagnostic);
        let warnings = found.filter(|found| found.severity > gpx_analyzer::Severity::Hint);
        warnings.map(|found| found.rule.name).collect()
    }

    fn colours_shown(&self) -> usize {
        let frame = self.view().shown.clone().unwrap();
        let colours = frame.rows().flatten().map(|pixel| pixel.colour().0);
        colours.collect::<std::collections::BTreeSet<_>>().len()
    }
}

#[test]
fn it_mentions_every_warning_of_its_programs() {
    let sections: Vec<_> = TUTORIAL.split("\n## ").collect();
    for program in programs() {
        let section = sections.iter().find(|section| section.contains(program)).unwrap();
        let warnings = Window::paused(program).warnings();
        let quoted = section.matches("\nwarning[").count();
        assert!(quoted == 0 || quoted == warnings.len(), "{warnings:?} in\n{program}");
        for rule in warnings {
            assert!(section.contains(rule), "{rule} in\n{program}");
        }
    }
}

#[test]
fn it_ends_on_coloured_rings() {
    let [_, rings, discs] = programs()[..] else { panic!("three programs") };
    let mut window = Window::running(rings);
    window.sees("Halted");
    window.click_at(window.pixel(128 + 64, 128), Primary);
    window.until(|view| view.symbol == 'C' && view.status.is_stopped());
    let drawn = window.view().pending.clone().unwrap();
    assert_eq!(
        (drawn.pixel(128 + 64, 128).unwrap().colour(), window.colours_shown()),
        (Rgb::WHITE, 1)
    );

    let test = window.cell(7, 2);
    window.click_at(test, Primary);
    for (modifiers, radius) in
        [(Modifiers::NONE, 56), (Modifiers::NONE, 48), (Modifiers::SHIFT, 56)]
    {
        window.press_with(modifiers, Key::F5);
        window.sees(&format!("r5 = {radius}"));
        assert_eq!(window.view().symbol, '?');
    }
    window.click_at(test, Primary);

    window.backend.reload(file("test.gpx", discs)).unwrap();
    window.sees("Halted");
    assert!(window.colours_shown() > 12);
    window.press(Key::F3);
    window.sees("disc()");
}
