//! A real window on an X display, seen with ImageMagick and handled with xdotool.

use std::{
    process::{Child, Command, Stdio},
    thread,
    time::{Duration, Instant},
};

/// Only a failing test waits this long.
pub const TIMEOUT: Duration = Duration::from_secs(90);

#[track_caller]
pub fn eventually<T>(what: &str, mut attempt: impl FnMut() -> Option<T>) -> T {
    let began = Instant::now();
    loop {
        if let Some(found) = attempt() {
            return found;
        }
        assert!(began.elapsed() < TIMEOUT, "never saw {what}");
        thread::sleep(Duration::from_millis(150));
    }
}

fn output(program: &str, arguments: &[&str]) -> Vec<u8> {
    Command::new(program).args(arguments).output().expect(program).stdout
}

fn xdotool(arguments: &str) -> String {
    let arguments: Vec<&str> = arguments.split(' ').collect();
    String::from_utf8(output("xdotool", &arguments)).unwrap().trim().into()
}

/// The pixels of one colour: how many there are, and the corners of the box around them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Patch {
    pub count: usize,
    pub min: (usize, usize),
    pub max: (usize, usize),
}

impl Patch {
    pub fn size(self) -> (usize, usize) {
        (self.max.0 - self.min.0 + 1, self.max.1 - self.min.1 + 1)
    }

    pub fn centre(self) -> (usize, usize) {
        (self.min.0.midpoint(self.max.0), self.min.1.midpoint(self.max.1))
    }
}

/// While it lives, a window manager decides which window has the focus.
pub struct WindowManager(Child);

impl WindowManager {
    pub fn start() -> Self {
        let manager = Self(Command::new("openbox").stdout(Stdio::null()).spawn().expect("openbox"));
        eventually("the window manager", || xdotool("get_num_desktops").parse::<u32>().ok());
        manager
    }
}

impl Drop for WindowManager {
    fn drop(&mut self) {
        // Asked to end, it takes its properties off the display.
        output("kill", &[&self.0.id().to_string()]);
        _ = self.0.wait();
    }
}

pub struct Window {
    id: String,
    process: String,
}

impl Window {
    fn search(title: &str) -> Option<String> {
        Some(xdotool(&format!("search --onlyvisible --name {title}"))).filter(|id| !id.is_empty())
    }

    pub fn exists(title: &str) -> bool {
        Self::search(title).is_some()
    }

    pub fn titled(title: &str) -> Self {
        let id = eventually(title, || Self::search(title));
        // Where an earlier test left it, the mouse would bring up a tooltip.
        xdotool("mousemove 0 0");
        Self { process: xdotool(&format!("getwindowpid {id}")), id }
    }

    pub fn is(&self, other: &str) -> bool {
        Self::search(other).as_ref() == Some(&self.id)
    }

    pub fn is_active(&self) -> bool {
        xdotool("getactivewindow") == self.id
    }

    /// The pixels of this colour among those that `within` accepts.
    pub fn find_where(
        &self,
        colour: [u8; 3],
        within: impl Fn(usize, usize) -> bool,
    ) -> Option<Patch> {
        let picture = output("import", &["-silent", "-window", &self.id, "-depth", "8", "ppm:-"]);
        let mut parts = picture.splitn(5, u8::is_ascii_whitespace);
        let width: usize = str::from_utf8(parts.nth(1)?).ok()?.parse().ok()?;
        let pixels = parts.nth(2)?.chunks(3).enumerate();
        let places =
            pixels.filter(|(_, rgb)| *rgb == colour).map(|(at, _)| (at % width, at / width));
        let dots =
            places.filter(|&(x, y)| within(x, y)).map(|at| Patch { count: 1, min: at, max: at });
        dots.reduce(|a, b| Patch {
            count: a.count + b.count,
            min: (a.min.0.min(b.min.0), a.min.1.min(b.min.1)),
            max: (a.max.0.max(b.max.0), a.max.1.max(b.max.1)),
        })
    }

    /// In the program's screen alone, since the registers' swatches repeat its colours.
    pub fn find(&self, colour: [u8; 3]) -> Option<Patch> {
        self.find_where(colour, |x, _| x < 530)
    }

    pub fn click(&self, (x, y): (usize, usize), times: u8) {
        xdotool(&format!(
            "mousemove --window {} {x} {y} click --repeat {times} --delay 20 1",
            self.id
        ));
    }

    pub fn press(&self, key: &str) {
        xdotool(&format!("windowfocus --sync {} key {key}", self.id));
    }
}

impl Drop for Window {
    /// A viewer outlives whoever started it.
    fn drop(&mut self) {
        output("kill", &[&self.process]);
    }
}
