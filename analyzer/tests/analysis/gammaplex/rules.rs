//! Where each rule fires, and where it must not.

use crate::harness::{analysis, draw_rule, findings_of};

macro_rules! rule {
    ($name:ident, fires: $fires:expr, quiet: $quiet:expr) => {
        #[test]
        fn $name() {
            let rule = stringify!($name).replace('_', "-");
            insta::assert_snapshot!(draw_rule("gammaplex", &rule, &$fires, &$quiet));
        }
    };
}

rule!(unreachable_code,
    fires: ["1iRE2+3*", "0?vE  \n  >1iR", "E1\n 2\n +", "E 1#2+     adds them"],
    quiet: ["1iRE prints one", "1;2iRE", "1#0qiRE\n7+3*   ", "MGE1#2+", "1KqE\n7+3*"]);
rule!(unreachable_text,
    fires: ["E a few   words", "E#####", "1;2iRE", "E|\n |"],
    quiet: ["1iRE", "E1#2+", "X\"words\"XE"]);
rule!(invisible_character,
    fires: ["1iRE\t\tnote", "1\u{a0}iRE", "1\t2+\tiRE", "X\"\t\"XE", "E\u{200b}\u{7}"],
    quiet: ["1iRE café 😀", "\u{feff}1iRE\r\n\u{1a}"]);
rule!(wide_character,
    fires: ["    v\n结果>7iRE", "X\"😀\"Xv\n      >rRE", "X\"e\u{301}\"Xv\n     >rRE", "1#2G\n和 7iRE", "   v\n漢 >E\n   E"],
    quiet: ["7iRE 结果 > 0\nE", "X\"漢\"XrRE\nE", "  v\né >7iRE", "v  漢字 a\n>    v\n     E"]);
rule!(wrong_encoding, fires: ["1iRE caf\u{fffd} \u{fffd}"], quiet: ["1iRE café 咖啡"]);
rule!(unterminated_string,
    fires: ["X\"hello\"rRE", "X\"a\"v\n    b"],
    quiet: ["X\"a\"\"b\"XE", "a\"XE@X\"", "1\"iRE", "E X\"dead"]);
rule!(merged_literals,
    fires: ["1 2+iRE", "<ERi+2  1", "v\n1\n \n2\nE"],
    quiet: ["1#2+iRE", "1 v\n  2\n  E", "2E@1 ", "1 +E", "k?v v \n  >1 2E\n    E "]);
rule!(skip_splits_extended,
    fires: ["0#6XGE k?XgXg", "k ?XrRE", ";XrRE", "kX?1XrRE"],
    quiet: ["kX?XrRE", "k?1XrRE", "k?X E"]);
rule!(unknown_instruction,
    fires: ["1O`iRE", "X1E", "X\"a\"w\"XE", "1éE"],
    quiet: ["X#bE", "E O`", "X\"O`\"XE", "\tE", "69#0#7Q`"]);
rule!(stack_underflow,
    fires: ["1+iRE", "DE", "1#2SE", "1#0XGE\n*Xg"],
    quiet: ["N)2a}E", "X\"a\"XXrRE", "k?1\"E", ">\"v\n^ <", "0XIDDDE"]);
rule!(return_without_gosub,
    fires: ["0#5XGXg\nE", "0#4GXg\nE"],
    quiet: ["0#6XGEXg", "EXg", "3#1#0XGE\n'w?vXg\n   >1#0XGXg"]);
rule!(jump_outside_grid,
    fires: ["5#1G\n E", "1#1_G\n    E"],
    quiet: ["1#3G\n   E", "MGE"]);
rule!(division_by_zero,
    fires: ["1#0:E", "1#20](:E"],
    quiet: ["0#1:E", "1k:E", "1#0J:E", "0#5%E"]);
rule!(reserved_register,
    fires: ["7#13])E", "12]uu(E", "1#15#1A}E"],
    quiet: ["7#12])E", "7#16])E", "13]uuu7)E", "13#14+E"]);
rule!(never_redrawn,
    fires: ["P E", "RPLE", "Rk?vE\n   B\n   E", ">cP jk?vRE\n^      <"],
    quiet: [">Pk?vRE\n^   <", "PRE", "Pk?RE", ">RPv\n^  <", "PXPE", "PMGE"]);
rule!(multiple_starts,
    fires: ["@1E@2E", "@1iRE\nme@example.org", " @E@"],
    quiet: ["@1E", "X\"@\"XE@", "me@example.org\n@E"]);
rule!(ragged_rows,
    fires: ["1v\n E note\n ", "vpp\r\nE\r\n"],
    quiet: ["1v\n E\n\n\n", "E"]);
rule!(unresolved_jump,
    fires: ["MGE", "1MQE", "0J0#6Q E", "MqE"],
    quiet: ["0#2#3*GE", "0k7+G  EE", "0KqE"]);
rule!(jump_into_literal,
    fires: ["0#5G12E"],
    quiet: ["0#4G12E", "0#6G1#2E"]);
rule!(stack_leak,
    fires: [">1#2#v\n^    <", ">Mk?Ev\n^    <"],
    quiet: [">1Dv\n^  <", "1#2#3E", "5>'w?vE\n ^   <", "X\"abc"]);
rule!(enters_comment,
    fires: ["1#0G\nadds up all the numbers", "1iv\nprint the answer\n  E", "1iR  shows it on the screen"],
    quiet: ["1iRE shows it on the screen", "1iREshows it on the screen", "0X\"shows it on the screen\"XE",
        "1iR  v\nprint the answer\n     E"]);
rule!(unbalanced_subroutine,
    fires: ["k1#0XGE\n?vXg\n >1Xg", "k1#0XGE\n?1Xg", "0J1#0XGiDRE\nw1,?v 1Xg\n    >w'1#0XG*Xg",
        "0J1#0XGiDRE\nw1,?vXg\n    >w'w1#0XGs'1#0XG+Xg"],
    quiet: ["0J1#0XGiDRE\nw1,?vD1Xg\n    >w'1#0XG*Xg", "0J1#0XGE\n>w?vXg\n^'w<",
        "0k1#0XGXrRE\n?vX\"on\"XXg\n >X\"sey\"XXg"]);
rule!(unset_register,
    fires: ["7#16])26](E", "20] (E", "0#20])>20](100+])20](\"w)0J,?v70](E\n      ^                     <"],
    quiet: ["16](\"w)E", "5](E", "1#0J])20](E", "7#20#1A}20](E", "7#19]u)20](E"]);
rule!(endless_loop,
    fires: [">16](\")v\n^      <", "1v\n", "1#0XG\n1#0XG", "k?E>1Dv\n   ^  <"],
    quiet: ["><", "1iR>v\n   ^<", ">Rv\n^ <", ">0IDv\n^   <", ">k?Ev\n^   <", ">jv\n^ <"]);
rule!(cell_outside_grid,
    fires: ["3#1qE", "7#0#40QE"],
    quiet: ["0#1qE", "0MqE"]);
rule!(idle_condition,
    fires: ["k? E", "kX?  E"],
    quiet: ["k?EE", "kX? 1E", "69#0#9Qk? E", "X\"? \"XE"]);
rule!(undropped_value,
    fires: ["5wi32r'iRE", "7#0J>'w?viRE\n    ^   <"],
    quiet: ["5wiD32r'iRE", "7#5i8*0](+)E", "7#5i32rE", "0J>'w?viRE\n  ^   <", "7#0J>'w?v+iRE\n    ^   <", "7#0Jw?viRE\n      E"]);
rule!(call_into_branch,
    fires: ["k1#0XGk2#0XGE\n?vXg\n >Xg"],
    quiet: ["k1#0XGk2#1XGE\n?vXg\n >Xg", "1#0XG2#0XGE\nXg\n >Xg"]);
rule!(crossing_path,
    fires: [" v\n12\n E", " v\nXS\n E"],
    quiet: ["k?vv\n  12\n  EE", " v\n+2\n E"]);

#[test]
fn an_endless_list_of_findings_is_cut_and_says_so() {
    let findings = findings_of("unknown-instruction", &*analysis("gammaplex", &"O".repeat(12_000)));
    assert_eq!(findings.len(), 10_001);
    assert!(findings[10_000].message.ends_with("no more are listed"));
}

#[test]
fn oversized_grid() {
    let spans = |text: String| -> Vec<_> {
        let findings = findings_of("oversized-grid", &*analysis("gammaplex", &text));
        findings
            .iter()
            .map(|finding| (finding.span.start.line, finding.span.start.column))
            .collect()
    };
    let (wide, tall) = (|cells| format!("E\n{}", "E".repeat(cells)), |rows| "E\n".repeat(rows));
    let found = [wide(1025), tall(1025), wide(1024), tall(1024)].map(spans);
    insta::assert_snapshot!(format!("{found:?}"), @"[[(1, 1024)], [(1024, 0)], [], []]");
}
rule!(stack_effect_mismatch,
fires: ["7#2#0XGiRE\nsquare: ( n -- n*n )\nww*Xg", "1#2#1#0XGiRE\n+Xg   ( a -- a )", "1#1#0XGE\nwiDXg   ( -- )"],
quiet: [
    "7#2#0XGiRE\nsquare: ( n -- n*n )\nw*Xg",
    "1#2#1#0XGE\nDXg   ( a b -- a )",
    "1#2#1#0XGE\n+Xg   ( a b -- a + b )",
    "0X\"hi\"X1#0XGRE\nXSXrDXg   ( s -- )",
    "5#6#2#1#0XGE\nYXg   ( items n -- items items )",
    "1#0XGE\nk?gXg   ( -- a )"
]);
