//! What the viewer needs from the platform that it runs on.

use std::sync::Arc;

use gpx_debugger::{Clock, Launch};
use gpx_vm::{Cell, Frame};

/// The platform: a desktop, a browser or a test.
pub trait Shell: Send + Sync {
    fn clock(&self) -> Arc<dyn Clock>;

    /// Runs a job that may take a while, such as an analysis: on another thread, later, or at once.
    fn spawn(&self, job: Box<dyn FnOnce() + Send>);

    /// Asks for a call of [`crate::Backend::advance`] soon, since a command is waiting.
    fn wake(&self);

    /// Applies the user's options to a program that the viewer opens by itself, such as an example.
    fn configure(&self, launch: Launch) -> Launch {
        launch
    }
}

/// Something that the user asked for, and only the shell can do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Request {
    /// Choose a file, for [`crate::Backend::open`].
    Open,
    /// Store [`crate::Backend::text`] where it came from, and call [`crate::Backend::mark_saved`].
    Save,
    /// The same, though that replaces a change made elsewhere.
    Overwrite,
    /// The same, in a file that the user chooses.
    SaveAs,
    /// Store [`crate::Backend::picture`].
    SavePicture { pending: bool },
    /// Store [`crate::Backend::input`].
    SaveInput,
    /// Give [`crate::Backend::record`] a recorder.
    Record,
    /// Copy [`crate::Backend::link`] to the clipboard.
    Share,
    /// Show this cell in the editor that the program came from.
    Reveal(Cell),
}

/// Takes the frames of an animation, each with its time in milliseconds.
pub trait Recorder: Send {
    /// It may drop the frame to keep up.
    fn add(&mut self, frame: Frame, time: u64);

    /// Ends the animation on this frame, and gives a message for the user.
    fn finish(self: Box<Self>, last: Option<Frame>, time: u64) -> Result<String, String>;
}
