//! Names files as their repository does, since that is where annotations are looked up.

use std::{
    env,
    path::{MAIN_SEPARATOR, Path, PathBuf},
    sync::LazyLock,
};

use gpx_host::config::normal;

static ROOT: LazyLock<Option<PathBuf>> = LazyLock::new(root);

/// A path from the repository's root, with forward slashes. It is absolute if it lies outside.
pub fn path(path: &Path) -> String {
    let whole = normal(path);
    let within = ROOT.as_ref().and_then(|root| whole.strip_prefix(root).ok());
    within.unwrap_or(&whole).to_string_lossy().replace(MAIN_SEPARATOR, "/")
}

/// The checkout around the current folder, or else that folder.
fn root() -> Option<PathBuf> {
    let current = env::current_dir().ok()?;
    let is_checkout = |folder: &&Path| folder.join(".git").exists();
    let workspace =
        env::var_os("GITHUB_WORKSPACE").and_then(|it| Path::new(&it).canonicalize().ok());
    let is_workspace =
        |folder: &&Path| workspace.is_some() && folder.canonicalize().ok() == workspace;
    let root = match current.ancestors().find(is_workspace) {
        // An action may check out into a subfolder. Any checkout deeper than that is a submodule.
        Some(top) => {
            let inside = current.ancestors().take_while(|folder| folder.starts_with(top));
            inside.filter(is_checkout).last().unwrap_or(top)
        }
        None => current.ancestors().find(is_checkout).unwrap_or(&current),
    };
    Some(root.into())
}
