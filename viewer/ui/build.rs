//! Lists the programs in `examples/`, for the gallery to embed.

use std::{env, error::Error, fmt::Write, fs, path::PathBuf};

#[expect(clippy::disallowed_methods, reason = "a build script runs on the host")]
fn main() -> Result<(), Box<dyn Error>> {
    let folder = PathBuf::from(env::var("CARGO_MANIFEST_DIR")?).join("../../examples");
    println!("cargo::rerun-if-changed={}", folder.display());
    let entries = fs::read_dir(&folder).into_iter().flatten().flatten();
    let mut paths: Vec<PathBuf> = entries.map(|entry| entry.path()).collect();
    paths.sort();
    let mut list = String::from("&[");
    for path in paths.iter().filter(|path| path.is_file()) {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        write!(list, "({name:?}, include_bytes!({path:?})),")?;
    }
    fs::write(PathBuf::from(env::var("OUT_DIR")?).join("examples.rs"), list + "]")?;
    Ok(())
}
