//! Replacing a file so that a crash or a full disk leaves the old contents or the new, whole.

use std::{
    fs::{self, File, OpenOptions},
    io::{self, ErrorKind, Write},
    path::Path,
};

/// Writes a file in one stroke. It keeps its permissions, and a link to it stays a link.
pub fn write(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let old = match fs::metadata(path) {
        // A device or a pipe has nothing to lose, and must not be replaced.
        Ok(old) if !old.is_file() => return File::create(path)?.write_all(bytes),
        Ok(old) if old.permissions().readonly() => {
            return Err(io::Error::new(ErrorKind::PermissionDenied, "the file is read-only"));
        }
        Ok(old) => Some(old),
        Err(error) if error.kind() == ErrorKind::NotFound => None,
        Err(error) => return Err(error),
    };
    let target = if old.is_some() { fs::canonicalize(path)? } else { std::path::absolute(path)? };
    if old.is_some() {
        // Renaming needs no right to the file itself, so ask for that right first.
        OpenOptions::new().write(true).open(&target)?;
    }
    let create = |path: &Path| OpenOptions::new().write(true).create_new(true).open(path);
    let folder = target.parent().unwrap_or(&target);
    let mut fresh =
        tempfile::Builder::new().prefix(".gpx-").suffix(".tmp").make_in(folder, create)?;
    let file = fresh.as_file_mut();
    if let Some(old) = &old {
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            // Only root may give a file away, and anyone else's copy is still a good one.
            let _ = fchown(&*file, Some(old.uid()), Some(old.gid()));
        }
        file.set_permissions(old.permissions())?;
    }
    file.write_all(bytes)?;
    if old.is_some() {
        file.sync_all()?;
    }
    fresh.persist(&target).map(drop).map_err(|error| error.error)
}
