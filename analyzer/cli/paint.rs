//! Whether standard output gets colour, and how.

use std::{
    fmt::{self, Display},
    io::{self, BufWriter, Write},
};

use annotate_snippets::renderer::Style;
use anstream::AutoStream;
use clap::ColorChoice;

#[derive(Clone, Copy)]
pub struct Paint(bool);

impl Paint {
    pub const OFF: Self = Self(false);

    pub fn choose(choice: ColorChoice) -> Self {
        Self(match choice {
            ColorChoice::Auto => AutoStream::choice(&io::stdout()) != anstream::ColorChoice::Never,
            choice => choice == ColorChoice::Always,
        })
    }

    pub fn is_on(self) -> bool {
        self.0
    }

    pub fn with(self, style: Style, text: impl Display) -> impl Display {
        let style = if self.0 { style } else { Style::new() };
        fmt::from_fn(move |f| write!(f, "{style}{text}{style:#}"))
    }

    /// Without colour the bytes pass untouched, as a patch or a fixed program needs.
    pub fn stdout(self) -> Box<dyn Write> {
        if self.0 {
            Box::new(BufWriter::new(AutoStream::always(io::stdout().lock())))
        } else {
            Box::new(BufWriter::with_capacity(1 << 16, io::stdout().lock()))
        }
    }
}
