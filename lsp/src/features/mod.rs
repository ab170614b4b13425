//! Each feature is a function from a snapshot to the protocol's data.

pub mod actions;
pub mod causes;
pub mod completion;
pub mod diagnostics;
pub mod hints;
pub mod hover;
pub mod listing;
pub mod navigation;
pub mod paths;
pub mod refactors;
pub mod rename;
pub mod repair;
pub mod routines;
pub mod symbols;
pub mod tokens;
pub mod typing;

use tower_lsp::lsp_types::*;

use crate::{
    capabilities::Capabilities,
    protocol::{APPLY_EDIT, CLOSE_VIEWER, COMMANDS},
};

/// What the server offers to this client.
pub fn server_capabilities(client: Capabilities) -> ServerCapabilities {
    let sync = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::INCREMENTAL),
        will_save_wait_until: Some(true),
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
    let diagnostics = DiagnosticOptions { identifier: Some("gpx".into()), ..Default::default() };
    let commands = COMMANDS
        .into_iter()
        .chain([CLOSE_VIEWER])
        .chain((!client.action_literals).then_some(APPLY_EDIT));
    ServerCapabilities {
        position_encoding: Some(client.encoding.kind()),
        text_document_sync: Some(sync.into()),
        hover_provider: Some(true.into()),
        definition_provider: Some(OneOf::Left(true)),
        references_provider: Some(OneOf::Left(true)),
        document_highlight_provider: Some(OneOf::Left(true)),
        document_symbol_provider: Some(OneOf::Left(true)),
        workspace_symbol_provider: Some(OneOf::Left(true)),
        workspace: Some(WorkspaceServerCapabilities {
            workspace_folders: Some(WorkspaceFoldersServerCapabilities {
                supported: Some(true),
                change_notifications: Some(OneOf::Left(true)),
            }),
            file_operations: None,
        }),
        document_formatting_provider: Some(OneOf::Left(true)),
        inlay_hint_provider: Some(OneOf::Left(true)),
        call_hierarchy_provider: Some(true.into()),
        folding_range_provider: Some(true.into()),
        rename_provider: Some(match client.prepares_rename {
            true => OneOf::Right(RenameOptions {
                prepare_provider: Some(true),
                work_done_progress_options: Default::default(),
            }),
            false => OneOf::Left(true),
        }),
        completion_provider: Some(CompletionOptions::default()),
        code_lens_provider: Some(CodeLensOptions { resolve_provider: Some(false) }),
        code_action_provider: Some(if client.action_literals {
            actions.into()
        } else {
            true.into()
        }),
        semantic_tokens_provider: Some(tokens.into()),
        diagnostic_provider: (!client.prefers_push)
            .then_some(DiagnosticServerCapabilities::Options(diagnostics)),
        execute_command_provider: Some(ExecuteCommandOptions {
            commands: commands.map(String::from).collect(),
            ..Default::default()
        }),
        ..Default::default()
    }
}
