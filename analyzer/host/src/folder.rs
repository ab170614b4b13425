//! The one folder whose text files a program may use.

use std::{
    fs::{self, File, Metadata, OpenOptions},
    io::{self, ErrorKind, Seek, SeekFrom, Write},
    path::{Path, PathBuf},
};

use gpx_vm::{Input, MAX_BYTES, Stop};

use crate::{describe, read_capped};

/// Answers a machine's requests for files. The default has no folder, and refuses them all.
#[derive(Clone, Debug, Default)]
pub struct Folder {
    path: Option<PathBuf>,
    allow_write: bool,
}

impl Folder {
    /// The folder that holds this program.
    pub fn of(program: &Path, allow_write: bool) -> Self {
        let program = std::path::absolute(program).ok();
        Self { path: program.as_deref().and_then(Path::parent).map(Path::to_owned), allow_write }
    }

    /// Carries out [`Stop::ReadFile`] or [`Stop::WriteFile`]. `None` for any other stop.
    pub fn answer(&self, stop: &Stop) -> Option<Input> {
        let (verb, name, result) = match stop {
            Stop::ReadFile { name } => ("read", name, self.read(name)),
            Stop::WriteFile { name, offset, bytes } => {
                ("write", name, self.write(name, *offset, bytes).map(|()| Vec::new()))
            }
            _ => return None,
        };
        let refusal = |error| {
            let name: String = name.chars().take(80).collect();
            format!("cannot {verb} {name:?}: {}", describe(&error))
        };
        Some(Input::File(result.map_err(refusal)))
    }

    fn read(&self, name: &str) -> io::Result<Vec<u8>> {
        let bytes = match open(&self.locate(name)?, OpenOptions::new().read(true)) {
            // A program opens a file before it writes, so one that it may create starts empty.
            Err(error) if error.kind() == ErrorKind::NotFound && self.allow_write => Vec::new(),
            file => read_capped(file?)?,
        };
        if bytes.len() > MAX_BYTES {
            return Err(io::Error::other("it is over the limit of 16 MiB"));
        }
        Ok(bytes)
    }

    fn write(&self, name: &str, offset: u64, bytes: &[u8]) -> io::Result<()> {
        let path = self.locate(name)?;
        if !self.allow_write {
            return Err(io::Error::other("writing files needs --allow-write"));
        }
        if offset.saturating_add(bytes.len() as u64) > MAX_BYTES as u64 {
            return Err(io::Error::other("it would grow over the limit of 16 MiB"));
        }
        let mut file = match open(&path, OpenOptions::new().write(true)) {
            Err(error) if error.kind() == ErrorKind::NotFound => File::create_new(&path)?,
            file => file?,
        };
        file.seek(SeekFrom::Start(offset))?;
        file.write_all(bytes)
    }

    fn locate(&self, name: &str) -> io::Result<PathBuf> {
        if !is_plain(name) {
            return Err(io::Error::other(
                "only plain *.txt names in the program's folder are allowed",
            ));
        }
        let folder = self.path.as_ref();
        Ok(folder.ok_or_else(|| io::Error::other("the program is in no folder"))?.join(name))
    }
}

/// Whether a name means a `.txt` file in the folder itself, on every system.
fn is_plain(name: &str) -> bool {
    let name = name.to_ascii_lowercase();
    let stem = name.split('.').next().unwrap_or_default().trim_end();
    let numbered = |port| {
        stem.strip_prefix(port)
            .is_some_and(|rest| rest.chars().count() == 1 && rest.chars().all(char::is_numeric))
    };
    let windows_device = ["con", "prn", "aux", "nul", "conin$", "conout$"].contains(&stem)
        || ["com", "lpt"].into_iter().any(numbered);
    name.ends_with(".txt")
        && !stem.is_empty()
        && !windows_device
        && !name.contains(|symbol: char| symbol.is_control() || r#"/\:*?"<>|"#.contains(symbol))
}

/// Opens an ordinary file that exists, and has this name and no other.
fn open(path: &Path, options: &OpenOptions) -> io::Result<File> {
    let named = fs::symlink_metadata(path)?;
    if !named.is_file() {
        return Err(io::Error::other("it is a link, or not an ordinary file"));
    }
    let file = options.open(path)?;
    if !has_one_name(&file, &named)? {
        return Err(io::Error::other("it is a hard link"));
    }
    Ok(file)
}

#[cfg(unix)]
fn has_one_name(file: &File, named: &Metadata) -> io::Result<bool> {
    use std::os::unix::fs::MetadataExt;
    let opened = file.metadata()?;
    // The name may have been pointed elsewhere between the look and the opening.
    Ok(opened.nlink() == 1 && (opened.dev(), opened.ino()) == (named.dev(), named.ino()))
}

#[cfg(windows)]
fn has_one_name(file: &File, _named: &Metadata) -> io::Result<bool> {
    Ok(winapi_util::file::information(file)?.number_of_links() == 1)
}

/// Where links cannot be counted, as in a browser, no file is trusted.
#[cfg(not(any(unix, windows)))]
fn has_one_name(_file: &File, _named: &Metadata) -> io::Result<bool> {
    Err(io::ErrorKind::Unsupported.into())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(folder: &Folder, name: &str) -> Result<Vec<u8>, String> {
        reply(folder, Stop::ReadFile { name: name.into() })
    }

    fn write(folder: &Folder, name: &str, offset: u64) -> Result<Vec<u8>, String> {
        reply(folder, Stop::WriteFile { name: name.into(), offset, bytes: b"ab".into() })
    }

    fn reply(folder: &Folder, stop: Stop) -> Result<Vec<u8>, String> {
        let Some(Input::File(reply)) = folder.answer(&stop) else { panic!("no answer") };
        reply
    }

    #[test]
    fn writing_needs_leave_and_is_bounded() {
        let root = tempfile::tempdir().unwrap();
        let [shut, open] = [false, true].map(|allow| Folder::of(&root.path().join("p.opx"), allow));
        assert!(write(&shut, "a.txt", 0).unwrap_err().contains("--allow-write"));
        assert!(read(&shut, "a.txt").is_err());
        assert_eq!(read(&open, "a.txt"), Ok(vec![]));
        assert_eq!([0, 1].map(|offset| write(&open, "a.txt", offset)), [Ok(vec![]), Ok(vec![])]);
        assert!(write(&open, "a.txt", u64::MAX).unwrap_err().contains("16 MiB"));
        assert_eq!(read(&shut, "a.txt").unwrap(), b"aab");
    }

    #[test]
    fn only_plain_names_pass() {
        assert!(["a.txt", "My notes.v2.TXT", "combo.txt"].into_iter().all(is_plain));
        for name in [
            "",
            ".txt",
            "a",
            "a.txt ",
            "../a.txt",
            "/a.txt",
            "b\\a.txt",
            "c:a.txt",
            "a\0.txt",
            "NUL.txt",
            "com1.x.txt",
            "a.opx:b.txt",
        ] {
            assert!(!is_plain(name), "{name:?}");
        }
    }

    #[cfg(unix)]
    #[test]
    fn links_are_neither_read_nor_written() {
        let [inside, outside] = [(); 2].map(|()| tempfile::tempdir().unwrap());
        let (inside, kept) = (inside.path(), outside.path().join("kept.txt"));
        fs::write(&kept, "kept").unwrap();
        fs::hard_link(&kept, inside.join("hard.txt")).unwrap();
        std::os::unix::fs::symlink(&kept, inside.join("soft.txt")).unwrap();
        std::os::unix::fs::symlink(outside.path().join("new"), inside.join("broken.txt")).unwrap();
        let folder = Folder::of(&inside.join("p.opx"), true);
        for name in ["hard.txt", "soft.txt", "broken.txt"] {
            assert!(read(&folder, name).unwrap_err().contains("link"), "{name}");
            assert!(write(&folder, name, 0).unwrap_err().contains("link"), "{name}");
        }
        assert_eq!(fs::read(&kept).unwrap(), b"kept");
        assert_eq!(fs::read_dir(outside.path()).unwrap().count(), 1);
    }
}
