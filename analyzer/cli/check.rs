//! Checks one file, and fixes it if asked.

use gpx_analyzer::{Cancel, Severity, diagnose, fix_all};
use gpx_host::{Program, atomic, cannot_write, terminal};

use crate::{Error, analyze, args::Args, diff::Diff, files::Target, paint::Paint};

/// What came of one file. It no longer holds the file's grid or analysis.
#[derive(Default)]
pub struct Checked {
    pub is_program: bool,
    /// Each in the output format.
    pub findings: Vec<String>,
    severities: Vec<Severity>,
    /// How many of the findings have a safe fix.
    pub fixable: usize,
    pub fixed: usize,
    pub diff: Option<Diff>,
    /// What `--fix` makes of standard input.
    pub passed_through: Option<Vec<u8>>,
    pub error: Option<Error>,
}

impl Checked {
    pub fn count(&self, severity: Severity) -> usize {
        self.severities.iter().filter(|&&found| found == severity).count()
    }
}

pub fn check(args: &Args, target: &Target, paint: Paint) -> Checked {
    // An editor replaces its buffer with our output, so whatever we cannot fix goes back as it is.
    let passed_through = target.piped.clone().filter(|_| args.fix && !args.diff);
    let mut checked = Checked { passed_through, ..Checked::default() };
    checked.error = match target.open(args) {
        _ if target.settings.excluded => None,
        Ok(program) => examine(args, target, &program, paint, &mut checked).err(),
        Err(error) if error.is_foreign() => None,
        Err(error) => Some(error.into()),
    };
    checked
}

fn examine(
    args: &Args,
    target: &Target,
    program: &Program,
    paint: Paint,
    checked: &mut Checked,
) -> Result<(), Error> {
    let (analysis, severities) = (analyze(program)?, &target.settings.severities);
    let unfixed = || (analysis.clone(), 0);
    let fixed =
        (args.fix || args.diff).then(|| fix_all(analysis.clone(), severities, &Cancel::default()));
    let mut result =
        fixed.and_then(Result::ok).map_or_else(unfixed, |it| (it.analysis, it.applied));
    let mut saved = Ok(());
    if result.1 > 0 {
        let text = result.0.source().text();
        if args.diff {
            checked.diff = Some(Diff::new(program, text));
        } else {
            saved = save(program, text, &mut checked.passed_through);
        }
        if saved.is_err() {
            result = unfixed();
        }
    }
    let (analysis, applied) = result;
    let mut findings = diagnose(&*analysis, severities, &Cancel::default()).unwrap_or_default();
    findings.retain(|finding| args.shows(finding));
    checked.is_program = true;
    checked.fixed = applied;
    // What `--fix` has just left alone, it would leave alone again.
    let fixes = findings.iter().flat_map(|found| &found.fix).filter(|_| !args.fix);
    checked.fixable = fixes.filter(|fix| fix.safe).count();
    checked.severities = findings.iter().map(|finding| finding.severity).collect();
    checked.findings =
        args.output_format.render(&program.path, analysis.source(), &findings, paint);
    saved
}

fn save(program: &Program, text: &str, pipe: &mut Option<Vec<u8>>) -> Result<(), Error> {
    // An encoding without a mark is a guess, and changed bytes could be guessed differently.
    let reads_back = |bytes: &Vec<u8>| gpx_vm::decode(bytes).is_ok_and(|read| read.text == text);
    let bytes = program.stored.encode(text).filter(reads_back).ok_or_else(|| {
        let name = terminal::path(&program.path);
        format!("{name}: its encoding cannot hold the fixed text; save it as UTF-8 first")
    })?;
    match pipe {
        Some(piped) => *piped = bytes,
        None => {
            atomic::write(&program.path, &bytes).map_err(|e| cannot_write(&program.path, &e))?
        }
    }
    Ok(())
}
