//! Random programs in the traced languages.

use gpx_vm::language_named;
use proptest::{prelude::*, sample::select};

/// A language's idioms, which single instructions would seldom form by chance.
/// `y` and `x` after `%` stand for coordinates.
pub struct Vocabulary {
    pub language: &'static str,
    pieces: &'static [&'static str],
}

pub const GAMMAPLEX: Vocabulary = Vocabulary {
    language: "gammaplex",
    pieces: &[
        " ",
        " ",
        "  ",
        "   ",
        "    ",
        ">",
        "<",
        "^",
        "v",
        "v",
        "/",
        "\\",
        ";",
        "k?",
        "k?v",
        "kX?",
        "X;",
        "E",
        "iR",
        "iR",
        "r",
        "7",
        "12",
        "3.5",
        "#",
        "+",
        "-",
        "w",
        "D",
        "s",
        "S",
        "z",
        "W",
        "!",
        "=",
        "\"",
        "2Y",
        "2$",
        "3Xs",
        "3a}",
        "{",
        "20])",
        "20](",
        "k]",
        "u",
        "(",
        ")",
        "PR",
        "X\"ab\"X",
        "XSXrR",
        "Xw",
        "Xg",
        "g",
        "1XT",
        "X",
        "@",
        "\t",
        "\u{a0}",
        "#%y#%xG",
        "#%y#%xG",
        "#%y#%xXG",
        "#%y#%xk?GDD",
        "#%yk%x+G",
        "#k%y+%xG",
        "#%yk-%xqiR",
        "#k%y+wiD%xG",
        "#%y#0I19&%x+qiR",
        "g%x+G",
        "#%y#%xq",
        "#118#%y#%xQ",
        "#%y#%xq48-",
        "k49+%y#%xQ",
        "#%x#21])%y#21](G",
        "#%yK9*3&G",
        "#%yK%x*G",
        "(\"w)%x,?",
        "(\"w)%x=!?",
        "'w?",
        "K20*o",
        "#%y(G",
        "#%y(q",
        "#%ys5s%G",
        "#32#%y(Q",
        "#%x(%",
        "#0Jw%x,?E",
        "w0s,?E",
        "#0I20])(%x,!?",
        "#0w:",
        "#20+](",
        "#0I20+])",
    ],
};

pub const OMEGAPLEX: Vocabulary = Vocabulary {
    language: "omegaplex",
    pieces: &[
        " ",
        " ",
        "  ",
        "   ",
        "    ",
        "{",
        "}",
        "/",
        "\\",
        "\\",
        ";",
        "#0#1j?",
        "#2^",
        "Z",
        "o@",
        "o@",
        "O",
        "7",
        "12",
        ".",
        ",",
        "#",
        "+",
        "-",
        "y",
        "d",
        "2Y",
        "2D",
        "1#3[",
        "1#2]",
        ">",
        "<",
        "#2s",
        "#2(",
        "#2)",
        "S",
        "!",
        "=",
        "p@",
        "#1#3x",
        "\"ab\"",
        "\"~2 \\\"",
        "~",
        "`",
        "K",
        "#1M",
        "\t",
        "#%y#%xg",
        "#%y#%xg",
        "#%y#%xG",
        "#0#1j%y+%xg",
        "#0#0#1j%y-%xqo@",
        "#2#%y#%xB",
        "1#3[1#2[VB",
        "#0#%y#%xq",
        "#92#%y#%xe",
        "#%y#%x#1Qddd",
        "#%y>#%x<#2(g",
        "Vy%x_?",
        "vy?",
        "y#%y1#2[g",
        "#%y#1#9jg",
    ],
};

/// Each instruction of a language's table, after up to three numbers for it to work on.
fn instruction(language: &str) -> impl Strategy<Value = String> + use<> {
    let table = language_named(language).unwrap().instructions();
    let symbols = table.iter().map(|row| row.symbol).filter(|symbol| symbol.is_ascii());
    let operands = prop::collection::vec(select(&[0, 1, 2, 3, 5, 7, 20, 65, 300]), 0..4);
    (operands, select(symbols.collect::<Vec<_>>())).prop_map(|(operands, symbol)| {
        operands.iter().map(|operand| format!("#{operand}")).collect::<String>() + symbol
    })
}

/// `wildness` is the percentage of pieces that come from the instruction table.
pub fn program(vocabulary: &'static Vocabulary, wildness: u32) -> impl Strategy<Value = String> {
    (12..28_usize, 2..7_usize).prop_flat_map(move |(width, height)| {
        let piece = (select(vocabulary.pieces), 0..=width, 0..=height, 1..3_usize).prop_map(
            |(piece, x, y, digits)| {
                piece
                    .replace("%x", &format!("{x:0digits$}"))
                    .replace("%y", &format!("{y:0digits$}"))
            },
        );
        let wild = instruction(vocabulary.language);
        let piece = (piece, wild, 0..100_u32)
            .prop_map(move |(tame, wild, roll)| if roll < wildness { wild } else { tame });
        let row = (prop::collection::vec(piece, width), 0..4_u8).prop_map(move |(pieces, turn)| {
            let row: Vec<char> = pieces.concat().chars().take(width).collect();
            if turn == 0 { row.iter().rev().collect() } else { String::from_iter(row) }
        });
        prop::collection::vec(row, height).prop_map(|rows| rows.join("\n"))
    })
}
