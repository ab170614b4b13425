//! Grawlix and brainfuck: calls, brackets, soundness, the rules and the queries.

use gpx_analyzer::{Analysis, rules};
use gpx_vm::{Cell, Layout, Options, Source, Stop, TapeKind, TapeOptions};
use insta::assert_snapshot;
use proptest::{collection::vec, prelude::*, sample::select};

use crate::harness::*;

const COUNTDOWN: &str = include_str!("../../../examples/countdown.grawlix");

fn grawlix(text: &str) -> std::sync::Arc<dyn Analysis> {
    analysis("grawlix", text)
}

/// For each `@` of a line, the columns of the functions that it calls, or `None` if it is unresolved.
fn callees(text: &str) -> Vec<Option<Vec<i32>>> {
    let program = grawlix(text);
    let calls = text.match_indices('@').map(|(x, _)| Cell::new(x as i32, 0));
    let columns = |cell| program.definitions(cell).iter().map(|to| to.x).collect();
    calls
        .map(|cell| program.flow().jumps_from(cell).all(|j| j.complete).then(|| columns(cell)))
        .collect()
}

#[test]
fn calls_are_resolved_where_the_number_is_known() {
    assert_eq!(callees("{}{}:@+:@"), [Some(vec![0]), Some(vec![2])]);
    assert_eq!(callees("{}{}+++[>+<-]>/:@"), [Some(vec![2])]);
    assert_eq!(callees("{}{},[>]+:@"), [Some(vec![2])]);
    assert_eq!(callees("{}{},:@"), [None]);
}

#[test]
fn a_callers_cells_survive_a_call() {
    assert_eq!(callees("{}{},[-]:@+:-:@@"), [Some(vec![0]), Some(vec![0]), Some(vec![2])]);
    assert_eq!(callees("{[->:<@]}{},>:<@>+:@"), [Some(vec![0]), Some(vec![0]), Some(vec![9])]);
}

#[test]
fn the_examples_lint_clean() {
    let examples = [COUNTDOWN, include_str!("../../../examples/binary.grawlix")];
    assert!(examples.iter().all(|text| grawlix(text).findings().is_empty()));
}

#[test]
fn each_rule_fires_only_where_it_should() {
    let wide = format!("{}[=]", "+".to_owned() + &"|".repeat(8));
    let cases: [(&str, &[&str], &[&str]); 9] = [
        ("unmatched-bracket", &["+[", "])", "{=:@"], &["([)]", ""]),
        ("missing-function", &["{}+:@", ",:@", "{},[-]++:@"], &["{}:@", "{},:@", "[+:@]"]),
        (
            "unused-function",
            &["{=}{+}:@", "{={+}}+:@", "{:@}"],
            &["{=}{+},:@", "{}{=}+:@", "{see below, too}"],
        ),
        (
            "code-after-halt",
            &["=^+=", "{=^+}:@", ",[^=]"],
            &[",[^]=", ":@^{=}", "^ Done. Bye, now."],
        ),
        (
            "loop-never-entered",
            &[
                "[>+<-]",
                ",[-][.]",
                "+(=)",
                ",[-]>[\n  <+>-   move it left\n]",
                ">[- take one > + add it <]",
            ],
            &["[-]+", "+[\n-]\n[\n-]+.", ">[ -   clear it\n]", "[a note, here.]", ",[.,]", &wide],
        ),
        ("pointer-underflow", &["<", "+>+[<]", ",[<]", ",[>+<-]<"], &["><", ",[>,]<", "[<]"]),
        ("empty-stack", &[";", "{}@", "++:[;-:;]", ",[:;];"], &[":;", ",[:-];", "{;}::@"]),
        ("unreachable-code", &["+[]=", "{+[]}:@="], &[",[]=", "<="]),
        (
            "unreachable-text",
            &[
                "[a note, here.]",
                "^ Done. Bye, now.",
                "[Copy with [->+<] like this]+",
                ">[so a + b -> c]",
                "^\n--------\nx = a + b",
            ],
            &["a plain comment +", ">[<+>-   move it left]"],
        ),
    ];
    for (rule, fires, quiet) in cases {
        assert_snapshot!(rule, draw_rule("grawlix", rule, fires, quiet));
    }
}

#[test]
fn the_257th_function_is_one_too_many() {
    assert!(grawlix(&"{}".repeat(256)).findings().is_empty());
    let findings = grawlix(rules::named("too-many-functions").unwrap().example).findings();
    assert_eq!(findings[0].message, "the program defines 257 functions, over the limit of 256");
    assert_eq!(findings[0].span.start.line, 16);
}

#[test]
fn brainfuck_reads_the_other_commands_as_comments() {
    let program = analysis("brainfuck", "+; (see @ ^) {.");
    assert!(program.findings().is_empty());
    assert_eq!(draw_reachable(&*program), "+·············.\n");
}

#[test]
fn hovers() {
    let program = grawlix("{=}++>:<@,[:@]x");
    assert_snapshot!([0, 1, 8, 10, 12, 14].map(|x| draw_hover(&*program, x, 0)).join("\n"));
}

#[test]
fn brackets_match_and_fold_and_functions_are_routines() {
    let program = grawlix("{\n+[-\n]}\n:@");
    let cell = Cell::new;
    assert_eq!(program.folds(), [(cell(0, 0), cell(1, 2)), (cell(1, 1), cell(0, 2))]);
    assert_eq!(program.definitions(cell(0, 2)), [cell(1, 1)]);
    assert_eq!(program.references(cell(0, 0))[0].cell, cell(1, 3));
    assert_eq!(program.routines_at(cell(2, 1)), [cell(0, 0)]);
    let routines = program.routines().into_iter().map(|one| (one.name, one.entry, one.calls));
    let main = ("start".into(), cell(0, 3), vec![(cell(1, 3), cell(0, 0))]);
    assert_eq!(Vec::from_iter(routines), [main, ("function 0".into(), cell(0, 0), vec![])]);
    assert!(program.format().is_empty());
}

#[test]
fn run_from_here_has_the_tape_and_the_stack() {
    let program = grawlix("-:>+++[>++<-]>=;=");
    let mut machine = machine_for(&*program);
    program.entry(Cell::new(14, 0)).iter().for_each(|edit| machine.edit(edit).unwrap());
    assert_eq!(
        (machine.run(4), machine.ports_mut().take_output()),
        (Stop::Halted, b"006255".into())
    );
}

fn two_way(text: &str) -> std::sync::Arc<dyn Analysis> {
    let mut options = TapeOptions::default();
    options.tape = Some(TapeKind::TwoWay);
    let language = options.apply(gpx_vm::language_named("grawlix").unwrap());
    let source = Source::for_language(language, text, Layout::Lines).unwrap();
    gpx_analyzer::analyze(language, source.into(), &Default::default()).unwrap()
}

#[test]
fn a_two_way_tape_has_cells_on_the_left() {
    let program = two_way("+++[<++>-]<=");
    assert!(program.findings().is_empty());
    let mut machine = machine_for(&*program);
    program.entry(Cell::new(11, 0)).iter().for_each(|edit| machine.edit(edit).unwrap());
    assert_eq!((machine.run(1), machine.ports_mut().take_output()), (Stop::Halted, b"006".into()));
}

#[test]
fn it_is_bounded_and_can_be_cancelled() {
    let calls = format!("{},:@", "{,:@,:@,:@,:@}".repeat(256));
    assert_eq!(rules_fired(&*grawlix(&calls)), ["incomplete-analysis"]);
    assert!(is_cancellable("grawlix", COUNTDOWN));
}

/// Programs whose brackets match, though different kinds may interleave.
fn programs() -> impl Strategy<Value = String> {
    let pieces =
        [">", ">", ">", "<", "+", "+", "-", ",", "?", ":", ":", ";", "/", "||||", ":@", "[-]", "@"];
    let plain = vec(select(pieces.to_vec()), 0..5).prop_map(|pieces| pieces.concat());
    let block = plain.prop_recursive(3, 20, 3, |inner| {
        let frames = vec!["[ ] ", "[ ] ", "( ) ", "{ } ", "[ ( ])", "[ ^] ", "[ { ]}", "  "];
        (select(frames), vec(inner, 2)).prop_map(|(frame, parts)| {
            parts.iter().fold(frame.to_owned(), |text, part| text.replacen(' ', part, 1))
        })
    });
    vec(block, 3).prop_map(|parts| format!("{{{}}}>>::,{}{}", parts[0], parts[1], parts[2]))
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn executed_commands_are_reachable_at_every_cell_width(text in programs(), input in "[\\x00-\\x02]([0-2]\n){6}") {
        let mirrored = text.replace('<', "L").replace('>', "<").replace('L', ">");
        let (program, mirrored) = (grawlix(&text), two_way(&mirrored));
        for (program, cell_bits) in [(&program, 8), (&program, 16), (&program, 32), (&mirrored, 8)] {
            let options = Options { cell_bits, ..Options::default() };
            let mut machine = program.language().machine(program.source(), &options).unwrap();
            let (cells, _) = trace(&mut *machine, &input, 1500);
            prop_assert!(cells.iter().all(|&cell| program.flow().reachable(cell)));
            for pair in cells.windows(2) {
                let mut jumps = program.flow().jumps_from(pair[0]);
                prop_assert!(jumps.all(|jump| !jump.complete || jump.to.contains(&pair[1])));
            }
        }
    }
}
