//! `gpx:ignore` notes: what they silence, and where the quick-fix writes them.

use gpx_analyzer::{Cancel, apply_edits, silence};

use crate::harness::{analysis, draw_rule, findings_of, machine_for, rules_fired, trace};

#[test]
fn a_note_covers_its_row_the_next_live_one_or_the_file() {
    let fires = [
        "DE gpx:ignore endless-loop",
        "@Dv\n  E gpx:ignore stack-underflow",
        "gpx:ignore stack-underflow\n@v\n >DE",
        "DX\"gpx:ignore stack-underflow\"XE",
    ];
    let quiet = [
        "DE gpx:ignore stack-underflow",
        "DE gpx:ignore endless-loop, stack-underflow because zeros lie beneath",
        "gpx:ignore stack-underflow\n\n@DE",
        "@Dv\n  E /* gpx:ignore-file stack-underflow */",
    ];
    insta::assert_snapshot!(draw_rule("gammaplex", "stack-underflow", &fires, &quiet));
}

#[test]
fn a_note_that_silences_nothing_gets_a_hint() {
    let fires =
        ["E gpx:ignore stack-underflow", "DE gpx:ignore stack-underflow, stak", "E gpx:ignore"];
    let quiet =
        ["DE gpx:ignore stack-underflow on purpose", "E\ngpx:ignore unreachable-code\n1#2+iRE"];
    insta::assert_snapshot!(draw_rule("gammaplex", "unused-ignore", &fires, &quiet));
}

#[test]
fn the_fix_silences_its_finding_and_keeps_the_run() {
    let written = [
        ("gammaplex", "stack-underflow", "D1iRE\n     \n"),
        ("gammaplex", "stack-underflow", "1#0G    \nD1iR   \\\nE      \\\n"),
        ("gammaplex", "unreachable-code", "1iRE   \n1#2+iRE\n"),
        ("omegaplex", "stack-underflow", "d1oZ\n"),
        ("brainfuck", "pointer-underflow", ",[-<+>]\n"),
        ("grawlix", "pointer-underflow", ",[-<+>]\n"),
    ]
    .map(|(language, rule, text)| {
        let before = analysis(language, text);
        let finding = findings_of(rule, &*before).remove(0);
        let fix = silence(&*before, &finding, &Cancel::default()).expect(text);
        let after = analysis(language, &apply_edits(before.source(), &fix.edits));
        let mut expected = rules_fired(&*before);
        expected.retain(|&other| other != rule);
        assert_eq!(rules_fired(&*after), expected, "{}", after.source().text());
        let [old, new] = [&before, &after].map(|analysis| {
            let mut machine = machine_for(&**analysis);
            trace(&mut *machine, "", 1000);
            machine.ports_mut().take_output()
        });
        assert_eq!(old, new);
        format!("{}\n{}", fix.title, after.source().text().replace('\n', "|\n"))
    });
    insta::assert_snapshot!(written.join("\n"));
}
