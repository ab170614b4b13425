//! Routes each message to its feature, on a snapshot that is fresh enough for it.

use std::sync::Arc;

use gpx_analyzer::Cancel;
use gpx_vm::Cell;
use serde_json::Value;
use tower_lsp::{
    ClientSocket, LanguageServer, LspService,
    jsonrpc::{Error, ErrorCode, Result},
    lsp_types::*,
};

use crate::{
    commands,
    features::{
        self, actions, completion, hints, hover, listing, navigation, paths, refactors, rename,
        repair, routines, symbols, tokens, typing,
    },
    panel::Reveal,
    protocol::{
        CellInfo, Listing, ListingParams, PathArrow, PathsParams, RefactorParams, Typed,
        TypingParams,
    },
    session::Session,
    snapshot::Snapshot,
};

pub struct Server(Arc<Session>);

pub fn service() -> (LspService<Server>, ClientSocket) {
    LspService::build(|client| Server(Session::new(client).into()))
        .custom_method("gpx/cell", Server::cell)
        .custom_method("gpx/paths", Server::paths)
        .custom_method("gpx/listing", Server::listing)
        .custom_method("gpx/type", Server::type_text)
        .custom_method("gpx/erase", Server::erase)
        .custom_method("gpx/paste", Server::paste)
        .custom_method("gpx/refactor", Server::refactor)
        .custom_method("gpx/reveal", Server::reveal)
        .finish()
}

/// LSP's RequestFailed: the request was in order, and its message is for the user.
fn failed(why: String) -> Error {
    Error { code: ErrorCode::ServerError(-32803), message: why.into(), data: None }
}

/// Stops blocking work when its request is cancelled or outdated.
struct CancelOnDrop(Cancel);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

impl Server {
    /// For quick questions, which must not wait for a long analysis.
    async fn recent(&self, uri: &Url) -> Option<Arc<Snapshot>> {
        self.0.document(uri)?.recent().await?.snapshot.clone().ok()
    }

    /// A quick question about the cell at a position.
    async fn at<T>(
        &self,
        params: TextDocumentPositionParams,
        answer: impl FnOnce(&Snapshot, Cell) -> Option<T>,
    ) -> Result<Option<T>> {
        self.0.touch(&params.text_document.uri);
        let snapshot = self.recent(&params.text_document.uri).await;
        Ok(snapshot.and_then(|snapshot| answer(&snapshot, snapshot.cell(params.position)?)))
    }

    /// For answers that hold only for the version asked about. They may be slow, so they are worked
    /// out on another thread, and an edit cancels them.
    async fn exact<T: Send + 'static>(
        &self,
        uri: &Url,
        answer: impl FnOnce(&Snapshot, &Cancel) -> T + Send + 'static,
    ) -> Result<Option<T>> {
        let Some(document) = self.0.document(uri) else { return Ok(None) };
        let version = document.version();
        let work = async {
            let outcome = document.current().await.filter(|outcome| outcome.version == version);
            let outcome = outcome.ok_or_else(Error::content_modified)?;
            let Ok(snapshot) = outcome.snapshot.clone() else { return Ok(None) };
            let guard = CancelOnDrop(Cancel::default());
            let cancel = guard.0.clone();
            let answer = tokio::task::spawn_blocking(move || answer(&snapshot, &cancel)).await;
            answer.map(Some).map_err(|_| Error::internal_error())
        };
        tokio::select! {
            biased;
            answer = work => answer,
            () = document.outdated(version) => Err(Error::content_modified()),
        }
    }

    async fn cell(&self, params: TextDocumentPositionParams) -> Result<Option<CellInfo>> {
        let snapshot = self.recent(&params.text_document.uri).await;
        Ok(snapshot.map(|snapshot| paths::describe(&snapshot, snapshot.any_cell(params.position))))
    }

    async fn reveal(&self, Reveal { uri, cell }: Reveal) {
        tokio::spawn(commands::reveal(self.0.clone(), uri, cell));
    }

    async fn paths(&self, params: PathsParams) -> Result<Option<Vec<PathArrow>>> {
        let range = params.range;
        self.exact(&params.text_document.uri, move |snapshot, _| paths::arrows(snapshot, range))
            .await
    }

    async fn listing(&self, params: ListingParams) -> Result<Option<Listing>> {
        Ok(self.exact(&params.text_document.uri, listing::listing).await?.flatten())
    }

    async fn typing(
        &self,
        params: TypingParams,
        action: fn(&Snapshot, &TypingParams) -> std::result::Result<Typed, String>,
    ) -> Result<Option<Typed>> {
        let uri = params.text_document.uri.clone();
        self.exact(&uri, move |snapshot, _| action(snapshot, &params))
            .await?
            .transpose()
            .map_err(failed)
    }

    async fn type_text(&self, params: TypingParams) -> Result<Option<Typed>> {
        self.typing(params, typing::type_text).await
    }

    async fn erase(&self, params: TypingParams) -> Result<Option<Typed>> {
        self.typing(params, typing::erase).await
    }

    async fn paste(&self, params: TypingParams) -> Result<Option<Typed>> {
        self.typing(params, typing::paste).await
    }

    async fn refactor(&self, params: RefactorParams) -> Result<Option<WorkspaceEdit>> {
        let uri = params.text_document.uri.clone();
        let edit = self
            .exact(&uri, move |snapshot, cancel| refactors::edit_for(snapshot, &params, cancel));
        edit.await?.transpose().map_err(failed)
    }
}

#[tower_lsp::async_trait]
impl LanguageServer for Server {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        self.0.initialize(&params);
        let info =
            ServerInfo { name: "gpx-lsp".into(), version: Some(env!("CARGO_PKG_VERSION").into()) };
        Ok(InitializeResult {
            capabilities: features::server_capabilities(self.0.capabilities()),
            server_info: Some(info),
        })
    }

    async fn initialized(&self, _: InitializedParams) {
        if self.0.capabilities().watches_files {
            self.0.watch_configuration();
        }
    }

    async fn shutdown(&self) -> Result<()> {
        Ok(())
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        let (session, document) = (self.0.clone(), self.0.open(params.text_document));
        tokio::spawn(async move {
            while let Some(outcome) = document.analyse_next().await {
                session.publish(&document, &outcome).await;
                commands::rerun_if_live(&session, &document, &outcome);
                if document.explain(&outcome).await {
                    session.publish(&document, &outcome).await;
                    session.refresh_diagnostics();
                }
            }
        });
    }

    // Handlers run concurrently from their first `.await` on, so this one must have none.
    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        if let Some(document) = self.0.document(&params.text_document.uri) {
            self.0.touch(&document.uri);
            document.edit(params.text_document.version, &params.content_changes);
        }
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        self.0.close(params.text_document.uri).await;
    }

    async fn will_save_wait_until(
        &self,
        params: WillSaveTextDocumentParams,
    ) -> Result<Option<Vec<TextEdit>>> {
        match self.0.repairs_on_save() {
            true => self.exact(&params.text_document.uri, repair::on_save).await,
            false => Ok(None),
        }
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        self.0.take_settings(&params.settings);
    }

    async fn did_change_watched_files(&self, _: DidChangeWatchedFilesParams) {
        self.0.reconfigure();
    }

    async fn did_change_workspace_folders(&self, params: DidChangeWorkspaceFoldersParams) {
        params.event.removed.iter().for_each(|folder| self.0.workspace.remove(&folder.uri));
        params.event.added.iter().for_each(|folder| self.0.workspace.add(&folder.uri));
    }

    async fn diagnostic(
        &self,
        params: DocumentDiagnosticParams,
    ) -> Result<DocumentDiagnosticReportResult> {
        self.0.note_pull().await;
        let mut report = RelatedFullDocumentDiagnosticReport::default();
        if let Some(document) = self.0.document(&params.text_document.uri)
            && let Some(outcome) = document.current().await
        {
            report.full_document_diagnostic_report.items = outcome.diagnostics();
        }
        Ok(DocumentDiagnosticReport::Full(report).into())
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        self.at(params.text_document_position_params, hover::hover).await
    }

    async fn goto_definition(
        &self,
        params: GotoDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        self.at(params.text_document_position_params, navigation::definitions).await
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        self.at(params.text_document_position, navigation::references).await
    }

    async fn document_highlight(
        &self,
        params: DocumentHighlightParams,
    ) -> Result<Option<Vec<DocumentHighlight>>> {
        self.at(params.text_document_position_params, navigation::highlights).await
    }

    async fn folding_range(&self, params: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
        self.exact(&params.text_document.uri, |snapshot, _| navigation::folds(snapshot)).await
    }

    async fn document_symbol(
        &self,
        params: DocumentSymbolParams,
    ) -> Result<Option<DocumentSymbolResponse>> {
        self.exact(&params.text_document.uri, |snapshot, _| symbols::of_document(snapshot)).await
    }

    async fn symbol(
        &self,
        params: WorkspaceSymbolParams,
    ) -> Result<Option<Vec<SymbolInformation>>> {
        let mut found = self.0.workspace.symbols(self.0.documents(), self.0.capabilities()).await;
        found.retain(|symbol| symbols::matches(&symbol.name, &params.query));
        found.sort_by(|a, b| (&a.name, &a.location.uri).cmp(&(&b.name, &b.location.uri)));
        Ok(Some(found))
    }

    async fn prepare_call_hierarchy(
        &self,
        params: CallHierarchyPrepareParams,
    ) -> Result<Option<Vec<CallHierarchyItem>>> {
        self.at(params.text_document_position_params, routines::at).await
    }

    async fn incoming_calls(
        &self,
        params: CallHierarchyIncomingCallsParams,
    ) -> Result<Option<Vec<CallHierarchyIncomingCall>>> {
        let snapshot = self.recent(&params.item.uri).await;
        Ok(snapshot.and_then(|snapshot| routines::callers(&snapshot, &params.item)))
    }

    async fn outgoing_calls(
        &self,
        params: CallHierarchyOutgoingCallsParams,
    ) -> Result<Option<Vec<CallHierarchyOutgoingCall>>> {
        let snapshot = self.recent(&params.item.uri).await;
        Ok(snapshot.and_then(|snapshot| routines::callees(&snapshot, &params.item)))
    }

    async fn semantic_tokens_full(
        &self,
        params: SemanticTokensParams,
    ) -> Result<Option<SemanticTokensResult>> {
        let all = Range::new(Position::new(0, 0), Position::new(u32::MAX, 0));
        self.exact(&params.text_document.uri, move |snapshot, _| {
            tokens::within(snapshot, all).into()
        })
        .await
    }

    async fn semantic_tokens_range(
        &self,
        params: SemanticTokensRangeParams,
    ) -> Result<Option<SemanticTokensRangeResult>> {
        let range = params.range;
        self.exact(&params.text_document.uri, move |snapshot, _| {
            tokens::within(snapshot, range).into()
        })
        .await
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        let range = params.range;
        self.exact(&params.text_document.uri, move |snapshot, _| {
            hints::jump_targets(snapshot, range)
        })
        .await
    }

    async fn code_lens(&self, params: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
        Ok(self.recent(&params.text_document.uri).await.map(|snapshot| hints::lenses(&snapshot)))
    }

    async fn completion(&self, params: CompletionParams) -> Result<Option<CompletionResponse>> {
        let TextDocumentPositionParams { text_document, position } = params.text_document_position;
        self.0.touch(&text_document.uri);
        self.exact(&text_document.uri, move |snapshot, _| completion::complete(snapshot, position))
            .await
    }

    async fn prepare_rename(
        &self,
        params: TextDocumentPositionParams,
    ) -> Result<Option<PrepareRenameResponse>> {
        let position = params.position;
        let prepare = move |snapshot: &Snapshot, _: &Cancel| rename::prepare(snapshot, position);
        Ok(self.exact(&params.text_document.uri, prepare).await?.flatten())
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        let TextDocumentPositionParams { text_document, position } = params.text_document_position;
        let edit = self.exact(&text_document.uri, move |snapshot, cancel| {
            rename::rename(snapshot, position, &params.new_name, cancel)
        });
        edit.await?.transpose().map_err(failed)
    }

    async fn formatting(&self, params: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        self.exact(&params.text_document.uri, |snapshot, _| {
            snapshot.edits(&snapshot.analysis.format())
        })
        .await
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        let uri = params.text_document.uri.clone();
        self.0.touch(&uri);
        self.exact(&uri, move |snapshot, cancel| actions::offer(snapshot, &params, cancel)).await
    }

    async fn code_action_resolve(&self, action: CodeAction) -> Result<CodeAction> {
        let Some(unresolved) = refactors::Unresolved::of(&action) else { return Ok(action) };
        let document = self.0.document(&unresolved.params.text_document.uri);
        if document.is_none_or(|document| document.version() != unresolved.version) {
            return Err(Error::content_modified());
        }
        Ok(CodeAction { edit: self.refactor(unresolved.params).await?, ..action })
    }

    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        commands::execute(&self.0, params).await
    }
}
