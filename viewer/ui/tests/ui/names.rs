//! The names that comments give, in the calls, the variables and the expressions.

use egui::PointerButton::Primary;

use super::Window;

const SQUARES: &str = "\
7w03#00XG16])03#00XG16](+iDRE   r16 = first

square: ( n -- n*n )
w*Xg";

#[test]
fn calls_and_breakpoints_show_the_subroutines_name() {
    let mut window = Window::paused(SQUARES);
    window.click_at(window.cell(0, 3), Primary);
    window.sees("0,3 square");
    window.click("Run");
    window.sees("square from 8,0 →");
}
