//! How every command starts: its arguments, or its shell completions and manual page.

use std::{
    io::{self, Write},
    process,
};

use clap::{Command, Parser, ValueEnum, error::ErrorKind};
use clap_complete::Shell;

/// Parses the process's arguments, or exits as `--help` and bad usage ask.
///
/// Every command also takes the hidden `--generate man|bash|zsh|fish|elvish|powershell`.
pub fn parse<T: Parser>() -> T {
    // With a handler, a write past `ulimit -f` fails like any other and does not end the process.
    #[cfg(unix)]
    let _ = signal_hook::flag::register(signal_hook::consts::SIGXFSZ, std::sync::Arc::default());

    let mut arguments = std::env::args_os().skip(1);
    if arguments.next().is_none_or(|first| first != "--generate") {
        return T::parse();
    }
    let what = arguments.next().unwrap_or_default();
    let Some(text) = generate(T::command(), &what.to_string_lossy()) else {
        let message = "--generate takes man, bash, zsh, fish, elvish or powershell";
        T::command().error(ErrorKind::InvalidValue, message).exit();
    };
    process::exit(if io::stdout().write_all(&text).is_ok() { 0 } else { 2 })
}

fn generate(mut command: Command, what: &str) -> Option<Vec<u8>> {
    let mut text = Vec::new();
    if what == "man" {
        clap_mangen::Man::new(command).render(&mut text).ok()?;
    } else {
        let (shell, name) = (Shell::from_str(what, true).ok()?, command.get_name().to_owned());
        clap_complete::generate(shell, &mut command, name, &mut text);
    }
    Some(text)
}
