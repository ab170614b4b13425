//! What the client can do, and what the server offers in return.

use serde_json::Value;
use tower_lsp::lsp_types::*;

use crate::{
    columns::Unit,
    commands,
    features::{actions, tokens},
};

/// The parts of a client's capabilities that change an answer.
#[derive(Clone, Copy, Debug, Default)]
pub struct Abilities {
    pub unit: Unit,
    pub plain_hover: bool,
    pub nested_symbols: bool,
    pub versioned_edits: bool,
    pub resolves_edits: bool,
    pub shows_disabled: bool,
    pub shows_documents: bool,
    pub watches_files: bool,
    pub pulls_diagnostics: bool,
    /// It asked not to be offered pull diagnostics.
    pub prefers_push: bool,
    pub refreshes_tokens: bool,
    pub refreshes_hints: bool,
}

impl Abilities {
    pub fn of(params: &InitializeParams) -> Self {
        let general = params.capabilities.general.as_ref();
        let offers = general.and_then(|general| general.position_encodings.as_deref());
        let all = serde_json::to_value(&params.capabilities).unwrap_or_default();
        let has = |path| all.pointer(path) == Some(&Value::Bool(true));
        let lists = |path, item: &str| Some(all.pointer(path)?.as_array()?.contains(&item.into()));
        let options = params.initialization_options.as_ref();
        let prefers_push = options.is_some_and(|options| options["diagnostics"] == "push");
        Self {
            unit: Unit::negotiate(offers.unwrap_or_default()),
            plain_hover: lists("/textDocument/hover/contentFormat", "markdown") == Some(false),
            nested_symbols: has("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport"),
            versioned_edits: has("/workspace/workspaceEdit/documentChanges"),
            resolves_edits: has("/textDocument/codeAction/dataSupport")
                && lists("/textDocument/codeAction/resolveSupport/properties", "edit")
                    == Some(true),
            shows_disabled: has("/textDocument/codeAction/disabledSupport"),
            shows_documents: has("/window/showDocument/support"),
            watches_files: has("/workspace/didChangeWatchedFiles/dynamicRegistration"),
            pulls_diagnostics: all.pointer("/textDocument/diagnostic").is_some() && !prefers_push,
            prefers_push,
            refreshes_tokens: has("/workspace/semanticTokens/refreshSupport"),
            refreshes_hints: has("/workspace/inlayHint/refreshSupport"),
        }
    }

    pub fn offer(self) -> ServerCapabilities {
        let sync = TextDocumentSyncOptions {
            open_close: Some(true),
            change: Some(TextDocumentSyncKind::INCREMENTAL),
            ..Default::default()
        };
        let tokens = SemanticTokensOptions {
            legend: tokens::legend(),
            range: Some(true),
            full: Some(SemanticTokensFullOptions::Bool(true)),
            ..Default::default()
        };
        let actions = CodeActionOptions {
            code_action_kinds: Some(actions::kinds()),
            resolve_provider: Some(true),
            ..Default::default()
        };
        let diagnostics =
            DiagnosticOptions { identifier: Some("gpx".into()), ..Default::default() };
        ServerCapabilities {
            position_encoding: Some(self.unit.kind()),
            text_document_sync: Some(sync.into()),
            hover_provider: Some(true.into()),
            definition_provider: Some(OneOf::Left(true)),
            references_provider: Some(OneOf::Left(true)),
            document_highlight_provider: Some(OneOf::Left(true)),
            document_symbol_provider: Some(OneOf::Left(true)),
            document_formatting_provider: Some(OneOf::Left(true)),
            inlay_hint_provider: Some(OneOf::Left(true)),
            call_hierarchy_provider: Some(true.into()),
            folding_range_provider: Some(true.into()),
            completion_provider: Some(CompletionOptions::default()),
            code_lens_provider: Some(CodeLensOptions { resolve_provider: Some(false) }),
            code_action_provider: Some(actions.into()),
            semantic_tokens_provider: Some(tokens.into()),
            diagnostic_provider: (!self.prefers_push)
                .then_some(DiagnosticServerCapabilities::Options(diagnostics)),
            execute_command_provider: Some(ExecuteCommandOptions {
                commands: commands::ALL.map(String::from).into(),
                ..Default::default()
            }),
            ..Default::default()
        }
    }
}
