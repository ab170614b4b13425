//! Hovers, in Markdown in which a program's text stays text.

use gpx_analyzer::HoverPart;
use gpx_host::terminal::safe;
use gpx_vm::Cell;
use pulldown_cmark::{Event, Parser};
use tower_lsp::lsp_types::{Hover, HoverContents, MarkupContent, MarkupKind};

use crate::snapshot::Snapshot;

pub fn hover(snapshot: &Snapshot, cell: Cell) -> Option<Hover> {
    let hover = snapshot.analysis.hover(cell)?;
    let (source, at) = (snapshot.source(), snapshot.source().position(cell));
    let span = source.spans(hover.cells).into_iter().find(|span| span.start <= at && at < span.end);
    Some(Hover {
        contents: HoverContents::Markup(render(&hover.blocks, snapshot.capabilities.plain_hover)),
        range: Some(snapshot.range(span.unwrap_or(source.span(cell)))),
    })
}

pub fn render(blocks: &[HoverPart], plain: bool) -> MarkupContent {
    let mut value = String::new();
    for (index, block) in blocks.iter().enumerate() {
        value += match (blocks[..index].last(), block) {
            (None, _) => "",
            (_, HoverPart::Title { .. }) if !plain => "\n\n---\n\n",
            (Some(HoverPart::Fact { .. }), HoverPart::Fact { .. }) => "  \n",
            _ => "\n\n",
        };
        value += &if plain { plain_text(block) } else { markdown(block) };
    }
    MarkupContent { kind: if plain { MarkupKind::PlainText } else { MarkupKind::Markdown }, value }
}

fn plain_text(block: &HoverPart) -> String {
    match block {
        HoverPart::Title { symbol, name, effect } => {
            safe(format!("{symbol}  {name}  {effect}").trim()).into()
        }
        HoverPart::Prose(prose) => Parser::new(prose).filter_map(without_markup).collect(),
        HoverPart::Fact { label, value } => format!("{label}: {}", safe(value)),
        HoverPart::Code(code) => code.lines().map(safe).collect::<Vec<_>>().join("\n"),
    }
}

fn without_markup(event: Event) -> Option<String> {
    match event {
        Event::Text(text) | Event::Code(text) | Event::InlineHtml(text) => Some(text.to_string()),
        Event::SoftBreak => Some(" ".into()),
        _ => None,
    }
}

fn markdown(block: &HoverPart) -> String {
    match block {
        HoverPart::Title { symbol, name, effect } => {
            let symbol = (!symbol.trim().is_empty()).then(|| code_span(symbol));
            let effect = (!effect.is_empty()).then(|| format!("· {}", code_span(effect)));
            let parts = [symbol, Some(format!("**{}**", inert(name.trim()))), effect];
            parts.into_iter().flatten().collect::<Vec<_>>().join(" ")
        }
        HoverPart::Prose(prose) => prose.clone(),
        HoverPart::Fact { label, value } => format!("**{label}:** {}", inert(value)),
        HoverPart::Code(code) => {
            let fence = fence(code, 3);
            format!("{fence}text\n{}\n{fence}", plain_text(block))
        }
    }
}

/// Text as it is if Markdown would leave it alone, else as code. Some editors show backslashes.
fn inert(text: &str) -> String {
    let active = text.contains(['\\', '`', '*', '_', '[', '<', '&', '~', '$', '@', '|'])
        || text.contains("://")
        || text.to_ascii_lowercase().contains("www.");
    if active { code_span(text) } else { safe(text).into() }
}

fn code_span(text: &str) -> String {
    let (fence, edge) = (fence(text, 1), ['`', ' ']);
    let pad = if text.starts_with(edge) || text.ends_with(edge) { " " } else { "" };
    format!("{fence}{pad}{}{pad}{fence}", safe(text))
}

/// More backticks than any run in the text has.
fn fence(text: &str, least: usize) -> String {
    let longest = text.split(|symbol| symbol != '`').map(str::len).max().unwrap_or(0);
    "`".repeat(least.max(longest + 1))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_prose_is_markdown() {
        let blocks = [
            HoverPart::Title { symbol: "`".into(), name: "<b>".into(), effect: "a ``b".into() },
            HoverPart::Prose("*ours*".into()),
            HoverPart::fact("Text", "[a](command:b)\n# c"),
            HoverPart::fact("Site", "www.example.org"),
            HoverPart::fact("Value", "256.23, read west"),
            HoverPart::Code("```\n![a](b)".into()),
        ];
        let expected = [
            "`` ` `` **`<b>`** · ```a ``b```\n",
            "*ours*\n",
            "**Text:** `[a](command:b)␊# c`  ",
            "**Site:** `www.example.org`  ",
            "**Value:** 256.23, read west\n",
            "````text\n```\n![a](b)\n````",
        ];
        assert_eq!(render(&blocks, false).value, expected.join("\n"));
    }
}
