//! The example programs that are built into the viewer.

use std::sync::{Arc, LazyLock};

use gpx_debugger::Launch;
use gpx_vm::{LANGUAGES, Layout, Source};

static FILES: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/examples.rs"));

/// By language, and then by name.
pub static EXAMPLES: LazyLock<Vec<Launch>> = LazyLock::new(|| {
    let mut examples: Vec<Launch> = FILES.iter().filter_map(|file| load(file.0, file.1)).collect();
    let is_of = |example: &Launch, id| example.language.id() == id;
    examples.sort_by_key(|example| LANGUAGES.iter().position(|known| is_of(example, known.id())));
    examples
});

/// `None` for a file that is no program, such as recorded input.
fn load(name: &str, bytes: &[u8]) -> Option<Launch> {
    let language = gpx_vm::language_for(name)?;
    let source =
        Source::for_language(language, gpx_vm::decode(bytes).ok()?.text, Layout::Lines).ok()?;
    Some(Launch { name: name.into(), ..Launch::new(language, Arc::new(source)) })
}

/// An empty program in the default language.
pub fn blank() -> Result<Launch, String> {
    let source = Source::new("\n", Layout::Lines).map_err(|error| error.to_string())?;
    let name = format!("untitled.{}", LANGUAGES[0].extensions()[0]);
    Ok(Launch { name, ..Launch::new(LANGUAGES[0], Arc::new(source)) })
}

/// The same launch with a text that can start: an example's, or else an empty one.
pub fn stand_in(launch: &Launch) -> Option<Launch> {
    let example = EXAMPLES.iter().find(|example| example.language.id() == launch.language.id());
    let source = match example {
        Some(example) => example.source.clone(),
        None => blank().ok()?.source,
    };
    Some(Launch { source, ..launch.clone() })
}
