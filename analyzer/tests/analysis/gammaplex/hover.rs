//! What hover says, drawn under the cells that it speaks of.

use insta::assert_snapshot;

use super::grid;
use crate::harness::draw_hover;

fn hover(rows: &[&str], x: i32, y: i32) -> String {
    draw_hover(&*grid(rows), x, y)
}

#[test]
fn one_character_has_the_meaning_of_its_path() {
    let readings =
        [hover(&["0#5G E"], 3, 0), hover(&["0#6XGEXg"], 4, 0), hover(&["X\"G\"XrRE"], 2, 0)];
    assert_snapshot!(readings.join("\n"));
}

#[test]
fn a_prefix_speaks_for_its_instruction() {
    assert_snapshot!(hover(&["0#6XGEXg"], 6, 0));
}

#[test]
fn literals_are_read_as_the_ip_reads_them() {
    let literals = [
        hover(&["<E32.652"], 5, 0),
        hover(&["12v", "  3", "E4<"], 2, 1),
        hover(&["1;#2 3E"], 0, 0),
        hover(&["4E@12"], 4, 0),
    ];
    assert_snapshot!(literals.join("\n"));
}

#[test]
fn one_cell_can_be_part_of_two_literals() {
    assert_snapshot!(hover(&["k?v v", "  # 1", "  >#23E", "    E"], 4, 2));
}

#[test]
fn operands_are_named() {
    let program = ["1025#12])3a.5#16XTP{RE"];
    assert_snapshot!([6, 8, 10, 17, 19].map(|x| hover(&program, x, 0)).join("\n"));
}

#[test]
fn the_lines_round_a_cell_are_quoted() {
    let quotes = [
        hover(&["0](y2:-1.5*30])30](w*4,?E"], 14, 0),
        hover(&["X\"hi\"XXSXr20](5)\"iRE"], 9, 0),
        hover(&["1a{\"}E"], 4, 0),
        hover(&["M1a}20](]nnKH3a}0JYE"], 12, 0),
    ];
    assert_snapshot!(quotes.join("\n"));
}

#[test]
fn cells_off_the_paths_say_why() {
    assert_snapshot!([2, 3, 4].map(|x| hover(&["1#3qDE", "  +7 "], x, 1)).join("\n"));
}

#[test]
fn pseudo_code_starts_at_the_last_join() {
    let rows = ["@0Jw?v3*\">iDRE", "     >2: ^"];
    assert_snapshot!([10, 7].map(|x| hover(&rows, x, 0)).join("\n"));
}

#[test]
fn a_call_tells_of_its_subroutine() {
    let rows = [
        "7#3#0XG16](iRE   r16 = total",
        "Adds a square to the total.",
        "add: ( n -- )",
        "w*16](+)Xg",
    ];
    assert_snapshot!([(6, 0), (7, 0), (7, 3)].map(|(x, y)| hover(&rows, x, y)).join("\n"));
}

#[test]
fn values_that_cover_only_some_paths_say_so() {
    assert!(hover(&["5iD0#0JG"], 1, 0).contains("only some paths: the analysis stops at 7,0"));
    assert!(!hover(&["5iDE"], 1, 0).contains("only some paths"));
}

#[test]
fn a_title_is_not_data_for_lack_of_knowledge() {
    let text = hover(&["0J9qiRE  Prints a cell"], 9, 0);
    assert!(text.contains("might find its code") && !text.contains("data"), "{text}");
}
