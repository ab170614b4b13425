// Starts the language server when it is needed and allowed, and passes requests to it.

import * as vscode from "vscode";
import * as lsp from "vscode-languageclient/node";

import { locate } from "./binaries";
import { isProgram, LANGUAGES } from "./languages";
import { Part } from "./parts";
import type { Requests, RunInPanel } from "./protocol";

class Client extends lsp.LanguageClient {
  // The extension registers the server's commands itself, so that they can say why there is no server.
  override registerFeature(feature: lsp.StaticFeature | lsp.DynamicFeature<unknown>): void {
    const method = "registrationType" in feature ? feature.registrationType.method : undefined;
    if (method !== lsp.ExecuteCommandRequest.method) super.registerFeature(feature);
  }
}

export class Server extends Part {
  private client: Promise<Client | undefined> | undefined;
  private readonly log = this.own(vscode.window.createOutputChannel("gpx", { log: true }));
  private readonly analysed = this.own(new vscode.EventEmitter<vscode.Uri>());
  /** Fires when the server has new answers about a document. */
  readonly onDidAnalyse = this.analysed.event;
  private readonly runs = this.own(new vscode.EventEmitter<RunInPanel>());
  readonly onRunInPanel = this.runs.event;
  /** Says whether it has shown something else in place of the editor's suggestions. */
  replaceCompletion: ((document: vscode.TextDocument) => boolean) | undefined;

  constructor(private readonly context: vscode.ExtensionContext) {
    super();
    const { workspace } = vscode;
    const startIfNeeded = (): void => {
      if (workspace.isTrusted && workspace.textDocuments.some(isProgram))
        this.client ??= this.start();
    };
    this.on([workspace.onDidOpenTextDocument], startIfNeeded);
    this.on([workspace.onDidGrantWorkspaceTrust], () => {
      // A command may have tried already, and been refused.
      this.client = undefined;
      startIfNeeded();
    });
    this.own(
      workspace.onDidChangeConfiguration(async (change) => {
        if (change.affectsConfiguration("gpx.serverPath")) await this.restart();
        const client = change.affectsConfiguration("gpx") && (await this.client);
        if (client && client.isRunning()) await sendSettings(client);
      }),
    );
    this.command("gpx.restartServer", () => this.restart());
    startIfNeeded();
  }

  private async start(): Promise<Client | undefined> {
    const command = locate("gpx-lsp", this.context);
    if (!command) return undefined;
    const client = new Client(
      "gpx",
      "gpx",
      { command },
      {
        documentSelector: LANGUAGES.map((language) => ({ language })),
        initializationOptions: { diagnostics: "push" },
        outputChannel: this.log,
        middleware: {
          handleDiagnostics: (uri, diagnostics, next) => {
            next(uri, diagnostics);
            this.analysed.fire(uri);
          },
          provideCompletionItem: (document, position, context, token, next) =>
            this.replaceCompletion?.(document) ? [] : next(document, position, context, token),
        },
      },
    );
    client.onNotification(lsp.ShowMessageNotification.type, ({ type, message }) => {
      const { showErrorMessage, showInformationMessage } = vscode.window;
      void (type === lsp.MessageType.Error ? showErrorMessage : showInformationMessage)(
        inert(message),
      );
    });
    client.onNotification("gpx/run", (run: RunInPanel) => {
      this.runs.fire(run);
    });
    // The client shows why it could not start.
    return client.start().then(
      () => sendSettings(client).then(() => client),
      () => undefined,
    );
  }

  async stop(): Promise<void> {
    const client = await this.client;
    if (client?.isRunning()) await client.stop();
  }

  private restart(): Promise<Client | undefined> {
    const start = (): Promise<Client | undefined> => this.start();
    return (this.client = this.stop().then(start, start));
  }

  /** For what the user asked for: tries again to start, and so says again what is in the way. */
  async require(): Promise<lsp.LanguageClient | undefined> {
    const client = await this.client;
    return client?.needsStop() ? client : this.restart();
  }

  /** Closes the window that a Run opened, if there is one. */
  async closeViewer(): Promise<void> {
    const client = await this.client;
    if (!client?.isRunning()) return;
    await client.sendRequest(lsp.ExecuteCommandRequest.type, { command: "gpx.closeViewer" });
  }

  /** Nothing if there is no server, or if the document changed meanwhile. */
  async ask<M extends keyof Requests>(
    method: M,
    document: vscode.TextDocument,
    params: Requests[M][0],
  ): Promise<Requests[M][1] | undefined> {
    const { version } = document;
    const client = await this.client;
    if (!client?.isRunning()) return undefined;
    const textDocument = client.code2ProtocolConverter.asTextDocumentIdentifier(document);
    try {
      const answer = await client.sendRequest<Requests[M][1] | null>(method, {
        textDocument,
        ...params,
      });
      return document.version === version ? (answer ?? undefined) : undefined;
    } catch (error) {
      if (error instanceof lsp.ResponseError && error.code === lsp.LSPErrorCodes.RequestFailed) {
        void vscode.window.showWarningMessage(inert(error.message));
      } else if (document.version === version) {
        this.log.warn(`${method}: ${String(error)}`);
      }
      return undefined;
    }
  }
}

function sendSettings(client: Client): Promise<void> {
  const gpx = vscode.workspace.getConfiguration().get<unknown>("gpx");
  return client.sendNotification(lsp.DidChangeConfigurationNotification.type, {
    settings: { gpx },
  });
}

/** Notifications turn `[text](target)` into a link, and a message may quote a program or its name. */
function inert(message: string): string {
  return message.replaceAll("](", "]\u2060(");
}
