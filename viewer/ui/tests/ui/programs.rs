//! Opening programs: examples, and buffers that an editor sends.

use gpx_host::link::Run;
use gpx_ui::Opening;
use gpx_vm::{Cell, Layout};

use super::Window;

#[test]
fn the_gallery_opens_an_example() {
    let mut window = Window::empty();
    window.backend.close();
    window.wait("a preview", |window| !window.backend.session().latest().previews.is_empty());
    window.click("bounce.gpx");
    window.sees("Running");
    window.choose("File", "Close and show the examples");
    window.sees("sketch.gpx");
}

#[test]
fn an_editors_buffer_runs_to_a_cell_and_a_broken_one_leaves_it_open() {
    let run = |text: &str, pause_at| Run {
        uri: "untitled:1".into(),
        name: "Untitled".into(),
        path: None,
        text: text.into(),
        language: "brainfuck".into(),
        layout: Layout::Lines,
        entry: Vec::new(),
        pause_at,
        live: true,
    };
    let mut window = Window::empty();
    let open = |window: &mut Window, run| window.backend.open(Opening::from_link(run).unwrap());
    open(&mut window, run("+++[-]", Some(Cell::new(3, 0)))).unwrap();
    window.sees("t0 = 3");
    assert!(open(&mut window, run("+++[-", None)).unwrap_err().ends_with("(at 3,0)"));
    window.sees("t0 = 3");
}
