//! What the client declared that it can do.

use serde_json::{Value, json};
use tower_lsp::lsp_types::{CompletionItemKind, InitializeParams};

use crate::line_index::Encoding;

/// The parts of a client's capabilities that change an answer.
#[derive(Clone, Copy, Debug, Default)]
pub struct Capabilities {
    pub encoding: Encoding,
    pub plain_hover: bool,
    /// It takes no Markdown in completion items.
    pub plain_items: bool,
    /// It knows the completion kind Operator, which came late to the protocol.
    pub operator_items: bool,
    pub label_details: bool,
    /// It takes code actions, and not only commands.
    pub action_literals: bool,
    pub applies_edits: bool,
    pub nested_symbols: bool,
    pub versioned_edits: bool,
    pub resolves_edits: bool,
    pub prepares_rename: bool,
    pub shows_disabled: bool,
    pub shows_documents: bool,
    pub watches_files: bool,
    pub pulls_diagnostics: bool,
    /// It asked not to be offered pull diagnostics.
    pub prefers_push: bool,
    pub refreshes_diagnostics: bool,
    pub refreshes_tokens: bool,
    pub refreshes_hints: bool,
}

impl Capabilities {
    pub fn of(params: &InitializeParams) -> Self {
        let general = params.capabilities.general.as_ref();
        let offers = general.and_then(|general| general.position_encodings.as_deref());
        let all = serde_json::to_value(&params.capabilities).unwrap_or_default();
        let has = |path| all.pointer(path) == Some(&Value::Bool(true));
        let lists = |path, item: Value| {
            all.pointer(path).and_then(Value::as_array).is_some_and(|list| list.contains(&item))
        };
        let action_literals =
            all.pointer("/textDocument/codeAction/codeActionLiteralSupport").is_some();
        let options = params.initialization_options.as_ref();
        let prefers_push = options.is_some_and(|options| options["diagnostics"] == "push");
        Self {
            encoding: Encoding::negotiate(offers.unwrap_or_default()),
            plain_hover: !lists("/textDocument/hover/contentFormat", "markdown".into()),
            plain_items: !lists(
                "/textDocument/completion/completionItem/documentationFormat",
                "markdown".into(),
            ),
            operator_items: lists(
                "/textDocument/completion/completionItemKind/valueSet",
                json!(CompletionItemKind::OPERATOR),
            ),
            label_details: has("/textDocument/completion/completionItem/labelDetailsSupport"),
            action_literals,
            applies_edits: has("/workspace/applyEdit"),
            nested_symbols: has("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport"),
            versioned_edits: has("/workspace/workspaceEdit/documentChanges"),
            resolves_edits: action_literals
                && has("/textDocument/codeAction/dataSupport")
                && lists("/textDocument/codeAction/resolveSupport/properties", "edit".into()),
            prepares_rename: has("/textDocument/rename/prepareSupport"),
            shows_disabled: has("/textDocument/codeAction/disabledSupport"),
            shows_documents: has("/window/showDocument/support"),
            watches_files: has("/workspace/didChangeWatchedFiles/dynamicRegistration"),
            pulls_diagnostics: all.pointer("/textDocument/diagnostic").is_some() && !prefers_push,
            prefers_push,
            // `wire` has put this where lsp-types looks for it.
            refreshes_diagnostics: has("/workspace/diagnostic/refreshSupport"),
            refreshes_tokens: has("/workspace/semanticTokens/refreshSupport"),
            refreshes_hints: has("/workspace/inlayHint/refreshSupport"),
        }
    }
}
