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
fn the_stretch_is_pseudo_code() {
    let stretches = [
        hover(&["0](y2:-1.5*30])30](w*4,?E"], 14, 0),
        hover(&["X\"hi\"XXSXr20](5)\"iRE"], 9, 0),
        hover(&["1a{\"}E"], 4, 0),
        hover(&["M1a}20](]nnKH3a}0JYE"], 12, 0),
    ];
    assert_snapshot!(stretches.join("\n"));
}

#[test]
fn cells_off_the_paths_say_why() {
    assert_snapshot!([2, 3, 4].map(|x| hover(&["1#3qDE", "  +7 "], x, 1)).join("\n"));
}
