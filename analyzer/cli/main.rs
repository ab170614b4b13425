//! `gpx-lint`: finds mistakes in two-dimensional programs.

mod args;
mod check;
mod diff;
mod explain;
mod files;
mod flow;
mod listing;
mod map;
mod output;
mod paint;
mod wildcards;

use std::{
    io::{self, IsTerminal, Write},
    path::Path,
    process::ExitCode,
    sync::Arc,
};

use gpx_analyzer::{Analysis, Cancel, Severity};
use gpx_host::{
    Program, command, describe,
    terminal::{counted, say},
};
use rayon::prelude::*;

use crate::{args::Args, check::Checked, paint::Paint};

/// What keeps the linter from its work, as opposed to a finding: exit status 2.
type Error = Box<dyn std::error::Error + Send + Sync>;

#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    ExitCode::from(run(&command::parse()).unwrap_or_else(|error| {
        say(format_args!("error: {error}"));
        2
    }))
}

fn run(args: &Args) -> Result<u8, Error> {
    let paint = Paint::choose(args.color);
    if let Some(topic) = &args.explain {
        let page = explain::page(topic.as_deref())?;
        print(paint, |out| out.write_all(page.as_bytes()))?;
    } else if let Some(path) = &args.flow {
        let analysis = analyze(&open(args, path)?)?;
        print(paint, |out| flow::write(out, analysis.flow()))?;
    } else if let Some(path) = &args.listing {
        let listing = listing::of(&*analyze(&open(args, path)?)?, path)?;
        print(paint, |out| listing::write(out, &listing, paint))?;
    } else if let Some(path) = &args.map {
        let program = open(args, path)?;
        let analysis = analyze(&program)?;
        print(paint, |out| match args.svg {
            true => map::svg(out, &*analysis, &program.path),
            false => map::text(out, &*analysis, paint),
        })?;
    } else {
        return lint(args, paint);
    }
    Ok(0)
}

fn open(args: &Args, path: &Path) -> Result<Program, Error> {
    Ok(files::Search::new(args).named(path)?.open(args)?)
}

fn analyze(program: &Program) -> Result<Arc<dyn Analysis>, Error> {
    gpx_analyzer::analyze(program.language, program.source.clone(), &Cancel::default())
        .map_err(|_| "the analysis was cancelled".into())
}

fn lint(args: &Args, paint: Paint) -> Result<u8, Error> {
    let (targets, mut errors) = files::Search::new(args).all();
    let check = |target| check::check(args, target, paint);
    let mut checked: Vec<Checked> = match &targets[..] {
        [only] => vec![check(only)],
        many => many.par_iter().map(check).collect(),
    };
    errors.extend(checked.iter_mut().filter_map(|file| file.error.take()));

    let findings = checked.iter().flat_map(|file| &file.findings);
    let printed = if args.diff {
        let diffs = checked.iter().filter_map(|file| file.diff.as_ref());
        let exact = !paint.is_on() && !io::stdout().is_terminal();
        print(paint, |out| diffs.into_iter().try_for_each(|diff| diff.write(out, paint, exact)))
    } else if let Some(text) = checked.iter().find_map(|file| file.passed_through.as_ref()) {
        let _ = args.output_format.write(&mut anstream::stderr(), findings, &errors);
        print(Paint::OFF, |out| out.write_all(text))
    } else {
        print(paint, |out| args.output_format.write(out, findings, &errors))
    };

    let count = |severity| checked.iter().map(|file| file.count(severity)).sum::<usize>();
    let fixes = checked.iter().map(|file| file.fixed).sum::<usize>();
    let failed = if args.diff { fixes } else { count(Severity::Error) + count(Severity::Warning) };
    let summary = summary(args, &checked);
    errors.extend(printed.err());
    errors.iter().for_each(|error| say(format_args!("error: {error}")));
    if !errors.is_empty() {
        return Ok(2);
    }
    if !args.quiet && args.output_format.is_for_people() {
        say(summary);
    }
    Ok(u8::from(failed > 0 && !args.exit_zero))
}

fn summary(args: &Args, checked: &[Checked]) -> String {
    let total = |of: &dyn Fn(&Checked) -> usize| checked.iter().map(of).sum::<usize>() as u64;
    let (files, fixed) = (total(&|file| file.is_program.into()), total(&|file| file.fixed));
    let found: Vec<String> = [Severity::Error, Severity::Warning, Severity::Hint]
        .map(|severity| (total(&|file| file.count(severity)), severity.name()))
        .into_iter()
        .filter(|&(count, _)| count > 0)
        .map(|(count, name)| counted(count, name))
        .collect();
    let found = if found.is_empty() { "no findings".into() } else { found.join(", ") };
    let fixes = match (fixed, total(&|file| file.fixable)) {
        (0, 0) => String::new(),
        (0, fixable) => format!(" --fix would make {}.", counted(fixable, "fix")),
        _ if args.diff => {
            format!(" That is after {} that --fix would make.", counted(fixed, "fix"))
        }
        _ => format!(" That is after {}.", counted(fixed, "fix")),
    };
    match files {
        0 => "No programs to check.".into(),
        _ => format!("Checked {}: {found}.{fixes}", counted(files, "file")),
    }
}

fn print(paint: Paint, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Error> {
    let mut out = paint.stdout();
    let written = write(&mut out).and_then(|()| out.flush());
    written.map_err(|error| format!("cannot write to standard output: {}", describe(&error)).into())
}
