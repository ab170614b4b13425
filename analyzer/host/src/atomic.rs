//! Replacing a file so that a crash or a full disk leaves the old contents or the new, whole.

use std::{
    fs::{self, File, Metadata, OpenOptions},
    io::{self, ErrorKind, Write},
    path::{Component, Path, PathBuf, Prefix},
};

use tempfile::NamedTempFile;

/// Writes a file in one stroke. It keeps its permissions, and a link to it stays a link.
pub fn write(path: &Path, bytes: &[u8]) -> io::Result<()> {
    if is_stream(path) {
        return OpenOptions::new().append(true).open(path)?.write_all(bytes);
    }
    let replacement = Replacement::begin(path)?;
    replacement.file().write_all(bytes)?;
    replacement.commit()
}

/// Finds out, before long work, whether [`write`] is likely to succeed after it.
pub fn check(path: &Path) -> io::Result<()> {
    if is_stream(path) { Ok(()) } else { Replacement::begin(path).map(drop) }
}

/// A device or a pipe has nothing to lose, and must not be replaced.
fn is_stream(path: &Path) -> bool {
    ["/dev/stdout", "/dev/stderr", "/dev/fd"].iter().any(|name| path.starts_with(name))
        || is_windows_device(path)
        || fs::metadata(path).is_ok_and(|found| !found.is_file() && !found.is_dir())
}

/// Windows gives no metadata for a name such as `NUL`, but resolves it to `\\.\NUL`.
fn is_windows_device(path: &Path) -> bool {
    std::path::absolute(path).is_ok_and(|path| match path.components().next() {
        Some(Component::Prefix(prefix)) => matches!(prefix.kind(), Prefix::DeviceNS(_)),
        _ => false,
    })
}

/// A file's next contents, written beside it. Dropping it leaves no trace.
pub struct Replacement {
    fresh: NamedTempFile,
    target: PathBuf,
}

impl Replacement {
    pub fn begin(path: &Path) -> io::Result<Self> {
        let old = match fs::metadata(path) {
            Ok(old) if old.is_dir() => return Err(io::Error::other("it is a folder")),
            Ok(_) if is_stream(path) => return Err(io::Error::other("it is not an ordinary file")),
            Ok(old) if old.permissions().readonly() => {
                return Err(io::Error::new(ErrorKind::PermissionDenied, "it is read-only"));
            }
            Ok(old) => Some(old),
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            Err(error) => return Err(error),
        };
        let target = if old.is_some() {
            // Renaming needs no right to the file itself, so ask for that right first.
            OpenOptions::new().write(true).open(path)?;
            fs::canonicalize(path)?
        } else {
            std::path::absolute(path)?
        };
        let folder = target.parent().unwrap_or(&target);
        let create = |path: &Path| File::create_new(path);
        let fresh =
            tempfile::Builder::new().prefix(".gpx-").suffix(".tmp").make_in(folder, create)?;
        old.map(|old| inherit(fresh.as_file(), &old)).transpose()?;
        Ok(Self { fresh, target })
    }

    pub fn file(&self) -> &File {
        self.fresh.as_file()
    }

    pub fn commit(self) -> io::Result<()> {
        if self.target.exists() {
            self.file().sync_all()?;
        }
        self.fresh.persist(&self.target).map(drop).map_err(|error| error.error)
    }
}

fn inherit(file: &File, old: &Metadata) -> io::Result<()> {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Only root may give a file away, and anyone else's copy is still a good one.
        let _ = fchown(file, Some(old.uid()), Some(old.gid()));
    }
    file.set_permissions(old.permissions())
}
