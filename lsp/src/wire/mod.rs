//! Carries messages between the client and tower-lsp's service.
//!
//! This stands in for `tower_lsp::Server`, which stops reading at the first malformed message,
//! goes on after `exit`, rejects `"params": null` and dies with any handler that panics.

mod spelling;

use std::{
    io,
    panic::AssertUnwindSafe,
    sync::{Arc, Mutex},
    task::Poll,
    thread,
    time::Duration,
};

use futures::{FutureExt, SinkExt, StreamExt};
use gpx_host::framing;
use serde::Serialize;
use serde_json::{Value, json};
use tokio::{sync::mpsc, task::JoinSet, time::timeout};
use tower_lsp::{
    ClientSocket, LanguageServer, LspService,
    jsonrpc::{Error, Id, Request, Response},
};
use tower_service::Service;

use crate::lock::lock;
use spelling::Spellings;

/// How many messages may wait in each direction, so that a flood costs no memory.
const QUEUE: usize = 32;
/// How long requests may still take once the client has said all that it will.
const GRACE: Duration = Duration::from_secs(1);

type Incoming = Result<Value, String>;

/// Serves until `exit` or until the client goes away, and gives the exit status.
pub async fn serve_stdio(service: LspService<impl LanguageServer>, socket: ClientSocket) -> i32 {
    let (to_server, incoming) = mpsc::channel(QUEUE);
    let (outgoing, mut from_server) = mpsc::channel::<Vec<u8>>(QUEUE);
    thread::spawn(move || {
        let mut input = io::stdin().lock();
        while framing::read(&mut input).is_some_and(|read| to_server.blocking_send(read).is_ok()) {}
    });
    let writer = tokio::task::spawn_blocking(move || {
        let mut output = io::stdout().lock();
        while from_server
            .blocking_recv()
            .is_some_and(|body| framing::write(&mut output, &body).is_ok())
        {}
    });
    let status = serve(service, socket, incoming, outgoing).await;
    let _ = timeout(GRACE, writer).await;
    status
}

#[derive(Clone)]
struct Outbox {
    bodies: mpsc::Sender<Vec<u8>>,
    spellings: Arc<Mutex<Spellings>>,
}

impl Outbox {
    async fn send(self, message: impl Serialize) {
        let body = lock(&self.spellings).encode(&message);
        if let Ok(body) = body {
            // `serve` notices when nobody is listening.
            let _ = self.bodies.send(body).await;
        }
    }
}

async fn serve(
    mut service: LspService<impl LanguageServer>,
    socket: ClientSocket,
    mut incoming: mpsc::Receiver<Incoming>,
    bodies: mpsc::Sender<Vec<u8>>,
) -> i32 {
    let outbox = Outbox { bodies, spellings: Arc::default() };
    let (mut requests, mut answers) = socket.split();
    let relay = tokio::spawn({
        let outbox = outbox.clone();
        async move {
            while let Some(request) = requests.next().await {
                outbox.clone().send(without_null_params(request)).await;
            }
        }
    });
    let (mut handlers, mut shut_down) = (JoinSet::new(), false);
    let status = loop {
        let message = tokio::select! {
            message = incoming.recv() => message,
            () = outbox.bodies.closed() => None,
        };
        let Some(message) = message else { break 0 };
        while handlers.try_join_next().is_some() {}
        let request = match classify(message) {
            Ok(Message::Request(request)) => request,
            Ok(Message::Answer(answer)) => {
                let _ = answers.send(answer).await;
                continue;
            }
            Err(refusal) => {
                handlers.spawn(outbox.clone().send(refusal));
                continue;
            }
        };
        match (request.method(), request.params()) {
            ("exit", _) => break i32::from(!shut_down),
            ("shutdown", _) => shut_down = true,
            ("textDocument/didOpen", Some(params)) => {
                lock(&outbox.spellings).learn(params["textDocument"]["uri"].as_str().unwrap_or(""));
            }
            _ => {}
        }
        let id = request.id().cloned();
        let mut handler = AssertUnwindSafe(service.call(request)).catch_unwind().map(|outcome| {
            outcome.map_or_else(
                |_| id.map(|id| Response::from_error(id, Error::internal_error())),
                |response| response.ok().flatten(),
            )
        });
        // Each handler runs up to its first wait before the next message is looked at.
        match futures::poll!(&mut handler) {
            Poll::Ready(None) => {}
            Poll::Ready(Some(response)) => drop(handlers.spawn(outbox.clone().send(response))),
            Poll::Pending => {
                let outbox = outbox.clone();
                handlers.spawn(async move {
                    if let Some(response) = handler.await {
                        outbox.send(response).await;
                    }
                });
            }
        }
    };
    let _ = timeout(GRACE, handlers.join_all()).await;
    relay.abort();
    status
}

/// tower-lsp writes `"params": null` where a method has none, which JSON-RPC forbids.
fn without_null_params(request: Request) -> Request {
    let (method, id, params) = request.into_parts();
    let mut request = Request::build(method);
    if let Some(id) = id {
        request = request.id(id);
    }
    if let Some(params) = params.filter(|params| !params.is_null()) {
        request = request.params(params);
    }
    request.finish()
}

enum Message {
    /// A request or a notification.
    Request(Request),
    /// The client's answer to a request of ours.
    Answer(Response),
}

fn classify(message: Incoming) -> Result<Message, Response> {
    let refuse =
        |id, error, why: String| Response::from_error(id, Error { message: why.into(), ..error });
    let mut message = message.map_err(|why| refuse(Id::Null, Error::parse_error(), why))?;
    let id: Id = serde_json::from_value(message["id"].clone()).unwrap_or_default();
    let method = message["method"].as_str().map(str::to_owned);
    let parsed = match (method.as_deref(), message.as_object_mut()) {
        (Some(method), Some(fields)) => {
            // tower-lsp takes no parameters where a method has none, and demands them elsewhere.
            if method == "shutdown" {
                fields.remove("params");
            } else if fields.get("params").is_none_or(Value::is_null) {
                fields.insert("params".into(), json!({}));
            }
            // lsp-types misspells this capability.
            if let Some(Value::Object(workspace)) =
                message.pointer_mut("/params/capabilities/workspace")
                && let Some(declared) = workspace.remove("diagnostics")
            {
                workspace.insert("diagnostic".into(), declared);
            }
            serde_json::from_value(message).map(Message::Request).ok()
        }
        (None, Some(fields)) if fields.contains_key("result") || fields.contains_key("error") => {
            let failure = || Response::from_error(id.clone(), Error::internal_error());
            Some(Message::Answer(serde_json::from_value(message).unwrap_or_else(|_| failure())))
        }
        _ => None,
    };
    parsed.ok_or_else(|| {
        refuse(id, Error::invalid_request(), "this is no JSON-RPC 2.0 request".into())
    })
}

#[cfg(test)]
mod tests {
    use tower_lsp::{jsonrpc::Result, lsp_types::*};

    use super::*;

    struct Faulty;

    #[tower_lsp::async_trait]
    impl LanguageServer for Faulty {
        async fn initialize(&self, _: InitializeParams) -> Result<InitializeResult> {
            Ok(InitializeResult::default())
        }

        async fn shutdown(&self) -> Result<()> {
            Ok(())
        }

        async fn initialized(&self, _: InitializedParams) {
            panic!("in a notification")
        }

        async fn symbol(
            &self,
            params: WorkspaceSymbolParams,
        ) -> Result<Option<Vec<SymbolInformation>>> {
            if params.query == "later" {
                tokio::task::yield_now().await;
            }
            panic!("in a request")
        }
    }

    #[tokio::test]
    async fn a_panic_fails_its_request_alone() {
        let (service, socket) = LspService::new(|_| Faulty);
        let (to_server, incoming) = mpsc::channel(QUEUE);
        let (outgoing, mut from_server) = mpsc::channel(QUEUE);
        for mut message in [
            json!({"id": 1, "method": "initialize", "params": {"capabilities": {}}}),
            json!({"method": "initialized"}),
            json!({"id": 2, "method": "workspace/symbol", "params": {"query": "now"}}),
            json!({"id": 3, "method": "workspace/symbol", "params": {"query": "later"}}),
            json!({"id": 4, "method": "shutdown"}),
            json!({"method": "exit"}),
        ] {
            message["jsonrpc"] = json!("2.0");
            to_server.send(Ok(message)).await.unwrap();
        }
        assert_eq!(serve(service, socket, incoming, outgoing).await, 0);
        let mut codes = Vec::new();
        while let Some(body) = from_server.recv().await {
            let response: Value = serde_json::from_slice(&body).unwrap();
            codes.push((response["id"].as_i64().unwrap(), response["error"]["code"].as_i64()));
        }
        codes.sort();
        assert_eq!(codes, [(1, None), (2, Some(-32603)), (3, Some(-32603)), (4, None)]);
    }
}
