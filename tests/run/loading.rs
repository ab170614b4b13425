//! Where a program comes from, and the options that say which brainfuck it is written for.

use crate::sandbox;

#[test]
fn a_program_can_be_an_argument_or_standard_input() {
    assert_eq!(sandbox().run("-e 6#7*iRE").exits(0).stdout, "42");
    assert_eq!(sandbox().feed("-", b"6#7*iRE\n").exits(0).stdout, "42");
    let echo = sandbox().feed("--language brainfuck -e -,.", b"x");
    assert_eq!(echo.exits(0).stdout, "x");
    sandbox().run("--language brainfuck -e +<").exits(1).says("-e:1:2: the pointer moved left");
    sandbox().run("-e E p.gpx").exits(2);
    sandbox().run("").exits(2);
}

#[test]
fn tape_options_come_from_the_command_line_and_else_from_the_configuration() {
    let config = "eof = -1\ntape = \"two-way\"\ncell-bits = 16\n\
                  [[overrides]]\npaths = [\"zero.*\"]\neof = \"0\"\n";
    let names = ["p.grawlix", "p.txt", "zero.grawlix"];
    let sandbox = names.into_iter().fold(sandbox(), |sandbox, name| sandbox.file(name, "<+,="));
    let sandbox = sandbox.file("gpx.toml", config);
    for (arguments, output) in [
        ("p.grawlix", "65535"),
        ("p.txt --language grawlix", "65535"),
        ("zero.grawlix", "000"),
        ("p.grawlix --cell-bits 8", "255"),
        ("p.grawlix --eof keep", "001"),
        ("p.grawlix --isolated --tape two-way --eof -1", "255"),
    ] {
        assert_eq!(sandbox.run(arguments).exits(0).stdout, output, "{arguments}");
    }
    sandbox.run("p.grawlix --tape one-way").exits(1).says("left of the tape");
    let sandbox = sandbox.file("gpx.toml", "eof = 4");
    sandbox.run("p.grawlix").exits(2).says("gpx.toml:1:7").says("keep, 0, -1");
    let pasted = sandbox.file("gpx.toml", "eof =\u{a0}0");
    pasted.run("p.grawlix").exits(2).says("no-break space");
}

#[test]
fn befunge_is_named_and_not_run() {
    let sandbox = sandbox().file("p.bf", "67*,@");
    sandbox.run("p.bf").exits(2).says("looks like Befunge");
    sandbox.run("p.bf --language brainfuck").exits(0);
    let config = "[[overrides]]\npaths = [\"*.bf\"]\nlanguage = \"brainfuck\"\n";
    sandbox.file("gpx.toml", config).run("p.bf").exits(0);
}

#[test]
fn one_long_line_does_not_pad_the_others() {
    let text = "+\n".repeat(65) + &"><".repeat(40_000) + ".";
    assert_eq!(sandbox().file("p.b", text).run("p.b").exits(0).stdout, "A");
}

#[test]
fn another_encoding_is_named_and_the_program_still_runs() {
    let sandbox = sandbox().file("p.gpx", b"7iRE \xb4\xf2\xd3\xa1\xca\xfd\xd7\xd6");
    let outcome = sandbox.run("p.gpx").exits(0).says("warning: p.gpx:1:6").says("GBK");
    assert_eq!(outcome.stdout, "7");
    assert_eq!(sandbox.file("p.gpx", b"7iRE caf\xe9").run("p.gpx").exits(0).stderr, "");
}
