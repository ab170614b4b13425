//! The larger Gammaplex examples lint clean, with every jump resolved.

use crate::harness::{analysis, rules_fired};

#[test]
fn they_lint_clean_and_every_jump_is_resolved() {
    for text in [
        include_str!("../../../examples/cube.gpx"),
        include_str!("../../../examples/julia.gpx"),
        include_str!("../../../examples/life.gpx"),
        include_str!("../../../examples/tic-tac-toe.gpx"),
    ] {
        let program = analysis("gammaplex", text);
        assert_eq!(rules_fired(&*program), [""; 0], "{text}");
        assert!(program.flow().jumps.iter().all(|jump| jump.complete), "{text}");
    }
}
