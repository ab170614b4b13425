//! What the gpx commands share: program files, `gpx.toml`, and the link to the viewer.

pub mod link;
