//! Hovers for cells that have no row in an instruction table, and completions from such a table.

use gpx_vm::{Instruction, byte_of};

use crate::{Completion, HoverPart};

fn titled(symbol: String, name: String, effect: String, prose: &str) -> [HoverPart; 2] {
    [HoverPart::Title { symbol, name, effect }, HoverPart::Prose(prose.into())]
}

impl HoverPart {
    pub(crate) fn character(symbol: char) -> [Self; 2] {
        let (code, prose) =
            (byte_of(symbol), "Inside a string, a cell pushes its character's code.");
        titled(symbol.into(), format!("Character {code}"), format!("→ {code}"), prose)
    }

    pub(crate) fn escape(symbol: char, prose: &str) -> [Self; 2] {
        titled(symbol.into(), "String command".into(), String::new(), prose)
    }

    pub(crate) fn unknown(prefix: &str, symbol: char) -> [Self; 2] {
        let prose = "Does nothing, except that it ends a number.";
        titled(format!("{prefix}{symbol}"), "Unknown instruction".into(), String::new(), prose)
    }
}

impl Completion {
    /// `left_to_type` says what remains of a symbol that can be typed here.
    pub(crate) fn among(
        table: &'static [Instruction],
        left_to_type: impl Fn(&'static str) -> Option<&'static str>,
    ) -> Vec<Self> {
        // The rows for the space and for all digits are nothing that one would pick from a list.
        let typable =
            table.iter().filter(|row| row.symbol.bytes().all(|byte| byte.is_ascii_graphic()));
        let offer = |instruction: &'static Instruction| {
            Some(Self { instruction, insert: left_to_type(instruction.symbol)? })
        };
        typable.filter_map(offer).collect()
    }
}
