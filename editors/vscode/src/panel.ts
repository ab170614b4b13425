// The viewer, built for the web, in a panel: for Run and live mode where there is no window.

import * as fs from "node:fs";
import * as os from "node:os";
import * as path from "node:path";

import * as vscode from "vscode";

import type { FromViewer, ToViewer } from "../../../viewer/web/page/messages.js" with {
  "resolution-mode": "import",
};
import { Part } from "./parts";
import type { RunInPanel } from "./protocol";
import type { Server } from "./server";
import { openPanel } from "./webview";

type FromPage = (FromViewer & { bytes: Uint8Array }) | { type: "ready" };
type Received<T> = Extract<FromPage, { type: T }>;

export class ViewerPanel extends Part {
  private panel: vscode.WebviewPanel | undefined;
  /** The page asks for it once it has loaded, and again if it was moved to another window. */
  private last: Omit<RunInPanel, "open"> | undefined;

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly server: Server,
  ) {
    super();
    this.own(server.onRunInPanel(this.run.bind(this)));
    this.own(
      vscode.debug.onDidStartDebugSession(({ type }) => {
        // The session shows its own screen.
        if (type === "gpx") this.panel?.dispose();
      }),
    );
  }

  private run({ run, tape, open }: RunInPanel): void {
    if (open) {
      this.panel?.reveal(undefined, true);
      this.panel ??= this.open();
    }
    if (!this.panel) return;
    this.panel.title = `${run.name} - gpx`;
    this.last = { run, tape };
    this.send({ type: "run", run, tape });
  }

  private open(): vscode.WebviewPanel | undefined {
    const folder = vscode.Uri.joinPath(this.context.extensionUri, "web");
    const wasm = fs.statSync(path.join(folder.fsPath, "gpx_web_bg.wasm"), {
      throwIfNoEntry: false,
    });
    if (!wasm) {
      void vscode.window.showErrorMessage(
        "No window can show the program, and this extension was packed without its panel. Run scripts/web, and pack it again.",
      );
      return undefined;
    }
    const panel = openPanel("gpx.viewer", {
      folder,
      script: "panel.js",
      style: "style.css",
      needs: "webAssembly",
      body: `<canvas id="viewer" aria-label="The gpx viewer"></canvas>
        <main id="cover">
          <progress id="progress" max="${wasm.size}" aria-labelledby="state"></progress>
          <p id="state" role="status">Loading…</p>
        </main>`,
    });
    panel.onDidDispose(() => (this.panel = undefined));
    panel.webview.onDidReceiveMessage((message: FromPage) => {
      this.receive(message).catch((error: unknown) => {
        this.notify(error instanceof Error ? error.message : String(error), true);
      });
    });
    return panel;
  }

  private send(message: ToViewer): void {
    void this.panel?.webview.postMessage(message);
  }

  private notify(text: string, error = false): void {
    this.send({ type: "notice", text, error });
  }

  private async receive(message: FromPage): Promise<void> {
    if (message.type === "ready" && this.last) this.send({ type: "run", ...this.last });
    else if (message.type === "reveal") await this.reveal(message);
    else if (message.type === "save") await this.save(message);
    else if (message.type === "share") await this.share(message.fragment);
    else if (message.type === "keep" && message.work && this.panel)
      this.panel.title = `${message.work.name} - gpx`;
  }

  private async reveal({ uri, cell }: Received<"reveal">): Promise<void> {
    // The server's answer opens the cell in the active group, which must not be the panel's.
    const target = vscode.Uri.parse(uri);
    const shown = vscode.window.visibleTextEditors.find(
      ({ document }) => document.uri.toString() === target.toString(),
    );
    const viewColumn = shown?.viewColumn ?? vscode.ViewColumn.One;
    await vscode.window.showTextDocument(target, { viewColumn });
    await (await this.server.require())?.sendNotification("gpx/reveal", { uri, cell });
  }

  private async save({ name, what, bytes }: Received<"save">): Promise<void> {
    const folder = this.last?.run.path ? path.dirname(this.last.run.path) : os.homedir();
    const defaultUri = vscode.Uri.file(path.join(folder, path.basename(name)));
    const file = await vscode.window.showSaveDialog({ defaultUri });
    if (!file) return;
    await vscode.workspace.fs.writeFile(file, bytes);
    const saved = path.basename(file.fsPath);
    if (what !== "export") this.send({ type: "saved", name: saved });
    this.notify(`Saved ${saved}`);
  }

  private async share(fragment: string): Promise<void> {
    const settings = vscode.workspace.getConfiguration("gpx");
    let page = settings.get<string>("playground");
    if (!page) {
      page = await vscode.window.showInputBox({
        prompt: "The address of the playground that the link is to open",
      });
      if (!page) return;
      await settings.update("playground", page, vscode.ConfigurationTarget.Global);
    }
    await vscode.env.clipboard.writeText(page.trim().replace(/#.*/s, "") + fragment);
    this.notify("Copied a link that holds the program");
  }

  override dispose(): void {
    this.panel?.dispose();
    super.dispose();
  }
}
