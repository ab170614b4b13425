//! When the window may take the keyboard from the editor that started it.

use eframe::CreationContext;
use gpx_host::link::Run;

/// Only a plain Run does. The others are made in the midst of editing.
pub fn is_taken_by(run: &Run) -> bool {
    !run.live && run.entry.is_empty() && run.pause_at.is_none()
}

/// Asks an X11 window manager not to focus the window when it appears. On other systems,
/// `ViewportBuilder::with_active` does that, or the compositor alone decides.
#[cfg(all(unix, not(target_os = "macos")))]
pub fn decline(window: &CreationContext) -> Result<(), Box<dyn std::error::Error>> {
    use raw_window_handle::{HasWindowHandle, RawWindowHandle};
    use x11rb::{
        protocol::xproto::{AtomEnum, ConnectionExt as _, PropMode},
        wrapper::ConnectionExt as _,
    };

    let RawWindowHandle::Xlib(handle) = window.window_handle()?.as_raw() else { return Ok(()) };
    let (display, _) = x11rb::connect(None)?;
    // By the freedesktop.org window manager hints, a time of 0 means "do not focus".
    let time = display.intern_atom(false, b"_NET_WM_USER_TIME")?.reply()?.atom;
    let id = handle.window as u32;
    Ok(display.change_property32(PropMode::REPLACE, id, time, AtomEnum::CARDINAL, &[0])?.check()?)
}

#[cfg(not(all(unix, not(target_os = "macos"))))]
pub fn decline(_window: &CreationContext) -> Result<(), Box<dyn std::error::Error>> {
    Ok(())
}
