//! Semantic tokens: each cell coloured by what it does on the paths that reach it.

use gpx_vm::{Cell, Class};
use tower_lsp::lsp_types::{
    Range, SemanticToken, SemanticTokenModifier, SemanticTokenType, SemanticTokens,
    SemanticTokensLegend,
};

use crate::snapshot::Snapshot;

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Executed(Class),
    Data,
    Dead,
}

/// The protocol's own types, so that every editor's theme has colours for them. It has none for a
/// cell without effect.
static TYPES: [(Role, SemanticTokenType); 12] = [
    (Role::Executed(Class::Literal), SemanticTokenType::NUMBER),
    (Role::Executed(Class::String), SemanticTokenType::STRING),
    (Role::Executed(Class::Flow), SemanticTokenType::KEYWORD),
    (Role::Executed(Class::Jump), SemanticTokenType::FUNCTION),
    (Role::Executed(Class::Stack), SemanticTokenType::MACRO),
    (Role::Executed(Class::Memory), SemanticTokenType::VARIABLE),
    (Role::Executed(Class::Arithmetic), SemanticTokenType::OPERATOR),
    (Role::Executed(Class::Graphics), SemanticTokenType::TYPE),
    (Role::Executed(Class::Io), SemanticTokenType::EVENT),
    (Role::Data, SemanticTokenType::ENUM_MEMBER),
    (Role::Dead, SemanticTokenType::COMMENT),
    (Role::Executed(Class::Nothing), SemanticTokenType::new("noop")),
];

/// Every token has this modifier, so that one rule of a theme can colour a type in all our languages.
const CELL: SemanticTokenModifier = SemanticTokenModifier::new("cell");

pub fn legend() -> SemanticTokensLegend {
    SemanticTokensLegend {
        token_types: TYPES.iter().map(|(_, name)| name.clone()).collect(),
        token_modifiers: vec![CELL],
    }
}

fn token_type(snapshot: &Snapshot, cell: Cell) -> Option<u32> {
    let (flow, blank) = (snapshot.analysis.flow(), snapshot.source().grid().get(cell) == ' ');
    let role = match flow.mark(cell).class {
        class if blank && class != Some(Class::String) => return None,
        Some(class) => Role::Executed(class),
        None if flow.mark(cell).data => Role::Data,
        None if flow.dead(cell) => Role::Dead,
        None => return None,
    };
    TYPES.iter().position(|(known, _)| *known == role).map(|index| index as u32)
}

/// The tokens on a range's lines.
pub fn within(snapshot: &Snapshot, mut range: Range) -> SemanticTokens {
    if range.end.character == 0 && range.end.line > range.start.line {
        range.end.line -= 1;
    }
    let mut data: Vec<SemanticToken> = Vec::new();
    let (mut line, mut column) = (0, 0);
    for (at, cell) in
        snapshot.cells_on(range).filter(|(at, _)| at.column < snapshot.line_index.length(at.line))
    {
        let Some(token_type) = token_type(snapshot, cell) else { continue };
        let start = snapshot.line_index.to_client(at).character;
        let length = snapshot.cell_range(cell).end.character - start;
        match data.last_mut() {
            Some(last)
                if (line, column + last.length, last.token_type)
                    == (at.line, start, token_type) =>
            {
                last.length += length;
            }
            _ => {
                let delta_line = at.line - line;
                let delta_start = if delta_line == 0 { start - column } else { start };
                data.push(SemanticToken {
                    delta_line,
                    delta_start,
                    length,
                    token_type,
                    token_modifiers_bitset: 1,
                });
                (line, column) = (at.line, start);
            }
        }
    }
    SemanticTokens { result_id: None, data }
}
